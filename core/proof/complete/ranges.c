#include "proof/complete/ranges.h"

#include <string.h>

/* The C library's functions are trusted to this many ulps. glibc lists at most 3 for those that are
 * used, and a test compares them with Arb. */
#define LIBRARY_ULPS 8
/* Beyond this the place of a sine's extremes is too uncertain to be of use. */
#define LARGEST_ANGLE 1e12
/* A short literal without an exponent is no nearer to a sixteenth than a double can tell, unless it
 * is one. */
enum { SHORT_LITERAL = 12, SIXTEENTHS = 16 };

static const range nowhere = {{-INFINITY, INFINITY}, NOWHERE};

static range graded(interval values, bool smooth) {
    return (range){values, smooth ? SMOOTH : ROUGH};
}

interval range_of_number(const char *digits, double nearest) {
    const size_t length = strlen(digits);
    if (length <= SHORT_LITERAL && strspn(digits, "0123456789.") == length &&
        nearest * SIXTEENTHS == floor(nearest * SIXTEENTHS))
        return exactly(nearest);
    return (interval){rounded_down(nearest, 1), rounded_up(nearest, 1)};
}

/* Each of the functions is exact at one argument. */
static interval value_of(double (*function)(double), double exact_at, double at) {
    const double value = function(at);
    return at == exact_at
               ? exactly(value)
               : (interval){rounded_down(value, LIBRARY_ULPS), rounded_up(value, LIBRARY_ULPS)};
}

static interval monotone(double (*function)(double), double exact_at, interval a) {
    const interval first = value_of(function, exact_at, a.lower);
    return a.lower == a.upper ? first : hull(first, value_of(function, exact_at, a.upper));
}

/* For a function that is smooth strictly inside its domain. */
static range within(double (*function)(double), double exact_at, interval domain, interval a) {
    if (!overlap(a, domain))
        return nowhere;
    return graded(monotone(function, exact_at, common(a, domain)),
                  a.lower > domain.lower && (a.upper < domain.upper || isinf(domain.upper)));
}

static interval not_negative(interval a) {
    return (interval){larger(a.lower, 0), a.upper};
}

static interval absolute(interval a) {
    return (interval){larger(0, larger(a.lower, -a.upper)), magnitude_of(a)};
}

static bool may_hold_angle(interval a, double phase) {
    const double slack = LIBRARY_ULPS * DBL_EPSILON * (magnitude_of(a) + 2 * M_PI);
    return floor((a.upper + slack - phase) / (2 * M_PI)) >=
           ceil((a.lower - slack - phase) / (2 * M_PI));
}

/* The sine or the cosine, which is 1 at `summit`. */
static interval wave(double (*function)(double), double summit, interval a) {
    if (!(magnitude_of(a) < LARGEST_ANGLE))
        return (interval){-1, 1};
    interval values = monotone(function, 0, a);
    if (may_hold_angle(a, summit))
        values.upper = 1;
    if (may_hold_angle(a, summit + M_PI))
        values.lower = -1;
    return common(values, (interval){-1, 1});
}

static range quotient(interval a, interval b) {
    return is_exactly(b, 0) ? nowhere : graded(over(a, b), !holds(b, 0));
}

static interval raised(double base, int power) {
    interval product = exactly(1);
    for (int i = 0; i < power; i++)
        product = times(product, isinf(base) ? hull(exactly(base), exactly(copysign(DBL_MAX, base)))
                                             : exactly(base));
    return product;
}

static range whole_power(interval a, int power) {
    const int count = abs(power);
    const interval base = count % 2 ? a : absolute(a);
    interval values = hull(raised(base.lower, count), raised(base.upper, count));
    values = base.lower >= 0 ? not_negative(values) : values;
    return power < 0 ? quotient(exactly(1), values) : graded(values, true);
}

static range power_of(interval a, interval b) {
    enum { LARGEST_WHOLE = 64 };
    if (b.lower == b.upper && b.lower == floor(b.lower) && fabs(b.lower) <= LARGEST_WHOLE)
        return whole_power(a, (int)b.lower);
    if (a.lower < 0 && floor(b.upper) >= b.lower)
        return graded(WHOLE_LINE, false);
    if (a.upper < 0)
        return nowhere;
    const bool smooth = a.lower > 0 || (a.lower == 0 && b.lower >= 1);
    if (a.upper == 0 && b.lower > 0)
        return graded(exactly(0), smooth);
    const interval logarithm = monotone(log, 1, not_negative(a));
    return graded(not_negative(monotone(exp, 0, times(b, logarithm))), smooth);
}

static range steps_of(double at_lower, double at_upper, bool on_edge) {
    return graded((interval){at_lower, at_upper}, at_lower == at_upper && !on_edge);
}

static range floor_of(interval a) {
    return steps_of(floor(a.lower), floor(a.upper), a.lower == floor(a.lower));
}

static range modulo(interval a, interval b) {
    if (holds(b, 0))
        return graded(WHOLE_LINE, false);
    const range turns = floor_of(over(a, b));
    return turns.grade == SMOOTH ? graded(minus(a, times(turns.values, b)), true)
                                 : graded(hull(exactly(0), b), false);
}

static range angle_of(interval y, interval x) {
    if (x.lower > 0)
        return graded(monotone(atan, 0, over(y, x)), true);
    if (holds(y, 0))
        return graded(hull(around(-M_PI), around(M_PI)), false);
    return graded(minus(around(copysign(M_PI_2, y.lower)), monotone(atan, 0, over(x, y))), true);
}

static range of_one(const instruction *step, interval a) {
    const interval positive = {0, INFINITY}, unit = {-1, 1};
    range result;
    switch (step->op) {
    case OP_NEGATE: return graded(negative(a), true);
    case OP_POWI: return whole_power(a, (int)step->value);
    case OP_SQRT:
        result = within(sqrt, 0, positive, a);
        return (range){not_negative(result.values), result.grade};
    case OP_EXP: return graded(not_negative(monotone(exp, 0, a)), true);
    case OP_EXPM1: return graded(monotone(expm1, 0, a), true);
    case OP_LOG: return a.upper > 0 ? within(log, 1, positive, a) : nowhere;
    case OP_LOG10: return a.upper > 0 ? within(log10, 1, positive, a) : nowhere;
    case OP_LOG1P: return a.upper > -1 ? within(log1p, 0, (interval){-1, INFINITY}, a) : nowhere;
    case OP_SIN: return graded(wave(sin, M_PI_2, a), true);
    case OP_COS: return graded(wave(cos, 0, a), true);
    case OP_TAN: return quotient(wave(sin, M_PI_2, a), wave(cos, 0, a));
    case OP_ASIN: return within(asin, 0, unit, a);
    case OP_ACOS: return within(acos, 1, unit, a);
    case OP_ATAN: return graded(monotone(atan, 0, a), true);
    case OP_SINH: return graded(monotone(sinh, 0, a), true);
    case OP_COSH: return graded(monotone(cosh, 0, absolute(a)), true);
    case OP_TANH: return graded(monotone(tanh, 0, a), true);
    case OP_ERF: return graded(monotone(erf, 0, a), true);
    case OP_ABS: return graded(absolute(a), !holds(a, 0));
    case OP_SIGN: return steps_of(sign_of(a.lower), sign_of(a.upper), holds(a, 0));
    case OP_STEP: return steps_of(a.lower >= 0, a.upper >= 0, holds(a, 0));
    case OP_FLOOR: return floor_of(a);
    default: return graded(WHOLE_LINE, false);
    }
}

static range of_two(operation op, interval a, interval b) {
    const bool apart = !overlap(a, b);
    switch (op) {
    case OP_ADD: return graded(plus(a, b), true);
    case OP_SUBTRACT: return graded(minus(a, b), true);
    case OP_MULTIPLY: return graded(times(a, b), true);
    case OP_DIVIDE: return quotient(a, b);
    case OP_POW: return power_of(a, b);
    case OP_MIN:
        return graded((interval){smaller(a.lower, b.lower), smaller(a.upper, b.upper)}, apart);
    case OP_MAX:
        return graded((interval){larger(a.lower, b.lower), larger(a.upper, b.upper)}, apart);
    case OP_MOD: return modulo(a, b);
    case OP_ATAN2: return angle_of(a, b);
    case OP_LESS: return steps_of(a.upper < b.lower, a.lower < b.upper, !apart);
    case OP_LESS_EQUAL: return steps_of(a.upper <= b.lower, a.lower <= b.upper, !apart);
    case OP_EQUAL:
        return steps_of(is_exactly(a, b.lower) && is_exactly(b, a.lower), !apart, !apart);
    case OP_XLOGY:
        if (is_exactly(a, 0))
            return graded(a, true);
        return b.lower > 0 ? graded(times(a, monotone(log, 1, b)), true)
                           : graded(WHOLE_LINE, false);
    default: return graded(WHOLE_LINE, false);
    }
}

static range when(range condition, range value) {
    if (condition.grade == NOWHERE || is_exactly(condition.values, 0))
        return condition;
    if (!holds(condition.values, 0))
        return (range){value.values, worse(condition.grade, value.grade)};
    return graded(value.grade == NOWHERE ? exactly(0) : hull(exactly(0), value.values), false);
}

range range_apply(const instruction *step, range a, range b) {
    if (step->op == OP_WHEN)
        return when(a, b);
    const regularity given = worse(a.grade, b.grade);
    if (given == NOWHERE)
        return nowhere;
    const range result =
        step->op < OP_ADD ? of_one(step, a.values) : of_two(step->op, a.values, b.values);
    return (range){result.values, worse(given, result.grade)};
}
