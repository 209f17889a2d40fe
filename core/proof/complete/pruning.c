/* Boxes are taken generation by generation, so that what is left at a limit is small everywhere.
 *
 * Where the map is not smooth at a variable's 0, cycles on that edge would fill it with boxes. So a
 * sliver along it is set aside, and is then made thinner by one power of ten after another. */
#include "proof/complete/pruning.h"

#include "base/parallel.h"
#include "proof/complete/interval_newton.h"

#include <stdatomic.h>
#include <string.h>

/* The intervals of one generation: 32 MB. */
enum { MOST_SIDES = 1 << 21 };
/* Operations between two looks at Ctrl-C, which take some 50 ms, and the most boxes that may be. */
enum { BATCH_WORK = 1 << 23, BATCH = 8192 };
/* Boxes that a thread takes at once. Fewer are not worth starting one. */
enum { SHARE = 32 };

/* No side is split below this part of its value, plus that of a part of the region. Solutions that
 * are closer are as good as double, and round a multiple one the boxes would only multiply. */
#define NARROWEST 1e-9
#define OF_REGION 1e-4
/* The same where the map is not smooth even at a box's centre, which no splitting will mend. */
#define NARROWEST_SINGULAR 1e-3
/* A box whose image is this much smaller is near a solution, or is narrowed again without a split.
 */
#define CONTRACTED 0.5
/* Off the middle, where round values would put solutions on the edges of boxes. */
#define SPLIT_AT 0.4931
/* A side whose ends are in this ratio spans decades. */
#define DECADES 1e3
/* The first sliver is so many powers of ten below the bounds; the last, below them and below 1. */
enum { FIRST_SLIVER = 3, LAST_SLIVER = 9 };
/* The boxes that one power of ten may take, and those for clearing parts of the last sliver: some
 * tenths and hundredths of a second. Either may also take as many as the search outside did. */
enum { THINNING_BOXES = 1 << 16, CLEARING_BOXES = 1 << 12 };

typedef enum fate_kind {
    FATE_GONE,
    FATE_SOLUTION,
    FATE_NARROWED,
    FATE_SPLIT,
    FATE_SLIVER,
    FATE_OPEN
} fate_kind;

typedef struct box_fate {
    fate_kind kind;
    obstacle reason;
    size_t side; /* to be split */
    double cut;
} box_fate;

/* One search through some boxes. */
typedef struct sweep {
    pruner *p;
    const conditions *c;
    double sliver[MAX_PROVEN_VARIABLES]; /* the width that is set aside, or 0 */
    const double *inside;                /* those widths, if it searches the slivers themselves */
    box_list *solutions, aside;
    bool tentative, stuck; /* a tentative one is undone if it runs out of boxes */
} sweep;

typedef struct batch {
    const pruner *p;
    const conditions *c;
    const double *sliver;
    interval *boxes;
    box_fate *fates;
    size_t count;
    atomic_size_t next;
    atomic_bool failed;
} batch;

bool box_list_add(box_list *list, size_t size, const interval *box) {
    if (!size)
        return true;
    if (!LIST_RESERVE(list->sides, size) || !list->sides.items)
        return false;
    memcpy(list->sides.items + list->sides.count, box, size * sizeof *box);
    list->sides.count += size;
    return true;
}

/* The ratio of the ends, or 0 if the side holds 0. */
static double ratio_of(interval side) {
    return holds(side, 0) ? 0 : larger(side.upper / side.lower, side.lower / side.upper);
}

void pruner_measure(pruner *p, size_t side, interval whole, bool logarithmic) {
    const double ratio = smaller(ratio_of(whole), DBL_MAX);
    p->in_ratios[side] = is_bounded(whole) && ratio > (logarithmic ? 1 : DECADES) ? log(ratio) : 0;
}

double pruner_scale_at(const pruner *p, size_t side, double size) {
    return p->in_ratios[side] > 0 && size > 0 ? smaller(p->scale[side], size * p->in_ratios[side])
                                              : p->scale[side];
}

/* Wide bounds do not mean that nothing happens at sizes below 1. */
static double narrowest_at(const pruner *p, size_t side, double size) {
    return NARROWEST * (size + OF_REGION * smaller(pruner_scale_at(p, side, size), 1));
}

static bool can_split(const batch *b, const interval *box, size_t side) {
    return width_of(box[side]) > narrowest_at(b->p, side, magnitude_of(box[side]));
}

/* An end that is 0 but for rounding makes no decades. */
static box_fate halved(const batch *b, const interval *box, size_t side) {
    const interval whole = box[side];
    const double least = smaller(fabs(whole.lower), fabs(whole.upper));
    const bool in_ratios = ratio_of(whole) > (b->p->in_ratios[side] > 0 ? 2 : DECADES) &&
                           least > narrowest_at(b->p, side, least);
    const double cut =
        in_ratios
            ? copysign(pow(fabs(whole.lower), 1 - SPLIT_AT) * pow(fabs(whole.upper), SPLIT_AT),
                       whole.lower)
            : whole.lower + SPLIT_AT * width_of(whole);
    return (box_fate){.kind = FATE_SPLIT, .side = side, .cut = cut};
}

/* Whether the box is smooth once some variables, whose sides hold 0, are moved away from it. */
static bool is_smooth_off(const batch *b, range *work, const interval *box, variable_set edges) {
    interval moved[BOX_SIZE];
    linear_enclosure e;
    memcpy(moved, box, (b->c->map->n + 2) * sizeof *box);
    for (size_t i = 0; i < b->c->map->n; i++)
        if (edges >> i & 1U) {
            const double far = box[i].upper > 0   ? box[i].upper
                               : box[i].lower < 0 ? box[i].lower
                                                  : b->sliver[i];
            moved[i] = hull(exactly(far / 2), exactly(far));
        }
    return conditions_enclose(b->c, moved, SEEKING_NEAR, work, &e) == FOUND_SMOOTH;
}

/* For a box that is not smooth; false if no edge at 0 is to blame. This only chooses where to cut,
 * and proves nothing. */
static bool cut_off_edge(const batch *b, range *work, const interval *box, box_fate *fate) {
    variable_set edges = 0;
    for (size_t i = 0; i < b->c->map->n; i++)
        edges |= b->sliver[i] > 0 && holds(box[i], 0) ? 1U << i : 0;
    if (!edges || !is_smooth_off(b, work, box, edges))
        return false;
    *fate = (box_fate){.kind = FATE_SLIVER};
    for (size_t i = 0; i < b->c->map->n; i++)
        if (edges >> i & 1U && magnitude_of(box[i]) > b->sliver[i]) {
            *fate = (box_fate){.kind = FATE_SPLIT,
                               .side = i,
                               .cut = box[i].upper > b->sliver[i] ? b->sliver[i] : -b->sliver[i]};
            if (edges == 1U << i || is_smooth_off(b, work, box, 1U << i))
                break;
        }
    return true;
}

/* Whether a smooth box, such as one round a branch, lies in the sliver of a singular edge. */
static bool is_in_sliver(const batch *b, range *work, const interval *box) {
    interval reach[BOX_SIZE];
    linear_enclosure e;
    bool apart = false;
    memcpy(reach, box, (b->c->map->n + 2) * sizeof *box);
    for (size_t i = 0; i < b->c->map->n; i++)
        if (magnitude_of(box[i]) <= b->sliver[i] && holds(b->c->map->bounds[i], 0)) {
            apart = apart || !holds(box[i], 0);
            reach[i] = hull(box[i], exactly(0));
        }
    return apart && conditions_enclose(b->c, reach, SEEKING_NEAR, work, &e) != FOUND_SMOOTH;
}

static box_fate split_widest(const batch *b, const interval *box, double narrowest) {
    box_fate fate = {.kind = FATE_OPEN, .reason = OBSTACLE_NOT_SMOOTH};
    for (size_t j = 0; j < b->c->columns; j++) {
        const size_t side = b->c->unknown[j];
        const double width =
            width_of(box[side]) / pruner_scale_at(b->p, side, magnitude_of(box[side]));
        if (width > narrowest && can_split(b, box, side)) {
            narrowest = width;
            fate = halved(b, box, side);
        }
    }
    return fate;
}

/* The side with the greatest share in the spread of the rows, where that is above their rounding.
 */
static box_fate split_by_spread(const batch *b, const linear_enclosure *e, const interval *box) {
    const conditions *c = b->c;
    double shares[BOX_SIZE] = {0}, greatest = 0;
    for (size_t row = 0; row < c->rows; row++) {
        double spread[BOX_SIZE], total = 0;
        for (size_t j = 0; j < c->columns; j++)
            total += spread[j] = magnitude_of(e->slopes[row][j]) * width_of(box[c->unknown[j]]);
        for (size_t j = 0; j < c->columns; j++)
            if (spread[j] > width_of(e->at_centre[row]))
                shares[j] += isfinite(total) ? spread[j] / total : 1;
    }
    box_fate fate = {.kind = FATE_OPEN, .reason = OBSTACLE_DEGENERATE};
    for (size_t j = 0; j < c->columns; j++)
        if (shares[j] > greatest && can_split(b, box, c->unknown[j])) {
            greatest = shares[j];
            fate = halved(b, box, c->unknown[j]);
        }
    return fate;
}

static bool isolate(const conditions *c, range *work, interval *box, box_fate *fate) {
    interval found[BOX_SIZE];
    memcpy(found, box, (c->map->n + 2) * sizeof *box);
    if (!newton_enclose(c, NO_COLUMN, work, found))
        return false;
    fate->kind = FATE_SOLUTION;
    for (size_t i = 0; i < c->map->n + 2; i++) {
        fate->kind = overlap(found[i], box[i]) ? fate->kind : FATE_GONE;
        box[i] = found[i];
    }
    return true;
}

static box_fate examine(const batch *b, range *work, interval *box) {
    const conditions *c = b->c;
    linear_enclosure e;
    interval image[BOX_SIZE];
    const box_finding found = conditions_enclose(c, box, SEEKING_INSIDE, work, &e);
    if (found == FOUND_NONE ||
        (found == FOUND_SMOOTH && !newton_image(c, &e, box, NO_COLUMN, image)))
        return (box_fate){.kind = FATE_GONE};
    box_fate fate;
    if (found != FOUND_SMOOTH)
        return cut_off_edge(b, work, box, &fate)
                   ? fate
                   : split_widest(b, box, found == FOUND_SINGULAR ? NARROWEST_SINGULAR : 0);
    bool near_solution = true, narrowed = false;
    for (size_t j = 0; j < c->columns; j++) {
        const size_t side = c->unknown[j];
        const interval both = common(box[side], image[side]);
        const bool wide = can_split(b, box, side);
        near_solution =
            near_solution && (!wide || width_of(image[side]) < CONTRACTED * width_of(box[side]));
        narrowed = narrowed || (wide && width_of(both) < CONTRACTED * width_of(box[side]));
        box[side] = both;
    }
    fate = narrowed ? (box_fate){.kind = FATE_NARROWED} : split_by_spread(b, &e, box);
    if (near_solution || fate.kind == FATE_OPEN)
        isolate(c, work, box, &fate);
    if (fate.kind == FATE_SPLIT && is_in_sliver(b, work, box))
        fate.kind = FATE_SLIVER;
    return fate;
}

static void examine_share(void *context, size_t rank) {
    (void)rank;
    batch *b = context;
    range *work = malloc((b->c->work_size + 1) * sizeof *work);
    if (!work)
        atomic_store(&b->failed, true);
    for (size_t first = 0; work && (first = atomic_fetch_add(&b->next, SHARE)) < b->count;)
        for (size_t i = first; i < first + SHARE && i < b->count; i++)
            b->fates[i] = examine(b, work, b->boxes + i * (b->c->map->n + 2));
    free(work);
}

static void leave_open(sweep *s, obstacle reason, const interval *box) {
    variable_set thin = 0;
    interval whole[BOX_SIZE];
    memcpy(whole, box, (s->c->map->n + 2) * sizeof *box);
    for (size_t i = 0; s->inside && i < s->c->map->n; i++)
        if (magnitude_of(box[i]) <= s->inside[i]) {
            thin |= 1U << i;
            whole[i] = (interval){box[i].lower < 0 ? -s->inside[i] : 0, s->inside[i]};
        }
    if (thin && reason != OBSTACLE_INTERRUPTED && reason != OBSTACLE_DEGENERATE)
        undecided_add_sliver(s->p->open, thin, whole);
    else
        undecided_add(s->p->open, reason, box);
}

static bool pass_on(sweep *s, interval *box, box_fate fate, box_list *next) {
    const size_t size = s->c->map->n + 2;
    if (fate.kind == FATE_OPEN)
        leave_open(s, fate.reason, box);
    if (fate.kind == FATE_SPLIT) {
        const interval whole = box[fate.side];
        box[fate.side].upper = fate.cut;
        if (!box_list_add(next, size, box))
            return false;
        box[fate.side] = (interval){fate.cut, whole.upper};
    }
    box_list *to = fate.kind == FATE_SOLUTION ? s->solutions
                   : fate.kind == FATE_SLIVER ? &s->aside
                                              : next;
    return fate.kind == FATE_GONE || fate.kind == FATE_OPEN || box_list_add(to, size, box);
}

static void give_up(sweep *s, const box_list *left, size_t first, obstacle reason) {
    const size_t size = s->c->map->n + 2;
    s->stuck = s->tentative;
    for (size_t at = first * size; !s->stuck && at < left->sides.count; at += size)
        leave_open(s, reason, left->sides.items + at);
}

static bool next_generation(sweep *s, box_list *present, box_fate *fates, box_list *next) {
    pruner *p = s->p;
    const size_t size = s->c->map->n + 2, count = present->sides.count / size;
    const size_t most =
        (size_t)clamp((double)BATCH_WORK / (double)(s->c->work_size + 1), SHARE, BATCH);
    for (size_t first = 0; first < count; first += most) {
        p->interrupted =
            p->interrupted || !watcher_proceed(p->watch, "proving, boxes", p->boxes, 0);
        if (p->interrupted) {
            give_up(s, present, first, OBSTACLE_INTERRUPTED);
            return true;
        }
        batch b = {.p = p,
                   .c = s->c,
                   .sliver = s->sliver,
                   .boxes = present->sides.items + first * size,
                   .fates = fates,
                   .count = count - first < most ? count - first : most};
        parallel_run(p->threads, (b.count + SHARE - 1) / SHARE, examine_share, &b);
        p->boxes += b.count;
        for (size_t i = 0; i < b.count; i++)
            if (b.failed || !pass_on(s, b.boxes + i * size, fates[i], next))
                return false;
    }
    return true;
}

/* One search may take half of the work that is left, so that the others still get theirs. */
static bool search(sweep *s, const box_list *region, size_t most_boxes) {
    const pruner *p = s->p;
    const size_t size = s->c->map->n + 2, half = (p->max_boxes - p->boxes) / 2;
    const size_t last_box = p->boxes + (most_boxes < half ? most_boxes : half);
    box_list present = {0}, next = {0};
    box_fate *fates = malloc(BATCH * sizeof *fates);
    bool ok = fates && box_list_add(&present, region->sides.count, region->sides.items);
    while (ok && present.sides.count && !s->stuck) {
        const bool crowded = present.sides.count + s->aside.sides.count > MOST_SIDES / 2;
        if (crowded || p->boxes + present.sides.count / size > last_box) {
            give_up(s, &present, 0, crowded ? OBSTACLE_CONTINUUM : OBSTACLE_WORK);
            break;
        }
        ok = next_generation(s, &present, fates, &next);
        const box_list spent = present;
        present = next;
        next = spent;
        next.sides.count = 0;
    }
    free(fates);
    free(present.sides.items);
    free(next.sides.items);
    return ok;
}

/* Sets the widths just under powers of ten, so that those lie outside. False if none got thinner.
 */
static bool set_slivers(sweep *s, int powers) {
    bool thinner = false;
    for (size_t i = 0; i < s->c->map->n; i++) {
        const double decade = floor(log10(s->p->scale[i]));
        const double power = larger(decade - powers, smaller(decade, 0) - LAST_SLIVER);
        const double width = larger(0, rounded_down(pow(10, power), 4));
        thinner = thinner || width < s->sliver[i];
        s->sliver[i] = width;
    }
    return thinner;
}

/* The slivers of the last sweep that was completed hold all that is not yet decided. */
bool prune(pruner *p, const conditions *c, const box_list *region, box_list *solutions) {
    const size_t before = p->boxes;
    sweep done = {.p = p, .c = c, .solutions = solutions};
    set_slivers(&done, FIRST_SLIVER);
    bool ok = search(&done, region, SIZE_MAX);
    const size_t outside = p->boxes - before;
    for (int powers = FIRST_SLIVER + 1; ok && done.aside.sides.count; powers++) {
        sweep thinner = done;
        thinner.aside = (box_list){0};
        thinner.tentative = true;
        if (!set_slivers(&thinner, powers))
            break;
        const size_t found = solutions->sides.count;
        const undecided open = *p->open;
        ok = search(&thinner, &done.aside, THINNING_BOXES + outside);
        free(thinner.stuck ? thinner.aside.sides.items : done.aside.sides.items);
        if (thinner.stuck) {
            solutions->sides.count = found;
            *p->open = open;
            break;
        }
        done = thinner;
    }
    sweep clearing = {.p = p, .c = c, .inside = done.sliver, .solutions = solutions};
    ok =
        ok && (!done.aside.sides.count || search(&clearing, &done.aside, CLEARING_BOXES + outside));
    free(done.aside.sides.items);
    return ok;
}
