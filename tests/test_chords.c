/* The tree of chords against trying every pair, and polylines against the arcs of a circle. */
#include "support/support.h"

#include "invariant/manifolds/chord_tree.h"
#include "invariant/manifolds/polyline.h"

enum { MOST_CHORDS = 300 };

/* The unit square. Each of the first `angles` variables has its ends joined. */
static const scaled_map *unit_square(size_t angles) {
    static double zeros[2], ones[] = {1, 1}, turns[][2] = {{0, 0}, {1, 0}, {1, 1}};
    static const bifmap_plugin plugins[] = {{.variable_count = 2},
                                            {.variable_count = 2, .angle_lengths = turns[1]},
                                            {.variable_count = 2, .angle_lengths = turns[2]}};
    const scaled_map view = {.plugin = &plugins[angles],
                             .n = 2,
                             .origin = zeros,
                             .size = ones,
                             .lower = zeros,
                             .turn = turns[angles]};
    return arena_copy(test_memory(), &view, sizeof view);
}

typedef struct segment {
    double from[2], to[2];
} segment;

static segment random_segment(uint64_t seed, uint64_t index) {
    segment s;
    for (size_t i = 0; i < 2; i++) {
        s.from[i] = scatter(seed, 4 * index + i);
        s.to[i] = s.from[i] + random_in(seed, 4 * index + 2 + i, -0.3, 0.3);
    }
    return s;
}

static segment wrapped(segment s, size_t angles) {
    for (size_t i = 0; i < angles; i++)
        s.to[i] -= floor(s.to[i]);
    return s;
}

static double side_of(segment s, const double *point) {
    return (s.to[0] - s.from[0]) * (point[1] - s.from[1]) -
           (s.to[1] - s.from[1]) * (point[0] - s.from[0]);
}

/* The part of `a` at which a copy of `b` crosses it, or 0. */
static double crossing_of(segment a, segment b, size_t angles) {
    for (int across = -(angles > 0); across <= (angles > 0); across++)
        for (int up = -(angles > 1); up <= (angles > 1); up++) {
            const segment copy = {{b.from[0] + across, b.from[1] + up},
                                  {b.to[0] + across, b.to[1] + up}};
            const double before = side_of(copy, a.from), after = side_of(copy, a.to);
            if (before * after < 0 && side_of(a, copy.from) * side_of(a, copy.to) < 0)
                return before / (before - after);
        }
    return 0;
}

static void note_crossing(void *parts, chord_crossing found) {
    ((double *)parts)[found.name.vertex] += found.part;
}

TEST(the_tree_finds_each_crossing_once_on_a_square_a_cylinder_and_a_torus) {
    size_t crossings = 0;
    for (uint64_t seed = 0; seed < trial_count(300); seed++) {
        const size_t angles = seed % 3, count = seed % MOST_CHORDS;
        chord_tree tree = {.view = unit_square(angles)};
        for (size_t i = 0; i < count; i++) {
            const segment s = wrapped(random_segment(seed, i), angles);
            assert_true(chord_tree_add(&tree, (chord_name){0, i}, s.from, s.to));
        }
        assert_true(chord_tree_close(&tree));
        const segment asked = random_segment(seed, count), given = wrapped(asked, angles);
        double parts[MOST_CHORDS] = {0};
        chord_tree_cross(&tree, given.from, given.to, note_crossing, parts);
        chord_tree_free(&tree);
        for (size_t i = 0; i < count; i++) {
            /* Rounding is magnified where the chords are short or nearly parallel. */
            assert_near(parts[i], crossing_of(random_segment(seed, i), asked, angles), 1e-9);
            crossings += parts[i] > 0;
        }
    }
    assert_true(crossings > 0);
}

enum { SIDES = 40000 };

/* From the point at the right. */
static polyline draw_circle(size_t angles, double x, double y, double radius) {
    polyline line = {0};
    pen *p = pen_create(test_memory(), unit_square(angles), &line);
    segment s = {.to = {x + radius, y}};
    for (size_t i = 1; i <= SIDES; i++) {
        const double angle = 2 * M_PI * (double)i / SIDES;
        s = wrapped(
            (segment){{s.to[0], s.to[1]}, {x + radius * cos(angle), y + radius * sin(angle)}},
            angles);
        assert_true(pen_draw(p, (chord_name){0, i}, s.from, s.to));
    }
    return line;
}

/* A circle round the centre leaves the square over 2 acos(1/(2 radius)) at each side. At each of
 * the eight cuts, a sliver of up to half the sag is not drawn. */
TEST(a_circle_is_cut_to_the_bounds_and_thinned_within_the_promise) {
    for (uint64_t seed = 0; seed < trial_count(5); seed++) {
        const double radius = random_in(seed, 0, 0.51, 0.7);
        polyline line = draw_circle(0, 0.5, 0.5, radius);
        const size_t count = line.pieces.count;
        assert_int_equal(line.pieces.items[count - 1], 4);
        assert_near(line.length, radius * (2 * M_PI - 8 * acos(0.5 / radius)),
                    8 * MANIFOLD_SAG / 2);
        assert_true((double)count < SIDES * line.length / (2 * M_PI * radius) / 4);
        for (size_t i = 1; i < count; i++) {
            const double *b = line.states.items + 2 * i, *a = b - 2;
            assert_true(b[0] >= 0 && b[0] <= 1 && b[1] >= 0 && b[1] <= 1);
            if (line.pieces.items[i] == line.pieces.items[i - 1])
                assert_near(hypot(a[0] + b[0] - 1, a[1] + b[1] - 1) / 2, radius, MANIFOLD_SAG);
        }
        polyline_free(&line);
    }
}

TEST(a_circle_across_a_seam_is_broken_there_and_keeps_its_length) {
    polyline line = draw_circle(1, 0.1, 0.5, 0.3);
    assert_int_equal(line.pieces.items[line.pieces.count - 1], 3);
    assert_near(line.length, 2 * M_PI * 0.3, MANIFOLD_SAG);
    polyline_free(&line);
}

RUN_TESTS(CASE(the_tree_finds_each_crossing_once_on_a_square_a_cylinder_and_a_torus),
          CASE(a_circle_is_cut_to_the_bounds_and_thinned_within_the_promise),
          CASE(a_circle_across_a_seam_is_broken_there_and_keeps_its_length))
