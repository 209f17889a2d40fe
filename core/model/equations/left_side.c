#include "model/equations/left_side.h"

#include "base/vector.h"
#include "model/equations/advice.h"

#include <string.h>

bool parse_whole(parser *p, double *value) {
    const token first = p->next;
    node result = NODE_ZERO;
    if (!p->expression(p, &result))
        return false;
    *value = program_constant(p->context->model, result);
    program_take_whole(p->context->model, result);
    if (p->g->failed)
        return FAIL_MEMORY(p->why);
    if (*value != floor(*value))
        return FAIL_AT(p->why, parser_place(p, first),
                       "a whole number belongs here; write one, or an expression in the sizes");
    return fabs(*value) <= MAX_SIZE ||
           FAIL_AT(p->why, parser_place(p, first),
                   "this is beyond the limit of %d for a size or an index; use a smaller one",
                   MAX_SIZE);
}

static bool not_a_left_side(const parser *p, const formula *line, section which) {
    return FAIL_AT(p->why, line->name_place,
                   "'%.80s' is not a name; use up to %d letters, digits and underscores, beginning "
                   "with a letter. A left side may also be %sx[i = 1..N]",
                   line->name, MAX_NAME_BYTES, which == SECTION_EQUATIONS ? "x(t+1), x' or " : "");
}

static const char *text_of(token word, arena *memory) {
    const spelling name = token_spelling(word);
    return arena_copy(memory, name.text, strlen(name.text));
}

static bool read_time(parser *p, section which, arena *memory, left_side *read) {
    const local zero = {p->next, NODE_ZERO, NULL};
    double shift = 0;
    if (which != SECTION_EQUATIONS)
        return FAIL_AT(p->why, parser_place(p, p->next),
                       "only an equation has a time; write '%s' alone, give an index its range, as "
                       "in %s[i = 1..N], or move a function to 'functions'",
                       read->name, read->name);
    read->clock = text_of(p->next, memory);
    p->locals = &zero;
    const bool ok = parse_whole(p, &shift);
    p->locals = NULL;
    read->timed = true;
    read->shift = ok ? (int)shift : 0;
    return ok;
}

static bool read_range(parser *p, left_side *read) {
    const token first = p->next, after = token_read(first.end);
    const spelling name = token_spelling(first);
    if (read->rank == MAX_RANK)
        return FAIL_AT(p->why, parser_place(p, first),
                       "an array has one or two indices; join two of them into one");
    index_range *range = &read->ranges[read->rank++];
    if (first.kind == TOKEN_NAME && (token_is(after, '=') || token_spells(after, "in"))) {
        range->name = first;
        parser_seek(p, after.end);
    } else if (first.kind == TOKEN_NAME && !parser_knows(p, &name) && !token_closing(after))
        return FAIL_AT(p->why, parser_place(p, first),
                       "'%s' is no size and no time; give an index its range, as in %s[%s = 1..N] "
                       "with N under 'sizes'. A function belongs under 'functions'",
                       name.text, read->name, name.text);
    if (!parse_whole(p, &range->lower))
        return false;
    range->upper = range->lower;
    return !parser_accept(p, SYMBOL_UP_TO) || parse_whole(p, &range->upper);
}

static bool read_bracket(parser *p, section which, arena *memory, left_side *read) {
    const token opening = p->next;
    parser_advance(p);
    do {
        if (read->timed)
            return FAIL_AT(p->why, parser_place(p, p->next),
                           "the time comes last, as in x[i = 1..N](t+1)");
        if (!(parser_at_time(p, p->next) ? read_time(p, which, memory, read) : read_range(p, read)))
            return false;
    } while (parser_accept(p, ','));
    return close_bracket(p, opening);
}

bool left_side_read(parser *p, const formula *line, section which, arena *memory, left_side *read) {
    *read = (left_side){.line = line, .name = line->name, .shift = 1};
    if (name_valid(line->name))
        return true;
    token name = p->next;
    if (name.kind != TOKEN_NAME || name.end - name.first > MAX_NAME_BYTES)
        return not_a_left_side(p, line, which);
    parser_advance(p);
    /* x_{t+1}, and x_t+1 as it comes out of a PDF. */
    const char *mark = memrchr(name.first + 1, '_', (size_t)(name.end - name.first - 1));
    const bool flattened =
        mark && token_is(p->next, '+') && parser_at_time(p, token_read(mark + 1));
    if (flattened || (mark == name.end - 1 && token_closing(p->next)))
        name.end = mark;
    read->name = arena_copy(memory, name.first, (size_t)(name.end - name.first));
    if (!read->name)
        return FAIL_MEMORY(p->why);
    if (flattened) {
        parser_seek(p, mark + 1);
        if (!read_time(p, which, memory, read))
            return false;
    }
    while (token_closing(p->next))
        if (!read_bracket(p, which, memory, read))
            return false;
    if (which == SECTION_EQUATIONS && !read->timed)
        read->timed = parser_accept(p, '\'');
    return p->next.kind == TOKEN_END ? !memory->failed || FAIL_MEMORY(p->why)
                                     : not_a_left_side(p, line, which);
}

bool function_head_read(parser *p, const formula *line, arena *memory, const char **name,
                        user_function *read) {
    *read = (user_function){.text = line->text, .where = line->text_place};
    const token word = p->next;
    parser_advance(p);
    const char closing = token_closing(p->next);
    bool ok = word.kind == TOKEN_NAME && closing;
    while (ok && (!read->argument_count || token_is(p->next, ','))) {
        parser_advance(p);
        ok = p->next.kind == TOKEN_NAME && read->argument_count < MAX_ARGUMENTS;
        for (size_t i = 0; ok && i < read->argument_count; i++)
            ok = !token_spells(read->arguments[i], token_spelling(p->next).text);
        if (ok)
            read->arguments[read->argument_count++] = p->next;
        parser_advance(p);
    }
    if (!ok || !parser_accept(p, (uint32_t)closing) || p->next.kind != TOKEN_END)
        return FAIL_AT(p->why, line->name_place,
                       "'%.80s' is not a function with its arguments; write it as f(u) or f(u, v), "
                       "with up to %d different names. Without any, it belongs under 'let'",
                       line->name, MAX_ARGUMENTS);
    *name = arena_copy(memory, word.first, (size_t)(word.end - word.first));
    return *name || FAIL_MEMORY(p->why);
}

static bool is_empty(const left_side *left) {
    for (uint32_t k = 0; k < left->rank; k++)
        if (left->ranges[k].upper < left->ranges[k].lower)
            return true;
    return false;
}

/* A range with no index in it, as 2..N for N = 1, adds nothing. */
static void widen(array *shape, const left_side *left) {
    const bool had_elements = array_size(shape) > 0;
    for (uint32_t k = 0; k < left->rank && !is_empty(left); k++) {
        double lower = left->ranges[k].lower, upper = left->ranges[k].upper;
        if (had_elements) {
            upper = larger(upper, (double)shape->first[k] + shape->count[k] - 1);
            lower = smaller(lower, shape->first[k]);
        }
        shape->first[k] = (int32_t)lower;
        shape->count[k] = (uint32_t)(upper - lower + 1);
    }
}

bool layout_declare(program *model, scope *names, array_role role, left_side *left, failure *why) {
    const place where = left->line->name_place;
    const spelling name = name_spelling(left->name, strlen(left->name));
    const meaning *known = scope_find(names, &name);
    const bool continued = known && left->rank &&
                           (known->kind == MEANS_ARRAY || known->kind == MEANS_VARIABLE) &&
                           model->arrays.items[known->which].role == role &&
                           model->arrays.items[known->which].rank == left->rank;
    if (continued)
        left->array = known->which;
    else {
        array shape = {role, left->rank, {0, 0}, {left->rank == 0, 1}, 0};
        const array_label label = {left->name, false};
        left->array = program_add_array(model, shape, label, where);
        shape.role = ARRAY_NEXT;
        if (role == ARRAY_VARIABLE)
            program_add_array(model, shape, label, where);
        if (model->g.failed)
            return FAIL_MEMORY(why);
        if (!scope_declare(
                names, left->name,
                (meaning){role == ARRAY_VARIABLE ? MEANS_VARIABLE : MEANS_ARRAY, left->array},
                where, why))
            return false;
    }
    widen(&model->arrays.items[left->array], left);
    if (role == ARRAY_VARIABLE)
        widen(&model->arrays.items[left->array + 1], left);
    return true;
}

/* The value of one step ago becomes the present one, or each older one that of a step later. */
static void add_delay(program *model, uint32_t variable, bool older) {
    graph *g = &model->g;
    const uint32_t past = model->notes.items[variable].past;
    const array shape = model->arrays.items[past];
    const uint32_t last = shape.rank - 1;
    statement moved = {.target = past + 1};
    if (last)
        moved.loops[0] =
            program_add_loop(model, 0, graph_whole(g, shape.first[0]),
                             graph_whole(g, (double)shape.first[0] + shape.count[0] - 1));
    moved.loops[last] = program_add_loop(model, moved.loops[0], graph_whole(g, older ? 2 : 1),
                                         graph_whole(g, older ? shape.count[last] : 1));
    const node later = graph_subtract(g, graph_leaf(g, OP_INDEX, moved.loops[last]), NODE_ONE);
    moved.value = !older ? program_element_at(model, variable, &moved)
                  : last
                      ? program_element(model, past, graph_leaf(g, OP_INDEX, moved.loops[0]), later)
                      : program_element(model, past, later, NODE_ZERO);
    program_add_statement(model, moved, model->notes.items[past].where);
}

void layout_add_delays(program *model) {
    for (uint32_t k = 0; k < model->arrays.count; k++)
        for (int older = 0; model->notes.items[k].past && older < 2; older++)
            add_delay(model, k, older);
}

static bool place_array(program *model, uint32_t which, size_t *total, failure *why) {
    static const struct {
        size_t most;
        const char *what;
    } limits[] = {[ARRAY_VARIABLE] = {MAX_VARIABLES, "variables, with the delayed ones,"},
                  [ARRAY_PARAMETER] = {MAX_NAMES, "parameters"},
                  [ARRAY_LET] = {MAX_SIZE, "elements under 'let'"}};
    array *own = &model->arrays.items[which];
    own->offset = (uint32_t)*total;
    if (own->role == ARRAY_VARIABLE)
        own[1].offset = own->offset;
    *total += array_size(own);
    return *total <= limits[own->role].most ||
           FAIL_AT(why, model->notes.items[which].where,
                   "with '%s' the model has %zu %s and the limit is %zu; use smaller sizes",
                   model->labels.items[which].name, *total, limits[own->role].what,
                   limits[own->role].most);
}

bool layout_place(program *model, array_role role, failure *why) {
    size_t *total = role == ARRAY_VARIABLE    ? &model->variables
                    : role == ARRAY_PARAMETER ? &model->parameters
                                              : &model->lets;
    for (uint32_t k = 0; k < model->arrays.count; k++)
        if (model->arrays.items[k].role == role && !model->labels.items[k].is_past &&
            !place_array(model, k, total, why))
            return false;
    for (uint32_t k = 0; role == ARRAY_VARIABLE && k < model->arrays.count; k++)
        if (model->notes.items[k].past &&
            !place_array(model, model->notes.items[k].past, total, why))
            return false;
    return true;
}
