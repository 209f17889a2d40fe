/* The small ellipses round a cycle at its Neimark-Sacker point, from which circles grow. */
#ifndef BIFMAP_CIRCLES_BIRTH_H
#define BIFMAP_CIRCLES_BIRTH_H

#include "bifurcation/diagram/diagram.h"
#include "invariant/circles/return_map.h"

/* Chooses the map's logarithmic variables, and holds the species that are extinct there and beside
 * it. Sets the cycle's first point, and two vectors that span the critical eigenspace and are about
 * as large as the scales. False if the map has no derivative, or `memory` fails. */
bool birth_plane(return_map *f, const special_point *point, arena *memory, double *centre,
                 double *first, double *second);

#endif
