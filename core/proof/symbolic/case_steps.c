#include "proof/symbolic/case_steps.h"

#define NO_SYMBOL ((size_t)MOST_SYMBOLS)

static one_case without(const one_case *c, const quotient *equation) {
    one_case next = *c;
    case_drop_equation(&next, equation);
    return next;
}

static bool shows_moving(const one_case *c, const quotient *a, size_t which) {
    return a->shows[which] && case_moves(c, c->in->symbols[which].alone);
}

/* The last symbol before `end` that shows and moves. */
static size_t last_moving(const one_case *c, const quotient *a, size_t end) {
    while (end-- > 0)
        if (shows_moving(c, a, end))
            return end;
    return NO_SYMBOL;
}

size_t case_unknowns_left(const one_case *c) {
    size_t count = 0;
    for (size_t k = 0; k < c->in->symbol_count; k++) {
        bool used = false;
        for (size_t i = 0; i < c->zero.count; i++)
            used = used || c->zero.items[i]->needs[k];
        count += used && case_is_unknown(c, k);
    }
    return count;
}

/* Each case takes the earlier factors for nonzero, so that no solution is found twice. */
bool step_split(const one_case *c, case_visitor to) {
    const quotient *chosen = NULL;
    quotient_list fewest = {0};
    for (size_t i = 0; i < c->zero.count; i++) {
        const quotient_list open = case_open_factors(c, c->zero.items[i]);
        if ((open.count != 1 || open.items[0] != c->zero.items[i]) &&
            (!chosen || open.count < fewest.count)) {
            chosen = c->zero.items[i];
            fewest = open;
        }
    }
    if (!chosen)
        return false;
    one_case rest = without(c, chosen);
    for (size_t k = 0; k < fewest.count; k++) {
        one_case next = rest;
        to.visit(to.context, &next, case_add_zero(&next, fewest.items[k]));
        rest.nonzero = quotient_list_with(rest.nonzero, fewest.items[k]);
    }
    return true;
}

/* These are zero only at zero. */
static bool is_odd_and_monotone(operation op) {
    return op == OP_ASIN || op == OP_ATAN || op == OP_SINH || op == OP_TANH || op == OP_ERF;
}

/* What is zero exactly if the symbol has this value; the conditions for that are added. */
static const quotient *inverted(one_case *c, const symbol *s, const quotient *value) {
    if (s->kind == SYMBOL_LOG)
        return quotient_subtract(s->argument, quotient_exp(value));
    if (s->kind != SYMBOL_EXP && quotient_is_zero(value))
        return !s->exponent || case_add_not_negative(c, s->exponent) ? s->argument : NULL;
    if (!case_add_not_negative(c, value))
        return NULL;
    if (s->kind == SYMBOL_ROOT)
        return quotient_subtract(s->argument, quotient_raise(value, s->degree));
    if (!case_add_nonzero(c, value) || (s->exponent && !case_add_nonzero(c, s->argument)))
        return NULL;
    if (s->exponent && !case_moves(c, s->exponent))
        return quotient_subtract(s->argument,
                                 quotient_power(value, quotient_raise(s->exponent, -1)));
    return quotient_subtract(quotient_log(s->alone), quotient_log(value));
}

static bool give(one_case *c, size_t which, const quotient *value) {
    const symbol *s = &c->in->symbols[which];
    const quotient *equation = s->argument && value ? inverted(c, s, value) : c->in->zero;
    return equation && case_assign(c, which, value) && case_add_zero(c, equation);
}

/* The real solutions of symbol^degree = value. */
static void give_roots(const one_case *c, size_t which, slong degree, const quotient *value,
                       case_visitor to) {
    for (slong sign = 1; sign >= (degree == 1 ? 1 : -1); sign -= 2) {
        one_case next = *c;
        const quotient *inside = degree % 2 ? quotient_scale(value, sign) : value;
        const bool real = degree == 1 || case_add_not_negative(&next, inside);
        const quotient *root = !real         ? NULL
                               : degree == 2 ? quotient_either_root(inside)
                                             : quotient_root(inside, degree);
        to.visit(to.context, &next, give(&next, which, quotient_scale(root, sign)));
    }
}

/* The greatest common divisor of the symbol's powers. */
static slong stride_of(const quotient *p, size_t which) {
    ulong stride = 0;
    for (slong i = 0; i < p->above->length; i++)
        stride =
            n_gcd(stride, fmpz_mpoly_get_term_var_exp_ui(p->above, i, (slong)which, p->in->ring));
    return (slong)stride;
}

/* For an equation in which no other symbol moves. */
static bool solve_by_radicals(const one_case *from, const quotient *equation, size_t which,
                              case_visitor to) {
    const slong stride = stride_of(equation, which), degree = quotient_degree(equation, which);
    if (degree > 2 * stride)
        return false;
    one_case rest = without(from, equation);
    const quotient *a = quotient_coefficient(equation, which, degree),
                   *b = quotient_coefficient(equation, which, stride),
                   *c = quotient_coefficient(equation, which, 0);
    if (degree == stride) {
        give_roots(&rest, which, stride, quotient_negate(quotient_divide(c, a)), to);
        return true;
    }
    const quotient *discriminant =
        quotient_subtract(quotient_raise(b, 2), quotient_scale(quotient_multiply(a, c), 4));
    const quotient *root =
        case_add_not_negative(&rest, discriminant) ? quotient_either_root(discriminant) : NULL;
    for (slong sign = 1; sign >= -1; sign -= 2)
        give_roots(
            &rest, which, stride,
            quotient_divide(quotient_subtract(quotient_scale(root, sign), b), quotient_scale(a, 2)),
            to);
    return true;
}

static bool solve_alone(const one_case *c, bool functions, case_visitor to) {
    for (size_t i = 0; i < c->zero.count; i++) {
        const quotient *equation = c->zero.items[i];
        const size_t k = last_moving(c, equation, c->in->symbol_count);
        if (k == NO_SYMBOL || last_moving(c, equation, k) != NO_SYMBOL)
            continue;
        const symbol *s = &c->in->symbols[k];
        if ((s->argument != NULL) == functions &&
            (s->kind != SYMBOL_FUNCTION || (equation == s->alone && is_odd_and_monotone(s->op))) &&
            solve_by_radicals(c, equation, k, to))
            return true;
    }
    return false;
}

bool step_radicals(const one_case *c, case_visitor to) {
    return solve_alone(c, false, to);
}

/* At a double zero of a u^2 + b u + c, both 2 a u + b and b u + 2 c are zero. */
bool step_double_zero(const one_case *c, case_visitor to) {
    const bool too_few = c->zero.count < case_unknowns_left(c);
    for (size_t i = 0; too_few && i < c->zero.count; i++)
        for (size_t k = 0; k < c->in->symbol_count; k++) {
            const quotient *equation = c->zero.items[i];
            const slong degree = quotient_degree(equation, k), half = degree / 2;
            if (!case_is_unknown(c, k) || degree < 2 || degree % 2 || stride_of(equation, k) % half)
                continue;
            const quotient *u = quotient_raise(c->in->symbols[k].alone, half),
                           *a = quotient_scale(quotient_coefficient(equation, k, degree), 2),
                           *b = quotient_coefficient(equation, k, half),
                           *last = quotient_scale(quotient_coefficient(equation, k, 0), 2);
            if (quotient_sign(
                    quotient_subtract(quotient_raise(b, 2), quotient_multiply(a, last))) >= 0)
                continue;
            one_case next = without(c, equation);
            to.visit(to.context, &next,
                     case_add_zero(&next, quotient_add(quotient_multiply(a, u), b)) &&
                         case_add_zero(&next, quotient_add(quotient_multiply(b, u), last)));
            return true;
        }
    return false;
}

/* ratio = constant * prod parts[k].base^parts[k].power, where each base is an exponential, a power,
 * or the argument of a power. */
typedef struct positive_product {
    const quotient *constant;
    factor_power parts[2 * MOST_SYMBOLS];
    size_t count;
} positive_product;

static void take_part(const one_case *c, positive_product *p, const quotient *base) {
    const factored *all = quotient_factors(base);
    for (size_t k = 0; all && k < all->count; k++)
        if (case_moves(c, all->items[k].base)) {
            const slong power = order_in(p->constant, all->items[k].base) / all->items[k].power;
            p->parts[p->count++] = (factor_power){base, power};
            p->constant = quotient_divide(p->constant, quotient_raise(base, power));
            return;
        }
}

/* An equation of two such products, as in s k^alpha = delta k, is linear in logarithms. Each base
 * of a power that may be zero is a case apart. */
static bool take_logarithms(const one_case *c, const quotient *equation, case_visitor to) {
    const field *f = c->in;
    const size_t top = last_moving(c, equation, f->symbol_count);
    if (top == NO_SYMBOL ||
        (f->symbols[top].kind != SYMBOL_EXP && f->symbols[top].kind != SYMBOL_POWER) ||
        quotient_degree(equation, top) != stride_of(equation, top))
        return false;
    const quotient *low = quotient_coefficient(equation, top, 0);
    positive_product p = {quotient_divide(quotient_subtract(low, equation), low), {{0}}, 0};
    for (size_t k = 0; k <= top; k++) {
        const symbol *s = &f->symbols[k];
        if (shows_moving(c, equation, k) && (s->kind == SYMBOL_EXP || s->kind == SYMBOL_POWER)) {
            take_part(c, &p, s->alone);
            take_part(c, &p, s->exponent ? s->argument : NULL);
        }
    }
    if (!p.constant || case_moves(c, p.constant))
        return false;
    one_case rest = *c;
    bool alive = true;
    const quotient *sum = quotient_log(p.constant);
    for (size_t k = 0; k < p.count; k++) {
        const symbol *s = quotient_as_symbol(p.parts[k].base);
        if (s && s->exponent && case_moves(c, s->argument)) {
            one_case next = rest;
            to.visit(to.context, &next, alive && give(&next, (size_t)(s - f->symbols), f->zero));
            alive = alive && case_add_nonzero(&rest, s->argument);
        }
        sum = quotient_add(sum, quotient_scale(quotient_log(p.parts[k].base), p.parts[k].power));
    }
    case_drop_equation(&rest, equation);
    alive = alive && case_add_not_negative(&rest, p.constant);
    if (quotient_degree(equation, top) == 1)
        alive = alive && case_assign(&rest, top,
                                     quotient_divide(quotient_negate(low),
                                                     quotient_coefficient(equation, top, 1)));
    to.visit(to.context, &rest, alive && case_add_zero(&rest, sum));
    return true;
}

bool step_invert(const one_case *c, case_visitor to) {
    if (solve_alone(c, true, to))
        return true;
    for (size_t i = 0; i < c->zero.count; i++)
        if (take_logarithms(c, c->zero.items[i], to))
            return true;
    return false;
}

/* The case in which the equation's leading coefficient is zero. Returns whether `rest`, in which
 * it is not, is alive. */
static bool branch_on_lead(one_case *rest, const quotient *equation, size_t which,
                           case_visitor to) {
    const slong degree = quotient_degree(equation, which);
    const quotient *lead = quotient_coefficient(equation, which, degree);
    const quotient *top =
        quotient_multiply(lead, quotient_raise(rest->in->symbols[which].alone, degree));
    one_case next = without(rest, equation);
    to.visit(to.context, &next,
             case_add_zero(&next, lead) && case_add_zero(&next, quotient_subtract(equation, top)));
    return case_add_nonzero(rest, lead);
}

static void solve_linear(const one_case *c, const quotient *equation, size_t which,
                         case_visitor to) {
    one_case rest = *c;
    const bool alive = branch_on_lead(&rest, equation, which, to);
    const quotient *value =
        quotient_divide(quotient_negate(quotient_coefficient(equation, which, 0)),
                        quotient_coefficient(equation, which, 1));
    case_drop_equation(&rest, equation);
    to.visit(to.context, &rest, alive && give(&rest, which, value));
}

/* What it costs to solve for this unknown: the terms that spread, and more if they spread into
 * powers or arguments. A helper goes last, since its sign tells which roots are false. */
static size_t cost_of_solving(const one_case *c, const quotient *equation, size_t which) {
    enum { OF_AN_ARGUMENT = 4, OF_A_HELPER = 1000 };
    size_t spread = c->in->symbols[which].kind == SYMBOL_HELPER ? OF_A_HELPER : 1;
    for (size_t i = 0; i < c->zero.count; i++)
        spread += (size_t)quotient_degree(c->zero.items[i], which) +
                  (case_hides(c->zero.items[i], which) ? OF_AN_ARGUMENT : 0);
    const quotient *rest = quotient_coefficient(equation, which, 0);
    const bool known =
        !case_moves(c, rest) && !case_moves(c, quotient_coefficient(equation, which, 1));
    return known ? 0 : spread * quotient_terms(equation);
}

static bool solve_cheapest(const one_case *c, bool safely, case_visitor to) {
    const quotient *chosen = NULL;
    size_t unknown = 0, least = SIZE_MAX;
    for (size_t i = 0; i < c->zero.count; i++)
        for (size_t k = c->in->symbol_count; k-- > 0;) {
            const quotient *equation = c->zero.items[i];
            if (!equation->shows[k] || !case_is_unknown(c, k) ||
                quotient_degree(equation, k) != 1 || case_hides(equation, k) ||
                (safely && case_open_factors(c, quotient_coefficient(equation, k, 1)).count))
                continue;
            const size_t cost = cost_of_solving(c, equation, k);
            if (cost < least || (cost == least && k > unknown)) {
                chosen = equation;
                unknown = k;
                least = cost;
            }
        }
    if (chosen)
        solve_linear(c, chosen, unknown, to);
    return chosen != NULL;
}

bool step_linear(const one_case *c, case_visitor to) {
    return solve_cheapest(c, true, to);
}

bool step_pivot(const one_case *c, case_visitor to) {
    return solve_cheapest(c, false, to);
}

bool step_name_root(const one_case *c, case_visitor to) {
    for (size_t k = c->in->symbol_count; k-- > 0;)
        for (size_t i = 0; c->in->symbols[k].kind == SYMBOL_ROOT && i < c->zero.count; i++)
            if (shows_moving(c, c->zero.items[i], k)) {
                one_case next = *c;
                const symbol helper = {.kind = SYMBOL_HELPER, .degree = ++next.helpers, .sign = 1};
                to.visit(to.context, &next, give(&next, k, field_symbol(c->in, helper)));
                return true;
            }
    return false;
}

static bool frees_an_unknown(const one_case *c, const quotient *equation, size_t which) {
    const symbol *s = &c->in->symbols[which];
    const quotient *low = quotient_coefficient(equation, which, 0),
                   *lead = quotient_coefficient(equation, which, 1);
    for (size_t k = 0; low && lead && k < which; k++)
        if (case_is_unknown(c, k) && quotient_degree(s->argument, k) == 1 &&
            !case_hides(s->argument, k) && !low->needs[k] && !lead->needs[k])
            return true;
    return false;
}

bool step_unwrap(const one_case *c, case_visitor to) {
    for (size_t i = 0; i < c->zero.count; i++)
        for (size_t k = 0; k < c->in->symbol_count; k++) {
            const quotient *equation = c->zero.items[i];
            const symbol *s = &c->in->symbols[k];
            if ((s->kind == SYMBOL_EXP || s->kind == SYMBOL_LOG) &&
                quotient_degree(equation, k) == 1 && frees_an_unknown(c, equation, k)) {
                solve_linear(c, equation, k, to);
                return true;
            }
        }
    return false;
}

/* Functions are eliminated only to decide whether too many equations have a solution. */
bool step_divide(const one_case *c, case_visitor to) {
    const bool too_many = c->zero.count > case_unknowns_left(c);
    const quotient *divisor = NULL, *dividend = NULL;
    size_t which = 0;
    for (size_t i = 0; i < c->zero.count; i++)
        for (size_t j = 0; j < c->zero.count; j++) {
            const quotient *a = c->zero.items[i], *b = c->zero.items[j];
            const size_t k = last_moving(c, a, c->in->symbol_count);
            if (i == j || k == NO_SYMBOL || k != last_moving(c, b, c->in->symbol_count) ||
                quotient_degree(a, k) < quotient_degree(b, k) ||
                (c->in->symbols[k].argument && !too_many))
                continue;
            if (!divisor || k < which ||
                (k == which && quotient_terms(b) < quotient_terms(divisor))) {
                dividend = a;
                divisor = b;
                which = k;
            }
        }
    if (!divisor)
        return false;
    one_case rest = *c;
    const bool alive = branch_on_lead(&rest, divisor, which, to);
    case_drop_equation(&rest, dividend);
    to.visit(to.context, &rest,
             alive && case_add_zero(&rest, quotient_remainder(dividend, divisor, which)));
    return true;
}
