/* Variables, parameters and arrays as an expression names them: with indices, and at other times.
 */
#ifndef BIFMAP_EQUATIONS_REFERENCES_H
#define BIFMAP_EQUATIONS_REFERENCES_H

#include "model/equations/parser.h"

/* Whether a name that is not defined is one that is, with a subscript: x_t, x_i, or the x_ of
 * x_{t-1}. If so, the parser is left at the subscript, and *meant is the stem's meaning. */
bool split_subscript(parser *p, meaning *meant);

/* The name is the previous token. */
bool parse_reference(parser *p, meaning meant, node *result);
/* The forcing's time. */
node time_of(const parser *p);

#endif
