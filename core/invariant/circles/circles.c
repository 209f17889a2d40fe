#include "invariant/circles/circles.h"

#include "base/number.h"
#include "base/vector.h"
#include "bifurcation/cycles/multipliers.h"
#include "invariant/circles/birth.h"
#include "invariant/circles/segment.h"
#include "invariant/circles/stability.h"
#include "model/evaluation/turns.h"

/* The matrices of a mesh grow as the square of this, and the time as its cube. */
enum { MOST_DIMENSIONS = 64 };

/* The first circle's radius, as a part of the variables' sizes. It is an ellipse to about that part
 * of itself, and rounding blurs it by the inverse. Smaller ones are tried if it fails. */
#define FIRST_RADIUS 1e-3
#define SMALLER_RADIUS 0.1
enum { RADII = 4 };
/* A family has shrunk to a point below this part of its first radius. */
#define SHRUNK 0.7
/* The Neimark-Sacker point that it ends on is then within so many radii of its centre, and within
 * this part of the range. */
#define JOINING_RADII 3
#define JOINING_RANGE 0.01

/* A family diverges if it grows so many times while its parameter keeps within this part of the
 * range: a few thousand roundings. Round a point at zero, whose size is taken to be 1, circles that
 * are merely large move it by the square of their share of the final size. */
#define RUNAWAY 1e9
#define UNMOVED 1e-12

/* Errors, as parts of the radius. A mesh aims at a third of what is tolerated, and a row may have
 * ten times that, which is still well within 1e-8. */
#define TOLERATED 3e-10
#define AIM (1.0 / 3)
#define ABOVE_NOISE 10
/* Where the finest mesh does not reach that, or the family crawls, more is tolerated, up to this.
 * With more, a curve may pass for invariant where there is no circle. */
#define LOOSEST 3e-7
/* Meshes in a row that took no step. Each may have 2.5 times the spans of the last. */
enum { MOST_ADAPTATIONS = 7 };
/* A family crawls if its steps are below this scaled length, or on a fine mesh, where they are
 * dear, below the second. It is given up after so many such segments at the loosest tolerance. */
#define CRAWL 1e-5
#define CRAWL_WHEN_FINEST 3e-3
enum { MOST_CRAWLS = 8, NEARLY_MOST_SPANS = 3 * MOST_SPANS / 4 };

typedef struct circle_follower {
    segment_task task;
    const special_point *origin;
    bool *reached; /* for each special point, whether a family has it */
    return_map f;
    double *centre, *first, *second;
    arena memory;
    mesh knots;
    segment_handover handover;
    double first_radius;
    double wanted; /* the error that is tolerated, but for noise */
} circle_follower;

static double parameter_of(const study *s, const special_point *point) {
    return point->parameters[s->request->along.parameter];
}

static void add_point_row(circle_follower *w, const special_point *point) {
    const size_t n = w->f.n;
    double *row = path_add(&w->task.family->rows, point_bit(POINT_NS));
    if (!row) {
        w->memory.failed = true;
        return;
    }
    double *kept = row + 1;
    row[0] = parameter_of(w->task.s, point);
    kept[CIRCLE_STABLE] = CIRCLE_IS_UNSURE;
    kept[CIRCLE_ROTATION] = point->angle / (2 * M_PI);
    kept[CIRCLE_ERROR] = point->state_error + FEW_ULPS;
    kept[CIRCLE_EXPONENT] = 0;
    for (size_t i = 0; i < 2 * n * point->period; i++)
        kept[CIRCLE_EXTREMES + i] = point->states[i / 2];
    if (w->task.meter)
        outputs_over_cycle(w->task.meter, point->period, point->states, point->parameters,
                           kept + circle_statistics_at(n, point->period));
}

static void replace_mesh(circle_follower *w, mesh *next) {
    w->memory.failed = w->memory.failed || w->knots.memory.failed || next->memory.failed;
    arena_free(&w->knots.memory);
    w->knots = *next;
}

static bool crawls(const circle_follower *w) {
    return w->handover.step <
           (w->knots.shape.spans < NEARLY_MOST_SPANS ? CRAWL : CRAWL_WHEN_FINEST);
}

/* Accuracy is given up for progress, and is taken back where the circle has become simpler. */
static void choose_tolerance(circle_follower *w) {
    if (w->knots.shape.spans == MOST_SPANS)
        w->wanted = larger(w->wanted, w->handover.error) / AIM;
    else if (crawls(w))
        w->wanted /= AIM;
    else if (w->knots.shape.spans < MOST_SPANS / 2)
        w->wanted *= AIM;
    w->wanted = clamp(w->wanted, TOLERATED, LOOSEST);
    w->handover.tolerated = larger(w->wanted, ABOVE_NOISE * w->handover.noise);
}

static bool adapt(circle_follower *w, double aim) {
    const segment_handover *handover = &w->handover;
    choose_tolerance(w);
    w->f.parameter_scale = study_width_at(w->task.s, handover->parameter);
    mesh next = {0};
    const bool made = mesh_adapt(&next, &w->knots, aim * handover->tolerated / handover->error);
    replace_mesh(w, &next);
    return made;
}

/* Newton's method has failed on a new mesh. Its curve is put back, to be tried more leniently. */
static bool retreat(circle_follower *w) {
    if (!w->handover.begun || w->knots.memory.failed || w->wanted == LOOSEST)
        return false;
    spline_set(&w->knots.shape, w->knots.controls);
    w->wanted /= AIM * AIM;
    return true;
}

/* Traces one segment, on as many meshes as it takes to find one that is fine enough. */
static end_reason advance(circle_follower *w) {
    for (int attempt = 0; attempt < MOST_ADAPTATIONS; attempt++) {
        end_reason end = END_NONE;
        const segment_outcome outcome = segment_trace(&w->task, &w->knots, &w->handover, &end);
        if (outcome == SEGMENT_TRACED)
            return end;
        const bool exhausted = w->knots.shape.spans == MOST_SPANS && w->wanted == LOOSEST;
        if (exhausted || (outcome == SEGMENT_NOT_ENTERED && !retreat(w)) ||
            !adapt(w, pow(AIM, attempt + 2)))
            break;
    }
    return END_STALLED;
}

static bool skips_landing(const circle_follower *w) {
    const path *rows = &w->task.family->rows;
    for (size_t i = 0; i < w->task.landing_count; i++)
        if (sign_of(w->task.landings[i] - path_parameter(rows, 0)) *
                sign_of(path_parameter(rows, 1) - w->task.landings[i]) >
            0)
            return true;
    return false;
}

static void cut_at(circle_family *family, size_t rows) {
    family->rows.labels.count = rows;
    family->rows.values.count = rows * (family->rows.size + family->rows.kept_count);
    while (family->drawings.count && family->drawings.items[family->drawings.count - 1].row >= rows)
        family->drawings.count--;
    while (family->folds.count && family->folds.items[family->folds.count - 1].row >= rows)
        family->folds.count--;
}

static end_reason begin(circle_follower *w) {
    end_reason end = END_STALLED;
    for (int attempt = 0; attempt < RADII && !w->memory.failed; attempt++) {
        const double factor = attempt ? SMALLER_RADIUS : FIRST_RADIUS;
        vector_scale(w->f.n, factor, w->first);
        vector_scale(w->f.n, factor, w->second);
        w->first_radius = FIRST_RADIUS * pow(SMALLER_RADIUS, attempt);
        cut_at(w->task.family, 1);
        w->wanted = TOLERATED;
        w->handover = (segment_handover){.parameter = parameter_of(w->task.s, w->origin),
                                         .step = INFINITY,
                                         .tolerated = TOLERATED,
                                         .last = CIRCLE_IS_NEUTRAL,
                                         .amplified = 1 / w->first_radius};
        w->f.parameter_scale = study_width_at(w->task.s, w->handover.parameter);
        mesh ellipse = {0};
        const bool made = mesh_of_ellipse(&ellipse, &w->f, w->centre, w->first, w->second);
        replace_mesh(w, &ellipse);
        end = made ? advance(w) : END_STALLED;
        if (end == END_INTERRUPTED || (w->handover.begun && !skips_landing(w)))
            break;
    }
    return end;
}

/* The variables' sizes follow the circle as it grows. */
static bool within_bounds(circle_follower *w, size_t row) {
    const double *extremes = path_kept(&w->task.family->rows, row) + CIRCLE_EXTREMES;
    const size_t n = w->f.n;
    bool within = true;
    for (size_t k = 0; k < 2 * n * w->f.period; k++) {
        const size_t i = k / 2 % n;
        const variable_bounds own = problem_bounds(&w->task.s->posed, i);
        const double value = problem_nearest(&w->task.s->posed, i, extremes[k]);
        within = within && !(value < own.lower || value > own.upper);
        if (k < 2 * n && !w->f.logarithmic[i] && turn_length(w->f.plugin, i) == 0)
            w->f.scale[i] = larger(fabs(extremes[k]), w->f.scale[i]);
    }
    return within;
}

static size_t stage_at_centre(const circle_follower *w, const special_point *point) {
    const chart *frame = &w->knots.frame;
    for (size_t stage = 0; stage < point->period; stage++) {
        bool near = true;
        vector_copy(w->f.n, point->states + stage * w->f.n, w->centre);
        return_map_point(&w->f, w->centre);
        for (size_t k = 0; k < w->f.n; k++) {
            const size_t i = frame->variable[k];
            near = near && fabs(turn_difference(w->f.plugin, i, w->centre[i], frame->centre[k])) <=
                               JOINING_RADII * frame->radius * w->f.scale[i];
        }
        if (near)
            return stage;
    }
    return SIZE_MAX;
}

static void join(circle_follower *w) {
    const study *s = w->task.s;
    const special_point *points = s->found->points.items;
    size_t nearest = SIZE_MAX;
    double least = JOINING_RANGE * w->f.parameter_scale;
    for (size_t i = 0; i < s->found->points.count; i++) {
        const double gap = fabs(parameter_of(s, &points[i]) - w->handover.parameter);
        if (points[i].type == POINT_NS && points[i].period == w->f.period && gap < least &&
            stage_at_centre(w, &points[i]) != SIZE_MAX) {
            nearest = i;
            least = gap;
        }
    }
    if (nearest == SIZE_MAX) {
        notes_warn(s->warnings, WARNING_BRANCH_MISSING,
                   "an invariant circle shrinks to a cycle near %s = %s, on a branch that was not "
                   "traced; 'from: all' may find it",
                   study_parameter_name(s), number_rounded(w->handover.parameter, 7).text);
        return;
    }
    special_point met = points[nearest];
    const size_t stage = stage_at_centre(w, &met), count = met.period * w->f.n;
    met.states = arena_doubles(&w->memory, count);
    for (size_t i = 0; met.states && i < count; i++)
        met.states[i] = points[nearest].states[(i + stage * w->f.n) % count];
    if (met.states)
        add_point_row(w, &met);
    w->reached[nearest] = true;
}

/* As the circles of a linear map do. */
static bool grows_without_end(const circle_follower *w) {
    const double moved = w->handover.parameter - parameter_of(w->task.s, w->origin);
    return fabs(moved) < UNMOVED * w->f.parameter_scale &&
           vector_largest(w->f.n, w->f.scale) >
               RUNAWAY * larger(1, vector_largest(w->f.n, w->origin->scale));
}

static end_reason follow(circle_follower *w) {
    circle_family *family = w->task.family;
    size_t checked = 1, slow_segments = 0;
    for (end_reason end = begin(w); !w->memory.failed; end = advance(w)) {
        for (; checked < path_count(&family->rows); checked++)
            if (!within_bounds(w, checked)) {
                cut_at(family, checked);
                return END_BOUNDS;
            }
        slow_segments += crawls(w) && w->wanted == LOOSEST;
        if (end == END_STALLED || end == END_DEGENERATE || slow_segments > MOST_CRAWLS)
            return END_STALLED;
        if (end != END_NONE)
            return end;
        if (grows_without_end(w))
            return END_DIVERGED;
        if (!adapt(w, AIM))
            return END_STALLED;
        if (w->knots.frame.radius < SHRUNK * w->first_radius) {
            join(w);
            return END_JOINED;
        }
    }
    return END_INTERRUPTED;
}

static void warn_of_end(const study *s, const path *rows, size_t id) {
    const end_reason end = rows->ends[1];
    const number_text last = number_rounded(path_parameter(rows, path_count(rows) - 1), 7);
    if (end == END_STALLED)
        notes_warn(
            s->warnings, WARNING_ENDS_EARLY,
            "circle %zu is not followed beyond %s = %s, where the method gives up; the circle "
            "may go on, or be about to break up (a sweep shows which, if it attracts)",
            id, study_parameter_name(s), last.text);
    if (end == END_DOMAIN || end == END_MAX_POINTS || end == END_DIVERGED)
        notes_warn(s->warnings, WARNING_ENDS_EARLY, "circle %zu ends early at %s = %s (%s)", id,
                   study_parameter_name(s), last.text, end_name(end));
}

static void refuse(const study *s, const special_point *point, const char *reason) {
    notes_warn(s->warnings, WARNING_NO_CIRCLE,
               "no invariant circle is followed from the NS point at %s = %s: %s",
               study_parameter_name(s), number_rounded(parameter_of(s, point), 10).text, reason);
}

static const char *obstacle(circle_follower *w) {
    const special_point *point = w->origin;
    if (point->paired || point_freedom(w->f.plugin, point) > 1)
        return "more than one pair of multipliers is critical there";
    if (w->f.n > MOST_DIMENSIONS)
        return "the model has more than 64 variables";
    if (!birth_plane(&w->f, point, &w->memory, w->centre, w->first, w->second))
        return "the map has no derivative there";
    return NULL;
}

static void family_free(circle_family *family) {
    path_free(&family->rows);
    free(family->drawings.items);
    free(family->folds.items);
}

static bool follow_from(circle_follower *w, circle_families *found) {
    const study *s = w->task.s;
    const special_point *point = w->origin;
    const size_t n = s->posed.plugin->variable_count, id = found->families.count + 1;
    circle_family family = {.period = point->period, .branch = point->carrier};
    family.rows = (path){.size = 1,
                         .kept_count = circle_statistics_at(n, point->period) +
                                       statistics_count(s->posed.outputs)};
    w->task.family = &family;
    w->task.meter = output_meter_create(&w->memory, s->posed.outputs);
    return_map_init(&w->f, &w->memory, s->posed.plugin, point->period, s->request->along.parameter,
                    point->parameters, point->scale);
    w->centre = arena_doubles(&w->memory, n);
    w->first = arena_doubles(&w->memory, n);
    w->second = arena_doubles(&w->memory, n);
    const char *reason = w->memory.failed ? NULL : obstacle(w);
    if (!reason && !w->memory.failed) {
        add_point_row(w, point);
        family.rows.ends[0] = END_JOINED;
        family.rows.ends[1] = w->memory.failed ? END_NONE : follow(w);
        if (path_count(&family.rows) < 2 && family.rows.ends[1] == END_STALLED)
            reason =
                "no small smooth circle is found beside it, as at a strong resonance, or where "
                "the coefficient is zero";
    }
    const bool ok = !w->memory.failed && !w->knots.memory.failed;
    if (ok && reason)
        refuse(s, point, reason);
    if (ok && !reason) {
        stability_settle(s, &family, id);
        warn_of_end(s, &family.rows, id);
        if (LIST_PUSH(found->families, family))
            return true;
    }
    family_free(&family);
    return ok && reason;
}

bool circles_follow(const study *s, double drawn_at, circle_families *found, failure *why) {
    const continuation_request *request = s->request;
    double *landings = arena_doubles(&found->memory, request->report_count + 1);
    bool *reached = ARENA_NEW(&found->memory, bool, s->found->points.count);
    if (found->memory.failed)
        return FAIL_MEMORY(why);
    vector_copy(request->report_count, request->report_at, landings);
    landings[request->report_count] = drawn_at;
    for (size_t i = 0; i < s->found->points.count; i++) {
        if (s->found->points.items[i].type != POINT_NS || reached[i])
            continue;
        if (!watcher_proceed(s->watch, "following circles", found->families.count, 0))
            break;
        circle_follower w = {.task = {s, landings,
                                      request->report_count + (isnan(drawn_at) ? 0 : 1), NULL,
                                      &found->memory, NULL},
                             .origin = &s->found->points.items[i],
                             .reached = reached};
        const bool ok = follow_from(&w, found);
        arena_free(&w.knots.memory);
        arena_free(&w.memory);
        if (!ok)
            return FAIL_MEMORY(why);
    }
    return true;
}

void circles_free(circle_families *found) {
    for (size_t i = 0; i < found->families.count; i++)
        family_free(&found->families.items[i]);
    free(found->families.items);
    arena_free(&found->memory);
    *found = (circle_families){0};
}
