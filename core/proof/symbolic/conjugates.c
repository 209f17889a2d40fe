#include "proof/symbolic/conjugates.h"

/* Any further variables change their signs with the last of these. */
enum { REVERSED = 1, MOST_SIGNS = 6 };

static void reflect(const deflated *d, mirror image, arb_srcptr u, arb_ptr out) {
    _arb_vec_set(out, u, d->size);
    for (slong i = 0; i < d->n; i++)
        (image >> (1 + FLINT_MIN(i, MOST_SIGNS - 1)) & 1 ? arb_neg : arb_set)(
            out + i, u + (image & REVERSED ? d->n - 1 - i : i));
}

static bool advance(const deflated *d, arb_ptr u, size_t steps) {
    bool ok = true;
    for (size_t step = 0; ok && step < steps; step++)
        ok = deflated_enclose(d, &d->step.g, d->step.count, d->step.nodes, u, u);
    return ok;
}

static bool may_be_equal(const deflated *d, arb_srcptr a, arb_srcptr b) {
    bool overlap = true;
    for (slong i = 0; i < d->n; i++)
        overlap = overlap && arb_overlaps(a + i, b + i);
    return overlap;
}

static bool is_mirror(const deflated *d, mirror image, arb_srcptr u, size_t period) {
    arb_ptr own = _arb_vec_init(3 * d->size), other = own + d->size, expected = other + d->size;
    _arb_vec_set(own, u, d->size);
    reflect(d, image, u, other);
    bool fits = true;
    for (size_t step = 0; fits && step < period; step++) {
        fits = !may_be_equal(d, other, u) && advance(d, own, 1) && advance(d, other, 1);
        reflect(d, image, own, expected);
        fits = fits && may_be_equal(d, other, expected);
    }
    _arb_vec_clear(own, 3 * d->size);
    return fits;
}

mirror conjugates_mirror(const deflated *d, arb_srcptr u, size_t period) {
    for (mirror image = 1; image < 2U << FLINT_MIN(d->n, MOST_SIGNS); image++)
        if (is_mirror(d, image, u, period))
            return image;
    return NO_MIRROR;
}

bool conjugates_enclose(const deflated *d, arb_srcptr u, const node *nodes, size_t stride,
                        mirror image, arb_mat_t values) {
    const slong count = arb_mat_nrows(values), points = arb_mat_ncols(values) / (image ? 2 : 1);
    arb_ptr at = _arb_vec_init(d->size + count), column = at + d->size;
    bool ok = true;
    for (slong j = 0; ok && j < arb_mat_ncols(values); j++) {
        if (j % points == 0)
            reflect(d, j ? image : NO_MIRROR, u, at);
        else
            ok = advance(d, at, stride);
        ok = ok && deflated_enclose(d, &d->equations.g, (size_t)count, nodes, at, column);
        for (slong i = 0; i < count; i++)
            arb_set(arb_mat_entry(values, i, j), column + i);
    }
    _arb_vec_clear(at, d->size + count);
    return ok;
}
