#include "bifurcation/windows/analysis.h"

#include "bifurcation/branches/analysis.h"
#include "bifurcation/diagram/publish.h"

static phrase rotation_of(const periodic_window *w) {
    return say_rotation(w->turns, w->turns ? w->period : 0);
}

static double width_of(const periodic_window *w) {
    return w->range[1] - w->range[0];
}

static void read_window(table_row *row) {
    const periodic_window *w = (const periodic_window *)row->source + row->group;
    row_count(row, w->period);
    row_numbers(row, 2, w->range);
    row_word(row, 0, w->ends[0]);
    row_word(row, 0, w->ends[1]);
    row_count(row, w->branch + 1);
    row_copied_word(row, (unsigned)w->turns, rotation_of(w).text);
}

void publish_windows(const run *r, publication *out) {
    const study traced = continuation_result(r), *s = &traced;
    const window_list *found = &windows_of(r)->found;
    table *t =
        publish_table(out, (table){read_window, found->items, .groups = found->count}, "windows");
    columns_add(t, "period lower upper lower_end upper_end branch rotation");

    datum *list = put_list(out->summary, "windows");
    out->account.rank = ACCOUNT_OVERVIEWS;
    account_title(&out->account, "The search for windows up to period %zu found %zu",
                  s->request->windows, found->count);
    account_headings(&out->account, "period\tfrom\tto\twidth\tbranch\trotation");
    const periodic_window *widest = found->items;
    for (size_t i = 0; i < found->count; i++) {
        const periodic_window *w = &found->items[i];
        datum *record = put_record(list, NULL);
        put_count(record, "period", w->period);
        put_numbers(record, "range", 2, w->range);
        put_texts(record, "ends", 2, w->ends);
        put_count(record, "branch", w->branch + 1);
        if (w->turns)
            put_text(record, "rotation", rotation_of(w).text);
        account_row(&out->account, "%zu\t%s (%s)\t%s (%s)\t%s\t%zu\t%s", w->period,
                    number_rounded(w->range[0], 12).text, end_gloss(w->ends[0]),
                    number_rounded(w->range[1], 12).text, end_gloss(w->ends[1]),
                    number_rounded(width_of(w), 3).text, w->branch + 1, rotation_of(w).text);
        widest = width_of(w) > width_of(widest) ? w : widest;
    }
    say(out, "The search for stable cycles up to period %zu found %s", s->request->windows,
        say_count(found->count, "window", "windows").text);
    if (found->count)
        say(out, ". %s has period %zu, for %s", found->count > 1 ? "The widest" : "It",
            widest->period, say_along(out, s, widest->range[0], widest->range[1]));
    say(out, ".\n");
}
