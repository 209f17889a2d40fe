/* A YAML file as a tree, with the place of every value. All scalars are text: `n` and `y` are names
 * here, not booleans. */
#ifndef BIFMAP_DOCUMENT_DOCUMENT_H
#define BIFMAP_DOCUMENT_DOCUMENT_H

#include "base/memory.h"
#include "base/text.h"
#include "run/document/entry.h"

/* The tree lives in `memory`. Keys are scalars, and no mapping has one twice. Merge keys are
 * expanded. NULL on failure. */
const entry *document_parse(const text *bytes, const char *file, arena *memory, failure *why);
const entry *document_of_string(const char *string, const char *name, arena *memory, failure *why);
const entry *document_read(const char *file, arena *memory, failure *why);

#define DECIMAL_COMMA "a comma in a number; write a decimal point (2.5, not 2,5)"

#endif
