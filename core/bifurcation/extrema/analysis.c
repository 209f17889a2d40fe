#include "bifurcation/extrema/analysis.h"

#include "bifurcation/branches/analysis.h"
#include "bifurcation/branches/dense.h"
#include "bifurcation/branches/sparse/large.h"
#include "bifurcation/branches/sparse/units.h"
#include "bifurcation/diagram/publish.h"
#include "bifurcation/extrema/search.h"
#include "model/evaluation/outputs.h"
#include "model/evaluation/turns.h"

/* The findings name so many. */
enum { MOST_SAID = 4 };

typedef struct measured {
    const study *s;
    output_meter *meter;
    double *states, *parameters, *move, *statistics;
} measured;

/* Angles are taken as they are reported. */
static size_t load(const measured *m, size_t period, const double *u) {
    const size_t states = period * m->s->posed.plugin->variable_count;
    vector_copy(states, u, m->states);
    turns_report(m->s->posed.plugin, period, m->states);
    m->parameters[m->s->request->along.parameter] = u[states];
    return states;
}

static void values(void *self, size_t period, const double *u, double *means) {
    const measured *m = self;
    load(m, period, u);
    outputs_over_cycle(m->meter, period, m->states, m->parameters, m->statistics);
    for (size_t o = 0; o < m->s->posed.outputs->count; o++)
        means[o] = m->statistics[STATISTICS * o + STAT_MEAN];
}

static void slopes(void *self, size_t period, const double *u, const double *way, double *found,
                   double *errors) {
    const measured *m = self;
    m->move[m->s->request->along.parameter] = way[load(m, period, u)];
    outputs_slope(m->meter, period, m->states, m->parameters, (cycle_move){way, m->move}, found,
                  errors);
}

/* `large` is NULL for dense algebra. */
static bool search_branch(const study *s, large_study *large, size_t index) {
    const bifmap_plugin *plugin = s->posed.plugin;
    const outputs *all = s->posed.outputs;
    const branch *b = &s->found->branches.items[index];
    const size_t middle = path_count(&b->rows) / 2;
    arena memory = {0};
    measured m = {
        s,
        output_meter_create(&memory, all),
        arena_doubles(&memory, b->rows.size),
        arena_copy(&memory, s->posed.parameters, plugin->parameter_count * sizeof(double)),
        arena_doubles(&memory, plugin->parameter_count),
        arena_doubles(&memory, statistics_count(all))};
    bool ok = !memory.failed;
    if (ok && large) {
        load(&m, b->period, path_row(&b->rows, middle));
        ok = units_choose(&large->model, b->period, m.states, m.parameters);
    }
    const algebra a = large ? sparse_algebra(large) : dense_algebra(s);
    ok = ok && extrema_find(&a, index, (cycle_means){&m, all->count, all->names, values, slopes});
    arena_free(&memory);
    return ok;
}

static bool find_extrema(run *r, watcher watch, failure *why) {
    const study s = continuation_study(r, watch);
    if (!s.posed.outputs)
        return true;
    arena memory = {0};
    large_study own = {.s = &s}, *large = s.request->multipliers ? &own : NULL;
    bool ok =
        !large ||
        (large_describe(&own.model, &s, &memory, why) &&
         (units_choose(&own.model, 1, s.posed.start, s.posed.parameters) || FAIL_MEMORY(why)));
    for (size_t i = 0; ok && i < s.found->branches.count &&
                       watcher_proceed(watch, "locating extrema", i, s.found->branches.count);
         i++)
        ok = search_branch(&s, large, i) || FAIL_MEMORY(why);
    arena_free(&memory);
    return ok;
}

static const char *kind_of(const extremum *one) {
    return one->maximum ? "maximum" : "minimum";
}

static void read_extremum(table_row *row) {
    const extremum *one = (const extremum *)row->source + row->group;
    const outputs *all = row->context;
    row_number(row, one->parameter);
    row_state(row, one->states);
    row_word(row, (unsigned)one->output, all->names[one->output]);
    row_word(row, one->maximum, kind_of(one));
    row_count(row, one->branch + 1);
    row_number(row, one->value);
    row_word(row, 0, one->stability);
    row_number(row, one->error);
}

static void publish_extrema(const run *r, publication *out) {
    const study traced = continuation_result(r), *s = &traced;
    const diagram *d = s->found;
    const outputs *all = s->posed.outputs;
    if (!all)
        return;
    const table rows = {read_extremum, d->extrema.items, all, .groups = d->extrema.count};
    table *t = publish_along(out, s, rows, "extrema", 0);
    columns_state(t);
    columns_add(t, "output kind branch value stability error");

    datum *list = put_list(out->summary, "extrema");
    out->account.rank = ACCOUNT_CONNECTIONS;
    account_title(&out->account, "Extrema of the outputs' means");
    account_headings(&out->account, "output\tkind\tbranch\t%s\terror\tmean\tstability\tstate",
                     study_parameter_name(s));
    for (size_t i = 0; i < d->extrema.count; i++) {
        const extremum *one = &d->extrema.items[i];
        const size_t period = d->branches.items[one->branch].period;
        const char *name = all->names[one->output], *stable = one->stability ? one->stability : "";
        datum *record = put_record(list, NULL);
        put_text(record, "output", name);
        put_text(record, "kind", kind_of(one));
        put_count(record, "branch", one->branch + 1);
        put_count(record, "period", period);
        put_parameters(record, r, parameters_at(out, s, one->parameter));
        put_number(record, "error", one->error);
        put_number(record, "value", one->value);
        put_text(record, "stability", one->stability);
        put_cycle(record, period, one->states);
        account_row(&out->account, AS_NAME("%s") "\t%s\t%zu\t%s\t%s\t%s\t%s\t%s", name,
                    kind_of(one), one->branch + 1,
                    value_within(one->parameter, one->error, ALL_DIGITS).text,
                    error_text(one->error).text, number_rounded(one->value, 12).text, stable,
                    say_state(out, one->states, IN_TABLE));
        if (i < MOST_SAID)
            say(out,
                "The mean of " AS_NAME("%s") " has a %s of " AS_VALUE(
                    "%s") " at %s = %s, on branch %zu%s%s%s. ",
                name, kind_of(one), number_rounded(one->value, USUAL_DIGITS).text,
                study_parameter_name(s),
                value_within(one->parameter, one->error, USUAL_DIGITS).text, one->branch + 1,
                *stable ? " (" : "", stable, *stable ? ")" : "");
    }
    account_drop_empty(&out->account);
    if (d->extrema.count > MOST_SAID)
        say(out, "In all there are %zu extrema.", d->extrema.count);
    say(out, "%s", d->extrema.count ? "\n" : "");
}

const analysis extrema_step = {
    .base = &continuation_analysis, .perform = find_extrema, .publish = publish_extrema};
