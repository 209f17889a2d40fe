/* Sparse factors and Arnoldi's method, by KLU and ARPACK. They are in the module sparse.so, which
 * is loaded only for a large model. A complex number is two doubles, the real part first. */
#ifndef BIFMAP_SOLVE_SPARSE_H
#define BIFMAP_SOLVE_SPARSE_H

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>

#define SPARSE_FILE "../sparse.so" /* from the folder of the bundled models */

typedef struct sparse_lu sparse_lu;

typedef enum sparse_outcome { SPARSE_DONE, SPARSE_SINGULAR, SPARSE_NO_MEMORY } sparse_outcome;

/* The eigenvalues of largest modulus of a linear operator. */
typedef struct arnoldi_task {
    void *self;
    void (*apply)(void *self, const double *in, double *out);
    size_t size;
    bool is_complex;
    size_t wanted, basis; /* wanted + 2 <= basis <= size */
    size_t restarts;      /* at most; 0 for a single pass */
    double tolerance;     /* of each residual, as a part of its eigenvalue */
    const double *start;
} arnoldi_task;

/* An approximate eigenvalue, and the norm of its residual. */
typedef struct ritz_value {
    double complex value;
    double residual;
} ritz_value;

typedef struct sparse_library {
    const char *version;

    /* For matrices with one pattern of compressed rows, which must outlast it. NULL if memory has
     * run out. */
    sparse_lu *(*create)(size_t size, const int *starts, const int *columns, bool is_complex);
    void (*release)(sparse_lu *factors);
    sparse_outcome (*factor)(sparse_lu *factors, const double *values);
    /* A transposed solve does not conjugate. */
    void (*solve)(sparse_lu *factors, double *right_side, bool transposed);
    /* Of a real matrix: the sign alone. */
    int (*determinant)(sparse_lu *factors);

    /* Sets `basis` values, in no order, whether they have converged or not. */
    sparse_outcome (*arnoldi)(const arnoldi_task *task, ritz_value *values);
} sparse_library;

#endif
