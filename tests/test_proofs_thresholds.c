/* Proofs at the threshold where several stages die out together, against closed forms. */
#include "support/support.h"

/* Points are located to a few roundings; those of a pair of multipliers to some hundred. */
#define LOCATED 1e-10

static const json_t *point_at(const json_t *summary, const char *type, double value) {
    for (size_t i = 0; i < COUNT_AT(summary, "special_points"); i++) {
        const json_t *point = json_at(summary, "special_points.%zu", i);
        if (strcmp(TEXT_AT(point, "type"), type) == 0 &&
            fabs(NUMBER_AT(point, "parameters.b") - value) < LOCATED * value)
            return point;
    }
    return NULL;
}

/* The proven stretches that hold this value of b and have so many unstable multipliers. */
static int stretches_at(const json_t *summary, double value, double unstable) {
    int count = 0;
    for (size_t i = 0; i < COUNT_AT(summary, "completeness.stretches"); i++) {
        const json_t *part = json_at(summary, "completeness.stretches.%zu", i);
        count += (NUMBER_AT(part, "range.0") - value) * (NUMBER_AT(part, "range.1") - value) < 0 &&
                 NUMBER_AT(part, "unstable_multipliers") == unstable;
    }
    return count;
}

/* Its state is a fixed point, or near one, at b = 1.5 times the threshold. */
typedef struct structured_model {
    const char *equations, *bounds, *start;
    double threshold; /* where R0 = 1 */
} structured_model;

static const json_t *run_model(const structured_model *m, const char *analysis) {
    return run_named("run_model b=%.6g equations=%s bounds=%s start=%s analysis=%s",
                     1.5 * m->threshold, m->equations, m->bounds, m->start, analysis);
}

static const json_t *run_along(const structured_model *m, const char *from) {
    char analysis[128];
    snprintf(analysis, sizeof analysis,
             "continuation: {parameter: b, range: [%.3g, %.3g], from: %s}", 0.8 * m->threshold,
             1.6 * m->threshold, from);
    return run_model(m, analysis);
}

/* The extinct state hands its stability to a positive one. */
static void assert_forward(const structured_model *m) {
    const double below = 0.99 * m->threshold, above = 1.01 * m->threshold;
    const json_t *summary = run_along(m, "all");
    assert_true(is_proven(summary));
    const json_t *point = point_at(summary, "BP", m->threshold);
    assert_non_null(point);
    for (int side = 0; side < 2; side++)
        assert_near(strtod(TEXT_AT(point, "certificate.b.%d", side), NULL), m->threshold, 1e-15);
    assert_int_equal(stretches_at(summary, below, 0), 1);
    assert_int_equal(stretches_at(summary, above, 0), 1);
    assert_int_equal(stretches_at(summary, above, 1), 1);

    summary = run_along(m, "start");
    assert_true(is_proven(summary));
    assert_non_null(point_at(summary, "BP", m->threshold));
    assert_int_equal(stretches_at(summary, above, 0), 1);

    assert_true(is_proven(run_model(m, "fixed_points: {}")));
}

static const structured_model juvenile_adult = {"J: b*A*exp(-A), A: 0.5*J + 0.3*A",
                                                "J: [0, 50], A: [0, 20]", "J: 0.57, A: 0.41",
                                                (1 - 0.3) / 0.5};

TEST(stages_and_age_classes_have_their_threshold_proven) {
    assert_forward(&juvenile_adult);
    assert_forward(&(structured_model){
        "L: b*A*exp(-0.012*L - 0.011*A), P: 0.8*L, A: P*exp(-0.0047*A) + 0.04*A",
        "L: [0, 500], P: [0, 500], A: [0, 500]", "L: 16, P: 13, A: 13", 0.96 / 0.8});
    assert_forward(&(structured_model){"x: b*(y + 2*z)*exp(-(x + y + z)/10), y: 0.5*x, z: 0.4*y",
                                       "x: [0, 100], y: [0, 100], z: [0, 100]",
                                       "x: 2.4, y: 1.2, z: 0.5", 1 / (0.5 + 2 * 0.5 * 0.4)});
}

/* In the second, the two rows of the infected classes have cofactors of one size. */
TEST(epidemics_have_their_threshold_proven) {
    assert_forward(&(structured_model){
        "S: 0.1 + 0.9*S*exp(-b*I), E: 0.9*(S*(1 - exp(-b*I)) + 0.7*E), I: 0.9*(0.3*E + 0.8*I), "
        "R: 0.9*(R + 0.2*I)",
        "S: [0, 1.5], E: [0, 1], I: [0, 1], R: [0, 1]", "S: 0.68, E: 0.086, I: 0.083, R: 0.15",
        (1 - 0.9 * 0.7) * (1 - 0.9 * 0.8) / (0.9 * 0.9 * 0.3)});
    assert_forward(
        &(structured_model){"S: S + 0.1*(1 - S) - b*S*(I + 0.5*Y), I: 0.6*I + 0.7*b*S*(I + 0.5*Y), "
                            "Y: 0.8*Y + 0.3*b*S*(I + 0.5*Y)",
                            "S: [0, 2], I: [0, 1], Y: [0, 1]", "S: 0.67, I: 0.058, Y: 0.05",
                            1 / (0.7 / 0.4 + 0.5 * 0.3 / 0.2)});
}

TEST(delays_have_their_threshold_proven) {
    assert_forward(&(structured_model){"x: 0.6*x + b*z/(1 + z), y: x, z: y",
                                       "x: [0, 20], y: [0, 20], z: [0, 20]",
                                       "x: 0.5, y: 0.5, z: 0.5", 1 - 0.6});
    assert_forward(
        &(structured_model){"x: b*x*exp(-y), y: x", "x: [0, 5], y: [0, 5]", "x: 0.4, y: 0.4", 1});
}

/* The prey has A = b/1.4 - 1, and the predator invades at 2 A 0.4 = 1 - 0.2. The host, whose
 * infected give birth too, has S = b/1.2 - 1, and the disease invades at 0.4 S = 1 - 0.3. */
TEST(a_second_group_invades_the_first) {
    const structured_model models[] = {
        {"J: b*A/(1 + A + Q), A: 0.5*J + 0.3*A, P: 2*A*Q/(1 + Q), Q: 0.4*P + 0.2*Q",
         "J: [0, 9], A: [0, 9], P: [0, 9], Q: [0, 9]", "J: 1, A: 1, P: 1, Q: 1", 1.4},
        {"S: 0.5*b*(S + I)/(1 + S + I) + 0.4*S*exp(-I), I: 0.4*S*(1 - exp(-I)) + 0.3*I",
         "S: [0, 9], I: [0, 9]", "S: 1, I: 1", 1.2}};
    const double invasions[] = {1.4 * 2, 1.2 * 2.75};
    for (size_t k = 0; k < COUNT_OF(models); k++) {
        const json_t *summary =
            run_model(&models[k], "continuation: {parameter: b, range: [1, 3.4], from: all}");
        assert_true(is_proven(summary));
        assert_non_null(point_at(summary, "BP", models[k].threshold));
        assert_non_null(point_at(summary, "BP", invasions[k]));
    }
}

/* The multipliers at 0 are the two roots of b/2. The positive state has the polynomial
 * L^2 + 2 c A L - (1 - A), so it is born stable only if c < 1/2. */
TEST(a_semelparous_species_flips_at_its_threshold) {
    const char *const equations[] = {"J: b*A*exp(-A - 0.3*J), A: 0.5*J",
                                     "J: b*A*exp(-A - 0.8*J), A: 0.5*J"};
    for (int k = 0; k < 2; k++) {
        const json_t *summary = run_along(
            &(structured_model){equations[k], "J: [0, 20], A: [0, 20]", "J: 0.4, A: 0.2", 2},
            "all");
        assert_true(is_proven(summary));
        assert_non_null(point_at(summary, "BP", 2));
        assert_non_null(point_at(summary, "PD", 2));
        assert_int_equal(stretches_at(summary, 2.1, 2), 1);
        assert_int_equal(stretches_at(summary, 2.1, k), 1);
    }
}

TEST(a_threshold_that_is_not_simple_stays_undecided) {
    const json_t *summary = run_named("a_threshold_that_is_not_simple_stays_undecided");
    assert_false(is_proven(summary));
    for (size_t i = 0; i < COUNT_AT(summary, "completeness.undecided"); i++)
        assert_string_not_equal(TEXT_AT(summary, "completeness.undecided.%zu.code", i),
                                "not_smooth");
    structured_model at_threshold = juvenile_adult;
    at_threshold.threshold /= 1.5;
    assert_false(is_proven(run_model(&at_threshold, "fixed_points: {}")));
}

/* The change of y is (2 - x - y)(x - y)/4, and its row of M is (2 - x, y - 2)/4. At (2, 2) that row
 * vanishes, and det M with it, though x is not fixed there. The fixed points are 0 and (4/3, 2/3).
 */
TEST(a_vanishing_row_makes_no_fixed_point) {
    const json_t *summary = run_named("a_vanishing_row_makes_no_fixed_point");
    assert_true(is_proven(summary));
    assert_int_equal(COUNT_AT(summary, "fixed_points"), 2);
}

typedef struct planted {
    double a, q, s;
    expected_point points[8];
    size_t count;
} planted;

enum { TOP = 6 }; /* of the range of b */

static void plant_at(planted *p, const char *type, double adults) {
    const double b = (1 - p->q) / (p->s * (1 + p->a * adults - adults * adults));
    if (b > 0 && b < TOP)
        p->points[p->count++] = (expected_point){type, b};
}

/* Where s b times the slope of the recruitment is `product`. */
static void plant_pair(planted *p, const char *type, double product) {
    const double k = product / (1 - p->q), half = p->a * (2 - k) / 2,
                 square = half * half + (3 - k) * (1 - k);
    for (int side = -1; square > 0 && side <= 1; side += 2)
        plant_at(p, type, (half + side * sqrt(square)) / (3 - k));
}

/* J' = b A (1 + a A - A^2) and A' = s J + q A, in sheared coordinates and with negative bounds. A
 * fold lies at A = a/2, as near the threshold as a is small: for a > 0 the bifurcation is backward.
 */
TEST(a_fold_beside_the_threshold_is_never_lost) {
    const uint64_t trials = trial_count(4);
    uint64_t proofs = 0;
    for (uint64_t trial = 0; trial < trials; trial++) {
        planted p = {.a = scatter_sign(trial, 0) * pow(10, random_in(trial, 1, -3, 0)),
                     .q = random_in(trial, 2, 0.1, 0.4),
                     .s = random_in(trial, 3, 0.4, 0.9)};
        plant_at(&p, "BP", 0);
        plant_at(&p, "LP", p.a / 2);
        plant_pair(&p, "PD", 1 + p.q);
        plant_pair(&p, "NS", -1);
        p.points[p.count++] = (expected_point){"PD", (1 + p.q) / p.s};
        const json_t *summary = run_named(
            "a_fold_beside_the_threshold_is_never_lost a=%.17g q=%.17g s=%.17g k=%.17g upper=%d",
            p.a, p.q, p.s, random_in(trial, 4, -0.5, 0.5), TOP);
        if (!is_proven(summary))
            continue;
        proofs++;
        assert_int_equal(COUNT_AT(summary, "special_points"), p.count);
        for (size_t i = 0; i < p.count; i++)
            assert_non_null(point_at(summary, p.points[i].type, p.points[i].value));
    }
    assert_true(4 * proofs >= 3 * trials);
}

RUN_TESTS(CASE(stages_and_age_classes_have_their_threshold_proven),
          CASE(epidemics_have_their_threshold_proven), CASE(delays_have_their_threshold_proven),
          CASE(a_second_group_invades_the_first),
          CASE(a_semelparous_species_flips_at_its_threshold),
          CASE(a_threshold_that_is_not_simple_stays_undecided),
          CASE(a_vanishing_row_makes_no_fixed_point),
          CASE(a_fold_beside_the_threshold_is_never_lost))
