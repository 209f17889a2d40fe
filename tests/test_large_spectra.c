/* The sparse Jacobians round a cycle against their product in full, and shift-and-invert against
 * the modes of a ring. */
#include "support/numerics.h"
#include "support/support.h"

#include "bifurcation/branches/sparse/shift_invert.h"
#include "model/loading/catalogue.h"

/* The Jacobians have entries of order 1, and the shifts are not near a multiplier. */
#define SOLVED 1e-10

/* Each site of a ring is moved by its left neighbour, itself and its right neighbour. */
static monodromy *ring_of(size_t n, size_t period) {
    size_t *starts = ARENA_NEW(test_memory(), size_t, n + 1),
           *columns = ARENA_NEW(test_memory(), size_t, 3 * n);
    for (size_t i = 0; i < n; i++) {
        const size_t first = i == 0 ? 1 : i == n - 1 ? 2 : 0; /* so that the columns ascend */
        for (size_t j = 0; j < 3; j++)
            columns[3 * i + j] = (i + n - 1 + (first + j) % 3) % n;
        starts[i + 1] = 3 * (i + 1);
    }
    const large_model model = {.library = catalogue_module_symbol(SPARSE_FILE, "bifmap_sparse"),
                               .n = n,
                               .pattern = {starts, columns, 3 * n}};
    assert_non_null(model.library);
    return monodromy_create(test_memory(), arena_copy(test_memory(), &model, sizeof model), period);
}

enum { SITES = 9 };
typedef struct square {
    double at[SITES][SITES];
} square;

static square product_of(const monodromy *l) {
    square product = {{{0}}};
    for (size_t i = 0; i < SITES; i++)
        product.at[i][i] = 1;
    const sparsity *pattern = &l->model->pattern;
    for (size_t stage = 0; stage < l->period; stage++) {
        square next = {{{0}}};
        for (size_t at = 0; at < pattern->count; at++)
            vector_step(SITES, next.at[at / 3], l->blocks[stage * pattern->count + at],
                        product.at[pattern->columns[at]], next.at[at / 3]);
        product = next;
    }
    return product;
}

static monodromy *random_ring(uint64_t seed) {
    const size_t period = 1 + seed % 4, entries = 3 * period * SITES;
    monodromy *l = ring_of(SITES, period);
    vector_copy(entries, random_vector(seed, entries, -1, 1), l->blocks);
    return l;
}

TEST(products_and_real_resolvents_are_those_of_the_full_matrix) {
    int ratios[4] = {0}; /* of the signs of the determinants, for each period */
    for (uint64_t seed = 0; seed < trial_count(40); seed++) {
        monodromy *l = random_ring(seed);
        square full = product_of(l);
        const double *v = random_vector(seed + 1, SITES, -1, 1),
                     shift = random_in(seed, 999, -1.5, 1.5);
        double image[SITES], solved[SITES];
        monodromy_apply(l, v, image);
        assert_true(monodromy_factor(l, shift));
        monodromy_resolve(l, v, solved);
        for (size_t i = 0; i < SITES; i++) {
            assert_near(image[i], vector_dot(SITES, full.at[i], v), SOLVED);
            full.at[i][i] -= shift;
            assert_near(vector_dot(SITES, full.at[i], solved), v[i], SOLVED);
        }
        const int ratio =
            monodromy_determinant(l) * lu_sign(dense_factors(SITES, (const double *)&full));
        ratios[seed % 4] = seed < 4 ? ratio : ratios[seed % 4];
        assert_true(ratio != 0 && ratio == ratios[seed % 4]);
        monodromy_free(l);
    }
}

TEST(complex_resolvents_and_their_transposes_are_those_of_the_full_matrix) {
    for (uint64_t seed = 0; seed < trial_count(48); seed++) {
        monodromy *l = random_ring(seed);
        const square full = product_of(l);
        const bool transposed = seed / 4 % 2, is_real = seed / 8 % 2;
        const double complex shift =
            random_in(seed, 999, -1.5, 1.5) + (is_real ? 0 : 0.7) * (double complex)I;
        double complex v[SITES], solved[SITES];
        for (size_t i = 0; i < SITES; i++)
            solved[i] = v[i] = scatter(seed + 1, i) + scatter(seed + 2, i) * (double complex)I;
        assert_true(monodromy_factor(l, shift));
        monodromy_resolve_complex(l, solved, transposed);
        for (size_t i = 0; i < SITES; i++) {
            double complex residual = -shift * solved[i] - v[i];
            for (size_t j = 0; j < SITES; j++)
                residual += (transposed ? full.at[j][i] : full.at[i][j]) * solved[j];
            assert_near(cabs(residual), 0, SOLVED);
        }
        monodromy_free(l);
    }
}

/* Mode k has the multiplier (own + 2 coupling cos(2 pi k/n))^period. The leading ones are double
 * but for the first, and a part in 10^5 apart. */
TEST(the_edge_of_a_crowded_spectrum_is_found_within_its_stated_errors) {
    enum { N = 600, WANTED = 5 };
    for (uint64_t seed = 0; seed < trial_count(4); seed++) {
        const size_t period = 1 + seed / 2 % 2;
        const double sign = seed % 2 ? -1 : 1, own = sign * random_in(seed, 0, 0.6, 0.8),
                     coupling = sign * random_in(seed, 1, 0.1, 0.2);
        monodromy *l = ring_of(N, period);
        for (size_t at = 0; at < 3 * period * N; at++)
            l->blocks[at] =
                l->model->pattern.columns[at % (3 * (size_t)N)] == at / 3 % N ? own : coupling;
        ritz_value items[WANTED];
        multiplier_set found = {.items = items, .room = WANTED};
        spectral_cluster reached;
        const bearing roughly = {0.999 * pow(own + 2 * coupling, (double)period), 0.01};
        assert_true(shift_invert_cluster(shift_invert_create(test_memory(), l, WANTED), roughly,
                                         &found, &reached));
        assert_true(reached.whole);
        assert_int_equal(found.count, WANTED);
        for (size_t k = 0; k < WANTED; k++) {
            const double mode =
                pow(own + 2 * coupling * cos(2 * M_PI * (double)k / N), (double)period);
            assert_near(cabs(items[k].value - mode), 0, smaller(items[k].residual, SOLVED));
        }
        monodromy_free(l);
    }
}

RUN_TESTS(CASE(products_and_real_resolvents_are_those_of_the_full_matrix),
          CASE(complex_resolvents_and_their_transposes_are_those_of_the_full_matrix),
          CASE(the_edge_of_a_crowded_spectrum_is_found_within_its_stated_errors))
