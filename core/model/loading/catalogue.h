/* The models that can be called by name. */
#ifndef BIFMAP_LOADING_CATALOGUE_H
#define BIFMAP_LOADING_CATALOGUE_H

#include "base/files.h"
#include "base/memory.h"

/* Starts zeroed. Sorted by name; a name's path is the one that catalogue_find gives. */
typedef struct catalogue {
    LIST(const char *) names;
    arena memory;
} catalogue;

/* Empty if it is missing. It is found relative to the program or library that holds this code, so
 * that an installation can move. The build tree has the same layout as an installation. */
file_path catalogue_bundled_folder(void);

/* A symbol of one of bifmap's own modules, whose file is given from that folder. NULL if either is
 * missing. The module stays loaded. */
const void *catalogue_module_symbol(const char *file, const char *symbol);

typedef bool (*file_test)(const char *path);

/* Looks for NAME.yaml, NAME.c, NAME.so, NAME/model.yaml and NAME/model.c in `beside` (may be NULL),
 * then in the folders of $BIFMAP_PLUGIN_PATH, then among the bundled models. Files for which
 * `except` is true are passed over. */
bool catalogue_find(const char *name, const char *beside, file_test except, file_path *found);

/* The names on $BIFMAP_PLUGIN_PATH and of the bundled models. */
void catalogue_list(catalogue *list, file_test except);
void catalogue_free(catalogue *list);

#endif
