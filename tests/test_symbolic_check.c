/* The check of formulas, on closed forms that are right, and on the same with one part spoiled. */
#include "support/support.h"

#include "analyses.h"
#include "proof/symbolic/analysis.h"
#include "proof/symbolic/check.h"
#include "run/run_file.h"

enum { ROOM = 8 };

static formula_list list_of(char *line) {
    formula_list list = {ARENA_NEW(test_memory(), const char *, ROOM), 0, true};
    for (const char *item; (item = strsep(&line, ";"));)
        list.items[list.count++] = item + 1;
    return list;
}

static void add_line(symbolic_result *to, const char *key, formula_list list) {
    const formula_list none = {.known = true};
    if (strcmp(key, "state") == 0)
        to->points[to->point_count++] = (point_formulas){
            list, none, .thresholds = ARENA_NEW(test_memory(), threshold_formulas, ROOM)};
    point_formulas *point = &to->points[to->point_count - 1];
    for (point_type type = POINT_LP; type <= POINT_BP; type++)
        if (strcmp(key, point_code(type)) == 0) {
            point->thresholds[point->threshold_count++] =
                (threshold_formulas){type, list.items[0], none, none};
            point->thresholds_known = true;
        }
    if (strcmp(key, "characteristic") == 0)
        point->characteristic = list.items[0];
    threshold_formulas *last =
        &point->thresholds[point->threshold_count ? point->threshold_count - 1 : 0];
    const char *keys[] = {"equations", "feasible", "jacobian", "stable", "solutions", "provided"};
    formula_list *lists[] = {&point->equations, &point->feasible, &point->jacobian,
                             &point->stable,    &last->solutions, &last->provided};
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (strcmp(key, keys[i]) == 0)
            *lists[i] = list;
}

/* Checks the formulas that follow a run file and three dots, with the first `right` replaced by
 * `wrong`. Just one warning is expected if those differ, and otherwise none. */
static symbolic_result checked(const char *name, const char *right, const char *wrong) {
    const char *both = named_text("%s", name), *typed = strstr(both, "...\n");
    const char *at = strstr(typed, right);
    assert_non_null(at);
    char *rest = arena_format(test_memory(), "%.*s%s%s", (int)(at - typed), typed, wrong,
                              at + strlen(right));
    symbolic_result found = {.points = ARENA_NEW(test_memory(), point_formulas, ROOM),
                             .multiplier = "L"};
    for (char *line; (line = strsep(&rest, "\n"));) {
        const char *key = strsep(&line, ":");
        if (strcmp(key, "whole") == 0)
            found.whole = true;
        else if (line)
            add_line(&found, key, list_of(line));
    }
    run r;
    failure why;
    notes warnings = {0};
    const char *file = arena_format(test_memory(), "%.*s", (int)(typed - both), both);
    assert_true(
        run_read(analyses, (run_source){.file = "run", .text = file}, (overrides){0}, &r, &why));
    assert_true(check_formulas(&r.posed, &symbolic_of(&r)->task, &found, &warnings, &why));
    const size_t expected = strcmp(right, wrong) != 0;
    for (size_t i = 0; i < warnings.lines.count; i++) {
        if (warnings.lines.count != expected)
            print_error("%s\n", warnings.lines.items[i]);
        assert_int_equal(warnings.codes.items[i], WARNING_CHECK_FAILED);
    }
    if (warnings.lines.count != expected)
        fail_msg("%zu warnings with '%s' for '%s'", warnings.lines.count, wrong, right);
    notes_free(&warnings);
    run_free(&r);
    return found;
}

static point_formulas harvesting(const char *right, const char *wrong) {
    const symbolic_result found = checked("harvesting", right, wrong);
    assert_int_equal(found.point_count, 1);
    return found.points[0];
}

TEST(right_formulas_pass) {
    assert_int_equal(harvesting("", "").threshold_count, 3);
    assert_true(checked("fold", "", "").whole);
    assert_true(checked("implicit", "", "").whole);
    assert_true(checked("continuum", "", "").whole);
    assert_int_equal(checked("small_steps", "", "").points[0].threshold_count, 3);
}

TEST(a_wrong_point_is_withheld) {
    assert_int_equal(checked("harvesting", "c/b;", "1.000001*c/b;").point_count, 0);
    assert_int_equal(checked("harvesting", "c/b;", "0.8/3;").point_count, 0); /* the run's values */
    assert_int_equal(checked("continuum", "S; 0", "0; I").point_count, 0);
    const symbolic_result found = checked("implicit", "- (1 + b)*x", "- x");
    assert_true(found.point_count == 0 && !found.whole);
}

TEST(a_wrong_part_is_withheld_alone) {
    const point_formulas point = harvesting("-a*c/b", "-a*b/c");
    assert_true(!point.jacobian.known && point.stable.known && point.characteristic);
    assert_false(
        harvesting("feasible: r*(b - c) - b*(1 + h)", "feasible: r - 1 - h").feasible.known);
    assert_null(harvesting("- 1 - h)", "- 1)").characteristic);
    assert_false(harvesting("; b*(1 + h) - r*(b - c - 1);", ";").stable.known);
    assert_false(checked("implicit", "1 - b; 1 - x", "1 - b; 1.001 - x").points[0].stable.known);
    assert_false(
        checked("fold", "feasible: (1 + b)^2 - 4*a", "feasible: 1").points[0].feasible.known);
}

TEST(a_wrong_threshold_is_withheld) {
    const point_formulas point = harvesting("NS: b*(1 + h)", "NS: b*(1.001 + h)");
    assert_true(point.threshold_count == 2 && !point.thresholds_known);
    assert_int_equal(harvesting("provided: 4*b - c*r", "provided: c*r - 4*b").threshold_count, 2);
    assert_int_equal(harvesting("BP:", "LP:").threshold_count, 2);
    assert_int_equal(checked("fold", "LP:", "BP:").points[0].threshold_count, 0);
    assert_int_equal(checked("implicit", "provided: 1 - x(t-1)", "").points[0].threshold_count, 1);
    assert_false(
        harvesting("b*(1 + h)/(b - c - 1)", "b/(b - c*(1 + h))").thresholds[2].solutions.known);
    assert_false(checked("implicit", "exp(1)", "2.7").points[0].thresholds[0].solutions.known);
}

TEST(what_is_missing_is_noticed) {
    assert_false(
        checked("fold",
                "state: (1 + b - sqrt((1 + b)^2 - 4*a))/2; (1 + b - sqrt((1 + b)^2 - 4*a))/2\n"
                "stable: 1 - b; 4*a + 3*(1 + b)^2",
                "")
            .whole);
    assert_false(checked("implicit", "PD: x(t-1) - 1\nsolutions: (1 + b)*exp(1)", "")
                     .points[0]
                     .thresholds_known);
}

TEST(what_cannot_be_tried_does_not_pass) {
    assert_int_equal(checked("harvesting", "c/b;", "sqrt(-1 - c^2);").point_count, 0);
    assert_false(harvesting("stable: r*", "stable: unknown*").stable.known);
    assert_int_equal(
        harvesting("provided: 4*b - c*r", "provided: 4*b - c*r\nPD: 1 + r^2").threshold_count, 3);
}

RUN_TESTS(CASE(right_formulas_pass), CASE(a_wrong_point_is_withheld),
          CASE(a_wrong_part_is_withheld_alone), CASE(a_wrong_threshold_is_withheld),
          CASE(what_is_missing_is_noticed), CASE(what_cannot_be_tried_does_not_pass))
