#include "bifurcation/sensitivity/analysis.h"

/* The account has so many parameters for each value, and so many values. */
enum { TOLD_PARAMETERS = 10, TOLD_VALUES = 16 };

static double weight_of(const derivative *one) {
    return one->kind != VERDICT_KNOWN ? -2 : isnan(one->elasticity) ? -1 : fabs(one->elasticity);
}

size_t sensitivity_rank(const sensitive_value *one, size_t parameters, size_t most, size_t *order) {
    size_t count = 0;
    for (size_t j = 0; j < parameters; j++) {
        if (one->by[j].kind == VERDICT_CONTINUED)
            continue;
        size_t at = count;
        for (; at && weight_of(&one->by[order[at - 1]]) < weight_of(&one->by[j]); at--)
            if (at < most)
                order[at] = order[at - 1];
        if (at < most)
            order[at] = j;
        count += count < most;
    }
    return count;
}

static size_t rows_of_value(const table *t, size_t group) {
    const sensitive_value *one = (const sensitive_value *)t->source + group;
    return ((const bifmap_plugin *)t->context)->parameter_count - (one->code != NULL);
}

static void read_derivative(table_row *row) {
    const sensitive_value *one = (const sensitive_value *)row->source + row->group;
    size_t j = row->at;
    for (size_t k = 0; one->code && k <= row->at; k++)
        j += one->by[k].kind == VERDICT_CONTINUED;
    row_word(row, 0, one->code ? one->code : "fixed_point");
    row_count(row, one->index + 1);
    row_count(row, one->period);
    row_word(row, 0, one->name);
    row_number(row, one->value);
    row_word(row, 0, ((const bifmap_plugin *)row->context)->parameter_names[j]);
    row_number(row, one->by[j].value);
    row_number(row, one->by[j].elasticity);
    row_number(row, one->by[j].error);
}

static datum *record_at(datum *to, const char *key) {
    datum *known = datum_at(to, key);
    return known ? known : put_record(to, key);
}

static void put_value(publication *out, const sensitive_value *one) {
    const bifmap_plugin *plugin = out->posed.plugin;
    const datum *cycles = datum_at(out->summary, "fixed_points");
    if (publication_failed(out))
        return;
    datum cycle = {cycles ? json_array_get(cycles->value, one->index) : NULL, &out->summarised,
                   &out->memory};
    datum *record = one->code ? out->points.items[one->index].record : &cycle;
    datum *slopes = one->code ? put_record(record, "sensitivities")
                              : put_record(record_at(record, "sensitivities"), one->name);
    datum *elasticities = one->code ? put_record(record, "elasticities")
                                    : put_record(record_at(record, "elasticities"), one->name);
    for (size_t j = 0; j < plugin->parameter_count; j++)
        if (one->by[j].kind != VERDICT_CONTINUED) {
            put_number(slopes, plugin->parameter_names[j], one->by[j].value);
            put_number(elasticities, plugin->parameter_names[j], one->by[j].elasticity);
        }
    if (one->code)
        put_number(record, "crossing_speed", one->speed);
}

static void tell_value(publication *out, const sensitive_value *one) {
    const bifmap_plugin *plugin = out->posed.plugin;
    size_t order[TOLD_PARAMETERS];
    const size_t count = sensitivity_rank(one, plugin->parameter_count, TOLD_PARAMETERS, order);
    account_row(&out->account, "%s %zu\t%s = %s\t%s",
                one->code         ? one->code
                : one->period > 1 ? "cycle"
                                  : "fixed point",
                one->index + 1, one->name, value_within(one->value, 0, USUAL_DIGITS).text,
                value_within(one->speed, 0, USUAL_DIGITS).text);
    for (size_t i = 0; i < count; i++) {
        const derivative *by = &one->by[order[i]];
        const number_text slope = value_within(by->value, by->error, USUAL_DIGITS);
        account_row(&out->account, "\t\t\t%s\t%s\t%s", plugin->parameter_names[order[i]],
                    by->kind == VERDICT_KNOWN     ? slope.text
                    : by->kind == VERDICT_UNFOLDS ? "none: the point breaks up"
                                                  : "unknown",
                    value_within(by->elasticity, 0, 4).text);
    }
}

static void say_greatest(publication *out, const sensitive_value *one) {
    const bifmap_plugin *plugin = out->posed.plugin;
    size_t top = 0;
    if (!sensitivity_rank(one, plugin->parameter_count, 1, &top) || !(weight_of(&one->by[top]) > 0))
        return;
    say(out,
        "The greatest elasticity of the %s at %s = %s is that to " AS_NAME(
            "%s") ": raising that by"
                  " 1%% of itself changes " AS_NAME("%s") " by about " AS_VALUE("%s") "%%.\n",
        one->code, one->name, value_within(one->value, 0, USUAL_DIGITS).text,
        plugin->parameter_names[top], one->name, value_within(one->by[top].elasticity, 0, 3).text);
}

void publish_sensitivity(const run *r, publication *out) {
    const sensitivity_job *own = sensitivity_of(r);
    const size_t count = own->values.count;
    const table described = {read_derivative, own->values.items,        out->posed.plugin,
                             .groups = count, .rows_of = rows_of_value, .own_headings = true};
    columns_add(publish_table(out, described, "sensitivities"),
                "type point period quantity value parameter sensitivity elasticity error");
    for (size_t i = 0; i < out->points.count; i++) {
        put_json(out->points.items[i].record, "sensitivities", json_null());
        put_json(out->points.items[i].record, "elasticities", json_null());
        put_json(out->points.items[i].record, "crossing_speed", json_null());
    }
    const bool cut = count > TOLD_VALUES || out->posed.plugin->parameter_count > TOLD_PARAMETERS;
    account_title(&out->account, "Sensitivities%s", cut ? " (sensitivities.csv has all)" : "");
    account_headings(&out->account,
                     "point\tvalue\tcrossing speed\tparameter\tsensitivity\telasticity");
    for (size_t i = 0; i < count; i++) {
        put_value(out, &own->values.items[i]);
        if (i < TOLD_VALUES)
            tell_value(out, &own->values.items[i]);
    }
    account_drop_empty(&out->account);
    if (count && own->values.items[0].code)
        say_greatest(out, &own->values.items[0]);
}
