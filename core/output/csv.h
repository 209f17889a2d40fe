/* A table as a CSV file. Cells are numbers, names and fixed words, and only a name such as x[3,4]
 * needs quotes. */
#ifndef BIFMAP_OUTPUT_CSV_H
#define BIFMAP_OUTPUT_CSV_H

#include "output/folder.h"
#include "run/table.h"

/* `threads` is 0 for one on each processor. */
bool csv_write(const table *t, size_t threads, folder *f, failure *why);

#endif
