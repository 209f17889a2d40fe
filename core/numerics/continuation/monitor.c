/* Divided differences over the last points estimate how far a test function bulges from the chord
 * of a step. The step resolves it if the bulge is small beside its distance from zero (it cannot
 * have crossed) or beside its change (it is monotonic, and crossed at most once). The margins are
 * far wider than a parabola needs. A narrow spike shows on its far flanks only as a third
 * difference that grows suddenly, so that shortens the step too. */
#include "numerics/continuation/monitor.h"

#include "base/vector.h"

/* A parabola departs from its chord by a quarter of the bulge, and is monotonic while the bulge is
 * below its change: so 4 and 1 would do for one. Nearer those, a narrow dip between two points is
 * missed; further below, every curve takes more steps. */
#define OF_DISTANCE 0.02
#define OF_CHANGE 0.1
/* The divided differences of pure noise reach a few times the noise. */
#define OF_NOISE 8
/* A test function at zero for longer than this is not crossing: it is constant. With less, a zero
 * of high order would pass for a stretch; with more, a short stretch would pass for one point. */
#define FLAT_LENGTH 2e-3
/* A flank that falls off as 1/distance^2 is then approached in steps of a third of the distance.
 * The search stops at the given length, since it also closes in on every harmless corner. */
#define SURPRISE 6
#define SURPRISE_LENGTH 1e-6
/* For refusing a step on the evidence of one value. Every point of a curve gets this chance, so the
 * margin over the noise is wider than for a doubt. */
#define FAR_BEYOND_NOISE (10 * BEYOND_NOISE)
/* Keeps 0 / 0 away from a test function that is exactly constant. */
#define LEAST_ALLOWED 1e-300

typedef struct history {
    double slope, curvature; /* divided differences of first and second order, up to the present */
    double twist;            /* the recent size of the third; NaN until there is one */
    int side;                /* the last sign that was beyond the noise; 0 if there is none */
    double at_zero;          /* the length for which it has been within its noise */
    bool touched;
    bool has_crossed;
} history;

struct monitor {
    const curve *shape;
    history *tests;
    attention *paid;
    double last_step, step_before; /* the latter is 0 while there is no curvature */
};

monitor *monitor_create(arena *memory, const curve *shape) {
    monitor *m = ARENA_NEW(memory, monitor, 1);
    if (m)
        *m = (monitor){.shape = shape,
                       .tests = ARENA_NEW(memory, history, shape->test_count),
                       .paid = ARENA_NEW(memory, attention, shape->test_count)};
    return memory->failed ? NULL : m;
}

/* 0 within the noise, and for a test function that has no value. */
static int side_of(const sample *point, size_t k) {
    return fabs(point->test[k]) > point->noise[k] ? sign_of(point->test[k]) : 0;
}

void monitor_begin(monitor *m, const sample *start) {
    for (size_t k = 0; k < m->shape->test_count; k++)
        m->tests[k] = (history){.side = side_of(start, k)};
}

void monitor_restart(monitor *m, const sample *present, const sample *neighbour, double offset) {
    for (size_t k = 0; k < m->shape->test_count; k++) {
        m->tests[k].slope = (neighbour->test[k] - present->test[k]) / offset;
        m->tests[k].twist = NAN;
    }
    m->last_step = larger(-offset, 0);
    m->step_before = 0;
}

/* The divided differences that end with a step of length h. */
static history differences_of(const monitor *m, history w, double change, double h) {
    const double curvature = (change / h - w.slope) / (h + m->last_step);
    w.twist = m->step_before > 0
                  ? fabs(curvature - w.curvature) / (h + m->last_step + m->step_before)
                  : 0;
    w.curvature = curvature;
    w.slope = change / h;
    return w;
}

double monitor_strain(monitor *m, step taken, double *deviation) {
    const curve *shape = m->shape;
    double worst = 0;
    *deviation = INFINITY;
    for (size_t k = 0; k < shape->test_count; k++)
        m->paid[k] = taken.length <= shape->finest[k] ? ATTEND_SIGN : ATTEND_CLOSELY;
    if (shape->methods->review &&
        !shape->methods->review(shape->self, taken.from, taken.to, m->paid))
        return STRAIN_REFUSED;
    for (size_t k = 0; k < shape->test_count; k++) {
        if (m->paid[k] != ATTEND_CLOSELY)
            continue;
        const history *w = &m->tests[k];
        const double before = taken.from->test[k], after = taken.to->test[k];
        const double noise = larger(taken.from->noise[k], taken.to->noise[k]);
        const double h = taken.length;
        const history next = differences_of(m, *w, after - before, h);
        /* The third difference counts for a test function at its point of inflection. */
        const double bend = next.twist * (h + m->last_step) * h * h;
        const double bulge = fabs(next.curvature) * h * h + bend;
        const double distance = before * after > 0 ? smaller(fabs(before), fabs(after)) : 0;
        double allowed = larger(OF_DISTANCE * distance, OF_CHANGE * fabs(after - before));
        /* It was heading for a crossing and did not arrive: it may have turned at a corner. */
        if (distance > 0 && before * (before + w->slope * taken.length) < 0)
            allowed = 0;
        const double strain = bulge / (larger(allowed, OF_NOISE * noise) + LEAST_ALLOWED);
        if (strain > worst) {
            worst = strain;
            *deviation = bulge;
        }
        if (worst < STRAIN_REFUSED && h > SURPRISE_LENGTH && next.twist > SURPRISE * w->twist &&
            bend > FAR_BEYOND_NOISE * noise) {
            worst = STRAIN_REFUSED;
            *deviation = bend;
        }
    }
    return worst;
}

bool monitor_resolves(const monitor *m, size_t test) {
    return m->paid[test] == ATTEND_CLOSELY;
}

bool monitor_lands_on_zero(const monitor *m, step taken) {
    for (size_t k = 0; k < m->shape->test_count; k++)
        if (m->paid[k] != ATTEND_NOT && fabs(taken.to->test[k]) <= taken.to->noise[k] &&
            fabs(taken.from->test[k]) > FAR_BEYOND_NOISE * taken.to->noise[k])
            return true;
    return false;
}

bool monitor_crossed(const monitor *m, step taken, size_t test, bool last) {
    const int before = m->tests[test].side, after = side_of(taken.to, test);
    return before != 0 && m->paid[test] != ATTEND_NOT &&
           (after == -before || (last && after == 0 && !isnan(taken.to->test[test])));
}

bool monitor_is_flat(const monitor *m, size_t test) {
    return m->tests[test].at_zero > FLAT_LENGTH;
}

double monitor_time_at_zero(const monitor *m, size_t test) {
    return m->tests[test].at_zero;
}

static void raise_doubt(const monitor *m, doubt kind, size_t k, const sample *point) {
    m->shape->methods->doubt(m->shape->self, kind, k, point->u);
}

static void follow_sign(monitor *m, step taken, size_t k) {
    history *w = &m->tests[k];
    const int side = side_of(taken.to, k);
    const double size = fabs(taken.to->test[k]), noise = taken.to->noise[k];
    if (m->paid[k] == ATTEND_NOT) {
        *w = (history){w->slope, w->curvature, w->twist, .side = side, .has_crossed = true};
        return;
    }
    if (side == 0) {
        const bool was_flat = monitor_is_flat(m, k);
        w->at_zero += taken.length;
        if (w->at_zero > FLAT_LENGTH && !was_flat) {
            raise_doubt(m, DOUBT_FLAT, k, taken.to);
            w->side = 0;
            w->touched = w->has_crossed = false;
        }
    } else {
        if (side != w->side) {
            w->touched = false;
            w->has_crossed = true;
        }
        w->side = side;
        w->at_zero = 0;
    }
    /* A test function that is just leaving a crossing is not touching. */
    const bool leaving = size > fabs(taken.from->test[k]) && w->has_crossed;
    if (w->side != 0 && size <= OF_NOISE * noise && !leaving && m->paid[k] == ATTEND_CLOSELY)
        w->touched = true;
    else if (w->touched && size > BEYOND_NOISE * noise) {
        w->touched = false;
        raise_doubt(m, DOUBT_TOUCH, k, taken.from);
    }
}

void monitor_advance(monitor *m, step taken) {
    const double h = taken.length;
    for (size_t k = 0; k < m->shape->test_count; k++) {
        history *w = &m->tests[k];
        const double before = w->twist;
        *w = differences_of(m, *w, taken.to->test[k] - taken.from->test[k], h);
        /* It fades by half with each step, so that a chance zero makes no surprise of the next. */
        if (m->step_before == 0 || before / 2 > w->twist)
            w->twist = before / 2;
        follow_sign(m, taken, k);
    }
    m->step_before = m->last_step;
    m->last_step = h;
}

void monitor_overshoot(monitor *m, step taken) {
    for (size_t k = 0; k < m->shape->test_count; k++)
        if (side_of(taken.from, k) != 0 && fabs(taken.to->test[k]) <= taken.to->noise[k] &&
            m->paid[k] == ATTEND_CLOSELY)
            m->tests[k].touched = true;
}

void monitor_finish(monitor *m, const sample *last) {
    for (size_t k = 0; k < m->shape->test_count; k++)
        if (m->tests[k].touched)
            raise_doubt(m, DOUBT_TOUCH, k, last);
}
