/* Decimals that an enclosure bears out. */
#ifndef BIFMAP_COMPLETE_DIGITS_H
#define BIFMAP_COMPLETE_DIGITS_H

#include "base/number.h"
#include "proof/complete/interval.h"

/* Holds the exact value of a decimal. */
interval digits_value(number_text decimal);

/* What every value of the interval rounds to at so many digits, or at one more if those are a tie.
 * An interval round 0 is "0" if it stays within `zero`. Otherwise false, with a decimal nearby. */
bool digits_shared(interval values, int digits, double zero, number_text *shared);

/* The nearest decimal of so many digits that is proven to be at least, or at most, the value. */
number_text digits_above(double value, int digits);
number_text digits_below(double value, int digits);

#endif
