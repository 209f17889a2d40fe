#include "dynamics/simulation/tangent.h"

#include "base/vector.h"
#include "model/evaluation/callbacks.h"
#include "model/evaluation/evaluator.h"
#include "model/evaluation/sparsity.h"

struct tangent_map {
    const bifmap_plugin *plugin;
    size_t n, m, season;
    evaluator *map;
    sparsity pattern;
    double *entries, *x;
    double *in, *out; /* series of two terms */
    const double *parameters, *scale;
};

tangent_map *tangent_create(arena *memory, const bifmap_plugin *plugin) {
    const size_t n = plugin->variable_count, m = plugin->parameter_count;
    sparsity pattern = {0};
    failure unused;
    if (season_count(plugin) == 1)
        (void)sparsity_read(plugin, memory, &pattern, &unused);
    tangent_map *work = ARENA_NEW(memory, tangent_map, 1);
    if (work)
        *work = (tangent_map){.plugin = plugin,
                              .n = n,
                              .m = m,
                              .map = evaluator_create(memory, plugin),
                              .pattern = pattern,
                              .entries = arena_doubles(memory, pattern.count),
                              .x = arena_doubles(memory, n),
                              .in = arena_doubles(memory, 2 * (n + m)),
                              .out = arena_doubles(memory, 2 * n)};
    return memory->failed ? NULL : work;
}

bool tangent_move(tangent_map *work, size_t season, const double *x, const double *parameters,
                  const double *scale) {
    vector_copy(work->n, x, work->x);
    work->parameters = parameters;
    work->scale = scale;
    work->season = season;
    return !work->pattern.starts ||
           evaluate_sparse_jacobian(work->map, x, parameters, work->pattern.count, work->entries);
}

static bool apply_series(const tangent_map *work, const double *v, double *image) {
    const size_t n = work->n;
    for (size_t i = 0; i < n + work->m; i++) {
        work->in[2 * i] = i < n ? work->x[i] : work->parameters[i - n];
        work->in[2 * i + 1] = i < n ? v[i] : 0;
    }
    if (call_taylor(work->plugin, 1, work->in, work->in + 2 * n, work->out) != BIFMAP_EVALUATED)
        return false;
    for (size_t i = 0; i < n; i++)
        image[i] = work->out[2 * i + 1];
    return vector_finite(n, image);
}

bool tangent_apply(tangent_map *work, const double *v, double *image) {
    if (!work->pattern.starts && work->plugin->taylor && season_count(work->plugin) == 1)
        return apply_series(work, v, image);
    if (!work->pattern.starts)
        return evaluate_season_tangent(work->map, work->season, work->x, work->parameters,
                                       work->scale, v, image);
    sparsity_multiply(&work->pattern, work->n, work->entries, v, image);
    return true;
}
