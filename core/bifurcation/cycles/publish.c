#include "bifurcation/cycles/publish.h"

#include "bifurcation/cycles/analysis.h"
#include "bifurcation/diagram/publish.h"
#include "model/evaluation/turns.h"

enum { TOLD_WINDINGS = 4 };

const char *put_winding(publication *out, datum *to, const double *parameters, size_t period,
                        const double *states) {
    const bifmap_plugin *plugin = out->posed.plugin;
    const size_t n = plugin->variable_count;
    double *turns =
        !out->condensed && turns_angle_count(plugin) ? arena_doubles(&out->memory, 2 * n) : NULL;
    if (!turns)
        return "";
    turns_winding(plugin, parameters, period, states, turns + n, turns);
    datum *winding = put_record(to, "winding");
    text words = {0};
    size_t told = 0;
    for (size_t i = 0; i < n; i++) {
        if (!(turn_length(plugin, i) > 0))
            continue;
        put_integer(winding, plugin->variable_names[i], turns[i]);
        if (isfinite(turns[i]) && told++ < TOLD_WINDINGS)
            text_format(&words, "%s%s %.0f",
                        told > 1 ? ", " : " (winding: ", plugin->variable_names[i], turns[i]);
    }
    text_add(&words, told > TOLD_WINDINGS ? ", ...)" : told ? ")" : "");
    return say_kept(&out->memory, &words);
}

static void say_cycles_found(publication *out, size_t period, const cycle_list *list) {
    const size_t count = list->cycles.count;
    const found_cycle *stable = NULL;
    size_t sinks = 0, unclear = 0;
    for (size_t i = 0; i < count; i++) {
        const found_cycle *one = &list->cycles.items[i];
        if (one->kind == STABILITY_SINK && !sinks++)
            stable = one;
        unclear += one->kind >= STABILITY_NON_HYPERBOLIC;
    }
    say(out, "The search found %s.",
        say_count(count, say_cycle(period).text, say_cycles(period).text).text);
    const char *state = stable ? say_state(out, stable->states, IN_SENTENCE) : "";
    if (sinks == 1)
        say(out, " %s is stable, at %s.", count == 1 ? "It" : "One", state);
    else if (sinks)
        say(out, " Of these, %s are stable, the first at %s.", say_number(sinks).text, state);
    else if (count && !unclear)
        say(out, count == 1 ? " It is unstable." : " All are unstable.");
    if (unclear)
        say(out, " The multipliers do not decide the stability of %s of them.",
            say_number(unclear).text);
    say(out, "\n");
}

void publish_fixed_points(const run *r, publication *out) {
    const cycle_list *found = &fixed_points_of(r)->found;
    const size_t n = r->posed.plugin->variable_count, period = fixed_points_of(r)->request.period;
    out->account.rank = ACCOUNT_STORIES;
    datum *list = put_list(out->summary, "fixed_points");
    account_title(&out->account, "The search for %s found %zu", say_cycles(period).text,
                  found->cycles.count);
    account_headings(&out->account, "state\tstability\tmultipliers");
    for (size_t i = 0; i < found->cycles.count; i++) {
        const found_cycle *one = &found->cycles.items[i];
        datum *record = put_record(list, NULL);
        put_count(record, "period", period);
        put_cycle(record, period, one->states);
        put_json(record, "multipliers", json_of_pairs(n, one->multipliers));
        put_text(record, "stability", stability_name(one->kind));
        const char *winding = put_winding(out, record, out->posed.parameters, period, one->states);
        publish_outputs(out, record,
                        cycle_statistics(out, period, one->states, out->posed.parameters), i,
                        "%s %zu", say_cycle(period).text, i + 1);
        account_row(&out->account, "%s%s\t%s\t%s", say_state(out, one->states, IN_TABLE), winding,
                    stability_name(one->kind), say_multipliers(&out->memory, n, one->multipliers));
    }
    say_cycles_found(out, period, found);
}
