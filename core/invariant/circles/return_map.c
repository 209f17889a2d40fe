#include "invariant/circles/return_map.h"

#include "base/vector.h"

void return_map_init(return_map *f, arena *memory, const bifmap_plugin *plugin, size_t period,
                     size_t parameter, const double *parameters, const double *scale) {
    const size_t n = plugin->variable_count;
    *f = (return_map){
        .plugin = plugin,
        .n = n,
        .period = period,
        .parameter = parameter,
        .parameters = arena_copy(memory, parameters, plugin->parameter_count * sizeof *parameters),
        .parameter_scale = 1,
        .scale = arena_copy(memory, scale, n * sizeof *scale),
        .held = ARENA_NEW(memory, bool, n),
        .logarithmic = ARENA_NEW(memory, bool, n),
        .sizes = arena_copy(memory, scale, n * sizeof *scale),
        .dimension = n,
        .map = evaluator_create(memory, plugin),
        .present = arena_doubles(memory, n),
        .block = arena_doubles(memory, n * n),
        .product = arena_doubles(memory, n * n),
        .slope = arena_doubles(memory, n)};
}

void return_map_point(const return_map *f, double *x) {
    for (size_t i = 0; i < f->n; i++)
        x[i] = f->logarithmic[i] ? log(x[i]) : x[i];
}

void return_map_state(const return_map *f, double *x) {
    for (size_t i = 0; i < f->n; i++)
        x[i] = f->logarithmic[i] ? exp(x[i]) : x[i];
}

static bool step_state(const return_map *f, double *x) {
    vector_copy(f->n, x, f->present);
    return evaluate_map(f->map, f->present, f->parameters, x);
}

bool return_map_advance(const return_map *f, size_t steps, double *x) {
    if (!steps)
        return true;
    return_map_state(f, x);
    for (size_t step = 0; step < steps; step++)
        if (!step_state(f, x))
            return false;
    return_map_point(f, x);
    return vector_finite(f->n, x);
}

/* Of one step's derivatives, from f->present to `next`. */
static void take_logarithms(const return_map *f, const double *next, double *block) {
    const size_t n = f->n;
    for (size_t i = 0; i < n; i++) {
        if (!f->logarithmic[i])
            continue;
        f->slope[i] /= next[i];
        vector_scale(n, 1 / next[i], block + i * n);
        for (size_t row = 0; row < n; row++)
            block[row * n + i] *= f->present[i];
    }
}

bool return_map_linearise(const return_map *f, double *x, double *jacobian, double *by_parameter) {
    const size_t n = f->n;
    return_map_state(f, x);
    for (size_t step = 0; step < f->period; step++) {
        for (size_t i = 0; i < n; i++)
            f->sizes[i] = f->logarithmic[i] ? x[i] : f->scale[i];
        if (!evaluate_jacobian(f->map, x, f->parameters, f->sizes, JACOBIAN_OF_MAP,
                               step ? f->block : jacobian) ||
            (by_parameter && !evaluate_parameter_slope(f->map, x, f->parameters, f->parameter,
                                                       f->parameter_scale, f->slope)) ||
            !step_state(f, x))
            return false;
        take_logarithms(f, x, step ? f->block : jacobian);
        for (size_t i = 0; by_parameter && step && i < n; i++)
            f->slope[i] += vector_dot(n, f->block + i * n, by_parameter);
        if (by_parameter)
            vector_copy(n, f->slope, by_parameter);
        if (step) {
            matrix_multiply(n, f->block, jacobian, f->product);
            vector_copy(n * n, f->product, jacobian);
        }
    }
    return_map_point(f, x);
    return vector_finite(n, x);
}
