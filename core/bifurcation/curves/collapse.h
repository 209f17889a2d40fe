/* Where a curve of k-cycles shrinks onto a cycle of a shorter period: a fold of doubled cycles at a
 * generalized flip, say, or the edge of an Arnold tongue at its tip. */
#ifndef BIFMAP_CURVES_COLLAPSE_H
#define BIFMAP_CURVES_COLLAPSE_H

#include "bifurcation/cycles/shooting.h"
#include "numerics/continuation/path.h"

typedef struct collapse collapse;

/* For a curve of period above 1 that starts at u. `scale` has an entry for each unknown, and is
 * read until the curve is done. */
collapse *collapse_create(arena *memory, const cycle_spec *spec, const double *u,
                          const double *scale);

/* Sets a test function that turns negative just short of the collapse. */
void collapse_observe(const collapse *c, const double *u, double *test, double *noise);
/* Whether u is about where that test function is zero, or beyond. */
bool collapse_is_complete(const collapse *c, const double *u);
/* Whether a step has gone through the collapse. */
bool collapse_passed(const collapse *c, const double *from, const double *to);

/* Whether the first (0) or the last (1) row is at the collapse, as far as can be seen. The
 * equations are singular there, and rounding often stops the tracer before the test does. */
bool collapse_reached(const collapse *c, const path *rows, size_t end, arena *scratch);

#endif
