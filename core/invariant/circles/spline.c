#include "invariant/circles/spline.h"

#include "base/vector.h"

enum { DEGREE = SPLINE_ORDER - 1, SQUARE = SPLINE_ORDER * SPLINE_ORDER };

/* In spans. The distance from the curve is then right to the square of this, and so is *at after
 * the last correction. */
#define PROJECTED 1e-7
/* A target is within a fraction of the radius of curvature, so each step gains a digit or more. */
enum { PROJECTION_STEPS = 20 };

/* Cox and de Boor's recurrence, on polynomials in the offset from the middle of the span. */
static void set_basis(const spline *s, size_t span, double *basis) {
    double knots[2 * SPLINE_ORDER] = {[DEGREE] = -0.5}, b[SPLINE_ORDER + 1][SPLINE_ORDER] = {{0}};
    for (size_t k = 0; k < SPLINE_ORDER; k++)
        knots[DEGREE + k + 1] =
            knots[DEGREE + k] + s->widths[(span + k) % s->spans] / s->widths[span];
    for (size_t k = 1; k <= DEGREE; k++)
        knots[DEGREE - k] =
            knots[DEGREE - k + 1] - s->widths[(span + s->spans - k) % s->spans] / s->widths[span];
    b[DEGREE][0] = 1;
    for (size_t degree = 1; degree <= DEGREE; degree++)
        for (size_t f = DEGREE - degree; f <= DEGREE; f++) {
            const double first = knots[f], last = knots[f + degree + 1];
            const double rise = 1 / (knots[f + degree] - first), fall = 1 / (last - knots[f + 1]);
            for (size_t k = degree + 1; k-- > 0;)
                b[f][k] = rise * ((k ? b[f][k - 1] : 0) - first * b[f][k]) +
                          fall * (last * b[f + 1][k] - (k ? b[f + 1][k - 1] : 0));
        }
    for (size_t i = 0; i < SQUARE; i++)
        basis[i] = b[i % SPLINE_ORDER][i / SPLINE_ORDER];
}

void spline_init(spline *s, arena *memory, size_t spans, const double *widths, size_t dimension) {
    *s = (spline){spans, dimension, widths, arena_doubles(memory, spans * SQUARE),
                  arena_doubles(memory, spans * dimension * SPLINE_ORDER)};
    for (size_t span = 0; !memory->failed && span < spans; span++)
        set_basis(s, span, s->basis + span * SQUARE);
}

/* The weights sum to 1, so a point near the span is taken out first, which keeps the digits of the
 * high powers. */
void spline_set(spline *s, const double *controls) {
    const size_t m = s->dimension;
    for (size_t span = 0; span < s->spans; span++)
        for (size_t i = 0; i < m; i++) {
            const double near = controls[(span + SPLINE_ORDER / 2) % s->spans * m + i];
            double offsets[SPLINE_ORDER], *piece = s->pieces + (span * m + i) * SPLINE_ORDER;
            for (size_t f = 0, c = span; f < SPLINE_ORDER; f++, c = c + 1 < s->spans ? c + 1 : 0)
                offsets[f] = controls[c * m + i] - near;
            for (size_t k = 0; k < SPLINE_ORDER; k++)
                piece[k] =
                    vector_dot(SPLINE_ORDER, s->basis + span * SQUARE + k * SPLINE_ORDER, offsets);
            piece[0] += near;
        }
}

static size_t span_of(const spline *s, double at, double *offset) {
    const long count = (long)s->spans;
    long span = (long)at;
    span -= (double)span > at;
    *offset = at - (double)span - 0.5;
    if (span < 0 || span >= count)
        span = (span % count + count) % count;
    return (size_t)span;
}

size_t spline_weights(const spline *s, double at, double *weights) {
    double offset = 0;
    const size_t span = span_of(s, at, &offset);
    vector_fill(SPLINE_ORDER, 0, weights);
    for (size_t k = SPLINE_ORDER; k-- > 0;)
        vector_step(SPLINE_ORDER, s->basis + span * SQUARE + k * SPLINE_ORDER, offset, weights,
                    weights);
    return span;
}

double spline_home(const spline *s, size_t control) {
    return (double)(control + s->spans) + 1 - SPLINE_ORDER / 2.0;
}

size_t spline_place(const spline *s, size_t control) {
    control -= control < s->spans ? 0 : s->spans;
    return 2 * control < s->spans ? 2 * control : 2 * (s->spans - control) - 1;
}

void spline_evaluate(const spline *s, double at, double *point, double *velocity) {
    double offset = 0;
    const double *piece = s->pieces + span_of(s, at, &offset) * s->dimension * SPLINE_ORDER;
    for (size_t i = 0; i < s->dimension; i++, piece += SPLINE_ORDER) {
        double value = piece[DEGREE], slope = 0;
        for (size_t k = DEGREE; k-- > 0;) {
            slope = slope * offset + value;
            value = value * offset + piece[k];
        }
        point[i] = value;
        velocity[i] = slope;
    }
}

bool spline_project(const spline *s, const double *target, double *at, double *point,
                    double *tangent) {
    const size_t m = s->dimension;
    for (int i = 0; i < PROJECTION_STEPS; i++) {
        spline_evaluate(s, *at, point, tangent);
        const double square = vector_dot(m, tangent, tangent);
        double move = 0;
        for (size_t k = 0; k < m; k++)
            move += tangent[k] * (target[k] - point[k]);
        move /= square;
        if (!(fabs(move) < (double)s->spans))
            return false;
        *at += move;
        if (fabs(move) < PROJECTED) {
            vector_scale(m, 1 / sqrt(square), tangent);
            return true;
        }
    }
    return false;
}

/* By Gauss's rule of four points. */
double spline_length(const spline *s, double from, double to, double *work) {
    static const double nodes[] = {0.3399810435848563, 0.8611363115940526};
    static const double weights[] = {0.6521451548625461, 0.3478548451374538};
    double sum = 0, *velocity = work + s->dimension;
    for (size_t i = 0; i < 4; i++) {
        spline_evaluate(s, (from + to + (i % 2 ? to - from : from - to) * nodes[i / 2]) / 2, work,
                        velocity);
        sum += weights[i / 2] * sqrt(vector_dot(s->dimension, velocity, velocity));
    }
    return sum * (to - from) / 2;
}

double spline_roughness(const spline *s, size_t span, double *work) {
    const size_t m = s->dimension, before = (span + s->spans - 1) % s->spans;
    const double stretch = pow(s->widths[span] / s->widths[before], DEGREE / 2.0);
    double *velocity = work + m, *jump = work + 2 * m;
    for (size_t i = 0; i < m; i++)
        jump[i] = s->pieces[(span * m + i) * SPLINE_ORDER + DEGREE] / stretch -
                  s->pieces[(before * m + i) * SPLINE_ORDER + DEGREE] * stretch;
    spline_evaluate(s, (double)span, work, velocity);
    vector_step(m, jump, -vector_dot(m, jump, velocity) / vector_dot(m, velocity, velocity),
                velocity, jump);
    return sqrt(vector_dot(m, jump, jump));
}
