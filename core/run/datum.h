/* The summary's values: a tree of records and lists. The account can show a record as a row. */
#ifndef BIFMAP_RUN_DATUM_H
#define BIFMAP_RUN_DATUM_H

#include "run/state_view.h"

typedef enum datum_kind {
    DATUM_NULL,
    DATUM_FLAG,
    DATUM_INTEGER,
    DATUM_NUMBER,
    DATUM_TEXT,
    DATUM_NUMBERS,
    DATUM_PAIRS, /* re and im of each multiplier */
    DATUM_NAMED,
    DATUM_STATE,
    DATUM_LIST,
    DATUM_RECORD
} datum_kind;

typedef struct datum datum;
struct datum {
    datum_kind kind;
    const char *key; /* NULL in a list */
    double number;
    const char *text;
    const char *words; /* what the account says in its place; may be NULL */
    bool hidden;       /* it is only for the account */
    size_t count;      /* of values, or of pairs */
    const double *values;
    const char *const *names;
    datum *first, *latest, *next;
    arena *memory;
};

datum *datum_root(datum_kind kind, arena *memory);
/* NULL if there is none. */
datum *datum_at(const datum *record, const char *key);

/* Each adds a value to a record, or with NULL for `key` to a list, and returns it. It goes after
 * the one that was put last, but a key that is there already keeps its place.
 *
 * Keys, texts and numbers are copied. A number that is not finite, and NULL for a text or an array,
 * are null. If memory runs out they return NULL, and they do nothing to NULL. */
datum *put_record(datum *to, const char *key);
datum *put_list(datum *to, const char *key);
datum *put_null(datum *to, const char *key);
datum *put_flag(datum *to, const char *key, bool value);
datum *put_count(datum *to, const char *key, size_t value);
/* Null unless a double holds it exactly. */
datum *put_integer(datum *to, const char *key, double value);
datum *put_number(datum *to, const char *key, double value);
datum *put_text(datum *to, const char *key, const char *string);
datum *put_format(datum *to, const char *key, const char *format, ...) PRINTF_LIKE(3);
datum *put_texts(datum *to, const char *key, size_t count, const char *const *strings);
datum *put_numbers(datum *to, const char *key, size_t count, const double *values);
datum *put_pairs(datum *to, const char *key, size_t count, const double *values);
/* The names must last. */
datum *put_named(datum *to, const char *key, size_t count, const char *const *names,
                 const double *values);
/* All the model's variables, which must last. Each viewer passes them through its view. */
datum *put_state(datum *to, const char *key, const double *state);
/* The keys `state` and, unless it is a fixed point, `cycle`. */
void put_cycle(datum *to, size_t variables, size_t period, const double *states);

/* Each field of another record, which must last. */
void put_fields(datum *to, const datum *from);

/* Gives a value other words in the account: worded(put_text(r, "end", code), "%s", phrase). */
void worded(datum *value, const char *format, ...) PRINTF_LIKE(2);
/* A field that the account shows, and the summary lacks. */
void put_words(datum *to, const char *key, const char *format, ...) PRINTF_LIKE(3);

#endif
