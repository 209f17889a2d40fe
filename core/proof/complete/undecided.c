#include "proof/complete/undecided.h"

#include "proof/complete/interval.h"

#include <string.h>

/* Boxes are one place if the gap between them is below their widths, or this part of their values.
 */
#define SAME_PLACE 1e-6

static const struct {
    const char *code, *text;
} obstacles[] = {
    [OBSTACLE_NOT_SMOOTH] = {"not_smooth",
                             "the map has a corner, a jump, a pole or an edge of its domain"},
    [OBSTACLE_DEGENERATE] =
        {"degenerate",
         "the equations are singular, or too nearly so for double precision, as at a multiple "
         "crossing, the birth of a doubled cycle, or a branch point off the coordinate planes"},
    [OBSTACLE_CONTINUUM] =
        {"too_many_boxes",
         "too many boxes remained, as where the solutions fill a curve; narrower bounds may help"},
    [OBSTACLE_WORK] = {"max_boxes",
                       "the limit on work was reached; raise max_boxes, or narrow the bounds"},
    [OBSTACLE_INTERRUPTED] = {"interrupted", "the run was interrupted"},
    [OBSTACLE_STABILITY] =
        {"stability", "a multiplier has no value, or is too near the unit circle to tell its side"},
    [OBSTACLE_BRANCH] = {"branch", "the traced branch is not proven to be one smooth curve"},
    [OBSTACLE_NOT_LISTED] = {"not_listed",
                             "a solution is proven to lie here, but it could not be listed"},
    [OBSTACLE_NOT_CONFIRMED] = {"not_confirmed", "what is listed here is not confirmed"},
    [OBSTACLE_ON_EDGE] = {"on_edge", "a cycle is too near an edge of the bounds to tell on which "
                                     "side it lies; widen the bounds"}};

const char *obstacle_code(obstacle why) {
    return obstacles[why].code;
}

const char *obstacle_text(obstacle why) {
    return obstacles[why].text;
}

/* At most 1 for the same place. */
static double separation(size_t size, const interval *a, const interval *b) {
    double worst = 0;
    for (size_t i = 0; i < size; i++) {
        const double gap = larger(a[i].lower - b[i].upper, b[i].lower - a[i].upper);
        const double near =
            smaller(width_of(a[i]), width_of(b[i])) + SAME_PLACE * magnitude_of(a[i]);
        worst = gap > 0 ? larger(worst, gap / near) : worst;
    }
    return worst;
}

/* Whether a box is as thin as a sliver, wherever that is. */
static bool fits(size_t size, const undecided_box *box, const undecided_box *sliver) {
    for (size_t i = 0; i < size; i++)
        if (sliver->thin >> i & 1U && magnitude_of(box->sides[i]) > magnitude_of(sliver->sides[i]))
            return false;
    return sliver->thin;
}

/* The thin sides of the hull of two boxes. That of slivers along two axes is all the bounds. */
static unsigned thin_together(size_t size, const undecided_box *a, const undecided_box *b) {
    const unsigned shared = a->thin & b->thin;
    if (shared && (shared == a->thin || shared == b->thin))
        return shared;
    return fits(size, a, b) ? b->thin : fits(size, b, a) ? a->thin : 0;
}

/* One that would widen a sliver is the last choice. */
static size_t nearest_to(const undecided *list, const undecided_box *box, double *distance) {
    size_t nearest = 0;
    *distance = INFINITY;
    for (size_t k = list->count; k-- > 0 && *distance > 1;) {
        const undecided_box *other = &list->boxes[k];
        const double apart = (box->thin || other->thin) && !thin_together(list->size, box, other)
                                 ? DBL_MAX
                                 : separation(list->size, other->sides, box->sides);
        nearest = apart < *distance ? k : nearest;
        *distance = smaller(apart, *distance);
    }
    return nearest;
}

/* A joined box has the reason that comes first, which is the likeliest cause of the others. */
static void join(undecided *list, obstacle reason, unsigned thin, const interval *box) {
    undecided_box added = {.reason = reason, .thin = thin};
    memcpy(added.sides, box, list->size * sizeof *box);
    for (;;) {
        double distance = 0;
        const size_t nearest = nearest_to(list, &added, &distance);
        if (distance > 1 && list->count < MOST_UNDECIDED)
            break;
        const undecided_box *other = &list->boxes[nearest];
        added.thin = thin_together(list->size, &added, other);
        for (size_t i = 0; i < list->size; i++)
            added.sides[i] = hull(added.sides[i], other->sides[i]);
        added.reason = other->reason < added.reason ? other->reason : added.reason;
        list->boxes[nearest] = list->boxes[--list->count];
    }
    list->boxes[list->count++] = added;
}

void undecided_add(undecided *list, obstacle reason, const interval *box) {
    join(list, reason, 0, box);
}

void undecided_add_sliver(undecided *list, unsigned thin, const interval *box) {
    join(list, OBSTACLE_NOT_SMOOTH, thin, box);
}

/* The least power of ten that is proven to lie above a side. */
static int power_above(interval side) {
    int power = (int)floor(log10(larger(magnitude_of(side), DBL_MIN)));
    while (!(magnitude_of(side) < pow(10, power) * (1 - DBL_EPSILON)) && power <= DBL_MAX_10_EXP)
        power++;
    return power;
}

/* Whether the words for one sliver leave out all that those for another do. That is transitive, so
 * a sliver that gets no words is left out by some that are written. */
static bool covers(size_t size, const undecided_box *one, const undecided_box *other) {
    for (size_t i = 0; i < size; i++)
        if (one->thin >> i & 1U && power_above(other->sides[i]) > power_above(one->sides[i]))
            return false;
    return one->thin && (one->thin & other->thin) == one->thin;
}

static bool needs_words(const undecided *list, size_t k) {
    const undecided_box *box = &list->boxes[k];
    for (size_t j = 0; j < list->count; j++)
        if (covers(list->size, &list->boxes[j], box) &&
            (j < k || !covers(list->size, box, &list->boxes[j])))
            return false;
    return box->thin;
}

static bool reaches_below_zero(const undecided *list, size_t side) {
    for (size_t k = 0; k < list->count; k++)
        if (list->boxes[k].thin >> side & 1U && list->boxes[k].sides[side].lower < 0)
            return true;
    return false;
}

size_t undecided_describe_slivers(const undecided *list, const char *const *names, text *out) {
    size_t slivers = 0, clauses = 0, written = 0;
    for (size_t k = 0; k < list->count; k++) {
        slivers += list->boxes[k].thin != 0;
        clauses += needs_words(list, k);
    }
    for (size_t k = 0; k < list->count; k++) {
        const undecided_box *box = &list->boxes[k];
        if (!needs_words(list, k))
            continue;
        const bool bracketed = clauses > 1 && box->thin & (box->thin - 1);
        text_format(out, "%s%s", written++ ? " and " : "for ", bracketed ? "(" : "");
        for (size_t i = 0, terms = 0; i < list->size; i++) {
            const char *bar = reaches_below_zero(list, i) ? "|" : "";
            if (box->thin >> i & 1U)
                text_format(out, "%s%s%s%s ≥ 1e%d", terms++ ? " or " : "", bar, names[i], bar,
                            power_above(box->sides[i]));
        }
        text_add(out, bracketed ? ")" : "");
    }
    return slivers;
}
