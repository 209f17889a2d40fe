#include "support/support.h"

#include "base/names.h"
#include "base/number.h"

TEST(numbers_read_back_to_the_same_double) {
    for (uint64_t i = 0; i < 400000; i++) {
        const double power = i % 2 ? random_in(2, i, -20, 20) : random_in(2, i, -323, 308);
        const double value = random_in(1, i, -1, 1) * pow(10, power);
        assert_true(strtod(number_exact(value).text, NULL) == value);
    }
    for (int power = -1074; power < 1024; power++)
        for (int side = -1; side <= 1; side++) {
            const double value = ldexp(1 + side * 0x1p-52, power);
            assert_true(strtod(number_exact(value).text, NULL) == value);
        }
}

TEST(short_decimals_stay_short) {
    for (uint64_t i = 0; i < 50000; i++) {
        char typed[NUMBER_BYTES], again[NUMBER_BYTES];
        snprintf(typed, sizeof typed, "%.*g", (int)(i % 15) + 1,
                 random_in(3, i, -1, 1) * pow(10, random_in(4, i, -20, 20)));
        snprintf(again, sizeof again, "%.15g", strtod(typed, NULL));
        assert_string_equal(number_exact(strtod(typed, NULL)).text, again);
    }
    assert_string_equal(number_exact(-0.0).text, "0");
    assert_string_equal(number_exact(NAN).text, "");
    assert_string_equal(number_exact(INFINITY).text, "");
}

TEST(a_greek_letter_and_its_spelling_are_one_name) {
    const char *const names[] = {"x", "delta", "μ", "beta_1"};
    assert_int_equal(name_find("δ", names, 4), 1);
    assert_int_equal(name_find("mu", names, 4), 2);
    assert_int_equal(name_find("\xc2\xb5", names, 4), 2); /* the micro sign */
    assert_int_equal(name_find("β_1", names, 4), 3);
    assert_true(name_find("Δ", names, 4) == NOT_FOUND);
    assert_string_equal(name_advice("detla", names, 4).text, "did you mean 'delta'?");
}

RUN_TESTS(CASE(numbers_read_back_to_the_same_double), CASE(short_decimals_stay_short),
          CASE(a_greek_letter_and_its_spelling_are_one_name))
