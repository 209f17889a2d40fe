/* A window: a longest stretch of a branch of cycles along which they are stable. */
#ifndef BIFMAP_WINDOWS_WINDOW_H
#define BIFMAP_WINDOWS_WINDOW_H

#include "bifurcation/diagram/request.h"

typedef struct periodic_window {
    size_t period, branch;
    double range[2];     /* ascending */
    const char *ends[2]; /* the code of the point there, or why the branch ends */
    size_t rows[2];      /* the first and the last; on a closed branch they may go round its end */
    size_t turns;        /* round its circle in one period; 0 if it is on none */
} periodic_window;

/* Starts zeroed, and is released with free(items). */
typedef LIST(periodic_window) window_list;

/* The last row of the stretch of a branch that begins at `first`, and a stable row of it or
 * SIZE_MAX. */
size_t window_stretch(const path *rows, size_t first, size_t *sink);

/* Those of the study's branches, of periods 2 to `windows`, by their lower ends. */
bool windows_list(const study *s, window_list *out, failure *why);

#endif
