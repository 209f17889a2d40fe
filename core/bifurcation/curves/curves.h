/* A whole two-parameter diagram. */
#ifndef BIFMAP_CURVES_CURVES_H
#define BIFMAP_CURVES_CURVES_H

#include "bifurcation/diagram/request.h"

/* Follows every special point of the study's branches, and whatever else the request asks for, each
 * curve once. The second parameter's value lies in its range. */
bool curves_trace(const study *s, parameter_range second, const curves_request *request,
                  failure *why);

#endif
