/* Loading the prover's module, which has all the code that needs Arb or FLINT. */
#ifndef BIFMAP_CERTIFY_ENTRY_H
#define BIFMAP_CERTIFY_ENTRY_H

#define NO_PROVER                                                                                  \
    "this bifmap has no prover; install Arb or FLINT 3, as ./quickstart does, and build it again"

/* NULL if the module is missing, or is another version's. It stays loaded, since results point to
 * its text. */
const void *prover_entry(const char *symbol);

#endif
