#include "bifurcation/diagram/multiplier_tests.h"

#include "base/vector.h"

#include <float.h>

/* At a pitchfork a multiplier's level goes as the square of the turn's test function. The logs must
 * agree within the first over a step that passes it, and otherwise the exponent within the second.
 * Both are empirical: tighter, steps close in on the singular point; looser, two close zeros pass
 * for it. */
#define SQUARE_ACROSS 0.2
#define SQUARE_EXPONENT 0.1
/* A smaller relative change of the turn's test function tells no exponent. */
#define LEAST_TURNING 0.03
/* Only a multiplier this near the circle can be the pitchfork's. */
#define NEAR_CIRCLE 0.1

void level_tests_set(size_t count, const double *expected, sample *point) {
    multiplier *all = multipliers_of(point);
    if (expected)
        multipliers_match(count, (const multiplier *)expected, all);
    for (size_t i = 0; i < count; i++) {
        point->test[i] = all[i].level;
        point->noise[i] = all[i].noise;
    }
}

void branch_tests_set(size_t n, double turn, sample *point) {
    point->test[n + TEST_TURN] = turn;
    point->noise[n + TEST_TURN] = FEW_ULPS;
    /* Where the parameter stands still, a multiplier is 1. On a line of fixed points, all that
     * its level shows is the parameter's own rounding. */
    if (fabs(turn) <= BEYOND_NOISE * FEW_ULPS) {
        multiplier *all = multipliers_of(point);
        const size_t i = multipliers_nearest(n, all, 1);
        if (multiplier_gap(&all[i], 1) < SPLIT_DOUBLE)
            point->noise[i] = all[i].noise = larger(all[i].noise, 2 * fabs(all[i].level));
    }
    point->test[n + TEST_PLUS] =
        multipliers_parity(n, multipliers_of(point), 1, &point->noise[n + TEST_PLUS]);
    point->test[n + TEST_MINUS] =
        multipliers_parity(n, multipliers_of(point), -1, &point->noise[n + TEST_MINUS]);
}

bool multipliers_stayed_outside(size_t count, const sample *from, const sample *to) {
    for (size_t i = 0; i < count; i++) {
        const multiplier *a = &multipliers_of(from)[i], *b = &multipliers_of(to)[i];
        if (a->level <= 0 || b->level <= 0)
            continue;
        /* A conjugate pair may have changed places. The limit is 60 degrees. */
        const double a_re = a->mark_re + 1, b_re = b->mark_re + 1;
        const double dot = a_re * b_re + fabs(a->mark_im * b->mark_im);
        if (dot < 0 || 4 * dot * dot < (a_re * a_re + a->mark_im * a->mark_im) *
                                           (b_re * b_re + b->mark_im * b->mark_im))
            return false;
    }
    return true;
}

static bool goes_as_square(const sample *from, const sample *to, size_t test, double turned) {
    const double ratio = to->test[test] / from->test[test];
    return ratio > 0 && fabs(log(ratio / (turned * turned))) <
                            (turned < 0 ? SQUARE_ACROSS : SQUARE_EXPONENT * fabs(log(turned)));
}

void branch_tests_excuse_pitchfork(size_t n, const sample *from, const sample *to,
                                   attention *paid) {
    const double turned = to->test[n + TEST_TURN] / from->test[n + TEST_TURN];
    if (!(fabs(turned - 1) > LEAST_TURNING) || turned == 0)
        return;
    for (size_t i = 0; i < n; i++)
        if (paid[i] == ATTEND_CLOSELY && fabs(from->test[i]) <= NEAR_CIRCLE &&
            goes_as_square(from, to, i, turned))
            paid[i] = ATTEND_SIGN;
    if (paid[n + TEST_PLUS] == ATTEND_CLOSELY && goes_as_square(from, to, n + TEST_PLUS, turned))
        paid[n + TEST_PLUS] = ATTEND_SIGN;
}
