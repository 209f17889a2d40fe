/* The refusals that follow from what an analysis needs. */
#ifndef BIFMAP_RUN_NEEDS_H
#define BIFMAP_RUN_NEEDS_H

#include "base/files.h"
#include "run/analysis.h"

/* As refusals call it. */
file_path analysis_name(const analysis *kind);

/* In the order in which they are tried. The first needs only the model, and is for all analyses. */
bool needs_refuse_size(const run *r, failure *why);
/* Other analyses, equations, and the number of variables. */
bool needs_check_run(const run *r, const job *asked, failure *why);
/* After it has been read. */
bool needs_check_bounds(const job *asked, failure *why);

/* For a reader, since only the section's other keys tell whether it needs one. */
bool require_start(const entry *given, const run *r, failure *why);

#endif
