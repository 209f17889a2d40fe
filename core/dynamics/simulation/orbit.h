/* One orbit from the start, with its neighbours. */
#ifndef BIFMAP_SIMULATION_ORBIT_H
#define BIFMAP_SIMULATION_ORBIT_H

#include "dynamics/simulation/simulator.h"
#include "dynamics/simulation/trespass.h"
#include "model/evaluation/problem.h"

typedef struct orbit_request {
    timing time;
    double perturb; /* 0 for no neighbours */
} orbit_request;

/* The states from step `transient` on, until the end, an escape or a stop. */
typedef struct series {
    const double *states;
    size_t count;
    const double *distances; /* of a neighbour from the orbit, at each of its states */
} series;

/* Starts zeroed, and is released with arena_free(&memory). */
typedef struct orbit {
    series own;
    series detailed;    /* for a forced model, with the steps between those; otherwise the same */
    series *neighbours; /* one for each variable, which starts `perturb` higher */
    size_t neighbour_count;
    bool finished; /* otherwise the fate and the exponents are unknown */
    fate end;
    trespass outside; /* `at` is the step */
    size_t exponent_count;
    double *exponents;
    double *rotations;  /* for each angle */
    double *invasion;   /* for each species; NULL unless that was measured to the end */
    double *statistics; /* of the outputs */
    arena memory;
} orbit;

/* How many of `detailed` there are to each state of `own`. */
static inline size_t orbit_substeps(const bifmap_plugin *plugin) {
    return plugin->step && plugin->forcing_period ? plugin->forcing_period : 1;
}

bool orbit_simulate(const problem *posed, orbit_request request, watcher watch, orbit *result,
                    failure *why);

#endif
