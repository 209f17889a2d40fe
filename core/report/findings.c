#include "report/findings.h"

#include "analysis/overview.h"
#include "report/markup.h"
#include "report/sentences.h"

static void say_fixed_points(const results *all, text *out) {
    const size_t count = all->fixed_points.cycles.count,
                 period = asked_fixed_points(all->asked)->period;
    const found_cycle *stable = NULL;
    size_t sinks = 0, unclear = 0;
    for (size_t i = count; i-- > 0;) {
        const found_cycle *found = &all->fixed_points.cycles.items[i];
        sinks += found->kind == STABILITY_SINK;
        unclear += found->kind >= STABILITY_NON_HYPERBOLIC;
        stable = found->kind == STABILITY_SINK ? found : stable;
    }
    text_add(out, "<p>The search found ");
    say_count(out, count, say_cycle(period).text, cycles_phrase(period).text);
    text_add(out, ".");
    if (stable) {
        if (sinks == 1)
            text_format(out, " %s is stable, at ", count == 1 ? "It" : "One");
        else
            text_format(out, " Of these, %s are stable, the first at ", say_number(sinks).text);
        say_state(out, all->asked->posed.plugin, stable->states);
        text_add(out, ".");
    } else if (count && !unclear)
        text_add(out, count == 1 ? " It is unstable." : " All are unstable.");
    if (unclear)
        text_format(out, " The multipliers do not decide the stability of %s of them.",
                    say_number(unclear).text);
    text_add(out, "</p>\n");
}

/* `list` names what the proof covers, which may be less than what the page has just listed. */
static void say_completeness(const completeness *proof, const char *list, size_t period,
                             text *out) {
    text_format(out, "<p>The list of %s%s is ", list, cycles_phrase(period).text);
    if (completeness_proven(proof))
        text_add(out, "proven complete, in the sense that is "
                      "<a href=\"#results\">stated below</a>.");
    else
        text_format(out, "<strong>not</strong> proven complete%s.",
                    proof->attempted ? ": some regions stay undecided" : "");
    text_add(out, " The proof covers no other period.</p>\n");
}

static void say_manifolds(const results *all, text *out) {
    const manifold_list *found = &all->manifolds;
    size_t saddles = 0, cut = 0;
    for (size_t i = 0; i < found->manifolds.count; i++) {
        const manifold *m = &found->manifolds.items[i];
        saddles += i == 0 || m->saddle != m[-1].saddle;
        cut += m->end != GROWTH_WHOLE && m->end != GROWTH_LENGTH;
    }
    text_add(out, "<p>The run grew ");
    say_count(out, found->manifolds.count, "stable or unstable manifold",
              "stable and unstable manifolds");
    if (saddles) {
        text_add(out, " from ");
        say_count(out, saddles, "saddle", "saddles");
        text_add(out, ": the curves along which orbits approach a saddle, and leave it");
    }
    text_add(out, ".");
    if (cut)
        text_format(out, " It stopped %zu short of the length asked for.", cut);
    if (found->critical.pieces.count)
        text_add(out, " The map folds the plane along a critical curve.");
    text_add(out, "</p>\n");
}

void findings_of(const results *all, text *out) {
    const results *shown = results_shown(all);
    const run *asked = shown->asked;
    if (all->asked->errors.lines.count)
        text_add(out, "<p><strong>This run is incomplete.</strong> What follows is only the part "
                      "that could be computed.</p>\n");
    if (asked_fixed_points(asked))
        say_fixed_points(shown, out);
    if (asked_fixed_points(asked) && complete_of(asked))
        say_completeness(&all->all_cycles, "", asked_fixed_points(asked)->period, out);
    if (asked_continuation(asked))
        findings_of_diagram(shown, out);
    if (asked_continuation(asked) && complete_of(asked))
        say_completeness(&all->all_points,
                         asked_continuation(asked)->from_all
                             ? "special points of "
                             : "special points on the traced branches of ",
                         asked_continuation(asked)->period, out);
    if (asked_manifolds(asked))
        say_manifolds(shown, out);
    findings_of_simulations(shown, out);
    if (all->brief)
        text_format(out,
                    "<p>The model has %zu variables, so each array is shown by its mean, maximum, "
                    "minimum and root mean square.</p>\n",
                    all->asked->posed.plugin->variable_count);
}
