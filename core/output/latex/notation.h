/* Names, words and formulas in LaTeX that needs no package, and the frame of a file of it. */
#ifndef BIFMAP_OUTPUT_LATEX_NOTATION_H
#define BIFMAP_OUTPUT_LATEX_NOTATION_H

#include "output/folder.h"
#include "output/formula.h"

extern const notation latex_notation;

/* In mathematics. `font` is for a word. A character that LaTeX lacks is given by its number. */
void latex_letters(text *out, const char *first, size_t bytes, const char *font);
/* Any text, outside mathematics. */
void latex_text(text *out, const char *first, size_t bytes);

/* A file that compiles alone, and can be \input too. `piece` is what one may copy from it. */
void latex_begin(text *out, const char *piece);
/* Writes it, and frees `out`. */
bool latex_finish(text *out, folder *f, const char *file, failure *why);

#endif
