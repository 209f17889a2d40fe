/* What an orbit is on, and whether that attracts. Orbits, sweeps, planes and the search for
 * attractors all ask here. The answer depends on the arguments alone. One workspace serves one
 * thread. */
#ifndef BIFMAP_SIMULATION_ORBIT_CLASSIFICATION_H
#define BIFMAP_SIMULATION_ORBIT_CLASSIFICATION_H

#include "dynamics/simulation/visited_range.h"

typedef enum orbit_kind {
    ORBIT_UNSETTLED,
    ORBIT_CYCLE,
    ORBIT_CIRCLE,
    ORBIT_CHAOS,
    ORBIT_ESCAPED,
    ORBIT_STRANGE /* neither chaotic nor a curve */
} orbit_kind;

/* As the results spell it. */
const char *orbit_kind_name(orbit_kind kind);

typedef struct fate {
    size_t period;       /* of the cycle that it is on, or converges to; otherwise 0 */
    size_t escaped_at;   /* 0 if it stayed */
    bool attracting;     /* it stayed, is on nothing that repels, and does not grow without bound */
    bool rough_invasion; /* an invasion rate on it is in doubt */
    orbit_kind kind;
} fate;

/* It is bounded, and only its start or rounding holds it where it is. */
static inline bool fate_repels(fate end) {
    return !end.attracting && end.kind != ORBIT_ESCAPED;
}

/* Of a cycle that an orbit has yet to reach. */
enum { LONGEST_PERIOD_AHEAD = 64 };
/* A size is the largest of this many successive states, since one may be near a zero. */
enum { GLIMPSE_STEPS = 8 };

/* What has been seen of an orbit that stayed finite. */
typedef struct orbit_record {
    orbit_tail tail;
    /* Exponents are measured over `steps`, which begin `settling` steps after `origin`. */
    const double *origin;
    size_t settling, steps;
    const double *early, *midway; /* each variable's size at first, and at half of the age */
    const visited_range *visited; /* may be NULL */
    size_t lane;                  /* of those */
} orbit_record;

typedef struct orbit_verdict {
    fate end;
    const double *cycle; /* NULL, or until the next call one lap that is yet to be reached */
    double exponent;     /* the largest; from two orbits, where the map has no derivative */
} orbit_verdict;

/* What an exponent that is measured over so many steps may be off by. */
double exponent_error(size_t steps);

typedef struct classifier classifier;

/* For tails of `window` states. If memory runs out, then or later, `memory` is marked as failed. */
classifier *classifier_create(arena *memory, const bifmap_plugin *plugin, size_t window,
                              size_t exponent_count);

/* Also writes the exponents. In doubt it follows the orbit further. False if it was stopped. */
bool classify(classifier *c, orbit_record seen, watcher watch, orbit_verdict *verdict,
              double *exponents);

#endif
