/* The sections of a run file that ask for analyses, and what their readers share. */
#ifndef BIFMAP_RUN_SECTIONS_H
#define BIFMAP_RUN_SECTIONS_H

#include "base/files.h"
#include "run/analysis.h"
#include "run/fields.h"

/* Gives the run a job for each row of `table`, which ends with NULL, and finds which are asked for.
 * A bad value counts as asking, and is left for its own reader to refuse. */
bool sections_find(const analysis *const *table, run *r, failure *why);
/* `own`, and then the keys of the rows within a section, or with NULL for that of the sections.
 * Both lists end with NULL. NULL if memory has run out. */
const char *const *sections_keys(run *r, const char *whole, const char *const *own);
/* Refuses a huge model, if one of them needs every variable. It needs only the model. */
bool sections_refuse_size(const run *r, failure *why);
/* Reads them in order, and checks their needs. */
bool sections_read(run *r, failure *why);

/* As refusals call it. */
file_path analysis_name(const analysis *kind);
/* For a reader, since only the section's other keys tell whether it needs one. */
bool require_start(const entry *given, const run *r, failure *why);
/* A section's reader calls this first. */
bool section_check_keys(run *r, const analysis *whole, failure *why);
/* Reads its parts at once, for a reader that depends on them. Their needs are still checked at
 * their own rows. */
bool section_read_parts(run *r, const analysis *whole, failure *why);

/* The keys `parameter`, `range` and `scale` of a section. Without a `range`, the ends that `result`
 * has are kept. */
bool read_parameter_range(const entry *whole, const run *r, parameter_range *result, failure *why);

#endif
