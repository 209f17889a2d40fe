/* Ridders' method: difference quotients at halving steps, extrapolated to step zero. Each component
 * keeps the entry of the table that agrees best with its neighbours. */
#include "model/evaluation/differences.h"

#include "base/vector.h"

#include <float.h>

enum { COLUMNS = 5, MAX_HALVINGS = 48, EDGE_HALVINGS = 30 };

struct differences {
    size_t n;
    double *table[2][COLUMNS]; /* this step's row, and the last one's */
    double *ahead, *behind;
};

differences *differences_create(arena *memory, size_t n) {
    differences *work = ARENA_NEW(memory, differences, 1);
    if (!work)
        return NULL;
    work->n = n;
    for (size_t i = 0; i < (size_t)2 * COLUMNS; i++)
        work->table[i / COLUMNS][i % COLUMNS] = arena_doubles(memory, n);
    work->ahead = arena_doubles(memory, n);
    work->behind = arena_doubles(memory, n);
    return memory->failed ? NULL : work;
}

/* The two points lie `forward` and `backward` steps from the centre. */
typedef struct stencil {
    double forward, backward;
} stencil;

static bool sample_at(differences *work, line_function f, double at, stencil shape, double step) {
    return f.values(f.context, at + shape.forward * step, work->ahead) &&
           f.values(f.context, at - shape.backward * step, work->behind);
}

/* Fills row `level` of the table, and returns whether rounding now limits every component. */
static bool extrapolate(differences *work, size_t level, double width, double ratio, double *slope,
                        double *error) {
    double *const *row = work->table[level % 2], *const *above = work->table[(level + 1) % 2];
    bool finished = level >= 2;
    for (size_t i = 0; i < work->n; i++) {
        const double rounding =
            2 * DBL_EPSILON * (fabs(work->ahead[i]) + fabs(work->behind[i])) / width;
        row[0][i] = (work->ahead[i] - work->behind[i]) / width;
        double weight = 1;
        for (size_t j = 1; j <= level && j < COLUMNS; j++) {
            weight *= ratio;
            row[j][i] = row[j - 1][i] + (row[j - 1][i] - above[j - 1][i]) / (weight - 1);
            const double doubt = fabs(row[j][i] - above[j - 1][i]) + rounding;
            if (doubt < error[i]) {
                error[i] = doubt;
                slope[i] = row[j][i];
            }
        }
        /* The second test ends the descent for a function whose rounding exceeds its values'. */
        finished = finished && (error[i] <= 4 * rounding ||
                                (level > COLUMNS && error[i] <= 1e-11 * fabs(slope[i])));
    }
    return finished;
}

/* How many halvings the first step needs to stay on the smooth piece. */
static int halvings_to_fit(line_function f, double at, stencil shape, double reach) {
    int halving = 0;
    for (; f.same_piece && halving < EDGE_HALVINGS; halving++) {
        const double step = ldexp(1, ilogb(reach) - 5 - halving);
        if (f.same_piece(f.context, at + shape.forward * step) &&
            f.same_piece(f.context, at - shape.backward * step))
            break;
    }
    return halving;
}

bool differences_slope(differences *work, line_function f, double at, double reach, double *slope,
                       double *error) {
    static const stencil shapes[] = {{1, 1}, {1, 0}, {0, 1}};
    /* Beside a border, the stencil that has the most room goes first. */
    int fits[COUNT_OF(shapes)];
    size_t roomiest = 0;
    for (size_t s = 0; s < COUNT_OF(shapes); s++) {
        fits[s] = halvings_to_fit(f, at, shapes[s], reach);
        roomiest = fits[s] < fits[roomiest] ? s : roomiest;
    }
    for (size_t turn = 0; turn < COUNT_OF(shapes); turn++) {
        const size_t s = (roomiest + turn) % COUNT_OF(shapes);
        const stencil shape = shapes[s];
        vector_fill(work->n, INFINITY, error);
        size_t level = 0;
        for (int halving = fits[s] % EDGE_HALVINGS;
             halving < (level ? MAX_HALVINGS : EDGE_HALVINGS); halving++) {
            const double step = ldexp(1, ilogb(reach) - 5 - halving);
            const double width = (at + shape.forward * step) - (at - shape.backward * step);
            if (step < 1e-9 * fabs(at))
                break;
            if (!sample_at(work, f, at, shape, step))
                level = 0;
            else if (extrapolate(work, level++, width, s == 0 ? 4 : 2, slope, error))
                break;
        }
        if (vector_finite(work->n, error))
            return true;
    }
    return false;
}
