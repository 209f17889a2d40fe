/* The defining system of a special point, with F the k-th iterate and A its Jacobian:
 *
 *     F(x, p) = x,    A v = L v,    v_pivot = 1,
 *
 * where L is 1 at a fold and -1 at a flip. At a Neimark-Sacker point v is complex, and L = c + i s
 * with c^2 + s^2 = 1. At a branch point x stays in an invariant coordinate plane, and v and A are
 * those of the variables that are zero there.
 *
 * The unknowns are x, p, Re v, and then Im v, c and s. An entry of x or v that the system leaves
 * out has an equation that sets it to zero. */
#ifndef BIFMAP_CERTIFY_DEFINING_H
#define BIFMAP_CERTIFY_DEFINING_H

#include "proof/certify/ball_map.h"
#include "proof/certify/krawczyk.h"

typedef struct defining defining;

defining *defining_create(const proof_task *task, ball_map *map, slong precision);
void defining_free(defining *d);
ball_system defining_system(defining *d);

/* Sets a tiny box round the point that was located. A branch point gets VERDICT_UNDECIDED if it
 * lies in no invariant plane. */
verdict defining_begin(defining *d, arb_ptr box);

/* For the proven box: why it is not a point of the type and least period claimed, or NULL. It sets
 * the variables of an invariant plane to exactly zero. */
const char *defining_confirm(defining *d, arb_ptr box);

/* Whether x and p, with which the box begins, are those of the task's point, within its errors. */
bool defining_is_located(const proof_task *task, arb_srcptr box);

/* The eigenvector, its pivot and the multiplier, from the unknowns. */
slong defining_eigenpair(const defining *d, arb_srcptr box, acb_ptr vector, acb_t multiplier);

#endif
