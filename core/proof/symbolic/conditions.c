#include "proof/symbolic/conditions.h"

#include "proof/symbolic/signs.h"

static quotient_list feasible_where(const field *f, const solved_point *point) {
    quotient_list positive = point->provided;
    for (size_t i = 0; i < f->variable_count; i++)
        if (!quotient_is_zero(point->values.of[i]))
            positive = quotient_list_with(positive, point->values.of[i]);
    return inequalities_reduce(positive, (quotient_list){0});
}

/* With or without a root in its denominator, whichever is shorter. */
static const quotient *shorter_form(const quotient *a) {
    const quotient *other = quotient_rationalised(a);
    return quotient_terms(other) < quotient_terms(a) ? other : a;
}

static bool find_jacobian(const field_map *map, const solved_point *point,
                          const quotient **jacobian) {
    const size_t n = map->in->variable_count;
    for (size_t k = 0; k < n * n; k++) {
        jacobian[k] = solution_value(point, quotient_derivative(map->next[k / n], k % n));
        if (!jacobian[k])
            return false;
    }
    return true;
}

void conditions_find(const field_map *map, const solved_point *point, size_t parameter,
                     point_conditions *found) {
    field *f = map->in;
    f->work_left = USUAL_WORK;
    const quotient *never = quotient_whole(f, -1);
    *found = (point_conditions){.feasible = feasible_where(f, point)};

    f->work_left = USUAL_WORK;
    size_t refusals = f->refusals;
    found->has_jacobian = find_jacobian(map, point, found->jacobian);
    if (found->has_jacobian)
        found->factor_count =
            characteristic_factors(f, f->variable_count, found->jacobian, found->factors);
    if (!found->factor_count) {
        found->limited = f->refusals != refusals;
        return;
    }

    circle_test tests[MOST_SYMBOLIC_VARIABLES];
    const circle_test *passed[MOST_SYMBOLIC_VARIABLES];
    quotient_list inside = {0};
    for (size_t k = 0; k < found->factor_count; k++) {
        passed[k] = schur_cohn(&found->factors[k], &tests[k]) ? &tests[k] : NULL;
        found->limited |= !passed[k];
        for (size_t j = 0; passed[k] && j < tests[k].inside.count; j++)
            inside = quotient_list_with(inside, shorter_form(tests[k].inside.items[j]));
    }
    f->work_left = USUAL_WORK;
    /* Along a continuum one multiplier is 1. */
    found->stable = point->dimension ? quotient_list_with((quotient_list){0}, never)
                                     : inequalities_reduce(inside, point->provided);
    found->has_stable = !found->limited || inequalities_never_hold(found->stable);

    f->work_left = USUAL_WORK;
    refusals = f->refusals;
    found->thresholds =
        thresholds_find(map, point, found->factor_count, found->factors, passed, parameter);
    found->limited |= !found->thresholds.whole && f->refusals != refusals;
}
