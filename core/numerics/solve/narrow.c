#include "numerics/solve/narrow.h"

#include "base/vector.h"

#include <lapacke.h>
#include <stdint.h>

/* Diagonals on each side of the main one. With more, a blocked reduction is about as fast. */
enum { WIDEST = 4 };
#define UNSEEN SIZE_MAX

struct narrow {
    size_t *order, *position; /* the old number of each new one, and the reverse */
    double *band, *work;
};

narrow *narrow_create(arena *memory, size_t n) {
    narrow *work = ARENA_NEW(memory, narrow, 1);
    if (work)
        *work = (narrow){ARENA_NEW(memory, size_t, n), ARENA_NEW(memory, size_t, n),
                         arena_doubles(memory, (WIDEST + 1) * n), arena_doubles(memory, 3 * n)};
    return memory->failed ? NULL : work;
}

/* Numbers the rows breadth first, as Cuthill and McKee do, and fills LAPACK's lower band. */
static bool gather(narrow *work, size_t n, const double *matrix, size_t *width) {
    size_t *order = work->order, *position = work->position;
    for (size_t i = 0; i < n; i++)
        position[i] = UNSEEN;
    vector_fill((WIDEST + 1) * n, 0, work->band);
    for (size_t at = 0, count = 0, root = 0; at < n; at++) {
        if (at == count) {
            while (position[root] != UNSEEN)
                root++;
            position[root] = count;
            order[count++] = root;
        }
        const double *row = matrix + order[at] * n;
        for (size_t j = 0; j < n; j++) {
            if (row[j] == 0 || position[j] < at)
                continue;
            if (position[j] == UNSEEN) {
                position[j] = count;
                order[count++] = j;
            }
            const size_t below = position[j] - at;
            if (below > WIDEST)
                return false;
            *width = below > *width ? below : *width;
            work->band[at * (WIDEST + 1) + below] = row[j];
        }
    }
    return true;
}

bool narrow_values(narrow *work, size_t n, const double *matrix, double *values) {
    size_t width = 0;
    return gather(work, n, matrix, &width) &&
           LAPACKE_dsbev_work(LAPACK_COL_MAJOR, 'N', 'L', (lapack_int)n, (lapack_int)width,
                              work->band, WIDEST + 1, values, NULL, 1, work->work) == 0;
}
