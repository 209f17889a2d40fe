/* The arrays of a model: their shapes, from the left sides, and their places among the values. */
#ifndef BIFMAP_EQUATIONS_LAYOUT_H
#define BIFMAP_EQUATIONS_LAYOUT_H

#include "model/equations/left_side.h"

/* Declares the array that a left side belongs to, or widens it, and sets left->array. */
bool layout_declare(program *model, scope *names, array_role role, left_side *left, failure *why);

/* Adds the statements that move each variable's earlier values one step back. */
void layout_add_delays(program *model);
/* Numbers the values of one role, and checks its limit. Delayed variables follow all the others. */
bool layout_place(program *model, array_role role, failure *why);

#endif
