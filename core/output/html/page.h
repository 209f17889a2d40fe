/* report.html: one page, which needs no other file. */
#ifndef BIFMAP_OUTPUT_HTML_PAGE_H
#define BIFMAP_OUTPUT_HTML_PAGE_H

#include "output/folder.h"
#include "output/gnuplot/drawn.h"
#include "run/publication.h"

bool write_page(publication *all, const drawn_list *drawn, folder *f, failure *why);

#endif
