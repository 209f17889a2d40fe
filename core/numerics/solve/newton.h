/* Newton's method, by KINSOL, on a system that brings its own linear solver. */
#ifndef BIFMAP_SOLVE_NEWTON_H
#define BIFMAP_SOLVE_NEWTON_H

#include <stdbool.h>
#include <stddef.h>

/* A residual of about 1e-120 passes for zero whatever its terms are. This is safely above that. */
#define NEWTON_UNWEIGHED 1e-110

/* A correction below this part of the scale ends the iteration. It is some 500 ulps, which rounding
 * lets a moderately conditioned system reach, and the error left is of the order of its square. */
#define NEWTON_STEP_TOLERANCE 1e-13

typedef struct newton newton;

/* `residual` and `factor` return false outside the system's domain. `factor` prepares `solve` for
 * the Jacobian at u, and sets the rounding error to be expected in each equation there. */
typedef struct newton_system {
    void *self;
    size_t size;
    bool (*residual)(void *self, const double *u, double *f);
    bool (*factor)(void *self, const double *u, double *rounding);
    void (*solve)(void *self, double *right_side);
} newton_system;

typedef enum newton_method {
    NEWTON_CORRECT, /* from a close guess: gives up as soon as it stops contracting */
    NEWTON_PLAIN,   /* from any guess */
    NEWTON_DAMPED   /* with a line search; ends near the solution, to be polished */
} newton_method;

typedef enum newton_outcome { NEWTON_CONVERGED, NEWTON_OUTSIDE, NEWTON_FAILED } newton_outcome;

newton *newton_create(newton_system system);
void newton_free(newton *solver);

/* Converged means that every equation holds to its rounding error, or that the last correction was
 * below the step tolerance. No correction may exceed `reach` times `scale`; a reach above 1 grows
 * if the solution lies far beyond it. On failure u is left anywhere. */
newton_outcome newton_solve(newton *solver, newton_method method, const double *scale, double reach,
                            double *u);
/* The corrections computed since the solver was created. */
size_t newton_iterations(const newton *solver);

#endif
