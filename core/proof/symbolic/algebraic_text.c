#include "proof/symbolic/algebraic_text.h"

#include "base/text.h"

#include <flint/fmpz_poly.h>
#include <flint/fmpz_vec.h>

/* Factoring may take any time, so larger squares leave a root only if nothing else is left. */
enum { MOST_SQUARE_ROOT = 1 << 16 };

static void add_whole(text *to, const fmpz_t value) {
    char *digits = fmpz_get_str(NULL, 10, value);
    text_add(to, digits + (*digits == '-'));
    flint_free(digits);
}

/* With its sign. `times` says that a factor follows. */
static void add_coefficient(text *to, const fmpz_t value, bool first, bool times) {
    text_add(to, fmpz_sgn(value) < 0 ? first ? "-" : " - " : first ? "" : " + ");
    if (times && fmpz_is_pm1(value))
        return;
    add_whole(to, value);
    text_add(to, times ? "*" : "");
}

static const char *kept(text *written, arena *memory) {
    memory->failed = memory->failed || written->failed;
    const char *copy = arena_format(memory, "%s", text_string(written));
    text_free(written);
    return copy;
}

const char *minimal_polynomial_text(const fmpz_poly_t minimal, const char *name, arena *memory) {
    text out = {0};
    for (slong i = fmpz_poly_degree(minimal); i >= 0; i--) {
        if (fmpz_is_zero(minimal->coeffs + i))
            continue;
        add_coefficient(&out, minimal->coeffs + i, !out.count, i > 0);
        text_add(&out, i > 0 ? name : "");
        if (i > 1)
            text_format(&out, "^%ld", (long)i);
    }
    return kept(&out, memory);
}

/* Moves squares from under the root to the factor before it. */
static void extract_squares(fmpz_t factor, fmpz_t radicand) {
    fmpz_t rest;
    fmpz_init_set(rest, radicand);
    fmpz_one(radicand);
    for (slong divisor = 2; divisor < MOST_SQUARE_ROOT && !fmpz_is_one(rest); divisor++) {
        bool odd = false;
        for (; fmpz_divisible_si(rest, divisor); odd = !odd) {
            fmpz_divexact_si(rest, rest, divisor);
            fmpz_mul_si(factor, factor, odd ? divisor : 1);
        }
        fmpz_mul_si(radicand, radicand, odd ? divisor : 1);
    }
    fmpz *taker = fmpz_is_square(rest) ? factor : radicand;
    if (taker == factor)
        fmpz_sqrt(rest, rest);
    fmpz_mul(taker, taker, rest);
    fmpz_clear(rest);
}

/* The sign of the polynomial's slope, or 0 if that is not proven. */
static int side_of(const fmpz_poly_t quadratic, const arb_t root, slong precision) {
    arb_t slope;
    arb_init(slope);
    arb_mul_fmpz(slope, root, quadratic->coeffs + 2, precision);
    arb_mul_2exp_si(slope, slope, 1);
    arb_add_fmpz(slope, slope, quadratic->coeffs + 1, precision);
    const int side = arb_sgn_nonzero(slope);
    arb_clear(slope);
    return side;
}

/* (whole + factor sqrt(radicand)) / below. */
enum { WHOLE, FACTOR, BELOW, RADICAND, COMMON, PARTS };

static void add_surd(text *out, const fmpz *part) {
    const bool has_root = !fmpz_is_zero(part + FACTOR),
               has_whole = !has_root || !fmpz_is_zero(part + WHOLE),
               root_first =
                   !has_whole || (fmpz_sgn(part + WHOLE) < 0 && fmpz_sgn(part + FACTOR) > 0),
               divided = !fmpz_is_one(part + BELOW), bracketed = divided && has_root && has_whole;
    text_add(out, bracketed ? "(" : "");
    if (!root_first)
        add_coefficient(out, part + WHOLE, true, false);
    if (has_root) {
        add_coefficient(out, part + FACTOR, root_first, true);
        text_add(out, "sqrt(");
        add_whole(out, part + RADICAND);
        text_add(out, ")");
    }
    if (root_first && has_whole)
        add_coefficient(out, part + WHOLE, false, false);
    text_add(out, bracketed ? ")/" : divided ? "/" : "");
    if (divided)
        add_whole(out, part + BELOW);
}

const char *root_text(const fmpz_poly_t minimal, const arb_t root, slong precision, arena *memory) {
    const slong degree = fmpz_poly_degree(minimal);
    const int side = degree == 2 ? side_of(minimal, root, precision) : 0;
    if (degree != 1 && !side)
        return NULL;
    fmpz *part = _fmpz_vec_init(PARTS);
    fmpz_neg(part + WHOLE, minimal->coeffs + degree - 1);
    fmpz_mul_si(part + BELOW, minimal->coeffs + degree, degree);
    fmpz_set_si(part + FACTOR, side);
    if (side) {
        fmpz_poly_discriminant(part + RADICAND, minimal);
        extract_squares(part + FACTOR, part + RADICAND);
    }
    _fmpz_vec_content(part + COMMON, part, RADICAND);
    _fmpz_vec_scalar_divexact_fmpz(part, part, RADICAND, part + COMMON);
    text out = {0};
    add_surd(&out, part);
    _fmpz_vec_clear(part, PARTS);
    return kept(&out, memory);
}
