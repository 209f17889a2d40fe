/* A window is checked against the map, by solving for one of its cycles anew. */
#ifndef BIFMAP_WINDOWS_CHECK_H
#define BIFMAP_WINDOWS_CHECK_H

#include "bifurcation/windows/window.h"

/* Removes each window that is another from a different point of its cycle, and with a warning each
 * whose cycle is unstable, or not shown to have its period. The rest keep their order. */
bool windows_check(const study *s, window_list *list, failure *why);

#endif
