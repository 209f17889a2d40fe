#include "base/names.h"
#include "base/vector.h"
#include "bifurcation/branches/explore.h"
#include "bifurcation/cycles/multipliers.h"
#include "library/handles.h"
#include "model/evaluation/audit.h"
#include "model/evaluation/influence.h"
#include "model/evaluation/periodicity.h"

struct bifmap_diagram {
    diagram found;
    notes warnings;
    size_t branch_count, point_count;
    bifmap_branch *branches;
    bifmap_row **rows;
    bifmap_special_point *points;
};

static bool read_problem(const bifmap_plugin *plugin, const bifmap_request *given,
                         parameter_range along, arena *memory, study *s, failure *why) {
    problem *posed = &s->posed;
    const size_t n = plugin->variable_count, m = plugin->parameter_count;
    double *parameters =
        arena_copy(memory, given->parameters ? given->parameters : plugin->parameter_defaults,
                   m * sizeof *parameters);
    double *lower = arena_doubles(memory, n), *upper = arena_doubles(memory, n);
    if (memory->failed)
        return FAIL_MEMORY(why);
    *posed = (problem){plugin, parameters, given->start ? given->start : plugin->start,
                       lower,  upper,      NULL};
    for (size_t i = 0; i < n; i++) {
        lower[i] = given->lower ? given->lower[i] : -(double)INFINITY;
        upper[i] = given->upper ? given->upper[i] : (double)INFINITY;
        if (!(upper[i] - lower[i] >= 0))
            return FAIL(why, FAILURE_INPUT, "the bounds of %s are not in order",
                        plugin->variable_names[i]);
    }
    if (!vector_finite(m, parameters) || (posed->start && !vector_finite(n, posed->start)))
        return FAIL(why, FAILURE_INPUT, "a parameter or the start is not finite");
    range_enter(plugin, along, parameters, s->warnings);
    return posed->start || given->from_all ||
           FAIL(why, FAILURE_INPUT, "the model has no start; give one in the request");
}

static bool read_request(const bifmap_plugin *plugin, const bifmap_request *given,
                         continuation_request *request, failure *why) {
    const char *name = given->parameter ? given->parameter : "";
    *request = (continuation_request){
        .along = {name_find(name, plugin->parameter_names, plugin->parameter_count),
                  smaller(given->range[0], given->range[1]),
                  larger(given->range[0], given->range[1]), false},
        .period = given->period ? given->period : 1,
        .max_period = given->max_period,
        .from_all = given->from_all,
        .switch_branches = given->switch_branches,
        .max_points = given->max_points ? given->max_points : DEFAULT_MAX_POINTS};
    if (request->along.parameter == NOT_FOUND)
        return FAIL(why, FAILURE_INPUT, "there is no parameter '%.80s'; %s", name,
                    name_advice(name, plugin->parameter_names, plugin->parameter_count).text);
    const char *fault = range_fault(given->range[0], given->range[1]);
    if (fault)
        return FAIL(why, FAILURE_INPUT, "%s", fault);
    if (request->max_points < 2 || request->max_points > MAX_POINTS)
        return FAIL(why, FAILURE_INPUT, "max_points is not from 2 to the limit of %d", MAX_POINTS);
    return (request->period <= MAX_PERIOD && request->max_period <= MAX_PERIOD) ||
           FAIL(why, FAILURE_INPUT, "a period is above the limit of %d", MAX_PERIOD);
}

static bool read_stops(const bifmap_request *given, continuation_request *request, failure *why) {
    const stop_words known = stop_words_known();
    for (size_t i = 0; i < given->stop_count; i++) {
        const char *word = given->stop_at && given->stop_at[i] ? given->stop_at[i] : "";
        const size_t which = name_find(word, known.words, known.count);
        if (which == NOT_FOUND)
            return FAIL(why, FAILURE_INPUT, "stop_at: there is no kind of point '%.80s'; %s", word,
                        name_advice(word, known.words, known.count).text);
        request->stop_at |= point_bit(known.types[which]);
    }
    return true;
}

static bool read_steps(bifmap_step step, continuation_request *request, failure *why) {
    const double lengths[] = {step.initial, step.min, step.max};
    for (size_t i = 0; i < COUNT_OF(lengths); i++)
        if (!isfinite(lengths[i]) || lengths[i] < 0)
            return FAIL(why, FAILURE_INPUT, "a step is negative or not finite");
    request->initial_step = step.initial;
    request->min_step = step.min;
    request->max_step = step.max;
    return step.max == 0 || step.min <= step.max ||
           FAIL(why, FAILURE_INPUT, "the least step is longer than the longest; swap min and max");
}

static bool read_landings(const bifmap_request *given, continuation_request *request,
                          notes *warnings, failure *why) {
    if (given->report_count &&
        (!given->report_at || !vector_finite(given->report_count, given->report_at)))
        return FAIL(why, FAILURE_INPUT, "a value of report_at is missing or not finite");
    request->report_at = given->report_at;
    request->report_count = given->report_count;
    request_check_landings(request, warnings);
    return true;
}

static bool expose(bifmap_diagram *out, const bifmap_plugin *plugin, size_t parameter) {
    const diagram *d = &out->found;
    arena *memory = &out->found.memory;
    out->branches = ARENA_NEW(memory, bifmap_branch, d->branches.count);
    out->rows = ARENA_NEW(memory, bifmap_row *, d->branches.count);
    out->points = ARENA_NEW(memory, bifmap_special_point, d->points.count);
    for (size_t i = 0; !memory->failed && i < d->branches.count; i++) {
        const path *rows = &d->branches.items[i].rows;
        out->branches[i] = (bifmap_branch){d->branches.items[i].period,
                                           path_count(rows),
                                           {end_name(rows->ends[0]), end_name(rows->ends[1])}};
        out->rows[i] = ARENA_NEW(memory, bifmap_row, path_count(rows));
        for (size_t row = 0; out->rows[i] && row < path_count(rows); row++)
            out->rows[i][row] =
                (bifmap_row){path_parameter(rows, row), path_row(rows, row),
                             path_kept(rows, row) + KEPT_MULTIPLIERS,
                             stability_name((stability)path_kept(rows, row)[KEPT_STABILITY]),
                             branch_multiplier_count(&d->branches.items[i])};
    }
    if (memory->failed)
        return false;
    for (size_t i = 0; i < d->points.count; i++) {
        const special_point *point = &d->points.items[i];
        out->points[i] =
            (bifmap_special_point){.type = point_code(point->type),
                                   .period = point->period,
                                   .multiplicity = point->multiplicity,
                                   .branch = point->carrier,
                                   .parameter = point->parameters[parameter],
                                   .error = point->error,
                                   .states = point->states,
                                   .multipliers = point->multipliers,
                                   .angle = point->angle,
                                   .coefficient = point->coefficient,
                                   .criticality = criticality_name(point->critical),
                                   .multiplier_count = point_multiplier_count(plugin, point),
                                   .eigenvector = point->eigenvector};
    }
    out->branch_count = d->branches.count;
    out->point_count = d->points.count;
    return true;
}

static bool ask_caller(void *context, const char *task, size_t done, size_t total) {
    (void)task, (void)done, (void)total;
    const bifmap_request *given = context;
    return !given->proceed || given->proceed(given->user);
}

static bool trace(const bifmap_plugin *plugin, bifmap_request given, bifmap_diagram *out,
                  failure *why) {
    continuation_request request;
    study s = {.request = &request,
               .found = &out->found,
               .warnings = &out->warnings,
               .watch = {ask_caller, &given}};
    if (!read_request(plugin, &given, &request, why) || !read_stops(&given, &request, why) ||
        !read_steps(given.step, &request, why) ||
        !read_landings(&given, &request, &out->warnings, why) ||
        !read_problem(plugin, &given, request.along, &out->found.memory, &s, why) ||
        !audit_handwritten(&s.posed, why))
        return false;
    influence_check(&s.posed, request.along, &out->warnings);
    audit_formulas(&s.posed, &out->warnings);
    periodicity_check(&s.posed, 1, &request.along, &out->warnings);
    const bool complete = explore(&s, why);
    diagram_report_angles(&out->found, plugin);
    return (expose(out, plugin, request.along.parameter) || FAIL_MEMORY(why)) && complete;
}

bifmap_status bifmap_trace(bifmap_context *context, const bifmap_model *loaded,
                           const bifmap_request *request, bifmap_diagram **out) {
    if (out)
        *out = NULL;
    if (!context)
        return BIFMAP_BAD_INPUT;
    failure *why = &context->why;
    if (!loaded || !out || !request ||
        request->struct_size < offsetof(bifmap_request, parameters)) {
        (void)FAIL(why, FAILURE_INPUT,
                   "an argument is NULL, or the request lacks BIFMAP_REQUEST_HEADER");
        return BIFMAP_BAD_INPUT;
    }
    bifmap_request given = {0};
    copy_sized(&given, sizeof given, request, request->struct_size);
    *out = calloc(1, sizeof **out);
    if (*out)
        model_warn(loaded->loaded, &(*out)->warnings);
    const bool ok = *out ? trace(model_plugin(loaded->loaded), given, *out, why) : FAIL_MEMORY(why);
    return ok ? BIFMAP_OK : context_status(context);
}

void bifmap_diagram_free(bifmap_diagram *traced) {
    if (traced) {
        diagram_free(&traced->found);
        notes_free(&traced->warnings);
    }
    free(traced);
}

const bifmap_branch *bifmap_branch_at(const bifmap_diagram *traced, size_t index) {
    return traced && index < traced->branch_count ? &traced->branches[index] : NULL;
}

const bifmap_row *bifmap_row_at(const bifmap_diagram *traced, size_t branch_index, size_t index) {
    const bifmap_branch *b = bifmap_branch_at(traced, branch_index);
    return b && index < b->row_count ? &traced->rows[branch_index][index] : NULL;
}

const bifmap_special_point *bifmap_special_point_at(const bifmap_diagram *traced, size_t index) {
    return traced && index < traced->point_count ? &traced->points[index] : NULL;
}

const char *bifmap_warning_at(const bifmap_diagram *traced, size_t index) {
    return traced ? warning_text_at(&traced->warnings, index) : NULL;
}

const char *bifmap_warning_code_at(const bifmap_diagram *traced, size_t index) {
    return traced ? warning_code_at(&traced->warnings, index) : NULL;
}
