#include "cli/analyses.h"

#include "bifurcation/explore.h"

static void continue_branches(results *all, watcher watch) {
    const run *asked = all->asked;
    study s = {asked->posed, asked->continuation, &all->found, &all->warnings, watch};
    s.posed.parameters = asked->continued_from;
    failure why;
    if (!explore(&s, &why))
        notes_add(&all->errors, "%s", why.message);
}

void analyses_perform(results *all, watcher watch, size_t threads) {
    const run *asked = all->asked;
    (void)threads;
    for (size_t i = 0; i < asked->remarks.lines.count; i++)
        notes_add(&all->warnings, "%s", asked->remarks.lines.items[i]);
    if (asked->continuation)
        continue_branches(all, watch);
}

void analyses_free(results *all) {
    diagram_free(&all->found);
    notes_free(&all->warnings);
    notes_free(&all->errors);
}
