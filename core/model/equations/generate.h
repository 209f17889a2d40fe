/* Equations to the C source of a plugin. */
#ifndef BIFMAP_EQUATIONS_GENERATE_H
#define BIFMAP_EQUATIONS_GENERATE_H

#include "base/text.h"
#include "model/equations/equations.h"

/* The source includes only the C library. The user's text appears in it only inside string
 * literals, and its length is proportional to that of the equations. */
bool generate_plugin(const equations *typed, text *source, failure *why);

#endif
