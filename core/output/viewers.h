/* The viewers of what a run has published, each in the file of its name. */
#ifndef BIFMAP_OUTPUT_VIEWERS_H
#define BIFMAP_OUTPUT_VIEWERS_H

#include "output/folder.h"
#include "output/gnuplot/drawn.h"
#include "run/publication.h"

#define LATEX_FILE "special-points.tex"
#define PROPOSITIONS_FILE "propositions.tex"
/* Raised only when a key changes its meaning or goes away. */
enum { SUMMARY_FORMAT = 1 };

/* All that a run leaves behind, for the program and the library alike: it writes the tables, the
 * figures, the page and the summary, and puts them in place. If `watch` says to stop, the figures
 * are skipped and the run is marked as interrupted. A failure also joins the run's errors, and
 * `summary` then lists no files. */
bool save_results(run *r, publication *all, bool with_figures, watcher watch, folder *f,
                  text *summary, failure *why);

/* Only a name such as x[3,4] needs quotes. `threads` is 0 for one on each processor. */
bool csv_write(const table *t, size_t threads, folder *f, failure *why);
/* Lists the files that are in `f` so far, if it is not NULL. */
bool summary_json(const publication *all, const folder *f, text *out, failure *why);
/* The special points, if there are any, as tables that need no LaTeX package. */
bool write_latex(const publication *all, folder *f, failure *why);
/* The propositions of the account, if it has any, with the map and their premises. */
bool write_propositions(const publication *all, folder *f, failure *why);
/* One page, which needs no other file. */
bool write_page(publication *all, const drawn_list *drawn, folder *f, failure *why);
/* In aligned columns. */
void terminal_text(const account *all, text *out);

/* A model described. `source` is the file that it came from. */
void tables_of_equations(const bifmap_plugin *plugin, account *out);
void tables_of_model(const bifmap_plugin *plugin, const char *source, account *out);

#endif
