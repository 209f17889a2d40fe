/* Numbers and findings in words, for every report. */
#ifndef BIFMAP_REPORT_WORDS_H
#define BIFMAP_REPORT_WORDS_H

#include "base/number.h"
#include "base/text.h"
#include "bifurcation/diagram/diagram.h"

typedef struct phrase {
    char text[96];
} phrase;

/* "PD", or "PD+NS" where both fall on one row. */
phrase label_codes(unsigned label);
/* "fixed points", or "cycles of period 4". */
phrase cycles_phrase(size_t period);
/* Why a branch or curve ends. */
const char *end_phrase(end_reason reason);
/* What becomes of a cycle at a border collision. */
const char *outcome_phrase(border_outcome outcome);

/* A normal-form coefficient as in print: "a/e" for the key a_over_e. */
const char *coefficient_phrase(const char *key);

/* core/run has functions of these names. */
#define value_within report_value_within
#define error_text report_error_text

/* Rounded one digit below its error, and to `most` digits at most. Empty for NaN. */
enum { ALL_DIGITS = 16 };
number_text value_within(double value, double error, int most);
/* Rounded up to one digit. */
number_text error_text(double error);

/* "x = 0.79, y = 0.42", cut short after a few. */
void add_values(text *out, const char *const *names, const double *values, size_t count);
/* "0.99 ± 0.08i, -0.5", likewise. */
void add_multipliers(text *out, const double *pairs, size_t count);

#endif
