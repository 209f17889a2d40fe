/* Text and names as HTML. Whatever a user typed passes through here. */
#ifndef BIFMAP_OUTPUT_HTML_MARKUP_H
#define BIFMAP_OUTPUT_HTML_MARKUP_H

#include "output/formula.h"
#include "run/words.h"

/* Safe between tags, and in an attribute's double quotes. */
void markup_text(text *out, const char *string);
void markup_element(text *out, const char *tag, const char *content);
void markup_base64(text *out, const text *bytes);

/* As in a paper: Greek letters, italics and subscripts. */
void markup_name(text *out, const char *name);
/* The program's own words with their marks, in which each "name = value" is typeset and kept on one
 * line. */
void markup_words(text *out, const state_view *view, setter *formulas, const char *words);

#endif
