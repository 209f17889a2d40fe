#include "support/support.h"

#include "analyses.h"
#include "dynamics/simulation/analysis.h"
#include "output/layer_points.h"

#include <sys/stat.h>

/* A run in this process, with what it publishes. */
typedef struct described_run {
    run performed;
    publication published;
    layer_reader reader;
} described_run;

static void describe(const char *content, described_run *d) {
    failure why;
    *d = (described_run){.reader = {.all = &d->published}};
    assert_true(run_read(analyses, (run_source){.file = "run.yaml", .text = content},
                         (overrides){0}, &d->performed, &why));
    d->performed.threads = 1;
    analyses_perform(&d->performed, (watcher){0});
    analyses_publish(&d->performed, &d->published);
    assert_false(publication_failed(&d->published));
}

static void forget(described_run *d) {
    arena_free(&d->reader.memory);
    publication_free(&d->published);
    run_free(&d->performed);
}

/* The words of a figure's key, with a bar after each. */
static const char *key_of(const figure *of) {
    const char *words = "";
    for (size_t i = 0; i < of->key.count; i++)
        words = arena_format(test_memory(), "%s%s|", words, of->key.items[i]->key);
    return words;
}

/* The layers of one kind in the first panel of a figure, from the bottom up. */
typedef struct traces {
    trace items[32];
    size_t count;
} traces;

static traces traces_of(described_run *d, const char *name, layer_kind kind) {
    bound_panel panels[MAX_BOUND_PANELS];
    const figure *found = figure_find(&d->published.figures, name);
    assert_non_null(found);
    assert_true(figure_bind(&d->published, found, panels) > 0);
    traces read = {.count = 0};
    for (size_t i = 0; i < panels->described->layers.count; i++) {
        const layer *one = panels->described->layers.items[i];
        assert_true(read.count < COUNT_OF(read.items));
        read.count +=
            one->kind == kind && trace_read(&d->reader, panels, one, &read.items[read.count]);
    }
    assert_true(read.count > 0);
    return read;
}

static double x_at(const trace *t, size_t point) {
    return t->values[ALONG_X][point];
}

static double y_at(const trace *t, size_t point) {
    return t->values[ALONG_Y][point];
}

TEST(steps_dealt_out_among_layers_join_and_the_key_says_each_word_once) {
    static const char *const names[] = {"one", "one", "two", "two"}, *const manners[] = {"thick",
                                                                                         "thin"};
    figure_list all = {0};
    panel_add(figure_add(&all, (figure){.name = "empty"}), (figure_panel){0});
    figure_panel *panel = panel_add(figure_add(&all, (figure){.name = "lines"}), (figure_panel){0});
    layer *lines[COUNT_OF(names)];
    for (size_t i = 0; i < COUNT_OF(names); i++)
        lines[i] = layer_add(panel, (layer){.kind = LAYER_LINES,
                                            .style = {.width = i % 2 ? 1 : 2},
                                            .name = names[i],
                                            .manner = manners[i % 2]});
    static const size_t dealt[] = {0, 0, 1, 0, 3, 3};
    for (size_t step = 0; step < COUNT_OF(dealt); step++)
        layer_take(lines[dealt[step]], step, 2);
    assert_true(figures_settle(&all));
    assert_int_equal(all.figures.count, 1);
    assert_string_equal(key_of(all.figures.items[0]), "one, thick|one, thin|two|");
    assert_int_equal(panel->layers.count, 3);
    assert_ptr_equal(panel->layers.items[2], lines[0]);
    assert_int_equal(lines[0]->pieces.count, 2);
    assert_int_equal(lines[0]->pieces.items[0].count, 3);
    assert_int_equal(lines[0]->pieces.items[1].first, 3);
    figures_free(&all);
}

/* The fixed point 1 - 1/r flips at 3, and the cycle (r + 1 ± sqrt((r - 3)(r + 1)))/2r at 1 +
 * sqrt 6. */
TEST(a_diagram_has_each_point_of_a_cycle_on_a_line_of_its_own) {
    described_run d;
    describe(named_text("doubling"), &d);
    assert_string_equal(key_of(figure_find(&d.published.figures, "diagram")),
                        "period 1, stable|period 1, unstable|period 2|");
    const traces lines = traces_of(&d, "diagram", LAYER_LINES);
    assert_int_equal(lines.count, 4);
    for (const trace *t = lines.items; t < lines.items + lines.count; t++) {
        const bool cycle = strcmp(t->of->name, "period 2") == 0;
        const size_t each = t->points / (1 + cycle);
        for (size_t at = 0; at < t->points; at++) {
            const double r = x_at(t, at), x = y_at(t, at), beyond = r - (cycle ? 1 + sqrt(6) : 3);
            assert_int_equal(t->ends[at], (at + 1) % each == 0);
            assert_near(cycle ? pow(2 * r * x - r - 1, 2) : x,
                        cycle ? (r - 3) * (r + 1) : 1 - 1 / r, 1e-8);
            assert_true((t->of->style.dashes == LINE_DASHED ? beyond : -beyond) > -1e-8);
        }
        if (cycle)
            assert_true((y_at(t, 1) - 2.0 / 3) * (y_at(t, each + 1) - 2.0 / 3) < 0);
    }
    const traces flips = traces_of(&d, "diagram", LAYER_MARK);
    assert_string_equal(flips.items[1].of->name, "PD_{2}");
    assert_near(x_at(&flips.items[1], 0), 1 + sqrt(6), 1e-8);

    const trace portrait = traces_of(&d, "portrait", LAYER_POINTS).items[0];
    assert_int_equal(portrait.points, 21);
    assert_true(trace_has(&portrait, 19) && !trace_has(&portrait, 20));
    forget(&d);
}

/* The branch sin(2 pi x) = 10 w passes through x = 0. */
TEST(no_line_crosses_the_seam_of_an_angle) {
    described_run d;
    describe(named_text("across_the_seam"), &d);
    const trace line = traces_of(&d, "diagram", LAYER_LINES).items[0];
    size_t gaps = 0;
    for (size_t at = 0; at + 1 < line.points; at++) {
        assert_true(y_at(&line, at) >= 0 && y_at(&line, at) <= 1);
        assert_int_equal(trace_joins(&line, at),
                         (y_at(&line, at) < 0.5) == (y_at(&line, at + 1) < 0.5));
        gaps += !trace_joins(&line, at);
    }
    assert_int_equal(gaps, 1);
    forget(&d);
}

/* The circles have m + s - s^2 = 0 for the square s of their radius, and are stable for s > 1/2. */
TEST(circles_are_described_by_their_stability) {
    described_run d;
    describe(named_text("fold_of_circles more= start=[0,0]"), &d);
    const char *key =
        arena_format(test_memory(), "|%s", key_of(figure_find(&d.published.figures, "portrait")));
    assert_contains(key, "|stable circle|");
    assert_contains(key, "|unstable circle|");
    const traces edges = traces_of(&d, "diagram", LAYER_LINES);
    size_t checked = 0;
    for (const trace *t = edges.items; t < edges.items + edges.count; t++)
        for (size_t at = 0; t->of->y && at < t->points; at++, checked++) {
            const double s = pow(y_at(t, at), 2);
            assert_near(x_at(t, at) + s - s * s, 0, 1e-4);
            assert_true((t->of->style.dashes == LINE_DASHED ? 0.5 - s : s - 0.5) > -1e-3);
        }
    assert_true(checked > 20);
    const traces marks = traces_of(&d, "diagram", LAYER_MARK);
    for (size_t i = 0; i < marks.count; i++) {
        assert_string_equal(marks.items[i].of->name, i ? "LPC" : "NS");
        assert_near(x_at(&marks.items[i], 0), i ? -0.25 : 0, 1e-4);
    }
    assert_true(marks.count > 1);
    forget(&d);
}

/* The origin is elliptic up to K = 4. */
TEST(a_neutral_stretch_has_its_own_line) {
    described_run d;
    describe(named_text("neutral"), &d);
    assert_string_equal(key_of(figure_find(&d.published.figures, "diagram")), "neutral|unstable|");
    forget(&d);
}

/* The fixed point attracts below a = 3 (1 - b)^2 / 4. */
TEST(an_interrupted_plane_is_offered_with_its_gaps) {
    described_run d;
    describe(named_text("stable_plane"), &d);
    publication_free(&d.published);
    plane_of(&d.performed)->found.done = 4;
    analyses_publish(&d.performed, &d.published);
    assert_true(figure_find(&d.published.figures, "plane")->on_request);
    const layer *grid = panel_find(&d.published.figures, "plane")->layers.items[0];
    for (size_t cell = 0; cell < 9; cell++)
        assert_string_equal(grid->areas[grid->cells[cell]].name,
                            cell < 4 ? "period 1" : "not computed");
    assert_int_equal(traces_of(&d, "plane-exponent", LAYER_CELLS).items[0].points, 4);
    forget(&d);
}

static void draw(const char *content) {
    put_file("drawn.yaml", content);
    const outcome done = BIFMAP("run", "drawn.yaml", "--out", "out");
    if (done.status || strstr(done.err, "gnuplot"))
        fail_msg("%s", done.err);
}

/* Gnuplot reads the PNG back. */
static double sum_over_pixels(const char *file, const char *every, const char *term) {
    put_file("sum.gp", named_text("sum_of_pixels file=%s every=%s term=%s", file, every, term));
    const outcome done = EXECUTE("gnuplot", "sum.gp");
    assert_non_null(strstr(done.err, "sum "));
    return strtod(strstr(done.err, "sum ") + 4, NULL);
}

static unsigned png_width(const char *file) {
    const unsigned char *header = (const unsigned char *)get_file(file);
    return 256U * header[18] + header[19];
}

/* All the words of an SVG, with a bar after each. */
static const char *words_in(const char *file) {
    text words = {0};
    for (const char *at = strstr(get_file(file), "<text"); at; at = strstr(at, "<text")) {
        for (bool in_tag = false; strncmp(at, "</text>", 7) != 0; at++) {
            in_tag = *at == '<' || (in_tag && at[-1] != '>');
            if (!in_tag && !strchr("\t\n", *at))
                text_append(&words, at, 1);
        }
        text_add(&words, "|");
    }
    const char *kept = arena_format(test_memory(), "|%s", text_string(&words));
    text_free(&words);
    return kept;
}

static void assert_drawn(const char *name) {
    struct stat status;
    assert_memory_equal(get_file(path_format("out/%s.png", name).text), "\x89PNG", 4);
    assert_memory_equal(get_file(path_format("out/%s.pdf", name).text), "%PDF", 4);
    assert_int_equal(stat(path_format("out/%s.pdf", name).text, &status), 0);
    assert_in_range(status.st_size, 2000, 600000);
    assert_true(is_file(path_format("out/%s.gp", name).text));
}

TEST(every_kind_of_figure_is_drawn_in_one_two_and_three_variables) {
    static const char *const models[][2] = {{"", "[0.4]"},
                                            {"_y: _y/2 + x/4", "[0.4, 1]"},
                                            {"N_a_2: N_a_2/2 + x/4, ζ: x", "[0.4, 1, 1]"}};
    static const char *const names[] = {"diagram",        "curves",       "exponents",
                                        "plane-exponent", "fixed-points", "multipliers",
                                        "series",         "portrait",     "sensitivity"};
    for (size_t k = 0; k < COUNT_OF(models); k++) {
        draw(named_text("everything more=%s start=%s", models[k][0], models[k][1]));
        for (size_t i = 0; i < COUNT_OF(names); i++)
            assert_drawn(names[i]);
    }
    assert_drawn("sweep-3d");
    assert_int_equal(EXECUTE("sh", "-c", "cd out && gnuplot -e \"kinds = 'svg'\" curves.gp").status,
                     0);
    assert_contains(words_in("out/curves.svg"), "|β1|");
    assert_contains(get_file("out/report.html"), "src=\"data:image/png;base64,iVBORw0KGgo");
    assert_int_equal(remove("out/diagram.png"), 0);
    assert_int_equal(EXECUTE("sh", "-c", "cd out && gnuplot diagram.gp").status, 0);
    assert_drawn("diagram");
}

TEST(circles_are_drawn_in_two_and_three_variables) {
    for (int extra = 0; extra < 2; extra++) {
        draw(named_text("fold_of_circles more=%s start=%s", extra ? "z: z/2 + x*y" : "",
                        extra ? "[0, 0, 0]" : "[0, 0]"));
        assert_drawn("circle-rotation");
        assert_drawn("circles");
        assert_contains(get_file("out/report.html"), "alt=\"circle-rotation\"");
    }
}

TEST(a_locked_window_is_labelled_on_the_rotation_number_and_the_diagram) {
    draw(named_text("locked"));
    assert_contains(words_in("out/circle-rotation.svg"), "|1/7|");
    assert_contains(words_in("out/diagram.svg"), "|7|");
}

TEST(users_text_stays_text) {
    put_file("<i>'`touch made`.yaml", named_text("described"));
    assert_int_equal(BIFMAP("run", "<i>'`touch made`.yaml", "--out", "it's `here`").status, 0);
    const char *page = get_file("it's `here`/report.html");
    assert_contains(page, "&lt;script&gt;alert(1)&lt;/script&gt; &amp;");
    assert_null(strstr(page, "<i>"));
    assert_true(is_file("it's `here`/diagram.png"));
    assert_null(strstr(get_file("it's `here`/diagram.gp"), "touch"));
}

TEST(any_number_of_processes_draws_what_plain_gnuplot_does) {
    put_file("few.yaml", named_text("few"));
    static const char *const threads[] = {"1", "3", "9"};
    for (size_t i = 0; i < COUNT_OF(threads); i++) {
        assert_int_equal(BIFMAP("run", "few.yaml", "--out", "out", "--threads", threads[i]).status,
                         0);
        assert_drawn("diagram");
        assert_drawn("multipliers");
    }
    const char *const term = "($1 + 2*$2 + 3*$3)*(1 + $0)";
    const double ours = sum_over_pixels("out/diagram.png", "7:7", term);
    assert_int_equal(EXECUTE("sh", "-c", "cd out && rm diagram.png && gnuplot diagram.gp").status,
                     0);
    assert_true(ours > 0);
    assert_near(sum_over_pixels("out/diagram.png", "7:7", term), ours, 0);
}

TEST(without_gnuplot_the_numbers_are_still_written) {
    const outcome done = EXECUTE("env", "PATH=/none", BIFMAP_PROGRAM, "run",
                                 path_join(SOURCE_DIR, "configs/square_root/mu.yaml").text);
    assert_int_equal(done.status, 0);
    assert_true(warned_with(load_json("results/mu/summary.json"), "no_figures"));
    assert_contains(get_file("results/mu/report.html"), "3.79330633753733");
    assert_true(is_file("results/mu/branch-1.csv") && is_file("results/mu/diagram.gp"));
}

TEST(an_interruption_while_drawing_is_reported) {
    put_file("stub/gnuplot", named_text("interrupting_gnuplot"));
    put_file("first.yaml", named_text("orbit"));
    put_file("second.yaml", named_text("orbit"));
    const outcome done = EXECUTE(
        "sh", "-c", "chmod +x stub/gnuplot; PATH=$PWD/stub exec \"$0\" run first.yaml second.yaml",
        BIFMAP_PROGRAM);
    assert_int_equal(done.status, 1);
    assert_contains(done.err, "second.yaml: error: interrupted");
    assert_true(json_is_true(json_at(load_json("results/first/summary.json"), "interrupted")));
}

TEST(figures_drawn_by_hand_do_not_block_a_rerun) {
    put_file("later.yaml", named_text("orbit"));
    assert_int_equal(EXECUTE("env", "PATH=/none", BIFMAP_PROGRAM, "run", "later.yaml").status, 0);
    assert_int_equal(EXECUTE("sh", "-c", "cd results/later && gnuplot series.gp").status, 0);
    assert_int_equal(BIFMAP("run", "later.yaml").status, 0);
}

/* The fixed point has A = K log(r/2) and J = 2A. */
TEST(let_values_are_saved_at_each_state_and_parameter) {
    const json_t *summary = run_named("shown_lets");
    static const char *const files[] = {"out/shown-branch-1.csv", "out/shown-sweep-states.csv"};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        const column r = read_column(files[i], "r"), total = read_column(files[i], "total"),
                     eggs = read_column(files[i], "eggs[2]");
        assert_true(r.count >= 6);
        for (size_t row = 0; row < r.count; row++) {
            const double adults = 1e6 * log(r.values[row] / 2);
            assert_near(total.values[row], 3 * adults, 1e-3);
            assert_near(eggs.values[row], 2 * r.values[row] * adults, 1e-2);
        }
    }
    assert_string_equal(TEXT_AT(summary, "figures.show.2"), "eggs[2]");
    assert_string_equal(TEXT_AT(summary, "figures.axes.r.label"), "Eggs");
    assert_true(json_is_null(json_at(summary, "figures.axes.r.limits.0")));
    assert_true(json_is_true(json_at(summary, "figures.axes.total.log")));
    assert_near(NUMBER_AT(summary, "figures.width_mm"), 85, 1e-12);
    assert_near(NUMBER_AT(summary, "figures.height_mm"), 50.8, 1e-12);
}

TEST(let_values_follow_forcing_delays_and_arrays) {
    run_named("forced_let");
    const column v = read_column("out/shown-orbit.csv", "v");
    assert_int_equal(v.count, 7);
    for (size_t step = 1; step < v.count; step++)
        assert_near(v.values[step], (double)(11 * step - 1 + 1000 * (step % 3)), 0);
    run_named("let_of_an_array");
    const char *const file = "out/shown-branch-1.csv";
    const double a = read_column(file, "a").values[1];
    assert_near(read_column(file, "all").values[1], 40 * 41 * a, 1e-9);
    assert_near(read_column(file, "x_max").values[1], 80 * a, 1e-10);
    assert_near(read_column(file, "x[3]").values[1], 6 * a, 1e-10);
}

TEST(bad_settings_are_refused_at_their_place) {
    static const char *const faults[][2] = {
        {"show: totl", "did you mean 'total'"},
        {"show: r", "is a parameter"},
        {"show: [A, A]", "twice"},
        {"show: 'eggs[3]'", "eggs[3]"},
        {"axes: {q: {log: true}}", "no variable, parameter or let 'q'"},
        {"axes: {total: {log: true}}", "add it to 'show'"},
        {"axes: {A: {limits: [2, 1]}}", "below the second"},
        {"axes: {A: {limits: [0, 1], log: true}}", "above zero"},
        {"axes: {A: {label: \"\\beta\"}}", "control character"},
        {"size: 85", "with a unit"},
        {"size: 85 in", "to 600 mm"},
        {"size: 500 mm, resolution: 1200", "pixels across"},
        {"format: [png, tiff]", "no format 'tiff'"},
        {"grayscale: true", "greyscale"}};
    for (size_t i = 0; i < COUNT_OF(faults); i++)
        assert_refused(named_text("stages_with settings=%s", faults[i][0]), ":7:", faults[i][1]);
    assert_refused(named_text("let_of_a_model_in_c"), ":3:", "a model in C has no let");
    assert_refused(named_text("only_figures"), ":1:", "no analysis");
}

TEST(a_label_is_drawn_as_typed_and_the_page_needs_no_png) {
    draw(named_text("awkward_label"));
    const char *picture = get_file("out/diagram.svg");
    assert_contains(picture, ">it's \"N\" `touch made` @x $1<");
    assert_contains(picture, ">a_b^c {x} \\n \\0471 %s; #ff0000 &lt;&amp;<");
    assert_contains(picture, "width=\"756\""); /* 96 to the inch */
    assert_memory_equal(get_file("out/diagram.eps"), "%!PS", 4);
    assert_false(is_file("out/diagram.png") || is_file("out/diagram.pdf") || is_file("out/made"));
    assert_contains(get_file("out/report.html"), "src=\"data:image/png;base64,iVBORw0KGgo");
}

/* Ink in the outermost columns would be a label that is cut off. */
TEST(a_column_wide_figure_in_grey_keeps_its_labels_on_the_page) {
    draw(named_text("column_wide"));
    assert_false(warned_with(load_json("out/summary.json"), "figure_incomplete"));
    assert_int_equal(png_width("out/diagram.png"), 425);
    assert_near(sum_over_pixels("out/diagram.png", "424:1", "255 - $1"), 0, 0);
    assert_true(sum_over_pixels("out/diagram.png", "3:3", "255 - $1") > 0);
    assert_near(sum_over_pixels("out/multipliers.png", "3:3", "abs($1 - $2) + abs($2 - $3)"), 0, 0);
    const char *words = words_in("out/diagram.svg");
    assert_contains(words, "|2×106|");
    assert_contains(words, "|(b)");
    assert_null(strstr(words, "unstable"));
}

/* The cloud is the line x = a, blurred by a thousandth. */
TEST(a_dense_cloud_has_300_pixels_an_inch_and_follows_the_axes) {
    draw(named_text("dense_cloud"));
    const char *const cloud = "out/sweep-density-1.screen.png";
    /* That one has 100, over most of the page's 394. */
    assert_in_range(png_width(cloud), 300, 394);
    assert_true(png_width("out/sweep-density-1.print.png") >= 3 * (png_width(cloud) - 1));
    const unsigned char *header = (const unsigned char *)get_file(cloud);
    const double rows = 256 * header[22] + header[23],
                 ink = sum_over_pixels(cloud, "1:1", "255 - $1");
    const double depth = sum_over_pixels(
        cloud, "1:1",
        arena_format(test_memory(), "(255 - $1)*floor((n = n + 1)/%u)", png_width(cloud)));
    assert_near(depth / ink / rows, 0.75,
                0.01); /* x = 0 is the mean, and rows count from the top */
    assert_contains(words_in("out/sweep.svg"), "|−0.2|0.0|0.2|");
}

/* The long orbit is thinned to a third. Its dots overlap, which only darkens their rims. */
TEST(thinning_loses_no_point_of_a_cycle) {
    draw(named_text("three_cycle steps=30"));
    const double all_three = sum_over_pixels("out/portrait.png", "1:1", "$3 - $1");
    draw(named_text("three_cycle steps=60000"));
    assert_near(sum_over_pixels("out/portrait.png", "1:1", "$3 - $1") / all_three, 1, 0.25);
}

TEST(a_log_axis_says_that_it_leaves_out_zeros) {
    draw(named_text("zeros_on_a_log_axis"));
    assert_true(warned_with(load_json("out/summary.json"), "figure_incomplete"));
}

/* The standard map's fixed point has p = 0, and 1/(1 - a) passes every bound. */
TEST(neither_rounding_nor_an_asymptote_sets_the_scale) {
    static const char *const runs[] = {"standard_map", "asymptote"};
    for (size_t i = 0; i < COUNT_OF(runs); i++) {
        draw(named_text("%s", runs[i]));
        const char *words = words_in("out/diagram.svg");
        assert_null(strstr(words, "×10"));
        assert_contains(words, i ? "|2.0|" : "|0.05|");
    }
}

/* A quarter of the starts lie to the left of x = 0. */
TEST(a_grid_has_a_byte_for_each_cell_and_loses_its_colours_in_grey) {
    for (int grey = 0; grey < 2; grey++) {
        draw(named_text("half_planes grey=%s", grey ? "true" : "false"));
        const char *cells = get_file("out/basins.bin");
        for (size_t cell = 0; cell < 1600; cell++)
            assert_int_equal(cells[cell] == cells[0], cell % 40 < 10);
        assert_int_equal(sum_over_pixels("out/basins.png", "3:3", "abs($1 - $3)") > 0, !grey);
    }
}

RUN_TESTS(CASE(steps_dealt_out_among_layers_join_and_the_key_says_each_word_once),
          CASE(a_diagram_has_each_point_of_a_cycle_on_a_line_of_its_own),
          CASE(no_line_crosses_the_seam_of_an_angle),
          CASE(circles_are_described_by_their_stability), CASE(a_neutral_stretch_has_its_own_line),
          CASE(every_kind_of_figure_is_drawn_in_one_two_and_three_variables),
          CASE(circles_are_drawn_in_two_and_three_variables),
          CASE(a_locked_window_is_labelled_on_the_rotation_number_and_the_diagram),
          CASE(users_text_stays_text), CASE(any_number_of_processes_draws_what_plain_gnuplot_does),
          CASE(without_gnuplot_the_numbers_are_still_written),
          CASE(an_interruption_while_drawing_is_reported),
          CASE(figures_drawn_by_hand_do_not_block_a_rerun),
          CASE(let_values_are_saved_at_each_state_and_parameter),
          CASE(let_values_follow_forcing_delays_and_arrays),
          CASE(bad_settings_are_refused_at_their_place),
          CASE(a_label_is_drawn_as_typed_and_the_page_needs_no_png),
          CASE(a_column_wide_figure_in_grey_keeps_its_labels_on_the_page),
          CASE(a_dense_cloud_has_300_pixels_an_inch_and_follows_the_axes),
          CASE(thinning_loses_no_point_of_a_cycle),
          CASE(an_interrupted_plane_is_offered_with_its_gaps),
          CASE(a_log_axis_says_that_it_leaves_out_zeros),
          CASE(neither_rounding_nor_an_asymptote_sets_the_scale),
          CASE(a_grid_has_a_byte_for_each_cell_and_loses_its_colours_in_grey))
