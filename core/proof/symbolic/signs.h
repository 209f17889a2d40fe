/* What the assumptions say of a formula's sign, and lists of inequalities made short by it. Every
 * rule is sound and none is complete: a sign that is not found is left in the result. */
#ifndef BIFMAP_SYMBOLIC_SIGNS_H
#define BIFMAP_SYMBOLIC_SIGNS_H

#include "proof/symbolic/cases.h"

/* A set of these holds every sign that a formula takes where it is real. */
enum { SIGN_MINUS = 1, SIGN_ZERO = 2, SIGN_PLUS = 4, SIGN_ANY = 7 };
typedef unsigned sign_set;

sign_set signs_of(const quotient *a);
/* Whether `a` is shown not to vanish on either side of the zeros of `other`. */
bool vanishes_only_with(const quotient *a, const quotient *other);

/* For an irreducible polynomial such as log(u) or exp(u) - 1, a formula that has the same sign
 * without that symbol. NULL if there is none. */
const quotient *same_sign_as(const quotient *polynomial);

/* What is left if the root is a factor, as it is of d + b sqrt(d); otherwise NULL. */
const quotient *surd_cofactor(const surd *parts);

/* A shorter list whose items are all positive exactly where those of `positive` are, given that
 * none of `not_negative` is negative. It is the one item -1 if that is nowhere. */
quotient_list inequalities_reduce(quotient_list positive, quotient_list not_negative);
bool inequalities_never_hold(quotient_list reduced);
size_t inequalities_terms(quotient_list list);

#endif
