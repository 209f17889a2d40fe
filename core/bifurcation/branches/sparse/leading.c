#include "bifurcation/branches/sparse/leading.h"

#include "base/vector.h"
#include "numerics/solve/eigen.h"

/* A part of the spectrum is followed if it is within this part of the last watched modulus. The
 * outline is drawn again when the Jacobian has moved by half of that. */
#define RUNNER_UP 0.1
/* In radians: a cluster stands for all that the outline has within this angle of it, but
 * for no more than this part of the way to the real axis. A map near to the identity has all that
 * matters at small angles. */
#define WEDGE 0.15
#define OF_ANGLE 0.5
/* The shift that magnifies a blurred end is this many times nearer than the blur. */
#define MAGNIFIED 4
/* Of its modulus: a point of the outline this near to a known multiplier is that one. */
#define KNOWN 1e-6
/* Multipliers below this modulus are nowhere near a crossing, however many they are. */
#define HARMLESS 0.9
/* A value is within this many residuals of a multiplier, unless the matrix is far from normal. */
#define RESIDUALS 3
/* A cluster is extrapolated over at most this many times the stretch that it is known on, and from
 * values of the parameter that are at least this part of that stretch apart. */
#define FARTHEST_GUESS 4
#define NEAREST_NODE 1e-3
/* Of its modulus: how far a cluster is taken to have moved, where that cannot be extrapolated. */
#define UNFORESEEN 0.01
/* Jacobians whose rows add up to less have only multipliers of zero. */
#define NOTHING 1e-12
enum { MOST_CLUSTERS = 8, NODES = 3, BOUND_RESTARTS = 2, MOST_ADAPTATIONS = 12 };

/* A cluster at the last few points. */
typedef struct track {
    size_t count;
    double at[NODES];
    double complex tops[NODES];
    double margin;
} track;

struct leading {
    size_t wanted;
    monodromy *balanced;
    balance *units;
    shift_invert *search;
    multiplier_set found;
    double *outlined; /* the Jacobians when the outline was last drawn */
    ritz_value *outline;
    track tracks[MOST_CLUSTERS], next[MOST_CLUSTERS];
    spectral_cluster clusters[MOST_CLUSTERS];
    size_t track_count, count; /* before this point, and at it */
    bool begun, plain, crowded;
    bool sensitive; /* the units have had to be adapted, and are then checked at every point */
    double last_floor;
    double ends[2]; /* how far the outline reaches to the right, and to the left */
};

leading *leading_create(arena *memory, const large_model *model, size_t period, size_t wanted) {
    leading *w = ARENA_NEW(memory, leading, 1);
    monodromy *balanced = monodromy_create(memory, model, period);
    if (!w || !balanced)
        return NULL;
    const size_t room = (wanted + 1) * 4 * MOST_CLUSTERS; /* a cluster may have so many */
    *w = (leading){.wanted = wanted,
                   .balanced = balanced,
                   .units = balance_create(memory, model),
                   .search = shift_invert_create(memory, balanced, wanted),
                   .found = {ARENA_NEW(memory, ritz_value, room), 0, room, 0},
                   .outlined = arena_doubles(memory, period * model->pattern.count),
                   .outline = ARENA_NEW(memory, ritz_value, model->n),
                   .plain = true};
    return memory->failed ? NULL : w;
}

void leading_free(leading *w) {
    if (w)
        monodromy_free(w->balanced);
}

bool leading_was_crowded(const leading *w) {
    return w->crowded;
}

monodromy *leading_balanced(leading *w, const monodromy *plain, const double **logs) {
    balance_choose(w->units, plain);
    balance_apply(w->units, plain, w->balanced);
    *logs = balance_logs(w->units);
    return w->balanced;
}

double leading_lower_bound(leading *w, const monodromy *plain, double complex top, uint64_t trial) {
    const double *logs = NULL;
    const ritz_value *values = NULL;
    leading_balanced(w, plain, &logs);
    w->sensitive =
        w->sensitive || (cabs(top) > NOTHING &&
                         balance_adapt(w->units, w->balanced, top * (1 + KNOWN)) > SENSITIVE);
    if (w->sensitive)
        return 0;
    double bound = 0;
    for (size_t i = shift_invert_outline(w->search, BOUND_RESTARTS, 1 + trial, &values); i-- > 0;)
        bound = larger(bound, cabs(values[i].value) - RESIDUALS * values[i].residual);
    return bound;
}

/* The least modulus that is watched, as far as is known. */
static double floor_of(const leading *w) {
    return w->found.count >= w->wanted ? cabs(w->found.items[w->wanted - 1].value) : 0;
}

static bool extrapolate(const track *t, double parameter, double complex *guess) {
    double stretch = 0;
    *guess = 0;
    for (size_t i = 0; i < t->count; i++) {
        double weight = 1;
        for (size_t j = 0; j < t->count; j++)
            weight *= i == j ? 1 : (parameter - t->at[j]) / (t->at[i] - t->at[j]);
        *guess += weight * t->tops[i];
        stretch = larger(stretch, fabs(t->at[i] - t->at[0]));
    }
    return fabs(parameter - t->at[0]) <= FARTHEST_GUESS * stretch;
}

static void add_node(track *t, double parameter, double complex top) {
    track grown = {1, {parameter}, {top}, t->margin};
    double stretch = 0;
    for (size_t i = 0; i < t->count; i++)
        stretch = larger(stretch, fabs(t->at[i] - parameter));
    for (size_t i = 0; i < t->count && grown.count < NODES; i++)
        if (fabs(t->at[i] - parameter) > NEAREST_NODE * stretch &&
            fabs(t->at[i] - parameter) > NEAREST_NODE * NEAREST_NODE * fabs(parameter)) {
            grown.at[grown.count] = t->at[i];
            grown.tops[grown.count++] = t->tops[i];
        }
    *t = grown;
}

static bool is_in_view(const leading *w, double complex z) {
    for (size_t i = 0; i < w->count; i++)
        if (cabs(z - w->clusters[i].shift) <= w->clusters[i].radius)
            return true;
    return false;
}

static double off_axis(double complex z) {
    return atan2(fabs(cimag(z)), fabs(creal(z)));
}

/* For a place z that is known to within `error`. */
static bool in_wedge(double complex z, double complex top, double error) {
    const double wedge = OF_ANGLE * larger(off_axis(z), off_axis(top)) + error / cabs(z);
    return fabs(carg(z / top)) <= smaller(WEDGE, wedge);
}

static bool is_covered(const leading *w, double complex z, double error) {
    for (size_t i = 0; i < w->count; i++)
        if (w->clusters[i].whole && in_wedge(z, w->clusters[i].top, error) &&
            cabs(z) <= cabs(w->clusters[i].top) * (1 + KNOWN))
            return true;
    for (size_t i = 0; i < w->found.count; i++)
        if (cabs(z - w->found.items[i].value) <= KNOWN * cabs(z))
            return true;
    return false;
}

/* Climbs from here, and on from any cluster that has too few multipliers. `past` may be NULL. */
static bool explore(leading *w, bearing from, const track *past, double parameter) {
    for (;; past = NULL) {
        if (w->count == MOST_CLUSTERS)
            return false;
        spectral_cluster *reached = &w->clusters[w->count];
        const size_t before = w->found.count;
        if (!shift_invert_cluster(w->search, from, &w->found, reached))
            return false;
        if (w->found.count == before)
            return true;
        track *own = &w->next[w->count++];
        *own = past ? *past : (track){0};
        for (size_t i = 0; !past && i < w->track_count; i++)
            if (cabs(w->tracks[i].tops[0] - reached->top) < RUNNER_UP * cabs(reached->top) &&
                in_wedge(w->tracks[i].tops[0], reached->top, 0))
                *own = w->tracks[i];
        own->margin = larger(reached->spread / (double)w->wanted,
                             past ? 2 * cabs(reached->top - from.near) : 0);
        add_node(own, parameter, reached->top);
        from = reached->next;
        if (reached->whole || cabs(from.near) + from.margin < floor_of(w))
            return true;
    }
}

/* False if a cluster was not where it was expected, or could not be expected anywhere. */
static bool follow_tracks(leading *w, double parameter) {
    bool foreseen = w->track_count > 0;
    for (size_t i = 0; i < w->track_count; i++) {
        const track *t = &w->tracks[i];
        bearing from = {0, t->margin};
        const bool near = extrapolate(t, parameter, &from.near);
        if (!near)
            from = (bearing){t->tops[0], larger(t->margin, UNFORESEEN * cabs(t->tops[0]))};
        const bool reached =
            is_covered(w, from.near, 0) || explore(w, from, near ? t : NULL, parameter);
        foreseen = foreseen && near && reached;
    }
    return foreseen;
}

/* How far out the spectrum may reach at this point of the outline. Where it fills an area or a
 * ring, the outline lies well inside it, and only the residual shows that. */
static double reach_of(const ritz_value *outline, size_t at) {
    for (size_t i = 0; i < at; i++)
        if (fabs(carg(outline[i].value) - carg(outline[at].value)) < WEDGE)
            return cabs(outline[at].value);
    return cabs(outline[at].value) + outline[at].residual / 2;
}

/* Climbs to each outermost part. Returns how far out one that it could not resolve may reach, or 0.
 * Raises blur[] to the height of any that only its error keeps from being a part of its own. */
static double climb_outline(leading *w, const ritz_value *values, size_t count, double parameter,
                            double *blur) {
    double unresolved = 0;
    for (size_t i = 0; i < count; i++)
        w->outline[i] = values[i];
    for (size_t i = 0; i < count; i++) {
        const ritz_value z = w->outline[i];
        const double reach = reach_of(w->outline, i);
        /* Without a residual the value has converged, and yet the shift must not sit on it. */
        const bearing from = {z.value, clamp(z.residual / RESIDUALS, KNOWN, RUNNER_UP)};
        if (cimag(z.value) < 0 || reach < (1 - RUNNER_UP) * floor_of(w) ||
            is_covered(w, z.value, 0))
            continue;
        if (is_covered(w, z.value, z.residual))
            blur[creal(z.value) < 0] = larger(blur[creal(z.value) < 0], smaller(z.residual, WEDGE));
        else if (unresolved > 0 || !explore(w, from, NULL, parameter))
            unresolved = larger(unresolved, reach);
    }
    return unresolved;
}

/* Returns as climb_outline. An end of the real axis that is blurred gets an outline of its own. */
static double follow_outline(leading *w, const monodromy *plain, double parameter) {
    const ritz_value *values = NULL;
    size_t count = shift_invert_outline(w->search, 0, 0, &values);
    vector_copy(plain->period * plain->model->pattern.count, plain->blocks, w->outlined);
    w->ends[0] = w->ends[1] = 0;
    for (size_t i = 0; i < count; i++) {
        double *end = &w->ends[creal(values[i].value) < 0];
        *end = larger(*end, fabs(creal(values[i].value)));
    }
    double blur[2] = {0}, unused[2] = {0};
    double unresolved = count ? climb_outline(w, values, count, parameter, blur) : (double)INFINITY;
    for (size_t side = 0; side < 2 && unresolved == 0; side++)
        if (blur[side] > 0) {
            const double beyond = cabs(w->found.items[0].value) + blur[side] / MAGNIFIED;
            count = shift_invert_scout(w->search, side ? -beyond : beyond, &values);
            unresolved = climb_outline(w, values, count / 2, parameter, unused);
        }
    return unresolved;
}

/* A band of real multipliers may rise from behind complex ones, where no outline shows it, as it
 * does when a pattern forms. So the real axis is searched from the largest modulus down to the
 * least that is watched, unless one cluster has all that in view. False if a find was not resolved.
 */
static bool patrol(leading *w, double side, double parameter) {
    while (w->found.count && w->ends[side < 0] >= (1 - RUNNER_UP) * larger(floor_of(w), HARMLESS)) {
        const double top = cabs(w->found.items[0].value), floor = floor_of(w);
        const size_t before = w->found.count;
        if (is_in_view(w, side * top) && is_in_view(w, side * (floor + KNOWN * (top - floor))))
            break;
        const ritz_value *values = NULL;
        const size_t count =
            shift_invert_scout(w->search, side * (top + (top - floor) / 2), &values);
        size_t at = 0;
        /* The nearest falls short of the edge of its cluster by up to its residual. */
        while (at < count && (cimag(values[at].value) < 0 || is_in_view(w, values[at].value) ||
                              cabs(values[at].value) + (at ? -1 : 1) * values[at].residual < floor))
            at++;
        if (at == count)
            break;
        const bearing from = {values[at].value, larger(values[at].residual, (top - floor) * KNOWN)};
        if (!explore(w, from, NULL, parameter))
            return false;
        if (w->found.count == before)
            break;
    }
    return true;
}

/* The whole spectrum, from the product itself. */
static bool find_densely(leading *w) {
    const size_t n = w->balanced->model->n;
    arena memory = {0};
    double *matrix = arena_doubles(&memory, n * n), *axis = arena_doubles(&memory, n);
    eigenvalue *values = ARENA_NEW(&memory, eigenvalue, n);
    eigen *work = eigen_create(&memory, n);
    for (size_t j = 0; !memory.failed && j < n; j++) {
        axis[j] = 1;
        monodromy_apply(w->balanced, axis, matrix + j * n);
        axis[j] = 0;
    }
    const bool ok = !memory.failed && eigen_values(work, n, matrix, values);
    w->found.count = 0;
    for (size_t i = 0; ok && i < n; i++)
        multiplier_set_add(&w->found, (ritz_value){values[i].re + values[i].im * (double complex)I,
                                                   sqrt((double)n) * 0x1p-52 * values[i].spread});
    arena_free(&memory);
    return ok;
}

static const multiplier_set *search(leading *w, const monodromy *plain, double parameter,
                                    bool due) {
    if (due)
        balance_choose(w->units, plain);
    balance_apply(w->units, plain, w->balanced);
    w->begun = true;
    w->found.count = w->count = 0;
    const double size = monodromy_drift(plain, NULL);
    if (size < NOTHING) { /* as at a superstable state, where Arnoldi's method cannot begin */
        w->last_floor = 0;
        w->track_count = 0;
        multiplier_set_add(&w->found, (ritz_value){0, size});
        return &w->found;
    }
    w->plain = w->plain && shift_invert_plain(w->search, &w->found);
    if (w->plain)
        return &w->found;
    const bool followed = follow_tracks(w, parameter);
    double unresolved = due || !followed ? follow_outline(w, plain, parameter) : 0;
    if (unresolved <= HARMLESS && !(patrol(w, 1, parameter) && patrol(w, -1, parameter)))
        unresolved = cabs(w->found.items[0].value);
    if (unresolved > HARMLESS || !w->found.count) {
        w->plain = !w->crowded && shift_invert_plain(w->search, &w->found);
        if (w->plain || (!plugin_is_huge(plain->model->plugin) && find_densely(w)))
            w->count = 0;
        else
            w->crowded = true;
    }
    w->last_floor = floor_of(w);
    w->track_count = 0;
    for (size_t i = 0; i < w->count; i++)
        if (cabs(w->clusters[i].top) >= (1 - RUNNER_UP) * w->last_floor)
            w->tracks[w->track_count++] = w->next[i];
    return w->found.count ? &w->found : NULL;
}

const multiplier_set *leading_find(leading *w, const monodromy *plain, double parameter,
                                   double blur) {
    w->found.blur = blur;
    const bool due =
        !w->begun || monodromy_drift(plain, w->outlined) > RUNNER_UP / 2 * w->last_floor;
    const multiplier_set *found = search(w, plain, parameter, due);
    for (size_t round = 0; found && (due || w->sensitive) && cabs(found->items[0].value) > NOTHING;
         round++) {
        const double complex top = found->items[0].value;
        if (balance_adapt(w->units, w->balanced, top * (1 + KNOWN)) <= SENSITIVE)
            break;
        w->sensitive = true;
        w->track_count = 0;
        found = search(w, plain, parameter, true);
        if (round == MOST_ADAPTATIONS) {
            w->crowded = w->crowded || cabs(top) > HARMLESS;
            break;
        }
    }
    return found;
}
