/* What stands for a state wherever one is published: its variables, the norms of a large model's
 * arrays, or the quantities that the user chose. */
#ifndef BIFMAP_RUN_STATE_VIEW_H
#define BIFMAP_RUN_STATE_VIEW_H

#include "model/evaluation/norms.h"

/* Something with a value at each state. A position is NOT_FOUND in a list that lacks it. */
typedef struct quantity {
    const char *name;
    size_t variable, norm, let;
} quantity;

typedef struct state_view {
    const bifmap_plugin *plugin;
    size_t count;
    const char *const *names;
    const double *turns;        /* of each that is an angle, and 0 for the others; may be NULL */
    const quantity *quantities; /* NULL for the variables themselves */
    norm_list norms;            /* that these refer to */
    const struct lets *lets;    /* likewise; may be NULL */
} state_view;

state_view view_of_variables(const bifmap_plugin *plugin);
/* The norms, and then the elements of the arrays unless the model is huge. Like the next, it is the
 * view of the variables if `memory` fails. */
state_view view_of_norms(const bifmap_plugin *plugin, arena *memory);
state_view view_of_quantities(const bifmap_plugin *plugin, const quantity *chosen, size_t count,
                              norm_list norms, const struct lets *wanted, arena *memory);

/* The length of a turn, or 0 for what is no angle. */
static inline double view_turn(const state_view *view, size_t index) {
    return view->turns ? view->turns[index] : 0;
}

typedef struct placed_state {
    const double *values;
    const double *parameters; /* only a `let` reads these two */
    size_t time;              /* counts the steps of a forcing */
    bool as_norms;            /* `values` are the norms, which are all that was kept */
} placed_state;

/* How many doubles `room` needs. */
size_t view_room(const state_view *view);
/* The view's values, which lie in `room` or are the state's own. */
const double *view_apply(const state_view *view, placed_state state, double *room);
/* The same for a view without `let` names; NULL if `memory` fails. */
const double *view_of_state(const state_view *view, const double *state, arena *memory);

#endif
