#include "model/evaluation/sparsity.h"

static bool read_starts(const bifmap_plugin *plugin, size_t *starts, failure *why) {
    const size_t n = plugin->variable_count;
    for (size_t i = 0; i <= n; i++)
        starts[i] = SIZE_MAX;
    if (plugin->sparse_pattern(starts, NULL) != BIFMAP_EVALUATED)
        return plugin->statements
                   ? FAIL(
                         why, FAILURE_INPUT,
                         "the equations depend on too many variables each: the Jacobian would take "
                         "more operations than the limit of %d, or more memory than there is; use "
                         "smaller sizes, or narrow the sums",
                         MAX_ROW_VISITS)
                   : FAIL(why, FAILURE_INPUT,
                          "the model's sparse_pattern fails; it must return BIFMAP_EVALUATED");
    for (size_t i = 0; i <= n; i++)
        if (i ? starts[i] < starts[i - 1] || starts[i] - starts[i - 1] > n : starts[0] != 0)
            return FAIL(
                why, FAILURE_INPUT,
                "the model's sparse_pattern gives a bad starts[%zu]; the starts begin at 0, "
                "and each rises by the entries of a row, up to starts[%zu]",
                i, n);
    return starts[n] <= MAX_ROW_VISITS ||
           FAIL(why, FAILURE_INPUT,
                "the model's sparse_pattern has %zu entries, and the limit is %d", starts[n],
                MAX_ROW_VISITS);
}

static bool read_columns(const bifmap_plugin *plugin, size_t *starts, size_t *columns,
                         failure *why) {
    const size_t n = plugin->variable_count, count = starts[n];
    for (size_t k = 0; k < count; k++)
        columns[k] = SIZE_MAX;
    bool alike = plugin->sparse_pattern(starts, columns) == BIFMAP_EVALUATED && starts[0] == 0 &&
                 starts[n] == count;
    for (size_t i = 0; alike && i < n; i++)
        alike = starts[i] <= starts[i + 1];
    if (!alike)
        return FAIL(
            why, FAILURE_INPUT,
            "the model's sparse_pattern gives other starts when it is asked for the columns");
    for (size_t i = 0; i < n; i++)
        for (size_t k = starts[i]; k < starts[i + 1]; k++)
            if (columns[k] >= n || (k > starts[i] && columns[k] <= columns[k - 1]))
                return FAIL(
                    why, FAILURE_INPUT,
                    "the model's sparse_pattern gives a bad columns[%zu], in the row of %s; "
                    "the columns run from 0 to %zu, and rise within each row",
                    k, plugin->variable_names[i], n - 1);
    return true;
}

bool sparsity_read(const bifmap_plugin *plugin, arena *memory, sparsity *pattern, failure *why) {
    const size_t n = plugin->variable_count;
    *pattern = (sparsity){0};
    if (!plugin->sparse_pattern)
        return FAIL(why, FAILURE_INPUT,
                    "a model of %zu variables needs a sparse Jacobian for this; give it "
                    ".sparse_pattern and .sparse_jacobian",
                    n);
    size_t *starts = ARENA_NEW(memory, size_t, n + 1);
    if (!starts)
        return FAIL_MEMORY(why);
    if (!read_starts(plugin, starts, why))
        return false;
    size_t *columns = ARENA_NEW(memory, size_t, starts[n]);
    if (!columns)
        return FAIL_MEMORY(why);
    if (!read_columns(plugin, starts, columns, why))
        return false;
    *pattern = (sparsity){starts, columns, starts[n]};
    return true;
}

size_t sparsity_find(const sparsity *pattern, size_t row, size_t column) {
    size_t lower = pattern->starts[row], upper = pattern->starts[row + 1];
    while (lower < upper) {
        const size_t middle = lower + (upper - lower) / 2;
        if (pattern->columns[middle] == column)
            return middle;
        if (pattern->columns[middle] < column)
            lower = middle + 1;
        else
            upper = middle;
    }
    return SIZE_MAX;
}

void sparsity_multiply(const sparsity *pattern, size_t n, const double *entries, const double *v,
                       double *out) {
    for (size_t i = 0; i < n; i++) {
        double sum = 0;
        for (size_t k = pattern->starts[i]; k < pattern->starts[i + 1]; k++)
            sum += entries[k] * v[pattern->columns[k]];
        out[i] = sum;
    }
}
