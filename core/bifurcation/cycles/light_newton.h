/* Newton's steps on a cycle, for searches that try many thousands of guesses. Most tries fail, and
 * must do so in less time than KINSOL takes to begin. The equations are condensed onto the first
 * point, and the caller says when to stop. */
#ifndef BIFMAP_CYCLES_LIGHT_NEWTON_H
#define BIFMAP_CYCLES_LIGHT_NEWTON_H

#include "base/memory.h"
#include "bifmap/plugin.h"

/* Single shooting solves for the first point alone, which suits a stable cycle. Multiple shooting
 * solves for all the points, and then the value of one parameter. */
typedef struct rough_cycle {
    size_t period;
    double *u;           /* those unknowns */
    const double *scale; /* of each variable */
    /* With multiple shooting, the caller keeps parameters[parameter] equal to the last unknown. */
    const double *parameters;
    /* The rest is for multiple shooting. */
    size_t parameter;
    double width; /* of that parameter's range */
    size_t pin;   /* the variable of the first point that stays fixed, or n for the parameter */
} rough_cycle;

/* One serves one thread. */
typedef struct light_newton light_newton;
light_newton *light_newton_single(arena *memory, const bifmap_plugin *plugin);
light_newton *light_newton_multiple(arena *memory, const bifmap_plugin *plugin,
                                    size_t longest_period);

/* False where the map has no finite derivative. The calls below use what the last of these found.
 */
bool light_newton_linearise(light_newton *w, const rough_cycle *at);
/* Corrects u, and returns the largest change of a state as a part of its scale. */
double light_newton_correct(const light_newton *w, const rough_cycle *at);
/* The change of each unknown along the branch, as the pin moves by 1. Returns the position of the
 * state that moves most for its scale. */
size_t light_newton_tangent(const light_newton *w, const rough_cycle *at, double *tangent);
/* Whether a lap stretches volumes. Nothing can be solved after it. */
bool light_newton_expands(const light_newton *w, const rough_cycle *at);

#endif
