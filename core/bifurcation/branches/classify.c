#include "bifurcation/branches/classify.h"

#include "base/number.h"
#include "base/vector.h"
#include "bifurcation/cycles/identity.h"
#include "bifurcation/cycles/sameness.h"
#include "bifurcation/cycles/shifts.h"
#include "bifurcation/diagram/cycle_curve.h"
#include "bifurcation/diagram/multiplier_tests.h"

/* The branch turns if that test function has fallen to this part of its value before the step. At a
 * branch point it keeps its size. */
#define TURNED 1e-7
/* An event without a crossing level needs a multiplier this near +1 to be a fold or a branch point.
 * It is wide, since a multiple multiplier is split by a root of the error. */
#define NEAR_ONE 1e-3
/* As parts of the scale. Without a determinant, a branch that turns where it meets another places
 * that point only to a root of the rounding, whatever error its turn shows. The laps of a cycle are
 * held to less, since one that is just born may truly fold. */
#define TURN_BLUR 1e-5
#define LAPS_BLUR 1e-7

/* How many multipliers (or pairs) cross for each type of point. */
typedef struct crossing_tally {
    size_t count[POINT_TYPES];
    double angle;
    double complex critical[POINT_BP + 1]; /* one of those multipliers */
} crossing_tally;

/* Where G' is regular, a multiplier of +1 means that the branch turns. It need not where a held
 * variable's multiplier crosses, or where G' is singular: those are branch points. */
static bool turns(const classify_context *context, const event *found, size_t n, size_t at_one) {
    const size_t turn = n + TEST_TURN;
    if (found->singular)
        return found->crossing[turn] && at_one > 0;
    return found->crossing[turn] ||
           (at_one > 0 && fabs(found->at.test[turn]) < TURNED * fabs(context->turn_before));
}

/* Where only the leading multipliers are known, no determinant tells a fold from the side branch
 * of a pitchfork. There the multiplier only touches +1; or, if it is not among the watched, the
 * equations are singular. */
static bool may_fold(const classify_context *context, const event *found, bool unseen) {
    return !context->a->watched || context->level_crosses || (unseen && !found->singular);
}

static double complex value_of(const multiplier *one) {
    return one->re + one->im * (double complex)I;
}

static crossing_tally count_crossings(const classify_context *context, const event *found) {
    const size_t n = algebra_levels(context->a);
    const multiplier *all = multipliers_of(&found->at);
    crossing_tally seen = {.angle = NAN};
    size_t at_one = 0;
    for (size_t i = 0; i < n; i++) {
        if (!found->crossing[i] || isnan(all[i].re))
            continue;
        if (multiplier_is_complex(&all[i], n, all)) {
            if (all[i].im > 0 && seen.count[POINT_NS]++ == 0) {
                seen.angle = atan2(all[i].im, all[i].re);
                seen.critical[POINT_NS] = value_of(&all[i]);
            }
        } else if (all[i].re > 0)
            at_one++;
        else if (seen.count[POINT_PD]++ == 0)
            seen.critical[POINT_PD] = all[i].re;
    }
    if (found->crossing[n + TEST_MINUS] && !seen.count[POINT_PD])
        seen.count[POINT_PD] = 1;
    const multiplier *nearest = &all[multipliers_nearest(n, all, 1)];
    const bool near_one = multiplier_gap(nearest, 1) < NEAR_ONE;
    const bool unseen = context->a->watched && all[n - 1].level > all[n - 1].noise;
    const bool fold = turns(context, found, n, at_one) && may_fold(context, found, unseen);
    const bool turn = found->crossing[n + TEST_TURN];
    if (at_one || (unseen && turn) ||
        (near_one && (turn || found->singular || found->crossing[n + TEST_PLUS])))
        seen.count[fold ? POINT_LP : POINT_BP] = at_one ? at_one : 1;
    seen.critical[fold ? POINT_LP : POINT_BP] = at_one || !unseen ? nearest->re : 1;
    return seen;
}

static bool is_identity(const classify_context *context, arena *scratch, const event *found,
                        const double *scale) {
    const cycle_spec spec = study_cycle(context->s, context->period);
    const double width = study_width_at(context->s, found->at.u[cycle_states(&spec)]);
    const identity_site at = {&spec, found->at.u, scale, &width, multipliers_of(&found->at)};
    return context->period == 1 && !context->a->watched && identity_iterate(at, 1, scratch) == 1;
}

size_t classify_write_multipliers(const algebra *a, multiplier *all, double *pairs) {
    if (!a->watched) {
        multipliers_write(algebra_levels(a), all, pairs);
        return algebra_levels(a);
    }
    size_t count = 0;
    vector_fill(2 * algebra_room(a), NAN, pairs);
    for (size_t i = 0; i < a->watched && !isnan(all[i].re); i++)
        for (int side = 1; side >= (all[i].im != 0 ? -1 : 1); side -= 2) {
            pairs[2 * count] = all[i].re;
            pairs[2 * count++ + 1] = side * all[i].im;
        }
    return count;
}

special_point classify_point(const classify_context *context, event *found, const double *scale,
                             arena *scratch) {
    const cycle_spec spec = study_cycle(context->s, context->period);
    const size_t n = spec.plugin->variable_count, states = cycle_states(&spec);
    const size_t *group = context->a->group;
    const double *before = group ? arena_copy(scratch, found->at.u, states * sizeof *before) : NULL;
    bool *alive = group ? ARENA_NEW(scratch, bool, n) : NULL;
    special_point point = cycle_curve_point(&spec, spec.parameters, found, scale, scratch);
    /* Only a whole group is made zero, and not the far tail of one. */
    for (size_t at = 0; before && alive && at < states; at++)
        alive[group[at % n]] = alive[group[at % n]] || found->at.u[at] != 0;
    for (size_t at = 0; before && alive && at < states; at++)
        found->at.u[at] = alive[group[at % n]] ? before[at] : 0;
    if (point.parameters)
        point.parameters[spec.active[0]] = found->at.u[cycle_states(&spec)];
    point.carrier = context->carrier;
    return point;
}

static unsigned record(const classify_context *context, arena *scratch, event *found,
                       const double *scale, crossing_tally seen) {
    const algebra *a = context->a;
    const study *s = context->s;
    const size_t n = algebra_levels(a);
    const cycle_spec spec = study_cycle(s, context->period);
    special_point point = classify_point(context, found, scale, scratch);
    point.multipliers = arena_doubles(scratch, 2 * algebra_room(a));
    point.paired = context->conservative;
    for (size_t i = 0; i < n; i++) /* the levels of such a pair are not attended to */
        point.paired = point.paired && !found->crossing[i];
    multiplier *all = arena_copy(scratch, multipliers_of(&found->at), n * sizeof *all);
    if (scratch->failed)
        return 0;
    const size_t written = classify_write_multipliers(a, all, point.multipliers);
    point.watched = a->watched ? written : 0;
    const double slack = a->slack * study_width_at(s, found->at.u[cycle_states(&spec)]);
    unsigned label = 0;
    for (point.type = POINT_LP; point.type <= POINT_BP; point.type++) {
        point.multiplicity = seen.count[point.type];
        if (!point.multiplicity)
            continue;
        point.tangent = point.type == POINT_BP || point.type == POINT_LP ? found->at.tangent : NULL;
        point.angle = point.type == POINT_NS ? seen.angle : NAN;
        if (a->methods->eigenspace &&
            a->methods->differentiate(context->equations, found->at.u, scale))
            a->methods->eigenspace(context->equations, seen.critical[point.type], &point, scratch);
        if (diagram_add_point(s->found, spec.plugin, &point, slack))
            label |= point_bit(point.type);
    }
    return label;
}

/* The branch ends where its two laps become one: at a flip of that shorter cycle. */
static unsigned record_birth(const classify_context *context, arena *scratch, event *found,
                             const double *scale) {
    const algebra *a = context->a;
    const size_t n = algebra_levels(a);
    const size_t states = context->s->posed.plugin->variable_count * context->period / 2;
    classify_point(context, found, scale, scratch);
    classify_context half = *context;
    half.period /= 2;
    half.equations = a->methods->open(a, half.period, FOR_TRACING, scratch);
    event flip = *found;
    flip.at.u = arena_copy(scratch, found->at.u, (states + 1) * sizeof(double));
    flip.at.extra = arena_doubles(scratch, n * MULTIPLIER_DOUBLES);
    const multiplier *all = multipliers_of(&flip.at);
    unsigned label = 0;
    if (!scratch->failed) {
        flip.at.u[states] = found->at.u[2 * states];
        /* Without a determinant the point is known only to the root of the rounding. Its error lies
         * along the difference of the laps, and their mean has only the square of that. */
        if (a->watched) {
            for (size_t i = 0; i < states; i++)
                flip.at.u[i] = (found->at.u[i] + found->at.u[states + i]) / 2;
            flip.offset_error = pow(found->offset_error + found->at.uncertainty, 2);
            flip.at.uncertainty = FEW_ULPS;
        }
        if (a->methods->differentiate(half.equations, flip.at.u, scale) &&
            a->methods->multipliers(half.equations, scale, NULL, &flip.at)) {
            const multiplier *nearest = &all[multipliers_nearest(n, all, -1)];
            const crossing_tally seen = {
                .count[POINT_PD] = 1,
                .critical[POINT_PD] = multiplier_gap(nearest, -1) < NEAR_ONE ? nearest->re : -1};
            label = record(&half, scratch, &flip, scale, seen);
        }
    }
    a->methods->close(half.equations);
    return label;
}

static unsigned judge(const classify_context *context, arena *scratch, event *found,
                      const double *scale, end_reason *end) {
    const study *s = context->s;
    const size_t n = s->posed.plugin->variable_count, k = context->period;
    const bool blurred =
        context->a->watched && found->crossing[algebra_levels(context->a) + TEST_TURN];
    const double error =
        larger(found->offset_error + found->at.uncertainty, blurred ? LAPS_BLUR : 0);
    const crossing_tally seen = count_crossings(context, found);
    if (is_identity(context, scratch, found, scale)) {
        const double value = found->at.u[n];
        if (value > s->request->along.lower && value < s->request->along.upper)
            notes_warn(s->warnings, WARNING_IDENTITY,
                       "at %s = %s the map is the identity, and every point is fixed; this is not "
                       "listed as a bifurcation",
                       study_parameter_name(s),
                       number_rounded(fabs(value) <= found->error ? 0 : value, 10).text);
        return 0;
    }
    const double gap = same_within(SAME_LAP_AT_EVENT, error);
    const size_t least =
        found->singular || found->crossing[algebra_levels(context->a) + TEST_TURN]
            ? cycle_least_period((cycle_points){n, k, found->at.u, scale, s->posed.plugin}, gap)
            : k;
    if (least < k) { /* at a flip, or at a resonance, which is no special point */
        *end = END_JOINED;
        return 2 * least == k ? record_birth(context, scratch, found, scale) : 0;
    }
    if (blurred && seen.count[POINT_BP]) {
        found->error = larger(found->error, TURN_BLUR * TURN_BLUR * scale[n * k]);
        found->offset_error = larger(found->offset_error, TURN_BLUR);
    }
    return record(context, scratch, found, scale, seen);
}

unsigned classify_event(const classify_context *context, event *found, const double *scale,
                        end_reason *end) {
    arena scratch = {0};
    const unsigned label = judge(context, &scratch, found, scale, end);
    study_release(context->s, &scratch);

    return label;
}
