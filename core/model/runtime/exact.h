/* Constants as they were typed: 0.1*3 is 3/10, and sin(pi) is 0. A comparison, floor, sign or mod
 * of them is decided by their exact forms, or else by bounds on their rounding errors. */
#ifndef BIFMAP_RUNTIME_EXACT_H
#define BIFMAP_RUNTIME_EXACT_H

#include "model/runtime/series.h"

/* In lowest terms, and both below 2^53, so that their quotient is the nearest double. `below` is 0
 * if there is no such fraction. */
typedef struct fraction {
    int64_t above, below;
} fraction;

/* factor * pi^pi_power * sin(pi * angle), with the angle in (0, 1/2] and other than 1/6. */
typedef struct closed_form {
    fraction factor, angle;
    int pi_power;
} closed_form;

/* What a value owes to decisions on constants. */
enum {
    DOUBT_UNDECIDED = 1, /* one was too close to call */
    DOUBT_ROUNDING = 2   /* doubles alone take one the wrong way */
};

typedef struct exact_value {
    double value; /* the nearest double, if it is a fraction */
    double error; /* the true value is no farther from `value` */
    double plain; /* what the same operations give in doubles */
    closed_form form;
    unsigned doubts;
} exact_value;

#define NO_FRACTION ((fraction){0, 0})
#define RIGHT_ANGLE ((fraction){1, 2})
#define NO_FORM ((closed_form){{0, 0}, {0, 0}, 0})
#define NO_CONSTANT ((exact_value){NAN, NAN, NAN, NO_FORM, 0})
#define WHOLE_LIMIT 9007199254740992.0

static inline int fraction_is(fraction a, int64_t above, int64_t below) {
    return a.above == above && a.below == below;
}

static inline int form_is_fraction(closed_form a) {
    return a.angle.below == 2 && !a.pi_power;
}

static inline int form_is(closed_form a, int64_t whole) {
    return form_is_fraction(a) && fraction_is(a.factor, whole, 1);
}

static inline exact_value constant_whole(double value) {
    return (exact_value){value, 0, value, {{(int64_t)value, 1}, RIGHT_ANGLE, 0}, 0};
}

RUNTIME fraction fraction_of(int64_t above, int64_t below);

RUNTIME fraction fraction_plus(fraction a, fraction b);

RUNTIME fraction fraction_times(fraction a, fraction b);

RUNTIME fraction fraction_typed(const char *digits);

/* Of OP_NUMBER or OP_PI. `digits` are those of the graph's numbers. */
RUNTIME exact_value constant_leaf(const instruction *step, const char *const *digits);

/* What cannot be decided is taken as doubles take it. */
RUNTIME exact_value constant_apply(const instruction *step, const exact_value *a,
                                   const exact_value *b);

/* Of taking it for true or false. */
RUNTIME unsigned condition_doubts(const exact_value *c);

#endif
