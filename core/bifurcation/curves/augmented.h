/* The minimally augmented system of a bifurcation curve: the equations of the cycle, and the
 * critical one.
 *
 * In two parameters the cycles form a surface. A Newton step is one solve that returns to the
 * surface, plus the multiple of a direction across the bifurcation curve, within the surface, that
 * makes g zero. So g needs a derivative along two directions only, and a step costs time linear in
 * the period. Those derivatives are central differences; they steer the solve, and do not limit its
 * accuracy. */
#ifndef BIFMAP_CURVES_AUGMENTED_H
#define BIFMAP_CURVES_AUGMENTED_H

#include "bifurcation/diagram/cycle_curve.h"

typedef struct augmented augmented;

typedef struct extra_equation {
    void *self;
    bool (*value)(void *self, const double *u, const double *scale, double *g, double *noise);
    const fence *borders; /* NULL, or where g is not smooth */
} extra_equation;

augmented *augmented_create(arena *memory, const cycle_spec *spec, shooting *equations,
                            extra_equation condition, const double *scale);

/* Takes differences of fourth order, for a g that is far flatter on the surface than off it. */
void augmented_sharpen(augmented *a);

defining_system augmented_system(augmented *a);
/* After a factoring: the derivative of g across the curve, per unit of the scales. */
double augmented_slope(const augmented *a);

#endif
