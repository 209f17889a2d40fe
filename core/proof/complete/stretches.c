/* Where no multiplier is on the unit circle, a branch is a curve over the parameter, and its
 * stability does not change. So from one of its cycles it runs up and down in the parameter until
 * it leaves the arcs in hand, or meets a hazard: a solution of the census, or a box that the census
 * left. The stretch is the interval round that cycle which holds neither an end of the arcs nor any
 * hazard in their boxes. */
#include "proof/complete/stretches.h"

#include "base/names.h"
#include "proof/complete/matching.h"
#include "proof/complete/winding.h"

#include <string.h>

typedef struct stretch_survey {
    const study *s;
    const tube *t;
    const cycle_graph *map;
    const box_census *found;
    const undecided *left;
    completeness *proof;
} stretch_survey;

/* For a box of the tube and another, whose angles may be whole turns away. */
static bool meet(const cycle_graph *map, const interval *own, const interval *other) {
    for (size_t i = 0; i < map->n; i++) {
        const double turn = map->turn[i].lower;
        if ((turn == 0 || width_of(own[i]) + width_of(other[i]) < turn) &&
            !overlap(own[i], cycle_graph_near(map, i, other[i], middle_of(own[i]))))
            return false;
    }
    return overlap(own[map->n], other[map->n]);
}

static bool meets_solution(const stretch_survey *v, const tube_piece *piece,
                           const solution *proven) {
    return proven->answers.face == v->t->curve.posed.face && meet(v->map, piece->box, proven->box);
}

/* Whether a row is that of a special point which stands for the solution. */
static bool row_is(const stretch_survey *v, size_t row, const solution *proven) {
    const path *rows = v->t->rows;
    if (row >= path_count(rows) || !rows->labels.items[row])
        return false;
    for (size_t i = 0; i < v->s->found->points.count; i++) {
        const special_point *point = &v->s->found->points.items[i];
        const listing listed = listing_of_point(point, v->s->request->along.parameter);
        listing here = listed;
        here.states = path_row(rows, row);
        here.parameter = path_parameter(rows, row);
        for (size_t stage = 0; point->period == v->map->period && stage < point->period; stage++)
            if (listing_distance(v->map, &listed, stage, proven) <= 1 &&
                listing_distance(v->map, &here, 0, proven) <= 1)
                return true;
    }
    return false;
}

static bool is_labelled(const stretch_survey *v, size_t link, const solution *proven) {
    const path *rows = v->t->rows;
    for (size_t row = link ? link - 1 : 0; row <= link + 2; row++)
        if (row_is(v, row, proven))
            return true;
    return rows->ends[0] == END_CLOSED &&
           (row_is(v, 0, proven) || row_is(v, path_count(rows) - 1, proven));
}

/* Whether a piece is an arc whose only hazards are the special points of the rows beside it. */
static bool is_plain(const stretch_survey *v, const tube_piece *piece) {
    bool plain = piece->proven;
    for (size_t k = 0; plain && k < v->left->count; k++)
        plain = !meet(v->map, piece->box, v->left->boxes[k].sides);
    for (size_t j = 0; plain && j < v->found->solutions.count; j++) {
        const solution *proven = &v->found->solutions.items[j];
        plain = !meets_solution(v, piece, proven) || is_labelled(v, piece->link, proven);
        if (!plain)
            undecided_add(&v->proof->open, OBSTACLE_NOT_LISTED, proven->box);
    }
    return plain;
}

/* The labelled row before piece k, which may be one past the last. Otherwise NOT_FOUND. */
static size_t label_before(const tube *t, size_t k) {
    const size_t row = k < t->pieces.count ? t->pieces.items[k].link : path_count(t->rows) - 1;
    const bool at_row = k == 0 || t->pieces.items[k - 1].link != row;
    return at_row && t->rows->labels.items[row] ? row : NOT_FOUND;
}

static stretch_limit cut_at(double value) {
    return (stretch_limit){LIMIT_CUT, exactly(value), value};
}

/* The start of piece k, or its end, as the lower or the upper limit of a stretch. */
static stretch_limit limit_of(const stretch_survey *v, size_t k, size_t end, size_t side) {
    const interval at = v->t->pieces.items[k].ends[end][v->map->n];
    const size_t row = label_before(v->t, k + end);
    for (size_t j = 0; row != NOT_FOUND && j < v->found->solutions.count; j++) {
        const solution *proven = &v->found->solutions.items[j];
        const interval own = proven->box[v->map->n];
        if (row_is(v, row, proven))
            return (stretch_limit){LIMIT_POINT, hull(at, own),
                                   clamp(path_parameter(v->t->rows, row), own.lower, own.upper)};
    }
    const double bound = side ? v->s->request->along.upper : v->s->request->along.lower;
    const interval printed = around(bound);
    /* Only an end that was enclosed for all those values has just that interval. */
    if ((at.lower == printed.lower && at.upper == printed.upper) ||
        (side ? at.lower >= printed.upper : at.upper <= printed.lower))
        return (stretch_limit){LIMIT_RANGE, printed, bound};
    return cut_at(side ? smaller(at.lower, printed.lower) : larger(at.upper, printed.upper));
}

/* Moves a limit in past a hazard's values of the parameter. A solution that overlaps a special
 * point, as a branch point seen from another face does, only widens its enclosure. */
static void keep_clear(interval hazard, bool is_solution, interval through, stretch_limit *limits) {
    const size_t side = hazard.lower > through.lower;
    stretch_limit *limit = &limits[side];
    if (side ? hazard.lower > limit->at.upper : hazard.upper < limit->at.lower)
        return;
    if (is_solution && limit->kind == LIMIT_POINT && overlap(hazard, limit->at))
        limit->at = hull(limit->at, hazard);
    else
        *limit = cut_at(side ? rounded_down(smaller(hazard.lower, limit->at.lower), 1)
                             : rounded_up(larger(hazard.upper, limit->at.upper), 1));
}

/* The limits that the arcs from `first` to `last` give. False if they leave nothing round the
 * cycle. */
static bool reach(const stretch_survey *v, size_t first, size_t last, interval through,
                  stretch_limit *limits) {
    const tube_piece *pieces = v->t->pieces.items;
    const size_t n = v->map->n;
    const size_t falling = pieces[first].ends[0][n].lower > pieces[last].ends[1][n].lower;
    limits[falling] = limit_of(v, first, 0, falling);
    limits[!falling] = limit_of(v, last, 1, !falling);
    for (const tube_piece *piece = pieces + first; piece <= pieces + last; piece++) {
        for (size_t k = 0; k < v->left->count; k++)
            if (meet(v->map, piece->box, v->left->boxes[k].sides))
                keep_clear(v->left->boxes[k].sides[n], false, through, limits);
        for (size_t j = 0; j < v->found->solutions.count; j++)
            if (meets_solution(v, piece, &v->found->solutions.items[j]))
                keep_clear(v->found->solutions.items[j].box[n], true, through, limits);
    }
    return limits[0].at.upper < through.lower && through.upper < limits[1].at.lower;
}

/* Two intervals round one cycle make one. */
static void widen(proven_stretch *part, const stretch_limit *limits) {
    if (limits[0].at.upper < part->limits[0].at.upper)
        part->limits[0] = limits[0];
    if (limits[1].at.lower > part->limits[1].at.lower)
        part->limits[1] = limits[1];
}

/* From a run of plain arcs, and on into the arc on either side as far as its hazard. */
static bool prove_stretch(const stretch_survey *v, size_t first, size_t last,
                          proven_stretch *part) {
    const tube *t = v->t;
    const tube_piece *pieces = t->pieces.items;
    const size_t n = v->map->n;
    const tube_piece *middle = &pieces[(first + last) / 2];
    interval box[BOX_SIZE];
    if (!tube_middle(t, middle, box) || !reach(v, first, last, box[n], part->limits) ||
        !count_unstable(v->map, box, t->work, &part->outside)) {
        undecided_add(&v->proof->open, OBSTACLE_STABILITY, middle->box);
        return false;
    }
    memcpy(part->through, box, (n + 1) * sizeof *box);
    stretch_limit further[2];
    if (first && pieces[first - 1].proven && label_before(t, first) == NOT_FOUND &&
        reach(v, first - 1, last, box[n], further))
        widen(part, further);
    if (last + 1 < t->pieces.count && pieces[last + 1].proven &&
        label_before(t, last + 1) == NOT_FOUND && reach(v, first, last + 1, box[n], further))
        widen(part, further);
    return true;
}

/* The two stretches that meet where a loop happened to be entered are one. The arcs there share a
 * point, and are plain, so one of them goes up from it and the other down. */
static void close_loop(const stretch_survey *v, size_t earlier) {
    completeness *proof = v->proof;
    if (!v->t->closed || proof->stretches.count < earlier + 2 ||
        label_before(v->t, 0) != NOT_FOUND || label_before(v->t, v->t->pieces.count) != NOT_FOUND)
        return;
    proven_stretch *first = proof->stretches.items + earlier;
    const proven_stretch *last = proof->stretches.items + proof->stretches.count - 1;
    const interval seam = v->t->pieces.items[v->t->pieces.count - 1].ends[1][v->map->n];
    const size_t side = first->through[v->map->n].lower < seam.lower;
    if (holds(seam, first->limits[side].value) && holds(seam, last->limits[!side].value) &&
        first->outside == last->outside) {
        first->limits[side] = last->limits[side];
        proof->stretches.count--;
    }
}

bool prove_stretches(const study *s, size_t branch_index, const tube *t, const box_census *found,
                     const undecided *left, completeness *proof) {
    const stretch_survey v = {s, t, t->curve.map, found, left, proof};
    const size_t count = t->pieces.count, earlier = proof->stretches.count;
    size_t joined_at = NOT_FOUND; /* the piece after the latest stretch */
    bool from_first = false;
    for (size_t first = 0, end = 1; first < count; first = end++) {
        if (!is_plain(&v, &t->pieces.items[first]))
            continue;
        while (end < count && label_before(t, end) == NOT_FOUND &&
               is_plain(&v, &t->pieces.items[end]))
            end++;
        proven_stretch part = {.branch = branch_index, .joined = first == joined_at};
        if (!prove_stretch(&v, first, end - 1, &part))
            continue;
        if (!LIST_PUSH(proof->stretches, part))
            return false;
        from_first = from_first || first == 0;
        joined_at = end;
    }
    if (from_first && joined_at == count)
        close_loop(&v, earlier);
    return true;
}
