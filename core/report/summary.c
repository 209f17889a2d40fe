#include "report/summary.h"

#include "analysis/overview.h"
#include "model/evaluation/sparsity.h"
#include "model/evaluation/turns.h"
#include "output/json.h"
#include "report/basin_report.h"
#include "report/completeness_report.h"
#include "report/connection_report.h"
#include "report/cycle_json.h"
#include "report/figure_report.h"
#include "report/manifold_report.h"
#include "report/whole_states.h"
#include "report/winding.h"
#include "report/window_report.h"

#include <float.h>
#include <math.h>

static json_t *of_model(const run *asked) {
    const bifmap_plugin *plugin = asked->posed.plugin;
    json_t *object = json_object(), *variables = json_array();
    for (size_t i = 0; i < plugin->variable_count; i++)
        json_push(&variables, json_of_text(plugin->variable_names[i]));
    json_put(&object, "name", json_of_text(plugin->name));
    json_put(&object, "source", json_of_text(asked->model_source));
    json_put(&object, "variables", variables);
    json_put(
        &object, "derivatives",
        json_of_text(plugin->jacobian || plugin->sparse_jacobian ? "exact" : "finite differences"));
    json_t *angles = json_object();
    for (size_t i = 0; i < plugin->variable_count; i++)
        if (turn_length(plugin, i) > 0)
            json_put(&angles, plugin->variable_names[i], json_real(turn_length(plugin, i)));
    json_put(&object, "angles", angles);
    return object;
}

static json_t *of_log_axes(const run *asked) {
    json_t *names = json_array();
    for (size_t p = 0; p < asked->posed.plugin->parameter_count; p++) {
        bool logarithmic = false;
        for (size_t i = 0; i < asked->varied.count; i++) {
            const parameter_range range = asked->varied.items[i].range;
            logarithmic |= range.parameter == p && range.logarithmic;
        }
        if (logarithmic)
            json_push(&names, json_of_text(asked->posed.plugin->parameter_names[p]));
    }
    return names;
}

static json_t *of_parameters(const bifmap_plugin *plugin, const double *values) {
    return json_of_named(plugin->parameter_count, plugin->parameter_names, values);
}

/* Frees `memory`, which holds the winding. */
static void put_turns(json_t **object, const bifmap_plugin *plugin, const double *winding,
                      arena *memory) {
    json_t *turns = winding ? json_object() : NULL;
    for (size_t i = 0; turns && i < plugin->variable_count; i++)
        if (turn_length(plugin, i) > 0)
            json_put(&turns, plugin->variable_names[i],
                     fabs(winding[i]) < 1 / DBL_EPSILON ? json_integer((json_int_t)winding[i])
                                                        : json_null());
    if (turns_angle_count(plugin))
        json_put(object, "winding", turns);
    arena_free(memory);
}

static void put_winding(json_t **object, const bifmap_plugin *plugin, const double *parameters,
                        size_t period, const double *states) {
    arena memory = {0};
    put_turns(object, plugin, winding_of_cycle(plugin, parameters, period, states, &memory),
              &memory);
}

static void put_branch_winding(json_t **object, const run *asked, const branch *b) {
    arena memory = {0};
    put_turns(object, asked->posed.plugin, winding_of_branch(asked, b, &memory), &memory);
}

static json_t *of_fixed_points(const results *all) {
    const bifmap_plugin *plugin = all->asked->posed.plugin;
    json_t *list = json_array();
    for (size_t i = 0; i < all->fixed_points.cycles.count; i++) {
        const found_cycle *found = &all->fixed_points.cycles.items[i];
        json_t *object = json_object();
        json_put(&object, "period", json_of_count(asked_fixed_points(all->asked)->period));
        put_cycle(&object, plugin, asked_fixed_points(all->asked)->period, found->states);
        json_put(&object, "multipliers",
                 found->multipliers ? json_of_pairs(plugin->variable_count, found->multipliers)
                                    : json_null());
        json_put(&object, "stability", json_of_text(stability_name(found->kind)));
        put_winding(&object, plugin, all->asked->posed.parameters,
                    asked_fixed_points(all->asked)->period, found->states);
        json_push(&list, object);
    }
    return list;
}

static json_t *of_branches(const results *all) {
    const run *asked = all->asked;
    json_t *list = json_array();
    for (size_t i = 0; i < all->found.branches.count; i++) {
        const branch *b = &all->found.branches.items[i];
        json_t *object = json_object();
        json_put(&object, "id", json_of_count(i + 1));
        json_put(&object, "period", json_of_count(b->period));
        json_put(
            &object, "parameter",
            json_of_text(
                asked->posed.plugin->parameter_names[asked_continuation(asked)->along.parameter]));
        put_path(&object, path_format(BRANCH_FILE, i + 1).text, &b->rows);
        if (b->period > 1)
            json_put(&object, "cycles", json_of_text(path_format(CYCLES_FILE, i + 1).text));
        put_branch_winding(&object, asked, b);
        json_push(&list, object);
    }
    return list;
}

static json_t *of_curves(const results *all) {
    const run *asked = all->asked;
    const char *const *names = asked->posed.plugin->parameter_names;
    json_t *list = json_array();
    for (size_t i = 0; i < all->found.curves.count; i++) {
        const bifurcation_curve *b = &all->found.curves.items[i];
        json_t *object = json_pack("{sIsssIs[ss]}", "id", (json_int_t)i + 1, "type",
                                   point_code(b->type), "period", (json_int_t)b->period,
                                   "parameters", names[asked_continuation(asked)->along.parameter],
                                   names[asked_curves(asked)->parameter]);
        put_path(&object, path_format(CURVE_FILE, i + 1).text, &b->rows);
        if (b->rotation.laps)
            json_put(&object, "rotation",
                     json_sprintf("%zu/%zu", b->rotation.turns, b->rotation.laps));
        json_push(&list, object);
    }
    return list;
}

static json_t *of_coefficients(const special_point *point) {
    json_t *object = json_object();
    for (size_t i = 0; i < MAX_COEFFICIENTS && point->coefficients[i].name; i++)
        json_put(&object, point->coefficients[i].name,
                 json_of_number(point->coefficients[i].value));
    return object;
}

static json_t *of_enclosure(enclosure bounds) {
    return bounds.lower ? json_pack("[ss]", bounds.lower, bounds.upper) : json_null();
}

static void put_certificate(json_t **object, const results *all, size_t index) {
    const bifmap_plugin *plugin = all->asked->posed.plugin;
    const certificate *proof = all->certificates ? &all->certificates[index] : NULL;
    json_t *bounds = proof && !proof->reason ? json_object() : json_null();
    if (proof && !proof->reason) {
        json_put(&bounds, plugin->parameter_names[asked_continuation(all->asked)->along.parameter],
                 of_enclosure(proof->parameter));
        for (size_t i = 0; i < plugin->variable_count; i++)
            json_put(&bounds, plugin->variable_names[i], of_enclosure(proof->state[i]));
    }
    json_put(object, "certificate", bounds);
    if (!proof)
        return;
    json_put(object, "certificate_reason", json_of_text(proof->reason));
    json_put(object, "coefficient_bounds", of_enclosure(proof->coefficient));
    json_put(object, "criticality_proven", json_boolean(proof->proven != CRITICALITY_UNKNOWN));
}

static json_t *of_point(const results *all, size_t index) {
    const bifmap_plugin *plugin = all->asked->posed.plugin;
    const special_point *point = &all->found.points.items[index];
    json_t *object = json_object();
    json_put(&object, "type", json_of_text(point_code(point->type)));
    json_put(&object, "period", json_of_count(point->period));
    json_put(&object, point_codimension(point->type) == 2 ? "curve" : "branch",
             json_of_count(point->carrier + 1));
    json_put(&object, "parameters", of_parameters(plugin, point->parameters));
    put_cycle(&object, plugin, point->period, point->states);
    json_put(&object, "multipliers",
             json_of_pairs(point_multiplier_count(plugin, point), point->multipliers));
    json_put(&object, "multiplicity", json_of_count(point->multiplicity));
    json_put(&object, "error", json_of_number(point->error));
    json_put(&object, "angle", json_of_number(point->angle));
    json_put(&object, "coefficient", json_of_number(point->coefficient));
    json_put(&object, "coefficient_error", json_of_number(point->coefficient_error));
    json_put(&object, "criticality", json_of_text(criticality_name(point->critical)));
    if (point_codimension(point->type) == 2)
        json_put(&object, "coefficients", of_coefficients(point));
    if (point->type == POINT_BC) {
        json_put(&object, "multipliers_beyond",
                 point->multipliers_beyond ? json_of_pairs(point_multiplier_count(plugin, point),
                                                           point->multipliers_beyond)
                                           : json_null());
        json_put(&object, "outcome", json_of_text(outcome_name(point->outcome)));
    }
    if (!isnan(point->feigenbaum))
        json_put(&object, "feigenbaum_ratio", json_of_number(point->feigenbaum));
    put_certificate(&object, all, index);
    put_winding(&object, plugin, point->parameters, point->period, point->states);
    return object;
}

static json_t *of_circles(const results *all) {
    json_t *list = json_array();
    for (size_t i = 0; i < all->circles.families.count; i++) {
        const circle_family *family = &all->circles.families.items[i];
        json_t *object = json_object();
        json_put(&object, "id", json_of_count(i + 1));
        json_put(&object, "period", json_of_count(family->period));
        json_put(&object, "branch", json_of_count(family->branch + 1));
        put_path(&object, path_format(CIRCLE_FILE, i + 1).text, &family->rows);
        if (family->period > 1)
            json_put(&object, "phases", json_of_text(path_format(CIRCLE_PHASES_FILE, i + 1).text));
        if (family->drawings.count)
            json_put(&object, "outlines",
                     json_of_text(path_format(CIRCLE_POINTS_FILE, i + 1).text));
        json_push(&list, object);
    }
    return list;
}

static json_t *of_circle_fold(const results *all, size_t index, const circle_fold *fold) {
    const circle_family *family = &all->circles.families.items[index];
    json_t *object =
        json_of_outline(all->asked, (point_outline){POINT_LPC, family->period, family->branch,
                                                    path_parameter(&family->rows, fold->row),
                                                    fold->error, fold->state, NULL});
    json_put(&object, "circle", json_of_count(index + 1));
    json_put(&object, "rotation",
             json_of_number(path_kept(&family->rows, fold->row)[CIRCLE_ROTATION]));
    return object;
}

static void put_diagram(json_t **root, const results *all) {
    json_t *points = json_array();
    for (size_t i = 0; i < all->found.points.count; i++)
        json_push(&points, of_point(all, i));
    for (size_t i = 0; i < all->circles.families.count; i++)
        for (size_t j = 0; j < all->circles.families.items[i].folds.count; j++)
            json_push(&points,
                      of_circle_fold(all, i, &all->circles.families.items[i].folds.items[j]));
    json_put(root, "branches", of_branches(all));
    if (asked_continuation(all->asked)->circles)
        json_put(root, "circles", of_circles(all));
    if (asked_curves(all->asked))
        json_put(root, "curves", of_curves(all));
    if (asked_continuation(all->asked)->windows)
        json_put(root, "windows", json_of_windows(all));
    put_connections(root, &points, all);
    json_put(root, "special_points", points);
}

static json_t *of_orbit(const results *all) {
    const orbit *o = &all->orbit;
    const bool measured = o->finished && !o->end.escaped_at;
    json_t *object = json_object();
    json_put(&object, "file", json_of_text(ORBIT_FILE));
    json_put(&object, "period", o->finished ? json_of_count(o->end.period) : json_null());
    json_put(&object, "lyapunov",
             measured ? json_of_numbers(o->exponent_count, o->exponents) : json_null());
    json_put(&object, "escaped_at",
             o->end.escaped_at ? json_of_count(o->end.escaped_at) : json_null());
    json_put(&object, "neighbours", json_of_text(o->neighbour_count ? NEIGHBOURS_FILE : NULL));
    json_put(&object, "attracting", o->finished ? json_boolean(o->end.attracting) : json_null());
    json_put(&object, "kind", json_of_text(o->finished ? orbit_kind_name(o->end.kind) : NULL));
    const bifmap_plugin *plugin = all->asked->posed.plugin;
    for (size_t i = 0, angle = 0; i < plugin->variable_count; i++)
        if (turn_length(plugin, i) > 0)
            json_put(&object, path_format("rotation_%s", plugin->variable_names[i]).text,
                     measured ? json_of_number(o->rotations[angle++]) : json_null());
    return object;
}

static json_t *of_sweep(const results *all) {
    const scan_request *request = asked_sweep(all->asked);
    json_t *sweep = json_pack("{sssssIss}", "file", SWEEP_FILE, "states", SWEEP_STATES_FILE,
                              "points", (json_int_t)(all->sweep.done - all->sweep.first), "from",
                              scan_origin_names[request->from]);
    if (request->from == FROM_ALL) {
        json_put(&sweep, "attractors", json_string(SWEEP_ATTRACTORS_FILE));
        json_put(&sweep, "attractor_states", json_string(SWEEP_POINTS_FILE));
        json_put(&sweep, "shares", json_string(SWEEP_SHARES_FILE));
        json_put(&sweep, "starts", json_integer((json_int_t)request->start_count));
    }
    return sweep;
}

static void put_simulations(json_t **root, const results *all) {
    if (asked_orbit(all->asked))
        json_put(root, "orbit", of_orbit(all));
    if (asked_sweep(all->asked))
        json_put(root, "sweep", of_sweep(all));
    if (asked_plane(all->asked))
        json_put(root, "plane",
                 json_pack("{sssIss}", "file", PLANE_FILE, "points", (json_int_t)all->plane.done,
                           "from", scan_origin_names[asked_plane(all->asked)->from]));
}

static json_t *of_notes(const notes *lines) {
    json_t *list = json_array();
    for (size_t i = 0; i < lines->lines.count; i++)
        json_push(&list, json_of_text(lines->lines.items[i]));
    return list;
}

static json_t *of_codes(const notes *warnings) {
    json_t *list = json_array();
    for (size_t i = 0; i < warnings->lines.count; i++)
        json_push(&list, json_of_text(warning_name(warnings->codes.items[i])));
    return list;
}

static int append(const char *bytes, size_t count, void *out) {
    text_append(out, bytes, count);
    return 0;
}

bool summary_text(const results *all, const folder *f, text *out, failure *why) {
    const results *shown = plugin_is_huge(all->asked->posed.plugin) ? results_shown(all) : all;
    const run *asked = shown->asked;
    json_t *root = json_object(), *files = json_array();
    json_put(&root, "format", json_of_count(SUMMARY_FORMAT));
    json_put(&root, "version", json_of_text(BIFMAP_VERSION));
    json_put(&root, "description", json_of_text(asked->description));
    json_put(&root, "model", of_model(asked));
    json_put(&root, "parameters", of_parameters(asked->posed.plugin, asked->posed.parameters));
    if (asked_fixed_points(asked))
        json_put(&root, "fixed_points", of_fixed_points(all));
    if (asked_continuation(asked))
        put_diagram(&root, shown);
    if (complete_of(asked))
        json_put(&root, "completeness", completeness_summary(all));
    put_manifolds(&root, all);
    put_simulations(&root, shown);
    put_whole_states(&root, all);
    put_basins(&root, all);
    put_figure_settings(&root, all);
    json_put(&root, "interrupted", json_boolean(all->asked->interrupted));
    json_put(&root, "warnings", of_notes(&all->asked->warnings));
    json_put(&root, "warning_codes", of_codes(&all->asked->warnings));
    json_put(&root, "errors", of_notes(&all->asked->errors));
    for (size_t i = 0; f && i < folder_count(f); i++)
        json_push(&files, json_of_text(folder_name(f, i)));
    json_put(&root, "files", files);
    json_put(&root, "log_axes", of_log_axes(asked));
    const bool ok = json_dump_callback(root, append, out, JSON_INDENT(1)) == 0;
    json_decref(root);
    text_add(out, "\n");
    return (ok && !out->failed) || FAIL_MEMORY(why);
}
