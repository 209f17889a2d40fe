#include "proof/symbolic/substitution.h"

#include "proof/symbolic/decimal.h"

enum { MOST_EXPONENT_BITS = 10 };

typedef struct evaluation {
    const graph *g;
    number_field *k;
    fmpq_mpoly_struct *values, *inverses; /* an inverse is 0 until it is needed */
    bool *known;
} evaluation;

static bool is_zero(const evaluation *e, node which) {
    return e->known[which] && fmpq_mpoly_is_zero(e->values + which, e->k->ring);
}

/* `root` is NULL, or the positive number that is claimed to be this power. */
static bool take_power(evaluation *e, const instruction *step, const fmpq_mpoly_struct *root,
                       fmpq_mpoly_t out) {
    number_field *k = e->k;
    fmpq_t exponent;
    fmpq_init(exponent);
    fmpq_set_si(exponent, 1, 2);
    bool ok = step->op == OP_SQRT || fmpq_mpoly_is_fmpq(e->values + step->b, k->ring);
    if (ok && step->op == OP_POW)
        fmpq_mpoly_get_fmpq(exponent, e->values + step->b, k->ring);
    ok = ok && fmpq_height_bits(exponent) <= MOST_EXPONENT_BITS &&
         number_power(k, out, e->values + step->a, fmpz_get_si(fmpq_numref(exponent)));
    if (ok && !fmpz_is_one(fmpq_denref(exponent))) {
        fmpq_mpoly_struct *raised = numbers_new(k, 1);
        ok = root && number_power(k, raised, root, fmpz_get_si(fmpq_denref(exponent))) &&
             fmpq_mpoly_equal(raised, out, k->ring);
        if (ok)
            fmpq_mpoly_set(out, root, k->ring);
        numbers_free(k, raised, 1);
    }
    fmpq_clear(exponent);
    return ok;
}

/* Other functions are known only where they are 0 or 1, as exp is at Ricker's fixed point. */
static bool apply(evaluation *e, const instruction *step, const fmpq_mpoly_struct *root,
                  fmpq_mpoly_t out) {
    number_field *k = e->k;
    const fmpq_mpoly_struct *a = e->values + step->a, *b = e->values + step->b;
    const bool scales = step->op == OP_MULTIPLY || step->op == OP_DIVIDE || step->op == OP_WHEN;
    if ((scales && is_zero(e, step->a)) || (step->op == OP_MULTIPLY && is_zero(e, step->b)))
        return true;
    if (!e->known[step->a] || !e->known[step->b])
        return false;
    switch (step->op) {
    case OP_NEGATE: fmpq_mpoly_neg(out, a, k->ring); return true;
    case OP_ADD: fmpq_mpoly_add(out, a, b, k->ring); return true;
    case OP_SUBTRACT: fmpq_mpoly_sub(out, a, b, k->ring); return true;
    case OP_MULTIPLY: return number_multiply(k, out, a, b);
    case OP_DIVIDE:
        return (!fmpq_mpoly_is_zero(e->inverses + step->b, k->ring) ||
                number_invert(k, e->inverses + step->b, b)) &&
               number_multiply(k, out, a, e->inverses + step->b);
    case OP_POWI: return number_power(k, out, a, (slong)step->value);
    case OP_SQRT:
    case OP_POW: return take_power(e, step, root, out);
    case OP_WHEN: fmpq_mpoly_set(out, b, k->ring); return fmpq_mpoly_is_fmpq(a, k->ring);
    case OP_LOG:
    case OP_LOG10: return fmpq_mpoly_is_one(a, k->ring);
    case OP_EXP:
    case OP_COS:
    case OP_COSH: fmpq_mpoly_one(out, k->ring); return is_zero(e, step->a);
    case OP_EXPM1:
    case OP_LOG1P:
    case OP_SIN:
    case OP_TAN:
    case OP_ATAN:
    case OP_SINH:
    case OP_TANH: return is_zero(e, step->a);
    default: return false;
    }
}

/* A typed number, or a constant such as cos(pi/3) that is a fraction. */
static bool load_constant(const evaluation *e, const instruction *step, closed_form form,
                          fmpq_mpoly_t out) {
    fmpq_t value;
    fmpq_init(value);
    bool ok = form_is_fraction(form);
    if (ok)
        fmpq_set_si(value, form.factor.above, (ulong)form.factor.below);
    else
        ok = step->op == OP_NUMBER && rational_of_digits(value, e->g->digits.items[step->a]);
    if (ok)
        fmpq_mpoly_set_fmpq(out, value, e->k->ring);
    fmpq_clear(value);
    return ok;
}

bool substitution_solves(const expressions *system, const exact_point_values *given,
                         number_field *k) {
    const size_t count = system->g.code.count;
    exact_value *constants = graph_constants(&system->g);
    evaluation e = {&system->g, k, numbers_new(k, count), numbers_new(k, count),
                    flint_calloc(count, sizeof(bool))};
    bool solves = constants != NULL;
    for (size_t i = 0, next = 0; solves && i < count; i++) {
        const instruction *step = &system->g.code.items[i];
        const bool is_given = next < given->count && given->nodes[next] == i;
        const fmpq_mpoly_struct *root =
            is_given && arb_is_positive(given->balls + next) ? given->values + next : NULL;
        if (is_given && step->op == OP_VARIABLE)
            fmpq_mpoly_set(e.values + i, given->values + next, k->ring);
        e.known[i] = step->op == OP_VARIABLE
                         ? is_given
                         : (!constants[i].doubts &&
                            load_constant(&e, step, constants[i].form, e.values + i)) ||
                               (step->op > OP_PARAMETER && apply(&e, step, root, e.values + i));
        next += is_given;
    }
    for (size_t i = 0; i < system->count; i++)
        solves = solves && is_zero(&e, system->nodes[i]);
    flint_free(e.known);
    numbers_free(k, e.inverses, count);
    numbers_free(k, e.values, count);
    free(constants);
    return solves;
}
