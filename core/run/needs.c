#include "run/needs.h"

#include "model/equations/equations.h"
#include "model/evaluation/sparsity.h"
#include "model/evaluation/turns.h"

#include <math.h>

file_path analysis_name(const analysis *kind) {
    if (kind->name)
        return path_format("%s", kind->name);
    return kind->value ? path_format("'%s: %s'", kind->key, kind->value)
                       : path_format("'%s'", kind->key);
}

/* A whole section is refused before a part of another. */
bool needs_refuse_size(const run *r, failure *why) {
    const bifmap_plugin *plugin = model_plugin(r->loaded);
    const job *refused = NULL;
    for (const job *one = r->jobs; one < r->jobs + r->job_count; one++)
        if (one->data && (one->kind->needs.flags & NEED_EVERY_VARIABLE) &&
            (!refused || (refused->kind->within && !one->kind->within)))
            refused = one;
    return !refused || !plugin_is_huge(plugin) ||
           FAIL_AT(why, refused->given->where,
                   "%s %s, so its limit is %d variables, and the model has %zu; %s, or use smaller "
                   "sizes",
                   analysis_name(refused->kind).text, refused->kind->needs.reason,
                   MAX_DENSE_VARIABLES, plugin->variable_count, refused->kind->needs.instead);
}

static bool check_variables(const job *asked, size_t n, failure *why) {
    const analysis_needs *needed = &asked->kind->needs;
    const size_t least = needed->least_variables, most = needed->most_variables;
    if (n >= least && (!most || n <= most))
        return true;
    const file_path name = analysis_name(asked->kind);
    const place where = asked->given->where;
    if (!least)
        return FAIL_AT(why, where, "%s is limited to %zu variables, and this model has %zu",
                       name.text, most, n);
    if (least == most)
        return FAIL_AT(why, where, "%s is for %s, and this model has %zu variable%s", name.text,
                       needed->scope, n, n == 1 ? "" : "s");
    return FAIL_AT(why, where, "%s is for %s with %zu to %zu variables, and this one has %zu",
                   name.text, needed->scope, least, most, n);
}

bool needs_check_run(const run *r, const job *asked, failure *why) {
    const analysis_needs *needed = &asked->kind->needs;
    if (needed->lacking && !run_data(r, needed->one_of[0]) && !run_data(r, needed->one_of[1]))
        return FAIL_AT(why, asked->given->where, "%s", needed->lacking);
    if ((needed->flags & NEED_EQUATIONS) && !plugin_has_equations(r->posed.plugin))
        return FAIL_AT(why, asked->given->where,
                       "%s needs equations, and this model is written in C; type it as equations",
                       analysis_name(asked->kind).text);
    return check_variables(asked, r->posed.plugin->variable_count, why);
}

static bool check_bounds(const job *asked, const problem *posed, failure *why) {
    const bifmap_plugin *plugin = posed->plugin;
    const bool wide = asked->kind->needs.flags & NEED_BOUNDS_WIDE;
    for (size_t i = 0; wide && i < plugin->variable_count; i++)
        if (posed->lower[i] == posed->upper[i])
            return FAIL_AT(why, asked->given->where,
                           "%s needs bounds with a width, and those of %s have none",
                           analysis_name(asked->kind).text, plugin->variable_names[i]);
    for (size_t i = 0; i < plugin->variable_count; i++)
        if (turn_length(plugin, i) == 0 && !isfinite(posed->upper[i] - posed->lower[i]))
            return FAIL_AT(
                why, asked->given->where,
                "%s needs finite bounds; give %s a lower and an upper one under 'bounds'",
                analysis_name(asked->kind).text, plugin->variable_names[i]);
    return true;
}

bool needs_check_bounds(const job *asked, failure *why) {
    for (size_t k = 0; k < COUNT_OF(asked->bounded); k++)
        if (asked->bounded[k] && !check_bounds(asked, asked->bounded[k], why))
            return false;
    return true;
}

bool require_start(const entry *given, const run *r, failure *why) {
    return r->posed.start ||
           FAIL_AT(
               why, given->where,
               "this needs a start, and the model has none; add one, such as 'start: {%s: 0.5}'",
               r->posed.plugin->variable_names[0]);
}
