/* At the point, the equations bordered by the old branch's tangent are singular. Their null vector
 * leads off the old branch, and a hyperplane a little way along it meets only the new one. For a
 * flip the equations are those of the cycle run twice, and the null vector has the form (v, -v). */
#include "bifurcation/branches/switching.h"

#include "base/names.h"
#include "base/vector.h"
#include "bifurcation/cycles/sameness.h"

/* Of the scale: clear of the singular point, and near enough for the null vector to be a good
 * guess. */
#define FIRST_REACH 1e-3
/* The new branch moves the multipliers by about the square of the reach. Where not all of them can
 * be counted at the seed, it is kept to this part of the root of the gap to the next one. */
#define OF_GAP 0.1
enum { MAX_TRIES = 40, MAX_DIRECTIONS = 24 }; /* these limit the time spent on one point */

/* A failed try shortens the reach, or an invader's scale. After MOST_OUTSIDE seeds beyond the
 * limits, the branch is taken to leave them. */
enum { REACH_SHRINK = 4, INVADER_SHRINK = 8, MOST_OUTSIDE = 4 };
/* Any nearer, and a seed of the same period would pass for a point of the old branch. A doubled
 * cycle is told by its period, down to a few hundred roundings. */
#define LEAST_REACH 1e-8
#define LEAST_DOUBLED_REACH 1e-13
/* The solve may roam SOLVE_REACH of the scale, but a seed beyond FARTHEST_SEED is of another
 * branch. */
#define SOLVE_REACH 0.1
#define FARTHEST_SEED (5 * FIRST_REACH)
/* A seed as uncertain as a double root has not left the singular point. */
#define DOUBLE_ROOT 1e-8
/* A multiplier this near the circle, the error of finite differences, may be on either side. */
#define ON_CIRCLE 1e-9
/* A doubled cycle is born with a multiplier of +1. Within this, it is far from its own flip. */
#define NEWBORN 0.1
/* A length or a gap counts if it is this many times its noise. */
enum { CLEAR_OF_NOISE = 100 };
/* This part of the reach moves the parameter off a singular value, and hardly moves the guess. */
#define NUDGE 1e-4
/* An invader's scale is raised over 14 decades, until the rest move by more than a double root's
 * error. */
enum { MOST_RAISES = 7, RAISE = 100 };
#define VISIBLE 1e-7
/* A parabola misses a smooth branch's origin by about FIRST_REACH squared of the length, and its
 * weights amplify noise about fivefold. A branch that only passes by is missed by more. */
#define PARABOLA_MISS 1e-5
enum { PARABOLA_NOISE = 10 };

typedef struct switcher {
    const algebra *a;
    const study *s;
    const special_point *point;
    size_t n, k, size; /* of the new cycle */
    size_t direction;
    bool lopsided;
    void *equations;
    double first_reach;
    double *origin, *u, *variables, *way, *kept, *foot;
    double *spare; /* the first seed that did not lead back */
    bool has_spare;
    const double *scale;
} switcher;

/* With a multiplier at +1 too, as in a species that breeds once, the doubled cycle need not be
 * (v, -v), and its two sides are different cycles. */
static bool lopsided(const study *s, const special_point *point) {
    return point_freedom(s->posed.plugin, point) > point->multiplicity;
}

/* One side of a branch point may stay too close to the old branch to be told from it. */
static bool two_sided(const study *s, const special_point *point) {
    return point->type == POINT_BP || lopsided(s, point);
}

size_t switching_directions(const algebra *a, const special_point *point) {
    const study *s = a->s;
    const size_t n = s->posed.plugin->variable_count;
    const size_t shapes = a->watched || point_freedom(s->posed.plugin, point) == 1
                              ? 1
                              : 1 + (n < MAX_DIRECTIONS ? 2 * n : MAX_DIRECTIONS);
    return two_sided(s, point) ? 2 * shapes : shapes;
}

static bool doubling(const switcher *w) {
    return w->k > w->point->period;
}

/* After a generic one come each variable alone, then each less its neighbour: the shapes that
 * symmetry and extinction give to branches. */
static double forcing(const switcher *w, size_t at) {
    const size_t variable = (w->direction - 1) / 2;
    if (w->direction == 0)
        return w->point->multiplicity > 1 ? 1 : 0.5 + scatter(9, at) * scatter_sign(10, at);
    return (at == variable) - (w->direction % 2 == 0 && at == (variable + 1) % w->n);
}

/* Sets w->way, with a largest scaled entry of 1, and returns the position of that entry. */
static size_t find_way(switcher *w) {
    const size_t states = w->size - 1, half = states / 2;
    double *normal = w->a->methods->normal(w->equations), *way = w->way;
    w->scale = w->a->methods->set_scale(w->equations, w->variables,
                                        study_width_at(w->s, w->origin[states]));
    for (size_t i = 0; i < w->size; i++) {
        normal[i] = doubling(w) ? i == states : w->point->tangent[i] / (w->scale[i] * w->scale[i]);
        way[i] = i < (doubling(w) ? half : states) ? forcing(w, i) * w->scale[i] : 0;
    }
    if (!w->a->methods->null_vector(w->equations, w->point, w->origin, way))
        return NOT_FOUND;
    for (size_t i = 0; doubling(w) && !(w->lopsided && w->direction) && i < half; i++) {
        way[i] -= way[half + i];
        way[half + i] = -way[i];
    }
    size_t leading = 0;
    for (size_t i = 0; i < w->size; i++)
        leading = fabs(way[i]) / w->scale[i] > fabs(way[leading]) / w->scale[leading] ? i : leading;
    vector_scale(w->size, w->scale[leading] / way[leading], way);
    for (size_t i = 0; i < w->size; i++)
        normal[i] = way[i] / (w->scale[i] * w->scale[i]);
    return vector_finite(w->size, way) ? leading : NOT_FOUND;
}

static bool absent(const switcher *w, size_t at) {
    return at + 1 < w->size && cycle_extent(w->n, 1, w->origin, at % w->n) == 0;
}

/* How far u is from the origin: in all the unknowns, or in those that were not zero there. */
static double distance(const switcher *w, bool all) {
    double most = 0;
    for (size_t i = 0; i < w->size; i++)
        if (all || !absent(w, i))
            most = larger(most, fabs(w->u[i] - w->origin[i]) / w->scale[i]);
    return most;
}

/* A doubled cycle is traced only onwards, so nothing may happen between the flip and its seed. */
static bool just_born(const switcher *w, const multiplier *all) {
    const size_t nearest = multipliers_nearest(w->n, all, 1);
    size_t now = 0, before = 0, flipping = 0;
    for (size_t i = 0; i < w->n; i++) {
        const double re = w->point->multipliers[2 * i], im = w->point->multipliers[2 * i + 1];
        const double *flip = w->point->multipliers + 2 * flipping;
        flipping = hypot(re + 1, im) < hypot(flip[0] + 1, flip[1]) ? i : flipping;
        now += i != nearest && all[i].level > 0;
    }
    size_t undecided = 0;
    for (size_t i = 0; i < w->n; i++) {
        const double re = w->point->multipliers[2 * i], im = w->point->multipliers[2 * i + 1];
        const bool on_circle =
            fabs(hypot(re, im) - 1) <= ON_CIRCLE || hypot(re + 1, im) < SPLIT_DOUBLE;
        before += i != flipping && !on_circle && hypot(re, im) > 1;
        undecided += i != flipping && on_circle;
    }
    return multiplier_gap(&all[nearest], 1) < NEWBORN && now >= before && now <= before + undecided;
}

/* Where the equations are doubly singular, rounding alone can pass for a solution. */
static bool stands_apart(const switcher *w, const multiplier *all, double reach,
                         double uncertainty) {
    const multiplier *nearest = &all[multipliers_nearest(w->n, all, 1)];
    return multiplier_gap(nearest, 1) > CLEAR_OF_NOISE * nearest->noise &&
           cycle_least_period((cycle_points){w->n, w->k, w->u, w->scale, w->s->posed.plugin},
                              laps_within(reach, uncertainty)) == w->k;
}

/* With `in_plane`, the variables that were zero stay so. */
static bool solve_at(switcher *w, double reach, bool in_plane) {
    vector_step(w->size, w->origin, reach, w->way, w->u);
    /* At the point's own parameter, a second critical multiplier makes the solve singular. */
    if (point_freedom(w->s->posed.plugin, w->point) > 1)
        w->u[w->size - 1] += NUDGE * reach * w->scale[w->size - 1];
    for (size_t i = 0; in_plane && i < w->size; i++)
        w->u[i] = absent(w, i) ? 0 : w->u[i];
    return w->a->methods->correct(w->equations, in_plane, SOLVE_REACH, w->u) &&
           distance(w, true) <= FARTHEST_SEED;
}

/* Rounding, as in 1 - exp(-y), can keep the solve from closing in on a plane such as y = 0. */
static bool solve_near(switcher *w, double reach) {
    return solve_at(w, reach, false) || (!doubling(w) && solve_at(w, reach, true));
}

static bool reach_out(switcher *w, double reach) {
    if (!solve_near(w, reach))
        return false;
    if (w->a->methods->tidy)
        w->a->methods->tidy(w->equations, w->u);
    double uncertainty = 0;
    const multiplier *all = NULL;
    if (!w->a->methods->examine(w->equations, w->u, &uncertainty, &all))
        return false;
    return !all || (uncertainty < DOUBLE_ROOT &&
                    (!w->lopsided || stands_apart(w, all, reach, uncertainty)) &&
                    (!doubling(w) || just_born(w, all)));
}

/* Of this unknown's variable, and of those that share its scale. */
static void set_size(const switcher *w, size_t at, double size) {
    const size_t *group = w->a->group;
    for (size_t i = 0; i < w->n; i++)
        if (group ? group[i] == group[at % w->n] : i == at % w->n)
            w->variables[i] = size;
}

/* An invading species has no size yet. Its scale is raised until a step in it moves the rest
 * visibly, if one ever does. */
static void size_invader(switcher *w, double side) {
    const size_t leading = find_way(w);
    if (leading == NOT_FOUND || !absent(w, leading))
        return;
    const double *size = &w->variables[leading % w->n], first = *size;
    for (int raised = 0;
         raised < MOST_RAISES && find_way(w) != NOT_FOUND && reach_out(w, side * FIRST_REACH);
         raised++) {
        if (distance(w, false) > VISIBLE)
            return;
        set_size(w, leading, *size * RAISE);
    }
    set_size(w, leading, first);
}

/* Whether the seed's branch comes from the point: the parabola through the seeds at a quarter, a
 * half and the whole of the reach must. Leaves the seed in w->u. */
static bool leads_back(switcher *w, double reach) {
    static const double weights[] = {-2, 8.0 / 3};
    const double length = distance(w, true);
    double noise = w->point->state_error;
    bool solved = true;
    vector_copy(w->size, w->u, w->kept);
    for (size_t i = 0; i < w->size; i++)
        w->foot[i] = (w->u[i] - w->origin[i]) / 3;
    for (int part = 0; solved && part < 2; part++) {
        double uncertainty = 0;
        const multiplier *unused = NULL;
        solved = solve_near(w, reach / (2 << part)) &&
                 w->a->methods->examine(w->equations, w->u, &uncertainty, &unused);
        noise += uncertainty;
        for (size_t i = 0; i < w->size; i++)
            w->foot[i] += weights[part] * (w->u[i] - w->origin[i]);
    }
    const double miss = vector_largest_scaled(w->size, w->foot, w->scale);
    vector_copy(w->size, w->kept, w->u);
    return solved && length > CLEAR_OF_NOISE * noise &&
           miss <= PARABOLA_MISS * length + PARABOLA_NOISE * noise;
}

static departure depart(switcher *w, double side) {
    double reach = w->first_reach;
    const double least = doubling(w) ? LEAST_DOUBLED_REACH : LEAST_REACH;
    int outside = 0;
    size_invader(w, side);
    for (int attempt = 0; attempt < MAX_TRIES && reach > least && outside < MOST_OUTSIDE;
         attempt++) {
        const size_t leading = find_way(w);
        if (leading == NOT_FOUND)
            break;
        const bool converged = reach_out(w, side * reach);
        const bool inside = converged && study_contains(w->s, w->k, w->u, w->scale);
        if (inside && leads_back(w, side * reach))
            return DEPARTURE_FOUND;
        if (inside && !w->has_spare) {
            vector_copy(w->size, w->u, w->spare);
            w->has_spare = true;
        }
        outside += converged && !inside;
        if (!converged && !w->has_spare && absent(w, leading) && attempt < MAX_TRIES / 2)
            set_size(w, leading, w->variables[leading % w->n] / INVADER_SHRINK);
        else
            reach /= REACH_SHRINK;
    }
    return outside ? DEPARTURE_OUTSIDE : DEPARTURE_FAILED;
}

static double first_reach(const special_point *point) {
    const double critical = point->type == POINT_PD ? -1 : 1;
    double gaps[] = {INFINITY, INFINITY};
    for (size_t i = 0; i < point->watched; i++) {
        const double gap =
            hypot(point->multipliers[2 * i] - critical, point->multipliers[2 * i + 1]);
        gaps[1] = smaller(gaps[1], larger(gaps[0], gap));
        gaps[0] = smaller(gaps[0], gap);
    }
    return smaller(FIRST_REACH, OF_GAP * sqrt(gaps[1]));
}

departure switching_seed(const algebra *a, const special_point *point, size_t direction,
                         arena *memory, seed *found) {
    const study *s = a->s;
    const size_t n = s->posed.plugin->variable_count;
    const size_t k = point->period * (point->type == POINT_PD ? 2 : 1), size = n * k + 1;
    const bool both = two_sided(s, point);
    arena scratch = {0};
    switcher w = {.a = a,
                  .s = s,
                  .point = point,
                  .n = n,
                  .k = k,
                  .size = size,
                  .direction = both ? direction / 2 : direction,
                  .lopsided = lopsided(s, point),
                  .equations = a->methods->open(a, k, FOR_SOLVING, &scratch),
                  .first_reach = first_reach(point),
                  .origin = arena_doubles(memory, size),
                  .u = arena_doubles(memory, size),
                  .variables = arena_doubles(memory, n),
                  .way = arena_doubles(&scratch, size),
                  .kept = arena_doubles(&scratch, size),
                  .foot = arena_doubles(&scratch, size),
                  .spare = arena_doubles(&scratch, size)};
    memory->failed = memory->failed || scratch.failed;
    departure result = DEPARTURE_FAILED;
    for (int side = 1; !memory->failed && side >= -1 && result != DEPARTURE_FOUND; side -= 2) {
        for (size_t i = 0; i < n * k; i++)
            w.origin[i] = point->states[i % (n * point->period)];
        w.origin[n * k] = point->parameters[s->request->along.parameter];
        vector_copy(n, point->scale, w.variables);
        const departure own = depart(&w, both && direction % 2 ? -side : side);
        result = own < result ? own : result;
    }
    if (result != DEPARTURE_FOUND && w.has_spare) {
        vector_copy(size, w.spare, w.u);
        result = DEPARTURE_UNSURE;
    }
    *found = (seed){k, w.u, w.variables, doubling(&w) ? w.origin : NULL, NAN};
    a->methods->close(w.equations);
    arena_free(&scratch);
    return result;
}
