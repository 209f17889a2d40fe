#include "cli/progress.h"

#include "cli/signals.h"

#include <stdio.h>
#include <time.h>
#include <unistd.h>

#define CLEAR_LINE "\r\033[K"

static double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static bool proceed(void *context, const char *task, size_t done, size_t total) {
    progress *line = context;
    if (line->wanted && seconds() >= line->due) {
        if (total)
            fprintf(stderr, CLEAR_LINE "%s: %.0f%%", task, 100 * (double)done / (double)total);
        else
            fprintf(stderr, CLEAR_LINE "%s: %zu so far", task, done);
        line->shown = true;
        line->due = seconds() + 0.2;
    }
    return !signals_interrupted();
}

watcher progress_begin(progress *line, bool quiet) {
    *line = (progress){.wanted = !quiet && isatty(STDERR_FILENO), .due = seconds() + 0.5};
    return (watcher){proceed, line};
}

void progress_end(progress *line) {
    if (line->shown)
        fputs(CLEAR_LINE, stderr);
    line->shown = false;
}
