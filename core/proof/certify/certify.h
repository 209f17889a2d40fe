/* Certificates for the special points of a diagram. */
#ifndef BIFMAP_CERTIFY_CERTIFY_H
#define BIFMAP_CERTIFY_CERTIFY_H

#include "bifurcation/diagram/request.h"
#include "proof/certify/prover.h"

/* One for each point, in the diagram's memory; NULL if that runs out. A point without a proof gets
 * a warning, and a proven criticality replaces the computed one. Fails if there is no prover, and
 * then gives that as each point's reason. */
bool certify_points(const study *s, const char *const *parameter_texts, size_t digits,
                    const certificate **certificates, failure *why);

#endif
