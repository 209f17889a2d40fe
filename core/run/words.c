#include "run/words.h"

#include "base/text.h"
#include "base/vector.h"

#include <stdio.h>

/* Of the values of a state, so many are shown in a table, and so many in a sentence. */
enum { SHOWN_VALUES = 8, SAID_VALUES = 4 };

number_text value_within(double value, double error, int most) {
    if (!isfinite(value) || fabs(value) <= error)
        return number_exact(value * 0);
    /* 2.4999999999999996 is 2.5 if the error allows it. */
    const double supported = error > 0 ? floor(log10(fabs(value))) - floor(log10(error)) + 2 : most;
    const int digits = (int)clamp(supported, 1, most);
    const number_text round = number_rounded(value, digits > 8 ? digits - 4 : digits);
    return fabs(number_parse(round.text) - value) <= error ? round : number_rounded(value, digits);
}

number_text error_text(double error) {
    if (!(error > 0) || !isfinite(error))
        return number_exact(error);
    const double unit = pow(10, floor(log10(error)));
    return number_rounded(ceil(error / unit) * unit, 1);
}

phrase say_number(size_t count) {
    static const phrase small[] = {{"no"},   {"one"}, {"two"},   {"three"}, {"four"},
                                   {"five"}, {"six"}, {"seven"}, {"eight"}, {"nine"}};
    phrase digits;
    snprintf(digits.text, sizeof digits.text, "%zu", count);
    return count < COUNT_OF(small) ? small[count] : digits;
}

phrase say_count(size_t count, const char *one, const char *many) {
    phrase words;
    snprintf(words.text, sizeof words.text, "%.20s %s", say_number(count).text,
             count == 1 ? one : many);
    return words;
}

const char *say_between(size_t index, size_t count) {
    return index == 0 ? "" : index + 1 == count ? " and " : ", ";
}

phrase say_cycle(size_t period) {
    phrase words = {"fixed point"};
    if (period > 1)
        snprintf(words.text, sizeof words.text, "cycle of period %zu", period);
    return words;
}

phrase say_cycles(size_t period) {
    phrase words = {"fixed points"};
    if (period > 1)
        snprintf(words.text, sizeof words.text, "cycles of period %zu", period);
    return words;
}

phrase say_rotation(size_t turns, size_t period) {
    phrase words = {""};
    if (period)
        snprintf(words.text, sizeof words.text, "%zu/%zu", turns, period);
    return words;
}

phrase say_share(size_t part, size_t whole) {
    const double share = 100 * (double)part / (double)whole;
    phrase words = {"over 99%"};
    if (part == whole || share <= 99)
        snprintf(words.text, sizeof words.text, "%s%%",
                 number_rounded(share, part == whole ? 3 : 2).text);
    return words;
}

const char *say_kept(arena *memory, text *words) {
    memory->failed = memory->failed || words->failed;
    const char *kept = arena_copy(memory, text_string(words), words->count);
    text_free(words);
    return kept ? kept : "";
}

const char *say_range(arena *memory, const char *name, double lower, double upper) {
    int digits = USUAL_DIGITS;
    while (digits < ALL_DIGITS && upper - lower < pow(10, 2 - digits) * fabs(upper) &&
           upper > lower)
        digits++;
    text words = {0};
    text_format(&words, AS_NAME("%s") " from " AS_VALUE("%s") " to " AS_VALUE("%s"), name,
                number_rounded(lower, digits).text, number_rounded(upper, digits).text);
    return say_kept(memory, &words);
}

const char *say_values(arena *memory, size_t count, const char *const *names, const double *values,
                       room_for_words room) {
    const size_t most = room == IN_SENTENCE ? SAID_VALUES : SHOWN_VALUES;
    text words = {0};
    for (size_t i = 0; values && i < count && i < most; i++)
        text_format(&words, "%s%s = %s", i ? ", " : "", names[i],
                    number_rounded(values[i], USUAL_DIGITS).text);
    if (count > most)
        text_add(&words, room == IN_SENTENCE ? " and so on" : ", ...");
    return say_kept(memory, &words);
}

const char *say_multipliers(arena *memory, size_t count, const double *pairs) {
    text words = {0};
    for (size_t i = 0; pairs && i < count && i < SHOWN_VALUES && !isnan(pairs[2 * i]); i++) {
        const double re = pairs[2 * i], im = pairs[2 * i + 1];
        if (im >= 0)
            text_format(&words, "%s%s", i ? ", " : "", number_rounded(re, 6).text);
        if (im > 0)
            text_format(&words, " ± %si", number_rounded(im, 6).text);
    }
    if (pairs && count > SHOWN_VALUES)
        text_add(&words, ", ...");
    return say_kept(memory, &words);
}
