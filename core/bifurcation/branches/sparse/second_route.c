/* At every few rows, the signs of det(M + I) and det(M - I) must have changed just as the listed
 * points say, and Arnoldi's method without a shift, from a new start, must show no multiplier
 * beyond the largest listed. */
#include "bifurcation/branches/sparse/second_route.h"

#include "base/number.h"
#include "base/vector.h"
#include "bifurcation/branches/sparse/leading.h"
#include "bifurcation/cycles/multipliers.h"

enum { ROWS_APART = 12 };
/* Of the modulus: far above the error of either route. */
#define CLEARLY 1e-8

double large_row_floor(const path *rows, size_t row) {
    const double *kept = path_kept(rows, row);
    size_t at = KEPT_MULTIPLIERS;
    while (at + 2 < rows->kept_count && !isnan(kept[at + 2]))
        at += 2;
    return hypot(kept[at], kept[at + 1]);
}

/* Whether an odd number of multipliers pass this value, -1 or 1, in a row. */
static bool changes_sign(const large_study *w, size_t index, size_t row, double value) {
    const diagram *d = w->s->found;
    const branch *b = &d->branches.items[index];
    const unsigned types =
        value < 0 ? point_bit(POINT_PD) : point_bit(POINT_LP) | point_bit(POINT_BP);
    if (row == 0 || row + 1 == path_count(&b->rows) || !(b->rows.labels.items[row] & types))
        return false;
    const double here = path_parameter(&b->rows, row);
    const bool turns =
        (path_parameter(&b->rows, row - 1) - here) * (path_parameter(&b->rows, row + 1) - here) > 0;
    if (value > 0 && turns && (b->rows.labels.items[row] & point_bit(POINT_BP)))
        return false; /* the side branch of a pitchfork */
    for (size_t i = 0; i < d->points.count; i++) {
        const special_point *point = &d->points.items[i];
        if ((point_bit(point->type) & types) && point->period == b->period &&
            point->parameters[w->s->request->along.parameter] == here)
            return point->multiplicity % 2;
    }
    return true; /* a point that is met again is not listed again */
}

static void warn(const large_study *w, size_t index, size_t from, size_t to) {
    const path *rows = &w->s->found->branches.items[index].rows;
    notes_warn(w->s->warnings, WARNING_CROSSING_LOST,
               "on branch %zu, a multiplier that was not watched seems to cross the unit circle "
               "between %s = %s and %s, and the stability beyond may be wrong; raise 'multipliers'",
               index + 1, study_parameter_name(w->s),
               number_rounded(path_parameter(rows, from), 7).text,
               number_rounded(path_parameter(rows, to), 7).text);
}

static void check_rows(const large_study *w, size_t index, large_equations *e, leading *watched) {
    static const double values[] = {-1, 1};
    const path *rows = &w->s->found->branches.items[index].rows;
    const size_t count = path_count(rows);
    size_t last = 0;
    int expected[2] = {0}; /* unknown at first, and after a stretch with all the watched outside */
    for (size_t row = 0; row < count; row++) {
        const double *kept = path_kept(rows, row), *logs = NULL;
        const bool seen = large_row_floor(rows, row) < 1 - CLEARLY;
        for (size_t i = 0; i < COUNT_OF(values); i++)
            expected[i] *= !seen ? 0 : changes_sign(w, index, row, values[i]) ? -1 : 1;
        const bool beside_end = row + 1 == count || rows->labels.items[row + 1];
        if (kept[KEPT_STABILITY] == STABILITY_NON_HYPERBOLIC || !seen ||
            (expected[0] && row < last + ROWS_APART && !beside_end))
            continue;
        const monodromy *plain =
            watcher_proceed(w->s->watch, "checking the multipliers", row, count)
                ? large_linearise(e, path_row(rows, row))
                : NULL;
        if (!plain)
            return;
        const double complex top =
            kept[KEPT_MULTIPLIERS] + kept[KEPT_MULTIPLIERS + 1] * (double complex)I;
        bool lost =
            leading_lower_bound(watched, plain, top, row) > larger(1, cabs(top)) * (1 + CLEARLY);
        monodromy *balanced = leading_balanced(watched, plain, &logs);
        for (size_t i = 0; i < COUNT_OF(values); i++) {
            const int sign =
                monodromy_factor(balanced, values[i]) ? monodromy_determinant(balanced) : 0;
            lost = lost || sign * expected[i] < 0;
            expected[i] = sign;
        }
        if (lost) {
            warn(w, index, last, row);
            return;
        }
        last = row;
    }
}

bool second_route_check(const large_study *w, size_t branch_index) {
    const size_t period = w->s->found->branches.items[branch_index].period;
    arena memory = {0};
    large_equations *e = large_equations_create(&memory, w->s, &w->model, period);
    leading *watched = leading_create(&memory, &w->model, period, w->s->request->multipliers);
    if (!memory.failed)
        check_rows(w, branch_index, e, watched);
    const bool ok = !memory.failed;
    large_equations_free(e);
    leading_free(watched);
    arena_free(&memory);
    return ok;
}
