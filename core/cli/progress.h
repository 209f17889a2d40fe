/* A line on the terminal that tells how long work is getting on. */
#ifndef BIFMAP_CLI_PROGRESS_H
#define BIFMAP_CLI_PROGRESS_H

#include "base/notes.h"

typedef struct progress {
    bool wanted, shown;
    double due; /* the time of the next update */
} progress;

/* The watcher shows nothing unless stderr is a terminal. It stops the work after Ctrl-C. */
watcher progress_begin(progress *line, bool quiet);
void progress_end(progress *line);

#endif
