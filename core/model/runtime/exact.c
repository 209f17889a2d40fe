#include "model/runtime/exact.h"

/* The C library is trusted as far as in the proofs. */
#define FUNCTION_ERROR (8 * DBL_EPSILON)

fraction fraction_of(int64_t above, int64_t below) {
    int64_t divisor = below, rest = below == 1 ? 0 : above;
    while (rest) {
        const int64_t next = divisor % rest;
        divisor = rest;
        rest = next;
    }
    if (below && below != 1) {
        divisor = (divisor < 0) == (below < 0) ? divisor : -divisor;
        above /= divisor;
        below /= divisor;
    }
    return below && fabs((double)above) < WHOLE_LIMIT && (double)below < WHOLE_LIMIT
               ? (fraction){above, below}
               : NO_FRACTION;
}

/* Two such products can be added. */
static inline int may_multiply(int64_t a, int64_t b) {
    return fabs((double)a * (double)b) < 4e18;
}

fraction fraction_times(fraction a, fraction b) {
    return may_multiply(a.above, b.above) && may_multiply(a.below, b.below)
               ? fraction_of(a.above * b.above, a.below * b.below)
               : NO_FRACTION;
}

fraction fraction_plus(fraction a, fraction b) {
    if (a.below == b.below)
        return fraction_of(a.above + b.above, a.below);
    return may_multiply(a.above, b.below) && may_multiply(b.above, a.below) &&
                   may_multiply(a.below, b.below)
               ? fraction_of(a.above * b.below + b.above * a.below, a.below * b.below)
               : NO_FRACTION;
}

static inline int64_t fraction_floor(fraction a) {
    return a.below ? a.above / a.below - (a.above % a.below < 0) : 0;
}

static inline closed_form form_of(fraction factor, fraction angle, int pi_power) {
    enum { LARGEST_POWER = 64 };
    if (!factor.below || !angle.below || abs(pi_power) > LARGEST_POWER)
        return NO_FORM;
    return factor.above ? (closed_form){factor, angle, pi_power}
                        : (closed_form){factor, RIGHT_ANGLE, 0};
}

static inline closed_form form_whole(int64_t value) {
    return form_of(fraction_of(value, 1), RIGHT_ANGLE, 0);
}

static inline closed_form form_negated(closed_form a) {
    a.factor.above = -a.factor.above;
    return a;
}

static inline closed_form form_plus(closed_form a, closed_form b) {
    if (form_is(a, 0) || form_is(b, 0))
        return form_is(a, 0) ? b : a;
    return a.pi_power == b.pi_power && fraction_is(a.angle, b.angle.above, b.angle.below)
               ? form_of(fraction_plus(a.factor, b.factor), a.angle, a.pi_power)
               : NO_FORM;
}

/* Of sin(pi * angle), where that is a fraction. */
static inline fraction square_of_sine(fraction angle) {
    return angle.below == 2   ? (fraction){1, 1}
           : angle.below == 3 ? (fraction){3, 4}
           : angle.below == 4 ? (fraction){1, 2}
                              : NO_FRACTION;
}

static inline closed_form form_times(closed_form a, closed_form b) {
    const fraction factor = fraction_times(a.factor, b.factor);
    const int pi_power = a.pi_power + b.pi_power;
    if (a.angle.below == 2 || b.angle.below == 2)
        return form_of(factor, a.angle.below == 2 ? b.angle : a.angle, pi_power);
    return a.angle.below == b.angle.below
               ? form_of(fraction_times(factor, square_of_sine(a.angle)), RIGHT_ANGLE, pi_power)
               : NO_FORM;
}

static closed_form form_over(closed_form a, closed_form b) {
    if (fraction_is(a.angle, b.angle.above, b.angle.below) || form_is(a, 0))
        a.angle = b.angle = RIGHT_ANGLE;
    if (b.angle.below != 2)
        b.factor = fraction_times(b.factor, square_of_sine(b.angle));
    if (!b.factor.above)
        return NO_FORM;
    const int64_t sign = b.factor.above < 0 ? -1 : 1;
    const fraction inverse = {sign * b.factor.below, sign * b.factor.above};
    return form_times(a, form_of(inverse, b.angle, -b.pi_power));
}

static closed_form form_power(closed_form a, int64_t power) {
    closed_form product = a.factor.below ? form_whole(1) : NO_FORM;
    for (int64_t rest = llabs(power); rest; rest /= 2, a = rest ? form_times(a, a) : a)
        if (rest % 2)
            product = form_times(product, a);
    return power < 0 ? form_over(form_whole(1), product) : product;
}

static closed_form form_root(closed_form a) {
    for (int64_t part = 2; form_is_fraction(a) && a.factor.above >= 0 && part <= 4; part++) {
        const fraction angle = {1, part}, square = square_of_sine(angle);
        const fraction rest = fraction_times(a.factor, (fraction){square.below, square.above});
        const int64_t above = (int64_t)sqrt((double)rest.above),
                      below = (int64_t)sqrt((double)rest.below);
        if (fraction_is(rest, above * above, below * below))
            return form_of((fraction){above, below}, angle, 0);
    }
    return NO_FORM;
}

static closed_form form_sine(closed_form a, int cosine) {
    if (!form_is(a, 0) && (a.pi_power != 1 || a.angle.below != 2))
        return NO_FORM;
    const fraction turns = cosine ? fraction_plus(a.factor, RIGHT_ANGLE) : a.factor;
    if (!turns.below)
        return NO_FORM;
    const int64_t halves = fraction_floor(turns), rest = turns.above - halves * turns.below;
    const fraction angle = {2 * rest > turns.below ? turns.below - rest : rest, turns.below};
    const int64_t sign = rest == 0 ? 0 : halves % 2 ? -1 : 1;
    return angle.below == 6 ? form_of((fraction){sign, 2}, RIGHT_ANGLE, 0)
                            : form_of((fraction){sign, 1}, angle, 0);
}

static closed_form form_pow(closed_form a, closed_form b) {
    if (!form_is_fraction(b) || b.factor.below > 2)
        return form_is(a, 1) && b.factor.below ? a : NO_FORM;
    return form_power(b.factor.below == 2 ? form_root(a) : a, b.factor.above);
}

static closed_form form_log10(closed_form a) {
    const int64_t power =
        a.factor.above > 0 ? llrint(log10((double)a.factor.above / (double)a.factor.below)) : 0;
    return form_is(form_over(a, form_power(form_whole(10), power)), 1) ? form_whole(power)
                                                                       : NO_FORM;
}

static closed_form form_gamma(closed_form a) {
    closed_form product =
        form_is_fraction(a) && a.factor.below == 1 && a.factor.above > 0 ? form_whole(1) : NO_FORM;
    for (int64_t k = 2; product.factor.below && k < a.factor.above; k++)
        product = form_times(product, form_whole(k));
    return product;
}

static closed_form form_apply(const instruction *step, closed_form a, closed_form b) {
    switch (step->op) {
    case OP_NEGATE: return form_negated(a);
    case OP_ADD: return form_plus(a, b);
    case OP_SUBTRACT: return form_plus(a, form_negated(b));
    case OP_MULTIPLY: return form_times(a, b);
    case OP_DIVIDE: return form_over(a, b);
    case OP_POWI: return form_power(a, (int64_t)step->value);
    case OP_POW: return form_pow(a, b);
    case OP_SQRT: return form_root(a);
    case OP_SIN: return form_sine(a, 0);
    case OP_COS: return form_sine(a, 1);
    case OP_TAN: return form_over(form_sine(a, 0), form_sine(a, 1));
    case OP_ABS: return a.factor.above < 0 ? form_negated(a) : a;
    case OP_REFINE: return a;
    case OP_EXP:
    case OP_COSH: return form_is(a, 0) ? form_whole(1) : NO_FORM;
    case OP_LOG:
    case OP_ACOS: return form_is(a, 1) ? form_whole(0) : NO_FORM;
    case OP_LOG10: return form_log10(a);
    case OP_GAMMA: return form_gamma(a);
    case OP_LGAMMA: return form_is(b, 0) && form_is(form_gamma(a), 1) ? b : NO_FORM;
    case OP_LAMBERTW:
    case OP_EXPM1:
    case OP_LOG1P:
    case OP_ASIN:
    case OP_ATAN:
    case OP_SINH:
    case OP_TANH:
    case OP_ERF: return form_is(a, 0) ? a : NO_FORM;
    default: return NO_FORM;
    }
}

/* Gives a constant its form, and with a fraction the nearest double. */
static inline void constant_take(exact_value *c, closed_form form) {
    c->form = form;
    if (!form_is_fraction(form))
        return;
    const double nearest = (double)form.factor.above / (double)form.factor.below;
    c->value = c->value == nearest ? c->value : nearest; /* a zero keeps its sign */
    c->error = form.factor.below == 1 ? 0 : DBL_EPSILON * fabs(nearest);
}

fraction fraction_typed(const char *digits) {
    enum { LONGEST = 400 };
    fraction whole = {0, 1};
    long power = 0, zeros = 0;
    for (int point = 0; *digits == '.' || (*digits >= '0' && *digits <= '9'); digits++) {
        power -= point;
        point = point || *digits == '.';
        zeros += *digits != '.';
        if (*digits == '.' || *digits == '0')
            continue;
        for (; zeros; zeros--)
            whole = fraction_times(whole, (fraction){10, 1});
        whole = fraction_plus(whole, (fraction){*digits - '0', 1});
    }
    const long exponent = *digits ? strtol(digits + 1, NULL, 10) : 0;
    if (exponent > LONGEST || exponent < -LONGEST)
        return NO_FRACTION;
    for (power += zeros + exponent; power; power += power < 0 ? 1 : -1)
        whole = fraction_times(whole, power < 0 ? (fraction){1, 10} : (fraction){10, 1});
    return whole;
}

exact_value constant_leaf(const instruction *step, const char *const *digits) {
    exact_value c = {step->value, DBL_EPSILON * step->value + DBL_MIN, step->value, NO_FORM, 0};
    constant_take(&c, step->op == OP_PI ? form_of((fraction){1, 1}, RIGHT_ANGLE, 1)
                                        : form_of(fraction_typed(digits[step->a]), RIGHT_ANGLE, 0));
    return c;
}

/* The least or, with side 1, the greatest value that it may have. */
static inline double constant_end(const exact_value *c, int side) {
    return c->error == 0 ? c->value
                         : c->value + side * (c->error + 2 * DBL_EPSILON * fabs(c->value)) *
                                          (1 + 4 * DBL_EPSILON);
}

static inline int constant_may_vanish(const exact_value *c) {
    return !(constant_end(c, -1) > 0 || constant_end(c, 1) < 0);
}

/* Whether an operation may meet a pole, a cut or an edge of its domain between its operands' ends.
 */
static int may_break(const instruction *step, const exact_value *a, const exact_value *b) {
    switch (step->op) {
    case OP_DIVIDE: return constant_may_vanish(b);
    case OP_POWI: return step->value < 0 && constant_may_vanish(a);
    case OP_POW:
        return !(constant_end(a, -1) > 0) && !form_is(a->form, 0) &&
               (b->error != 0 || constant_may_vanish(a));
    case OP_ATAN2: return constant_may_vanish(a) && !(constant_end(b, -1) > 0);
    case OP_GAMMA: return a->error != 0 && !(constant_end(a, -1) > 0);
    case OP_LAMBERTW: return !(constant_end(a, -1) > -0.35); /* where it keeps its digits */
    case OP_TAN:
        return !(constant_end(a, 1) - constant_end(a, -1) < 1 &&
                 tan(constant_end(a, -1)) <= tan(constant_end(a, 1)));
    default: return 0;
    }
}

/* Bounds the error of a continuous operation. A sine moves no more than its argument. Each of the
 * others is farthest from `value` at a corner of its operands' box, as it is monotone in each
 * operand, or convex. */
static double error_of(const instruction *step, const exact_value *a, const exact_value *b,
                       double value) {
    if (step->op == OP_REFINE)
        return (a->error + fabs(value - a->value)) * (1 + FUNCTION_ERROR);
    const int waves = step->op == OP_SIN || step->op == OP_COS;
    double most = waves ? a->error : 0;
    for (int corner = 0;
         !waves && a->error + b->error != 0 && corner < (step->op >= OP_ADD ? 4 : 2); corner++)
        most = op_max(most, fabs(value - op_apply(step, constant_end(a, corner % 2 ? 1 : -1),
                                                  constant_end(b, corner / 2 ? 1 : -1))));
    most += 2 * FUNCTION_ERROR * (most + fabs(value)) + DBL_MIN;
    return isfinite(most) && !may_break(step, a, b) ? most : HUGE_VAL;
}

/* The sign of a - b, or NaN if it cannot be told. */
static double constant_order(const exact_value *a, const exact_value *b) {
    if (a == b && isfinite(a->error))
        return 0;
    if (constant_end(a, 1) < constant_end(b, -1))
        return -1;
    if (constant_end(a, -1) > constant_end(b, 1))
        return 1;
    const fraction gap = form_plus(a->form, form_negated(b->form)).factor;
    return gap.below ? op_sign((double)gap.above) : (double)NAN;
}

static inline exact_value constant_of_two(operation op, const exact_value *a,
                                          const exact_value *b) {
    const instruction step = {op, 0, 0, 0};
    return constant_apply(&step, a, b);
}

/* The whole number that a comparison, sign or floor gives, or NaN if it cannot be told. */
static double constant_decide(operation op, const exact_value *a, const exact_value *b) {
    if (op == OP_FLOOR && form_is_fraction(a->form))
        return (double)fraction_floor(a->form.factor);
    if (op == OP_FLOOR)
        return floor(constant_end(a, -1)) == floor(constant_end(a, 1)) &&
                       fabs(a->value) < WHOLE_LIMIT
                   ? floor(a->value)
                   : (double)NAN;
    const exact_value zero = constant_whole(0);
    const instruction step = {op, 0, 0, 0};
    return op_apply(&step, constant_order(a, op == OP_SIGN ? &zero : b), 0);
}

static void constant_modulo(exact_value *c, const exact_value *a, const exact_value *b) {
    const exact_value quotient = constant_of_two(OP_DIVIDE, a, b),
                      turns = constant_of_two(OP_FLOOR, &quotient, &quotient),
                      whole = constant_of_two(OP_MULTIPLY, &turns, b),
                      rest = constant_of_two(OP_SUBTRACT, a, &whole);
    c->doubts |= turns.doubts & DOUBT_UNDECIDED;
    c->error = rest.error + fabs(rest.value - c->value);
    constant_take(c, rest.form);
    if (fabs(c->plain - c->value) > fabs(b->value) / 2)
        c->doubts |= DOUBT_ROUNDING;
}

unsigned condition_doubts(const exact_value *c) {
    return c->doubts | (!c->form.factor.below && constant_may_vanish(c) ? DOUBT_UNDECIDED : 0) |
           ((c->plain == 0) != (c->value == 0) ? DOUBT_ROUNDING : 0);
}

static inline exact_value constant_when(const exact_value *a, const exact_value *b) {
    exact_value c = a->value == 0 ? constant_whole(0) : *b;
    c.plain = op_when(a->plain, b->plain);
    c.doubts |= condition_doubts(a);
    return c;
}

exact_value constant_apply(const instruction *step, const exact_value *a, const exact_value *b) {
    const operation op = step->op;
    if (op == OP_WHEN && !isnan(a->value))
        return constant_when(a, b);
    const instruction strict = {op, 0, 0, op == OP_POWI ? step->value : 0};
    const double value = op_apply(&strict, a->value, b->value);
    const int alike = a->plain == a->value && b->plain == b->value && strict.value == step->value;
    exact_value c = {value, HUGE_VAL, alike ? value : op_apply(step, a->plain, b->plain), NO_FORM,
                     a->doubts | b->doubts};
    if (isnan(a->value) || isnan(b->value) || (op == OP_MOD && isnan(value)))
        return c;
    if (op == OP_MOD)
        constant_modulo(&c, a, b);
    else if (op_decides(op)) {
        const double decided = constant_decide(op, a, b), taken = isnan(decided) ? value : decided;
        c.doubts |= isnan(decided) ? DOUBT_UNDECIDED : c.plain != decided ? DOUBT_ROUNDING : 0;
        if (fabs(taken) < WHOLE_LIMIT)
            constant_take(&c, form_whole((int64_t)taken));
    } else {
        const double order = op == OP_MIN || op == OP_MAX ? constant_order(a, b) : (double)NAN;
        constant_take(&c, isnan(order)                    ? form_apply(step, a->form, b->form)
                          : (order < 0) == (op == OP_MIN) ? a->form
                                                          : b->form);
        if (op == OP_MULTIPLY && (form_is(a->form, 0) || form_is(b->form, 0)) &&
            isfinite(a->error + b->error))
            constant_take(&c, form_whole(0));
        if (!form_is_fraction(c.form))
            c.error = error_of(&strict, a, b, value);
    }
    return c;
}
