#include "numerics/continuation/bracket.h"

#include "base/vector.h"

/* A smooth zero takes under ten iterations. At a jump only the bisections are sure to gain, and the
 * 30 of them narrow a step a billionfold. */
enum { BISECT_EVERY = 4, MAX_ITERATIONS = 30 * BISECT_EVERY };
/* Converging means that the function fell to this part since the last check. Bisection gains only
 * 1/16 in as many iterations, and the secant method far more. */
#define CONVERGING 1e-3
/* Once it has, the next check is against this many times the present value: it asks for one more
 * digit only, since the value may be near its noise. */
#define RELAXED 1e2
/* The corrector's reach, as a part of the step. It is wider than the stepper's, so that no point
 * inside a step that was accepted is refused for its distance. */
#define PROBE_REACH 0.3
/* An unknown near zero is resolved as if it had this part of its scale. Without a floor, the search
 * would chase a zero through ever smaller doubles. */
#define SIZE_FLOOR 0.01

typedef struct target {
    bool is_test;
    size_t index;
    double value;
} target;

static bool examine(corrector *c, step taken, double offset, sample *point) {
    return corrector_examine(c, taken.from, taken.to, offset / taken.length, point);
}

/* Sets *excess to the function's value at `offset`, and *enough to what counts as zero. */
static bool probe(corrector *c, step taken, target goal, double offset, sample *point,
                  double *excess, double *enough) {
    corrector_predict(c, taken.from, taken.to, offset, point->u);
    if (corrector_correct(c, PROBE_REACH * taken.length, point->u) != NEWTON_CONVERGED ||
        (goal.is_test && !examine(c, taken, offset, point)))
        return false;
    *excess = goal.is_test ? point->test[goal.index] : point->u[goal.index] - goal.value;
    /* Where points are cheap, it is worth going on to the last bit. */
    *enough = goal.is_test
                  ? (corrector_metric(c)->shape->thorough ? 0 : point->noise[goal.index] / 2)
                  : DBL_EPSILON * larger(fabs(goal.value),
                                         SIZE_FLOOR * corrector_metric(c)->scale[goal.index]);
    return !isnan(*excess);
}

/* Regula falsi with the Anderson-Bjorck weight on an end that stays, which converges about as fast
 * as the secant method. Every fourth step bisects unless the bracket has been shrinking well. */
static bool find_zero(corrector *c, step taken, target goal, stretch part, sample *point,
                      double *offset) {
    /* Half the least ulp: offsets closer than this give the same doubles. */
    const double resolution =
        0.25 * DBL_EPSILON * larger(metric_length(corrector_metric(c), taken.from->u), SIZE_FLOOR);
    double a = part.first, b = part.last;
    double fa = part.first_value - goal.value, fb = part.last_value - goal.value;
    double earlier = fabs(fa) + fabs(fb);
    for (int iteration = 1; iteration <= MAX_ITERATIONS; iteration++) {
        double x = b - fb * (b - a) / (fb - fa), fx = 0, enough = 0;
        if (iteration > 1 && fabs(x - b) <= resolution && fabs(fb) < CONVERGING * earlier)
            break;
        if (iteration % BISECT_EVERY == 0) {
            if (fabs(fb) > CONVERGING * earlier)
                x = (a + b) / 2;
            else
                earlier = RELAXED * fabs(fb);
        }
        if (!probe(c, taken, goal, x, point, &fx, &enough))
            return false;
        *offset = x;
        if ((fx < 0) != (fb < 0)) {
            a = b;
            fa = fb;
        } else
            fa *= fx / fb < 1 ? 1 - fx / fb : 0.5;
        b = x;
        fb = fx;
        if (fabs(fx) <= enough || fabs(b - a) <= 4 * resolution)
            break;
    }
    return true;
}

bool bracket_test(corrector *c, step taken, size_t test, sample *point, double *offset) {
    const stretch whole = {0, taken.length, taken.from->test[test], taken.to->test[test]};
    return find_zero(c, taken, (target){true, test, 0}, whole, point, offset);
}

bool bracket_value(corrector *c, step taken, stretch part, size_t unknown, double value,
                   sample *point, double *offset) {
    if (!find_zero(c, taken, (target){false, unknown, value}, part, point, offset))
        return false;
    point->u[unknown] = value;
    return examine(c, taken, *offset, point);
}
