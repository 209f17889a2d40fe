#include "model/equations/generate.h"

#include "base/names.h"
#include "model/equations/embedded.h"
#include "model/equations/looped.h"
#include "model/equations/statements.h"
#include "model/equations/straight.h"

/* A run of equal values, as a large array's start is, takes one GNU range. The spare last item is
 * there since C allows no empty array. */
static void emit_values(text *out, const char *name, const double *values, size_t count) {
    text_format(out, "__extension__ static const double %s[] = {", name);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && values[end] == values[first] &&
               !signbit(values[end]) == !signbit(values[first]))
            end++;
        if (end - first > 1)
            text_format(out, "[%zu ... %zu] = ", first, end - 1);
        emit_double(out, values[first]);
        text_add(out, ", ");
    }
    text_add(out, "0};\n");
}

static bool emit_angles(checked_model *checked, text *out) {
    double *lengths = arena_doubles(&checked->memory, checked->map.variables);
    bool any = false;
    for (size_t i = 0; lengths && i < checked->map.variables; i++) {
        lengths[i] = program_ends(&checked->map, checked->lengths[i]).first;
        any = any || lengths[i] > 0;
    }
    if (any)
        emit_values(out, "angle_lengths", lengths, checked->map.variables);
    return any;
}

/* Whether `formulas` can hold the model: a line for each value, under a plain name. */
static bool is_plain(const equations *typed, const program *map) {
    const formula *end = equations_section(typed, SECTION_EQUATIONS).end;
    for (const formula *line = typed->formulas; line < end; line++)
        if (!name_valid(line->name))
            return false;
    return end == equations_section(typed, SECTIONS - 1).end &&
           map->variables == typed->counts[SECTION_EQUATIONS];
}

static void emit_lines(text *out, const equations *typed, bool plain) {
    text_format(out, "static const bifmap_%s lines[] = {\n", plain ? "formula" : "statement");
    for (section which = SECTION_PARAMETERS; which < SECTIONS; which++) {
        const formula_span own = equations_section(typed, which);
        for (const formula *line = own.first; line < own.end; line++) {
            text_add(out, "    {");
            if (!plain)
                text_format(out, "\"%s\", ", section_key(which));
            emit_string(out, line->name);
            text_add(out, ", ");
            emit_string(out, line->text);
            text_add(out, "},\n");
        }
    }
    text_add(out, "};\n");
}

static void emit_descriptor(text *out, const equations *typed, const checked_model *checked,
                            bool has_angles, bool looped) {
    const program *map = &checked->map;
    const bool plain = is_plain(typed, map);
    emit_values(out, "defaults", checked->defaults, map->parameters);
    if (typed->start)
        emit_values(out, "start", typed->start, map->variables);
    emit_lines(out, typed, plain);
    text_add(out, "BIFMAP_PLUGIN = {BIFMAP_PLUGIN_HEADER,\n    .name = ");
    emit_string(out, typed->name);
    text_add(out, ",\n    .description = ");
    emit_string(out, typed->description);
    text_add(out, ",\n    .reference = ");
    emit_string(out, typed->reference);
    text_format(out,
                ",\n    .variable_count = N, .variable_names = variable_names, .start = %s,\n"
                "    .parameter_count = M, .parameter_names = parameter_names,\n"
                "    .parameter_defaults = defaults, .map = map, .jacobian = jacobian,\n"
                "    .parameter_jacobian = parameter_jacobian, .change = change,\n"
                "    .change_jacobian = change_jacobian, .taylor = taylor, .batch = BATCH,\n"
                "    .angle_lengths = %s, .switch_count = SWITCH_COUNT, .switches = SWITCHES,\n"
                "    .forcing_period = %zu, .step = %s, .operation_count = %zu,\n"
                "    .exact_constants = 1,\n",
                typed->start ? "start" : "NULL", has_angles ? "angle_lengths" : "NULL",
                map->forcing, map->forcing ? "step" : "NULL", checked->unrolled);
    if (looped)
        text_add(out,
                 "    .sparse_pattern = sparse_pattern, .sparse_jacobian = sparse_jacobian,\n");
    if (map->forcing)
        text_add(out, "    .step_tangent = step_tangent,\n");
    if (plain)
        text_format(out, "    .let_count = %zu, .formulas = lines};\n", typed->counts[SECTION_LET]);
    else
        text_add(out,
                 "    .statement_count = sizeof lines / sizeof *lines, .statements = lines};\n");
}

/* Small arrays are written out, and get exact code for their Jacobians and a batch form. Beyond
 * this many operations, compiling that would take longer than a second. */
enum { MAX_UNROLLED_IN_C = 150 };

static bool emit_plugin(const equations *typed, checked_model *checked, text *source,
                        failure *why) {
    program *map = &checked->map;
    text_format(source, "/* Generated by bifmap from a model's equations. */\n%s%s%s",
                (const char *)embedded_plugin_h, (const char *)embedded_runtime_h,
                (const char *)embedded_tape_h);
    text_format(source, "enum { N = %zu, M = %zu };\n", map->variables, map->parameters);
    const bool has_angles = emit_angles(checked, source);
    const bool looped =
        map->forcing || (map->loops.count > 1 && checked->unrolled > MAX_UNROLLED_IN_C);
    if (!(looped ? emit_looped(map, source, why) : emit_straight(checked, source, why)))
        return false;
    emit_descriptor(source, typed, checked, has_angles, looped);
    return (!source->failed && !checked->memory.failed) || FAIL_MEMORY(why);
}

bool generate_plugin(const equations *typed, text *source, failure *why) {
    checked_model checked;
    const bool ok =
        equations_check(typed, &checked, why) && emit_plugin(typed, &checked, source, why);
    checked_model_free(&checked);
    return ok;
}
