#include "model/equations/assemble.h"

#include "model/equations/advice.h"
#include "model/equations/layout.h"
#include "model/equations/parse.h"

#include <string.h>

typedef struct assembler {
    const equations *typed;
    program *model;
    scope names;
    model_context context;
    left_side *lefts; /* one for each formula of the parameters, lets and equations */
    bool *begun;      /* likewise: its right side has been read, or is being read */
    int shift;        /* of the first equation, which the lets share */
    arena *memory;
    failure *why;
} assembler;

static parser parser_at(assembler *a, const char *source, place where) {
    parser p = parser_of(&a->model->g, &a->names, source, where, a->why);
    p.context = &a->context;
    return p;
}

static bool read_count(assembler *a, const formula *line, double *value) {
    parser p = parser_at(a, line->text, line->text_place);
    return parse_whole(&p, value) && (p.next.kind == TOKEN_END || advise_on_operator(&p));
}

static bool define_sizes(assembler *a) {
    const formula_span sizes = equations_section(a->typed, SECTION_SIZES);
    for (const formula *line = sizes.first; line < sizes.end; line++) {
        double value = 0;
        if (!read_count(a, line, &value))
            return false;
        if (value < 0)
            return FAIL_AT(a->why, line->text_place,
                           "the size %s is negative; give a whole number from 0 to %d", line->name,
                           MAX_SIZE);
        if (!scope_define(&a->names, line->name, graph_whole(&a->model->g, value), line->name_place,
                          a->why))
            return false;
    }
    return true;
}

static bool define_forcing(assembler *a) {
    const formula_span times = equations_section(a->typed, SECTION_FORCING);
    double steps = 0;
    if (times.first == times.end)
        return true;
    if (times.end - times.first > 1)
        return FAIL_AT(a->why, times.first[1].name_place,
                       "a model has one time; give it a period that all the forcings divide");
    if (!read_count(a, times.first, &steps))
        return false;
    if (steps < 1 || steps > MAX_FORCING)
        return FAIL_AT(a->why, times.first->text_place,
                       "a period of forcing has from 1 to the limit of %d steps; use longer steps",
                       MAX_FORCING);
    a->model->forcing = (size_t)steps;
    return scope_declare(&a->names, times.first->name, (meaning){MEANS_TIME, 0},
                         times.first->name_place, a->why);
}

static left_side *left_of(const assembler *a, const formula *line) {
    return a->lefts + (line - a->typed->formulas);
}

/* With sizes about, x[i] is more likely an element whose range was forgotten than a time. */
static bool check_clock(assembler *a, const left_side *left) {
    if (left->clock && left->shift == 0 && !left->rank && a->typed->counts[SECTION_SIZES] &&
        strcmp(left->clock, "t") != 0)
        return FAIL_AT(a->why, left->line->name_place,
                       "'%s' may be an index or the time; write %s[%s = 1..N] for an array, or "
                       "call the time t",
                       left->clock, left->name, left->clock);
    if (!a->context.clock)
        a->context.clock = left->clock;
    return true;
}

static bool read_left_sides(assembler *a) {
    for (section which = SECTION_PARAMETERS; which <= SECTION_EQUATIONS; which++) {
        const formula_span lines = equations_section(a->typed, which);
        for (const formula *line = lines.first; line < lines.end; line++) {
            parser p = parser_at(a, line->name, line->name_place);
            if (!left_side_read(&p, line, which, a->memory, left_of(a, line)) ||
                !check_clock(a, left_of(a, line)))
                return false;
        }
    }
    a->shift = left_of(a, equations_section(a->typed, SECTION_EQUATIONS).first)->shift;
    return true;
}

/* A `let` without an index is no array, but a name for a node. */
static bool declare_arrays(assembler *a, section which, array_role role) {
    const formula_span lines = equations_section(a->typed, which);
    for (const formula *line = lines.first; line < lines.end; line++)
        if ((role != ARRAY_LET || left_of(a, line)->rank) &&
            !layout_declare(a->model, &a->names, role, left_of(a, line), a->why))
            return false;
    return true;
}

static bool declare_functions(assembler *a) {
    const formula_span lines = equations_section(a->typed, SECTION_FUNCTIONS);
    for (uint32_t k = 0; lines.first + k < lines.end; k++) {
        const formula *line = lines.first + k;
        parser p = parser_at(a, line->name, line->name_place);
        const char *name = NULL;
        if (!function_head_read(&p, line, a->memory, &name, &a->context.functions[k]) ||
            !scope_declare(&a->names, name, (meaning){MEANS_FUNCTION, k}, line->name_place, a->why))
            return false;
    }
    return true;
}

static bool read_statement(assembler *a, const left_side *left, uint32_t target, int shift,
                           size_t depth) {
    program *model = a->model;
    parser p = parser_at(a, left->line->text, left->line->text_place);
    statement read = {.target = target};
    local indices[MAX_RANK];
    p.shift = shift;
    p.depth = depth;
    for (uint32_t k = 0; k < left->rank; k++) {
        const index_range *range = &left->ranges[k];
        p.loop = read.loops[k] = program_add_loop(model, p.loop, graph_whole(p.g, range->lower),
                                                  graph_whole(p.g, range->upper));
        indices[k] = (local){range->name, graph_leaf(p.g, OP_INDEX, p.loop), p.locals};
        p.locals = &indices[k];
    }
    if (!parse_rest(&p, &read.value))
        return false;
    program_add_statement(model, read, left->line->text_place);
    return true;
}

/* An equation that uses another's next value has that one read, and so computed, first. */
static bool require_next(void *self, uint32_t variable, size_t depth, failure *why) {
    (void)why;
    assembler *a = self;
    const formula_span lines = equations_section(a->typed, SECTION_EQUATIONS);
    for (const formula *line = lines.first; line < lines.end; line++) {
        const left_side *left = left_of(a, line);
        bool *begun = &a->begun[left - a->lefts];
        if (left->array != variable)
            continue;
        if (*begun)
            return true;
        *begun = true;
        if (!read_statement(a, left, variable + 1, left->shift, depth))
            return false;
    }
    return true;
}

/* Tied parameters are read first, so all that the graph holds so far is theirs. */
static bool check_tie(assembler *a, const left_side *left, size_t first_node,
                      uint32_t *last_array) {
    const program *model = a->model;
    *last_array = left->rank && left->array > *last_array ? left->array : *last_array;
    for (size_t i = first_node; i < model->g.code.count; i++) {
        const instruction *step = &model->g.code.items[i];
        const size_t which = step->op == OP_ELEMENT ? (size_t)step->value : 0;
        const array_role role =
            step->op == OP_ELEMENT ? model->arrays.items[which].role : ARRAY_PARAMETER;
        if ((step->op == OP_INDEX && step->a == 0) ||
            (role == ARRAY_LET ? which > *last_array : role != ARRAY_PARAMETER))
            return FAIL_AT(
                a->why, left->line->text_place,
                "the parameter %s may follow only parameters and sizes; move it to 'let'",
                left->name);
    }
    return true;
}

static bool read_lets(assembler *a) {
    const formula_span lines = equations_section(a->typed, SECTION_LET);
    uint32_t last_tied = 0;
    for (const formula *line = lines.first; line < lines.end; line++) {
        const size_t first_node = a->model->g.code.count;
        const left_side *left = left_of(a, line);
        parser p = parser_at(a, line->text, line->text_place);
        node value = NODE_ZERO;
        p.shift = a->shift;
        if (left->rank ? !read_statement(a, left, left->array, a->shift, 0)
                       : !parse_rest(&p, &value) ||
                             !scope_define(&a->names, left->name, value, line->name_place, a->why))
            return false;
        if (line < lines.first + a->typed->tied_count &&
            !check_tie(a, left, first_node, &last_tied))
            return false;
    }
    return true;
}

/* `x: f(x(t-1))` may be x(t) = f(x(t-1)), or a map with a delay and no present. */
static bool read_equations(assembler *a) {
    const formula_span lines = equations_section(a->typed, SECTION_EQUATIONS);
    bool timed = false;
    for (const formula *line = lines.first; line < lines.end; line++) {
        timed = timed || left_of(a, line)->timed;
        if (!require_next(a, left_of(a, line)->array, 0, a->why))
            return false;
    }
    const char *name = left_of(a, lines.first)->name;
    return timed || !a->context.reads_past || a->context.reads_present ||
           FAIL_AT(a->why, lines.first->name_place,
                   "the equations use only earlier values, so the time of the left side is "
                   "unclear; write it as the paper does, %s(t) or %s(t+1)",
                   name, name);
}

static bool declare_angles(assembler *a) {
    const formula_span lines = equations_section(a->typed, SECTION_ANGLES);
    for (const formula *line = lines.first; line < lines.end; line++) {
        const spelling name = name_spelling(line->name, strlen(line->name));
        const meaning *meant = scope_find(&a->names, &name);
        if (!meant || meant->kind != MEANS_VARIABLE)
            return FAIL_AT(a->why, line->name_place,
                           "'%.80s' is no variable; an angle is one that has an equation",
                           line->name);
        const uint32_t which = meant->which;
        parser p = parser_at(a, line->text, line->text_place);
        node length = NODE_ZERO;
        if (!parse_rest(&p, &length))
            return false;
        const double value = program_constant(a->model, length);
        if (!(value > 0) || isinf(value))
            return FAIL_AT(
                a->why, line->text_place,
                "the length of an angle's circle is a positive number, such as 1 or 2*pi, and uses "
                "no parameter; measure the angle in turns if it must vary");
        a->model->notes.items[which] =
            (array_note){line->name_place, a->model->notes.items[which].past, length, true};
    }
    return true;
}

static bool assemble_map(assembler *a, angle_reading angles) {
    if (!define_sizes(a) || !define_forcing(a) || !read_left_sides(a) ||
        !declare_arrays(a, SECTION_PARAMETERS, ARRAY_PARAMETER) ||
        !layout_place(a->model, ARRAY_PARAMETER, a->why) ||
        !declare_arrays(a, SECTION_EQUATIONS, ARRAY_VARIABLE) ||
        !declare_arrays(a, SECTION_LET, ARRAY_LET) || !layout_place(a->model, ARRAY_LET, a->why) ||
        !declare_functions(a))
        return false;
    a->context.require_next = require_next;
    if ((angles == ANGLES_WITHIN_A_TURN && !declare_angles(a)) || !read_lets(a) ||
        !read_equations(a) || (angles == ANGLES_AS_GIVEN && !declare_angles(a)) ||
        !layout_place(a->model, ARRAY_VARIABLE, a->why))
        return false;
    layout_add_delays(a->model);
    return a->model->variables ||
           FAIL_AT(a->why, equations_section(a->typed, SECTION_EQUATIONS).first->name_place,
                   "these ranges are all empty, so the model has no variable; raise its sizes");
}

/* The parameters' arrays come first in the map, and keep their numbers here. */
static bool assemble_defaults(assembler *a, const program *map) {
    for (size_t k = 0; k < map->arrays.count && map->arrays.items[k].role == ARRAY_PARAMETER; k++) {
        array shape = map->arrays.items[k];
        shape.role = ARRAY_NEXT;
        program_add_array(a->model, shape, map->labels.items[k], map->notes.items[k].where);
    }
    a->model->variables = map->parameters;
    if (!define_sizes(a))
        return false;
    const formula_span lines = equations_section(a->typed, SECTION_PARAMETERS);
    for (const formula *line = lines.first; line < lines.end; line++)
        if (!read_statement(a, left_of(a, line), left_of(a, line)->array, 1, 0))
            return false;
    return true;
}

static bool assembler_begin(assembler *a, const equations *typed, arena *memory, program *map,
                            failure *why) {
    const size_t count =
        (size_t)(equations_section(typed, SECTION_EQUATIONS).end - typed->formulas);
    *a = (assembler){
        .typed = typed,
        .model = map,
        .context = {.model = map,
                    .functions = ARENA_NEW(memory, user_function, typed->counts[SECTION_FUNCTIONS]),
                    .self = a},
        .lefts = ARENA_NEW(memory, left_side, count),
        .begun = ARENA_NEW(memory, bool, count),
        .memory = memory,
        .why = why};
    if (!typed->counts[SECTION_EQUATIONS])
        return FAIL(why, FAILURE_INPUT, "the model has no equations; give at least one");
    return !(memory->failed || map->g.failed) || FAIL_MEMORY(why);
}

bool assemble(const equations *typed, angle_reading angles, arena *memory, program *map,
              program *defaults, failure *why) {
    assembler a;
    bool ok = assembler_begin(&a, typed, memory, map, why) && !defaults->g.failed &&
              assemble_map(&a, angles);
    scope_free(&a.names);
    a.model = defaults;
    a.context = (model_context){.model = defaults};
    ok = ok && assemble_defaults(&a, map);
    scope_free(&a.names);
    return map->g.failed || defaults->g.failed ? FAIL_MEMORY(why) : ok;
}

static size_t values_held(const program *model) {
    size_t count = 0;
    for (size_t k = 0; k < model->arrays.count; k++)
        if (model->arrays.items[k].role == ARRAY_VARIABLE)
            count += array_size(&model->arrays.items[k]);
    return count;
}

static bool add_output(assembler *a, const formula *line) {
    array shape = {
        .role = ARRAY_VARIABLE, .count = {1, 1}, .offset = (uint32_t)a->model->variables++};
    program_add_array(a->model, shape, (array_label){line->name, 0}, line->name_place);
    shape.role = ARRAY_NEXT;
    const uint32_t next =
        program_add_array(a->model, shape, (array_label){line->name, 0}, line->name_place);
    if (a->model->g.failed || !read_statement(a, &(left_side){.line = line}, next, 1, 0) ||
        a->model->g.failed)
        return false;
    if (values_held(a->model) != a->model->variables)
        return FAIL_AT(a->why, line->text_place,
                       "this looks further back than the model's state does; in an output x is the "
                       "present value and x(t+1) the next, so write it one step later");
    const spelling name = name_spelling(line->name, strlen(line->name));
    return !name_valid(line->name) || scope_find(&a->names, &name) ||
           scope_define(&a->names, line->name,
                        a->model->statements.items[a->model->statements.count - 1].value,
                        line->name_place, a->why);
}

bool assemble_with_outputs(const equations *typed, formula_span outputs, arena *memory,
                           program *map, failure *why) {
    assembler a;
    bool ok = assembler_begin(&a, typed, memory, map, why) && assemble_map(&a, ANGLES_AS_GIVEN);
    for (const formula *line = outputs.first; ok && line < outputs.end; line++)
        ok = add_output(&a, line);
    scope_free(&a.names);
    return map->g.failed ? FAIL_MEMORY(why) : ok;
}
