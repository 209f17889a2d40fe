#include "report/markup.h"
#include "report/sentences.h"

enum { SAID_ATTRACTORS = 4 };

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

static const char *const endings[ENDINGS] = {"settles on a fixed point",
                                             "settles on a cycle",
                                             "settles on an invariant circle",
                                             "settles on a strange nonchaotic attractor",
                                             "is chaotic",
                                             "stays on an unstable cycle",
                                             "stays on a set that repels its neighbours",
                                             "grows without bound",
                                             "leaves the map's domain or overflows",
                                             "has not settled"};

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

static void say_orbit(const results *all, text *out) {
    const orbit *o = &all->orbit;
    text_add(out, "<p>The orbit from ");
    say_state(out, all->asked->posed.plugin, all->asked->posed.start);
    const ending end = ending_of(o->end);
    text_format(out, " %s", o->finished ? endings[end] : "was not followed to its end");
    if (o->finished && (end == ENDS_CYCLE || end == ENDS_UNSTABLE))
        text_format(out, " of period %zu", o->end.period);
    if (o->finished && end == ENDS_ESCAPED)
        text_format(out, " at step %zu", o->end.escaped_at);
    else if (o->finished && o->exponent_count && isfinite(o->exponents[0]))
        text_format(out, ". Its largest Lyapunov exponent is <span class=\"value\">%s</span>",
                    number_rounded(o->exponents[0], 3).text);
    text_add(out, ".</p>\n");
}

static void say_axes(const results *all, const scan_request *request, text *out) {
    for (size_t i = 0; i < request->axis_count; i++) {
        const parameter_range range = request->axes[i].range;
        text_add(out, i ? " and " : "<p>For ");
        say_range(out, all->asked->posed.plugin->parameter_names[range.parameter], range.lower,
                  range.upper);
    }
}

static void say_scan(const results *all, const scan_request *request, const scan *result,
                     text *out) {
    const size_t total = result->done - result->first;
    size_t counts[ENDINGS] = {0}, kinds = 0, said = 0, first_chaos = 0;
    for (size_t cell = result->done; cell-- > result->first;) {
        const ending end = ending_of(result->fates[cell]);
        kinds += !counts[end]++;
        first_chaos = end == ENDS_CHAOS ? cell : first_chaos;
    }
    say_axes(all, request, out);
    text_add(out, ", the run simulated ");
    say_count(out, total, "orbit.", "orbits.");
    for (ending end = 0; end < ENDINGS; end++)
        if (counts[end]) {
            text_format(out, "%s%s%s in %s%s", said ? "" : " The orbit ", say_between(said, kinds),
                        endings[end], say_share(counts[end], total).text, said ? "" : " of cases");
            said++;
        }
    text_add(out, kinds ? "." : "");
    if (counts[ENDS_CHAOS] && request->axis_count == 1) {
        text_add(out, " The lowest of these values with chaos is <span class=\"value\">");
        markup_name(out,
                    all->asked->posed.plugin->parameter_names[request->axes[0].range.parameter]);
        text_format(out, " = %s</span>.",
                    number_rounded(scan_value(request, 0, first_chaos), 6).text);
    }
    text_add(out, "</p>\n");
}

static void say_coexistence(const results *all, text *out) {
    const coexistence *found = &all->coexisting;
    size_t shared = 0, most = 0;
    for (size_t cell = 0; cell < found->done; cell++) {
        const size_t count = found->slices[cell].attractors.count;
        shared += count > 1;
        most = count > most ? count : most;
    }
    say_axes(all, asked_sweep(all->asked), out);
    text_format(out, ", %zu starts at each value led to ", asked_sweep(all->asked)->start_count);
    say_count(out, found->tracks.count, "attractor.", "attractors.");
    if (shared)
        text_format(out,
                    " At %zu of the %zu values the outcome depends on the start, with up to %zu "
                    "attractors at once.",
                    shared, found->done, most);
    else if (most)
        text_add(out, " No value was found to have more than one.");
    text_add(out, "</p>\n");
}

static void say_basins(const results *all, text *out) {
    const census *found = &all->basins.found;
    const size_t total = basins_size(asked_basins(all->asked)),
                 said = found->attractor_count < SAID_ATTRACTORS ? found->attractor_count
                                                                 : SAID_ATTRACTORS;
    text_format(out, "<p>The %zu starts lead to ", total);
    say_count(out, found->attractor_count, "attractor", "attractors");
    text_add(out, !said ? "" : said < found->attractor_count ? ". The commonest are " : ": ");
    for (size_t k = 0; k < said; k++) {
        const attractor *one = &found->attractors[k];
        text_format(out, "%s%s%s (%s%s)", say_between(k, said),
                    one->kind == ORBIT_CYCLE ? "a " : "",
                    one->kind == ORBIT_CYCLE     ? say_cycle(one->period).text
                    : one->kind == ORBIT_CIRCLE  ? "an invariant circle"
                    : one->kind == ORBIT_STRANGE ? "a strange nonchaotic attractor"
                                                 : "a chaotic attractor",
                    say_share(one->count, total).text, k ? "" : " of the starts");
    }
    text_add(out, ".");
    if (found->escaped)
        text_format(out, " From %s the orbit escapes.", say_share(found->escaped, total).text);
    if (found->undecided)
        text_format(out, " For %s the outcome is undecided.",
                    say_share(found->undecided, total).text);
    text_add(out, "</p>\n");
}

void findings_of_simulations(const results *all, text *out) {
    const run *asked = all->asked;
    if (asked_orbit(asked))
        say_orbit(all, out);
    if (scan_is_of_all(asked_sweep(asked)))
        say_coexistence(all, out);
    else if (asked_sweep(asked))
        say_scan(all, asked_sweep(asked), &all->sweep, out);
    if (asked_plane(asked))
        say_scan(all, asked_plane(asked), &all->plane, out);
    if (all->basins.labels)
        say_basins(all, out);
}
