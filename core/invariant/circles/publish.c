#include "invariant/circles/analysis.h"

#include "base/vector.h"
#include "bifurcation/branches/analysis.h"
#include "bifurcation/diagram/publish.h"

static void row_stability(table_row *row, const circle_family *family, size_t at) {
    const circle_stability kind = circle_stability_at(&family->rows, at);
    row_word(row, (unsigned)(kind - CIRCLE_IS_UNSURE), circle_stability_name(kind));
}

static void columns_of_extremes(table *t, const bifmap_plugin *plugin) {
    for (size_t i = 0; i < 2 * plugin->variable_count; i++)
        column_add(t, "%s_%s", plugin->variable_names[i / 2], i % 2 ? "max" : "min");
}

static void read_family(table_row *row) {
    const circle_family *family = row->source;
    const size_t count = 2 * row->of->view->plugin->variable_count;
    const double *kept = path_kept(&family->rows, row->group), *extremes = kept + CIRCLE_EXTREMES;
    row_number(row, path_parameter(&family->rows, row->group));
    row_stability(row, family, row->group);
    row_label(row, &family->rows);
    row_number(row, kept[CIRCLE_ROTATION]);
    row_number(row, kept[CIRCLE_ERROR]);
    for (size_t i = 0; i < count; i++) {
        double extreme = extremes[i];
        for (size_t phase = 1; phase < family->period; phase++)
            extreme = (i % 2 ? larger : smaller)(extreme, extremes[phase * count + i]);
        row_number(row, extreme);
    }
    row_number(row, kept[CIRCLE_EXPONENT]);
    row_statistics(row, kept + circle_statistics_at(count / 2, family->period));
}

/* A group is a phase. */
static void read_phases(table_row *row) {
    const circle_family *family = row->source;
    const size_t count = 2 * row->of->view->plugin->variable_count;
    row_number(row, path_parameter(&family->rows, row->at));
    row_stability(row, family, row->at);
    row_numbers(row, count,
                path_kept(&family->rows, row->at) + CIRCLE_EXTREMES + row->group * count);
    row_count(row, row->at + 1);
    row_count(row, row->group);
}

/* A group is one circle of a drawing, with its first point again at the end. */
static size_t outline_rows(const table *t, size_t group) {
    const circle_family *family = t->source;
    return family->drawings.items[group / family->period].count + 1;
}

static void read_outlines(table_row *row) {
    const circle_family *family = row->source;
    const circle_drawing *drawn = &family->drawings.items[row->group / family->period];
    const size_t phase = row->group % family->period,
                 point = phase * drawn->count + row->at % drawn->count;
    row_number(row, path_parameter(&family->rows, drawn->row));
    row_state(row, drawn->points + point * row->of->view->plugin->variable_count);
    row_stability(row, family, drawn->row);
    row_count(row, drawn->row + 1);
    row_count(row, phase);
}

static void publish_family(publication *out, const study *s, const circle_family *family, size_t id,
                           datum *record) {
    const size_t count = path_count(&family->rows);
    table *t =
        publish_along(out, s, (table){read_family, family, .groups = count}, "circle-%zu", id);
    columns_add(t, "stability type rotation error");
    columns_of_extremes(t, s->posed.plugin);
    columns_add(t, "exponent");
    columns_of_statistics(t);
    put_count(record, "id", id);
    put_count(record, "period", family->period);
    put_count(record, "branch", family->branch + 1);
    put_path(record, t, &family->rows);
    if (family->period > 1) {
        const table phases = {read_phases, family, .groups = family->period, .group_rows = count};
        t = publish_along(out, s, phases, "circle-%zu-phases", id);
        columns_add(t, "stability");
        columns_of_extremes(t, s->posed.plugin);
        columns_add(t, "row phase");
        put_table(record, "phases", t);
    }
    if (family->drawings.count) {
        const table outlines = {read_outlines, family, .rows_of = outline_rows,
                                .groups = family->drawings.count * family->period};
        t = publish_along(out, s, outlines, "circle-%zu-points", id);
        columns_state(t);
        columns_add(t, "stability row phase");
        put_table(record, "outlines", t);
    }
    for (size_t i = 0; i < family->folds.count; i++) {
        const circle_fold *fold = &family->folds.items[i];
        const double value = path_parameter(&family->rows, fold->row);
        const double *kept = path_kept(&family->rows, fold->row);
        const size_t at = circle_statistics_at(s->posed.plugin->variable_count, family->period);
        datum *point = list_point(out, s, POINT_LPC,
                                  (listed_point){.period = family->period,
                                                 .carrier = family->branch,
                                                 .family = id,
                                                 .parameters = parameters_at(out, s, value),
                                                 .error = fold->error,
                                                 .states = fold->state,
                                                 .statistics = kept + at});
        put_count(point, "circle", id);
        put_number(point, "rotation", kept[CIRCLE_ROTATION]);
    }
}

static const char *event_at(const path *rows, size_t row) {
    if (rows->labels.items[row] & point_bit(POINT_NS))
        return row ? "it shrinks onto an NS point" : "born at the NS point";
    if (rows->labels.items[row])
        return "fold of circles (LPC): the family turns back";
    if (row + 1 < path_count(rows))
        return "the stability changes near here";
    return rows->ends[1] == END_JOINED ? "it shrinks onto a branch that was not traced"
                                       : end_phrase(rows->ends[1]);
}

static void tell_row(publication *out, const study *s, const path *rows, size_t row) {
    const double *kept = path_kept(rows, row), at = path_parameter(rows, row);
    number_text value = number_rounded(at, 10);
    for (size_t i = 0; i < out->points.count; i++) {
        const listed_point *point = &out->points.items[i];
        if ((point->type == POINT_NS || point->type == POINT_LPC) &&
            point->parameters[point->varied[0]] == at)
            value = point_value(point);
    }
    account_row(&out->account, "%s = %s\t%s; rotation %s", study_parameter_name(s), value.text,
                event_at(rows, row),
                value_within(kept[CIRCLE_ROTATION], kept[CIRCLE_ERROR], 7).text);
}

/* Tells a family from one end to the other. The findings name the first few stable stretches. */
static void tell_family(publication *out, const study *s, const circle_family *family, size_t id,
                        size_t *stretches) {
    const path *rows = &family->rows;
    account_title(&out->account, "Circle %zu: invariant circles round the %s of branch %zu", id,
                  say_cycles(family->period).text, family->branch + 1);
    tell_row(out, s, rows, 0);
    for (size_t first = 0, last = 0; first + 1 < path_count(rows); first = last) {
        const circle_stability kind = circle_step_stability(family, first);
        last = circle_stretch_end(family, first);
        account_stretch(&out->account, kind == CIRCLE_IS_STABLE, circle_stability_name(kind));
        tell_row(out, s, rows, last);
        if (kind != CIRCLE_IS_STABLE || ++*stretches > SAID_STRETCHES)
            continue;
        const double a = path_parameter(rows, first), b = path_parameter(rows, last);
        say(out, " Circle %zu is stable for %s", id,
            say_along(out, s, smaller(a, b), larger(a, b)));
        if (last + 1 == path_count(rows) && !rows->labels.items[last])
            say(out, " (not followed further: %s)",
                rows->ends[1] == END_JOINED ? "it shrinks to a point" : end_phrase(rows->ends[1]));
        say(out, ".");
    }
}

void publish_circles(const run *r, publication *out) {
    const study traced = continuation_result(r), *s = &traced;
    const circle_families *found = &circles_of(r)->found;
    const size_t count = found->families.count;
    size_t folds = 0, stretches = 0;
    datum *list = put_list(out->summary, "circles");
    out->account.rank = ACCOUNT_STORIES;
    say(out, "The run followed %s.",
        say_count(count, "family of invariant circles", "families of invariant circles").text);
    for (size_t i = 0; i < count; i++) {
        publish_family(out, s, &found->families.items[i], i + 1, put_record(list, NULL));
        tell_family(out, s, &found->families.items[i], i + 1, &stretches);
        folds += found->families.items[i].folds.count;
    }
    if (stretches > SAID_STRETCHES)
        say(out, " The tables have more stable stretches.");
    if (count && !stretches)
        say(out, " No circle was found to be stable.");
    if (folds)
        say(out, " A family turns back at %s of circles (LPC).",
            say_count(folds, "fold", "folds").text);
    say(out, "\n");
}
