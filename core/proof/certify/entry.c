#include "proof/certify/entry.h"

#include "model/loading/catalogue.h"
#include "proof/certify/prover.h"

#include <string.h>

const void *prover_entry(const char *symbol) {
    const prover *found = catalogue_module_symbol(PROVER_FILE, "bifmap_prover");
    return found && strcmp(found->version, BIFMAP_VERSION) == 0
               ? catalogue_module_symbol(PROVER_FILE, symbol)
               : NULL;
}
