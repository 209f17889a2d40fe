/* All that a run computed. Reports read it and compute nothing. */
#ifndef BIFMAP_REPORT_RESULTS_H
#define BIFMAP_REPORT_RESULTS_H

#include "config/run.h"

/* Starts zeroed but for `asked`. */
typedef struct results {
    const run *asked;
    cycle_list fixed_points;
    diagram found;
    notes warnings;
    notes errors; /* what was asked for and could not be computed */
    bool interrupted;
} results;

/* The names of the data files. Branches and curves are numbered from 1. */
#define SUMMARY_FILE "summary.json"
#define BRANCH_FILE "branch-%zu.csv"
#define CYCLES_FILE "branch-%zu-cycles.csv"

#endif
