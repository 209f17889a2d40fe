#include "invariant/manifolds/saddle.h"

#include "base/vector.h"

/* The shift is an eigenvalue to rounding, so one solve nearly does it. */
enum { INVERSE_ITERATIONS = 3 };
/* A smaller entry of a unit eigenvector is rounding. Left in, it would peel a manifold off the axis
 * that it runs along. */
#define NO_ENTRY 1e-13

const char *manifold_name(manifold_kind kind) {
    return kind == MANIFOLD_STABLE ? "stable" : "unstable";
}

saddle *saddle_create(arena *memory, size_t n, size_t period) {
    saddle *s = ARENA_NEW(memory, saddle, 1);
    if (!s)
        return NULL;
    *s = (saddle){.period = period,
                  .states = arena_doubles(memory, period * n),
                  .jacobians = arena_doubles(memory, period * n * n),
                  .product = arena_doubles(memory, n * n),
                  .partial = arena_doubles(memory, n * n),
                  .values = ARENA_NEW(memory, eigenvalue, n),
                  .eigenvalues = eigen_create(memory, n),
                  .shifted = lu_create(memory, n, 0)};
    for (size_t kind = 0; kind < MANIFOLD_KINDS; kind++) {
        s->directions[kind] = arena_doubles(memory, period * n);
        s->stretch[kind] = arena_doubles(memory, period);
    }
    return memory->failed ? NULL : s;
}

/* The Jacobian of one lap from this point. */
static void multiply_lap(saddle *s, size_t n, size_t phase) {
    vector_copy(n * n, s->jacobians + phase * n * n, s->product);
    for (size_t step = 1; step < s->period; step++) {
        const double *next = s->jacobians + (phase + step) % s->period * n * n;
        matrix_multiply(n, next, s->product, s->partial);
        vector_copy(n * n, s->partial, s->product);
    }
}

static void find_direction(saddle *s, size_t n, double value, double *direction) {
    const lu_entries matrix = lu_clear(s->shifted);
    const double size = vector_largest(n * n, s->product);
    double *v = s->partial;
    for (size_t i = 0; i < n; i++) {
        v[i] = rounding_pattern(i);
        for (size_t j = 0; j < n; j++)
            matrix.origin[i + j * matrix.stride] =
                (s->product[i * n + j] - (i == j ? value : 0)) / size;
    }
    lu_factor(s->shifted);
    for (size_t round = 0; round < INVERSE_ITERATIONS; round++) {
        lu_solve(s->shifted, v);
        vector_scale(n, 1 / vector_largest(n, v), v);
    }
    const double factor = (vector_dot(n, v, direction) < 0 ? -1 : 1) / sqrt(vector_dot(n, v, v));
    for (size_t i = 0; i < n; i++)
        direction[i] = fabs(v[i]) < NO_ENTRY ? 0 : factor * v[i];
}

static void find_directions(saddle *s, size_t n, manifold_kind kind) {
    double *directions = s->directions[kind];
    for (size_t phase = 0; phase < s->period; phase++) {
        multiply_lap(s, n, phase);
        find_direction(s, n, s->multiplier[kind], directions + phase * n);
    }
    s->multiplier[kind] = 1; /* this product keeps the digits of a tiny one */
    for (size_t phase = 0; phase < s->period; phase++) {
        const double *next = directions + (phase + 1) % s->period * n;
        double stretch = 0;
        for (size_t i = 0; i < n; i++)
            stretch +=
                next[i] * vector_dot(n, s->jacobians + (phase * n + i) * n, directions + phase * n);
        s->stretch[kind][phase] = stretch;
        s->multiplier[kind] *= stretch;
    }
}

bool saddle_place(saddle *s, const scaled_map *f, const double *states) {
    const size_t n = f->n;
    for (size_t phase = 0; phase < s->period; phase++) {
        scaled_map_enter(f, states + phase * n, s->states + phase * n);
        if (!scaled_map_jacobian(f, s->states + phase * n, s->jacobians + phase * n * n))
            return false;
    }
    multiply_lap(s, n, 0);
    if (!vector_finite(n * n, s->product) ||
        !eigen_values(s->eigenvalues, n, s->product, s->values))
        return false;
    s->dimension[MANIFOLD_STABLE] = s->dimension[MANIFOLD_UNSTABLE] = 0;
    for (size_t i = 0; i < n; i++) {
        const manifold_kind kind =
            hypot(s->values[i].re, s->values[i].im) < 1 ? MANIFOLD_STABLE : MANIFOLD_UNSTABLE;
        s->dimension[kind]++;
        s->multiplier[kind] = s->values[i].re;
    }
    if (!s->dimension[MANIFOLD_STABLE] || !s->dimension[MANIFOLD_UNSTABLE])
        return false;
    for (manifold_kind kind = MANIFOLD_STABLE; kind < MANIFOLD_KINDS; kind++)
        if (s->dimension[kind] == 1) {
            find_directions(s, n, kind);
            if (!isfinite(s->multiplier[kind]))
                return false;
        }
    return true;
}

double saddle_distance(const saddle *s, const scaled_map *f, const double *y) {
    double least = INFINITY;
    for (size_t phase = 0; phase < s->period; phase++)
        least = smaller(least, scaled_map_distance(f, y, s->states + phase * f->n));
    return least;
}
