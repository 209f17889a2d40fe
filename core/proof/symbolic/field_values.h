/* The numerical value of a formula in the field. */
#ifndef BIFMAP_SYMBOLIC_FIELD_VALUES_H
#define BIFMAP_SYMBOLIC_FIELD_VALUES_H

#include "proof/symbolic/field.h"

/* `names` has a ball for each variable and then each parameter. False unless the value is proven
 * real and finite. */
bool quotient_value(const quotient *a, arb_srcptr names, slong precision, arb_t value);

/* At the values of the parameters' symbols. NaN if it is not real there, or has a variable. */
double value_in_run(const quotient *a);

#endif
