/* All the analyses, and carrying out those that a run asks for. */
#ifndef BIFMAP_ANALYSES_H
#define BIFMAP_ANALYSES_H

#include "run/publication.h"
#include "run/run_file.h"

/* For run_read. It ends with NULL. */
extern const analysis *const analyses[];

/* An analysis that fails leaves its message among the errors, and the others still run. */
void analyses_perform(run *r, watcher watch);
/* `out` points into the run, and is released with publication_free. */
void analyses_publish(const run *r, publication *out);

#endif
