/* Which file a model's name or path means. */
#ifndef BIFMAP_RUN_MODEL_REFERENCE_H
#define BIFMAP_RUN_MODEL_REFERENCE_H

#include "model/loading/catalogue.h"

/* Whether a name ends as a model file's does. */
bool model_is_path(const char *reference);

/* Run files are often named after their model. A file that cannot be read is taken for a model, so
 * that its fault is reported rather than passed over. */
bool is_run_file(const char *path);

/* A name, or a path that is relative to the folder `beside`. With NULL for that, a path is relative
 * to the current folder, and a name is not looked for there. `where` is for messages. */
bool model_locate(const char *reference, const char *beside, place where, file_path *found,
                  failure *why);

/* The models that can be called by name from anywhere. */
void model_list(catalogue *known);

#endif
