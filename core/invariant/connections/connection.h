/* What is found of the orbits that connect the saddles of a planar map. */
#ifndef BIFMAP_CONNECTIONS_CONNECTION_H
#define BIFMAP_CONNECTIONS_CONNECTION_H

#include "bifurcation/diagram/diagram.h"

/* A row's unknowns are the source's states and the parameter. It keeps these. */
enum connection_value {
    CONNECTION_POINT, /* the two variables of the state that is farthest from the saddles */
    CONNECTION_STEPS = CONNECTION_POINT + 2,
    CONNECTION_VALUES
};

typedef struct connection {
    point_type type;    /* POINT_HOM if it returns to its saddle, and otherwise POINT_HET */
    size_t branches[2]; /* of its source and its target */
    size_t periods[2];
    path rows;
} connection;

typedef struct tangency {
    size_t connection;
    double parameter, error;
    const double *saddles[2]; /* the states of the source and of the target */
    double multipliers[4];    /* of the source, as a special point has them */
    size_t steps;
    size_t count, farthest;
    const double *orbit; /* `count` states */
} tangency;

/* Starts zeroed. */
typedef struct connection_list {
    LIST(connection) connections;
    LIST(tangency) tangencies; /* those with the fewest steps first */
    arena memory;
} connection_list;

#endif
