#include "numerics/solve/least_squares.h"

#include "base/vector.h"

#include <lapacke.h>

/* Up to this size a whole factor costs no more than the iterations that it saves. */
enum { SMALL_SIZE = 160 };
/* A whole factor of this size takes 32 MB, and about a second. */
enum { LARGEST_WHOLE = 2000 };
/* A band that holds this part of the matrix costs about as much as all of it. */
enum { BAND_IS_WHOLE = 3 };
/* The widest band, in runs. It holds the whole normal matrix if the two runs of each row overlap.
 */
enum { WIDEST_BAND = 2 };
/* Added to the diagonal, as a part of it. A whole matrix needs only a guard against rounding; a
 * band lacks the dense row, and may be singular without it. */
#define WHOLE_RIDGE 1e-14
#define BAND_RIDGE 1e-8
/* Without rounding, the iteration would end after `size` steps. */
enum { ITERATIONS_IN_SIZES = 4 };

struct least_squares {
    arena *memory;
    const sparse_rows *matrix;
    size_t band; /* size - 1 for the whole matrix */
    double *factor;
    double work, spent; /* on iterations: since the last factor, and in all */
    double *gradient, *direction, *smoothed, *residual, *image;
};

void sparse_rows_init(sparse_rows *matrix, arena *memory, size_t rows, size_t size, size_t run,
                      size_t band) {
    *matrix = (sparse_rows){.rows = rows,
                            .size = size,
                            .run = run,
                            .band = band,
                            .columns = ARENA_NEW(memory, uint32_t, rows * 2 * run),
                            .values = arena_doubles(memory, rows * 2 * run),
                            .last = arena_doubles(memory, rows),
                            .dense = arena_doubles(memory, size)};
}

least_squares *least_squares_create(arena *memory, const sparse_rows *matrix) {
    least_squares *s = ARENA_NEW(memory, least_squares, 1);
    if (s)
        *s = (least_squares){.memory = memory,
                             .matrix = matrix,
                             .gradient = arena_doubles(memory, matrix->size),
                             .direction = arena_doubles(memory, matrix->size),
                             .smoothed = arena_doubles(memory, matrix->size),
                             .residual = arena_doubles(memory, matrix->rows + 1),
                             .image = arena_doubles(memory, matrix->rows + 1)};
    return memory->failed ? NULL : s;
}

static size_t spread_of(const sparse_rows *a, size_t row) {
    const uint32_t *columns = a->columns + row * 2 * a->run;
    uint32_t least = columns[0], most = columns[0];
    for (size_t k = 1; k < 2 * a->run; k++) {
        least = columns[k] < least ? columns[k] : least;
        most = columns[k] > most ? columns[k] : most;
    }
    return most - least;
}

static double factor_work(const sparse_rows *a, size_t band) {
    return (double)(a->size * band * band) / 3 + (double)(a->rows * 4 * a->run * a->run);
}

static bool set_band(least_squares *s, size_t band) {
    s->band = band;
    s->factor = arena_doubles(s->memory, s->matrix->size * (band + 1));
    s->work = INFINITY;
    return s->factor != NULL;
}

static size_t first_band(const sparse_rows *a) {
    size_t near = 0;
    for (size_t row = 0; row < a->rows; row++)
        near += spread_of(a, row) <= WIDEST_BAND * a->band;
    const size_t band = 2 * near > a->rows ? WIDEST_BAND * a->band : a->band;
    return a->size <= SMALL_SIZE || BAND_IS_WHOLE * band >= a->size ? a->size - 1 : band;
}

/* Entry (i, j) of the lower triangle is at factor[i + j * band]. */
static void add_products(least_squares *s, size_t count, const uint32_t *columns,
                         const double *values) {
    for (size_t j = 0; j < count; j++) {
        double *column = s->factor + columns[j] * s->band;
        for (size_t i = 0; i < count; i++)
            if (columns[i] >= columns[j])
                column[columns[i]] += values[i] * values[j];
    }
}

static bool factor(least_squares *s) {
    const sparse_rows *a = s->matrix;
    const size_t last = a->size - 1, length = 2 * a->run;
    const bool whole = s->band == last;
    vector_fill(a->size * (s->band + 1), 0, s->factor);
    for (size_t row = 0; row < a->rows; row++) {
        const uint32_t *columns = a->columns + row * length;
        const double *values = a->values + row * length;
        const size_t part = whole || spread_of(a, row) <= s->band ? length : a->run;
        for (size_t first = 0; first < length; first += part)
            add_products(s, part, columns + first, values + first);
        for (size_t k = 0; whole && k < length; k++)
            s->factor[last + columns[k] * s->band] += values[k] * a->last[row];
        s->factor[last + last * s->band] += a->last[row] * a->last[row];
    }
    for (size_t j = 0; j <= last; j++) {
        for (size_t i = j; i <= last && (whole || (i == j && j == last)); i++)
            s->factor[i + j * s->band] += a->dense[i] * a->dense[j];
        s->factor[j + j * s->band] *= 1 + (whole ? WHOLE_RIDGE : BAND_RIDGE);
    }
    s->work = 0;
    if (LAPACKE_dpbtrf_work(LAPACK_COL_MAJOR, 'L', (lapack_int)a->size, (lapack_int)s->band,
                            s->factor, (lapack_int)s->band + 1) == 0)
        return true;
    s->work = INFINITY;
    return false;
}

static void multiply(const sparse_rows *a, const double *x, double *image) {
    const uint32_t *columns = a->columns;
    const double *values = a->values;
    for (size_t row = 0; row < a->rows; row++, columns += 2 * a->run, values += 2 * a->run) {
        double first = a->last[row] * x[a->size - 1], second = 0;
        for (size_t k = 0; k < a->run; k++) {
            first += values[k] * x[columns[k]];
            second += values[a->run + k] * x[columns[a->run + k]];
        }
        image[row] = first + second;
    }
    image[a->rows] = vector_dot(a->size, a->dense, x);
}

/* Sets the gradient from the residual, and returns its square in the preconditioner's norm. */
static double descend(least_squares *s) {
    const sparse_rows *a = s->matrix;
    const size_t length = 2 * a->run;
    for (size_t j = 0; j < a->size; j++)
        s->gradient[j] = a->dense[j] * s->residual[a->rows];
    for (size_t row = 0; row < a->rows; row++) {
        const double weight = s->residual[row];
        for (size_t k = row * length; k < (row + 1) * length; k++)
            s->gradient[a->columns[k]] += a->values[k] * weight;
    }
    s->gradient[a->size - 1] += vector_dot(a->rows, a->last, s->residual);
    vector_copy(a->size, s->gradient, s->smoothed);
    LAPACKE_dpbtrs_work(LAPACK_COL_MAJOR, 'L', (lapack_int)a->size, (lapack_int)s->band, 1,
                        s->factor, (lapack_int)s->band + 1, s->smoothed, (lapack_int)a->size);
    return vector_dot(a->size, s->gradient, s->smoothed);
}

/* Returns the square of the gradient at x = 0, and sets *square to that at x. The first is at most
 * that of the right side, unless a band that is nearly singular inflates it. */
static double begin(least_squares *s, const double *right, double dense_right, const double *x,
                    double *square) {
    const sparse_rows *a = s->matrix;
    for (size_t row = 0; row < a->rows; row++)
        s->residual[row] = right ? right[row] : 0;
    s->residual[a->rows] = dense_right;
    *square = descend(s);
    const double at_zero = smaller(*square, vector_dot(a->rows + 1, s->residual, s->residual));
    if (vector_largest(a->size, x) > 0) {
        multiply(a, x, s->image);
        vector_step(a->rows + 1, s->residual, -1, s->image, s->residual);
        *square = descend(s);
    }
    vector_copy(a->size, s->smoothed, s->direction);
    return at_zero;
}

/* A factor serves changed matrices too, until as much has been spent on iterations as a new one
 * costs. A band gives way to the whole matrix when all its solves have cost as much as that. */
bool least_squares_solve(least_squares *s, const double *right, double dense_right,
                         double reduction, double *x) {
    const sparse_rows *a = s->matrix;
    const size_t whole = a->size - 1;
    if (!s->factor && !set_band(s, first_band(a)))
        return false;
    bool fresh = false, begun = false;
    double square = 0, goal = 0;
    for (size_t i = 0; i < ITERATIONS_IN_SIZES * a->size; i++) {
        const double step_work = (double)(4 * a->rows * a->run + 2 * a->size * s->band);
        if (s->band < whole && a->size <= LARGEST_WHOLE && s->spent > factor_work(a, whole)) {
            fresh = false;
            if (!set_band(s, whole))
                return false;
        }
        if (!fresh && s->work > factor_work(a, s->band)) {
            fresh = true;
            begun = false;
            if (!factor(s))
                return false;
        }
        if (!begun)
            goal = reduction * reduction * begin(s, right, dense_right, x, &square);
        begun = true;
        if (!(square > goal))
            break;
        s->work += step_work;
        s->spent += step_work;
        multiply(a, s->direction, s->image);
        const double length = square / vector_dot(a->rows + 1, s->image, s->image);
        vector_step(a->size, x, length, s->direction, x);
        vector_step(a->rows + 1, s->residual, -length, s->image, s->residual);
        const double before = square;
        square = descend(s);
        vector_step(a->size, s->smoothed, square / before, s->direction, s->direction);
    }
    return square <= goal;
}
