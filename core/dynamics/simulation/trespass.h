/* States that lie outside the bounds, as a population that has turned negative does. */
#ifndef BIFMAP_SIMULATION_TRESPASS_H
#define BIFMAP_SIMULATION_TRESPASS_H

#include "model/evaluation/problem.h"

typedef struct trespass {
    bool found;
    size_t at, variable; /* `at` counts the states that were given */
    double value;
} trespass;

/* Whether any variable but an angle has a finite bound. */
bool trespass_is_possible(const problem *posed);
/* The first of `count` states that is outside by more than an orbit's error. It reads the plugin,
 * the bounds, and the start if there is one. */
trespass trespass_find(const problem *posed, size_t count, const double *states);
/* Says that `who` leaves the bounds, unless a warning has said that of anything. */
void trespass_warn(const bifmap_plugin *plugin, trespass seen, const char *who, notes *warnings);

#endif
