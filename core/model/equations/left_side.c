#include "model/equations/left_side.h"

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
