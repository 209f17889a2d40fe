/* The field in which formulas are worked out: quotients of polynomials with whole coefficients, in
 * a model's names and in symbols that stand for roots, powers, exponentials and logarithms.
 *
 * A quotient never changes, lasts as long as its field, and is stored once, so those that are
 * written alike are one pointer. NULL stands for no value, after a division by zero or at a limit.
 * Every function takes it and passes it on, so a run of operations needs one check. */
#ifndef BIFMAP_SYMBOLIC_FIELD_H
#define BIFMAP_SYMBOLIC_FIELD_H

#include "base/index.h"
#include "base/notes.h"
#include "model/runtime/operations.h"
#include "proof/certify/balls.h"

#include <flint/fmpq.h>
#include <flint/fmpz_mpoly.h>
#include <flint/ulong_extras.h>

/* A call of FLINT cannot be interrupted, so its operands are bounded. Work is counted in products
 * of two terms, and not by the clock, so that results repeat. */
enum {
    MOST_SYMBOLS = 160,
    MOST_TERMS = 20000,         /* of any polynomial */
    MOST_FACTORED_TERMS = 4000, /* of one that is factored */
    MOST_DEGREE = 120,          /* in one symbol */
    MOST_COEFFICIENT_BITS = 4096,
    USUAL_WORK = 20000000 /* about a second */
};

typedef struct field field;
typedef struct quotient quotient;

typedef enum symbol_kind {
    SYMBOL_VARIABLE,
    SYMBOL_PARAMETER,
    SYMBOL_PI,
    SYMBOL_HELPER, /* a spare one; the solver's have a degree above 0, and are in no result */
    /* The rest have an argument, which holds only earlier symbols. */
    SYMBOL_ROOT,  /* argument^(1/degree); neither is negative */
    SYMBOL_POWER, /* argument^exponent; neither it nor the argument is negative */
    SYMBOL_EXP,
    SYMBOL_LOG,
    SYMBOL_FUNCTION /* op(argument), such as tanh */
} symbol_kind;

/* A function that changes no value, but keeps its argument from being multiplied out. */
#define OP_BRACKETS OP_NUMBER

typedef struct symbol {
    symbol_kind kind;
    const char *name; /* of a variable or parameter, or of the function, as in the model language */
    const quotient *argument, *exponent;
    slong degree;
    operation op;
    int sign;              /* 1 or -1 if that is known or assumed, and otherwise 0; a root's is 1 */
    double value;          /* a parameter's in the run */
    const quotient *alone; /* the symbol as a quotient */
} symbol;

/* constant * prod items[k].base^items[k].power. Each base is an irreducible polynomial with a
 * positive leading coefficient, and those of the denominator have negative powers. */
typedef struct factor_power {
    const quotient *base;
    slong power;
} factor_power;
typedef struct factored {
    const quotient *constant;
    size_t count;
    const factor_power *items;
} factored;

/* It lives in the field's memory and never changes, so it may be copied. Starts zeroed. */
typedef struct quotient_list {
    size_t count;
    const quotient *const *items;
} quotient_list;

/* In lowest terms, with a positive leading coefficient below, and each root to less than its
 * degree. Symbol k is variable k of the field's `ring`. */
struct quotient {
    fmpz_mpoly_t above, below;
    field *in;
    bool shows[MOST_SYMBOLS]; /* the symbols in the two polynomials */
    bool needs[MOST_SYMBOLS]; /* those, and all inside their arguments */
    size_t number;            /* its place in the field's store */
};

struct field {
    fmpz_mpoly_ctx_t ring;
    /* The variables come first, and then the parameters, each in the model's order. */
    symbol symbols[MOST_SYMBOLS];
    size_t symbol_count, variable_count, parameter_count;
    const quotient *zero, *one;
    /* How often a limit gave NULL. If it has not risen, a NULL means that there is no value. */
    size_t refusals;
    bool stopped;     /* by the watcher or for want of memory; all is refused from then on */
    size_t work_left; /* all is refused while it is 0; set it anew for each job */
    watcher watch;
    const char *task; /* what the watcher is told */
    arena memory;     /* for all that is to last as long as the field */
    struct quotient_store *store;
};

/* The names must outlast it. No sign is assumed. NULL if there are too many, or no memory. */
field *field_create(size_t variable_count, const char *const *variables, size_t parameter_count,
                    const char *const *parameters, watcher watch);
void field_free(field *f);
/* For one who calls FLINT: takes this much from `work_left`, and asks the watcher. */
bool field_spend(field *f, size_t work);
/* Counts a refusal, and returns NULL. */
const quotient *field_refuse(field *f);
/* The symbol with this kind, argument, exponent, degree and op, which is added if it is new. */
const quotient *field_symbol(field *f, symbol wanted);

const quotient *quotient_whole(field *f, slong value);
const quotient *quotient_fraction(field *f, const fmpq_t value);
/* Of polynomials in the field's ring, which are copied. `below` may be NULL for 1. */
const quotient *quotient_of(field *f, const fmpz_mpoly_t above, const fmpz_mpoly_t below);

const quotient *quotient_add(const quotient *a, const quotient *b);
const quotient *quotient_subtract(const quotient *a, const quotient *b);
const quotient *quotient_multiply(const quotient *a, const quotient *b);
const quotient *quotient_divide(const quotient *a, const quotient *b);
const quotient *quotient_negate(const quotient *a);
const quotient *quotient_scale(const quotient *a, slong by);
const quotient *quotient_raise(const quotient *a, slong power);

const quotient *quotient_above(const quotient *a);
const quotient *quotient_below(const quotient *a);
/* Of the numerator in a symbol; -1 for zero and for NULL. */
slong quotient_degree(const quotient *a, size_t which);
/* That of symbol^power in the numerator, over the whole denominator. */
const quotient *quotient_coefficient(const quotient *a, size_t which, slong power);
/* What is left of the numerator of `a` on division by that of `by`, as polynomials in a symbol,
 * over the denominator of `a`. It equals `a` where `by` is zero. */
const quotient *quotient_remainder(const quotient *a, const quotient *by, size_t which);
/* Symbols count as independent. It is worked out once for each quotient. NULL for zero. */
const factored *quotient_factors(const quotient *a);
/* The power of an irreducible polynomial in `a`, which is negative in the denominator. */
slong order_in(const quotient *a, const quotient *base);

/* Each of these is false for NULL. `value` may be NULL. */
bool quotient_is_zero(const quotient *a);
bool quotient_is_fraction(const quotient *a, fmpq_t value);
/* The symbol that `a` is, or NULL. */
const symbol *quotient_as_symbol(const quotient *a);
/* The terms above and below, where a denominator of 1 has none; SIZE_MAX for NULL. */
size_t quotient_terms(const quotient *a);
/* 1 or -1 if the signs of the symbols give all terms above one sign, and all below; otherwise 0.
 * It may still be zero where a variable or the argument of a root is. */
int quotient_plain_sign(const quotient *a);

/* The list with `a` at its end, unless that is in it already or is NULL. */
quotient_list quotient_list_with(quotient_list list, const quotient *a);
bool quotient_list_has(quotient_list list, const quotient *a);

#endif
