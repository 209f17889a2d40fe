/* Running another program, without a shell. */
#ifndef BIFMAP_BASE_PROCESS_H
#define BIFMAP_BASE_PROCESS_H

#include "base/text.h"

typedef enum process_outcome {
    PROCESS_SUCCEEDED,
    PROCESS_FAILED,
    PROCESS_MISSING,
    PROCESS_UNKNOWN /* it ended, but its status is lost, as in a program that ignores SIGCHLD */
} process_outcome;

/* Runs arguments[0], found on PATH, in `folder` (NULL for the current one), and appends the start
 * of what it printed to `output`. `arguments` ends with NULL. */
process_outcome process_observe(const char *const *arguments, const char *folder, text *output);
/* The same, for a caller that cannot judge the work itself: an unknown outcome is a failure. */
process_outcome process_run(const char *const *arguments, const char *folder, text *output);

#endif
