/* Typed values from a YAML tree. A reader that is given NULL, for a key that is absent, succeeds
 * and leaves its result as it was. */
#ifndef BIFMAP_RUN_FIELDS_H
#define BIFMAP_RUN_FIELDS_H

#include "run/document/document.h"

/* The value of a key, or NULL. */
const entry *field(const entry *mapping, const char *key);

/* NULL for a null, where that stands for the default. */
const entry *unless_null(const entry *value);

/* Checks that `value`, which is called `what` in messages, is a mapping (or empty) with no keys but
 * `keys`, a list that ends with NULL. The first `required` of them must be there. */
bool field_keys(const entry *value, const char *what, const char *const *keys, size_t required,
                failure *why);
bool field_required(const entry *value, const char *what, const char *key, failure *why);
/* A mapping (or empty) with any keys. */
bool field_mapping(const entry *value, const char *what, failure *why);

bool field_text(const entry *value, const char **result, failure *why);
/* ~ leaves the result as it was. The word null is text like any other. */
bool field_optional_text(const entry *value, const char **result, failure *why);
bool field_number(const entry *value, double *result, failure *why);
/* These three read settings, and take null for an absent key. */
bool field_positive(const entry *value, double *result, failure *why);
bool field_count(const entry *value, size_t least, size_t most, size_t *result, failure *why);
bool field_flag(const entry *value, bool *result, failure *why);

/* The position of the value among `names`; `what` is, say, "parameter". */
bool field_choice(const entry *value, const char *what, const char *const *names, size_t count,
                  size_t *result, failure *why);

/* A list, or one value that stands for a list of one. */
typedef struct entry_span {
    const entry *const *items;
    size_t count;
} entry_span;
bool field_list(const entry *const *value, entry_span *result, failure *why);

/* Two finite numbers in either order. */
bool field_interval(const entry *value, double *lower, double *upper, failure *why);

/* An open interval may have infinite ends. */
typedef enum interval_kind { INTERVAL_FINITE, INTERVAL_OPEN } interval_kind;

/* An interval in parts: a list of two, and one end, which null leaves as it was if it may be open.
 */
bool field_pair(const entry *value, failure *why);
bool field_interval_end(const entry *value, interval_kind kind, double *end, failure *why);

/* Refuses a list that seems to hold a decimal comma. `too_many` is whether it is longer than it
 * should be. */
bool field_commas(const entry *list, bool too_many, failure *why);

#endif
