#include "model/equations/graph.h"

#include "base/number.h"
#include "base/text.h"
#include "model/runtime/tables.h"

#include <string.h>

void graph_init(graph *g) {
    *g = (graph){0};
    graph_number(g, "0");
    graph_number(g, "1");
}

void graph_free(graph *g) {
    free(g->code.items);
    free(g->digits.items);
    index_free(&g->index);
    arena_free(&g->memory);
    *g = (graph){0};
}

static node append(graph *g, instruction step, uint64_t hash) {
    const node added = (node)g->code.count;
    g->failed = g->failed || !LIST_PUSH(g->code, step) || !index_add(&g->index, hash, added);
    return g->failed ? NODE_ZERO : added;
}

static node intern(graph *g, instruction step) {
    const int64_t key[] = {step.op, step.a, step.b, (int64_t)step.value};
    const uint64_t hash = hash_bytes(HASH_START, key, sizeof key);
    size_t probe = 0;
    for (node known = 0; index_next(&g->index, hash, &probe, &known);) {
        const instruction *old = &g->code.items[known];
        if (old->op == step.op && old->a == step.a && old->b == step.b && old->value == step.value)
            return known;
    }
    return append(g, step, hash);
}

node graph_number(graph *g, const char *digits) {
    const uint64_t hash = hash_bytes(HASH_START, digits, strlen(digits));
    size_t probe = 0;
    for (node known = 0; index_next(&g->index, hash, &probe, &known);) {
        const instruction *old = &g->code.items[known];
        if (old->op == OP_NUMBER && strcmp(g->digits.items[old->a], digits) == 0)
            return known;
    }
    const instruction step = {OP_NUMBER, (uint32_t)g->digits.count, 0, number_parse(digits)};
    const char *kept = g->failed ? NULL : arena_copy(&g->memory, digits, strlen(digits));
    g->failed = !kept || !LIST_PUSH(g->digits, kept);
    return append(g, step, hash);
}

node graph_whole(graph *g, double value) {
    const node magnitude = graph_number(g, number_exact(fabs(value)).text);
    return value < 0 ? graph_unary(g, OP_NEGATE, magnitude) : magnitude;
}

node graph_leaf(graph *g, operation op, size_t number) {
    return intern(g, (instruction){op, (uint32_t)number, 0, op == OP_PI ? M_PI : 0});
}

node graph_unary(graph *g, operation op, node a) {
    return intern(g, (instruction){op, a, a, 0});
}

node graph_binary(graph *g, operation op, node a, node b) {
    return intern(g, (instruction){op, a, b, 0});
}

node graph_powi(graph *g, node a, int power) {
    return power == 1 ? a : intern(g, (instruction){OP_POWI, a, a, power});
}

node graph_like(graph *g, instruction step, node a, node b) {
    return intern(g, (instruction){step.op, a, b, step.value});
}

node graph_not(graph *g, node condition) {
    return graph_binary(g, OP_EQUAL, condition, NODE_ZERO);
}

node graph_if(graph *g, node condition, node then, node otherwise) {
    const node taken = graph_binary(g, OP_WHEN, condition, then);
    return graph_binary(g, OP_ADD, taken,
                        graph_binary(g, OP_WHEN, graph_not(g, condition), otherwise));
}

static node copy_step(const graph *from, instruction step, const node *variables,
                      const node *parameters, const node *copied, graph *to) {
    switch (step.op) {
    case OP_NUMBER:
        return step.a == NO_INSTRUCTION ? graph_whole(to, step.value)
                                        : graph_number(to, from->digits.items[step.a]);
    case OP_PI:
    case OP_INDEX: return graph_leaf(to, step.op, step.a);
    case OP_VARIABLE: return variables ? variables[step.a] : graph_leaf(to, step.op, step.a);
    case OP_PARAMETER: return parameters ? parameters[step.a] : graph_leaf(to, step.op, step.a);
    case OP_REFINE: return copied[step.a];
    case OP_XLOGY:
        return graph_multiply(to, copied[step.a], graph_unary(to, OP_LOG, copied[step.b]));
    default: return graph_like(to, step, copied[step.a], copied[step.b]);
    }
}

void graph_import(const graph *from, tape wanted, const node *variables, const node *parameters,
                  graph *to, node *copies) {
    unsigned char *needed = from->failed ? NULL : tape_needs(&wanted, NULL);
    node *copied = needed ? calloc(wanted.length + 1, sizeof *copied) : NULL;
    to->failed = to->failed || !copied;
    for (size_t i = 0; copied && !to->failed && i < wanted.length; i++)
        if (needed[i])
            copied[i] = copy_step(from, wanted.code[i], variables, parameters, copied, to);
    for (size_t i = 0; i < wanted.output_count; i++)
        copies[i] = copied ? copied[wanted.outputs[i]] : NODE_ZERO;
    free(needed);
    free(copied);
}

void graph_copy(const graph *from, size_t count, const node *wanted, const node *variables,
                const node *parameters, graph *to, node *copies) {
    graph_import(from, (tape){from->code.items, from->code.count, wanted, count}, variables,
                 parameters, to, copies);
}

exact_value *graph_constants(const graph *g) {
    exact_value *values = g->failed ? NULL : calloc(g->code.count, sizeof *values);
    for (size_t i = 0; values && i < g->code.count; i++) {
        const instruction *step = &g->code.items[i];
        values[i] = step->op <= OP_PI ? constant_leaf(step, g->digits.items)
                    : step->op <= OP_PARAMETER
                        ? NO_CONSTANT
                        : constant_apply(step, &values[step->a], &values[step->b]);
    }
    return values;
}

static flatness flatness_of(const instruction *step, flatness a, flatness b) {
    const operation op = step->op;
    if ((op == OP_MULTIPLY && b == FLAT_AT_ZERO) ||
        ((op == OP_MULTIPLY || op == OP_DIVIDE || op == OP_NEGATE) && a == FLAT_AT_ZERO))
        return FLAT_AT_ZERO;
    if (op == OP_WHEN)
        return a == SLOPED ? a : b;
    return (a != SLOPED && b != SLOPED) || op == OP_STEP || (op_decides(op) && op != OP_MOD)
               ? FLAT
               : SLOPED;
}

void graph_flatness(const graph *g, size_t varied, flatness *each) {
    for (size_t i = 0; i < g->code.count; i++) {
        const instruction *step = &g->code.items[i];
        if (step->op > OP_PARAMETER)
            each[i] = flatness_of(step, each[step->a], each[step->b]);
        else if (step->op == OP_VARIABLE || (step->op == OP_PARAMETER && step->a == varied))
            each[i] = SLOPED;
        else
            each[i] = i == NODE_ZERO ? FLAT_AT_ZERO : FLAT;
    }
}

node graph_add(graph *g, node a, node b) {
    return a == NODE_ZERO ? b : b == NODE_ZERO ? a : graph_binary(g, OP_ADD, a, b);
}

node graph_subtract(graph *g, node a, node b) {
    if (b == NODE_ZERO)
        return a;
    return a == NODE_ZERO ? graph_unary(g, OP_NEGATE, b) : graph_binary(g, OP_SUBTRACT, a, b);
}

node graph_multiply(graph *g, node a, node b) {
    if (a == NODE_ZERO || b == NODE_ZERO)
        return NODE_ZERO;
    return a == NODE_ONE ? b : b == NODE_ONE ? a : graph_binary(g, OP_MULTIPLY, a, b);
}

node graph_divide(graph *g, node a, node b) {
    return a == NODE_ZERO || b == NODE_ONE ? a : graph_binary(g, OP_DIVIDE, a, b);
}
