#include "model/problem.h"

#include "base/vector.h"

const char *range_fault(double first, double second) {
    const double width = fabs(second - first), size = larger(fabs(first), fabs(second));
    if (width <= 1e-13 * size)
        return "the two ends are equal, or too close for double precision; widen the range";
    return width > 1e-100 && size < 1e100
               ? NULL
               : "this range is beyond the limits of 1e-100 to 1e100; rescale the parameter";
}
