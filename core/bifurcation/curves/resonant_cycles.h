/* The small cycles that wind round a shorter one whose multiplier is near exp(2 pi i p/q).
 *
 * In two parameters they form a surface, on which the amplitude and phase of the resonant mode are
 * coordinates. These stay regular however thin a tongue is. */
#ifndef BIFMAP_CURVES_RESONANT_CYCLES_H
#define BIFMAP_CURVES_RESONANT_CYCLES_H

#include "bifurcation/curves/curve_seeds.h"

/* Each traces the curves of this type, of cycles with `rotation.laps` times the base's period, that
 * end on `base`. */

/* For the rotation 1/2. */
seed_outcome doubled_curve_trace(const plane_study *p, const entrance *base, point_type type);
/* For four laps or more. SEED_NONE if the small cycles have no such bifurcation. */
seed_outcome resonant_curves_trace(const plane_study *p, const entrance *base,
                                   rotation_number rotation, point_type type);

#endif
