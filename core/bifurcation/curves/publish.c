#include "bifurcation/curves/analysis.h"

#include "bifurcation/branches/analysis.h"
#include "bifurcation/cycles/multipliers.h"
#include "bifurcation/diagram/publish.h"

#include <string.h>

static const double *parameters_of(const path *rows, size_t row) {
    return path_row(rows, row) + rows->size - 2;
}

static void read_curve(table_row *row) {
    const bifurcation_curve *c = row->source;
    const path *rows = &c->rows;
    const double *kept = path_kept(rows, row->group);
    const criticality critical = (criticality)kept[KEPT_CRITICALITY];
    const stability others = (stability)kept[KEPT_STABILITY];
    row_numbers(row, 2, parameters_of(rows, row->group));
    row_state(row, path_row(rows, row->group));
    row_label(row, rows);
    row_word(row, critical, criticality_name(critical));
    row_number(row, kept[KEPT_COEFFICIENT]);
    row_word(row, others, others == STABILITY_SINK ? "stable" : "unstable");
    row_numbers(row, rows->kept_count - KEPT_MULTIPLIERS, kept + KEPT_MULTIPLIERS);
    row_cycle_statistics(row, c->period, path_row(rows, row->group));
}

static void publish_curve(publication *out, const study *s, size_t second, size_t index,
                          datum *record) {
    const bifurcation_curve *c = &s->found->curves.items[index];
    const size_t count = path_count(&c->rows);
    const char *const names[] = {study_parameter_name(s), s->posed.plugin->parameter_names[second]};
    table *t = publish_along(out, s, (table){read_curve, c, .groups = count, .rank = -1},
                             "curve-%zu", index + 1);
    column_parameter(t, second);
    columns_state(t);
    columns_add(t, "type criticality coefficient otherwise");
    columns_of_multipliers(t, s->posed.plugin->variable_count);
    columns_of_statistics(t);

    put_count(record, "id", index + 1);
    put_text(record, "type", point_code(c->type));
    put_count(record, "period", c->period);
    put_texts(record, "parameters", 2, names);
    put_path(record, t, &c->rows);
    const phrase rotation = say_rotation(c->rotation.turns, c->rotation.laps);
    if (c->rotation.laps)
        put_text(record, "rotation", rotation.text);
    account_row(&out->account, "%zu\t" AS_TERM("%s", "%s") "\t%zu\t%s\t%s (%s)\t%s (%s)", index + 1,
                point_code(c->type), point_name(c->type), c->period, rotation.text,
                say_values(&out->memory, 2, names, parameters_of(&c->rows, 0), IN_TABLE),
                end_gloss(end_name(c->rows.ends[0])),
                say_values(&out->memory, 2, names, parameters_of(&c->rows, count - 1), IN_TABLE),
                end_gloss(end_name(c->rows.ends[1])));
    text_format(&out->effort, "curve %zu (%s, period %zu)", index + 1, point_code(c->type),
                c->period);
    tell_effort(out, &c->rows);
}

/* A normal-form coefficient as in print: "a/e" for the key a_over_e. */
static const char *coefficient_phrase(const char *key) {
    static const char *const printed[][2] = {{"a_over_e", "a/e"},
                                             {"be", "b·e"},
                                             {"re_c1", "Re c1"},
                                             {"re_A0", "Re A0"},
                                             {"im_A0", "Im A0"}};
    for (size_t i = 0; i < COUNT_OF(printed); i++)
        if (strcmp(key, printed[i][0]) == 0)
            return printed[i][1];
    return key;
}

static void tell_codimension_two(publication *out, const study *s, size_t second) {
    account_title(&out->account, "Codimension-two points");
    account_headings(&out->account, "type\tcurve\tperiod\t%s\t%s\terror\tcoefficients",
                     study_parameter_name(s), s->posed.plugin->parameter_names[second]);
    for (size_t i = 0; i < s->found->points.count; i++) {
        const special_point *point = &s->found->points.items[i];
        if (point_codimension(point->type) == 1)
            continue;
        text words = {0};
        for (const named_value *c = point->coefficients;
             c < point->coefficients + MAX_COEFFICIENTS && c->name; c++)
            text_format(&words, "%s%s = %s", words.count ? ", " : "", coefficient_phrase(c->name),
                        isfinite(c->value) ? number_rounded(c->value, 7).text : "none");
        account_row(
            &out->account, "%s (%s)\t%zu\t%zu\t%s\t%s\t%s\t%s", point_code(point->type),
            point_name(point->type), point->carrier + 1, point->period,
            value_within(point->parameters[s->request->along.parameter], point->error, 13).text,
            value_within(point->parameters[second], point->error, 13).text,
            error_text(point->error).text, say_kept(&out->memory, &words));
    }
    account_drop_empty(&out->account);
}

static void say_curves(publication *out, const diagram *found, parameter_range second) {
    size_t counts[POINT_TYPES] = {0}, kinds = 0, said = 0;
    for (size_t i = 0; i < found->curves.count; i++)
        kinds += !counts[found->curves.items[i].type]++;
    say(out, "With %s as a second parameter, the run traced %s", say_varied(out, second),
        kinds ? "" : "no bifurcation curve");
    for (point_type type = POINT_LP; type < POINT_TYPES; type++)
        if (counts[type])
            say(out, "%s%s %s curve%s", say_between(said++, kinds), say_number(counts[type]).text,
                point_name(type), counts[type] > 1 ? "s" : "");
    /* Points of codimension two are not looked for on curves of the other kinds. */
    if (counts[POINT_LP] || counts[POINT_PD] || counts[POINT_NS] || counts[POINT_BP]) {
        say(out, ". On these it found ");
        say_points(out, found, 2, "no codimension-two point");
    }
    say(out, ".\n");
}

void publish_curves(const run *r, publication *out) {
    const study traced = continuation_result(r), *s = &traced;
    const parameter_range second = curves_of(r)->across;
    datum *list = put_list(out->summary, "curves");
    account_title(&out->account, "Curves");
    account_headings(&out->account, "curve\ttype\tperiod\ttongue\tfrom\tto");
    for (size_t i = 0; i < s->found->curves.count; i++)
        publish_curve(out, s, second.parameter, i, put_record(list, NULL));
    account_drop_empty(&out->account);
    tell_codimension_two(out, s, second.parameter);
    say_curves(out, s->found, second);
}
