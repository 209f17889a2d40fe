#include "support/support.h"

#include "bifmap/bifmap.h"

#include <pthread.h>

static int logistic(const double *x, const double *p, double *next) {
    next[0] = p[0] * x[0] * (1 - x[0]);
    return BIFMAP_EVALUATED;
}

static const char *const variables[] = {"x"}, *const parameters[] = {"r"};
static const double defaults[] = {2}, start[] = {0.4};
static const bifmap_plugin own = {
    BIFMAP_PLUGIN_HEADER,           .name = "own",        .variable_count = 1,
    .variable_names = variables,    .parameter_count = 1, .parameter_names = parameters,
    .parameter_defaults = defaults, .map = logistic};

TEST(a_defined_model_is_traced_and_read) {
    bifmap_context *context = bifmap_context_create();
    bifmap_model *model = NULL;
    bifmap_diagram *diagram = NULL;
    const bifmap_request request = {BIFMAP_REQUEST_HEADER, .parameter = "r", .range = {3.5, 1.5},
                                    .start = start};
    assert_int_equal(bifmap_model_define(context, &own, &model), BIFMAP_OK);
    assert_int_equal(bifmap_trace(context, model, &request, &diagram), BIFMAP_OK);
    bifmap_model_free(model);
    bifmap_context_free(context);

    const bifmap_special_point *flip = bifmap_special_point_at(diagram, 0);
    assert_string_equal(flip->type, "PD");
    assert_near(flip->parameter, 3, smaller(flip->error, 1e-9));
    assert_null(bifmap_special_point_at(diagram, 1));
    const size_t rows = bifmap_branch_at(diagram, 0)->row_count;
    for (size_t i = 0; i < rows; i++) {
        const bifmap_row *row = bifmap_row_at(diagram, 0, i);
        assert_near(row->states[0], 1 - 1 / row->parameter, 1e-14);
    }
    assert_string_equal(bifmap_row_at(diagram, 0, 0)->stability, "sink");
    assert_null(bifmap_row_at(diagram, 0, rows));
    bifmap_diagram_free(diagram);
}

static bool countdown(void *user) {
    return --*(int *)user > 0;
}

TEST(failures_are_statuses_with_messages) {
    bifmap_context *context = bifmap_context_create();
    bifmap_model *model = NULL;
    bifmap_diagram *diagram = NULL;
    assert_int_equal(bifmap_model_load(context, "rickr", &model), BIFMAP_BAD_INPUT);
    assert_contains(bifmap_message(context), "did you mean 'ricker'");
    assert_int_equal(bifmap_model_parse(context, "equations: {x: 2x}", &model), BIFMAP_BAD_INPUT);
    assert_int_equal(bifmap_model_load(NULL, NULL, NULL), BIFMAP_BAD_INPUT);
    assert_int_equal(
        bifmap_model_parse(context, "{parameters: {r: 1}, equations: {x: x + r + x^2}, start: [1]}",
                           &model),
        BIFMAP_OK);
    bifmap_request request = {BIFMAP_REQUEST_HEADER, .parameter = "r", .range = {-2, NAN}};
    assert_int_equal(bifmap_trace(context, model, &request, &diagram), BIFMAP_BAD_INPUT);
    bifmap_diagram_free(diagram);
    request.range[1] = 2;
    assert_int_equal(bifmap_trace(context, model, &request, &diagram), BIFMAP_NOT_COMPUTED);
    bifmap_diagram_free(diagram);

    int calls = 5;
    request.parameters = &(double){-1};
    request.proceed = countdown;
    request.user = &calls;
    assert_int_equal(bifmap_trace(context, model, &request, &diagram), BIFMAP_OK);
    assert_string_equal(bifmap_branch_at(diagram, 0)->ends[0], "interrupted");
    bifmap_diagram_free(diagram);
    bifmap_model_free(model);
    bifmap_context_free(context);
}

static int wrong_slope(const double *x, const double *p, double *slope) {
    slope[0] = 1.1 * p[0] * (1 - 2 * x[0]);
    return BIFMAP_EVALUATED;
}

TEST(a_wrong_jacobian_is_refused) {
    bifmap_context *context = bifmap_context_create();
    bifmap_model *model = NULL;
    bifmap_diagram *diagram = NULL;
    bifmap_plugin faulty = own;
    faulty.jacobian = wrong_slope;
    const bifmap_request request = {BIFMAP_REQUEST_HEADER, .parameter = "r", .range = {1.5, 3.5},
                                    .start = start};
    assert_int_equal(bifmap_model_define(context, &faulty, &model), BIFMAP_OK);
    assert_int_equal(bifmap_trace(context, model, &request, &diagram), BIFMAP_BAD_INPUT);
    assert_contains(bifmap_message(context), "cannot be trusted");
    assert_null(bifmap_special_point_at(diagram, 0));
    bifmap_diagram_free(diagram);
    bifmap_model_free(model);
    bifmap_context_free(context);
}

TEST(a_parameter_in_no_equation_gets_a_warning) {
    bifmap_context *context = bifmap_context_create();
    bifmap_model *model = NULL;
    bifmap_diagram *diagram = NULL;
    const bifmap_request request = {BIFMAP_REQUEST_HEADER, .parameter = "r", .range = {0, 2}};
    assert_int_equal(bifmap_model_parse(context,
                                        "{parameters: {r: 1}, equations: {x: x/2 + 1}, start: [1]}",
                                        &model),
                     BIFMAP_OK);
    assert_int_equal(bifmap_trace(context, model, &request, &diagram), BIFMAP_OK);
    assert_string_equal(bifmap_warning_code_at(diagram, 0), "unused_parameter");
    assert_contains(bifmap_warning_at(diagram, 0), " r ");
    bifmap_diagram_free(diagram);
    bifmap_model_free(model);
    bifmap_context_free(context);
}

TEST(a_request_lands_stops_and_limits_its_steps) {
    bifmap_context *context = bifmap_context_create();
    bifmap_model *model = NULL;
    bifmap_diagram *diagram = NULL;
    const char *stop = "flip";
    const bifmap_request request = {BIFMAP_REQUEST_HEADER,
                                    .parameter = "r",
                                    .range = {1.5, 3.5},
                                    .start = start,
                                    .report_at = (const double[]){2.345, 9},
                                    .report_count = 2,
                                    .stop_at = &stop,
                                    .stop_count = 1,
                                    .step = {.max = 0.001}};
    assert_int_equal(bifmap_model_define(context, &own, &model), BIFMAP_OK);
    assert_int_equal(bifmap_trace(context, model, &request, &diagram), BIFMAP_OK);
    const size_t rows = bifmap_branch_at(diagram, 0)->row_count;
    size_t landed = 0;
    for (size_t i = 0; i < rows; i++)
        landed += bifmap_row_at(diagram, 0, i)->parameter == 2.345;
    assert_int_equal(landed, 1);
    assert_true(rows >= 750); /* three quarters of the range */
    assert_near(bifmap_row_at(diagram, 0, rows - 1)->parameter, 3, 1e-9);
    assert_string_equal(bifmap_warning_code_at(diagram, 0), "report_at_outside");
    bifmap_diagram_free(diagram);
    stop = "flop";
    assert_int_equal(bifmap_trace(context, model, &request, &diagram), BIFMAP_BAD_INPUT);
    assert_contains(bifmap_message(context), "'flop'");
    bifmap_diagram_free(diagram);
    bifmap_model_free(model);
    bifmap_context_free(context);
}

TEST(a_run_gives_what_the_program_writes) {
    put_file("all.yaml", named_text("a_run_gives_what_the_program_writes"));
    const outcome program =
        BIFMAP("run", "all.yaml", "--out", "program", "--no-figures", "--set", "r=1", "--verbose");
    assert_contains(program.err, "all.yaml: branch 1 (period 1): ");
    assert_contains(program.err, " Newton iterations, ");
    bifmap_context *context = bifmap_context_create();
    bifmap_run_options options = {BIFMAP_RUN_HEADER, .path = "all.yaml",
                                  .set = (const char *[]){"r=1"}, .set_count = 1, .threads = 2};
    for (int written = 0; written < 2; written++) {
        bifmap_result *result = NULL;
        options.out = written ? "library" : NULL;
        options.figure_data = written;
        assert_int_equal(bifmap_run(context, &options, &result), BIFMAP_OK);
        assert_false(path_exists("results"));
        assert_contains(program.out, bifmap_result_account(result));
        assert_contains(bifmap_result_warning_at(result, 0), "r = ");
        assert_string_equal(bifmap_result_warning_code_at(result, 0), "value_outside_range");
        size_t count = 0, bytes = 0;
        for (const char *stem; (stem = bifmap_result_stem_at(result, count)); count++) {
            const char *wanted = get_file(path_format("program/%s.csv", stem).text);
            assert_string_equal(bifmap_result_table(result, stem, &bytes), wanted);
            assert_int_equal(bytes, strlen(wanted));
            if (written)
                assert_string_equal(get_file(path_format("library/%s.csv", stem).text), wanted);
        }
        assert_int_equal(count, 4);
        assert_null(bifmap_result_table(result, "plane", NULL));
        const void *columns = NULL;
        const char *figures = bifmap_result_figures(result, &columns, &bytes);
        assert_true(written ? figures && columns && bytes : !figures && !columns && !bytes);
        if (written)
            assert_contains(figures, "\"diagram\"");
        if (written)
            assert_string_equal(bifmap_result_summary(result), get_file("program/summary.json"));
        bifmap_result_free(result);
    }
    bifmap_context_free(context);
}

static bool stop_once(void *user, const char *task, size_t done, size_t total) {
    assert_true(task[0] && (!total || done <= total));
    return --*(int *)user != 0;
}

TEST(a_run_as_json_finds_its_model_and_can_be_stopped) {
    assert_true(folder_create("models"));
    put_file("models/mine.yaml", named_text("a_run_as_json_finds_its_model_and_can_be_stopped"));
    bifmap_context *context = bifmap_context_create();
    bifmap_result *result = NULL;
    int calls = 3;
    bifmap_run_options options = {
        BIFMAP_RUN_HEADER, .progress = stop_once, .user = &calls,
        .text =
            "{\"model\":\"mine.yaml\",\"description\":null,\n\t\"continuation\":{\"parameter\":\"r\",\"range\":[2,4]}}"};
    assert_int_equal(bifmap_run(context, &options, &result), BIFMAP_BAD_INPUT);
    assert_contains(bifmap_message(context), "run:1:11");
    assert_null(result);
    options.folder = "models";
    assert_int_equal(bifmap_run(context, &options, &result), BIFMAP_INTERRUPTED);
    assert_contains(bifmap_result_summary(result), "\"interrupted\": true");
    bifmap_result_free(result);
    options.figures = true;
    assert_int_equal(bifmap_run(context, &options, &result), BIFMAP_BAD_INPUT);
    bifmap_context_free(context);
}

/* The logistic map with r times `gain`, which flips at r = 3/gain. */
typedef struct scaled {
    double gain;
    bifmap_model *model;
    bifmap_result *result;
    bifmap_status status;
} scaled;

static int scaled_map(void *user, const double *x, const double *p, double *next) {
    return logistic(x, &(double){((const scaled *)user)->gain * p[0]}, next);
}

static int scaled_slope(void *user, const double *x, const double *p, double *slope) {
    slope[0] = ((const scaled *)user)->gain * p[0] * (1 - 2 * x[0]);
    return BIFMAP_EVALUATED;
}

static void scaled_batch(void *user, size_t steps, double *x, const double *p) {
    for (size_t lane = 0; lane < BIFMAP_LANES; lane++)
        for (size_t step = 0; step < steps; step++)
            scaled_map(user, &(double){x[lane]}, p + lane, x + lane);
}

static void *run_scaled(void *user) {
    scaled *one = user;
    bifmap_context *context = bifmap_context_create();
    const bifmap_run_options options = {BIFMAP_RUN_HEADER, .model = one->model, .threads = 2,
                                        .text = named_text("run_scaled")};
    one->status = bifmap_run(context, &options, &one->result);
    bifmap_context_free(context);
    return NULL;
}

/* At x = 1/2 and r = 4 the map gives the gain. */
static double gain_described(const bifmap_model *model) {
    double next = NAN;
    const int status = bifmap_model_describe(model)->map(&(double){0.5}, &(double){4}, &next);
    return status == BIFMAP_EVALUATED ? next : -1;
}

static void define_scaled(bifmap_context *context, const bifmap_plugin *descriptor, scaled *one) {
    const bifmap_callbacks callbacks = {BIFMAP_CALLBACKS_HEADER, .user = one, .map = scaled_map};
    assert_int_equal(bifmap_model_define_with(context, descriptor, &callbacks, &one->model),
                     BIFMAP_OK);
}

TEST(described_callbacks_can_be_called_up_to_the_limit) {
    enum { LIMIT = 64 };
    bifmap_context *context = bifmap_context_create();
    scaled all[LIMIT + 1];
    for (size_t i = 0; i <= LIMIT; i++) {
        all[i] = (scaled){.gain = (double)i};
        define_scaled(context, i ? bifmap_model_describe(all[i - 1].model) : &own, &all[i]);
    }
    for (size_t i = 0; i <= LIMIT; i++)
        assert_near(gain_described(all[i].model), i < LIMIT ? (double)i : -1, 0);
    bifmap_model_free(all[LIMIT].model);
    bifmap_model_free(all[0].model);
    define_scaled(context, &own, &all[LIMIT]);
    assert_near(gain_described(all[LIMIT].model), LIMIT, 0);
    for (size_t i = 1; i <= LIMIT; i++)
        bifmap_model_free(all[i].model);
    bifmap_context_free(context);
}

TEST(a_described_model_can_be_copied_and_changed) {
    bifmap_context *context = bifmap_context_create();
    scaled first = {.gain = 1.25};
    define_scaled(context, &own, &first);
    bifmap_plugin copy = *bifmap_model_describe(first.model);
    assert_true(copy.struct_size <= offsetof(bifmap_plugin, callbacks));
    for (int changed = 0; changed < 2; changed++) {
        scaled second = {0};
        copy.map = changed ? logistic : copy.map;
        assert_int_equal(bifmap_model_define(context, &copy, &second.model), BIFMAP_OK);
        run_scaled(&second);
        assert_int_equal(second.status, BIFMAP_OK);
        put_file("summary.json", bifmap_result_summary(second.result));
        assert_points(load_json("summary.json"), "r", POINTS({"PD", changed ? 3 : 2.4}), 1e-9);
        bifmap_result_free(second.result);
        bifmap_model_free(second.model);
    }
    bifmap_model_free(first.model);
    bifmap_context_free(context);
}

TEST(models_carry_their_own_pointers_on_several_threads) {
    bifmap_context *context = bifmap_context_create();
    scaled all[] = {{.gain = 1}, {.gain = 1.25}};
    pthread_t threads[COUNT_OF(all)];
    for (size_t i = 0; i < COUNT_OF(all); i++) {
        const bifmap_callbacks callbacks = {BIFMAP_CALLBACKS_HEADER, .user = &all[i],
                                            .map = scaled_map, .jacobian = scaled_slope,
                                            .batch = scaled_batch};
        assert_int_equal(bifmap_model_define_with(context, &own, &callbacks, &all[i].model),
                         BIFMAP_OK);
    }
    for (size_t i = 0; i < COUNT_OF(all); i++)
        assert_int_equal(pthread_create(&threads[i], NULL, run_scaled, &all[i]), 0);
    for (size_t i = 0; i < COUNT_OF(all); i++) {
        pthread_join(threads[i], NULL);
        bifmap_model_free(all[i].model);
        assert_int_equal(all[i].status, BIFMAP_OK);
        put_file("summary.json", bifmap_result_summary(all[i].result));
        assert_points(load_json("summary.json"), "r", POINTS({"PD", 3 / all[i].gain}), 1e-12);
        put_file("sweep.csv", bifmap_result_table(all[i].result, "sweep", NULL));
        const column periods = read_column("sweep.csv", "period");
        assert_int_equal(periods.count, 100);
        for (size_t row = 0; row < periods.count; row++)
            assert_near(periods.values[row], all[i].gain * 2.5 > 3 ? 2 : 1, 0);
        bifmap_result_free(all[i].result);
    }
    bifmap_context_free(context);
}

RUN_TESTS(CASE(a_request_lands_stops_and_limits_its_steps),
          CASE(a_run_gives_what_the_program_writes),
          CASE(a_run_as_json_finds_its_model_and_can_be_stopped),
          CASE(described_callbacks_can_be_called_up_to_the_limit),
          CASE(a_described_model_can_be_copied_and_changed),
          CASE(models_carry_their_own_pointers_on_several_threads),
          CASE(a_parameter_in_no_equation_gets_a_warning), CASE(a_defined_model_is_traced_and_read),
          CASE(failures_are_statuses_with_messages), CASE(a_wrong_jacobian_is_refused))
