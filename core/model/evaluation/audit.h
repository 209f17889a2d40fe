/* Checks a plugin's optional functions against its map. */
#ifndef BIFMAP_EVALUATION_AUDIT_H
#define BIFMAP_EVALUATION_AUDIT_H

#include "base/notes.h"
#include "model/evaluation/problem.h"

/* Compares at several points near the start, and adds a line that names each entry found wrong.
 * Returns at how many points that could be done. */
size_t audit_plugin(const problem *posed, notes *faults);

/* Adds a line if the plugin carries equations that are not those of its map. */
void audit_formulas(const problem *posed, notes *faults);

/* Warns if a period of the forcing is too sensitive for Newton's method to find every solution. */
void audit_forcing(const problem *posed, notes *warnings);

/* Warns if rounding may have made some of an orbit's exponents, in a plugin that lacks the
 * derivatives of its steps. */
void audit_exponents(const bifmap_plugin *plugin, size_t count, const double *exponents,
                     notes *warnings);

/* Fails if derivatives that were written by hand are wrong, since every result would then be. */
bool audit_handwritten(const problem *posed, failure *why);

#endif
