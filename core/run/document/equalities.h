/* A section of definitions that is typed as `name = value` lines, or as a list, in place of a
 * mapping. */
#ifndef BIFMAP_DOCUMENT_EQUALITIES_H
#define BIFMAP_DOCUMENT_EQUALITIES_H

#include "base/memory.h"
#include "run/document/entry.h"

/* Whether the value of this key is such a section. */
bool equalities_expected(const entry *key);

/* The = of `name = value` in the first `length` bytes, or NULL. */
const char *equality_sign(const char *line, size_t length);

typedef LIST(const entry *) entry_list;

/* Adds keys and values in turn. `lines` is the section's own text in the file, if it is a scalar of
 * several lines, and otherwise NULL. False if the section has some other form, or memory ran out.
 */
bool equalities_split(const entry *section, const char *lines, arena *memory, entry_list *pairs);

/* x = ... and then y = ... may be meant to use the new x, as in a program. Refuses that. */
bool equalities_simultaneous(const entry *equations, failure *why);

#endif
