/* Eigenvalues of a real matrix, by LAPACK. Matrices are stored by rows. */
#ifndef BIFMAP_SOLVE_EIGEN_H
#define BIFMAP_SOLVE_EIGEN_H

#include "base/memory.h"

/* (re + i im) * 2^exponent, so that the multipliers of a long cycle neither overflow nor vanish. */
typedef struct eigenvalue {
    double re, im;
    int exponent;
    double spread; /* the size of the matrix that it came from, times 2^-exponent */
} eigenvalue;

typedef struct eigen eigen;

/* For matrices of up to n rows. */
eigen *eigen_create(arena *memory, size_t n);

/* The exponents are 0. A complex pair comes as neighbours. */
bool eigen_values(eigen *work, size_t n, const double *matrix, eigenvalue *values);

#endif
