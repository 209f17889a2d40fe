#include "proof/symbolic/cases.h"

#include "proof/symbolic/case_steps.h"

enum {
    MOST_DEPTH = 150,   /* of cases within cases, each with a few kilobytes of stack */
    READABLE_TERMS = 60 /* elimination that solves nothing may make equations this long */
};

/* Why the list may lack a solution. */
enum { GAP_LIMIT = 1, GAP_TOO_MANY = 2, GAP_UNDECIDED = 4, GAP_HELPER = 8 };

typedef struct case_search {
    field *in;
    LIST(solved_point) found;
    unsigned gaps;
    size_t depth;
    size_t refusals; /* the field's, when they were last accounted for */
    /* What the cases above the present one are trying. */
    bool eliminating, probing, keeping_roots;
} case_search;

static void explore(case_search *s, const one_case *c);

/* After a refusal nothing that was concluded can be trusted, least of all that a case is empty. */
static bool was_refused(case_search *s) {
    const bool refused = s->in->refusals != s->refusals || s->in->stopped;
    s->gaps |= refused ? GAP_LIMIT : 0;
    s->refusals = s->in->refusals;
    return refused;
}

static void visit(void *context, one_case *next, bool alive) {
    case_search *s = context;
    if (was_refused(s) || !alive)
        return;
    if (s->depth == MOST_DEPTH) {
        s->gaps |= GAP_LIMIT;
        return;
    }
    s->depth++;
    explore(s, next);
    was_refused(s);
    s->depth--;
}

static case_visitor visitor_of(case_search *s) {
    return (case_visitor){visit, s};
}

static bool has_helper(const quotient *a) {
    for (size_t k = 0; a && k < a->in->symbol_count; k++)
        if (a->needs[k] && a->in->symbols[k].kind == SYMBOL_HELPER && a->in->symbols[k].degree > 0)
            return true;
    return false;
}

/* Where the one equation is linear in an exponential or a power, the other formulas can do without
 * that. Its coefficient is not zero, as it has no root in common with the rest. */
static void remove_function(const one_case *c, substitution *values) {
    const quotient *equation = c->zero.items[0];
    size_t count = 0, which = 0;
    for (size_t k = 0; k < c->in->symbol_count; k++)
        if (equation->shows[k] && c->in->symbols[k].argument &&
            case_moves(c, c->in->symbols[k].alone)) {
            count++;
            which = k;
        }
    if (count != 1 || quotient_degree(equation, which) != 1 ||
        c->in->symbols[which].kind == SYMBOL_ROOT)
        return;
    const quotient *value =
        quotient_divide(quotient_negate(quotient_coefficient(equation, which, 0)),
                        quotient_coefficient(equation, which, 1));
    for (size_t k = 0; k < MOST_SYMBOLS; k++) {
        const quotient *other = quotient_replace(values->of[k], which, value);
        values->of[k] = other ? other : values->of[k];
    }
}

/* The solutions at which `excluded` is zero are listed apart, or are none. */
static void record(case_search *s, const one_case *c, const quotient *excluded) {
    solved_point point = {.values = c->values};
    bool helped = false;
    size_t free_unknowns = 0;
    if (c->zero.count == 1 && case_unknowns_left(c) == 1)
        remove_function(c, &point.values);
    for (size_t k = 0; k < c->in->symbol_count; k++) {
        helped = helped || has_helper(point.values.of[k]);
        free_unknowns += case_is_unknown(c, k) && point.values.of[k] == c->in->symbols[k].alone;
        point.values.of[k] = solution_value(&(solved_point){0}, point.values.of[k]);
    }
    for (size_t i = 0; i < c->zero.count; i++) {
        helped = helped || has_helper(c->zero.items[i]);
        point.equations = quotient_list_with(
            point.equations, i ? c->zero.items[i] : quotient_divide(c->zero.items[0], excluded));
    }
    for (size_t i = 0; i < c->not_negative.count; i++)
        if (quotient_sign(c->not_negative.items[i]) <= 0)
            point.provided = quotient_list_with(point.provided, c->not_negative.items[i]);
    point.dimension = free_unknowns - c->zero.count;
    if (helped && !s->probing)
        s->gaps |= GAP_HELPER;
    else if (s->found.count == MOST_SOLUTIONS)
        s->gaps |= GAP_TOO_MANY;
    else if (!was_refused(s) && !LIST_PUSH(s->found, point))
        s->in->stopped = s->in->memory.failed = true;
}

/* An attempt may use half of the work that is left, and may be taken back. */
typedef struct attempt_mark {
    size_t found, work_held;
    unsigned gaps;
} attempt_mark;

static attempt_mark attempt_begin(case_search *s) {
    was_refused(s);
    const attempt_mark mark = {s->found.count, s->in->work_left / 2, s->gaps};
    s->in->work_left -= mark.work_held;
    s->gaps = 0;
    return mark;
}

/* Returns the attempt's gaps, which are forgotten. */
static unsigned attempt_end(case_search *s, attempt_mark mark) {
    was_refused(s);
    const unsigned gaps = s->gaps;
    s->in->work_left += mark.work_held;
    s->gaps = mark.gaps;
    return gaps;
}

static bool is_explicit(const solved_point *point) {
    return !point->equations.count && !point->dimension;
}

static void keep_explicit(case_search *s, size_t first) {
    const size_t end = s->found.count;
    s->found.count = first;
    for (size_t i = first; i < end; i++)
        if (is_explicit(&s->found.items[i]))
            s->found.items[s->found.count++] = s->found.items[i];
}

static quotient_list with_factors(const one_case *bare, quotient_list list, const quotient *a) {
    const quotient_list open = case_open_factors(bare, a);
    for (size_t k = 0; k < open.count; k++)
        list = quotient_list_with(list, open.items[k]);
    return list;
}

/* Where equations that cannot be solved often have a plain solution: with an unknown at zero, two
 * alike, or an argument at zero. And where they may have one that is false or already listed. */
static quotient_list likely_zeros(const case_search *s, const one_case *c, const one_case *bare) {
    const symbol *symbols = c->in->symbols;
    const size_t end = c->first + c->count;
    quotient_list list = {0};
    size_t last_free = 0;
    for (size_t k = c->first; k < end; k++)
        if (c->values.of[k] == symbols[k].alone) {
            list = quotient_list_with(list, symbols[k].alone);
            last_free = k;
        }
    for (size_t i = list.count; i-- > 0;)
        for (size_t j = 0; j < i; j++)
            list = with_factors(bare, list, quotient_subtract(list.items[j], list.items[i]));
    for (size_t k = c->first; k < end; k++)
        list = with_factors(bare, list, c->values.of[k]);
    for (size_t k = end; k < c->in->symbol_count; k++)
        if (bare->values.of[k])
            list = with_factors(bare, list, symbols[k].argument);
    for (size_t i = 0; i < c->nonzero.count; i++)
        list = quotient_list_with(list, c->nonzero.items[i]);
    for (size_t i = 0; i < s->found.count; i++)
        if (is_explicit(&s->found.items[i]))
            list = with_factors(bare, list,
                                quotient_subtract(symbols[last_free].alone,
                                                  s->found.items[i].values.of[last_free]));
    return list;
}

/* Whether the case is shown to have a solution at which `a` is zero. */
static bool probe(case_search *s, one_case c, const quotient *a) {
    const attempt_mark mark = attempt_begin(s);
    s->probing = true;
    visit(s, &c, case_add_zero(&c, a));
    s->probing = false;
    const bool met = s->found.count > mark.found;
    s->found.count = mark.found;
    attempt_end(s, mark);
    return met;
}

/* The points with all unknowns alike, as in a lattice, which a probe of two may be too costly to
 * reach. The equations that are left may still have them. */
static void list_uniform(case_search *s, one_case c) {
    const attempt_mark mark = attempt_begin(s);
    const quotient *first = NULL;
    bool alive = true;
    for (size_t k = c.first; alive && k < c.first + c.count; k++)
        if (c.values.of[k] == c.in->symbols[k].alone) {
            alive = !first || case_assign(&c, k, first);
            first = first ? first : c.values.of[k];
        }
    visit(s, &c, alive);
    attempt_end(s, mark);
    keep_explicit(s, mark.found);
}

/* Equations that no step simplifies are listed as they are, without their plain solutions. */
static void leave_implicit(case_search *s, const one_case *c) {
    const size_t unknowns = case_unknowns_left(c);
    if (c->zero.count > unknowns) {
        s->gaps |= GAP_UNDECIDED;
        return;
    }
    one_case rest = *c, bare = *c;
    case_begin(&bare, c->zero);
    bool worth_probing = unknowns > 1;
    for (size_t k = c->first + c->count; k < c->in->symbol_count; k++)
        worth_probing = worth_probing || bare.values.of[k];
    for (size_t i = 0; i < c->zero.count; i++)
        worth_probing = worth_probing && !has_helper(c->zero.items[i]);
    const quotient_list likely = worth_probing && !s->probing && c->zero.count == unknowns
                                     ? likely_zeros(s, c, &bare)
                                     : (quotient_list){0};
    if (likely.count && unknowns > 2)
        list_uniform(s, *c);
    const quotient *excluded = c->in->one;
    for (size_t i = 0; i < likely.count; i++) {
        const quotient *a = likely.items[i];
        if (!probe(s, bare, a))
            continue;
        const attempt_mark mark = attempt_begin(s);
        one_case next = rest;
        visit(s, &next, case_add_zero(&next, a));
        s->gaps |= attempt_end(s, mark);
        excluded = quotient_multiply(excluded, a);
        rest.nonzero = quotient_list_with(rest.nonzero, a);
        bare.nonzero = quotient_list_with(bare.nonzero, a);
    }
    record(s, &rest, excluded);
}

/* A helper must not be left in a result. If one is, the roots stay as they are. */
static bool name_root(case_search *s, const one_case *c) {
    if (c->helpers)
        return step_name_root(c, visitor_of(s));
    if (s->keeping_roots)
        return false;
    const attempt_mark mark = attempt_begin(s);
    const bool applies = step_name_root(c, visitor_of(s));
    const unsigned gaps = attempt_end(s, mark);
    if (gaps) {
        keep_explicit(s, mark.found);
        s->keeping_roots = true;
        explore(s, c);
        s->keeping_roots = false;
    }
    return applies;
}

static size_t terms_of(quotient_list list) {
    size_t terms = 0;
    for (size_t i = 0; i < list.count; i++)
        terms += quotient_terms(list.items[i]);
    return terms;
}

/* Whether an elimination gave a closed form, a curve, or at least nothing much longer. */
static bool has_paid(const case_search *s, const one_case *c, size_t first) {
    size_t terms = 0;
    for (size_t i = first; i < s->found.count; i++) {
        const solved_point *point = &s->found.items[i];
        if (!point->equations.count || point->dimension)
            return true;
        terms += terms_of(point->equations) +
                 terms_of((quotient_list){c->count, point->values.of + c->first});
    }
    return terms <= READABLE_TERMS + terms_of(c->zero);
}

static bool take_costly_step(case_search *s, const one_case *c) {
    const case_visitor to = visitor_of(s);
    return step_pivot(c, to) || step_unwrap(c, to) || step_divide(c, to);
}

/* Elimination can explode. Then the equations stay as they were, beside the points that it found.
 */
static bool eliminate(case_search *s, const one_case *c) {
    if (s->eliminating || c->zero.count > case_unknowns_left(c))
        return take_costly_step(s, c);
    const attempt_mark mark = attempt_begin(s);
    s->eliminating = true;
    const bool applies = take_costly_step(s, c);
    s->eliminating = false;
    if (!attempt_end(s, mark) && has_paid(s, c, mark.found))
        return applies;
    keep_explicit(s, mark.found);
    return false;
}

static void explore(case_search *s, const one_case *c) {
    const case_visitor to = visitor_of(s);
    if (s->gaps & GAP_TOO_MANY)
        return;
    if (!c->zero.count)
        record(s, c, NULL);
    else if (!step_split(c, to) && !step_invert(c, to) && !step_linear(c, to) &&
             !step_radicals(c, to) && !step_double_zero(c, to) && !name_root(s, c) &&
             !eliminate(s, c))
        leave_implicit(s, c);
}

static void drop_contained(case_search *s) {
    solved_point *all = s->found.items;
    for (size_t i = s->found.count; i-- > 0;) {
        bool contained = false;
        for (size_t j = 0; !contained && j < s->found.count; j++)
            contained = j != i && solution_contains(&all[j], &all[i]);
        s->found.count -= contained;
        for (size_t j = i; contained && j < s->found.count; j++)
            all[j] = all[j + 1];
    }
}

static const char *doubt_of(const case_search *s) {
    if (s->in->stopped)
        return "the search was stopped";
    if (s->gaps & GAP_TOO_MANY)
        return "the search ends at 64 of them";
    if (s->gaps & GAP_LIMIT)
        return "the equations of one case grew past the limit on their size";
    return s->gaps ? "it could not be decided which solutions one case has" : NULL;
}

solution_list cases_solve(field *f, const equation_system *system) {
    int signs[MOST_SYMBOLS];
    for (size_t i = 0; i < system->count; i++) {
        signs[i] = f->symbols[system->first + i].sign;
        f->symbols[system->first + i].sign = 0;
    }
    const size_t refusals = f->refusals;
    case_search s = {.in = f, .refusals = refusals};
    bool undecided = false, alive = true;
    one_case c = {.in = f, .first = system->first, .count = system->count, .undecided = &undecided};
    case_begin(&c, system->zero);
    c.zero = (quotient_list){0};
    for (size_t i = 0; alive && i < system->nonzero.count; i++)
        alive = case_add_nonzero(&c, system->nonzero.items[i]);
    for (size_t i = 0; alive && i < system->not_negative.count; i++)
        alive = case_add_not_negative(&c, system->not_negative.items[i]);
    for (size_t i = 0; alive && i < system->zero.count; i++)
        alive = case_add_zero(&c, system->zero.items[i]);
    visit(&s, &c, alive);
    s.gaps |= undecided ? GAP_UNDECIDED : 0;
    drop_contained(&s);
    for (size_t i = 0; i < system->count; i++)
        f->symbols[system->first + i].sign = signs[i];
    f->refusals = refusals + (s.gaps & (GAP_LIMIT | GAP_TOO_MANY) || f->stopped);
    const solved_point *items =
        s.found.count ? arena_copy(&f->memory, s.found.items, s.found.count * sizeof *items) : NULL;
    free(s.found.items);
    f->stopped = f->stopped || f->memory.failed;
    return (solution_list){items ? s.found.count : 0, items, doubt_of(&s)};
}
