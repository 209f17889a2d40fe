/* summary.json. */
#ifndef BIFMAP_OUTPUT_SUMMARY_H
#define BIFMAP_OUTPUT_SUMMARY_H

#include "output/folder.h"
#include "run/publication.h"

/* Raised only when a key changes its meaning or goes away. */
enum { SUMMARY_FORMAT = 1 };

/* Lists the files that are in `f` so far, if it is not NULL. */
bool summary_json(const publication *all, const folder *f, text *out, failure *why);

#endif
