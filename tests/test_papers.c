/* The five papers' maps against closed forms, at their own values and at random ones. */
#include "support/closed_forms.h"
#include "support/support.h"

enum { TRIALS = 12 };

TEST(the_main_job_prints_the_flip) {
    const outcome done =
        BIFMAP("run", path_join(SOURCE_DIR, "configs/square_root/mu.yaml").text, "--no-figures");
    assert_int_equal(done.status, 0);
    assert_contains(done.out, "mu = 3.79330633753733");
    const json_t *summary = load_json("results/mu/summary.json");
    assert_points(summary, "mu", POINTS({"PD", square_root_flip(0.85, 1.05, 1.999, 1.467)}), 1e-14);
    assert_near(NUMBER_AT(summary, "special_points.0.multipliers.1.0"), -0.0914, 5e-5);
}

TEST(square_root) {
    for (uint64_t seed = 0; seed < TRIALS; seed++) {
        const double delta = random_in(seed, 0, 0.7, 0.9), alpha = random_in(seed, 1, 0.5, 1.1);
        const double beta = random_in(seed, 2, 1.5, 2), gamma = random_in(seed, 3, 1, 1.5);
        for (int rescaled = 0; rescaled < 2; rescaled++)
            assert_points(
                run_named("square_root model=%s delta=%.17g alpha=%.17g beta=%.17g gamma=%.17g",
                          rescaled ? "_rescaled" : "", delta, alpha, beta, gamma),
                "mu", POINTS({"PD", square_root_flip(delta, alpha, beta, gamma)}), 1e-12);
    }
    assert_points(run_file(SOURCE_DIR "/configs/square_root/delta.yaml"), "delta",
                  POINTS({"NS", square_root_torus(2.8, 1.5, 1.999, 2.7)}), 1e-13);
}

TEST(euler_lotka_volterra) {
    for (uint64_t seed = 0; seed < (uint64_t)2 * TRIALS; seed++) {
        const double a = random_in(seed, 0, 1, 6), b = random_in(seed, 1, 1.2, 3);
        const double d = random_in(seed, 2, 0.3, 0.9), x = d / (0.9 * b);
        const planar_flow flow = euler_flow(a, b, 0.9, d);
        const double G = flow.trace, H = flow.determinant, root = sqrt(G * G - 4 * H);
        const json_t *summary =
            run_named("euler_lotka_volterra a=%.17g b=%.17g d=%.17g start=%.2g start_y=%.2g", a, b,
                      d, x, a * (1 - x) / b);
        assert_points(summary, "delta",
                      isnan(root) ? POINTS({"NS", -G / H})
                                  : POINTS({"PD", (-G - root) / H}, {"PD", (-G + root) / H}),
                      1e-12);
    }
}

TEST(prey_harvesting) {
    for (uint64_t seed = 0; seed < TRIALS; seed++) {
        const double b = random_in(seed, 0, 3, 4), c = random_in(seed, 1, 0.5, 0.9);
        const double h = random_in(seed, 2, 0, 0.2);
        assert_points(run_named("prey_harvesting b=%.17g c=%.17g h=%.17g", b, c, h), "r",
                      POINTS({"BP", b * (1 + h) / (b - c)}, {"NS", harvesting_torus(b, c, h)}),
                      1e-12);
    }
}

TEST(holling_ii) {
    for (uint64_t seed = 0; seed < TRIALS; seed++) {
        const double a = random_in(seed, 0, 0.25, 0.4), b = random_in(seed, 1, 0.2, 0.35);
        const double x = b * 0.02 / (a * 0.35 - 0.02);
        assert_points(run_named("holling_ii a=%.17g b=%.17g", a, b), "r",
                      POINTS({"BP", 1 / (1 - x)}, {"NS", holling_torus(a, b, 0.02, 0.35)}), 1e-12);
    }
}

/* On the plane x = 0, y = d/f and z = (r (1 - y) - 1)/c; x invades where b z = a. */
TEST(three_species) {
    const double y = 0.39 / 2.3;
    assert_points(
        run_named("three_species"), "r",
        POINTS({"BP", 1 / (1 - y)}, {"BP", 1.45 / (1 - y)}, {"NS", 2.3 / (2.3 - 1 - 0.39)}), 1e-12);
}

RUN_TESTS(CASE(the_main_job_prints_the_flip), CASE(square_root), CASE(euler_lotka_volterra),
          CASE(prey_harvesting), CASE(holling_ii), CASE(three_species))
