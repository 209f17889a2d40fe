/* The system's OpenBLAS, for large matrices. It is loaded at the first of them, since that takes as
 * long as a small run. The prototypes are Fortran's, which end with the lengths of the letters. */
#ifndef BIFMAP_SOLVE_TUNED_H
#define BIFMAP_SOLVE_TUNED_H

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>

/* With fewer rows, the linked LAPACK is used. */
enum { TUNED_ROWS = 50 };

typedef struct tuned {
    void (*dgetrf)(const int *m, const int *n, double *a, const int *rows, int *pivots, int *info);
    void (*zgetrf)(const int *m, const int *n, double complex *a, const int *rows, int *pivots,
                   int *info);
    void (*dgbtrf)(const int *m, const int *n, const int *below, const int *above, double *a,
                   const int *rows, int *pivots, int *info);
    void (*dsyev)(const char *job, const char *half, const int *n, double *a, const int *rows,
                  double *values, double *work, const int *room, int *info, size_t, size_t);
    void (*dgehrd)(const int *n, const int *low, const int *high, double *a, const int *rows,
                   double *reflectors, double *work, const int *room, int *info);
    void (*dhseqr)(const char *job, const char *vectors, const int *n, const int *low,
                   const int *high, double *h, const int *rows, double *re, double *im, double *z,
                   const int *z_rows, double *work, const int *room, int *info, size_t, size_t);
    void (*dgeqrf)(const int *m, const int *n, double *a, const int *rows, double *reflectors,
                   double *work, const int *room, int *info);
    void (*dorgqr)(const int *m, const int *n, const int *k, double *a, const int *rows,
                   const double *reflectors, double *work, const int *room, int *info);
    void (*dgemm)(const char *a_form, const char *b_form, const int *m, const int *n, const int *k,
                  const double *alpha, const double *a, const int *a_rows, const double *b,
                  const int *b_rows, const double *beta, double *c, const int *c_rows, size_t,
                  size_t);
} tuned;

/* NULL if the matrix is small, or the library is missing, or address space is short, or
 * $BIFMAP_OPENBLAS is 0. Otherwise the caller has the library to itself, on one thread, until
 * tuned_end. */
const tuned *tuned_begin(size_t rows);
/* The same, for the LU factors of a square matrix; also NULL if that is nearly all zeros. */
const tuned *tuned_begin_factors(size_t rows, const double *matrix);
/* Takes NULL too. */
void tuned_end(const tuned *library);

/* Doubles of workspace with which the blocked routines run at full speed; 0 for a small matrix. */
size_t tuned_room(size_t rows);
/* Whether the address space is wide enough to load OpenBLAS, which hangs where it is not. */
bool tuned_has_space(void);

#endif
