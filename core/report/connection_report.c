#include "report/connection_report.h"

#include "base/files.h"
#include "output/csv.h"
#include "report/cycle_json.h"
#include "report/words.h"

/* The terminal shows so many tangencies. */
enum { MOST_TOLD = 12 };

static const char *parameter_name(const results *all) {
    return all->asked->posed.plugin
        ->parameter_names[asked_continuation(all->asked)->along.parameter];
}

static bool write_connection(const results *all, size_t index, folder *f, failure *why) {
    const path *rows = &all->connections.connections.items[index].rows;
    csv *out =
        csv_open(f, path_format(CONNECTION_FILE, index + 1).text, all->asked->posed.plugin, why);
    if (!out)
        return false;
    csv_word(out, parameter_name(all));
    csv_variable_headings(out);
    csv_heading(out, "steps");
    csv_heading(out, "type");
    csv_end_row(out);
    for (size_t row = 0; row < path_count(rows); row++) {
        csv_number(out, path_parameter(rows, row));
        csv_numbers(out, CONNECTION_VALUES, path_kept(rows, row));
        csv_word(out, label_codes(rows->labels.items[row]).text);
        csv_end_row(out);
    }
    return csv_close(out, why);
}

static bool write_tangency(const results *all, size_t index, folder *f, failure *why) {
    const tangency *t = &all->connections.tangencies.items[index];
    csv *out =
        csv_open(f, path_format(TANGENCY_FILE, index + 1).text, all->asked->posed.plugin, why);
    if (!out)
        return false;
    csv_heading(out, "step");
    csv_variable_headings(out);
    csv_end_row(out);
    for (size_t j = 0; j < t->count; j++) {
        csv_number(out, (double)j - (double)t->farthest);
        csv_numbers(out, 2, t->orbit + 2 * j);
        csv_end_row(out);
    }
    return csv_close(out, why);
}

bool write_connection_files(const results *all, folder *f, failure *why) {
    for (size_t i = 0; i < all->connections.connections.count; i++)
        if (!write_connection(all, i, f, why))
            return false;
    for (size_t i = 0; i < all->connections.tangencies.count; i++)
        if (!write_tangency(all, i, f, why))
            return false;
    return true;
}

static json_t *of_tangency(const results *all, size_t index) {
    const bifmap_plugin *plugin = all->asked->posed.plugin;
    const tangency *t = &all->connections.tangencies.items[index];
    const connection *c = &all->connections.connections.items[t->connection];
    json_t *object = json_of_outline(
        all->asked, (point_outline){c->type, c->periods[0], c->branches[0], t->parameter, t->error,
                                    t->saddles[0], t->multipliers});
    json_t *target = json_pack("{sIsI}", "period", (json_int_t)c->periods[1], "branch",
                               (json_int_t)c->branches[1] + 1);
    put_cycle(&target, plugin, c->periods[1], t->saddles[1]);
    json_put(&object, "target", target);
    json_put(&object, "connection", json_of_count(t->connection + 1));
    json_put(&object, "steps", json_of_count(t->steps));
    json_put(&object, "point", json_of_state(plugin, t->orbit + 2 * t->farthest));
    json_put(&object, "orbit", json_of_text(path_format(TANGENCY_FILE, index + 1).text));
    return object;
}

void put_connections(json_t **root, json_t **points, const results *all) {
    if (!asked_continuation(all->asked)->connections)
        return;
    json_t *list = json_array();
    for (size_t i = 0; i < all->connections.connections.count; i++) {
        const connection *c = &all->connections.connections.items[i];
        json_t *object =
            json_pack("{sIsss[II]s[II]}", "id", (json_int_t)i + 1, "type", point_code(c->type),
                      "branches", (json_int_t)c->branches[0] + 1, (json_int_t)c->branches[1] + 1,
                      "periods", (json_int_t)c->periods[0], (json_int_t)c->periods[1]);
        put_path(&object, path_format(CONNECTION_FILE, i + 1).text, &c->rows);
        json_push(&list, object);
    }
    json_put(root, "connections", list);
    for (size_t i = 0; i < all->connections.tangencies.count; i++)
        json_push(points, of_tangency(all, i));
}

void tell_connections(const results *all, tables *out) {
    if (!asked_continuation(all->asked) || !asked_continuation(all->asked)->connections)
        return;
    const connection_list *found = &all->connections;
    const size_t count = found->tangencies.count;
    const char *const headings[] = {"type", parameter_name(all), "error", "steps", "from",
                                    "to",   "connection"};
    tables_headed(out,
                  path_format("Connections between saddles: %zu followed, with %zu tangenc%s%s",
                              found->connections.count, count, count == 1 ? "y" : "ies",
                              count > MOST_TOLD ? "; those of the shortest are here, and all are "
                                                  "in summary.json"
                                                : "")
                      .text,
                  headings, count ? COUNT_OF(headings) : 0);
    for (size_t i = 0; i < count && i < MOST_TOLD; i++) {
        const tangency *t = &found->tangencies.items[i];
        const connection *c = &found->connections.items[t->connection];
        tables_cell(out, "%s", point_code(c->type));
        tables_cell(out, "%s", value_within(t->parameter, t->error, ALL_DIGITS).text);
        tables_cell(out, "%s", error_text(t->error).text);
        tables_cell(out, "%zu", t->steps);
        for (size_t end = 0; end < 2; end++) {
            text cell = {0};
            if (end == 0 || c->type == POINT_HET) {
                text_format(&cell, "branch %zu: ", c->branches[end] + 1);
                add_values(&cell, all->asked->posed.plugin->variable_names, t->saddles[end], 2);
            } else
                text_add(&cell, "itself");
            tables_take(out, &cell);
        }
        tables_cell(out, "%zu", t->connection + 1);
    }
}
