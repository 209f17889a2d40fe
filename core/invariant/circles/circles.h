/* Follows the invariant circle that is born at each Neimark-Sacker point of a study. */
#ifndef BIFMAP_CIRCLES_CIRCLES_H
#define BIFMAP_CIRCLES_CIRCLES_H

#include "bifurcation/diagram/request.h"
#include "invariant/circles/family.h"

/* The circles are drawn at each value of `report_at`, and at `drawn_at` unless that is NaN. */
bool circles_follow(const study *s, double drawn_at, circle_families *found, failure *why);
void circles_free(circle_families *found);

#endif
