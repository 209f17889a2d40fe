/* A text file as people save it, turned into plain UTF-8. */
#ifndef BIFMAP_DOCUMENT_DECODE_H
#define BIFMAP_DOCUMENT_DECODE_H

#include "base/text.h"

/* Reads UTF-8, UTF-16 and UTF-32, with or without a byte order mark, and takes a byte that is no
 * UTF-8 as Windows-1252. Line ends become LF and odd spaces plain ones; every character keeps its
 * line and column. Fails on a control character, and on a name that seems to be in another code
 * page. */
bool decode_text(const text *bytes, const char *file, text *plain, failure *why);

#endif
