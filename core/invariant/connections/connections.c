#include "invariant/connections/connections.h"

#include "base/number.h"
#include "base/vector.h"
#include "bifurcation/cycles/sameness.h"
#include "invariant/connections/follow.h"
#include "invariant/connections/survey.h"
#include "model/evaluation/turns.h"

/* Of each kind of curve, for each of the shortest connections that are asked for. */
enum { CONNECTIONS_FOR_EACH = 25, CURVES_FOR_EACH = 4 };
/* Chords cross at up to this sine where their manifolds only come close. */
#define GRAZING 0.02

/* Curves that end before they should. One warning tells of them all. */
typedef struct shortfall {
    size_t count, first;
    double at;
    end_reason end;
} shortfall;

static void note_ends(shortfall *early, const path *rows, size_t id) {
    for (size_t side = 0; side < 2; side++) {
        const end_reason end = rows->ends[side];
        if (end != END_STALLED && end != END_DOMAIN && end != END_MAX_POINTS && end != END_DIVERGED)
            continue;
        if (early->count++ == 0)
            *early = (shortfall){1, id, path_parameter(rows, side ? path_count(rows) - 1 : 0), end};
        return;
    }
}

static void warn_of_ends(const orbit_follower *w, shortfall early, const char *what) {
    const parameter_range last = w->along.ranges[w->along.count - 1];
    if (early.count)
        notes_warn(w->s->warnings, WARNING_ENDS_EARLY,
                   "%s %zu ends early at %s = %s (%s)%s; the orbit may meet a corner of the map or "
                   "a third saddle there, and tangencies beyond are not listed",
                   what, early.first, w->view->plugin->parameter_names[last.parameter],
                   number_rounded(early.at, 10).text, end_name(early.end),
                   early.count > 1 ? ", and so do others" : "");
}

static point_type type_of(const scaled_map *f, const connecting_orbit *orbit) {
    double source[2], target[2];
    scaled_map_enter(f, orbit->ends[SOURCE].states, source);
    scaled_map_enter(f, orbit->ends[TARGET].states, target);
    return scaled_map_distance(f, source, target) < same_within(SAME_IN_PICTURE, 0) ? POINT_HOM
                                                                                    : POINT_HET;
}

/* Every pair of saddles has its shortest connection followed before any has its second. */
static int by_rank(const void *a, const void *b) {
    const orbit_seed *first = a, *second = b;
    if (first->rank != second->rank)
        return first->rank < second->rank ? -1 : 1;
    if (first->reach.steps != second->reach.steps)
        return first->reach.steps < second->reach.steps ? -1 : 1;
    return sign_of(first->orbit.values[0] - second->orbit.values[0]);
}

static void add_connection(const orbit_follower *w, const connecting_orbit *orbit, path rows,
                           connection_list *found) {
    const connection added = {type_of(w->view, orbit),
                              {orbit->ends[SOURCE].branch, orbit->ends[TARGET].branch},
                              {orbit->ends[SOURCE].period, orbit->ends[TARGET].period},
                              rows};
    for (size_t row = 0; row < path_count(&rows); row++) {
        rows.labels.items[row] = rows.labels.items[row] ? point_bit(added.type) : 0;
        turns_report(w->view->plugin, added.periods[SOURCE], path_edit(&rows, row));
        turns_report(w->view->plugin, 1, path_edit(&rows, row) + rows.size + CONNECTION_POINT);
    }
    if (LIST_PUSH(found->connections, added))
        return;
    found->memory.failed = true;
    path_free(&rows);
}

static void follow_seeds(orbit_follower *w, seed_list *rough, connection_list *found) {
    const size_t count = rough->seeds.count,
                 most = CONNECTIONS_FOR_EACH * w->s->request->connections;
    size_t i = 0;
    shortfall early = {0};
    if (count)
        qsort(rough->seeds.items, count, sizeof(orbit_seed), by_rank);
    for (; i < count && w->curves < most && !found->memory.failed; i++) {
        const orbit_seed *next = &rough->seeds.items[i];
        if (!watcher_proceed(w->s->watch, "connections", i, count))
            return;
        if (follower_knows(w, &next->orbit, next->reach.farthest, SEED_BLUR / 10))
            continue;
        path rows;
        w->unresolved = false;
        const follow_outcome outcome = follow_orbit(w, &next->orbit, next->sliding, &rows);
        if (w->unresolved || (outcome == NOT_FOLLOWED && (next->rank == 0 || next->sine > GRAZING)))
            seeds_doubt(rough, next->orbit.values[0]);
        if (outcome == FOLLOWED) {
            if (!w->unresolved)
                note_ends(&early, &rows, w->curves);
            add_connection(w, &next->orbit, rows, found);
        }
    }
    warn_of_ends(w, early, "connection");
    if (rough->doubts)
        notes_warn(
            w->s->warnings, WARNING_CONNECTIONS_INCOMPLETE,
            "near %s = %s%s manifolds may meet in an orbit that could not be resolved, so its "
            "tangencies are not listed; they may coincide to within rounding, or meet at a corner",
            w->view->plugin->parameter_names[w->along.ranges[0].parameter],
            number_rounded(rough->doubt, 8).text,
            rough->doubts > 1 ? ", and maybe elsewhere," : "");
    if (i < count)
        notes_warn(w->s->warnings, WARNING_CONNECTIONS_INCOMPLETE,
                   "only the %zu shortest connections were followed; a number in place of "
                   "'connections: true' asks for more",
                   most);
}

static int by_steps(const void *a, const void *b) {
    const known_orbit *first = a, *second = b;
    if (first->reach.steps != second->reach.steps)
        return first->reach.steps < second->reach.steps ? -1 : 1;
    if (first->orbit.values[0] != second->orbit.values[0])
        return first->orbit.values[0] < second->orbit.values[0] ? -1 : 1;
    return (first->curve > second->curve) - (first->curve < second->curve);
}

static void add_tangency(const scaled_map *f, const known_orbit *met, connection_list *found) {
    tangency added = {.connection = met->curve,
                      .parameter = met->orbit.values[0],
                      .error = met->error,
                      .steps = met->reach.steps,
                      .count = met->orbit.count,
                      .farthest = met->reach.farthest};
    vector_copy(COUNT_OF(added.multipliers), met->multipliers, added.multipliers);
    double *orbit = arena_doubles(&found->memory, 2 * added.count);
    for (size_t j = 0; orbit && j < added.count; j++) {
        scaled_map_leave(f, met->orbit.states + 2 * j, orbit + 2 * j);
        turns_report(f->plugin, 1, orbit + 2 * j);
    }
    added.orbit = orbit;
    for (size_t end = 0; end < ORBIT_ENDS; end++) {
        const branch_cycle *own = &met->orbit.ends[end];
        double *states = arena_copy(&found->memory, own->states, 2 * own->period * sizeof *states);
        if (states)
            turns_report(f->plugin, own->period, states);
        added.saddles[end] = states;
    }
    found->memory.failed = found->memory.failed || !LIST_PUSH(found->tangencies, added);
}

/* Leaves only the tangencies among the sightings, in the order of the list. */
static void list_tangencies(orbit_follower *w, connection_list *found) {
    size_t count = 0;
    for (size_t i = 0; i < w->seen.count; i++)
        if (w->seen.items[i].tangent)
            w->seen.items[count++] = w->seen.items[i];
    w->seen.count = count;
    if (count)
        qsort(w->seen.items, count, sizeof(known_orbit), by_steps);
    for (size_t i = 0; i < count && !found->memory.failed; i++)
        add_tangency(w->view, &w->seen.items[i], found);
}

static const double *with_report_at(const double *own, size_t count, const double *report_at,
                                    size_t report_count, arena *memory) {
    double *landings = arena_doubles(memory, count + report_count);
    if (landings) {
        vector_copy(count, own, landings);
        vector_copy(report_count, report_at, landings + count);
    }
    return landings;
}

static void follow_tangencies(const orbit_follower *first, parameter_range second,
                              const curves_request *options, connection_list *found) {
    const study *s = first->s;
    const double *value = &s->posed.parameters[second.parameter];
    const size_t count = first->seen.count, most = CURVES_FOR_EACH * s->request->connections;
    orbit_follower w = {.s = s,
                        .view = first->view,
                        .along = {2, {s->request->along, second}},
                        .landings = with_report_at(value, 1, options->report_at,
                                                   options->report_count, first->memory),
                        .landing_count = 1 + options->report_count,
                        .memory = first->memory};
    shortfall early = {0};
    size_t left = 0;
    for (size_t i = 0;
         i < count && !w.memory->failed && watcher_proceed(s->watch, "tangencies", i, count); i++) {
        connecting_orbit start = first->seen.items[i].orbit;
        start.values[1] = *value;
        bifurcation_curve added = {.type = type_of(w.view, &start),
                                   .period = start.ends[SOURCE].period};
        const follow_outcome outcome =
            w.curves < most ? follow_orbit(&w, &start, false, &added.rows) : NOT_FOLLOWED;
        left += outcome == NOT_FOLLOWED;
        if (outcome != FOLLOWED)
            continue;
        note_ends(&early, &added.rows, s->found->curves.count + 1);
        if (!LIST_PUSH(s->found->curves, added)) {
            found->memory.failed = true;
            path_free(&added.rows);
        }
    }
    warn_of_ends(&w, early, "curve");
    if (!count && !s->found->curves.count)
        notes_warn(s->warnings, WARNING_NO_CURVES,
                   "there are no curves, since neither a special point nor a tangency was found");
    if (left)
        notes_warn(s->warnings, WARNING_POINT_NOT_FOLLOWED,
                   "%zu of the %zu tangencies have no curve: %s", left, count,
                   w.curves < most ? "the equations of a tangency are singular there"
                                   : "only those of the shortest connections are followed");
    free(w.seen.items);
}

bool connections_follow(const study *s, const parameter_range *second,
                        const curves_request *options, connection_list *found, failure *why) {
    arena memory = {0};
    seed_list rough = {0};
    orbit_follower w = {.s = s,
                        .view = scaled_map_create(&memory, &s->posed),
                        .along = {1, {s->request->along}},
                        .memory = &memory};
    memory.failed = !w.view || !survey_connections(s, w.view, &rough);
    w.landings = with_report_at(rough.values.items, rough.values.count, s->request->report_at,
                                s->request->report_count, &memory);
    w.landing_count = rough.values.count + s->request->report_count;
    if (!memory.failed)
        follow_seeds(&w, &rough, found);
    if (!memory.failed && !found->memory.failed)
        list_tangencies(&w, found);
    if (!memory.failed && !found->memory.failed && second)
        follow_tangencies(&w, *second, options, found);
    const bool ok = !memory.failed && !found->memory.failed;
    free(w.seen.items);
    seeds_free(&rough);
    arena_free(&memory);
    return ok || FAIL_MEMORY(why);
}

void connections_free(connection_list *found) {
    for (size_t i = 0; i < found->connections.count; i++)
        path_free(&found->connections.items[i].rows);
    free(found->connections.items);
    free(found->tangencies.items);
    arena_free(&found->memory);
}
