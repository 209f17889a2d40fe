#include "invariant/circles/invariance.h"

#include "base/vector.h"

/* A span has this many samples at least, and more where its image covers several spans. */
enum { SAMPLES_IN_SPAN = 2 };
#define WIDEST_GAP 0.55
/* Equal parts have unequal images, where those pass from wide spans to narrow ones. They are
 * divided again if that leaves a gap above this. */
#define DIVIDED_GAP 0.62
enum { MOST_DIVISIONS = 4 };

static const return_map *map_of(const invariance *e) {
    return e->knots->frame.f;
}

/* Turns a unit tangent into the normal of a mirror that takes it to the first axis. The other axes
 * then lie across the curve. */
static void make_mirror(size_t m, double *tangent) {
    const double lead = fabs(tangent[0]);
    tangent[0] += copysign(1, tangent[0]);
    vector_scale(m, 1 / sqrt(1 + lead), tangent);
}

static void reflect(size_t m, const double *mirror, double *v) {
    vector_step(m, v, -vector_dot(m, mirror, v), mirror, v);
}

/* The move of one control point. */
static void unfold(const invariance *e, const double *u, size_t control, double *move) {
    const size_t m = e->knots->shape.dimension;
    move[0] = 0;
    vector_copy(m - 1, u + spline_place(&e->knots->shape, control) * (m - 1), move + 1);
    reflect(m, e->mirrors + control * m, move);
}

void invariance_move(invariance *e, const double *u) {
    spline *shape = &e->knots->shape;
    const size_t m = shape->dimension;
    for (size_t c = 0; c < shape->spans; c++)
        unfold(e, u, c, e->controls + c * m);
    vector_step(shape->spans * m, e->controls, 1, e->knots->controls, e->controls);
    spline_set(shape, e->controls);
    map_of(e)->parameters[map_of(e)->parameter] = u[e->size - 1];
}

/* The parts of `work`. */
typedef struct collocation_work {
    double *x, *slope, *z, *foot, *tangent, *spare, *jacobian, *matrix;
} collocation_work;

enum { WORK_VECTORS = 6, WORK_MATRICES = 2 };

static collocation_work workspace_of(const invariance *e) {
    const size_t n = map_of(e)->n;
    double *w = e->work;
    return (collocation_work){w,         w + n,     w + 2 * n, w + 3 * n,
                              w + 4 * n, w + 5 * n, w + 6 * n, w + 6 * n + n * n};
}

static double nearest_sample(const invariance *e, collocation_work w) {
    const spline *shape = &e->knots->shape;
    double nearest = 0, least = INFINITY;
    for (size_t j = 0; j < e->samples; j++) {
        spline_evaluate(shape, e->from[j], w.foot, w.tangent);
        vector_step(shape->dimension, w.foot, -1, w.z, w.foot);
        const double square = vector_dot(shape->dimension, w.foot, w.foot);
        nearest = square < least ? e->from[j] : nearest;
        least = smaller(least, square);
    }
    return nearest;
}

/* Finds where the image of sample j lies on the curve, after those before it. */
static bool find_image(invariance *e, size_t j, bool with_slopes, collocation_work w) {
    const return_map *f = map_of(e);
    const spline *shape = &e->knots->shape;
    spline_evaluate(shape, e->from[j], w.z, w.tangent);
    chart_point_out(&e->knots->frame, w.z, w.x);
    e->outside = !(with_slopes ? return_map_linearise(f, w.x, w.jacobian, w.slope)
                               : return_map_advance(f, f->period, w.x));
    if (e->outside)
        return false;
    chart_point_in(&e->knots->frame, w.x, w.z);
    e->onto[j] = j == 0 ? nearest_sample(e, w) : e->onto[j - 1];
    if (j > 1)
        e->onto[j] += (e->onto[j - 1] - e->onto[j - 2]) * (e->from[j] - e->from[j - 1]) /
                      (e->from[j - 1] - e->from[j - 2]);
    return spline_project(shape, w.z, &e->onto[j], w.foot, w.tangent) &&
           (j == 0 ||
            (e->onto[j] > e->onto[j - 1] && e->onto[j] < e->onto[0] + (double)shape->spans));
}

/* One run of each of a sample's rows: `matrix`, on the control points that shape the curve `at`. */
static void set_runs(invariance *e, size_t j, size_t half, double at, const double *matrix) {
    const spline *shape = &e->knots->shape;
    const size_t m = shape->dimension, run = e->slopes.run;
    double weights[SPLINE_ORDER];
    size_t control = spline_weights(shape, at, weights);
    for (size_t k = 0; k < SPLINE_ORDER;
         k++, control = control + 1 < shape->spans ? control + 1 : 0) {
        const double *mirror = e->mirrors + control * m;
        const size_t column = spline_place(shape, control) * (m - 1);
        for (size_t i = 1; i < m; i++) {
            const double *row = matrix + i * m, along = vector_dot(m, row, mirror);
            const size_t first = (2 * (j * (m - 1) + i - 1) + half) * run + k * (m - 1);
            for (size_t c = 1; c < m; c++) {
                e->slopes.values[first + c - 1] = weights[k] * (row[c] - along * mirror[c]);
                e->slopes.columns[first + c - 1] = (uint32_t)(column + c - 1);
            }
        }
    }
}

static void set_rows(invariance *e, size_t j, collocation_work w) {
    const chart *frame = &e->knots->frame;
    const size_t m = e->knots->shape.dimension;
    double *mirror = w.tangent;
    make_mirror(m, mirror);
    vector_step(m, w.z, -1, w.foot, w.z);
    reflect(m, mirror, w.z);
    vector_copy(m - 1, w.z + 1, e->residual + j * (m - 1));
    chart_vector_in(frame, w.slope, m, w.z);
    reflect(m, mirror, w.z);
    vector_copy(m - 1, w.z + 1, e->slopes.last + j * (m - 1));

    chart_matrix_in(frame, w.jacobian, w.matrix, w.spare);
    vector_fill(m, 0, w.spare);
    for (size_t i = 0; i < m; i++)
        vector_step(m, w.spare, mirror[i], w.matrix + i * m, w.spare);
    for (size_t i = 1; i < m; i++)
        vector_step(m, w.matrix + i * m, -mirror[i], w.spare, w.matrix + i * m);
    set_runs(e, j, 0, e->from[j], w.matrix);
    for (size_t i = 1; i < m; i++)
        for (size_t c = 0; c < m; c++)
            w.matrix[i * m + c] = mirror[i] * mirror[c] - (i == c);
    set_runs(e, j, 1, e->onto[j], w.matrix);
}

bool invariance_evaluate(invariance *e, const double *u) {
    const collocation_work w = workspace_of(e);
    invariance_move(e, u);
    for (size_t j = 0; j < e->samples; j++) {
        if (!find_image(e, j, true, w))
            return false;
        set_rows(e, j, w);
    }
    return true;
}

/* What follows entry j of the samples' arguments or their images'. */
static double next_of(const invariance *e, const double *arguments, size_t j) {
    return j + 1 < e->samples ? arguments[j + 1] : arguments[0] + (double)e->knots->shape.spans;
}

double invariance_gap(const invariance *e) {
    double widest = 0;
    for (size_t j = 0; j < e->samples; j++)
        widest = larger(widest, next_of(e, e->onto, j) - e->onto[j]);
    return widest;
}

static size_t parts_of(const invariance *e, size_t j) {
    return (size_t)ceil((next_of(e, e->onto, j) - e->onto[j]) / WIDEST_GAP);
}

static bool divide_samples(invariance *e, arena *memory) {
    size_t count = 0;
    for (size_t j = 0; j < e->samples; j++)
        count += parts_of(e, j);
    double *from = arena_doubles(memory, count), *onto = arena_doubles(memory, count);
    for (size_t j = 0, next = 0; from && j < e->samples; j++)
        for (size_t part = 0, parts = parts_of(e, j); part < parts; part++)
            from[next++] =
                e->from[j] + (next_of(e, e->from, j) - e->from[j]) * (double)part / (double)parts;
    e->samples = count;
    e->from = from;
    e->onto = onto;
    return !memory->failed;
}

static bool choose_samples(invariance *e, arena *memory) {
    for (size_t j = 0; j < e->samples; j++)
        e->from[j] = ((double)j + 0.5) / SAMPLES_IN_SPAN;
    for (int pass = 0; pass < MOST_DIVISIONS; pass++) {
        for (size_t j = 0; j < e->samples; j++)
            if (!find_image(e, j, false, workspace_of(e)))
                return false;
        if (invariance_gap(e) <= (pass ? DIVIDED_GAP : WIDEST_GAP))
            break;
        if (!divide_samples(e, memory))
            return false;
    }
    return true;
}

bool invariance_init(invariance *e, mesh *knots, double parameter) {
    arena *memory = &knots->memory;
    const return_map *f = knots->frame.f;
    const size_t m = f->dimension, spans = knots->shape.spans, samples = spans * SAMPLES_IN_SPAN;
    *e = (invariance){.knots = knots,
                      .size = spans * (m - 1) + 1,
                      .samples = samples,
                      .from = arena_doubles(memory, samples),
                      .onto = arena_doubles(memory, samples),
                      .mirrors = arena_doubles(memory, spans * m),
                      .controls = arena_doubles(memory, spans * m),
                      .work = arena_doubles(memory, (WORK_VECTORS + WORK_MATRICES * f->n) * f->n)};
    if (memory->failed)
        return false;
    for (size_t c = 0; c < spans; c++) {
        double *mirror = e->mirrors + c * m;
        spline_evaluate(&knots->shape, spline_home(&knots->shape, c), e->work, mirror);
        vector_scale(m, 1 / sqrt(vector_dot(m, mirror, mirror)), mirror);
        make_mirror(m, mirror);
    }
    f->parameters[f->parameter] = parameter;
    if (!choose_samples(e, memory))
        return false;
    const size_t rows = e->samples * (m - 1), run = SPLINE_ORDER * (m - 1);
    e->residual = arena_doubles(memory, rows);
    sparse_rows_init(&e->slopes, memory, rows, e->size, run, 2 * run);
    return !memory->failed;
}

/* The rows of the images hold the curve's own move, as seen from across it. */
double invariance_shift(const invariance *e, const double *change) {
    const sparse_rows *a = &e->slopes;
    double farthest = 0;
    for (size_t row = 0; row < a->rows; row++) {
        double sum = 0;
        for (size_t k = (2 * row + 1) * a->run; k < (2 * row + 2) * a->run; k++)
            sum += a->values[k] * change[a->columns[k]];
        farthest = larger(farthest, fabs(sum));
    }
    return farthest;
}

void invariance_heading_in(const invariance *e, double *change) {
    const spline *shape = &e->knots->shape;
    const size_t m = shape->dimension;
    for (size_t c = 0; c < shape->spans; c++) {
        vector_copy(m, e->knots->heading + c * m, e->work);
        reflect(m, e->mirrors + c * m, e->work);
        vector_copy(m - 1, e->work + 1, change + spline_place(shape, c) * (m - 1));
    }
}

void invariance_heading_out(const invariance *e, const double *change) {
    for (size_t c = 0; c < e->knots->shape.spans; c++)
        unfold(e, change, c, e->knots->heading + c * e->knots->shape.dimension);
}
