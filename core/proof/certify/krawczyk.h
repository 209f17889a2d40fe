/* Zeros of a system of equations G, refined and proven. */
#ifndef BIFMAP_CERTIFY_KRAWCZYK_H
#define BIFMAP_CERTIFY_KRAWCZYK_H

#include "proof/certify/balls.h"

#include <stdbool.h>

/* `evaluate` encloses G and G' over the balls u, or fails where G is not proven smooth. */
typedef struct ball_system {
    void *self;
    slong size, precision;
    bool (*evaluate)(void *self, arb_srcptr u, arb_ptr g, arb_mat_t jacobian);
} ball_system;

typedef enum verdict { VERDICT_YES, VERDICT_NOT_SMOOTH, VERDICT_UNDECIDED } verdict;

/* Newton's method on midpoints, until no correction exceeds a sixteenth of its unknown's radius,
 * which stays as it is. It proves nothing. */
verdict krawczyk_refine(const ball_system *system, arb_ptr box);

/* VERDICT_YES guarantees that G has exactly one zero in the box and that G' is regular throughout
 * it. The box is then narrowed round the zero. */
verdict krawczyk_prove(const ball_system *system, arb_ptr box);

#endif
