#include "report/window_report.h"

#include "base/files.h"
#include "base/number.h"
#include "output/csv.h"

static bool is_asked(const results *all) {
    return asked_continuation(all->asked) && asked_continuation(all->asked)->windows;
}

static file_path rotation_of(const periodic_window *w) {
    return w->turns ? path_format("%zu/%zu", w->turns, w->period) : path_format("%s", "");
}

bool write_window_file(const results *all, folder *f, failure *why) {
    static const char *const headings[] = {"period",    "lower",  "upper",   "lower_end",
                                           "upper_end", "branch", "rotation"};
    if (!is_asked(all))
        return true;
    csv *out = csv_open(f, "windows.csv", all->asked->posed.plugin, why);
    if (!out)
        return false;
    for (size_t i = 0; i < COUNT_OF(headings); i++)
        csv_heading(out, "%s", headings[i]);
    csv_end_row(out);
    for (size_t i = 0; i < all->windows.count; i++) {
        const periodic_window *w = &all->windows.items[i];
        csv_number(out, (double)w->period);
        csv_numbers(out, 2, w->range);
        csv_word(out, w->ends[0]);
        csv_word(out, w->ends[1]);
        csv_number(out, (double)(w->branch + 1));
        csv_word(out, rotation_of(w).text);
        csv_end_row(out);
    }
    return csv_close(out, why);
}

void tell_windows(const results *all, tables *out) {
    static const char *const headings[] = {"period", "from", "to", "width", "branch", "rotation"};
    if (!is_asked(all))
        return;
    tables_headed(out,
                  path_format("The search for windows up to period %zu found %zu",
                              asked_continuation(all->asked)->windows, all->windows.count)
                      .text,
                  headings, all->windows.count ? COUNT_OF(headings) : 0);
    for (size_t i = 0; i < all->windows.count; i++) {
        const periodic_window *w = &all->windows.items[i];
        tables_cell(out, "%zu", w->period);
        for (size_t side = 0; side < 2; side++)
            tables_cell(out, "%s (%s)", number_rounded(w->range[side], 12).text, w->ends[side]);
        tables_cell(out, "%s", number_rounded(w->range[1] - w->range[0], 3).text);
        tables_cell(out, "%zu", w->branch + 1);
        tables_cell(out, "%s", rotation_of(w).text);
    }
}

json_t *json_of_windows(const results *all) {
    json_t *list = json_array();
    for (size_t i = 0; i < all->windows.count; i++) {
        const periodic_window *w = &all->windows.items[i];
        json_t *object = json_object();
        json_put(&object, "period", json_of_count(w->period));
        json_put(&object, "range", json_of_numbers(2, w->range));
        json_put(&object, "ends", json_pack("[ss]", w->ends[0], w->ends[1]));
        json_put(&object, "branch", json_of_count(w->branch + 1));
        if (w->turns)
            json_put(&object, "rotation", json_of_text(rotation_of(w).text));
        json_push(&list, object);
    }
    return list;
}
