#include "proof/symbolic/printing.h"

#include "base/names.h"

#include <math.h>
#include <string.h>

/* What a reader pays for a name, and for a number or an exponent. */
enum { NAME_COST = 3, NUMBER_COST = 1 };
/* Collecting by the favoured symbol may cost more, by one part in so many. */
enum { FAVOUR = 5 };
/* A dearer sum is always written one way round, so that it is known again. */
enum { MOST_TURNED = 4 * NAME_COST };
/* A quotient with more terms stays one fraction. */
enum { MOST_SPREAD = 60 };
enum { REMEMBERED = 1024 };

/* A product, without its sign. */
typedef struct term {
    bool negative;
    const char *text;
    const char *opposite; /* NULL, or its negative, with one sum turned round */
    enum { TERM_PLAIN, TERM_NUMBER, TERM_FUNCTION } kind;
} term;

typedef struct sum {
    term *terms;
    size_t count, cost;
    bool by_powers; /* its terms descend in one name, and keep that order */
} sum;

/* One factor of a product. They are written in the order of their kinds. */
typedef struct part {
    enum { PART_NUMBER, PART_PARAMETER, PART_VARIABLE, PART_SUM, PART_FUNCTION } kind;
    const char *text, *opposite;
    slong power;
    size_t cost;
    bool negated; /* the text is that of its negative */
} part;

struct printer {
    field *in;
    size_t favoured;
    struct {
        const quotient *of;
        sum written;
    } remembered[REMEMBERED];
};

static const char *or_empty(const char *string) {
    return string ? string : "";
}

#define SET(p, ...) or_empty(arena_format(&(p)->in->memory, __VA_ARGS__))

static sum sum_of(printer *p, const quotient *a);

static const char *kept(printer *p, text *written) {
    const char *copy = SET(p, "%s", text_string(written));
    p->in->memory.failed = p->in->memory.failed || written->failed;
    text_free(written);
    return copy;
}

static sum sum_with_room(printer *p, size_t count) {
    return (sum){.terms = ARENA_NEW(&p->in->memory, term, count)};
}

static void append(sum *to, sum more, bool negated) {
    for (size_t i = 0; to->terms && i < more.count; i++) {
        to->terms[to->count] = more.terms[i];
        to->terms[to->count++].negative ^= negated;
    }
    to->cost += more.cost;
}

static size_t negative_terms(sum s) {
    size_t count = 0;
    for (size_t i = 0; i < s.count; i++)
        count += s.terms[i].negative;
    return count;
}

/* As in 1 + h - r, b - c - 1 and b - 1 + sqrt(d). */
enum { PLACES = 6 };
static int place_of(term t, bool negated) {
    const bool negative = t.negative != negated;
    return t.kind == TERM_FUNCTION ? 4 + negative
           : t.kind == TERM_NUMBER ? 3 * negative
                                   : 1 + negative;
}

/* The order of the terms, which begins with a positive one if it can. */
static size_t *arranged(printer *p, sum s, bool negated) {
    size_t *order = ARENA_NEW(&p->in->memory, size_t, s.count), filled = 0;
    if (!order || !s.count)
        return order;
    const bool rising = s.terms[0].negative != negated && s.terms[s.count - 1].negative == negated;
    for (int next = 0; next < PLACES; next++)
        for (size_t i = 0; i < s.count; i++)
            if (next == (s.by_powers ? 0 : place_of(s.terms[i], negated)))
                order[filled++] = s.by_powers && rising ? s.count - 1 - i : i;
    size_t first = 0;
    while (first < s.count && s.terms[order[first]].negative != negated)
        first++;
    if (first < s.count) {
        const size_t moved = order[first];
        memmove(order + 1, order, first * sizeof *order);
        order[0] = moved;
    }
    return order;
}

static const char *written(printer *p, sum s, bool negated) {
    const size_t *order = arranged(p, s, negated);
    text out = {0};
    for (size_t i = 0; order && i < s.count; i++) {
        const term t = s.terms[order[i]];
        const bool negative = t.negative != negated;
        if (i == 0 && negative && t.opposite)
            text_add(&out, t.opposite);
        else
            text_format(&out, "%s%s", i ? negative ? " - " : " + " : negative ? "-" : "", t.text);
    }
    text_add(&out, s.count ? "" : "0");
    return kept(p, &out);
}

/* In brackets, if it has one of these signs outside any. */
static const char *guarded(printer *p, const char *formula, const char *signs) {
    int depth = 0;
    for (const char *at = formula; *at; at++) {
        depth += (*at == '(' || *at == '[') - (*at == ')' || *at == ']');
        if (!depth && strchr(signs, *at))
            return SET(p, "(%s)", formula);
    }
    return formula;
}

static const char *raised(printer *p, const char *base, const char *exponent) {
    return SET(p, "%s^%s", guarded(p, base, "+-*/^"), guarded(p, exponent, "+-*/^"));
}

static part called(printer *p, const char *name, const quotient *argument, slong power) {
    const sum inside = sum_of(p, argument);
    return (part){PART_FUNCTION,
                  SET(p, "%s(%s)", name, written(p, inside, false)),
                  NULL,
                  power,
                  NAME_COST + inside.cost,
                  false};
}

/* That of a fraction is turned round like a sum: log(p/q) for -log(q/p). */
static part logarithm_part(printer *p, const symbol *s, slong power) {
    const quotient *inverse =
        fmpz_mpoly_is_one(s->argument->below, p->in->ring) ? NULL : quotient_raise(s->argument, -1);
    const bool turn = inverse && value_in_run(s->alone) < 0;
    part made = called(p, "log", turn ? inverse : s->argument, power);
    made.negated = turn;
    return made;
}

/* The power of a root, or of a power, goes into its exponent. */
static part symbol_part(printer *p, const symbol *s, slong power) {
    const slong times = FLINT_ABS(power);
    if (!s->argument)
        return (part){s->kind == SYMBOL_VARIABLE ? PART_VARIABLE : PART_PARAMETER,
                      s->kind == SYMBOL_PI ? "pi" : s->name,
                      NULL,
                      power,
                      NAME_COST,
                      false};
    if (s->kind == SYMBOL_ROOT && s->degree == 2)
        return called(p, "sqrt", s->argument, power);
    if (s->kind == SYMBOL_LOG)
        return logarithm_part(p, s, power);
    if (s->kind != SYMBOL_ROOT && s->kind != SYMBOL_POWER)
        return called(p, s->kind == SYMBOL_EXP ? "exp" : s->name, s->argument, power);
    const sum base = sum_of(p, s->argument);
    const char *exponent = NULL;
    if (s->kind == SYMBOL_ROOT) {
        const slong common = (slong)n_gcd((ulong)times, (ulong)s->degree);
        exponent = SET(p, "%ld/%ld", times / common, s->degree / common);
        power /= times;
    } else {
        const quotient *scaled = quotient_scale(s->exponent, times);
        exponent = written(p, sum_of(p, scaled ? scaled : s->exponent), false);
        power /= scaled ? times : 1;
    }
    return (part){PART_FUNCTION,
                  raised(p, written(p, base, false), exponent),
                  NULL,
                  power,
                  2 * (size_t)NAME_COST + base.cost,
                  false};
}

static int compare_parts(const void *first, const void *second) {
    const part *a = first, *b = second;
    return a->kind != b->kind   ? (int)a->kind - (int)b->kind
           : a->cost != b->cost ? (a->cost > b->cost) - (a->cost < b->cost)
                                : strcmp(a->text, b->text);
}

/* `turned` is NULL, or the part that is written as its opposite. */
static const char *fraction(printer *p, const part *parts, size_t count, const part *turned) {
    text sides[2] = {{0}};
    for (const part *one = parts; one < parts + count; one++) {
        text *side = &sides[one->power < 0];
        const char *base = one == turned ? one->opposite : one->text;
        text_format(side, "%s%s", side->count ? "*" : "",
                    FLINT_ABS(one->power) > 1
                        ? raised(p, base, SET(p, "%ld", FLINT_ABS(one->power)))
                        : guarded(p, base, "+-"));
    }
    const char *above = kept(p, &sides[0]), *below = kept(p, &sides[1]);
    return SET(p, "%s%s%s", *above ? above : "1", *below ? "/" : "", guarded(p, below, "*"));
}

static part number_part(printer *p, const fmpz_t value, slong power) {
    char *digits = fmpz_get_str(NULL, 10, value);
    const part made = {
        PART_NUMBER, SET(p, "%s", digits + (*digits == '-')), NULL, power, NUMBER_COST, false};
    flint_free(digits);
    return made;
}

/* The parts that are no sums. All exponentials become one. */
static size_t add_monomial(printer *p, const fmpq_t constant, const slong *powers, part *parts) {
    const symbol *symbols = p->in->symbols;
    const size_t symbol_count = p->in->symbol_count;
    const quotient *exponent = p->in->zero;
    size_t count = 0;
    for (size_t k = 0; k < symbol_count; k++)
        if (powers[k] && symbols[k].kind == SYMBOL_EXP)
            exponent = quotient_add(exponent, quotient_scale(symbols[k].argument, powers[k]));
    if (exponent && !quotient_is_zero(exponent))
        parts[count++] = called(p, "exp", exponent, 1);
    for (size_t k = 0; k < symbol_count; k++)
        if (powers[k] && (!exponent || symbols[k].kind != SYMBOL_EXP))
            parts[count++] = symbol_part(p, &symbols[k], powers[k]);
    if (!fmpz_is_pm1(fmpq_numref(constant)))
        parts[count++] = number_part(p, fmpq_numref(constant), 1);
    if (!fmpz_is_one(fmpq_denref(constant)))
        parts[count++] = number_part(p, fmpq_denref(constant), -1);
    return count;
}

/* Adds constant * symbols^powers * sums as one term. */
static void add_product(printer *p, sum *to, const fmpq_t constant, const slong *powers,
                        const part *sums, size_t sum_count) {
    part *parts = calloc(p->in->symbol_count + sum_count + 2, sizeof *parts);
    if (parts && to->terms) {
        size_t count = add_monomial(p, constant, powers, parts);
        for (size_t i = 0; i < sum_count; i++)
            parts[count++] = sums[i];
        qsort(parts, count, sizeof *parts, compare_parts);
        term made = {fmpq_sgn(constant) < 0, fraction(p, parts, count, NULL), NULL, TERM_NUMBER};
        const part *turned = NULL;
        to->cost += count ? 0 : NUMBER_COST;
        for (const part *one = parts; one < parts + count; one++) {
            to->cost += one->cost + (FLINT_ABS(one->power) > 1 ? NUMBER_COST : 0);
            made.negative ^= one->negated && one->power % 2;
            if (one->kind != PART_NUMBER)
                made.kind = one->kind == PART_FUNCTION ? TERM_FUNCTION : TERM_PLAIN;
            if (one->opposite && one->power % 2 && (!turned || one->power > 0))
                turned = one;
        }
        made.opposite = turned ? fraction(p, parts, count, turned) : NULL;
        to->terms[to->count++] = made;
    }
    p->in->memory.failed = p->in->memory.failed || !parts;
    free(parts);
}

/* This needs no work of the field's. */
static sum expanded(printer *p, const fmpz_mpoly_t polynomial) {
    const slong length = fmpz_mpoly_length(polynomial, p->in->ring);
    sum made = sum_with_room(p, (size_t)length);
    fmpq_t constant;
    fmpq_init(constant);
    for (slong i = 0; i < length; i++) {
        slong powers[MOST_SYMBOLS] = {0};
        fmpz_mpoly_get_term_exp_si(powers, polynomial, i, p->in->ring);
        fmpz_mpoly_get_term_coeff_fmpz(fmpq_numref(constant), polynomial, i, p->in->ring);
        add_product(p, &made, constant, powers, NULL, 0);
    }
    fmpq_clear(constant);
    return made;
}

/* About what `a` costs with its factors written out. */
static size_t rough_cost(printer *p, const quotient *a) {
    const factored *factors = quotient_factors(a);
    size_t cost = factors ? NUMBER_COST : SIZE_MAX / MOST_TERMS;
    for (size_t i = 0; factors && i < factors->count; i++) {
        const fmpz_mpoly_struct *base = factors->items[i].base->above;
        for (slong t = 0; t < fmpz_mpoly_length(base, p->in->ring); t++) {
            slong powers[MOST_SYMBOLS] = {0};
            fmpz_mpoly_get_term_exp_si(powers, base, t, p->in->ring);
            cost += NUMBER_COST;
            for (size_t k = 0; k < p->in->symbol_count; k++)
                cost += !powers[k] ? 0 : p->in->symbols[k].argument ? 3 * NAME_COST : NAME_COST;
        }
    }
    return cost;
}

static size_t favouring(const printer *p, size_t which, size_t cost) {
    return which == p->favoured ? cost - cost / FAVOUR : cost;
}

static size_t best_to_collect(printer *p, const quotient *a) {
    size_t best = NOT_FOUND, least = SIZE_MAX;
    for (size_t k = 0; k < p->in->symbol_count; k++) {
        size_t cost = 0;
        for (slong power = a->shows[k] ? quotient_degree(a, k) : -1; power >= 0; power--) {
            const quotient *coefficient = quotient_coefficient(a, k, power);
            if (!quotient_is_zero(coefficient))
                cost += rough_cost(p, coefficient) + (power ? NAME_COST : 0);
        }
        if (cost && favouring(p, k, cost) < least) {
            least = favouring(p, k, cost);
            best = k;
        }
    }
    return best;
}

/* It has no terms if a limit was reached. */
static sum collected(printer *p, const quotient *a, size_t which) {
    sum made = sum_with_room(p, quotient_terms(a));
    const slong degree = quotient_degree(a, which);
    for (slong power = degree; power >= 0; power--) {
        const quotient *one = quotient_multiply(quotient_coefficient(a, which, power),
                                                quotient_raise(p->in->symbols[which].alone, power));
        if (!one || one == a)
            return (sum){0};
        append(&made, sum_of(p, one), false);
    }
    made.by_powers = degree > 1 && made.count > 2;
    return made;
}

static sum shortest(printer *p, const quotient *irreducible) {
    const sum plain = expanded(p, irreducible->above);
    const size_t which = plain.count > 2 ? best_to_collect(p, irreducible) : NOT_FOUND;
    const sum other = which == NOT_FOUND ? (sum){0} : collected(p, irreducible, which);
    return other.count && favouring(p, which, other.cost) <= plain.cost ? other : plain;
}

static bool has_both_signs(sum s) {
    return negative_terms(s) && negative_terms(s) < s.count;
}

/* Whether the negative of `a`, whose terms these are, is the better one to show. */
static bool is_backwards(const quotient *a, sum s) {
    const bool mixed = has_both_signs(s);
    const double value = mixed ? value_in_run(a) : 0;
    return fabs(value) > 0 ? value < 0
                           : 2 * negative_terms(s) > s.count ||
                                 (mixed && s.count == 2 && s.terms[1].kind == TERM_NUMBER);
}

static part sum_part(printer *p, const quotient *a, sum s, slong power) {
    const bool turn = is_backwards(a, s), either = has_both_signs(s) && s.cost <= MOST_TURNED;
    return (part){
        PART_SUM, written(p, s, turn), either ? written(p, s, !turn) : NULL, power, s.cost, turn};
}

/* (exp(u) - 1)/exp(u) reads better as 1 - exp(-u). This takes such a divisor from `powers` into
 * `*a`, and has no terms if there is none. */
static sum with_divisor(printer *p, const quotient **a, slong *powers) {
    for (size_t k = 0; k < p->in->symbol_count; k++) {
        const symbol *s = &p->in->symbols[k];
        if ((s->kind != SYMBOL_EXP && s->kind != SYMBOL_POWER) || powers[k] >= 0 ||
            quotient_degree(*a, k) != -powers[k])
            continue;
        const quotient *divided = quotient_multiply(*a, quotient_raise(s->alone, powers[k]));
        const sum made = divided ? collected(p, divided, k) : (sum){0};
        if (made.count) {
            *a = divided;
            powers[k] = 0;
            return made;
        }
    }
    return (sum){0};
}

static sum product_of(printer *p, const factored *factors, const fmpq_t constant) {
    slong powers[MOST_SYMBOLS] = {0};
    part *sums = ARENA_NEW(&p->in->memory, part, factors->count);
    size_t count = 0, others = 0;
    for (size_t i = 0; i < factors->count; i++) {
        const symbol *s = quotient_as_symbol(factors->items[i].base);
        if (s)
            powers[s - p->in->symbols] = factors->items[i].power;
    }
    sum last = {0};
    for (size_t i = 0; sums && i < factors->count; i++) {
        factor_power one = factors->items[i];
        if (quotient_as_symbol(one.base))
            continue;
        last = one.power == 1 ? with_divisor(p, &one.base, powers) : (sum){0};
        last = last.count ? last : sum_of(p, one.base);
        sums[count++] = sum_part(p, one.base, last, one.power);
    }
    for (size_t k = 0; k < p->in->symbol_count; k++)
        others += powers[k] != 0;
    sum made = sum_with_room(p, last.count + 1);
    if (fmpq_is_pm1(constant) && !others && count == 1 && sums[0].power == 1) {
        append(&made, last, fmpq_sgn(constant) < 0);
        made.by_powers = last.by_powers;
    } else
        add_product(p, &made, constant, powers, sums, count);
    return made;
}

static sum unfactored(printer *p, const quotient *a, fmpq_t constant) {
    const sum above = expanded(p, a->above), below = expanded(p, a->below);
    if (fmpz_mpoly_is_one(a->below, p->in->ring))
        return above;
    const part sides[] = {{PART_SUM, written(p, above, false), NULL, 1, above.cost, false},
                          {PART_SUM, written(p, below, false), NULL, -1, below.cost, false}};
    sum made = sum_with_room(p, 1);
    fmpq_one(constant);
    add_product(p, &made, constant, (const slong[MOST_SYMBOLS]){0}, sides, COUNT_OF(sides));
    return made;
}

static sum sum_of(printer *p, const quotient *a) {
    const size_t slot = a->number % REMEMBERED;
    if (quotient_is_zero(a))
        return (sum){0};
    if (p->remembered[slot].of == a)
        return p->remembered[slot].written;
    const factored *factors = quotient_factors(a);
    fmpq_t constant;
    fmpq_init(constant);
    const sum made =
        !factors || !quotient_is_fraction(factors->constant, constant) ? unfactored(p, a, constant)
        : factors->count == 1 && factors->items[0].base == a           ? shortest(p, a)
                                                             : product_of(p, factors, constant);
    fmpq_clear(constant);
    p->remembered[slot].of = a;
    return p->remembered[slot].written = made;
}

/* 1 - c*r/b, where that is shorter than (b - c*r)/b. */
static sum spread(printer *p, const quotient *a) {
    sum best = sum_of(p, a);
    const bool tried =
        quotient_terms(a) <= MOST_SPREAD && !fmpz_mpoly_is_fmpz(a->below, p->in->ring);
    for (size_t k = 0; tried && k < p->in->symbol_count; k++) {
        sum other = a->shows[k] ? collected(p, a, k) : (sum){0};
        other.by_powers = false;
        best = other.count && other.cost + NUMBER_COST < best.cost ? other : best;
    }
    return best;
}

printer *printer_create(field *f, size_t favoured) {
    printer *p = ARENA_NEW(&f->memory, printer, 1);
    if (p) {
        p->in = f;
        p->favoured = favoured;
    }
    return p;
}

/* A limit that only made the text longer is no refusal. */
static const char *finished(printer *p, size_t refusals, const char *formula) {
    p->in->refusals = refusals;
    if (strlen(formula) <= LONGEST_FORMULA && !p->in->memory.failed)
        return formula;
    field_refuse(p->in);
    return NULL;
}

const char *print_quotient(printer *p, const quotient *a) {
    const size_t refusals = p->in->refusals;
    return a ? finished(p, refusals, written(p, sum_of(p, a), false)) : NULL;
}

const char *print_entry(printer *p, const quotient *a) {
    const size_t refusals = p->in->refusals;
    return a ? finished(p, refusals, written(p, spread(p, a), false)) : NULL;
}

const char *print_either_sign(printer *p, const quotient *a) {
    if (!a)
        return NULL;
    const size_t refusals = p->in->refusals;
    const sum s = sum_of(p, a);
    return finished(p, refusals, written(p, s, is_backwards(a, s)));
}

const char *print_polynomial(printer *p, size_t degree, const quotient *const *coefficients,
                             const char *name) {
    const size_t refusals = p->in->refusals;
    text out = {0};
    for (size_t k = degree + 1; k-- > 0;) {
        if (!coefficients[k]) {
            text_free(&out);
            return NULL;
        }
        const sum s = spread(p, coefficients[k]);
        if (!s.count)
            continue;
        /* As in L - (1 - r) and L^2 - T*L + D. */
        const bool mixed = s.count > 1 ? has_both_signs(s) : s.terms[0].opposite != NULL;
        const bool negative = mixed ? (degree - k) % 2 : s.terms[0].negative;
        const char *factor = guarded(p, written(p, s, negative), k || negative ? "+-" : "");
        const bool unit = k && strcmp(factor, "1") == 0;
        text_format(&out, "%s%s%s%s",
                    out.count  ? negative ? " - " : " + "
                    : negative ? "-"
                               : "",
                    unit ? "" : factor, k && !unit ? "*" : "",
                    k > 1 ? raised(p, name, SET(p, "%zu", k))
                    : k   ? name
                          : "");
    }
    return finished(p, refusals, kept(p, &out));
}
