#include "invariant/circles/stability.h"

#include "base/number.h"
#include "base/vector.h"

/* An exponent depends on the curve's slope, which is less certain than its place; and its last
 * change may fall short of its error. */
#define CURVE_MARGIN 10
#define CHANGE_MARGIN 3
/* Towards a Neimark-Sacker point the exponent falls with the square of the size. So that of a
 * circle below this part of the family's largest may be lost in its error, though it is not zero.
 */
#define SMALL 0.05
/* A fold that is not located is within so many steps of its row, and this part of the range: what
 * the error of a mesh does to the parameter. */
#define FOLD_MARGIN 3
#define LEAST_BLUR 1e-9

/* Beside a resonance of a map that keeps areas, an orbit on the curve may be caught at a saddle. It
 * then loses along the curve just what it gains across. */
circle_stability stability_by_motion(motion found, double error) {
    if (smaller(fabs(found.exponent), fabs(found.exponent + found.stretching)) <=
        CURVE_MARGIN * error)
        return CIRCLE_IS_NEUTRAL;
    if (!(fabs(found.exponent) > CHANGE_MARGIN * found.exponent_error))
        return CIRCLE_IS_UNSURE;
    return found.exponent < 0 ? CIRCLE_IS_STABLE : CIRCLE_IS_UNSTABLE;
}

static void set_stability(path *rows, size_t row, circle_stability kind) {
    path_edit(rows, row)[rows->size + CIRCLE_STABLE] = kind;
}

static double size_of(const path *rows, size_t row) {
    const double *kept = path_kept(rows, row);
    double size = 0;
    for (size_t i = CIRCLE_EXTREMES; i < rows->kept_count; i += 2)
        size = larger(size, kept[i + 1] - kept[i]);
    return size;
}

/* A family is neutral only along a stretch. A single such row is beside a change of stability. */
static void doubt_neutral_rows(path *rows) {
    const size_t count = path_count(rows);
    double largest = 0;
    for (size_t row = 0; row < count; row++)
        largest = larger(largest, size_of(rows, row));
    for (size_t row = 0; row < count; row++)
        if (rows->labels.items[row] || (circle_stability_at(rows, row) == CIRCLE_IS_NEUTRAL &&
                                        size_of(rows, row) < SMALL * largest))
            set_stability(rows, row, CIRCLE_IS_UNSURE);
    for (size_t row = 1; row < count; row++)
        if (circle_stability_at(rows, row) == CIRCLE_IS_NEUTRAL &&
            circle_stability_at(rows, row - 1) != CIRCLE_IS_NEUTRAL &&
            (row + 1 == count || circle_stability_at(rows, row + 1) != CIRCLE_IS_NEUTRAL))
            set_stability(rows, row, CIRCLE_IS_UNSURE);
}

/* Of the first row after this one that has any, up to the next special point. */
static circle_stability stability_ahead(const path *rows, size_t row) {
    for (row++; row < path_count(rows) && !rows->labels.items[row]; row++)
        if (circle_stability_at(rows, row) != CIRCLE_IS_UNSURE)
            return circle_stability_at(rows, row);
    return CIRCLE_IS_NEUTRAL;
}

static void warn_of_change(const study *s, const path *rows, size_t row, size_t id) {
    notes_warn(s->warnings, WARNING_CIRCLE_STABILITY,
               "circle %zu %s its stability between %s = %s and %s without a fold: it may "
               "double, gain a second frequency or meet another circle there; that point is "
               "not located, and what is born there is not followed",
               id, circle_stability_at(rows, row) == CIRCLE_IS_STABLE ? "gains" : "loses",
               study_parameter_name(s), number_rounded(path_parameter(rows, row - 1), 7).text,
               number_rounded(path_parameter(rows, row), 7).text);
}

/* Neutral circles lie side by side at one value of the parameter. While that stays, an exponent or
 * a fold is noise that a resonance has magnified. */
static bool stays_neutral(const study *s, const path *rows, size_t row) {
    const double value = path_parameter(rows, row);
    return circle_stability_at(rows, row - 1) == CIRCLE_IS_NEUTRAL &&
           fabs(value - path_parameter(rows, row - 1)) <=
               CURVE_MARGIN * path_kept(rows, row)[CIRCLE_ERROR] * study_width_at(s, value);
}

static void settle_row(const study *s, path *rows, size_t row) {
    if (row > 0 && stays_neutral(s, rows, row)) {
        set_stability(rows, row, CIRCLE_IS_NEUTRAL);
        rows->labels.items[row] &= ~point_bit(POINT_LPC);
    } else if (circle_stability_at(rows, row) == CIRCLE_IS_UNSURE)
        set_stability(rows, row,
                      row == 0 || rows->labels.items[row - 1] ? stability_ahead(rows, row)
                                                              : circle_stability_at(rows, row - 1));
}

/* The first row on one side, by steps of +1 or -1, whose parameter is off by more than `blur`.
 * Returns the sign of that, or 0 if a special point or an end comes first. */
static int side_of(const path *rows, size_t row, int step, double blur) {
    const double value = path_parameter(rows, row);
    for (; row < path_count(rows) && !rows->labels.items[row]; row += (size_t)step)
        if (fabs(path_parameter(rows, row) - value) > blur)
            return sign_of(path_parameter(rows, row) - value);
    return 0;
}

/* In a canard the parameter's slope stays within its noise for many steps, and the tracer misses
 * the fold. It shows as a change of stability where the family turns back. */
static void confirm_fold(const study *s, path *rows, circle_fold *fold) {
    const double value = path_parameter(rows, fold->row);
    const double blur = FOLD_MARGIN * fabs(value - path_parameter(rows, fold->row - 1)) +
                        LEAST_BLUR * study_width_at(s, value);
    if (side_of(rows, fold->row, -1, blur) * side_of(rows, fold->row, 1, blur) <= 0)
        return;
    rows->labels.items[fold->row] = point_bit(POINT_LPC);
    fold->error = blur;
}

void stability_settle(const study *s, circle_family *family, size_t id) {
    path *rows = &family->rows;
    for (size_t i = 0; i < family->folds.count; i++)
        if (isnan(family->folds.items[i].error))
            confirm_fold(s, rows, &family->folds.items[i]);
    doubt_neutral_rows(rows);
    size_t neutral = SIZE_MAX, folds = 0;
    for (size_t row = 0; row < path_count(rows); row++) {
        settle_row(s, rows, row);
        const circle_stability own = circle_stability_at(rows, row),
                               before = circle_stability_at(rows, row ? row - 1 : 0);
        if (own == CIRCLE_IS_NEUTRAL)
            neutral = row < neutral ? row : neutral;
        else if (own != before && before != CIRCLE_IS_NEUTRAL && !rows->labels.items[row - 1])
            warn_of_change(s, rows, row, id);
    }
    for (size_t i = 0; i < family->folds.count; i++)
        if (rows->labels.items[family->folds.items[i].row])
            family->folds.items[folds++] = family->folds.items[i];
    family->folds.count = folds;
    if (neutral != SIZE_MAX && path_count(rows) > 1)
        notes_warn(s->warnings, WARNING_NEUTRAL_STRETCH,
                   "circle %zu is neutral at %s = %s: as far as can be told, its circles there "
                   "neither attract nor repel, as in an area-preserving map",
                   id, study_parameter_name(s),
                   number_rounded(path_parameter(rows, neutral), 7).text);
}
