/* Manifolds and critical curves, against closed forms, symmetries and plain orbits. */
#include "invariant/manifolds/arrival.h"
#include "support/support.h"

#define WITHIN 1e-5

typedef struct curve_table {
    column x, y, piece;
} curve_table;

static curve_table read_curve(const json_t *name) {
    const file_path file = path_format("out/%s", json_string_value(name));
    return (curve_table){read_column(file.text, "x"), read_column(file.text, "y"),
                         read_column(file.text, "piece")};
}

static curve_table manifold_at(const json_t *summary, int index, const char *kind) {
    assert_string_equal(TEXT_AT(summary, "manifolds.%d.kind", index), kind);
    return read_curve(json_at(summary, "manifolds.%d.file", index));
}

static double distance_to(const curve_table *c, double x, double y) {
    double least = INFINITY;
    for (size_t i = 1; i < c->x.count; i++) {
        if (c->piece.values[i] != c->piece.values[i - 1])
            continue;
        const double dx = c->x.values[i] - c->x.values[i - 1], ux = x - c->x.values[i - 1];
        const double dy = c->y.values[i] - c->y.values[i - 1], uy = y - c->y.values[i - 1];
        const double t = clamp((ux * dx + uy * dy) / (dx * dx + dy * dy), 0, 1);
        least = smaller(least, (ux - t * dx) * (ux - t * dx) + (uy - t * dy) * (uy - t * dy));
    }
    return sqrt(least);
}

/* With u = y - 4 x^2 this is x' = x/2, u' = 2u - u^2. So u = 0 is the stable manifold and u = 2 its
 * other preimage; the map folds along u = 1, which is its own image. */
TEST(a_folding_map_has_both_pieces_and_its_critical_curve) {
    const json_t *summary = run_named("a_folding_map_has_both_pieces_and_its_critical_curve");
    const curve_table stable = manifold_at(summary, 0, "stable"),
                      fold = read_curve(json_at(summary, "critical_curve.file")),
                      image = read_curve(json_at(summary, "critical_curve.image"));
    for (int i = -50; i <= 50; i++) {
        const double x = i / 101.0;
        assert_near(distance_to(&stable, x, 4 * x * x), 0, WITHIN);
        assert_near(distance_to(&stable, x, 4 * x * x + 2), 0, WITHIN);
        assert_near(distance_to(&fold, x, 4 * x * x + 1), 0, WITHIN);
        assert_near(distance_to(&image, x / 2, x * x + 1), 0, WITHIN);
    }
    for (size_t i = 0; i < stable.x.count; i++)
        assert_near(fabs(stable.y.values[i] - 4 * pow(stable.x.values[i], 2) - 1), 1, 4 * WITHIN);
}

/* Orbits of the map and of its inverse, from beside the saddle, stay on the polylines. */
TEST(the_manifolds_of_a_flipping_saddle_hold_plain_orbits) {
    const double a = 1.4, b = 0.3, fixed = (b - 1 + sqrt((1 - b) * (1 - b) + 4 * a)) / (2 * a);
    const json_t *summary = run_named("the_manifolds_of_a_flipping_saddle_hold_plain_orbits");
    assert_true(json_is_null(json_at(summary, "critical_curve")));
    assert_near(NUMBER_AT(summary, "manifolds.2.saddle.x"), fixed, 1e-14);
    const curve_table lines[] = {manifold_at(summary, 2, "stable"),
                                 manifold_at(summary, 3, "unstable")};
    size_t checked = 0;
    for (size_t forwards = 0; forwards < 2; forwards++) {
        const double rate = -a * fixed + (forwards ? -1 : 1) * sqrt(a * a * fixed * fixed + b);
        assert_near(NUMBER_AT(summary, "manifolds.%zu.multiplier", 2 + forwards), rate, 1e-13);
        for (uint64_t trial = 0; trial < 100; trial++) {
            const double aside = random_in(3, trial, -1e-6, 1e-6);
            double x = fixed + aside, y = b * fixed + aside * b / rate;
            for (int step = 0; step < (forwards ? 23 : 8); step++) {
                const double next = forwards ? 1 - a * x * x + y : y / b;
                y = forwards ? b * x : x - 1 + a * next * next;
                x = next;
            }
            if (fabs(x) < 2 && fabs(y) < 2 && ++checked)
                assert_near(distance_to(&lines[forwards], x, y), 0, 4 * WITHIN);
        }
    }
    assert_true(checked > 150);
}

/* (x, y) -> (-x, y + k sin x) reverses the standard map, so it swaps the two manifolds. */
TEST(manifolds_go_through_the_seams_of_angles) {
    const json_t *summary = run_named("manifolds_go_through_the_seams_of_angles");
    const curve_table stable = manifold_at(summary, 0, "stable"),
                      unstable = manifold_at(summary, 1, "unstable");
    size_t pieces = 1;
    for (size_t i = 1; i < unstable.x.count && pieces < 3; i += 7) {
        const double x = unstable.x.values[i], y = unstable.y.values[i];
        pieces = (size_t)unstable.piece.values[i];
        assert_near(distance_to(&stable, 2 * M_PI - x, fmod(y + 1.3 * sin(x) + 2 * M_PI, 2 * M_PI)),
                    0, 4 * M_PI * WITHIN);
    }
    assert_int_equal(pieces, 3);
    for (size_t i = 1; i < stable.x.count; i++)
        if (stable.piece.values[i] == stable.piece.values[i - 1])
            assert_near(stable.x.values[i], stable.x.values[i - 1], 0.1);
}

/* In w = z - x^2 the map is diagonal. The 2-cycle x = 1, -1 attracts along x, at the slope
 * 1 - 2 e; y and w repel. The variables have very different sizes. */
TEST(a_slow_stable_manifold_of_a_cycle_in_three_variables) {
    const json_t *summary = run_named("a_slow_stable_manifold_of_a_cycle_in_three_variables");
    assert_int_equal(COUNT_AT(summary, "manifolds"), 1);
    const curve_table line = manifold_at(summary, 0, "stable");
    const column z = read_column("out/manifold-1.csv", "z");
    double nearest = INFINITY;
    for (size_t i = 0; i < z.count; i++) {
        assert_near(z.values[i], 1e6 * pow(line.x.values[i], 2), 4e6 * WITHIN);
        nearest = smaller(nearest, fabs(line.x.values[i]));
    }
    assert_near(nearest, 0, 3 * WITHIN);
    assert_near(distance_to(&line, -1.5, 0) + distance_to(&line, 1.5, 0), 0, 1e-12);
}

/* Two rivals, each of which can exclude the other. The saddle between them parts their basins. */
TEST(a_stable_manifold_runs_along_the_edge_of_the_basins) {
    enum { POINTS = 60 };
    const json_t *summary =
        run_named("a_stable_manifold_runs_along_the_edge_of_the_basins points=%d", POINTS);
    const curve_table edge = manifold_at(summary, 0, "stable");
    const file_path file = path_format("out/%s", TEXT_AT(summary, "basins.file"));
    const column x = read_column(file.text, "x"), y = read_column(file.text, "y"),
                 owner = read_column(file.text, "attractor");
    size_t changes = 0;
    for (size_t i = 1; i < x.count; i++)
        if (y.values[i] == y.values[i - 1] && owner.values[i] != owner.values[i - 1] && ++changes)
            assert_near(distance_to(&edge, (x.values[i] + x.values[i - 1]) / 2, y.values[i]), 0,
                        (x.values[i] - x.values[i - 1]) / 2);
    assert_true(changes > POINTS / 2);
}

/* The predator or parasitoid y stays positive, and grows beside the saddle. So of the bounds only
 * the axis ends there, and all of it but a few points does. */
TEST(the_stable_manifold_of_a_saddle_on_an_axis_is_that_axis) {
    static const struct {
        const char *x, *y;
        double saddle, right, bottom, top;
    } models[] = {
        {"x*exp(r*(1 - x) - 4.5*y)", "x*(1 - exp(-4.5*y))", 1, 1.5, 0, 1},
        {"x*exp(r*(1 - x) - 4.5*y)", "x*(1 - exp(-4.5*y))", 1, 10, 0, 10},
        {"x*exp(r*(1 - x) - 4.5*y)", "x*(1 - exp(-4.5*y))", 1, 1.5, -0.3, 1},
        {"x*exp(r*(1 - x/1e7) - 4500*y)", "1e-10*x*(1 - exp(-4500*y))", 1e7, 1.5e7, 0, 1e-3},
        {"x*exp(r*(1 - x))/(1 + 2*y)^2", "x*(1 - 1/(1 + 2*y)^2)", 1, 3, 0, 2},
        {"x*exp(r*(1 - x) - y)", "3*x*y", 1, 3, 0, 6},
        {"x*exp(r*(1 - x) - 2*y/(1 + x))", "y*exp(3*x/(1 + x) - 0.8)", 1, 2, 0, 2},
        {"r*x*(1 - x) - x*y", "3.2*x*y", 1.0 / 3, 1, 0, 3}};
    for (size_t m = 0; m < COUNT_OF(models); m++) {
        const json_t *summary = run_named(
            "the_stable_manifold_of_a_saddle_on_an_axis_is_that_axis x=%s y=%s right=%g bottom=%g top=%g",
            models[m].x, models[m].y, models[m].right, models[m].bottom, models[m].top);
        assert_near(NUMBER_AT(summary, "manifolds.2.saddle.x") / models[m].saddle, 1, 1e-12);
        const curve_table line = manifold_at(summary, 2, "stable");
        for (size_t i = 0; i < line.y.count; i++)
            assert_true(line.y.values[i] == 0);
        assert_near(NUMBER_AT(summary, "manifolds.2.length"), 1, WITHIN);
        assert_string_equal(TEXT_AT(summary, "manifolds.2.end"), "whole");
        assert_int_equal(COUNT_AT(summary, "warnings"), 0);
    }
}

/* The first of those, with H = x + y and P = x - y. No variable is 0 on the manifold. */
TEST(a_manifold_that_runs_into_a_saddle_ends_there_and_says_so) {
    const json_t *summary = run_named("a_manifold_that_runs_into_a_saddle_ends_there_and_says_so");
    const curve_table line = manifold_at(summary, 2, "stable");
    for (size_t i = 0; i < line.x.count; i++)
        assert_near(line.x.values[i], line.y.values[i], WITHIN);
    assert_near(NUMBER_AT(summary, "manifolds.2.length"), 0.75 * M_SQRT2, 0.01);
    assert_string_equal(TEXT_AT(summary, "manifolds.2.end"), "unresolved");
    assert_true(warned_with(summary, "manifold_short"));
    assert_false(warned_with(summary, "check_failed"));
}

/* Two Ricker competitors. A crowded start crashes to 1e-9 of the bounds, and then recovers. */
TEST(the_edge_between_two_rivals_is_right_where_orbits_nearly_die_out) {
    const json_t *summary =
        run_named("the_edge_between_two_rivals_is_right_where_orbits_nearly_die_out");
    const curve_table edge = manifold_at(summary, 0, "stable");
    double farthest = 0;
    for (size_t i = 0; i < edge.x.count; i++)
        for (int side = -1; side <= 1 && edge.x.values[i] > 0.1; side += 2) {
            double x = edge.x.values[i], y = edge.y.values[i] + side * 7 * WITHIN;
            farthest = larger(farthest, x);
            for (int step = 0; step < 300; step++) {
                const double next = x * exp(1.8 * (1 - x - 1.4 * y));
                y *= exp(1.5 * (1 - y - 1.3 * x));
                x = next;
            }
            assert_int_equal(y > x, side > 0);
        }
    assert_near(farthest, 7, 0);
    assert_int_equal(COUNT_AT(summary, "warnings"), 0);
}

static int host_map(const double *x, const double *p, double *next) {
    (void)p;
    next[0] = x[0] * exp(1.5 * (1 - x[0]) - 4.5 * x[1]);
    next[1] = -x[0] * expm1(-4.5 * x[1]);
    return BIFMAP_EVALUATED;
}

static int host_jacobian(const double *x, const double *p, double *a) {
    (void)p;
    const double growth = exp(1.5 * (1 - x[0]) - 4.5 * x[1]);
    a[0] = (1 - 1.5 * x[0]) * growth;
    a[1] = -4.5 * x[0] * growth;
    a[2] = -expm1(-4.5 * x[1]);
    a[3] = 4.5 * x[0] * exp(-4.5 * x[1]);
    return BIFMAP_EVALUATED;
}

/* Whether the check passes the orbit of (x, y) to the host's equilibrium. After its first state the
 * orbit is `spoiled` by putting it on the axis. */
static bool host_arrives(double x, double y, bool spoiled) {
    static const bifmap_plugin plugin = {BIFMAP_PLUGIN_HEADER, .variable_count = 2, .map = host_map,
                                         .jacobian = host_jacobian};
    static const double lower[] = {0, 0}, upper[] = {1, 1};
    static const double equilibrium[] = {1, 0};
    arena memory = {0};
    const scaled_map *view = scaled_map_create(
        &memory,
        &(problem){.plugin = &plugin, .parameters = equilibrium, .lower = lower, .upper = upper});
    saddle *to = saddle_create(&memory, 2, 1);
    assert_true(saddle_place(to, view, equilibrium));
    orbit_states future = {0};
    double state[] = {x, y};
    for (bool there = false; !there;) {
        assert_true(future.states.count < 200);
        assert_true(LIST_PUSH(future.states, state[0]) && LIST_PUSH(future.states, state[1]));
        there = hypot(state[0] - 1, state[1]) <= GROWTH_ROOT;
        assert_true(scaled_map_map(view, state, state));
        state[1] = spoiled ? 0 : state[1];
    }
    const bool arrives = arrival_holds(arrival_create(&memory, view, to), &future);
    free(future.states.items);
    arena_free(&memory);
    return arrives;
}

TEST(the_check_catches_vertices_that_are_off_the_manifold) {
    assert_true(host_arrives(0.3, 0, false));
    assert_true(host_arrives(1e-9, 0, false));
    assert_false(host_arrives(0.3, 3 * WITHIN, true));
    /* These come within 1e-5 of the saddle by themselves, and only then does the parasitoid grow.
     */
    assert_false(host_arrives(2e-4, 1, false));
    assert_false(host_arrives(1e-9, 0.5, false));
}

static bool has_critical_curve(const char *equations) {
    const json_t *summary = run_named("has_critical_curve equations=%s", equations);
    return !json_is_null(json_at(summary, "critical_curve"));
}

TEST(only_a_determinant_that_passes_through_zero_folds_the_plane) {
    assert_false(has_critical_curve("x: -c*(x - 1)^3, y: 2*y"));
    assert_false(has_critical_curve("x: c*(x - 1)^3, y: 2*y"));
    assert_false(has_critical_curve("x: -c*x, y: y^3 - 0.9*y^2 + 0.27*y"));
    assert_false(has_critical_curve("x: 2*x*exp(-y), y: -c*x*(1 - exp(-y))"));
    assert_false(has_critical_curve("x: -c*x, y: 'min(2*y, 1)'"));
    assert_false(has_critical_curve("x: c/(x - 0.77)^2, y: 2*y"));
    /* This one touches 0 along x = 1, and folds along y = 0.3. Both are lines of the grid. */
    assert_true(has_critical_curve("x: c*(x - 1)^3, y: (y - 0.3)^2"));
    const column y = read_column("out/critical-curve.csv", "y");
    for (size_t i = 0; i < y.count; i++)
        assert_near(y.values[i], 0.3, WITHIN);
}

TEST(what_has_no_manifolds_is_told) {
    assert_refused(named_text("what_has_no_manifolds_is_told"), ":6:", "2 to 100 variables");
    assert_refused(named_text("what_has_no_manifolds_is_told_2"), ":3:", "give y a lower");
    assert_refused(named_text("what_has_no_manifolds_is_told_3"), ":2:", "positive");
    const json_t *summary = run_named("what_has_no_manifolds_is_told_4");
    assert_true(warned_about(summary, "no_manifold", "period 1"));
}

RUN_TESTS(CASE(a_folding_map_has_both_pieces_and_its_critical_curve),
          CASE(the_manifolds_of_a_flipping_saddle_hold_plain_orbits),
          CASE(manifolds_go_through_the_seams_of_angles),
          CASE(a_slow_stable_manifold_of_a_cycle_in_three_variables),
          CASE(a_stable_manifold_runs_along_the_edge_of_the_basins),
          CASE(the_stable_manifold_of_a_saddle_on_an_axis_is_that_axis),
          CASE(a_manifold_that_runs_into_a_saddle_ends_there_and_says_so),
          CASE(the_edge_between_two_rivals_is_right_where_orbits_nearly_die_out),
          CASE(the_check_catches_vertices_that_are_off_the_manifold),
          CASE(only_a_determinant_that_passes_through_zero_folds_the_plane),
          CASE(what_has_no_manifolds_is_told))
