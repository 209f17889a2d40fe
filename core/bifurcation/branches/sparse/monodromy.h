/* The sparse Jacobians A_j round a cycle of k points, in variables that are divided by their units.
 * Their product M has the cycle's multipliers, and is never formed. */
#ifndef BIFMAP_SPARSE_MONODROMY_H
#define BIFMAP_SPARSE_MONODROMY_H

#include "model/evaluation/evaluator.h"
#include "model/evaluation/sparsity.h"
#include "numerics/solve/sparse.h"

/* What all the work on one large model shares. */
typedef struct large_model {
    const bifmap_plugin *plugin;
    const sparse_library *library;
    size_t n;
    evaluator *map;
    sparsity pattern;
    size_t *group; /* for each variable, those that share its scale */
    size_t group_count;
    double *unit; /* for each variable, a typical size of its group */
} large_model;

typedef struct monodromy {
    const large_model *model;
    size_t period;
    double *blocks; /* the entries of each A_j in turn */
    double *work;
    arena *memory;
    /* The matrix of a resolvent, whose pattern is made when it is first needed. */
    int *starts, *columns;
    size_t *couplings; /* the entry of each row that joins it to the next point */
    double *values;
    sparse_lu *factors[2]; /* for a real shift, and for a complex one */
    bool is_complex;       /* the last shift was */
} monodromy;

monodromy *monodromy_create(arena *memory, const large_model *model, size_t period);
void monodromy_free(monodromy *l);

/* False where the map has no derivative. */
bool monodromy_linearise(monodromy *l, const double *states, const double *parameters);
/* out = A_j in. */
void monodromy_step(const monodromy *l, size_t stage, const double *in, double *out);
/* out = M in; `self` is the monodromy. */
void monodromy_apply(void *self, const double *in, double *out);
/* The largest sum along a row of the changes since `blocks`, added over the points. NULL stands
 * for zeros. */
double monodromy_drift(const monodromy *l, const double *blocks);

/* Factors the system A_j d_j - c_j d_(j+1 mod k) = r_j, where c_j is 1 but for the last, which is
 * the shift. An exactly singular one is moved by a rounding. */
bool monodromy_factor(monodromy *l, double complex shift);
/* For a real shift: all the r_j in, and all the d_j out. */
void monodromy_solve_all(const monodromy *l, double *right_side);
int monodromy_determinant(const monodromy *l);

/* out = (M - shift)^-1 in, on real or complex vectors as the shift is; `self` is the monodromy. */
void monodromy_resolve(void *self, const double *in, double *out);
/* The same in place, or with the transpose, on a complex vector for any shift. */
void monodromy_resolve_complex(const monodromy *l, double complex *v, bool transposed);

#endif
