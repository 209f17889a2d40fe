/* Conditions on parameters, as in sin(2*pi*t/T) > 0. The compiled map has only the parameters'
 * doubles, so there it takes what is within rounding of a tie for one. */
#ifndef BIFMAP_EQUATIONS_TIES_H
#define BIFMAP_EQUATIONS_TIES_H

#include "model/equations/program.h"

/* Gives KEEPS_TIES to the operations on parameters that lead to a decision without variables. */
void ties_mark(program *model);

#endif
