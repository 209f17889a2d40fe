#include "numerics.h"

#include "support.h"

double *random_vector(uint64_t seed, size_t count, double lower, double upper) {
    double *v = arena_doubles(test_memory(), count);
    for (size_t i = 0; i < count; i++)
        v[i] = random_in(seed, i, lower, upper);
    return v;
}

const lu *dense_factors(size_t size, const double *matrix) {
    lu *factors = lu_create(test_memory(), size, 0);
    const lu_entries entries = lu_clear(factors);
    for (size_t i = 0; i < size * size; i++)
        entries.origin[i / size + i % size * entries.stride] = matrix[i];
    lu_factor(factors);
    return factors;
}

static int henon(const double *x, const double *p, double *next) {
    next[0] = 1 - p[0] * x[0] * x[0] + x[1];
    next[1] = p[1] * x[0];
    return BIFMAP_EVALUATED;
}

static int henon_by_variables(const double *x, const double *p, double *out) {
    vector_copy(4, (double[]){-2 * p[0] * x[0], 1, p[1], 0}, out);
    return BIFMAP_EVALUATED;
}

static int henon_by_parameters(const double *x, const double *p, double *out) {
    (void)p;
    vector_copy(4, (double[]){-x[0] * x[0], 0, 0, x[0]}, out);
    return BIFMAP_EVALUATED;
}

const bifmap_plugin henon_plugin = {
    BIFMAP_PLUGIN_HEADER,           .variable_count = 2,
    .parameter_count = 2,           .map = henon,
    .jacobian = henon_by_variables, .parameter_jacobian = henon_by_parameters,
};
