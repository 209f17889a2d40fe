#include "numerics/continuation/branch_point_interpolant.h"

#include "base/vector.h"

/* An even number, so that none falls on the centre. The last TAIL coefficients show the error. */
enum { NODES = 12, TAIL = 3 };
/* The first half-width, in scaled length. A wide window keeps its nodes away from the crossing,
 * where they are uncertain; a wider one than this needs more nodes to reach rounding level. */
#define WIDEST 0.05
/* Each next window is this many times narrower, which divides its tail by 4^9, down to NARROWEST
 * steps: nodes closer than that to the crossing are too uncertain to gain anything. */
#define NARROWING 4
#define NARROWEST 1e-3
/* No window does better than the two nodes beside the zero, each good to Newton's tolerance. */
#define GOOD_ENOUGH (2 * NEWTON_STEP_TOLERANCE)
/* Once the error is this small, a narrower window that does worse shows that rounding has taken
 * over. Before, it may only have another crossing or another multiplier among its nodes. */
#define SETTLED (10 * GOOD_ENOUGH)
/* In half-widths: a zero with a larger error than this is no better a centre than the guess. */
#define ON_TARGET 1e-6
/* The corrector's reach, as a part of the window. It is generous, since nodes beyond the step are
 * predicted on a tangent, and one that strays shows in the tail. */
#define NODE_REACH 0.5
/* In half-widths. The nearest nodes are 0.13 from the centre, so a zero within this is clear. */
#define OFF_CENTRE 0.02
/* In steps: a zero at the very end of the step may lie this far outside it on the interpolant. */
#define OVERHANG 1e-6
/* Rounding alone gives each of the TAIL coefficients up to about a node's uncertainty. More than
 * this many uncertainties in all is a kink. */
#define SMOOTH 5
/* An interpolant's error in tails: the Lebesgue constant of 12 Chebyshev nodes, 2.5, rounded up. */
#define LEBESGUE 3
/* In half-widths: the best step of a central difference, near the cube root of DBL_EPSILON. */
#define SLOPE_STEP 1e-5
/* A tail above the square root of DBL_EPSILON is a corner of that test function somewhere in the
 * window, and not noise. */
#define LARGEST_NOISE 1e-8

struct interpolant {
    corrector *c;
    const curve *shape;
    sample nodes[NODES];
    double values[NODES];
    double cosines[NODES][NODES]; /* [degree][node]: the Chebyshev transform */
    double *work;
    double centre, half_width;
};

interpolant *interpolant_create(arena *memory, corrector *c) {
    interpolant *w = ARENA_NEW(memory, interpolant, 1);
    if (!w)
        return NULL;
    w->c = c;
    w->shape = corrector_metric(c)->shape;
    w->work = arena_doubles(memory, w->shape->size);
    for (size_t j = 0; j < NODES; j++) {
        sample_init(&w->nodes[j], memory, w->shape);
        for (size_t k = 0; k < NODES; k++)
            w->cosines[k][j] = cos(M_PI * (double)k * ((double)j + 0.5) / NODES);
    }
    return memory->failed ? NULL : w;
}

static bool sample_nodes(interpolant *w, step taken, size_t test) {
    const curve *shape = w->shape;
    double first_log = 0;
    for (size_t j = 0; j < NODES; j++) {
        sample *node = &w->nodes[j];
        const double offset = w->centre + w->half_width * w->cosines[1][j];
        if (offset > taken.length)
            corrector_predict(w->c, taken.to, NULL, offset - taken.length, node->u);
        else
            corrector_predict(w->c, taken.from, offset < 0 ? NULL : taken.to, offset, node->u);
        if (corrector_correct(w->c, NODE_REACH * larger(w->half_width, taken.length), node->u) !=
                NEWTON_CONVERGED ||
            !corrector_examine(w->c, taken.from, taken.to, offset / taken.length, node))
            return false;
        corrector_review_uncertainty(w->c, node);
        if (test != TEST_ORIENTATION) {
            w->values[j] = node->test[test];
            continue;
        }
        double log_magnitude = 0;
        const int sign = shape->methods->determinant(shape->self, &log_magnitude);
        first_log = j == 0 ? log_magnitude : first_log;
        w->values[j] = sign * exp(log_magnitude - first_log);
    }
    return vector_finite(NODES, w->values);
}

/* The weight of each node's value in the interpolant at `offset`. */
static void weights_at(const interpolant *w, double offset, double *weights) {
    const double x = (offset - w->centre) / w->half_width;
    double below = 1, polynomial = x;
    vector_fill(NODES, 1.0 / NODES, weights);
    for (size_t k = 1; k < NODES; k++) {
        vector_step(NODES, weights, 2.0 / NODES * polynomial, w->cosines[k], weights);
        const double above = 2 * x * polynomial - below;
        below = polynomial;
        polynomial = above;
    }
}

static double value_at(const interpolant *w, double offset) {
    double weights[NODES];
    weights_at(w, offset, weights);
    return vector_dot(NODES, weights, w->values);
}

static double tail_of(const interpolant *w, const double *values) {
    double sum = 0;
    for (size_t k = NODES - TAIL; k < NODES; k++) {
        double coefficient = 0;
        for (size_t j = 1; j < NODES; j++)
            coefficient += w->cosines[k][j] * (values[j] - values[0]);
        sum += fabs(coefficient) * 2 / NODES;
    }
    return sum;
}

/* The zero that lies in the step, by bisection. */
static bool find_zero(const interpolant *w, step taken, double *zero) {
    const double slack = OVERHANG * taken.length;
    double a = larger(-slack, w->centre - w->half_width);
    double b = smaller(taken.length + slack, w->centre + w->half_width);
    const bool negative = value_at(w, a) < 0;
    if (a >= b || negative == (value_at(w, b) < 0))
        return false;
    for (int halving = 0; halving < DBL_MANT_DIG; halving++) {
        *zero = (a + b) / 2;
        *((value_at(w, *zero) < 0) == negative ? &a : &b) = *zero;
    }
    return true;
}

/* The error of the zero, in scaled length; INFINITY if the nodes are on no one smooth curve. */
static double error_of(interpolant *w, double zero) {
    double uncertainty = 0, values[NODES];
    for (size_t j = 0; j < NODES; j++)
        uncertainty = larger(uncertainty, w->nodes[j].uncertainty);
    for (size_t i = 0; i < w->shape->size; i++) {
        for (size_t j = 0; j < NODES; j++)
            values[j] = w->nodes[j].u[i];
        w->work[i] = tail_of(w, values);
    }
    const double roughness = metric_length(corrector_metric(w->c), w->work);
    if (roughness > SMOOTH * uncertainty + FEW_ULPS * w->half_width)
        return INFINITY;
    const double h = SLOPE_STEP * w->half_width;
    const double slope = fabs(value_at(w, zero + h) - value_at(w, zero - h)) / (2 * h);
    const double blur =
        LEBESGUE * tail_of(w, w->values) + FEW_ULPS * vector_largest(NODES, w->values);
    return blur / slope + LEBESGUE * roughness + 2 * uncertainty;
}

static bool interpolate(interpolant *w, step taken, double zero, double error, event *found) {
    const curve *shape = w->shape;
    const metric *lengths = corrector_metric(w->c);
    sample *at = &found->at;
    double weights[NODES], values[NODES];
    weights_at(w, zero, weights);
    for (size_t i = 0; i < shape->size; i++) {
        const double base = w->nodes[NODES / 2].u[i]; /* differences round less */
        at->u[i] = at->tangent[i] = 0;
        for (size_t j = 0; j < NODES; j++) {
            at->u[i] += weights[j] * (w->nodes[j].u[i] - base);
            at->tangent[i] += weights[j] * w->nodes[j].tangent[i];
        }
        at->u[i] += base;
    }
    metric_normalise(lengths, at->tangent);
    at->uncertainty = error;
    if (!corrector_observe(w->c, taken.from, taken.to, zero / taken.length, at))
        return false;
    for (size_t k = 0; k < shape->test_count; k++) {
        for (size_t j = 0; j < NODES; j++)
            values[j] = w->nodes[j].test[k];
        const double tail = LEBESGUE * tail_of(w, values);
        at->noise[k] += tail < LARGEST_NOISE ? tail : 0;
    }
    found->offset = clamp(zero, 0, taken.length);
    found->offset_error = error;
    found->error = error * vector_largest(shape->parameter_count,
                                          lengths->scale + shape->size - shape->parameter_count);
    return true;
}

bool interpolant_locate(interpolant *w, step taken, size_t test, double guess, event *found) {
    double best = INFINITY;
    w->centre = isnan(guess) ? taken.length / 2 : guess;
    w->half_width = larger(WIDEST, taken.length);
    for (bool centred = false; w->half_width > NARROWEST * taken.length;) {
        double zero = w->centre, error = INFINITY;
        if (sample_nodes(w, taken, test) && find_zero(w, taken, &zero))
            error = error_of(w, zero);
        if (error < best && interpolate(w, taken, zero, error, found))
            best = error;
        /* Among other crossings, a window that is still too wide puts its zero anywhere. */
        if (!isnan(guess) && error > ON_TARGET * w->half_width)
            zero = w->centre;
        /* A node that fell close to the crossing spoils the rest: centre on it and try again. */
        const bool again = !centred && fabs(zero - w->centre) > OFF_CENTRE * w->half_width;
        if (best <= GOOD_ENOUGH || (error > 2 * best && !again && best <= SETTLED))
            break;
        centred = again;
        w->centre = zero;
        w->half_width /= again ? 1 : NARROWING;
    }
    return isfinite(best);
}
