/* A typed model to its programs: one for the map, and one that computes the parameters' defaults.
 */
#ifndef BIFMAP_EQUATIONS_ASSEMBLE_H
#define BIFMAP_EQUATIONS_ASSEMBLE_H

#include "model/equations/equations.h"
#include "model/equations/program.h"

typedef enum angle_reading {
    ANGLES_AS_GIVEN,
    ANGLES_WITHIN_A_TURN /* each declared angle is reduced before an equation sees it */
} angle_reading;

/* Both programs have been initialised, and keep names in `memory` and in `typed`. The defaults are
 * the "next values" of theirs. */
bool assemble(const equations *typed, angle_reading angles, arena *memory, program *map,
              program *defaults, failure *why);
/* The map alone, with one more variable at its end for each of `outputs`, whose next value that is.
 * In these, x is the present state however the equations count time, and an earlier output is a
 * name unless the model has that itself. */
bool assemble_with_outputs(const equations *typed, formula_span outputs, arena *memory,
                           program *map, failure *why);

#endif
