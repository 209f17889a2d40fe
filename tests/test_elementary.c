/* The elementary functions of generated plugins, against the C library's in long double. */
#include "support/support.h"

#include "model/loading/cache.h"

#include <float.h>

enum { EXP, EXPM1, LOG, LOG1P, SIN, COS, TANH, POW, FUNCTIONS, LANES = BIFMAP_LANES };

/* Its variables become the functions of the parameters a and b, in the order above. */
static const bifmap_plugin *functions(void) {
    static const formula formulas[] = {
        {.name = "a", .text = "1"},        {.name = "b", .text = "1"},
        {.name = "x0", .text = "exp(a)"},  {.name = "x1", .text = "exp(a) - 1"},
        {.name = "x2", .text = "log(a)"},  {.name = "x3", .text = "log(1 + a)"},
        {.name = "x4", .text = "sin(a)"},  {.name = "x5", .text = "cos(a)"},
        {.name = "x6", .text = "tanh(a)"}, {.name = "x7", .text = "a^b"}};
    static model *made;
    const equations typed = {.name = "all", .counts = {2, 0, FUNCTIONS}, .formulas = formulas};
    failure why;
    if (!made && !(made = model_from_equations(&typed, &why)))
        fail_msg("%s", why.message);
    return model_plugin(made);
}

static bool same(double a, double b) {
    return isnan(a) ? isnan(b) : a == b && !signbit(a) == !signbit(b);
}

static void check_value(int function, double a, double b, double got) {
    static long double (*const precise[])(long double) = {expl, expm1l, logl, log1pl,
                                                          sinl, cosl,   tanhl};
    static double (*const plain[])(double) = {exp, expm1, log, log1p, sin, cos, tanh};
    const double usual = function == POW ? pow(a, b) : plain[function](a);
    bool right = same(got, usual);
    if (isnormal(usual)) {
        const long double wanted = function == POW ? powl(a, b) : precise[function](a);
        right = fabsl(got - wanted) < ldexpl(DBL_EPSILON, ilogbl(wanted));
    }
    if (!right)
        fail_msg("function %d of %a and %a is %a, and the C library's %a", function, a, b, got,
                 usual);
}

/* `p` has each lane's a, and then each lane's b. */
static void check_lanes(const double *p) {
    double wide[FUNCTIONS * LANES] = {0};
    functions()->batch(1, wide, p);
    for (size_t lane = 0; lane < LANES; lane++) {
        const double x[FUNCTIONS] = {0}, own[] = {p[lane], p[LANES + lane]};
        double next[FUNCTIONS], sum = 0;
        assert_int_equal(functions()->map(x, own, next), BIFMAP_EVALUATED);
        for (int f = 0; f < FUNCTIONS; f++) {
            check_value(f, own[0], own[1], next[f]);
            assert_true(f == 0 || same(wide[(size_t)f * LANES + lane], next[f]));
            sum += next[f];
        }
        /* The first variable also marks a lane that has left the domain. */
        assert_true(isfinite(sum) ? wide[lane] == next[0] : isnan(wide[lane]));
    }
}

static double argument(uint64_t draw) {
    const double u = random_in(1, draw, -1, 1);
    switch (draw % 7) {
    case 0: return 2 * u;
    case 1: return 45 * u;
    case 2: return 760 * u;
    case 3: return 1 + ldexp(u, -(int)random_in(2, draw, 0, 54));
    case 4: return ldexp(u, (int)random_in(2, draw, -60, 24));
    case 5: return ldexp(u, (int)random_in(2, draw, -1074, 1024));
    default: return round(u * u * u * 1e6) * M_PI_2 + ldexp(u, -(int)random_in(2, draw, 0, 80));
    }
}

TEST(values_are_within_an_ulp_and_the_same_in_map_and_batch) {
    if (LDBL_MANT_DIG < DBL_MANT_DIG + 10)
        skip();
    for (uint64_t draw = 0; draw < 300000;) {
        double p[2 * LANES];
        for (size_t lane = 0; lane < LANES; lane++, draw++) {
            p[lane] = argument(draw);
            p[LANES + lane] = draw % 2 ? random_in(3, draw, -4, 4)
                                       : random_in(3, draw, -400, 400) / log(fabs(p[lane]));
        }
        check_lanes(p);
    }
}

TEST(special_values_are_the_c_librarys) {
    static const double sizes[LANES / 2] = {
        0,     DBL_TRUE_MIN, 1e-310, DBL_MIN, 0.5,  1,       2,        3,
        709.7, 709.8,        745,    746,     1e22, DBL_MAX, INFINITY, NAN};
    double p[2 * LANES];
    for (size_t lane = 0; lane < LANES; lane++)
        p[lane] = lane % 2 ? -sizes[lane / 2] : sizes[lane / 2];
    for (size_t second = 0; second < LANES; second++) {
        vector_fill(LANES, p[second], p + LANES);
        check_lanes(p);
    }
}

TEST(a_power_that_is_a_double_is_exact) {
    const double x[FUNCTIONS] = {0};
    double next[FUNCTIONS];
    for (int base = 1; base < 100; base++)
        for (int64_t power = 1, value = base; power < 8; power++, value *= base) {
            functions()->map(x, (double[]){base * base, 0.5 * (double)power}, next);
            assert_true(next[POW] == (double)value);
        }
}

/* Chaos would bring out a difference in the last bit. The kicks take the angle many turns away. */
TEST(long_orbits_are_the_same_in_map_and_batch) {
    const formula formulas[] = {
        {.name = "k", .text = "1"},
        {.name = "t", .text = "mod(t + k*sin(t) + x, 2*pi)"},
        {.name = "x", .text = "x*exp(3*(1 - x^0.9) + atan(cos(t))*exp(-k)) + tanh(log(k))/50"}};
    const equations typed = {.name = "kicked", .counts = {1, 0, 2}, .formulas = formulas};
    failure why;
    model *made = model_from_equations(&typed, &why);
    assert_non_null(made);
    const bifmap_plugin *plugin = model_plugin(made);
    assert_non_null(plugin->angle_lengths);
    double wide[2 * LANES], k[LANES];
    vector_fill(COUNT_OF(wide), 0.7, wide);
    for (size_t lane = 0; lane < LANES; lane++)
        k[lane] = 1.5 + (double)lane;
    plugin->batch(1000, wide, k);
    for (size_t lane = 0; lane < LANES; lane++) {
        double x[] = {0.7, 0.7}, next[2];
        for (int step = 0; step < 1000; step++) {
            plugin->map(x, k + lane, next);
            x[0] = fmod(next[0], 2 * M_PI);
            x[0] += x[0] < 0 ? 2 * M_PI : 0;
            x[1] = next[1];
        }
        assert_true(wide[lane] == x[0] && wide[LANES + lane] == x[1]);
    }
    model_free(made);
}

RUN_TESTS(CASE(values_are_within_an_ulp_and_the_same_in_map_and_batch),
          CASE(special_values_are_the_c_librarys), CASE(a_power_that_is_a_double_is_exact),
          CASE(long_orbits_are_the_same_in_map_and_batch))
