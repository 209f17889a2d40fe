#include "bifurcation/branches/sparse/sparse_algebra.h"

#include "base/vector.h"
#include "bifurcation/branches/sparse/eigenspace.h"
#include "bifurcation/branches/sparse/seeds.h"
#include "bifurcation/diagram/multiplier_tests.h"

/* Each branch holds hundreds of whole states. */
enum { MOST_BRANCHES = 32 };
/* Of the range: without a determinant, a branch that turns where it meets another places that point
 * only to the root of the rounding. */
#define BRANCH_SLACK 1e-8
/* In scaled length. Each point is dear. */
#define LONGEST_STEP 0.02
/* A group that is at zero is measured against this part of its unit. */
#define LEAST_SCALE 1e-3
/* An error of the state splits a multiplier by up to this many times as much. But what is this part
 * of the gap between distinct ones is never taken for such a split. */
#define SPLIT 10
#define OF_GAP 0.1

typedef struct sparse {
    large_study *w;
    const large_model *model;
    size_t period, states;
    arena *memory;
    large_equations *equations;
    leading *spectrum;    /* for tracing */
    multiplier *readings; /* room for two sets of those watched */
    double *scale;        /* for solving */
} sparse;

static bool start(const algebra *a, arena *memory, start_seeds *found, failure *why) {
    large_study *w = a->self;
    return large_start(w->s, &w->model, memory, found, why);
}

static bool add_coefficient(const algebra *a, special_point *point) {
    const large_study *w = a->self;
    return eigenspace_add_coefficient(w->s, &w->model, point);
}

static void *open_equations(const algebra *a, size_t period, purpose use, arena *memory) {
    large_study *w = a->self;
    sparse *p = ARENA_NEW(memory, sparse, 1);
    if (p)
        *p = (sparse){
            .w = w,
            .model = &w->model,
            .period = period,
            .states = period * w->model.n,
            .memory = memory,
            .equations = large_equations_create(memory, w->s, &w->model, period),
            .spectrum =
                use == FOR_TRACING ? leading_create(memory, &w->model, period, a->watched) : NULL,
            .readings = ARENA_NEW(memory, multiplier, 2 * a->watched),
            .scale = use == FOR_SOLVING ? arena_doubles(memory, period * w->model.n + 1) : NULL};
    return p;
}

static void close_equations(void *self) {
    const sparse *p = self;
    if (!p)
        return;
    p->w->crowded = p->w->crowded || (p->spectrum && leading_was_crowded(p->spectrum));
    large_equations_free(p->equations);
    leading_free(p->spectrum);
}

static void least_scales(void *self, const double *u, double *least) {
    (void)u;
    const large_model *model = self;
    for (size_t i = 0; i < model->n; i++)
        least[model->group[i]] = LEAST_SCALE * model->unit[i];
}

static void lay_out(void *self, const seed *from, cycle_curve *base, curve *shape, course *route) {
    const sparse *p = self;
    const large_model *model = p->model;
    const cycle_spec spec = study_cycle(p->w->s, p->period);
    size_t *group = ARENA_NEW(p->memory, size_t, p->states);
    double *scale = arena_doubles(p->memory, model->group_count);
    for (size_t at = 0; !p->memory->failed && at < p->states; at++) {
        group[at] = model->group[at % model->n];
        scale[group[at]] = from->scale[at % model->n];
    }
    base->system = large_system(p->equations);
    *shape = (curve){.size = p->states + 1,
                     .parameter_count = 1,
                     .group = group,
                     .group_count = model->group_count,
                     .dear = true};
    *route = cycle_curve_course(p->w->s, &spec, NULL, NULL, p->memory);
    route->least_scales = least_scales;
    route->gauge = &p->w->model;
    route->scale = scale;
    route->max_step = route->max_step > 0 ? route->max_step : LONGEST_STEP;
}

static large_equations *equations_of(const void *self) {
    return ((const sparse *)self)->equations;
}

static bool differentiate(void *self, const double *u, const double *scale) {
    (void)scale;
    return large_linearise(equations_of(self), u) != NULL;
}

/* Beside a branch point, rounding breaks the symmetry of the state and splits equal multipliers.
 * This is how far apart they may be and yet be one, going by these, which are known to be distinct.
 */
static double blur_of(double uncertainty, size_t count, const double *pairs, size_t stride) {
    double gap = INFINITY;
    for (size_t i = 0; pairs && i < count; i++)
        for (const double *a = pairs + i * stride, *b = pairs; b < a; b += stride)
            gap = fmin(gap, hypot(a[0] - b[0], a[1] - b[1])); /* past any NaN */
    return isfinite(gap) ? smaller(SPLIT * uncertainty, OF_GAP * gap) : 0;
}

static bool find_leading(const sparse *p, const sample *point, double blur, multiplier *out) {
    const multiplier_set *found =
        watcher_proceed(p->w->s->watch, "multipliers", 0, 0)
            ? leading_find(p->spectrum, large_jacobians(p->equations), point->u[p->states], blur)
            : NULL;
    for (size_t i = 0; found && i < p->w->s->request->multipliers; i++) {
        const ritz_value z = found->items[i < found->count ? i : found->count - 1];
        out[i] = multiplier_from_excess(creal(z.value) - 1, cimag(z.value), z.residual);
        out[i].re = i < found->count ? creal(z.value) : (double)NAN;
    }
    return found != NULL;
}

static double apart(const multiplier *a, const multiplier *b) {
    return hypot(a->re - b->re, a->im - b->im);
}

/* Whether any is this near to another, or to its conjugate. */
static bool has_twins(size_t count, const multiplier *all, double blur) {
    bool any = false;
    for (size_t i = 0; i < count; i++) {
        any = any || (all[i].im != 0 && fabs(all[i].im) <= blur);
        for (size_t j = 0; j < i; j++)
            any = any || apart(&all[i], &all[j]) <= blur;
    }
    return any;
}

/* By their spacing, since a band may move by many of its gaps in a step. */
static double unlikeness(size_t count, const multiplier *all, const multiplier *expected) {
    double sum = 0;
    for (size_t i = 1; i < count; i++)
        sum += fmax(fabs(apart(&all[i], &all[i - 1]) - apart(&expected[i], &expected[i - 1])), 0);
    return sum; /* without any NaN */
}

/* Two within the blur are one that is split, or else two that pass through each other. The wrong
 * reading shifts the ranks of the rest, so the one is taken that continues what is expected. */
static bool multipliers(void *self, const double *scale, const multiplier *expected,
                        const sample *point) {
    (void)scale;
    const sparse *p = self;
    const size_t count = p->w->s->request->multipliers;
    const double blur =
        blur_of(point->uncertainty, count, (const double *)expected, MULTIPLIER_DOUBLES);
    multiplier *sharp = p->readings, *merged = p->readings + count;
    if (!find_leading(p, point, 0, sharp))
        return false;
    const bool split = expected && blur > 0 && has_twins(count, sharp, blur) &&
                       find_leading(p, point, blur, merged) &&
                       unlikeness(count, merged, expected) <= unlikeness(count, sharp, expected);
    for (size_t i = 0; i < count; i++)
        multipliers_of(point)[i] = split ? merged[i] : sharp[i];
    return true;
}

static void eigenspace(void *self, double complex critical, special_point *point, arena *scratch) {
    const sparse *p = self;
    eigenspace_find(p->spectrum, large_jacobians(p->equations), critical,
                    blur_of(point->state_error, point->watched, point->multipliers, 2), point,
                    scratch);
}

static void sizes(void *self, const double *u, double *out) {
    (void)u;
    const sparse *p = self;
    vector_copy(p->model->n, p->model->unit, out);
}

static const double *set_scale(void *self, const double *variables, double parameter) {
    const sparse *p = self;
    for (size_t at = 0; at < p->states; at += p->model->n)
        vector_copy(p->model->n, variables, p->scale + at);
    p->scale[p->states] = parameter;
    return p->scale;
}

static double *normal(void *self) {
    return large_normal(equations_of(self));
}

/* The factors of a reducible matrix keep an extinct species at zero by themselves. */
static bool correct(void *self, bool hold, double reach, double *u) {
    (void)hold;
    const sparse *p = self;
    return large_correct(p->equations, NEWTON_PLAIN, p->scale, reach, u);
}

static bool tangent(void *self, const double *u, double *way, double *drift) {
    return large_tangent(equations_of(self), u, way, drift);
}

static bool examine(void *self, const double *u, double *uncertainty, const multiplier **all) {
    const sparse *p = self;
    const double found = large_uncertainty(p->equations, u, p->scale);
    *all = NULL;
    *uncertainty = isnan(found) ? 0 : found;
    return !isnan(found);
}

/* The point's eigenvector is carried round the cycle. Round a doubled one it comes back with the
 * other sign, and so with its own after both laps. */
static bool null_vector(void *self, const special_point *point, const double *origin, double *way) {
    const sparse *p = self;
    const size_t n = p->model->n, size = p->states + 1;
    const monodromy *l = point->eigenvector ? large_linearise(p->equations, origin) : NULL;
    if (!l)
        return false;
    for (size_t i = 0; i < n; i++)
        way[i] = point->eigenvector[i] / p->model->unit[i];
    for (size_t stage = 1; stage < p->period; stage++)
        monodromy_step(l, stage - 1, way + (stage - 1) * n, way + stage * n);
    for (size_t at = 0; at < p->states; at += n)
        for (size_t i = 0; i < n; i++)
            way[at + i] *= p->model->unit[i];
    way[p->states] = 0;
    if (point->type == POINT_BP) /* the old branch's tangent is a null vector too */
        vector_step(size, way,
                    -vector_dot(size, normal(self), way) /
                        vector_dot(size, normal(self), point->tangent),
                    point->tangent, way);
    return true;
}

/* There is no determinant: its zeros crowd as the multipliers do, and would be located far worse.
 */
algebra sparse_algebra(large_study *w) {
    static const algebra_methods methods = {.start = start,
                                            .add_coefficient = add_coefficient,
                                            .open = open_equations,
                                            .close = close_equations,
                                            .lay_out = lay_out,
                                            .differentiate = differentiate,
                                            .multipliers = multipliers,
                                            .eigenspace = eigenspace,
                                            .sizes = sizes,
                                            .set_scale = set_scale,
                                            .normal = normal,
                                            .correct = correct,
                                            .tangent = tangent,
                                            .examine = examine,
                                            .null_vector = null_vector};
    return (algebra){.methods = &methods,
                     .self = w,
                     .s = w->s,
                     .watched = w->s->request->multipliers,
                     .group = w->model.group,
                     .most_branches = MOST_BRANCHES,
                     .slack = BRANCH_SLACK};
}
