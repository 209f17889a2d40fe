#include "proof/complete/digits.h"

#include "proof/complete/ranges.h"

#include <string.h>

interval digits_value(number_text decimal) {
    const bool minus_sign = decimal.text[0] == '-';
    const char *literal = decimal.text + minus_sign;
    const interval size = range_of_number(literal, number_parse(literal));
    return minus_sign ? negative(size) : size;
}

/* Rounding keeps the order, so what both ends round to is what all between them do. */
bool digits_shared(interval values, int digits, double zero, number_text *shared) {
    *shared = number_exact(0);
    if (holds(values, 0))
        return magnitude_of(values) <= zero;
    for (int tried = digits; tried <= digits + 1; tried++) {
        *shared = number_rounded(values.lower, tried);
        if (strcmp(shared->text, number_rounded(values.upper, tried).text) == 0)
            return true;
    }
    *shared = number_rounded(middle_of(values), digits);
    return false;
}

static number_text beyond(double value, int digits, double sign) {
    number_text decimal = number_rounded(value, digits);
    /* A tenth of the last place, which passes over no decimal. */
    const double step =
        larger(pow(10, floor(log10(fabs(value))) - digits), fabs(value) * DBL_EPSILON + DBL_MIN);
    for (double moved = value; isfinite(moved); moved += sign * step) {
        decimal = number_rounded(moved, digits);
        const interval exact = digits_value(decimal);
        if (sign > 0 ? exact.lower >= value : exact.upper <= value)
            break;
    }
    return decimal;
}

number_text digits_above(double value, int digits) {
    return beyond(value, digits, 1);
}

number_text digits_below(double value, int digits) {
    return beyond(value, digits, -1);
}
