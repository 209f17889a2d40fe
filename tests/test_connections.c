/* Tangencies, against the fates of plain orbits and the closed forms of a map of the line. */
#include "support/support.h"

static bool henon_escapes(double a) {
    double x = 0.1, y = 0.1;
    for (long step = 0; step < 20000000 && fabs(x) < 10; step++) {
        const double next = 1 - a * x * x + y;
        y = 0.3 * x;
        x = next;
    }
    return !(fabs(x) < 10);
}

TEST(orbits_stay_just_before_the_crisis_and_escape_just_after) {
    const json_t *summary = run_named("orbits_stay_just_before_the_crisis_and_escape_just_after");
    const json_t *crisis = json_at(summary, "special_points.0");
    const double a = NUMBER_AT(crisis, "parameters.a");
    assert_string_equal(TEXT_AT(crisis, "type"), "HET");
    assert_false(henon_escapes(a - 2e-5));
    assert_true(henon_escapes(a + 2e-5));
    assert_true(NUMBER_AT(crisis, "error") < 1e-11);

    const file_path file = path_format("out/%s", TEXT_AT(crisis, "orbit"));
    const column x = read_column(file.text, "x"), y = read_column(file.text, "y");
    for (size_t i = 1; i < x.count; i++)
        assert_near(x.values[i], 1 - a * pow(x.values[i - 1], 2) + y.values[i - 1], 1e-13);
    const double root = sqrt(0.49 + 4 * a);
    assert_near(x.values[0], (root - 0.7) / (2 * a), 1e-5);
    assert_near(x.values[x.count - 1], (-root - 0.7) / (2 * a), 1e-5);
    assert_near(NUMBER_AT(crisis, "target.state.x"), (-root - 0.7) / (2 * a), 1e-13);
}

/* At b = 0 the map is x' = 1 - a x^2. Its critical point lands on the outer fixed point at a = 2,
 * and on the inner one where a^3 - 2 a^2 + 2 a = 2. */
TEST(curves_of_tangencies_reach_those_of_the_quadratic_map) {
    const json_t *summary = run_named("curves_of_tangencies_reach_those_of_the_quadratic_map");
    size_t merging = 0, crises = 0;
    for (size_t i = 0; i < COUNT_AT(summary, "curves"); i++) {
        const file_path file = path_format("out/%s", TEXT_AT(summary, "curves.%zu.file", i));
        const column a = read_column(file.text, "a"), b = read_column(file.text, "b");
        const double end = a.values[0];
        assert_null(strstr(get_file(file.text), ",stable,"));
        assert_near(b.values[0], 0, 0);
        crises += fabs(end - 2) < 1e-11;
        merging += strcmp(TEXT_AT(summary, "curves.%zu.type", i), "HOM") == 0 &&
                   fabs(((end - 2) * end + 2) * end - 2) < 1e-11;
    }
    assert_true(crises >= 1);
    assert_true(merging >= 1);
}

/* How many of some orbits that leave the saddle at (1, 0) inwards come back outside it. */
static int bogdanov_outside(double m, int count) {
    const double k = 0.3, e = 0.01, trace = 2 + e + k + m;
    const double rate = (trace + sqrt(trace * trace - 4 * (1 + e + m))) / 2;
    int outside = 0;
    for (int i = 0; i < count; i++) {
        const double aside = -1e-7 * pow(rate, (double)i / count);
        double x = 1 + aside, y = aside * (1 - 1 / rate);
        bool returning = false;
        while (x < 1.5 && !(returning && y < 0)) {
            y += e * y + k * x * (x - 1) + m * x * y;
            x += y;
            returning = returning || y > 0;
        }
        outside += x >= 1.5;
    }
    return outside;
}

/* Close to a flow, the manifolds cross only in a sliver of the range. */
TEST(a_narrow_homoclinic_zone_has_both_its_edges) {
    enum { ORBITS = 200 };
    const json_t *summary = run_named("a_narrow_homoclinic_zone_has_both_its_edges");
    assert_int_equal(COUNT_AT(summary, "special_points"), 2);
    assert_string_equal(TEXT_AT(summary, "connections.0.ends.0"), "closed");
    const double first = NUMBER_AT(summary, "special_points.0.parameters.m"),
                 second = NUMBER_AT(summary, "special_points.1.parameters.m");
    const double lower = smaller(first, second), upper = larger(first, second);
    const double aside = (upper - lower) / 100;
    assert_true(upper - lower < 1e-5);
    assert_int_equal(bogdanov_outside(lower - aside, ORBITS), 0);
    assert_in_range(bogdanov_outside(lower + aside, ORBITS), 1, ORBITS / 4);
    assert_in_range(bogdanov_outside(upper - aside, ORBITS), 3 * ORBITS / 4, ORBITS - 1);
    assert_int_equal(bogdanov_outside(upper + aside, ORBITS), ORBITS);
}

/* How many of some orbits that leave the saddle of Kaldor's model to the right end up to its left.
 */
static int kaldor_crossing(double al, int count) {
    const double a = 1 + 0.81 * al, b = -0.6 * al, trace = a + 0.2;
    const double rate = (trace + sqrt(trace * trace - 4 * (0.2 * a - b))) / 2;
    int crossing = 0;
    for (int i = 0; i < count; i++) {
        double x = 1e-7 * pow(rate, (double)i / count), y = x / (rate - 0.2);
        bool left = false, back = false;
        while (!back || fabs(x) < 0.5) {
            const double invest = atan(x) - 0.6 * y;
            x += al * (invest - 0.19 * x);
            y = 0.8 * y + invest;
            left = left || x > 1;
            back = back || (left && hypot(x, y) < 0.2);
        }
        crossing += x < 0;
    }
    return crossing;
}

/* The saddle attracts so slowly that no orbit comes within 1e-4 of it again. In the wide range the
 * orbits at the values on either side of the zone do not both pass it. */
TEST(a_narrow_zone_is_found_at_a_slow_saddle_in_any_range) {
    enum { ORBITS = 200 };
    static const char *const ranges[] = {"2, 2.3", "0.5, 3.4"};
    for (size_t r = 0; r < COUNT_OF(ranges); r++) {
        const json_t *summary =
            run_named("a_narrow_zone_is_found_at_a_slow_saddle_in_any_range lower=%s", ranges[r]);
        double lower = INFINITY, upper = 0;
        for (size_t i = 0; i < COUNT_AT(summary, "special_points"); i++) {
            const double al = NUMBER_AT(summary, "special_points.%zu.parameters.al", i);
            if (strcmp(TEXT_AT(summary, "special_points.%zu.type", i), "HOM") != 0 || al > 2.16)
                continue;
            lower = smaller(lower, al);
            upper = larger(upper, al);
        }
        const double aside = (upper - lower) / 100;
        assert_true(aside > 0);
        assert_int_equal(kaldor_crossing(lower - aside, ORBITS), 0);
        assert_in_range(kaldor_crossing(lower + aside, ORBITS), 1, ORBITS / 4);
        assert_in_range(kaldor_crossing(upper - aside, ORBITS), 3 * ORBITS / 4, ORBITS - 1);
        assert_int_equal(kaldor_crossing(upper + aside, ORBITS), ORBITS);
    }
}

/* The second iterate has the same manifolds, so its fixed points must have the tangency that the
 * map's 2-cycle has. */
TEST(a_cycle_has_the_tangency_of_the_iterate) {
    const json_t *cycle = run_named("henon_cycle period=2");
    const json_t *iterate = run_named("henon_twice period=1");
    assert_int_equal(NUMBER_AT(cycle, "special_points.0.period"), 2);
    assert_near(NUMBER_AT(cycle, "special_points.0.parameters.a"),
                NUMBER_AT(iterate, "special_points.0.parameters.a"), 1e-12);
}

/* Close to a flow the manifolds split by about exp(-pi^2/sqrt(k)), which is far below rounding. */
TEST(a_zone_that_is_too_narrow_to_resolve_is_told_once) {
    const json_t *summary = run_named("a_zone_that_is_too_narrow_to_resolve_is_told_once");
    assert_int_equal(COUNT_AT(summary, "special_points"), 0);
    assert_int_equal(COUNT_AT(summary, "warnings"), 1);
    assert_true(warned_with(summary, "connections_incomplete"));
    /* Melnikov's integral puts the flow's loop at -7 times the damping. */
    assert_true(warned_about(summary, "connections_incomplete", "m = -0.00"));
}

TEST(what_has_no_connections_is_told) {
    assert_refused(named_text("what_has_no_connections_is_told"), ":6:", "maps of the plane");
    assert_refused(named_text("what_has_no_connections_is_told_2"), ":2:", "finite bounds");
    const json_t *summary = run_named("what_has_no_connections_is_told_3");
    assert_true(warned_about(summary, "connections_incomplete", "'from: all'"));
}

/* The first tangency is a property of the map, whatever its coordinates and however it is given. */
TEST(a_tangency_is_the_same_with_a_delay_and_in_c_without_derivatives) {
    put_file("bare.c", named_text("bare_c"));
    const json_t *const summaries[] = {
        run_named("a_tangency_is_the_same_with_a_delay_and_in_c_without_derivatives"),
        run_named("a_tangency_is_the_same_with_a_delay_and_in_c_without_derivatives_2"),
        run_named("a_tangency_is_the_same_with_a_delay_and_in_c_without_derivatives_3")};
    for (size_t i = 1; i < COUNT_OF(summaries); i++) {
        assert_string_equal(TEXT_AT(summaries[i], "special_points.0.type"), "HOM");
        assert_near(NUMBER_AT(summaries[i], "special_points.0.parameters.a"),
                    NUMBER_AT(summaries[0], "special_points.0.parameters.a"), 1e-9);
    }
}

TEST(the_heading_has_the_values_at_which_manifolds_are_grown) {
    put_file("run.yaml", named_text("the_heading_has_the_values_at_which_manifolds_are_grown"));
    assert_non_null(strstr(BIFMAP("run", "run.yaml", "--no-figures").out, "with a = 1.4,"));
}

RUN_TESTS(CASE(a_zone_that_is_too_narrow_to_resolve_is_told_once),
          CASE(a_tangency_is_the_same_with_a_delay_and_in_c_without_derivatives),
          CASE(the_heading_has_the_values_at_which_manifolds_are_grown),
          CASE(orbits_stay_just_before_the_crisis_and_escape_just_after),
          CASE(curves_of_tangencies_reach_those_of_the_quadratic_map),
          CASE(a_narrow_homoclinic_zone_has_both_its_edges),
          CASE(a_narrow_zone_is_found_at_a_slow_saddle_in_any_range),
          CASE(a_cycle_has_the_tangency_of_the_iterate), CASE(what_has_no_connections_is_told))
