/* Proofs of completeness on random polynomial maps, with seasons and conditions, against roots that
 * are isolated in exact arithmetic. The coefficients are tenths, so that ties and roots on a bound
 * are common. A proof may be undecided, but nothing that it claims may be false. BIFMAP_TRIALS
 * raises the number of maps of each family. */
#include "support/support.h"

#include "proof/certify/balls.h"

#include <flint/fmpq_poly.h>
#include <flint/fmpz_poly.h>
#if __has_include(<flint/arb_fmpz_poly.h>)
#include <flint/arb_fmpz_poly.h>
#else
#include <arb_fmpz_poly.h>
#endif

enum { PRECISION = 256, MOST_ROOTS = 64, TERMS = 4 };
/* The roots are good to an ulp. A listed one must agree to this, and one that is this near a bound,
 * a corner or the unit circle is taken to lie on it. */
#define AGREEMENT 1e-8
#define TIE 1e-13
#define BOUND 2.0

typedef fmpq_poly_struct *poly;

/* They last until `forget`. */
static fmpq_poly_struct pool[256];
static size_t used;

static poly fresh(void) {
    assert_true(used < COUNT_OF(pool));
    fmpq_poly_init(&pool[used]);
    return &pool[used++];
}

static void forget(void) {
    while (used)
        fmpq_poly_clear(&pool[--used]);
}

static poly of_tenths(size_t count, const long *tenths) {
    poly p = fresh();
    for (size_t i = 0; i < count; i++)
        fmpq_poly_set_coeff_si(p, (slong)i, tenths[i]);
    fmpq_poly_scalar_div_si(p, p, 10);
    return p;
}

#define TENTHS(...) of_tenths(COUNT_OF(((long[]){__VA_ARGS__})), (long[]){__VA_ARGS__})

typedef void operation(fmpq_poly_t, const fmpq_poly_t, const fmpq_poly_t);

static poly apply(operation *op, poly a, poly b) {
    poly c = fresh();
    op(c, a, b);
    return c;
}

static poly slope_of(poly p) {
    poly d = fresh();
    fmpq_poly_derivative(d, p);
    return d;
}

static double value_of(poly p, double x) {
    arb_poly_t real;
    arb_t at;
    arb_poly_init(real);
    arb_init(at);
    arb_poly_set_fmpq_poly(real, p, PRECISION);
    arb_set_d(at, x);
    arb_poly_evaluate(at, real, at, PRECISION);
    const double value = arf_get_d(arb_midref(at), ARF_RND_NEAR);
    arb_clear(at);
    arb_poly_clear(real);
    return value;
}

typedef struct roots {
    size_t count;
    double at[MOST_ROOTS];
} roots;

static roots real_roots(poly p) {
    roots found = {0};
    if (fmpq_poly_degree(p) < 1)
        return found;
    fmpz_poly_t simple;
    fmpz_poly_init(simple);
    fmpq_poly_get_numerator(simple, apply(fmpq_poly_div, p, apply(fmpq_poly_gcd, p, slope_of(p))));
    const slong degree = fmpz_poly_degree(simple);
    acb_ptr all = _acb_vec_init(degree);
    arb_fmpz_poly_complex_roots(all, simple, 0, PRECISION);
    for (slong i = 0; i < degree; i++)
        if (arb_is_zero(acb_imagref(all + i)))
            found.at[found.count++] = arf_get_d(arb_midref(acb_realref(all + i)), ARF_RND_NEAR);
    _acb_vec_clear(all, degree);
    fmpz_poly_clear(simple);
    return found;
}

/* Draws the coefficients of a cubic, and writes them as the parameters name0 to name3. */
static poly draw(uint64_t seed, char name, size_t terms, const char **parameters) {
    long tenths[TERMS] = {0};
    for (size_t i = 0; i < TERMS; i++) {
        const uint64_t index = TERMS * (uint64_t)name + i;
        if (i < terms && (i || scatter(seed, 1000 + index) < 0.6))
            tenths[i] = lround(random_in(seed, index, i ? -20 : -8, i ? 20 : 8));
        *parameters = arena_format(test_memory(), "%s%s%c%zu: %.1f", *parameters,
                                   **parameters ? ", " : "", name, i, (double)tenths[i] / 10);
    }
    return of_tenths(TERMS, tenths);
}

#define P "(p0 + p1*x + p2*x^2 + p3*x^3)"
#define Q "(q0 + q1*x + q2*x^2 + q3*x^3)"

/* A fixed point or a special point. A kind of NULL is neither sink, saddle nor source. */
typedef struct fact {
    double x, r;
    const char *kind;
    bool on_edge; /* of the bounds or the range: it may be counted or not */
} fact;

typedef struct facts {
    size_t count;
    fact all[2 * MOST_ROOTS];
} facts;

static void add_fact(facts *known, double x, double r, const char *kind) {
    if (fabs(x) < BOUND + TIE && fabs(r) < BOUND + TIE)
        known->all[known->count++] = (fact){x, r, kind, fabs(r) > BOUND - TIE};
}

/* Of the multipliers with this sum and product. With one variable the product is NaN. */
static const char *stability_from(double trace, double determinant) {
    if (isnan(determinant))
        return fabs(fabs(trace) - 1) < TIE ? NULL : fabs(trace) < 1 ? "sink" : "source";
    const double one = 1 - trace + determinant, minus_one = 1 + trace + determinant;
    if (fabs(one * minus_one) < TIE || (one * minus_one > 0 && fabs(determinant - 1) < TIE))
        return NULL;
    return one * minus_one < 0 ? "saddle" : fabs(determinant) < 1 ? "sink" : "source";
}

static bool is_undecided(const json_t *proof, fact at) {
    for (size_t i = 0; i < COUNT_AT(proof, "undecided"); i++) {
        const json_t *box = json_at(proof, "undecided.%zu.box", i);
        if (at.x >= NUMBER_AT(box, "x.0") - TIE && at.x <= NUMBER_AT(box, "x.1") + TIE &&
            (!json_object_get(box, "r") ||
             (at.r >= NUMBER_AT(box, "r.0") - TIE && at.r <= NUMBER_AT(box, "r.1") + TIE)))
            return true;
    }
    return false;
}

typedef struct score {
    size_t maps, proven, false_claims;
} score;

static void refute(score *sum, const char *claim, fact at) {
    print_error("# %s at x = %.15g, r = %.15g\n%s\n", claim, at.x, at.r, get_file("run.yaml"));
    sum->false_claims++;
}

/* Outside the undecided boxes, the list and the facts must be the same. */
static void compare(const json_t *summary, const facts *known, bool continued, score *sum) {
    const json_t *proof = json_at(summary, "completeness");
    const json_t *list = json_at(summary, "%s", continued ? "special_points" : "fixed_points");
    bool seen[COUNT_OF(known->all)] = {false};
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *point = json_array_get(list, i);
        const fact listed = {NUMBER_AT(point, "state.x"),
                             continued ? NUMBER_AT(point, "parameters.r") : 0,
                             TEXT_AT(point, "%s", continued ? "type" : "stability"), false};
        const char *kind = strcmp(listed.kind, "BP") == 0 ? "LP" : listed.kind;
        bool true_one = false;
        for (size_t k = 0; k < known->count && !true_one; k++) {
            const fact *one = &known->all[k];
            true_one = !seen[k] && fabs(one->x - listed.x) + fabs(one->r - listed.r) < AGREEMENT &&
                       one->kind && strcmp(one->kind, kind) == 0;
            seen[k] = seen[k] || true_one;
        }
        if (!true_one && !is_undecided(proof, listed))
            refute(sum, "a false point", listed);
    }
    for (size_t k = 0; k < known->count; k++)
        if (!seen[k] && !known->all[k].on_edge && !is_undecided(proof, known->all[k]))
            refute(sum, "a missing point", known->all[k]);
    sum->maps++;
    sum->proven += json_is_true(json_at(proof, "proven"));
}

static const json_t *prove_list(const char *model, const char *parameters, const char *bounds) {
    return run_named("prove_list model=%s parameters=%s bounds=%s", model, parameters, bounds);
}

static void add_fixed_points(facts *known, poly map, double lower, double upper) {
    const roots found = real_roots(apply(fmpq_poly_sub, map, TENTHS(0, 10)));
    poly slope = slope_of(map);
    for (size_t i = 0; i < found.count; i++)
        if (found.at[i] >= lower && found.at[i] < upper)
            add_fact(known, found.at[i], 0, stability_from(value_of(slope, found.at[i]), NAN));
}

/* Each condition is a tie in some season. Bit t says whether it holds in season t. */
static void try_seasons(uint64_t seed, score *sum) {
    static const struct {
        const char *condition;
        int period;
        unsigned holds;
    } seasons[] = {{"sin(2*pi*t/4) > 0", 4, 0x2},   {"cos(2*pi*t/4) >= 0", 4, 0xb},
                   {"cos(2*pi*t/6) > 0.5", 6, 0x1}, {"sin(2*pi*t/6) < 0", 6, 0x30},
                   {"0.1*t > 0.3", 5, 0x10},        {"t/10 + 0.1 <= 0.3", 5, 0x7}};
    const size_t which = seed % COUNT_OF(seasons);
    const char *parameters = "";
    poly p = draw(seed, 'p', 3, &parameters), q = draw(seed, 'q', 2, &parameters);
    poly year = TENTHS(0, 10);
    for (int t = 0; t < seasons[which].period; t++)
        year = apply(fmpq_poly_compose, seasons[which].holds >> t & 1 ? p : q, year);
    if (fmpq_poly_equal(year, TENTHS(0, 10)))
        return;
    facts known = {0};
    add_fixed_points(&known, year, -INFINITY, INFINITY);
    const char *model =
        arena_format(test_memory(), "forcing: {t: %d}, equations: {x: 'if(%s, " P ", " Q ")'}",
                     seasons[which].period, seasons[which].condition);
    compare(prove_list(model, parameters, ""), &known, false, sum);
}

static void try_corner(uint64_t seed, score *sum) {
    const double corner = round(random_in(seed, 0, -10, 10)) / 10;
    const char *parameters = arena_format(test_memory(), "c: %.1f", corner);
    facts known = {0};
    add_fixed_points(&known, draw(seed, 'p', 4, &parameters), -INFINITY, corner);
    add_fixed_points(&known, draw(seed, 'q', 4, &parameters), corner, INFINITY);
    const json_t *summary = prove_list("equations: {x: 'if(x < c, " P ", " Q ")'}", parameters, "");
    const json_t *proof = json_at(summary, "completeness");
    compare(summary, &known, false, sum);
    /* A jump across the diagonal cannot be told from a root, but nothing else may stay open. */
    sum->proven += COUNT_AT(proof, "undecided") == 1 && is_undecided(proof, (fact){.x = corner}) &&
                   !is_undecided(proof, (fact){.x = corner - AGREEMENT}) &&
                   !is_undecided(proof, (fact){.x = corner + AGREEMENT});
}

/* x -> p(x) + y and y -> q(x). The bounds on y hold every q(x). */
static void try_plane(uint64_t seed, score *sum) {
    const char *parameters = "";
    poly p = draw(seed, 'p', 4, &parameters), q = draw(seed, 'q', 3, &parameters);
    const roots found = real_roots(apply(fmpq_poly_sub, apply(fmpq_poly_add, p, q), TENTHS(0, 10)));
    facts known = {0};
    for (size_t i = 0; i < found.count; i++)
        add_fact(&known, found.at[i], 0,
                 stability_from(value_of(slope_of(p), found.at[i]),
                                -value_of(slope_of(q), found.at[i])));
    compare(prove_list("equations: {x: '" P " + y', y: '" Q "'}", parameters, ", y: [-20, 20]"),
            &known, false, sum);
}

/* Inside each stretch and near its ends, the map must have a fixed point of that stability. */
static void check_stretches(const json_t *proof, poly p, poly q, score *sum) {
    static const double places[] = {1e-3, M_1_PI, 1 - 1e-3};
    for (size_t i = 0; i < COUNT_OF(places) * COUNT_AT(proof, "stretches"); i++) {
        const json_t *part = json_at(proof, "stretches.%zu", i / COUNT_OF(places));
        const size_t before = used;
        const double a = NUMBER_AT(part, "range.0"), b = NUMBER_AT(part, "range.1");
        const slong trillionths = (slong)(1e12 * (a + (b - a) * places[i % COUNT_OF(places)]));
        poly map = fresh();
        fmpq_poly_scalar_mul_si(map, q, trillionths);
        fmpq_poly_scalar_div_si(map, map, 1000000000000);
        facts known = {0};
        add_fixed_points(&known, apply(fmpq_poly_add, map, p), -INFINITY, INFINITY);
        bool exists = fabs(b - a) < AGREEMENT;
        for (size_t k = 0; k < known.count; k++)
            exists = exists || (known.all[k].kind &&
                                strcmp(known.all[k].kind, TEXT_AT(part, "stability")) == 0);
        if (!exists)
            refute(sum, "a false stretch", (fact){.x = NAN, .r = 1e-12 * (double)trillionths});
        while (used > before)
            fmpq_poly_clear(&pool[--used]);
    }
}

/* x -> p(x) + r q(x). Where q is not 0, r = (x - p)/q, and the multiplier is L at the roots of
 * (p' - L) q + (x - p) q'. A common root of q and x - p is fixed for every r. */
static void try_branches(uint64_t seed, score *sum) {
    const char *parameters = "";
    poly p = draw(seed, 'p', 4, &parameters), q = draw(seed, 'q', 2, &parameters);
    poly rest = apply(fmpq_poly_sub, TENTHS(0, 10), p), shared = apply(fmpq_poly_gcd, rest, q);
    if (fmpq_poly_degree(q) < 1 || fmpq_poly_degree(p) < 2)
        return;
    poly top = apply(fmpq_poly_div, rest, shared), bottom = apply(fmpq_poly_div, q, shared);
    const roots constant = real_roots(shared);
    facts known = {0};
    for (long multiplier = -1; multiplier <= 1; multiplier += 2) {
        const char *type = multiplier > 0 ? "LP" : "PD";
        poly excess = apply(fmpq_poly_sub, slope_of(p), TENTHS(10 * multiplier));
        const roots found = real_roots(apply(fmpq_poly_add, apply(fmpq_poly_mul, excess, bottom),
                                             apply(fmpq_poly_mul, top, slope_of(q))));
        for (size_t i = 0; i < found.count; i++)
            if (!constant.count || found.at[i] != constant.at[0])
                add_fact(&known, found.at[i],
                         value_of(top, found.at[i]) / value_of(bottom, found.at[i]), type);
        if (constant.count)
            add_fact(&known, constant.at[0],
                     -value_of(excess, constant.at[0]) / value_of(slope_of(q), 0), type);
    }
    const json_t *summary = run_named("try_branches parameters=%s", parameters);
    compare(summary, &known, true, sum);
    check_stretches(json_at(summary, "completeness"), p, q, sum);
}

/* Most maps are not degenerate, so a prover that gives up at once fails too. */
static void run_family(void (*try_map)(uint64_t, score *), uint64_t stream) {
    score sum = {0};
    for (uint64_t trial = 0; trial < trial_count(12); trial++) {
        try_map(1000003 * stream + trial, &sum);
        forget();
    }
    flint_cleanup();
    print_message("%zu maps, %zu proven, %zu false claims\n", sum.maps, sum.proven,
                  sum.false_claims);
    assert_int_equal(sum.false_claims, 0);
    assert_true(2 * sum.proven > sum.maps);
}

TEST(seasons_that_end_on_a_tie) {
    run_family(try_seasons, 1);
}

TEST(two_cubics_with_a_jump_between) {
    run_family(try_corner, 2);
}

TEST(maps_of_the_plane) {
    run_family(try_plane, 3);
}

TEST(branches_and_their_stretches) {
    run_family(try_branches, 4);
}

RUN_TESTS(CASE(seasons_that_end_on_a_tie), CASE(two_cubics_with_a_jump_between),
          CASE(maps_of_the_plane), CASE(branches_and_their_stretches))
