#ifndef BIFMAP_RUN_OUTPUTS_SECTION_H
#define BIFMAP_RUN_OUTPUTS_SECTION_H

#include "run/run.h"

/* After the problem is posed, and before the analyses copy it. Sets its `outputs`. */
bool read_outputs_section(const entry *root, run *asked, failure *why);

#endif
