#include "report/words.h"

#include "base/vector.h"

#include <stdio.h>
#include <string.h>

enum { SHOWN_VALUES = 8 };

phrase label_codes(unsigned label) {
    phrase codes;
    char *end = codes.text;
    *end = '\0';
    for (point_type type = POINT_LP; label && type < POINT_TYPES; type++)
        if (label & point_bit(type))
            end = stpcpy(stpcpy(end, end == codes.text ? "" : "+"), point_code(type));
    return codes;
}

phrase cycles_phrase(size_t period) {
    phrase words = {"fixed points"};
    if (period > 1)
        snprintf(words.text, sizeof words.text, "cycles of period %zu", period);
    return words;
}

const char *end_phrase(end_reason reason) {
    switch (reason) {
    case END_RANGE: return "the end of the range";
    case END_BOUNDS: return "it leaves the bounds";
    case END_CLOSED: return "the loop closes";
    case END_DOMAIN: return "the edge of the map's domain";
    case END_DIVERGED: return "it runs off to infinity";
    case END_DEGENERATE: return "the equations become singular";
    case END_JOINED: return "it joins the branch of a shorter period";
    case END_STOP_AT: return "stopped as asked";
    case END_MAX_POINTS: return "max_points reached";
    case END_JUMP: return "the map jumps, and the branch ends";
    case END_BORDER: return "it was not found beyond the border";
    case END_INTERRUPTED: return "interrupted";
    default: return "no further step could be taken";
    }
}

const char *outcome_phrase(border_outcome outcome) {
    switch (outcome) {
    case OUTCOME_PERSISTS: return "it persists, with the same stability";
    case OUTCOME_STABILITY_CHANGES: return "it persists, and its stability changes";
    case OUTCOME_TURNS_BACK: return "the branch turns back";
    case OUTCOME_JOINS: return "it shrinks onto a shorter cycle";
    default: return "what lies beyond is unknown";
    }
}

const char *coefficient_phrase(const char *key) {
    static const char *const printed[][2] = {{"a_over_e", "a/e"},
                                             {"be", "b·e"},
                                             {"re_c1", "Re c1"},
                                             {"re_A0", "Re A0"},
                                             {"im_A0", "Im A0"}};
    for (size_t i = 0; i < COUNT_OF(printed); i++)
        if (strcmp(key, printed[i][0]) == 0)
            return printed[i][1];
    return key;
}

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

void add_values(text *out, const char *const *names, const double *values, size_t count) {
    for (size_t i = 0; i < count && i < SHOWN_VALUES; i++)
        text_format(out, "%s%s = %s", i ? ", " : "", names[i], number_rounded(values[i], 7).text);
    if (count > SHOWN_VALUES)
        text_add(out, ", ...");
}

void add_multipliers(text *out, const double *pairs, size_t count) {
    for (size_t i = 0; i < count && i < SHOWN_VALUES && !isnan(pairs[2 * i]); i++) {
        const double re = pairs[2 * i], im = pairs[2 * i + 1];
        if (im >= 0)
            text_format(out, "%s%s", i ? ", " : "", number_rounded(re, 6).text);
        if (im > 0)
            text_format(out, " ± %si", number_rounded(im, 6).text);
    }
    if (count > SHOWN_VALUES)
        text_add(out, ", ...");
}
