#include "report/coexistence_report.h"

#include "base/files.h"
#include "base/number.h"
#include "model/evaluation/turns.h"
#include "output/csv.h"

enum { SHOWN_ROWS = 20, SHOWN_CHANGES = 5 };

static const char *parameter_of(const results *all) {
    return all->asked->posed.plugin
        ->parameter_names[asked_sweep(all->asked)->axes[0].range.parameter];
}

static double share_of(const results *all, size_t starts) {
    return (double)starts / (double)asked_sweep(all->asked)->start_count;
}

static csv *begin_file(const results *all, const char *name, folder *f, failure *why) {
    csv *out = csv_open(f, name, all->asked->posed.plugin, why);
    if (out)
        csv_word(out, parameter_of(all));
    return out;
}

static bool write_attractors(const results *all, folder *f, failure *why) {
    const bifmap_plugin *plugin = all->asked->posed.plugin;
    const size_t n = plugin->variable_count;
    csv *out = begin_file(all, SWEEP_ATTRACTORS_FILE, f, why);
    if (!out)
        return false;
    static const char *const headings[] = {"attractor", "period", "lyapunov_1", "share", "kind"};
    for (size_t i = 0; i < COUNT_OF(headings); i++)
        csv_heading(out, "%s", headings[i]);
    for (size_t i = 2; i <= n; i++)
        csv_heading(out, "lyapunov_%zu", i);
    csv_variable_headings(out);
    for (size_t i = 0; i < n; i++)
        if (turn_length(plugin, i) > 0)
            csv_heading(out, "rotation_%s", plugin->variable_names[i]);
    csv_end_row(out);
    for (size_t cell = 0; cell < all->coexisting.done; cell++)
        for (size_t k = 0; k < all->coexisting.slices[cell].attractors.count; k++) {
            const sighting *one = &all->coexisting.slices[cell].attractors.items[k];
            const double first[] = {scan_value(asked_sweep(all->asked), 0, cell),
                                    (double)one->track, (double)one->seen.period,
                                    one->seen.exponents[0], share_of(all, one->seen.count)};
            csv_numbers(out, COUNT_OF(first), first);
            csv_word(out, orbit_kind_name(one->seen.kind));
            csv_numbers(out, n - 1, one->seen.exponents + 1);
            csv_numbers(out, n, one->seen.points);
            csv_numbers(out, turns_angle_count(plugin), one->rotations);
            csv_end_row(out);
        }
    return csv_close(out, why);
}

static bool write_points(const results *all, folder *f, failure *why) {
    const size_t n = all->asked->posed.plugin->variable_count;
    csv *out = begin_file(all, SWEEP_POINTS_FILE, f, why);
    if (!out)
        return false;
    csv_variable_headings(out);
    csv_heading(out, "attractor");
    csv_end_row(out);
    for (size_t cell = 0; cell < all->coexisting.done; cell++) {
        const number_text value = number_exact(scan_value(asked_sweep(all->asked), 0, cell));
        for (size_t k = 0; k < all->coexisting.slices[cell].attractors.count; k++) {
            const sighting *one = &all->coexisting.slices[cell].attractors.items[k];
            for (size_t at = 0; at < one->seen.point_count; at++) {
                csv_word(out, value.text);
                csv_numbers(out, n, one->seen.points + at * n);
                csv_number(out, (double)one->track);
                csv_end_row(out);
            }
        }
    }
    return csv_close(out, why);
}

static bool write_shares(const results *all, folder *f, failure *why) {
    csv *out = begin_file(all, SWEEP_SHARES_FILE, f, why);
    if (!out)
        return false;
    csv_heading(out, "attractors");
    csv_heading(out, "escaped");
    csv_heading(out, "undecided");
    csv_end_row(out);
    for (size_t cell = 0; cell < all->coexisting.done; cell++) {
        const sweep_slice *slice = &all->coexisting.slices[cell];
        const double row[] = {scan_value(asked_sweep(all->asked), 0, cell),
                              (double)slice->attractors.count, share_of(all, slice->escaped),
                              share_of(all, slice->undecided)};
        csv_numbers(out, COUNT_OF(row), row);
        csv_end_row(out);
    }
    return csv_close(out, why);
}

bool write_coexistence_files(const results *all, folder *f, failure *why) {
    return !scan_is_of_all(asked_sweep(all->asked)) ||
           (write_attractors(all, f, why) && write_points(all, f, why) &&
            write_shares(all, f, why));
}

static void put_span(const results *all, size_t first, size_t last, tables *out) {
    tables_cell(out, "%s", number_rounded(scan_value(asked_sweep(all->asked), 0, first), 6).text);
    tables_cell(out, "%s", number_rounded(scan_value(asked_sweep(all->asked), 0, last), 6).text);
}

static void add_kind(text *out, const attractor *seen) {
    if (seen->period)
        text_format(out, "period %zu", seen->period);
    else
        text_add(out, orbit_kind_name(seen->kind));
}

/* "period 1, period 2, ..., chaos": the first few changes, and what it is in the end. */
static void tell_track(const results *all, size_t track, tables *out) {
    const attractor_track span = all->coexisting.tracks.items[track - 1];
    const attractor *before = NULL;
    size_t changes = 0, most = 0;
    text story = {0};
    for (size_t cell = span.first; cell <= span.last; cell++) {
        const sighting *one = coexistence_at(&all->coexisting, cell, track);
        if (!one)
            continue;
        most = one->seen.count > most ? one->seen.count : most;
        if ((!before || before->kind != one->seen.kind || before->period != one->seen.period) &&
            ++changes < SHOWN_CHANGES) {
            text_add(&story, before ? ", " : "");
            add_kind(&story, &one->seen);
        }
        before = &one->seen;
    }
    if (changes >= SHOWN_CHANGES) {
        text_add(&story, changes > SHOWN_CHANGES ? ", ..., " : ", ");
        add_kind(&story, before);
    }
    tables_cell(out, "%zu", track);
    put_span(all, span.first, span.last, out);
    tables_cell(out, "%s%s%%", most ? "" : "below ",
                number_rounded(100 * share_of(all, most ? most : 1), 3).text);
    tables_take(out, &story);
}

/* Of many attractors, those that last longest. */
static void tell_tracks(const results *all, tables *out) {
    const coexistence *found = &all->coexisting;
    static const char *const headings[] = {"attractor", "from", "to", "greatest share", "kind"};
    const file_path title = path_format("Attractors along %s, from %zu starts at each value",
                                        parameter_of(all), asked_sweep(all->asked)->start_count);
    tables_headed(out, title.text, headings, COUNT_OF(headings));
    for (size_t track = 1; track <= found->tracks.count; track++)
        if (coexistence_rank(found, track, SHOWN_ROWS) < SHOWN_ROWS)
            tell_track(all, track, out);
    if (found->tracks.count > SHOWN_ROWS)
        tables_begin(out, 0, "%zu that last less long are in " SWEEP_ATTRACTORS_FILE ".",
                     found->tracks.count - SHOWN_ROWS);
}

static void tell_intervals(const results *all, tables *out) {
    const coexistence *found = &all->coexisting;
    static const char *const headings[] = {"from", "to", "most at once"};
    size_t intervals = 0;
    for (size_t cell = 0; cell < found->done; cell++) {
        const size_t first = cell;
        size_t most = 0;
        for (; cell < found->done && found->slices[cell].attractors.count > 1; cell++)
            if (found->slices[cell].attractors.count > most)
                most = found->slices[cell].attractors.count;
        if (!most || intervals++ >= SHOWN_ROWS)
            continue;
        if (intervals == 1)
            tables_headed(out,
                          path_format("Where attractors coexist, in %s", parameter_of(all)).text,
                          headings, COUNT_OF(headings));
        put_span(all, first, cell - 1, out);
        tables_cell(out, "%zu", most);
    }
    if (!intervals)
        tables_begin(out, 0, "No value was found to have more than one attractor.");
    else if (intervals > SHOWN_ROWS)
        tables_begin(out, 0, "%zu more such intervals are in " SWEEP_SHARES_FILE ".",
                     intervals - SHOWN_ROWS);
}

void account_of_coexistence(const results *all, tables *out) {
    if (all->coexisting.tracks.count) {
        tell_tracks(all, out);
        tell_intervals(all, out);
    } else if (all->coexisting.done) {
        tables_begin(out, 0, "No start in the bounds reached an attractor, at any value of %s.",
                     parameter_of(all));
    }
}
