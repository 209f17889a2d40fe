/* The published data, the views of states and the viewers, on made-up results. */
#include "support/support.h"

#include "base/limits.h"
#include "base/names.h"
#include "output/viewers.h"

static const char *const small_names[] = {"phase", "u[1,2]"}, *const parameter_names[] = {"r",
                                                                                          "beta"};
static const double parameters[] = {2, 0.5}, two_states[] = {0.25, -1, 3, NAN};
static const bifmap_plugin small = {.name = "made\001up",
                                    .variable_count = 2,
                                    .variable_names = small_names,
                                    .parameter_count = 2,
                                    .parameter_names = parameter_names};

static run run_of(const bifmap_plugin *plugin) {
    return (run){.file = "run.yaml", .posed = {.plugin = plugin, .parameters = parameters}};
}

/* That there is one makes a model of a few hundred variables large. */
static int pattern(size_t *starts, size_t *columns) {
    fail_msg("a viewer asked for the pattern at %p and %p", (void *)starts, (void *)columns);
    return 1;
}

/* The variables x[1] to x[count], and then z. */
static const bifmap_plugin *chain(size_t count) {
    bifmap_plugin *plugin = arena_copy(test_memory(), &small, sizeof small);
    const char **names = ARENA_NEW(test_memory(), const char *, count + 1);
    for (size_t i = 0; i < count; i++)
        names[i] = arena_format(test_memory(), "x[%zu]", i + 1);
    names[count] = "z";
    plugin->variable_names = names;
    plugin->variable_count = count + 1;
    plugin->sparse_pattern = pattern;
    return plugin;
}

/* 1, 2, 3 and so on. */
static const double *counting(size_t count) {
    double *values = arena_doubles(test_memory(), count);
    for (size_t i = 0; i < count; i++)
        values[i] = (double)i + 1;
    return values;
}

static const char *kept(text *words) {
    return say_kept(test_memory(), words);
}

static const char *csv_of(const table *t, size_t threads) {
    failure why;
    shelf tables = {0};
    folder *f = folder_open(NULL, &tables, &why);
    assert_true(csv_write(t, threads, f, &why));
    const char *content = kept(&tables.tables.items[0].content);
    folder_close(f);
    shelf_free(&tables);
    return content;
}

static const char *summary_of(const publication *all) {
    failure why;
    text json = {0};
    assert_true(summary_json(all, NULL, &json, &why));
    put_file("summary.json", kept(&json));
    return "summary.json";
}

static const char *viewed(publication *all, const char *file) {
    failure why;
    folder *f = folder_open("out", NULL, &why);
    assert_true(write_latex(all, f, &why) && write_page(all, &(drawn_list){0}, f, &why));
    const char *content = get_file(path_join(folder_staging(f), file).text);
    folder_close(f);
    return content;
}

static size_t uneven(const table *t, size_t group) {
    (void)t;
    return (const size_t[]){0, 2, 0, 0, 1, 0}[group];
}

static void read_states(table_row *row) {
    const double *states = row->source;
    row_count(row, row->group);
    row_state(row, states + row->at * row->of->view->plugin->variable_count);
    row_count(row, row->at);
    row_word(row, 7, row->at ? NULL : "sink");
}

static table *states_table(publication *all, table described, const char *stem) {
    described.read = read_states;
    table *t = publish_table(all, described, "%s", stem);
    column_parameter(t, 0);
    columns_state(t);
    column_add(t, "phase");
    column_add(t, "stability");
    return t;
}

TEST(a_table_is_read_in_any_order_and_written_in_its_own) {
    const run r = run_of(&small);
    publication all;
    publication_open(&all, &r);
    const table *t =
        states_table(&all, (table){.source = two_states, .groups = 6, .rows_of = uneven}, "a");
    assert_string_equal(csv_of(t, 1), "r,phase,\"u[1,2]\",phase_,stability\n"
                                      "1,0.25,-1,0,sink\n1,3,,1,\n4,0.25,-1,0,sink\n");
    assert_int_equal(table_column(t, "phase"), 3); /* ours, and not the model's */
    assert_int_equal(table_role(t, ROLE_STATE), 1);
    assert_int_equal(table_role(t, ROLE_COORDINATE), NOT_FOUND);
    table_row row;
    assert_true(table_open(t, test_memory(), &row));
    assert_near(table_read(&row, 2)[0], 4, 0);
    assert_near(table_read(&row, 1)[1], 3, 0);
    assert_near(table_read(&row, 0)[4], 7, 0);

    const table *empty = states_table(&all, (table){.rows_of = uneven, .rank = -1}, "b");
    assert_string_equal(csv_of(empty, 1), "r,phase,\"u[1,2]\",phase_,stability\n");
    assert_ptr_equal(all.tables.items[0], empty);
    assert_ptr_equal(published_table(&all, "%c", 'a'), t);
    assert_null(published_table(&all, "c"));
    publication_free(&all);
}

enum { NODES = 5000 }; /* more than the writer remembers */

static void read_grid(table_row *row) {
    row_number(row, (double)row->at / 8);
    row_count(row, row->group);
}

TEST(threads_write_a_large_table_in_order) {
    const run r = run_of(&small);
    publication all;
    publication_open(&all, &r);
    table *t =
        publish_table(&all, (table){.read = read_grid, .groups = 12, .group_rows = NODES}, "grid");
    column_coordinate(t, 0);
    column_add(t, "line");
    text wanted = {0};
    text_add(&wanted, "phase,line\n");
    for (size_t line = 0; line < t->groups; line++)
        for (size_t at = 0; at < NODES; at++)
            text_format(&wanted, "%.15g,%zu\n", (double)at / 8, line);
    assert_true(strcmp(csv_of(t, 1), text_string(&wanted)) == 0);
    assert_true(strcmp(csv_of(t, 3), text_string(&wanted)) == 0);
    text_free(&wanted);
    publication_free(&all);
}

/* The root mean square of 1 to n is the root of (n + 1)(2n + 1)/6, which is 195 for n = 337. */
TEST(norms_come_before_the_elements_of_a_large_model) {
    const run r = run_of(chain(337));
    const double *x = counting(338);
    publication all;
    publication_open(&all, &r);
    const char *written = csv_of(states_table(&all, (table){.source = x, .groups = 1}, "a"), 1);
    assert_contains(written, "r,x_mean,x_max,x_min,x_rms,z,x[1],x[2],");
    assert_contains(written, ",x[337],phase,stability\n0,169,337,1,195,338,1,2,");
    assert_string_equal(say_state(&all, x, IN_SENTENCE),
                        "x_mean = 169, x_max = 337, x_min = 1, x_rms = 195 and so on");
    put_state(all.summary, "state", x);
    const json_t *summary = load_json(summary_of(&all));
    assert_int_equal(json_object_size(json_at(summary, "state")), 338);
    assert_near(NUMBER_AT(summary, "model.arrays.x"), 337, 0);

    written = csv_of(publish_whole_state(&all, (whole_state){.period = 1, .states = x}, "b"), 1);
    assert_contains(written, "variable,i,j,value\nx[1],1,,1\n");
    assert_contains(written, "\nx[337],337,,337\nz,,,338\n");
    publication_free(&all);
}

TEST(a_huge_model_has_only_norms_even_if_no_more_was_kept) {
    enum { COUNT = MAX_DENSE_VARIABLES + 1 };
    const run r = run_of(chain(COUNT));
    const double *x = counting(COUNT + 1);
    publication all;
    publication_open(&all, &r);
    assert_string_equal(
        csv_of(states_table(&all, (table){.source = x, .groups = 1, .as_norms = true}, "a"), 1),
        "r,x_mean,x_max,x_min,x_rms,z,phase,stability\n0,1,2,3,4,5,0,sink\n");
    put_state(all.summary, "state", x);
    const json_t *summary = load_json(summary_of(&all));
    assert_int_equal(json_object_size(json_at(summary, "state")), 5);
    assert_near(NUMBER_AT(summary, "state.x_mean"), (COUNT + 1) / 2.0, 0);
    publication_free(&all);
}

TEST(chosen_quantities_have_twins_of_the_tables) {
    run r = run_of(chain(3));
    r.figures = (figure_settings){
        .shown = {{"z", 3, NOT_FOUND, NOT_FOUND}, {"x_max", NOT_FOUND, NORM_MAX, NOT_FOUND}},
        .shown_count = 2};
    assert_true(norms_list(r.posed.plugin, test_memory(), &r.figures.norms));
    publication all;
    publication_open(&all, &r);
    table described = {.source = counting(4), .groups = 1, .saving = SAVED_ONLY_SHOWN};
    const table *only = states_table(&all, described, "only");
    described.saving = SAVED_ALSO_SHOWN;
    const table *also = states_table(&all, described, "also");
    described.saving = SAVED;
    const table *plain = states_table(&all, described, "plain");
    publish_shown_tables(&all);
    const table *twin = shown_table(&all, also);
    assert_string_equal(csv_of(twin, 1), "r,z,x_max,phase,stability\n0,4,3,0,sink\n");
    assert_contains(csv_of(also, 1), "\n0,1,2,3,4,0,sink\n");
    assert_ptr_equal(shown_table(&all, also), twin);
    assert_ptr_equal(shown_table(&all, twin), twin);
    assert_string_equal(shown_table(&all, only)->stem, "shown-only");
    assert_ptr_equal(shown_table(&all, plain)->view, &all.shown);
    text files = {0};
    for (size_t i = 0; i < all.tables.count; i++)
        if (table_is_saved(all.tables.items[i]))
            text_format(&files, "%s ", all.tables.items[i]->file);
    assert_string_equal(kept(&files), "also.csv plain.csv shown-only.csv shown-also.csv ");
    publication_free(&all);
}

TEST(a_key_keeps_its_place_and_what_json_lacks_is_null) {
    const run r = run_of(&small);
    publication all;
    publication_open(&all, &r);
    datum *record = put_record(all.summary, "record");
    put_json(record, "a", json_null());
    put_number(record, "z", INFINITY);
    put_count(record, "a", 3);
    put_text(record, "b", "\xff");
    put_json(record, "d", json_of_pairs(1, parameters));
    put_numbers(record, "e", 2, NULL);
    put_integer(record, "f", 1e300);
    put_cycle(record, 1, two_states + 2);
    char *compact = json_dumps(json_at(load_json(summary_of(&all)), "record"), JSON_COMPACT);
    assert_string_equal(compact,
                        "{\"a\":3,\"z\":null,\"b\":\"?\",\"d\":[[2.0,0.5]],\"e\":null,\"f\":null,"
                        "\"state\":{\"phase\":3.0,\"u[1,2]\":null}}");
    free(compact);
    publication_free(&all);
}

static datum *add_point(publication *all, double value) {
    return publish_point(all, (listed_point){.type = 1,
                                             .code = "PD",
                                             .name = "flip",
                                             .period = 1,
                                             .codimension = 1,
                                             .varied = {1},
                                             .parameters = (const double[]){2, value},
                                             .error = 2.1e-4,
                                             .states = two_states,
                                             .criticality = "subcritical"});
}

TEST(the_terminal_and_the_page_show_one_account) {
    const run r = run_of(&small);
    publication all;
    publication_open(&all, &r);
    account *told = &all.account;
    account_title(told, "Points");
    account_headings(told, "type\tbeta\tangle\terror\tstate");
    account_row(told, AS_TERM("PD", "flip") "\t%s\t\t%s\t%s",
                value_within(1.23456789, 2.1e-4, ALL_DIGITS).text, error_text(2.1e-4).text,
                say_state(&all, two_states, IN_TABLE));
    told->rank = -1;
    account_title(told, "Dropped");
    account_drop_empty(told);
    account_title(told, "Story");
    account_row(told, "beta = 1\tit " AS_STRONG("begins"));
    account_stretch(told, true, "calm");
    account_stretch(told, false, "stable");
    account_pair(told, "<b>\033", "a\tb\004");
    say(&all, "For %s, ", say_range(test_memory(), "beta", 1, 2));
    say(&all, "a < b.\nNo more.\n");

    text printed = {0};
    terminal_text(told, &printed);
    assert_string_equal(kept(&printed), "Model made up with r = 2, beta = 0.5\n\n"
                                        "Story\n"
                                        "  beta = 1    it begins\n"
                                        "    | calm\n"
                                        "    | stable\n"
                                        "  <b>         a b \n\n"
                                        "Points\n"
                                        "  type  beta     error   state\n"
                                        "  PD    1.23457  0.0003  phase = 0.25, u[1,2] = -1\n");
    const char *page = viewed(&all, PAGE_FILE);
    assert_contains(page, "<p>For <var>β</var> from <span class=\"value\">1</span> to "
                          "<span class=\"value\">2</span>, a &lt; b.</p>\n<p>No more.</p>");
    assert_contains(page, "<var>β</var> = 1</span></td><td>it <strong>begins</strong></td>");
    assert_contains(page, "\"stretch stable\"><td colspan=\"2\">calm<");
    assert_contains(page, "\"stretch\"><td colspan=\"2\">stable<");
    assert_contains(page, "<td>&lt;b&gt; </td>");
    assert_contains(page, "<td data-label=\"type\"><b>PD</b> flip</td>");
    assert_null(strstr(page, "<th>angle"));
    publication_free(&all);
}

TEST(what_is_added_to_a_point_reaches_the_summary_and_latex) {
    const run r = run_of(&small);
    publication all;
    publication_open(&all, &r);
    add_point(&all, 1.5);
    put_json(all.summary, "special_points", json_incref(all.point_records->value));
    add_point(&all, 2.5);
    listed_point *first = &all.points.items[0];
    first->proven.lower = "1.4";
    first->proven.upper = "1.6";
    first->proven.criticality = "supercritical";
    put_flag(first->record, "proven", true);
    const json_t *summary = load_json(summary_of(&all));
    assert_true(json_is_true(json_at(summary, "special_points.0.proven")));
    assert_near(NUMBER_AT(summary, "special_points.1.parameters.beta"), 2.5, 0);
    const char *tex = viewed(&all, LATEX_FILE);
    assert_contains(tex, "PD, supercritical & 1 & $1.5$ & $0.0003$ & $0.25$ & $-1$");
    assert_contains(tex, "PD, subcritical & 1 & $2.5$");
    assert_contains(tex, "at least & \\raggedright $1.4$");
    assert_contains(tex, " PD: flip.}");
    publication_free(&all);
}

RUN_TESTS(CASE(a_table_is_read_in_any_order_and_written_in_its_own),
          CASE(threads_write_a_large_table_in_order),
          CASE(norms_come_before_the_elements_of_a_large_model),
          CASE(a_huge_model_has_only_norms_even_if_no_more_was_kept),
          CASE(chosen_quantities_have_twins_of_the_tables),
          CASE(a_key_keeps_its_place_and_what_json_lacks_is_null),
          CASE(the_terminal_and_the_page_show_one_account),
          CASE(what_is_added_to_a_point_reaches_the_summary_and_latex))
