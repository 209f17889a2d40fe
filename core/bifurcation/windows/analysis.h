/* The key `windows` of a continuation. Its branches join the continuation's diagram. */
#ifndef BIFMAP_WINDOWS_ANALYSIS_H
#define BIFMAP_WINDOWS_ANALYSIS_H

#include "bifurcation/windows/window.h"
#include "run/analysis.h"

/* The longest period is in the continuation's request. */
typedef struct windows_job {
    window_list found;
} windows_job;

extern const analysis windows_analysis;
/* With windows or circles, tells what attracts at each value. */
extern const analysis what_attracts_step;

static inline windows_job *windows_of(const run *r) {
    return run_data(r, &windows_analysis);
}

void publish_windows(const run *r, struct publication *out);
void draw_windows(const run *r, struct publication *out);

#endif
