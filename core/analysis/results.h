/* All that a run computed. Reports read it and compute nothing. */
#ifndef BIFMAP_ANALYSIS_RESULTS_H
#define BIFMAP_ANALYSIS_RESULTS_H

#include "bifurcation/windows/window.h"
#include "config/run.h"
#include "dynamics/attractors/coexistence.h"
#include "invariant/circles/family.h"
#include "invariant/connections/connection.h"
#include "proof/certify/proof.h"
#include "proof/complete/completeness.h"

typedef struct overview overview;
typedef struct chosen chosen;

/* Starts zeroed but for `asked` and `threads`. */
typedef struct results {
    const run *asked;
    size_t threads; /* 0 for one on each processor */
    cycle_list fixed_points;
    diagram found;
    circle_families circles;
    window_list windows;
    connection_list connections;
    manifold_list manifolds;
    const certificate *certificates; /* NULL, or one for each special point */
    completeness all_cycles, all_points;
    orbit orbit;
    scan sweep, plane;
    basins basins;
    coexistence coexisting;
    overview *brief; /* of a large model; otherwise NULL */
    chosen *picked;  /* with `figures: show`; otherwise NULL */
    notes warnings;
    notes errors; /* what was asked for and could not be computed */
    bool interrupted;
} results;

/* The names of the data files. Branches and curves are numbered from 1. */
#define BRANCH_FILE "branch-%zu.csv"
#define CYCLES_FILE "branch-%zu-cycles.csv"
#define ROW_STATE_FILE "branch-%zu-row-%zu.csv"
#define POINT_STATE_FILE "point-%zu.csv"
#define CURVE_FILE "curve-%zu.csv"
#define CIRCLE_FILE "circle-%zu.csv"
#define CIRCLE_PHASES_FILE "circle-%zu-phases.csv"
#define CIRCLE_POINTS_FILE "circle-%zu-points.csv"
#define CONNECTION_FILE "connection-%zu.csv"
#define TANGENCY_FILE "tangency-%zu.csv"
#define MANIFOLD_FILE "manifold-%zu.csv"
#define CRITICAL_FILE "critical-curve.csv"
#define CRITICAL_IMAGE_FILE "critical-image.csv"
#define ORBIT_FILE "orbit.csv"
#define ORBIT_STATE_FILE "orbit-state.csv"
#define NEIGHBOURS_FILE "orbit-neighbours.csv"
#define SWEEP_FILE "sweep.csv"
#define SWEEP_STATES_FILE "sweep-states.csv"
#define SWEEP_ROTATIONS_FILE "sweep-rotations.csv"
#define SWEEP_ATTRACTORS_FILE "sweep-attractors.csv"
#define SWEEP_POINTS_FILE "sweep-attractor-states.csv"
#define SWEEP_SHARES_FILE "sweep-shares.csv"
#define PLANE_FILE "plane.csv"
#define BASINS_FILE "basins.csv"
#define ATTRACTORS_FILE "attractors.csv"
#define ATTRACTOR_POINTS_FILE "attractor-points.csv"

#endif
