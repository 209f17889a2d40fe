/* Branches of large models, against the closed forms of their modes and against the dense tracer.
 */
#include "support/support.h"

static double value_of(const json_t *summary, size_t index) {
    return NUMBER_AT(summary, "special_points.%zu.parameters.r", index);
}

/* Mode k flips where 2 - r + 0.1 (cos(2 pi k/N) - 1) = -1, and all but k = N/2 are double. */
TEST(a_ring_has_its_first_flips_with_their_multiplicities) {
    enum { SIZE = 1200 };
    const json_t *summary =
        run_named("a_ring_has_its_first_flips_with_their_multiplicities N=%d", SIZE);
    assert_int_equal(COUNT_AT(summary, "special_points"), 6);
    for (size_t k = 0; k < 6; k++) {
        assert_string_equal(TEXT_AT(summary, "special_points.%zu.type", k), "PD");
        assert_near(value_of(summary, k), 2.9 - 0.1 * cos(2 * M_PI * (double)k / SIZE), 1e-12);
        assert_int_equal(NUMBER_AT(summary, "special_points.%zu.multiplicity", k), k ? 2 : 1);
    }
    assert_true(warned_about(summary, "part_of_spectrum", "'multipliers'"));
    assert_false(warned_with(summary, "crossing_lost"));
}

/* The multipliers lie on a closed curve, whose outermost point is at no special angle. */
TEST(a_travelling_wave_is_found_anywhere_on_the_circle) {
    enum { SIZE = 1100 };
    const json_t *summary =
        run_named("a_travelling_wave_is_found_anywhere_on_the_circle N=%d", SIZE);
    double most = 0, angle = 0;
    for (int k = 0; k < SIZE / 2; k++) {
        const double re = 0.2 + 0.1 * cos(2 * M_PI * k / SIZE), im = 1.5 * sin(2 * M_PI * k / SIZE);
        angle = hypot(re, im) > most ? atan2(im, re) : angle;
        most = larger(most, hypot(re, im));
    }
    assert_near(NUMBER_AT(only_point(summary, "NS", 1), "parameters.r"), 1 / most, 1e-13);
    assert_near(NUMBER_AT(only_point(summary, "NS", 1), "angle"), angle, 1e-12);
}

/* The eigenvectors grow as 2^i, and the multipliers are r (0.5 + 0.4 cos(k pi/(N + 1))). */
TEST(a_river_is_invaded_where_its_closed_form_says) {
    enum { SIZE = 1500 };
    const json_t *summary = run_named("a_river_is_invaded_where_its_closed_form_says N=%d", SIZE);
    assert_int_equal(COUNT_AT(summary, "special_points"), 2);
    for (size_t k = 0; k < 2; k++) {
        assert_string_equal(TEXT_AT(summary, "special_points.%zu.type", k), "BP");
        assert_near(value_of(summary, k),
                    1 / (0.5 + 0.4 * cos(M_PI * (double)(k + 1) / (SIZE + 1))), 1e-12);
    }
}

/* At x = 1 the multipliers solve prod (L - a_i) = 0.05^N, so the first are the a_i to rounding. */
TEST(a_flow_that_goes_one_way_has_the_flip_of_its_richest_patch) {
    const json_t *summary = run_named("a_flow_that_goes_one_way_has_the_flip_of_its_richest_patch");
    assert_near(NUMBER_AT(only_point(summary, "PD", 1), "parameters.r"), 1.95 / 1.2, 1e-13);
    assert_false(warned_with(summary, "crossing_lost") || warned_with(summary, "jump"));
}

static void assert_like_dense(const char *model, const char *keys, size_t points, size_t branches) {
    const json_t *found[2];
    for (size_t dense = 0; dense < 2; dense++)
        found[dense] = run_named("dense_or_sparse model=%s multipliers=%s keys=%s", model,
                                 dense ? "all" : "4", keys);
    for (size_t i = 0; i < 2; i++) {
        assert_int_equal(COUNT_AT(found[i], "special_points"), points);
        assert_int_equal(COUNT_AT(found[i], "branches"), branches);
    }
    assert_int_equal(COUNT_AT(found[0], "warnings"), 1);
    for (size_t k = 0; k < points; k++) {
        const json_t *a = json_at(found[0], "special_points.%zu", k),
                     *b = json_at(found[1], "special_points.%zu", k);
        assert_string_equal(TEXT_AT(a, "type"), TEXT_AT(b, "type"));
        assert_int_equal(NUMBER_AT(a, "period"), NUMBER_AT(b, "period"));
        assert_near(value_of(found[0], k), value_of(found[1], k), 1e-12);
        if (strcmp(TEXT_AT(a, "type"), "BP") != 0)
            assert_near(NUMBER_AT(a, "coefficient") / NUMBER_AT(b, "coefficient"), 1, 1e-8);
    }
}

TEST(a_fold_and_its_coefficient_are_those_of_the_dense_tracer) {
    assert_like_dense(named_text("a_fold_and_its_coefficient_are_those_of_the_dense_tracer"),
                      "range: [3, 4]", 1, 1);
}

TEST(a_pitchfork_is_switched_at_once) {
    assert_like_dense(named_text("a_pitchfork_is_switched_at_once"),
                      "range: [0.5, 0.6], switch_branches: true", 1, 2);
}

TEST(a_cascade_is_followed_through_its_cycles) {
    assert_like_dense(named_text("a_cascade_is_followed_through_its_cycles"),
                      "range: [1.9, 2.75], max_period: 4", 3, 3);
}

TEST(two_species_in_different_units_have_their_torus) {
    assert_like_dense(named_text("two_species_in_different_units_have_their_torus"),
                      "range: [0.8, 1.3]", 1, 1);
}

/* A uniform state flips where a single patch does: at 3, and its 2-cycle at 1 + sqrt(6). At r = 2
 * the Jacobian is zero. */
TEST(a_uniform_chain_has_the_flips_of_one_patch) {
    const json_t *summary = run_named("a_uniform_chain_has_the_flips_of_one_patch");
    assert_near(NUMBER_AT(only_point(summary, "PD", 1), "parameters.r"), 3, 1e-13);
    summary = run_named("a_uniform_chain_has_the_flips_of_one_patch_2");
    assert_near(NUMBER_AT(only_point(summary, "PD", 1), "parameters.r"), 3, 1e-10);
    assert_near(NUMBER_AT(only_point(summary, "PD", 2), "parameters.r"), 1 + sqrt(6), 1e-13);
}

/* N2/unit - 3 = z has z^3 - z = r, which folds at r = +-2/sqrt(27). */
TEST(a_variable_beside_a_lattice_has_its_folds_whatever_its_name_and_unit) {
    static const char *const units[][2] = {{"1e6", "1"}, {"1", "1e-6"}, {"1", "1"}};
    for (size_t k = 0; k < COUNT_OF(units); k++) {
        const char *large = units[k][0], *unit = units[k][1];
        const json_t *summary = run_named(
            "a_variable_beside_a_lattice_has_its_folds_whatever_its_name_and_unit large=%s unit=%s",
            large, unit);
        assert_int_equal(COUNT_AT(summary, "special_points"), 2);
        assert_int_equal(COUNT_AT(summary, "warnings"), 1);
        for (size_t i = 0; i < 2; i++) {
            assert_string_equal(TEXT_AT(summary, "special_points.%zu.type", i), "LP");
            assert_near(value_of(summary, i), (i ? 2 : -2) / sqrt(27), 1e-12);
        }
    }
}

/* Schnakenberg's state x = 1, y = 0.9 on a chain, with the slow time h. The mode whose Laplacian is
 * -m crosses where (0.8 h - e m)(h + r m) = 1.8 h^2. It rises from behind a complex pair at the
 * angle h. */
TEST(a_band_of_patterns_is_seen_behind_a_complex_pair) {
    enum { SIZE = 150 };
    const double h = 0.1, e = 0.0033;
    const json_t *summary =
        run_named("a_band_of_patterns_is_seen_behind_a_complex_pair N=%d", SIZE);
    assert_int_equal(COUNT_AT(summary, "special_points"), 6);
    assert_int_equal(COUNT_AT(summary, "warnings"), 1);
    for (size_t k = 0; k < 6; k++) {
        const double m = 2 - 2 * cos(M_PI * (double)(SIZE - 1 - k) / SIZE);
        assert_string_equal(TEXT_AT(summary, "special_points.%zu.type", k), "BP");
        assert_int_equal(NUMBER_AT(summary, "special_points.%zu.multiplicity", k), 1);
        assert_near(value_of(summary, k), (1.8 * h * h / (0.8 * h - e * m) - h) / m, 1e-11);
    }
}

/* The same with a wider band, whose two flanks rise at different rates. At the sixth crossing, the
 * fourth and fifth multipliers are passing through each other. */
TEST(multipliers_that_pass_each_other_are_not_taken_for_one) {
    enum { SIZE = 107, WATCHED = 6 };
    const double h = 0.1, e = 0.013104102949955683;
    const json_t *summary =
        run_named("multipliers_that_pass_each_other_are_not_taken_for_one N=%d", SIZE);
    assert_int_equal(COUNT_AT(summary, "special_points"), WATCHED);
    assert_int_equal(COUNT_AT(summary, "warnings"), 1);
    double last = 0;
    for (size_t i = 0; i < WATCHED; i++) {
        double next = INFINITY;
        for (size_t k = 1; k < SIZE; k++) {
            const double m = 2 - 2 * cos(M_PI * (double)k / SIZE);
            const double r = (1.8 * h * h / (0.8 * h - e * m) - h) / m;
            next = r > last && r < next ? r : next;
        }
        assert_near(value_of(summary, i), next, 1e-9);
        last = next;
    }
}

/* On this ring the mode k of x = exp(r) has the multiplier 1 + 0.01 (r - r_k). The
 * state moves, so beside each crossing its rounding splits the other double multipliers. */
TEST(double_crossings_are_kept_apart_where_rounding_splits_them) {
    enum { SIZE = 60 };
    const json_t *summary =
        run_named("double_crossings_are_kept_apart_where_rounding_splits_them N=%d", SIZE);
    assert_int_equal(COUNT_AT(summary, "special_points"), 5);
    assert_int_equal(COUNT_AT(summary, "warnings"), 1);
    for (size_t k = 0; k < 5; k++) {
        assert_int_equal(NUMBER_AT(summary, "special_points.%zu.multiplicity", k), 2);
        assert_near(value_of(summary, k), 20 * (1 - cos(2 * M_PI * (double)(k + 1) / SIZE)), 1e-9);
    }
}

/* The second mode's branch is a pitchfork, which turns at the point that it was started from. */
TEST(an_invader_of_unknown_size_leaves_each_threshold_once) {
    enum { SIZE = 300 };
    const json_t *summary =
        run_named("an_invader_of_unknown_size_leaves_each_threshold_once N=%d", SIZE);
    assert_int_equal(COUNT_AT(summary, "branches"), 3);
    assert_int_equal(COUNT_AT(summary, "special_points"), 2);
    for (size_t k = 0; k < 2; k++)
        assert_near(value_of(summary, k),
                    1 / (0.6 + 0.4 * cos(M_PI * (double)(k + 1) / (SIZE + 1))), 1e-12);
}

/* A long delay puts multipliers all round the circle. */
TEST(a_spectrum_that_cannot_be_followed_is_warned_of) {
    const json_t *summary = run_named("a_spectrum_that_cannot_be_followed_is_warned_of");
    assert_true(warned_with(summary, "crossing_lost"));
}

TEST(what_needs_dense_matrices_is_refused) {
    static const char *const asked[] = {"from: all}", "circles: true}", "multipliers: all}"};
    for (size_t i = 0; i < COUNT_OF(asked); i++)
        assert_refused(named_text("what_needs_dense_matrices_is_refused asked=%s", asked[i]),
                       ":7:", "1000 variables");
    assert_refused(named_text("what_needs_dense_matrices_is_refused_2"), ":8:", "1000 variables");
    assert_refused(named_text("what_needs_dense_matrices_is_refused_3"),
                   ":6:", "leave this key out");
}

RUN_TESTS(CASE(a_ring_has_its_first_flips_with_their_multiplicities),
          CASE(a_travelling_wave_is_found_anywhere_on_the_circle),
          CASE(a_river_is_invaded_where_its_closed_form_says),
          CASE(a_fold_and_its_coefficient_are_those_of_the_dense_tracer),
          CASE(a_pitchfork_is_switched_at_once), CASE(a_cascade_is_followed_through_its_cycles),
          CASE(two_species_in_different_units_have_their_torus),
          CASE(a_uniform_chain_has_the_flips_of_one_patch),
          CASE(a_flow_that_goes_one_way_has_the_flip_of_its_richest_patch),
          CASE(a_variable_beside_a_lattice_has_its_folds_whatever_its_name_and_unit),
          CASE(a_band_of_patterns_is_seen_behind_a_complex_pair),
          CASE(multipliers_that_pass_each_other_are_not_taken_for_one),
          CASE(double_crossings_are_kept_apart_where_rounding_splits_them),
          CASE(an_invader_of_unknown_size_leaves_each_threshold_once),
          CASE(a_spectrum_that_cannot_be_followed_is_warned_of),
          CASE(what_needs_dense_matrices_is_refused))
