#include "bifurcation/sensitivity/threshold.h"

#include "base/vector.h"
#include "bifurcation/branches/sparse/units.h"
#include "bifurcation/normal_forms/codim1.h"
#include "model/evaluation/turns.h"

/* A derivative's relative error is taken as so many times that of the point. */
#define BLUR_MARGIN 100
/* Below these parts of their terms, a branch point's first and second derivatives are zero. */
#define NO_PUSH 1e-9
#define NO_BEND 1e-6
/* A branch whose parameter changes by less than this part of its states turns there. */
#define UPRIGHT 1e-4
/* In units: the first step off a border, clear of a point's rounding. Later ones are longer. */
#define ASIDE 1e-12
enum { STEPS_ASIDE = 32 };
/* A border is met too if it is within so many of those steps. */
#define ALSO_MET 1e3
/* In units: an image that is farther than this from the next point is beyond a jump. */
#define JUMP 1e-7

typedef struct threshold {
    moving_cycle c;
    const study *s;
    const special_point *point;
    cycle_matrix *probe;   /* at the moved states */
    double complex *v, *w; /* one mixture of the right null vectors, and one of the left */
    double complex weight; /* turns a change of w . K v into one of the multiplier's modulus */
    motion along, own;     /* with the continued parameter, and with another */
    size_t *borders, border_count;
    int *other_sides; /* as the cycle's, but 0 for those borders */
    /* The derivatives along `along`: of the defining function, or of each border. */
    estimate *rates;
    double *slopes, *errors;
    /* At a branch point, w . G'' on v and `along`, and the root of minus its determinant. */
    estimate vv, va, aa, root;
} threshold;

static estimate product(estimate a, estimate b) {
    return (estimate){a.value * b.value, fabs(a.value) * b.error + fabs(b.value) * a.error};
}

static estimate plus(estimate a, estimate b) {
    return (estimate){a.value + b.value, a.error + b.error};
}

static estimate difference(estimate a, estimate b) {
    return (estimate){a.value - b.value, a.error + b.error};
}

static estimate ratio(estimate a, estimate b) {
    const double value = fabs(b.value) > b.error ? a.value / b.value : (double)NAN;
    return (estimate){value, (a.error + fabs(value) * b.error) / fabs(b.value)};
}

static estimate times(double factor, estimate a) {
    return product((estimate){factor, 0}, a);
}

static void step_aside(threshold *t, size_t step) {
    const moving_cycle *c = &t->c;
    const double length = ldexp(step % 2 ? ASIDE : -ASIDE, (int)(step % (STEPS_ASIDE / 2) / 2));
    for (size_t i = 0; i < c->size; i++) /* extinct species stay so, if that will do */
        if (c->states[i] != 0 || step >= STEPS_ASIDE / 2)
            c->moved_states[i] += length * c->unit[i % c->n] * (2 * scatter(step / 2, i) - 1);
    c->moved_parameters[c->continued] += length * c->continued_scale;
    moving_switches(c);
}

static bool is_beyond_jump(const moving_cycle *c) {
    for (size_t at = 0; at < c->size; at += c->n) {
        const double *next = c->moved_states + (at + c->n) % c->size;
        if (!evaluate_map(c->map, c->moved_states + at, c->moved_parameters, c->image))
            return true;
        for (size_t i = 0; i < c->n; i++)
            if (fabs(turn_difference(c->plugin, i, c->image[i], next[i])) > JUMP * c->unit[i])
                return true;
    }
    return false;
}

/* Moves the cycle just inside the piece that its branch came from, and lists the borders that it
 * meets, the located one first. */
static bool leave_border(threshold *t) {
    moving_cycle *c = &t->c;
    const size_t count = c->period * c->plugin->switch_count, own = t->point->border;
    moving_settle(c);
    const double *before = arena_copy(c->memory, c->switches, count * sizeof *before);
    for (size_t step = 0; before && step < STEPS_ASIDE; step++) {
        vector_copy(c->size, c->states, c->moved_states);
        c->moved_parameters[c->continued] = c->parameters[c->continued];
        step_aside(t, step);
        if (!(t->point->border_side * c->switches[own] > 0) || is_beyond_jump(c))
            continue;
        t->borders[t->border_count++] = own;
        for (size_t i = 0; i < count; i++)
            if (i != own && fabs(before[i]) < ALSO_MET * fabs(c->switches[i] - before[i]))
                t->borders[t->border_count++] = i;
        for (size_t i = 0; i < count; i++)
            t->other_sides[i] = sign_of(c->switches[i]);
        for (size_t i = 0; i < t->border_count; i++)
            t->other_sides[t->borders[i]] = 0;
        vector_copy(c->size, c->moved_states, c->states);
        c->parameters[c->continued] = c->moved_parameters[c->continued];
        return true;
    }
    return false;
}

static bool read_borders(const moving_cycle *c, const void *self, double *values) {
    const threshold *t = self;
    moving_switches(c);
    for (size_t i = 0; i < t->border_count; i++)
        values[i] = c->switches[t->borders[i]];
    return true;
}

/* A switching function is smooth across its own border. */
static void differentiate_borders(const threshold *t, motion way) {
    moving_cycle across = t->c;
    across.sides = t->other_sides;
    motion_slopes(&across, way, (reading){read_borders, t, t->border_count, 0}, t->slopes,
                  t->errors);
}

/* The real part of weight * w . G' a, for one motion a. */
typedef struct projection {
    const threshold *t;
    motion a;
} projection;

static bool add_column(const threshold *t, size_t parameter, double factor, double *sum,
                       double *terms) {
    const moving_cycle *c = &t->c;
    const double scale =
        parameter == c->continued ? c->continued_scale : parameter_scale(c, parameter);
    for (size_t at = 0; factor != 0 && at < c->size; at += c->n) {
        if (!evaluate_parameter_slope(c->map, c->moved_states + at, c->moved_parameters, parameter,
                                      scale, c->image))
            return false;
        for (size_t i = 0; i < c->n; i++) {
            const double part = factor * creal(t->w[at + i]) * c->image[i] / c->unit[i];
            *sum += part;
            *terms += fabs(part);
        }
    }
    return true;
}

static bool project(const projection *p, double *value, double *terms) {
    const threshold *t = p->t;
    if (!cycle_matrix_linearise(t->probe, t->c.moved_states, t->c.moved_parameters))
        return false;
    *value = creal(t->weight * cycle_matrix_form(t->probe, t->w, p->a.y, terms));
    return add_column(t, t->c.continued, p->a.along, value, terms) &&
           add_column(t, p->a.parameter, p->a.own, value, terms);
}

static bool read_projection(const moving_cycle *c, const void *self, double *values) {
    (void)c;
    double terms = 0;
    return project(self, values, &terms);
}

/* The second derivative w . G''(a, b), by differences along b. */
static estimate bend(const threshold *t, motion a, motion b) {
    const moving_cycle *c = &t->c;
    const projection p = {t, a};
    estimate found = {NAN, NAN};
    double terms = 0, value = 0;
    vector_copy(c->size, c->states, c->moved_states);
    vector_copy(c->plugin->parameter_count, c->parameters, c->moved_parameters);
    if (project(&p, &value, &terms))
        motion_slopes(c, b, (reading){read_projection, &p, 1, terms * cabs(t->weight)},
                      &found.value, &found.error);
    found.error += c->noise * fabs(found.value);
    return found;
}

static motion critical(const threshold *t) {
    return (motion){.y = t->v};
}

/* How the parameter whose column was last found moves the equations along w. */
static estimate push(const threshold *t, double *length) {
    double sum = 0, squares = 0;
    for (size_t i = 0; i < t->c.size; i++) {
        sum += creal(t->w[i]) * t->c.column[i];
        squares += t->c.column[i] * t->c.column[i];
    }
    *length = sqrt(squares);
    return (estimate){sum, t->c.noise * *length};
}

/* The derivative of the function whose zero a fold, a flip or a Neimark-Sacker point is. */
static estimate rate(const threshold *t, motion way) {
    double length = 0;
    return t->point->type == POINT_LP ? push(t, &length) : bend(t, critical(t), way);
}

static bool respond(const threshold *t, size_t parameter, motion way) {
    return moving_respond(&t->c, parameter, t->point->type == POINT_BP && !t->point->paired, way.y);
}

/* A parameter that moves a multiple point as a whole does the same to any mixture. */
static bool find_null_vectors(threshold *t, unsigned trial) {
    moving_cycle *c = &t->c;
    const special_point *point = t->point;
    const double complex excess = point->type == POINT_NS   ? excess_at_angle(point->angle)
                                  : point->type == POINT_PD ? -2
                                                            : 0;
    const size_t wanted =
        point->multiplicity < MOST_NULL_VECTORS ? point->multiplicity : MOST_NULL_VECTORS;
    if (point->steep || !moving_factor(c, excess, wanted, trial) ||
        (c->nullity < wanted && !point->paired))
        return false;
    for (size_t i = 0; i < c->size; i++)
        t->v[i] = t->w[i] = 0;
    for (size_t a = 0; a < c->nullity; a++)
        for (size_t i = 0; i < c->size; i++) {
            t->v[i] += (a ? rounding_pattern(4 * a + trial) : 1) * c->right[a * c->size + i];
            t->w[i] += (a ? rounding_pattern(4 * a + trial + 2) : 1) * c->left[a * c->size + i];
        }
    t->weight = point->type == POINT_NS ? 1 / ((1 + excess) * moving_pair(c, t->w, t->v)) : 1;
    return true;
}

/* Finds all that the parameters share. */
static bool begin_trial(threshold *t, unsigned trial) {
    const point_type type = t->point->type;
    if ((type != POINT_BC && !find_null_vectors(t, trial)) ||
        (type != POINT_LP && type != POINT_BP && !moving_factor(&t->c, 0, 0, trial)) ||
        !respond(t, t->c.continued, t->along))
        return false;
    if (type == POINT_BC) {
        differentiate_borders(t, t->along);
        for (size_t i = 0; i < t->border_count; i++)
            t->rates[i] = (estimate){t->slopes[i], t->errors[i]};
    } else if (type == POINT_BP) {
        t->vv = bend(t, critical(t), critical(t));
        t->va = bend(t, critical(t), t->along);
        t->aa = bend(t, t->along, t->along);
        const estimate square = difference(product(t->va, t->va), product(t->vv, t->aa));
        t->root = (estimate){sqrt(square.value), square.error / (2 * sqrt(square.value))};
    } else
        t->rates[0] = rate(t, t->along);
    return true;
}

/* Borders that are met together must move together. */
static estimate move_collision(const threshold *t, bool *unfolds) {
    differentiate_borders(t, t->own);
    estimate shift = ratio((estimate){-t->slopes[0], t->errors[0]}, t->rates[0]);
    const double typical = t->c.continued_scale / parameter_scale(&t->c, t->own.parameter);
    shift.error += ASIDE * typical; /* it is taken that far from the point */
    for (size_t i = 1; i < t->border_count; i++) {
        const estimate other = ratio((estimate){-t->slopes[i], t->errors[i]}, t->rates[i]);
        *unfolds = *unfolds || (isfinite(shift.value + other.value) &&
                                derivative_of(shift, other, typical).kind != VERDICT_KNOWN);
    }
    return shift;
}

/* The equation that is left along w has a saddle at a branch point, with the value 0. The saddle
 * moves by `shift` times `along` and *across times v, and the branches go on crossing only if its
 * value stays 0, to the first order and to the second. */
static estimate move_branch_point(const threshold *t, double *across, bool *unfolds) {
    const moving_cycle *c = &t->c;
    double length = 0;
    const estimate pushed = push(t, &length), square = product(t->root, t->root);
    const estimate vo = bend(t, critical(t), t->own), ao = bend(t, t->along, t->own);
    const double span = motion_length(c, t->along), blur = BLUR_MARGIN * c->blur;
    length += fmax(fabs(vo.value) + vo.error + fabs(ao.value) / span, 0);
    const double unsure =
        c->plugin->parameter_jacobian ? 0 : vector_largest(c->size, c->column_error);
    *unfolds = fabs(pushed.value) > (NO_PUSH + blur) * length + unsure;
    const estimate shift = ratio(difference(product(t->vv, ao), product(t->va, vo)), square);
    const estimate aside = ratio(difference(product(t->aa, vo), product(t->va, ao)), square);
    const estimate oo = bend(t, t->own, t->own);
    const estimate left = plus(oo, plus(product(aside, vo), product(shift, ao)));
    const double reach =
        fabs(aside.value) + fabs(shift.value) * span + motion_length(c, (motion){.y = t->own.y});
    const double terms = fabs(oo.value) + t->root.value / span * reach * reach;
    *unfolds = *unfolds || fabs(left.value) > (NO_BEND + blur) * terms + BLUR_MARGIN * left.error;
    *across = aside.value;
    return isnan(left.value) ? left : shift;
}

/* The shift of the point with one parameter. The first trial also asks the map about it. */
static estimate move_point(threshold *t, size_t parameter, unsigned trial, verdict *kind) {
    const moving_cycle *c = &t->c;
    bool unfolds = false;
    double across = 0;
    t->own.parameter = parameter;
    if (!respond(t, parameter, t->own))
        return (estimate){NAN, NAN};
    const estimate shift = t->point->type == POINT_BC ? move_collision(t, &unfolds)
                           : t->point->type == POINT_BP
                               ? move_branch_point(t, &across, &unfolds)
                               : ratio(times(-1, rate(t, t->own)), t->rates[0]);
    if (unfolds)
        *kind = VERDICT_UNFOLDS;
    else if (!trial && isfinite(shift.value)) {
        for (size_t i = 0; i < c->size; i++)
            t->own.y[i] += shift.value * t->along.y[i] + across * t->v[i];
        if (!motion_keeps_cycle(c, (motion){t->own.y, shift.value, 1, parameter}))
            *kind = VERDICT_REFUTED;
    }
    return shift;
}

/* How far a row is from the point, when it is read from this entry on. */
static double row_distance(const threshold *t, const double *row, size_t first) {
    const moving_cycle *c = &t->c;
    double most = fabs(row[c->size] - c->parameters[c->continued]) / c->continued_scale;
    for (size_t i = 0; i < c->size; i++)
        most = larger(most, fabs(turn_difference(c->plugin, i % c->n, row[(first + i) % c->size],
                                                 c->states[i])) /
                                c->unit[i % c->n]);
    return most;
}

/* The chord of the point's own branch through it, as multiples of v and of `along`. */
static bool find_chord(const threshold *t, double chord[2]) {
    const moving_cycle *c = &t->c;
    const branch *own = &t->s->found->branches.items[t->point->carrier];
    const size_t count = own->period == c->period ? path_count(&own->rows) : 0;
    size_t at = count, first = 0;
    double least = INFINITY;
    for (size_t row = 0; row < count; row++)
        for (size_t from = 0; own->rows.labels.items[row] && from < c->size; from += c->n) {
            const double distance = row_distance(t, path_row(&own->rows, row), from);
            at = distance < least ? row : at;
            first = distance < least ? from : first;
            least = smaller(distance, least);
        }
    if (at == count)
        return false;
    const double *before = path_row(&own->rows, at ? at - 1 : at),
                 *after = path_row(&own->rows, at + 1 < count ? at + 1 : at);
    for (size_t i = 0; i < c->n; i++)
        c->work[i] =
            turn_difference(c->plugin, i, after[first + i], before[first + i]) / c->unit[i];
    chord[0] = creal(moving_pair(c, t->w, c->work) / moving_pair(c, t->w, t->v));
    chord[1] = after[c->size] - before[c->size];
    return true;
}

/* The two branches have opposite speeds, so it matters which one the point is listed with. */
static estimate speed_at_branch_point(const threshold *t) {
    const double span = motion_length(&t->c, t->along), sign = t->va.value < 0 ? -1 : 1;
    const double sum = (t->va.value + sign * t->root.value) / span;
    const double tangents[2][2] = {{-t->aa.value / (span * span), sum}, {-sum, t->vv.value}};
    double chord[2], off[2];
    if (!find_chord(t, chord))
        return (estimate){NAN, NAN};
    for (size_t i = 0; i < 2; i++)
        off[i] = fabs(tangents[i][0] * chord[1] * span - tangents[i][1] * chord[0]) /
                 hypot(tangents[i][0], tangents[i][1]);
    const bool upright = fabs(t->vv.value) <= UPRIGHT * fabs(sum) + t->vv.error;
    return times(2 * off[0] < off[1]               ? sign
                 : 2 * off[1] < off[0] && !upright ? -sign
                                                   : (double)NAN,
                 t->root);
}

static estimate crossing_speed(const threshold *t) {
    const point_type type = t->point->type;
    if (type == POINT_LP || type == POINT_BC || t->point->paired)
        return (estimate){NAN, NAN};
    if (type == POINT_NS)
        return t->rates[0];
    const double pairing = creal(moving_pair(&t->c, t->w, t->v));
    return type == POINT_PD ? times(-1 / pairing, t->rates[0])
                            : times(1 / pairing, speed_at_branch_point(t));
}

static void find_gradient(threshold *t, estimate *found, derivative *all, double *speed) {
    moving_cycle *c = &t->c;
    const special_point *point = t->point;
    const size_t m = c->plugin->parameter_count;
    const double blur = BLUR_MARGIN * point->error / c->continued_scale + c->blur;
    estimate speeds[TRIALS];
    const bool settled = (point->type != POINT_BC || leave_border(t)) && moving_settle(c);
    for (unsigned trial = 0; trial < TRIALS; trial++) {
        if (!settled || !begin_trial(t, trial))
            return;
        speeds[trial] = crossing_speed(t);
        speeds[trial].error += blur * fabs(speeds[trial].value);
        for (size_t j = 0; j < m; j++) {
            if (!watcher_proceed(t->s->watch, "sensitivities", j, m))
                return;
            estimate *own = &found[trial * m + j];
            *own = j == c->continued ? (estimate){0} : move_point(t, j, trial, &all[j].kind);
            own->error += blur * fabs(own->value);
        }
    }
    *speed = derivative_of(speeds[0], speeds[1], 0).value;
    for (size_t j = 0; j < m; j++) {
        const derivative both =
            derivative_of(found[j], found[m + j], c->continued_scale / parameter_scale(c, j));
        const bool known = both.kind == VERDICT_KNOWN;
        if (all[j].kind == VERDICT_UNSURE && known)
            all[j] = both;
        else if (all[j].kind == VERDICT_REFUTED && !known)
            all[j].kind = VERDICT_UNSURE;
        if (!known && point->multiplicity > 1 && j != c->continued &&
            fabs(found[j].value - found[m + j].value) >
                BLUR_MARGIN * (found[j].error + found[m + j].error))
            all[j].kind = VERDICT_UNFOLDS;
    }
    derivatives_add_elasticities(c, (estimate){point->parameters[c->continued], point->error}, all);
}

bool threshold_gradient(const study *s, large_model *sparse, const special_point *point,
                        derivative *all, double *speed) {
    const bifmap_plugin *plugin = s->posed.plugin;
    const size_t m = plugin->parameter_count, continued = s->request->along.parameter;
    const size_t size = plugin->variable_count * point->period;
    const size_t borders = point->period * plugin->switch_count + 1;
    for (size_t j = 0; j < m; j++)
        all[j] = derivative_lacking(j == continued ? VERDICT_CONTINUED : VERDICT_UNSURE);
    *speed = NAN;
    if (sparse && !units_choose(sparse, point->period, point->states, point->parameters))
        return false;
    arena memory = {0};
    const double *unit = sparse ? sparse->unit : point->scale;
    threshold t = {.s = s,
                   .point = point,
                   .probe = cycle_matrix_create(&memory, plugin, point->period, unit, sparse),
                   .v = ARENA_NEW(&memory, double complex, size),
                   .w = ARENA_NEW(&memory, double complex, size),
                   .along = {.y = ARENA_NEW(&memory, double complex, size), .along = 1},
                   .own = {.y = ARENA_NEW(&memory, double complex, size), .own = 1},
                   .borders = ARENA_NEW(&memory, size_t, borders),
                   .other_sides = ARENA_NEW(&memory, int, borders),
                   .rates = ARENA_NEW(&memory, estimate, borders),
                   .slopes = arena_doubles(&memory, borders),
                   .errors = arena_doubles(&memory, borders)};
    estimate *found = ARENA_NEW(&memory, estimate, TRIALS * m);
    if (moving_open(&t.c, &memory, plugin, point->period, point->states, point->parameters, unit,
                    sparse)) {
        const double value = point->parameters[continued];
        t.c.continued = continued;
        t.c.continued_scale = larger(fabs(value), smaller(study_width_at(s, value), 1));
        t.c.blur = point->state_error;
        find_gradient(&t, found, all, speed);
    }
    const bool ok = !memory.failed;
    cycle_matrix_free(t.c.matrix);
    arena_free(&memory);
    return ok;
}
