/* Equations in a special point's state and parameter that are regular there, however degenerate the
 * point is. With F the k-th iterate and A its Jacobian, they say that F(x, p) = x, and that this
 * matrix has the rank that it seems to have:
 *
 *     LP: A - I      PD: A + I      BP: (A - I, F_p)      NS: A^2 - 2 c A + I
 *
 * While their own Jacobian lacks full rank, they say the same of it. The unknowns are x, p, and at
 * a Neimark-Sacker point the cosine c. They are the variables of each graph. */
#ifndef BIFMAP_SYMBOLIC_DEFLATION_H
#define BIFMAP_SYMBOLIC_DEFLATION_H

#include "model/equations/checked.h"
#include "proof/certify/krawczyk.h"
#include "proof/certify/proof.h"

/* The graph has only what these need. */
typedef struct expressions {
    graph g;
    size_t count;
    node *nodes;
} expressions;

typedef struct deflated {
    slong n, size, precision; /* the numbers of variables and unknowns; bits for the next call */
    expressions step;         /* one step of the map */
    expressions equations;    /* all of them */
    expressions square;       /* `size` independent ones, and then their Jacobian by rows */
    arena memory;
} deflated;

typedef enum deflation { DEFLATED, NOT_ISOLATED, TOO_MANY_OPERATIONS } deflation;

/* Ranks are judged over `box`, which should hold the true point. `d` starts with its sizes and
 * precision, and is to be freed in any case. */
deflation deflated_build(const proof_task *task, const parsed_equations *parsed, arb_srcptr box,
                         deflated *d);
void deflated_free(deflated *d);
ball_system deflated_system(deflated *d);

/* Encloses nodes of one of its graphs. False unless they are proven smooth over the unknowns u. */
bool deflated_enclose(const deflated *d, const graph *g, size_t count, const node *wanted,
                      arb_srcptr u, arb_ptr out);

#endif
