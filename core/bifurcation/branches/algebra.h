/* The linear algebra under the branch code, as a table of operations. There is one branch code,
 * which reaches the equations only through this. It has two implementations:
 *
 *                    dense.c                       sparse/sparse_algebra.c
 *   first seed       start.c                       seeds.c
 *   equations        cycles/shooting.c             equations.c, on the factors of monodromy.c
 *   scales           one for each variable         one for each group of units.c
 *   multipliers      all, matched point to point   the largest distinct ones, by leading.c
 *   null vectors     inverse iteration             eigenspace.c
 *   determinant      yes                           no
 *   borders          yes                           no */
#ifndef BIFMAP_BRANCHES_ALGEBRA_H
#define BIFMAP_BRANCHES_ALGEBRA_H

#include "bifurcation/branches/start.h"
#include "bifurcation/diagram/cycle_curve.h"

#include <complex.h>

typedef struct algebra algebra;

typedef enum purpose { FOR_TRACING, FOR_SOLVING } purpose;

/* `self` is the equations of one period. Their unknowns are the states, and then the parameter. */
typedef struct algebra_methods {
    /* As start_find. */
    bool (*start)(const algebra *a, arena *memory, start_seeds *found, failure *why);
    /* Sets the coefficient of the point's normal form. False if memory runs out. */
    bool (*add_coefficient)(const algebra *a, special_point *point);
    /* Marks `memory` if that runs out. `close` comes before it is freed, and accepts NULL. */
    void *(*open)(const algebra *a, size_t period, purpose use, arena *memory);
    void (*close)(void *self);

    /* FOR_TRACING. Sets the system, layout, scales and limits of the branch through this seed. */
    void (*lay_out)(void *self, const seed *from, cycle_curve *base, curve *shape, course *route);
    bool (*differentiate)(void *self, const double *u, const double *scale);
    /* After a factoring or `differentiate` at the point: makes its extras algebra_levels()
     * multipliers. `expected` is a guess at them, or NULL. */
    bool (*multipliers)(void *self, const double *scale, const multiplier *expected,
                        const sample *point);
    /* NULL if every multiplier is known. After `differentiate` at the point: sets its eigenvector,
     * and raises its multiplicity to the dimension of this multiplier's eigenspace. */
    void (*eigenspace)(void *self, double complex critical, special_point *point, arena *scratch);

    /* FOR_SOLVING. Sets a typical size for each variable at u, or 0. */
    void (*sizes)(void *self, const double *u, double *sizes);
    /* These three are as in bifurcation/cycles/cycle_newton.h. `tidy` may be NULL. */
    const double *(*set_scale)(void *self, const double *variables, double parameter);
    double *(*normal)(void *self);
    void (*tidy)(void *self, double *u);
    /* Newton's method on the hyperplane through u. With `hold`, extinct species stay so. */
    bool (*correct)(void *self, bool hold, double reach, double *u);
    /* At a solution: the branch's tangent, whose product with the normal is 1, and a move of the
     * size and direction that rounding may have caused. False where there is no derivative. */
    bool (*tangent)(void *self, const double *u, double *way, double *drift);
    /* False where there is no derivative. Sets the uncertainty of a solution as a part of the
     * scale, and *all to every multiplier, or to NULL if they are not known. */
    bool (*examine)(void *self, const double *u, double *uncertainty, const multiplier **all);
    /* The null vector of the equations and the normal at `origin`, which is this point on a cycle
     * of this period. Where there is a choice, it may follow the guess that `way` holds. */
    bool (*null_vector)(void *self, const special_point *point, const double *origin, double *way);
} algebra_methods;

struct algebra {
    const algebra_methods *methods;
    void *self;
    const study *s;
    /* 0 if every multiplier is known. Otherwise so many are, the largest first. A complex pair then
     * counts as one, and so do equal ones. Where fewer are found the last stands for the rest, but
     * with a real part of NaN. */
    size_t watched;
    const size_t *group; /* variables of one group share a scale; NULL if none do */
    size_t most_branches;
    /* Two branches may place one point this part of the range apart, beyond their errors. */
    double slack;
};

static inline size_t algebra_levels(const algebra *a) {
    return a->watched ? a->watched : a->s->posed.plugin->variable_count;
}

/* How many multipliers those may be, with their conjugates. */
static inline size_t algebra_room(const algebra *a) {
    return algebra_levels(a) + a->watched;
}

#endif
