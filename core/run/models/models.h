/* The model of a run: which file a name means, reading it, and giving it other sizes. */
#ifndef BIFMAP_RUN_MODELS_H
#define BIFMAP_RUN_MODELS_H

#include "base/files.h"
#include "model/equations/equations.h"
#include "model/loading/catalogue.h"
#include "model/loading/model.h"
#include "run/document/document.h"

/* `typed` points into the tree and into `memory`. Without a name, it takes the file's. */
bool model_read_equations(const entry *mapping, arena *memory, equations *typed, failure *why);

typedef LIST(formula) formula_list;
/* Appends the pairs of one section (may be NULL), with a line for each element of a list. */
bool model_read_lines(const entry *mapping, section which, arena *memory, formula_list *all,
                      failure *why);

/* The file's name without its ending; NAME/model.yaml is called after its folder. */
file_path model_name_of_file(const char *file);

/* The C source of the plugin for a model file. */
bool model_generate(const char *path, text *source, failure *why);

/* A .yaml, .c or .so file, compiled if need be. */
model *model_load_file(const char *path, failure *why);
/* The same for a program that lives on, while the file may be overwritten. */
model *model_load_detached(const char *path, failure *why);
model *model_load_mapping(const entry *mapping, failure *why);

/* The mapping `written`, with the pairs of `parameters` (may be NULL) that it lacks. If it lists
 * parameters of its own, it gains only names that its equations mention, so that a misspelt one is
 * still refused. NULL on failure. */
const entry *model_with_parameters(const entry *written, const entry *parameters, arena *memory,
                                   failure *why);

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

bool plugin_has_size(const bifmap_plugin *plugin, const char *name);

/* Each of `settings` is NULL or a mapping, and a later one wins. Keys that are no size are passed
 * over. *resized stays NULL if no size is set. */
bool model_resize(const bifmap_plugin *plugin, const entry *const *settings, size_t count,
                  model **resized, failure *why);

/* Compiles the model again if the run's `parameters` or its `set` (either may be NULL) make, change
 * or cut a tie between parameters. Otherwise *tied stays NULL. */
bool model_retie(const bifmap_plugin *plugin, const entry *parameters, const entry *set,
                 model **tied, failure *why);

#endif
