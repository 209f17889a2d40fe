#include "report/basin_report.h"

#include "output/csv.h"
#include "report/words.h"

static double share_of(const results *all, size_t count) {
    return (double)count / (double)basins_size(asked_basins(all->asked));
}

/* Formatting a number costs more than finding a cell's attractor, so each is formatted once. */
static bool write_cells(const results *all, folder *f, failure *why) {
    const basins_request *request = asked_basins(all->asked);
    const bifmap_plugin *plugin = all->asked->posed.plugin;
    const size_t columns = request->axes[0].points, rows = basins_size(request) / columns;
    number_text labels[MOST_ATTRACTORS + 2];
    number_text *nodes = rows > 1 ? calloc(columns, sizeof *nodes) : NULL;
    for (size_t at = 0; nodes && at < columns; at++)
        nodes[at] = number_exact(basins_node(&request->axes[0], at));
    for (size_t k = 0; k < COUNT_OF(labels); k++)
        labels[k] = number_exact((double)k + LABEL_ESCAPED);
    csv *out = csv_open(f, BASINS_FILE, plugin, why);
    for (size_t axis = 0; out && axis < request->axis_count; axis++)
        csv_word(out, plugin->variable_names[request->axes[axis].variable]);
    if (out) {
        csv_heading(out, "attractor");
        csv_end_row(out);
    }
    for (size_t row = 0; out && row < rows; row++) {
        const number_text second = number_exact(rows > 1 ? basins_node(&request->axes[1], row) : 0);
        for (size_t at = 0; at < columns; at++) {
            if (nodes)
                csv_word(out, nodes[at].text);
            else
                csv_number(out, basins_node(&request->axes[0], at));
            if (rows > 1)
                csv_word(out, second.text);
            csv_word(out, labels[all->basins.labels[row * columns + at] - LABEL_ESCAPED].text);
            csv_end_row(out);
        }
    }
    free(nodes);
    return out && csv_close(out, why);
}

static bool write_attractors(const results *all, folder *f, failure *why) {
    static const char *const headings[] = {"attractor", "kind", "period", "share"};
    const size_t n = all->asked->posed.plugin->variable_count;
    csv *out = csv_open(f, ATTRACTORS_FILE, all->asked->posed.plugin, why);
    if (!out)
        return false;
    for (size_t i = 0; i < COUNT_OF(headings); i++)
        csv_heading(out, "%s", headings[i]);
    csv_variable_headings(out);
    for (size_t i = 0; i < n; i++)
        csv_heading(out, "lyapunov_%zu", i + 1);
    csv_end_row(out);
    for (size_t k = 0; k < all->basins.found.attractor_count; k++) {
        const attractor *one = &all->basins.found.attractors[k];
        csv_number(out, (double)(k + 1));
        csv_word(out, orbit_kind_name(one->kind));
        csv_number(out, (double)one->period);
        csv_number(out, share_of(all, one->count));
        csv_numbers(out, n, one->points);
        csv_numbers(out, n, one->exponents);
        csv_end_row(out);
    }
    return csv_close(out, why);
}

static bool write_points(const results *all, folder *f, failure *why) {
    const size_t n = all->asked->posed.plugin->variable_count;
    csv *out = csv_open(f, ATTRACTOR_POINTS_FILE, all->asked->posed.plugin, why);
    if (!out)
        return false;
    csv_heading(out, "attractor");
    csv_variable_headings(out);
    csv_end_row(out);
    for (size_t k = 0; k < all->basins.found.attractor_count; k++) {
        const attractor *one = &all->basins.found.attractors[k];
        for (size_t at = 0; at < one->point_count; at++) {
            csv_number(out, (double)(k + 1));
            csv_numbers(out, n, one->points + at * n);
            csv_end_row(out);
        }
    }
    return csv_close(out, why);
}

bool write_basin_files(const results *all, folder *f, failure *why) {
    return !all->basins.labels ||
           (write_cells(all, f, why) && write_attractors(all, f, why) && write_points(all, f, why));
}

static void tell_share(const results *all, size_t count, tables *out) {
    tables_cell(out, "%s%%", number_rounded(100 * share_of(all, count), 4).text);
}

static void tell_rest(const results *all, const char *name, size_t count, tables *out) {
    if (!count)
        return;
    tables_cell(out, "%s", "");
    tables_cell(out, "%s", name);
    tell_share(all, count, out);
    tables_cell(out, "%s", "");
    tables_cell(out, "%s", "");
}

void tell_basins(const results *all, tables *out) {
    static const char *const headings[] = {"attractor", "kind", "share", "largest exponent",
                                           "a state"};
    const census *found = &all->basins.found;
    const bifmap_plugin *plugin = all->asked->posed.plugin;
    if (!all->basins.labels)
        return;
    tables_headed(out,
                  path_format("Where %zu starts lead", basins_size(asked_basins(all->asked))).text,
                  headings, COUNT_OF(headings));
    for (size_t k = 0; k < found->attractor_count; k++) {
        const attractor *one = &found->attractors[k];
        text state = {0};
        tables_cell(out, "%zu", k + 1);
        tables_cell(out, "%s", attractor_describe(one).text);
        tell_share(all, one->count, out);
        tables_cell(out, "%s",
                    isinf(one->exponents[0]) ? "-inf" : number_rounded(one->exponents[0], 3).text);
        add_values(&state, plugin->variable_names, one->points, plugin->variable_count);
        tables_take(out, &state);
    }
    tell_rest(all, "escaped", found->escaped, out);
    tell_rest(all, "undecided", found->undecided, out);
}

void put_basins(json_t **root, const results *all) {
    const census *found = &all->basins.found;
    const bifmap_plugin *plugin = all->asked->posed.plugin;
    const size_t n = plugin->variable_count;
    if (!all->basins.labels)
        return;
    json_t *list = json_array(), *whole = json_object();
    for (size_t k = 0; k < found->attractor_count; k++) {
        const attractor *one = &found->attractors[k];
        json_t *object = json_object();
        json_put(&object, "id", json_of_count(k + 1));
        json_put(&object, "kind", json_of_text(orbit_kind_name(one->kind)));
        json_put(&object, "period", json_of_count(one->period));
        json_put(&object, "lyapunov", json_of_numbers(n, one->exponents));
        json_put(&object, "state", json_of_named(n, plugin->variable_names, one->points));
        json_put(&object, "share", json_of_number(share_of(all, one->count)));
        json_push(&list, object);
    }
    json_put(root, "attractors", list);
    json_put(&whole, "file", json_of_text(BASINS_FILE));
    json_put(&whole, "points", json_of_count(basins_size(asked_basins(all->asked))));
    json_put(&whole, "escaped", json_of_number(share_of(all, found->escaped)));
    json_put(&whole, "undecided", json_of_number(share_of(all, found->undecided)));
    json_put(root, "basins", whole);
}
