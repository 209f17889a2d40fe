#include "invariant/manifolds/preimage_curve.h"

#include "base/vector.h"
#include "numerics/solve/newton.h"

/* The most that the tangent turns in a step, in radians. The cubic pieces are then good to 1e-10,
 * which leaves room for a preimage where the map contracts by 1e-4 across the curve. */
#define MOST_TURN 0.01
/* A step so short is taken whatever it turns: that is a corner. Beside the origin it is
 * at most a part of the state's own size, since the orbits of a crowded species come through there.
 */
#define CORNER_STEP 1e-8
#define CORNER_PART 1e-3
/* No shorter step is tried. */
#define LEAST_STEP 1e-12
/* The next step is this part of what the last would have allowed, and at most so many times it. */
#define STEP_SAFETY 0.8
#define STEP_GROWTH 2
/* A correction longer than this part of the step may have reached another curve. */
#define MOST_CORRECTION 0.2
/* A fine curve turns so many times less, which makes its cubic pieces 256 times better. */
#define FINER 4
/* A cubic piece is off by this part of its length, times its turn, times the square of how much its
 * direction or its curvature changes. An arc of a circle has a quarter of it. */
#define CUBIC_ERROR 0.02
/* A smaller variable, or entry of a tangent, is tried as 0. */
#define NEARLY_ABSENT 1e-9
/* The side on which a curve passes a cycle is unknown within so many times its blur. */
#define BLURS_APART 100
/* A blur below this has not grown from the rounding of many steps, so the curve ends in a source.
 */
#define UNGROWN_BLUR 1e-11

struct preimager {
    const scaled_map *view;
    size_t period;
    double most_turn;
    const preimage_curve *target;
    const double *normal;
    newton *solver;
    lu *matrix;
    double *through, *jacobian, *image, *aim, *slope, *ones;
    double *u, *tangent, *heading, *predicted, *trial;
};

/* The vertex that begins the chord with this length in it, which is short of the tip. */
static const double *chord_at(const preimage_half *half, size_t n, double length) {
    size_t low = 0, high = half_count(half, n) - 1;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        *(half_vertex(half, n, middle)[VERTEX_LENGTH] <= length ? &low : &high) = middle;
    }
    return half_vertex(half, n, low);
}

double preimage_curve_at(const preimage_curve *s, const scaled_map *f, double where, double *y,
                         double *tangent) {
    const size_t n = f->n;
    const preimage_half *half = &s->halves[where < 0];
    const double side = where < 0 ? -1 : 1, length = fabs(where);
    const double *a = half_tip(half, n);
    if (length >= a[VERTEX_LENGTH]) {
        vector_step(n, a + VERTEX_STATE, length - a[VERTEX_LENGTH], a + VERTEX_STATE + n, y);
        for (size_t i = 0; i < n; i++)
            tangent[i] = side * a[VERTEX_STATE + n + i];
        return a[VERTEX_IMAGE];
    }
    a = chord_at(half, n, length);
    const double *b = a + vertex_size(n);
    const double span = b[VERTEX_LENGTH] - a[VERTEX_LENGTH], t = (length - a[VERTEX_LENGTH]) / span;
    for (size_t i = 0; i < n; i++) {
        const double mean = scaled_map_gap(f, i, b[VERTEX_STATE + i], a[VERTEX_STATE + i]) / span;
        const double first = a[VERTEX_STATE + n + i] - mean, last = b[VERTEX_STATE + n + i] - mean;
        y[i] = a[VERTEX_STATE + i] + span * t * (mean + (1 - t) * ((1 - t) * first - t * last));
        tangent[i] = side * (mean + (1 - t) * (1 - 3 * t) * first + t * (3 * t - 2) * last);
    }
    return a[VERTEX_IMAGE] + t * (b[VERTEX_IMAGE] - a[VERTEX_IMAGE]);
}

/* Sets the blur at a place. Returns the error of the cubic piece there. */
static double blur_at(const preimage_curve *s, const scaled_map *f, double where, double *blur) {
    const size_t n = f->n;
    const preimage_half *half = &s->halves[where < 0];
    const size_t tangent = VERTEX_STATE + n, own = tangent + n;
    const double length = fabs(where);
    vector_copy(n, half_tip(half, n) + own, blur);
    if (length >= half_tip(half, n)[VERTEX_LENGTH])
        return 0;
    const double *a = chord_at(half, n, length), *b = a + vertex_size(n);
    const double span = b[VERTEX_LENGTH] - a[VERTEX_LENGTH], t = (length - a[VERTEX_LENGTH]) / span;
    const double far = vector_dot(n, a + own, b + own) < 0 ? -t : t, bulge = 4 * t * (1 - t);
    double turn = 0,
           skew = 0; /* the squares of the ends' angles to the chord, taken apart and together */
    for (size_t i = 0; i < n; i++) {
        blur[i] = (1 - t) * a[own + i] + far * b[own + i];
        const double mean = scaled_map_gap(f, i, b[VERTEX_STATE + i], a[VERTEX_STATE + i]) / span;
        const double first = a[tangent + i] - mean, last = b[tangent + i] - mean;
        turn += (last - first) * (last - first);
        skew += (last + first) * (last + first);
    }
    if (turn + skew == 0)
        return 0;
    return CUBIC_ERROR * span * (turn * turn + skew) / sqrt(turn + skew) * bulge * bulge;
}

bool half_add(preimage_half *half, const scaled_map *f, const double *u, const double *tangent) {
    const size_t n = f->n;
    if (!LIST_RESERVE(half->vertices, vertex_size(n)) || !half->vertices.items)
        return false;
    double *added = half->vertices.items + half->vertices.count;
    const double *tip = half->vertices.count ? half_tip(half, n) : NULL;
    added[VERTEX_LENGTH] =
        tip ? tip[VERTEX_LENGTH] + scaled_map_distance(f, u, tip + VERTEX_STATE) : 0;
    added[VERTEX_IMAGE] = u[n];
    vector_copy(n, u, added + VERTEX_STATE);
    scaled_map_wrap(f, added + VERTEX_STATE);
    vector_copy(n, tangent, added + VERTEX_STATE + n);
    vector_copy(n, tangent + n + 1, added + VERTEX_STATE + 2 * n);
    half->slope = tangent[n];
    half->vertices.count += vertex_size(n);
    return true;
}

void preimage_curve_free(preimage_curve *s) {
    free(s->halves[0].vertices.items);
    free(s->halves[1].vertices.items);
}

static bool residual(void *self, const double *u, double *g) {
    const preimager *p = self;
    const size_t n = p->view->n;
    if (!scaled_map_map(p->view, u, p->image))
        return false;
    preimage_curve_at(p->target, p->view, u[n], p->aim, p->slope);
    for (size_t i = 0; i < n; i++)
        g[i] = scaled_map_gap(p->view, i, p->image[i], p->aim[i]);
    g[n] = 0;
    for (size_t i = 0; i <= n; i++)
        g[n] += p->normal[i] * (u[i] - p->through[i]);
    return true;
}

static bool factor(void *self, const double *u, double *rounding) {
    const preimager *p = self;
    const size_t n = p->view->n;
    if (!scaled_map_jacobian(p->view, u, p->jacobian))
        return false;
    preimage_curve_at(p->target, p->view, u[n], p->aim, p->slope);
    const lu_entries m = lu_clear(p->matrix);
    for (size_t i = 0; i <= n; i++) {
        for (size_t j = 0; j < n; j++)
            m.origin[i + j * m.stride] = i < n ? p->jacobian[i * n + j] : p->normal[j];
        m.origin[i + n * m.stride] = i < n ? -p->slope[i] : p->normal[n];
        rounding[i] =
            scaled_map_rounding(p->view, u, p->jacobian, i < n ? i : 0) * (1 + fabs(u[n]));
    }
    lu_factor(p->matrix);
    return true;
}

static void solve(void *self, double *right_side) {
    lu_solve(((const preimager *)self)->matrix, right_side);
}

preimager *preimager_create(arena *memory, const growth_task *task) {
    const scaled_map *f = task->view;
    const size_t size = f->n + 1;
    preimager *p = ARENA_NEW(memory, preimager, 1);
    if (!p)
        return NULL;
    *p = (preimager){.view = f,
                     .period = task->from->period,
                     .most_turn = task->fine ? MOST_TURN / FINER : MOST_TURN,
                     .matrix = lu_create(memory, size, 0),
                     .jacobian = arena_doubles(memory, f->n * f->n)};
    double **const vectors[] = {&p->through, &p->image,   &p->aim,     &p->slope,     &p->ones,
                                &p->u,       &p->tangent, &p->heading, &p->predicted, &p->trial};
    for (size_t i = 0; i < COUNT_OF(vectors); i++)
        *vectors[i] = arena_doubles(memory, tangent_size(f->n));
    if (memory->failed)
        return NULL;
    vector_fill(size, 1, p->ones);
    p->solver = newton_create((newton_system){p, size, residual, factor, solve});
    return p->solver ? p : NULL;
}

void preimager_free(preimager *p) {
    if (p)
        newton_free(p->solver);
}

/* Where the target lies in a plane on which a variable is 0, its preimage may do so too. Then it is
 * put there exactly: going back, rounding would grow wherever that species declines. */
static bool put_on_plane(const preimager *p, double *u) {
    const size_t n = p->view->n;
    for (double below = NEARLY_ABSENT; below > 0;) {
        size_t absent = 0, kept = 0;
        double largest = 0;
        for (size_t i = 0; i < n; i++) {
            p->trial[i] = fabs(u[i]) < below ? 0 : u[i];
            absent += p->trial[i] == 0;
            largest = larger(largest, fabs(u[i] - p->trial[i]));
        }
        if (!absent || !scaled_map_map(p->view, p->trial, p->image))
            return false;
        preimage_curve_at(p->target, p->view, u[n], p->aim, p->slope);
        for (size_t i = 0; i < n; i++)
            kept += p->aim[i] == 0 && p->slope[i] == 0 && p->image[i] == 0;
        if (kept >= absent) {
            vector_copy(n, p->trial, u);
            return true;
        }
        below = largest; /* that one may be rare, and not absent */
    }
    return false;
}

/* After `factor`: takes the target's errors back to u. */
static void find_blur(const preimager *p, const double *u, const double *rounding,
                      const double *tangent, double *blur) {
    const size_t n = p->view->n;
    double *moved = p->image;
    const double cubic = blur_at(p->target, p->view, u[n], moved);
    for (size_t i = 0; i < n; i++) {
        const bool absent = p->aim[i] == 0 && p->slope[i] == 0;
        moved[i] += copysign(rounding[i] + (absent ? 0 : cubic), moved[i]);
    }
    moved[n] = 0;
    lu_solve(p->matrix, moved);
    vector_step(n, moved, -vector_dot(n, moved, tangent), tangent, blur);
}

/* After `factor`: whether an absent variable's own row says that the tangent lies in its plane.
 * Beside the origin the solve mixes that row with others, and leaves more than NEARLY_ABSENT. */
static bool row_holds_plane(const preimager *p, size_t i) {
    const size_t n = p->view->n;
    bool alone = p->slope[i] == 0;
    for (size_t j = 0; j < n; j++)
        alone = alone && (p->jacobian[i * n + j] != 0) == (j == i);
    return alone;
}

bool preimager_solve(preimager *p, const preimage_curve *target, const double *normal, double *u,
                     double *tangent) {
    const size_t n = p->view->n;
    p->target = target;
    p->normal = normal;
    vector_copy(n + 1, u, p->through);
    if (newton_solve(p->solver, NEWTON_CORRECT, p->ones, 1, u) != NEWTON_CONVERGED)
        return false;
    const bool on_plane = put_on_plane(p, u);
    double *rounding = p->trial, *blur = tangent + n + 1;
    if (!factor(p, u, rounding))
        return false;
    vector_fill(n, 0, tangent);
    tangent[n] = 1;
    lu_solve(p->matrix, tangent);
    vector_scale(n + 1, 1 / sqrt(vector_dot(n, tangent, tangent)), tangent);
    find_blur(p, u, rounding, tangent, blur);
    for (size_t i = 0; on_plane && i < n; i++)
        if (u[i] == 0 && (fabs(tangent[i]) < NEARLY_ABSENT || row_holds_plane(p, i)))
            tangent[i] = blur[i] = 0;
    return vector_finite(n + 1, tangent);
}

static double blur_length(const preimager *p, const double *tangent) {
    const size_t n = p->view->n;
    return sqrt(vector_dot(n, tangent + n + 1, tangent + n + 1));
}

bool preimager_blurred(const preimager *p, const double *tangent) {
    return !(blur_length(p, tangent) <= MANIFOLD_PROMISE / 2);
}

/* A curve that runs into another saddle would turn along that one's stable manifold, to the side
 * that its errors choose. */
static bool meets_cycle(const preimager *p, double step) {
    const double blur = blur_length(p, p->tangent);
    vector_copy(p->view->n, p->u, p->trial);
    for (size_t k = 0; blur > step && k < 2 * p->period; k++)
        if (scaled_map_map(p->view, p->trial, p->trial) &&
            scaled_map_distance(p->view, p->trial, p->u) < BLURS_APART * blur)
            return true;
    return false;
}

static double tip_place(const preimage_curve *s, size_t n, bool second) {
    return (second ? -1 : 1) * half_tip(&s->halves[second], n)[VERTEX_LENGTH];
}

/* A step that would take the image past a tip of the target lands it on that tip. */
static bool try_step(preimager *p, const preimage_curve *target, const preimage_half *half,
                     double step, bool lands) {
    const size_t n = p->view->n;
    const double *tip = half_tip(half, n), *direction = tip + VERTEX_STATE + n;
    vector_step(n, tip + VERTEX_STATE, step, direction, p->u);
    p->u[n] =
        lands ? tip_place(target, n, half->slope < 0) : tip[VERTEX_IMAGE] + step * half->slope;
    for (size_t i = 0; i < n; i++)
        p->heading[i] = lands ? 0 : direction[i];
    p->heading[n] = lands ? sign_of(half->slope) : 0;
    vector_copy(n + 1, p->u, p->predicted);
    return preimager_solve(p, target, p->heading, p->u, p->tangent) &&
           p->u[n] >= tip_place(target, n, true) - LEAST_STEP &&
           p->u[n] <= tip_place(target, n, false) + LEAST_STEP;
}

static double corner_step(const preimage_half *half, size_t n) {
    return clamp(CORNER_PART * vector_largest(n, half_tip(half, n) + VERTEX_STATE),
                 2 * STEP_GROWTH * LEAST_STEP, CORNER_STEP);
}

/* How many times too long the step just tried is. */
static double excess(const preimager *p, const preimage_half *half, double step) {
    const scaled_map *f = p->view;
    const double *direction = half_tip(half, f->n) + VERTEX_STATE + f->n;
    const double correction = scaled_map_distance(f, p->u, p->predicted);
    if (step <= corner_step(half, f->n))
        return correction < MANIFOLD_SAG ? 0 : INFINITY;
    /* The correction shows a wave that leaves the tangent as it was. */
    const double turn =
        larger(acos(clamp(vector_dot(f->n, direction, p->tangent), -1, 1)), 2 * correction / step);
    const double sag = scaled_map_beyond(f, 1, p->u, 2 * step) ? 0 : step * turn / 8;
    return larger(larger(turn / p->most_turn, sqrt(sag / MANIFOLD_SAG)),
                  larger(correction / step, fabs(p->u[f->n] - p->predicted[f->n]) /
                                                (step * larger(1, fabs(half->slope)))) /
                      MOST_CORRECTION);
}

preimage_step preimager_step(preimager *p, const preimage_curve *target, preimage_half *half) {
    const size_t n = p->view->n;
    const double room =
        fabs(tip_place(target, n, half->slope < 0) - half_tip(half, n)[VERTEX_IMAGE]);
    if (room <= 2 * LEAST_STEP && half->slope != 0)
        return PREIMAGE_WAITS;
    double step = smaller(half->step, MANIFOLD_LONGEST_CHORD / larger(1, fabs(half->slope) / 4));
    while (!half->ended && step >= LEAST_STEP) {
        const bool lands = step * fabs(half->slope) >= room;
        const double taken = lands ? room / fabs(half->slope) : step;
        const double over =
            try_step(p, target, half, taken, lands) ? excess(p, half, taken) : (double)INFINITY;
        if (over > 1) {
            step = taken * larger(STEP_SAFETY / over, 1.0 / (2 * STEP_GROWTH));
            continue;
        }
        if (preimager_blurred(p, p->tangent) || meets_cycle(p, taken)) {
            half->ended = true;
            return blur_length(p, p->tangent) < UNGROWN_BLUR ? PREIMAGE_ENDED : PREIMAGE_BLURRED;
        }
        half->step = smaller(taken * STEP_SAFETY / over, step * STEP_GROWTH);
        half->step = larger(half->step, corner_step(half, n));
        half->ended = scaled_map_beyond(p->view, 1, p->u, MANIFOLD_MARGIN);
        return half_add(half, p->view, p->u, p->tangent) ? PREIMAGE_GREW : PREIMAGE_MEMORY;
    }
    half->ended = true;
    return PREIMAGE_ENDED;
}
