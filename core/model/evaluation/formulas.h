/* The equations that a plugin carries as text, set beside its compiled functions. Nothing forces a
 * plugin's author to keep the two alike. */
#ifndef BIFMAP_EVALUATION_FORMULAS_H
#define BIFMAP_EVALUATION_FORMULAS_H

#include "bifmap/plugin.h"

#include <stdbool.h>

typedef struct formulas formulas;

/* Whether the plugin has equations that are small enough to be written out. */
bool formulas_comparable(const bifmap_plugin *plugin);
/* NULL if the plugin has none that can be read, or memory runs out. */
formulas *formulas_read(const bifmap_plugin *plugin);
void formulas_free(formulas *f);

/* Whether the parameters' defaults are the numbers that their text gives. */
bool formulas_match_defaults(const formulas *f);
/* False if `map` and the text both have a value here, and these differ by more than rounding. */
bool formulas_match_map(formulas *f, const double *x, const double *p);
/* Both of these, at `count` states and at points scattered out to a third of `scale` from each. */
bool formulas_match_around(formulas *f, size_t count, const double *states, const double *p,
                           const double *scale);
/* Whether each Jacobian that the plugin has is that of the text here, to six digits. */
bool formulas_match_jacobians(formulas *f, const double *x, const double *p);

/* Whether any next value is computed from this parameter. */
bool formulas_use_parameter(formulas *f, size_t parameter);

#endif
