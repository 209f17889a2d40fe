#include "report/simulation_account.h"

#include "base/files.h"
#include "model/evaluation/turns.h"
#include "report/coexistence_report.h"
#include "report/words.h"

#include <math.h>

enum { SHOWN_KINDS = 12, COUNTED_PERIODS = 8 };
/* Row 0 of a scan's table is the unsettled orbits, and the next are the periods. */
enum {
    ROW_LONGER = COUNTED_PERIODS + 1,
    ROW_CIRCLE,
    ROW_STRANGE,
    ROW_CHAOS,
    ROW_UNSTABLE,
    ROW_REPELS,
    ROW_GROWS,
    ROW_ESCAPES,
    ROW_COUNT
};

static void tell_orbit(const results *all, tables *out) {
    const bifmap_plugin *plugin = all->asked->posed.plugin;
    const size_t n = plugin->variable_count;
    const orbit *o = &all->orbit;
    text cell = {0};
    add_values(&cell, plugin->variable_names, all->asked->posed.start, n);
    tables_begin(out, 2, "Orbit from %s", text_string(&cell));
    text_free(&cell);
    if (o->own.count) {
        tables_cell(out, "at step %zu", asked_orbit(all->asked)->time.transient + o->own.count - 1);
        add_values(&cell, plugin->variable_names, o->own.states + (o->own.count - 1) * n, n);
        tables_take(out, &cell);
    }
    if (!o->finished)
        return;
    if (o->end.escaped_at) {
        tables_cell(out, "at step %zu", o->end.escaped_at);
        tables_cell(out, "it leaves the map's domain, or overflows");
        return;
    }
    tables_cell(out, "period");
    tables_cell(out, "%s",
                o->end.period                  ? number_exact((double)o->end.period).text
                : o->end.kind == ORBIT_CIRCLE  ? "none: an invariant circle"
                : o->end.kind == ORBIT_CHAOS   ? "none: chaos"
                : o->end.kind == ORBIT_STRANGE ? "none: a strange nonchaotic set"
                                               : "none, or not settled yet");
    if (!o->end.attracting) {
        tables_cell(out, "not attracting");
        tables_cell(out,
                    o->end.period
                        ? "the cycle is unstable; only the start or rounding holds the orbit on it"
                    : fate_repels(o->end) ? "a nudge grows; only the start or rounding keeps a "
                                            "variable constant, or two in step"
                                          : "the orbit grows without bound, or escapes later");
    }
    for (size_t i = 0, angle = 0; i < n && angle < SHOWN_KINDS; i++)
        if (turn_length(plugin, i) > 0) {
            tables_cell(out, "rotation of %s", plugin->variable_names[i]);
            tables_cell(out, "%s turns a step", number_rounded(o->rotations[angle++], 7).text);
        }
    tables_cell(out, "Lyapunov exponents");
    for (size_t i = 0; i < o->exponent_count && i < SHOWN_KINDS; i++)
        text_format(&cell, "%s%s", i ? ", " : "",
                    isnan(o->exponents[i]) ? "undefined" : number_rounded(o->exponents[i], 4).text);
    tables_take(out, &cell);
}

static size_t row_of(fate end) {
    if (fate_repels(end))
        return end.period ? ROW_UNSTABLE : ROW_REPELS;
    if (!end.attracting)
        return end.escaped_at ? ROW_ESCAPES : ROW_GROWS;
    if (end.kind == ORBIT_STRANGE)
        return ROW_STRANGE;
    if (end.kind == ORBIT_CIRCLE || end.kind == ORBIT_CHAOS)
        return end.kind == ORBIT_CIRCLE ? ROW_CIRCLE : ROW_CHAOS;
    return end.period > COUNTED_PERIODS ? ROW_LONGER : end.period;
}

static void tell_scan(const results *all, const scan_request *request, const scan *result,
                      tables *out) {
    const char *const *names = all->asked->posed.plugin->parameter_names;
    const bool sweep = request->axis_count == 1;
    size_t counts[ROW_COUNT] = {0}, first[COUNT_OF(counts)] = {0};
    for (size_t cell = result->done; cell-- > result->first;) {
        counts[row_of(result->fates[cell])]++;
        first[row_of(result->fates[cell])] = cell;
    }
    const char *const headings[] = {"outcome", "orbits", "first at"};
    static const char *const outcomes[ROW_COUNT] = {"not settled",
                                                    [ROW_CIRCLE] = "an invariant circle",
                                                    [ROW_STRANGE] = "strange, but not chaos",
                                                    [ROW_CHAOS] = "chaos",
                                                    [ROW_REPELS] = "on another set that repels",
                                                    [ROW_LONGER] = "a longer period",
                                                    [ROW_UNSTABLE] = "on an unstable cycle",
                                                    [ROW_GROWS] = "grows without bound",
                                                    [ROW_ESCAPES] = "escapes"};
    const file_path title =
        path_format("%s of %s%s%s%s, %zu orbits", sweep ? "Sweep" : "Plane",
                    names[request->axes[0].range.parameter], sweep ? "" : " and ",
                    sweep ? "" : names[request->axes[1].range.parameter],
                    request->from == FROM_UP     ? ", going up"
                    : request->from == FROM_DOWN ? ", going down"
                                                 : "",
                    result->done - result->first);
    tables_headed(out, title.text, headings, COUNT_OF(headings));
    for (size_t row = 0; row < COUNT_OF(counts); row++) {
        if (!counts[row])
            continue;
        if (outcomes[row])
            tables_cell(out, "%s", outcomes[row]);
        else
            tables_cell(out, "period %zu", row);
        tables_cell(out, "%zu", counts[row]);
        tables_cell(out, "%s",
                    sweep ? number_rounded(scan_value(request, 0, first[row]), 6).text : "");
    }
}

void account_of_simulations(const results *all, tables *out) {
    const run *asked = all->asked;
    if (asked_orbit(asked))
        tell_orbit(all, out);
    if (scan_is_of_all(asked_sweep(asked)))
        account_of_coexistence(all, out);
    else if (asked_sweep(asked))
        tell_scan(all, asked_sweep(asked), &all->sweep, out);
    if (asked_plane(asked))
        tell_scan(all, asked_plane(asked), &all->plane, out);
}
