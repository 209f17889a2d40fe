#include "bifurcation/branches/sparse/large.h"

#include "base/number.h"
#include "base/text.h"
#include "base/vector.h"
#include "bifurcation/branches/explore.h"
#include "bifurcation/branches/sparse/leading.h"
#include "bifurcation/branches/sparse/sparse_algebra.h"
#include "bifurcation/cycles/multipliers.h"
#include "model/loading/catalogue.h"

#include <string.h>
#include <sys/resource.h>

/* The module uses the system's BLAS. OpenBLAS maps about 170 MB for each of its threads, and tries
 * for ever if it is refused. */
#define LEAST_ADDRESS_SPACE ((rlim_t)1 << 30)

enum { ROWS_APART = 12 };
/* Of the modulus: far above the error of either route. */
#define CLEARLY 1e-8

/* Whether a crossing was lost is checked by means that the tracing did not use. At every few rows,
 * the signs of det(M + I) and det(M - I) must have changed just as the listed points say, and
 * Arnoldi's method without a shift, from a new start, must show no multiplier beyond the largest
 * listed. */

/* The modulus of the last multiplier that was watched in this row. Above 1, there may be more
 * outside the circle. */
static double large_row_floor(const path *rows, size_t row) {
    const double *kept = path_kept(rows, row);
    size_t at = KEPT_MULTIPLIERS;
    while (at + 2 < rows->kept_count && !isnan(kept[at + 2]))
        at += 2;
    return hypot(kept[at], kept[at + 1]);
}

/* Whether an odd number of multipliers pass this value, -1 or 1, in a row. */
static bool changes_sign(const large_study *w, size_t index, size_t row, double value) {
    const diagram *d = w->s->found;
    const branch *b = &d->branches.items[index];
    const unsigned types =
        value < 0 ? point_bit(POINT_PD) : point_bit(POINT_LP) | point_bit(POINT_BP);
    if (row == 0 || row + 1 == path_count(&b->rows) || !(b->rows.labels.items[row] & types))
        return false;
    const double here = path_parameter(&b->rows, row);
    const bool turns =
        (path_parameter(&b->rows, row - 1) - here) * (path_parameter(&b->rows, row + 1) - here) > 0;
    if (value > 0 && turns && (b->rows.labels.items[row] & point_bit(POINT_BP)))
        return false; /* the side branch of a pitchfork */
    for (size_t i = 0; i < d->points.count; i++) {
        const special_point *point = &d->points.items[i];
        if ((point_bit(point->type) & types) && point->period == b->period &&
            point->parameters[w->s->request->along.parameter] == here)
            return point->multiplicity % 2;
    }
    return true; /* a point that is met again is not listed again */
}

static void warn(const large_study *w, size_t index, size_t from, size_t to) {
    const path *rows = &w->s->found->branches.items[index].rows;
    notes_warn(w->s->warnings, WARNING_CROSSING_LOST,
               "on branch %zu, a multiplier that was not watched seems to cross the unit circle "
               "between %s = %s and %s, and the stability beyond may be wrong; raise 'multipliers'",
               index + 1, study_parameter_name(w->s),
               number_rounded(path_parameter(rows, from), 7).text,
               number_rounded(path_parameter(rows, to), 7).text);
}

static void check_rows(const large_study *w, size_t index, large_equations *e, leading *watched) {
    static const double values[] = {-1, 1};
    const path *rows = &w->s->found->branches.items[index].rows;
    const size_t count = path_count(rows);
    size_t last = 0;
    int expected[2] = {0}; /* unknown at first, and after a stretch with all the watched outside */
    for (size_t row = 0; row < count; row++) {
        const double *kept = path_kept(rows, row), *logs = NULL;
        const bool seen = large_row_floor(rows, row) < 1 - CLEARLY;
        for (size_t i = 0; i < COUNT_OF(values); i++)
            expected[i] *= !seen ? 0 : changes_sign(w, index, row, values[i]) ? -1 : 1;
        const bool beside_end = row + 1 == count || rows->labels.items[row + 1];
        if (kept[KEPT_STABILITY] == STABILITY_NON_HYPERBOLIC || !seen ||
            (expected[0] && row < last + ROWS_APART && !beside_end))
            continue;
        const monodromy *plain =
            watcher_proceed(w->s->watch, "checking the multipliers", row, count)
                ? large_linearise(e, path_row(rows, row))
                : NULL;
        if (!plain)
            return;
        const double complex top =
            kept[KEPT_MULTIPLIERS] + kept[KEPT_MULTIPLIERS + 1] * (double complex)I;
        bool lost =
            leading_lower_bound(watched, plain, top, row) > larger(1, cabs(top)) * (1 + CLEARLY);
        monodromy *balanced = leading_balanced(watched, plain, &logs);
        for (size_t i = 0; i < COUNT_OF(values); i++) {
            const int sign =
                monodromy_factor(balanced, values[i]) ? monodromy_determinant(balanced) : 0;
            lost = lost || sign * expected[i] < 0;
            expected[i] = sign;
        }
        if (lost) {
            warn(w, index, last, row);
            return;
        }
        last = row;
    }
}

/* Warns if a crossing was lost. False if memory runs out. */
static bool second_route_check(const large_study *w, size_t branch_index) {
    const size_t period = w->s->found->branches.items[branch_index].period;
    arena memory = {0};
    large_equations *e = large_equations_create(&memory, w->s, &w->model, period);
    leading *watched = leading_create(&memory, &w->model, period, w->s->request->multipliers);
    if (!memory.failed)
        check_rows(w, branch_index, e, watched);
    const bool ok = !memory.failed;
    large_equations_free(e);
    leading_free(watched);
    arena_free(&memory);
    return ok;
}

/* It stays loaded, as the libraries under it expect. */
static const sparse_library *load_library(void) {
    const sparse_library *found = catalogue_module_symbol(SPARSE_FILE, "bifmap_sparse");
    return found && strcmp(found->version, BIFMAP_VERSION) == 0 ? found : NULL;
}

static bool describe(large_model *m, const study *s, arena *memory, failure *why) {
    const bifmap_plugin *plugin = s->posed.plugin;
    const size_t n = plugin->variable_count;
    struct rlimit space;
    if (getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur < LEAST_ADDRESS_SPACE)
        return FAIL(why, FAILURE_MEMORY,
                    "a large model needs 1 GB of address space; raise the limit ('ulimit -v')");
    *m = (large_model){.plugin = plugin,
                       .library = load_library(),
                       .n = n,
                       .map = evaluator_create(memory, plugin),
                       .group = ARENA_NEW(memory, size_t, n),
                       .unit = arena_doubles(memory, n)};
    if (!m->library)
        return FAIL(why, FAILURE_SYSTEM,
                    "this bifmap cannot continue large models; install SuiteSparse and ARPACK, as "
                    "./quickstart does, and build it again");
    if (memory->failed)
        return FAIL_MEMORY(why);
    return sparsity_read(plugin, memory, &m->pattern, why);
}

/* One warning says what was watched, and where that was not enough. */
static void warn_of_part(const large_study *w) {
    const study *s = w->s;
    text beyond = {0};
    for (size_t i = 0; i < s->found->branches.count && !beyond.count; i++) {
        const path *rows = &s->found->branches.items[i].rows;
        for (size_t row = 0; row < path_count(rows) && !beyond.count; row++)
            if (!rows->labels.items[row] && large_row_floor(rows, row) > 1)
                text_format(
                    &beyond,
                    "; where they are all outside the unit circle, as on branch %zu at %s = "
                    "%s, further crossings are not listed, so raise "
                    "'multipliers' if you need those",
                    i + 1, study_parameter_name(s),
                    number_rounded(path_parameter(rows, row ? row - 1 : 0), 7).text);
    }
    notes_warn(s->warnings, WARNING_PART_OF_SPECTRUM,
               "of the %zu multipliers, the %zu largest distinct ones were watched%s", w->model.n,
               s->request->multipliers, text_string(&beyond));
    text_free(&beyond);
    if (w->crowded)
        notes_warn(
            s->warnings, WARNING_CROSSING_LOST,
            "the largest multipliers could not all be resolved, as happens when they ring the "
            "unit circle; a crossing may have been lost, and a stability may be wrong");
}

bool large_explore(const study *s, failure *why) {
    arena memory = {0};
    large_study w = {.s = s};
    bool ok = describe(&w.model, s, &memory, why);
    const algebra sparse = sparse_algebra(&w);
    ok = ok && explore_with(&sparse, (further_search){0}, why);
    for (size_t i = 0; ok && i < s->found->branches.count; i++)
        ok = second_route_check(&w, i) || FAIL_MEMORY(why);
    if (s->found->branches.count)
        warn_of_part(&w);
    arena_free(&memory);
    return ok || !watcher_proceed(s->watch, "tracing branches", 0, 0);
}
