/* A large model's results with norms in the place of its variables, so that the tables, figures and
 * words made for a few variables serve it too. */
#ifndef BIFMAP_ANALYSIS_OVERVIEW_H
#define BIFMAP_ANALYSIS_OVERVIEW_H

#include "analysis/results.h"
#include "model/evaluation/norms.h"

/* Up to MAX_DENSE_VARIABLES the elements of the arrays follow the norms. */
struct overview {
    norm_list norms;
    bifmap_plugin plugin; /* only to be named and counted: it has no map */
    run asked;
    results shown; /* without warnings and errors */
    arena memory;
};

/* Sets all->brief, if the model is large and the run has only branches, an orbit and a sweep. */
bool overview_make(results *all, failure *why);
void overview_free(overview *brief);

static inline const results *results_shown(const results *all) {
    return all->brief ? &all->brief->shown : all;
}

/* The rows of a branch whose whole states are saved: its ends, and those at `report_at` values. */
bool row_is_saved_whole(const results *all, const branch *b, size_t row);

#endif
