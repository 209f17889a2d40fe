/* Formulas as MathML. */
#ifndef BIFMAP_OUTPUT_HTML_MATHML_H
#define BIFMAP_OUTPUT_HTML_MATHML_H

#include "output/formula.h"

extern const notation mathml_notation;

#endif
