#include "invariant/connections/projection.h"

#include "base/vector.h"

#include <float.h>

/* For central differences of exact values, which only steer Newton's method. */
#define DIFFERENCE 1e-6

struct projection {
    scaled_map *view;
    const varied *along;
    moving_saddle *ends;
    size_t count, phases[ORBIT_ENDS];
    size_t core; /* SIZE_MAX until it is chosen */
    bool placed; /* the saddles are those of the scaled map's parameters */
    chain *system;
    double *blocks, *columns[MAX_BORDERS], *gradient;
    double *tangents, *normals; /* of the unstable manifold, and to the stable one, at each state */
    double *ahead, *behind, *moved;
};

projection *projection_create(arena *memory, scaled_map *f, const varied *along,
                              moving_saddle *ends, const connecting_orbit *start) {
    projection *p = ARENA_NEW(memory, projection, 1);
    if (!p)
        return NULL;
    *p = (projection){.view = f,
                      .along = along,
                      .ends = ends,
                      .count = start->count,
                      .phases = {start->phases[SOURCE], start->phases[TARGET]},
                      .core = SIZE_MAX,
                      .system = chain_create(memory, start->count, along->count),
                      .blocks = arena_doubles(memory, 4 * start->count)};
    double **const vectors[] = {&p->columns[0], &p->columns[1], &p->gradient, &p->tangents,
                                &p->normals,    &p->ahead,      &p->behind,   &p->moved};
    for (size_t i = 0; i < COUNT_OF(vectors); i++)
        *vectors[i] = arena_doubles(memory, 2 * start->count + MAX_BORDERS);
    return memory->failed ? NULL : p;
}

bool projection_move(projection *p, const double *u) {
    for (size_t b = 0; b < p->along->count; b++) {
        double *value = &p->view->parameters[p->along->ranges[b].parameter];
        p->placed = p->placed && *value == u[2 * p->count + b];
        *value = u[2 * p->count + b];
    }
    p->placed = p->placed || (moving_saddle_put(&p->ends[SOURCE], p->view) &&
                              moving_saddle_put(&p->ends[TARGET], p->view));
    return p->placed;
}

static const double *direction_at(const projection *p, orbit_end end) {
    return p->ends[end].shape->directions[end_manifold(end)] + 2 * p->phases[end];
}

static void offset_at(const projection *p, const double *u, orbit_end end, double *offset) {
    saddle_offset(p->ends[end].shape, p->view, p->phases[end],
                  u + (end == SOURCE ? 0 : 2 * (p->count - 1)), offset);
}

double projection_gap(const projection *p, const double *u, orbit_end end) {
    double offset[2];
    offset_at(p, u, end, offset);
    return hypot(offset[0], offset[1]);
}

static bool orbit_residual(projection *p, const double *u, double *g) {
    if (!projection_move(p, u))
        return false;
    for (orbit_end end = SOURCE; end < ORBIT_ENDS; end++) {
        double offset[2];
        offset_at(p, u, end, offset);
        g[end == SOURCE ? 0 : 2 * p->count - 1] = planar_cross(direction_at(p, end), offset);
    }
    for (size_t j = 0; j + 1 < p->count; j++) {
        double image[2];
        if (!scaled_map_map(p->view, u + 2 * j, image))
            return false;
        for (size_t i = 0; i < 2; i++)
            g[1 + 2 * j + i] = scaled_map_gap(p->view, i, image[i], u[2 * j + 2 + i]);
    }
    return true;
}

static bool find_blocks(const projection *p, const double *u) {
    for (size_t j = 0; j + 1 < p->count; j++)
        if (!scaled_map_jacobian(p->view, u + 2 * j, p->blocks + 4 * j))
            return false;
    return true;
}

/* A v, or its transpose times v. Returns its length. */
static double apply(const double *a, bool transposed, const double *v, double *out) {
    out[0] = a[0] * v[0] + a[1 + transposed] * v[1];
    out[1] = a[2 - transposed] * v[0] + a[3] * v[1];
    return hypot(out[0], out[1]);
}

/* Each direction is carried the way in which its errors shrink. */
static bool carry_directions(projection *p, const double *u) {
    if (!projection_move(p, u) || !find_blocks(p, u))
        return false;
    double *v = p->tangents, *w = p->normals + 2 * (p->count - 1);
    vector_copy(2, direction_at(p, SOURCE), v);
    w[0] = -direction_at(p, TARGET)[1];
    w[1] = direction_at(p, TARGET)[0];
    for (size_t j = 0; j + 1 < p->count; j++, v += 2, w -= 2) {
        vector_scale(2, 1 / apply(p->blocks + 4 * j, false, v, v + 2), v + 2);
        vector_scale(2, 1 / apply(p->blocks + 4 * (p->count - 2 - j), true, w, w - 2), w - 2);
    }
    return vector_finite(2, v) && vector_finite(2, w);
}

static double sine_at(const projection *p, size_t j) {
    return vector_dot(2, p->tangents + 2 * j, p->normals + 2 * j);
}

bool projection_sine(projection *p, const double *u, double *sine, double *noise) {
    if (!carry_directions(p, u))
        return false;
    if (p->core == SIZE_MAX) {
        p->core = 0;
        for (size_t j = 1; j < p->count; j++)
            p->core = fabs(sine_at(p, j)) < fabs(sine_at(p, p->core)) ? j : p->core;
    }
    *sine = sine_at(p, p->core);
    *noise = (double)p->count * (DBL_EPSILON + evaluator_jacobian_error(p->view->map));
    return true;
}

size_t projection_core(const projection *p, double *direction) {
    vector_copy(2, p->tangents + 2 * p->core, direction);
    return p->core;
}

bool projection_residual(projection *p, const double *u, double *g) {
    double noise = 0;
    return orbit_residual(p, u, g) &&
           (p->along->count == 1 || projection_sine(p, u, g + 2 * p->count, &noise));
}

/* How the Jacobian at state j turns the direction that it carries, as the state moves. `weight` is
 * the sine's slope by that turn. Returns the weight of the state that is next farther out. */
static double add_turn(const projection *p, const double *u, size_t j, double weight) {
    const bool backwards = j >= p->core;
    const double *a = p->blocks + 4 * j;
    const double *before = backwards ? p->normals + 2 * j + 2 : p->tangents + 2 * j;
    double after[2];
    const double length = apply(a, backwards, before, after);
    for (size_t i = 0; i < 2; i++)
        for (int side = -1; side <= 1; side += 2) {
            double y[] = {u[2 * j], u[2 * j + 1]}, beside[4], turned[2];
            y[i] += side * DIFFERENCE;
            if (!scaled_map_jacobian(p->view, y, beside))
                continue;
            apply(beside, backwards, before, turned);
            p->gradient[2 * j + i] +=
                weight * side * planar_cross(after, turned) / (2 * DIFFERENCE * length * length);
        }
    return weight * planar_cross(a, a + 2) / (length * length);
}

static void find_gradient(const projection *p, const double *u) {
    const double slope = planar_cross(p->tangents + 2 * p->core, p->normals + 2 * p->core);
    double weight = slope;
    vector_fill(2 * p->count, 0, p->gradient);
    for (size_t j = p->core; j-- > 0;)
        weight = add_turn(p, u, j, weight);
    weight = -slope;
    for (size_t j = p->core; j + 1 < p->count; j++)
        weight = add_turn(p, u, j, weight);
}

/* Beside the edge of a parameter's domain the difference is one-sided. */
static bool find_column(projection *p, const double *u, size_t b, double scale) {
    const size_t states = 2 * p->count;
    double *const sides[] = {p->behind, p->ahead}, apart = 0;
    for (size_t side = 0; side < 2; side++) {
        vector_copy(states + p->along->count, u, p->moved);
        p->moved[states + b] += (side ? 1 : -1) * DIFFERENCE * scale;
        if (projection_residual(p, p->moved, sides[side]))
            apart += fabs(p->moved[states + b] - u[states + b]);
        else if (!projection_residual(p, u, sides[side]))
            return false;
    }
    for (size_t i = 0; i < states + p->along->count - 1; i++)
        p->columns[b][i] = (p->ahead[i] - p->behind[i]) / apart;
    p->gradient[states + b] = p->columns[b][states];
    return apart > 0;
}

bool projection_factor(projection *p, const double *u, const double *scale, const double *row,
                       double *rounding) {
    const size_t states = 2 * p->count, m = p->along->count;
    double sine = 0, noise = 0, normals[ORBIT_ENDS][2];
    for (size_t b = 0; b < m; b++)
        if (!find_column(p, u, b, scale[states + b]))
            return false;
    if (!projection_sine(p, u, &sine, &noise))
        return false;
    for (size_t at = 0; at + 2 < states; at++)
        rounding[1 + at] =
            scaled_map_rounding(p->view, u + at / 2 * 2, p->blocks + at / 2 * 4, at % 2);
    rounding[0] = rounding[1] + rounding[2];
    rounding[states - 1] = rounding[states - 2] + rounding[states - 3];
    if (m == 2) {
        find_gradient(p, u);
        rounding[states] = noise + rounding[0] * vector_largest(states, p->gradient);
    }
    for (orbit_end end = SOURCE; end < ORBIT_ENDS; end++) {
        normals[end][0] = -direction_at(p, end)[1];
        normals[end][1] = direction_at(p, end)[0];
    }
    const chain_matrix matrix = {normals[SOURCE],
                                 normals[TARGET],
                                 p->blocks,
                                 {p->columns[0], p->columns[1]},
                                 {m == 2 ? p->gradient : row, row},
                                 scale + states};
    chain_factor(p->system, &matrix);
    return true;
}

chain *projection_factors(const projection *p) {
    return p->system;
}
