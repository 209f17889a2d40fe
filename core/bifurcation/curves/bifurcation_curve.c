#include "bifurcation/curves/bifurcation_curve.h"

#include "base/vector.h"
#include "bifurcation/curves/augmented.h"
#include "bifurcation/curves/border_curve.h"
#include "bifurcation/curves/branch_point_system.h"
#include "bifurcation/curves/codim2_tests.h"
#include "bifurcation/curves/collapse.h"
#include "bifurcation/curves/fold_check.h"
#include "bifurcation/curves/tongue_tip.h"
#include "bifurcation/cycles/sameness.h"
#include "bifurcation/diagram/cycle_curve.h"
#include "numerics/continuation/tracer.h"

/* The slope that marks a tongue's tip is a difference, and depends a little on the step. */
#define OPENNESS_NOISE 1e-3

typedef struct curve_system {
    cycle_curve base;
    augmented *minimal; /* that system, unless it is Moore's */
    curve_methods methods;
    codim2_tests *tests;
    /* A curve of cycles has one more test function, which ends it where they collapse. */
    collapse *shrinking; /* NULL for fixed points */
    size_t last_test;
    bool is_edge, in_tip; /* of a tongue: where it is open, and where it is too thin */
    const path *rows;     /* so far */
    arena *memory;
} curve_system;

static bool observe(void *self, const double *scale, const double *expected, sample *point) {
    const curve_system *b = self;
    if (b->shrinking)
        collapse_observe(b->shrinking, point->u, &point->test[b->last_test],
                         &point->noise[b->last_test]);
    const double openness = b->is_edge ? fabs(augmented_slope(b->minimal)) / TIP_SLOPE - 1 : 0;
    if (b->is_edge && openness < point->test[b->last_test]) {
        point->test[b->last_test] = openness;
        point->noise[b->last_test] = OPENNESS_NOISE;
    }
    if (!codim2_tests_observe(b->tests, scale, expected, point))
        return false;
    if (b->in_tip) { /* the fold's test functions are mere rounding there */
        vector_fill(b->last_test, 1, point->test);
        vector_fill(b->last_test, 0, point->noise);
    }
    return true;
}

static bool review(void *self, const sample *from, const sample *to, attention *paid) {
    const curve_system *b = self;
    /* Beyond the collapse may lie the same curve again, with the laps exchanged. */
    if (b->shrinking) {
        paid[b->last_test] = ATTEND_SIGN;
        if (collapse_passed(b->shrinking, from->u, to->u))
            return false;
    }
    return codim2_tests_review(b->tests, from, to, paid);
}

static void anchor(void *self, const sample *point) {
    const curve_system *b = self;
    b->base.system.anchor(b->base.system.self, point->u);
    codim2_tests_anchor(b->tests, point);
}

static void keep(void *self, const sample *point, double *kept) {
    const curve_system *b = self;
    codim2_tests_keep(b->tests, point, kept);
}

static unsigned judge(void *self, event *found, const double *scale, end_reason *end) {
    const curve_system *b = self;
    if (b->shrinking && found->crossing[b->last_test])
        *end = END_JOINED;
    if ((b->is_edge || b->in_tip) && found->crossing[b->last_test])
        return 0; /* beside the root, an iterate is all but the identity */
    return codim2_tests_judge(b->tests, found, scale, end);
}

static void take_doubt(void *self, doubt kind, size_t test, const double *u) {
    const curve_system *b = self;
    /* At a collapse the coefficient vanishes, and rounding looks like a corner. */
    if (b->shrinking &&
        (test == b->last_test ||
         (kind != DOUBT_JUMP && collapse_reached(b->shrinking, b->rows, 1, b->memory))))
        return;
    codim2_tests_doubt(b->tests, kind, test, u);
}

static bool define_smooth(const plane_study *p, const entrance *at, const double *u,
                          const char *name, curve_system *b, curve *shape) {
    arena *memory = b->memory;
    defining_function *condition =
        defining_function_create(memory, &at->spec, b->base.equations, &at->point, u, at->scale);
    if (!condition)
        return false;
    if (at->point.type == POINT_BP && !defining_function_is_across_plane(condition)) {
        b->base.system =
            branch_point_system(memory, &at->spec, b->base.equations, shape->borders, u, at->scale);
    } else {
        b->minimal = augmented_create(
            memory, &at->spec, b->base.equations,
            b->in_tip ? tongue_tip_equation(memory, at, u)
                      : (extra_equation){condition, defining_function_value, shape->borders},
            at->scale);
        b->base.system = augmented_system(b->minimal);
    }
    if (b->minimal && b->is_edge)
        augmented_sharpen(b->minimal);
    if (at->spec.period > 1)
        b->shrinking = collapse_create(memory, &at->spec, at->u, at->scale);
    b->tests = codim2_tests_create(memory, p->s, p->second, &at->spec, b->base.equations, condition,
                                   at->point.type, name, b->shrinking ? 1 : 0, shape);
    b->last_test = shape->test_count - 1;
    b->methods = cycle_curve_methods(&b->base, (curve_methods){.observe = observe,
                                                               .review = review,
                                                               .anchor = anchor,
                                                               .keep = keep,
                                                               .judge = judge,
                                                               .doubt = take_doubt});
    return true;
}

/* Whether rounding has stopped an edge a little before its tip. */
static bool ends_thin(const curve_system *b, const entrance *at, const path *rows, size_t end) {
    const size_t count = path_count(rows), size = rows->size;
    double *chord = arena_doubles(b->memory, 2 * size);
    if (!chord || count < 2)
        return false;
    const double *last = path_row(rows, end ? count - 1 : 0);
    for (size_t i = 0; i < size; i++)
        chord[i] =
            (last[i] - path_row(rows, end ? count - 2 : 1)[i]) / (at->scale[i] * at->scale[i]);
    return b->base.system.residual(b->base.system.self, last, chord + size) &&
           b->base.system.factor(b->base.system.self, last, at->scale, chord, chord + size) &&
           fabs(augmented_slope(b->minimal)) < BEYOND_NOISE * TIP_SLOPE;
}

static bool is_stuck(end_reason end) {
    return end == END_DEGENERATE || end == END_STALLED;
}

/* Traces from u: both ways, or into a tongue's tip and away from the row `behind`. */
static const char *trace(const plane_study *p, const entrance *at, const double *u,
                         const double *behind, const char *name, arena *memory, path *rows) {
    const size_t reports = p->request->report_count;
    curve_system b = {.base = {.spec = at->spec, .equations = shooting_create(memory, at->spec)},
                      .is_edge = at->rotation.laps && !behind && !at->thin,
                      .in_tip = behind || at->thin,
                      .rows = rows,
                      .memory = memory};
    curve shape = cycle_curve_shape(&at->spec, memory);
    double *landings = arena_doubles(memory, reports + 1);
    shape.self = &b;
    shape.methods = &b.methods;
    if (memory->failed)
        return NULL;
    if (at->point.type == POINT_BC ? !border_curve_define(memory, at, b.base.equations, &shape)
                                   : !define_smooth(p, at, u, name, &b, &shape))
        return "the map has no derivative there";
    course route = cycle_curve_course(p->s, &at->spec, &p->second, b.base.equations, memory);
    vector_copy(reports, p->request->report_at, landings);
    landings[reports] = p->s->posed.parameters[p->second.parameter];
    route.scale = at->point.scale;
    route.landings = landings;
    route.landing_count = reports + 1;
    route.origin = behind;
    failure why;
    if (memory->failed)
        return NULL;
    if (!trace_curve(&shape, &route, u, p->s->watch, rows, &why)) {
        memory->failed = memory->failed || why.kind != FAILURE_NUMERIC;
        return "its defining equations are singular there";
    }
    for (size_t end = 0; end < 2 && b.shrinking; end++)
        if (is_stuck(rows->ends[end]) && (collapse_reached(b.shrinking, rows, end, memory) ||
                                          (b.is_edge && ends_thin(&b, at, rows, end))))
            rows->ends[end] = END_JOINED;
    for (size_t end = 0; end < 2 && at->point.type == POINT_LP && !at->rotation.laps; end++)
        if (is_stuck(rows->ends[end]) &&
            branch_point_distance(&at->spec, path_row(rows, end ? path_count(rows) - 1 : 0),
                                  at->scale, memory) < TOUCH_BLUR)
            rows->ends[end] = END_JOINED;
    return NULL;
}

static void turn_over(path *rows) {
    const end_reason ends[] = {rows->ends[0], rows->ends[1]};
    path_reverse(rows);
    rows->ends[0] = ends[1];
    rows->ends[1] = ends[0];
}

/* How many multipliers are clearly outside the unit circle (side 1), or inside it (-1). */
static size_t count_on_side(const path *rows, size_t row, int side) {
    const double *kept = path_kept(rows, row);
    size_t count = 0;
    for (size_t i = KEPT_MULTIPLIERS; i < rows->kept_count; i += 2)
        count += side * (hypot(kept[i], kept[i + 1]) - 1) > TIP_SLOPE;
    return count;
}

/* The second multiplier tends to 1 at the root, where its side is a matter of rounding. */
static bool has_crossed(const path *tip, size_t row) {
    return count_on_side(tip, row, 1) > count_on_side(tip, 1, 1) ||
           count_on_side(tip, row, -1) > count_on_side(tip, 1, -1);
}

/* Takes an edge whose last row is where its tongue gets too thin on to the root. */
static void add_tip(const plane_study *p, const entrance *at, const char *name, arena *memory,
                    path *rows) {
    const size_t count = path_count(rows);
    const collapse *shrinking = collapse_create(memory, &at->spec, at->u, at->scale);
    if (!shrinking || count < 2 || rows->ends[1] != END_JOINED ||
        collapse_is_complete(shrinking, path_row(rows, count - 1)))
        return;
    path tip = {0};
    const bool failed =
        trace(p, at, path_row(rows, count - 1), path_row(rows, count - 2), name, memory, &tip);
    rows->ends[1] = failed ? END_DEGENERATE : tip.ends[1];
    for (size_t row = 2; row < path_count(&tip) && !memory->failed; row++) {
        if (has_crossed(&tip, row) && !has_crossed(&tip, row - 1))
            notes_warn(p->s->warnings, WARNING_FAINT_ZERO,
                       "%s, near %s: a second multiplier crosses the unit circle where the tongue "
                       "is too thin to locate it; no point is listed",
                       name, cycle_curve_position(&at->spec, path_row(&tip, row)).text);
        double *added = path_add(rows, 0);
        if (added)
            vector_copy(tip.size + tip.kept_count, path_row(&tip, row), added);
        memory->failed = !added;
    }
    path_free(&tip);
}

/* Whether the rows never leave one point of the parameter plane, though no limit held them there.
 * Cycles that fill a line have the multiplier 1, and solve a fold's equations without folding. */
static bool stays_put(const entrance *at, const path *rows) {
    if (rows->ends[0] == END_RANGE && rows->ends[1] == END_RANGE)
        return false;
    for (size_t end = 0; end < 2; end++)
        if (rows->ends[end] == END_INTERRUPTED || rows->ends[end] == END_MAX_POINTS)
            return false;
    for (size_t row = 0; row < path_count(rows); row++)
        for (size_t i = cycle_states(&at->spec); i < rows->size; i++)
            if (fabs(path_row(rows, row)[i] - path_row(rows, 0)[i]) >
                same_within(SAME_SPECIAL_POINT, 0) * at->scale[i])
                return false;
    return true;
}

const char *bifurcation_curve_trace(const plane_study *p, const entrance *at) {
    diagram *d = p->s->found;
    arena memory = {0};
    const char *name = arena_format(&memory, "curve %zu", d->curves.count + 1);
    bifurcation_curve traced = {
        .type = at->point.type, .period = at->point.period, .rotation = at->rotation};
    memory.failed = memory.failed || !LIST_RESERVE(d->curves, 1);
    const size_t points = d->points.count, warnings = p->s->warnings->lines.count;
    const char *obstacle = trace(p, at, at->u, NULL, name, &memory, &traced.rows);
    if (!obstacle && !at->rotation.laps && stays_put(at, &traced.rows)) {
        obstacle = "its defining equations are singular there";
        d->points.count = points;
        notes_keep_first(p->s->warnings, warnings);
        path_free(&traced.rows);
    }
    for (size_t end = 0; end < 2 && at->rotation.laps && !at->thin && path_count(&traced.rows);
         end++) {
        turn_over(&traced.rows);
        add_tip(p, at, name, &memory, &traced.rows);
    }
    if (at->point.type == POINT_LP && !at->rotation.laps)
        fold_check_curve(p, at, &traced.rows, name);
    cycle_curve_warn_of_ends(p->s->warnings, name, &at->spec, &traced.rows);
    if (path_count(&traced.rows))
        d->curves.items[d->curves.count++] = traced;
    else
        path_free(&traced.rows);
    obstacle = memory.failed ? NULL : obstacle;
    study_release(p->s, &memory);
    return obstacle;
}
