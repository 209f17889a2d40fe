/* Equations that have the names of a model in C, so that formulas can be read against it. */
#ifndef BIFMAP_EVALUATION_STAND_IN_H
#define BIFMAP_EVALUATION_STAND_IN_H

#include "model/equations/equations.h"

/* Their map is the identity, and each name is a `let`. Of a huge model they have the arrays, and
 * those other names that `users` mention. The time of a forcing is t. False if `memory` fails. */
bool stand_in_equations(const bifmap_plugin *plugin, formula_span users, arena *memory,
                        equations *typed);

#endif
