/* Loading a model from a file, or from a mapping of equations. */
#ifndef BIFMAP_RUN_MODEL_FILE_H
#define BIFMAP_RUN_MODEL_FILE_H

#include "base/files.h"
#include "model/equations/equations.h"
#include "model/loading/model.h"
#include "run/document/document.h"

/* `typed` points into the tree and into `memory`. Without a name, it takes the file's. */
bool model_read_equations(const entry *mapping, arena *memory, equations *typed, failure *why);

/* The file's name without its ending; NAME/model.yaml is called after its folder. */
file_path model_name_of_file(const char *file);

/* The C source of the plugin for a model file. */
bool model_generate(const char *path, text *source, failure *why);

/* A .yaml, .c or .so file, compiled if need be. */
model *model_load_file(const char *path, failure *why);
/* The same for a program that lives on, while the file may be overwritten. */
model *model_load_detached(const char *path, failure *why);
model *model_load_mapping(const entry *mapping, failure *why);

#endif
