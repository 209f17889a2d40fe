/* Hansen and Sengupta's interval Newton method, which narrows a box and proves solutions unique. */
#ifndef BIFMAP_COMPLETE_INTERVAL_NEWTON_H
#define BIFMAP_COMPLETE_INTERVAL_NEWTON_H

#include "proof/complete/conditions.h"

/* In place of a column: none is held. */
#define NO_COLUMN SIZE_MAX

/* Sets a box that holds every solution in `box`; false if there is none. Conditions with a column
 * more than rows have one `held`, whose interval stays. If the image lies strictly inside the box
 * in the others, there is exactly one solution for each value of the held one. */
bool newton_image(const conditions *c, const linear_enclosure *over_box, const interval *box,
                  size_t held, interval *image);

/* Replaces the box by one with exactly one solution for each value of the held column, and no
 * singular point. Every solution of the old box is in the new one. If `keep`, all of it is. */
bool newton_isolate(const conditions *c, size_t held, bool keep, range *work, interval *box);
/* Narrows such a box as far as rounding allows. */
void newton_tighten(const conditions *c, size_t held, range *work, interval *box);
/* Both of these. The box may be a mere guess. */
bool newton_enclose(const conditions *c, size_t held, range *work, interval *box);

#endif
