/* The figure `diagram`, the branches' multipliers, and a large model's states on them. */
#ifndef BIFMAP_BRANCHES_FIGURES_H
#define BIFMAP_BRANCHES_FIGURES_H

#include "run/publication.h"
#include "run/run.h"

void draw_branches(const run *r, publication *out);
/* Makes room under the branches for an orbit diagram over this range. NULL if there are no
 * branches, or if they have another parameter or scale. */
figure_panel *diagram_underlay(publication *out, parameter_range swept);

#endif
