/* The homoclinic and heteroclinic orbits of the saddles on a study's branches, and their
 * tangencies. The map is planar, and its bounds are finite but for those of angles. */
#ifndef BIFMAP_CONNECTIONS_CONNECTIONS_H
#define BIFMAP_CONNECTIONS_CONNECTIONS_H

#include "bifurcation/diagram/request.h"
#include "invariant/connections/connection.h"

/* With `second`, each tangency is also followed in that parameter, and joins the study's curves. */
bool connections_follow(const study *s, const parameter_range *second,
                        const curves_request *options, connection_list *found, failure *why);
void connections_free(connection_list *found);

#endif
