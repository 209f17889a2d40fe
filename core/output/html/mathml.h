/* A model's equations, typeset as MathML. */
#ifndef BIFMAP_OUTPUT_HTML_MATHML_H
#define BIFMAP_OUTPUT_HTML_MATHML_H

#include "base/text.h"
#include "bifmap/plugin.h"

/* One <div> for each line. A line that is too long, or that cannot be read, stays as it was typed.
 */
void mathml_of_equations(const bifmap_plugin *plugin, text *out);

#endif
