/* The one rule for how large a variable is, and for when it is zero but for rounding.
 *
 * A variable's rounding noise is set by the terms that it was summed from, not by its own value. A
 * velocity of 1e-16 that is the difference of two forces of size 1 is zero. A population of 1e-16
 * that is a product of its last value is not. */
#ifndef BIFMAP_EVALUATION_SCALES_H
#define BIFMAP_EVALUATION_SCALES_H

#include "base/memory.h"
#include "bifmap/plugin.h"

typedef struct term_gauge term_gauge;

term_gauge *term_gauge_create(arena *memory, const bifmap_plugin *plugin);

/* Sets terms[i] so that variable i has a noise of about terms[i] * DBL_EPSILON at the `count`
 * states, which are those of a cycle or of an orbit. Noise passes from one variable to those that
 * are computed from it. It is 0 for a species that is exactly extinct. A state outside the map's
 * domain adds nothing. */
void terms_measure(term_gauge *gauge, size_t count, const double *states, const double *parameters,
                   double *terms);

/* The same, for a caller that knows a size which each variable has had, or 0. A model without
 * derivatives is then differenced in its own units, however small they are. */
void terms_measure_with_sizes(term_gauge *gauge, size_t count, const double *states,
                              const double *parameters, const double *sizes, double *terms);

/* Whether a value cannot be told from zero beside these terms. */
bool is_rounding_noise(double extent, double terms);

/* What to measure a variable against, given its largest magnitude: that, unless it is small beside
 * its terms. It is 0 only if both are. */
double scale_beside_terms(double extent, double terms);

/* That for each variable of a cycle, and for an angle at least a radian. */
void scales_measure(term_gauge *gauge, size_t count, const double *states, const double *parameters,
                    double *scales);

#endif
