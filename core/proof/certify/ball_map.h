/* The k-th iterate of a model's map, and its derivatives, in ball arithmetic.
 *
 * A point, like a direction, has n + 1 entries: the variables, then the continued parameter. Each
 * function fails unless the map is proven smooth throughout the balls that it meets. */
#ifndef BIFMAP_CERTIFY_BALL_MAP_H
#define BIFMAP_CERTIFY_BALL_MAP_H

#include "model/equations/checked.h"
#include "proof/certify/balls.h"
#include "proof/certify/proof.h"

typedef struct ball_map ball_map;

/* NULL if a parameter has no finite enclosure. */
ball_map *ball_map_create(const proof_task *task, const parsed_equations *parsed, slong precision);
void ball_map_free(ball_map *map);

/* The n variables after `steps` steps, each angle on the turn that is nearest to the point. */
bool ball_map_iterate(ball_map *map, arb_srcptr point, size_t steps, arb_ptr image);

/* The k-th iterate's derivative of this order, from 1 to 3, applied to as many directions. */
bool ball_map_form(ball_map *map, arb_srcptr point, size_t order, const arb_srcptr *directions,
                   arb_ptr out);
/* Its n + 1 columns of first derivatives. */
bool ball_map_jacobian(ball_map *map, arb_srcptr point, arb_mat_t jacobian);

#endif
