#include "model/equations/references.h"

#include "base/vector.h"
#include "model/equations/advice.h"

#include <string.h>

typedef struct reference {
    token name;
    uint32_t which;
    bool is_variable;
    node indices[MAX_RANK];
    node delay; /* in steps before the present: -1 for the next value */
} reference;

bool split_subscript(parser *p, meaning *meant) {
    const token word = p->previous;
    const char *mark = memrchr(word.first, '_', (size_t)(word.end - word.first));
    if (!mark || !p->context)
        return false;
    const spelling stem = name_spelling(word.first, (size_t)(mark - word.first)),
                   rest = name_spelling(mark + 1, (size_t)(word.end - mark - 1));
    const meaning *found = scope_find(p->names, &stem);
    if (!found || (found->kind != MEANS_VARIABLE && found->kind != MEANS_ARRAY))
        return false;
    const uint32_t rank = p->context->model->arrays.items[found->which].rank;
    const bool fits =
        !rest.text[0] ? token_closing(p->next) && (rank || found->kind == MEANS_VARIABLE)
        : rank
            ? rank == 1 && (parser_local(p, &rest) || !rest.text[strspn(rest.text, "0123456789")])
            : found->kind == MEANS_VARIABLE && parser_is_time(p, &rest);
    if (!fits)
        return false;
    *meant = *found;
    p->previous.end = mark;
    if (rest.text[0] && rank)
        parser_seek(p, mark + 1);
    return true;
}

node time_of(const parser *p) {
    graph *g = p->g;
    const node step = graph_leaf(g, OP_INDEX, 0);
    if (p->shift == 1)
        return step;
    return graph_binary(g, OP_MOD, graph_add(g, step, graph_whole(g, 1 - p->shift)),
                        graph_whole(g, (double)p->context->model->forcing));
}

/* The time itself counts as 0, so that the expression is the offset from it. */
static bool parse_time(parser *p, reference *r) {
    const local zero = {p->next, NODE_ZERO, p->locals};
    node offset = NODE_ZERO;
    p->locals = &zero;
    const bool ok = p->expression(p, &offset);
    p->locals = zero.outer;
    r->delay = graph_subtract(p->g, graph_whole(p->g, p->shift - 1), offset);
    return ok;
}

/* The i of x_i, or the 3 of x_3. */
static void parse_bare_index(parser *p, reference *r) {
    const spelling name = token_spelling(p->next);
    const local *index = parser_local(p, &name);
    r->indices[0] = index ? index->value : graph_number(p->g, name.text);
    parser_advance(p);
}

static bool parse_indices(parser *p, uint32_t rank, reference *r) {
    const token opening = p->next;
    if (opening.first == r->name.end + 1 && *r->name.end == '_' && !token_closing(opening)) {
        parse_bare_index(p, r);
        return true;
    }
    if (!token_closing(opening))
        return FAIL_AT(p->why, parser_place(p, r->name),
                       "'%.*s' is an array; name one element, as in %.*s[%s], or add them up with "
                       "sum(j = 1..N, ...)",
                       TYPED(r->name), TYPED(r->name), rank == 1 ? "1" : "1, 1");
    parser_advance(p);
    uint32_t count = 0;
    do {
        if (!p->expression(p, &r->indices[count++]))
            return false;
    } while (count < rank && parser_accept(p, ','));
    if (count == rank && r->is_variable && token_is(p->next, ',') &&
        parser_at_time(p, token_read(p->next.end))) {
        parser_advance(p);
        if (!parse_time(p, r))
            return false;
    }
    if (count < rank || token_is(p->next, ','))
        return FAIL_AT(p->why, parser_place(p, r->name), "'%.*s' has %s", TYPED(r->name),
                       rank == 1 ? "one index; write one"
                                 : "two indices; write both in one bracket, as in [i, j]");
    return close_bracket(p, opening);
}

static bool parse_time_suffix(parser *p, reference *r) {
    const token opening = p->next;
    if (parser_accept(p, '\''))
        r->delay = graph_whole(p->g, -1);
    else if (token_closing(opening) && parser_at_time(p, token_read(opening.end))) {
        parser_advance(p);
        return parse_time(p, r) && close_bracket(p, opening);
    }
    return true;
}

/* The array of a variable's earlier values has one more index, the delay, which grows as needed. */
static bool read_past(parser *p, const reference *r, double longest, node *result) {
    program *model = p->context->model;
    array shape = model->arrays.items[r->which];
    if (shape.rank == MAX_RANK)
        return FAIL_AT(
            p->why, parser_place(p, r->name),
            "an array with two indices can have no delay; keep its last value in a second array");
    if (longest > MAX_DELAY)
        return FAIL_AT(p->why, parser_place(p, r->name),
                       "this delay is longer than the limit of %d steps; use longer steps",
                       MAX_DELAY);
    if (!model->notes.items[r->which].past) {
        const array_label label = {model->labels.items[r->which].name, true};
        shape.first[shape.rank++] = 1;
        const uint32_t added = program_add_array(model, shape, label, parser_place(p, r->name));
        shape.role = ARRAY_NEXT;
        program_add_array(model, shape, label, parser_place(p, r->name));
        if (model->g.failed)
            return FAIL_MEMORY(p->why);
        model->notes.items[r->which].past = added;
    }
    const uint32_t which = model->notes.items[r->which].past;
    array *past = &model->arrays.items[which];
    const uint32_t last = past->rank - 1;
    past[0].count[last] = past[1].count[last] = (uint32_t)larger(past->count[last], longest);
    *result =
        program_element(model, which, last ? r->indices[0] : r->delay, last ? r->delay : NODE_ZERO);
    return true;
}

static bool read_variable(parser *p, const reference *r, node *result) {
    model_context *context = p->context;
    const node_ends ends = program_ends(context->model, r->delay);
    program_take_whole(context->model, r->delay);
    const double least = smaller(ends.first, ends.last), most = larger(ends.first, ends.last);
    if (ends.first != floor(ends.first) || ends.last != floor(ends.last))
        return FAIL_AT(p->why, parser_place(p, r->name),
                       "a delay is a whole number of steps, fixed before the model runs; give it a "
                       "name under 'sizes', not 'parameters'");
    if (least < -1 || (least < 0 && most >= 0))
        return FAIL_AT(p->why, parser_place(p, r->name),
                       "this value of '%.*s' is later than the left side; solve the equation for "
                       "its latest value",
                       TYPED(r->name));
    const uint32_t which = r->which + (most < 0);
    const node present = program_element(context->model, which, r->indices[0], r->indices[1]);
    context->reads_present = context->reads_present || least == 0;
    context->reads_past = context->reads_past || most > 0;
    *result = present;
    if (most < 0)
        return context->require_next(context->self, r->which, p->depth, p->why);
    if (most > 0 && !read_past(p, r, most, result))
        return false;
    if (most > 0 && least == 0)
        *result = graph_if(p->g, r->delay, *result, present);
    return true;
}

bool parse_reference(parser *p, meaning meant, node *result) {
    program *model = p->context->model;
    const uint32_t rank = model->arrays.items[meant.which].rank;
    reference r = {.name = p->previous,
                   .which = meant.which,
                   .is_variable = meant.kind == MEANS_VARIABLE,
                   .delay = graph_whole(p->g, p->shift - 1)};
    if (rank && !parse_indices(p, rank, &r))
        return false;
    if (!r.is_variable) {
        *result = program_element(model, r.which, r.indices[0], r.indices[1]);
        return true;
    }
    if (!parse_time_suffix(p, &r) || !read_variable(p, &r, result))
        return false;
    const node length = model->notes.items[r.which].length;
    if (length !=
        NODE_ZERO) /* set this early only for equations that need the angle within one turn */
        *result = graph_binary(p->g, OP_MOD, *result, length);
    return true;
}
