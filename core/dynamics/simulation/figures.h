/* The figures of an orbit, a sweep and a plane. */
#ifndef BIFMAP_SIMULATION_FIGURES_H
#define BIFMAP_SIMULATION_FIGURES_H

#include "dynamics/simulation/scan.h"
#include "run/publication.h"
#include "run/run.h"

/* The first call makes it. NULL if the run has no orbit to draw. */
figure_panel *portrait_panel(const run *r, publication *out);
void draw_orbit(const run *r, publication *out);
void draw_sweep(const run *r, publication *out);
void draw_plane(const run *r, publication *out);

/* Adds the states of a sweep to a panel, as `cloud` describes them. */
typedef void cloud_filler(publication *out, figure_panel *to, layer cloud, const void *source,
                          bool beneath);
/* The orbit diagram, alone and beneath any branches. */
void draw_orbit_diagram(publication *out, const scan_request *request, const char *caption,
                        cloud_filler *fill, const void *source);

#endif
