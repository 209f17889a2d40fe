/* The sections `orbit`, `sweep` and `plane`. */
#ifndef BIFMAP_SIMULATION_ANALYSIS_H
#define BIFMAP_SIMULATION_ANALYSIS_H

#include "dynamics/simulation/orbit.h"
#include "dynamics/simulation/scan.h"
#include "run/analysis.h"
#include "run/publication.h"

typedef struct orbit_job {
    orbit_request request;
    orbit found;
} orbit_job;

typedef struct scan_job {
    scan_request request;
    scan found;
} scan_job;

extern const analysis orbit_analysis, sweep_analysis, plane_analysis;
/* The key `perturb` of an orbit has needs of its own. The orbit reads and performs it. */
extern const analysis perturb_analysis;
/* The warnings about all three. */
extern const analysis orbit_doubts_step;

static inline orbit_job *orbit_of(const run *r) {
    return run_data(r, &orbit_analysis);
}

static inline scan_job *sweep_of(const run *r) {
    return run_data(r, &sweep_analysis);
}

static inline scan_job *plane_of(const run *r) {
    return run_data(r, &plane_analysis);
}

void publish_orbit(const run *r, publication *out);
void publish_sweep(const run *r, publication *out);
void publish_plane(const run *r, publication *out);

/* Invasion rates, of which there is one for each species. The first adds those that a row has to
 * `absent`; these then get the columns "invasion_y". */
void mark_absent(species_list all, const double *rates, bool *absent);
bool *absent_in_sweep(publication *out, const scan *sweep);
void columns_of_invasion(table *t, species_list all, const bool *absent);
void row_invasion(table_row *row, const double *rates);
/* The keys `invasion` and `invaders`, and a table in the account, if any species is absent. */
void publish_invasion(publication *out, datum *record, const double *rates, const char *where);
void tell_sweep_invasion(publication *out, const scan_job *own);
/* That a rate is in doubt on this orbit or attractor, or on those at `count` values of the sweep,
 * of which `first` is the first cell. The second does nothing if there are none. */
void warn_of_invasion(run *r, const char *where);
void warn_of_swept_invasion(run *r, const char *what, size_t count, size_t first);

/* The first call makes it. NULL if the run has no orbit to draw. */
figure_panel *portrait_panel(const run *r, publication *out);
/* Each shown quantity against the column `step`, or if it is `forced` against `time`. */
void draw_series(publication *out, figure described, const table *states, bool forced);
void draw_orbit(const run *r, publication *out);
void draw_sweep(const run *r, publication *out);
void draw_plane(const run *r, publication *out);

/* Adds the states of a sweep to a panel, as `cloud` describes them. */
typedef void cloud_filler(publication *out, figure_panel *to, layer cloud, const void *source);
/* The orbit diagram, alone and beneath any branches. */
void draw_orbit_diagram(publication *out, const scan_request *request, const char *caption,
                        cloud_filler *fill, const void *source);

#endif
