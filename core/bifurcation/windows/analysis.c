#include "bifurcation/windows/analysis.h"

#include "base/limits.h"
#include "bifurcation/branches/analysis.h"
#include "bifurcation/windows/windows.h"
#include "run/fields.h"

/* A proof of completeness may have the diagram explored again. */
static bool explore_with_windows(run *r, const study *s, failure *why) {
    window_list *found = &windows_of(r)->found;
    found->count = 0;
    return windows_explore(s, r->threads, found, why);
}

static bool read_windows(run *r, const entry *given, failure *why) {
    continuation_job *base = continuation_of(r);
    if (windows_of(r))
        base->explore = explore_with_windows;
    return field_count(given, 2, MAX_WINDOW_PERIOD, &base->request.windows, why);
}

static void free_windows(run *r) {
    free(windows_of(r)->found.items);
}

const analysis windows_analysis = {
    .key = "windows",
    .within = "continuation",
    .needs = {.flags = NEED_ALL_MULTIPLIERS},
    .size = sizeof(windows_job),
    .read = read_windows,
    .publish = publish_windows,
    .figures = draw_windows,
    .free = free_windows,
};
