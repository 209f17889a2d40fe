#include "support/support.h"

#define CUSP_FOLD (2 / sqrt(27))

TEST(going_up_and_down_shows_hysteresis) {
    for (int way = -1; way <= 1; way += 2) {
        run_named("going_up_and_down_shows_hysteresis from=%s", way > 0 ? "up" : "down");
        const column h = read_column("out/sweep-states.csv", "h"),
                     x = read_column("out/sweep-states.csv", "x");
        assert_true(h.count == 101 && h.values[0] == -1);
        for (size_t i = 0; i < h.count; i++) {
            assert_near(pow(x.values[i], 3) - x.values[i], h.values[i], 1e-9);
            assert_true((x.values[i] > 0) == (h.values[i] > way * CUSP_FOLD));
        }
    }
}

/* Each dies out to exactly 0 below r = 1, and then has the equilibrium 1 - 1/r. */
TEST(a_carried_state_leaves_an_extinct_plane) {
    const char *const starts[] = {"0.5", "0"};
    for (size_t s = 0; s < COUNT_OF(starts); s++) {
        run_named("a_carried_state_leaves_an_extinct_plane start=%s", starts[s]);
        const column r = read_column("out/sweep-states.csv", "r"),
                     x = read_column("out/sweep-states.csv", "x");
        assert_int_equal(r.count, 21);
        for (size_t i = 0; i < r.count; i++)
            assert_near(x.values[i], larger(0, 1 - 1 / r.values[i]), 1e-9);
    }
}

TEST(a_carried_state_keeps_a_conserved_total) {
    run_named("a_carried_state_keeps_a_conserved_total");
    const column x = read_column("out/sweep-states.csv", "x"),
                 y = read_column("out/sweep-states.csv", "y");
    assert_near(x.values[x.count - 1] + y.values[y.count - 1], 1000, 1e-6);
}

TEST(after_an_escape_a_sweep_starts_afresh) {
    run_named("after_an_escape_a_sweep_starts_afresh");
    const column period = swept("period"), escape = swept("escaped_at");
    assert_true(period.values[0] == 1 && period.values[1] == 2);
    assert_true(escape.values[2] > 0 && escape.values[3] > 0);
}

TEST(a_plane_carries_each_row_on_any_number_of_threads) {
    put_file("rows.yaml", named_text("a_plane_carries_each_row_on_any_number_of_threads"));
    const char *const threads[] = {"1", "3"};
    for (size_t i = 0; i < COUNT_OF(threads); i++)
        assert_int_equal(
            BIFMAP("run", "rows.yaml", "--no-figures", "--threads", threads[i], "--out", threads[i])
                .status,
            0);
    assert_string_equal(get_file("1/plane.csv"), get_file("3/plane.csv"));
    const column h = read_column("1/plane.csv", "h"), k = read_column("1/plane.csv", "k"),
                 exponent = read_column("1/plane.csv", "lyapunov_1");
    assert_int_equal(h.count, 21 * 70);
    for (size_t i = 0; i < h.count; i++) {
        const double size = sqrt(((1 - exp(exponent.values[i])) / k.values[i] + 1) / 3);
        const double x = h.values[i] > -CUSP_FOLD ? size : -size;
        assert_near(x * x * x - x, h.values[i], 1e-6);
    }
}

#define ATTRACTORS "out/sweep-attractors.csv"

/* The basins meet at the middle root of h = x^3 - x, which is minus the sum of the other two. */
TEST(both_states_of_a_cusp_keep_their_ids_and_have_their_shares) {
    const json_t *summary = run_named("both_states_of_a_cusp_keep_their_ids_and_have_their_shares");
    assert_string_equal(TEXT_AT(summary, "sweep.attractors"), "sweep-attractors.csv");
    const column h = read_column(ATTRACTORS, "h"), x = read_column(ATTRACTORS, "x"),
                 id = read_column(ATTRACTORS, "attractor"),
                 share = read_column(ATTRACTORS, "share");
    assert_int_equal(h.count, 41 + 31);
    for (size_t i = 0; i < h.count; i++) {
        assert_near(pow(x.values[i], 3) - x.values[i], h.values[i], 1e-9);
        assert_true(id.values[i] == (x.values[i] < 0 ? 1 : 2));
        if (fabs(h.values[i]) > CUSP_FOLD)
            assert_true(share.values[i] == 1);
        else if (id.values[i] == 1)
            assert_near(share.values[i], (1.2 - x.values[i] - x.values[i + 1]) / 2.4, 3.0 / 256);
    }
    const column likeliest = read_column("out/sweep-states.csv", "x");
    assert_true(likeliest.count == 41 && likeliest.values[18] < 0 && likeliest.values[22] > 0);
}

/* The one start leads to the upper state only for h above about -0.1, yet that exists from the
 * fold. */
TEST(an_attractor_is_followed_beyond_the_reach_of_the_starts) {
    run_named("an_attractor_is_followed_beyond_the_reach_of_the_starts");
    const column h = read_column("out/sweep-shares.csv", "h"),
                 count = read_column("out/sweep-shares.csv", "attractors");
    assert_int_equal(h.count, 201);
    for (size_t i = 0; i < h.count; i++)
        assert_true(count.values[i] == (fabs(h.values[i]) < CUSP_FOLD ? 2 : 1));
    const column id = read_column(ATTRACTORS, "attractor");
    for (size_t i = 0; i < id.count; i++)
        assert_true(id.values[i] <= 2);
}

/* One of the values is the flip at r = 3 itself. */
TEST(an_id_lasts_through_doublings_and_chaos) {
    run_named("an_id_lasts_through_doublings_and_chaos");
    const column id = read_column(ATTRACTORS, "attractor"),
                 period = read_column(ATTRACTORS, "period");
    const double last[] = {2, 4, 0, 3, 0};
    assert_true(id.count == 6 || id.count == 7);
    for (size_t i = 0; i < id.count; i++)
        assert_true(id.values[i] == 1);
    for (size_t i = 0; i < COUNT_OF(last); i++)
        assert_true(period.values[id.count - COUNT_OF(last) + i] == last[i]);
}

/* The fixed points are where sin 2t = w/0.3, with cos 2t > 0: two, half a turn apart. */
TEST(an_angle_needs_no_bounds) {
    run_named("an_angle_needs_no_bounds");
    const column w = read_column(ATTRACTORS, "w"), t = read_column(ATTRACTORS, "t"),
                 id = read_column(ATTRACTORS, "attractor"),
                 share = read_column(ATTRACTORS, "share");
    assert_int_equal(w.count, 10);
    for (size_t i = 0; i < w.count; i++) {
        assert_near(remainder(t.values[i] - asin(w.values[i] / 0.3) / 2, M_PI), 0, 1e-9);
        assert_near(share.values[i], 0.5, 3.0 / 256);
        assert_true(id.values[i] == (double)(1 + i % 2));
        assert_true(cos(t.values[i] - t.values[i % 2]) > 0);
    }
}

/* The circle from the NS point at r = 2.5 is alone here. These values are so near to resonances
 * that a short orbit covers only arcs of it. */
TEST(a_circle_near_a_resonance_is_one_attractor) {
    run_named("a_circle_near_a_resonance_is_one_attractor");
    const column id = read_column(ATTRACTORS, "attractor");
    assert_int_equal(id.count, 5);
    for (size_t i = 0; i < id.count; i++)
        assert_true(id.values[i] == 1);
}

/* Each of the six units has two stable states, which makes 64 attractors. */
TEST(too_few_starts_are_warned_of) {
    assert_true(warned_with(run_named("six_units starts=16"), "sweep_thin"));
    assert_false(warned_with(run_named("six_units starts=1024"), "sweep_thin"));
    assert_int_equal(read_column(ATTRACTORS, "attractor").count, 2 * 64);
}

/* Ikeda's map. Of 500 plain orbits at 0.87, 419 went to the fixed point; after 80000 steps 51 of
 * the others were on a 12-cycle, and 30 still chaotic. */
TEST(a_long_transient_gives_way_to_its_cycle) {
    run_named("a_long_transient_gives_way_to_its_cycle");
    const column period = read_column(ATTRACTORS, "period");
    assert_true(period.count == 3 && period.values[0] * period.values[1] == 12);
}

TEST(all_attractors_are_the_same_on_any_number_of_threads) {
    put_file("all.yaml", named_text("all_attractors_are_the_same_on_any_number_of_threads"));
    assert_int_equal(
        BIFMAP("run", "all.yaml", "--no-figures", "--threads", "1", "--out", "one").status, 0);
    const outcome three = BIFMAP("run", "all.yaml", "--threads", "3", "--out", "three");
    assert_contains(three.out, "Where attractors coexist");
    assert_true(is_file("three/shares.gp"));
    assert_string_equal(get_file("one/sweep-attractors.csv"),
                        get_file("three/sweep-attractors.csv"));
}

TEST(what_cannot_be_done_is_refused) {
    assert_refused(named_text("what_cannot_be_done_is_refused"), ":3:", "'y' lacks finite");
    assert_refused(named_text("what_cannot_be_done_is_refused_2"),
                   ":2:", "one outcome in each cell");
    assert_refused(named_text("what_cannot_be_done_is_refused_3"),
                   ":2:", "'starts' needs 'from: all'");
    assert_refused(named_text("what_cannot_be_done_is_refused_4"), ":2:", "'up'");
}

RUN_TESTS(CASE(going_up_and_down_shows_hysteresis), CASE(a_carried_state_leaves_an_extinct_plane),
          CASE(a_carried_state_keeps_a_conserved_total),
          CASE(after_an_escape_a_sweep_starts_afresh),
          CASE(a_plane_carries_each_row_on_any_number_of_threads),
          CASE(both_states_of_a_cusp_keep_their_ids_and_have_their_shares),
          CASE(an_attractor_is_followed_beyond_the_reach_of_the_starts),
          CASE(an_id_lasts_through_doublings_and_chaos), CASE(an_angle_needs_no_bounds),
          CASE(a_long_transient_gives_way_to_its_cycle), CASE(too_few_starts_are_warned_of),
          CASE(a_circle_near_a_resonance_is_one_attractor),
          CASE(all_attractors_are_the_same_on_any_number_of_threads),
          CASE(what_cannot_be_done_is_refused))
