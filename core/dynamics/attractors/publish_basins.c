#include "dynamics/attractors/analysis.h"

#include "base/files.h"
#include "dynamics/simulation/analysis.h"
#include "run/publication.h"

enum { SAID_ATTRACTORS = 4 };

static double share_of(const basins_job *own, size_t starts) {
    return (double)starts / (double)basins_size(&own->request);
}

/* A group is a row of the grid. */
static void read_cells(table_row *row) {
    const basins_job *own = row->source;
    for (size_t axis = 0; axis < own->request.axis_count; axis++)
        row_number(row, own->found.nodes[axis][axis ? row->group : row->at]);
    row_number(row, own->found.labels[row->group * row->of->group_rows + row->at]);
}

static void read_attractors(table_row *row) {
    const basins_job *own = row->source;
    const attractor *one = &own->found.found.attractors[row->group];
    row_count(row, row->group + 1);
    row_word(row, one->kind, orbit_kind_name(one->kind));
    row_count(row, one->period);
    row_number(row, share_of(own, one->count));
    row_state(row, one->points);
    row_numbers(row, row->of->view->plugin->variable_count, one->exponents);
    row_invasion(row, one->invasion);
    row_statistics(row, own->found.statistics[row->group]);
}

static size_t point_rows(const table *t, size_t group) {
    return ((const attractor *)t->source)[group].point_count;
}

static void read_points(table_row *row) {
    const attractor *one = (const attractor *)row->source + row->group;
    row_count(row, row->group + 1);
    row_state(row, one->points + row->at * row->of->view->plugin->variable_count);
}

/* Returns that of the cells. */
static const table *publish_tables(publication *out, const basins_job *own) {
    const census *found = &own->found.found;
    const size_t across = own->request.axes[0].points;
    const table grid = {read_cells, own, .groups = basins_size(&own->request) / across,
                        .group_rows = across};
    table *cells = publish_table(out, grid, "basins");
    for (size_t axis = 0; axis < own->request.axis_count; axis++)
        column_coordinate(cells, own->request.axes[axis].variable);
    columns_add(cells, "attractor");

    table *t = publish_table(out, (table){read_attractors, own, .groups = found->attractor_count},
                             "attractors");
    columns_add(t, "attractor kind period share");
    columns_state(t);
    columns_numbered(t, "lyapunov", 1, out->posed.plugin->variable_count);
    const species_list all = species_of(out->posed.plugin, &out->memory);
    bool *absent = ARENA_NEW(&out->memory, bool, all.count);
    for (size_t k = 0; k < found->attractor_count; k++)
        mark_absent(all, found->attractors[k].invasion, absent);
    columns_of_invasion(t, all, absent);
    columns_of_statistics(t);

    const table points = {read_points, found->attractors, .groups = found->attractor_count,
                          .rows_of = point_rows};
    t = publish_table(out, points, "attractor-points");
    columns_add(t, "attractor");
    columns_state(t);
    return cells;
}

static void publish_attractor(publication *out, const basins_job *own, size_t index,
                              datum *record) {
    const attractor *one = &own->found.found.attractors[index];
    const double share = share_of(own, one->count);
    put_count(record, "id", index + 1);
    put_text(record, "kind", orbit_kind_name(one->kind));
    put_count(record, "period", one->period);
    put_numbers(record, "lyapunov", out->posed.plugin->variable_count, one->exponents);
    put_state(record, "state", one->points);
    put_number(record, "share", share);
    publish_outputs(out, record, own->found.statistics[index], index, "attractor %zu", index + 1);
    account_row(&out->account, "%zu\t%s\t%s%%\t%s\t%s", index + 1, attractor_describe(one).text,
                number_rounded(100 * share, 4).text,
                isinf(one->exponents[0]) ? "-inf" : number_rounded(one->exponents[0], 3).text,
                say_state(out, one->points, IN_TABLE));
}

/* The starts that lead to no attractor. */
static void publish_rest(publication *out, datum *record, const char *name, double share) {
    put_number(record, name, share);
    if (share > 0)
        account_row(&out->account, "\t%s\t%s%%", name, number_rounded(100 * share, 4).text);
}

static void say_basins(publication *out, const census *found, size_t total) {
    const size_t count = found->attractor_count,
                 said = count < SAID_ATTRACTORS ? count : SAID_ATTRACTORS;
    say(out, "The %zu starts lead to %s%s", total, say_count(count, "attractor", "attractors").text,
        !said          ? ""
        : said < count ? ". The commonest are "
                       : ": ");
    for (size_t k = 0; k < said; k++) {
        const attractor *one = &found->attractors[k];
        say(out, "%s%s %s (%s%s)", say_between(k, said), one->kind == ORBIT_CIRCLE ? "an" : "a",
            one->kind == ORBIT_CYCLE     ? say_cycle(one->period).text
            : one->kind == ORBIT_CIRCLE  ? "invariant circle"
            : one->kind == ORBIT_STRANGE ? "strange nonchaotic attractor"
                                         : "chaotic attractor",
            say_share(one->count, total).text, k ? "" : " of the starts");
    }
    if (found->escaped)
        say(out, ". From %s the orbit escapes", say_share(found->escaped, total).text);
    if (found->undecided)
        say(out, ". For %s the outcome is undecided", say_share(found->undecided, total).text);
    say(out, ".\n");
}

void publish_basins(const run *r, publication *out) {
    const basins_job *own = basins_of(r);
    const census *found = &own->found.found;
    if (!own->found.labels)
        return;
    const size_t total = basins_size(&own->request);
    account_title(&out->account, "Where %zu starts lead", total);
    account_headings(&out->account, "attractor\tkind\tshare\tlargest exponent\ta state");
    datum *list = put_list(out->summary, "attractors"), *whole = put_record(out->summary, "basins");
    datum *records[MOST_ATTRACTORS] = {0};
    for (size_t k = 0; k < found->attractor_count; k++) {
        records[k] = put_record(list, NULL);
        publish_attractor(out, own, k, records[k]);
    }
    put_table(whole, "file", publish_tables(out, own));
    put_count(whole, "points", total);
    publish_rest(out, whole, "escaped", share_of(own, found->escaped));
    publish_rest(out, whole, "undecided", share_of(own, found->undecided));
    for (size_t k = 0; k < found->attractor_count; k++)
        publish_invasion(out, records[k], found->attractors[k].invasion,
                         path_format("attractor %zu", k + 1).text);
    say_basins(out, found, total);
}
