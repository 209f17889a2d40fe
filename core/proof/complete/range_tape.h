/* Some nodes of a graph, ready to be evaluated over boxes. */
#ifndef BIFMAP_COMPLETE_RANGE_TAPE_H
#define BIFMAP_COMPLETE_RANGE_TAPE_H

#include "model/equations/graph.h"
#include "proof/complete/ranges.h"

/* The graph's only leaves are numbers and variables. What depends on no variable is worked out
 * once.
 */
typedef struct range_tape {
    instruction *code;
    range *constants;
    uint32_t *outputs;
    size_t length;
    bool *still;   /* of a corner: its operands do not move where they are smooth */
    bool *chooses; /* of a sum: it joins the two sides of an `if` */
} range_tape;

/* If `memory` fails, the tape is empty. */
range_tape range_tape_create(arena *memory, const graph *g, size_t count, const node *outputs);

/* `work` has room for the tape's length. Output i is then work[outputs[i]]. */
void range_tape_run(const range_tape *program, const interval *box, range *work);

/* Of nodes that are wanted over one box only. False if memory runs out; they may then be anything.
 */
bool ranges_over(const graph *g, size_t count, const node *wanted, const interval *box,
                 range *found);

#endif
