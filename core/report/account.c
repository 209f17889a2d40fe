#include "report/account.h"

#include "analysis/overview.h"
#include "base/files.h"
#include "report/attractors.h"
#include "report/basin_report.h"
#include "report/completeness_report.h"
#include "report/connection_report.h"
#include "report/manifold_report.h"
#include "report/simulation_account.h"
#include "report/story.h"
#include "report/winding.h"
#include "report/window_report.h"
#include "report/words.h"

#include <math.h>

static void tell_model(const run *asked, tables *out) {
    const bifmap_plugin *plugin = asked->posed.plugin;
    const double *values = run_named_parameters(asked);
    text line = {0};
    for (size_t j = 0; j < plugin->parameter_count && line.count < 400; j++)
        text_format(&line, "%s%s = %s", j ? ", " : " with ", plugin->parameter_names[j],
                    number_exact(values[j]).text);
    tables_begin(out, 0, "Model %s%s", plugin->name, text_string(&line));
    text_free(&line);
}

static void tell_folds_of_circles(const results *all, tables *out) {
    const bifmap_plugin *plugin = all->asked->posed.plugin;
    for (size_t i = 0; i < all->circles.families.count; i++) {
        const circle_family *family = &all->circles.families.items[i];
        for (size_t j = 0; j < family->folds.count; j++) {
            const circle_fold *fold = &family->folds.items[j];
            tables_cell(out, "%s", point_code(POINT_LPC));
            tables_cell(out, "circle %zu", i + 1);
            tables_cell(out, "%zu", family->period);
            tables_cell(
                out, "%s",
                value_within(path_parameter(&family->rows, fold->row), fold->error, ALL_DIGITS)
                    .text);
            tables_cell(out, "%s", error_text(fold->error).text);
            /* It has no coefficient, angle or Feigenbaum ratio. */
            for (int blank = 0; blank < 3; blank++)
                tables_cell(out, "%s", "");
            text state = {0};
            add_values(&state, plugin->variable_names, fold->state, plugin->variable_count);
            tables_take(out, &state);
        }
    }
}

/* With more windows than this, their own table stands for the points of their branches. */
enum { MOST_WINDOWS_WITH_POINTS = 10 };

static void tell_points(const results *all, tables *out) {
    const bifmap_plugin *plugin = all->asked->posed.plugin;
    const size_t parameter = asked_continuation(all->asked)->along.parameter;
    const char *const headings[] = {
        "type",  "branch",      "period", plugin->parameter_names[parameter],
        "error", "coefficient", "angle",  "Feigenbaum ratio",
        "state"};
    if (!all->found.points.count) {
        if (!all->connections.tangencies.count)
            tables_begin(out, 0, "No special points were found.");
        return;
    }
    const bool brief = all->windows.count > MOST_WINDOWS_WITH_POINTS;
    tables_headed(out,
                  brief ? "Special points (summary.json also has those of the windows)"
                        : "Special points",
                  headings, COUNT_OF(headings));
    for (size_t i = 0;
         i < all->found.points.count && point_codimension(all->found.points.items[i].type) == 1;
         i++) {
        const special_point *point = &all->found.points.items[i];
        if (brief && belongs_to_window(all, point->carrier))
            continue;
        text state = {0};
        add_values(&state, plugin->variable_names, point->states, plugin->variable_count);
        tables_cell(out, "%s", point_code(point->type));
        tables_cell(out, "%zu", point->carrier + 1);
        tables_cell(out, "%zu", point->period);
        tables_cell(out, "%s",
                    value_within(point->parameters[parameter], point->error, ALL_DIGITS).text);
        tables_cell(out, "%s", error_text(point->error).text);
        tables_cell(out, "%s", value_within(point->coefficient, point->coefficient_error, 7).text);
        tables_cell(out, "%s", value_within(point->angle, 0, 7).text);
        tables_cell(out, "%s", value_within(point->feigenbaum, 0, 7).text);
        tables_take(out, &state);
    }
    tell_folds_of_circles(all, out);
}

static void tell_collisions(const results *all, tables *out) {
    const bifmap_plugin *plugin = all->asked->posed.plugin;
    const size_t parameter = asked_continuation(all->asked)->along.parameter;
    const char *const headings[] = {"branch", plugin->parameter_names[parameter], "multipliers",
                                    "beyond", "outcome"};
    bool begun = false;
    for (size_t i = 0; i < all->found.points.count; i++) {
        const special_point *point = &all->found.points.items[i];
        if (point->type != POINT_BC)
            continue;
        if (!begun)
            tables_headed(out, "Border collisions", headings, COUNT_OF(headings));
        begun = true;
        text cell = {0};
        tables_cell(out, "%zu", point->carrier + 1);
        tables_cell(out, "%s",
                    value_within(point->parameters[parameter], point->error, ALL_DIGITS).text);
        const size_t n = point_multiplier_count(plugin, point);
        add_multipliers(&cell, point->multipliers, n);
        tables_take(out, &cell);
        add_multipliers(&cell, point->multipliers_beyond, point->multipliers_beyond ? n : 0);
        tables_take(out, &cell);
        tables_cell(out, "%s", outcome_phrase(point->outcome));
    }
}

static void tell_certificates(const results *all, tables *out) {
    const char *name =
        all->asked->posed.plugin->parameter_names[asked_continuation(all->asked)->along.parameter];
    tables_begin(out, 2, "Certificates");
    for (size_t i = 0;
         i < all->found.points.count && point_codimension(all->found.points.items[i].type) == 1;
         i++) {
        const special_point *point = &all->found.points.items[i];
        const certificate *proof = &all->certificates[i];
        tables_cell(out, "%s, branch %zu", point_code(point->type), point->carrier + 1);
        if (proof->reason) {
            tables_cell(out, "no proof: %s", proof->reason);
            continue;
        }
        tables_cell(out, "%s >= %s", name, proof->parameter.lower);
        tables_cell(out, "%s", "");
        tables_cell(out, "%s <= %s", name, proof->parameter.upper);
        if (proof->proven != CRITICALITY_UNKNOWN) {
            tables_cell(out, "%s", "");
            tables_cell(out, "proven %s", criticality_name(proof->proven));
        }
    }
}

static void tell_curves(const results *all, tables *out) {
    const char *const *names = all->asked->posed.plugin->parameter_names;
    const char *const pair[] = {names[asked_continuation(all->asked)->along.parameter],
                                names[asked_curves(all->asked)->parameter]};
    const char *const headings[] = {"curve", "type", "period", "tongue", "from", "to"};
    tables_headed(out, "Curves", headings, COUNT_OF(headings));
    for (size_t i = 0; i < all->found.curves.count; i++) {
        const bifurcation_curve *b = &all->found.curves.items[i];
        tables_cell(out, "%zu", i + 1);
        tables_cell(out, "%s", point_code(b->type));
        tables_cell(out, "%zu", b->period);
        text tongue = {0};
        if (b->rotation.laps)
            text_format(&tongue, "%zu/%zu", b->rotation.turns, b->rotation.laps);
        tables_take(out, &tongue);
        for (size_t end = 0; end < 2; end++) {
            text cell = {0};
            add_values(&cell, pair,
                       path_row(&b->rows, end ? path_count(&b->rows) - 1 : 0) + b->rows.size - 2,
                       2);
            text_format(&cell, " (%s)", end_name(b->rows.ends[end]));
            tables_take(out, &cell);
        }
    }
}

static void tell_codimension_two(const results *all, tables *out) {
    const size_t pair[] = {asked_continuation(all->asked)->along.parameter,
                           asked_curves(all->asked)->parameter};
    const char *const *names = all->asked->posed.plugin->parameter_names;
    const char *const headings[] = {"type",         "curve", "period",      names[pair[0]],
                                    names[pair[1]], "error", "coefficients"};
    bool begun = false;
    for (size_t i = 0; i < all->found.points.count; i++) {
        const special_point *point = &all->found.points.items[i];
        if (point_codimension(point->type) == 1)
            continue;
        if (!begun)
            tables_headed(out, "Codimension-two points", headings, COUNT_OF(headings));
        begun = true;
        tables_cell(out, "%s (%s)", point_code(point->type), point_name(point->type));
        tables_cell(out, "%zu", point->carrier + 1);
        tables_cell(out, "%zu", point->period);
        for (size_t j = 0; j < 2; j++)
            tables_cell(out, "%s", value_within(point->parameters[pair[j]], point->error, 13).text);
        tables_cell(out, "%s", error_text(point->error).text);
        text cell = {0};
        for (const named_value *c = point->coefficients;
             c < point->coefficients + MAX_COEFFICIENTS && c->name; c++)
            text_format(&cell, "%s%s = %s", cell.count ? ", " : "", coefficient_phrase(c->name),
                        isfinite(c->value) ? number_rounded(c->value, 7).text : "none");
        tables_take(out, &cell);
    }
}

static void tell_fixed_points(const results *all, tables *out) {
    const bifmap_plugin *plugin = all->asked->posed.plugin;
    const size_t count = all->fixed_points.cycles.count, n = plugin->variable_count;
    const char *const headings[] = {"state", "stability", "multipliers"};
    tables_headed(out,
                  path_format("The search for %s found %zu",
                              cycles_phrase(asked_fixed_points(all->asked)->period).text, count)
                      .text,
                  headings, count ? COUNT_OF(headings) : 0);
    for (size_t i = 0; i < count; i++) {
        const found_cycle *found = &all->fixed_points.cycles.items[i];
        text cell = {0};
        add_values(&cell, plugin->variable_names, found->states, n);
        arena memory = {0};
        winding_tell(&cell, plugin,
                     winding_of_cycle(plugin, all->asked->posed.parameters,
                                      asked_fixed_points(all->asked)->period, found->states,
                                      &memory));
        arena_free(&memory);
        tables_take(out, &cell);
        tables_cell(out, "%s", stability_name(found->kind));
        add_multipliers(&cell, found->multipliers, found->multipliers ? n : 0);
        tables_take(out, &cell);
    }
}

void account_of(const results *all, tables *out) {
    all = results_shown(all);
    tell_model(all->asked, out);
    if (asked_fixed_points(all->asked))
        tell_fixed_points(all, out);
    for (size_t i = 0; i < all->found.branches.count; i++)
        if (!belongs_to_window(all, i))
            story_of_branch(all, i, out);
    for (size_t i = 0; i < all->circles.families.count; i++)
        story_of_circles(all, i, out);
    if (all->found.branches.count) {
        tell_points(all, out);
        tell_collisions(all, out);
    }
    tell_connections(all, out);
    tell_windows(all, out);
    if (all->found.branches.count &&
        (asked_continuation(all->asked)->circles || asked_continuation(all->asked)->windows))
        tell_attractors(all, out);
    if (all->certificates && all->found.points.count)
        tell_certificates(all, out);
    if (all->found.curves.count) {
        tell_curves(all, out);
        tell_codimension_two(all, out);
    }
    if (complete_of(all->asked))
        completeness_account(all, out);
    tell_manifolds(all, out);
    account_of_simulations(all, out);
    tell_basins(all, out);
}
