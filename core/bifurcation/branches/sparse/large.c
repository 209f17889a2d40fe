#include "bifurcation/branches/sparse/large.h"

#include "base/number.h"
#include "base/text.h"
#include "bifurcation/branches/explore.h"
#include "bifurcation/branches/sparse/second_route.h"
#include "model/loading/catalogue.h"

#include <string.h>
#include <sys/resource.h>

/* The module uses the system's BLAS. OpenBLAS maps about 170 MB for each of its threads, and tries
 * for ever if it is refused. */
#define LEAST_ADDRESS_SPACE ((rlim_t)1 << 30)

/* It stays loaded, as the libraries under it expect. */
static const sparse_library *load_library(void) {
    const sparse_library *found = catalogue_module_symbol(SPARSE_FILE, "bifmap_sparse");
    return found && strcmp(found->version, BIFMAP_VERSION) == 0 ? found : NULL;
}

bool large_describe(large_model *m, const study *s, arena *memory, failure *why) {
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
    bool ok = large_describe(&w.model, s, &memory, why);
    const algebra sparse = sparse_algebra(&w);
    ok = ok && explore_with(&sparse, (further_search){0}, why);
    for (size_t i = 0; ok && i < s->found->branches.count; i++)
        ok = second_route_check(&w, i) || FAIL_MEMORY(why);
    if (s->found->branches.count)
        warn_of_part(&w);
    arena_free(&memory);
    return ok || !watcher_proceed(s->watch, "tracing branches", 0, 0);
}
