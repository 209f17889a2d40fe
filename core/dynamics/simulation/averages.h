/* What averages along an orbit are made of. */
#ifndef BIFMAP_SIMULATION_AVERAGES_H
#define BIFMAP_SIMULATION_AVERAGES_H

#include "model/evaluation/turns.h"

/* Weights that fade to both ends, so that the mean over a rotation errs by count^-4.
 * A signed integer converts in one instruction. */
static inline double fading_weight(size_t at, size_t count) {
    const double bump = ((double)(ptrdiff_t)at + 0.5) * ((double)(ptrdiff_t)(count - at) - 0.5);
    return bump * bump * bump;
}

static inline double squared_distance(const bifmap_plugin *plugin, const double *weights,
                                      const double *a, const double *b) {
    double sum = 0;
    for (size_t i = 0; i < plugin->variable_count; i++) {
        const double gap = turn_difference(plugin, i, a[i], b[i]);
        sum += weights[i] * gap * gap;
    }
    return sum;
}

#endif
