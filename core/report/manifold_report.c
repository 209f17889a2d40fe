#include "report/manifold_report.h"

#include "base/files.h"
#include "output/csv.h"
#include "report/cycle_json.h"
#include "report/words.h"

static bool write_polyline(const bifmap_plugin *plugin, const polyline *line, const char *name,
                           folder *f, failure *why) {
    csv *out = csv_open(f, name, plugin, why);
    if (!out)
        return false;
    csv_variable_headings(out);
    csv_heading(out, "piece");
    csv_end_row(out);
    for (size_t i = 0; i < line->pieces.count; i++) {
        csv_numbers(out, plugin->variable_count, line->states.items + i * plugin->variable_count);
        csv_number(out, (double)line->pieces.items[i]);
        csv_end_row(out);
    }
    return csv_close(out, why);
}

bool write_manifold_files(const results *all, folder *f, failure *why) {
    const bifmap_plugin *plugin = all->asked->posed.plugin;
    const manifold_list *found = &all->manifolds;
    for (size_t i = 0; i < found->manifolds.count; i++)
        if (!write_polyline(plugin, &found->manifolds.items[i].line,
                            path_format(MANIFOLD_FILE, i + 1).text, f, why))
            return false;
    return !found->critical.pieces.count ||
           (write_polyline(plugin, &found->critical, CRITICAL_FILE, f, why) &&
            write_polyline(plugin, &found->critical_image, CRITICAL_IMAGE_FILE, f, why));
}

static size_t piece_count(const polyline *line) {
    return line->pieces.count ? line->pieces.items[line->pieces.count - 1] : 0;
}

void put_manifolds(json_t **root, const results *all) {
    const bifmap_plugin *plugin = all->asked->posed.plugin;
    if (!asked_manifolds(all->asked))
        return;
    json_t *list = json_array();
    for (size_t i = 0; i < all->manifolds.manifolds.count; i++) {
        const manifold *m = &all->manifolds.manifolds.items[i];
        json_t *object = json_object();
        json_put(&object, "id", json_of_count(i + 1));
        json_put(&object, "saddle", json_of_state(plugin, m->saddle->states));
        json_put(&object, "period", json_of_count(asked_manifolds(all->asked)->period));
        json_put(&object, "kind", json_of_text(manifold_name(m->kind)));
        json_put(&object, "multiplier", json_of_number(m->multiplier));
        json_put(&object, "file", json_of_text(path_format(MANIFOLD_FILE, i + 1).text));
        json_put(&object, "pieces", json_of_count(piece_count(&m->line)));
        json_put(&object, "length", json_of_number(m->line.length));
        json_put(&object, "end", json_of_text(growth_end_name(m->end)));
        json_push(&list, object);
    }
    json_put(root, "manifolds", list);
    json_put(root, "critical_curve",
             all->manifolds.critical.pieces.count
                 ? json_pack("{ssss}", "file", CRITICAL_FILE, "image", CRITICAL_IMAGE_FILE)
                 : json_null());
}

void tell_manifolds(const results *all, tables *out) {
    static const char *const headings[] = {"manifold", "kind",   "saddle", "multiplier",
                                           "length",   "pieces", "ends"};
    static const char *const ends[] = {[GROWTH_WHOLE] = "no more was found",
                                       [GROWTH_LENGTH] = "at the length asked for",
                                       [GROWTH_LIMIT] = "at the limit on work",
                                       [GROWTH_STOPPED] = "interrupted",
                                       [GROWTH_MEMORY] = "out of memory",
                                       [GROWTH_UNRESOLVED] = "where rounding hides the way"};
    const bifmap_plugin *plugin = all->asked->posed.plugin;
    const manifold_list *found = &all->manifolds;
    if (found->manifolds.count)
        tables_headed(
            out,
            path_format("Manifolds of the saddle %s, with lengths in widths of the bounds",
                        cycles_phrase(asked_manifolds(all->asked)->period).text)
                .text,
            headings, COUNT_OF(headings));
    for (size_t i = 0; i < found->manifolds.count; i++) {
        const manifold *m = &found->manifolds.items[i];
        text cell = {0};
        tables_cell(out, "%zu", i + 1);
        tables_cell(out, "%s", manifold_name(m->kind));
        add_values(&cell, plugin->variable_names, m->saddle->states, plugin->variable_count);
        tables_take(out, &cell);
        tables_cell(out, "%s", number_rounded(m->multiplier, 5).text);
        tables_cell(out, "%s", number_rounded(m->line.length, 3).text);
        tables_cell(out, "%zu", piece_count(&m->line));
        tables_cell(out, "%s", ends[m->end]);
    }
    if (found->critical.pieces.count)
        tables_begin(out, 0, "The map folds the plane along the curve in " CRITICAL_FILE ".");
}
