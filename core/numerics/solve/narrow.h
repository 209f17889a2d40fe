/* The eigenvalues of a symmetric matrix that becomes a narrow band when it is renumbered, as those
 * of chains and rings of patches do. They cost n^2 operations. */
#ifndef BIFMAP_SOLVE_NARROW_H
#define BIFMAP_SOLVE_NARROW_H

#include "base/memory.h"

typedef struct narrow narrow;

/* For matrices of up to n rows. */
narrow *narrow_create(arena *memory, size_t n);

/* False if it finds no such numbering, or LAPACK fails. The zeros must lie symmetrically. */
bool narrow_values(narrow *work, size_t n, const double *matrix, double *values);

#endif
