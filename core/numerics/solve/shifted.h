/* Complex systems (s I - D + left right^H) h = y for a real matrix D, by LAPACK. */
#ifndef BIFMAP_SOLVE_SHIFTED_H
#define BIFMAP_SOLVE_SHIFTED_H

#include "base/memory.h"

#include <complex.h>

typedef struct shifted shifted;

shifted *shifted_create(arena *memory, size_t n);

/* D is stored by rows. `left` and `right` are both NULL, or both vectors. As with lu_factor, a
 * singular matrix gives huge multiples of its null vectors. */
void shifted_factor(shifted *system, const double *matrix, double complex shift,
                    const double complex *left, const double complex *right);
void shifted_solve(const shifted *system, double complex *right_side);
/* With the conjugate transpose. */
void shifted_solve_adjoint(const shifted *system, double complex *right_side);

#endif
