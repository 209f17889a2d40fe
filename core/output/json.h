/* Our values as Jansson's. Each returns a new reference, or NULL if memory has run out. */
#ifndef BIFMAP_OUTPUT_JSON_H
#define BIFMAP_OUTPUT_JSON_H

#include "base/text.h"
#include "run/datum.h"

#include <jansson.h>

/* Indented, with each state passed through the view. Bytes that are no UTF-8, as in some file
 * names, become '?'. False if memory runs out. */
bool json_write(const datum *root, const state_view *view, text *out);

/* null for a value that is not finite. */
json_t *json_of_number(double value);
json_t *json_of_numbers(size_t count, const double *values);
json_t *json_of_count(size_t value);
/* null for NULL. Bytes that are no UTF-8, as in some file names, become '?'. */
json_t *json_of_text(const char *string);
json_t *json_of_named(size_t count, const char *const *names, const double *values);
/* `count` lists of two. */
json_t *json_of_pairs(size_t count, const double *values);

/* These take over `value`. If they fail they free `*container`, and leave it NULL. */
void json_put(json_t **container, const char *key, json_t *value);
void json_push(json_t **container, json_t *value);

#endif
