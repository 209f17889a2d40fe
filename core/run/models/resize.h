/* A model made again with other sizes, which a run file or --set gives. */
#ifndef BIFMAP_RUN_RESIZE_H
#define BIFMAP_RUN_RESIZE_H

#include "model/loading/model.h"
#include "run/document/document.h"

bool plugin_has_size(const bifmap_plugin *plugin, const char *name);

/* Each of `settings` is NULL or a mapping, and a later one wins. Keys that are no size are passed
 * over. *resized stays NULL if no size is set. */
bool model_resize(const bifmap_plugin *plugin, const entry *const *settings, size_t count,
                  model **resized, failure *why);

#endif
