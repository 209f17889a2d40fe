/* Outputs, and their statistics over cycles, years, circles and chaos. */
#include "support/support.h"

#include "model/equations/equations.h"
#include "model/evaluation/outputs.h"
#include "run/models/models.h"

/* Cycles are solved for, or reached, to a few hundred roundings. */
#define EXACT 1e-12
/* What the manual promises of a circle. */
#define ON_CIRCLE 1e-8

static double cell(const char *file, const char *name, size_t row) {
    const column all = read_column(path_format("out/%s.csv", file).text, name);
    assert_true(row < all.count);
    return all.values[row];
}

static size_t row_at(const char *file, const char *parameter, double value) {
    size_t row = 0;
    while (cell(file, parameter, row) != value)
        row++;
    return row;
}

/* The statistics of two values with equal weights. */
static void assert_pair(const json_t *record, const char *name, double least, double most) {
    const double wanted[STATISTICS] = {(least + most) / 2, least, most, (most - least) / 2};
    for (statistic which = STAT_MEAN; which < STATISTICS; which++)
        assert_near(NUMBER_AT(record, "outputs.%s.%s", name, statistic_name(which)), wanted[which],
                    EXACT * most);
}

static void assert_pair_in_row(const char *file, size_t row, double least, double most) {
    assert_near(cell(file, "size_mean", row), (least + most) / 2, EXACT);
    assert_near(cell(file, "size_min", row), least, EXACT);
    assert_near(cell(file, "size_max", row), most, EXACT);
    assert_near(cell(file, "size_sd", row), (most - least) / 2, EXACT);
}

static double of_two_cycle(double r, double side) {
    return (r + 1 + side * sqrt((r + 1) * (r - 3))) / (2 * r);
}

/* The orbit has eleven states, which are no whole number of laps. */
TEST(a_cycle_has_the_same_statistics_wherever_it_is_reported) {
    const json_t *summary = run_named("two_cycle r=3.2");
    const double low = of_two_cycle(3.2, -1), high = of_two_cycle(3.2, 1), flip = 1 + sqrt(6);
    static const char *const records[] = {"fixed_points.0", "orbit", "attractors.0"};
    for (size_t i = 0; i < COUNT_OF(records); i++) {
        assert_pair(json_at(summary, "%s", records[i]), "size", low, high);
        assert_pair(json_at(summary, "%s", records[i]), "gain", low, high);
        assert_pair(json_at(summary, "%s", records[i]), "twice", 2 * low, 2 * high);
    }
    assert_pair(only_point(summary, "PD", 2), "gain", of_two_cycle(flip, -1),
                of_two_cycle(flip, 1));
    assert_pair_in_row("branch-2", row_at("branch-2", "r", 3.2), low, high);
    assert_pair_in_row("sweep", 0, 0.6, 0.6);
    assert_pair_in_row("sweep", 1, low, high);
    assert_pair_in_row("sweep-attractors", 1, low, high);
    assert_pair_in_row("attractors", 0, low, high);
    assert_near(cell("branch-1", "gain_mean", 0), 1 - 1 / cell("branch-1", "r", 0), EXACT);
    assert_near(cell("branch-2-cycles", "size", 5), cell("branch-2-cycles", "x", 5), 0);
    assert_near(cell("orbit", "gain", 3), cell("orbit", "x", 4), EXACT);
    assert_near(cell("shown-orbit", "twice", 3), 2 * cell("orbit", "x", 3), 0);
    assert_near(cell("shown-orbit", "room", 3), 1 - cell("orbit", "x", 3), 0);
}

/* The arcsine law has the mean 1/2 and the variance 1/8, and successive states are uncorrelated.
 * Four standard errors are allowed. */
TEST(chaos_is_averaged_over_all_its_steps) {
    const json_t *summary = run_named("chaos r=4");
    const double sd = sqrt(0.125);
    assert_near(cell("sweep", "size_mean", 0), 0.5, 4 * sd / sqrt(2e5));
    assert_near(cell("sweep", "size_sd", 0), sd, 4 * sd / sqrt(2e5));
    assert_true(isnan(cell("sweep", "size_mean", 1)) && isnan(cell("sweep", "size_max", 1)));
    assert_near(NUMBER_AT(summary, "attractors.0.outputs.size.mean"), 0.5, 4 * sd / sqrt(1e5));
}

/* The reciprocals of the two seasons obey a linear map. */
static double season(double r, double last, double other) {
    return (r + 1) / (r / last + 1 / other);
}

static const char *seasons_as(bool in_c) {
    put_file("seasons.c", named_text("seasons_in_c"));
    put_file("seasons.yaml", named_text("seasons"));
    return in_c ? "seasons.c" : "seasons.yaml";
}

TEST(a_year_has_every_step_of_the_forcing) {
    const double first = season(2.5, 3, 1), second = season(2.5, 1, 3);
    for (int in_c = 0; in_c < 2; in_c++) {
        const json_t *summary = run_named("year file=%s", seasons_as(in_c));
        assert_pair(json_at(summary, "orbit"), "size", second, first);
        assert_pair(json_at(summary, "orbit"), "crowding", second / 3, first);
        assert_pair_in_row("branch-1", row_at("branch-1", "R", 2.5), second, first);
        assert_pair_in_row("sweep", 0, second, first);
        assert_near(cell("orbit", "crowding", 1), second / 3, EXACT);
    }
}

static double season_slope(double r, double last, double other) {
    return (1 / other - 1 / last) / pow(r / last + 1 / other, 2);
}

TEST(the_slope_of_a_mean_passes_through_the_seasons) {
    static const formula lines[] = {{.name = "size", .text = "x"},
                                    {.name = "yield", .text = "R*x + if(x < 0, sqrt(x - 9), 0)"}};
    const double x = season(2.5, 3, 1), dx = season_slope(2.5, 3, 1);
    const double mean = (x + season(2.5, 1, 3)) / 2, slope = (dx + season_slope(2.5, 1, 3)) / 2;
    for (int in_c = 0; in_c < 2; in_c++) {
        failure why;
        model *loaded = model_load_file(seasons_as(in_c), &why);
        assert_non_null(loaded);
        const bifmap_plugin *plugin = model_plugin(loaded);
        output_meter *meter =
            output_meter_create(test_memory(), outputs_read(plugin, lines, 2, test_memory(), &why));
        assert_non_null(meter);
        double slopes[2], errors[2];
        outputs_slope(meter, 1, &x, plugin->parameter_defaults,
                      (cycle_move){&dx, (const double[]){1, 0, 0}}, slopes, errors);
        assert_near(slopes[0], slope, errors[0] + 1e-15);
        assert_near(slopes[1], mean + 2.5 * slope, errors[1] + 1e-15);
        assert_true(errors[0] < (in_c ? 1e-10 : 1e-14));
        model_free(loaded);
    }
}

/* The orbit is uniform in the angle, and so is not in the length of the bent circle. */
TEST(a_circle_is_averaged_as_its_orbits_visit_it) {
    const json_t *summary = run_named("bent_circles");
    const column squares = read_column("out/circle-1.csv", "s_mean");
    assert_true(squares.count > 10);
    for (size_t row = 0; row < squares.count; row += squares.count / 10) {
        const double s = squares.values[row];
        assert_near(s * s - s, cell("circle-1", "m", row), ON_CIRCLE);
        assert_near(cell("circle-1", "y_mean", row), s / 2, ON_CIRCLE);
        assert_near(cell("circle-1", "x_sd", row), sqrt(s / 2), ON_CIRCLE);
        assert_near(cell("circle-1", "x_min_", row), -sqrt(s), ON_CIRCLE);
        assert_near(cell("circle-1", "y_max_", row), s > 0.25 ? s + 0.25 : sqrt(s), ON_CIRCLE);
    }
    /* The place of a fold on its family is less certain than its parameter. */
    assert_near(NUMBER_AT(only_point(summary, "LPC", 1), "outputs.y.mean"), 0.25, sqrt(ON_CIRCLE));
    /* A plain mean of its 501 states is off by 1e-3. */
    assert_near(NUMBER_AT(run_named("rotation name=wave"), "orbit.outputs.wave.mean"), 0.5,
                ON_CIRCLE);
}

TEST(an_output_counts_time_from_its_row) {
    run_named("delayed");
    assert_near(cell("orbit", "now", 2), cell("orbit", "x", 2), 0);
    assert_near(cell("orbit", "before", 2), cell("orbit", "x", 1), 0);
    assert_near(cell("orbit", "after", 2), cell("orbit", "x", 3), EXACT);
    for (size_t row = 0; row < 4; row++) {
        assert_near(cell("plane", "after_mean", row),
                    (1 - 1 / cell("plane", "r", row)) / cell("plane", "c", row), EXACT);
        assert_near(cell("curve-1", "after_mean", row), 0.5 / cell("curve-1", "c", row), EXACT);
    }
}

TEST(arrays_are_summed_in_models_of_any_size) {
    static const int sizes[] = {4, 300, 1100};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        const double total = sizes[i] * (sizes[i] + 1) / 2.0;
        run_named("patches N=%d", sizes[i]);
        assert_near(cell("sweep", i ? "x_mean_" : "x_mean", 1), total, EXACT * total);
        assert_near(cell("sweep", "third_max", 1), 3, EXACT);
    }
    put_file("patches.c", named_text("patches_in_c"));
    const json_t *summary = run_named("of_patches_in_c");
    assert_pair(json_at(summary, "orbit"), "total", 380, 380);
    assert_pair(json_at(summary, "orbit"), "one", 17, 17);
    assert_near(cell("shown-orbit", "total", 0), 380, EXACT);
}

TEST(an_output_without_a_value_at_one_state_has_no_statistics) {
    const json_t *orbit = json_at(run_named("gaps r=3.2"), "orbit");
    const double low = of_two_cycle(3.2, -1), high = of_two_cycle(3.2, 1);
    for (statistic which = STAT_MEAN; which < STATISTICS; which++)
        assert_true(json_is_null(json_at(orbit, "outputs.root.%s", statistic_name(which))));
    assert_true(isnan(cell("orbit", "root", 0)) != isnan(cell("orbit", "root", 1)));
    assert_pair(orbit, "guarded", 0, sqrt(high - 0.6));
    assert_pair(orbit, "huge", 1e200 * low, 1e200 * high);
    assert_near(NUMBER_AT(orbit, "outputs.fine.sd"), 1e-9 * (high - low) / 2, 1e-15);
}

TEST(no_two_columns_share_a_heading) {
    run_named("clashes r=2");
    assert_contains(get_file("out/orbit.csv"), "step,x,x_,x__,step_,r_\n");
}

TEST(the_terminal_has_the_outputs) {
    put_file("run.yaml", named_text("with r=2.5 outputs=[room]"));
    const char *told = BIFMAP("run", "run.yaml", "--no-figures").out;
    assert_contains(told, "room");
    assert_contains(told, "0.4\n");
}

TEST(faulty_outputs_are_refused) {
    static const char *const faults[][2] = {{"{a:\tz}", "'z'"},
                                            {"[x+1]", "holds names"},
                                            {"[x,x]", "twice"},
                                            {"{a:\tx(t-1)}", "further back"},
                                            {"{2a:\tx}", "name"}};
    for (size_t i = 0; i < COUNT_OF(faults); i++)
        assert_refused(named_text("with r=2 outputs=%s", faults[i][0]), "bad.yaml:7", faults[i][1]);
    assert_refused(named_text("rotation name=a"), "bad.yaml:6", "is an angle");
}

RUN_TESTS(CASE(a_cycle_has_the_same_statistics_wherever_it_is_reported),
          CASE(chaos_is_averaged_over_all_its_steps), CASE(a_year_has_every_step_of_the_forcing),
          CASE(the_slope_of_a_mean_passes_through_the_seasons),
          CASE(a_circle_is_averaged_as_its_orbits_visit_it),
          CASE(an_output_counts_time_from_its_row), CASE(arrays_are_summed_in_models_of_any_size),
          CASE(an_output_without_a_value_at_one_state_has_no_statistics),
          CASE(no_two_columns_share_a_heading), CASE(the_terminal_has_the_outputs),
          CASE(faulty_outputs_are_refused))
