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

/* A longest stable stretch of a branch, by its rows. On a closed branch it may go round the end. */
typedef struct stable_stretch {
    size_t first, last;
    size_t sink;          /* a stable row of it */
    size_t next, overlap; /* the search's own */
} stable_stretch;

/* Moves on to the branch's next one, or from a zeroed one to its first. False if there is none. */
bool stretch_next(const path *rows, stable_stretch *one);

/* Those of the study's branches, of periods 2 to `windows`, by their lower ends. */
bool windows_list(const study *s, window_list *out, failure *why);

#endif
