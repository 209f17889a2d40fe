/* Curves that miss the starting line, and Arnold tongues. */
#include "support/support.h"

static column column_of(const json_t *summary, size_t index, const char *name) {
    return read_column(
        arena_format(test_memory(), "out/%s", TEXT_AT(summary, "curves.%zu.file", index)), name);
}

static size_t only_curve(const json_t *summary, const char *type, int period) {
    size_t count = 0, found = 0;
    for (size_t i = 0; i < COUNT_AT(summary, "curves"); i++)
        if (!strcmp(TEXT_AT(summary, "curves.%zu.type", i), type) &&
            NUMBER_AT(summary, "curves.%zu.period", i) == period) {
            count++;
            found = i;
        }
    assert_int_equal(count, 1);
    return found;
}

/* The symmetric 2-cycles have a = b x^2 + x^4. */
TEST(a_fold_of_doubled_cycles_is_born_at_the_generalized_flip) {
    const json_t *summary = run_named("a_fold_of_doubled_cycles_is_born_at_the_generalized_flip");
    const size_t fold = only_curve(summary, "LP", 2);
    const column a = column_of(summary, fold, "a"), b = column_of(summary, fold, "b");
    size_t reported = 0;
    for (size_t row = 0; row < a.count; row++) {
        assert_near(a.values[row], -b.values[row] * b.values[row] / 4, 1e-10);
        reported += b.values[row] == -0.3;
    }
    assert_int_equal(reported, 1);
}

/* The determinant is b - R y, and on a Neimark-Sacker curve of 2-cycles its product is 1. */
TEST(resonances_lead_from_curve_to_curve) {
    const json_t *summary = run_named("resonances_lead_from_curve_to_curve");
    only_curve(summary, "NS", 1);
    const size_t torus = only_curve(summary, "NS", 2);
    const column b = column_of(summary, torus, "b"), x = column_of(summary, torus, "x"),
                 y = column_of(summary, torus, "y");
    for (size_t row = 0; row < b.count; row++)
        assert_near((b.values[row] + 0.2 * x.values[row]) * (b.values[row] + 0.2 * y.values[row]),
                    1, 1e-10);
}

TEST(an_island_between_the_lines_is_found) {
    const json_t *summary = run_named("an_island_between_the_lines_is_found");
    const size_t flip = only_curve(summary, "PD", 1);
    assert_string_equal(TEXT_AT(summary, "curves.%zu.ends.0", flip), "closed");
    const column a = column_of(summary, flip, "a"), b = column_of(summary, flip, "b");
    for (size_t row = 0; row < a.count; row++)
        assert_near(hypot(a.values[row] - 0.25, b.values[row] + 0.25), 0.01, 1e-10);
}

/* By plain iteration: the point comes back, and det(A - I) is zero. */
static void assert_fold(double r, double e, const double *start, int period) {
    double x = start[0], y = start[1], top[] = {1, 0}, bottom[] = {0, 1};
    for (int step = 0; step < period; step++) {
        for (size_t j = 0; j < 2; j++) {
            const double next = r * (1 - y) * top[j] - r * x * bottom[j];
            bottom[j] = top[j];
            top[j] = next;
        }
        const double next = r * x * (1 - y) + e;
        y = x;
        x = next;
    }
    assert_near(hypot(x - start[0], y - start[1]), 0, 1e-9);
    assert_near((top[0] - 1) * (bottom[1] - 1) - top[1] * bottom[0], 0, 1e-7);
}

/* On the Neimark-Sacker curve r x = 1 and the trace is r - 1, which is 2 cos(angle). */
TEST(tongues_run_from_their_roots) {
    static const int rotations[][2] = {{1, 5}, {1, 6}, {2, 9}, {2, 11}, {2, 13}};
    const json_t *summary = run_named("tongues_run_from_their_roots");
    assert_int_equal(COUNT_AT(summary, "curves"), 1 + 2 * COUNT_OF(rotations));
    assert_int_equal(COUNT_AT(summary, "warnings"), 0);
    for (size_t i = 1; i < COUNT_AT(summary, "curves"); i++) {
        const int p = rotations[(i - 1) / 2][0], q = rotations[(i - 1) / 2][1];
        assert_string_equal(TEXT_AT(summary, "curves.%zu.rotation", i),
                            arena_format(test_memory(), "%d/%d", p, q));
        const column r = column_of(summary, i, "r"), e = column_of(summary, i, "e"),
                     x = column_of(summary, i, "x"), y = column_of(summary, i, "y");
        const bool first = !strcmp(TEXT_AT(summary, "curves.%zu.ends.0", i), "joined");
        assert_near(r.values[first ? 0 : r.count - 1], 1 + 2 * cos(2 * M_PI * p / q), 1e-6);
        for (size_t row = 0; row < r.count; row++)
            assert_fold(r.values[row], e.values[row], (double[]){x.values[row], y.values[row]}, q);
    }
}

/* The root of 2/13 is at r = 2.1361, e = -0.0637. */
TEST(a_tongue_that_never_opens_is_traced) {
    const json_t *summary = run_named("a_tongue_that_never_opens_is_traced");
    assert_int_equal(COUNT_AT(summary, "curves"), 3);
    assert_int_equal(COUNT_AT(summary, "warnings"), 0);
    for (size_t i = 1; i < 3; i++) {
        const column r = column_of(summary, i, "r"), e = column_of(summary, i, "e"),
                     x = column_of(summary, i, "x"), y = column_of(summary, i, "y");
        assert_near(larger(e.values[0], e.values[e.count - 1]), -0.06, 1e-12);
        for (size_t row = 0; row < r.count; row++)
            assert_fold(r.values[row], e.values[row], (double[]){x.values[row], y.values[row]}, 13);
    }
}

/* |A0| is 1.7 at its R4 point, and above 1 two folds of 4-cycles begin there. */
TEST(folds_of_four_cycles_are_born_at_the_resonance) {
    const json_t *summary = run_named("folds_of_four_cycles_are_born_at_the_resonance");
    size_t folds = 0;
    for (size_t i = 0; i < COUNT_AT(summary, "curves"); i++)
        folds += !strcmp(TEXT_AT(summary, "curves.%zu.type", i), "LP") &&
                 NUMBER_AT(summary, "curves.%zu.period", i) == 4;
    assert_int_equal(folds, 2);
}

TEST(a_strong_resonance_is_no_tongue) {
    assert_refused(named_text("a_strong_resonance_is_no_tongue"), ":4:", "5");
}

RUN_TESTS(CASE(a_fold_of_doubled_cycles_is_born_at_the_generalized_flip),
          CASE(resonances_lead_from_curve_to_curve), CASE(an_island_between_the_lines_is_found),
          CASE(tongues_run_from_their_roots), CASE(a_tongue_that_never_opens_is_traced),
          CASE(folds_of_four_cycles_are_born_at_the_resonance),
          CASE(a_strong_resonance_is_no_tongue))
