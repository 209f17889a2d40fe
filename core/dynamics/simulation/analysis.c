#include "dynamics/simulation/analysis.h"

#include "base/limits.h"
#include "base/vector.h"
#include "model/evaluation/sparsity.h"
#include "model/evaluation/turns.h"
#include "run/sections.h"

#define MAX_STEPS ((size_t)1e15)
enum { DEFAULT_TRANSIENT = 2000, DEFAULT_STEPS = 256, DEFAULT_ORBIT_STEPS = 500 };
enum { DEFAULT_SWEEP_POINTS = 1000, DEFAULT_PLANE_POINTS = 256, DEFAULT_STARTS = 256 };

static const char *const orbit_keys[] = {"transient", "steps", "perturb", NULL};
static const char *const sweep_keys[] = {"parameter", "range",    "points", "transient",
                                         "steps",     "scale",    "values", "from",
                                         "starts",    "patience", NULL};
static const char *const plane_keys[] = {"x", "y", "transient", "steps", "from", NULL};
static const char *const axis_keys[] = {"parameter", "range", "points", "scale", NULL};

static bool read_timing(const entry *given, size_t most_steps, timing *time, failure *why) {
    return field_count(field(given, "transient"), 0, MAX_STEPS, &time->transient, why) &&
           field_count(field(given, "steps"), 1, most_steps, &time->steps, why);
}

static bool read_orbit(run *r, const entry *given, failure *why) {
    orbit_request *request = &orbit_of(r)->request;
    request->time.steps = DEFAULT_ORBIT_STEPS;
    if (!section_check_keys(r, &orbit_analysis, why) ||
        !read_timing(given, MAX_POINTS, &request->time, why) ||
        !field_number(unless_null(field(given, "perturb")), &request->perturb, why) ||
        !require_start(given, r, why))
        return false;
    const size_t n = r->posed.plugin->variable_count;
    const size_t kept = (request->perturb != 0 ? n + 1 : 1) + r->posed.plugin->forcing_period;
    return request->time.steps * n <= MAX_KEPT_NUMBERS / kept ||
           FAIL_AT(why, given->where,
                   "the orbits would hold more numbers than the limit of %d; move steps into the "
                   "transient",
                   MAX_KEPT_NUMBERS);
}

/* The nearest key by its spelling, `steps`, means something else. */
static bool refuse_step(const entry *given, failure *why) {
    const entry *step = field(given, "step");
    double spacing = 0, lower = 0, upper = 0;
    if (!step)
        return true;
    if (!field_positive(step, &spacing, why) ||
        !field_interval(field(given, "range"), &lower, &upper, why))
        return false;
    const double points = round((upper - lower) / spacing) + 1;
    if (points >= 2 && isfinite(points))
        return FAIL_AT(
            why, step->where,
            "'step' is not a key here; for values about %.40s apart, write 'points: %.15g'",
            step->text, points);
    return FAIL_AT(why, step->where,
                   "'step' is not a key here; 'points' is the number of values, and 'steps' the "
                   "length of each orbit");
}

static int by_value(const void *first, const void *second) {
    const double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

static bool read_values(const entry *sweep, run *r, scan_axis *axis, failure *why) {
    const entry *given = field(sweep, "values");
    entry_span listed;
    if (!given || !field_list(&given, &listed, why))
        return !given;
    if (field(sweep, "range") || field(sweep, "points"))
        return FAIL_AT(why, given->where,
                       "'values' takes the place of 'range' and 'points'; remove it or them");
    double *values = arena_doubles(&r->memory, listed.count);
    if (!values)
        return FAIL_MEMORY(why);
    for (size_t i = 0; i < listed.count; i++)
        if (!field_number(listed.items[i], &values[i], why))
            return false;
    if (listed.count < 2)
        return FAIL_AT(why, given->where,
                       "a sweep needs two values or more, as in [1, 2.5]; for one, use 'orbit'");
    qsort(values, listed.count, sizeof *values, by_value);
    *axis = (scan_axis){.range = {.lower = values[0], .upper = values[listed.count - 1]},
                        .points = listed.count,
                        .values = values};
    const char *fault = range_fault(axis->range.lower, axis->range.upper);
    return !fault || FAIL_AT(why, given->where, "%s", fault);
}

static bool start_of_cell(const void *formulas, const double *parameters, double *start) {
    failure unused;
    return start_at(formulas, parameters, start, &unused);
}

/* A cell without a start would pass for an escape, so all are tried first. */
static bool follow_start(run *r, scan_request *request, failure *why) {
    const bifmap_plugin *plugin = r->posed.plugin;
    if (!start_uses_parameters(r->formulas))
        return true;
    request->start = (start_rule){start_of_cell, r->formulas};
    double *start = arena_doubles(&r->memory, plugin->variable_count);
    double *parameters =
        arena_copy(&r->memory, r->posed.parameters, plugin->parameter_count * sizeof *parameters);
    bool ok = !r->memory.failed || FAIL_MEMORY(why);
    for (size_t cell = 0; ok && cell < scan_size(request); cell++) {
        for (size_t axis = 0; axis < request->axis_count; axis++)
            parameters[request->axes[axis].range.parameter] = scan_value(request, axis, cell);
        ok = start_at(r->formulas, parameters, start, why);
    }
    return ok;
}

static bool read_axis(const entry *given, run *r, size_t points, scan_axis *axis, failure *why) {
    axis->points = axis->values ? axis->points : points;
    return read_parameter_range(given, r, &axis->range, why) &&
           field_count(field(given, "points"), 2, MAX_POINTS, &axis->points, why) &&
           run_vary(r, axis->range, &r->posed, why);
}

typedef struct box_source {
    const bifmap_plugin *plugin;
    const state_formulas *formulas;
} box_source;

/* An angle without bounds has its whole circle. */
static bool box_at(const box_source *source, const double *parameters, double *lower, double *upper,
                   failure *why) {
    const problem bounded = {.plugin = source->plugin, .lower = lower, .upper = upper};
    if (!bounds_over(source->formulas, parameters, NULL, 0, lower, upper, why))
        return false;
    for (size_t i = 0; i < bounded.plugin->variable_count; i++)
        if (turn_length(bounded.plugin, i) > 0 && !isfinite(problem_bounds(&bounded, i).lower)) {
            lower[i] = 0;
            upper[i] = turn_length(bounded.plugin, i);
        }
    return true;
}

static bool box_of_cell(const void *source, const double *parameters, double *lower,
                        double *upper) {
    failure unused;
    return box_at(source, parameters, lower, upper, &unused);
}

/* The bounds may depend on the parameter. Where starts are spread over them, they are tried at
 * every value. */
static bool follow_bounds(const entry *from, run *r, scan_request *request, failure *why) {
    const bifmap_plugin *plugin = r->posed.plugin;
    const size_t n = plugin->variable_count;
    const box_source *source =
        arena_copy(&r->memory, &(box_source){plugin, r->formulas}, sizeof *source);
    double *box = arena_doubles(&r->memory, 2 * n);
    double *parameters =
        arena_copy(&r->memory, r->posed.parameters, plugin->parameter_count * sizeof *parameters);
    if (r->memory.failed)
        return FAIL_MEMORY(why);
    request->box = (box_rule){box_of_cell, source};
    for (size_t cell = 0; request->from == FROM_ALL && cell < scan_size(request); cell++) {
        parameters[request->axes[0].range.parameter] = scan_value(request, 0, cell);
        if (!box_at(source, parameters, box, box + n, why))
            return false;
        for (size_t i = 0; i < n; i++)
            if (!isfinite(box[n + i] - box[i]))
                return FAIL_AT(why, from->where,
                               "'from: all' spreads its starts over the bounds, and '%s' lacks "
                               "finite ones; add them, as in 'bounds: {%s: [0, 10]}'",
                               plugin->variable_names[i], plugin->variable_names[i]);
    }
    return true;
}

static bool read_origin(const entry *given, scan_request *request, failure *why) {
    const entry *from = unless_null(field(given, "from"));
    size_t choice = FROM_START;
    if (!field_choice(from, "choice for 'from' called", scan_origin_names, SCAN_ORIGINS, &choice,
                      why))
        return false;
    request->from = (scan_origin)choice;
    if (from && request->from == FROM_ALL && request->axis_count == 2)
        return FAIL_AT(why, from->where,
                       "a plane shows one outcome in each cell, so it cannot take 'from: all'; use "
                       "'up' and 'down', or a sweep along a line of it");
    const entry *starts = unless_null(field(given, "starts")),
                *patience = unless_null(field(given, "patience"));
    if (request->from != FROM_ALL && (starts || patience))
        return FAIL_AT(why, (starts ? starts : patience)->where, "'%s' needs 'from: all'",
                       starts ? "starts" : "patience");
    request->start_count = DEFAULT_STARTS;
    return field_count(starts, 1, MAX_POINTS, &request->start_count, why) &&
           field_count(patience, 1, MAX_STEPS, &request->patience, why);
}

/* What a sweep and a plane have in common, once their axes are known. */
static bool read_scan(run *r, const entry *given, scan_request *request, failure *why) {
    request->time = (timing){DEFAULT_TRANSIENT, DEFAULT_STEPS};
    if (!read_timing(given, MAX_STEPS, &request->time, why) || !read_origin(given, request, why) ||
        (request->from != FROM_ALL && !require_start(given, r, why)))
        return false;
    const bifmap_plugin *plugin = r->posed.plugin;
    /* Of a huge model only a few norms are kept, and the rotation of each angle. */
    const size_t cells = scan_size(request),
                 kept = plugin_is_huge(plugin) ? MAX_SMALL_VARIABLES + turns_angle_count(plugin)
                                               : plugin->variable_count;
    if (cells <= MAX_POINTS && cells * statistics_count(r->posed.outputs) <= MAX_KEPT_NUMBERS &&
        (request->axis_count == 2 || cells * kept <= MAX_KEPT_NUMBERS))
        return (!r->posed.start || follow_start(r, request, why)) &&
               follow_bounds(field(given, "from"), r, request, why);
    return FAIL_AT(why, given->where,
                   "this has more points than the limit of %d, or more numbers than %d; use fewer",
                   MAX_POINTS, MAX_KEPT_NUMBERS);
}

static bool read_sweep(run *r, const entry *given, failure *why) {
    scan_request *request = &sweep_of(r)->request;
    request->axis_count = 1;
    return refuse_step(given, why) && section_check_keys(r, &sweep_analysis, why) &&
           (field(given, "values") || field_required(given, "'sweep'", "range", why)) &&
           read_values(given, r, &request->axes[0], why) &&
           read_axis(given, r, DEFAULT_SWEEP_POINTS, &request->axes[0], why) &&
           read_scan(r, given, request, why);
}

static bool read_plane(run *r, const entry *given, failure *why) {
    scan_request *request = &plane_of(r)->request;
    request->axis_count = 2;
    if (!section_check_keys(r, &plane_analysis, why))
        return false;
    for (size_t axis = 0; axis < 2; axis++) {
        const entry *side = field(given, plane_keys[axis]);
        if (!refuse_step(side, why) || !field_keys(side, "an axis", axis_keys, 2, why) ||
            !read_axis(side, r, DEFAULT_PLANE_POINTS, &request->axes[axis], why))
            return false;
    }
    if (request->axes[0].range.parameter == request->axes[1].range.parameter)
        return FAIL_AT(why, field(given, "y")->where,
                       "both axes have the same parameter; change one");
    return read_scan(r, given, request, why);
}

static bool simulate_orbit(run *r, watcher watch, failure *why) {
    orbit_job *own = orbit_of(r);
    return orbit_simulate(&r->posed, own->request, watch, &own->found, why);
}

/* With `from: all`, the survey of its attractors comes first, and then simulates it. */
static bool simulate_sweep(run *r, watcher watch, failure *why) {
    scan_job *own = sweep_of(r);
    return scan_is_of_all(&own->request) ||
           scan_simulate(&r->posed, &own->request, r->threads, watch, &own->found, why);
}

static bool simulate_plane(run *r, watcher watch, failure *why) {
    scan_job *own = plane_of(r);
    return scan_simulate(&r->posed, &own->request, r->threads, watch, &own->found, why);
}

static void free_orbit(run *r) {
    arena_free(&orbit_of(r)->found.memory);
}

static void free_sweep(run *r) {
    arena_free(&sweep_of(r)->found.memory);
}

static void free_plane(run *r) {
    arena_free(&plane_of(r)->found.memory);
}

const analysis orbit_analysis = {
    .key = "orbit",
    .keys = orbit_keys,
    .needs = {.flags = NEED_GIVEN_VALUES},
    .size = sizeof(orbit_job),
    .read = read_orbit,
    .perform = simulate_orbit,
    .publish = publish_orbit,
    .figures = draw_orbit,
    .free = free_orbit,
};

const analysis perturb_analysis = {
    .key = "perturb",
    .within = "orbit",
    .needs = {.flags = NEED_EVERY_VARIABLE,
              .reason = "follows an orbit for each variable",
              .instead = "read the leading Lyapunov exponent"},
};

const analysis sweep_analysis = {
    .key = "sweep",
    .keys = sweep_keys,
    .required = 1,
    .needs = {.flags = NEED_NORMS_SHOWN},
    .size = sizeof(scan_job),
    .read = read_sweep,
    .perform = simulate_sweep,
    .publish = publish_sweep,
    .figures = draw_sweep,
    .free = free_sweep,
};

const analysis plane_analysis = {
    .key = "plane",
    .keys = plane_keys,
    .required = 2,
    .needs = {.flags = NEED_EVERY_VARIABLE,
              .reason = "follows an orbit in each of thousands of cells",
              .instead = "sweep along a few lines of it"},
    .size = sizeof(scan_job),
    .read = read_plane,
    .perform = simulate_plane,
    .publish = publish_plane,
    .figures = draw_plane,
    .free = free_plane,
};
