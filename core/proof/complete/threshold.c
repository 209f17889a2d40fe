#include "proof/complete/threshold.h"

/* Within so many times its rounding, det M is known at a point as well as it can be. */
#define ROUNDINGS 16
/* A later row must be better by this factor, which is not round: where rows tie, as they do at
 * round parameters, Newton's method would alternate between them. */
#define BETTER 1.1379

typedef struct block {
    size_t size;
    interval entries[MAX_PROVEN_VARIABLES][MAX_PROVEN_VARIABLES];
} block;

/* Of one row. The minors of the other rows are built up by their sets of columns. */
static void cofactors_of(const block *m, size_t row, interval *cofactors) {
    const unsigned all = (1U << m->size) - 1;
    interval minors[1U << MAX_PROVEN_VARIABLES];
    minors[0] = exactly(1);
    for (unsigned columns = 1; columns < all; columns++) {
        const size_t last = (size_t)__builtin_popcount(columns) - 1;
        const interval *entries = m->entries[last + (last >= row)];
        interval sum = exactly(0);
        for (size_t j = 0; j < m->size; j++)
            if (columns >> j & 1U)
                sum = minus(times(entries[j], minors[columns & ~(1U << j)]), sum);
        minors[columns] = sum;
    }
    for (size_t j = 0; j < m->size; j++)
        cofactors[j] = times(exactly((row + j) % 2 ? -1 : 1), minors[all & ~(1U << j)]);
}

static interval expand(const block *m, size_t row, const interval *cofactors) {
    interval sum = exactly(0);
    for (size_t j = 0; j < m->size; j++)
        sum = plus(sum, times(m->entries[row][j], cofactors[j]));
    return sum;
}

/* The least magnitude. */
static double distance_from_zero(interval a) {
    return larger(0, larger(a.lower, -a.upper));
}

/* Runs a tape that begins with the block's entries. False if one is not smooth. */
static bool read_block(const range_tape *program, const interval *box, range *work, block *m) {
    range_tape_run(program, box, work);
    for (size_t k = 0; k < m->size * m->size; k++) {
        const range entry = work[program->outputs[k]];
        if (entry.grade != SMOOTH || !is_bounded(entry.values))
            return false;
        m->entries[k / m->size][k % m->size] = entry.values;
    }
    return true;
}

/* A mean lies in the hull of its values, so M lies in the block's enclosure between 0 and the box.
 */
static bool enclose_mean(const stage_group *group, const interval *box, range *work, block *m) {
    interval reach[BOX_SIZE] = {{0, 0}};
    for (size_t i = 0; i < group->sides; i++)
        reach[i] = group->members >> i & 1U ? hull(box[i], exactly(0)) : box[i];
    bool smooth = read_block(&group->all, reach, work, m);
    const uint32_t *changes = group->all.outputs + m->size * m->size * (1 + group->columns);
    for (size_t i = 0; i < m->size; i++)
        smooth = smooth && work[changes[i]].grade == SMOOTH;
    return smooth;
}

/* Of det M, by Jacobi's formula, from the `work` of enclose_mean. A member moves the point at t of
 * the segment t times as fast, and the mean of t is a half. */
static bool enclose_slopes(const stage_group *group, const block *cofactors, const range *work,
                           interval *slopes) {
    const size_t size = group->size;
    const uint32_t *outputs = group->all.outputs + size * size;
    for (size_t j = 0; j < group->columns; j++) {
        interval sum = exactly(0);
        for (size_t k = 0; k < size * size; k++) {
            const range slope = work[outputs[k * group->columns + j]];
            if (slope.grade != SMOOTH)
                return false;
            sum = plus(sum, times(cofactors->entries[k / size][k % size], slope.values));
        }
        slopes[j] = group->members >> group->unknown[j] & 1U ? times(sum, exactly(0.5)) : sum;
        if (!is_bounded(slopes[j]))
            return false;
    }
    return true;
}

/* At x = 0, M is the block itself, and the mean value theorem leads from there to the centre. Sets
 * whether that way adds no more than rounding. */
static bool enclose_at_centre(const stage_group *group, const interval *box, const interval *slopes,
                              range *work, interval *value, bool *sharp) {
    interval foot[BOX_SIZE] = {{0, 0}}, cofactors[MAX_PROVEN_VARIABLES], rise = exactly(0);
    for (size_t i = 0; i < group->sides; i++)
        foot[i] = exactly(group->members >> i & 1U ? 0 : middle_of(box[i]));
    block m = {.size = group->size};
    if (!read_block(&group->entries, foot, work, &m))
        return false;
    cofactors_of(&m, 0, cofactors);
    const interval at_foot = expand(&m, 0, cofactors);
    for (size_t k = 0; k < group->size; k++) {
        const size_t j = group->row[k];
        rise = plus(rise, times(slopes[j], exactly(middle_of(box[group->unknown[j]]))));
    }
    *value = plus(at_foot, rise);
    *sharp = width_of(rise) <= ROUNDINGS * width_of(at_foot);
    return is_bounded(*value);
}

typedef struct expansion {
    block cofactors;
    interval determinant;
    size_t row;  /* with a cofactor that is far from 0 */
    bool proven; /* that it is not 0 */
} expansion;

static void expand_every_row(const block *m, expansion *e) {
    *e = (expansion){.determinant = WHOLE_LINE};
    double farthest = 0;
    for (size_t i = 0; i < m->size; i++) {
        interval *cofactors = e->cofactors.entries[i];
        cofactors_of(m, i, cofactors);
        e->determinant = common(e->determinant, expand(m, i, cofactors));
        for (size_t j = 0; j < m->size; j++)
            if (distance_from_zero(cofactors[j]) > BETTER * farthest) {
                e->row = i;
                farthest = distance_from_zero(cofactors[j]);
            }
    }
    e->proven = farthest > 0;
}

threshold_use threshold_enclose(const stage_group *group, const interval *box, bool exact,
                                range *work, threshold_row *out) {
    bool near = true, sharp = false;
    for (size_t k = 0; k < group->size; k++) {
        const interval x = box[group->unknown[group->row[k]]];
        near = near && distance_from_zero(x) <= width_of(x);
    }
    block m = {.size = group->size};
    if (!(exact || near) || !enclose_mean(group, box, work, &m))
        return THRESHOLD_UNUSED;
    expansion e;
    expand_every_row(&m, &e);
    if (!exact && !holds(e.determinant, 0))
        return THRESHOLD_EXCLUDES;
    *out = (threshold_row){.row = group->row[e.row]};
    /* The map is smooth, but no row will do. The equation 0 = 0 lets nothing be isolated. */
    if (exact && !e.proven && box_may_lack(group->members, box))
        return THRESHOLD_REPLACES;
    const bool enclosed = (e.proven || !exact) &&
                          enclose_slopes(group, &e.cofactors, work, out->slopes) &&
                          enclose_at_centre(group, box, out->slopes, work, &out->at_centre, &sharp);
    return enclosed && (near || sharp) ? THRESHOLD_REPLACES : THRESHOLD_UNUSED;
}
