#include "proof/symbolic/check_claims.h"

#include "model/equations/parse.h"

#include <fenv.h>
#include <math.h>
#include <string.h>

/* Two values that agree only to a larger part of their size confirm nothing. */
#define TELLING 1e-6

answer is_positive(estimate e) {
    return e.value > e.error                       ? ANSWER_YES
           : isnan(e.value) || e.value <= -e.error ? ANSWER_NO
                                                   : ANSWER_UNSURE;
}

answer are_equal(estimate a, estimate b, double size) {
    const double error = a.error + b.error;
    if (!isfinite(error))
        return ANSWER_UNSURE;
    if (!(fabs(a.value - b.value) <= error))
        return ANSWER_NO;
    return error <= TELLING * size ? ANSWER_YES : ANSWER_UNSURE;
}

static const char *name_at(const vocabulary *words, size_t k) {
    const size_t n = words->plugin->variable_count, m = words->plugin->parameter_count;
    return k < n       ? words->plugin->variable_names[k]
           : k < n + m ? words->plugin->parameter_names[k - n]
                       : words->multiplier;
}

/* Spells each element and earlier value, such as x[2](t-1), as a plain name: x_2__t_1_. */
static char *with_plain_names(const vocabulary *words, const char *printed, arena *memory) {
    const size_t count = words->plugin->variable_count + words->plugin->parameter_count;
    char *copy = arena_format(memory, "%s", printed);
    if (!copy)
        return NULL;
    for (token word = token_read(copy); word.kind != TOKEN_END;) {
        size_t longest = (size_t)(word.end - word.first);
        for (size_t k = 0;
             word.kind == TOKEN_NAME && token_closing(token_read(word.end)) && k < count; k++) {
            const size_t length = strlen(name_at(words, k));
            if (length > longest && strncmp(word.first, name_at(words, k), length) == 0)
                longest = length;
        }
        for (ptrdiff_t i = word.end - copy; copy + i < word.first + longest; i++)
            copy[i] = (char)(strchr("[,](-)", copy[i]) ? '_' : copy[i]);
        word = token_read(word.first + longest);
    }
    return copy;
}

/* Its length is 0 if it cannot be read. */
static tape read_formula(const vocabulary *words, const char *printed) {
    const size_t n = words->plugin->variable_count, m = words->plugin->parameter_count;
    const place nowhere = {"", 0, 0};
    failure unused;
    arena scratch = {0};
    scope names = {0};
    graph g;
    graph_init(&g);
    for (size_t k = 0; k < n + m + (words->multiplier != NULL); k++) {
        const char *name = with_plain_names(words, name_at(words, k), &scratch);
        if (name && (k >= n || (words->implicit && words->implicit[k])))
            (void)scope_define(
                &names, name, graph_leaf(&g, k < n ? OP_VARIABLE : OP_PARAMETER, k < n ? k : k - n),
                nowhere, &unused);
    }
    const char *source = with_plain_names(words, printed, &scratch);
    node result = NODE_ZERO;
    tape read = {0};
    if (source && parse_expression(&g, &names, source, nowhere, &result, &unused) && !g.failed)
        read = (tape){arena_copy(words->memory, g.code.items, g.code.count * sizeof *g.code.items),
                      g.code.count, arena_copy(words->memory, &result, sizeof result), 1};
    graph_free(&g);
    scope_free(&names);
    arena_free(&scratch);
    return read;
}

claim claim_read(const vocabulary *words, formula_list printed) {
    tape *formulas = ARENA_NEW(words->memory, tape, printed.count);
    bool made = printed.known && formulas;
    for (size_t i = 0; made && i < printed.count; i++) {
        formulas[i] = read_formula(words, printed.items[i]);
        made = formulas[i].length > 0;
    }
    return (claim){.formulas = formulas, .count = made ? printed.count : 0, .made = made};
}

claim claim_read_one(const vocabulary *words, const char *printed) {
    return claim_read(words,
                      (formula_list){.items = &printed, .count = 1, .known = printed != NULL});
}

estimate formula_estimate(const tape *formula, const double *x, const double *p) {
    double value = 0, size = 0;
    if (fetestexcept(FE_OVERFLOW | FE_UNDERFLOW))
        feclearexcept(FE_OVERFLOW | FE_UNDERFLOW);
    if (tape_with_sizes(formula, x, p, &value, &size) != BIFMAP_EVALUATED || isinf(value) ||
        fetestexcept(FE_OVERFLOW | FE_UNDERFLOW))
        return (estimate){0, INFINITY};
    return (estimate){value, isnan(value) ? 0 : CHECK_ROUNDING * (size + fabs(value))};
}
