#include "bifurcation/curves/codim2_tests.h"

#include "base/vector.h"
#include "bifurcation/curves/fold_check.h"
#include "bifurcation/cycles/identity.h"
#include "bifurcation/cycles/sameness.h"
#include "bifurcation/diagram/cycle_curve.h"
#include "bifurcation/diagram/multiplier_tests.h"
#include "bifurcation/normal_forms/codim1.h"
#include "bifurcation/normal_forms/codim2.h"

#include <float.h>

/* After the multipliers, a sample's extras are these, and then the critical eigenvector. */
enum { EXTRA_EXCESS, EXTRA_COEFFICIENT, EXTRA_ERROR, EXTRA_VECTOR };

/* The shortest step that is taken for the coefficient, which is noisy beside a resonance. */
#define FINEST 1e-6
/* The identity is sought within a point's error, but no farther than this part of the range, which
 * finite differences keep to. */
#define IDENTITY_FARTHEST 1e-7
/* The longest period of a rotation that is tested for being exactly one. */
enum { MOST_LAPS = 64 };

/* A multiplier within this many times its noise of a pole is on it. */
enum { POLE_MARGIN = 100 };
/* The resolvents amplify a coefficient's error by about this. */
enum { AMPLIFICATION = 10 };
/* A coefficient may start at zero, so its unit includes the size of its terms. That is about this
 * many times its error, with exact forms and with finite differences. */
#define TERMS_OF_EXACT 1e12
#define TERMS_OF_DIFFERENCES 1e4
/* At its own zero the coefficient is below this part of its unit, or its error. At a zero of the
 * factor that covers poles it is large. */
#define VANISHED 1e-6
/* A zero is listed if the coefficient was this many times its noise before, and the zero's place
 * and value are good to SHARP. Finite differences have their error measured, and exact forms only
 * estimated. Empirical: laxer, noise is listed; stricter, true points become warnings. */
enum { CLARITY_OF_EXACT = 100, CLARITY_OF_DIFFERENCES = 2 };
#define SHARP 1e-3
/* Two curves may place one point this part of the scale apart, beyond their errors: about the root
 * of the machine epsilon, since one of them may be singular there. */
#define CURVE_SLACK 1e-8

static const struct {
    point_type type;
    double excess;
} resonances[] = {{POINT_R1, 0}, {POINT_R2, -2}, {POINT_R3, -1.5}, {POINT_R4, -1}};

struct codim2_tests {
    const study *s;
    parameter_range ranges[2];
    const cycle_spec *spec;
    const char *name;
    point_type type;
    size_t n, others; /* the coefficient's test function follows the others' levels */
    shooting *equations;
    defining_function *condition;
    forms *algebra;
    multiplier *sorted;
    double unit;    /* the size of the coefficient, or of its terms, at the start */
    double clarity; /* how far above its noise it has been of late */
    bool began_at_pole;
    bool level_was_flat, coefficient_was_flat; /* each is said once */
};

codim2_tests *codim2_tests_create(arena *memory, const study *s, parameter_range second,
                                  const cycle_spec *spec, shooting *equations,
                                  defining_function *condition, point_type type, const char *name,
                                  size_t appended, curve *shape) {
    const size_t n = spec->plugin->variable_count, others = defining_function_others(condition);
    shape->test_count = others + 1 + (type == POINT_NS ? COUNT_OF(resonances) : 0) + appended;
    shape->extra_count = n * MULTIPLIER_DOUBLES + EXTRA_VECTOR + n;
    shape->kept_count = KEPT_MULTIPLIERS + 2 * n;
    codim2_tests *d = ARENA_NEW(memory, codim2_tests, 1);
    double *finest = arena_doubles(memory, shape->test_count);
    if (memory->failed)
        return NULL;
    finest[others] = larger(FINEST, s->request->min_step);
    if (type == POINT_NS) /* the angle touches zero at the identity, which no step resolves */
        finest[others + 1] = FINEST;
    shape->finest = finest;
    *d = (codim2_tests){.s = s,
                        .ranges = {s->request->along, second},
                        .spec = spec,
                        .name = name,
                        .type = type,
                        .n = n,
                        .others = others,
                        .equations = equations,
                        .condition = condition,
                        .algebra = forms_create(memory, spec->plugin, spec->period, NULL),
                        .sorted = ARENA_NEW(memory, multiplier, n)};
    return memory->failed ? NULL : d;
}

static double *extras(const codim2_tests *d, const sample *point) {
    return point->extra + d->n * MULTIPLIER_DOUBLES;
}

static double angle_of(double excess) {
    return 2 * asin(sqrt(-excess / 2));
}

static cycle_site site_of(const codim2_tests *d, const sample *point, const double *scale) {
    return (cycle_site){point->u, shooting_parameters(d->equations, point->u), scale};
}

static bool begin_forms(const codim2_tests *d, const sample *point, const double *scale) {
    for (size_t i = 0; d->spec->period > 1 && i < d->others; i++)
        if (hypot(multipliers_of(point)[i].re, multipliers_of(point)[i].im) > MOST_UNSTABLE)
            return false;
    return forms_begin(d->algebra, site_of(d, point, scale));
}

/* Whether another multiplier is +1, or on a flip curve -1, well within the doubt of its noise. */
static bool is_at_pole(const codim2_tests *d, const sample *point) {
    for (size_t i = 0; i < d->others; i++) {
        const multiplier *other = &multipliers_of(point)[i];
        if (multiplier_gap(other, d->type == POINT_PD && other->re < 0 ? -1 : 1) <=
            POLE_MARGIN * (other->noise + DBL_EPSILON))
            return true;
    }
    return false;
}

/* At a fold the coefficient has the sign of the eigenvector, which must not turn over. */
static void find_coefficient(const codim2_tests *d, const double *scale, const double *expected,
                             sample *point) {
    double *own = extras(d, point), *vector = own + EXTRA_VECTOR;
    const double angle = d->type == POINT_NS ? angle_of(own[EXTRA_EXCESS]) : 1;
    own[EXTRA_COEFFICIENT] = own[EXTRA_ERROR] = NAN;
    vector_fill(d->n, 0, vector);
    if (d->type == POINT_BP || !(angle > 0 && angle < M_PI))
        return;
    /* The folds and flips of an area-preserving map lie on the pole throughout. */
    if (d->began_at_pole && is_at_pole(d, point))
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
    own[EXTRA_ERROR] = AMPLIFICATION * found.error;
}

/* The coefficient has a pole where another multiplier is +1 or meets the critical ones. This factor
 * has a zero there, so that their product passes smoothly. */
static double pole_cover(const codim2_tests *d, const sample *point) {
    const double excess = extras(d, point)[EXTRA_EXCESS];
    double noise = 0, factor = multipliers_parity(d->others, multipliers_of(point), 1, &noise);
    if (d->type == POINT_PD)
        factor *= multipliers_parity(d->others, multipliers_of(point), -1, &noise);
    return d->type == POINT_NS ? -factor * excess * (2 + excess) : factor;
}

bool codim2_tests_observe(codim2_tests *d, const double *scale, const double *expected,
                          sample *point) {
    double *own = extras(d, point);
    if (!defining_function_multipliers(d->condition, point->u, scale, multipliers_of(point),
                                       &own[EXTRA_EXCESS]))
        return false;
    level_tests_set(d->others, expected, point);
    for (size_t i = 0; d->type == POINT_NS && i < COUNT_OF(resonances); i++) {
        point->test[d->others + 1 + i] = own[EXTRA_EXCESS] - resonances[i].excess;
        point->noise[d->others + 1 + i] = 2 * multipliers_of(point)[d->others].noise;
    }
    if (!expected)
        d->began_at_pole = is_at_pole(d, point);
    find_coefficient(d, scale, expected, point);
    if (!(d->unit > 0))
        d->unit =
            fabs(own[EXTRA_COEFFICIENT]) +
            (d->spec->plugin->taylor ? TERMS_OF_EXACT : TERMS_OF_DIFFERENCES) * own[EXTRA_ERROR];
    const double factor = pole_cover(d, point) / (d->unit > 0 ? d->unit : 1);
    const bool known = isfinite(own[EXTRA_COEFFICIENT] + own[EXTRA_ERROR]);
    point->test[d->others] = known ? factor * own[EXTRA_COEFFICIENT] : (double)NAN;
    point->noise[d->others] = known ? fabs(factor) * own[EXTRA_ERROR] : 0;
    return true;
}

static bool changes_sign(const sample *from, const sample *to, size_t test) {
    return fabs(from->test[test]) > from->noise[test] &&
           (sign_of(from->test[test]) * to->test[test] <= to->noise[test]);
}

/* At a pole or a resonance the coefficient is all rounding, and would pass for the zero that the
 * step holds. Beyond its end a Neimark-Sacker curve has none, and a zero would go unseen. */
static bool hides_a_zero(const codim2_tests *d, const sample *from, const sample *to) {
    const size_t own = d->others,
                 count = own + 1 + (d->type == POINT_NS ? COUNT_OF(resonances) : 0);
    const bool lost = fabs(from->test[own]) > from->noise[own] && isnan(to->test[own]);
    for (size_t k = 0; k < count && (lost || changes_sign(from, to, own)); k++)
        if (k != own && changes_sign(from, to, k))
            return true;
    return false;
}

bool codim2_tests_review(const codim2_tests *d, const sample *from, const sample *to,
                         const attention *paid) {
    return (paid[d->others] != ATTEND_CLOSELY || !hides_a_zero(d, from, to)) &&
           multipliers_stayed_outside(d->others, from, to);
}

void codim2_tests_anchor(codim2_tests *d, const sample *point) {
    const double clarity = fabs(point->test[d->others]) / (point->noise[d->others] + DBL_MIN);
    d->clarity = clarity > d->clarity / 2 ? clarity : d->clarity / 2;
    defining_function_expect(d->condition, extras(d, point)[EXTRA_EXCESS]);
}

static void sort_multipliers(const codim2_tests *d, const sample *point, double *pairs) {
    for (size_t i = 0; i < d->n; i++)
        d->sorted[i] = multipliers_of(point)[i];
    multipliers_write(d->n, d->sorted, pairs);
}

void codim2_tests_keep(const codim2_tests *d, const sample *point, double *kept) {
    const double *own = extras(d, point);
    kept[KEPT_STABILITY] = stability_of(d->others, multipliers_of(point));
    kept[KEPT_CRITICALITY] = criticality_of(d->type, own[EXTRA_COEFFICIENT], own[EXTRA_ERROR]);
    kept[KEPT_COEFFICIENT] = own[EXTRA_COEFFICIENT];
    sort_multipliers(d, point, kept + KEPT_MULTIPLIERS);
}

static bool ends_curve(const codim2_tests *d, unsigned types) {
    return d->type == POINT_NS && (types & (point_bit(POINT_R1) | point_bit(POINT_R2)));
}

/* A fold's coefficient is also zero where its curve touches one of branch points, as where an
 * invasion turns backward. That is no cusp. */
static bool touches_branch_point(const codim2_tests *d, const event *found, const double *scale,
                                 bool sharp) {
    arena scratch = {0};
    const double blur =
        sharp ? smaller(TOUCH_BLUR, same_within(SAME_SPECIAL_POINT,
                                                found->offset_error + found->at.uncertainty))
              : TOUCH_BLUR;
    const bool touches =
        d->type == POINT_LP && branch_point_distance(d->spec, found->at.u, scale, &scratch) < blur;
    study_release(d->s, &scratch);
    return touches;
}

/* Sets *angle to that of a pair that crosses. */
static unsigned types_of(const codim2_tests *d, const event *found, const double *scale,
                         double *angle) {
    /* By the curve's type, when the other multiplier is +1, -1 or complex. */
    static const point_type meetings[][3] = {[POINT_LP] = {POINT_R1, POINT_LPPD, POINT_LPNS},
                                             [POINT_PD] = {POINT_LPPD, POINT_R2, POINT_PDNS},
                                             [POINT_NS] = {POINT_LPNS, POINT_PDNS, POINT_NSNS},
                                             [POINT_BP] = {POINT_TYPES, POINT_LPPD, POINT_LPNS}};
    static const point_type vanishing[] = {
        [POINT_LP] = POINT_CP, [POINT_PD] = POINT_GPD, [POINT_NS] = POINT_CH};
    const multiplier *all = multipliers_of(&found->at);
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
    if (d->type == POINT_BP) /* it has no coefficient */
        return types;
    const double *own = extras(d, &found->at);
    if (types && d->s->request->min_step > FINEST &&
        (found->crossing[d->others] || ends_curve(d, types)))
        notes_warn(
            d->s->warnings, WARNING_STEP_TOO_LONG,
            "%s, near %s: the 'min' step is too long to tell whether a %s point lies beside it",
            d->name, cycle_curve_position(d->spec, found->at.u).text,
            point_code(vanishing[d->type]));
    /* The zero may be that of the factor that covers poles, or one of noise. */
    if (!found->crossing[d->others] ||
        !(fabs(own[EXTRA_COEFFICIENT]) < VANISHED * d->unit + own[EXTRA_ERROR]))
        return types;
    const bool sharp =
        d->clarity > (d->spec->plugin->taylor ? CLARITY_OF_EXACT : CLARITY_OF_DIFFERENCES) &&
        found->offset_error < SHARP && fabs(own[EXTRA_COEFFICIENT]) < SHARP * d->unit;
    if (touches_branch_point(d, found, scale, sharp))
        return types;
    if (sharp)
        types |= point_bit(vanishing[d->type]);
    else if (!types)
        notes_warn(
            d->s->warnings, WARNING_FAINT_ZERO,
            "%s, near %s: its coefficient seems to change sign, too faintly to list a %s point",
            d->name, cycle_curve_position(d->spec, found->at.u).text,
            point_code(vanishing[d->type]));
    return types;
}

/* The iterate that is the identity within this part of each range, or 0. */
static size_t identity_near(const codim2_tests *d, const event *found, const double *scale,
                            double within, size_t most_laps, arena *scratch) {
    double widths[COUNT_OF(d->ranges)];
    for (size_t b = 0; b < COUNT_OF(widths); b++)
        widths[b] = range_width_at(d->ranges[b], found->at.u[cycle_states(d->spec) + b]) *
                    (within / IDENTITY_WITHIN);
    return identity_iterate(
        (identity_site){d->spec, found->at.u, scale, widths, multipliers_of(&found->at)}, most_laps,
        scratch);
}

/* Warns of it too, unless it lies where a range ends. */
static bool meets_identity(const codim2_tests *d, const event *found, const double *scale,
                           arena *scratch) {
    double within =
        clamp(found->offset_error + found->at.uncertainty, IDENTITY_WITHIN, IDENTITY_FARTHEST);
    size_t iterate = identity_near(d, found, scale, within, MOST_LAPS, scratch);
    /* Where a pair closes up at the identity, the curve is singular and the zero triple, so all
     * that is known is the step that holds it. */
    if (!iterate && d->type == POINT_NS) {
        within = FINEST;
        iterate = identity_near(d, found, scale, within, 1, scratch);
    }
    double *u = arena_copy(scratch, found->at.u, cycle_size(d->spec) * sizeof *u);
    if (!iterate || !u)
        return false;
    for (size_t b = 0; b < COUNT_OF(d->ranges); b++) {
        const parameter_range range = d->ranges[b];
        double *value = &u[cycle_states(d->spec) + b];
        const double blur = within * range_width_at(range, *value);
        if (*value <= range.lower + blur || *value >= range.upper - blur)
            return true;
        *value = fabs(*value) <= blur ? 0 : *value;
    }
    if (iterate == 1)
        notes_warn(d->s->warnings, WARNING_IDENTITY,
                   "at %s the map is the identity, and every point is fixed; this is not listed as "
                   "a bifurcation",
                   cycle_curve_position(d->spec, u).text);
    else
        notes_warn(
            d->s->warnings, WARNING_IDENTITY,
            "at %s iterate %zu of the map is the identity, and every point is periodic; this "
            "is not listed as a bifurcation",
            cycle_curve_position(d->spec, u).text, iterate);
    return true;
}

unsigned codim2_tests_judge(codim2_tests *d, event *found, const double *scale, end_reason *end) {
    const bifmap_plugin *plugin = d->spec->plugin;
    const size_t states = cycle_states(d->spec);
    diagram *whole = d->s->found;
    double angle =
        d->type == POINT_NS ? angle_of(extras(d, &found->at)[EXTRA_EXCESS]) : (double)NAN;
    arena scratch = {0};
    special_point blank = cycle_curve_point(d->spec, shooting_parameters(d->equations, found->at.u),
                                            found, scale, &scratch);
    blank.carrier = whole->curves.count;
    const unsigned types =
        meets_identity(d, found, scale, &scratch) ? 0 : types_of(d, found, scale, &angle);
    if (ends_curve(d, types))
        *end = END_JOINED;
    unsigned label = 0;
    for (point_type type = POINT_LP; type < POINT_TYPES && !scratch.failed; type++) {
        if (!(types & point_bit(type)))
            continue;
        special_point point = blank;
        point.type = type;
        point.angle =
            type == POINT_R1 || type == POINT_R2 || type == POINT_LPPD ? (double)NAN : angle;
        sort_multipliers(d, &found->at, point.multipliers);
        if (begin_forms(d, &found->at, scale) && !codim2_coefficients(d->algebra, &point))
            notes_warn(d->s->warnings, WARNING_TWO_EIGENVECTORS,
                       "%s, near %s: a double multiplier has two eigenvectors; this is no %s, and "
                       "is not listed",
                       d->name, cycle_curve_position(d->spec, found->at.u).text, point_name(type));
        else if (diagram_add_point(whole, plugin, &point,
                                   CURVE_SLACK * larger(scale[states], scale[states + 1])))
            label |= point_bit(type);
    }
    study_release(d->s, &scratch);
    return label;
}

void codim2_tests_doubt(codim2_tests *d, doubt kind, size_t test, const double *u) {
    if (test <= d->others && (kind == DOUBT_FLAT || kind == DOUBT_TOUCH)) {
        bool *was_flat = test < d->others ? &d->level_was_flat : &d->coefficient_was_flat;
        if (*was_flat)
            return;
        *was_flat = kind == DOUBT_FLAT;
    }
    if (test < d->others || kind == DOUBT_LEAP)
        cycle_curve_warn_of_doubt(d->s->warnings, d->name, kind, cycle_curve_position(d->spec, u));
    else if (kind == DOUBT_TOUCH && d->type != POINT_BP)
        notes_warn(d->s->warnings, WARNING_TOUCH,
                   "%s, near %s: %s without crossing, as far as can be told; no point is listed",
                   d->name, cycle_curve_position(d->spec, u).text,
                   test == d->others ? "its coefficient reaches zero"
                                     : "it reaches a strong resonance");
    else if (test == d->others && kind == DOUBT_FLAT && d->type != POINT_BP)
        notes_warn(
            d->s->warnings, WARNING_COEFFICIENT_ZERO,
            "%s: its normal form coefficient is zero, or has no value, along a stretch; no points "
            "where it vanishes are listed there",
            d->name);
}
