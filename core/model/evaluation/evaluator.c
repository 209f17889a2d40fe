#include "model/evaluation/evaluator.h"

#include "base/vector.h"
#include "model/evaluation/callbacks.h"
#include "model/evaluation/differences.h"
#include "model/evaluation/turns.h"

#include <float.h>

/* Far below the size of any variable, and its square is still a normal double. */
#define TRACE_AMOUNT 1e-150
#define WHOLE_MAP SIZE_MAX

struct evaluator {
    const bifmap_plugin *plugin;
    size_t n, m;
    differences *work;
    double *inputs;        /* n variables, then m parameters */
    size_t varied, season; /* that differences are being taken by, and of */
    double *direction;
    double *slope, *error, *parameter_jacobian;
    double *centre; /* the image about which differences are taken; NaN if there is none */
    double jacobian_error;
    double *switches, *switches_beside;
};

evaluator *evaluator_create(arena *memory, const bifmap_plugin *plugin) {
    evaluator *e = ARENA_NEW(memory, evaluator, 1);
    if (!e)
        return NULL;
    const size_t n = plugin->variable_count, m = plugin->parameter_count;
    *e = (evaluator){.plugin = plugin,
                     .n = n,
                     .m = m,
                     .work = differences_create(memory, n),
                     .inputs = arena_doubles(memory, n + m),
                     .season = WHOLE_MAP,
                     .direction = arena_doubles(memory, n),
                     .slope = arena_doubles(memory, n),
                     .centre = arena_doubles(memory, n),
                     .switches = arena_doubles(memory, plugin->switch_count),
                     .switches_beside = arena_doubles(memory, plugin->switch_count),
                     .error = arena_doubles(memory, n),
                     .parameter_jacobian = arena_doubles(memory, n * m)};
    return memory->failed ? NULL : e;
}

bool evaluate_map(const evaluator *e, const double *x, const double *p, double *next) {
    return call_map(e->plugin, x, p, next) == BIFMAP_EVALUATED && vector_finite(e->n, next);
}

bool evaluate_step(const evaluator *e, const double *x, const double *p, double *next) {
    if (!evaluate_map(e, x, p, next))
        return false;
    turns_wrap(e->plugin, next);
    return true;
}

bool evaluate_change(const evaluator *e, const double *x, const double *p, double *change,
                     double *size) {
    if (e->plugin->change) {
        if (call_change(e->plugin, x, p, change, size) != BIFMAP_EVALUATED)
            return false;
        for (size_t i = 0; i < e->n; i++)
            if (!isfinite(size[i])) /* as in exp(-1/x) at 0 */
                size[i] = fabs(x[i]);
        return vector_finite(e->n, change);
    }
    if (!evaluate_map(e, x, p, change))
        return false;
    for (size_t i = 0; i < e->n; i++) {
        size[i] = fabs(change[i]) + fabs(x[i]);
        change[i] -= x[i];
    }
    return true;
}

static bool image_of(const evaluator *e, size_t season, const double *x, const double *p,
                     double *next) {
    return season == WHOLE_MAP ? evaluate_map(e, x, p, next)
                               : call_step(e->plugin, season, x, p, next) == BIFMAP_EVALUATED &&
                                     vector_finite(e->n, next);
}

static bool map_along_input(void *context, double at, double *out) {
    evaluator *e = context;
    e->inputs[e->varied] = at;
    if (!image_of(e, e->season, e->inputs, e->inputs + e->n, out))
        return false;
    /* A map that takes the turns off its result jumps between values that are within one turn. */
    for (size_t i = 0; e->plugin->angle_lengths && i < e->n; i++) {
        const double length = turn_length(e->plugin, i);
        if (fabs(out[i]) <= length && fabs(e->centre[i]) <= length && length > 0)
            out[i] -= length * rint((out[i] - e->centre[i]) / length);
    }
    return true;
}

/* On a border itself, the positive side counts as the point's own. */
static bool same_piece(void *context, double at) {
    evaluator *e = context;
    e->inputs[e->varied] = at;
    if (call_switches(e->plugin, e->inputs, e->inputs + e->n, e->switches_beside) !=
        BIFMAP_EVALUATED)
        return false;
    for (size_t j = 0; j < e->plugin->switch_count; j++)
        if (e->switches[j] < 0 ? e->switches_beside[j] >= 0
                               : e->switches[j] >= 0 && e->switches_beside[j] < 0)
            return false;
    return true;
}

bool evaluate_difference(evaluator *e, const double *x, const double *p, size_t input, double scale,
                         double *slope, double *error) {
    vector_copy(e->n, x, e->inputs);
    vector_copy(e->m, p, e->inputs + e->n);
    e->varied = input;
    if (e->plugin->angle_lengths && !image_of(e, e->season, x, p, e->centre))
        vector_fill(e->n, NAN, e->centre);
    const double at = e->inputs[input];
    const bool pieces = e->season == WHOLE_MAP && e->plugin->switch_count && e->plugin->switches &&
                        call_switches(e->plugin, x, p, e->switches) == BIFMAP_EVALUATED;
    return differences_slope(e->work,
                             (line_function){map_along_input, e, pieces ? same_piece : NULL}, at,
                             larger(fabs(at), scale), slope, error);
}

static bool difference_jacobian(evaluator *e, const double *x, const double *p, const double *scale,
                                double *jacobian) {
    for (size_t j = 0; j < e->n; j++) {
        if (!evaluate_difference(e, x, p, j, scale[j], e->slope, e->error))
            return false;
        for (size_t i = 0; i < e->n; i++)
            jacobian[i * e->n + j] = e->slope[i];
        e->jacobian_error = larger(e->jacobian_error, e->error[j]);
    }
    return true;
}

/* Whether the map has corners and some variable is zero. If so, e->inputs is x with a trace of each
 * such variable. */
static bool add_traces(evaluator *e, const double *x) {
    bool absent = false;
    for (size_t i = 0; e->plugin->switch_count && i < e->n; i++) {
        absent = absent || x[i] == 0;
        e->inputs[i] = x[i] == 0 ? TRACE_AMOUNT : x[i];
    }
    return absent;
}

/* Takes off what the traces themselves add to slopes along a vector of this size. */
static void drop_traces(size_t count, double size, double *slopes) {
    for (size_t i = 0; i < count; i++)
        slopes[i] = fabs(slopes[i]) < sqrt(TRACE_AMOUNT) * size ? 0 : slopes[i];
}

/* Whether x lies exactly on a border with some variable at zero, as an extinct state does under
 * max(..., 0). If so, e->inputs has the traces. */
static bool introduce_absent(evaluator *e, const double *x, const double *p) {
    bool on_border = false;
    if (!add_traces(e, x) || call_switches(e->plugin, x, p, e->switches) != BIFMAP_EVALUATED)
        return false;
    for (size_t j = 0; j < e->plugin->switch_count; j++)
        on_border = on_border || e->switches[j] == 0;
    return on_border;
}

/* At an extinct state the slopes are those that an invader meets, whichever way a tie is broken. */
static bool exact_jacobian(evaluator *e, model_call exact, const double *x, const double *p,
                           size_t count, double *jacobian) {
    if (exact(e->plugin, x, p, jacobian) != BIFMAP_EVALUATED)
        return false;
    if (!introduce_absent(e, x, p) || !vector_finite(count, jacobian))
        return true;
    if (exact(e->plugin, e->inputs, p, jacobian) != BIFMAP_EVALUATED)
        return false;
    drop_traces(count, 1, jacobian);
    return true;
}

bool evaluate_jacobian(evaluator *e, const double *x, const double *p, const double *scale,
                       jacobian_form form, double *jacobian) {
    const bifmap_plugin *plugin = e->plugin;
    const bool direct = form == JACOBIAN_OF_CHANGE && plugin->change_jacobian;
    const model_call exact = direct ? call_change_jacobian : call_jacobian;
    e->jacobian_error = 0;
    if (direct || plugin->jacobian ? !exact_jacobian(e, exact, x, p, e->n * e->n, jacobian)
                                   : !difference_jacobian(e, x, p, scale, jacobian))
        return false;
    if (form == JACOBIAN_OF_CHANGE && !direct) {
        e->jacobian_error += DBL_EPSILON;
        for (size_t i = 0; i < e->n; i++)
            jacobian[i * e->n + i] -= 1;
    }
    return vector_finite(e->n * e->n, jacobian);
}

bool evaluate_sparse_jacobian(evaluator *e, const double *x, const double *p, size_t count,
                              double *entries) {
    return exact_jacobian(e, call_sparse_jacobian, x, p, count, entries) &&
           vector_finite(count, entries);
}

typedef struct ray {
    evaluator *e;
    const double *x, *direction;
} ray;

static bool map_along_ray(void *context, double at, double *out) {
    const ray *along = context;
    evaluator *e = along->e;
    vector_step(e->n, along->x, at - 1, along->direction, e->inputs);
    e->varied = 0;
    return map_along_input(e, e->inputs[0], out);
}

bool evaluate_difference_along(evaluator *e, const double *x, const double *p,
                               const double *direction, double *slope, double *error) {
    vector_copy(e->m, p, e->inputs + e->n);
    if (e->plugin->angle_lengths && !image_of(e, e->season, x, p, e->centre))
        vector_fill(e->n, NAN, e->centre);
    /* From 1, so that the steps stop short of the rounding of x. */
    return differences_slope(e->work, (line_function){map_along_ray, &(ray){e, x, direction}, NULL},
                             1, 1, slope, error);
}

bool evaluate_season(const evaluator *e, size_t season, const double *x, const double *p,
                     double *next) {
    const size_t count = season_count(e->plugin);
    if (!image_of(e, count > 1 ? season : WHOLE_MAP, x, p, next))
        return false;
    if (season + 1 == count)
        turns_wrap(e->plugin, next);
    return true;
}

/* As exact_jacobian, for one season along one vector. */
static bool exact_tangent(evaluator *e, size_t season, const double *x, const double *p,
                          const double *v, double *image) {
    if (e->plugin->step_tangent(season, x, p, v, image) != BIFMAP_EVALUATED ||
        !vector_finite(e->n, image))
        return false;
    if (!add_traces(e, x))
        return true;
    if (e->plugin->step_tangent(season, e->inputs, p, v, image) != BIFMAP_EVALUATED)
        return false;
    drop_traces(e->n, vector_largest(e->n, v), image);
    return vector_finite(e->n, image);
}

bool evaluate_season_tangent(evaluator *e, size_t season, const double *x, const double *p,
                             const double *scale, const double *v, double *image) {
    const bool forced = season_count(e->plugin) > 1;
    if (forced && e->plugin->step_tangent)
        return exact_tangent(e, season, x, p, v, image);
    double size = 0;
    for (size_t i = 0; i < e->n; i++)
        size = larger(size, fabs(v[i]) / scale[i]);
    for (size_t i = 0; i < e->n; i++)
        e->direction[i] = size > 0 ? v[i] / size : 0;
    e->season = forced ? season : WHOLE_MAP;
    const bool found = evaluate_difference_along(e, x, p, e->direction, image, e->error);
    e->season = WHOLE_MAP;
    vector_scale(e->n, size, image);
    return found;
}

bool evaluate_season_difference(evaluator *e, size_t season, const double *x, const double *p,
                                size_t input, double scale, double *slope, double *error) {
    e->season = season;
    const bool found = evaluate_difference(e, x, p, input, scale, slope, error);
    e->season = WHOLE_MAP;
    return found;
}

bool evaluate_season_jacobian(evaluator *e, size_t season, const double *x, const double *p,
                              const double *scale, double *jacobian) {
    if (season_count(e->plugin) == 1)
        return evaluate_jacobian(e, x, p, scale, JACOBIAN_OF_MAP, jacobian);
    e->jacobian_error = 0;
    if (!e->plugin->step_tangent) {
        e->season = season;
        const bool found = difference_jacobian(e, x, p, scale, jacobian);
        e->season = WHOLE_MAP;
        return found;
    }
    for (size_t j = 0; j < e->n; j++) {
        vector_fill(e->n, 0, e->direction);
        e->direction[j] = 1;
        if (!exact_tangent(e, season, x, p, e->direction, e->slope))
            return false;
        for (size_t i = 0; i < e->n; i++)
            jacobian[i * e->n + j] = e->slope[i];
    }
    return true;
}

bool evaluate_seasons(evaluator *e, const double *p, const double *scale, double *states,
                      double *jacobians) {
    double error = 0;
    for (size_t season = 0; season < season_count(e->plugin); season++) {
        double *x = states + season * e->n;
        if (!evaluate_season_jacobian(e, season, x, p, scale, jacobians + season * e->n * e->n) ||
            !evaluate_season(e, season, x, p, x + e->n))
            return false;
        error += e->jacobian_error;
    }
    e->jacobian_error = error;
    return true;
}

double evaluator_jacobian_error(const evaluator *e) {
    return e->jacobian_error;
}

bool evaluate_parameter_slope(evaluator *e, const double *x, const double *p, size_t parameter,
                              double scale, double *slope) {
    if (!e->plugin->parameter_jacobian)
        return evaluate_difference(e, x, p, e->n + parameter, scale, slope, e->error);
    if (call_parameter_jacobian(e->plugin, x, p, e->parameter_jacobian) != BIFMAP_EVALUATED)
        return false;
    for (size_t i = 0; i < e->n; i++)
        slope[i] = e->parameter_jacobian[i * e->m + parameter];
    /* The formula may be 0/0 where the map does not depend on the parameter, as sqrt(a*x) at 0. */
    return vector_finite(e->n, slope) ||
           evaluate_difference(e, x, p, e->n + parameter, scale, slope, e->error);
}
