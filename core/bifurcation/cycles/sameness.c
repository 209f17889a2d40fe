#include "bifurcation/cycles/sameness.h"

#include "base/vector.h"

/* An uncertainty comes from one pattern of rounding errors, and can fall well short of the true
 * error. The floor covers what it leaves out. Both are empirical: with less, one point is listed
 * twice, and with more, close neighbours merge. */
#define MARGIN 100

double same_within(sameness kind, double uncertainty) {
    static const struct {
        double floor, margin;
    } rules[] = {
        [SAME_SOLUTION] = {1e-9, MARGIN},
        /* The equations may be singular there, which leaves half of the digits. */
        [SAME_SPECIAL_POINT] = {1e-7, MARGIN},
        /* Laps come from one solve, and those of a cycle just born are truly close. */
        [SAME_LAP_AT_EVENT] = {1e-10, MARGIN},
        [SAME_LAP_AT_START] = {1e-11, MARGIN},
        /* Newton's method stops about this far from a shorter cycle, where it is singular. */
        [SAME_LAP_OF_SEED] = {1e-4, MARGIN},
        /* A box may be any amount wider than its solutions, so a floor would merge small ones. */
        [SAME_IN_BOX] = {0, MARGIN / 10.0},
        /* A tenth of the states that the narrowest window spans. */
        [SAME_ROUGH_FOLD] = {1e-5, MARGIN},
        /* Far below what manifolds are drawn to, and far above the error of a solve. */
        [SAME_IN_PICTURE] = {1e-6, MARGIN},
        /* At a tangency the orbit is less sharply located than the parameter is. */
        [SAME_TANGENT_ORBIT] = {1e-4, MARGIN},
        [SAME_TANGENCY_VALUE] = {1e-8, MARGIN},
        /* It only says what to try, since the proof decides. */
        [SAME_AS_PROVEN] = {1e-8, MARGIN},
        /* Enclosures are refined to a few roundings. */
        [SAME_ENCLOSED] = {1e-11, MARGIN}};
    return rules[kind].floor + rules[kind].margin * uncertainty;
}

/* The laps of a new cycle differ by about the reach, so a thousandth of that is no difference. */
double laps_within(double reach, double uncertainty) {
    return larger(1e-3 * fabs(reach), MARGIN * uncertainty);
}

/* The floor is some hundreds of roundings, for an error that is estimated as zero. */
double proven_value_within(double value, double error) {
    return 1e-13 * fabs(value) + MARGIN * error;
}

cycle_verdict cycle_check(sameness kind, cycle_points cycle, double error, cycle_listing listed) {
    if (cycle_least_period(cycle, same_within(kind, 2 * error)) < cycle.k)
        return CYCLE_SHORTER;
    for (size_t i = 0; i < listed.count; i++) {
        const listed_cycle other = listed.at(listed.self, i);
        if (other.states &&
            cycle_distance(cycle, other.states, NULL) <= same_within(kind, error + other.error))
            return CYCLE_LISTED;
    }
    return CYCLE_NEW;
}
