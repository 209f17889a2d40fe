/* Models as users give them: a mapping of equations, a path, or a name. */
#ifndef BIFMAP_CONFIG_MODEL_FILE_H
#define BIFMAP_CONFIG_MODEL_FILE_H

#include "base/files.h"
#include "config/document.h"
#include "equations/equations.h"
#include "model/catalogue.h"
#include "model/model.h"

/* `typed` points into the tree and into `memory`. Without a name, it takes the file's. */
bool model_read_equations(const entry *mapping, arena *memory, equations *typed, failure *why);

/* The file's name without its ending; NAME/model.yaml is called after its folder. */
file_path model_name_of_file(const char *file);

/* The C source of the plugin for a model file. */
bool model_generate(const char *path, text *source, failure *why);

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

/* A .yaml, .c or .so file, compiled if need be. */
model *model_load_file(const char *path, failure *why);
model *model_load_mapping(const entry *mapping, failure *why);

#endif
