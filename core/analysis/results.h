/* A shallow copy of what the analyses found, for those in report/ and figures/ that do not use the
 * accessors. What was not asked for is zero. */
#ifndef BIFMAP_ANALYSIS_RESULTS_H
#define BIFMAP_ANALYSIS_RESULTS_H

#include "bifurcation/branches/analysis.h"
#include "bifurcation/curves/analysis.h"
#include "bifurcation/cycles/analysis.h"
#include "bifurcation/windows/analysis.h"
#include "dynamics/attractors/analysis.h"
#include "dynamics/simulation/analysis.h"
#include "invariant/circles/analysis.h"
#include "invariant/connections/analysis.h"
#include "invariant/manifolds/analysis.h"
#include "proof/certify/analysis.h"
#include "proof/complete/analysis.h"

typedef struct overview overview;
typedef struct chosen chosen;

typedef struct results {
    run *asked;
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
} results;

static inline const search_request *asked_fixed_points(const run *r) {
    return fixed_points_of(r) ? &fixed_points_of(r)->request : NULL;
}

static inline const continuation_request *asked_continuation(const run *r) {
    return continuation_of(r) ? &continuation_of(r)->request : NULL;
}

static inline const manifolds_request *asked_manifolds(const run *r) {
    return manifolds_of(r) ? &manifolds_of(r)->request : NULL;
}

static inline const orbit_request *asked_orbit(const run *r) {
    return orbit_of(r) ? &orbit_of(r)->request : NULL;
}

static inline const scan_request *asked_sweep(const run *r) {
    return sweep_of(r) ? &sweep_of(r)->request : NULL;
}

static inline const scan_request *asked_plane(const run *r) {
    return plane_of(r) ? &plane_of(r)->request : NULL;
}

static inline const basins_request *asked_basins(const run *r) {
    return basins_of(r) ? &basins_of(r)->request : NULL;
}

static inline const parameter_range *asked_curves(const run *r) {
    return curves_of(r) ? &curves_of(r)->across : NULL;
}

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
