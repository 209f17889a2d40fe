/* Whether an orbit that has stayed finite is leaving all the same. This looks beyond the recorded
 * steps, and changes none of them. */
#ifndef BIFMAP_SIMULATION_DEPARTURE_H
#define BIFMAP_SIMULATION_DEPARTURE_H

#include "base/notes.h"
#include "model/evaluation/evaluator.h"

/* Moves *x on by a step. The arrays change places, since a copy would take longer than a small map
 * does. */
static inline bool orbit_step(const evaluator *map, const double *parameters, double **x,
                              double **spare) {
    double *next = *spare;
    if (!evaluate_step(map, *x, parameters, next))
        return false;
    *spare = *x;
    *x = next;
    return true;
}

typedef struct departure departure;

departure *departure_create(arena *memory, const bifmap_plugin *plugin);

typedef struct orbit_tail {
    const double *start, *parameters;
    const double *states; /* the last `count` */
    size_t count;
    size_t age; /* the number of steps up to the last state */
} orbit_tail;

/* Sets *grows if a variable moves away from the start without slowing to a halt, or the orbit
 * escapes later. A phase, on which the map depends periodically, may advance for ever. `reach` is
 * NULL, or for each variable a distance from the start within which it is not growing. False if the
 * watcher stopped it. */
bool departure_grows(departure *work, orbit_tail tail, const double *reach, watcher watch,
                     bool *grows);

/* The first such phase that is not declared as an angle, or else the number of variables. */
size_t departure_find_phase(departure *work, orbit_tail tail);

/* Whether a cycle drives off a state just above its last point. */
bool departure_repels(departure *work, orbit_tail tail, size_t period, const double *scale);
/* Whether a cycle with this exponent is unstable enough for that test to tell. */
bool departure_is_expected(double exponent, size_t period);

#endif
