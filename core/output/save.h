/* Everything that a run leaves behind, for the program and the library alike. */
#ifndef BIFMAP_OUTPUT_SAVE_H
#define BIFMAP_OUTPUT_SAVE_H

#include "output/folder.h"
#include "run/publication.h"

/* Writes the tables, the figures, the page and the summary, and puts them in place. If `watch` says
 * to stop, the figures are skipped and the run is marked as interrupted. A failure also joins the
 * run's errors, and `summary` then lists no files. */
bool save_results(run *r, publication *all, bool with_figures, watcher watch, folder *f,
                  text *summary, failure *why);

#endif
