/* YAML's merge key: {<<: *a, b: 1} has the pairs of a, and b. */
#ifndef BIFMAP_DOCUMENT_MERGE_H
#define BIFMAP_DOCUMENT_MERGE_H

#include "base/memory.h"
#include "run/document/entry.h"

/* Puts the pairs of one mapping, or of a list of them, where `<<` stands. The mapping's own value
 * wins, and then the earlier of a list. A key stays where it first appears, since the order of
 * equations has a meaning. */
bool merge_expand(entry *mapping, arena *memory, failure *why);

#endif
