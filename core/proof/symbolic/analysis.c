#include "proof/symbolic/analysis.h"

#include "bifurcation/branches/analysis.h"
#include "model/equations/equations.h"
#include "proof/certify/entry.h"
#include "proof/symbolic/check.h"
#include "run/sections.h"
#include "run/selection.h"

#include <ctype.h>
#include <string.h>

static const char *const keys[] = {"parameter", "keep", "any_sign", NULL};

static bool is_used(const equations *typed, const char *name) {
    const size_t bytes = strlen(name);
    for (const formula *at = typed->formulas; at < equations_section(typed, SECTIONS - 1).end;
         at++) {
        const spelling own = name_spelling(at->name, name_length(at->name));
        if (strncmp(own.text, name, bytes) == 0 && !isalpha((unsigned char)own.text[bytes]))
            return true;
    }
    return false;
}

const char *unused_name(const bifmap_plugin *plugin, const char *const *names, arena *memory) {
    equations typed;
    const char *name = *names;
    for (bool read = equations_of_plugin(plugin, memory, &typed);
         read && name && is_used(&typed, name);)
        name = names[1] ? *++names : arena_format(memory, "%s%s", name, *names);
    return name ? name : "";
}

/* For each parameter, the entry that chooses it, or NULL. NULL on failure. */
static const entry **read_chosen(run *r, const entry *given, failure *why) {
    const bifmap_plugin *plugin = r->posed.plugin;
    const name_list among = {"parameter", plugin->parameter_names, plugin->parameter_count};
    const entry **chosen = ARENA_NEW(&r->memory, const entry *, among.count);
    entry_span names = {0};
    bool ok = (chosen || FAIL_MEMORY(why)) && (!given || field_list(&given, &names, why));
    for (size_t i = 0; ok && i < names.count; i++) {
        const entry *one = names.items[i];
        const char *name = "";
        ok = field_text(one, &name, why);
        if (ok && strcmp(name, "all") == 0 && !selection_matches(name, among))
            for (size_t j = 0; j < among.count; j++)
                chosen[j] = j == symbolic_of(r)->task.parameter ? chosen[j] : one;
        else
            ok = ok && select_key(one, one, among, LIST_IS_ONE_VALUE, chosen, why);
    }
    return ok ? chosen : NULL;
}

static bool read_symbolic(run *r, const entry *given, failure *why) {
    static const char *const multipliers[] = {"lambda", "L", "z", "mu", NULL};
    symbolic_job *own = symbolic_of(r);
    const bifmap_plugin *plugin = r->posed.plugin;
    const size_t m = plugin->parameter_count;
    bool *kept = ARENA_NEW(&r->memory, bool, m);
    own->signs = ARENA_NEW(&r->memory, int, m);
    own->task = (symbolic_task){plugin,
                                r->parameter_texts,
                                .parameter = continuation_of(r)
                                                 ? continuation_of(r)->request.along.parameter
                                             : m == 1 ? 0
                                                      : NOT_FOUND,
                                .kept = kept,
                                .signs = own->signs,
                                .values = r->posed.parameters,
                                .multiplier = unused_name(plugin, multipliers, &r->memory)};
    if (!kept || !own->signs)
        return FAIL_MEMORY(why);
    if (!section_check_keys(r, &symbolic_analysis, why) ||
        !field_choice(unless_null(field(given, "parameter")), "parameter", plugin->parameter_names,
                      m, &own->task.parameter, why))
        return false;
    const entry **keep = read_chosen(r, unless_null(field(given, "keep")), why);
    const entry **any_sign =
        keep ? read_chosen(r, unless_null(field(given, "any_sign")), why) : NULL;
    if (!any_sign)
        return false;
    for (size_t j = 0; j < m; j++) {
        const double value = r->posed.parameters[j];
        kept[j] = keep[j];
        own->signs[j] = kept[j] || any_sign[j] ? 0 : (value > 0) - (value < 0);
        if (kept[j] && j == own->task.parameter)
            return FAIL_AT(why, keep[j]->where,
                           "thresholds are solved for %s, so it cannot keep its value; leave it "
                           "out of 'keep', or name another 'parameter'",
                           plugin->parameter_names[j]);
    }
    const deriver *module = prover_entry("bifmap_deriver");
    const char *refusal = module ? module->refusal(&own->task, &r->memory) : NULL;
    return !refusal || FAIL_AT(why, given->where, "'symbolic' gives no formulas here: %s", refusal);
}

/* No sign is assumed that the run itself changes. */
static void free_varied_signs(const run *r, int *signs) {
    for (size_t i = 0; i < r->varied.count; i++) {
        const parameter_range range = r->varied.items[i].range;
        if (signs[range.parameter] > 0 ? range.lower < 0 : range.upper > 0)
            signs[range.parameter] = 0;
    }
}

static bool derive_formulas(run *r, watcher watch, failure *why) {
    symbolic_job *own = symbolic_of(r);
    const deriver *module = prover_entry("bifmap_deriver");
    if (!module)
        return FAIL(why, FAILURE_SYSTEM, NO_PROVER);
    free_varied_signs(r, own->signs);
    own->task.watch = watch;
    own->found = module->derive(&own->task, &r->memory);
    if (r->memory.failed)
        return FAIL_MEMORY(why);
    if (own->found.limit)
        notes_warn(&r->warnings, WARNING_FORMULAS_LIMIT,
                   "some formulas are missing, since %s; 'keep' makes the algebra smaller",
                   own->found.limit);
    own->derived = check_formulas(&r->posed, &own->task, &own->found, &r->warnings, why);
    return own->derived;
}

const analysis symbolic_analysis = {
    .key = "symbolic",
    .keys = keys,
    .needs = {.flags = NEED_EVERY_VARIABLE | NEED_EQUATIONS | NEED_TYPED_VALUES,
              .reason = "writes out every equation",
              .instead = "leave it out"},
    .size = sizeof(symbolic_job),
    .read = read_symbolic,
    .perform = derive_formulas,
    .publish = publish_formulas,
};
