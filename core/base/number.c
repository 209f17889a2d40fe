#include "base/number.h"

#include <endian.h>
#include <locale.h>
#include <math.h>
#include <stdint.h>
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

static size_t write_by_trial(char *out, double value) {
    number_text shortest = number_rounded(value, 15);
    for (int digits = 16; digits <= 17 && number_parse(shortest.text) != value; digits++)
        shortest = number_rounded(value, digits);
    memcpy(out, shortest.text, NUMBER_BYTES);
    return strlen(out);
}

#ifdef __SIZEOF_INT128__

/* Results are mostly numbers, and printf takes longer over one than the tracer does to find it.
 * From 1e-11 to 1e15, 128-bit integers give the same digits exactly. */
__extension__ typedef unsigned __int128 wide;
#define LEAST_FAST 1.1e-11
#define TEN_TO_16 UINT64_C(10000000000000000)

static uint64_t five_to(int power) {
    static const uint64_t low[] = {1, 5, 25, 125, 625, 3125, 15625};
    static const uint64_t high[] = {1, 78125, UINT64_C(6103515625), UINT64_C(476837158203125)};
    return low[power % 7] * high[power / 7];
}

/* The 17 leading digits of a positive value, the last two of them rounded to zero if it still reads
 * back. *exponent is that of the first digit. */
static uint64_t leading_digits(double value, int *exponent) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    const uint64_t fraction = bits & ((UINT64_C(1) << 52) - 1), mantissa = fraction | UINT64_C(1)
                                                                                          << 52;
    const int binary = (int)(bits >> 52) - 1023;
    /* 1233/4096 is log10(2). This is the exponent, or one too many. */
    *exponent = (binary + 1 + 4096) * 1233 / 4096 - 1233;
    if (((wide)mantissa * five_to(16 - *exponent)) >> (36 - binary + *exponent) < TEN_TO_16)
        --*exponent;
    /* value * 10^(16 - exponent) = scaled / 2^shift, and an ulp is `ulp` in the units of scaled. */
    const int shift = 36 - binary + *exponent;
    const uint64_t ulp = five_to(16 - *exponent);
    const wide scaled = (wide)mantissa * ulp;
    const uint64_t whole = (uint64_t)(scaled >> shift);
    const uint64_t shorter[] = {(whole + 50) / 100 * 100, (whole + 5) / 10 * 10};
    for (size_t i = 0; i < 2; i++) {
        const wide rounded = (wide)shorter[i] << shift;
        /* The doubles below a power of two are twice as close. */
        if (rounded >= scaled ? 2 * (rounded - scaled) < ulp
                              : (fraction ? 2 : 4) * (scaled - rounded) < ulp)
            return shorter[i];
    }
    return whole + (uint64_t)(scaled >> (shift - 1) & 1);
}

/* Eight digits at once: each division splits every field of the word in two. */
static void write_eight(char *out, uint64_t value) {
    const uint64_t halves = value / 10000 | value % 10000 << 32;
    const uint64_t hundreds = halves * 10486 >> 20 & UINT64_C(0x7f0000007f);
    const uint64_t pairs = (halves - 100 * hundreds) << 16 | hundreds;
    const uint64_t tens = pairs * 103 >> 10 & UINT64_C(0x000f000f000f000f);
    const uint64_t digits =
        htole64(((pairs - 10 * tens) << 8 | tens) + UINT64_C(0x3030303030303030));
    memcpy(out, &digits, sizeof digits);
}

/* In the style of %g. */
static size_t write_exactly(char *out, double value) {
    if (!(fabs(value) >= LEAST_FAST && fabs(value) < 0x1p49))
        return write_by_trial(out, value);
    int exponent = 0;
    uint64_t leading = leading_digits(fabs(value), &exponent);
    if (leading == 10 * TEN_TO_16) {
        leading = TEN_TO_16;
        exponent++;
    }
    char digits[17] = {(char)('0' + leading / TEN_TO_16)}, *at = out;
    write_eight(digits + 1, leading % TEN_TO_16 / 100000000);
    write_eight(digits + 9, leading % 100000000);
    if (value < 0)
        *at++ = '-';
    const size_t before_point = exponent > 0 ? (size_t)exponent + 1 : 1;
    if (exponent < 0 && exponent >= -4) {
        memcpy(at, "0.000", sizeof "0.000");
        at = mempcpy(at + 1 - exponent, digits, sizeof digits);
    } else {
        memcpy(at + 1, digits, sizeof digits);
        for (size_t i = 0; i < before_point; i++)
            at[i] = digits[i];
        at[before_point] = '.';
        at += sizeof digits + 1;
    }
    while (at[-1] == '0')
        at--;
    at -= at[-1] == '.';
    if (exponent < -4)
        at = mempcpy(
            at, (char[]){'e', '-', (char)('0' - exponent / 10), (char)('0' - exponent % 10)}, 4);
    *at = '\0';
    return (size_t)(at - out);
}

#else
#define write_exactly write_by_trial
#endif

size_t number_write(char *out, double value) {
    if (isfinite(value) && value != 0)
        return write_exactly(out, value);
    return (size_t)(stpcpy(out, value == 0 ? "0" : "") - out);
}

number_text number_exact(double value) {
    number_text result;
    number_write(result.text, value);
    return result;
}
