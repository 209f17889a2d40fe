/* The critical coefficients of the fold, the flip and the Neimark-Sacker bifurcation, in the
 * conventions of Kuznetsov's book and MatContM. docs/normal-forms.md has the formulas. */
#ifndef BIFMAP_NORMAL_FORMS_CODIM1_H
#define BIFMAP_NORMAL_FORMS_CODIM1_H

#include "bifurcation/diagram/request.h"
#include "bifurcation/normal_forms/multilinear.h"

/* L - 1 for L = exp(i angle), without cancellation. */
double complex excess_at_angle(double angle);

/* The centre manifold of a Neimark-Sacker point up to c1. `qc` is the conjugate of q, and `r21` is
 * the vector of which c1 is half the part along q. */
typedef struct torus_expansion {
    eigenpair critical;
    vec qc, h20, h11, r21;
    double complex c1;
} torus_expansion;
torus_expansion expand_torus(forms *f, double angle);

typedef struct critical_coefficient {
    double value, error; /* the error of the forms alone */
    vec q;               /* at a fold the value changes sign with this eigenvector */
} critical_coefficient;

/* A variable's scale is its size, which says nothing of the map if the variable is near zero. Forms
 * then lose digits. This raises the least scales of the n variables while the error falls. */
void normal_form_tune(forms *f, size_t n, point_type type, double angle, cycle_site at);

/* After forms_begin: a for LP, b for PD, d for NS. */
critical_coefficient normal_form_coefficient(forms *f, point_type type, double angle);

/* Sets the coefficient, its error and the criticality of an LP, PD or NS point.
 * `sparse` may be NULL. False if memory runs out. */
bool normal_form_add(const study *s, const resolvents *sparse, special_point *point);

#endif
