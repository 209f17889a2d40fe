#include "proof/symbolic/integer_relations.h"

#include <flint/fmpz_lll.h>
#include <flint/fmpz_mat.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_poly_factor.h>
#include <flint/fmpz_vec.h>

/* Digits are fed in a few at a time, so each reduction is short, and the work ends with the first
 * relation. The last of them are kept back to test it. */
enum { BITS_AT_A_TIME = 48, BITS_KEPT_BACK = 96 };

/* Whole numbers, not all 0, whose products with the values add up to 0. */
static bool find_relation(arb_srcptr values, slong count, slong precision, fmpz *relation) {
    fmpz_mat_t lattice;
    fmpz_lll_t settings;
    arb_t sum;
    mag_t largest, widest;
    fmpz_mat_init(lattice, count, count + 1);
    fmpz_mat_one(lattice);
    fmpz_lll_context_init(settings, 0.75, 0.51, Z_BASIS, APPROX);
    arb_init(sum);
    mag_init(largest);
    mag_init(widest);
    _arb_vec_get_mag(largest, values, count);
    for (slong i = 0; i < count; i++)
        mag_max(widest, widest, arb_radref(values + i));
    const slong size = (slong)mag_get_d_log2_approx(largest),
                known = FLINT_MIN(precision, size - (slong)mag_get_d_log2_approx(widest));
    bool found = false;
    for (slong bits = BITS_AT_A_TIME; !found && bits + BITS_KEPT_BACK <= known;
         bits += BITS_AT_A_TIME) {
        for (slong i = 0; i < count; i++) {
            arb_dot_fmpz(sum, NULL, 0, values, 1, fmpz_mat_entry(lattice, i, 0), 1, count,
                         precision);
            arb_mul_2exp_si(sum, sum, bits - size);
            arf_get_fmpz(fmpz_mat_entry(lattice, i, count), arb_midref(sum), ARF_RND_NEAR);
        }
        if (fmpz_lll_d(lattice, NULL, settings) < 0)
            fmpz_lll_wrapper(lattice, NULL, settings);
        _fmpz_vec_set(relation, fmpz_mat_entry(lattice, 0, 0), count);
        arb_dot_fmpz(sum, NULL, 0, values, 1, relation, 1, count, precision);
        found = arb_contains_zero(sum);
    }
    mag_clear(widest);
    mag_clear(largest);
    arb_clear(sum);
    fmpz_mat_clear(lattice);
    return found;
}

/* Replaces it by its irreducible factor that may be 0 at the value. */
static bool keep_vanishing_factor(fmpz_poly_t polynomial, const arb_t value, slong precision) {
    fmpz_poly_factor_t factors;
    arb_t there;
    fmpz_poly_factor_init(factors);
    arb_init(there);
    fmpz_poly_factor(factors, polynomial);
    slong vanishing = 0;
    for (slong i = 0; i < factors->num; i++) {
        arb_fmpz_poly_evaluate_arb(there, factors->p + i, value, precision);
        if (arb_contains_zero(there) && !vanishing++)
            fmpz_poly_primitive_part(polynomial, factors->p + i);
    }
    arb_clear(there);
    fmpz_poly_factor_clear(factors);
    return vanishing == 1;
}

bool guess_minimal_polynomial(const arb_t value, slong least_degree, slong most_degree,
                              slong precision, fmpz_poly_t found) {
    arb_ptr powers = _arb_vec_init(most_degree + 1);
    fmpz *relation = _fmpz_vec_init(most_degree + 1);
    _arb_vec_set_powers(powers, value, most_degree + 1, precision);
    bool fits = false;
    for (slong degree = 2; !fits && degree <= most_degree; degree *= 2) {
        if (degree < least_degree || !find_relation(powers, degree + 1, precision, relation))
            continue;
        fmpz_poly_zero(found);
        for (slong i = 0; i <= degree; i++)
            fmpz_poly_set_coeff_fmpz(found, i, relation + i);
        fits = keep_vanishing_factor(found, value, precision);
    }
    _fmpz_vec_clear(relation, most_degree + 1);
    _arb_vec_clear(powers, most_degree + 1);
    return fits;
}

bool guess_polynomial_in(const arb_t value, const arb_t root, slong degree, slong precision,
                         fmpq_poly_t found) {
    arb_ptr values = _arb_vec_init(degree + 1);
    fmpz *relation = _fmpz_vec_init(degree + 1);
    _arb_vec_set_powers(values, root, degree, precision);
    arb_neg(values + degree, value);
    const bool fits =
        find_relation(values, degree + 1, precision, relation) && !fmpz_is_zero(relation + degree);
    fmpq_poly_zero(found);
    for (slong i = 0; fits && i < degree; i++)
        fmpq_poly_set_coeff_fmpz(found, i, relation + i);
    if (fits)
        fmpq_poly_scalar_div_fmpz(found, found, relation + degree);
    _fmpz_vec_clear(relation, degree + 1);
    _arb_vec_clear(values, degree + 1);
    return fits;
}
