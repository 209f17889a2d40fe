#include "bifurcation/branches/check.h"

#include "base/number.h"
#include "base/vector.h"
#include "bifurcation/cycles/multipliers.h"
#include "bifurcation/cycles/shifts.h"

/* The multipliers of a row that are surely outside the unit circle, and those that may be. */
typedef struct unstable_count {
    size_t least, most;
} unstable_count;

/* A row keeps L and not L - 1, so near the identity its side of the circle is lost in rounding. */
static unstable_count count_at(const branch *b, size_t row) {
    const double *pairs = path_kept(&b->rows, row) + KEPT_MULTIPLIERS;
    unstable_count count = {0};
    for (size_t i = 0; i < branch_multiplier_count(b); i++) {
        const double square = pairs[2 * i] * pairs[2 * i] + pairs[2 * i + 1] * pairs[2 * i + 1];
        count.least += square > 1 + FEW_ULPS;
        count.most += !(square < 1 - FEW_ULPS);
    }
    return count;
}

/* The listed point of this type that is nearest to a row, or NULL. The turn of a side branch is
 * listed as the branch point that it is. */
static const special_point *point_of_row(const study *s, const branch *b, size_t row,
                                         point_type type) {
    const bifmap_plugin *plugin = s->posed.plugin;
    const double value = path_parameter(&b->rows, row);
    const special_point *nearest = NULL;
    double least = INFINITY;
    for (size_t i = 0; i < s->found->points.count; i++) {
        const special_point *point = &s->found->points.items[i];
        double distance =
            fabs(point->parameters[s->request->along.parameter] - value) / study_width_at(s, value);
        const unsigned both = point_bit(point->type) | point_bit(type);
        if (point->period != b->period || distance >= least ||
            (point->type != type && both != (point_bit(POINT_LP) | point_bit(POINT_BP))))
            continue;
        distance += cycle_distance(
            (cycle_points){plugin->variable_count, b->period, point->states, point->scale, plugin},
            path_row(&b->rows, row), NULL);
        if (distance < least)
            least = distance, nearest = point;
    }
    return nearest;
}

/* What the points between two rows account for. Each multiplier may cross either way. */
typedef struct allowance {
    size_t crossings;
    bool all_cross; /* otherwise some may only touch, as on the side branch of a pitchfork */
} allowance;

static bool goes_on_at(const path *rows, size_t row) {
    const double value = path_parameter(rows, row);
    return row > 0 && row + 1 < path_count(rows) &&
           (value - path_parameter(rows, row - 1)) * (path_parameter(rows, row + 1) - value) > 0;
}

static void allow_for_row(const study *s, size_t which, size_t row, allowance *listed) {
    const branch *b = &s->found->branches.items[which];
    const path *rows = &b->rows;
    for (point_type type = POINT_LP; type <= POINT_BP; type++) {
        const special_point *point =
            rows->labels.items[row] & point_bit(type) ? point_of_row(s, b, row, type) : NULL;
        if (!point)
            continue;
        listed->crossings += point->multiplicity * (type == POINT_NS ? 2 : 1);
        listed->all_cross = listed->all_cross && point->carrier == which && type != POINT_LP &&
                            (type != POINT_BP || goes_on_at(rows, row));
    }
}

static bool accounts_for(allowance listed, unstable_count before, unstable_count after) {
    if (after.least > before.most + listed.crossings ||
        before.least > after.most + listed.crossings)
        return false;
    return !listed.all_cross || before.least < before.most || after.least < after.most ||
           (before.least + after.least + listed.crossings) % 2 == 0;
}

bool check_unstable_counts(const study *s, size_t which) {
    const branch *b = &s->found->branches.items[which];
    const path *rows = &b->rows;
    allowance listed = {.all_cross = true};
    size_t last = SIZE_MAX; /* the last hyperbolic row */
    unstable_count before = {0};
    for (size_t row = 0; row < path_count(rows); row++) {
        const unsigned label = rows->labels.items[row];
        const bool hyperbolic = path_kept(rows, row)[KEPT_STABILITY] < STABILITY_NON_HYPERBOLIC;
        /* Multipliers jump at a border, and leave a neutral stretch with no point listed. */
        if ((label & point_bit(POINT_BC)) ||
            (!label && !hyperbolic && s->found->has_neutral_stretch))
            last = SIZE_MAX;
        else if (label)
            allow_for_row(s, which, row, &listed);
        else if (hyperbolic) {
            const unstable_count after = count_at(b, row);
            if (last != SIZE_MAX && !accounts_for(listed, before, after)) {
                notes_warn(s->warnings, WARNING_CHECK_FAILED,
                           "branch %zu has %zu unstable multipliers at %s = %s and %zu at %s, "
                           "which the points listed between do not explain; one may be missing or "
                           "false",
                           which + 1, before.least, study_parameter_name(s),
                           number_rounded(path_parameter(rows, last), 10).text, after.least,
                           number_rounded(path_parameter(rows, row), 10).text);
                return false;
            }
            listed = (allowance){.all_cross = true};
            last = row;
            before = after;
        }
    }
    return true;
}

/* How far the multipliers are from being critical for this point: the gap of the last of the
 * nearest few that its multiplicity claims. It is taken `errors` of the point's errors away. */
static double widest_gap(arena *scratch, const cycle_spec *spec, const special_point *point,
                         double errors, double *noise) {
    const size_t n = spec->plugin->variable_count, states = cycle_states(spec);
    double *u = arena_doubles(scratch, states + 1);
    if (!u)
        return NAN;
    for (size_t i = 0; i < states; i++)
        u[i] = point->states[i] +
               errors * rounding_pattern(i) * point->state_error * point->scale[i % n];
    u[states] = point->parameters[spec->active[0]] + errors * point->error;
    multiplier *all = multipliers_of_cycle(scratch, spec, u, point->scale);
    if (!all)
        return NAN;
    double widest = 0;
    for (size_t taken = 0; taken < point->multiplicity; taken++) {
        size_t nearest = taken;
        widest = INFINITY;
        for (size_t i = taken; i < n; i++) {
            const multiplier *one = &all[i];
            const double gap = point->type != POINT_NS
                                   ? multiplier_gap(one, point->type == POINT_PD ? -1 : 1)
                               : one->im >= 0 ? fabs(one->level)
                                              : (double)INFINITY;
            if (gap < widest)
                widest = gap, nearest = i;
        }
        if (isinf(widest))
            break;
        *noise = larger(*noise, all[nearest].noise);
        all[nearest] = all[taken];
    }
    return widest;
}

/* Where the map cannot be differentiated beside the point, the gap is NaN and refutes nothing. A
 * double multiplier moves by the root of an error, which the moved points show too. */
static bool is_critical(const study *s, const special_point *point, arena *scratch) {
    const cycle_spec spec = study_cycle(s, point->period);
    double slack = 0;
    const double gap = widest_gap(scratch, &spec, point, 0, &slack);
    for (int side = 1; side >= -1 && gap > BEYOND_NOISE * slack; side -= 2) {
        const double moved = fabs(widest_gap(scratch, &spec, point, side, &slack) - gap);
        slack = moved <= slack ? slack : moved;
    }
    return !isinf(gap) && !(gap > BEYOND_NOISE * slack);
}

bool check_special_points(const study *s, size_t first) {
    diagram *d = s->found;
    for (size_t i = first; i < d->points.count; i++) {
        const special_point *point = &d->points.items[i];
        arena scratch = {0};
        const bool holds = point->type > POINT_BP || is_critical(s, point, &scratch);
        study_release(s, &scratch);
        if (!holds) {
            notes_warn(s->warnings, WARNING_CHECK_FAILED,
                       "at the %s point %s = %s, the multipliers do not lie on the unit circle as "
                       "it says; its place or its multiplicity may be false",
                       point_code(point->type), study_parameter_name(s),
                       number_rounded(point->parameters[s->request->along.parameter], 10).text);
            return false;
        }
    }
    return true;
}
