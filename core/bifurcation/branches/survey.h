/* Finds the branches of one period inside the bounds, anywhere in the range. */
#ifndef BIFMAP_BRANCHES_SURVEY_H
#define BIFMAP_BRANCHES_SURVEY_H

#include "bifurcation/cycles/search.h"
#include "bifurcation/diagram/request.h"

typedef struct survey_client {
    void *self;
    /* Takes a cycle at this value of the parameter, and traces its branch if that is new. False
     * is a failure. */
    bool (*take)(void *self, const found_cycle *found, double value);
    bool (*stopped)(void *self);
} survey_client;

bool survey_range(const study *s, survey_client client, failure *why);

#endif
