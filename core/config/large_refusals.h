/* The analyses that a model of very many variables cannot have. */
#ifndef BIFMAP_CONFIG_LARGE_REFUSALS_H
#define BIFMAP_CONFIG_LARGE_REFUSALS_H

#include "bifmap/plugin.h"
#include "run/document/document.h"

/* False if the run file asks for one. */
bool refuse_beyond_size(const entry *root, const bifmap_plugin *plugin, failure *why);

#endif
