#include "bifurcation/degeneracy.h"

#include "base/vector.h"
#include "bifurcation/codimension_two.h"
#include "bifurcation/normal_form.h"
#include "bifurcation/tracing.h"
#include "bifurcation/watch.h"

#include <float.h>

/* After the multipliers, a sample's extras are these, and then the critical eigenvector. */
enum { EXTRA_EXCESS, EXTRA_COEFFICIENT, EXTRA_ERROR, EXTRA_VECTOR };

static const struct {
    point_type type;
    double excess;
} resonances[] = {{POINT_R1, 0}, {POINT_R2, -2}, {POINT_R3, -1.5}, {POINT_R4, -1}};

struct degeneracy {
    const study *s;
    const cycle_spec *spec;
    const char *name;
    point_type type;
    size_t n, others; /* the coefficient's signal follows the others' levels */
    cycle *equations;
    critical *condition;
    forms *algebra;
    multiplier *sorted;
    double unit;    /* the size of the coefficient, or of its terms, at the start */
    double clarity; /* how far above its noise it has been of late */
};

degeneracy *degeneracy_create(arena *memory, const study *s, const cycle_spec *spec,
                              cycle *equations, critical *condition, point_type type,
                              const char *name, size_t appended, curve *shape) {
    const size_t n = spec->plugin->variable_count, others = critical_others(condition);
    shape->signal_count = others + 1 + (type == POINT_NS ? COUNT_OF(resonances) : 0) + appended;
    shape->extra_count = n * MULTIPLIER_DOUBLES + EXTRA_VECTOR + n;
    shape->kept_count = KEPT_MULTIPLIERS + 2 * n;
    degeneracy *d = ARENA_NEW(memory, degeneracy, 1);
    double *finest = arena_doubles(memory, shape->signal_count);
    if (memory->failed)
        return NULL;
    finest[others] = 1e-6; /* the coefficient is noisy beside a resonance, and may have a pole */
    shape->finest = finest;
    *d = (degeneracy){s,
                      spec,
                      name,
                      type,
                      n,
                      others,
                      equations,
                      condition,
                      forms_create(memory, spec->plugin, spec->period),
                      ARENA_NEW(memory, multiplier, n),
                      0,
                      0};
    return memory->failed ? NULL : d;
}

static double *extras(const degeneracy *d, const sample *point) {
    return point->extra + d->n * MULTIPLIER_DOUBLES;
}

static double angle_of(double excess) {
    return 2 * asin(sqrt(-excess / 2));
}

static cycle_site site_of(const degeneracy *d, const sample *point, const double *scale) {
    return (cycle_site){point->u, cycle_parameters(d->equations, point->u), scale};
}

static bool begin_forms(const degeneracy *d, const sample *point, const double *scale) {
    for (size_t i = 0; d->spec->period > 1 && i < d->others; i++)
        if (hypot(watched(point)[i].re, watched(point)[i].im) > MOST_UNSTABLE)
            return false;
    return forms_begin(d->algebra, site_of(d, point, scale));
}

/* At a fold the coefficient has the sign of the eigenvector, which must not turn over. */
static void find_coefficient(const degeneracy *d, const double *scale, const double *expected,
                             sample *point) {
    double *own = extras(d, point), *vector = own + EXTRA_VECTOR;
    const double angle = d->type == POINT_NS ? angle_of(own[EXTRA_EXCESS]) : 1;
    own[EXTRA_COEFFICIENT] = own[EXTRA_ERROR] = NAN;
    vector_fill(d->n, 0, vector);
    if (d->type == POINT_BP || !(angle > 0 && angle < M_PI))
        return;
    if (!expected)
        normal_form_tune(d->algebra, d->n, d->type, angle, site_of(d, point, scale));
    if (!begin_forms(d, point, scale))
        return;
    const critical_coefficient found = normal_form_coefficient(d->algebra, d->type, angle);
    for (size_t i = 0; i < d->n; i++)
        vector[i] = creal(found.q[i]);
    const bool turned =
        d->type == POINT_LP && expected &&
        vector_dot(d->n, vector, expected + d->n * MULTIPLIER_DOUBLES + EXTRA_VECTOR) < 0;
    vector_scale(d->n, (turned ? -1 : 1) / larger(vector_largest(d->n, vector), DBL_MIN), vector);
    own[EXTRA_COEFFICIENT] = turned ? -found.value : found.value;
    own[EXTRA_ERROR] = 10 * found.error; /* the resolvents amplify it */
}

/* The coefficient has a pole where another multiplier is +1 or meets the critical ones. This factor
 * has a zero there, so that their product passes smoothly. */
static double pole_cover(const degeneracy *d, const sample *point) {
    const double excess = extras(d, point)[EXTRA_EXCESS];
    double noise = 0, factor = multipliers_parity(d->others, watched(point), 1, &noise);
    if (d->type == POINT_PD)
        factor *= multipliers_parity(d->others, watched(point), -1, &noise);
    return d->type == POINT_NS ? -factor * excess * (2 + excess) : factor;
}

bool degeneracy_observe(degeneracy *d, const double *scale, const double *expected, sample *point) {
    double *own = extras(d, point);
    if (!critical_multipliers(d->condition, point->u, scale, watched(point), &own[EXTRA_EXCESS]))
        return false;
    watch_levels(d->others, expected, point);
    for (size_t i = 0; d->type == POINT_NS && i < COUNT_OF(resonances); i++) {
        point->signal[d->others + 1 + i] = own[EXTRA_EXCESS] - resonances[i].excess;
        point->noise[d->others + 1 + i] = 2 * watched(point)[d->others].noise;
    }
    find_coefficient(d, scale, expected, point);
    if (!(d->unit > 0))
        d->unit = fabs(own[EXTRA_COEFFICIENT]) +
                  (d->spec->plugin->taylor ? 1e12 : 1e4) * own[EXTRA_ERROR];
    const double factor = pole_cover(d, point) / (d->unit > 0 ? d->unit : 1);
    const bool known = isfinite(own[EXTRA_COEFFICIENT] + own[EXTRA_ERROR]);
    point->signal[d->others] = known ? factor * own[EXTRA_COEFFICIENT] : (double)NAN;
    point->noise[d->others] = known ? fabs(factor) * own[EXTRA_ERROR] : 0;
    return true;
}

/* Beyond its end a Neimark-Sacker curve has no coefficient, so the last step must be short, or a
 * zero in it would go unseen. */
bool degeneracy_review(const degeneracy *d, const sample *from, const sample *to) {
    const double before = extras(d, from)[EXTRA_EXCESS], after = extras(d, to)[EXTRA_EXCESS];
    if (d->type == POINT_NS &&
        ((after >= 0 && before < -1e-4) || (after <= -2 && before > -2 + 1e-4)))
        return false;
    return watch_stayed_outside(d->others, from, to);
}

void degeneracy_anchor(degeneracy *d, const sample *point) {
    const double clarity = fabs(point->signal[d->others]) / (point->noise[d->others] + DBL_MIN);
    d->clarity = clarity > d->clarity / 2 ? clarity : d->clarity / 2;
    critical_expect(d->condition, extras(d, point)[EXTRA_EXCESS]);
}

static void sort_multipliers(const degeneracy *d, const sample *point, double *pairs) {
    for (size_t i = 0; i < d->n; i++)
        d->sorted[i] = watched(point)[i];
    multipliers_write(d->n, d->sorted, pairs);
}

void degeneracy_keep(const degeneracy *d, const sample *point, double *kept) {
    const double *own = extras(d, point);
    kept[KEPT_STABILITY] = stability_of(d->others, watched(point));
    kept[KEPT_CRITICALITY] = criticality_of(d->type, own[EXTRA_COEFFICIENT], own[EXTRA_ERROR]);
    kept[KEPT_COEFFICIENT] = own[EXTRA_COEFFICIENT];
    sort_multipliers(d, point, kept + KEPT_MULTIPLIERS);
}

/* Sets *angle to that of a pair that crosses. */
static unsigned types_of(const degeneracy *d, const event *found, double *angle) {
    /* By the curve's type, when the other multiplier is +1, -1 or complex. */
    static const point_type meetings[][3] = {[POINT_LP] = {POINT_R1, POINT_LPPD, POINT_LPNS},
                                             [POINT_PD] = {POINT_LPPD, POINT_R2, POINT_PDNS},
                                             [POINT_NS] = {POINT_LPNS, POINT_PDNS, POINT_NSNS},
                                             [POINT_BP] = {POINT_TYPES, POINT_LPPD, POINT_LPNS}};
    static const point_type vanishing[] = {
        [POINT_LP] = POINT_CP, [POINT_PD] = POINT_GPD, [POINT_NS] = POINT_CH};
    const multiplier *all = watched(&found->at);
    unsigned types = 0;
    for (size_t i = 0; i < d->others; i++) {
        const bool pair = multiplier_is_complex(&all[i], d->n, all);
        if (found->crossing[i])
            types |= point_bit(meetings[d->type][pair ? 2 : all[i].re < 0]);
        if (found->crossing[i] && pair)
            *angle = fmin(*angle, fabs(atan2(all[i].im, all[i].re)));
    }
    for (size_t i = 0; d->type == POINT_NS && i < COUNT_OF(resonances); i++)
        if (found->crossing[d->others + 1 + i])
            types |= point_bit(resonances[i].type);
    /* The zero may be that of the factor that covers poles, or one of noise. */
    const double *own = extras(d, &found->at);
    if (!found->crossing[d->others] ||
        !(fabs(own[EXTRA_COEFFICIENT]) < 1e-6 * d->unit + own[EXTRA_ERROR]))
        return types;
    /* The error of finite differences is measured, where that of exact forms is only estimated. */
    if (d->clarity > (d->spec->plugin->taylor ? 100 : 2) && found->offset_error < 1e-3 &&
        fabs(own[EXTRA_COEFFICIENT]) < 1e-3 * d->unit)
        types |= point_bit(vanishing[d->type]);
    else if (!types)
        notes_add(
            d->s->warnings,
            "%s, near %s: its coefficient seems to change sign, too faintly to list a %s point",
            d->name, tracing_position(d->spec, found->at.u).text, point_code(vanishing[d->type]));
    return types;
}

unsigned degeneracy_judge(degeneracy *d, event *found, const double *scale, end_reason *end) {
    const bifmap_plugin *plugin = d->spec->plugin;
    const size_t states = cycle_states(d->spec);
    diagram *whole = d->s->found;
    double angle =
        d->type == POINT_NS ? angle_of(extras(d, &found->at)[EXTRA_EXCESS]) : (double)NAN;
    const unsigned types = types_of(d, found, &angle);
    if (d->type == POINT_NS && (types & (point_bit(POINT_R1) | point_bit(POINT_R2))))
        *end = END_JOINED;
    arena scratch = {0};
    special_point blank =
        tracing_point(d->spec, cycle_parameters(d->equations, found->at.u), found, scale, &scratch);
    blank.carrier = whole->boundaries.count;
    unsigned label = 0;
    for (point_type type = POINT_CP; type < POINT_TYPES && !scratch.failed; type++) {
        if (!(types & point_bit(type)))
            continue;
        special_point point = blank;
        point.type = type;
        point.angle =
            type == POINT_R1 || type == POINT_R2 || type == POINT_LPPD ? (double)NAN : angle;
        sort_multipliers(d, &found->at, point.multipliers);
        if (begin_forms(d, &found->at, scale) && !codimension_two_coefficients(d->algebra, &point))
            notes_add(d->s->warnings,
                      "%s, near %s: a double multiplier has two eigenvectors; this is no %s, and "
                      "is not listed",
                      d->name, tracing_position(d->spec, found->at.u).text, point_name(type));
        else if (diagram_add_point(whole, plugin, &point,
                                   1e-8 * larger(scale[states], scale[states + 1])))
            label |= point_bit(type);
    }
    whole->memory.failed = whole->memory.failed || scratch.failed;
    arena_free(&scratch);
    return label;
}

void degeneracy_doubt(const degeneracy *d, doubt kind, size_t signal, const double *u) {
    if (signal < d->others || kind == DOUBT_LEAP)
        tracing_warn_of_doubt(d->s->warnings, d->name, kind, tracing_position(d->spec, u));
    else if (kind == DOUBT_TOUCH && d->type != POINT_BP)
        notes_add(d->s->warnings,
                  "%s, near %s: %s without crossing, as far as can be told; no point is listed",
                  d->name, tracing_position(d->spec, u).text,
                  signal == d->others ? "its coefficient reaches zero"
                                      : "it reaches a strong resonance");
    else if (signal == d->others && kind == DOUBT_FLAT && d->type != POINT_BP)
        notes_add(
            d->s->warnings,
            "%s: its normal form coefficient is zero, or has no value, along a stretch; no points "
            "where it vanishes are listed there",
            d->name);
}
