/* What belongs to the critical multiplier of a large model's special point. */
#ifndef BIFMAP_SPARSE_EIGENSPACE_H
#define BIFMAP_SPARSE_EIGENSPACE_H

#include "bifurcation/branches/sparse/leading.h"
#include "bifurcation/diagram/request.h"

/* Raises the point's multiplicity to the dimension, which is counted up to a limit, and sets its
 * eigenvector. That has length 1, and its largest entry is real and positive. Multipliers within
 * `blur` count as equal. */
void eigenspace_find(leading *watched, const monodromy *plain, double complex multiplier_value,
                     double blur, special_point *point, arena *scratch);

/* Adds the coefficient of its normal form. False if memory runs out. */
bool eigenspace_add_coefficient(const study *s, const large_model *model, special_point *point);

#endif
