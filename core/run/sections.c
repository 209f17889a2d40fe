#include "run/sections.h"

#include "base/names.h"
#include "model/equations/equations.h"
#include "model/evaluation/sparsity.h"
#include "model/evaluation/turns.h"

#include <math.h>
#include <string.h>

file_path analysis_name(const analysis *kind) {
    if (kind->name)
        return path_format("%s", kind->name);
    return kind->value ? path_format("'%s: %s'", kind->key, kind->value)
                       : path_format("'%s'", kind->key);
}

/* A whole section is refused before a part of another. */
bool sections_refuse_size(const run *r, failure *why) {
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

static bool needs_check_run(const run *r, const job *asked, failure *why) {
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

static bool needs_check_bounds(const job *asked, failure *why) {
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

static const entry *given_to(const entry *root, const analysis *kind) {
    const entry *outer = kind->within ? field(root, kind->within) : root;
    return kind->key && outer && outer->kind == ENTRY_MAPPING ? field(outer, kind->key) : NULL;
}

static bool is_switched_on(const analysis *part, const entry *given) {
    failure unused;
    bool flag = true;
    double number = 1;
    if (part->value)
        return strcmp(given->text, part->value) == 0;
    return unless_null(given) && !(field_flag(given, &flag, &unused) && !flag) &&
           !(field_number(given, &number, &unused) && number == 0);
}

bool sections_find(const analysis *const *table, run *r, failure *why) {
    size_t count = 0;
    while (table[count])
        count++;
    r->jobs = ARENA_NEW(&r->memory, job, count);
    for (; r->jobs && r->job_count < count; r->job_count++) {
        const analysis *kind = table[r->job_count];
        const entry *given = given_to(r->root, kind);
        const bool asked = given && (!kind->within || is_switched_on(kind, given));
        r->jobs[r->job_count] =
            (job){.kind = kind,
                  .given = given,
                  .data = asked ? ARENA_NEW(&r->memory, char, kind->size) : NULL};
    }
    return !r->memory.failed || FAIL_MEMORY(why);
}

static bool read_job(run *r, job *one, failure *why) {
    const bool due = one->given && one->kind->read && !one->is_read;
    one->is_read = true;
    return !due || one->kind->read(r, one->given, why);
}

static bool read_and_check(run *r, job *one, failure *why) {
    const bool late = one->kind->needs.after_reading;
    return (late || needs_check_run(r, one, why)) && read_job(r, one, why) &&
           (!late || needs_check_run(r, one, why)) && needs_check_bounds(one, why);
}

bool sections_read(run *r, failure *why) {
    for (job *one = r->jobs; one < r->jobs + r->job_count; one++)
        if (!(one->data ? read_and_check(r, one, why) : read_job(r, one, why)))
            return false;
    return true;
}

/* `whole` is the key of a section, or NULL for the file. */
static bool is_part_of(const char *whole, const analysis *kind) {
    return whole && kind->within ? strcmp(kind->within, whole) == 0
                                 : kind->key && whole == kind->within;
}

const char *const *sections_keys(run *r, const char *whole, const char *const *own) {
    size_t count = 0;
    while (own[count])
        count++;
    const char **keys = ARENA_NEW(&r->memory, const char *, count + r->job_count + 1);
    for (size_t i = 0; keys && i < count; i++)
        keys[i] = own[i];
    for (const job *one = r->jobs; keys && one < r->jobs + r->job_count; one++)
        if (is_part_of(whole, one->kind) && name_find(one->kind->key, keys, count) == NOT_FOUND)
            keys[count++] = one->kind->key;
    return keys;
}

bool section_check_keys(run *r, const analysis *whole, failure *why) {
    const char *const *keys = sections_keys(r, whole->key, whole->keys);
    return keys ? field_keys(run_job(r, whole)->given, analysis_name(whole).text, keys,
                             whole->required, why)
                : FAIL_MEMORY(why);
}

bool section_read_parts(run *r, const analysis *whole, failure *why) {
    for (job *one = r->jobs; one < r->jobs + r->job_count; one++)
        if (is_part_of(whole->key, one->kind) && !read_job(r, one, why))
            return false;
    return true;
}

/* The tracer squares the inverse of a parameter's scale. */
#define LEAST_LOGARITHMIC 1e-100

static bool read_scale(const entry *given, parameter_range *result, failure *why) {
    static const char *const scales[] = {"linear", "log"};
    size_t scale = 0;
    if (!given || !field_choice(given, "scale", scales, COUNT_OF(scales), &scale, why))
        return !given;
    result->logarithmic = scale == 1;
    return !result->logarithmic || result->lower >= LEAST_LOGARITHMIC ||
           FAIL_AT(why, given->where,
                   "a log scale needs positive values, of at least 1e-100, and these begin at %g; "
                   "raise the lower end, or remove 'scale'",
                   result->lower);
}

bool read_parameter_range(const entry *whole, const run *r, parameter_range *result, failure *why) {
    const bifmap_plugin *plugin = r->posed.plugin;
    const entry *named = field(whole, "parameter");
    if (named && plugin_ties(plugin, named->text))
        return FAIL_AT(
            why, named->where,
            "'%.80s' is tied to other parameters, and cannot vary by itself; vary one of "
            "those, or cut the tie by setting it to a number",
            named->text);
    return field_choice(named, "parameter", plugin->parameter_names, plugin->parameter_count,
                        &result->parameter, why) &&
           field_interval(field(whole, "range"), &result->lower, &result->upper, why) &&
           read_scale(unless_null(field(whole, "scale")), result, why);
}
