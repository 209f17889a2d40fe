#include "bifurcation/curves/border_curve.h"

#include "base/vector.h"
#include "bifurcation/curves/augmented.h"
#include "bifurcation/diagram/borders.h"
#include "bifurcation/diagram/cycle_curve.h"
#include "bifurcation/diagram/multiplier_tests.h"

/* Of the scale: clear of a point's error, and too little to change a multiplier noticeably. */
#define ASIDE 1e-11
/* Of the scale: the length over which the switching function's size is measured. */
#define GAUGE_LENGTH 1e-6

typedef struct border_curve {
    cycle_curve base;
    curve_methods methods;
    spectrum *eigenvalues;
    const fence *borders;
    size_t border;
    int side;
    double unit; /* of the switching function */
    double *beside;
    multiplier *sorted;
} border_curve;

static bool condition(void *self, const double *u, const double *scale, double *g, double *noise) {
    const border_curve *b = self;
    (void)scale;
    *g = borders_value(b->borders, b->border, u) / b->unit;
    *noise = DBL_EPSILON;
    return isfinite(*g);
}

/* Returns the switching function at the displaced point. */
static double displace(const border_curve *b, const double *u, double length, const double *scale) {
    vector_copy(cycle_size(&b->base.spec), u, b->beside);
    borders_displace(cycle_states(&b->base.spec), u, length, scale, b->beside);
    return borders_value(b->borders, b->border, b->beside);
}

static bool observe(void *self, const double *scale, const double *expected, sample *point) {
    const border_curve *b = self;
    (void)expected;
    if (b->side * displace(b, point->u, ASIDE, scale) <= 0)
        displace(b, point->u, -ASIDE, scale);
    return shooting_differentiate(b->base.equations, b->beside, scale) &&
           spectrum_compute(b->eigenvalues, shooting_linear_part(b->base.equations), scale,
                            multipliers_of(point));
}

static void anchor(void *self, const sample *point) {
    const border_curve *b = self;
    b->base.system.anchor(b->base.system.self, point->u);
}

static void keep(void *self, const sample *point, double *kept) {
    const border_curve *b = self;
    const size_t n = b->base.spec.plugin->variable_count;
    for (size_t i = 0; i < n; i++)
        b->sorted[i] = multipliers_of(point)[i];
    kept[KEPT_STABILITY] = stability_of(n, b->sorted);
    kept[KEPT_CRITICALITY] = CRITICALITY_UNKNOWN;
    kept[KEPT_COEFFICIENT] = NAN;
    multipliers_write(n, b->sorted, kept + KEPT_MULTIPLIERS);
}

bool border_curve_define(arena *memory, const entrance *at, shooting *equations, curve *shape) {
    const cycle_spec *spec = &at->spec;
    const size_t n = spec->plugin->variable_count;
    border_curve *b = ARENA_NEW(memory, border_curve, 1);
    if (!b)
        return false;
    *b = (border_curve){
        .base = {*spec,
                 augmented_system(augmented_create(
                     memory, spec, equations, (extra_equation){b, condition, NULL}, at->scale)),
                 equations},
        .eigenvalues = spectrum_create(memory, spec, NULL),
        .borders = shape->borders,
        .border = at->point.border,
        .side = at->point.border_side,
        .beside = arena_doubles(memory, cycle_size(spec)),
        .sorted = ARENA_NEW(memory, multiplier, n)};
    if (memory->failed)
        return false;
    shooting_hold_planes(equations, at->u, at->scale);
    const double change = fabs(displace(b, at->u, GAUGE_LENGTH, at->scale)) / GAUGE_LENGTH;
    b->unit = change > 0 ? change : 1;
    shape->self = b;
    b->methods = cycle_curve_methods(
        &b->base, (curve_methods){.observe = observe, .anchor = anchor, .keep = keep});
    shape->methods = &b->methods;
    shape->extra_count = n * MULTIPLIER_DOUBLES;
    shape->kept_count = KEPT_MULTIPLIERS + 2 * n;
    return true;
}
