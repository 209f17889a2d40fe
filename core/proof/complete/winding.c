/* As L goes round the upper half of the unit circle, the characteristic polynomial turns by pi for
 * each root inside. With s = 2 - 2 Re L from 0 to 4, it equals U (L - 1) + V for real U(s) and
 * V(s). Its real part is V - U s/2, and its imaginary part has the sign of U. Over each piece of
 * the way it is shown to stay in one half-plane. */
#include "proof/complete/winding.h"

/* Pieces halve down to the rounding of an s near 0, which is the square of a small angle. */
enum { DEEPEST = 110, MOST_PIECES = 1 << 16 };

typedef struct walk {
    size_t degree, pieces;
    interval coefficients[MAX_PROVEN_VARIABLES];
    int quarters; /* the direction of the last half-plane, in quarter turns, unwrapped */
} walk;

/* 0 to 3 for the right, upper, left and lower half-plane, or -1. At its two ends the way is real,
 * so a piece there must lie to the right or the left. */
static int half_plane(const walk *w, interval s) {
    interval slope = exactly(0), constant = exactly(1);
    for (size_t k = 0; k < w->degree; k++) {
        const interval carried = times(s, slope);
        slope = minus(constant, carried);
        constant = minus(w->coefficients[k], carried);
    }
    const interval real = minus(constant, times(times(s, exactly(0.5)), slope));
    if (!holds(real, 0))
        return real.lower > 0 ? 0 : 2;
    if (holds(slope, 0) || s.lower == 0 || s.upper == 4)
        return -1;
    return slope.lower > 0 ? 1 : 3;
}

/* Neighbouring pieces share a point, so their half-planes are not opposite. */
static bool cover(walk *w, interval s, int depth) {
    const int side = half_plane(w, s);
    if (side >= 0) {
        w->quarters += ((side - w->quarters) % 4 + 5) % 4 - 1;
        return true;
    }
    return depth < DEEPEST && w->pieces++ < MOST_PIECES &&
           cover(w, (interval){s.lower, middle_of(s)}, depth + 1) &&
           cover(w, (interval){middle_of(s), s.upper}, depth + 1);
}

bool count_unstable(const cycle_graph *map, const interval *box, range *work, size_t *outside) {
    walk w = {.degree = map->n};
    if (!cycle_graph_is_smooth(map, box, work))
        return false;
    range_tape_run(&map->polynomial, box, work);
    for (size_t k = 0; k < map->n; k++) {
        const range coefficient = work[map->polynomial.outputs[k]];
        if (coefficient.grade != SMOOTH)
            return false;
        w.coefficients[k] = coefficient.values;
    }
    const int first = w.quarters = half_plane(&w, exactly(0));
    if (first < 0 || !cover(&w, (interval){0, 4}, 0))
        return false;
    *outside = map->n - (size_t)((w.quarters - first) / 2);
    return true;
}
