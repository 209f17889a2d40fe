#include "model/equations/flatten.h"

#include "base/limits.h"
#include "base/number.h"

#include <string.h>

typedef struct element_text {
    char text[MAX_NAME_BYTES + INDEX_BYTES];
} element_text;

static element_text name_of(const program *model, uint32_t which, double i, double j) {
    element_text name;
    element_name(&model->arrays.items[which], model->labels.items[which], (long)i, (long)j,
                 name.text, sizeof name.text);
    return name;
}

static bool explain_gap(const program *model, size_t position, failure *why) {
    uint32_t k = 0;
    const array *of = model->arrays.items;
    while (of->role != ARRAY_NEXT || position - of->offset >= array_size(of))
        of = &model->arrays.items[++k];
    const size_t row = (position - of->offset) / of->count[1],
                 column = (position - of->offset) % of->count[1];
    return FAIL_AT(
        why, model->notes.items[k].where,
        "%s is not defined, though elements on both sides of it are; give it a line, or widen a "
        "range",
        name_of(model, k, of->first[0] + (double)row, of->first[1] + (double)column).text);
}

static bool explain_element(const program *model, slot fault, place where, failure *why) {
    const array *of = &model->arrays.items[fault.at];
    const char *stem = model->labels.items[fault.at].name;
    if (fault.state == SLOT_NOT_WHOLE)
        return isnan(fault.is.value + fault.second)
                   ? FAIL_AT(why, where,
                             "an index of '%s' depends on a variable or a parameter; it may use "
                             "only sizes, other indices and the time",
                             stem)
                   : FAIL_AT(
                         why, where,
                         "an index of '%s' is %s, which is no whole number of the usual size; "
                         "round it with floor(...)",
                         stem,
                         number_rounded(fault.is.value != floor(fault.is.value) || fault.second == 0
                                            ? fault.is.value
                                            : fault.second,
                                        7)
                             .text);
    const element_text name = name_of(model, fault.at, fault.is.value, fault.second);
    if (fault.state == SLOT_SET_TWICE)
        return FAIL_AT(why, where, "%s is defined twice; narrow one of the ranges", name.text);
    if (fault.state == SLOT_NOT_YET_SET)
        return FAIL_AT(
            why, where,
            of->role == ARRAY_LET
                ? "this uses %s before it is defined; define it above"
                : "this needs the value of %s at the time of the left side, before that is known; "
                  "solve the equations for it. The left side of a map is one step later, as in "
                  "x(t+1), and an index needs its range, as in x[i = 1..N]",
            name.text);
    if (!array_size(of))
        return FAIL_AT(why, where, "this uses %s, but '%s' has no elements; raise its size",
                       name.text, stem);
    return FAIL_AT(why, where,
                   "this uses %s, but the elements run from %s to %s; narrow the range, or guard "
                   "the index with if(...), mod(...), min(...) or max(...)",
                   name.text, name_of(model, fault.at, of->first[0], of->first[1]).text,
                   name_of(model, fault.at, (double)of->first[0] + of->count[0] - 1,
                           (double)of->first[1] + of->count[1] - 1)
                       .text);
}

static bool explain(const program *model, const unroller *u, failure *why) {
    if (u->fault.state == SLOT_NO_MEMORY)
        return FAIL_MEMORY(why);
    const place where = model->places.items[u->statement];
    switch (u->fault.state) {
    case SLOT_NEVER_SET: return explain_gap(model, u->fault.at, why);
    case SLOT_BAD_LIMITS:
        return FAIL_AT(why, where,
                       "the limits of a sum or product must be whole numbers that use no variable "
                       "or parameter; name such a number under 'sizes'");
    case SLOT_TOO_LONG:
        return FAIL_AT(why, where,
                       "with every element and every step, the model has more operations than the "
                       "limit of %d; use smaller sizes, or name a sum that is repeated under 'let'",
                       MAX_UNROLLING);
    case SLOT_TOO_LARGE:
        return FAIL_AT(
            why, where,
            "with every element and every step, the model's derivatives need more memory "
            "than the limit of %d operations, about 1.2 GB; use smaller sizes, or name a "
            "sum that is repeated under 'let'",
            MAX_UNROLLED);
    default: return explain_element(model, u->fault, where, why);
    }
}

static unroller unroller_of(const loop_tables *tables) {
    return (unroller){.model = tables, .most_work = MAX_UNROLLING, .most_length = MAX_UNROLLED};
}

/* The first pass only counts, so that a model that is too large takes no memory. */
bool flatten_at(program *model, flattening kind, size_t time, flat_setting given, flat *result,
                failure *why) {
    loop_tables tables;
    if (!program_schedule(model, &tables))
        return FAIL_MEMORY(why);
    if (time != WHOLE_PERIOD) {
        tables.first_time = time;
        tables.steps = 1;
    }
    unroller u = unroller_of(&tables);
    u.exact = kind == FLAT_EXACT;
    u.fixed = given.fixed;
    u.compiled_plainly = given.compiled_plainly;
    if (!unroll(&u))
        return explain(model, &u, why);
    *result = (flat){.length = u.length, .doubts = u.doubts};
    if (kind == FLAT_COUNTED)
        return true;
    result->count = model->variables;
    u.code = result->code = calloc(u.length + 1, sizeof *u.code);
    u.outputs = result->outputs = calloc(2 * model->variables + 1, sizeof *u.outputs);
    return (u.code && u.outputs && unroll(&u)) || FAIL_MEMORY(why);
}

bool flatten(program *model, flattening kind, size_t time, flat *result, failure *why) {
    return flatten_at(model, kind, time, (flat_setting){0}, result, why);
}

bool flatten_corrections(const program *model, const loop_tables *tables, corrections *fixes,
                         failure *why) {
    enum { VALUES_AN_OPERATION = 5 }; /* that take as much memory, with its derivatives */
    unroller u = unroller_of(tables);
    u.fixes = fixes;
    size_t *visits = fixes->visits = calloc(tables->node_count, sizeof *visits), listed = 0;
    if (!visits)
        return FAIL_MEMORY(why);
    unroll(&u);
    for (size_t i = 0; i < tables->node_count; i++)
        listed += fixes->marked[i] ? visits[i] : 0;
    free(visits);
    fixes->visits = NULL;
    fixes->count = listed ? fixes->count + listed : 0;
    if (!u.fault.state && fixes->count / VALUES_AN_OPERATION > MAX_UNROLLED)
        u.fault.state = SLOT_TOO_LARGE;
    return !u.fault.state || explain(model, &u, why);
}

void flat_free(flat *unrolled) {
    free(unrolled->code);
    free(unrolled->outputs);
    *unrolled = (flat){0};
}

tape flat_tape(const flat *unrolled) {
    return (tape){unrolled->code, unrolled->length, unrolled->outputs, unrolled->count};
}

bool flatten_into(program *model, size_t time, flat_setting given, graph *to, node *next,
                  unsigned *doubts, failure *why) {
    flat exact = {0};
    const bool ok = flatten_at(model, FLAT_EXACT, time, given, &exact, why);
    if (doubts)
        *doubts |= exact.doubts;
    if (ok)
        graph_import(&model->g, flat_tape(&exact), NULL, NULL, to, next);
    flat_free(&exact);
    return ok && (!to->failed || FAIL_MEMORY(why));
}
