/* Variables that are angles: values that differ by whole turns are one value. */
#ifndef BIFMAP_EVALUATION_TURNS_H
#define BIFMAP_EVALUATION_TURNS_H

#include "base/memory.h"
#include "bifmap/plugin.h"

#include <math.h>

/* 0 for a variable that is no angle. */
static inline double turn_length(const bifmap_plugin *plugin, size_t variable) {
    return plugin->angle_lengths ? plugin->angle_lengths[variable] : 0;
}

/* What an angle is measured against, wherever on its circle it is. 0 for any other variable. */
static inline double turn_radian(const bifmap_plugin *plugin, size_t variable) {
    return turn_length(plugin, variable) / (2 * M_PI);
}

/* a - b for two values of one variable; for an angle, the shorter way round. */
static inline double turn_difference(const bifmap_plugin *plugin, size_t variable, double a,
                                     double b) {
    const double length = turn_length(plugin, variable), gap = a - b;
    return length > 0 && fabs(gap) > length / 2 ? remainder(gap, length) : gap;
}

size_t turns_angle_count(const bifmap_plugin *plugin);

/* Takes the whole turns off a state, with the arithmetic of a generated `batch`. */
void turns_wrap(const bifmap_plugin *plugin, double *state);
/* Puts the angles of `count` states into [0, length), and those within rounding of the seam at 0.
 */
void turns_report(const bifmap_plugin *plugin, size_t count, double *states);

/* Where one angle drives another, the turns of the second depend on where the first is cut. This
 * copies `count` reported states so that an orbit which swings across a seam, and never goes round,
 * is in one piece. It returns `states` itself for a model with one angle, or if `memory` fails. */
const double *turns_gathered(const bifmap_plugin *plugin, size_t count, const double *states,
                             arena *memory);

/* For each variable, the turns that it makes in one lap of a cycle. `image` is room for a state.
 * They are NaN if the map has no value on the cycle. */
void turns_winding(const bifmap_plugin *plugin, const double *parameters, size_t period,
                   const double *states, double *image, double *winding);

#endif
