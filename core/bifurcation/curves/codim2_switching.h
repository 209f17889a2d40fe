/* The curves that begin at points of codimension two, and at weak resonances. */
#ifndef BIFMAP_CURVES_CODIM2_SWITCHING_H
#define BIFMAP_CURVES_CODIM2_SWITCHING_H

#include "bifurcation/curves/entrance.h"

/* Traces the curves that meet this point of codimension two, as far as `max_period` allows. */
void codim2_switch(const plane_study *p, special_point point);
/* Traces the edges of the tongues that have their roots on this Neimark-Sacker curve. */
void tongues_trace(const plane_study *p, bifurcation_curve torus);

#endif
