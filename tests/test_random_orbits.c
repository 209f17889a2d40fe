/* Random maps whose attractors are known in closed form. Each is an inner map of (u, v, w), seen in
 * variables that are mixed, shifted and rescaled. BIFMAP_TRIALS sets the count for each family. */
#include "support/support.h"

#include "dynamics/simulation/simulator.h"
#include "model/loading/cache.h"

#include <complex.h>
#include <stdlib.h>

enum { N = 3, USUAL_TRIALS = 150, TRANSIENT = 3000, STEPS = 1000 };
/* The parameters: four of the inner map, then those of the change of variables. */
enum { A, B, C, Q, SHEARS, SHIFTS = SHEARS + 4, UNITS = SHIFTS + N, M = UNITS + N };
static const char *const parameter_names[M] = {"a",  "b",  "c",  "q",  "m1", "m2", "m3",
                                               "m4", "x0", "y0", "z0", "sx", "sy", "sz"};

typedef struct trial {
    uint64_t seed, draws;
    double p[M], start[N], exponents[N];
} trial;

typedef struct family {
    const char *inner[N];
    size_t period;
    /* Sets the inner parameters, the start in inner variables, and the exponents in any order. */
    void (*choose)(trial *t);
} family;

static double draw(trial *t, double lower, double upper) {
    return random_in(t->seed, t->draws++, lower, upper);
}

static double signed_draw(trial *t, double lower, double upper) {
    const double sign = draw(t, 0, 1) < 0.5 ? -1 : 1;
    return sign * draw(t, lower, upper);
}

/* Exact zeros make the hard cases, so they are as common as all other values. */
static double zero_or(trial *t, double size) {
    return draw(t, 0, 1) < 0.5 ? 0 : signed_draw(t, size / 10, size);
}

static model *model_of(const family *kind) {
    /* Four shears, undone in the reverse order. */
    const char *const rest[][2] = {{"v1", "y/sy - y0 - m4*(z/sz - z0)"},
                                   {"w", "z/sz - z0 - m3*(x/sx - x0)"},
                                   {"v", "v1 - m2*(x/sx - x0)"},
                                   {"u", "x/sx - x0 - m1*v"},
                                   {"U", kind->inner[0]},
                                   {"V", kind->inner[1]},
                                   {"W", kind->inner[2]},
                                   {"X", "U + m1*V"},
                                   {"Z", "W + m3*X"},
                                   {"x", "sx*(x0 + X)"},
                                   {"y", "sy*(y0 + V + m2*X + m4*Z)"},
                                   {"z", "sz*(z0 + Z)"}};
    formula formulas[M + COUNT_OF(rest)];
    for (size_t i = 0; i < COUNT_OF(formulas); i++)
        formulas[i] = i < M ? (formula){.name = parameter_names[i], .text = "1"}
                            : (formula){.name = rest[i - M][0], .text = rest[i - M][1]};
    const equations typed = {
        .name = "random", .counts = {M, COUNT_OF(rest) - N, N}, .formulas = formulas};
    failure why;
    model *made = model_from_equations(&typed, &why);
    if (!made)
        fail_msg("%s", why.message);
    return made;
}

static void change_variables(trial *t) {
    const bool mixed = draw(t, 0, 1) < 0.5, rescaled = draw(t, 0, 1) < 0.7;
    double *m = t->p + SHEARS, *x = t->start;
    for (size_t i = 0; i < SHIFTS - SHEARS; i++)
        m[i] = mixed ? zero_or(t, 1) : 0;
    x[0] += m[0] * x[1];
    x[2] += m[2] * x[0];
    x[1] += m[1] * x[0] + m[3] * x[2];
    for (size_t i = 0; i < N; i++) {
        t->p[SHIFTS + i] = zero_or(t, 10);
        t->p[UNITS + i] = rescaled ? pow(10, draw(t, -9, 9)) : 1;
        x[i] = t->p[UNITS + i] * (t->p[SHIFTS + i] + x[i]);
    }
}

static int descending(const void *a, const void *b) {
    const double first = *(const double *)a, second = *(const double *)b;
    return (first < second) - (first > second);
}

/* A cycle's points are known to 1e-7, and its exponents to ten times that. QR steps are off by the
 * logarithm of the mixing's condition number, squared at worst, over the number of steps. */
static bool is_right(simulator *s, const family *kind, const trial *t) {
    fate end;
    double found[N];
    assert_true(simulator_run(s, 1, t->start, t->p, (watcher){0}, &end, found));
    bool right = end.period == kind->period && end.attracting;
    for (size_t i = 0; i < N; i++)
        right = right && fabs(found[i] - t->exponents[i]) <= (kind->period ? 1e-6 : 5.0 / STEPS);
    if (!right)
        print_message(
            "seed %zu: period %zu, attracting %d, exponents %.8g %.8g %.8g for %.8g %.8g %.8g\n",
            (size_t)t->seed, end.period, end.attracting, found[0], found[1], found[2],
            t->exponents[0], t->exponents[1], t->exponents[2]);
    return right;
}

/* Each map runs with its derivatives, and as a model in C that has none. */
static void check_family(family kind) {
    const size_t trials = trial_count(USUAL_TRIALS);
    model *made = model_of(&kind);
    const bifmap_plugin bare = {
        .variable_count = N, .parameter_count = M, .map = model_plugin(made)->map};
    const simulation_plan plan = {{TRANSIENT, STEPS}, 1, STEPS + 1, N};
    simulator *exact = simulator_create(test_memory(), model_plugin(made), plan),
              *differenced = simulator_create(test_memory(), &bare, plan);
    size_t wrong_exact = 0, wrong_differenced = 0;
    for (uint64_t seed = 0; seed < trials; seed++) {
        trial t = {.seed = seed};
        t.p[Q] = zero_or(&t, 1);
        t.p[C] = signed_draw(&t, 0.05, 0.98);
        t.exponents[2] = log(fabs(t.p[C]));
        t.start[1] = zero_or(&t, 0.05);
        t.start[2] = zero_or(&t, 0.05);
        kind.choose(&t);
        change_variables(&t);
        qsort(t.exponents, N, sizeof *t.exponents, descending);
        wrong_exact += !is_right(exact, &kind, &t);
        wrong_differenced += !is_right(differenced, &kind, &t);
    }
    model_free(made);
    if (wrong_exact || wrong_differenced)
        fail_msg("of %zu maps, %zu are wrong with derivatives and %zu without", trials, wrong_exact,
                 wrong_differenced);
}

/* The rest state (pi, 0, 0) has trace 1 + a - b and determinant a in its first two variables. */
static void choose_rotor(trial *t) {
    const double a = t->p[A] = draw(t, 0.1, 0.95), b = t->p[B] = draw(t, 0.05, 1.7) * (1 + a);
    const double complex root = csqrt((1 + a - b) * (1 + a - b) - 4 * a);
    t->exponents[0] = log(cabs(1 + a - b + root) / 2);
    t->exponents[1] = log(cabs(1 + a - b - root) / 2);
    t->start[0] = M_PI + signed_draw(t, 0.01, 0.1);
}

TEST(a_rotor_comes_to_rest) {
    check_family((family){{"u + v", "a*v + b*sin(u + v)", "c*w + q*v"}, 1, choose_rotor});
}

static void choose_decay(trial *t) {
    t->p[A] = signed_draw(t, 0.05, 0.98);
    t->p[B] = signed_draw(t, 0.05, 0.98);
    t->exponents[0] = log(fabs(t->p[A]));
    t->exponents[1] = log(fabs(t->p[B]));
    t->start[0] = signed_draw(t, 0.01, 0.5);
}

TEST(variables_decay_at_different_rates) {
    check_family((family){{"a*u", "b*v + q*u^2", "c*w + u*v"}, 1, choose_decay});
}

/* The logistic map's 2-cycle has the multiplier 4 + 2a - a^2, which is 0 at a = 3.236. */
static void choose_two_cycle(trial *t) {
    const double a = t->p[A] = draw(t, 0, 1) < 0.5 ? draw(t, 3.02, 3.22) : draw(t, 3.25, 3.44);
    t->p[B] = signed_draw(t, 0.05, 0.98);
    t->exponents[0] = log(fabs(4 + 2 * a - a * a)) / 2;
    t->exponents[1] = log(fabs(t->p[B]));
    t->start[0] = draw(t, 0.3, 0.6);
}

/* The polynomial that drives v vanishes on the cycle. */
TEST(a_two_cycle_carries_variables_that_vanish) {
    check_family((family){{"a*u*(1 - u)", "b*v + q*((a*u)^2 - (a + 1)*(a*u - 1))", "c*w + u*v"},
                          2,
                          choose_two_cycle});
}

/* The unit circle attracts at the rate 1 - 2a, and turns by the angle b. */
static void choose_circle(trial *t) {
    t->p[A] = draw(t, 0.05, 0.4);
    t->p[B] = draw(t, 0.1, 3);
    t->exponents[0] = 0;
    t->exponents[1] = log(1 - 2 * t->p[A]);
    t->start[0] = draw(t, 0.7, 1.2);
}

TEST(a_circle_carries_a_variable_that_vanishes) {
    check_family(
        (family){{"(1 + a*(1 - u^2 - v^2))*(u*cos(b) - v*sin(b))",
                  "(1 + a*(1 - u^2 - v^2))*(u*sin(b) + v*cos(b))", "c*w + q*(u^2 + v^2 - 1)"},
                 0,
                 choose_circle});
}

RUN_TESTS(CASE(a_rotor_comes_to_rest), CASE(variables_decay_at_different_rates),
          CASE(a_two_cycle_carries_variables_that_vanish),
          CASE(a_circle_carries_a_variable_that_vanishes))
