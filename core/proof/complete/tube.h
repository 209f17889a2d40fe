/* A chain of boxes round a traced branch, which proves it to be one smooth curve of cycles. */
#ifndef BIFMAP_COMPLETE_TUBE_H
#define BIFMAP_COMPLETE_TUBE_H

#include "numerics/continuation/path.h"
#include "proof/complete/pruning.h"

/* An arc of the branch, or a gap between arcs. Each begins where the one before it ends. */
typedef struct tube_piece {
    size_t link;                /* it lies between this row and the next */
    bool proven;                /* its box holds one arc and nothing else */
    interval ends[2][BOX_SIZE]; /* of an arc, each round a point of it */
    interval box[BOX_SIZE];
} tube_piece;

/* Starts zeroed. */
typedef struct tube {
    const path *rows;
    const pruner *search;
    conditions curve; /* of its face */
    double scale[BOX_SIZE];
    LIST(tube_piece) pieces;
    bool closed; /* the last piece ends where the first begins */
    range *work;
    arena memory;
} tube;

/* What is not proven goes to p->open. False if memory runs out. */
bool tube_build(tube *t, pruner *p, cycle_graph *map, const path *rows);
void tube_free(tube *t);

/* A narrow box round a cycle of the branch, halfway along a piece that is proven. */
bool tube_middle(const tube *t, const tube_piece *piece, interval *box);

#endif
