#include "proof/symbolic/field.h"

#include "base/text.h"

#include <flint/fmpz_mpoly_factor.h>

enum {
    MOST_PRODUCTS = 25 * MOST_TERMS,     /* in one call, which may hold them all: 80 MB */
    MOST_STORED_TERMS = 50 * MOST_TERMS, /* likewise, 170 MB */
    /* What each takes beside a product of two terms, roughly. */
    WORK_OF_A_CALL = 100,
    WORK_OF_A_STORED_TERM = 20,
    WORK_OF_A_TERM_IN_A_GCD = 40,
    WORK_OF_A_FACTORED_TERM = 400,
    WORK_BETWEEN_QUESTIONS = 100000 /* to the watcher */
};

#define TOO_MUCH_WORK SIZE_MAX

typedef struct stored_quotient {
    quotient *value;
    const factored *factors;
} stored_quotient;

struct quotient_store {
    LIST(stored_quotient) all;
    hash_index index;
    size_t terms, work_since_question;
};

const quotient *field_refuse(field *f) {
    f->refusals++;
    return NULL;
}

bool field_spend(field *f, size_t work) {
    const bool allowed = work != TOO_MUCH_WORK && work <= f->work_left;
    f->store->work_since_question += allowed ? work : 0;
    if (!f->stopped && f->store->work_since_question >= WORK_BETWEEN_QUESTIONS) {
        f->store->work_since_question = 0;
        f->stopped = !watcher_proceed(f->watch, f->task, 0, 0);
    }
    f->stopped = f->stopped || f->memory.failed;
    if (f->stopped || !allowed) {
        field_refuse(f);
        return false;
    }
    f->work_left -= work;
    return true;
}

static size_t length_of(const fmpz_mpoly_t p) {
    return (size_t)p->length;
}

static bool multiply(field *f, fmpz_mpoly_t product, const fmpz_mpoly_t a, const fmpz_mpoly_t b) {
    const size_t work = length_of(a) * length_of(b);
    if (!field_spend(f, work > MOST_PRODUCTS ? TOO_MUCH_WORK : work))
        return false;
    fmpz_mpoly_mul(product, a, b, f->ring);
    return true;
}

/* The symbols that some polynomials show, as a ring of their own. FLINT's divisors and factors take
 * time for each variable of a ring, whether it shows or not. */
typedef struct subring {
    const field *of;
    fmpz_mpoly_ctx_t ring;
    size_t count, symbols[MOST_SYMBOLS];
} subring;

/* Released with fmpz_mpoly_ctx_clear. */
static void subring_init(subring *s, const field *f, const fmpz_mpoly_t a, const fmpz_mpoly_t b) {
    int in_a[MOST_SYMBOLS], in_b[MOST_SYMBOLS];
    fmpz_mpoly_used_vars(in_a, a, f->ring);
    fmpz_mpoly_used_vars(in_b, b, f->ring);
    s->of = f;
    s->count = 0;
    for (size_t k = 0; k < f->symbol_count; k++)
        if (in_a[k] || in_b[k])
            s->symbols[s->count++] = k;
    fmpz_mpoly_ctx_init(s->ring, (slong)FLINT_MAX(s->count, 1), ORD_LEX);
}

/* These two keep the order of the terms. The first initialises `small`. */
static void subring_enter(const subring *s, fmpz_mpoly_t small, const fmpz_mpoly_t p) {
    ulong powers[MOST_SYMBOLS] = {0};
    fmpz_mpoly_init(small, s->ring);
    for (slong i = 0; i < p->length; i++) {
        for (size_t k = 0; k < s->count; k++)
            powers[k] = fmpz_mpoly_get_term_var_exp_ui(p, i, (slong)s->symbols[k], s->of->ring);
        fmpz_mpoly_push_term_fmpz_ui(small, p->coeffs + i, powers, s->ring);
    }
}

static void subring_leave(const subring *s, fmpz_mpoly_t p, const fmpz_mpoly_t small) {
    ulong powers[MOST_SYMBOLS] = {0};
    fmpz_mpoly_zero(p, s->of->ring);
    for (slong i = 0; i < small->length; i++) {
        for (size_t k = 0; k < s->count; k++)
            powers[s->symbols[k]] = fmpz_mpoly_get_term_var_exp_ui(small, i, (slong)k, s->ring);
        fmpz_mpoly_push_term_fmpz_ui(p, small->coeffs + i, powers, s->of->ring);
    }
}

/* Divides both by their greatest common divisor. */
static bool cancel(field *f, fmpz_mpoly_t a, fmpz_mpoly_t b) {
    if (fmpz_mpoly_is_one(a, f->ring) || fmpz_mpoly_is_one(b, f->ring))
        return true;
    const size_t terms = length_of(a) + length_of(b);
    const size_t work = terms * WORK_OF_A_TERM_IN_A_GCD + length_of(a) * length_of(b) / 4;
    if (!field_spend(f, terms > 2 * (size_t)MOST_TERMS ? TOO_MUCH_WORK : work))
        return false;
    subring s;
    fmpz_mpoly_t common, first, second;
    subring_init(&s, f, a, b);
    subring_enter(&s, first, a);
    subring_enter(&s, second, b);
    fmpz_mpoly_init(common, s.ring);
    const bool ok = fmpz_mpoly_gcd_cofactors(common, first, second, first, second, s.ring);
    if (ok && !fmpz_mpoly_is_one(common, s.ring)) {
        subring_leave(&s, a, first);
        subring_leave(&s, b, second);
    }
    fmpz_mpoly_clear(common, s.ring);
    fmpz_mpoly_clear(first, s.ring);
    fmpz_mpoly_clear(second, s.ring);
    fmpz_mpoly_ctx_clear(s.ring);
    return ok || field_refuse(f);
}

/* With the root's power equal to n/d, low + high * power becomes d * low + n * high. */
static bool lower_root(field *f, fmpz_mpoly_t p, size_t which) {
    const symbol *root = &f->symbols[which];
    fmpz_mpoly_t power, high, low;
    fmpz_mpoly_init(power, f->ring);
    fmpz_mpoly_init(high, f->ring);
    fmpz_mpoly_init(low, f->ring);
    const bool ok = fmpz_mpoly_pow_ui(power, root->alone->above, (ulong)root->degree, f->ring) &&
                    (fmpz_mpoly_divrem(high, low, p, power, f->ring), true) &&
                    multiply(f, high, high, root->argument->above) &&
                    multiply(f, low, low, root->argument->below);
    fmpz_mpoly_add(p, high, low, f->ring);
    fmpz_mpoly_clear(power, f->ring);
    fmpz_mpoly_clear(high, f->ring);
    fmpz_mpoly_clear(low, f->ring);
    return ok;
}

static bool lower_roots(field *f, quotient *a, bool *lowest) {
    for (size_t k = f->symbol_count; k-- > 0;)
        while (f->symbols[k].kind == SYMBOL_ROOT &&
               (fmpz_mpoly_degree_si(a->above, (slong)k, f->ring) >= f->symbols[k].degree ||
                fmpz_mpoly_degree_si(a->below, (slong)k, f->ring) >= f->symbols[k].degree)) {
            *lowest = false;
            if (!lower_root(f, a->above, k) || !lower_root(f, a->below, k))
                return false;
        }
    return true;
}

/* Marks the symbols that show, and adds to the hash. False if it is past a limit. */
static bool survey(quotient *a, const fmpz_mpoly_t p, uint64_t *hash) {
    const field *f = a->in;
    int used[MOST_SYMBOLS];
    fmpz_mpoly_used_vars(used, p, f->ring);
    for (size_t k = 0; k < f->symbol_count; k++) {
        if (!used[k])
            continue;
        const slong key[] = {(slong)k, fmpz_mpoly_degree_si(p, (slong)k, f->ring)};
        if (key[1] > MOST_DEGREE)
            return false;
        *hash = hash_bytes(*hash, key, sizeof key);
        a->shows[k] = a->needs[k] = true;
        const symbol *s = &f->symbols[k];
        for (size_t j = 0; s->argument && j < k; j++)
            a->needs[j] |= s->argument->needs[j] || (s->exponent && s->exponent->needs[j]);
    }
    for (slong i = 0; i < p->length; i++) {
        const ulong residue = fmpz_fdiv_ui(p->coeffs + i, UINT32_MAX);
        *hash = hash_bytes(*hash, &residue, sizeof residue);
    }
    return p->length <= MOST_TERMS && labs(fmpz_mpoly_max_bits(p)) <= MOST_COEFFICIENT_BITS;
}

static quotient blank(field *f) {
    quotient a = {.in = f};
    fmpz_mpoly_init(a.above, f->ring);
    fmpz_mpoly_init(a.below, f->ring);
    fmpz_mpoly_one(a.below, f->ring);
    return a;
}

static quotient copy_of(const quotient *a) {
    quotient copy = blank(a->in);
    fmpz_mpoly_set(copy.above, a->above, a->in->ring);
    fmpz_mpoly_set(copy.below, a->below, a->in->ring);
    return copy;
}

static const quotient *release(quotient *a) {
    fmpz_mpoly_clear(a->above, a->in->ring);
    fmpz_mpoly_clear(a->below, a->in->ring);
    return NULL;
}

/* The stored quotient that is written like `a`, which stays the caller's. */
static const quotient *intern(quotient *a) {
    field *f = a->in;
    struct quotient_store *store = f->store;
    uint64_t hash = HASH_START;
    if (!survey(a, a->above, &hash) || !survey(a, a->below, &hash))
        return field_refuse(f);
    size_t probe = 0;
    for (uint32_t at = 0; index_next(&store->index, hash, &probe, &at);) {
        const quotient *old = store->all.items[at].value;
        if (fmpz_mpoly_equal(old->above, a->above, f->ring) &&
            fmpz_mpoly_equal(old->below, a->below, f->ring))
            return old;
    }
    const size_t terms = length_of(a->above) + length_of(a->below);
    if (store->terms + terms > MOST_STORED_TERMS || !field_spend(f, terms * WORK_OF_A_STORED_TERM))
        return field_refuse(f);
    a->number = store->all.count;
    quotient *kept = arena_copy(&f->memory, a, sizeof *a);
    if (!kept || !LIST_RESERVE(store->all, 1) ||
        !index_add(&store->index, hash, (uint32_t)a->number)) {
        f->stopped = f->memory.failed = true;
        return field_refuse(f);
    }
    const quotient copy = copy_of(a); /* without the room that was used on the way */
    *kept->above = *copy.above;
    *kept->below = *copy.below;
    store->all.items[store->all.count++] = (stored_quotient){kept, NULL};
    store->terms += terms;
    return kept;
}

/* Brings `a` to its normal form, stores that, and releases `a`. */
static const quotient *settle(quotient *a, bool lowest) {
    field *f = a->in;
    if (!field_spend(f, WORK_OF_A_CALL + length_of(a->above)) || !lower_roots(f, a, &lowest) ||
        fmpz_mpoly_is_zero(a->below, f->ring))
        return release(a);
    if (fmpz_mpoly_is_zero(a->above, f->ring))
        fmpz_mpoly_one(a->below, f->ring);
    if (!lowest && !cancel(f, a->above, a->below))
        return release(a);
    if (fmpz_sgn(a->below->coeffs) < 0) {
        fmpz_mpoly_neg(a->above, a->above, f->ring);
        fmpz_mpoly_neg(a->below, a->below, f->ring);
    }
    const quotient *kept = intern(a);
    release(a);
    return kept;
}

static const quotient *add_symbol(field *f, symbol added) {
    if (f->symbol_count == MOST_SYMBOLS)
        return field_refuse(f);
    quotient alone = blank(f);
    symbol *s = &f->symbols[f->symbol_count];
    *s = added;
    fmpz_mpoly_gen(alone.above, (slong)f->symbol_count++, f->ring);
    s->alone = settle(&alone, true);
    f->symbol_count -= !s->alone;
    return s->alone;
}

const quotient *field_symbol(field *f, symbol wanted) {
    for (size_t k = f->variable_count + f->parameter_count; k < f->symbol_count; k++) {
        const symbol *s = &f->symbols[k];
        if (s->kind == wanted.kind && s->argument == wanted.argument && s->op == wanted.op &&
            s->exponent == wanted.exponent && s->degree == wanted.degree)
            return s->alone;
    }
    return add_symbol(f, wanted);
}

field *field_create(size_t variable_count, const char *const *variables, size_t parameter_count,
                    const char *const *parameters, watcher watch) {
    field *f = calloc(1, sizeof *f);
    if (!f)
        return NULL;
    *f = (field){.variable_count = variable_count,
                 .parameter_count = parameter_count,
                 .work_left = USUAL_WORK,
                 .watch = watch,
                 .task = "formulas"};
    fmpz_mpoly_ctx_init(f->ring, MOST_SYMBOLS, ORD_LEX);
    f->store = ARENA_NEW(&f->memory, struct quotient_store, 1);
    if (f->store) {
        f->zero = quotient_whole(f, 0);
        f->one = quotient_whole(f, 1);
        for (size_t i = 0; i < variable_count; i++)
            add_symbol(f, (symbol){.kind = SYMBOL_VARIABLE, .name = variables[i]});
        for (size_t j = 0; j < parameter_count; j++)
            add_symbol(f, (symbol){.kind = SYMBOL_PARAMETER, .name = parameters[j]});
        if (!f->refusals)
            return f;
    }
    field_free(f);
    return NULL;
}

void field_free(field *f) {
    if (!f)
        return;
    if (f->store) {
        for (size_t i = 0; i < f->store->all.count; i++)
            release(f->store->all.items[i].value);
        free(f->store->all.items);
        index_free(&f->store->index);
    }
    fmpz_mpoly_ctx_clear(f->ring);
    arena_free(&f->memory);
    free(f);
}

const quotient *quotient_whole(field *f, slong value) {
    quotient a = blank(f);
    fmpz_mpoly_set_si(a.above, value, f->ring);
    return settle(&a, true);
}

const quotient *quotient_fraction(field *f, const fmpq_t value) {
    quotient a = blank(f);
    fmpz_mpoly_set_fmpz(a.above, fmpq_numref(value), f->ring);
    fmpz_mpoly_set_fmpz(a.below, fmpq_denref(value), f->ring);
    return settle(&a, false);
}

const quotient *quotient_of(field *f, const fmpz_mpoly_t above, const fmpz_mpoly_t below) {
    quotient a = blank(f);
    fmpz_mpoly_set(a.above, above, f->ring);
    if (below)
        fmpz_mpoly_set(a.below, below, f->ring);
    return settle(&a, false);
}

const quotient *quotient_add(const quotient *a, const quotient *b) {
    if (!a || !b)
        return NULL;
    field *f = a->in;
    if (a == f->zero || b == f->zero)
        return a == f->zero ? b : a;
    quotient left = copy_of(a), right = copy_of(b);
    bool ok = cancel(f, left.below, right.below);
    const bool lowest = fmpz_mpoly_equal(left.below, a->below, f->ring);
    ok = ok && multiply(f, left.above, left.above, right.below) &&
         multiply(f, right.above, right.above, left.below) &&
         multiply(f, left.below, left.below, b->below);
    fmpz_mpoly_add(left.above, left.above, right.above, f->ring);
    release(&right);
    return ok ? settle(&left, lowest) : release(&left);
}

const quotient *quotient_subtract(const quotient *a, const quotient *b) {
    return a && a == b ? a->in->zero : quotient_add(a, quotient_negate(b));
}

static const quotient *product_of(const quotient *a, const quotient *b, bool inverted) {
    if (!a || !b || (inverted && quotient_is_zero(b)))
        return NULL;
    field *f = a->in;
    if (a == f->zero || b == f->one)
        return a;
    if (b == f->zero || (a == f->one && !inverted))
        return b;
    quotient left = copy_of(a), right = copy_of(b);
    if (inverted)
        fmpz_mpoly_swap(right.above, right.below, f->ring);
    const bool ok = cancel(f, left.above, right.below) && cancel(f, right.above, left.below) &&
                    multiply(f, left.above, left.above, right.above) &&
                    multiply(f, left.below, left.below, right.below);
    release(&right);
    return ok ? settle(&left, true) : release(&left);
}

const quotient *quotient_multiply(const quotient *a, const quotient *b) {
    return product_of(a, b, false);
}

const quotient *quotient_divide(const quotient *a, const quotient *b) {
    return product_of(a, b, true);
}

const quotient *quotient_scale(const quotient *a, slong by) {
    if (!a || by == 1)
        return a;
    quotient scaled = copy_of(a);
    fmpz_mpoly_scalar_mul_si(scaled.above, scaled.above, by, a->in->ring);
    return settle(&scaled, by == -1);
}

const quotient *quotient_negate(const quotient *a) {
    return quotient_scale(a, -1);
}

const quotient *quotient_raise(const quotient *a, slong power) {
    if (!a || power == 1)
        return a;
    if (power <= 0)
        return power ? quotient_divide(a->in->one, quotient_raise(a, -power)) : a->in->one;
    const quotient *half = quotient_raise(a, power / 2), *square = quotient_multiply(half, half);
    return power % 2 ? quotient_multiply(square, a) : square;
}

const quotient *quotient_above(const quotient *a) {
    if (!a || fmpz_mpoly_is_one(a->below, a->in->ring))
        return a;
    return quotient_of(a->in, a->above, NULL);
}

const quotient *quotient_below(const quotient *a) {
    return a ? quotient_of(a->in, a->below, NULL) : NULL;
}

slong quotient_degree(const quotient *a, size_t which) {
    return a ? fmpz_mpoly_degree_si(a->above, (slong)which, a->in->ring) : -1;
}

const quotient *quotient_coefficient(const quotient *a, size_t which, slong power) {
    if (!a)
        return NULL;
    quotient part = blank(a->in);
    const slong variable = (slong)which;
    const ulong exponent = (ulong)power;
    fmpz_mpoly_get_coeff_vars_ui(part.above, a->above, &variable, &exponent, 1, a->in->ring);
    fmpz_mpoly_set(part.below, a->below, a->in->ring);
    return settle(&part, false);
}

const quotient *quotient_remainder(const quotient *a, const quotient *by, size_t which) {
    const quotient *rest = quotient_above(a), *divisor = quotient_above(by);
    const slong degree = quotient_degree(divisor, which);
    if (!rest || degree < 0)
        return NULL;
    const quotient *lead = quotient_coefficient(divisor, which, degree);
    for (slong top = 0; (top = quotient_degree(rest, which)) >= degree;) {
        const quotient *times =
            quotient_multiply(quotient_divide(quotient_coefficient(rest, which, top), lead),
                              quotient_raise(a->in->symbols[which].alone, top - degree));
        rest = quotient_subtract(rest, quotient_multiply(times, divisor));
    }
    return quotient_divide(rest, quotient_below(a));
}

/* The work grows with the terms, and with the square of the degree. */
static bool factor(field *f, const subring *s, fmpz_mpoly_factor_t found, const fmpz_mpoly_t p) {
    fmpz_mpoly_t small;
    subring_enter(s, small, p);
    const size_t degree = (size_t)fmpz_mpoly_total_degree_si(small, s->ring), terms = length_of(p);
    const size_t work = terms * (WORK_OF_A_FACTORED_TERM + degree * degree);
    const bool ok = field_spend(f, terms > MOST_FACTORED_TERMS ? TOO_MUCH_WORK : work) &&
                    (fmpz_mpoly_factor(found, small, s->ring) || field_refuse(f));
    fmpz_mpoly_clear(small, s->ring);
    return ok;
}

/* The shorter first; FLINT's own order depends on its version. */
static int compare_factors(const void *first, const void *second) {
    const quotient *a = ((const factor_power *)first)->base,
                   *b = ((const factor_power *)second)->base;
    if (a->above->length != b->above->length)
        return a->above->length < b->above->length ? -1 : 1;
    return fmpz_mpoly_cmp(b->above, a->above, a->in->ring);
}

static const factored *gather(field *f, const subring *s, const fmpz_mpoly_factor_t above,
                              const fmpz_mpoly_factor_t below) {
    const size_t count = (size_t)(above->num + below->num);
    factor_power *items = ARENA_NEW(&f->memory, factor_power, count);
    quotient constant = blank(f);
    fmpz_mpoly_set_fmpz(constant.above, above->constant, f->ring);
    fmpz_mpoly_set_fmpz(constant.below, below->constant, f->ring);
    const factored all = {settle(&constant, true), count, items};
    if (!items || !all.constant)
        return NULL;
    for (slong k = 0; k < (slong)count; k++) {
        const slong under = k - above->num;
        quotient base = blank(f);
        subring_leave(s, base.above, under < 0 ? above->poly + k : below->poly + under);
        items[k].base = settle(&base, true);
        items[k].power = under < 0 ? fmpz_get_si(above->exp + k) : -fmpz_get_si(below->exp + under);
        if (!items[k].base)
            return NULL;
    }
    qsort(items, count, sizeof *items, compare_factors);
    return arena_copy(&f->memory, &all, sizeof all);
}

const factored *quotient_factors(const quotient *a) {
    if (!a || quotient_is_zero(a))
        return NULL;
    field *f = a->in;
    const factored *all = f->store->all.items[a->number].factors;
    if (all)
        return all;
    subring s;
    fmpz_mpoly_factor_t above, below;
    subring_init(&s, f, a->above, a->below);
    fmpz_mpoly_factor_init(above, s.ring);
    fmpz_mpoly_factor_init(below, s.ring);
    if (factor(f, &s, above, a->above) && factor(f, &s, below, a->below))
        all = gather(f, &s, above, below);
    fmpz_mpoly_factor_clear(above, s.ring);
    fmpz_mpoly_factor_clear(below, s.ring);
    fmpz_mpoly_ctx_clear(s.ring);
    return f->store->all.items[a->number].factors = all;
}

slong order_in(const quotient *a, const quotient *base) {
    const factored *parts = quotient_factors(a);
    for (size_t k = 0; parts && k < parts->count; k++)
        if (parts->items[k].base == base)
            return parts->items[k].power;
    return 0;
}

bool quotient_is_zero(const quotient *a) {
    return a && a->above->length == 0;
}

bool quotient_is_fraction(const quotient *a, fmpq_t value) {
    if (!a || !fmpz_mpoly_is_fmpz(a->above, a->in->ring) ||
        !fmpz_mpoly_is_fmpz(a->below, a->in->ring))
        return false;
    if (value) {
        fmpz_mpoly_get_fmpz(fmpq_numref(value), a->above, a->in->ring);
        fmpz_mpoly_get_fmpz(fmpq_denref(value), a->below, a->in->ring);
    }
    return true;
}

const symbol *quotient_as_symbol(const quotient *a) {
    for (size_t k = 0; a && k < a->in->symbol_count; k++)
        if (a->in->symbols[k].alone == a)
            return &a->in->symbols[k];
    return NULL;
}

size_t quotient_terms(const quotient *a) {
    if (!a)
        return SIZE_MAX;
    return length_of(a->above) +
           (fmpz_mpoly_is_one(a->below, a->in->ring) ? 0 : length_of(a->below));
}

static int sign_of_terms(const quotient *a, const fmpz_mpoly_t p) {
    const field *f = a->in;
    int shared = 0;
    for (slong i = 0; i < p->length; i++) {
        int sign = fmpz_sgn(p->coeffs + i);
        for (size_t k = 0; k < f->symbol_count; k++)
            if (a->shows[k] && f->symbols[k].sign != 1 &&
                fmpz_mpoly_get_term_var_exp_ui(p, i, (slong)k, f->ring) % 2)
                sign *= f->symbols[k].sign;
        if (!sign || sign == -shared)
            return 0;
        shared = sign;
    }
    return shared;
}

int quotient_plain_sign(const quotient *a) {
    return a ? sign_of_terms(a, a->above) * sign_of_terms(a, a->below) : 0;
}

bool quotient_list_has(quotient_list list, const quotient *a) {
    for (size_t i = 0; i < list.count; i++)
        if (list.items[i] == a)
            return true;
    return false;
}

quotient_list quotient_list_with(quotient_list list, const quotient *a) {
    if (!a || quotient_list_has(list, a))
        return list;
    const quotient **items = ARENA_NEW(&a->in->memory, const quotient *, list.count + 1);
    if (!items) {
        a->in->stopped = true;
        return list;
    }
    for (size_t i = 0; i < list.count; i++)
        items[i] = list.items[i];
    items[list.count] = a;
    return (quotient_list){list.count + 1, items};
}
