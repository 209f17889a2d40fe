/* special-points.tex: the special points as tables that need no LaTeX package. */
#ifndef BIFMAP_OUTPUT_LATEX_H
#define BIFMAP_OUTPUT_LATEX_H

#include "output/folder.h"
#include "run/publication.h"

#define LATEX_FILE "special-points.tex"

/* Writes nothing if there are no special points. */
bool write_latex(const publication *all, folder *f, failure *why);

#endif
