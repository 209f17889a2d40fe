#include "bifurcation/cycles/sameness.h"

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
        /* A box may be any amount wider than its solutions, so a floor would merge small ones. */
        [SAME_IN_BOX] = {0, MARGIN / 10.0}};
    return rules[kind].floor + rules[kind].margin * uncertainty;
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
