#include "support.h"

#include "base/warnings.h"

#include <float.h>

void check_near(double got, double wanted, double tolerance, const char *file, int line) {
    if (fabs(got - wanted) <= tolerance)
        return;
    print_error("%.17g is not within %g of %.17g\n", got, tolerance, wanted);
    _fail(file, line);
}

void check_contains(const char *whole, const char *part, const char *file, int line) {
    if (whole && strstr(whole, part))
        return;
    print_error("'%s' is not in: %.900s\n", part, whole ? whole : "(nothing)");
    _fail(file, line);
}

const json_t *json_at(const json_t *root, const char *format, ...) {
    char steps[256], *rest = NULL;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(steps, sizeof steps, format, arguments);
    va_end(arguments);
    for (char *step = strtok_r(steps, ".", &rest); step; step = strtok_r(NULL, ".", &rest)) {
        root = json_is_array(root) ? json_array_get(root, strtoul(step, NULL, 10))
                                   : json_object_get(root, step);
        if (!root)
            fail_msg("there is no '%s' (in '%s')", step, format);
    }
    return root;
}

double as_number(const json_t *value) {
    assert_true(json_is_number(value));
    return json_number_value(value);
}

const json_t *only_point(const json_t *summary, const char *type, int period) {
    const json_t *found = NULL;
    size_t count = 0;
    for (size_t i = 0; i < COUNT_AT(summary, "special_points"); i++) {
        const json_t *point = json_at(summary, "special_points.%zu", i);
        if (strcmp(TEXT_AT(point, "type"), type) == 0 && NUMBER_AT(point, "period") == period) {
            found = point;
            count++;
        }
    }
    if (count != 1)
        fail_msg("%zu points %s of period %d", count, type, period);
    return found;
}

static size_t count_warnings(const json_t *summary, const char *code, const char *detail) {
    size_t count = 0;
    for (size_t i = 0; i < COUNT_AT(summary, "warning_codes"); i++)
        count += strcmp(TEXT_AT(summary, "warning_codes.%zu", i), code) == 0 &&
                 strstr(TEXT_AT(summary, "warnings.%zu", i), detail);
    return count;
}

/* A misspelt code would never be warned with. */
static const char *known_code(const char *code) {
    for (warning_code each = WARNING_NONE + 1; each < WARNING_CODES; each++)
        if (strcmp(warning_name(each), code) == 0)
            return code;
    fail_msg("'%s' is no warning code", code);
    return code;
}

size_t times_warned(const json_t *summary, const char *code) {
    return count_warnings(summary, known_code(code), "");
}

bool warned_with(const json_t *summary, const char *code) {
    return times_warned(summary, code) > 0;
}

bool warned_about(const json_t *summary, const char *code, const char *detail) {
    return count_warnings(summary, known_code(code), detail) > 0;
}

bool is_proven(const json_t *summary) {
    return json_is_true(json_at(summary, "completeness.proven"));
}

column swept(const char *name) {
    return read_column("out/sweep.csv", name);
}

static const char *cell_of(const char *line, size_t index) {
    for (; index > 0; index--) {
        line += strcspn(line, ",\n");
        if (*line++ != ',')
            return NULL;
    }
    return arena_copy(test_memory(), line, strcspn(line, ",\n"));
}

column read_column(const char *file, const char *name) {
    const char *content = get_file(file), *heading = NULL;
    size_t index = 0, lines = 0;
    while ((heading = cell_of(content, index)) && strcmp(heading, name) != 0)
        index++;
    if (!heading)
        fail_msg("%s has no column %s", file, name);
    for (const char *at = content; *at; at++)
        lines += *at == '\n';
    column result = {0, ARENA_NEW(test_memory(), const char *, lines),
                     arena_doubles(test_memory(), lines)};
    for (const char *line = strchr(content, '\n') + 1; *line; line = strchr(line, '\n') + 1) {
        const char *cell = cell_of(line, index);
        assert_non_null(cell);
        result.cells[result.count] = cell;
        result.values[result.count++] = cell && cell[0] ? strtod(cell, NULL) : (double)NAN;
    }
    return result;
}

void assert_points(const json_t *summary, const char *parameter, const expected_point *expected,
                   double tolerance) {
    const size_t listed = COUNT_AT(summary, "special_points");
    bool *used = ARENA_NEW(test_memory(), bool, listed);
    size_t count = 0;
    for (; expected[count].type; count++) {
        const expected_point wanted = expected[count];
        size_t i = 0;
        while (i < listed &&
               (used[i] ||
                strcmp(TEXT_AT(summary, "special_points.%zu.type", i), wanted.type) != 0 ||
                fabs(NUMBER_AT(summary, "special_points.%zu.parameters.%s", i, parameter) -
                     wanted.value) > tolerance))
            i++;
        if (i == listed)
            fail_msg("no %s at %.17g", wanted.type, wanted.value);
        used[i] = true;
        /* The closed form has its own rounding. */
        assert_near(NUMBER_AT(summary, "special_points.%zu.parameters.%s", i, parameter),
                    wanted.value,
                    NUMBER_AT(summary, "special_points.%zu.error", i) +
                        8 * DBL_EPSILON * fabs(wanted.value));
    }
    assert_int_equal(listed, count);
}
