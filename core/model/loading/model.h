/* A plugin that has been loaded and checked. */
#ifndef BIFMAP_LOADING_MODEL_H
#define BIFMAP_LOADING_MODEL_H

#include "base/notes.h"
#include "bifmap/plugin.h"
#include "model/loading/loader.h"

typedef struct model model;

/* Loading a shared library runs its code. Messages name `source`, the file that the user knows. */
model *model_open(const char *path, load_manner manner, const char *source, failure *why);
/* A model whose descriptor is in the program itself. What it points to must outlive the model. */
model *model_adopt(const bifmap_plugin *descriptor, failure *why);
void model_free(model *loaded);

/* bifmap then calls these in place of the plugin's functions. They must outlive the model. */
void model_set_callbacks(model *loaded, const struct bifmap_callbacks *callbacks);

/* Keeps a warning about the model's file (either may be NULL), for each run that uses it. */
void model_set_remark(model *loaded, const char *remark);
void model_warn(const model *loaded, notes *warnings);

/* Has every field of today's ABI; those that the plugin is too old to have are zero. */
const bifmap_plugin *model_plugin(const model *loaded);

#endif
