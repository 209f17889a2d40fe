#include "base/number.h"

#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A program that embeds the library may have set a locale with a decimal comma. */
static locale_t enter_c_locale(void) {
    return uselocale(newlocale(LC_ALL_MASK, "C", (locale_t)0));
}

static void leave_c_locale(locale_t before) {
    const locale_t ours = uselocale(before);
    if (ours != before)
        freelocale(ours);
}

double number_parse(const char *literal) {
    const locale_t before = enter_c_locale();
    const double value = strtod(literal, NULL);
    leave_c_locale(before);
    return value;
}

number_text number_rounded(double value, int digits) {
    number_text result;
    const locale_t before = enter_c_locale();
    snprintf(result.text, sizeof result.text, "%.*g", digits < 17 ? digits : 17, value + 0.0);
    leave_c_locale(before);
    return result;
}

size_t number_write(char *out, double value) {
    out[0] = '\0';
    if (!isfinite(value))
        return 0;
    number_text shortest = number_rounded(value, 15);
    for (int digits = 16; digits <= 17 && number_parse(shortest.text) != value; digits++)
        shortest = number_rounded(value, digits);
    memcpy(out, shortest.text, NUMBER_BYTES);
    return strlen(out);
}

number_text number_exact(double value) {
    number_text result;
    number_write(result.text, value);
    return result;
}
