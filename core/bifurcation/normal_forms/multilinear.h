/* The algebra that normal forms are written in: the multilinear forms A, B, C, D and E of the k-th
 * iterate at a cycle, on complex vectors, with eigenvectors and resolvents of A.
 *
 * A multiplier L is always given as its excess L - 1. Vectors last until the next forms_begin, and
 * are NaN where the map has no such derivative. */
#ifndef BIFMAP_NORMAL_FORMS_MULTILINEAR_H
#define BIFMAP_NORMAL_FORMS_MULTILINEAR_H

#include "bifurcation/normal_forms/jet.h"

#include <complex.h>

/* Composing derivatives round a cycle cancels terms as large as the square of its largest
 * multiplier. Beyond this one, no digit is left. */
#define MOST_UNSTABLE 1e6

typedef struct forms forms;
typedef const double complex *vec;

/* The linear algebra of a model that is too large for a dense matrix, in variables divided by the
 * site's scales. `solve` applies G(L), or its adjoint, for the excess that was last factored. */
typedef struct resolvents {
    void *self;
    bool (*begin)(void *self, cycle_site at);
    void (*factor)(void *self, double complex excess);
    void (*solve)(void *self, double complex *v, bool adjoint);
} resolvents;

/* Vectors are taken from `memory` as they are needed. Once it has failed, every pairing is NaN.
 * With `sparse` other than NULL, there is no G0 and no Jordan chain. */
forms *forms_create(arena *memory, const bifmap_plugin *plugin, size_t period,
                    const resolvents *sparse);
/* A floor under each of the site's scales, for the caller to set. It starts at zero. */
double *forms_least_scale(forms *f);
/* From now on, each eigenvector is moved by a rounding error, differently for each trial. */
void forms_blur(forms *f, uint64_t trial);
/* The site's arrays are read until the next call. */
bool forms_begin(forms *f, cycle_site at);

/* A factor times the form of as many vectors as are given; one vector stands for itself. */
typedef struct term {
    double complex factor;
    vec of[BIFMAP_MAX_ORDER];
} term;
vec forms_sum(forms *f, const term *terms);
#define FORMS(f, ...) forms_sum(f, (const term[]){__VA_ARGS__, {0, {NULL}}})
/* The error that rounding, or finite differences, have put into <p, sum> for the sums since the
 * last resolvent. */
double forms_error(const forms *f, vec p);
/* Such a value, or NaN if it may be zero but for that error and the point's own. */
double forms_divisor(const forms *f, vec p, double value);

vec forms_conjugate(forms *f, vec v);
/* <p, v>, for a left vector p. */
double complex forms_pair(const forms *f, vec p, vec v);

/* A q = L q with |q| = 1, and A^T p = L* p with <p, q> = 1. */
typedef struct eigenpair {
    double complex excess;
    vec q, p;
} eigenpair;
eigenpair forms_eigenpair(forms *f, double complex excess);

/* G(L) y = (L I - A)^-1 y. */
vec forms_resolve(forms *f, double complex excess, vec y);
/* G0(L) y: the h with (L I - A) h = y - <p, y> q and <p, h> = 0. */
vec forms_resolve_beside(forms *f, eigenpair critical, vec y);

/* A q0 = L q0, A q1 = L q1 + q0, and the same for A^T; |q0| = <p0,q1> = <p1,q0> = 1, and
 * <q0,q1> = <p0,q0> = <p1,q1> = 0. */
typedef struct jordan_chain {
    vec q0, q1, p0, p1;
} jordan_chain;
/* False if the double real multiplier has two eigenvectors instead. */
bool forms_jordan_chain(forms *f, double excess, jordan_chain *chain);

#endif
