#include "bifurcation/cycles/shifts.h"

#include "base/vector.h"
#include "model/evaluation/turns.h"

double cycle_gap(cycle_points a, const double *b, size_t shift, double enough) {
    double gap = 0;
    for (size_t j = 0; j < a.k && gap <= enough; j++) {
        const double *own = a.states + j * a.n, *other = b + (j + shift) % a.k * a.n;
        for (size_t i = 0; i < a.n; i++)
            gap = larger(gap, fabs(turn_difference(a.plugin, i, own[i], other[i])) / a.scale[i]);
    }
    return gap;
}

/* Starting from the shift that matches the first point best lets most others fail at once. */
double cycle_distance(cycle_points a, const double *b, size_t *shift) {
    const cycle_points first = {a.n, 1, a.states, a.scale, a.plugin};
    size_t best = 0;
    double least = INFINITY;
    for (size_t j = 0; j < a.k; j++) {
        const double gap = cycle_gap(first, b + j * a.n, 0, INFINITY);
        best = gap < least ? j : best;
        least = smaller(gap, least);
    }
    least = cycle_gap(a, b, best, INFINITY);
    for (size_t j = 0; j < a.k; j++) {
        const double gap = cycle_gap(a, b, j, least);
        best = gap < least ? j : best;
        least = smaller(gap, least);
    }
    if (shift)
        *shift = best;
    return least;
}

size_t cycle_least_period(cycle_points a, double tolerance) {
    for (size_t period = 1; period < a.k; period++)
        if (a.k % period == 0 && cycle_gap(a, a.states, period, tolerance) <= tolerance)
            return period;
    return a.k;
}

static void reverse(double *first, double *end) {
    for (; first + 1 < end; first++, end--) {
        const double value = *first;
        *first = end[-1];
        end[-1] = value;
    }
}

void cycle_rotate(size_t n, size_t k, size_t shift, double *states) {
    reverse(states, states + shift * n);
    reverse(states + shift * n, states + k * n);
    reverse(states, states + k * n);
}

double cycle_extent(size_t n, size_t k, const double *states, size_t variable) {
    double most = 0;
    for (size_t j = 0; j < k; j++)
        most = larger(most, fabs(states[j * n + variable]));
    return most;
}

void cycle_fill(size_t n, size_t k, size_t variable, double value, double *states) {
    for (size_t j = 0; j < k; j++)
        states[j * n + variable] = value;
}
