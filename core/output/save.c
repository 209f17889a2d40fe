
#include "output/gnuplot/drawn.h"
#include "output/viewers.h"

static bool write_tables(const publication *all, folder *f, failure *why) {
    if (publication_failed(all))
        return FAIL_MEMORY(why);
    for (size_t i = 0; i < all->tables.count; i++)
        if (table_is_saved(all->tables.items[i]) &&
            !csv_write(all->tables.items[i], all->of->threads, f, why))
            return false;
    return true;
}

static void note_interruption(run *r, watcher watch) {
    r->interrupted = !watcher_proceed(watch, "summary", 0, 1);
    if (r->interrupted)
        notes_add(&r->errors, "interrupted; what had been computed is saved");
}

bool save_results(run *r, publication *all, bool with_figures, watcher watch, folder *f,
                  text *summary, failure *why) {
    drawn_list drawn = {0};
    bool ok = write_tables(all, f, why);
    if (ok && with_figures && watcher_proceed(watch, "figures", 0, 1))
        ok = draw_figures(all, f, &r->warnings, &drawn, why);
    if (ok)
        note_interruption(r, watch);
    if (ok && folder_on_disk(f))
        ok = write_latex(all, f, why) && write_propositions(all, f, why) &&
             write_page(all, &drawn, f, why);
    free(drawn.items);
    if (ok && summary_json(all, f, summary, why) && folder_write(f, SUMMARY_FILE, summary, why) &&
        folder_publish(f, why))
        return true;
    failure unused;
    notes_add(&r->errors, "%s", why->message);
    text_free(summary);
    summary_json(all, NULL, summary, &unused);
    return false;
}
