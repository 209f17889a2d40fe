/* Brackets and commas that belong to a formula, as in x[3], x_{n+1} and if(a, b, c), but that YAML
 * would take for its own. They are hidden from it as other characters, and shown again in each
 * value that it has read. No character changes its line or column. */
#ifndef BIFMAP_DOCUMENT_BRACKETS_H
#define BIFMAP_DOCUMENT_BRACKETS_H

#include "base/text.h"

/* Also blanks a Markdown fence round the whole. */
void brackets_hide(const char *source, text *hidden);
void brackets_show(char *value);

#endif
