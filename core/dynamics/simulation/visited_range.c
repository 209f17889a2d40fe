#include "dynamics/simulation/visited_range.h"

#include "base/vector.h"
#include "model/evaluation/turns.h"

/* The first half of the eras fills the second quarter of the transient, and the others its second
 * half. */
enum { ERAS = 4, ERA_SAMPLES = 32, SAMPLES = ERAS * ERA_SAMPLES };
/* The samples of a rotation miss its extremes by less than this part of its range. A spiral that
 * widens no faster also passes the test of a circle. */
#define SAMPLING_ERROR 0.02

struct visited_range {
    const bifmap_plugin *plugin;
    size_t n, all, transient, taken;
    interval *ranges; /* for each era, lane and variable */
    double *reach;
};

visited_range *visited_range_create(arena *memory, const bifmap_plugin *plugin, size_t lane_count,
                                    size_t transient) {
    const size_t n = plugin->variable_count, all = transient < LASTING_AGE ? 0 : lane_count * n;
    visited_range *seen = ARENA_NEW(memory, visited_range, 1);
    if (seen)
        *seen = (visited_range){.plugin = plugin,
                                .n = n,
                                .all = all,
                                .transient = transient,
                                .ranges = ARENA_NEW(memory, interval, ERAS * all),
                                .reach = arena_doubles(memory, n)};
    return memory->failed ? NULL : seen;
}

void visited_range_begin(visited_range *seen) {
    seen->taken = 0;
}

/* Uneven, so as not to keep step with a rotation. */
size_t visited_range_due(const visited_range *seen) {
    if (!seen->all || seen->taken == SAMPLES)
        return SIZE_MAX;
    const size_t half = SAMPLES / 2, first = seen->transient / (seen->taken < half ? 4 : 2),
                 gap = first / half;
    return first + seen->taken % half * gap + (size_t)(scatter(0, seen->taken) * (double)gap);
}

void visited_range_add(visited_range *seen, const double *states) {
    interval *ranges = seen->ranges + seen->taken / ERA_SAMPLES * seen->all;
    const bool first = seen->taken++ % ERA_SAMPLES == 0;
    for (size_t at = 0; at < seen->all; at++) {
        const interval point = {states[at], states[at]};
        ranges[at] = first ? point : interval_hull(ranges[at], point);
    }
}

static bool is_near(interval a, interval b, double margin) {
    return fabs(a.lower - b.lower) <= margin && fabs(a.upper - b.upper) <= margin;
}

/* Whether neither end of the range has moved, and the tail swings through most of it and no
 * farther. A slower tail may be part of one long outward swing. */
static bool is_steady(const visited_range *seen, const interval *eras, orbit_tail tail,
                      size_t variable) {
    const size_t all = seen->all;
    const interval early = interval_hull(eras[0], eras[all]),
                   late = interval_hull(eras[2 * all], eras[3 * all]);
    const interval swing = vector_range(tail.count, seen->n, tail.states + variable);
    const double width = early.upper - early.lower;
    return is_near(early, late, SAMPLING_ERROR * width) &&
           is_near(late, interval_hull(late, swing), SAMPLING_ERROR * width) &&
           swing.upper - swing.lower >= width / 2;
}

static double reach_of(const visited_range *seen, const interval *eras, double start) {
    double record = 0;
    for (size_t era = 0; era < ERAS; era++) {
        const interval range = eras[era * seen->all];
        const double distance = larger(range.upper - start, start - range.lower);
        if (distance < record)
            return INFINITY;
        record = distance;
    }
    return record;
}

const double *visited_range_reach(const visited_range *seen, size_t lane, orbit_tail tail) {
    if (seen->taken < SAMPLES)
        return NULL;
    for (size_t i = 0; i < seen->n; i++) {
        const interval *eras = seen->ranges + lane * seen->n + i;
        if (turn_length(seen->plugin, i) == 0 && !is_steady(seen, eras, tail, i))
            return NULL;
        seen->reach[i] = reach_of(seen, eras, tail.start[i]);
    }
    return seen->reach;
}
