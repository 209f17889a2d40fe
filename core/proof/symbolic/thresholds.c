#include "proof/symbolic/thresholds.h"

#include "proof/symbolic/signs.h"

enum {
    MOST_SUBSTITUTED_TERMS = 60, /* of a solution that is put into the side conditions */
    SUBSTITUTED_EXTRA_TERMS = 8  /* they may then be twice as long, and this much more */
};

typedef struct search {
    field *in;
    const solved_point *point;
    size_t unknown; /* the parameter's symbol, or NOT_FOUND */
    /* Irreducible polynomials: where the point or the map has no value, where the point's roots
     * and powers are zero, and where the side conditions in hand decide nothing. */
    quotient_list poles, branchings, undecided;
    LIST(threshold_condition) found;
    bool whole;
} search;

typedef struct sought {
    point_type type;
    quotient_list provided;
    /* Also positive, unless the threshold is the very fold or pitchfork where one is zero. */
    quotient_list born;
} sought;

static bool same_lists(quotient_list a, quotient_list b) {
    for (size_t k = 0; k < a.count; k++)
        if (!quotient_list_has(b, a.items[k]))
            return false;
    return a.count == b.count;
}

static quotient_list joined(quotient_list a, quotient_list b) {
    for (size_t k = 0; k < b.count; k++)
        a = quotient_list_with(a, b.items[k]);
    return a;
}

static quotient_list with_factors(quotient_list list, const quotient *a) {
    const factored *parts = quotient_factors(a);
    for (size_t k = 0; parts && k < parts->count; k++)
        list = quotient_list_with(list, parts->items[k].base);
    return list;
}

/* For use where the symbol has that value. An item that cannot take it stays as it is. */
static quotient_list replaced_in(quotient_list list, size_t which, const quotient *value) {
    quotient_list made = {0};
    for (size_t k = 0; k < list.count; k++) {
        const quotient *item = quotient_replace(list.items[k], which, value);
        made = quotient_list_with(made, item ? item : list.items[k]);
    }
    return made;
}

static bool needs_unknown(const search *s, const quotient *a) {
    return s->unknown != NOT_FOUND && a->needs[s->unknown];
}

/* Whether `a` is linear in the symbol, and has it in no argument. */
static bool is_linear_in(const quotient *a, size_t which) {
    for (size_t k = which + 1; k < a->in->symbol_count; k++)
        if (a->shows[k] && a->in->symbols[k].alone->needs[which])
            return false;
    return quotient_degree(a, which) == 1;
}

static const quotient *linear_root(const quotient *a, size_t which) {
    return quotient_negate(
        quotient_divide(quotient_coefficient(a, which, 0), quotient_coefficient(a, which, 1)));
}

/* False if it is listed already, as when two factors of the polynomial give it. */
static bool add(search *s, threshold_condition made) {
    for (size_t k = 0; k < s->found.count; k++) {
        const threshold_condition *old = &s->found.items[k];
        if (old->type == made.type && old->equation == made.equation &&
            same_lists(old->provided, made.provided) &&
            (!made.solutions.count || quotient_list_has(old->solutions, made.solutions.items[0])))
            return false;
    }
    const bool pushed = LIST_PUSH(s->found, made);
    s->whole &= pushed;
    return pushed;
}

/* The side conditions where a parameter has this value, which must have its assumed sign. They
 * are in the other parameters alone, unless that makes them long. */
static quotient_list provided_at(const search *s, quotient_list provided, size_t which,
                                 const quotient *value) {
    const quotient_list none = {0};
    const int sign = s->in->symbols[which].sign;
    const quotient_list with_sign =
        sign ? quotient_list_with(provided, quotient_scale(value, sign)) : provided;
    const quotient_list plain = inequalities_reduce(with_sign, none);
    if (inequalities_never_hold(plain))
        return plain;
    if (quotient_terms(value) > MOST_SUBSTITUTED_TERMS)
        return s->point->equations.count ? inequalities_reduce(provided, none) : plain;
    const quotient_list put = inequalities_reduce(replaced_in(with_sign, which, value), none);
    if (s->point->equations.count && !inequalities_never_hold(put))
        return inequalities_reduce(provided, none);
    return inequalities_terms(put) <= 2 * inequalities_terms(plain) + SUBSTITUTED_EXTRA_TERMS
               ? put
               : plain;
}

/* Solves for another parameter, only to see whether the side conditions can hold. */
static bool is_ruled_out(const search *s, const threshold_condition *made) {
    const field *f = s->in;
    for (size_t k = f->variable_count; k < f->variable_count + f->parameter_count; k++)
        if (is_linear_in(made->equation, k))
            return inequalities_never_hold(
                provided_at(s, made->provided, k, linear_root(made->equation, k)));
    return false;
}

/* False if the equation is not solved for the parameter. Two solutions that need the same side
 * conditions share a threshold. */
static bool add_solved(search *s, threshold_condition made) {
    if (!needs_unknown(s, made.equation))
        return false;
    const equation_system system = {.first = s->unknown,
                                    .count = 1,
                                    .zero = quotient_list_with((quotient_list){0}, made.equation)};
    const solution_list roots = cases_solve(s->in, &system);
    bool solved = !roots.doubt;
    for (size_t k = 0; k < roots.count; k++)
        solved &= !roots.items[k].equations.count && !roots.items[k].dimension;
    if (!solved)
        return false;
    const solved_point *earlier = NULL;
    for (size_t k = 0; k < roots.count; k++) {
        const solved_point *root = &roots.items[k];
        const quotient *value = root->values.of[s->unknown];
        const quotient_list provided = joined(made.provided, root->provided);
        const quotient_list there = provided_at(s, provided, s->unknown, value);
        if (inequalities_never_hold(there))
            continue;
        if (earlier && same_lists(earlier->provided, root->provided)) {
            threshold_condition *shared = &s->found.items[s->found.count - 1];
            shared->solutions = quotient_list_with(shared->solutions, value);
            continue;
        }
        /* Side conditions with one solution put into them would be wrong at another. */
        const bool is_new = add(
            s, (threshold_condition){
                   made.type, made.equation, quotient_list_with((quotient_list){0}, value),
                   roots.count == 1 ? there : inequalities_reduce(provided, (quotient_list){0})});
        if (!is_new)
            break;
        earlier = root;
    }
    return true;
}

/* The poles at which a function in the equation has the argument 1. There 1 - R + R log(R) is zero,
 * and has no factor that shows it. */
static quotient_list hidden_poles(const search *s, const quotient *equation) {
    const field *f = s->in;
    quotient_list hidden = {0};
    for (size_t k = 0; k < f->symbol_count; k++) {
        const symbol *function = &f->symbols[k];
        if (!equation->shows[k] || (function->kind != SYMBOL_LOG && function->kind != SYMBOL_POWER))
            continue;
        const quotient_list at_one =
            with_factors((quotient_list){0}, quotient_subtract(function->argument, f->one));
        for (size_t j = 0; j < at_one.count; j++)
            if (quotient_list_has(s->poles, at_one.items[j]))
                hidden = quotient_list_with(hidden, at_one.items[j]);
    }
    return hidden;
}

/* As x = 0 is, if one of the point's equations is then 1. */
static bool is_off_the_point(const search *s, const quotient *equation) {
    const quotient_list own = s->point->equations;
    for (size_t i = 0; i < s->in->variable_count; i++)
        for (size_t k = 0; k < own.count && is_linear_in(equation, i); k++)
            if (!(signs_of(quotient_coefficient(equation, i, 1)) & SIGN_ZERO) &&
                !(signs_of(quotient_replace(own.items[k], i, linear_root(equation, i))) &
                  SIGN_ZERO))
                return true;
    return false;
}

static void add_equation(search *s, sought what, const quotient *equation) {
    s->whole &= equation != NULL;
    if (!equation || is_off_the_point(s, equation))
        return;
    const quotient_list hidden = hidden_poles(s, equation);
    for (size_t k = 0; k < hidden.count; k++) {
        if (vanishes_only_with(equation, hidden.items[k]))
            return;
        what.provided = quotient_list_with(what.provided, quotient_raise(hidden.items[k], 2));
    }
    if (quotient_list_has(s->undecided, equation)) {
        s->whole = false;
        return;
    }
    const threshold_condition made = {
        .type = what.type,
        .equation = equation,
        .provided = inequalities_reduce(joined(what.born, what.provided), (quotient_list){0})};
    if (!inequalities_never_hold(made.provided) && !add_solved(s, made) && !is_ruled_out(s, &made))
        add(s, made);
}

static void add_zeros(search *s, sought what, const quotient *a);
static void add_factor(search *s, sought what, const quotient *base, const quotient *of);

/* Where `of` vanishes as a root of the point does, the point moves infinitely fast and so turns
 * back: a fold. At a branch point, a pitchfork's too, it vanishes as the radicand does. */
static void add_folds(search *s, sought what, size_t root, const quotient *rest,
                      const quotient *of) {
    const factored *parts = quotient_factors(s->in->symbols[root].argument);
    s->whole &= parts && rest;
    if (what.type != POINT_BP || !parts)
        return;
    what.provided = replaced_in(what.provided, root, s->in->zero);
    what.born = replaced_in(what.born, root, s->in->zero);
    for (size_t k = 0; k < parts->count; k++) {
        const quotient *base = parts->items[k].base;
        what.type = parts->items[k].power < s->in->symbols[root].degree ? POINT_LP : POINT_BP;
        if (parts->items[k].power > 0 && quotient_list_has(s->branchings, base) &&
            !order_in(of, base) && (quotient_is_zero(rest) || order_in(rest, base) > 0))
            add_factor(s, what, base, base);
    }
}

/* Squaring is worth it if it gives something to solve, or something shorter. */
static bool is_worth_squaring(const search *s, const quotient *base, const surd *parts,
                              const quotient *norm) {
    const factored *factors = quotient_factors(norm);
    if (!factors || (needs_unknown(s, base) && !needs_unknown(s, parts->radicand)))
        return false;
    bool is_short = true;
    for (size_t k = 0; k < factors->count; k++) {
        const quotient *factor = factors->items[k].base;
        if (factors->items[k].power < 0 || order_in(parts->radicand, factor))
            continue;
        if (quotient_terms(factor) > 1 && needs_unknown(s, factor) &&
            quotient_degree(factor, s->unknown) <= 2)
            return true;
        is_short &=
            quotient_terms(factor) <= quotient_terms(base) + quotient_terms(parts->radicand);
    }
    return is_short;
}

/* For one sign of the root, a + b sqrt(d) may vanish with a denominator, and has no factor that
 * shows it. */
static const quotient *without_poles(const search *s, const quotient *equation, const surd *parts,
                                     const quotient *of) {
    const quotient_list poles = with_factors(s->poles, quotient_below(of));
    const quotient *norm = surd_norm(parts);
    for (size_t k = 0; k < poles.count; k++) {
        const slong order = order_in(norm, poles.items[k]);
        if (order > 0 && signs_of(poles.items[k]) & SIGN_ZERO)
            equation = quotient_divide(equation, quotient_raise(poles.items[k], order));
    }
    return equation;
}

/* a + b sqrt(d) is 0 where a^2 - b^2 d is and -a/b is positive. Where -a/b is negative, the zero
 * is that of the point with the other root. */
static void add_surd(search *s, sought what, const quotient *base, const surd *parts,
                     const quotient *of) {
    add_folds(s, what, parts->root, parts->rest, of);
    const quotient *norm = quotient_divide(surd_norm(parts), quotient_below(of));
    const quotient *root = linear_root(base, parts->root);
    if (!root || !is_worth_squaring(s, base, parts, norm)) {
        const quotient *cofactor = quotient_above(surd_cofactor(parts));
        if (!cofactor || signs_of(cofactor) & SIGN_ZERO)
            add_equation(s, what, without_poles(s, cofactor ? cofactor : base, parts, of));
        return;
    }
    quotient_list born = {0};
    for (size_t k = 0; k < what.born.count; k++)
        if (signs_of(quotient_divide(what.born.items[k], parts->radicand)) != SIGN_PLUS)
            born = quotient_list_with(born, what.born.items[k]);
    what.born = replaced_in(born, parts->root, root);
    what.provided = quotient_list_with(replaced_in(what.provided, parts->root, root), root);
    add_zeros(s, what, norm);
}

/* The zeros of one irreducible factor of `of`. */
static void add_factor(search *s, sought what, const quotient *base, const quotient *of) {
    if (quotient_list_has(s->poles, base) || !(signs_of(base) & SIGN_ZERO))
        return;
    quotient_list born = {0};
    for (size_t k = 0; k < what.born.count; k++)
        if (!order_in(what.born.items[k], base))
            born = quotient_list_with(born, what.born.items[k]);
    if (born.count < what.born.count && what.type != POINT_LP && what.type != POINT_BP)
        return;
    what.born = born;
    for (size_t k = 0; k < what.provided.count; k++)
        if (order_in(what.provided.items[k], base) && !quotient_list_has(s->undecided, base))
            return;
    const symbol *alone = quotient_as_symbol(base);
    surd parts;
    if (alone && (alone->kind == SYMBOL_ROOT || alone->kind == SYMBOL_POWER)) {
        if (alone->kind == SYMBOL_ROOT)
            add_folds(s, what, (size_t)(alone - s->in->symbols), s->in->zero, of);
    } else if (same_sign_as(base)) {
        /* log(R)/(R - 1) has a limit at R = 1, where the point may well bifurcate. */
        const quotient_list zeros =
            with_factors((quotient_list){0}, quotient_above(same_sign_as(base)));
        for (size_t k = 0; k < zeros.count; k++)
            s->whole &= !quotient_list_has(s->poles, zeros.items[k]) ||
                        !(signs_of(zeros.items[k]) & SIGN_ZERO);
        add_zeros(s, what, same_sign_as(base));
    } else if (surd_of(base, &parts)) {
        add_surd(s, what, base, &parts, of);
    } else {
        add_equation(s, what, base);
    }
}

/* A multiplier that is always on the circle has no threshold. */
static void add_zeros(search *s, sought what, const quotient *a) {
    if (quotient_is_zero(a))
        return;
    a = quotient_rationalised(a);
    const factored *parts = quotient_factors(a);
    s->whole &= parts != NULL;
    /* How fast a power vanishes depends on its exponent, so its base gives no threshold. */
    const quotient_list poles = s->poles;
    for (size_t k = 0; parts && k < parts->count; k++) {
        const symbol *alone = quotient_as_symbol(parts->items[k].base);
        if (alone && alone->kind == SYMBOL_POWER)
            s->poles = with_factors(s->poles, alone->argument);
    }
    for (size_t k = 0; parts && k < parts->count; k++)
        if (parts->items[k].power > 0)
            add_factor(s, what, parts->items[k].base, a);
    s->poles = poles;
}

/* A point without a closed form folds where the Jacobian of its equations is singular. Each of
 * them is solved for an exponential or a parameter, if it is linear in one. That leaves no relation
 * between the other symbols, so that factors can be compared. */
typedef struct chart {
    size_t count;
    size_t eliminated[MOST_SYMBOLIC_VARIABLES];
    const quotient *values[MOST_SYMBOLIC_VARIABLES];
    const quotient *singular;
} chart;

static const quotient *in_chart(const chart *c, const quotient *a) {
    for (size_t k = 0; k < c->count; k++)
        a = quotient_replace(a, c->eliminated[k], c->values[k]);
    return a;
}

static bool share_no_zero(const quotient *a, const quotient *b) {
    if (!(signs_of(a) & SIGN_ZERO) || !(signs_of(b) & SIGN_ZERO))
        return true;
    for (size_t k = 0; k < a->in->symbol_count; k++)
        if (is_linear_in(a, k) && !(signs_of(quotient_coefficient(a, k, 1)) & SIGN_ZERO) &&
            !(signs_of(quotient_remainder(b, a, k)) & SIGN_ZERO))
            return true;
    return false;
}

/* Solving a z + b = 0 for z would lose the points where a and b both vanish. */
static bool is_solved_everywhere(const quotient *equation, size_t z) {
    const factored *a = quotient_factors(quotient_coefficient(quotient_above(equation), z, 1));
    const factored *b = quotient_factors(quotient_coefficient(quotient_above(equation), z, 0));
    for (size_t i = 0; a && b && i < a->count; i++)
        for (size_t j = 0; j < b->count; j++)
            if (!share_no_zero(a->items[i].base, b->items[j].base) &&
                !share_no_zero(b->items[j].base, a->items[i].base))
                return false;
    return a && b;
}

static size_t symbol_to_eliminate(const search *s, const quotient *equation) {
    const field *f = s->in;
    size_t chosen = NOT_FOUND;
    for (size_t k = f->variable_count; equation && k < f->symbol_count; k++) {
        const symbol *candidate = &f->symbols[k];
        bool moves = false;
        for (size_t i = 0; i < f->variable_count; i++)
            moves |= candidate->alone->needs[i];
        if ((candidate->kind == SYMBOL_PARAMETER || (moves && candidate->kind != SYMBOL_ROOT)) &&
            (k != s->unknown || chosen == NOT_FOUND) && is_linear_in(equation, k) &&
            is_solved_everywhere(equation, k))
            chosen = k;
    }
    return chosen;
}

static chart chart_of(search *s) {
    field *f = s->in;
    const quotient_list equations = s->point->equations;
    chart made = {0};
    const quotient *matrix[MOST_SYMBOLIC_VARIABLES * MOST_SYMBOLIC_VARIABLES];
    const quotient *minors[MOST_SYMBOLIC_VARIABLES + 1];
    size_t unknowns = 0;
    for (size_t i = 0; i < f->variable_count; i++)
        unknowns += s->point->values.of[i] == f->symbols[i].alone;
    if (unknowns != equations.count)
        return made;
    for (size_t k = 0, entry = 0; k < equations.count; k++) {
        const quotient *equation = quotient_above(equations.items[k]);
        for (size_t i = 0; i < f->variable_count; i++)
            if (s->point->values.of[i] == f->symbols[i].alone)
                matrix[entry++] = quotient_derivative(equation, i);
        equation = in_chart(&made, equation);
        const size_t which = symbol_to_eliminate(s, equation);
        if (which == NOT_FOUND)
            continue;
        made.eliminated[made.count] = which;
        made.values[made.count] = linear_root(equation, which);
        if (f->symbols[which].sign)
            s->poles = with_factors(s->poles, made.values[made.count]);
        made.count++;
    }
    leading_minors(f, unknowns, matrix, minors);
    made.singular = in_chart(&made, minors[unknowns]);
    return made;
}

static bool needs_variable(const quotient *a) {
    for (size_t i = 0; i < a->in->variable_count; i++)
        if (a->needs[i])
            return true;
    return false;
}

/* `a` vanishes where a multiplier is 1. At a pitchfork the equations are singular too, but to a
 * lower order. */
static void add_implicit_ones(search *s, sought what, const chart *c, const quotient *a) {
    const factored *parts = quotient_factors(a);
    s->whole &= parts || quotient_is_zero(a);
    for (size_t k = 0; parts && k < parts->count; k++) {
        const factor_power factor = parts->items[k];
        if (factor.power < 0 || !(signs_of(factor.base) & SIGN_ZERO))
            continue;
        what.type = POINT_BP;
        if (!needs_variable(factor.base)) {
            add_factor(s, what, factor.base, a);
            continue;
        }
        const quotient *image = in_chart(c, factor.base);
        const factored *pieces = quotient_factors(image);
        if (!pieces || c->count < s->point->equations.count || !quotient_factors(c->singular)) {
            s->whole = false;
            continue;
        }
        bool folds = false;
        for (size_t j = 0; j < pieces->count; j++)
            folds |= pieces->items[j].power > 0 &&
                     order_in(c->singular, pieces->items[j].base) > 0 &&
                     signs_of(pieces->items[j].base) & SIGN_ZERO;
        if (!folds && signs_of(image) & SIGN_ZERO)
            add_factor(s, what, factor.base, a);
        for (size_t j = 0; folds && j < pieces->count; j++) {
            const factor_power piece = pieces->items[j];
            what.type = order_in(in_chart(c, a), piece.base) <= order_in(c->singular, piece.base)
                            ? POINT_LP
                            : POINT_BP;
            if (piece.power > 0)
                add_factor(s, what, piece.base, image);
        }
    }
}

/* Returns the point's own conditions, sorted by whether a fold may lie where they are zero. */
static sought survey(search *s, const field_map *map) {
    const field *f = s->in;
    const solved_point *point = s->point;
    for (size_t k = 0; k < f->symbol_count; k++) {
        const quotient *value = point->values.of[k];
        if (!value)
            continue;
        s->poles = with_factors(s->poles,
                                f->symbols[k].kind == SYMBOL_EXP ? value : quotient_below(value));
        for (size_t j = 0; k < f->variable_count && j < f->symbol_count; j++) {
            const symbol *inner = &f->symbols[j];
            if (!value->needs[j] || !inner->argument)
                continue;
            if (inner->kind == SYMBOL_ROOT || inner->kind == SYMBOL_POWER)
                s->branchings = with_factors(s->branchings, inner->argument);
            s->poles =
                with_factors(s->poles, inner->kind == SYMBOL_LOG ? inner->argument
                                                                 : quotient_below(inner->argument));
            s->poles = with_factors(s->poles, quotient_below(inner->exponent));
        }
    }
    for (size_t k = 0; k < map->nonzero.count; k++)
        s->poles =
            with_factors(s->poles, quotient_above(solution_value(point, map->nonzero.items[k])));
    for (size_t k = 0; k < point->equations.count; k++)
        s->poles = with_factors(s->poles, quotient_below(point->equations.items[k]));
    sought own = {0};
    for (size_t k = 0; k < point->provided.count; k++) {
        const quotient *condition = point->provided.items[k];
        bool branches = false;
        for (size_t j = 0; j < s->branchings.count; j++)
            branches |= order_in(condition, s->branchings.items[j]) > 0;
        quotient_list *list = branches ? &own.born : &own.provided;
        *list = quotient_list_with(*list, condition);
    }
    return own;
}

static void add_pairs(search *s, sought own, const circle_test *test) {
    for (size_t k = 0; k < test->pair_count; k++) {
        const pair_on_circle *pair = &test->pairs[k];
        if (quotient_is_zero(pair->zero))
            continue;
        if (!quotient_factors(pair->undecided)) {
            s->whole = false;
            continue;
        }
        s->undecided = with_factors((quotient_list){0}, quotient_above(pair->undecided));
        add_zeros(s, (sought){POINT_NS, joined(own.provided, pair->provided), own.born},
                  pair->zero);
    }
    s->undecided = (quotient_list){0};
}

threshold_list thresholds_find(const field_map *map, const solved_point *point, size_t factor_count,
                               const characteristic_factor *factors,
                               const circle_test *const *tests, size_t parameter) {
    field *f = map->in;
    search s = {.in = f,
                .point = point,
                .unknown = parameter == NOT_FOUND ? NOT_FOUND : f->variable_count + parameter,
                .whole = true};
    const size_t refusals = f->refusals;
    sought own = survey(&s, map);
    if (f->refusals != refusals)
        return (threshold_list){0};
    const chart implicit = point->equations.count ? chart_of(&s) : (chart){0};
    own.type = POINT_BP;
    for (size_t k = 0; k < factor_count; k++)
        if (point->equations.count)
            add_implicit_ones(&s, own, &implicit, characteristic_at(&factors[k], 1));
        else
            add_zeros(&s, own, characteristic_at(&factors[k], 1));
    own.type = POINT_LP;
    if (implicit.singular && implicit.count < point->equations.count) {
        /* The equations are also singular where they meet a point that is listed apart. */
        sought folds = own;
        for (size_t k = 0; k < point->equations.count; k++)
            folds.provided = quotient_list_with(
                folds.provided, quotient_raise(quotient_below(point->equations.items[k]), 2));
        add_zeros(&s, folds, implicit.singular);
    }
    own.type = POINT_PD;
    for (size_t k = 0; k < factor_count; k++)
        add_zeros(&s, own, characteristic_at(&factors[k], -1));
    for (size_t k = 0; k < factor_count; k++)
        if (tests[k])
            add_pairs(&s, own, tests[k]);
        else
            s.whole = false;
    const threshold_condition *items =
        arena_copy(&f->memory, s.found.items, s.found.count * sizeof *s.found.items);
    free(s.found.items);
    return items ? (threshold_list){items, s.found.count, s.whole} : (threshold_list){0};
}
