/* A model as its author typed it. */
#ifndef BIFMAP_EQUATIONS_EQUATIONS_H
#define BIFMAP_EQUATIONS_EQUATIONS_H

#include "base/memory.h"
#include "bifmap/plugin.h"

typedef struct formula {
    const char *name, *text;
    place name_place, text_place;
} formula;

typedef enum section {
    SECTION_PARAMETERS,
    SECTION_LET,
    SECTION_EQUATIONS,
    SECTION_SIZES,
    SECTION_ANGLES,
    SECTION_FORCING,
    SECTION_FUNCTIONS,
    SECTIONS
} section;

/* Its key in a model file. */
const char *section_key(section which);

/* The caller owns everything here. Only the description, the reference and the start may be NULL.
 */
typedef struct equations {
    const char *name, *description, *reference;
    size_t counts[SECTIONS];
    const formula *formulas; /* section after section */
    const double *start;     /* for each variable, with the arrays' elements and the delayed ones */
    bool keeps_mod;          /* no `mod` makes its variable an angle */
    size_t tied_count;       /* the first lines under `let` were typed as parameters */
} equations;

/* The section of those lines among a plugin's statements. */
#define TIED_KEY "tied"

typedef struct formula_span {
    const formula *first, *end;
} formula_span;
formula_span equations_section(const equations *typed, section which);

bool plugin_has_equations(const bifmap_plugin *plugin);
/* The equations that a plugin carries. False if it has none, or `memory` fails. */
bool equations_of_plugin(const bifmap_plugin *plugin, arena *memory, equations *typed);

#endif
