/* What the figures of outputs share: a panel for each, and a band about its mean. */
#ifndef BIFMAP_RUN_OUTPUT_FIGURES_H
#define BIFMAP_RUN_OUTPUT_FIGURES_H

#include "run/publication.h"

/* Adds the panel of an output, in their order. If there are many, they go on in figures whose names
 * end in "-2", "-3" and so on. */
figure_panel *output_panel(publication *out, figure described, figure_axis x, size_t output);
/* Adds the band from the least to the greatest value of the panel's output, over these rows of a
 * table whose first column is x. It is left out where it has no width. */
void output_band(figure_panel *to, layer described, const table *t, size_t first, size_t count);

#endif
