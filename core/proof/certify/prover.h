/* The prover is a module of its own, which only runs that ask for proofs load. Arb is then
 * optional, and costs the others nothing. */
#ifndef BIFMAP_CERTIFY_PROVER_H
#define BIFMAP_CERTIFY_PROVER_H

#include "proof/certify/proof.h"

typedef struct prover {
    const char *version; /* of bifmap */
    /* The certificate's text lives in `memory`. */
    certificate (*prove)(const proof_task *task, arena *memory);
} prover;

#define PROVER_FILE "../prover.so" /* from the folder of the bundled models */
__attribute__((visibility("default"))) extern const prover bifmap_prover;

#endif
