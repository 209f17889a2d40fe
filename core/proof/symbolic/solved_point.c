#include "proof/symbolic/solved_point.h"

static bool stands_for_itself(const solved_point *at, const field *f, size_t which) {
    return !f->symbols[which].argument && at->values.of[which] == f->symbols[which].alone;
}

/* The unknown in which the equation is a polynomial with known coefficients, or MOST_SYMBOLS. */
static size_t sole_unknown(const solved_point *at, const quotient *equation) {
    const field *f = equation->in;
    size_t found = MOST_SYMBOLS;
    for (size_t k = 0; k < f->symbol_count; k++) {
        const bool unknown = equation->needs[k] && stands_for_itself(at, f, k);
        if (found != MOST_SYMBOLS && equation->needs[k] &&
            (unknown || f->symbols[k].alone->needs[found]))
            return MOST_SYMBOLS;
        found = unknown ? k : found;
    }
    return found;
}

const quotient *solution_value(const solved_point *at, const quotient *a) {
    const quotient *value = quotient_substitute(a, &at->values);
    if (!value)
        return NULL;
    const size_t refusals = a->in->refusals; /* a form that cannot be had is no failure */
    const quotient *other = value->below->length > 1 ? quotient_rationalised(value) : value;
    value = quotient_terms(other) <= 2 * quotient_terms(value) ? other : value;
    for (size_t i = 0; i < at->equations.count; i++) {
        const size_t unknown = sole_unknown(at, at->equations.items[i]);
        other = unknown == MOST_SYMBOLS
                    ? NULL
                    : quotient_remainder(value, at->equations.items[i], unknown);
        value = quotient_terms(other) < quotient_terms(value) ? other : value;
    }
    a->in->refusals = refusals;
    return value;
}

bool solution_contains(const solved_point *whole, const solved_point *part) {
    if (whole->dimension < part->dimension ||
        (whole->equations.count && whole->dimension == part->dimension))
        return false;
    for (size_t k = 0; k < MOST_SYMBOLS; k++) {
        const quotient *value = whole->values.of[k];
        if (value && !value->in->symbols[k].argument &&
            !quotient_is_zero(quotient_subtract(solution_value(part, value), part->values.of[k])))
            return false;
    }
    for (size_t i = 0; i < whole->equations.count; i++)
        if (!quotient_is_zero(solution_value(part, whole->equations.items[i])))
            return false;
    for (size_t i = 0; i < whole->provided.count; i++) {
        const quotient *there = solution_value(part, whole->provided.items[i]);
        if (!quotient_is_zero(there) && quotient_sign(there) <= 0 &&
            !quotient_list_has(part->provided, there))
            return false;
    }
    return true;
}
