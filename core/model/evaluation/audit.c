#include "model/evaluation/audit.h"

#include "base/number.h"
#include "base/vector.h"
#include "model/evaluation/callbacks.h"
#include "model/evaluation/evaluator.h"
#include "model/evaluation/formulas.h"
#include "model/evaluation/sparsity.h"
#include "model/evaluation/turns.h"

#include <string.h>

/* What a fault is told after. */
#define OWNER "the model's "

enum { POINTS = 4, ATTEMPTS = 24, MOST_FAULTS = 12 };
enum { SAMPLED_INPUTS = 4, MOST_SAMPLED_PARAMETERS = 32 };
/* Differences cannot follow a map that makes a nudge of NUDGE, as a part of each variable's size,
 * grow beyond MOST_GROWN. Their least step is SHORT_STEP. */
#define NUDGE 1e-12
#define MOST_GROWN 1e-7
#define SHORT_STEP 1e-9
/* One Jacobian keeps a digit or two of a direction that is weaker than its strongest by e to these
 * powers: if it is exact, and if it comes from differences. */
enum { WIDEST_EXACT = 32, WIDEST_BY_DIFFERENCES = 20 };

typedef struct auditor {
    const bifmap_plugin *plugin;
    size_t n, m;
    evaluator *map;
    notes *faults;
    double *inputs, *scale; /* n variables, then m parameters */
    double *image, *slope, *error;
    double *jacobian, *lowered, *by_parameter; /* NaN where the plugin gave none */
    double *wide_in, *wide_out;                /* for series and for lanes */
    bool full; /* whether the Jacobians by the variables are checked entry by entry */
    sparsity pattern;
    double *entries, *direction, *product;
    double *room;          /* for three states */
    unsigned char *misses; /* for each row, along how many directions it was wrong */
} auditor;

typedef struct entry_name {
    const char *function;
    size_t row, input; /* the input is SIZE_MAX for a value rather than a derivative */
} entry_name;

static void compare(const auditor *a, entry_name at, double given, double expected,
                    double tolerance) {
    if (fabs(given - expected) <= tolerance + 1e-6 * fabs(expected) ||
        a->faults->lines.count >= MOST_FAULTS)
        return;
    const char *const *variables = a->plugin->variable_names;
    const number_text got = number_rounded(given, 8), wanted = number_rounded(expected, 8);
    if (at.input == SIZE_MAX)
        notes_add(a->faults, "%s gives %s for %s, where the map implies %s", at.function, got.text,
                  variables[at.row], wanted.text);
    else
        notes_add(
            a->faults, "%s[%zu][%zu], d(%s')/d%s, is %s, but finite differences give %s",
            at.function, at.row, at.input < a->n ? at.input : at.input - a->n, variables[at.row],
            at.input < a->n ? variables[at.input] : a->plugin->parameter_names[at.input - a->n],
            got.text, wanted.text);
}

/* An entry that the plugin leaves unset stays NaN, and so is found wrong. */
static bool call(const auditor *a, model_call function, size_t count, double *out) {
    vector_fill(count, NAN, out);
    return function(a->plugin, a->inputs, a->inputs + a->n, out) == BIFMAP_EVALUATED;
}

static bool first_order_series(const auditor *a, size_t input) {
    for (size_t i = 0; i < a->n + a->m; i++) {
        a->wide_in[2 * i] = a->inputs[i];
        a->wide_in[2 * i + 1] = i == input;
    }
    return a->plugin->taylor && call_taylor(a->plugin, 1, a->wide_in, a->wide_in + 2 * a->n,
                                            a->wide_out) == BIFMAP_EVALUATED;
}

/* Beside an orbit that runs away, long steps may all land on tame ones, and agree on a false slope.
 * One very short step shows that. */
static bool slope_is_false(const auditor *a, size_t input) {
    const double at = a->inputs[input], step = SHORT_STEP * a->scale[input];
    a->inputs[input] += step;
    const bool defined = evaluate_map(a->map, a->inputs, a->inputs + a->n, a->room);
    a->inputs[input] = at;
    for (size_t i = 0; defined && i < a->n; i++) {
        const double rise = turn_difference(a->plugin, i, a->room[i], a->image[i]);
        if (fabs(rise - step * a->slope[i]) >
            fabs(rise) / 2 + NUDGE * (a->scale[i] + fabs(a->image[i])))
            return true;
    }
    return false;
}

static void audit_derivatives(const auditor *a) {
    const size_t n = a->n, m = a->m;
    const bool has_jacobian =
        a->full && a->plugin->jacobian && call(a, call_jacobian, n * n, a->jacobian);
    const bool has_lowered =
        a->full && a->plugin->change_jacobian && call(a, call_change_jacobian, n * n, a->lowered);
    const bool has_by_parameter =
        a->plugin->parameter_jacobian && call(a, call_parameter_jacobian, n * m, a->by_parameter);
    /* Of a large model's inputs some, evenly spread, and its first parameters. */
    for (size_t j = 0; j < n + m; j++) {
        if (!a->full && (j < n ? j % (n / SAMPLED_INPUTS) != 0 : j - n >= MOST_SAMPLED_PARAMETERS))
            continue;
        if (!evaluate_difference(a->map, a->inputs, a->inputs + n, j, a->scale[j], a->slope,
                                 a->error) ||
            slope_is_false(a, j))
            continue;
        const bool has_series = first_order_series(a, j);
        for (size_t i = 0; i < n; i++) {
            const double tolerance = 100 * a->error[i] + 1e-10 * fabs(a->image[i]) / a->scale[j];
            if (j < n && has_jacobian)
                compare(a, (entry_name){"jacobian", i, j}, a->jacobian[i * n + j], a->slope[i],
                        tolerance);
            if (j < n && has_lowered)
                compare(a, (entry_name){"change_jacobian", i, j}, a->lowered[i * n + j],
                        a->slope[i] - (i == j), tolerance);
            if (j >= n && has_by_parameter)
                compare(a, (entry_name){"parameter_jacobian", i, j}, a->by_parameter[i * m + j - n],
                        a->slope[i], tolerance);
            if (has_series)
                compare(a, (entry_name){"taylor", i, j}, a->wide_out[2 * i + 1], a->slope[i],
                        tolerance);
        }
    }
}

/* Among so many rows one may have a corner beside the point, so a fault must show at two points. */
static void audit_sparse(const auditor *a, uint64_t attempt) {
    const size_t n = a->n;
    for (size_t i = 0; i < n; i++)
        a->direction[i] =
            a->scale[i] * (0.5 + scatter(attempt + ATTEMPTS, i)) * scatter_sign(attempt, i);
    if (!call(a, call_sparse_jacobian, a->pattern.count, a->entries) ||
        !evaluate_difference_along(a->map, a->inputs, a->inputs + n, a->direction, a->slope,
                                   a->error))
        return;
    sparsity_multiply(&a->pattern, n, a->entries, a->direction, a->product);
    for (size_t i = 0; i < n && a->faults->lines.count < MOST_FAULTS; i++)
        if (!(fabs(a->product[i] - a->slope[i]) <=
              100 * a->error[i] + 1e-10 * fabs(a->image[i]) + 1e-6 * fabs(a->slope[i])) &&
            ++a->misses[i] == 2)
            notes_add(
                a->faults,
                "sparse_jacobian is wrong in row %zu, that of %s', or sparse_pattern lacks an "
                "entry there: along one direction it gives the slope %s, but finite "
                "differences give %s",
                i, a->plugin->variable_names[i],
                isnan(a->product[i]) ? "NaN" : number_rounded(a->product[i], 8).text,
                number_rounded(a->slope[i], 8).text);
}

static void audit_values(const auditor *a) {
    const size_t n = a->n;
    const bool has_change =
        a->plugin->change && evaluate_change(a->map, a->inputs, a->inputs + n, a->slope, a->error);
    for (size_t i = 0; a->plugin->batch && i < n + a->m; i++)
        vector_fill(BIFMAP_LANES, a->inputs[i], a->wide_in + i * BIFMAP_LANES);
    if (a->plugin->batch)
        call_batch(a->plugin, 1, a->wide_in, a->wide_in + n * BIFMAP_LANES);
    for (size_t i = 0; i < n; i++) {
        const double tolerance = 1e-12 * (a->scale[i] + fabs(a->image[i]));
        if (has_change)
            compare(a, (entry_name){"change", i, SIZE_MAX}, a->slope[i], a->image[i] - a->inputs[i],
                    tolerance);
        if (!a->plugin->batch)
            continue;
        const double length = a->plugin->angle_lengths ? a->plugin->angle_lengths[i] : 0;
        const double given = a->wide_in[(i + 1) * BIFMAP_LANES - 1];
        compare(a, (entry_name){"batch", i, SIZE_MAX}, given,
                length > 0 ? given + remainder(a->image[i] - given, length) : a->image[i],
                tolerance);
    }
}

/* Whether an orbit that is nudged in every season leaves that of x within one step of the map.
 * `room` holds three states. If it does not, the first of them is the image of x, or NaN. */
static bool is_sensitive(const problem *at, const evaluator *map, const double *scale,
                         double *room) {
    const size_t n = at->plugin->variable_count;
    double *state = room, *nudged = room + n, *spare = room + 2 * n;
    vector_copy(n, at->start, state);
    vector_copy(n, at->start, nudged);
    for (size_t season = 0; season < season_count(at->plugin); season++) {
        for (size_t i = 0; i < n; i++)
            spare[i] = nudged[i] * (1 + NUDGE * (2 * scatter(season, i) - 1));
        const bool defined = evaluate_season(map, season, spare, at->parameters, nudged);
        vector_copy(n, state, spare);
        if (!defined || !evaluate_season(map, season, spare, at->parameters, state)) {
            vector_fill(n, NAN, state);
            return false;
        }
        for (size_t i = 0; i < n; i++)
            if (fabs(turn_difference(at->plugin, i, nudged[i], state[i])) >
                MOST_GROWN * (scale[i] + fabs(state[i])))
                return true;
    }
    return false;
}

/* After is_sensitive, which has taken the steps in turn. */
static void audit_steps(const auditor *a) {
    for (size_t i = 0; season_count(a->plugin) > 1 && i < a->n; i++)
        if (!isnan(a->room[i]))
            compare(a, (entry_name){"step", i, SIZE_MAX}, a->room[i],
                    a->room[i] + turn_difference(a->plugin, i, a->image[i], a->room[i]),
                    MOST_GROWN * a->scale[i]);
}

/* Each attempt takes another step of the forcing. */
static void audit_step_tangent(const auditor *a, uint64_t attempt) {
    const size_t n = a->n, stride = a->full ? 1 : n / SAMPLED_INPUTS;
    const size_t season = (size_t)(scatter(attempt, n + a->m) * (double)a->plugin->forcing_period);
    const double *x = a->inputs, *p = a->inputs + n;
    for (size_t j = 0; j < n; j += stride) {
        vector_fill(n, 0, a->direction);
        a->direction[j] = 1;
        vector_fill(n, NAN, a->product);
        if (call_step(a->plugin, season, x, p, a->room) != BIFMAP_EVALUATED ||
            a->plugin->step_tangent(season, x, p, a->direction, a->product) != BIFMAP_EVALUATED ||
            !evaluate_season_difference(a->map, season, x, p, j, a->scale[j], a->slope, a->error))
            continue;
        for (size_t i = 0; i < n; i++)
            compare(a, (entry_name){"step_tangent", i, j}, a->product[i], a->slope[i],
                    100 * a->error[i] + 1e-10 * fabs(a->room[i]) / a->scale[j]);
    }
}

/* False if nothing could be compared. */
static bool audit_point(const auditor *a, uint64_t attempt) {
    if (!evaluate_map(a->map, a->inputs, a->inputs + a->n, a->image))
        return false;
    if (a->plugin->step_tangent)
        audit_step_tangent(a, attempt);
    const problem at = {.plugin = a->plugin, .parameters = a->inputs + a->n, .start = a->inputs};
    if (is_sensitive(&at, a->map, a->scale, a->room))
        return a->plugin->step_tangent != NULL;
    audit_steps(a);
    audit_values(a);
    audit_derivatives(a);
    if (a->pattern.starts)
        audit_sparse(a, attempt);
    return true;
}

/* The point is generic, since a wrong term may vanish at round values. Later attempts leave the
 * parameters alone, in case the map takes only whole ones. */
static void choose_point(const problem *posed, uint64_t attempt, double *inputs, double *scale) {
    const size_t n = posed->plugin->variable_count;
    for (size_t i = 0; i < n + posed->plugin->parameter_count; i++) {
        const double base = i >= n         ? posed->parameters[i - n]
                            : posed->start ? posed->start[i]
                                           : 0.5;
        const double reach = i >= n && attempt >= ATTEMPTS / 2 ? 0 : 0.1;
        scale[i] = base != 0 ? fabs(base) : 0.1;
        inputs[i] =
            base + reach * scale[i] * (0.2 + scatter(attempt, i)) * (attempt % 3 == 2 ? -1 : 1);
    }
}

size_t audit_plugin(const problem *posed, notes *faults) {
    const bifmap_plugin *plugin = posed->plugin;
    const size_t n = plugin->variable_count, m = plugin->parameter_count;
    arena memory = {0};
    const bool full = !plugin_is_large(plugin) ||
                      (!plugin_is_huge(plugin) && (plugin->jacobian || plugin->change_jacobian));
    sparsity pattern = {0};
    failure why;
    if (plugin->sparse_pattern && !sparsity_read(plugin, &memory, &pattern, &why) &&
        !plugin->statements)
        notes_add(faults, "%s",
                  why.message + (strncmp(why.message, OWNER, strlen(OWNER)) ? 0 : strlen(OWNER)));
    const auditor a = {.plugin = plugin,
                       .full = full,
                       .pattern = pattern,
                       .entries = arena_doubles(&memory, pattern.count),
                       .direction = arena_doubles(&memory, n),
                       .product = arena_doubles(&memory, n),
                       .room = arena_doubles(&memory, 3 * n),
                       .misses = ARENA_NEW(&memory, unsigned char, n),
                       .n = n,
                       .m = m,
                       .map = evaluator_create(&memory, plugin),
                       .faults = faults,
                       .inputs = arena_doubles(&memory, n + m),
                       .scale = arena_doubles(&memory, n + m),
                       .image = arena_doubles(&memory, n),
                       .slope = arena_doubles(&memory, n),
                       .error = arena_doubles(&memory, n),
                       .jacobian = arena_doubles(&memory, full ? n * n : 0),
                       .lowered = arena_doubles(&memory, full ? n * n : 0),
                       .by_parameter = arena_doubles(&memory, n * m),
                       .wide_in = arena_doubles(&memory, (n + m) * BIFMAP_LANES),
                       .wide_out = arena_doubles(&memory, 2 * n)};
    size_t points = 0;
    for (uint64_t attempt = 0;
         !memory.failed && attempt < ATTEMPTS && points < POINTS && !faults->lines.count;
         attempt++) {
        choose_point(posed, attempt, a.inputs, a.scale);
        points += audit_point(&a, attempt);
    }
    arena_free(&memory);
    return points;
}

void audit_forcing(const problem *posed, notes *warnings) {
    const bifmap_plugin *plugin = posed->plugin;
    const size_t n = plugin->variable_count, m = plugin->parameter_count;
    if (plugin->forcing_period < 2)
        return;
    arena memory = {0};
    const evaluator *map = evaluator_create(&memory, plugin);
    double *inputs = arena_doubles(&memory, n + m), *scale = arena_doubles(&memory, n + m);
    double *room = arena_doubles(&memory, 3 * n);
    const problem at = {.plugin = plugin, .parameters = posed->parameters, .start = inputs};
    bool sensitive = !memory.failed;
    for (uint64_t attempt = 0; sensitive && attempt < POINTS; attempt++) {
        choose_point(posed, attempt, inputs, scale);
        sensitive = is_sensitive(&at, map, scale, room);
    }
    if (sensitive)
        notes_warn(warnings, WARNING_SEARCH_THIN,
                   "within one period of the forcing, orbits from near the start part by a factor "
                   "of more than %.0f, as in chaos; fixed points and cycles that are so unstable "
                   "may be missing",
                   MOST_GROWN / NUDGE);
    arena_free(&memory);
}

void audit_exponents(const bifmap_plugin *plugin, size_t count, const double *exponents,
                     notes *warnings) {
    const size_t seasons = season_count(plugin);
    /* Equations without a forcing hide no steps. */
    if (plugin->step_tangent ||
        (!plugin->forcing_period && (plugin->formulas || plugin->statements)))
        return;
    const double widest = seasons == 1 && plugin->jacobian ? WIDEST_EXACT : WIDEST_BY_DIFFERENCES;
    bool unsure = seasons < plugin->forcing_period && !isfinite(exponents[0]);
    for (size_t j = 1; j < count; j++)
        unsure = unsure || ((isfinite(exponents[j]) || seasons < plugin->forcing_period) &&
                            exponents[0] - exponents[j] > widest * (double)seasons);
    if (unsure)
        notes_warn(
            warnings, WARNING_ROUGH_EXPONENTS,
            "the exponents span more than this plugin's Jacobian can hold, so the lowest are "
            "not sure; %s",
            plugin->statements ? "build it again from its equations"
                               : "if its map is made of many steps, give it .step and "
                                 ".step_tangent");
}

typedef enum likeness { UNLIKE, MAP_ALIKE, ALL_ALIKE } likeness;

/* How far the plugin's functions are those of its equations, at one generic point. */
static likeness compare_with_text(const problem *posed, bool with_jacobians) {
    const bifmap_plugin *plugin = posed->plugin;
    const size_t n = plugin->variable_count, m = plugin->parameter_count;
    formulas *typed = formulas_read(plugin);
    arena memory = {0};
    double *inputs = arena_doubles(&memory, n + m), *scale = arena_doubles(&memory, n + m);
    double *image = arena_doubles(&memory, n);
    likeness result = typed && formulas_match_defaults(typed) ? MAP_ALIKE : UNLIKE;
    for (uint64_t attempt = 0; result != UNLIKE && !memory.failed && attempt < ATTEMPTS;
         attempt++) {
        choose_point(posed, attempt, inputs, scale);
        if (call_map(plugin, inputs, inputs + n, image) != BIFMAP_EVALUATED ||
            !vector_finite(n, image))
            continue;
        if (!formulas_match_map(typed, inputs, inputs + n))
            result = UNLIKE;
        else if (with_jacobians && formulas_match_jacobians(typed, inputs, inputs + n))
            result = ALL_ALIKE;
        break;
    }
    formulas_free(typed);
    arena_free(&memory);
    return result;
}

void audit_formulas(const problem *posed, notes *faults) {
    if (formulas_comparable(posed->plugin) && compare_with_text(posed, false) == UNLIKE)
        notes_warn(faults, WARNING_FORMULAS_DIFFER,
                   "the model's formulas are not the equations and defaults of its map; "
                   "results come from the map, whatever equations are shown");
}

/* Jacobians that are those of the plugin's own equations need no finite differences. */
bool audit_handwritten(const problem *posed, failure *why) {
    const bifmap_plugin *plugin = posed->plugin;
    notes faults = {0};
    /* Only generated code has equations that are too large to compare. */
    if (((plugin->sparse_pattern || plugin->step) && !plugin->statements) ||
        ((plugin->jacobian || plugin->change_jacobian || plugin->parameter_jacobian) &&
         (formulas_comparable(plugin) && !plugin_is_large(plugin)
              ? compare_with_text(posed, true) != ALL_ALIKE
              : !plugin->statements)))
        audit_plugin(posed, &faults);
    const bool ok =
        !faults.lines.count ||
        FAIL(why, FAILURE_INPUT, "the results cannot be trusted: " OWNER "%s; see 'bifmap check'",
             faults.lines.items[0]);
    notes_free(&faults);
    return ok;
}
