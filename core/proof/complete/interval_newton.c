#include "proof/complete/interval_newton.h"

#include <string.h>

/* A box is widened by this part of its width on each side, so that its image can fall inside. */
#define WIDENING 0.25
/* And by a few ulps, and by far more than what an underflow adds. */
#define WIDENING_ULPS 4
#define LEAST_WIDENING 1e-280
/* A box that was only just proven narrows slowly at first. */
#define STILL_NARROWING 0.95
/* Near a regular solution each round squares the width, and one more lets it settle. */
enum { ROUNDS = 8 };

typedef double square[BOX_SIZE][BOX_SIZE];

/* By Gauss and Jordan, with the rows scaled. Any matrix would keep the proof valid. */
static bool invert(size_t size, square a, square inverse) {
    for (size_t i = 0; i < size; i++) {
        vector_fill(size, 0, inverse[i]);
        inverse[i][i] = 1 / vector_largest(size, a[i]);
        vector_scale(size, inverse[i][i], a[i]);
    }
    for (size_t k = 0; k < size; k++) {
        size_t pivot = k;
        for (size_t i = k; i < size; i++)
            pivot = fabs(a[i][k]) > fabs(a[pivot][k]) ? i : pivot;
        const double factor = 1 / a[pivot][k];
        if (!isfinite(factor))
            return false;
        for (size_t j = 0; j < 2 * size; j++) {
            double(*half)[BOX_SIZE] = j < size ? a : inverse;
            const size_t column = j < size ? j : j - size;
            const double entry = half[pivot][column] * factor;
            half[pivot][column] = half[k][column];
            half[k][column] = entry;
        }
        for (size_t i = 0; i < size; i++) {
            const double multiple = i == k ? 0 : -a[i][k];
            vector_step(size, a[i], multiple, a[k], a[i]);
            vector_step(size, inverse[i], multiple, inverse[k], inverse[i]);
        }
    }
    for (size_t i = 0; i < size; i++)
        if (!vector_finite(size, inverse[i]))
            return false;
    return true;
}

static bool may_vanish(size_t columns, interval at_centre, const interval *slopes,
                       const interval *offsets) {
    for (size_t j = 0; j < columns; j++)
        at_centre = plus(at_centre, times(slopes[j], offsets[j]));
    return holds(at_centre, 0);
}

bool newton_image(const conditions *c, const linear_enclosure *e, const interval *box, size_t held,
                  interval *image) {
    interval offsets[BOX_SIZE];
    square middle, inverse;
    memcpy(image, box, (c->map->n + 2) * sizeof *box);
    for (size_t j = 0; j < c->columns; j++)
        offsets[j] = minus(box[c->unknown[j]], exactly(e->centre[j]));
    for (size_t i = 0; i < c->rows; i++) {
        image[c->unknown[i + (i >= held)]] = WHOLE_LINE;
        for (size_t j = 0; j < c->rows; j++)
            middle[i][j] = middle_of(e->slopes[i][j + (j >= held)]);
    }
    bool possible = true;
    for (size_t i = 0; i < c->rows; i++)
        possible = possible && may_vanish(c->columns, e->at_centre[i], e->slopes[i], offsets);
    if (!invert(c->rows, middle, inverse))
        return possible;
    for (size_t i = 0; i < c->rows; i++) {
        const size_t own = i + (i >= held);
        interval rest = exactly(0), diagonal = exactly(0);
        for (size_t k = 0; k < c->rows; k++)
            rest = plus(rest, times(exactly(inverse[i][k]), e->at_centre[k]));
        for (size_t j = 0; j < c->columns; j++) {
            interval entry = exactly(0);
            for (size_t k = 0; k < c->rows; k++)
                entry = plus(entry, times(exactly(inverse[i][k]), e->slopes[k][j]));
            if (j == own)
                diagonal = entry;
            else
                rest = plus(rest, times(entry, offsets[j]));
        }
        if (!holds(diagonal, 0))
            image[c->unknown[own]] = minus(exactly(e->centre[own]), over(rest, diagonal));
        possible = possible && may_vanish(1, rest, &diagonal, &offsets[own]) &&
                   overlap(image[c->unknown[own]], box[c->unknown[own]]);
    }
    return possible;
}

static void widen(const conditions *c, size_t held, interval *box) {
    for (size_t j = 0; j < c->columns; j++) {
        interval *side = &box[c->unknown[j]];
        const double margin = WIDENING * width_of(*side) + LEAST_WIDENING;
        if (j != held)
            *side = (interval){rounded_down(side->lower - margin, WIDENING_ULPS),
                               rounded_up(side->upper + margin, WIDENING_ULPS)};
    }
}

/* False if the map is not smooth there, or the image is unbounded. It may miss the box. */
static bool image_of(const conditions *c, size_t held, range *work, const interval *box,
                     interval *image) {
    linear_enclosure over_box;
    if (conditions_enclose(c, box, SEEKING_NEAR, work, &over_box) != FOUND_SMOOTH)
        return false;
    newton_image(c, &over_box, box, held, image);
    for (size_t j = 0; j < c->columns; j++)
        if (!is_bounded(image[c->unknown[j]]))
            return false;
    return true;
}

bool newton_isolate(const conditions *c, size_t held, bool keep, range *work, interval *box) {
    interval trial[BOX_SIZE], image[BOX_SIZE];
    const size_t bytes = (c->map->n + 2) * sizeof *box;
    memcpy(trial, box, bytes);
    for (int round = 0; round < ROUNDS; round++) {
        widen(c, held, trial);
        if (!image_of(c, held, work, trial, image))
            return false;
        bool inside = true;
        for (size_t j = 0; j < c->columns; j++) {
            const size_t i = c->unknown[j];
            inside =
                inside &&
                (j == held || (image[i].lower > trial[i].lower && image[i].upper < trial[i].upper));
        }
        if (inside) {
            memcpy(box, trial, bytes);
            return true;
        }
        for (size_t j = 0; j < c->columns; j++) {
            const size_t i = c->unknown[j];
            /* At the level of rounding, an image can hop from side to side of the solution. */
            const interval next = round == ROUNDS - 2 ? hull(image[i], trial[i]) : image[i];
            trial[i] = keep ? hull(next, box[i]) : next;
        }
    }
    return false;
}

void newton_tighten(const conditions *c, size_t held, range *work, interval *box) {
    interval image[BOX_SIZE];
    bool narrowing = true;
    for (int round = 0; round < 2 * ROUNDS && narrowing && image_of(c, held, work, box, image);
         round++) {
        narrowing = false;
        for (size_t j = 0; j < c->columns; j++) {
            const size_t i = c->unknown[j];
            const interval both = common(box[i], image[i]);
            narrowing = narrowing || width_of(both) < STILL_NARROWING * width_of(box[i]);
            box[i] = both;
        }
    }
}

bool newton_enclose(const conditions *c, size_t held, range *work, interval *box) {
    if (!newton_isolate(c, held, false, work, box))
        return false;
    newton_tighten(c, held, work, box);
    return true;
}
