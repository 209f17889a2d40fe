#include "model/evaluation/formulas.h"

#include "base/vector.h"
#include "model/equations/checked.h"
#include "model/evaluation/callbacks.h"

#include <float.h>

/* C code may order its operations otherwise than the text does, and so round more. */
#define ROUNDING_MARGIN 256
/* As in audit.c, which has the last word on a Jacobian that fails this. */
#define JACOBIAN_TOLERANCE 1e-6

struct formulas {
    const bifmap_plugin *plugin;
    size_t n, m;
    parsed_equations parsed;
    tape program;
    double *values, *slopes, *errors; /* for each instruction; two slopes */
    bool *used;
    double *image, *moved; /* n values each */
    arena memory;
};

static bool parse(formulas *f) {
    equations typed;
    failure unused;
    if (!equations_of_plugin(f->plugin, &f->memory, &typed) ||
        !equations_parse(&typed, &f->parsed, &unused) || f->parsed.variable_count != f->n ||
        f->parsed.parameter_count != f->m)
        return false;
    const size_t length = f->parsed.g.code.count;
    f->program = (tape){f->parsed.g.code.items, length, f->parsed.next, f->n};
    f->values = arena_doubles(&f->memory, length);
    f->slopes = arena_doubles(&f->memory, 2 * length);
    f->errors = arena_doubles(&f->memory, length);
    f->used = ARENA_NEW(&f->memory, bool, length);
    f->image = arena_doubles(&f->memory, f->n);
    f->moved = arena_doubles(&f->memory, f->n);
    return !f->memory.failed;
}

bool formulas_comparable(const bifmap_plugin *plugin) {
    return plugin_has_equations(plugin) && plugin->variable_count <= MAX_DENSE_VARIABLES &&
           plugin->operation_count <= MOST_EXPANDED;
}

formulas *formulas_read(const bifmap_plugin *plugin) {
    formulas *f = formulas_comparable(plugin) ? malloc(sizeof *f) : NULL;
    if (!f)
        return NULL;
    *f = (formulas){.plugin = plugin, .n = plugin->variable_count, .m = plugin->parameter_count};
    if (parse(f))
        return f;
    formulas_free(f);
    return NULL;
}

void formulas_free(formulas *f) {
    if (!f)
        return;
    parsed_equations_free(&f->parsed);
    arena_free(&f->memory);
    free(f);
}

bool formulas_match_defaults(const formulas *f) {
    for (size_t j = 0; j < f->m; j++) {
        const double compiled = f->plugin->parameter_defaults[j];
        if (fabs(compiled - f->parsed.defaults[j]) > ROUNDING_MARGIN * DBL_EPSILON * fabs(compiled))
            return false;
    }
    return true;
}

/* Each value's rounding error, to first order: its own, and what its operands hand on. */
static void evaluate(formulas *f, const double *x, const double *p) {
    tape_linearise(&f->program, x, p, f->values, f->slopes);
    for (size_t i = 0; i < f->program.length; i++) {
        const instruction *step = &f->program.code[i];
        f->errors[i] = DBL_EPSILON * fabs(f->values[i]) + DBL_TRUE_MIN;
        if (step->op == OP_WHEN || (step->op >= OP_LESS && step->op <= OP_EQUAL)) {
            f->errors[i] = step->op == OP_WHEN && f->values[step->a] != 0 ? f->errors[step->b] : 0;
            continue;
        }
        if (step->op > OP_PARAMETER)
            f->errors[i] += fabs(f->slopes[2 * i]) * f->errors[step->a];
        /* A negative base has no derivative by its exponent, which is then a whole number. */
        if (step->op >= OP_ADD && !isnan(f->slopes[2 * i + 1]))
            f->errors[i] += fabs(f->slopes[2 * i + 1]) * f->errors[step->b];
        /* Where an operand has been rounded to 0, the first order vanishes. */
        if (step->op == OP_MULTIPLY)
            f->errors[i] += f->errors[step->a] * f->errors[step->b];
        const double power = step->op == OP_POW ? f->values[step->b] : step->value;
        if ((step->op == OP_POWI || step->op == OP_POW) && power > 0 && f->values[step->a] == 0)
            f->errors[i] += pow(f->errors[step->a], power);
    }
}

bool formulas_match_map(formulas *f, const double *x, const double *p) {
    if (call_map(f->plugin, x, p, f->image) != BIFMAP_EVALUATED || !vector_finite(f->n, f->image))
        return true;
    evaluate(f, x, p);
    for (size_t i = 0; i < f->n; i++) {
        const node next = f->parsed.next[i];
        if (fabs(f->image[i] - f->values[next]) > ROUNDING_MARGIN * f->errors[next])
            return false;
    }
    return true;
}

bool formulas_match_around(formulas *f, size_t count, const double *states, const double *p,
                           const double *scale) {
    static const double reaches[] = {1e-9, 1e-6, 1e-3, 0.03, 0.3};
    bool same = formulas_match_defaults(f);
    for (const double *x = states; same && x < states + count * f->n; x += f->n) {
        same = formulas_match_map(f, x, p);
        for (size_t trial = 0; same && trial < 2 * COUNT_OF(reaches); trial++) {
            const double reach = trial % 2 ? -reaches[trial / 2] : reaches[trial / 2];
            for (size_t i = 0; i < f->n; i++)
                f->moved[i] = x[i] + reach * scale[i] * (2 * scatter(trial / 2, i) - 1);
            same = formulas_match_map(f, f->moved, p);
        }
    }
    return same;
}

static bool match_matrix(const formulas *f, model_call function, const double *x, const double *p,
                         const double *exact, size_t columns, double lowered_by) {
    double *given = malloc((f->n * columns + 1) * sizeof *given);
    if (!given)
        return false;
    vector_fill(f->n * columns, NAN, given);
    bool same = function(f->plugin, x, p, given) == BIFMAP_EVALUATED;
    for (size_t at = 0; same && at < f->n * columns; at++)
        same = fabs(given[at] + (at % (columns + 1) ? 0 : lowered_by) - exact[at]) <=
               JACOBIAN_TOLERANCE * fabs(exact[at]) + lowered_by * DBL_EPSILON;
    free(given);
    return same;
}

bool formulas_match_jacobians(formulas *f, const double *x, const double *p) {
    const bifmap_plugin *plugin = f->plugin;
    double *exact = calloc(f->n * (f->n + f->m), sizeof *exact);
    const bool same =
        exact && tape_jacobian(&f->program, OP_VARIABLE, f->n, x, p, exact) == BIFMAP_EVALUATED &&
        (!plugin->jacobian || match_matrix(f, call_jacobian, x, p, exact, f->n, 0)) &&
        (!plugin->change_jacobian || match_matrix(f, call_change_jacobian, x, p, exact, f->n, 1)) &&
        tape_jacobian(&f->program, OP_PARAMETER, f->m, x, p, exact) == BIFMAP_EVALUATED &&
        (!plugin->parameter_jacobian ||
         match_matrix(f, call_parameter_jacobian, x, p, exact, f->m, 0));
    free(exact);
    return same;
}

static bool is_zero(const instruction *step) {
    return step->op == OP_NUMBER && step->value == 0;
}

/* As 0*a, a - a, a/a and a^0 do. */
static bool ignores_operands(const instruction *code, const instruction *step) {
    return (step->op == OP_MULTIPLY && (is_zero(&code[step->a]) || is_zero(&code[step->b]))) ||
           ((step->op == OP_SUBTRACT || step->op == OP_DIVIDE) && step->a == step->b) ||
           (step->op == OP_POWI && step->value == 0);
}

bool formulas_use_parameter(formulas *f, size_t parameter) {
    const instruction *code = f->program.code;
    for (size_t i = 0; i < f->n; i++)
        f->used[f->parsed.next[i]] = true;
    for (size_t i = f->program.length; i-- > 0;) {
        if (f->used[i] && code[i].op == OP_PARAMETER && code[i].a == parameter)
            return true;
        if (f->used[i] && code[i].op > OP_PARAMETER && !ignores_operands(code, &code[i]))
            f->used[code[i].a] = f->used[code[i].b] = true;
    }
    return false;
}
