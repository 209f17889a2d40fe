#include "invariant/connections/analysis.h"

#include "base/vector.h"
#include "bifurcation/branches/analysis.h"
#include "bifurcation/diagram/publish.h"

/* The account has so many tangencies. */
enum { MOST_TOLD = 12 };
/* Its files follow those of manifolds. */
enum { FILE_RANK = 2 };

static void read_connection(table_row *row) {
    const path *rows = row->source;
    row_number(row, path_parameter(rows, row->group));
    row_state(row, path_kept(rows, row->group) + CONNECTION_POINT);
    row_number(row, path_kept(rows, row->group)[CONNECTION_STEPS]);
    row_label(row, rows);
}

static void publish_connection(publication *out, const study *s, const connection *c, size_t id,
                               datum *record) {
    const table rows = {read_connection, &c->rows, .groups = path_count(&c->rows),
                        .rank = FILE_RANK};
    table *t = publish_along(out, s, rows, "connection-%zu", id);
    columns_state(t);
    columns_add(t, "steps type");
    put_count(record, "id", id);
    put_text(record, "type", point_code(c->type));
    datum *branches = put_list(record, "branches"), *periods = put_list(record, "periods");
    for (size_t end = 0; end < 2; end++) {
        put_count(branches, NULL, c->branches[end] + 1);
        put_count(periods, NULL, c->periods[end]);
    }
    put_path(record, t, &c->rows);
    text_format(&out->effort, "connection %zu", id);
    tell_effort(out, &c->rows);
}

static void read_tangency(table_row *row) {
    const tangency *one = row->source;
    row_number(row, (double)row->group - (double)one->farthest);
    row_state(row, one->orbit + 2 * row->group);
}

static void publish_tangency(publication *out, const study *s, const connection_list *found,
                             size_t index) {
    const tangency *one = &found->tangencies.items[index];
    const connection *c = &found->connections.items[one->connection];
    const double *parameters = parameters_at(out, s, one->parameter);
    const table orbit = {read_tangency, one, .groups = one->count, .parameters = parameters,
                         .rank = FILE_RANK};
    table *t = publish_table(out, orbit, "tangency-%zu", index + 1);
    columns_add(t, "step");
    columns_state(t);

    datum *record = list_point(out, s, c->type,
                               (listed_point){.period = c->periods[0],
                                              .carrier = c->branches[0],
                                              .parameters = parameters,
                                              .error = one->error,
                                              .states = one->saddles[0],
                                              .multipliers = one->multipliers,
                                              .multiplier_count = 2});
    datum *target = put_record(record, "target");
    put_count(target, "period", c->periods[1]);
    put_count(target, "branch", c->branches[1] + 1);
    put_cycle(target, c->periods[1], one->saddles[1]);
    put_count(record, "connection", one->connection + 1);
    put_count(record, "steps", one->steps);
    put_state(record, "point", one->orbit + 2 * one->farthest);
    put_table(record, "orbit", t);
    const char *ends[2];
    for (size_t end = 0; end < 2; end++)
        ends[end] = arena_format(&out->memory, "branch %zu: %s", c->branches[end] + 1,
                                 say_state(out, one->saddles[end], IN_TABLE));
    if (index < MOST_TOLD && !out->memory.failed)
        account_row(&out->account, AS_TERM("%s", "%s") "\t%s\t%s\t%zu\t%s\t%s\t%zu",
                    point_code(c->type), point_name(c->type),
                    value_within(one->parameter, one->error, ALL_DIGITS).text,
                    error_text(one->error).text, one->steps, ends[0],
                    c->type == POINT_HOM ? "itself" : ends[1], one->connection + 1);
}

void publish_connections(const run *r, publication *out) {
    const study traced = continuation_result(r), *s = &traced;
    const connection_list *found = &connections_of(r)->found;
    const size_t followed = found->connections.count, count = found->tangencies.count;
    datum *list = put_list(out->summary, "connections");
    for (size_t i = 0; i < followed; i++)
        publish_connection(out, s, &found->connections.items[i], i + 1, put_record(list, NULL));
    out->account.rank = ACCOUNT_CONNECTIONS;
    account_title(
        &out->account, "Connections between saddles: %zu followed, with %zu %s%s", followed, count,
        count == 1 ? "tangency" : "tangencies",
        count > MOST_TOLD ? "; those of the shortest are here, and all are in summary.json" : "");
    account_headings(&out->account, "type\t%s\terror\tsteps\tfrom\tto\tconnection",
                     study_parameter_name(s));
    interval span = {INFINITY, -INFINITY};
    for (size_t i = 0; i < count; i++) {
        publish_tangency(out, s, found, i);
        span.lower = smaller(span.lower, found->tangencies.items[i].parameter);
        span.upper = larger(span.upper, found->tangencies.items[i].parameter);
    }
    say(out, "The run followed %s",
        say_count(followed, "orbit that connects saddles", "orbits that connect saddles").text);
    if (followed)
        say(out, ", and found %s%s", say_count(count, "tangency", "tangencies").text,
            count ? ", where such orbits appear or vanish, at " : "");
    if (span.upper > span.lower)
        say(out, "%s", say_along(out, s, span.lower, span.upper));
    else if (count)
        say(out, "%s = %s", study_parameter_name(s), number_rounded(span.lower, USUAL_DIGITS).text);
    say(out, ".\n");
}
