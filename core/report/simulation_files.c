#include "report/simulation_files.h"

#include "base/number.h"
#include "model/evaluation/turns.h"
#include "output/csv.h"
#include "report/coexistence_report.h"

#include <math.h>

static void put_series(csv *out, const results *all, series one, const char *perturbed) {
    const size_t n = all->asked->posed.plugin->variable_count;
    const size_t period = perturbed ? 1 : orbit_substeps(all->asked->posed.plugin);
    for (size_t at = 0; at < one.count; at++) {
        const size_t step = asked_orbit(all->asked)->time.transient + at / period;
        csv_number(out, (double)step);
        csv_numbers(out, n, one.states + at * n);
        if (one.distances) {
            csv_number(out, one.distances[at]);
            csv_word(out, perturbed);
        }
        if (period > 1) {
            csv_number(out, (double)(at % period));
            csv_number(out, (double)step + (double)(at % period) / (double)period);
        }
        csv_end_row(out);
    }
}

static bool write_orbit(const results *all, bool neighbours, folder *f, failure *why) {
    const bifmap_plugin *plugin = all->asked->posed.plugin;
    csv *out = csv_open(f, neighbours ? NEIGHBOURS_FILE : ORBIT_FILE, plugin, why);
    if (!out)
        return false;
    csv_heading(out, "step");
    csv_variable_headings(out);
    if (neighbours) {
        csv_heading(out, "distance");
        csv_heading(out, "perturbed");
    } else if (orbit_substeps(plugin) > 1) {
        csv_heading(out, "phase");
        csv_heading(out, "time");
    }
    csv_end_row(out);
    if (!neighbours)
        put_series(out, all, all->orbit.detailed, NULL);
    for (size_t i = 0; neighbours && i < all->orbit.neighbour_count; i++)
        put_series(out, all, all->orbit.neighbours[i], plugin->variable_names[i]);
    return csv_close(out, why);
}

static bool write_scan(const results *all, const scan_request *request, const scan *result,
                       folder *f, failure *why) {
    const bifmap_plugin *plugin = all->asked->posed.plugin;
    csv *out = csv_open(f, request->axis_count == 1 ? SWEEP_FILE : PLANE_FILE, plugin, why);
    if (!out)
        return false;
    for (size_t axis = 0; axis < request->axis_count; axis++)
        csv_word(out, plugin->parameter_names[request->axes[axis].range.parameter]);
    csv_heading(out, "period");
    for (size_t i = 1; i <= result->exponent_count; i++)
        csv_heading(out, "lyapunov_%zu", i);
    csv_heading(out, "escaped_at");
    csv_heading(out, "attracting");
    for (size_t i = 0; i < plugin->variable_count; i++)
        if (turn_length(plugin, i) > 0)
            csv_heading(out, "rotation_%s", plugin->variable_names[i]);
    csv_heading(out, "kind");
    csv_end_row(out);
    for (size_t cell = result->first; cell < result->done; cell++) {
        const fate end = result->fates[cell];
        for (size_t axis = 0; axis < request->axis_count; axis++)
            csv_number(out, scan_value(request, axis, cell));
        csv_number(out, (double)end.period);
        csv_numbers(out, result->exponent_count, result->exponents + cell * result->exponent_count);
        csv_number(out, end.escaped_at ? (double)end.escaped_at : (double)NAN);
        csv_word(out, end.attracting ? "true" : "false");
        csv_numbers(out, result->angle_count, result->rotations + cell * result->angle_count);
        csv_word(out, orbit_kind_name(end.kind));
        csv_end_row(out);
    }
    return csv_close(out, why);
}

enum { PIECE_CELLS = 32 };

static void put_states(const void *context, size_t piece, csv *out) {
    const results *all = context;
    const scan *sweep = &all->sweep;
    const size_t n = all->asked->posed.plugin->variable_count;
    for (size_t cell = piece * PIECE_CELLS; cell < (piece + 1) * PIECE_CELLS && cell < sweep->done;
         cell++) {
        const number_text value = number_exact(scan_value(asked_sweep(all->asked), 0, cell));
        for (size_t at = 0; at < sweep->state_counts[cell]; at++) {
            csv_word(out, value.text);
            csv_numbers(out, n, sweep->states + (cell * sweep->room + at) * n);
            csv_end_row(out);
        }
    }
}

static bool write_sweep_states(const results *all, folder *f, failure *why) {
    const bifmap_plugin *plugin = all->asked->posed.plugin;
    csv *out = csv_open(f, SWEEP_STATES_FILE, plugin, why);
    if (!out)
        return false;
    csv_word(out, plugin->parameter_names[asked_sweep(all->asked)->axes[0].range.parameter]);
    csv_variable_headings(out);
    csv_end_row(out);
    csv_in_parallel(
        out, (csv_pieces){put_states, all, (all->sweep.done + PIECE_CELLS - 1) / PIECE_CELLS},
        all->asked->threads);
    return csv_close(out, why);
}

bool write_simulation_files(const results *all, folder *f, failure *why) {
    const run *asked = all->asked;
    return (!asked_orbit(asked) ||
            (write_orbit(all, false, f, why) &&
             (!all->orbit.neighbour_count || write_orbit(all, true, f, why)))) &&
           (!asked_sweep(asked) || (write_scan(all, asked_sweep(asked), &all->sweep, f, why) &&
                                    write_sweep_states(all, f, why))) &&
           write_coexistence_files(all, f, why) &&
           (!asked_plane(asked) || write_scan(all, asked_plane(asked), &all->plane, f, why));
}
