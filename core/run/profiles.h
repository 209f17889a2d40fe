/* The figure of a large model's whole state: a profile of each array with one index, and a heat map
 * of each with two. */
#ifndef BIFMAP_RUN_PROFILES_H
#define BIFMAP_RUN_PROFILES_H

#include "run/publication.h"

/* `state` comes from publish_whole_state, or is NULL. `where` follows "x at " in the titles. */
void draw_profiles(publication *out, figure described, const table *state, const char *where);

#endif
