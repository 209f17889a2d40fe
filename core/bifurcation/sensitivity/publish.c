#include "bifurcation/sensitivity/analysis.h"

#include "bifurcation/branches/analysis.h"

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
    row_word(row, 0, one->code ? one->code : one->row ? "branch" : "fixed_point");
    row_count(row, one->index + 1);
    row_count(row, one->period);
    row_word(row, 0, one->name);
    row_number(row, one->value);
    row_word(row, 0, ((const bifmap_plugin *)row->context)->parameter_names[j]);
    row_number(row, one->by[j].value);
    row_number(row, one->by[j].elasticity);
    row_number(row, one->by[j].error);
    row_number(row, one->row ? (double)one->row : (double)NAN);
}

static datum *record_at(datum *to, const char *key) {
    datum *known = datum_at(to, key);
    return known ? known : put_record(to, key);
}

/* The record of a cycle of `fixed_points`, or a branch's for one of its rows. */
static json_t *cycle_record(publication *out, const sensitive_value *one) {
    const datum *list = datum_at(out->summary, one->row ? "branches" : "fixed_points");
    datum owner = {list ? json_array_get(list->value, one->index) : NULL, &out->summarised,
                   &out->memory};
    if (!one->row || !owner.value)
        return owner.value;
    datum *rows = datum_at(&owner, "reported");
    rows = rows ? rows : put_list(&owner, "reported");
    if (!rows)
        return NULL;
    json_t *last = json_array_get(rows->value, json_array_size(rows->value) - 1);
    if (json_number_value(json_object_get(last, "row")) == (double)one->row)
        return last;
    datum *fresh = put_record(rows, NULL);
    put_count(fresh, "row", one->row);
    put_number(fresh, "parameter",
               path_parameter(&continuation_of(out->of)->found.branches.items[one->index].rows,
                              one->row - 1));
    return fresh ? fresh->value : NULL;
}

static void put_value(publication *out, const sensitive_value *one) {
    const bifmap_plugin *plugin = out->posed.plugin;
    if (one->row && !one->is_output && out->condensed)
        return;
    datum cycle = {one->code ? NULL : cycle_record(out, one), &out->summarised, &out->memory};
    if (publication_failed(out))
        return;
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
    account_row(&out->account, "%s\t%s = %s\t%s", one->place, one->name,
                value_within(one->value, 0, USUAL_DIGITS).text,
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

static void tell_omissions(publication *out, const sensitivity_job *own) {
    size_t others = out->points.count;
    for (size_t i = 0; i < own->values.count; i++)
        others -= own->values.items[i].code != NULL;
    if (others)
        account_title(&out->account,
                      "Sensitivities are not computed for points of codimension two, LPC, HOM or "
                      "HET, which leaves out %s.",
                      say_count(others, "point", "points").text);
    if (own->only_outputs)
        account_title(&out->account, "The model has so many variables and parameters that at "
                                     "'report_at' only outputs have sensitivities.");
    else if (!own->values.count && continuation_of(out->of) &&
             !continuation_of(out->of)->request.report_count)
        account_title(&out->account, "There is no point to give sensitivities for. A branch has "
                                     "them at the values of 'report_at'.");
}

void publish_sensitivity(const run *r, publication *out) {
    const sensitivity_job *own = sensitivity_of(r);
    const size_t count = own->values.count;
    const table described = {read_derivative, own->values.items,        out->posed.plugin,
                             .groups = count, .rows_of = rows_of_value, .own_headings = true};
    columns_add(publish_table(out, described, "sensitivities"),
                "type point period quantity value parameter sensitivity elasticity error row");
    for (size_t i = 0; i < out->points.count; i++) {
        put_json(out->points.items[i].record, "sensitivities", json_null());
        put_json(out->points.items[i].record, "elasticities", json_null());
        put_json(out->points.items[i].record, "crossing_speed", json_null());
    }
    const bool cut = count > TOLD_VALUES || out->posed.plugin->parameter_count > TOLD_PARAMETERS;
    account_title(&out->account, "Sensitivities%s", cut ? " (sensitivities.csv has all)" : "");
    account_headings(&out->account,
                     "point\tvalue\tcrossing speed\tparameter\tsensitivity\telasticity");
    size_t spare = TOLD_VALUES; /* for variables, which must not crowd out the rest */
    for (size_t i = 0; i < count; i++)
        spare -= spare && (own->values.items[i].code || own->values.items[i].is_output);
    for (size_t i = 0, told = 0; i < count; i++) {
        const sensitive_value *one = &own->values.items[i];
        const bool variable = !one->code && !one->is_output;
        put_value(out, one);
        if (told == TOLD_VALUES || (variable && !spare) || !isfinite(one->value))
            continue;
        tell_value(out, one);
        told++;
        spare -= variable;
    }
    account_drop_empty(&out->account);
    tell_omissions(out, own);
    if (count && own->values.items[0].code)
        say_greatest(out, &own->values.items[0]);
}
