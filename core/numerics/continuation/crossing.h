/* Takes a curve that is smooth in pieces up to a border, and across it.
 *
 * No step spans a border. The steps close in on it, the last gap is bridged along the tangent, and
 * the curve is entered anew on the far side, along the tangent that holds there. */
#ifndef BIFMAP_CONTINUATION_CROSSING_H
#define BIFMAP_CONTINUATION_CROSSING_H

#include "numerics/continuation/recorder.h"

typedef struct crossing crossing;

crossing *crossing_create(arena *memory, corrector *c, recorder *r);

/* How much of a step of this length may be taken from `present`: 0 if a border is at hand. */
double crossing_room(crossing *x, const sample *present, double length);
/* After that gave 0: records the border. With END_NONE the curve goes on from `beyond`. */
end_reason crossing_pass(crossing *x, const sample *present, sample *beyond);

#endif
