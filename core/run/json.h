/* Our values as Jansson's, and the summary that analyses build of them. */
#ifndef BIFMAP_RUN_JSON_H
#define BIFMAP_RUN_JSON_H

#include "run/state_view.h"

#include <jansson.h>

/* Each of these returns a new reference, or NULL if memory has run out. */
/* null for a value that is not finite. */
json_t *json_of_number(double value);
json_t *json_of_numbers(size_t count, const double *values);
json_t *json_of_count(size_t value);
/* null for NULL. Bytes that are no UTF-8, as in some file names, become '?'. */
json_t *json_of_text(const char *string);
json_t *json_of_named(size_t count, const char *const *names, const double *values);
/* `count` lists of two; null if they are lacking. */
json_t *json_of_pairs(size_t count, const double *values);

/* These take over `value`. If they fail they free `*container`, and leave it NULL. */
void json_put(json_t **container, const char *key, json_t *value);
void json_push(json_t **container, json_t *value);

/* A record or a list that is being filled. A failure is noted in `memory`. */
typedef struct datum {
    json_t *value;
    const state_view *view; /* through which its states pass */
    arena *memory;
} datum;

/* Each adds a value to a record, or with NULL for `key` to a list, and does nothing to NULL. A key
 * that is there already keeps its place. A number that is not finite is null, as is NULL. */
void put_json(datum *to, const char *key, json_t *taken);
datum *put_record(datum *to, const char *key);
datum *put_list(datum *to, const char *key);
void put_flag(datum *to, const char *key, bool value);
void put_count(datum *to, const char *key, size_t value);
/* Null unless a double holds it exactly. */
void put_integer(datum *to, const char *key, double value);
void put_number(datum *to, const char *key, double value);
void put_text(datum *to, const char *key, const char *string);
void put_texts(datum *to, const char *key, size_t count, const char *const *strings);
void put_numbers(datum *to, const char *key, size_t count, const double *values);
/* All the model's variables. */
void put_state(datum *to, const char *key, const double *state);
/* The keys `state` and, unless it is a fixed point, `cycle`. */
void put_cycle(datum *to, size_t period, const double *states);
/* The record or list that is there; NULL if there is none. */
datum *datum_at(const datum *record, const char *key);

#endif
