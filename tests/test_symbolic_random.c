/* Formulas of random maps of the plane, against the numerical search at the run's own values, which
 * the program's check does not use. BIFMAP_TRIALS raises the number of maps. */
#include "support/support.h"

static const char *pick(uint64_t seed, uint64_t *index, const char *const *among, size_t count) {
    return among[(size_t)random_in(seed, ++*index, 0, (double)count)];
}

#define PICK(...)                                                                                  \
    pick(seed, index, (const char *[]){__VA_ARGS__}, COUNT_OF(((const char *[]){__VA_ARGS__})))

static const char *random_equation(uint64_t seed, uint64_t *index, const char *own,
                                   const char *other) {
    const char *rate = *own == 'x' ? "r" : PICK("b", "b", "r", "0.7");
    const char *crowding = PICK("1", "a", "0.5"), *sign = PICK("+", "-"),
               *effect = PICK("a", "b", "0.3");
    const char *pressure =
        arena_format(test_memory(), "(%s*%s%s%s*%s)", crowding, own, sign, effect, other);
    switch ((int)random_in(seed, ++*index, 0, 6)) {
    case 0: return arena_format(test_memory(), "%s*(%s-%s)", own, rate, pressure);
    case 1: return arena_format(test_memory(), "%s*%s/(1+%s)", rate, own, pressure);
    case 2: return arena_format(test_memory(), "%s*exp(%s-%s)", own, rate, pressure);
    case 3: return arena_format(test_memory(), "%s-%s*%s", rate, own, pressure);
    case 4: return arena_format(test_memory(), "%s*%s/(1+%s^2)", rate, other, other);
    default: return arena_format(test_memory(), "%s*%s%s%s", effect, other, sign, rate);
    }
}

TEST(formulas_agree_with_the_search) {
    size_t compared = 0;
    for (uint64_t seed = 0; seed < trial_count(8); seed++) {
        uint64_t index = 3;
        const char *x = random_equation(seed, &index, "x", "y"),
                   *y = random_equation(seed, &index, "y", "x");
        const json_t *summary =
            run_named("random r=%.6f a=%.6f b=%.6f x=%s y=%s", random_in(seed, 0, 0.5, 3),
                      random_in(seed, 1, 0.2, 1.5), random_in(seed, 2, 0.2, 1.5), x, y);
        if (warned_with(summary, "check_failed"))
            fail_msg("formulas are withheld for x: %s, y: %s", x, y);
        for (size_t i = 0; i < COUNT_AT(summary, "fixed_points"); i++) {
            const json_t *found = json_at(summary, "fixed_points.%zu", i);
            json_t *values = json_deep_copy(json_at(summary, "parameters"));
            json_object_update(values, json_object_get(found, "state"));
            size_t given = 0;
            for (size_t k = 0; k < COUNT_AT(summary, "symbolic.fixed_points"); k++) {
                const json_t *point = json_at(summary, "symbolic.fixed_points.%zu", k);
                if (!formulas_give(point, json_at(found, "state"), json_at(summary, "parameters")))
                    continue;
                given++;
                if (json_is_null(json_at(point, "stable")))
                    continue;
                assert_int_equal(formulas_positive(json_at(point, "stable"), values),
                                 strcmp(TEXT_AT(found, "stability"), "sink") == 0);
                compared++;
            }
            json_decref(values);
            if (given > 1 || (!given && json_is_true(json_at(summary, "symbolic.complete"))))
                fail_msg("%zu formulas give point %zu of x: %s, y: %s", given, i, x, y);
        }
    }
    assert_true(compared >= trial_count(8));
}

RUN_TESTS(CASE(formulas_agree_with_the_search))
