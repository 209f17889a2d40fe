#include "bifurcation/normal_forms/codim1.h"

#include "base/number.h"
#include "base/vector.h"

enum { TRIALS = 2 }; /* or one with many variables, as in corrector_measure */
/* A power of two rounds nothing; the count limits the time. */
enum { STRETCH = 8, MOST_STRETCHES = 60 };
/* In radians. Near a resonance the normal form holds only in a tiny region. At one, the angle is
 * within the error of a double multiplier, the root of the machine epsilon. */
#define NEAR_RESONANCE 1e-3
#define AT_RESONANCE 1e-8

/* Scales are not tuned for a coefficient that is already within a few hundred roundings. */
#define ACCURATE 1e-13
/* A stretch that moves the value by more than this many errors has spoilt it. */
enum { SAME_VALUE = 100 };

double complex excess_at_angle(double angle) {
    return -2 * sin(angle / 2) * sin(angle / 2) + sin(angle) * (double complex)I;
}

torus_expansion expand_torus(forms *f, double angle) {
    torus_expansion t = {.critical = forms_eigenpair(f, excess_at_angle(angle))};
    const vec q = t.critical.q;
    t.qc = forms_conjugate(f, q);
    t.h20 = forms_resolve(f, excess_at_angle(2 * angle), FORMS(f, {1, {q, q}}));
    t.h11 = forms_resolve(f, 0, FORMS(f, {1, {q, t.qc}}));
    t.r21 = FORMS(f, {1, {q, q, t.qc}}, {2, {q, t.h11}}, {1, {t.qc, t.h20}});
    t.c1 = forms_pair(f, t.critical.p, t.r21) / 2;
    return t;
}

/* Re(L* c1). The part g of B(q,q) along the conjugate of q adds |g|^2/(2 (L^3 - 1)) to L* c1. That
 * has a pole at the 1:3 resonance, whose rounding would swamp the real part, which is -|g|^2/4. */
static critical_coefficient torus_coefficient(forms *f, double angle) {
    const eigenpair critical = forms_eigenpair(f, excess_at_angle(angle));
    const vec q = critical.q, qc = forms_conjugate(f, q), square = FORMS(f, {1, {q, q}});
    const double complex g = forms_pair(f, forms_conjugate(f, critical.p), square);
    const double g_error = forms_error(f, critical.p);
    const vec h20 =
        forms_resolve(f, excess_at_angle(2 * angle), FORMS(f, {1, {square}}, {-g, {qc}}));
    const vec h11 = forms_resolve(f, 0, FORMS(f, {1, {q, qc}}));
    const vec sum = FORMS(f, {1, {q, q, qc}}, {2, {q, h11}}, {1, {qc, h20}});
    const double rest = creal(conj(1 + critical.excess) * forms_pair(f, critical.p, sum)) / 2;
    return (critical_coefficient){rest - creal(g * conj(g)) / 4,
                                  forms_error(f, critical.p) + cabs(g) * g_error / 2, q};
}

critical_coefficient normal_form_coefficient(forms *f, point_type type, double angle) {
    if (type == POINT_NS)
        return torus_coefficient(f, angle);
    const eigenpair critical = forms_eigenpair(f, type == POINT_PD ? -2 : 0);
    const vec q = critical.q;
    vec sum = FORMS(f, {type == POINT_PD ? 1 : 0.5, {q, q}});
    if (type == POINT_PD)
        sum = FORMS(f, {1.0 / 6, {q, q, q}}, {0.5, {q, forms_resolve(f, 0, sum)}});
    return (critical_coefficient){creal(forms_pair(f, critical.p, sum)), forms_error(f, critical.p),
                                  q};
}

static critical_coefficient coefficient_at(forms *f, point_type type, double angle, cycle_site at) {
    return forms_begin(f, at) ? normal_form_coefficient(f, type, angle)
                              : (critical_coefficient){NAN, NAN, NULL};
}

/* Each move stretches one variable, or all but one, and is repeated while it halves the error of
 * the same value. */
void normal_form_tune(forms *f, size_t n, point_type type, double angle, cycle_site at) {
    if (n < 2 || n > MANY_VARIABLES)
        return;
    double *least = forms_least_scale(f), before[MANY_VARIABLES];
    critical_coefficient best = coefficient_at(f, type, angle, at);
    if (best.error < ACCURATE * fabs(best.value))
        return;
    for (size_t move = 0, failed = 0, made = 0; failed < 2 * n && made < MOST_STRETCHES;) {
        vector_copy(n, least, before);
        for (size_t i = 0; i < n; i++)
            if ((i == move % n) == (move / n % 2 == 0))
                least[i] = STRETCH * larger(least[i], at.scale[i]);
        const critical_coefficient tried = coefficient_at(f, type, angle, at);
        if (tried.error < best.error / 2 &&
            fabs(fabs(tried.value) - fabs(best.value)) < SAME_VALUE * best.error) {
            best = tried;
            failed = 0;
            made++;
        } else {
            vector_copy(n, before, least);
            failed++;
            move++;
        }
    }
}

/* The error includes what the errors of the point and its eigenvectors do to the coefficient. */
static void estimate(const study *s, const resolvents *sparse, special_point *point,
                     arena *scratch) {
    const bifmap_plugin *plugin = s->posed.plugin;
    const size_t n = plugin->variable_count, states = n * point->period;
    forms *f = forms_create(scratch, plugin, point->period, sparse);
    double *moved = arena_doubles(scratch, states);
    double *parameters =
        arena_copy(scratch, point->parameters, plugin->parameter_count * sizeof(double));
    if (scratch->failed)
        return;
    const cycle_site at = {point->states, parameters, point->scale};
    if (!sparse)
        normal_form_tune(f, n, point->type, point->angle, at);
    const critical_coefficient found = coefficient_at(f, point->type, point->angle, at);
    double spread = 0;
    for (uint64_t trial = 0; trial < (n > MANY_VARIABLES ? 1 : TRIALS); trial++) {
        for (size_t i = 0; i < states; i++)
            moved[i] = point->states[i] + (point->states[i] != 0 || trial) *
                                              scatter_sign(trial, i) * point->state_error *
                                              point->scale[i % n];
        parameters[s->request->along.parameter] += (trial ? -2 : 1) * point->error;
        forms_blur(f, trial + 1);
        const double other = coefficient_at(f, point->type, point->angle,
                                            (cycle_site){moved, parameters, point->scale})
                                 .value;
        const double change =
            point->type == POINT_LP ? fabs(other) - fabs(found.value) : other - found.value;
        spread = fabs(change) > spread ? fabs(change) : spread;
    }
    point->coefficient = isfinite(found.value) ? found.value : (double)NAN;
    point->coefficient_error = found.error + 2 * spread;
    if (fabs(point->coefficient) <= point->coefficient_error) { /* its sign means nothing */
        point->coefficient_error += fabs(point->coefficient);
        point->coefficient = 0;
    }
    point->critical = criticality_of(point->type, point->coefficient, point->coefficient_error);
}

static void note_resonance(const study *s, special_point *point, const char *value) {
    for (int order = 2; order <= 4; order++) {
        const double apart = fabs(point->angle - 2 * M_PI / order);
        if (!(apart < NEAR_RESONANCE))
            continue;
        notes_warn(s->warnings, WARNING_STRONG_RESONANCE,
                   "the NS point at %s = %s is %s the strong resonance 1:%d, where its coefficient "
                   "does not tell whether an invariant circle is born",
                   study_parameter_name(s), value, apart < AT_RESONANCE ? "at" : "near", order);
        if (apart < AT_RESONANCE)
            point->critical = CRITICALITY_DEGENERATE;
        if (apart < AT_RESONANCE && order < 4) /* a resolvent is singular */
            point->coefficient = point->coefficient_error = NAN;
    }
}

bool normal_form_add(const study *s, const resolvents *sparse, special_point *point) {
    if (!point_has_coefficient(point->type))
        return true;
    /* A second critical multiplier widens the centre manifold, beyond the formulas. */
    if (point->paired || point_freedom(s->posed.plugin, point) > 1) {
        point->critical = CRITICALITY_DEGENERATE;
        return true;
    }
    arena scratch = {0};
    if (point->period == 1 || hypot(point->multipliers[0], point->multipliers[1]) < MOST_UNSTABLE)
        estimate(s, sparse, point, &scratch);
    const bool failed = scratch.failed;
    arena_free(&scratch);
    if (failed)
        return false;
    const number_text value = number_rounded(point->parameters[s->request->along.parameter], 10);
    if (isnan(point->coefficient))
        notes_warn(s->warnings, WARNING_NO_COEFFICIENT,
                   "the %s point at %s = %s has no coefficient: the map has no third derivative "
                   "there, or the cycle is too unstable for double precision",
                   point_code(point->type), study_parameter_name(s), value.text);
    note_resonance(s, point, value.text);
    return true;
}
