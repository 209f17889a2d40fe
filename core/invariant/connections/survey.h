/* Where along the range to look for connections, and between which saddles. */
#ifndef BIFMAP_CONNECTIONS_SURVEY_H
#define BIFMAP_CONNECTIONS_SURVEY_H

#include "bifurcation/diagram/request.h"
#include "invariant/connections/seeds.h"

/* Starts zeroed. */
typedef struct connection_survey {
    LIST(double) values; /* at which the manifolds were crossed, in rising order */
    seed_list found;
} connection_survey;

/* False if memory runs out. */
bool survey_connections(const study *s, scaled_map *view, connection_survey *result);
void connection_survey_free(connection_survey *result);

#endif
