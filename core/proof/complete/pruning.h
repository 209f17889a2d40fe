/* Branch and prune: every solution of some conditions inside some boxes. */
#ifndef BIFMAP_COMPLETE_PRUNING_H
#define BIFMAP_COMPLETE_PRUNING_H

#include "base/notes.h"
#include "proof/complete/conditions.h"
#include "proof/complete/undecided.h"

/* Boxes one after another, each of n + 2 intervals. */
typedef struct box_list {
    LIST(interval) sides;
} box_list;

bool box_list_add(box_list *list, size_t size, const interval *box);

/* What the searches of one proof share. */
typedef struct pruner {
    size_t threads;
    watcher watch;
    double scale[BOX_SIZE];     /* the size of the whole region */
    double in_ratios[BOX_SIZE]; /* log(upper / lower) of a side that is measured so, or 0 */
    size_t boxes, max_boxes;
    bool interrupted;
    undecided *open;
} pruner;

/* Has a side measured in ratios if it is of one sign, and that is asked or it spans decades. */
void pruner_measure(pruner *p, size_t side, interval whole, bool logarithmic);
/* What a change of a side is measured against, near a value of this size. */
double pruner_scale_at(const pruner *p, size_t side, double size);

/* Adds a narrow box round each solution, which has no other; one solution may get several. What is
 * left over goes to p->open. The result does not depend on the threads. False if memory runs out.
 */
bool prune(pruner *p, const conditions *c, const box_list *region, box_list *solutions);

#endif
