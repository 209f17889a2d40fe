#include "bifurcation/curves/codim2_switching.h"

#include "base/vector.h"
#include "bifurcation/curves/curve_newton.h"
#include "bifurcation/curves/fold_check.h"
#include "bifurcation/curves/resonant_cycles.h"
#include "bifurcation/diagram/cycle_curve.h"

/* How far from the point a curve through it is entered, as a part of the scales: clear of the noise
 * of its test functions, and well within a usual step. */
#define STEP_OFF 1e-3
/* A multiplier this near the circle, or the real axis, is on it; a double one is split by less. */
#define CRITICAL (10 * SPLIT_DOUBLE)

static void warn_if_failed(const plane_study *p, seed_outcome outcome, const entrance *at,
                           point_type born_at, point_type type, size_t laps) {
    if (outcome == SEED_FAILED && plane_study_proceed(p, "tracing curves", 0, 0))
        notes_warn(
            p->s->warnings, WARNING_CURVE_MISSING,
            "the %s curve of period %zu at the %s point %s was not found, and may be missing",
            point_code(type), laps * at->spec.period, point_code(born_at),
            cycle_curve_position(&at->spec, at->u).text);
}

/* Both sides are tried, since a Neimark-Sacker curve has only one at a resonance. */
static void trace_through(const plane_study *p, special_point point, point_type type,
                          double angle) {
    const point_type born_at = point.type;
    point.type = type;
    point.angle = angle;
    point.state_error = 0;
    arena memory = {0};
    entrance at = entrance_at(p, point, &memory);
    if (type == POINT_LP && !memory.failed && fold_check(p, &at, &memory) == VERDICT_BRANCH_POINT)
        type = point.type = POINT_BP;
    const size_t size = cycle_size(&at.spec);
    double *tangent = arena_doubles(&memory, size);
    curve_newton *solver = memory.failed ? NULL : curve_newton_create(&memory, &at);
    /* Without a tangent, as where curves cross, Newton's method has to find the curve alone. */
    if (solver && !curve_newton_tangent(solver, at.u, tangent))
        vector_fill(size, 0, tangent);
    seed_outcome outcome = SEED_FAILED;
    for (int side = -1; side <= 1 && outcome != SEED_TRACED; side += 2) {
        entrance beside = entrance_at(p, point, &memory);
        if (memory.failed)
            break;
        vector_step(size, at.u, side * STEP_OFF, tangent, beside.u);
        const seed_outcome own = seed_from_guess(p, &beside, NULL);
        outcome = own < outcome ? own : outcome;
    }
    if (!memory.failed)
        warn_if_failed(p, outcome, &at, born_at, type, 1);
    curve_newton_free(solver);
    study_release(p->s, &memory);
}

static void trace_same_period(const plane_study *p, special_point point) {
    if (point.type == POINT_R1 || point.type == POINT_R2) {
        trace_through(p, point, point.type == POINT_R1 ? POINT_LP : POINT_PD, NAN);
        trace_through(p, point, POINT_NS, point.type == POINT_R1 ? 0 : M_PI);
    }
    if (point.type != POINT_LPPD && point.type != POINT_LPNS && point.type != POINT_PDNS &&
        point.type != POINT_NSNS)
        return;
    for (size_t i = 0; i < p->s->posed.plugin->variable_count; i++) {
        const double re = point.multipliers[2 * i], im = point.multipliers[2 * i + 1];
        if (fabs(hypot(re, im) - 1) < CRITICAL && im > -CRITICAL)
            trace_through(p, point,
                          im > CRITICAL ? POINT_NS
                          : re > 0      ? POINT_LP
                                        : POINT_PD,
                          atan2(im, re));
    }
}

void codim2_switch(const plane_study *p, special_point point) {
    static const struct {
        point_type at, type;
        size_t laps;
    } births[] = {{POINT_GPD, POINT_LP, 2},  {POINT_R2, POINT_NS, 2}, {POINT_LPPD, POINT_NS, 2},
                  {POINT_PDNS, POINT_NS, 2}, {POINT_R4, POINT_LP, 4}, {POINT_R4, POINT_NS, 4}};
    const continuation_request *request = p->s->request;
    const size_t longest =
        request->max_period > request->period ? request->max_period : request->period;
    if (point.period <= longest)
        trace_same_period(p, point);
    for (size_t i = 0; i < COUNT_OF(births); i++) {
        if (births[i].at != point.type || births[i].laps * point.period > longest)
            continue;
        arena memory = {0};
        entrance base = entrance_at(p, point, &memory);
        /* The angle that the longer cycle's critical pair starts with. */
        base.point.angle = point.type == POINT_PDNS ? 2 * point.angle : 0;
        if (!memory.failed)
            warn_if_failed(p,
                           births[i].laps == 2 ? doubled_curve_trace(p, &base, births[i].type)
                                               : resonant_curves_trace(
                                                     p, &base, (rotation_number){1, births[i].laps},
                                                     births[i].type),
                           &base, point.type, births[i].type, births[i].laps);
        study_release(p->s, &memory);
    }
}

/* The real part of the multiplier nearest the unit circle. */
static double cosine_at(const path *rows, size_t row) {
    const double *pairs = path_kept(rows, row) + KEPT_MULTIPLIERS;
    double least = INFINITY, cosine = NAN;
    for (size_t i = 0; KEPT_MULTIPLIERS + i < rows->kept_count; i += 2) {
        /* At an LPNS or a PDNS point, a real multiplier is on the circle too. */
        const double gap =
            fabs(hypot(pairs[i], pairs[i + 1]) - 1) + (pairs[i + 1] == 0 ? CRITICAL : 0);
        cosine = gap < least ? pairs[i] : cosine;
        least = smaller(gap, least);
    }
    return cosine;
}

static void trace_tongue(const plane_study *p, const bifurcation_curve *torus, size_t row,
                         double part, rotation_number rotation) {
    const double *from = path_row(&torus->rows, row - 1), *to = path_row(&torus->rows, row);
    arena memory = {0};
    const entrance root = entrance_at_row(
        p, (special_point){.type = POINT_NS, .period = torus->period}, from, &memory);
    for (size_t i = 0; i < torus->rows.size && !memory.failed; i++)
        root.u[i] += part * (to[i] - from[i]);
    if (!memory.failed && resonant_curves_trace(p, &root, rotation, POINT_LP) != SEED_TRACED &&
        plane_study_proceed(p, "tracing tongues", 0, 0))
        notes_warn(p->s->warnings, WARNING_CURVE_MISSING,
                   "edges of the %zu/%zu tongue near %s are missing: inside the ranges and bounds "
                   "it is too thin to enter, or it is degenerate",
                   rotation.turns, rotation.laps, cycle_curve_position(&root.spec, root.u).text);
    study_release(p->s, &memory);
}

static bool in_lowest_terms(rotation_number r) {
    for (size_t factor = 2; factor <= r.turns; factor++)
        if (r.turns % factor == 0 && r.laps % factor == 0)
            return false;
    return true;
}

void tongues_trace(const plane_study *p, bifurcation_curve torus) {
    const size_t most = p->request->tongues;
    for (rotation_number r = {.laps = LEAST_TONGUE}; r.laps <= most; r.laps++)
        for (r.turns = 1; 2 * r.turns < r.laps; r.turns++) {
            const double wanted = cos(2 * M_PI * (double)r.turns / (double)r.laps);
            for (size_t row = 1; in_lowest_terms(r) && row < path_count(&torus.rows); row++) {
                const double before = cosine_at(&torus.rows, row - 1) - wanted,
                             after = cosine_at(&torus.rows, row) - wanted;
                if ((before > 0) != (after > 0) &&
                    plane_study_proceed(p, "tracing tongues", r.laps, most))
                    trace_tongue(p, &torus, row, before / (before - after), r);
            }
        }
}
