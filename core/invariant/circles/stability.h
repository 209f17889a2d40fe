/* Whether the circles of a family attract, repel or do neither. */
#ifndef BIFMAP_CIRCLES_STABILITY_H
#define BIFMAP_CIRCLES_STABILITY_H

#include "bifurcation/diagram/request.h"
#include "invariant/circles/family.h"
#include "invariant/circles/motion.h"

/* Of one circle, whose curve has this error. */
circle_stability stability_by_motion(motion found, double error);

/* Gives the special points and the unsure rows of a family the stability of their neighbours, and
 * decides which of its folds are real. It warns of those circles, and of changes that are not
 * located.
 */
void stability_settle(const study *s, circle_family *family, size_t id);

#endif
