#ifndef BIFMAP_RUN_FIGURES_SECTION_H
#define BIFMAP_RUN_FIGURES_SECTION_H

#include "run/run.h"

/* After the analyses' sections. */
bool read_figures_section(const entry *root, run *asked, failure *why);

#endif
