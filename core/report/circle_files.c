#include "report/circle_files.h"

#include "base/vector.h"
#include "output/csv.h"
#include "report/words.h"

static csv *open_table(const results *all, const char *name, folder *f, failure *why) {
    const bifmap_plugin *plugin = all->asked->posed.plugin;
    csv *out = csv_open(f, name, plugin, why);
    if (out)
        csv_word(out, plugin->parameter_names[asked_continuation(all->asked)->along.parameter]);
    return out;
}

static void extreme_headings(csv *out, const bifmap_plugin *plugin) {
    for (size_t i = 0; i < 2 * plugin->variable_count; i++)
        csv_heading(out, "%s_%s", plugin->variable_names[i / 2], i % 2 ? "max" : "min");
}

static const char *stability_word(const double *kept) {
    return circle_stability_name((circle_stability)kept[CIRCLE_STABLE]);
}

static bool write_family(const results *all, size_t index, folder *f, failure *why) {
    const circle_family *family = &all->circles.families.items[index];
    const size_t count = 2 * all->asked->posed.plugin->variable_count;
    csv *out = open_table(all, path_format(CIRCLE_FILE, index + 1).text, f, why);
    if (!out)
        return false;
    const char *const headings[] = {"stability", "type", "rotation", "error"};
    for (size_t i = 0; i < COUNT_OF(headings); i++)
        csv_heading(out, "%s", headings[i]);
    extreme_headings(out, all->asked->posed.plugin);
    csv_heading(out, "exponent");
    csv_end_row(out);
    for (size_t row = 0; row < path_count(&family->rows); row++) {
        const double *kept = path_kept(&family->rows, row), *extremes = kept + CIRCLE_EXTREMES;
        csv_number(out, path_parameter(&family->rows, row));
        csv_word(out, stability_word(kept));
        csv_word(out, label_codes(family->rows.labels.items[row]).text);
        csv_number(out, kept[CIRCLE_ROTATION]);
        csv_number(out, kept[CIRCLE_ERROR]);
        for (size_t i = 0; i < count; i++) {
            double extreme = extremes[i];
            for (size_t stage = 1; stage < family->period; stage++)
                extreme = (i % 2 ? larger : smaller)(extreme, extremes[stage * count + i]);
            csv_number(out, extreme);
        }
        csv_number(out, kept[CIRCLE_EXPONENT]);
        csv_end_row(out);
    }
    return csv_close(out, why);
}

static bool write_phases(const results *all, size_t index, folder *f, failure *why) {
    const circle_family *family = &all->circles.families.items[index];
    const size_t count = 2 * all->asked->posed.plugin->variable_count;
    csv *out = open_table(all, path_format(CIRCLE_PHASES_FILE, index + 1).text, f, why);
    if (!out)
        return false;
    csv_heading(out, "stability");
    extreme_headings(out, all->asked->posed.plugin);
    csv_heading(out, "row");
    csv_heading(out, "phase");
    csv_end_row(out);
    for (size_t stage = 0; stage < family->period; stage++)
        for (size_t row = 0; row < path_count(&family->rows); row++) {
            const double *kept = path_kept(&family->rows, row);
            csv_number(out, path_parameter(&family->rows, row));
            csv_word(out, stability_word(kept));
            csv_numbers(out, count, kept + CIRCLE_EXTREMES + stage * count);
            csv_number(out, (double)row + 1);
            csv_number(out, (double)stage);
            csv_end_row(out);
        }
    return csv_close(out, why);
}

static bool write_points(const results *all, size_t index, folder *f, failure *why) {
    const circle_family *family = &all->circles.families.items[index];
    const size_t n = all->asked->posed.plugin->variable_count;
    csv *out = open_table(all, path_format(CIRCLE_POINTS_FILE, index + 1).text, f, why);
    if (!out)
        return false;
    csv_variable_headings(out);
    csv_heading(out, "stability");
    csv_heading(out, "row");
    csv_heading(out, "phase");
    csv_end_row(out);
    for (size_t i = 0; i < family->drawings.count; i++) {
        const circle_drawing *drawn = &family->drawings.items[i];
        for (size_t stage = 0; stage < family->period; stage++)
            for (size_t j = 0; j <= drawn->count; j++) {
                csv_number(out, path_parameter(&family->rows, drawn->row));
                csv_numbers(out, n, drawn->points + (stage * drawn->count + j % drawn->count) * n);
                csv_word(out, stability_word(path_kept(&family->rows, drawn->row)));
                csv_number(out, (double)drawn->row + 1);
                csv_number(out, (double)stage);
                csv_end_row(out);
            }
    }
    return csv_close(out, why);
}

bool write_circle_files(const results *all, folder *f, failure *why) {
    for (size_t i = 0; i < all->circles.families.count; i++) {
        const circle_family *family = &all->circles.families.items[i];
        if (!write_family(all, i, f, why) ||
            (family->period > 1 && !write_phases(all, i, f, why)) ||
            (family->drawings.count && !write_points(all, i, f, why)))
            return false;
    }
    return true;
}
