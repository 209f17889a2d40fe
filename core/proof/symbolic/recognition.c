#include "proof/symbolic/recognition.h"

#include "proof/symbolic/integer_relations.h"

/* A root is sought in a ball so many bits wider than the rounding of its polynomial. */
enum { WIDENING = 16, MOST_WIDENINGS = 8, MOST_COMBINATIONS = 8 };

typedef struct recogniser {
    const cycle_digits *given;
    slong count, points, precision;
    slong separator; /* the row that is t itself, or -1 */
    arb_t s, t;
    fmpz_poly_t minimal; /* of s */
    /* c, and then each number's g, or the number itself if all the points share it. */
    arb_poly_struct *symmetric;
    fmpq_mpoly_struct *exact; /* the same */
} recogniser;

static bool is_shared(const recogniser *r, slong row) {
    bool shared = true;
    for (slong i = 1; i < r->points; i++)
        shared = shared && arb_overlaps(arb_mat_entry(r->given->values, row, i),
                                        arb_mat_entry(r->given->values, row, 0));
    return shared;
}

static bool are_apart(arb_srcptr t, slong count) {
    bool apart = true;
    for (slong i = 0; i < count; i++)
        for (slong j = 0; j < i; j++)
            apart = apart && !arb_overlaps(t + i, t + j);
    return apart;
}

/* One of the numbers, or else a combination of them, that differs from point to point. */
static bool separate(recogniser *r, arb_ptr t) {
    for (slong row = 0; row < r->count; row++)
        if (!is_shared(r, row) && are_apart(arb_mat_entry(r->given->values, row, 0), r->points)) {
            _arb_vec_set(t, arb_mat_entry(r->given->values, row, 0), r->points);
            r->separator = row;
            return true;
        }
    for (slong base = 2; !are_apart(t, r->points) && base < MOST_COMBINATIONS; base++)
        for (slong i = 0; i < r->points; i++) {
            arb_zero(t + i);
            for (slong row = 0; row < r->count; row++)
                if (!is_shared(r, row)) {
                    arb_mul_si(t + i, t + i, base, r->precision);
                    arb_add(t + i, t + i, arb_mat_entry(r->given->values, row, i), r->precision);
                }
        }
    return are_apart(t, r->points);
}

static bool symmetrise(recogniser *r) {
    arb_ptr t = _arb_vec_init(2 * r->points), weighted = t + r->points;
    const bool apart = separate(r, t);
    arb_poly_product_roots(r->symmetric, t, r->points, r->precision);
    for (slong row = 0; apart && row < r->count; row++) {
        arb_srcptr values = arb_mat_entry(r->given->values, row, 0);
        for (slong i = 0; i < r->points; i++) {
            arb_poly_evaluate2(r->t, weighted + i, r->symmetric, t + i, r->precision);
            arb_mul(weighted + i, weighted + i, values + i, r->precision);
        }
        if (is_shared(r, row))
            arb_poly_set_arb(r->symmetric + 1 + row, values);
        else if (row != r->separator)
            arb_poly_interpolate_newton(r->symmetric + 1 + row, t, weighted, r->points,
                                        r->precision);
    }
    arb_set(r->t, t);
    _arb_vec_clear(t, 2 * r->points);
    return apart;
}

/* Widens the ball until each polynomial in `f` is proven to change its sign across it. */
static bool enclose_root(const arb_poly_t f, arb_t root, slong precision) {
    arb_ptr ends = _arb_vec_init(2);
    bool changes = false;
    arb_add_error_2exp_si(root, -precision);
    for (slong round = 0; !changes && round < MOST_WIDENINGS; round++) {
        mag_mul_2exp_si(arb_radref(root), arb_radref(root), WIDENING);
        arb_get_interval_arf(arb_midref(ends), arb_midref(ends + 1), root, ARF_PREC_EXACT);
        for (slong i = 0; i < 2; i++) {
            mag_zero(arb_radref(ends + i));
            arb_poly_evaluate(ends + i, f, ends + i, precision);
        }
        changes = arb_sgn_nonzero(ends) * arb_sgn_nonzero(ends + 1) < 0;
    }
    _arb_vec_clear(ends, 2);
    return changes;
}

/* Replaces s by a number that also generates the value, which is not in Q(s). */
static bool extend(recogniser *r, const arb_t value) {
    const slong degree = fmpz_poly_degree(r->minimal);
    if (2 * degree > r->given->most_degree)
        return false;
    for (int tries = 0; tries < 2; tries++) {
        arb_add(r->s, r->s, value, r->precision);
        if (!guess_minimal_polynomial(r->s, 2 * degree, r->given->most_degree, r->precision,
                                      r->minimal))
            return false;
        if (fmpz_poly_degree(r->minimal) > degree)
            return true;
    }
    return false;
}

typedef enum guess { GUESSED, EXTENDED, NOT_GUESSED } guess;

/* Each coefficient is sought as h(s)/m'(s), since then h has as few digits as the polynomial m of
 * s. It is replaced in `proven` by a ball round that number. */
static guess express(recogniser *r, number_field *k, arb_poly_struct *proven) {
    const slong precision = r->precision;
    arb_ptr s = _arb_vec_init(3), slope = s + 1, value = s + 2;
    fmpq_mpoly_struct *term = numbers_new(k, 3), *power = term + 1, *scale = term + 2;
    arb_poly_t in_balls;
    fmpq_poly_t h;
    arb_poly_init(in_balls);
    fmpq_poly_init(h);
    fmpq_poly_set_fmpz_poly(h, r->minimal);
    fmpq_mpoly_set_fmpq_poly(k->relations + ROOT_S, h, ROOT_S, k->ring);
    fmpq_mpoly_derivative(scale, k->relations + ROOT_S, ROOT_S, k->ring);
    arb_poly_set_fmpz_poly(in_balls, r->minimal, precision);
    arb_set(s, r->s);
    bool ok = enclose_root(in_balls, s, precision) && number_invert(k, scale, scale);
    arb_poly_evaluate2(value, slope, in_balls, s, precision);
    guess result = ok ? GUESSED : NOT_GUESSED;
    for (slong row = 0; ok && row <= r->count; row++) {
        fmpq_mpoly_zero(r->exact + row, k->ring);
        arb_poly_zero(proven + row);
        for (slong i = 0; ok && i < r->symmetric[row].length; i++) {
            arb_mul(value, r->symmetric[row].coeffs + i, slope, precision);
            ok = watcher_proceed(r->given->watch, NULL, 0, 0);
            if (ok && !guess_polynomial_in(value, s, fmpz_poly_degree(r->minimal), precision, h)) {
                result = extend(r, r->symmetric[row].coeffs + i) ? EXTENDED : NOT_GUESSED;
                ok = false;
            }
            arb_poly_set_fmpq_poly(in_balls, h, precision);
            arb_poly_evaluate(value, in_balls, s, precision);
            arb_div(value, value, slope, precision);
            arb_poly_set_coeff_arb(proven + row, i, value);
            fmpq_mpoly_set_fmpq_poly(term, h, ROOT_S, k->ring);
            ok = ok && number_multiply(k, term, term, scale);
            fmpq_mpoly_gen(power, ROOT_T, k->ring);
            fmpq_mpoly_pow_ui(power, power, (ulong)i, k->ring);
            fmpq_mpoly_mul(term, term, power, k->ring);
            fmpq_mpoly_add(r->exact + row, r->exact + row, term, k->ring);
        }
    }
    fmpq_poly_clear(h);
    arb_poly_clear(in_balls);
    numbers_free(k, term, 3);
    _arb_vec_clear(s, 3);
    return result == GUESSED && !ok ? NOT_GUESSED : result;
}

static bool adjoin_cycle(recogniser *r, number_field *k, const arb_poly_struct *proven,
                         fmpq_mpoly_struct *numbers, arb_ptr balls) {
    fmpq_mpoly_struct *scale = numbers_new(k, 1);
    arb_ptr slope = _arb_vec_init(2);
    fmpq_mpoly_set(k->relations + ROOT_T, r->exact, k->ring);
    fmpq_mpoly_derivative(scale, r->exact, ROOT_T, k->ring);
    bool ok = enclose_root(proven, r->t, r->precision), inverted = false;
    arb_poly_evaluate2(slope + 1, slope, proven, r->t, r->precision);
    for (slong row = 0; ok && row < r->count; row++) {
        fmpq_mpoly_set(numbers + row, r->exact + 1 + row, k->ring);
        arb_poly_evaluate(balls + row, proven + 1 + row, r->t, r->precision);
        if (is_shared(r, row))
            continue;
        if (row == r->separator) {
            fmpq_mpoly_gen(numbers + row, ROOT_T, k->ring);
            arb_set(balls + row, r->t);
            continue;
        }
        ok = inverted = inverted || number_invert(k, scale, scale);
        ok = ok && number_multiply(k, numbers + row, numbers + row, scale);
        arb_div(balls + row, balls + row, slope, r->precision);
    }
    _arb_vec_clear(slope, 2);
    numbers_free(k, scale, 1);
    return ok;
}

bool recognise(const cycle_digits *given, number_field *k, fmpq_mpoly_struct *numbers,
               arb_ptr balls) {
    const size_t rows = (size_t)arb_mat_nrows(given->values) + 1;
    recogniser r = {.given = given,
                    .count = arb_mat_nrows(given->values),
                    .points = arb_mat_ncols(given->values),
                    .precision = given->precision,
                    .separator = -1,
                    .symmetric = flint_malloc(2 * rows * sizeof *r.symmetric),
                    .exact = numbers_new(k, rows)};
    for (size_t i = 0; i < 2 * rows; i++)
        arb_poly_init(r.symmetric + i);
    arb_init(r.s);
    arb_init(r.t);
    fmpz_poly_init(r.minimal);
    arb_set(r.s, arb_mat_entry(given->values, given->parameter, 0));
    fmpz_poly_set(r.minimal, given->minimal);
    guess result = symmetrise(&r) ? EXTENDED : NOT_GUESSED;
    while (result == EXTENDED)
        result = express(&r, k, r.symmetric + rows);
    const bool ok = result == GUESSED && adjoin_cycle(&r, k, r.symmetric + rows, numbers, balls);
    fmpz_poly_clear(r.minimal);
    arb_clear(r.t);
    arb_clear(r.s);
    for (size_t i = 0; i < 2 * rows; i++)
        arb_poly_clear(r.symmetric + i);
    flint_free(r.symmetric);
    numbers_free(k, r.exact, rows);
    return ok;
}
