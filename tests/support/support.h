/* What the tests share: a scratch folder, running programs in it, and reading their results. */
#ifndef BIFMAP_TESTS_SUPPORT_H
#define BIFMAP_TESTS_SUPPORT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "base/files.h"
#include "base/memory.h"
#include "base/vector.h"

#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/types.h>

/* Runs the tests in a new current folder, which is removed afterwards. */
int enter_scratch(void **state);
int leave_scratch(void **state);
extern const char test_source[];
#define RUN_TESTS(...)                                                                             \
    const char test_source[] = __FILE__;                                                           \
    int main(void) {                                                                               \
        const struct CMUnitTest tests[] = {__VA_ARGS__};                                           \
        return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);                        \
    }
#define TEST(name) static void name(void **state __attribute__((unused)))
#define CASE(name) cmocka_unit_test(name)

/* Whatever these return lasts until the tests end. */
arena *test_memory(void);
void put_file(const char *name, const char *content);
const char *get_file(const char *name);

typedef struct outcome {
    int status; /* 128 + the signal, if one ended it */
    const char *out, *err;
} outcome;

pid_t launch(const char *const *words);
outcome await(pid_t child);
#define EXECUTE(...) await(launch((const char *const[]){__VA_ARGS__, NULL}))
#define BIFMAP(...) EXECUTE(BIFMAP_PROGRAM, __VA_ARGS__)

/* The run files and models of tests/test_NAME.c are in tests/runs/NAME.txt, each under a line
 * "--- name", which may end in a comment. The format is a name and any values, parted by spaces:
 *
 *     named_text("sweep r=%.17g more=%s", r, "orbit: {}")
 *
 * In a text, $r or ${r} stands for the value r, or else for the text r, which may be one of
 * tests/runs/shared.txt. Alone on a line, it stands for any number of whole lines. $$ is a dollar.
 * A text or value that is missing or unused fails the test. */
const char *named_text(const char *format, ...) PRINTF_LIKE(1);
void texts_open(const char *source);
void texts_close(void);

const json_t *load_json(const char *file);
/* Runs a run file, without figures, into the folder "out". It must finish. Returns the summary. */
const json_t *run_file(const char *file);
const json_t *run_text(const char *format, ...) PRINTF_LIKE(1);
const json_t *run_named(const char *format, ...) PRINTF_LIKE(1); /* as named_text */
/* The run file must be refused, with both parts in the message, and nothing written. */
void assert_refused(const char *content, const char *where, const char *cause);

/* By a path such as "special_points.0.state.x", which must exist. */
const json_t *json_at(const json_t *root, const char *format, ...) PRINTF_LIKE(2);
double as_number(const json_t *value);
#define NUMBER_AT(...) as_number(json_at(__VA_ARGS__))
#define TEXT_AT(...) json_string_value(json_at(__VA_ARGS__))
#define COUNT_AT(...) json_array_size(json_at(__VA_ARGS__))
/* The only special point of this type and period. */
const json_t *only_point(const json_t *summary, const char *type, int period);
bool is_proven(const json_t *summary);
size_t times_warned(const json_t *summary, const char *code);
bool warned_with(const json_t *summary, const char *code);
/* The detail is a number, a name or a key in that warning, and none of its wording. */
bool warned_about(const json_t *summary, const char *code, const char *detail);

/* A formula of the model language, whose names are the keys of `values`. NaN if it is not real. */
double formula_value(const char *formula, json_t *values);
bool formulas_positive(const json_t *formulas, json_t *values);
/* Whether the `state` and `equations` of a point under `symbolic` hold at a computed state. */
bool formulas_give(const json_t *point, const json_t *state, const json_t *parameters);

typedef struct column {
    size_t count;
    const char **cells;
    double *values; /* NaN for an empty cell */
} column;
column read_column(const char *file, const char *name);
column swept(const char *name); /* of out/sweep.csv */

typedef struct expected_point {
    const char *type; /* NULL ends a list */
    double value;
} expected_point;
/* Exactly these special points are listed, each within `tolerance` and within its own stated error.
 */
void assert_points(const json_t *summary, const char *parameter, const expected_point *expected,
                   double tolerance);
#define POINTS(...) ((const expected_point[]){__VA_ARGS__, {NULL, 0}})

void check_near(double got, double wanted, double tolerance, const char *file, int line);
#define assert_near(got, wanted, tolerance) check_near(got, wanted, tolerance, __FILE__, __LINE__)
void check_contains(const char *whole, const char *part, const char *file, int line);
#define assert_contains(whole, part) check_contains(whole, part, __FILE__, __LINE__)

/* How many random cases a test takes: BIFMAP_TRIALS, if that is set. */
static inline uint64_t trial_count(uint64_t usual) {
    const char *asked = getenv("BIFMAP_TRIALS");
    return asked ? strtoull(asked, NULL, 10) : usual;
}

/* A seeded random number. */
static inline double random_in(uint64_t seed, uint64_t index, double lower, double upper) {
    return lower + (upper - lower) * scatter(seed, index);
}

#endif
