/* The eigenvalues of a Hessenberg matrix, by Francis's double-shift QR iteration. */
#ifndef BIFMAP_SOLVE_FRANCIS_H
#define BIFMAP_SOLVE_FRANCIS_H

#include <stdbool.h>
#include <stddef.h>

/* Of rows and columns `first` to `end` - 1 of `h`, which is stored by columns of n entries, and is
 * destroyed. What lies below the subdiagonal is ignored. Products of two entries must not overflow.
 * False if the iteration does not converge. */
bool francis_values(size_t n, double *h, size_t first, size_t end, double *re, double *im);

#endif
