#include "invariant/circles/mesh.h"

#include "base/vector.h"
#include "numerics/solve/least_squares.h"

/* What one adaptation may do to the width of a span. Beyond that the estimate of the error, which
 * comes from the old knots, says little. */
#define MOST_REFINED 0.4
#define MOST_COARSENED 1.5
/* So each new span has two points or more to be fitted to. */
enum { POINTS_IN_SPAN = 6 };
/* The most that a width may grow from one span to the next. Sudden changes cost accuracy, and a
 * fine stretch needs a margin for the feature that it resolves to move in. */
#define GRADING 0.15
/* Control points move across the curve, each in its own direction. That bends the curve smoothly
 * only if the widths are a smooth function of the span, so they are blurred by a Gaussian of this
 * many spans, out to where it is below the error of any mesh. */
#define SMOOTHING 3.5
enum { SMOOTHING_REACH = 24 };
/* The roughness oscillates along the curve, so it is taken over this many knots on each side. */
enum { ROUGH_NEIGHBOURS = 2 };
/* Below the error of any mesh, and above rounding. */
#define FIT_REDUCTION 1e-14

/* Points in order round the circle, in the variables, with the way that each is moving. */
typedef struct outline {
    size_t count;
    double *points, *heading;
    double *length; /* from the first point to each, and to the first again */
    double origin;  /* the length at the first knot */
} outline;

static outline outline_create(arena *memory, size_t count, size_t n) {
    return (outline){count, arena_doubles(memory, count * n), arena_doubles(memory, count * n),
                     arena_doubles(memory, count + 1), 0};
}

/* The argument of the spline at which each point of the outline is to lie. */
static void set_arguments(const spline *shape, const outline *given, double *arguments) {
    const double round = given->length[given->count];
    double passed = 0;
    for (size_t j = 0, span = 0; j < given->count; j++) {
        const double length = fmod(given->length[j] - given->origin + round, round);
        if (length < passed) {
            passed = 0;
            span = 0;
        }
        while (span + 1 < shape->spans && length >= passed + shape->widths[span])
            passed += shape->widths[span++];
        arguments[j] = (double)span + (length - passed) / shape->widths[span];
    }
}

static void set_fitting_rows(const spline *shape, const double *arguments, sparse_rows *rows) {
    for (size_t j = 0; j < rows->rows; j++) {
        const size_t first = spline_weights(shape, arguments[j], rows->values + j * SPLINE_ORDER);
        for (size_t k = 0; k < SPLINE_ORDER; k++)
            rows->columns[j * SPLINE_ORDER + k] = (uint32_t)spline_place(shape, first + k);
    }
    rows->dense[shape->spans] = 1; /* the last column is not used */
}

static void set_heading(mesh *made, const outline *given, const double *arguments) {
    const size_t n = made->frame.f->n, m = made->shape.dimension, spans = made->shape.spans;
    for (size_t j = 0; j < given->count; j++)
        chart_vector_in(&made->frame, given->heading + j * n, m,
                        made->heading + ((size_t)arguments[j] + SPLINE_ORDER / 2) % spans * m);
}

static bool fit(mesh *made, const outline *given, size_t spans, const double *widths) {
    arena *memory = &made->memory;
    const size_t n = made->frame.f->n, m = made->frame.f->dimension, count = given->count;
    spline_init(&made->shape, memory, spans, widths, m);
    made->controls = arena_doubles(memory, spans * m);
    made->heading = arena_doubles(memory, spans * m);
    sparse_rows rows;
    sparse_rows_init(&rows, memory, count, spans + 1, SPLINE_ORDER / 2, 2 * (size_t)SPLINE_ORDER);
    least_squares *solver = least_squares_create(memory, &rows);
    double *arguments = arena_doubles(memory, count), *z = arena_doubles(memory, count * m);
    double *right = arena_doubles(memory, count), *solution = arena_doubles(memory, spans + 1);
    if (memory->failed)
        return false;
    set_arguments(&made->shape, given, arguments);
    set_fitting_rows(&made->shape, arguments, &rows);
    set_heading(made, given, arguments);
    for (size_t j = 0; j < count; j++)
        chart_vector_in(&made->frame, given->points + j * n, m, z + j * m);
    for (size_t i = 0; i < m; i++) {
        for (size_t j = 0; j < count; j++)
            right[j] = z[j * m + i];
        vector_fill(spans + 1, 0, solution);
        if (!least_squares_solve(solver, right, 0, FIT_REDUCTION, solution))
            return false;
        for (size_t c = 0; c < spans; c++)
            made->controls[c * m + i] = solution[spline_place(&made->shape, c)];
    }
    spline_set(&made->shape, made->controls);
    return true;
}

/* Fits the chart to the outline, whose points become offsets from its centre. */
static bool set_chart(mesh *made, const return_map *f, outline *given) {
    chart_fit(&made->frame, &made->memory, f, given->count, given->points, given->length);
    if (made->memory.failed)
        return false;
    for (size_t j = 0; j < given->count; j++)
        for (size_t k = 0; k < f->n; k++)
            given->points[j * f->n + made->frame.variable[k]] -= made->frame.centre[k];
    return isfinite(made->frame.stretch) && made->frame.radius > 0;
}

bool mesh_of_ellipse(mesh *made, const return_map *f, const double *centre, const double *first,
                     const double *second) {
    arena *memory = &made->memory;
    outline given = outline_create(memory, (size_t)FEWEST_SPANS * POINTS_IN_SPAN, f->n);
    double *widths = arena_doubles(memory, FEWEST_SPANS);
    if (memory->failed)
        return false;
    vector_fill(FEWEST_SPANS, 1.0 / FEWEST_SPANS, widths);
    given.length[given.count] = 1;
    for (size_t j = 0; j < given.count; j++) {
        given.length[j] = (double)j / (double)given.count;
        const double phase = 2 * M_PI * given.length[j];
        for (size_t i = 0; i < f->n; i++) {
            given.heading[j * f->n + i] = first[i] * cos(phase) + second[i] * sin(phase);
            given.points[j * f->n + i] = centre[i] + given.heading[j * f->n + i];
        }
    }
    return set_chart(made, f, &given) && fit(made, &given, FEWEST_SPANS, widths);
}

static void trace_outline(const mesh *old, spline *moving, outline *given, double *work) {
    const size_t n = old->frame.f->n, m = old->shape.dimension;
    double passed = 0, total = 0;
    for (size_t span = 0; span < old->shape.spans; span++)
        total += old->shape.widths[span];
    spline_set(moving, old->heading);
    for (size_t j = 0; j < given->count; j++) {
        const double at = (double)j / POINTS_IN_SPAN;
        spline_evaluate(&old->shape, at, work, work + m);
        chart_point_out(&old->frame, work, given->points + j * n);
        spline_evaluate(moving, at, work, work + m);
        chart_vector_out(&old->frame, work, m, given->heading + j * n);
        given->length[j] = passed / total;
        passed += old->shape.widths[j / POINTS_IN_SPAN] / POINTS_IN_SPAN;
    }
}

/* The new argument is the length of the curve in the new chart. */
static void measure_outline(const mesh *old, const chart *frame, spline *moved, outline *given,
                            double *work) {
    const size_t m = moved->dimension;
    for (size_t piece = 0; piece < moved->spans * SPLINE_ORDER; piece++) {
        const size_t first = piece / SPLINE_ORDER * SPLINE_ORDER * m + piece % SPLINE_ORDER;
        for (size_t i = 0; i < m; i++)
            work[i] = old->shape.pieces[first + i * SPLINE_ORDER];
        chart_vector_out(&old->frame, work, m, work + m);
        chart_vector_in(frame, work + m, m, work);
        for (size_t i = 0; i < m; i++)
            moved->pieces[first + i * SPLINE_ORDER] = work[i];
    }
    for (size_t j = 0; j < given->count; j++)
        given->length[j + 1] =
            given->length[j] + spline_length(moved, (double)j / POINTS_IN_SPAN,
                                             (double)(j + 1) / POINTS_IN_SPAN, work);
}

static double arc_of(const outline *given, size_t span) {
    return given->length[(span + 1) * POINTS_IN_SPAN] - given->length[span * POINTS_IN_SPAN];
}

/* The width that spreads the error evenly, for each old span (de Boor's rule). */
static void wish_widths(const spline *old, const outline *given, double gain, double *rough,
                        double *wished, double *work) {
    const size_t spans = old->spans;
    for (size_t span = 0; span < spans; span++)
        rough[span] = spline_roughness(old, span, work);
    const double worst = vector_largest(spans, rough);
    for (size_t span = 0; span < spans; span++) {
        double near = 0;
        for (size_t k = 0; k <= 2 * (size_t)ROUGH_NEIGHBOURS + 1; k++)
            near = larger(near, rough[(span + spans + k - ROUGH_NEIGHBOURS) % spans]);
        const double factor = near > 0 ? pow(gain * worst / near, 1.0 / SPLINE_ORDER) : INFINITY;
        wished[span] = arc_of(given, span) * clamp(factor, MOST_REFINED, MOST_COARSENED);
    }
    for (size_t k = 0; k < 4 * spans; k++) {
        const bool forward = k < 2 * spans;
        const size_t span = forward ? k % spans : spans - 1 - k % spans;
        const size_t from = (forward ? span + spans - 1 : span + 1) % spans;
        wished[span] = larger(MOST_REFINED * arc_of(given, span),
                              smaller(wished[span], wished[from] + GRADING * arc_of(given, from)));
    }
}

static size_t place_knots(const outline *given, size_t old_spans, const double *wished,
                          double *widths) {
    double needed = 0;
    for (size_t span = 0; span < old_spans; span++)
        needed += arc_of(given, span) / wished[span];
    const size_t spans = (size_t)clamp(ceil(needed), FEWEST_SPANS, MOST_SPANS);
    double passed = 0, knot = 0;
    for (size_t k = 0, span = 0; k < spans; k++) {
        const double goal = needed * (double)(k + 1) / (double)spans;
        for (; span + 1 < old_spans && passed + arc_of(given, span) / wished[span] < goal; span++)
            passed += arc_of(given, span) / wished[span];
        widths[k] = given->length[span * POINTS_IN_SPAN] + (goal - passed) * wished[span] - knot;
        knot += widths[k];
    }
    return spans;
}

/* Each knot moves to a mean of its neighbours. Returns how far the first does: where it lies among
 * wide spans, that is the width of many narrow ones. */
static double smooth_widths(size_t spans, const double *uneven, double *widths) {
    double total = 0, knot = 0, first = 0, moved = 0;
    vector_fill(spans, 0, widths);
    for (size_t k = 0; spans && k <= 2 * (size_t)SMOOTHING_REACH; k++) {
        const double offset = ((double)k - SMOOTHING_REACH) / SMOOTHING;
        const double weight = exp(-offset * offset / 2);
        total += weight;
        moved += weight * knot;
        first = k == SMOOTHING_REACH ? knot : first;
        knot += uneven[(k + SMOOTHING_REACH * (spans - 1)) % spans];
        for (size_t span = 0; span < spans; span++)
            widths[span] += weight * uneven[(span + k + SMOOTHING_REACH * (spans - 1)) % spans];
    }
    vector_scale(spans, 1 / total, widths);
    return moved / total - first;
}

bool mesh_adapt(mesh *made, const mesh *old, double gain) {
    const return_map *f = old->frame.f;
    const size_t spans = old->shape.spans;
    arena *memory = &made->memory;
    outline given = outline_create(memory, spans * POINTS_IN_SPAN, f->n);
    spline other = old->shape;
    other.pieces = arena_doubles(memory, spans * f->dimension * SPLINE_ORDER);
    double *work = arena_doubles(memory, 3 * f->n), *rough = arena_doubles(memory, spans);
    double *wished = arena_doubles(memory, spans), *uneven = arena_doubles(memory, MOST_SPANS);
    double *widths = arena_doubles(memory, MOST_SPANS);
    if (memory->failed)
        return false;
    trace_outline(old, &other, &given, work);
    if (!set_chart(made, f, &given))
        return false;
    measure_outline(old, &made->frame, &other, &given, work);
    wish_widths(&old->shape, &given, gain, rough, wished, work);
    if (!vector_finite(spans, wished))
        return false;
    const size_t count = place_knots(&given, spans, wished, uneven);
    given.origin = smooth_widths(count, uneven, widths);
    return fit(made, &given, count, widths);
}
