/* Maps of other fields, typed as their papers print them. */
#include "support/support.h"

#define CLOSE 1e-11

static const char *orbit_of(const char *equation) {
    return named_text("orbit_of equation=%s", equation);
}

/* The determinant is v c. */
TEST(samuelsons_accelerator_is_one_map_in_every_spelling) {
    static const char *const spellings[] = {"Y_{t+1}: c*Y_t + v*c*(Y_t - Y_{t-1}) + 1e9",
                                            "Y[n]: c*Y[n-1] + v*c*(Y[n-1] - Y[n-2]) - 1",
                                            "Y(t+2): c*Y(t+1) + v*c*(Y(t+1) - Y(t))"};
    for (size_t i = 0; i < COUNT_OF(spellings); i++)
        assert_points(run_named("samuelsons_accelerator_is_one_map_in_every_spelling spelling=%s",
                                spellings[i]),
                      "v", POINTS({"NS", 1 / 0.8}), CLOSE);
}

/* L^3 - L^2 + r (L^2 + L + 1)/3 has the root exp(i pi/3) at r = 3/2. */
TEST(a_sum_runs_over_delays) {
    assert_points(run_named("a_sum_runs_over_delays"), "r", POINTS({"NS", 1.5}), CLOSE);
}

/* The total output is a logistic map with the rate 1 + 9 k. */
TEST(cournot_firms_flip_twice) {
    const json_t *summary = run_named("cournot_firms_flip_twice");
    assert_points(summary, "k", POINTS({"PD", 2.0 / 9}, {"PD", sqrt(6) / 9}), CLOSE);
}

/* The empty state loses its stability where one newborn leaves one: b 0.8 (1 + 2 A[3,2]) = 1. */
TEST(an_entry_of_a_leslie_matrix_is_continued) {
    const json_t *summary = run_named("an_entry_of_a_leslie_matrix_is_continued");
    assert_points(summary, "A[3,2]", POINTS({"BP", 0.5}), CLOSE);
}

/* exp(-r) is the largest eigenvalue of the kernel's matrix, by NumPy's eigvalsh. */
TEST(a_dispersal_kernel_has_its_threshold) {
    assert_points(run_named("a_dispersal_kernel_has_its_threshold"), "r",
                  POINTS({"BP", 0.08855522125492124}), CLOSE);
}

/* By Newton's method on the year's map in NumPy, with complex-step derivatives. */
TEST(an_epidemic_in_365_steps_flips) {
    assert_points(run_named("an_epidemic_in_365_steps_flips"), "eps",
                  POINTS({"PD", 0.0533556561734557}), CLOSE);
}

/* The determinants are alpha/2 + mu in phase, and 2 g less out of phase. */
TEST(two_rulkov_neurons_begin_to_oscillate) {
    assert_points(run_named("two_rulkov_neurons_begin_to_oscillate"), "alpha",
                  POINTS({"NS", 1.998}, {"NS", 2.198}), CLOSE);
}

/* By NumPy, from the product of the two seasons' companion matrices, in and out of phase. */
TEST(a_delay_a_forcing_and_an_array_work_together) {
    assert_points(run_named("a_delay_a_forcing_and_an_array_work_together"), "r",
                  POINTS({"NS", 0.6841660985030968}, {"NS", 0.7550052517036435}), CLOSE);
}

/* A mode of the torus has the multiplier (1 - r) w, with w = 1, 1 - 3m/4 or 1 - 3m/2. */
TEST(a_lattice_of_huge_populations_flips_mode_by_mode) {
    assert_points(run_named("a_lattice_of_huge_populations_flips_mode_by_mode"), "r",
                  POINTS({"PD", 2}, {"PD", 1 + 1 / 0.925}, {"PD", 1 + 1 / 0.85}), CLOSE);
}

TEST(the_delay_of_a_bundled_model_is_set) {
    const char *file = SOURCE_DIR "/configs/delayed_ricker/r.yaml";
    assert_points(run_file(file), "r", POINTS({"NS", 2 * cos(3 * M_PI / 7)}), CLOSE);
    assert_int_equal(BIFMAP("run", file, "--set", "T=5", "--no-figures", "--out", "five").status,
                     0);
    assert_points(load_json("five/summary.json"), "r", POINTS({"NS", 2 * cos(5 * M_PI / 11)}),
                  CLOSE);
}

/* The measles flip is by NumPy, as for the epidemic above. The beetle persists where an adult
 * leaves one: b (1 - mu_l) = mu_a. */
TEST(the_bundled_populations_have_their_thresholds) {
    assert_points(run_named("the_bundled_populations_have_their_thresholds"), "swing",
                  POINTS({"PD", 0.10350400945220846}), CLOSE);
    assert_points(run_named("the_bundled_populations_have_their_thresholds_2"), "b",
                  POINTS({"BP", 0.96 / (1 - 0.2055)}), CLOSE);
}

/* The trace at (pi, 0) is 2 - K. The tongue ends where sin(2 pi theta) = ±1. The harvest stops
 * where the threshold passes the fixed point x = 1. */
TEST(the_bundled_angles_and_threshold_have_their_points) {
    assert_points(run_named("the_bundled_angles_and_threshold_have_their_points"), "K",
                  POINTS({"PD", 4}), CLOSE);
    const double edge = 0.9 / (2 * M_PI);
    assert_points(run_named("the_bundled_angles_and_threshold_have_their_points_2"), "Omega",
                  POINTS({"LP", -edge}, {"LP", edge}), CLOSE);
    assert_points(run_named("the_bundled_angles_and_threshold_have_their_points_3"), "T",
                  POINTS({"BC", 1}), CLOSE);
}

TEST(advice_leads_to_no_other_model) {
    static const char *const cases[][2] = {{"x: r*x if x > 1 else 0", "'if(x > 1, r*x, 0)'"},
                                           {"x: x + r (mod 1)", "'mod(x + r, 1)'"},
                                           {"x: np.exp(x)", "'exp(...)'"},
                                           {"x: E^x", "exp(...)"},
                                           {"x: x*cos(t)", "forcing"},
                                           {"x: r*x[n-1]", "x(t) or x(t+1)"},
                                           {"x: r*x(r - 1)", "'x*('"},
                                           {"x(t+1): x(2*t)", "t plus or minus"},
                                           {"x(t+1): x(t/2)", "t plus or minus"},
                                           {"x(n+1): x(n)/x(0)", "'start'"},
                                           {"x: 1/2x", "the whole divisor"},
                                           {"x: 1/rx", "the whole divisor"},
                                           {"x: sin^2(x)", "sin(x)^2"},
                                           {"x: x*s[3]", "s[1] to s[2]"},
                                           {"x: x*x(t-r)", "'sizes'"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_refused(orbit_of(cases[i][0]), ":4:", cases[i][1]);
    assert_refused(named_text("a_delayed_abbreviation"), ":4:", "h(x(t-1))");
    assert_refused(named_text("an_element_too_many equation=%s", "x: s[2]*x"),
                   ":8:", "s[1] to s[2]");
}

TEST(a_model_beyond_the_limits_is_refused) {
    assert_refused(orbit_of("x: x*x(t-1000000)"), ":4:", "limit");
    assert_refused(orbit_of("x[i = 1..1e6, j = 1..1e6]: r"), ":4:", "limit");
    assert_refused(orbit_of("x: sum(j = 1..1e6, sum(k = 1..1e6, x*j*k))"), ":4:", "limit");
    assert_refused(named_text("too_many_seasons"), ":5:", "limit");
}

RUN_TESTS(CASE(samuelsons_accelerator_is_one_map_in_every_spelling), CASE(a_sum_runs_over_delays),
          CASE(cournot_firms_flip_twice), CASE(an_entry_of_a_leslie_matrix_is_continued),
          CASE(a_dispersal_kernel_has_its_threshold), CASE(an_epidemic_in_365_steps_flips),
          CASE(two_rulkov_neurons_begin_to_oscillate),
          CASE(a_delay_a_forcing_and_an_array_work_together),
          CASE(a_lattice_of_huge_populations_flips_mode_by_mode),
          CASE(the_delay_of_a_bundled_model_is_set),
          CASE(the_bundled_populations_have_their_thresholds),
          CASE(the_bundled_angles_and_threshold_have_their_points),
          CASE(advice_leads_to_no_other_model), CASE(a_model_beyond_the_limits_is_refused))
