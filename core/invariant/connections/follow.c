#include "invariant/connections/follow.h"

#include "base/vector.h"
#include "bifurcation/cycles/sameness.h"
#include "numerics/continuation/tracer.h"

/* A segment ends when an end has moved this far from its saddle, and a step is refused beyond the
 * second distance. The error of the projection is of the order of its square. */
#define WORN_GAP (100 * NEAR_SADDLE)
#define REFUSED_GAP (1000 * NEAR_SADDLE)
/* In scaled length: the longest step, which is that of a branch, and the shortest. */
#define LONGEST_STEP 0.01
#define SHORTEST_STEP 1e-9
/* Two tangencies on one curve are told apart down to this scaled length. */
#define FINEST_STEP 1e-5
/* A segment is so many steps at most, so that the sine is measured where the orbit now needs it. A
 * curve that winds on for longer than the second number is on its way to a longer connection. */
enum { SEGMENT_STEPS = 24, MOST_ROWS = 3000 };
/* Manifolds whose angle is lost in rounding for so many segments on end coincide. */
enum { MOST_FLAT_SEGMENTS = 4 };

/* After the values of a connection: the source's multipliers, and both saddles. */
enum segment_value {
    SEGMENT_FARTHEST = CONNECTION_VALUES,
    SEGMENT_MULTIPLIERS,
    SEGMENT_SADDLES = SEGMENT_MULTIPLIERS + 4
};

typedef struct orbit_segment {
    orbit_follower *w;
    moving_saddle *ends;
    connecting_orbit shape; /* with the count and the phases of every orbit of the segment */
    projection *equations;
    size_t size, steps;
    bool flat;
    double *reached, *tangent, *work;
    LIST(double) errors; /* of its tangencies */
} orbit_segment;

static connecting_orbit connecting_orbit_at(const orbit_segment *l, const double *u) {
    connecting_orbit at = l->shape;
    at.states = u;
    at.heading = NULL;
    at.ends[SOURCE] = l->ends[SOURCE].at;
    at.ends[TARGET] = l->ends[TARGET].at;
    vector_copy(l->w->along.count, u + 2 * at.count, at.values);
    return at;
}

static bool residual(void *self, const double *u, double *g) {
    return projection_residual(((const orbit_segment *)self)->equations, u, g);
}

static bool factor(void *self, const double *u, const double *scale, const double *row,
                   double *rounding) {
    return projection_factor(((const orbit_segment *)self)->equations, u, scale, row, rounding);
}

static void solve(void *self, double *right_side) {
    chain_solve(projection_factors(((const orbit_segment *)self)->equations), right_side);
}

static int determinant(void *self, double *log_magnitude) {
    const lu *factors = chain_factors(projection_factors(((const orbit_segment *)self)->equations));
    if (log_magnitude)
        *log_magnitude = lu_log_determinant(factors);
    return lu_sign(factors);
}

static double distance(void *self, const double *u, const double *v, const double *scale) {
    (void)self, (void)u, (void)v, (void)scale;
    return INFINITY; /* a curve may close with a shift in time, which the sightings show */
}

static bool observe(void *self, const double *scale, const double *expected, sample *point) {
    (void)scale, (void)expected;
    const orbit_segment *l = self;
    if (!projection_move(l->equations, point->u))
        return false;
    point->extra[0] = larger(projection_gap(l->equations, point->u, SOURCE),
                             projection_gap(l->equations, point->u, TARGET));
    return l->w->along.count == 2 ||
           projection_sine(l->equations, point->u, point->test, point->noise);
}

static bool review(void *self, const sample *from, const sample *to, attention *paid) {
    (void)self, (void)paid;
    return to->extra[0] <= larger(REFUSED_GAP, from->extra[0]);
}

static void anchor(void *self, const sample *point) {
    const orbit_segment *l = self;
    for (size_t end = 0; end < ORBIT_ENDS && projection_move(l->equations, point->u); end++)
        moving_saddle_anchor(&l->ends[end]);
}

static void keep(void *self, const sample *point, double *kept) {
    const orbit_segment *l = self;
    const saddle *const saddles[] = {l->ends[SOURCE].shape, l->ends[TARGET].shape};
    projection_move(l->equations, point->u);
    const connecting_orbit at = connecting_orbit_at(l, point->u);
    const excursion reach = connecting_orbit_excursion(&at, l->w->view, saddles);
    vector_copy(2, point->u + 2 * reach.farthest, kept + CONNECTION_POINT);
    scaled_map_wrap(l->w->view, kept + CONNECTION_POINT);
    scaled_map_leave(l->w->view, kept + CONNECTION_POINT, kept + CONNECTION_POINT);
    kept[CONNECTION_STEPS] = (double)reach.steps;
    kept[SEGMENT_FARTHEST] = (double)reach.farthest;
    const double multipliers[] = {saddles[SOURCE]->multiplier[MANIFOLD_UNSTABLE], 0,
                                  saddles[SOURCE]->multiplier[MANIFOLD_STABLE], 0};
    vector_copy(COUNT_OF(multipliers), multipliers, kept + SEGMENT_MULTIPLIERS);
    const size_t first = 2 * saddles[SOURCE]->period;
    vector_copy(first, at.ends[SOURCE].states, kept + SEGMENT_SADDLES);
    vector_copy(2 * saddles[TARGET]->period, at.ends[TARGET].states,
                kept + SEGMENT_SADDLES + first);
}

/* The parameter answers to the rounding of each equation, and to the bend of each manifold between
 * its saddle and the orbit's end. */
static double parameter_error(const orbit_segment *l, const event *found, const double *scale) {
    const size_t last = l->size - 1;
    double *row = l->work + l->size;
    for (size_t i = 0; i <= last; i++)
        row[i] = found->at.tangent[i] / (scale[i] * scale[i]);
    if (found->singular || !projection_factor(l->equations, found->at.u, scale, row, l->work))
        return found->error;
    l->work[0] += pow(projection_gap(l->equations, found->at.u, SOURCE), 2);
    l->work[last - 1] += pow(projection_gap(l->equations, found->at.u, TARGET), 2);
    for (size_t i = 0; i <= last; i++)
        l->work[i] = i < last ? l->work[i] * rounding_pattern(i) : 0;
    chain_solve(projection_factors(l->equations), l->work);
    return found->error + fabs(l->work[last]) + FEW_ULPS * fabs(found->at.u[last]);
}

static unsigned judge(void *self, event *found, const double *scale, end_reason *end) {
    (void)end;
    orbit_segment *l = self;
    if (!found->crossing[0])
        return 0;
    if (LIST_PUSH(l->errors, parameter_error(l, found, scale)))
        return point_bit(POINT_HOM);
    l->w->memory->failed = true;
    return 0;
}

static void note_doubt(void *self, doubt kind, size_t test, const double *u) {
    (void)test, (void)u;
    orbit_segment *l = self;
    l->flat = l->flat || kind == DOUBT_FLAT;
    l->w->unresolved = l->w->unresolved || kind == DOUBT_FLAT || kind == DOUBT_JUMP;
}

static bool worn_out(void *self, const sample *point) {
    orbit_segment *l = self;
    vector_copy(l->size, point->u, l->reached);
    vector_copy(l->size, point->tangent, l->tangent);
    return l->steps++ > 0 && (l->steps > SEGMENT_STEPS || point->extra[0] > WORN_GAP);
}

static const curve_methods of_connection = {.residual = residual,
                                            .factor = factor,
                                            .solve = solve,
                                            .determinant = determinant,
                                            .distance = distance,
                                            .observe = observe,
                                            .review = review,
                                            .anchor = anchor,
                                            .keep = keep,
                                            .judge = judge,
                                            .doubt = note_doubt,
                                            .worn_out = worn_out};

static const known_orbit *find_sighting(const orbit_follower *w, const known_orbit *met,
                                        double within) {
    const parameter_range first = w->along.ranges[0];
    for (size_t i = 0; i < w->seen.count; i++) {
        const known_orbit *other = &w->seen.items[i];
        const double slack = w->along.count == 2
                                 ? same_within(SAME_TANGENCY_VALUE, 0) * (first.upper - first.lower)
                                 : BEYOND_NOISE * (met->error + other->error);
        if (other->tangent == met->tangent && other->orbit.values[1] == met->orbit.values[1] &&
            fabs(other->orbit.values[0] - met->orbit.values[0]) <= slack &&
            connecting_orbits_match(w->view, &met->orbit, met->reach.farthest, &other->orbit,
                                    within))
            return other;
    }
    return NULL;
}

bool follower_knows(const orbit_follower *w, const connecting_orbit *orbit, size_t landmark,
                    double within) {
    const known_orbit met = {.orbit = *orbit, .reach = {.farthest = landmark}};
    return find_sighting(w, &met, within) != NULL;
}

/* Returns END_CLOSED or END_JOINED if the orbit has been seen on this curve, or on another. */
static end_reason sight(const orbit_segment *l, const path *rows, size_t row, double error) {
    orbit_follower *w = l->w;
    const double *kept = path_kept(rows, row);
    known_orbit met = {.orbit = connecting_orbit_at(l, path_row(rows, row)),
                       .reach = {(size_t)kept[CONNECTION_STEPS], (size_t)kept[SEGMENT_FARTHEST]},
                       .curve = w->curves,
                       .tangent = rows->labels.items[row] != 0,
                       .error = error};
    met.orbit.ends[SOURCE].states = kept + SEGMENT_SADDLES;
    met.orbit.ends[TARGET].states = kept + SEGMENT_SADDLES + 2 * met.orbit.ends[SOURCE].period;
    vector_copy(COUNT_OF(met.multipliers), kept + SEGMENT_MULTIPLIERS, met.multipliers);
    const known_orbit *known = find_sighting(
        w, &met,
        same_within(met.tangent || w->along.count == 2 ? SAME_TANGENT_ORBIT : SAME_IN_PICTURE, 0));
    if (known)
        return known->curve == w->curves ? END_CLOSED : END_JOINED;
    met.orbit = connecting_orbit_copy(&met.orbit, w->memory);
    w->memory->failed = w->memory->failed || !LIST_PUSH(w->seen, met);
    return END_NONE;
}

static end_reason adopt_rows(const orbit_segment *l, const path *from, path *to) {
    const size_t m = l->w->along.count, states = to->size - m;
    end_reason end = END_NONE;
    for (size_t i = 0, tangencies = 0; i < path_count(from) && end == END_NONE; i++) {
        const unsigned label = from->labels.items[i];
        const double *kept = path_kept(from, i);
        double *row = path_add(to, label);
        if (!row) {
            l->w->memory->failed = true;
            break;
        }
        vector_copy(states, kept + SEGMENT_SADDLES, row);
        vector_copy(m, kept - m, row + states);
        const double of_curve[KEPT_MULTIPLIERS] = {[KEPT_STABILITY] = STABILITY_SADDLE,
                                                   [KEPT_CRITICALITY] = CRITICALITY_UNKNOWN,
                                                   [KEPT_COEFFICIENT] = NAN};
        vector_copy(m == 1 ? CONNECTION_VALUES : KEPT_MULTIPLIERS, m == 1 ? kept : of_curve,
                    row + to->size);
        vector_copy(m == 1 ? 0 : 4, kept + SEGMENT_MULTIPLIERS, row + to->size + KEPT_MULTIPLIERS);
        if (label || vector_holds(l->w->landing_count, l->w->landings, kept[-1]))
            end = sight(l, from, i, label ? l->errors.items[tangencies++] : 0);
    }
    effort_add(&to->cost, &from->cost);
    return end;
}

static course course_of(const orbit_segment *l, arena *memory) {
    static const double ones[] = {1, 1};
    const orbit_follower *w = l->w;
    const size_t states = 2 * l->shape.count;
    double *lower = arena_doubles(memory, l->size), *upper = arena_doubles(memory, l->size);
    unsigned logarithmic = 0;
    for (size_t i = 0; !memory->failed && i < states; i++) {
        const double margin = w->view->turn[i % 2] > 0 ? (double)INFINITY : MANIFOLD_MARGIN;
        lower[i] = smaller(w->view->lower[i % 2], l->shape.states[i]) - margin;
        upper[i] = larger(w->view->lower[i % 2] + 1, l->shape.states[i]) + margin;
    }
    for (size_t b = 0; !memory->failed && b < w->along.count && b < COUNT_OF(w->along.ranges);
         b++) {
        lower[states + b] = w->along.ranges[b].lower;
        upper[states + b] = w->along.ranges[b].upper;
        logarithmic |= w->along.ranges[b].logarithmic ? 1U << b : 0;
    }
    return (course){.lower = lower,
                    .upper = upper,
                    .logarithmic = logarithmic,
                    .scale = ones,
                    .landings = w->landings,
                    .landing_count = w->landing_count,
                    .min_step = SHORTEST_STEP,
                    .max_step = LONGEST_STEP,
                    .max_points = MOST_ROWS};
}

/* What one segment hands to the next. */
typedef struct orbit_handover {
    connecting_orbit orbit;
    int way; /* at the start, which way to go; then 0 */
    bool sliding, with_row;
    double step;
    size_t flat_segments;
    arena memory;
} orbit_handover;

static void aim(const orbit_segment *l, const orbit_handover *handover, const double *u,
                double *heading) {
    const size_t states = 2 * l->shape.count;
    double sine = 0, noise = 0, direction[2];
    if (!handover->way) {
        vector_copy(states, l->shape.heading, heading);
        vector_copy(l->size - states, l->shape.rates, heading + states);
    } else if (handover->sliding && projection_sine(l->equations, u, &sine, &noise)) {
        double *own = heading + 2 * projection_core(l->equations, direction);
        vector_step(2, own, handover->way, direction, own);
    } else
        heading[l->size - 1] = handover->way;
}

static void hand_on(const orbit_segment *l, orbit_handover *handover) {
    arena memory = {0};
    connecting_orbit reached = connecting_orbit_at(l, l->reached);
    reached.heading = l->tangent;
    vector_copy(l->w->along.count, l->tangent + 2 * reached.count, reached.rates);
    handover->orbit = connecting_orbit_copy(&reached, &memory);
    arena_free(&handover->memory);
    handover->memory = memory;
    handover->way = 0;
    handover->with_row = false;
    l->w->memory->failed = l->w->memory->failed || memory.failed;
}

static end_reason trace(orbit_segment *l, orbit_handover *handover, path *rows, arena *memory) {
    static const double finest = FINEST_STEP;
    orbit_follower *w = l->w;
    const size_t states = 2 * l->shape.count, m = w->along.count;
    l->size = states + m;
    l->equations = projection_create(memory, w->view, &w->along, l->ends, &l->shape);
    l->reached = arena_doubles(memory, l->size);
    l->tangent = arena_doubles(memory, l->size);
    l->work = arena_doubles(memory, 2 * l->size);
    double *start = arena_doubles(memory, l->size), *heading = arena_doubles(memory, l->size);
    size_t *group = ARENA_NEW(memory, size_t, states);
    const course route = course_of(l, memory);
    if (memory->failed)
        return END_INTERRUPTED;
    for (size_t i = 0; i < states; i++)
        group[i] = i % 2;
    vector_copy(states, l->shape.states, start);
    vector_copy(m, l->shape.values, start + states);
    aim(l, handover, start, heading);
    curve_methods methods = of_connection;
    methods.determinant = m == 1 ? determinant : NULL;
    const curve shape = {.self = l,
                         .methods = &methods,
                         .size = l->size,
                         .parameter_count = m,
                         .group = group,
                         .group_count = 2,
                         .test_count = m == 1,
                         .extra_count = 1,
                         .kept_count = SEGMENT_SADDLES + 2 * (l->shape.ends[SOURCE].period +
                                                              l->shape.ends[TARGET].period),
                         .finest = &finest};
    segment_start from = {start, heading, handover->step, handover->with_row};
    path traced;
    failure why;
    const bool entered = trace_segment(&shape, &route, &from, w->s->watch, &traced, &why);
    memory->failed = memory->failed || (!entered && why.kind != FAILURE_NUMERIC);
    const end_reason met = adopt_rows(l, &traced, rows);
    const end_reason end = met != END_NONE ? met : entered ? traced.ends[1] : END_STALLED;
    path_free(&traced);
    handover->step = from.step;
    if (end == END_NONE)
        hand_on(l, handover);
    return end;
}

static end_reason follow_segment(orbit_follower *w, moving_saddle *ends, orbit_handover *handover,
                                 path *rows) {
    const saddle *const saddles[] = {ends[SOURCE].shape, ends[TARGET].shape};
    for (size_t b = 0; b < w->along.count; b++)
        w->view->parameters[w->along.ranges[b].parameter] = handover->orbit.values[b];
    if (!moving_saddle_put(&ends[SOURCE], w->view) || !moving_saddle_put(&ends[TARGET], w->view))
        return END_DEGENERATE;
    arena memory = {0};
    orbit_segment l = {.w = w,
                       .ends = ends,
                       .shape = connecting_orbit_fit(&handover->orbit, w->view, saddles, &memory)};
    const end_reason end = l.shape.count ? trace(&l, handover, rows, &memory) : END_DEGENERATE;
    w->memory->failed = w->memory->failed || memory.failed;
    free(l.errors.items);
    arena_free(&memory);
    handover->flat_segments = l.flat ? handover->flat_segments + 1 : 0;
    return end == END_NONE && handover->flat_segments >= MOST_FLAT_SEGMENTS ? END_DEGENERATE : end;
}

static end_reason follow_way(orbit_follower *w, orbit_handover handover, path *rows) {
    const size_t most = path_count(rows) + MOST_ROWS;
    arena memory = {0};
    moving_saddle ends[ORBIT_ENDS] = {0};
    end_reason end = END_NONE;
    for (size_t i = 0; i < ORBIT_ENDS; i++)
        if (!moving_saddle_init(&ends[i], &memory, w->view, handover.orbit.ends[i]))
            w->memory->failed = true;
    while (end == END_NONE)
        end = w->memory->failed          ? END_INTERRUPTED
              : path_count(rows) >= most ? END_MAX_POINTS
                                         : follow_segment(w, ends, &handover, rows);
    for (size_t i = 0; i < ORBIT_ENDS; i++)
        moving_saddle_free(&ends[i]);
    arena_free(&handover.memory);
    arena_free(&memory);
    return end;
}

follow_outcome follow_orbit(orbit_follower *w, const connecting_orbit *start, bool sliding,
                            path *rows) {
    const size_t earlier = w->seen.count;
    *rows = (path){.size = 2 * start->ends[SOURCE].period + w->along.count,
                   .kept_count = w->along.count == 1 ? CONNECTION_VALUES : KEPT_MULTIPLIERS + 4};
    orbit_handover handover = {*start, -1, sliding, true, LONGEST_STEP / 10, 0, {0}};
    const end_reason back = follow_way(w, handover, rows);
    path_reverse(rows);
    handover.way = 1;
    handover.with_row = false;
    const bool done = back == END_CLOSED || back == END_JOINED || !path_count(rows);
    rows->ends[1] = done ? back : follow_way(w, handover, rows);
    rows->ends[0] = back;
    const follow_outcome outcome = back == END_JOINED || rows->ends[1] == END_JOINED
                                       ? FOLLOWED_BEFORE
                                   : path_count(rows) > 1 ? FOLLOWED
                                                          : NOT_FOLLOWED;
    if (outcome == FOLLOWED)
        w->curves++;
    else {
        w->seen.count = earlier;
        path_free(rows);
    }
    return outcome;
}
