/* Loading a shared library as its file is now, with its globals its own. */
#ifndef BIFMAP_LOADING_LOADER_H
#define BIFMAP_LOADING_LOADER_H

#include "base/files.h"

/* Writing into a loaded library's file changes the running code. A private copy is safe from that,
 * and costs most of a millisecond. It is only a preference: the other way may be the only one. */
typedef enum load_manner { LOAD_IN_PLACE, LOAD_A_COPY } load_manner;

/* A handle for dlsym and dlclose, or NULL. Messages are about `where`. */
void *loader_open(const char *path, load_manner manner, place where, failure *why);

/* Creates a scratch folder in $TMPDIR, /tmp or $XDG_RUNTIME_DIR, where code may run. */
bool loader_create_scratch(file_path *scratch);

#endif
