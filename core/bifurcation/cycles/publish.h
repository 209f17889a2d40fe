#ifndef BIFMAP_CYCLES_PUBLISH_H
#define BIFMAP_CYCLES_PUBLISH_H

#include "run/publication.h"

/* The key `winding`, for a model with angles: the turns that each makes in one lap of a cycle.
 * Returns " (winding: x 1, y 0)", cut short after a few, or "". */
const char *put_winding(publication *out, datum *to, const double *parameters, size_t period,
                        const double *states);

#endif
