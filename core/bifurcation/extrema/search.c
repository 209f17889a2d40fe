/* A step between two rows is halved until each slope is seen to keep its sign, or the change of
 * sign is closely bracketed. The slope is by length along the branch, so a fold is no different
 * from any other point. The values serve as a second route: a step on which they do not follow from
 * the slopes is halved too. */
#include "bifurcation/extrema/search.h"

#include "base/number.h"
#include "base/vector.h"
#include "bifurcation/cycles/shifts.h"
#include "model/evaluation/turns.h"
#include "numerics/solve/newton.h"

/* A step is halved so many times at most: 2^-26 is the root of the rounding. Each extremum, corner
 * or jump takes about as many halvings, so that one step may hold dozens. */
enum { DEEPEST = 26, MOST_HALVINGS = 2000 };
/* The tracer's steps are no longer than 1/STEPS_IN_SCALE of a scale, which changes little within
 * NEARBY rows. */
enum { STEPS_IN_SCALE = 50, NEARBY = 8 };
/* The slopes at the ends must predict the values to this part of the lesser slope. That is a
 * thirteenth of what it takes for a parabola to reach zero between them. */
#define BULGE 0.05
/* Values may lose digits inside a formula, so they are not heeded below this part of their change
 * over a step. The slopes alone decide there. */
#define FAINT 1e-4
/* The relative error of a derivative from extrapolated differences. */
#define DIFFERENCED 1e-11
/* In scaled length. A tangent is at most ASKEW times as long as the chord; Newton's method may move
 * a point by LEAST_REACH even on the shortest step; and no slope over STRETCH is a plateau, which
 * the top of a power up to the fourth is not. */
#define ASKEW 4
#define LEAST_REACH 1e-8
#define STRETCH 2e-3
/* Where a cycle is born the slope is zero, and rounding hides it for about the cube root of its
 * noise, 3e-5. If the mean turns there too, that becomes the fifth root, 2e-3. Beyond ten times
 * that, the mean is constant. */
#define PLAIN_BIRTH 3e-4
#define LEVEL_BIRTH 2e-2
/* Of the rows. Rounding leaves the value of a constant as it was at many of them. */
#define NOISY_SHARE 0.1

#define JUMPS "jumps or is unbounded; no extremum is listed at such a place"

typedef struct reading {
    double value, value_noise;
    double slope, noise; /* by the part of the step; NaN where the branch has no tangent */
    double bend; /* in the middle of a piece: how far the slope is from the mean of its ends */
} reading;

/* A part of the way along a step, and how far that is along the branch. */
typedef struct spot {
    size_t step;
    double part, along, parameter;
} spot;

typedef struct probe {
    spot at;
    bool solved;
    double uncertainty;
    reading *of; /* each output */
} probe;

/* What has been seen of one output. */
typedef struct history {
    int sign; /* of the last slope that had one; 0 for none since a break */
    spot at;
    reading then;
    interval flat;         /* where the slope has been within its noise since */
    double origin, change; /* the value where the present step begins, and its change over that */
    size_t halvings;
    bool done;
    bool warned[WARNING_CODES];
} history;

typedef struct search {
    const algebra *a;
    cycle_means means;
    size_t index, n, period, size, steps;
    const path *rows;
    void *equations;
    size_t entered; /* the step that the next four are of */
    const double *scale;
    double *chord, *normal, length;
    double accuracy; /* of the model's derivatives */
    double *u, *way, *drift, *moved, *row_way, *numbers;
    history *seen;
    probe ends[2], middles[DEEPEST + 1];
    bool stopped;
} search;

/* A closed branch is followed on into a second lap. */
static size_t first_row(const search *w, size_t step) {
    return step < w->steps ? step : step - w->steps;
}

/* Sets w->chord from this row to the next. */
static void find_chord(search *w, size_t row) {
    const double *from = path_row(w->rows, row), *to = path_row(w->rows, row + 1);
    for (size_t i = 0; i < w->n; i++)
        for (size_t at = i; at + 1 < w->size; at += w->n)
            w->chord[at] = turn_difference(w->a->s->posed.plugin, i, to[at], from[at]);
    w->chord[w->size - 1] = to[w->size - 1] - from[w->size - 1];
}

static void enter(search *w, size_t step) {
    const size_t row = first_row(w, step);
    if (w->entered == row)
        return;
    w->entered = row;
    double *sizes = w->moved;
    w->a->methods->sizes(w->equations, path_row(w->rows, row), sizes);
    for (size_t k = row > NEARBY ? row - NEARBY : 0; k <= row + NEARBY && k < w->steps; k++) {
        find_chord(w, k);
        for (size_t i = 0; i < w->n; i++)
            sizes[i] =
                larger(sizes[i], STEPS_IN_SCALE * cycle_extent(w->n, w->period, w->chord, i));
    }
    find_chord(w, row);
    for (size_t i = 0; i < w->n; i++)
        sizes[i] = sizes[i] > 0 ? sizes[i] : 1;
    w->scale = w->a->methods->set_scale(w->equations, sizes,
                                        study_width_at(w->a->s, path_parameter(w->rows, row)));
    for (size_t i = 0; i < w->size; i++)
        w->normal[i] = w->chord[i] / w->scale[i] / w->scale[i];
    vector_scale(w->size, 1 / vector_dot(w->size, w->normal, w->chord), w->normal);
    w->length = vector_largest_scaled(w->size, w->chord, w->scale);
}

/* Whether the branch may have two tangents at this row, or none. */
static bool is_singular(const search *w, size_t row) {
    const end_reason end = row == 0          ? w->rows->ends[0]
                           : row == w->steps ? w->rows->ends[1]
                                             : END_CLOSED;
    return (w->rows->labels.items[row] & (point_bit(POINT_BP) | point_bit(POINT_BC))) ||
           !(end_is_limit(end) || end == END_CLOSED) ||
           (row == 0 && (w->rows->labels.items[0] & point_bit(POINT_PD)));
}

/* The scaled distance of w->u from the nearest singular row, up to 1. The tangent turns by about a
 * radian over that, so this is what an error of the point must be compared with. */
static double clearance(const search *w, size_t row) {
    double least = 1;
    for (size_t k = row > NEARBY ? row - NEARBY : 0; k <= row + NEARBY && k <= w->steps; k++) {
        if (!is_singular(w, k))
            continue;
        const cycle_spec spec = study_cycle(w->a->s, w->period);
        least = smaller(least, cycle_curve_distance(&spec, w->u, path_row(w->rows, k), w->scale));
    }
    return least;
}

static void predict(search *w, size_t row, double part) {
    vector_step(w->size, path_row(w->rows, row + (part == 1)), part == 1 ? 0 : part, w->chord,
                w->u);
}

/* What rounding has left of an extinct species may never converge relative to itself. */
static bool correct(search *w, size_t row, double part) {
    const double reach = w->length + LEAST_REACH;
    if (w->a->methods->correct(w->equations, true, reach, w->u))
        return true;
    predict(w, row, part);
    for (size_t i = 0; i + 1 < w->size; i++)
        w->u[i] = fabs(w->u[i]) < DBL_EPSILON * w->scale[i] ? 0 : w->u[i];
    return w->a->methods->correct(w->equations, true, reach, w->u);
}

/* Sets w->u, and if that has a tangent that can be trusted, w->way and w->drift. */
static bool solve_at(search *w, probe *p) {
    const size_t row = first_row(w, p->at.step);
    const double part = p->at.part;
    const double clear =
        smaller(is_singular(w, row) ? part : 1, is_singular(w, row + 1) ? 1 - part : 1);
    predict(w, row, part);
    p->at.parameter = w->u[w->size - 1];
    p->solved = clear == 0;
    p->uncertainty = 0;
    if (clear == 0 || !(w->length > 0) || !correct(w, row, part))
        return false;
    p->at.parameter = w->u[w->size - 1];
    p->solved = true;
    if (!w->a->methods->tangent(w->equations, w->u, w->way, w->drift))
        return false;
    p->uncertainty = larger(DBL_EPSILON, vector_largest_scaled(w->size, w->drift, w->scale));
    return BEYOND_NOISE * p->uncertainty < clear * w->length &&
           vector_largest_scaled(w->size, w->way, w->scale) <= ASKEW * w->length;
}

static void slopes_along(search *w, const double *u, double *way, double *slopes, double *errors) {
    vector_scale(w->size, 1 / w->length, way);
    w->means.slopes(w->means.self, w->period, u, way, slopes, errors);
    vector_scale(w->size, w->length, way);
    vector_scale(w->means.count, w->length, slopes);
    vector_scale(w->means.count, w->length, errors);
}

/* The noise is what moving the point by its rounding error is seen to do, and no less than that
 * error's share of a slope in a direction without any cancellation. */
static void measure(search *w, spot at, probe *p) {
    const size_t count = w->means.count;
    double *values = w->numbers, *slopes = values + count, *again = slopes + count,
           *terms = again + count, *errors = terms + count;
    enter(w, at.step);
    p->at = at;
    bool sighted = solve_at(w, p);
    vector_fill(5 * count, NAN, values);
    if (p->solved)
        w->means.values(w->means.self, w->period, w->u, values);
    double turn = 0; /* of the tangent, by its errors */
    if (sighted) {
        turn = p->uncertainty / clearance(w, first_row(w, at.step)) + w->accuracy;
        slopes_along(w, w->u, w->way, slopes, errors);
        for (size_t i = 0; i < w->size; i++)
            w->moved[i] = w->u[i] != 0 || w->way[i] != 0 ? rounding_pattern(i) * w->scale[i] : 0;
        w->means.slopes(w->means.self, w->period, w->u, w->moved, terms, NULL);
        for (size_t i = 0; i < w->size; i++)
            w->moved[i] = w->u[i] * (1 + DBL_EPSILON * scatter_sign(2, i)) + w->drift[i];
        if (at.part == 1)
            vector_copy(w->size, w->way, w->row_way);
        if (w->a->methods->tangent(w->equations, w->moved, w->way, w->drift))
            slopes_along(w, w->moved, w->way, again, errors);
    }
    for (size_t o = 0; o < count; o++) {
        const double size = fmax(fabs(terms[o]), 0); /* past a NaN */
        const double least = turn * size * w->length + fmax(errors[o], 0);
        p->of[o] = (reading){values[o],
                             BEYOND_NOISE * (DBL_EPSILON * fabs(values[o]) + p->uncertainty * size),
                             isfinite(slopes[o]) ? slopes[o] : (double)NAN,
                             BEYOND_NOISE * (least + fmax(fabs(again[o] - slopes[o]), 0)), 0};
    }
    w->stopped = w->stopped || !watcher_proceed(w->a->s->watch, "locating extrema", w->index, 0);
}

static int sign_at(reading r) {
    return fabs(r.slope) > r.noise && isfinite(r.value) ? sign_of(r.slope) : 0;
}

/* Once for each kind, output and branch. */
static void warn(search *w, size_t o, warning_code code, double parameter, const char *words) {
    if (!w->seen[o].warned[code])
        notes_warn(w->a->s->warnings, code, "branch %zu, near %s = %s: the mean of %s %s",
                   w->index + 1, study_parameter_name(w->a->s), number_rounded(parameter, 7).text,
                   w->means.names[o], words);
    w->seen[o].warned[code] = true;
}

/* At w->u. A special row's stability holds only at the row. */
static const char *stability_at(search *w, spot at) {
    const size_t row = first_row(w, at.step), nearer = row + (at.part > 0.5);
    const unsigned *labels = w->rows->labels.items;
    const bool on_row = smaller(at.part, 1 - at.part) * w->length <= NEWTON_STEP_TOLERANCE;
    const size_t like = on_row || !labels[nearer] ? nearer : 2 * row + 1 - nearer;
    if (on_row || !labels[like])
        return stability_name((stability)path_kept(w->rows, like)[KEPT_STABILITY]);
    const multiplier *all = NULL;
    double uncertainty = 0;
    return w->a->methods->examine(w->equations, w->u, &uncertainty, &all) && all
               ? stability_name(stability_of(w->n, all))
               : NULL;
}

/* Bisects on the slope's bare sign, to the last bit. `p` is left at the zero, or at a singular row
 * if one lies between. False if the slope is lost on the way. */
static bool locate(search *w, size_t o, spot to, probe *p) {
    const history *h = &w->seen[o];
    for (size_t step = h->at.step; step < to.step; step++)
        if (is_singular(w, first_row(w, step) + 1)) {
            measure(w, (spot){.step = step, .part = 1}, p);
            return isfinite(p->of[o].value);
        }
    double near = h->at.part, far = (double)(to.step - h->at.step) + to.part;
    do {
        const double middle = (near + far) / 2, whole = floor(middle);
        measure(w, (spot){.step = h->at.step + (size_t)whole, .part = middle - whole}, p);
        if (p->of[o].slope == 0 || isnan(p->of[o].slope) || middle == near || middle == far)
            break;
        *(sign_of(p->of[o].slope) == h->sign ? &near : &far) = middle;
    } while ((far - near) * w->length > DBL_EPSILON / 8 && !w->stopped);
    /* At a corner or a cusp there may be no derivative. */
    return isfinite(p->of[o].value) &&
           (!isnan(p->of[o].slope) || (far - near) * w->length < LEAST_REACH);
}

/* Whether a value can be reached from a reading within so many steps. */
static bool leads_to(reading from, double value, double parts) {
    return fabs(value - from.value) <= BEYOND_NOISE * fabs(from.slope) * parts + from.value_noise;
}

static void add_extremum(search *w, size_t o, const probe *beyond) {
    const history *h = &w->seen[o];
    const study *s = w->a->s;
    const reading now = beyond->of[o];
    const double parts = (double)(beyond->at.step - h->at.step) + beyond->at.part - h->at.part;
    probe *p = &w->middles[DEEPEST];
    if (!locate(w, o, beyond->at, p)) {
        warn(w, o, WARNING_POINT_BLURRED, beyond->at.parameter,
             "turns, but the place could not be located, and is not listed");
    } else if (!leads_to(h->then, p->of[o].value, parts) || !leads_to(now, p->of[o].value, parts)) {
        warn(w, o, WARNING_JUMP, p->at.parameter, JUMPS);
    } else if (!w->stopped) {
        const double value = p->at.parameter;
        const double span = fabs(h->at.parameter - value) + fabs(beyond->at.parameter - value);
        const double blur = isnan(p->of[o].slope) ? 1
                                                  : (h->then.noise + now.noise) /
                                                        (fabs(h->then.slope) + fabs(now.slope));
        turns_report(s->posed.plugin, w->period, w->u);
        const extremum made = {
            .output = o,
            .branch = w->index,
            .maximum = h->sign > 0,
            .parameter = value,
            .error = blur * span + FEW_ULPS * fabs(value) + p->uncertainty * w->scale[w->size - 1],
            .value = p->of[o].value,
            .states = arena_copy(&s->found->memory, w->u, w->size * sizeof *w->u),
            .stability = stability_at(w, p->at)};
        if (!made.states || !LIST_PUSH(s->found->extrema, made))
            s->found->memory.failed = w->stopped = true;
    }
    enter(w, beyond->at.step);
}

/* The slope has been within its noise since the last probe with a sign, up to this end. */
static void check_birth(search *w, size_t o, size_t end) {
    const double hidden = w->seen[o].flat.upper - w->seen[o].flat.lower;
    if (w->rows->ends[end] == END_JOINED && hidden > PLAIN_BIRTH && hidden < LEVEL_BIRTH)
        warn(w, o, WARNING_POINT_BLURRED, path_parameter(w->rows, end * w->steps),
             "is so level where this cycle is born that rounding may hide an extremum there");
}

/* Takes note of the next probe along the branch. */
static void pass(search *w, size_t o, const probe *p) {
    history *h = &w->seen[o];
    const reading now = p->of[o];
    const int sign = sign_at(now);
    if (p->solved && !isfinite(now.value))
        h->sign = 0;
    if (!sign) {
        if (!isnan(now.slope))
            h->flat = interval_hull(h->flat, (interval){p->at.along, p->at.along});
        return;
    }
    if (h->flat.lower < PLAIN_BIRTH)
        check_birth(w, o, 0);
    const bool plateau = h->flat.upper - h->flat.lower > STRETCH;
    if (sign == -h->sign && plateau)
        warn(w, o, WARNING_NOT_ISOLATED, h->at.parameter,
             "is level along a stretch, and then turns back; no single extremum is listed");
    else if (sign == -h->sign)
        add_extremum(w, o, p);
    else if (sign == h->sign && !plateau && h->flat.lower <= h->flat.upper &&
             !is_singular(w, first_row(w, p->at.step)) &&
             !is_singular(w, first_row(w, p->at.step) + 1) &&
             larger(fabs(h->then.slope), fabs(now.slope)) * BEYOND_NOISE < h->change)
        warn(w, o, WARNING_TOUCH, p->at.parameter,
             "levels off and goes on; within rounding it is undecided whether it has a maximum "
             "and a minimum there, so none is listed");
    h->sign = sign;
    h->at = p->at;
    h->then = now;
    h->flat = (interval){INFINITY, -INFINITY};
    h->done = h->done || p->at.step >= w->steps;
}

/* `bend` is how far the slope was from a straight line on the piece that this is half of. */
static bool is_resolved(const history *h, reading a, reading b, double width, double bend) {
    if (isfinite(a.value) != isfinite(b.value) || isnan(a.slope) != isnan(b.slope))
        return false;
    if (!isfinite(a.value) || isnan(a.slope))
        return width < 1;
    const double least = smaller(fabs(a.slope), fabs(b.slope)), noise = a.noise + b.noise;
    const double misfit = fabs(b.value - a.value - width * (a.slope + b.slope) / 2);
    return sign_at(a) == sign_at(b) && !(bend > least + noise) &&
           misfit <=
               width * (BULGE * least + noise) + a.value_noise + b.value_noise + FAINT * h->change;
}

/* On the least piece, a mean that is continuous changes by next to nothing, even at a cusp. */
static bool breaks(const history *h, reading a, reading b, double width) {
    if (isnan(a.slope + b.slope) || !isfinite(a.value + b.value))
        return false; /* a singular row is not as well placed as the others */
    const double steep = sign_at(a) && sign_at(b) ? larger(fabs(a.slope), fabs(b.slope)) : 0;
    const double whole = fmax(h->change, fabs(a.value - h->origin));
    return larger(fabs(b.value - a.value), width * steep) >
           sqrt(sqrt(width)) * whole + a.value_noise + b.value_noise;
}

static bool needs_halving(search *w, const probe *a, const probe *b, size_t depth) {
    const double width = b->at.part - a->at.part;
    bool needed = false;
    for (size_t o = 0; o < w->means.count; o++) {
        history *h = &w->seen[o];
        if (h->done ||
            is_resolved(h, a->of[o], b->of[o], width, depth ? w->middles[depth - 1].of[o].bend : 0))
            continue;
        if (depth < DEEPEST && ++h->halvings > MOST_HALVINGS) {
            warn(w, o, WARNING_CHECK_FAILED, a->at.parameter,
                 "does not follow from its derivative, or is too rough; no extrema are listed on "
                 "the rest of the branch");
            h->done = true;
        } else if (depth < DEEPEST) {
            needed = true;
        } else if (breaks(h, a->of[o], b->of[o], width)) {
            warn(w, o, WARNING_JUMP, a->at.parameter, JUMPS);
            h->sign = 0;
        }
    }
    return needed;
}

/* Passes all that lies after `a`, up to and with `b`. */
static void scan(search *w, const probe *a, const probe *b, size_t depth) {
    if (w->stopped)
        return;
    if (!needs_halving(w, a, b, depth)) {
        for (size_t o = 0; o < w->means.count; o++) {
            if (w->seen[o].done)
                continue;
            if (isnan(a->of[o].slope) && isnan(b->of[o].slope) &&
                b->at.along - a->at.along > STRETCH / 2 && (!b->solved || isfinite(b->of[o].value)))
                warn(w, o, WARNING_NO_DERIVATIVE, b->at.parameter,
                     "has no derivative along the branch, so extrema may be missed");
            pass(w, o, b);
        }
        return;
    }
    probe *middle = &w->middles[depth];
    measure(w,
            (spot){a->at.step, (a->at.part + b->at.part) / 2, (a->at.along + b->at.along) / 2, 0},
            middle);
    for (size_t o = 0; o < w->means.count; o++)
        middle->of[o].bend = fabs(middle->of[o].slope - (a->of[o].slope + b->of[o].slope) / 2);
    scan(w, a, middle, depth + 1);
    scan(w, middle, b, depth + 1);
}

/* The end of one step begins the next, where its slopes are by another length. */
static void scan_step(search *w, size_t step) {
    probe *a = &w->ends[step % 2], *b = &w->ends[1 - step % 2];
    const spot start = {step, 0, a->at.along, a->at.parameter};
    enter(w, step);
    const double rate = vector_dot(w->size, w->normal, w->row_way);
    const bool known =
        first_row(w, step) > 0 && rate > 0 && a->uncertainty * BEYOND_NOISE < w->length;
    if (!known)
        measure(w, start, a);
    a->at = start;
    vector_fill(w->size, 0, w->row_way);
    measure(w, (spot){step, 1, start.along + w->length, 0}, b);
    for (size_t o = 0; o < w->means.count; o++) {
        history *h = &w->seen[o];
        a->of[o].slope /= known ? rate : 1;
        a->of[o].noise /= known ? rate : 1;
        h->change = fmax(fabs(b->of[o].value - a->of[o].value),
                         fmin(fabs(a->of[o].slope), fabs(b->of[o].slope)));
        h->change = fmax(h->change, 0);
        h->origin = isfinite(a->of[o].value) ? a->of[o].value : b->of[o].value;
        h->halvings = 0;
        if (!known && !h->done)
            pass(w, o, a);
    }
    scan(w, a, b, 0);
}

/* An output is constant if rounding alone moves it about as far as the whole branch does, and that
 * at many rows, since it does so at a pole too. */
static void skip_constants(search *w) {
    const size_t count = w->means.count;
    double *values = w->numbers, *again = values + count, *least = again + count,
           *most = least + count, *noisy = most + count;
    vector_fill(2 * count, NAN, least);
    vector_fill(count, 0, noisy);
    for (size_t row = 0; row <= w->steps; row++) {
        w->means.values(w->means.self, w->period, path_row(w->rows, row), values);
        for (size_t o = 0; o < count; o++) {
            least[o] = fmin(least[o], values[o]);
            most[o] = fmax(most[o], values[o]);
        }
    }
    for (size_t row = 0; row <= w->steps; row++) {
        const double *u = path_row(w->rows, row);
        for (size_t i = 0; i < w->size; i++)
            w->moved[i] = u[i] * (1 + DBL_EPSILON * scatter_sign(row, i));
        w->means.values(w->means.self, w->period, u, values);
        w->means.values(w->means.self, w->period, w->moved, again);
        for (size_t o = 0; o < count; o++)
            noisy[o] += most[o] - least[o] <=
                        BEYOND_NOISE * (fabs(again[o] - values[o]) + DBL_EPSILON * fabs(values[o]));
    }
    for (size_t o = 0; o < count; o++)
        w->seen[o].done = isnan(least[o]) || noisy[o] > 1 + NOISY_SHARE * (double)w->steps;
}

static bool any_left(const search *w) {
    for (size_t o = 0; o < w->means.count; o++)
        if (!w->seen[o].done)
            return !w->stopped;
    return false;
}

bool extrema_find(const algebra *a, size_t index, cycle_means means) {
    const bifmap_plugin *plugin = a->s->posed.plugin;
    const branch *b = &a->s->found->branches.items[index];
    if (path_count(&b->rows) < 2)
        return true;
    arena memory = {0};
    search w = {.a = a,
                .means = means,
                .index = index,
                .n = plugin->variable_count,
                .period = b->period,
                .size = b->rows.size,
                .steps = path_count(&b->rows) - 1,
                .rows = &b->rows,
                .equations = a->methods->open(a, b->period, FOR_SOLVING, &memory),
                .entered = SIZE_MAX,
                .accuracy = plugin->parameter_jacobian && (plugin->jacobian || a->watched)
                                ? 0
                                : DIFFERENCED,
                .numbers = arena_doubles(&memory, 5 * means.count),
                .seen = ARENA_NEW(&memory, history, means.count)};
    double **const vectors[] = {&w.chord, &w.u, &w.way, &w.drift, &w.moved, &w.row_way};
    for (size_t i = 0; i < COUNT_OF(vectors); i++)
        *vectors[i] = arena_doubles(&memory, w.size);
    for (size_t i = 0; i < 2 + COUNT_OF(w.middles); i++)
        (i < 2 ? &w.ends[i] : &w.middles[i - 2])->of = ARENA_NEW(&memory, reading, means.count);
    if (!memory.failed) {
        const size_t laps = b->rows.ends[0] == END_CLOSED || b->rows.ends[1] == END_CLOSED ? 2 : 1;
        w.normal = a->methods->normal(w.equations);
        skip_constants(&w);
        for (size_t step = 0; step < laps * w.steps && any_left(&w); step++)
            scan_step(&w, step);
        for (size_t o = 0; o < means.count && !w.stopped; o++)
            if (!w.seen[o].done)
                check_birth(&w, o, 1);
    }
    a->methods->close(w.equations);
    study_release(a->s, &memory);
    return !a->s->found->memory.failed;
}
