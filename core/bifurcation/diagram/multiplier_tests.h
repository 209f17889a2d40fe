/* The test functions of a branch, made from its multipliers and its tangent.
 *
 * There is one level for each multiplier. Then come the parameter's part of the tangent, which is
 * zero at a fold, and the signs of det(J - I) and det(J + I). The determinants see what the levels
 * cannot: a pair that travels along the unit circle, as in an area-preserving map, and leaves it at
 * +1 or -1. */
#ifndef BIFMAP_DIAGRAM_MULTIPLIER_TESTS_H
#define BIFMAP_DIAGRAM_MULTIPLIER_TESTS_H

#include "bifurcation/cycles/multipliers.h"
#include "numerics/continuation/curve.h"

/* Counted from the end of the levels. */
enum branch_test { TEST_TURN, TEST_PLUS, TEST_MINUS, BRANCH_TESTS };

/* A sample's extras begin with the multipliers whose levels are test functions. */
static inline multiplier *multipliers_of(const sample *point) {
    return (multiplier *)point->extra;
}

/* Matches the first `count` multipliers with any that are expected, and sets their levels. */
void level_tests_set(size_t count, const double *expected, sample *point);
/* Sets the test functions that follow the n levels. */
void branch_tests_set(size_t n, double turn, sample *point);

/* False if a multiplier outside the circle has swung so far that it may have passed inside. */
bool multipliers_stayed_outside(size_t count, const sample *from, const sample *to);
/* Excuses a multiplier that comes to the circle as the square of the turn, as on the side branch of
 * a pitchfork: at +1, and by symmetry also elsewhere. It touches there without crossing, which no
 * step is short enough to resolve. */
void branch_tests_excuse_pitchfork(size_t n, const sample *from, const sample *to, attention *paid);

#endif
