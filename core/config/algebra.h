/* Whether a continuation uses dense matrices and every multiplier, or sparse ones and a few. */
#ifndef BIFMAP_CONFIG_ALGEBRA_H
#define BIFMAP_CONFIG_ALGEBRA_H

#include "bifurcation/diagram/request.h"
#include "run/document/entry.h"

/* Sets request->multipliers, after the rest of the request has been read. */
bool choose_algebra(const entry *root, const bifmap_plugin *plugin, continuation_request *request,
                    failure *why);

#endif
