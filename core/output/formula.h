/* Formulas in the model language, typeset. One walk serves MathML and LaTeX. */
#ifndef BIFMAP_OUTPUT_FORMULA_H
#define BIFMAP_OUTPUT_FORMULA_H

#include "base/text.h"
#include "bifmap/plugin.h"

/* How each thing is written. A format takes strings, in the order in which they are read. */
typedef struct notation {
    void (*letters)(text *out, const char *first, size_t bytes); /* of a name, or of its index */
    void (*as_typed)(text *out, const char *typed); /* what is too long, or cannot be read */
    const char *plus, *minus, *dot, *times, *comma, *up_to, *sum, *product;
    const char *less, *greater, *at_most, *at_least, *equals, *differs;
    const char *fraction_begins, *between_cells, *line_break;
    const char *line_begins, *line_ends, *where; /* around and between a model's lines */
    /* Formats of one string. */
    const char *whole, *number, *function, *brackets, *tall_brackets, *root, *primed;
    const char *absolute, *floor, *ceiling, *negation, *connective, *matrix;
    /* Of two. */
    const char *power, *fraction, *applied, *indexed, *indexed_primed;
    const char *row;        /* the rows so far, and the cells of another */
    const char *cell;       /* the cells so far, what parts them, and another */
    const char *joined;     /* three things, as one */
    const char *scientific; /* %.*s for the mantissa, and the exponent */
    const char *cases;      /* a value, its condition in two parts, and the other value */
    const char *reduction;  /* the signs so far, a sign, an index and its two ends */
    const char *range;      /* the ranges so far, a word, an index, an end, `up_to` and an end */
} notation;

typedef struct setter setter;

/* It knows the model's names. NULL, which the others accept, if memory has run out. */
setter *setter_create(const bifmap_plugin *plugin, const notation *as);
/* Frees it, and marks `out` if memory has run out. */
void setter_finish(setter *s, text *out);

/* The model's lines. */
void set_equations(setter *s, text *out);
/* What stands inside a MARK_FORMULA. */
void set_formula(setter *s, const char *first, size_t bytes, text *out);

#endif
