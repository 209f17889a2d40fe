#include "run/publication.h"

#include "model/evaluation/sparsity.h"
#include "run/analysis.h"

#include <limits.h>
#include <math.h>
#include <string.h>

#define SHOWN_PREFIX "shown-"
/* The account has the outputs at so many places of each kind. */
enum { TOLD_PLACES = 12 };

static void begin_account(publication *out) {
    enum { LONGEST_LIST = 400 };
    const bifmap_plugin *plugin = out->posed.plugin;
    const double *values = run_named_parameters(out->of);
    text list = {0};
    for (size_t j = 0; j < plugin->parameter_count && list.count < LONGEST_LIST; j++)
        text_format(&list, "%s%s = %s", j ? ", " : " with ", plugin->parameter_names[j],
                    number_exact(values[j]).text);
    const followers *tied = &out->of->tied;
    const double *followed = followers_at(tied, values, &out->memory);
    for (size_t k = 0; followed && k < tied->count && list.count < LONGEST_LIST; k++)
        text_format(&list, "%s%s = %s",
                    k            ? ", "
                    : list.count ? ", and so "
                                 : " with ",
                    tied->names[k], number_exact(followed[k]).text);
    out->account.rank = INT_MIN;
    account_title(&out->account, "Model %s%s", account_typed(&out->account, plugin->name),
                  say_kept(&out->memory, &list));
    out->account.rank = 0;
}

void publication_open(publication *out, const run *r) {
    const bifmap_plugin *plugin = r->posed.plugin;
    const figure_settings *settings = &r->figures;
    *out = (publication){.of = r,
                         .posed = r->posed,
                         .condensed = run_shows_norms(r),
                         .has_shown = settings->shown_count > 0};
    out->listed = out->condensed ? view_of_norms(plugin, &out->memory) : view_of_variables(plugin);
    out->summarised = plugin_is_huge(plugin) ? out->listed : view_of_variables(plugin);
    out->shown = out->has_shown ? view_of_quantities(plugin, settings->shown, settings->shown_count,
                                                     settings->norms, settings->lets, &out->memory)
                                : out->listed;
    out->owner = (datum){json_array(), &out->summarised, &out->memory};
    out->summary = put_record(&out->owner, NULL);
    out->point_records = put_list(&out->owner, NULL);
    out->meter = output_meter_create(&out->memory, r->posed.outputs);
    begin_account(out);
}

bool publication_failed(const publication *all) {
    return all->memory.failed || all->account.memory.failed || all->findings.failed ||
           all->effort.failed || all->figures.memory.failed;
}

void publication_free(publication *all) {
    for (size_t i = 0; i < all->tables.count; i++)
        free(all->tables.items[i]->columns.items);
    free(all->tables.items);
    free(all->points.items);
    free(all->measured.items);
    json_decref(all->owner.value);
    figures_free(&all->figures);
    account_free(&all->account);
    text_free(&all->findings);
    text_free(&all->effort);
    arena_free(&all->memory);
    *all = (publication){0};
}

static table *add_table(publication *out, table described) {
    described.memory = &out->memory;
    described.file = described.stem ? arena_format(&out->memory, "%s.csv", described.stem) : NULL;
    table *added = arena_copy(&out->memory, &described, sizeof described);
    if (out->memory.failed || !LIST_PUSH(out->tables, added)) {
        out->memory.failed = true;
        return NULL;
    }
    table **all = out->tables.items;
    size_t at = out->tables.count - 1;
    for (; at && all[at - 1]->rank > added->rank; at--)
        all[at] = all[at - 1];
    return all[at] = added;
}

table *publish_table(publication *out, table described, const char *stem, ...) {
    va_list arguments;
    va_start(arguments, stem);
    described.stem = arena_vformat(&out->memory, stem, arguments);
    va_end(arguments);
    described.view = &out->listed;
    described.outputs = out->posed.outputs;
    described.parameters = described.parameters ? described.parameters : out->posed.parameters;
    table *added = add_table(out, described);
    if (added)
        table_count_rows(added);
    return added;
}

const table *published_table(const publication *all, const char *stem, ...) {
    arena memory = {0};
    va_list arguments;
    va_start(arguments, stem);
    const char *wanted = arena_vformat(&memory, stem, arguments);
    va_end(arguments);
    const table *found = NULL;
    for (size_t i = 0; wanted && !found && i < all->tables.count; i++)
        if (all->tables.items[i]->saving != SAVED_ONLY_SHOWN &&
            strcmp(all->tables.items[i]->stem, wanted) == 0)
            found = all->tables.items[i];
    arena_free(&memory);
    return found;
}

static bool has_shown_file(const table *t) {
    return t->saving == SAVED_ALSO_SHOWN || t->saving == SAVED_ONLY_SHOWN;
}

static void add_twin(publication *all, table *t) {
    table described = *t;
    described.view = &all->shown;
    described.outputs = NULL;
    described.saving = has_shown_file(t) ? SAVED : UNSAVED;
    described.rank = RANK_SHOWN;
    described.stem = arena_format(&all->memory, SHOWN_PREFIX "%s", t->stem);
    table *added = add_table(all, described);
    if (!added)
        return;
    table_copy_columns(added, t);
    t->twin = added->twin = added;
}

void publish_shown_tables(publication *out) {
    for (size_t i = 0; out->has_shown && i < out->tables.count; i++)
        if (has_shown_file(out->tables.items[i]))
            add_twin(out, out->tables.items[i]);
}

const table *shown_table(publication *all, const table *t) {
    for (size_t i = 0; all->has_shown && t && !t->twin && i < all->tables.count; i++)
        if (all->tables.items[i] == t)
            add_twin(all, all->tables.items[i]);
    return t && t->twin ? t->twin : t;
}

void put_table(datum *to, const char *key, const table *t) {
    put_text(to, key, t ? t->file : NULL);
}

void put_parameters(datum *to, const run *r, const double *values) {
    const bifmap_plugin *plugin = r->posed.plugin;
    datum *record = put_record(to, "parameters");
    const double *tied = record ? followers_at(&r->tied, values, record->memory) : NULL;
    for (size_t j = 0; j < plugin->parameter_count; j++)
        put_number(record, plugin->parameter_names[j], values[j]);
    for (size_t k = 0; tied && k < r->tied.count; k++)
        put_number(record, r->tied.names[k], tied[k]);
}

const double *cycle_statistics(publication *out, size_t period, const double *states,
                               const double *parameters) {
    double *statistics = out->meter && states
                             ? arena_doubles(&out->memory, statistics_count(out->posed.outputs))
                             : NULL;
    if (statistics)
        outputs_over_cycle(out->meter, period, states, parameters, statistics);
    return statistics;
}

void publish_outputs(publication *out, datum *record, const double *statistics, size_t index,
                     const char *format, ...) {
    const outputs *all = out->posed.outputs;
    if (!all)
        return;
    datum *each = put_record(record, "outputs");
    for (size_t k = 0; k < all->count; k++) {
        datum *own = put_record(each, all->names[k]);
        for (statistic which = STAT_MEAN; which < STATISTICS; which++)
            put_number(own, statistic_name(which),
                       statistics ? statistics[STATISTICS * k + which] : (double)NAN);
    }
    out->untold_places += index >= TOLD_PLACES;
    if (!statistics || index >= TOLD_PLACES)
        return;
    va_list arguments;
    va_start(arguments, format);
    const measured_place one = {arena_vformat(&out->memory, format, arguments), statistics};
    va_end(arguments);
    if (!one.name || !LIST_PUSH(out->measured, one))
        out->memory.failed = true;
}

static void tell_output(account *told, const char *where, const char *name, const double *own) {
    number_text words[STATISTICS] = {{"no value"}};
    const size_t count = isnan(own[STAT_MEAN]) ? 0 : own[STAT_MIN] < own[STAT_MAX] ? STATISTICS : 1;
    for (size_t i = 0; i < count; i++)
        words[i] = number_rounded(own[i], USUAL_DIGITS);
    account_row(told, "%s\t%s\t%s\t%s\t%s\t%s", where, name, words[STAT_MEAN].text,
                words[STAT_MIN].text, words[STAT_MAX].text, words[STAT_SD].text);
}

void tell_outputs(publication *out) {
    const outputs *all = out->posed.outputs;
    if (!out->measured.count)
        return;
    out->account.rank = 0;
    account_title(&out->account, "Outputs%s",
                  out->untold_places ? " (summary.json has them at more places)" : "");
    account_headings(&out->account, "at\toutput\tmean\tleast\tgreatest\tstandard deviation");
    for (size_t i = 0; i < out->measured.count; i++)
        for (size_t k = 0; k < all->count; k++)
            tell_output(&out->account, k ? "" : out->measured.items[i].name, all->names[k],
                        out->measured.items[i].statistics + STATISTICS * k);
}

static void publish_point_outputs(publication *out, const listed_point *point) {
    const char *names[2];
    double values[2];
    for (size_t i = 0; i < point->codimension; i++) {
        names[i] = out->posed.plugin->parameter_names[point->varied[i]];
        values[i] = point->parameters[point->varied[i]];
    }
    publish_outputs(out, point->record,
                    point->statistics
                        ? point->statistics
                        : cycle_statistics(out, point->period, point->states, point->parameters),
                    out->points.count - 1, "%s, %s", point->code,
                    say_values(&out->memory, point->codimension, names, values, IN_TABLE));
}

datum *publish_point(publication *out, listed_point point) {
    const bifmap_plugin *plugin = out->posed.plugin;
    datum *record = point.record = put_record(out->point_records, NULL);
    point.parameters =
        arena_copy(&out->memory, point.parameters, plugin->parameter_count * sizeof(double));
    if (out->memory.failed || !LIST_PUSH(out->points, point)) {
        out->memory.failed = true;
        return NULL;
    }
    put_text(record, "type", point.code);
    put_count(record, "period", point.period);
    put_count(record, point.codimension == 2 ? "curve" : "branch", point.carrier + 1);
    put_parameters(record, out->of, point.parameters);
    put_cycle(record, point.period, point.states);
    put_json(record, "multipliers", json_of_pairs(point.multiplier_count, point.multipliers));
    put_count(record, "multiplicity", 1);
    put_number(record, "error", point.error);
    put_json(record, "angle", json_null());
    put_json(record, "coefficient", json_null());
    put_json(record, "coefficient_error", json_null());
    put_text(record, "criticality", point.criticality);
    put_json(record, "certificate", json_null());
    if (out->meter)
        publish_point_outputs(out, &point);
    return record;
}

layer *mark_listed(figure_panel *to, const publication *all, size_t index, size_t count) {
    const listed_point *point = &all->points.items[index];
    layer *mark = mark_add(to, point->code, point->period);
    mark->point = index + 1;
    layer_take_states(mark, all->posed.plugin, point->parameters, count, point->states);
    return mark;
}

void say(publication *out, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *words = arena_vformat(&out->memory, format, arguments);
    va_end(arguments);
    text_add(&out->findings, words ? words : "");
}

const char *say_varied(publication *out, parameter_range range) {
    return say_range(&out->memory, out->posed.plugin->parameter_names[range.parameter], range.lower,
                     range.upper);
}

const char *say_state(publication *out, const double *state, room_for_words room) {
    const state_view *view = &out->listed;
    return say_values(&out->memory, view->count, view->names,
                      view_of_state(view, state, &out->memory), room);
}
