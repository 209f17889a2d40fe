#include "proof/certify/defining.h"

#include "base/vector.h"

struct defining {
    const special_point *point;
    size_t parameter;
    ball_map *map;
    slong n, parts, size, precision, pivot; /* parts: 2 if v is complex, otherwise 1 */
    bool *in_plane;                         /* the variables that are zero, at a branch point */
    arb_ptr at, image, direction, unit;     /* n + 1 entries each */
    arb_mat_t linear;
};

defining *defining_create(const proof_task *task, ball_map *map, slong precision) {
    const slong n = (slong)task->plugin->variable_count,
                parts = task->point->type == POINT_NS ? 2 : 1;
    defining *d = flint_malloc(sizeof *d);
    arb_ptr room = _arb_vec_init(4 * (n + 1));
    *d = (defining){.point = task->point,
                    .parameter = task->parameter,
                    .map = map,
                    .n = n,
                    .parts = parts,
                    .size = n + 1 + parts * n + 2 * (parts - 1),
                    .precision = precision,
                    .in_plane = flint_calloc((size_t)n, sizeof(bool)),
                    .at = room,
                    .image = room + n + 1,
                    .direction = room + 2 * (n + 1),
                    .unit = room + 3 * (n + 1)};
    arb_mat_init(d->linear, n, n + 1);
    return d;
}

void defining_free(defining *d) {
    _arb_vec_clear(d->at, 4 * (d->n + 1));
    arb_mat_clear(d->linear);
    flint_free(d->in_plane);
    flint_free(d);
}

static slong vector_at(const defining *d, slong part) {
    return d->n + 1 + part * d->n;
}

static bool in_vector(const defining *d, slong i) {
    return d->point->type != POINT_BP || d->in_plane[i];
}

static void place_at(defining *d, arb_srcptr u) {
    _arb_vec_set(d->at, u, d->n + 1);
    for (slong i = 0; i < d->n; i++)
        if (d->in_plane[i])
            arb_zero(d->at + i);
}

/* Replaces equation `row` by u[unknown] = value. */
static void pin(const defining *d, arb_srcptr u, slong row, slong unknown, slong value, arb_ptr g,
                arb_mat_t jacobian) {
    arb_sub_si(g + row, u + unknown, value, d->precision);
    for (slong j = 0; j < d->size; j++)
        arb_set_si(arb_mat_entry(jacobian, row, j), j == unknown);
}

/* Adds factor * u[unknown] to an equation. */
static void add_term(const defining *d, arb_srcptr u, slong row, const arb_t factor, slong unknown,
                     arb_ptr g, arb_mat_t jacobian) {
    arb_addmul(g + row, factor, u + unknown, d->precision);
    arb_add(arb_mat_entry(jacobian, row, unknown), arb_mat_entry(jacobian, row, unknown), factor,
            d->precision);
}

/* Subtracts sign * u[a] * u[b] from an equation. */
static void subtract_product(defining *d, arb_srcptr u, slong row, slong sign, slong a, slong b,
                             arb_ptr g, arb_mat_t jacobian) {
    arb_mul_si(d->unit, u + a, -sign, d->precision);
    add_term(d, u, row, d->unit, b, g, jacobian);
    arb_submul_si(arb_mat_entry(jacobian, row, a), u + b, sign, d->precision);
}

/* The real or the imaginary part of A v - L v. */
static bool eigen_equations(defining *d, arb_srcptr u, slong part, arb_ptr g, arb_mat_t jacobian) {
    const slong n = d->n, first = vector_at(d, part), rows = first - 1;
    _arb_vec_zero(d->direction, n + 1);
    for (slong j = 0; j < n; j++)
        if (in_vector(d, j))
            arb_set(d->direction + j, u + first + j);
    for (slong j = 0; j <= n; j++) {
        _arb_vec_zero(d->unit, n + 1);
        arb_set_si(d->unit + j, j == n || !d->in_plane[j]);
        if (!ball_map_form(d->map, d->at, 2, (const arb_srcptr[]){d->direction, d->unit}, d->image))
            return false;
        for (slong i = 0; i < n; i++)
            arb_set(arb_mat_entry(jacobian, rows + i, j), d->image + i);
    }
    for (slong i = 0; i < n; i++) {
        for (slong j = 0; j < n; j++)
            if (in_vector(d, j))
                add_term(d, u, rows + i, arb_mat_entry(d->linear, i, j), first + j, g, jacobian);
        arb_set_si(d->unit, d->point->type == POINT_PD ? 1 : -1);
        if (d->parts == 1)
            add_term(d, u, rows + i, d->unit, first + i, g, jacobian);
        else {
            subtract_product(d, u, rows + i, 1, d->size - 2, first + i, g, jacobian);
            subtract_product(d, u, rows + i, part ? 1 : -1, d->size - 1, vector_at(d, 1 - part) + i,
                             g, jacobian);
        }
        if (!in_vector(d, i))
            pin(d, u, rows + i, first + i, 0, g, jacobian);
    }
    pin(d, u, n + d->parts * n + part, first + d->pivot, part == 0, g, jacobian);
    return true;
}

static bool evaluate(void *self, arb_srcptr u, arb_ptr g, arb_mat_t jacobian) {
    defining *d = self;
    const slong n = d->n, last = d->size - 1;
    place_at(d, u);
    _arb_vec_zero(g, d->size);
    arb_mat_zero(jacobian);
    if (!ball_map_iterate(d->map, d->at, d->point->period, g) ||
        !ball_map_jacobian(d->map, d->at, d->linear))
        return false;
    arb_set_si(d->unit, -1);
    for (slong i = 0; i < n; i++) {
        for (slong j = 0; j <= n; j++)
            if (j == n || !d->in_plane[j])
                arb_set(arb_mat_entry(jacobian, i, j), arb_mat_entry(d->linear, i, j));
        add_term(d, u, i, d->unit, i, g, jacobian);
        if (d->in_plane[i])
            pin(d, u, i, i, 0, g, jacobian);
    }
    if (d->parts == 2) {
        arb_one(g + last);
        subtract_product(d, u, last, 1, last - 1, last - 1, g, jacobian);
        subtract_product(d, u, last, 1, last, last, g, jacobian);
    }
    return eigen_equations(d, u, 0, g, jacobian) &&
           (d->parts == 1 || eigen_equations(d, u, 1, g, jacobian));
}

ball_system defining_system(defining *d) {
    return (ball_system){d, d->size, d->precision, evaluate};
}

/* A variable stays in the plane if ball arithmetic gives it exactly zero from the whole of the
 * box's part of the plane. The others are dropped. Returns how many those were, or -1 on failure.
 */
static slong drop_leavers(defining *d, arb_srcptr box) {
    slong dropped = 0;
    place_at(d, box);
    if (!ball_map_iterate(d->map, d->at, d->point->period, d->image))
        return -1;
    for (slong i = 0; i < d->n; i++) {
        dropped += d->in_plane[i] && !arb_is_zero(d->image + i);
        d->in_plane[i] = d->in_plane[i] && arb_is_zero(d->image + i);
    }
    return dropped;
}

/* Half the working precision leaves room for rounding below, and for the curvature above. */
static void set_ball(const defining *d, arb_t ball, double middle, double scale) {
    arb_set_d(ball, middle);
    mag_set_d(arb_radref(ball), scale);
    mag_mul_2exp_si(arb_radref(ball), arb_radref(ball), -d->precision / 2);
}

/* By inverse iteration, from a shift that is never exactly a multiplier. */
static void guess_vector(defining *d, double re, double im, arb_ptr box) {
    const slong n = d->n;
    const double *scale = d->point->scale;
    acb_mat_t shifted, v;
    acb_t shift;
    acb_mat_init(shifted, n, n);
    acb_mat_init(v, n, 1);
    acb_init(shift);
    acb_set_d_d(shift, re + 0x1p-50, im);
    for (slong i = 0; i < n; i++) {
        for (slong j = 0; j < n; j++)
            if (in_vector(d, i) && in_vector(d, j))
                acb_set_arb(acb_mat_entry(shifted, i, j), arb_mat_entry(d->linear, i, j));
        acb_sub(acb_mat_entry(shifted, i, i), acb_mat_entry(shifted, i, i), shift, d->precision);
        acb_set_d(acb_mat_entry(v, i, 0),
                  in_vector(d, i) * rounding_pattern((uint64_t)i) * scale[i]);
    }
    for (int pass = 0; pass < 2; pass++)
        acb_mat_approx_solve(v, shifted, v, d->precision);
    double largest = -INFINITY;
    for (slong i = 0; i < n; i++) {
        acb_abs(d->unit, acb_mat_entry(v, i, 0), d->precision);
        const double size = arf_get_d(arb_midref(d->unit), ARF_RND_NEAR) / scale[i];
        d->pivot = size > largest ? i : d->pivot;
        largest = larger(size, largest);
    }
    for (slong i = 0; i < n * d->parts; i++) {
        acb_div(shift, acb_mat_entry(v, i % n, 0), acb_mat_entry(v, d->pivot, 0), d->precision);
        set_ball(
            d, box + n + 1 + i,
            arf_get_d(arb_midref(i < n ? acb_realref(shift) : acb_imagref(shift)), ARF_RND_NEAR),
            scale[i % n] / scale[d->pivot]);
    }
    acb_clear(shift);
    acb_mat_clear(v);
    acb_mat_clear(shifted);
}

verdict defining_begin(defining *d, arb_ptr box) {
    const special_point *point = d->point;
    const double value = point->parameters[d->parameter];
    for (slong i = 0; i < d->n; i++) {
        set_ball(d, box + i, point->states[i], point->scale[i]);
        d->in_plane[i] = point->type == POINT_BP && point->states[i] == 0;
    }
    set_ball(d, box + d->n, value, fabs(value) + 1e14 * point->error);
    slong dropped = 1;
    while (dropped > 0)
        dropped = drop_leavers(d, box);
    bool has_vector = false;
    for (slong i = 0; i < d->n; i++)
        has_vector = has_vector || in_vector(d, i);
    if (dropped < 0 || !ball_map_jacobian(d->map, d->at, d->linear))
        return VERDICT_NOT_SMOOTH;
    if (!has_vector)
        return VERDICT_UNDECIDED;
    const double angle = point->type == POINT_NS   ? point->angle
                         : point->type == POINT_PD ? M_PI
                                                   : 0;
    guess_vector(d, cos(angle), d->parts == 2 ? sin(angle) : 0, box);
    if (d->parts == 2) {
        set_ball(d, box + d->size - 2, cos(angle), 1);
        set_ball(d, box + d->size - 1, sin(angle), 1);
    }
    return VERDICT_YES;
}

static bool returns_after(defining *d, size_t steps) {
    bool overlaps = true;
    const bool evaluated = ball_map_iterate(d->map, d->at, steps, d->image);
    for (slong i = 0; evaluated && i < d->n; i++)
        overlaps = overlaps && arb_overlaps(d->image + i, d->at + i);
    return overlaps;
}

const char *defining_confirm(defining *d, arb_ptr box) {
    /* On a neighbourhood of the point, even if its enclosure has no width. */
    _arb_vec_set(d->direction, box, d->n + 1);
    for (slong i = 0; i <= d->n; i++)
        arb_add_error_2exp_si(d->direction + i, -d->precision);
    if (drop_leavers(d, d->direction) != 0)
        return "the coordinate plane could not be proven invariant";
    place_at(d, box);
    _arb_vec_set(box, d->at, d->n);
    if (d->parts == 2 && arb_contains_zero(box + d->size - 1))
        return "the pair of multipliers could not be proven complex";
    for (size_t steps = 1; steps < d->point->period; steps++)
        if (d->point->period % steps == 0 && returns_after(d, steps))
            return "the cycle could not be proven to have its least period";
    return NULL;
}

slong defining_eigenpair(const defining *d, arb_srcptr box, acb_ptr vector, acb_t multiplier) {
    for (slong i = 0; i < d->n * d->parts; i++)
        arb_set(i < d->n ? acb_realref(vector + i) : acb_imagref(vector + i - d->n),
                box + d->n + 1 + i);
    if (d->parts == 2)
        acb_set_arb_arb(multiplier, box + d->size - 2, box + d->size - 1);
    else
        acb_set_si(multiplier, d->point->type == POINT_PD ? -1 : 1);
    return d->pivot;
}

bool defining_is_located(const proof_task *task, arb_srcptr box) {
    const special_point *point = task->point;
    const size_t n = task->plugin->variable_count;
    const double value = point->parameters[task->parameter];
    for (size_t i = 0; i <= n; i++) {
        const double apart =
            fabs(arf_get_d(arb_midref(box + i), ARF_RND_NEAR) - (i < n ? point->states[i] : value));
        if (!(apart <= (i < n ? (1e-8 + 100 * point->state_error) * point->scale[i]
                              : 100 * point->error + 1e-13 * fabs(value))))
            return false;
    }
    return true;
}
