#include "bifurcation/branches/branch.h"

#include "base/vector.h"
#include "bifurcation/branches/check.h"
#include "bifurcation/branches/classify.h"
#include "bifurcation/branches/collision.h"
#include "bifurcation/branches/conservative.h"
#include "bifurcation/branches/doubts.h"
#include "bifurcation/diagram/cycle_curve.h"
#include "bifurcation/diagram/multiplier_tests.h"
#include "numerics/continuation/tracer.h"

/* In scaled length: how far a seed may lie from the special point at which the run began. With
 * more, another point at the same parameter value would be excused from stop_at. */
#define SEED_DISTANCE 0.1
/* The levels of the leading multipliers have a corner wherever two change places, and each point is
 * dear. No step below this scaled length is taken to resolve one, nor is one looked at closely that
 * is this far from zero at both ends of a step. */
#define FINEST_LEADING 2e-3
#define FAR_LEVEL 0.2
/* The sparse tangent comes from a difference by the parameter, whose error is this many times the
 * rounding of the equations. Beside a branch point both are amplified alike. */
#define TANGENT_NOISE 1e6
/* A branch that fails a check is traced again in steps of this scaled length, a tenth of usual. */
#define CAREFUL_STEP 5e-4

typedef struct branch_curve {
    cycle_curve base;
    classify_context context;
    size_t n; /* of levels */
    const char *name;
    const seed *from;
    multiplier *sorted;
    conservation pairs;
    const fence *borders;
    bool careful; /* this is the second tracing */
    bool skipped; /* a crossing is knowingly not listed, as at a jump or the identity */
    LIST(branch_doubt) doubts;
} branch_curve;

static bool observe(void *self, const double *scale, const double *expected, sample *point) {
    const branch_curve *b = self;
    const size_t last = cycle_states(&b->base.spec);
    if (!b->context.a->methods->multipliers(b->context.equations, scale,
                                            (const multiplier *)expected, point))
        return false;
    level_tests_set(b->n, b->context.a->watched ? NULL : expected, point);
    branch_tests_set(b->n, point->tangent[last] / scale[last], point);
    if (b->context.a->watched) { /* a part of the spectrum gives no determinants */
        point->test[b->n + TEST_PLUS] = point->test[b->n + TEST_MINUS] = 1;
        point->noise[b->n + TEST_PLUS] = point->noise[b->n + TEST_MINUS] = 0;
        point->noise[b->n + TEST_TURN] = TANGENT_NOISE * point->uncertainty;
    }
    return true;
}

static point_type type_of(const multiplier *one) {
    return one->im != 0 ? POINT_NS : one->re < 0 ? POINT_PD : POINT_BP;
}

/* Whether the branch will stop where this level rises through zero. */
static bool stops(const branch_curve *b, const sample *from, const sample *to, size_t i) {
    const size_t last = cycle_states(&b->base.spec);
    const point_type type = type_of(&multipliers_of(from)[i]);
    return from->test[i] < -from->noise[i] && to->test[i] > to->noise[i] && type != POINT_BP &&
           type == type_of(&multipliers_of(to)[i]) &&
           (b->context.s->request->stop_at & point_bit(type)) &&
           !((from->u[last] - b->from->landing) * (to->u[last] - b->from->landing) <= 0);
}

/* These levels are in order of size, so those after one that stops the branch rise too late. */
static bool review_leading(void *self, const sample *from, const sample *to, attention *paid) {
    branch_curve *b = self;
    bool stopped = false;
    b->context.level_crosses = false;
    for (size_t i = 0; i < b->n; i++) {
        if (fabs(from->test[i]) > FAR_LEVEL && fabs(to->test[i]) > FAR_LEVEL)
            paid[i] = ATTEND_SIGN;
        if (stopped)
            paid[i] = ATTEND_NOT;
        stopped = stopped || stops(b, from, to, i);
        b->context.level_crosses = b->context.level_crosses || from->test[i] * to->test[i] <= 0;
    }
    branch_tests_excuse_pitchfork(b->n, from, to, paid);
    return true;
}

static bool review(void *self, const sample *from, const sample *to, attention *paid) {
    const branch_curve *b = self;
    conservation_review(&b->pairs, from, to, paid);
    branch_tests_excuse_pitchfork(b->n, from, to, paid);
    return multipliers_stayed_outside(b->n, from, to);
}

static void anchor(void *self, const sample *point) {
    branch_curve *b = self;
    b->context.turn_before = point->test[b->n + TEST_TURN];
    conservation_note(&b->pairs, point);
    b->context.conservative = b->pairs.paired > 0;
}

static void keep(void *self, const sample *point, double *kept) {
    branch_curve *b = self;
    bool neutral = false;
    conservation_note(&b->pairs, point);
    for (size_t i = 0; i < b->n; i++) {
        b->sorted[i] = multipliers_of(point)[i];
        b->sorted[i].noise = point->noise[i];
        neutral = neutral || conservation_is_neutral(&b->pairs, point, i);
    }
    if (neutral)
        doubts_warn_of_neutrality(b->context.s, b->name,
                                  cycle_curve_position(&b->base.spec, point->u));
    const stability kind = neutral ? STABILITY_NON_HYPERBOLIC : stability_of(b->n, b->sorted);
    kept[KEPT_STABILITY] =
        kind == STABILITY_SOURCE && b->context.a->watched ? STABILITY_SADDLE : kind;
    kept[KEPT_CRITICALITY] = CRITICALITY_UNKNOWN;
    kept[KEPT_COEFFICIENT] = NAN;
    classify_write_multipliers(b->context.a, b->sorted, kept + KEPT_MULTIPLIERS);
}

/* A run that begins on a special point, with its seed a little way off, leaves it both ways. */
static void stop_if_asked(const branch_curve *b, unsigned label, const event *found,
                          const double *scale, end_reason *end) {
    if (*end != END_NONE || !(label & b->context.s->request->stop_at))
        return;
    const bool is_the_start =
        fabs(found->at.u[cycle_states(&b->base.spec)] - b->from->landing) <=
            BEYOND_NOISE * found->error &&
        cycle_curve_distance(&b->base.spec, found->at.u, b->from->u, scale) < SEED_DISTANCE;
    *end = is_the_start ? END_NONE : END_STOP_AT;
}

static unsigned judge(void *self, event *found, const double *scale, end_reason *end) {
    branch_curve *b = self;
    const unsigned label = classify_event(&b->context, found, scale, end);
    stop_if_asked(b, label, found, scale, end);
    for (size_t i = 0; !label && i < b->n; i++)
        b->skipped = b->skipped || found->crossing[i];
    return label;
}

static unsigned collide(void *self, event *found, const sample *far, const double *scale,
                        end_reason *end) {
    const branch_curve *b = self;
    const unsigned label = collision_record(&b->context, b->borders, found, far, scale, end);
    stop_if_asked(b, label, found, scale, end);
    return label;
}

static void take_doubt(void *self, doubt kind, size_t test, const double *u) {
    branch_curve *b = self;
    const branch_doubt raised = {kind, u[cycle_states(&b->base.spec)],
                                 cycle_curve_position(&b->base.spec, u)};
    b->skipped = b->skipped || (test < b->n && (kind == DOUBT_JUMP || kind == DOUBT_LEAP));
    if ((test < b->n || (kind == DOUBT_JUMP && b->pairs.paired && test != b->n + TEST_TURN)) &&
        !LIST_PUSH(b->doubts, raised))
        b->context.s->found->memory.failed = true;
}

static bool fold_is_listed(const branch_curve *b, double value, double slack) {
    const study *s = b->context.s;
    for (size_t i = 0; i < s->found->points.count; i++) {
        const special_point *point = &s->found->points.items[i];
        if (point->type == POINT_LP && point->period == b->base.spec.period &&
            fabs(point->parameters[s->request->along.parameter] - value) <= slack + point->error)
            return true;
    }
    return false;
}

/* The turn of a pitchfork's side branch can be located apart from its branch point, by rounding.
 * The two are listed as one point, and so only one row keeps its label. */
static void unlabel_pitchfork_turns(const branch_curve *b, path *rows) {
    unsigned *labels = rows->labels.items;
    for (size_t row = 0, last = SIZE_MAX; row < path_count(rows); row++) {
        if (!labels[row])
            continue;
        const double value = path_parameter(rows, row);
        const double slack = AT_BRANCH_POINT * study_width_at(b->context.s, value);
        for (size_t side = 0; last != SIZE_MAX && side < 2; side++)
            if (labels[side ? last : row] == point_bit(POINT_LP) &&
                (labels[side ? row : last] & point_bit(POINT_BP)) &&
                fabs(path_parameter(rows, last) - value) <= slack &&
                !fold_is_listed(b, value, slack))
                labels[side ? last : row] = 0;
        last = labels[row] ? row : last;
    }
}

/* A smooth bifurcation is on the unit circle by definition, whatever rounding made of it. */
static void mark_special_rows(path *rows) {
    for (size_t row = 0; row < path_count(rows); row++)
        if (rows->labels.items[row] & ~point_bit(POINT_BC))
            path_edit(rows, row)[rows->size + KEPT_STABILITY] = STABILITY_NON_HYPERBOLIC;
}

static bool trace(branch_curve *b, const seed *from, arena *memory, path *rows, failure *why) {
    const study *s = b->context.s;
    const size_t n = b->n, landing_count = s->request->report_count;
    curve shape = {0};
    course route = {0};
    double *finest = arena_doubles(memory, n + BRANCH_TESTS);
    double *landings = arena_doubles(memory, landing_count + 1);
    if (!memory->failed)
        b->context.a->methods->lay_out(b->context.equations, from, &b->base, &shape, &route);
    if (memory->failed)
        return FAIL_MEMORY(why);
    vector_fill(n, b->context.a->watched ? FINEST_LEADING : 0, finest);
    vector_fill(BRANCH_TESTS, INFINITY, finest + n);
    vector_copy(landing_count, s->request->report_at, landings);
    landings[landing_count] = from->landing;
    route.landings = landings;
    route.landing_count = landing_count + (isnan(from->landing) ? 0 : 1);
    route.waypoints = s->known.waypoints;
    route.waypoint_count = from->period == s->request->period ? s->known.waypoint_count : 0;
    route.origin = from->origin;
    route.origin_label = point_bit(POINT_PD);
    if (b->careful && !(route.max_step > 0 && route.max_step < CAREFUL_STEP))
        route.max_step = larger(CAREFUL_STEP, route.min_step);
    const curve_methods methods = cycle_curve_methods(
        &b->base, (curve_methods){.observe = observe,
                                  .review = b->context.a->watched ? review_leading : review,
                                  .anchor = anchor,
                                  .keep = keep,
                                  .judge = judge,
                                  .doubt = take_doubt,
                                  .collide = collide});
    b->borders = shape.borders;
    shape.self = b;
    shape.methods = &methods;
    shape.test_count = n + BRANCH_TESTS;
    shape.extra_count = n * MULTIPLIER_DOUBLES;
    shape.kept_count = KEPT_MULTIPLIERS + 2 * algebra_room(b->context.a);
    shape.finest = finest;
    return trace_curve(&shape, &route, from->u, s->watch, rows, why);
}

/* Sets *sound to whether the branch passes the checks. */
static bool add_branch(const algebra *a, const seed *from, bool careful, bool *sound,
                       failure *why) {
    const study *s = a->s;
    diagram *d = s->found;
    const size_t known_points = d->points.count;
    arena memory = {0};
    const cycle_spec spec = study_cycle(s, from->period);
    const size_t n = algebra_levels(a);
    branch_curve b = {
        .context = {.a = a,
                    .s = s,
                    .equations = a->methods->open(a, from->period, FOR_TRACING, &memory),
                    .period = from->period,
                    .carrier = d->branches.count},
        .base = {.spec = spec},
        .n = n,
        .from = from,
        .pairs = {.plugin = spec.plugin, .n = n, .period = from->period, .known = a->watched > 0},
        .name = arena_format(&memory, "branch %zu", d->branches.count + 1),
        .sorted = ARENA_NEW(&memory, multiplier, n),
        .careful = careful};
    branch traced = {.period = from->period, .parent = NO_PARENT};
    bool ok = (LIST_RESERVE(d->branches, 1) || FAIL_MEMORY(why)) &&
              trace(&b, from, &memory, &traced.rows, why);
    if (path_count(&traced.rows)) {
        mark_special_rows(&traced.rows);
        unlabel_pitchfork_turns(&b, &traced.rows);
        doubts_warn(s, b.name, &traced.rows, b.doubts.count, b.doubts.items);
        /* Ctrl-C ends the search for leading multipliers, which looks like a stall. */
        if (!a->watched || watcher_proceed(s->watch, "tracing branches", d->branches.count + 1, 0))
            cycle_curve_warn_of_ends(s->warnings, b.name, &spec, &traced.rows);
        d->branches.items[d->branches.count++] = traced;
        *sound = a->watched || (check_special_points(s, known_points) &&
                                (b.skipped || check_unstable_counts(s, b.context.carrier)));
    } else
        path_free(&traced.rows);
    a->methods->close(b.context.equations);
    free(b.doubts.items);
    study_release(s, &memory);
    return ok && (!d->memory.failed || FAIL_MEMORY(why));
}

bool branch_trace(const algebra *a, const seed *from, failure *why) {
    const study *s = a->s;
    diagram *d = s->found;
    const size_t points = d->points.count, warnings = s->warnings->lines.count;
    const bool had_neutral_stretch = d->has_neutral_stretch;
    /* A tracing may change the type, multiplicity and place of a known point that it meets. */
    arena memory = {0};
    const special_point *known =
        points ? arena_copy(&memory, d->points.items, points * sizeof *known) : NULL;
    bool sound = true;
    bool ok = memory.failed ? FAIL_MEMORY(why) : add_branch(a, from, false, &sound, why);
    if (ok && !sound && watcher_proceed(s->watch, "tracing branches", d->branches.count, 0)) {
        path_free(&d->branches.items[--d->branches.count].rows);
        for (size_t i = 0; known && i < points; i++)
            d->points.items[i] = known[i];
        d->points.count = points;
        d->has_neutral_stretch = had_neutral_stretch;
        notes_keep_first(s->warnings, warnings);
        ok = add_branch(a, from, true, &sound, why);
    }
    arena_free(&memory);
    return ok;
}
