#include "proof/symbolic/analysis.h"

#include <math.h>

static void put_formulas(datum *to, const char *key, formula_list list) {
    if (list.known)
        put_texts(to, key, list.count, list.items);
    else
        put_json(to, key, json_null());
}

static void put_point(datum *record, const bifmap_plugin *plugin, const point_formulas *point) {
    const size_t n = plugin->variable_count;
    datum *state = put_record(record, "state");
    for (size_t i = 0; i < n; i++)
        put_text(state, plugin->variable_names[i], point->state.items[i]);
    put_formulas(record, "equations", point->equations);
    put_flag(record, "continuum", point->continuum);
    put_flag(record, "singular", point->singular);
    put_formulas(record, "feasible", point->feasible);
    put_json(record, "jacobian", json_null());
    datum *rows = point->jacobian.known ? put_list(record, "jacobian") : NULL;
    for (size_t i = 0; rows && i < n; i++)
        put_texts(rows, NULL, n, point->jacobian.items + i * n);
    put_text(record, "characteristic_polynomial", point->characteristic);
    put_formulas(record, "stable", point->stable);
    datum *thresholds = put_list(record, "thresholds");
    for (size_t i = 0; i < point->threshold_count; i++) {
        const threshold_formulas *one = &point->thresholds[i];
        datum *threshold = put_record(thresholds, NULL);
        put_text(threshold, "type", point_code(one->type));
        put_text(threshold, "equation", one->equation);
        put_texts(threshold, "solutions", one->solutions.known ? one->solutions.count : 0,
                  one->solutions.items);
        put_formulas(threshold, "provided", one->provided);
    }
    put_flag(record, "thresholds_complete", point->thresholds_known);
}

/* A threshold has a row for each solution, or else one. */
static size_t rows_of_threshold(const threshold_formulas *one) {
    return one->solutions.count ? one->solutions.count : 1;
}

static size_t rows_of_point(const table *t, size_t group) {
    const point_formulas *point = (const point_formulas *)t->source + group;
    size_t count = 0;
    for (size_t i = 0; i < point->threshold_count; i++)
        count += rows_of_threshold(&point->thresholds[i]);
    return count;
}

static void read_threshold(table_row *row) {
    const threshold_formulas *one = ((const point_formulas *)row->source)[row->group].thresholds;
    size_t at = row->at;
    while (at >= rows_of_threshold(one))
        at -= rows_of_threshold(one++);
    row_count(row, row->group + 1);
    row_word(row, one->type, point_code(one->type));
    row_number(row, one->solutions.count ? one->values[at] : (double)NAN);
    row_word(row, 0, one->solutions.count ? one->solutions.items[at] : NULL);
    row_word(row, 0, one->equation);
}

static const table *publish_thresholds(publication *out, const symbolic_result *found) {
    table *t = publish_table(out,
                             (table){read_threshold, found->points, .groups = found->point_count,
                                     .rows_of = rows_of_point, .own_headings = true},
                             "thresholds");
    columns_add(t, "fixed_point type value solution equation");
    return t;
}

void publish_formulas(const run *r, publication *out) {
    const symbolic_job *own = symbolic_of(r);
    const symbolic_result *found = &own->found;
    const bifmap_plugin *plugin = r->posed.plugin;
    if (!own->derived)
        return;
    datum *record = put_record(out->summary, "symbolic");
    const size_t solved = own->task.parameter;
    put_text(record, "parameter", solved == NOT_FOUND ? NULL : plugin->parameter_names[solved]);
    datum *kept = put_list(record, "kept"), *assumes = put_list(record, "assumes");
    for (size_t j = 0; j < plugin->parameter_count; j++)
        if (own->task.kept[j])
            put_text(kept, NULL, plugin->parameter_names[j]);
        else if (own->signs[j])
            put_text(assumes, NULL,
                     arena_format(&out->memory, "%s %c 0", plugin->parameter_names[j],
                                  own->signs[j] > 0 ? '>' : '<'));
    put_flag(record, "complete", found->whole);
    put_text(record, "multiplier", found->multiplier);
    put_table(record, "file", publish_thresholds(out, found));
    datum *points = put_list(record, "fixed_points");
    for (size_t i = 0; i < found->point_count; i++)
        put_point(put_record(points, NULL), plugin, &found->points[i]);
    publish_propositions(r, out);
}
