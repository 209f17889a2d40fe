/* An expression graph on truncated power series of balls. Every result encloses the true one, with
 * each number meaning exactly its digits. */
#ifndef BIFMAP_CERTIFY_BALL_SERIES_H
#define BIFMAP_CERTIFY_BALL_SERIES_H

#include "model/equations/graph.h"
#include "proof/certify/balls.h"

typedef struct ball_series ball_series;

/* The variables and the parameter `varied` are the unknowns. */
ball_series *ball_series_create(const graph *g, size_t varied, slong precision);
void ball_series_free(ball_series *s);

void ball_series_run(ball_series *s, const arb_poly_struct *variables,
                     const arb_poly_struct *parameters, slong terms);
/* NULL unless the node is proven analytic in the unknowns throughout the balls. A branch that is
 * proven not to be taken need not be. */
const arb_poly_struct *ball_series_value(const ball_series *s, node which);

#endif
