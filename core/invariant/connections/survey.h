/* Where along the range to look for connections, and between which saddles. */
#ifndef BIFMAP_CONNECTIONS_SURVEY_H
#define BIFMAP_CONNECTIONS_SURVEY_H

#include "bifurcation/diagram/request.h"
#include "invariant/connections/seeds.h"

/* False if memory runs out. */
bool survey_connections(const study *s, scaled_map *view, seed_list *result);

#endif
