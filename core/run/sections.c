#include "run/sections.h"

#include "base/names.h"

#include <string.h>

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

static bool is_part_of(const analysis *section, const job *one) {
    return one->kind->within && strcmp(one->kind->within, section->key) == 0;
}

bool section_check_keys(run *r, const analysis *section, failure *why) {
    size_t count = 0;
    while (section->keys[count])
        count++;
    const char **keys = ARENA_NEW(&r->memory, const char *, count + r->job_count + 1);
    if (!keys)
        return FAIL_MEMORY(why);
    for (size_t i = 0; i < count; i++)
        keys[i] = section->keys[i];
    for (const job *one = r->jobs; one < r->jobs + r->job_count; one++)
        if (is_part_of(section, one) && name_find(one->kind->key, keys, count) == NOT_FOUND)
            keys[count++] = one->kind->key;
    return field_keys(run_job(r, section)->given, analysis_name(section).text, keys,
                      section->required, why);
}

bool section_read_parts(run *r, const analysis *section, failure *why) {
    for (job *one = r->jobs; one < r->jobs + r->job_count; one++)
        if (is_part_of(section, one) && !read_job(r, one, why))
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

bool read_parameter_range(const entry *section, const run *r, parameter_range *result,
                          failure *why) {
    const bifmap_plugin *plugin = r->posed.plugin;
    return field_choice(field(section, "parameter"), "parameter", plugin->parameter_names,
                        plugin->parameter_count, &result->parameter, why) &&
           field_interval(field(section, "range"), &result->lower, &result->upper, why) &&
           read_scale(unless_null(field(section, "scale")), result, why);
}
