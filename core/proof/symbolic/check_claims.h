/* Printed formulas, read by the model language's parser, and their values with rounding errors. */
#ifndef BIFMAP_SYMBOLIC_CHECK_CLAIMS_H
#define BIFMAP_SYMBOLIC_CHECK_CLAIMS_H

#include "model/runtime/tape.h"
#include "proof/symbolic/symbolic.h"

/* An error is taken to be this part of a value's terms: 450 ulps, where a few are expected. */
#define CHECK_ROUNDING 1e-13

/* The value is NaN where it is not real. The error is infinite where doubles cannot tell. */
typedef struct estimate {
    double value, error;
} estimate;

/* In rising order, so that `both` is the lesser. */
typedef enum answer { ANSWER_NO, ANSWER_UNSURE, ANSWER_YES } answer;

static inline answer both(answer a, answer b) {
    return a < b ? a : b;
}

answer is_positive(estimate e);
/* YES needs errors that are small beside `size`. */
answer are_equal(estimate a, estimate b, double size);

/* Formulas that stand or fall together, and how they have fared. */
typedef struct claim {
    tape *formulas;
    size_t count;
    bool made;            /* it is in the result, and could be read */
    size_t agreed;        /* at how many probes */
    const double *denied; /* the parameters at which the map contradicts it, or NULL */
} claim;

/* The names that formulas may use: the parameters, the multiplier as one more, and the variables
 * that stand for themselves. */
typedef struct vocabulary {
    const bifmap_plugin *plugin;
    const char *multiplier;
    const bool *implicit; /* NULL if no variable does */
    arena *memory;
} vocabulary;

claim claim_read(const vocabulary *words, formula_list printed);
claim claim_read_one(const vocabulary *words, const char *printed);

/* With the error of its own rounding. */
estimate formula_estimate(const tape *formula, const double *x, const double *p);

#endif
