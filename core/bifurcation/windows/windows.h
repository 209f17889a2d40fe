/* A diagram with every window of stable cycles that can be found. */
#ifndef BIFMAP_WINDOWS_WINDOWS_H
#define BIFMAP_WINDOWS_WINDOWS_H

#include "bifurcation/windows/window.h"

/* As explore(), with the branches of the windows too. */
bool windows_explore(const study *s, size_t threads, window_list *out, failure *why);

#endif
