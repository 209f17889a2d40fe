/* C source to a plugin, with the system's compiler ($CC, or cc). */
#ifndef BIFMAP_LOADING_COMPILE_H
#define BIFMAP_LOADING_COMPILE_H

#include "base/files.h"

/* Either generated text or a user's file. */
typedef struct c_source {
    const text *generated;
    const char *path;
} c_source;

/* `library` appears whole or not at all, even if several processes write it at once. If `read` is
 * not NULL, it gets the files that the compiler says it read for a user's file, as a run of
 * terminated paths; none if the compiler does not say. */
bool compile_plugin(c_source source, const char *library, text *read, failure *why);

/* The folder of a user's file, as it is spelled in `read`. */
file_path compile_folder(const char *path);

/* Changes with the source's own text, the kind of machine, and the compiler's options. */
bool compile_fingerprint(c_source source, uint64_t *fingerprint, failure *why);

#endif
