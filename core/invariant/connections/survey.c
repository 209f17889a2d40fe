#include "invariant/connections/survey.h"

#include "base/vector.h"
#include "bifurcation/cycles/sameness.h"
#include "invariant/connections/sides.h"

/* The manifolds are crossed at the ends of so many equal parts of the range, and single orbits are
 * tried at so many points within each part. */
enum { PARTS = 8, SUBPARTS = 16 };
/* The work grows with the square of the first. Longer cycles have very small tangles. */
enum { MOST_SADDLES = 8, LONGEST_SADDLE = 32 };

typedef struct saddle_survey {
    const study *s;
    scaled_map *view;
    seed_list *result;
    size_t met;
    bool crowded, weak;
} saddle_survey;

static bool is_saddle_row(const path *rows, size_t row) {
    return path_kept(rows, row)[KEPT_STABILITY] == STABILITY_SADDLE;
}

static bool add_value(seed_list *result, double value) {
    size_t at = result->values.count;
    if (!LIST_PUSH(result->values, value))
        return false;
    for (; at > 0 && result->values.items[at - 1] > value; at--)
        result->values.items[at] = result->values.items[at - 1];
    result->values.items[at] = value;
    return true;
}

/* A stretch of saddles that lies between two values gets one of its own. */
static bool cover_stretches(const path *rows, seed_list *result) {
    for (size_t first = 0, end = 0; first < path_count(rows); first = end + 1) {
        interval spanned = {INFINITY, -INFINITY};
        for (end = first; end < path_count(rows) && is_saddle_row(rows, end); end++)
            spanned = (interval){smaller(spanned.lower, path_parameter(rows, end)),
                                 larger(spanned.upper, path_parameter(rows, end))};
        bool covered = end == first;
        for (size_t i = 0; i < result->values.count; i++)
            covered = covered || (spanned.lower <= result->values.items[i] &&
                                  result->values.items[i] <= spanned.upper);
        if (!covered && !add_value(result, (spanned.lower + spanned.upper) / 2))
            return false;
    }
    return true;
}

static bool is_too_weak(const saddle *s) {
    double steps = 0;
    for (size_t kind = 0; kind < MANIFOLD_KINDS; kind++)
        steps += (double)s->period * -log(NEAR_SADDLE) / fabs(log(fabs(s->multiplier[kind])));
    return steps > LONGEST_CONNECTION;
}

static void offer_saddle(saddle_survey *v, saddle_set *set, branch_cycle guess, arena *memory) {
    moving_saddle *added = &set->saddles[set->count];
    memory->failed = !moving_saddle_init(added, memory, set->view, guess);
    bool wanted = !memory->failed && moving_saddle_put(added, set->view);
    for (size_t i = 0; wanted && i < set->count; i++)
        wanted = saddle_distance(set->saddles[i].shape, set->view, added->shape->states) >
                 same_within(SAME_IN_PICTURE, 0);
    const bool weak = wanted && is_too_weak(added->shape);
    v->met += wanted;
    v->weak = v->weak || weak;
    v->crowded = v->crowded || (wanted && set->count == MOST_SADDLES);
    if (wanted && !weak && set->count < MOST_SADDLES) {
        moving_saddle_anchor(added);
        set->count++;
    } else
        moving_saddle_free(added);
}

static void offer_branch(saddle_survey *v, saddle_set *set, size_t index, double value,
                         arena *memory) {
    const branch *b = &v->s->found->branches.items[index];
    double *states = arena_doubles(memory, 2 * b->period);
    for (size_t row = 1; row < path_count(&b->rows) && !memory->failed; row++) {
        const double from = path_parameter(&b->rows, row - 1), to = path_parameter(&b->rows, row);
        if (from == to || sign_of(from - value) * sign_of(to - value) > 0 ||
            !(is_saddle_row(&b->rows, row - 1) || is_saddle_row(&b->rows, row)))
            continue;
        for (size_t i = 0; i < 2 * b->period; i++) {
            const double before = path_row(&b->rows, row - 1)[i];
            states[i] =
                before + (value - from) / (to - from) * (path_row(&b->rows, row)[i] - before);
        }
        offer_saddle(v, set, (branch_cycle){index, b->period, states}, memory);
    }
}

/* Those of the shortest periods. */
static saddle_set saddles_at(saddle_survey *v, double value, arena *memory) {
    const diagram *d = v->s->found;
    saddle_set set = {v->view, v->s->request->along.parameter,
                      ARENA_NEW(memory, moving_saddle, MOST_SADDLES + 1), 0, v->s->watch};
    v->view->parameters[set.parameter] = value;
    for (size_t period = 1; period <= LONGEST_SADDLE; period++)
        for (size_t i = 0; i < d->branches.count && !memory->failed; i++)
            if (d->branches.items[i].period == period)
                offer_branch(v, &set, i, value, memory);
    return set;
}

static void release(const saddle_survey *v, const saddle_set *set, arena *memory) {
    for (size_t i = 0; i < set->count; i++)
        moving_saddle_free(&set->saddles[i]);
    v->result->memory.failed = v->result->memory.failed || memory->failed;
    arena_free(memory);
}

static bool has_crossing(const seed_list *found, const moving_saddle *source,
                         const moving_saddle *target, interval within) {
    for (size_t i = 0; i < found->seeds.count; i++) {
        const connecting_orbit *orbit = &found->seeds.items[i].orbit;
        if (!found->seeds.items[i].sliding && orbit->ends[SOURCE].branch == source->at.branch &&
            orbit->ends[TARGET].branch == target->at.branch && within.lower <= orbit->values[0] &&
            orbit->values[0] <= within.upper)
            return true;
    }
    return false;
}

/* In a tangle an orbit changes its side again and again, so a pair whose manifolds cross is left
 * alone. A saddle that is new at one value is followed back towards the one before. */
static void search_between(saddle_survey *v, interval values) {
    parameter_range part = v->s->request->along;
    part.lower = values.lower;
    part.upper = values.upper;
    for (size_t i = 0, before = MOST_SADDLES; i <= SUBPARTS; i++) {
        arena memory = {0};
        const saddle_set set = saddles_at(v, range_node(part, i, SUBPARTS), &memory);
        for (size_t source = 0; source < set.count; source++)
            for (size_t target = 0; target < set.count; target++) {
                if (has_crossing(v->result, &set.saddles[source], &set.saddles[target], values))
                    continue;
                if (set.count > before)
                    seeds_from_sides(&set, source, target, range_node(part, i - 1, SUBPARTS),
                                     v->result);
                if (i < SUBPARTS)
                    seeds_from_sides(&set, source, target, range_node(part, i + 1, SUBPARTS),
                                     v->result);
            }
        before = set.count;
        release(v, &set, &memory);
    }
}

static void warn_of(const saddle_survey *v) {
    notes *warnings = v->s->warnings;
    if (!v->met)
        notes_warn(warnings, WARNING_CONNECTIONS_INCOMPLETE,
                   "no branch has a saddle, so there are no connections; 'from: all' traces more "
                   "branches");
    if (v->crowded)
        notes_warn(warnings, WARNING_CONNECTIONS_INCOMPLETE,
                   "connections were looked for only among the %d saddles of the shortest periods, "
                   "up to %d",
                   MOST_SADDLES, LONGEST_SADDLE);
    if (v->weak)
        notes_warn(warnings, WARNING_CONNECTIONS_INCOMPLETE,
                   "connections were not looked for where a saddle has a multiplier so near to the "
                   "unit circle that they would take over %d steps",
                   LONGEST_CONNECTION);
}

bool survey_connections(const study *s, scaled_map *view, seed_list *result) {
    saddle_survey v = {.s = s, .view = view, .result = result};
    bool ok = true, crowded = false;
    for (size_t i = 0; i <= PARTS; i++)
        ok = ok && add_value(result, range_node(s->request->along, i, PARTS));
    for (size_t i = 0; i < s->found->branches.count; i++) {
        const branch *b = &s->found->branches.items[i];
        crowded = crowded || b->period > LONGEST_SADDLE;
        ok = ok && (b->period > LONGEST_SADDLE || cover_stretches(&b->rows, result));
    }
    const size_t count = result->values.count;
    for (size_t i = 0; ok && i < count; i++) {
        if (!watcher_proceed(s->watch, "crossing manifolds", i, count))
            return true;
        arena memory = {0};
        const saddle_set set = saddles_at(&v, result->values.items[i], &memory);
        seeds_from_crossings(&set, s->request->connections, result);
        release(&v, &set, &memory);
        /* Beside a bifurcation every saddle is weak, and that is not worth a warning. */
        saddle_survey between = v;
        if (i > 0)
            search_between(&between,
                           (interval){result->values.items[i - 1], result->values.items[i]});
        ok = !result->memory.failed;
    }
    v.crowded = v.crowded || crowded;
    warn_of(&v);
    return ok;
}
