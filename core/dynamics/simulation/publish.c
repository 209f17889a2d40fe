#include "dynamics/simulation/analysis.h"

#include "base/files.h"
#include "model/evaluation/sparsity.h"
#include "model/evaluation/turns.h"
#include "run/publication.h"

/* The account has so many exponents and rotations of an orbit, and tells so many periods apart. */
enum { TOLD_VALUES = 12, COUNTED_PERIODS = 8 };

typedef enum ending {
    ENDS_FIXED,
    ENDS_CYCLE,
    ENDS_CIRCLE,
    ENDS_STRANGE,
    ENDS_CHAOS,
    ENDS_UNSTABLE,
    ENDS_REPELLED,
    ENDS_GROWING,
    ENDS_ESCAPED,
    ENDS_UNSETTLED,
    ENDINGS
} ending;

/* What the orbit does, and the name of that in a scan's table. */
static const struct {
    const char *said, *listed;
} endings[ENDINGS] = {{"settles on a fixed point", NULL},
                      {"settles on a cycle", NULL},
                      {"settles on an invariant circle", "an invariant circle"},
                      {"settles on a strange nonchaotic attractor", "strange, but not chaos"},
                      {"is chaotic", "chaos"},
                      {"stays on an unstable cycle", "on an unstable cycle"},
                      {"stays on a set that repels its neighbours", "on another set that repels"},
                      {"grows without bound", "grows without bound"},
                      {"leaves the map's domain or overflows", "escapes"},
                      {"has not settled", "not settled"}};

static ending ending_of(fate end) {
    if (fate_repels(end))
        return end.period ? ENDS_UNSTABLE : ENDS_REPELLED;
    if (!end.attracting)
        return end.escaped_at ? ENDS_ESCAPED : ENDS_GROWING;
    if (end.kind == ORBIT_STRANGE)
        return ENDS_STRANGE;
    if (end.kind == ORBIT_CIRCLE || end.kind == ORBIT_CHAOS)
        return end.kind == ORBIT_CIRCLE ? ENDS_CIRCLE : ENDS_CHAOS;
    return end.period > 1 ? ENDS_CYCLE : end.period ? ENDS_FIXED : ENDS_UNSETTLED;
}

static void read_orbit(table_row *row) {
    const orbit_job *own = row->source;
    const bifmap_plugin *plugin = row->of->view->plugin;
    const size_t period = orbit_substeps(plugin), phase = row->group % period,
                 step = own->request.time.transient + row->group / period;
    row->time = period > 1 ? row->group : 0;
    row_count(row, step);
    row_state(row, own->found.detailed.states + row->group * plugin->variable_count);
    if (period > 1) {
        row_count(row, phase);
        row_number(row, (double)step + (double)phase / (double)period);
    }
    row_outputs(row, own->found.detailed.states + row->group * plugin->variable_count);
}

static size_t neighbour_rows(const table *t, size_t variable) {
    return ((const orbit_job *)t->source)->found.neighbours[variable].count;
}

static void read_neighbours(table_row *row) {
    const orbit_job *own = row->source;
    const bifmap_plugin *plugin = row->of->view->plugin;
    const series *one = &own->found.neighbours[row->group];
    row_count(row, own->request.time.transient + row->at);
    row_state(row, one->states + row->at * plugin->variable_count);
    row_number(row, one->distances[row->at]);
    row_word(row, (unsigned)row->group, plugin->variable_names[row->group]);
    row_outputs(row, one->states + row->at * plugin->variable_count);
}

static table *publish_series(publication *out, table described, const char *stem) {
    described.saving = SAVED_ALSO_SHOWN;
    table *t = publish_table(out, described, "%s", stem);
    columns_add(t, "step");
    columns_state(t);
    return t;
}

static void tell_settled(publication *out, const orbit *o) {
    account *told = &out->account;
    account_row(told, "period\t%s",
                o->end.period                  ? number_exact((double)o->end.period).text
                : o->end.kind == ORBIT_CIRCLE  ? "none: an invariant circle"
                : o->end.kind == ORBIT_CHAOS   ? "none: chaos"
                : o->end.kind == ORBIT_STRANGE ? "none: a strange nonchaotic set"
                                               : "none, or not settled yet");
    if (!o->end.attracting)
        account_row(told, "not attracting\t%s",
                    o->end.period
                        ? "the cycle is unstable; only the start or rounding holds the orbit on it"
                    : fate_repels(o->end) ? "a nudge grows; only the start or rounding keeps a "
                                            "variable constant, or two in step"
                                          : "the orbit grows without bound, or escapes later");
    for (size_t i = 0, angle = 0; i < out->listed.count && angle < TOLD_VALUES; i++)
        if (view_turn(&out->listed, i) > 0)
            account_row(told, "rotation of %s\t%s turns a step", out->listed.names[i],
                        number_rounded(o->rotations[angle++], USUAL_DIGITS).text);
    text exponents = {0};
    for (size_t i = 0; i < o->exponent_count && i < TOLD_VALUES; i++)
        text_format(&exponents, "%s%s", i ? ", " : "",
                    isnan(o->exponents[i]) ? "undefined" : number_rounded(o->exponents[i], 4).text);
    account_row(told, "Lyapunov exponents\t%s", say_kept(&out->memory, &exponents));
}

/* `last` is its last state, or NULL. */
static void tell_orbit(publication *out, const orbit_job *own, const double *last) {
    const orbit *o = &own->found;
    const ending end = ending_of(o->end);
    account_title(&out->account, "Orbit from %s", say_state(out, out->posed.start, IN_TABLE));
    if (last)
        account_row(&out->account, "at step %zu\t%s",
                    own->request.time.transient + o->own.count - 1, say_state(out, last, IN_TABLE));
    say(out, "The orbit from %s %s", say_state(out, out->posed.start, IN_SENTENCE),
        o->finished ? endings[end].said : "was not followed to its end");
    if (o->finished && o->end.escaped_at) {
        account_row(&out->account, "at step %zu\tit leaves the map's domain, or overflows",
                    o->end.escaped_at);
        say(out, " at step %zu", o->end.escaped_at);
    } else if (o->finished) {
        tell_settled(out, o);
        if (end == ENDS_CYCLE || end == ENDS_UNSTABLE)
            say(out, " of period %zu", o->end.period);
        if (o->exponent_count && isfinite(o->exponents[0]))
            say(out, ". Its largest Lyapunov exponent is " AS_VALUE("%s"),
                number_rounded(o->exponents[0], 3).text);
    }
    say(out, ".\n");
}

void publish_orbit(const run *r, publication *out) {
    const orbit_job *own = orbit_of(r);
    const orbit *o = &own->found;
    const bifmap_plugin *plugin = r->posed.plugin;
    table *t = publish_series(out, (table){read_orbit, own, .groups = o->detailed.count}, "orbit");
    if (orbit_substeps(plugin) > 1) {
        columns_add(t, "phase time");
    }
    columns_of_outputs(t);
    const table nearby = {read_neighbours, own, .groups = o->neighbour_count,
                          .rows_of = neighbour_rows};
    table *neighbours = nearby.groups ? publish_series(out, nearby, "orbit-neighbours") : NULL;
    columns_add(neighbours, "distance perturbed");
    columns_of_outputs(neighbours);

    const bool measured = o->finished && !o->end.escaped_at;
    datum *record = put_record(out->summary, "orbit");
    put_table(record, "file", t);
    put_integer(record, "period", o->finished ? (double)o->end.period : (double)NAN);
    put_numbers(record, "lyapunov", o->exponent_count, measured ? o->exponents : NULL);
    put_integer(record, "escaped_at", o->end.escaped_at ? (double)o->end.escaped_at : (double)NAN);
    put_table(record, "neighbours", neighbours);
    put_json(record, "attracting", o->finished ? json_boolean(o->end.attracting) : json_null());
    put_text(record, "kind", o->finished ? orbit_kind_name(o->end.kind) : NULL);
    for (size_t i = 0, angle = 0; i < out->listed.count; i++)
        if (view_turn(&out->listed, i) > 0)
            put_number(record, arena_format(&out->memory, "rotation_%s", out->listed.names[i]),
                       measured ? o->rotations[angle++] : (double)NAN);
    const whole_state last = {
        1, o->own.count ? o->own.states + (o->own.count - 1) * plugin->variable_count : NULL,
        .rotations = measured && turns_angle_count(plugin) ? o->rotations : NULL};
    if (out->condensed && last.states)
        put_table(record, "state_file", publish_whole_state(out, last, "orbit-state"));
    publish_outputs(out, record, measured ? o->statistics : NULL, 0, "the orbit");
    tell_orbit(out, own, last.states);
    if (o->invasion)
        publish_invasion(out, record, o->invasion, "the orbit");
}

static void read_scan(table_row *row) {
    const scan_job *own = row->source;
    const scan *found = &own->found;
    const size_t cell = found->first + row->group;
    const fate end = found->fates[cell];
    for (size_t axis = 0; axis < own->request.axis_count; axis++)
        row_number(row, scan_value(&own->request, axis, cell));
    row_count(row, end.period);
    row_numbers(row, found->exponent_count, found->exponents + cell * found->exponent_count);
    row_number(row, end.escaped_at ? (double)end.escaped_at : (double)NAN);
    row_word(row, end.attracting, end.attracting ? "true" : "false");
    /* A condensed model has no column for an angle. */
    if (!row->of->view->quantities)
        row_numbers(row, found->angle_count, found->rotations + cell * found->angle_count);
    row_word(row, end.kind, orbit_kind_name(end.kind));
    row_invasion(row, scan_invasion(found, cell));
    row_statistics(row, found->statistics + cell * statistics_count(row->of->outputs));
}

static const table *publish_scan(publication *out, const scan_job *own, const char *stem) {
    const table cells = {read_scan, own, .groups = own->found.done - own->found.first};
    table *t = publish_table(out, cells, "%s", stem);
    for (size_t axis = 0; axis < own->request.axis_count; axis++)
        column_parameter(t, own->request.axes[axis].range.parameter);
    columns_add(t, "period");
    columns_numbered(t, "lyapunov", 1, own->found.exponent_count);
    columns_add(t, "escaped_at attracting");
    columns_of_angles(t, "rotation");
    columns_add(t, "kind");
    columns_of_invasion(t, own->found.species, absent_in_sweep(out, &own->found));
    columns_of_statistics(t);
    return t;
}

/* The cells of a scan that have one outcome. */
typedef struct tally {
    size_t count, first;
} tally;

static void tell_tally(publication *out, const scan_request *request, const char *name, tally one) {
    if (one.count)
        account_row(&out->account, "%s\t%zu\t%s", name, one.count,
                    request->axis_count == 1
                        ? number_rounded(scan_value(request, 0, one.first), 6).text
                        : "");
}

static void say_scan(publication *out, const scan_job *own, const tally *ends) {
    const scan_request *request = &own->request;
    const size_t total = own->found.done - own->found.first;
    size_t kinds = 0, said = 0;
    for (size_t i = 0; i < request->axis_count; i++)
        say(out, "%s %s", i ? " and" : "For", say_varied(out, request->axes[i].range));
    say(out, ", the run simulated %s.", say_count(total, "orbit", "orbits").text);
    for (ending end = 0; end < ENDINGS; end++)
        kinds += ends[end].count > 0;
    for (ending end = 0; end < ENDINGS; end++)
        if (ends[end].count) {
            say(out, "%s%s in %s%s", said ? say_between(said, kinds) : " The orbit ",
                endings[end].said, say_share(ends[end].count, total).text, said ? "" : " of cases");
            said++;
        }
    if (ends[ENDS_CHAOS].count && request->axis_count == 1)
        say(out, ". The lowest of these values with chaos is %s = %s",
            out->posed.plugin->parameter_names[request->axes[0].range.parameter],
            number_rounded(scan_value(request, 0, ends[ENDS_CHAOS].first), 6).text);
    say(out, kinds ? ".\n" : "\n");
}

static const char *say_cell(publication *out, const scan_request *request, size_t cell) {
    const char *names[2];
    double values[2];
    for (size_t axis = 0; axis < request->axis_count; axis++) {
        names[axis] = out->posed.plugin->parameter_names[request->axes[axis].range.parameter];
        values[axis] = scan_value(request, axis, cell);
    }
    return say_values(&out->memory, request->axis_count, names, values, IN_TABLE);
}

static void tell_means(publication *out, const scan_job *own) {
    const outputs *all = out->posed.outputs;
    const size_t width = statistics_count(all);
    account_title(&out->account, "Means of the outputs over these orbits");
    account_headings(&out->account, "output\tleast\tat\tgreatest\tat");
    for (size_t k = 0; k < all->count && own->found.first < own->found.done; k++) {
        const double *means = own->found.statistics + STATISTICS * k + STAT_MEAN;
        size_t least = own->found.first, most = least;
        for (size_t cell = least; cell < own->found.done; cell++) {
            const bool none = isnan(means[least * width]);
            least = none || means[cell * width] < means[least * width] ? cell : least;
            most = none || means[cell * width] > means[most * width] ? cell : most;
        }
        if (isnan(means[least * width]))
            account_row(&out->account, "%s\tno value", all->names[k]);
        else
            account_row(&out->account, "%s\t%s\t%s\t%s\t%s", all->names[k],
                        number_rounded(means[least * width], USUAL_DIGITS).text,
                        say_cell(out, &own->request, least),
                        number_rounded(means[most * width], USUAL_DIGITS).text,
                        say_cell(out, &own->request, most));
    }
    account_drop_empty(&out->account);
}

static void tell_scan(publication *out, const scan_job *own) {
    const scan_request *request = &own->request;
    const char *const *names = out->posed.plugin->parameter_names;
    tally ends[ENDINGS] = {0}, periods[COUNTED_PERIODS + 1] = {0}; /* 0 for all longer ones */
    for (size_t cell = own->found.done; cell-- > own->found.first;) {
        const ending end = ending_of(own->found.fates[cell]);
        const size_t period = own->found.fates[cell].period;
        tally *of_period = &periods[period > COUNTED_PERIODS ? 0 : period];
        ends[end] = (tally){ends[end].count + 1, cell};
        if (end <= ENDS_CYCLE)
            *of_period = (tally){of_period->count + 1, cell};
    }
    const bool sweep = request->axis_count == 1;
    account_title(&out->account, "%s of %s%s%s%s, %zu orbits", sweep ? "Sweep" : "Plane",
                  names[request->axes[0].range.parameter], sweep ? "" : " and ",
                  sweep ? "" : names[request->axes[1].range.parameter],
                  request->from == FROM_UP     ? ", going up"
                  : request->from == FROM_DOWN ? ", going down"
                                               : "",
                  own->found.done - own->found.first);
    account_headings(&out->account, "outcome\torbits\tfirst at");
    tell_tally(out, request, endings[ENDS_UNSETTLED].listed, ends[ENDS_UNSETTLED]);
    for (size_t period = 1; period <= COUNTED_PERIODS; period++)
        tell_tally(out, request, path_format("period %zu", period).text, periods[period]);
    tell_tally(out, request, "a longer period", periods[0]);
    for (ending end = ENDS_CIRCLE; end < ENDS_UNSETTLED; end++)
        tell_tally(out, request, endings[end].listed, ends[end]);
    if (out->posed.outputs)
        tell_means(out, own);
    say_scan(out, own, ends);
}

static size_t state_rows(const table *t, size_t cell) {
    return ((const scan_job *)t->source)->found.state_counts[cell];
}

/* The context is the parameter of each cell, which is too slow to work out for every state. */
static void read_states(table_row *row) {
    const scan_job *own = row->source;
    const state_view *view = row->of->view;
    const size_t width = row->of->as_norms ? view->norms.count : view->plugin->variable_count;
    row_number(row, ((const double *)row->context)[row->group]);
    row_state(row, own->found.states + (row->group * own->found.room + row->at) * width);
}

/* The context is the name of each angle. */
static void read_rotations(table_row *row) {
    const scan_job *own = row->source;
    const size_t cell = own->found.first + row->group;
    row_number(row, scan_value(&own->request, 0, cell));
    row_word(row, (unsigned)row->at, ((const char *const *)row->context)[row->at]);
    row_number(row, own->found.rotations[cell * own->found.angle_count + row->at]);
}

/* Of a condensed model, whose sweep would need a column for each angle. */
static const table *publish_rotations(publication *out, const scan_job *own) {
    const bifmap_plugin *plugin = out->posed.plugin;
    const char **names = ARENA_NEW(&out->memory, const char *, own->found.angle_count);
    for (size_t i = 0, angle = 0; names && i < plugin->variable_count; i++)
        if (turn_length(plugin, i) > 0)
            names[angle++] = plugin->variable_names[i];
    const table rotations = {read_rotations,
                             own,
                             names,
                             .groups = own->found.done - own->found.first,
                             .group_rows = own->found.angle_count,
                             .rank = RANK_WHOLE_STATES};
    table *t = publish_table(out, rotations, "sweep-rotations");
    column_parameter(t, own->request.axes[0].range.parameter);
    columns_add(t, "variable rotation");
    return t;
}

void publish_sweep(const run *r, publication *out) {
    const scan_job *own = sweep_of(r);
    datum *record = put_record(out->summary, "sweep");
    put_table(record, "file", publish_scan(out, own, "sweep"));
    double *values = arena_doubles(&out->memory, own->found.done);
    for (size_t cell = 0; values && cell < own->found.done; cell++)
        values[cell] = scan_value(&own->request, 0, cell);
    const table states = {read_states,
                          own,
                          values,
                          .groups = values ? own->found.done : 0,
                          .rows_of = state_rows,
                          .as_norms = plugin_is_huge(r->posed.plugin),
                          .saving = SAVED_ALSO_SHOWN};
    table *t = publish_table(out, states, "sweep-states");
    column_parameter(t, own->request.axes[0].range.parameter);
    columns_state(t);
    put_table(record, "states", t);
    put_count(record, "points", own->found.done - own->found.first);
    put_text(record, "from", scan_origin_names[own->request.from]);
    if (out->condensed && own->found.angle_count)
        put_table(record, "rotations", publish_rotations(out, own));
    if (own->request.from != FROM_ALL) /* whose attractors say more */
        tell_scan(out, own);
    tell_sweep_invasion(out, own);
}

void publish_plane(const run *r, publication *out) {
    const scan_job *own = plane_of(r);
    datum *record = put_record(out->summary, "plane");
    put_table(record, "file", publish_scan(out, own, "plane"));
    put_count(record, "points", own->found.done);
    put_text(record, "from", scan_origin_names[own->request.from]);
    tell_scan(out, own);
}
