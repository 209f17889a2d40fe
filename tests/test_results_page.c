/* Recomputes results/README.md. A number there is a link, [VALUE](RUN FILE "PATH IN THE SUMMARY").
 * Other links have other titles:
 *
 *     [`FORMULAS`](RUN FILE "KEY of N")            of the Nth fixed point under `symbolic`
 *     [STABILITY](RUN FILE "N at NAME=VALUE ...")  of that point, by the numerical search */
#include "support/support.h"

#include <sys/stat.h>

static const json_t *summary_of(const char *file) {
    static struct {
        const char *file;
        const json_t *summary;
    } known[128];
    size_t i = 0;
    while (known[i].file && strcmp(known[i].file, file) != 0)
        assert_true(++i < COUNT_OF(known));
    if (!known[i].file) {
        known[i].file = arena_format(test_memory(), "%s", file);
        known[i].summary = run_file(path_join(SOURCE_DIR "/results", file).text);
    }
    return known[i].summary;
}

/* Half a unit of the last digit shown. */
static double rounding_of(const char *shown) {
    const char *point = strchr(shown, '.'), *exponent = strchr(shown, 'e');
    const double decimals = point ? (double)strspn(point + 1, "0123456789") : 0;
    return point ? 0.51 * pow(10, (exponent ? strtod(exponent + 1, NULL) : 0) - decimals) : 1e-4;
}

TEST(every_number_on_the_page_is_recomputed) {
    size_t count = 0;
    for (const char *at = get_file(SOURCE_DIR "/results/README.md"); (at = strchr(at, '[')); at++) {
        char shown[100], file[200], pointer[200];
        if (sscanf(at, "[%99[^]]](%199[^ )] \"%199[^\"]\")", shown, file, pointer) != 3 ||
            strchr(pointer, ' '))
            continue;
        const json_t *value = json_at(summary_of(file), "%s", pointer);
        if (json_is_string(value))
            assert_string_equal(json_string_value(value), shown);
        else
            assert_near(as_number(value), strtod(shown, NULL), rounding_of(shown) + 1e-14);
        count++;
    }
    assert_true(count > 100);
}

/* Formulas are compared by value at so many random parameters, to this part. */
enum { SAMPLES = 200 };
#define AGREEMENT 1e-7

static bool agree(double a, double b) {
    return fabs(a - b) <= AGREEMENT * (1 + fabs(a)) || (isnan(a) && isnan(b));
}

static bool is_solution(const json_t *point, const char *type, double value, json_t *values) {
    for (size_t i = 0; i < COUNT_AT(point, "thresholds"); i++)
        for (size_t k = 0; k < COUNT_AT(point, "thresholds.%zu.solutions", i); k++)
            if (strcmp(TEXT_AT(point, "thresholds.%zu.type", i), type) == 0 &&
                agree(value,
                      formula_value(TEXT_AT(point, "thresholds.%zu.solutions.%zu", i, k), values)))
                return true;
    return false;
}

static bool says_the_same(const json_t *point, const char *key, const char *shown, json_t *values) {
    json_t *state = json_object_get(point, "state");
    void *variable = json_object_iter(state);
    bool same = true, positive = true;
    char *rest = arena_format(test_memory(), "%s", shown);
    for (const char *formula; (formula = strsep(&rest, ","));) {
        const double value = formula_value(formula, values);
        positive = positive && value > 0;
        if (strcmp(key, "state") == 0) {
            same = same &&
                   agree(value, formula_value(json_string_value(json_object_iter_value(variable)),
                                              values));
            variable = json_object_iter_next(state, variable);
        } else if (!json_object_get(point, key))
            same = same && is_solution(point, key, value, values);
    }
    const json_t *conditions = json_object_get(point, key);
    return json_is_array(conditions) ? positive == formulas_positive(conditions, values) : same;
}

TEST(every_formula_on_the_page_is_derived_again) {
    size_t count = 0;
    for (const char *at = get_file(SOURCE_DIR "/results/README.md"); (at = strchr(at, '[')); at++) {
        char shown[1000], file[200], key[20], number[4];
        if (sscanf(at, "[`%999[^`]`](%199[^ )] \"%19s of %3[0-9]", shown, file, key, number) != 4)
            continue;
        const json_t *summary = summary_of(file);
        assert_false(warned_with(summary, "check_failed"));
        const json_t *point =
            json_at(summary, "symbolic.fixed_points.%lu", strtoul(number, NULL, 10) - 1);
        json_t *values = json_deep_copy(json_at(summary, "parameters"));
        for (uint64_t seed = 0; seed < SAMPLES; seed++) {
            uint64_t index = 0;
            for (void *one = json_object_iter(values); one;
                 one = json_object_iter_next(values, one))
                json_real_set(json_object_iter_value(one), exp(random_in(seed, index++, -2, 2)));
            if (!says_the_same(point, key, shown, values))
                fail_msg("%s is not the %s of point %s in %s", shown, key, number, file);
        }
        json_decref(values);
        count++;
    }
    assert_true(count > 30);
}

TEST(the_deciding_values_decide_alike_by_formula_and_by_multipliers) {
    size_t count = 0;
    for (const char *at = get_file(SOURCE_DIR "/results/README.md"); (at = strchr(at, '[')); at++) {
        char shown[20], file[200], number[4], settings[200], *rest = settings;
        if (sscanf(at, "[%19[a-z]](%199[^ )] \"%3[0-9] at %199[^\"]", shown, file, number,
                   settings) != 4)
            continue;
        const file_path path = path_join(SOURCE_DIR "/results", file);
        const char *words[24] = {BIFMAP_PROGRAM, "run", path.text, "--out", "out", "--no-figures"};
        for (size_t i = 6; rest; i += 2) {
            assert_true(i + 2 < COUNT_OF(words));
            words[i] = "--set";
            words[i + 1] = strsep(&rest, " ");
        }
        assert_int_equal(await(launch(words)).status, 0);
        const json_t *summary = load_json("out/summary.json");
        const json_t *point =
            json_at(summary, "symbolic.fixed_points.%lu", strtoul(number, NULL, 10) - 1);
        json_t *values = json_object_get(summary, "parameters");
        assert_int_equal(formulas_positive(json_at(point, "stable"), values),
                         strcmp(shown, "sink") == 0);
        size_t found = 0;
        for (size_t i = 0; i < COUNT_AT(summary, "fixed_points"); i++)
            if (formulas_give(point, json_at(summary, "fixed_points.%zu.state", i), values)) {
                assert_string_equal(TEXT_AT(summary, "fixed_points.%zu.stability", i), shown);
                found++;
            }
        assert_int_equal(found, 1);
        count++;
    }
    assert_true(count > 10);
}

TEST(every_statement_is_proven_again) {
    size_t count = 0;
    const char *page = get_file(SOURCE_DIR "/results/README.md");
    for (const char *at = page; (at = strstr(at, "](../configs/")); at++) {
        char file[200];
        int end = 0;
        if (sscanf(at, "](%199[^ )]):%n", file, &end) != 1 || !end ||
            strncmp(at + end, "\n\n> ", 4) != 0)
            continue;
        assert_true(json_is_true(json_at(summary_of(file), "completeness.proven")));
        assert_contains(at, TEXT_AT(summary_of(file), "completeness.statement"));
        count++;
    }
    assert_int_equal(count, 5);
}

TEST(its_figures_are_there_and_small) {
    long total = 0;
    for (const char *at = get_file(SOURCE_DIR "/results/README.md"); (at = strstr(at, "(figures/"));
         at++) {
        struct stat status;
        assert_int_equal(
            stat(path_format(SOURCE_DIR "/results/%.*s", (int)strcspn(at + 1, ")"), at + 1).text,
                 &status),
            0);
        total += status.st_size;
    }
    assert_in_range(total, 1, 2900000);
}

TEST(every_run_file_is_valid) {
    assert_int_equal(
        EXECUTE("sh", "-c", "\"$0\" check \"$1\"/configs/*/*.yaml", BIFMAP_PROGRAM, SOURCE_DIR)
            .status,
        0);
}

RUN_TESTS(CASE(every_number_on_the_page_is_recomputed),
          CASE(every_formula_on_the_page_is_derived_again),
          CASE(the_deciding_values_decide_alike_by_formula_and_by_multipliers),
          CASE(every_statement_is_proven_again), CASE(its_figures_are_there_and_small),
          CASE(every_run_file_is_valid))
