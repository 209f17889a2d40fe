/* Differences that would round a small quantity to zero, such as 1 - exp(-a*P) for a rare P. */
#ifndef BIFMAP_EQUATIONS_CANCELLATION_H
#define BIFMAP_EQUATIONS_CANCELLATION_H

#include "model/equations/graph.h"

/* Copies `from` into `to`, in the same order, and sets copies[i] to the copy of node i. Each copy
 * has the same value in exact arithmetic, and the same domain. A difference A - A*E, where E is
 * made of exponentials and of powers that may be near 1, keeps its digits, and so does log(1 + u).
 */
void copy_without_cancellation(const graph *from, graph *to, node *copies);

#endif
