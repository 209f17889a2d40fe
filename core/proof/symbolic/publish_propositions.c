#include "proof/symbolic/analysis.h"

#include "proof/symbolic/publish_parts.h"

#include <math.h>
#include <string.h>

/* In bytes: a longer formula is left to the summary, and the entries of a wider row get names. */
enum { LONGEST_SHOWN = 1500, WIDEST_ROW = 120, LEAST_ENTRY = 12 };

typedef struct teller {
    const symbolic_job *own;
    const bifmap_plugin *plugin;
    account *to;
    shown_formulas shown;
    text words; /* of the sentence that is being written */
} teller;

static void end_sentence(teller *t) {
    account_row(t->to, "%s.", say_kept(&t->to->memory, &t->words));
}

static void show(teller *t, const char **shown) {
    if (*shown && strlen(*shown) > LONGEST_SHOWN)
        *shown = NULL;
    if (*shown && !LIST_PUSH(t->shown.places, shown))
        t->to->memory.failed = true;
}

/* Makes the list a copy that can be shortened. A formula that is too long to show becomes NULL. */
static void show_list(teller *t, formula_list *list) {
    list->items = list->count
                      ? arena_copy(&t->to->memory, list->items, list->count * sizeof *list->items)
                      : NULL;
    list->count = list->items ? list->count : 0;
    for (size_t i = 0; i < list->count; i++)
        show(t, &list->items[i]);
}

static void name_wide_entries(teller *t, formula_list jacobian) {
    const size_t n = t->plugin->variable_count;
    for (;;) {
        const char **longest = NULL;
        size_t width = 0;
        for (size_t column = 0; column < n && jacobian.count; column++) {
            size_t widest = 0;
            for (size_t row = 0; row < n; row++) {
                const char **at = &jacobian.items[row * n + column];
                if (!*at)
                    return;
                widest = strlen(*at) > widest ? strlen(*at) : widest;
                longest = !longest || strlen(*at) > strlen(*longest) ? at : longest;
            }
            width += widest;
        }
        const size_t named = t->shown.part_count;
        if (width > WIDEST_ROW && strlen(*longest) >= LEAST_ENTRY)
            parts_name_whole(&t->shown, longest);
        if (named == t->shown.part_count)
            return;
    }
}

static void shorten(teller *t, point_formulas *point) {
    t->shown.places.count = t->shown.part_count = 0;
    formula_list *const lists[] = {&point->state, &point->equations, &point->feasible,
                                   &point->jacobian, &point->stable};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        show_list(t, lists[i]);
    show(t, &point->characteristic);
    const size_t bytes = point->threshold_count * sizeof *point->thresholds;
    point->thresholds = bytes ? arena_copy(&t->to->memory, point->thresholds, bytes) : NULL;
    for (size_t i = 0; point->thresholds && i < point->threshold_count; i++) {
        threshold_formulas *one = &point->thresholds[i];
        if (!one->solutions.count)
            show(t, &one->equation);
        show_list(t, &one->solutions);
        show_list(t, &one->provided);
    }
    parts_name(&t->shown);
    name_wide_entries(t, point->jacobian);
}

#define TOO_LONG "formula that is left to summary.json for its length"

static void add_relations(teller *t, formula_list list, const char *relation) {
    for (size_t i = 0; i < list.count; i++) {
        text_add(&t->words, say_between(i, list.count));
        if (list.items[i])
            text_format(&t->words, AS_FORMULA("%s"),
                        two_sided(&t->to->memory, list.items[i], relation));
        else
            text_format(&t->words, "a " TOO_LONG " is %s", *relation == '>' ? "positive" : "zero");
    }
}

static void add_value(teller *t, const char *name, const char *formula) {
    if (formula)
        text_format(&t->words, AS_FORMULA("%s = %s"), name, formula);
    else
        text_format(&t->words, AS_FORMULA("%s") " equal to a " TOO_LONG, name);
}

static bool are_same(const char *a, const char *b) {
    return a && b && strcmp(a, b) == 0;
}

/* Variables with one value are given together, as x = y = 0. */
static void tell_state(teller *t, const point_formulas *point) {
    const char *const *names = t->plugin->variable_names, *const *values = point->state.items;
    const size_t n = point->state.count;
    size_t *order = ARENA_NEW(&t->to->memory, size_t, 2 * n), given = 0, unsolved = 0;
    for (size_t i = 0; order && i < n; i++) {
        bool repeats = false;
        for (size_t j = 0; j < i; j++)
            repeats = repeats || (are_same(values[i], values[j]) && !are_same(values[j], names[j]));
        if (are_same(values[i], names[i]))
            order[n + unsolved++] = i;
        else if (!repeats)
            order[given++] = i;
    }
    text_add(&t->words, given ? "It has " : "");
    for (size_t k = 0; k < given; k++) {
        text same = {0};
        text_add(&same, names[order[k]]);
        for (size_t j = order[k] + 1; j < n; j++)
            if (are_same(values[j], values[order[k]]) && !are_same(values[j], names[j]))
                text_format(&same, " = %s", names[j]);
        text_add(&t->words, say_between(k, given));
        add_value(t, say_kept(&t->to->memory, &same), values[order[k]]);
    }
    text_add(&t->words, !unsolved ? "" : given ? ", where " : "Its ");
    for (size_t k = 0; k < unsolved; k++)
        text_format(&t->words, "%s" AS_FORMULA("%s"), say_between(k, unsolved),
                    names[order[n + k]]);
    if (unsolved && point->equations.count)
        text_add(&t->words, unsolved > 1 ? " solve " : " solves ");
    else if (unsolved)
        text_add(&t->words, unsolved > 1 ? " are free" : " is free");
    add_relations(t, point->equations, "=");
    text_add(&t->words, point->continuum ? ": this is a continuum of fixed points" : "");
    end_sentence(t);
}

static bool never_holds(formula_list list) {
    return list.count == 1 && are_same(list.items[0], "-1");
}

static void tell_conditions(teller *t, formula_list list, const char *property) {
    if (!list.known)
        text_format(&t->words, "When it is %s was not derived", property);
    else if (!list.count || never_holds(list))
        text_format(&t->words, "It is %s %s", list.count ? "never" : "always", property);
    else {
        text_format(&t->words, "It is %s if and only if ", property);
        add_relations(t, list, ">");
    }
    end_sentence(t);
}

static void tell_jacobian(teller *t, const point_formulas *point) {
    const size_t n = t->plugin->variable_count;
    bool shown = point->jacobian.count;
    for (size_t k = 0; k < point->jacobian.count; k++)
        shown = shown && point->jacobian.items[k];
    if (shown && n == 1) {
        text_format(&t->words, "Its multiplier is " AS_FORMULA("%s"), point->jacobian.items[0]);
        end_sentence(t);
        return;
    }
    if (shown) {
        text rows = {0};
        for (size_t k = 0; k < n * n; k++)
            text_format(&rows, "%s%s", k % n ? ", " : k ? "], [" : "", point->jacobian.items[k]);
        text_format(&t->words, "Its Jacobian is " AS_FORMULA("[[%s]]"),
                    say_kept(&t->to->memory, &rows));
        end_sentence(t);
    }
    if (point->characteristic) {
        text_format(&t->words, "Its characteristic polynomial is " AS_FORMULA("%s"),
                    point->characteristic);
        end_sentence(t);
    }
}

static void tell_threshold(teller *t, threshold_formulas one) {
    text_format(&t->words, "It has a %s (%s) threshold %s ", point_name(one.type),
                point_code(one.type), one.solutions.count ? "at" : "where");
    if (!one.solutions.count)
        add_relations(t, (formula_list){&one.equation, 1, true}, "=");
    for (size_t i = 0; i < one.solutions.count; i++) {
        const char *solution = one.solutions.items[i];
        text_add(&t->words, i ? " and at " : "");
        add_value(t, t->plugin->parameter_names[t->own->task.parameter], solution);
        if (isfinite(one.values[i]) && solution && solution[strspn(solution, "-0123456789")])
            text_format(&t->words, " (here " AS_FORMULA("%s") ")",
                        number_rounded(one.values[i], USUAL_DIGITS).text);
    }
    text_add(&t->words, !one.provided.known  ? ", under side conditions that were not derived"
                        : one.provided.count ? ", provided that "
                                             : "");
    add_relations(t, one.provided, ">");
    end_sentence(t);
}

static void tell_stability(teller *t, point_formulas point) {
    tell_jacobian(t, &point);
    tell_conditions(t, point.stable, "a sink");
    for (size_t i = 0; i < point.threshold_count; i++)
        tell_threshold(t, point.thresholds[i]);
    if (!point.thresholds_known)
        account_row(t->to, "It may have %sthresholds that were not derived.",
                    point.threshold_count ? "further " : "");
    else if (!point.threshold_count)
        account_row(t->to, "It has no threshold.");
}

static int compare_names(const void *a, const void *b) {
    return strverscmp(((const named_part *)a)->name, ((const named_part *)b)->name);
}

static void tell_point(teller *t, size_t number, point_formulas point) {
    account_proposition(t->to, "Fixed point %zu", number);
    shorten(t, &point);
    if (t->to->memory.failed)
        return;
    tell_state(t, &point);
    tell_conditions(t, point.feasible, "feasible");
    if (point.singular)
        account_row(t->to, "The map is not smooth there, so its stability is left open.");
    else
        tell_stability(t, point);
    qsort(t->shown.parts, t->shown.part_count, sizeof *t->shown.parts, compare_names);
    for (size_t i = 0; i < t->shown.part_count; i++) {
        text_add(&t->words, i ? say_between(i, t->shown.part_count) : "Here ");
        add_value(t, t->shown.parts[i].name, t->shown.parts[i].formula);
    }
    if (t->shown.part_count)
        end_sentence(t);
}

/* "a, b > 0". Returns how many have that sign. */
static size_t add_signs(teller *t, int sign, const char *before) {
    size_t count = 0;
    for (size_t j = 0; j < t->plugin->parameter_count; j++)
        count += t->own->signs[j] == sign;
    for (size_t j = 0, told = 0; j < t->plugin->parameter_count; j++)
        if (t->own->signs[j] == sign) {
            text_format(&t->words, "%s" AS_FORMULA("%s"), told ? say_between(told, count) : before,
                        t->plugin->parameter_names[j]);
            told++;
        }
    if (count)
        text_format(&t->words, " %s %s", count > 1 ? "are" : "is",
                    sign > 0 ? "positive" : "negative");
    return count;
}

static void tell_premises(teller *t) {
    const symbolic_task *task = &t->own->task;
    const symbolic_result *found = &t->own->found;
    account_premise(t->to, "Formulas");
    text_add(&t->words, "They assume ");
    size_t signed_count = add_signs(t, 1, "that ");
    signed_count += add_signs(t, -1, signed_count ? ", that " : "that ");
    text_format(&t->words, "%sthat the parameters are in general position",
                signed_count ? ", and " : "");
    end_sentence(t);
    if (signed_count)
        account_row(t->to, "What needs another sign is left out, thresholds too, unless 'any_sign' "
                           "names the parameter.");
    size_t kept = 0;
    for (size_t j = 0; j < t->plugin->parameter_count; j++)
        if (task->kept[j]) {
            text_add(&t->words, kept++ ? ", " : "They hold for ");
            add_value(t, t->plugin->parameter_names[j],
                      task->parameter_texts[j] ? account_typed(t->to, task->parameter_texts[j])
                                               : number_exact(task->values[j]).text);
        }
    if (kept)
        end_sentence(t);
    if (found->whole)
        account_row(t->to, found->point_count ? "The map has no fixed points but those below."
                                              : "The map has no fixed point.");
    else
        account_row(t->to, "The map may have fixed points that are not listed%s%s.",
                    found->doubt ? ", since " : "", found->doubt ? found->doubt : "");
    if (found->point_count)
        account_row(t->to, "A point is feasible if it is real and its nonzero variables are "
                           "positive. All else that is said of it holds where it is real.");
    if (t->plugin->forcing_period > 1)
        account_row(t->to, "The map is that of a whole period of the forcing.");
}

static void say_formulas(publication *out, const symbolic_result *found) {
    size_t implicit = 0, thresholds = 0;
    for (size_t i = 0; i < found->point_count; i++) {
        implicit += found->points[i].equations.count > 0;
        thresholds += found->points[i].threshold_count;
    }
    say(out, "There are " AS_POINTER("formulas") " for %s",
        say_count(found->point_count, "fixed point", "fixed points").text);
    if (thresholds)
        say(out, " and %s", say_count(thresholds, "threshold", "thresholds").text);
    if (implicit)
        say(out, "; equations take the place of a closed form for %s",
            say_count(implicit, "point", "points").text);
    say(out, found->whole ? ". Under their assumptions, the map has no other fixed point.\n"
                          : ". The map " AS_STRONG("may have others") ".\n");
}

void publish_propositions(const run *r, publication *out) {
    static const char *const stems[] = {"A", "B", "C", "D", "G", "Q", "W", NULL};
    const symbolic_job *own = symbolic_of(r);
    teller t = {own, r->posed.plugin, &out->account,
                .shown = {.memory = &out->account.memory,
                          .stem = unused_name(r->posed.plugin, stems, &out->memory),
                          .variable = own->task.multiplier}};
    tell_premises(&t);
    for (size_t i = 0; i < own->found.point_count; i++)
        tell_point(&t, i + 1, own->found.points[i]);
    free(t.shown.places.items);
    free(t.shown.given.items);
    say_formulas(out, &own->found);
}
