#include "bifurcation/branches/publish.h"

#include "bifurcation/cycles/multipliers.h"
#include "bifurcation/cycles/publish.h"

static void row_stability(table_row *row, const branch *b) {
    const stability kind = (stability)path_kept(&b->rows, row->group)[KEPT_STABILITY];
    row_word(row, kind, stability_name(kind));
}

/* The parameter, and the point of the cycle that the row stands for. */
static const branch *row_cycle_point(table_row *row) {
    const branch *b = row->source;
    row_number(row, path_parameter(&b->rows, row->group));
    row_state(row,
              path_row(&b->rows, row->group) + row->at * row->of->view->plugin->variable_count);
    return b;
}

static void read_branch(table_row *row) {
    const branch *b = row_cycle_point(row);
    row_stability(row, b);
    row_label(row, &b->rows);
    row_numbers(row, 2 * branch_multiplier_count(b),
                path_kept(&b->rows, row->group) + KEPT_MULTIPLIERS);
    row_cycle_statistics(row, b->period, path_row(&b->rows, row->group));
}

static void read_cycles(table_row *row) {
    const branch *b = row_cycle_point(row);
    row_count(row, row->group + 1);
    row_count(row, row->at);
    row_outputs(row,
                path_row(&b->rows, row->group) + row->at * row->of->view->plugin->variable_count);
}

static void read_shown(table_row *row) {
    const branch *b = row_cycle_point(row);
    row_count(row, row->at);
    row_stability(row, b);
}

/* A condensed model has its whole states saved at a branch's ends, and at `report_at` values. */
static void publish_whole_rows(publication *out, const study *s, size_t index, datum *list) {
    const branch *b = &s->found->branches.items[index];
    for (size_t row = 0; row < path_count(&b->rows); row++) {
        bool saved = row == 0 || row + 1 == path_count(&b->rows);
        for (size_t k = 0; k < s->request->report_count; k++)
            saved = saved || s->request->report_at[k] == path_parameter(&b->rows, row);
        if (!saved)
            continue;
        const whole_state state = {.period = b->period, .states = path_row(&b->rows, row)};
        datum *record = put_record(list, NULL);
        put_count(record, "row", row + 1);
        put_number(record, "parameter", path_parameter(&b->rows, row));
        put_table(record, "file",
                  publish_whole_state(out, state, "branch-%zu-row-%zu", index + 1, row + 1));
    }
}

static void publish_branch(publication *out, const study *s, size_t index, datum *record) {
    const branch *b = &s->found->branches.items[index];
    table rows = {read_branch, b, .groups = path_count(&b->rows)};
    table *t = publish_along(out, s, rows, "branch-%zu", index + 1);
    columns_state(t);
    columns_add(t, "stability type");
    columns_of_multipliers(t, branch_multiplier_count(b));
    columns_of_statistics(t);
    put_count(record, "id", index + 1);
    put_count(record, "period", b->period);
    put_text(record, "parameter", study_parameter_name(s));
    put_path(record, t, &b->rows);

    rows.group_rows = b->period;
    if (b->period > 1) {
        rows.read = read_cycles;
        t = publish_along(out, s, rows, "branch-%zu-cycles", index + 1);
        columns_state(t);
        columns_add(t, "row phase");
        columns_of_outputs(t);
        put_table(record, "cycles", t);
    }
    rows.read = read_shown;
    rows.saving = SAVED_ONLY_SHOWN;
    t = publish_along(out, s, rows, "branch-%zu", index + 1);
    columns_state(t);
    columns_add(t, "phase stability");

    /* The winding is the same at all rows, unless an angle that drives another crosses its seam. */
    const size_t middle = path_count(&b->rows) / 2;
    const double *parameters = parameters_at(out, s, path_parameter(&b->rows, middle));
    const char *winding =
        put_winding(out, record, parameters, b->period, path_row(&b->rows, middle));
    if (out->condensed)
        publish_whole_rows(out, s, index, put_list(record, "state_files"));
    if (!belongs_to_window(s, index))
        tell_branch(out, s, index, winding);
    text_format(&out->effort, "branch %zu (period %zu)", index + 1, b->period);
    tell_effort(out, &b->rows);
}

static void publish_special_point(publication *out, const study *s, size_t second, size_t index) {
    const special_point *point = &s->found->points.items[index];
    const size_t watched = point_multiplier_count(s->posed.plugin, point);
    datum *record = list_point(out, s, point->type,
                               (listed_point){.period = point->period,
                                              .varied[1] = second,
                                              .carrier = point->carrier,
                                              .parameters = point->parameters,
                                              .error = point->error,
                                              .states = point->states,
                                              .scale = point->scale,
                                              .state_error = point->state_error,
                                              .multipliers = point->multipliers,
                                              .multiplier_count = watched,
                                              .criticality = criticality_name(point->critical),
                                              .detail = point});
    put_count(record, "multiplicity", point->multiplicity);
    put_number(record, "angle", point->angle);
    put_number(record, "coefficient", point->coefficient);
    put_number(record, "coefficient_error", point->coefficient_error);
    /* The keys of its own kind come before the certificate. */
    if (record)
        json_object_del(record->value, "certificate");
    if (point_codimension(point->type) == 2) {
        datum *coefficients = put_record(record, "coefficients");
        for (size_t i = 0; i < MAX_COEFFICIENTS && point->coefficients[i].name; i++)
            put_number(coefficients, point->coefficients[i].name, point->coefficients[i].value);
    }
    if (point->type == POINT_BC) {
        put_json(record, "multipliers_beyond", json_of_pairs(watched, point->multipliers_beyond));
        put_text(record, "outcome", outcome_name(point->outcome));
    }
    if (!isnan(point->feigenbaum))
        put_number(record, "feigenbaum_ratio", point->feigenbaum);
    put_json(record, "certificate", json_null());
    const whole_state state = {point->period, point->states, point->eigenvector, NULL};
    if (out->condensed)
        put_table(record, "state_file", publish_whole_state(out, state, "point-%zu", index + 1));
}

/* The points of curves are listed with those of branches, as in the diagram. */
void publish_branches(const run *r, publication *out) {
    const study traced = continuation_result(r), *s = &traced;
    const parameter_range *second = continuation_of(r)->second;
    out->account.rank = ACCOUNT_STORIES;
    for (size_t i = 0; i < s->found->points.count; i++)
        publish_special_point(out, s, second ? second->parameter : 0, i);
    datum *list = put_list(out->summary, "branches");
    for (size_t i = 0; i < s->found->branches.count; i++)
        publish_branch(out, s, i, put_record(list, NULL));
    /* With curves, the branches are only where those begin. */
    say_branches(out, s, second ? 1 : SAID_STRETCHES);
}

/* With more windows than this, their own table stands for the points of their branches. */
enum { MOST_WINDOWS_WITH_POINTS = 10 };

static void tell_point(publication *out, const listed_point *point) {
    static const special_point of_circles = {.angle = NAN, .coefficient = NAN, .feigenbaum = NAN};
    const special_point *own = point->family ? &of_circles : point->detail;
    account_row(&out->account, AS_TERM("%s", "%s") "\t%s%zu\t%zu\t%s\t%s\t%s\t%s\t%s\t%s",
                point->code, point->name, point->family ? "circle " : "",
                point->family ? point->family : point->carrier + 1, point->period,
                point_value(point).text, error_text(point->error).text,
                value_within(own->coefficient, own->coefficient_error, USUAL_DIGITS).text,
                value_within(own->angle, 0, USUAL_DIGITS).text,
                value_within(own->feigenbaum, 0, USUAL_DIGITS).text,
                say_state(out, point->states, IN_TABLE));
}

static void tell_collision(publication *out, const listed_point *point) {
    const special_point *own = point->detail;
    account_row(&out->account, "%zu\t%s\t%s\t%s\t%s", point->carrier + 1, point_value(point).text,
                say_multipliers(&out->memory, point->multiplier_count, own->multipliers),
                say_multipliers(&out->memory, point->multiplier_count, own->multipliers_beyond),
                outcome_phrase(own->outcome));
}

static void publish_special_points(const run *r, publication *out) {
    const study traced = continuation_result(r), *s = &traced;
    account *told = &out->account;
    const table *windows = published_table(out, "windows");
    const bool brief = windows && windows->rows > MOST_WINDOWS_WITH_POINTS;
    if (out->point_records)
        put_json(out->summary, "special_points", json_incref(out->point_records->value));
    told->rank = ACCOUNT_POINTS;
    if (s->found->branches.count && !out->points.count)
        account_title(told, "No special points were found.");
    account_title(told, "Special points%s",
                  brief ? " (summary.json also has those of the windows)" : "");
    account_headings(told,
                     "type\tbranch\tperiod\t%s\terror\tcoefficient\tangle\tFeigenbaum ratio\tstate",
                     study_parameter_name(s));
    for (size_t i = 0; i < out->points.count; i++) {
        const listed_point *point = &out->points.items[i];
        if (i < s->found->points.count) /* the winding is the last key, after those of a proof */
            put_winding(out, point->record, point->parameters, point->period, point->states);
        if (point->codimension == 1 && point->type != POINT_HOM && point->type != POINT_HET &&
            !(brief && !point->family && belongs_to_window(s, point->carrier)))
            tell_point(out, point);
    }
    account_drop_empty(told);
    account_title(told, "Border collisions");
    account_headings(told, "branch\t%s\tmultipliers\tbeyond\toutcome", study_parameter_name(s));
    for (size_t i = 0; i < out->points.count; i++)
        if (out->points.items[i].type == POINT_BC)
            tell_collision(out, &out->points.items[i]);
    account_drop_empty(told);
}

const analysis special_points_step = {.base = &continuation_analysis,
                                      .publish = publish_special_points};
