/* The section `certify`: a proof of each special point of the continuation. */
#ifndef BIFMAP_CERTIFY_ANALYSIS_H
#define BIFMAP_CERTIFY_ANALYSIS_H

#include "proof/certify/proof.h"
#include "run/analysis.h"

typedef struct certify_job {
    size_t digits;
    const certificate *certificates; /* NULL, or one for each special point of the diagram */
} certify_job;

extern const analysis certify_analysis;

static inline certify_job *certify_of(const run *r) {
    return run_data(r, &certify_analysis);
}

void publish_certificates(const run *r, struct publication *out);

#endif
