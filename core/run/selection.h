/* Which variables or parameters a key means. An array's name means all its elements, and a
 * variable's name its earlier values too. A more exact key wins: x[3] over x, and x(t-1) over both.
 */
#ifndef BIFMAP_RUN_SELECTION_H
#define BIFMAP_RUN_SELECTION_H

#include "run/document/document.h"

typedef struct name_list {
    const char *what; /* "variable" or "parameter" */
    const char *const *names;
    size_t count;
} name_list;

typedef enum list_meaning {
    LIST_OF_ELEMENTS, /* a list has a value for each element; it may be nested, row by row */
    LIST_IS_ONE_VALUE /* as an interval is */
} list_meaning;

bool selection_matches(const char *key, name_list among);

/* Each sets chosen[i] to the value that name i gets, and leaves the others alone. */
bool select_key(const entry *key, const entry *value, name_list among, list_meaning lists,
                const entry **chosen, failure *why);
/* `mapping` may be NULL or empty. */
bool select_by_name(const entry *mapping, name_list among, list_meaning lists, const entry **chosen,
                    failure *why);
/* A mapping, or a list of all the variables in order, in which the delayed ones may be left out. */
bool select_state(const entry *value, name_list among, const entry **chosen, failure *why);

/* Reads each chosen value as a number. */
bool selected_numbers(const entry *const *chosen, size_t count, double *values, failure *why);

#endif
