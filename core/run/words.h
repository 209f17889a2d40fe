/* The words of the account and the findings. They are plain text, in which a viewer may typeset
 * each "name = value", with a few marks that a terminal leaves out. */
#ifndef BIFMAP_RUN_WORDS_H
#define BIFMAP_RUN_WORDS_H

#include "base/number.h"
#include "base/text.h"
#include "run/state_view.h"

/* Marks are control characters, which no name has. They do not nest. */
enum {
    MARK_END = 1,
    MARK_NAME,    /* of a variable or a parameter */
    MARK_VALUE,   /* a number in a sentence */
    MARK_STRONG,  /* what must not be overlooked */
    MARK_ACCOUNT, /* words that point to the account */
    MARK_CODE,    /* an abbreviation */
    MARK_GLOSS,   /* what it stands for, which is left out where room is short */
    MARK_KEY,     /* a key of the results, which its gloss replaces where there is room */
    MARK_FORMULA = '\n' + 1, /* in the model language; also a = b, and a matrix [[a, b], [c, d]] */
    MARKS
};

/* For formats: "for " AS_NAME("%s") " from " AS_VALUE("%s"). */
#define AS_NAME(words) "\002" words "\001"
#define AS_VALUE(words) "\003" words "\001"
#define AS_STRONG(words) "\004" words "\001"
#define AS_POINTER(words) "\005" words "\001"
#define AS_TERM(code, gloss) "\006" code "\001\007 " gloss "\001"
#define AS_FORMULA(words) "\013" words "\001"
#define AS_KEY(key, gloss) "\010" key "\001\007" gloss "\001"

typedef struct phrase {
    char text[96];
} phrase;

/* Rounded one digit below its error, and to `most` digits at most. Empty for NaN. */
enum { USUAL_DIGITS = 7, ALL_DIGITS = 16 };
number_text value_within(double value, double error, int most);
/* Rounded up to one digit. */
number_text error_text(double error);

/* "no", "one" and so on to "nine", and then digits. */
phrase say_number(size_t count);
/* "one fold", or "12 folds". */
phrase say_count(size_t count, const char *one, const char *many);
/* What stands before item `index` of `count`: nothing, a comma, or "and". */
const char *say_between(size_t index, size_t count);
/* "fixed point", or "cycle of period 4". */
phrase say_cycle(size_t period);
/* "fixed points", or "cycles of period 4". */
phrase say_cycles(size_t period);
/* "2/5"; empty for a period of 0. */
phrase say_rotation(size_t turns, size_t period);
/* A part as a percentage, which is 0 or 100 only if it is exactly. */
phrase say_share(size_t part, size_t whole);

/* These live in `memory`, and are empty if it fails. */
/* The text, which is freed. */
const char *say_kept(arena *memory, text *words);
/* "r from 2 to 4". */
const char *say_range(arena *memory, const char *name, double lower, double upper);
/* "x = 0.79, y = 0.42", cut short after a few. */
typedef enum room_for_words { IN_TABLE, IN_SENTENCE } room_for_words;
const char *say_values(arena *memory, size_t count, const char *const *names, const double *values,
                       room_for_words room);
/* "0.99 ± 0.08i, -0.5", likewise. Empty for NULL. */
const char *say_multipliers(arena *memory, size_t count, const double *pairs);

#endif
