/* Equations to the C source of a plugin. */
#ifndef BIFMAP_EQUATIONS_GENERATE_H
#define BIFMAP_EQUATIONS_GENERATE_H

#include "base/text.h"
#include "model/equations/equations.h"

typedef enum plugin_form {
    PLUGIN_HOSTED, /* it compiles quickly, and uses the runtime of the bifmap that generated it */
    PLUGIN_ALONE   /* it holds the runtime, and works in any program and any release */
} plugin_form;

/* The source includes only the C library. The user's text appears in it only inside string
 * literals, and its length is proportional to that of the equations. */
bool generate_plugin(const equations *typed, plugin_form form, text *source, failure *why);

#endif
