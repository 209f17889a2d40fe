/* What to tell the author of an expression that cannot be read. Advice that is followed to the
 * letter must give the model that was meant, so where two readings are likely it names both. */
#ifndef BIFMAP_EQUATIONS_ADVICE_H
#define BIFMAP_EQUATIONS_ADVICE_H

#include "model/equations/parser.h"

/* Each fails. The next token follows a complete operand, and is no operator. */
bool advise_on_operator(parser *p);
/* The next token should have begun an operand. */
bool advise_on_operand(parser *p);
/* The previous token is a name that is not defined. `built_in` lists the functions. */
bool advise_on_name(parser *p, const char *const *built_in, size_t count);

/* Moves past the bracket that closes `opening`, or explains what stands there instead. */
bool close_bracket(parser *p, token opening);

#endif
