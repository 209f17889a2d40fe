#include "model/equations/emit.h"

#include "base/number.h"

#include <string.h>

static const char *const c_spelling[] = {[OP_NEGATE] = "-",
                                         [OP_SQRT] = "sqrt",
                                         [OP_EXP] = "exp",
                                         [OP_EXPM1] = "expm1",
                                         [OP_LOG] = "log",
                                         [OP_LOG10] = "log10",
                                         [OP_SIN] = "sin",
                                         [OP_COS] = "cos",
                                         [OP_TAN] = "tan",
                                         [OP_ASIN] = "asin",
                                         [OP_ACOS] = "acos",
                                         [OP_ATAN] = "atan",
                                         [OP_SINH] = "sinh",
                                         [OP_COSH] = "cosh",
                                         [OP_TANH] = "tanh",
                                         [OP_ABS] = "fabs",
                                         [OP_STEP] = "op_step",
                                         [OP_FLOOR] = "floor",
                                         [OP_ADD] = "+",
                                         [OP_SUBTRACT] = "-",
                                         [OP_MULTIPLY] = "*",
                                         [OP_DIVIDE] = "/",
                                         [OP_POW] = "pow",
                                         [OP_MIN] = "op_min",
                                         [OP_MAX] = "op_max",
                                         [OP_MOD] = "op_mod",
                                         [OP_XLOGY] = "op_xlogy",
                                         [OP_LOG1P] = "log1p",
                                         [OP_ERF] = "erf",
                                         [OP_SIGN] = "op_sign",
                                         [OP_ATAN2] = "atan2",
                                         [OP_LESS] = "op_less",
                                         [OP_LESS_EQUAL] = "op_less_equal",
                                         [OP_EQUAL] = "op_equal",
                                         [OP_WHEN] = "op_when",
                                         [OP_REFINE] = "op_refine",
                                         [OP_FINITE_OR] = "op_finite_or",
                                         [OP_GAMMA] = "op_gamma",
                                         [OP_LGAMMA] = "op_lgamma",
                                         [OP_LAMBERTW] = "op_lambertw"};

void emit_double(text *out, double value) {
    const number_text digits = number_exact(value);
    text_format(out, "%s%s", digits.text, strpbrk(digits.text, ".e") ? "" : ".0");
}

void emit_string(text *out, const char *string) {
    if (!string) {
        text_add(out, "NULL");
        return;
    }
    text_add(out, "\"");
    for (const char *at = string; *at; at++) {
        const unsigned char byte = (unsigned char)*at;
        if (byte < ' ' || byte > '~' || strchr("\"\\?", byte))
            text_format(out, "\\%03o", byte);
        else
            text_append(out, at, 1);
    }
    text_add(out, "\"");
}

void emit_value(text *out, const instruction *step, const char *subscript) {
    if (step->op <= OP_PI)
        emit_double(out, step->value);
    else if (step->op <= OP_PARAMETER)
        text_format(out, "%c[%u%s]", step->op == OP_VARIABLE ? 'x' : 'p', step->a, subscript);
    else if (keeps_ties(step))
        text_format(out, "op_tied(%d, v%u, v%u)", (int)step->op, step->a, step->b);
    else if (step->op == OP_POWI)
        text_format(out, "op_powi(v%u, %d)", step->a, (int)step->value);
    else if (step->op < OP_ADD)
        text_format(out, "%s(v%u)", c_spelling[step->op], step->a);
    else if (step->op <= OP_DIVIDE)
        text_format(out, "v%u %s v%u", step->a, c_spelling[step->op], step->b);
    else
        text_format(out, "%s(v%u, v%u)", c_spelling[step->op], step->a, step->b);
}

void emit_code(text *out, const instruction *code, size_t count) {
    text_add(out, "static const instruction code[] = {\n");
    for (const instruction *step = code; step < code + count; step++) {
        text_format(out, "{%d,%u,%u,", (int)step->op, step->a, step->b);
        emit_double(out, step->value);
        text_add(out, "},\n");
    }
    text_add(out, "};\n");
}

void emit_nodes(text *out, const char *name, const node *nodes, size_t count) {
    text_format(out, "static const uint32_t %s[] = {", name);
    for (size_t i = 0; i < count; i++)
        text_format(out, "%u,", nodes[i]);
    text_add(out, "};\n");
}

/* The array has a spare last item, since C allows no empty one. */
void emit_strings(text *out, const char *list, const char *const *names, size_t count) {
    text_format(out, "static const char *const %s[] = {", list);
    for (size_t i = 0; i < count; i++) {
        emit_string(out, names[i]);
        text_add(out, ", ");
    }
    text_add(out, "NULL};\n");
}

void emit_statements(text *out, const graph *g, const node *outputs, size_t count) {
    unsigned char *needed = tape_needs(&(tape){g->code.items, g->code.count, outputs, count}, NULL);
    if (!needed) {
        out->failed = true;
        return;
    }
    for (size_t i = 0; i < g->code.count; i++)
        if (needed[i]) {
            text_format(out, "    const double v%zu = ", i);
            emit_value(out, &g->code.items[i], "");
            text_add(out, ";\n");
        }
    free(needed);
}

void emit_embedded(text *out, const unsigned char *source) {
    static const char own_include[] = "#include \"";
    for (const char *line = (const char *)source; *line;) {
        const size_t length = strcspn(line, "\n");
        if (strncmp(line, own_include, strlen(own_include)) != 0)
            text_format(out, "%.*s\n", (int)length, line);
        line += length + (line[length] != '\0');
    }
}
