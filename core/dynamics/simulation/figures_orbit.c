#include "dynamics/simulation/analysis.h"

#include "base/files.h"
#include "model/evaluation/outputs.h"
#include "run/output_figures.h"
#include "run/profiles.h"

enum { MOST_NEIGHBOURS = 3 };

static figure_axis time_axis(bool forced) {
    return (figure_axis){.kind = AXIS_COUNT, .name = forced ? "periods of the forcing" : "step"};
}

static void add_steps(figure_panel *panel, const table *states, bool forced) {
    layer_take(layer_add(panel, (layer){.kind = LAYER_STEPS,
                                        .style = {.colour = COLOUR_OF_PANEL},
                                        .label = "orbit",
                                        .table = states,
                                        .x = forced ? "time" : "step",
                                        .y = panel->y.name}),
               0, states->rows);
}

void draw_series(publication *out, figure described, const table *states, bool forced) {
    add_steps(panel_add(figure_add(&out->figures, described),
                        (figure_panel){.x = time_axis(forced), .y = {.kind = AXIS_EACH_SHOWN}}),
              states, forced);
}

/* If it escapes at once, its figures are only on request. */
static bool is_blank(const orbit *o) {
    return o->own.count < 2;
}

figure_panel *portrait_panel(const run *r, publication *out) {
    figure_panel *panel = panel_find(&out->figures, "portrait");
    if (panel || !orbit_of(r) || !orbit_of(r)->found.own.count)
        return panel;
    const figure described = {.name = "portrait",
                              .caption = out->shown.count == 1
                                             ? "Each state against the one before."
                                             : "The phase portrait.",
                              .shape = SHAPE_PLANE,
                              .rank = 101,
                              .on_request = is_blank(&orbit_of(r)->found)};
    return panel_add(figure_add(&out->figures, described),
                     (figure_panel){.x = shown_axis(0), .y = shown_axis(1), .z = shown_axis(2)});
}

static void draw_portrait(publication *out, figure_panel *panel, const orbit *o,
                          const orbit_request *request, const table *states) {
    /* On a cycle, the many states make few dots. */
    const bool few = o->end.period && request->time.transient;
    layer points = {.kind = LAYER_POINTS,
                    .style = {.colour = figure_hue(0), .size = few ? 0.6 : 0},
                    .label = "orbit",
                    .table = states,
                    .every = orbit_substeps(out->posed.plugin)};
    if (o->finished && !o->end.attracting) {
        points.style = STRAY_STYLE;
        points.name = "not attracting";
    }
    layer_take(layer_add(panel, points), 0, states->rows);
}

static void draw_sensitivity(publication *out, const orbit *o, double perturb,
                             const table *states) {
    figure *both = figure_add(
        &out->figures,
        (figure){.name = "sensitivity",
                 .caption =
                     "Orbits from slightly different starts, and their distance from the first.",
                 .rank = 102,
                 .on_request = is_blank(o)});
    const figure_axis steps = {.kind = AXIS_COUNT, .name = "step"};
    figure_panel *upper = panel_add(both, (figure_panel){.x = steps, .y = shown_axis(0)});
    figure_panel *lower = panel_add(
        both,
        (figure_panel){.x = steps, .y = {.kind = AXIS_NUMBER, .name = "distance", .log = true}});
    layer_take(layer_add(upper, (layer){.kind = LAYER_STEPS,
                                        .style = {.colour = COLOUR_BLACK},
                                        .name = "the orbit",
                                        .label = "orbit",
                                        .table = states,
                                        .x = "step",
                                        .every = orbit_substeps(out->posed.plugin)}),
               0, states->rows);
    for (size_t i = 0, first = 0; i < o->neighbour_count && i < MOST_NEIGHBOURS;
         first += o->neighbours[i++].count) {
        const file_path name =
            path_format("{%s} + {%g}", out->posed.plugin->variable_names[i], perturb);
        layer neighbour = {.kind = LAYER_STEPS,
                           .style = {.colour = figure_hue(i)},
                           .name = name.text,
                           .table = published_table(out, "orbit-neighbours"),
                           .x = "step",
                           .fit = FIT_NONE};
        layer_take(layer_add(upper, neighbour), first, o->neighbours[i].count);
        neighbour.y = "distance";
        neighbour.fit = FIT_ALL;
        layer_take(layer_add(lower, neighbour), first, o->neighbours[i].count);
    }
}

void draw_orbit(const run *r, publication *out) {
    const orbit *o = &orbit_of(r)->found;
    const orbit_request *request = &orbit_of(r)->request;
    const table *states = published_table(out, "orbit");
    draw_profiles(out, (figure){.name = "orbit-state", .caption = "The orbit's last state."},
                  published_table(out, "orbit-state"),
                  path_format("step %zu", request->time.transient + o->own.count - 1).text);
    if (!states || !states->rows)
        return;
    const figure described = {.name = "series",
                              .caption = "The orbit's time series.",
                              .rank = 100,
                              .prominence = 1,
                              .on_request = is_blank(o)};
    const figure of_outputs = {.name = "series-outputs",
                               .caption = "The outputs along the orbit.",
                               .rank = 100,
                               .on_request = is_blank(o)};
    const bool forced = orbit_substeps(out->posed.plugin) > 1;
    draw_series(out, described, states, forced);
    for (size_t i = 0; i < outputs_count(out->posed.outputs); i++)
        add_steps(output_panel(out, of_outputs, time_axis(forced), i), states, forced);
    draw_portrait(out, portrait_panel(r, out), o, request, states);
    if (o->neighbour_count)
        draw_sensitivity(out, o, request->perturb, states);
}
