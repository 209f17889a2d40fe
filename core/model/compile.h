/* C source to a plugin, with the system's compiler ($CC, or cc). */
#ifndef BIFMAP_MODEL_COMPILE_H
#define BIFMAP_MODEL_COMPILE_H

#include "base/text.h"

/* Either generated text or a user's file. */
typedef struct c_source {
    const text *generated;
    const char *path;
} c_source;

/* `library` appears whole or not at all, even if several processes write it at once. */
bool compile_plugin(c_source source, const char *library, failure *why);

/* Changes whenever the plugin would: with the source, the headers that it includes in quotes, and
 * the compiler's options. */
bool compile_fingerprint(c_source source, uint64_t *fingerprint, failure *why);

#endif
