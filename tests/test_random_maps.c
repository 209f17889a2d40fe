/* Random maps whose branches and special points are known in closed form, each also shifted,
 * rescaled and mixed. BIFMAP_TRIALS raises the number of maps of each family. */
#include "support/support.h"

/* A family is written in X and Y, and run in (u, v) = shift + matrix (X, Y). */
typedef struct frame {
    bool plain; /* u is X and v is Y, without the arithmetic */
    double matrix[2][2], shift[2];
} frame;

static frame random_frame(uint64_t seed) {
    const uint64_t kind = seed % 5; /* plain, shifted, rescaled, mixed, all three */
    frame f = {kind == 0, {{1, 0}, {0, 1}}, {0, 0}};
    for (size_t i = 0; i < 2; i++) {
        const double unit = kind == 2 || kind == 4 ? pow(10, random_in(seed, 20 + i, -9, 9)) : 1;
        f.matrix[i][i] = unit;
        f.matrix[i][1 - i] = kind >= 3 ? unit * random_in(seed, 22 + i, -0.7, 0.7) : 0;
        f.shift[i] = kind == 1 || kind == 4 ? unit * random_in(seed, 24 + i, -30, 30) : 0;
    }
    return f;
}

static double in_frame(const frame *f, size_t i, double x, double y) {
    return f->shift[i] + f->matrix[i][0] * x + f->matrix[i][1] * y;
}

/* A position X and a velocity Y, which is zero at every fixed point. */
static const char *framed_model(const frame *f, const char *velocity, const char *parameters) {
    const char *change = f->plain ? named_text("framed_model") : named_text("framed_model_2");
    const char *next = f->plain ? named_text("framed_model_3") : named_text("framed_model_4");
    const double reach[] = {6 * (fabs(f->matrix[0][0]) + fabs(f->matrix[0][1])),
                            6 * (fabs(f->matrix[1][0]) + fabs(f->matrix[1][1]))};
    return named_text(
        "framed_model_5 change=%s velocity=%s next=%s parameters=%s m11=%.17g m12=%.17g m21=%.17g m22=%.17g s1=%.17g s2=%.17g lower=%.17g upper=%.17g v_lower=%.17g v_upper=%.17g",
        change, velocity, next, parameters, f->matrix[0][0], f->matrix[0][1], f->matrix[1][0],
        f->matrix[1][1], f->shift[0], f->shift[1], f->shift[0] - reach[0], f->shift[0] + reach[0],
        f->shift[1] - reach[1], f->shift[1] + reach[1]);
}

typedef struct truth {
    expected_point points[8];
    size_t count, branches, warnings;
} truth;

static bool is_listed(const json_t *summary, expected_point wanted) {
    for (size_t i = 0; i < COUNT_AT(summary, "special_points"); i++)
        if (strcmp(TEXT_AT(summary, "special_points.%zu.type", i), wanted.type) == 0 &&
            fabs(NUMBER_AT(summary, "special_points.%zu.parameters.r", i) - wanted.value) < 1e-9)
            return true;
    return false;
}

/* Prints the run file of a map that goes wrong, and goes on, so that a long run gives a count. */
static bool agrees(const json_t *summary, const truth *known) {
    bool right = COUNT_AT(summary, "special_points") == known->count &&
                 COUNT_AT(summary, "branches") == known->branches &&
                 COUNT_AT(summary, "warnings") == known->warnings;
    for (size_t i = 0; i < known->count; i++)
        right = right && is_listed(summary, known->points[i]);
    if (!right)
        print_error("# expected %zu points\n%s\n", known->count, get_file("run.yaml"));
    return right;
}

static bool never_attracts_or_repels(const json_t *summary) {
    for (size_t i = 0; i < COUNT_AT(summary, "branches"); i++) {
        const column kinds = read_column(
            path_join("out", TEXT_AT(summary, "branches.%zu.file", i)).text, "stability");
        for (size_t row = 0; row < kinds.count; row++)
            if (strcmp(kinds.cells[row], "sink") == 0 || strcmp(kinds.cells[row], "source") == 0)
                return false;
    }
    return true;
}

/* V = (d + e X) Y + k (r + f(X)), with f = a + b X + c X^2 - X^3. Its one branch is r = -f(X), on
 * which the determinant is d + e X, and the trace is that plus 1 + k f'(X). */
typedef struct oscillator {
    double a, b, c, d, e, k;
} oscillator;

#define WIDEST_R 12.0

static double balance(oscillator o, double x) {
    return -(o.a + x * (o.b + x * (o.c - x)));
}

static void expect_at(truth *known, oscillator o, const char *type, double x) {
    if (fabs(balance(o, x)) < WIDEST_R)
        known->points[known->count++] = (expected_point){type, balance(o, x)};
}

/* Where -3 X^2 + linear X + constant is zero. */
static void expect_roots(truth *known, oscillator o, const char *type, double linear,
                         double constant) {
    const double discriminant = linear * linear + 12 * constant;
    for (int side = -1; discriminant > 0 && side <= 1; side += 2)
        expect_at(known, o, type, (linear + side * sqrt(discriminant)) / 6);
}

static truth truth_of(oscillator o) {
    truth known = {.branches = 1};
    expect_roots(&known, o, "LP", 2 * o.c, o.b);
    expect_roots(&known, o, "PD", 2 * o.c + 2 * o.e / o.k, o.b + 2 * (1 + o.d) / o.k);
    const double x = (1 - o.d) / o.e, slope = o.k * (o.b + x * (2 * o.c - 3 * x));
    if (o.e != 0 && slope < 0 && slope > -4)
        expect_at(&known, o, "NS", x);
    return known;
}

typedef enum damping { DAMPING_CONSTANT, DAMPING_VARIED, DAMPING_NONE } damping;

static void run_oscillators(damping kind) {
    size_t wrong = 0;
    for (uint64_t trial = 0; trial < trial_count(15); trial++) {
        const uint64_t seed = 3 * trial + kind;
        const oscillator o = {random_in(seed, 0, -1, 1),
                              random_in(seed, 1, -0.5, 2.5),
                              random_in(seed, 2, -1, 1),
                              kind == DAMPING_NONE ? 1 : random_in(seed, 3, 0.1, 0.9),
                              kind == DAMPING_VARIED ? random_in(seed, 4, -0.6, 0.6) : 0,
                              random_in(seed, 5, 0.2, 1.5)};
        const frame f = random_frame(seed);
        const double x = random_in(seed, 6, -1.7, 1.7), y = trial % 2 ? 0.01 : 0;
        const char *parameters = arena_format(
            test_memory(), "r: %.17g, a: %.17g, b: %.17g, c: %.17g, d: %.17g, e: %.17g, k: %.17g",
            clamp(balance(o, x), -WIDEST_R, WIDEST_R), o.a, o.b, o.c, o.d, o.e, o.k);
        const json_t *summary =
            run_named("run_oscillators model=%s u=%.17g v=%.17g lower=%g upper=%g from=%s",
                      framed_model(&f, "(d + e*X)*Y + k*(r + a + b*X + c*X^2 - X^3)", parameters),
                      in_frame(&f, 0, x + 0.003, y), in_frame(&f, 1, x + 0.003, y), -WIDEST_R,
                      WIDEST_R, trial % 3 ? "start" : "all");
        truth known = truth_of(o);
        const double slope = o.k * (o.b + x * (2 * o.c - 3 * x));
        known.warnings = (size_t)(kind == DAMPING_NONE && (known.count || fabs(slope + 2) < 2)) +
                         warned_with(summary, "strong_resonance");
        wrong += !agrees(summary, &known) ||
                 (kind == DAMPING_NONE && !never_attracts_or_repels(summary));
    }
    assert_int_equal(wrong, 0);
}

TEST(damped_oscillators_have_one_branch_and_exactly_their_points) {
    run_oscillators(DAMPING_CONSTANT);
}

TEST(oscillators_that_gain_energy_have_their_torus) {
    run_oscillators(DAMPING_VARIED);
}

TEST(area_preserving_maps_are_neutral_with_one_warning) {
    run_oscillators(DAMPING_NONE);
}

/* The fixed points are the line X = -2 and a circle of radius c about (X, r) = (a, b). */
TEST(a_tiny_loop_is_found_beside_a_plain_branch) {
    size_t wrong = 0;
    for (uint64_t trial = 0; trial < trial_count(5); trial++) {
        const uint64_t seed = 1000000 + trial;
        const double centre = random_in(seed, 0, -0.9, 0.9);
        const double radius = pow(10, random_in(seed, 1, -4, -1.5));
        const frame f = random_frame(seed);
        const char *parameters =
            arena_format(test_memory(), "a: %.17g, b: %.17g, c: %.17g, d: %.17g, k: 0.05",
                         random_in(seed, 2, -1, 2), centre, radius, random_in(seed, 3, 0.1, 0.9));
        const json_t *summary = run_named(
            "a_tiny_loop_is_found_beside_a_plain_branch model=%s",
            framed_model(&f, "d*Y + k*(X + 2)*(c^2 - (X - a)^2 - (r - b)^2)", parameters));
        wrong +=
            !agrees(summary, &(truth){{{"LP", centre - radius}, {"LP", centre + radius}}, 2, 2, 0});
    }
    assert_int_equal(wrong, 0);
}

/* The standard map's centre flips at k = 4, and its 2-cycle has a pitchfork at k = 2 pi. */
TEST(the_standard_maps_cycles_are_neutral_in_any_frame) {
    size_t wrong = 0;
    for (uint64_t trial = 0; trial < trial_count(10); trial++) {
        const uint64_t seed = 2000000 + trial;
        const frame f = random_frame(seed);
        const json_t *summary = run_named(
            "the_standard_maps_cycles_are_neutral_in_any_frame model=%s u=%.17g v=%.17g upper=%.17g",
            framed_model(&f, "Y - r*sin(X)", "r: 1"), in_frame(&f, 0, 0.01, 0.01),
            in_frame(&f, 1, 0.01, 0.01), random_in(seed, 0, 6.4, 7));
        wrong += !agrees(summary, &(truth){{{"PD", 4}, {"BP", 2 * M_PI}}, 2, 2, 1}) ||
                 !never_attracts_or_repels(summary);
    }
    assert_int_equal(wrong, 0);
}

/* At each fold the Jacobian less I has only zero eigenvalues. The folds lie on a = +-k. */
TEST(a_nilpotent_fold_is_followed_in_two_parameters) {
    const json_t *summary = run_named("a_nilpotent_fold_is_followed_in_two_parameters");
    assert_int_equal(COUNT_AT(summary, "curves"), 2);
    const column a = read_column("out/curve-1.csv", "a"), k = read_column("out/curve-1.csv", "k");
    assert_true(k.values[0] == 0.5 && k.values[k.count - 1] == 2);
    for (size_t row = 0; row < a.count; row++)
        assert_near(fabs(a.values[row]), k.values[row], 1e-12);
}

RUN_TESTS(CASE(a_nilpotent_fold_is_followed_in_two_parameters),
          CASE(damped_oscillators_have_one_branch_and_exactly_their_points),
          CASE(oscillators_that_gain_energy_have_their_torus),
          CASE(area_preserving_maps_are_neutral_with_one_warning),
          CASE(a_tiny_loop_is_found_beside_a_plain_branch),
          CASE(the_standard_maps_cycles_are_neutral_in_any_frame))
