/* A figure that has been drawn, as a PNG in the staging folder. */
#ifndef BIFMAP_OUTPUT_HTML_PAGE_FIGURE_H
#define BIFMAP_OUTPUT_HTML_PAGE_FIGURE_H

#include "base/memory.h"
#include "base/text.h"

typedef struct page_figure {
    const char *name, *caption;
    int prominence; /* the first that has the most stands before the account */
    text zoom;      /* hidden elements, with which the page's script draws it again; or empty */
} page_figure;

typedef LIST(page_figure) page_figures;

#endif
