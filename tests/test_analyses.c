/* The contract of an analysis, on a table of made-up ones, and the rules of the real table. */
#include "support/support.h"

#include "analyses.h"
#include "model/evaluation/sparsity.h"
#include "run/sections.h"

static text done; /* a letter for each row that is performed or freed */

static const analysis trunk, picture;

static bool read_trunk(run *r, const entry *given, failure *why) {
    parameter_range range;
    return section_check_keys(r, &trunk, why) && read_parameter_range(given, r, &range, why) &&
           run_vary(r, range, &r->posed, why);
}

static bool read_picture(run *r, const entry *given, failure *why) {
    (void)given, (void)why;
    run_job(r, &picture)->bounded[0] = &r->posed;
    return true;
}

static bool perform_trunk(run *r, watcher watch, failure *why) {
    (void)r, (void)watch, (void)why;
    text_add(&done, "t");
    return true;
}

static bool perform_twig(run *r, watcher watch, failure *why) {
    (void)r, (void)watch;
    return FAIL(why, FAILURE_NUMERIC, "it broke");
}

static bool perform_graft(run *r, watcher watch, failure *why) {
    (void)r, (void)watch, (void)why;
    text_add(&done, "g");
    return true;
}

static bool perform_step(run *r, watcher watch, failure *why) {
    (void)r, (void)watch, (void)why;
    text_add(&done, "s");
    return true;
}

static void free_trunk(run *r) {
    assert_non_null(run_data(r, &trunk));
    text_add(&done, "f");
}

static const char *const trunk_keys[] = {"parameter", "range", NULL};
static const analysis trunk = {.key = "trunk",
                               .keys = trunk_keys,
                               .required = 2,
                               .read = read_trunk,
                               .perform = perform_trunk,
                               .free = free_trunk};
static const analysis twig = {
    .key = "twig",
    .within = "trunk",
    .needs = {.flags = NEED_EVERY_VARIABLE, .reason = "is slow", .instead = "prune it"},
    .base = &trunk,
    .perform = perform_twig};
static const analysis graft = {.key = "graft",
                               .needs = {.one_of = {&trunk}, .lacking = "no trunk"},
                               .base = &trunk,
                               .perform = perform_graft};
static const analysis symbols = {.key = "formula", .needs = {.flags = NEED_EQUATIONS}};
static const analysis picture = {.key = "picture",
                                 .needs = {.flags = NEED_BOUNDS_WIDE,
                                           .least_variables = 2,
                                           .most_variables = 2,
                                           .scope = "maps of the plane"},
                                 .read = read_picture};
static const analysis last_step = {.perform = perform_step};
static const analysis *const made_up[] = {&trunk,   &twig,      &graft, &symbols,
                                          &picture, &last_step, NULL};

static size_t variable_count;

static int map(const double *x, const double *p, double *next) {
    vector_copy(variable_count, x, next);
    next[0] = p[0] * x[0];
    return BIFMAP_EVALUATED;
}

static model *model_of(size_t n) {
    static const char *const parameters[] = {"r"};
    static const double defaults[] = {0.5};
    const char **names = ARENA_NEW(test_memory(), const char *, n);
    for (size_t i = 0; i < n; i++)
        names[i] = arena_format(test_memory(), "x%zu", i + 1);
    const bifmap_plugin plugin = {BIFMAP_PLUGIN_HEADER,
                                  .name = "line",
                                  .variable_count = n,
                                  .variable_names = names,
                                  .parameter_count = 1,
                                  .parameter_names = parameters,
                                  .parameter_defaults = defaults,
                                  .map = map};
    failure why;
    variable_count = n;
    model *made = model_adopt(arena_copy(test_memory(), &plugin, sizeof plugin), &why);
    assert_non_null(made);
    return made;
}

/* The refusal, or else the rows that were performed and freed, and the run's first error. */
static const char *outcome_of(size_t n, const char *file) {
    model *lent = model_of(n);
    failure why;
    run r;
    const bool valid = run_read(made_up, (run_source){.file = "run", .text = file, .lent = lent},
                                (overrides){0}, &r, &why);
    if (valid)
        analyses_perform(&r, (watcher){0});
    const char *error =
        arena_format(test_memory(), "%s", r.errors.lines.count ? r.errors.lines.items[0] : "");
    run_free(&r);
    model_free(lent);
    const char *said = valid ? arena_format(test_memory(), "%s;%s", text_string(&done), error)
                             : arena_format(test_memory(), "%s", why.message);
    text_free(&done);
    return said;
}

#define TRUNK "trunk: {parameter: r, range: [0, 1]"

TEST(the_keys_come_from_the_table) {
    assert_contains(outcome_of(1, "pictur: {}"), "did you mean 'picture'?");
    assert_contains(outcome_of(1, "twig: true"), "'twig' is not a key of a run file");
    assert_contains(outcome_of(1, TRUNK ", twigs: 1}"), "did you mean 'twig'?");
    assert_contains(outcome_of(1, "trunk: {parameter: r}"), "'trunk' has no 'range'");
    assert_contains(outcome_of(1, "description: none"), "asks for no analysis");
}

TEST(each_need_has_its_refusal) {
    assert_contains(outcome_of(1, "graft:"), "no trunk");
    assert_contains(outcome_of(1, "formula:"), "'formula' needs equations");
    assert_contains(outcome_of(3, "picture:"), "'picture' is for maps of the plane");
    assert_contains(outcome_of(2, "{picture: {}, bounds: {x1: [0, 1]}}"), "give x2 a lower");
    assert_contains(outcome_of(2, "{picture: {}, bounds: {x2: [1, 1]}}"), "of x2 have none");
    assert_string_equal(outcome_of(2, "{picture: {}, bounds: {x1: [0, 1], x2: [0, 1]}}"), "s;");
    assert_contains(outcome_of(MAX_DENSE_VARIABLES + 1, TRUNK ", twig: true}"), "'twig' is slow");
    assert_string_equal(outcome_of(MAX_DENSE_VARIABLES, TRUNK ", twig: true}"), "tsf;it broke");
}

TEST(a_part_that_is_switched_off_needs_nothing) {
    static const char *const off[] = {"false", "no", "0", "~"};
    for (size_t i = 0; i < COUNT_OF(off); i++)
        assert_string_equal(
            outcome_of(MAX_DENSE_VARIABLES + 1, path_format(TRUNK ", twig: %s}", off[i]).text),
            "tsf;");
}

TEST(rows_run_in_the_order_of_the_table_until_their_base_is_spoiled) {
    assert_string_equal(outcome_of(1, "{graft: {}, " TRUNK "}}"), "tgsf;");
    assert_string_equal(outcome_of(1, "{graft: {}, " TRUNK ", twig: true}}"), "tsf;it broke");
}

static bool is_above(const analysis *const *row, const analysis *other, const char *key) {
    for (const analysis *const *above = analyses; above < row; above++)
        if (*above == other || (key && (*above)->key && strcmp((*above)->key, key) == 0))
            return true;
    return false;
}

TEST(each_real_row_follows_what_it_uses_and_words_its_refusals) {
    for (const analysis *const *row = analyses; *row; row++) {
        const analysis *kind = *row;
        const analysis_needs *needs = &kind->needs;
        assert_false(is_above(row, kind, NULL));
        assert_true(!kind->base || is_above(row, kind->base, NULL));
        assert_true(!kind->within || is_above(row, NULL, kind->within));
        assert_true(!kind->key || kind->within || (kind->keys && kind->read));
        assert_int_equal(!(needs->flags & NEED_EVERY_VARIABLE), !(needs->reason && needs->instead));
        assert_int_equal(!needs->one_of[0], !needs->lacking);
        assert_int_equal(!needs->least_variables, !needs->scope);
    }
}

RUN_TESTS(CASE(the_keys_come_from_the_table), CASE(each_need_has_its_refusal),
          CASE(a_part_that_is_switched_off_needs_nothing),
          CASE(rows_run_in_the_order_of_the_table_until_their_base_is_spoiled),
          CASE(each_real_row_follows_what_it_uses_and_words_its_refusals))
