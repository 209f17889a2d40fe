/* Running the scripts, in several gnuplot processes at once. */
#ifndef BIFMAP_GNUPLOT_GNUPLOT_H
#define BIFMAP_GNUPLOT_GNUPLOT_H

#include "base/process.h"
#include "output/gnuplot/drawn.h"

/* `threads` is as for parallel_run. If a process fails, `said` gets the start of what it printed.
 */
process_outcome gnuplot_run(const drawn_list *scripts, const figure_settings *settings,
                            const char *directory, size_t threads, text *said);

#endif
