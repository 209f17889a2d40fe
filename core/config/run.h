/* A run file, validated, with its model loaded. */
#ifndef BIFMAP_CONFIG_RUN_H
#define BIFMAP_CONFIG_RUN_H

#include "bifurcation/cycles/search.h"
#include "bifurcation/diagram/request.h"
#include "config/figure_settings.h"
#include "config/state_formulas.h"
#include "dynamics/attractors/basins.h"
#include "dynamics/simulation/orbit.h"
#include "dynamics/simulation/scan.h"
#include "invariant/manifolds/manifolds.h"
#include "model/loading/model.h"
#include "run/document/document.h"

/* An analysis that was not asked for is NULL. */
typedef struct run {
    const char *file;
    const char *description; /* may be NULL */
    const model *loaded;
    model *owned;             /* the same, or NULL if it is the caller's */
    const char *model_source; /* the file that it came from */
    problem posed;
    const state_formulas *formulas;     /* of its start and bounds */
    const char *const *parameter_texts; /* as typed; NULL for one that has the model's default */

    const search_request *fixed_points;
    const continuation_request *continuation;
    const parameter_range *curves;
    curves_request curve_options;
    size_t certified_digits; /* 0 for no proofs */
    bool complete;           /* prove that the lists are */
    size_t max_boxes;        /* of such a proof; 0 for the default */
    typed_limits limits;     /* of such a proof */
    /* With each parameter moved into the range that it is varied in, the start for those values,
     * and the bounds over those ranges. */
    problem continued;
    const char **continued_texts; /* its parameters, in the manner of `parameter_texts` */
    const manifolds_request *manifolds;
    const orbit_request *orbit;
    const scan_request *sweep, *plane;
    const basins_request *basins;
    figure_settings figures;

    notes remarks;
    arena memory;
} run;

/* NAME=VALUE, each over a size or a parameter of the file, or a variable of its start. */
typedef struct overrides {
    const char *const *items;
    size_t count;
} overrides;

#endif
