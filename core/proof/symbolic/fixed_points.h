/* The fixed points of a map as formulas. Variable i of one is its values.of[i], and the Jacobian
 * there is solution_value(point, quotient_derivative(map->next[i], j)). */
#ifndef BIFMAP_SYMBOLIC_FIXED_POINTS_H
#define BIFMAP_SYMBOLIC_FIXED_POINTS_H

#include "proof/symbolic/field_map.h"

/* Those with the most variables at zero come first, and those without a closed form last. */
solution_list fixed_points_solve(const field_map *map);

#endif
