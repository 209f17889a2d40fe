#include "dynamics/simulation/carry.h"

#include "base/vector.h"
#include "model/evaluation/turns.h"

/* This part of a variable's size stands clear of the tolerance of a period. */
#define NUDGE 1e-6
/* Enough to part equal variables, and too little to add up over a sweep. */
#define ASYMMETRY 1e-12

/* For a variable whose anchor is zero. The least of the others is the least likely to be a kick. */
static double borrowed_size(size_t n, const double *anchor) {
    double least = 1;
    for (size_t i = 0; i < n; i++)
        least = anchor[i] != 0 ? smaller(least, fabs(anchor[i])) : least;
    return least;
}

void carry_nudge(const bifmap_plugin *plugin, const double *anchor, double *state) {
    const double borrowed = borrowed_size(plugin->variable_count, anchor);
    for (size_t i = 0; i < plugin->variable_count; i++) {
        const double size = turn_length(plugin, i) > 0 ? turn_radian(plugin, i)
                            : anchor[i] != 0           ? fabs(anchor[i])
                                                       : borrowed;
        const double gap = turn_difference(plugin, i, anchor[i], state[i]);
        const double uneven = 1 + scatter(0, i);
        state[i] += fabs(gap) > NUDGE * size ? NUDGE * gap + ASYMMETRY * uneven * fabs(state[i])
                                             : NUDGE * uneven * size;
    }
}
