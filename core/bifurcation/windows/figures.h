/* The windows on the diagram and among the rotation numbers of circles, and the figure `windows`.
 */
#ifndef BIFMAP_WINDOWS_FIGURES_H
#define BIFMAP_WINDOWS_FIGURES_H

#include "run/publication.h"
#include "run/run.h"

void draw_windows(const run *r, publication *out);

#endif
