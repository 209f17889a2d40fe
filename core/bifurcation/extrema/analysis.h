/* The maxima and minima of the outputs' means along the branches. */
#ifndef BIFMAP_EXTREMA_ANALYSIS_H
#define BIFMAP_EXTREMA_ANALYSIS_H

#include "run/analysis.h"

/* It follows all that may trace the branches again. */
extern const analysis extrema_step;

#endif
