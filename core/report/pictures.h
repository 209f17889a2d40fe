/* Draws the figures, and hands them to the page. */
#ifndef BIFMAP_REPORT_PICTURES_H
#define BIFMAP_REPORT_PICTURES_H

#include "output/folder.h"
#include "output/html/page_figure.h"
#include "run/run.h"

bool draw_pictures(run *r, folder *f, page_figures *out, failure *why);

#endif
