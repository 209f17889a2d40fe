/* Formulas for people: long and repeated parts get names, and a condition gets two sides. All this
 * is done to the text, so what is shown is what was checked. */
#ifndef BIFMAP_SYMBOLIC_PUBLISH_PARTS_H
#define BIFMAP_SYMBOLIC_PUBLISH_PARTS_H

#include "base/memory.h"

typedef struct named_part {
    const char *name, *formula;
} named_part;

enum { MOST_NAMED_PARTS = 48 };

/* The formulas of one proposition. Starts zeroed but for the first three. The caller frees the
 * lists. */
typedef struct shown_formulas {
    arena *memory;
    const char *stem;       /* of the names, which are numbered */
    const char *variable;   /* of a polynomial, which stays in sight */
    LIST(named_part) given; /* here and in earlier propositions */
    LIST(const char **) places;
    named_part parts[MOST_NAMED_PARTS];
    size_t part_count;
} shown_formulas;

/* Gives a name to what is long and repeated, or makes a term too wide for a line, and changes the
 * formulas at `places` to use it. */
void parts_name(shown_formulas *all);
/* Names a whole formula. */
void parts_name_whole(shown_formulas *all, const char **shown);

/* "r - 1 - h" with the relation ">" gives "r > 1 + h", and "(r - 1)^2" gives "r != 1". The other
 * relation is "=". */
const char *two_sided(arena *memory, const char *formula, const char *relation);

#endif
