#include "report/diagram_files.h"

#include "bifurcation/cycles/multipliers.h"
#include "output/csv.h"
#include "report/words.h"

static void multiplier_headings(csv *out, size_t n) {
    for (size_t i = 1; i <= n; i++) {
        csv_heading(out, "multiplier_%zu_re", i);
        csv_heading(out, "multiplier_%zu_im", i);
    }
    csv_end_row(out);
}

static bool write_branch(const results *all, size_t index, folder *f, failure *why) {
    const bifmap_plugin *plugin = all->asked->posed.plugin;
    const path *rows = &all->found.branches.items[index].rows;
    const size_t n = plugin->variable_count;
    csv *out = csv_open(f, path_format(BRANCH_FILE, index + 1).text, plugin, why);
    if (!out)
        return false;
    csv_word(out, plugin->parameter_names[asked_continuation(all->asked)->along.parameter]);
    csv_variable_headings(out);
    csv_heading(out, "stability");
    csv_heading(out, "type");
    const size_t watched = branch_multiplier_count(&all->found.branches.items[index]);
    multiplier_headings(out, watched);
    for (size_t row = 0; row < path_count(rows); row++) {
        const double *kept = path_kept(rows, row);
        csv_number(out, path_parameter(rows, row));
        csv_numbers(out, n, path_row(rows, row));
        csv_word(out, stability_name((stability)kept[KEPT_STABILITY]));
        csv_word(out, label_codes(rows->labels.items[row]).text);
        csv_numbers(out, 2 * watched, kept + KEPT_MULTIPLIERS);
        csv_end_row(out);
    }
    return csv_close(out, why);
}

static bool write_cycles(const results *all, size_t index, folder *f, failure *why) {
    const bifmap_plugin *plugin = all->asked->posed.plugin;
    const branch *b = &all->found.branches.items[index];
    csv *out = csv_open(f, path_format(CYCLES_FILE, index + 1).text, plugin, why);
    if (!out)
        return false;
    csv_word(out, plugin->parameter_names[asked_continuation(all->asked)->along.parameter]);
    csv_variable_headings(out);
    csv_heading(out, "row");
    csv_heading(out, "phase");
    csv_end_row(out);
    for (size_t row = 0; row < path_count(&b->rows); row++) {
        const double *u = path_row(&b->rows, row);
        for (size_t stage = 0; stage < b->period; stage++) {
            csv_number(out, path_parameter(&b->rows, row));
            csv_numbers(out, plugin->variable_count, u + stage * plugin->variable_count);
            csv_number(out, (double)row + 1);
            csv_number(out, (double)stage);
            csv_end_row(out);
        }
    }
    return csv_close(out, why);
}

static bool write_curve(const results *all, size_t index, folder *f, failure *why) {
    const bifmap_plugin *plugin = all->asked->posed.plugin;
    const path *rows = &all->found.curves.items[index].rows;
    const size_t n = plugin->variable_count;
    csv *out = csv_open(f, path_format(CURVE_FILE, index + 1).text, plugin, why);
    if (!out)
        return false;
    csv_word(out, plugin->parameter_names[asked_continuation(all->asked)->along.parameter]);
    csv_word(out, plugin->parameter_names[asked_curves(all->asked)->parameter]);
    csv_variable_headings(out);
    const char *const headings[] = {"type", "criticality", "coefficient", "otherwise"};
    for (size_t i = 0; i < COUNT_OF(headings); i++)
        csv_heading(out, "%s", headings[i]);
    multiplier_headings(out, n);
    for (size_t row = 0; row < path_count(rows); row++) {
        const double *kept = path_kept(rows, row);
        const char *critical = criticality_name((criticality)kept[KEPT_CRITICALITY]);
        csv_numbers(out, 2, path_row(rows, row) + rows->size - 2);
        csv_numbers(out, n, path_row(rows, row));
        csv_word(out, label_codes(rows->labels.items[row]).text);
        csv_word(out, critical ? critical : "");
        csv_number(out, kept[KEPT_COEFFICIENT]);
        csv_word(out, kept[KEPT_STABILITY] == STABILITY_SINK ? "stable" : "unstable");
        csv_numbers(out, 2 * n, kept + KEPT_MULTIPLIERS);
        csv_end_row(out);
    }
    return csv_close(out, why);
}

bool write_diagram_files(const results *all, folder *f, failure *why) {
    for (size_t i = 0; i < all->found.curves.count; i++)
        if (!write_curve(all, i, f, why))
            return false;
    for (size_t i = 0; i < all->found.branches.count; i++)
        if (!write_branch(all, i, f, why) ||
            (all->found.branches.items[i].period > 1 && !write_cycles(all, i, f, why)))
            return false;
    return true;
}
