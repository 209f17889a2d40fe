/* What is to be proven, and the certificate that comes of it. */
#ifndef BIFMAP_CERTIFY_PROOF_H
#define BIFMAP_CERTIFY_PROOF_H

#include "bifurcation/diagram/diagram.h"

typedef struct proof_task {
    const bifmap_plugin *plugin;
    const char *const *parameter_texts; /* as typed; NULL for one that has the model's default */
    size_t parameter;                   /* the continued one */
    size_t digits;
    const special_point *point;
} proof_task;

/* Decimal numbers, rounded outwards. */
typedef struct enclosure {
    const char *lower, *upper;
} enclosure;

typedef struct certificate {
    const char *reason; /* why there is no proof; NULL if there is one */
    enclosure parameter;
    double nearest;        /* the double nearest to the proven value */
    enclosure *state;      /* of the cycle's first point */
    enclosure coefficient; /* NULLs if it has no enclosure */
    criticality proven;    /* CRITICALITY_UNKNOWN if that is not proven */
} certificate;

#endif
