#include "dynamics/attractors/analysis.h"

#include "dynamics/simulation/analysis.h"
#include "model/evaluation/turns.h"
#include "run/publication.h"

enum { TOLD_ROWS = 20, TOLD_CHANGES = 5 };

static double share_of(const scan_request *request, size_t starts) {
    return (double)starts / (double)request->start_count;
}

/* In each table a group is a value of the sweep, whose request is the context. */
static const sweep_slice *slice_of(const table *t, size_t cell) {
    return (const sweep_slice *)t->source + cell;
}

static size_t attractor_rows(const table *t, size_t cell) {
    return slice_of(t, cell)->attractors.count;
}

static void read_attractors(table_row *row) {
    const bifmap_plugin *plugin = row->of->view->plugin;
    const sighting *one = &slice_of(row->of, row->group)->attractors.items[row->at];
    row_number(row, scan_value(row->context, 0, row->group));
    row_count(row, one->track);
    row_count(row, one->seen.period);
    row_number(row, one->seen.exponents[0]);
    row_number(row, share_of(row->context, one->seen.count));
    row_word(row, one->seen.kind, orbit_kind_name(one->seen.kind));
    row_numbers(row, plugin->variable_count - 1, one->seen.exponents + 1);
    row_state(row, one->seen.points);
    row_numbers(row, turns_angle_count(plugin), one->rotations);
    row_invasion(row, one->seen.invasion);
    row_statistics(row, one->statistics);
}

static size_t point_rows(const table *t, size_t cell) {
    size_t count = 0;
    for (size_t k = 0; k < attractor_rows(t, cell); k++)
        count += slice_of(t, cell)->attractors.items[k].seen.point_count;
    return count;
}

static void read_points(table_row *row) {
    const sighting *one = slice_of(row->of, row->group)->attractors.items;
    size_t at = row->at;
    for (; at >= one->seen.point_count; one++)
        at -= one->seen.point_count;
    row_number(row, scan_value(row->context, 0, row->group));
    row_state(row, one->seen.points + at * row->of->view->plugin->variable_count);
    row_count(row, one->track);
}

static void read_shares(table_row *row) {
    const sweep_slice *slice = slice_of(row->of, row->group);
    row_number(row, scan_value(row->context, 0, row->group));
    row_count(row, slice->attractors.count);
    row_number(row, share_of(row->context, slice->escaped));
    row_number(row, share_of(row->context, slice->undecided));
}

/* The summary's `sweep` names its file under `key`. */
static table *publish_slices(const run *r, publication *out, table described, const char *stem,
                             const char *key) {
    described.source = coexistence_of(r)->found.slices;
    described.groups = coexistence_of(r)->found.done;
    described.context = &sweep_of(r)->request;
    table *t = publish_table(out, described, "sweep-%s", stem);
    column_parameter(t, sweep_of(r)->request.axes[0].range.parameter);
    put_table(datum_at(out->summary, "sweep"), key, t);
    return t;
}

static void publish_tables(const run *r, publication *out) {
    table *t = publish_slices(r, out, (table){read_attractors, .rows_of = attractor_rows},
                              "attractors", "attractors");
    columns_add(t, "attractor period lyapunov_1 share kind");
    columns_numbered(t, "lyapunov", 2, r->posed.plugin->variable_count);
    columns_state(t);
    columns_of_angles(t, "rotation");
    const coexistence *found = &coexistence_of(r)->found;
    const species_list all = species_of(r->posed.plugin, &out->memory);
    bool *absent = ARENA_NEW(&out->memory, bool, all.count);
    for (size_t cell = 0; cell < found->done; cell++)
        for (size_t k = 0; k < found->slices[cell].attractors.count; k++)
            mark_absent(all, found->slices[cell].attractors.items[k].seen.invasion, absent);
    columns_of_invasion(t, all, absent);
    columns_of_statistics(t);
    t = publish_slices(r, out,
                       (table){read_points, .rows_of = point_rows, .saving = SAVED_ALSO_SHOWN},
                       "attractor-states", "attractor_states");
    columns_state(t);
    columns_add(t, "attractor");
    t = publish_slices(r, out, (table){.read = read_shares}, "shares", "shares");
    columns_add(t, "attractors escaped undecided");
}

static number_text value_at(const scan_request *request, size_t cell) {
    return number_rounded(scan_value(request, 0, cell), 6);
}

static void add_kind(text *out, const char *before, const attractor *seen) {
    if (seen->period)
        text_format(out, "%speriod %zu", before, seen->period);
    else
        text_format(out, "%s%s", before, orbit_kind_name(seen->kind));
}

/* "period 1, period 2, ..., chaos": the first few changes, and what it is in the end. */
static void tell_track(publication *out, const scan_request *request, const coexistence *found,
                       size_t track) {
    const attractor_track span = found->tracks.items[track - 1];
    const attractor *before = NULL;
    size_t changes = 0, most = 0;
    text story = {0};
    for (size_t cell = span.first; cell <= span.last; cell++) {
        const sighting *one = coexistence_at(found, cell, track);
        if (!one)
            continue;
        most = one->seen.count > most ? one->seen.count : most;
        if ((!before || before->kind != one->seen.kind || before->period != one->seen.period) &&
            ++changes < TOLD_CHANGES)
            add_kind(&story, before ? ", " : "", &one->seen);
        before = &one->seen;
    }
    if (changes >= TOLD_CHANGES)
        add_kind(&story, changes > TOLD_CHANGES ? ", ..., " : ", ", before);
    account_row(&out->account, "%zu\t%s\t%s\t%s%s%%\t%s", track, value_at(request, span.first).text,
                value_at(request, span.last).text, most ? "" : "below ",
                number_rounded(100 * share_of(request, most ? most : 1), 3).text,
                say_kept(&out->memory, &story));
}

/* Where more than one attractor is found at once. */
static void tell_intervals(publication *out, const scan_request *request, const coexistence *found,
                           const char *name) {
    account *told = &out->account;
    size_t intervals = 0, shared = 0, most_of_all = 0;
    account_title(told, "Where attractors coexist, in %s", name);
    account_headings(told, "from\tto\tmost at once");
    for (size_t cell = 0; cell < found->done; cell++) {
        const size_t first = cell;
        size_t most = 0;
        for (; cell < found->done && found->slices[cell].attractors.count > 1; cell++)
            if (found->slices[cell].attractors.count > most)
                most = found->slices[cell].attractors.count;
        shared += cell - first;
        most_of_all = most > most_of_all ? most : most_of_all;
        if (most && intervals++ < TOLD_ROWS)
            account_row(told, "%s\t%s\t%zu", value_at(request, first).text,
                        value_at(request, cell - 1).text, most);
    }
    account_drop_empty(told);
    if (intervals > TOLD_ROWS)
        account_title(told, "%zu more such intervals are in sweep-shares.csv.",
                      intervals - TOLD_ROWS);
    if (intervals) {
        say(out,
            " At %zu of the %zu values the outcome depends on the start, with up to %zu attractors "
            "at once.",
            shared, found->done, most_of_all);
    } else {
        account_title(told, "No value was found to have more than one attractor.");
        say(out, " No value was found to have more than one.");
    }
}

void publish_coexistence(const run *r, publication *out) {
    const scan_request *request = &sweep_of(r)->request;
    const coexistence *found = &coexistence_of(r)->found;
    const char *name = r->posed.plugin->parameter_names[request->axes[0].range.parameter];
    const size_t count = found->tracks.count;
    account *told = &out->account;
    publish_tables(r, out);
    put_count(datum_at(out->summary, "sweep"), "starts", request->start_count);
    say(out, "For %s, %zu starts at each value led to %s.", say_varied(out, request->axes[0].range),
        request->start_count, say_count(count, "attractor", "attractors").text);
    if (count) {
        account_title(told, "Attractors along %s, from %zu starts at each value", name,
                      request->start_count);
        account_headings(told, "attractor\tfrom\tto\tgreatest share\tkind");
        for (size_t track = 1; track <= count; track++)
            if (coexistence_rank(found, track, TOLD_ROWS) < TOLD_ROWS)
                tell_track(out, request, found, track);
        if (count > TOLD_ROWS)
            account_title(told, "%zu that last less long are in sweep-attractors.csv.",
                          count - TOLD_ROWS);
        tell_intervals(out, request, found, name);
    } else if (found->done)
        account_title(told, "No start in the bounds reached an attractor, at any value of %s.",
                      name);
    say(out, "\n");
}
