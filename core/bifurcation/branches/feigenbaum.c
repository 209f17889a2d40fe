#include "bifurcation/branches/feigenbaum.h"

#include <math.h>

/* A flip is a branch's first if they agree to this part of the interval: far above the error of
 * either, and far below the distance to the next flip. */
#define SAME_FLIP 1e-3

static double value_at(const branch *b, size_t row) {
    return path_row(&b->rows, row)[b->rows.size - 1];
}

/* Where a doubled cycle, which begins at its birth, first flips; NaN if it folds before. */
static double first_flip(const branch *b) {
    for (size_t row = 1; row < path_count(&b->rows); row++) {
        if (b->rows.labels.items[row] & point_bit(POINT_PD))
            return value_at(b, row);
        if (b->rows.labels.items[row] & point_bit(POINT_LP))
            break;
    }
    return NAN;
}

/* Whether a doubled cycle is born at a subcritical flip, which is no step of a cascade. */
static bool is_born_abruptly(const diagram *d, const branch *b, size_t parameter) {
    const special_point *birth = NULL;
    for (size_t i = 0; i < d->points.count; i++) {
        const special_point *point = &d->points.items[i];
        if (point->type == POINT_PD && point->carrier == b->parent &&
            (!birth || fabs(point->parameters[parameter] - value_at(b, 0)) <
                           fabs(birth->parameters[parameter] - value_at(b, 0))))
            birth = point;
    }
    return birth && birth->critical == CRITICALITY_SUB;
}

void feigenbaum_add_ratios(diagram *d, size_t parameter) {
    for (size_t i = 0; i < d->points.count; i++) {
        special_point *point = &d->points.items[i];
        const branch *own = &d->branches.items[point->carrier];
        if (point->type != POINT_PD || point->period != own->period || own->parent == NO_PARENT)
            continue;
        const branch *parent = &d->branches.items[own->parent];
        const double a = value_at(parent, 0), b = value_at(own, 0),
                     c = point->parameters[parameter];
        if (parent->parent != NO_PARENT && fabs(first_flip(parent) - b) < SAME_FLIP * fabs(b - a) &&
            fabs(first_flip(own) - c) < SAME_FLIP * fabs(c - b) && (b - a) * (c - b) > 0 &&
            point->critical != CRITICALITY_SUB && !is_born_abruptly(d, own, parameter) &&
            !is_born_abruptly(d, parent, parameter))
            point->feigenbaum = (b - a) / (c - b);
    }
}
