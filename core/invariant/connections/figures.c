#include "invariant/connections/analysis.h"

#include "bifurcation/branches/analysis.h"
#include "dynamics/simulation/analysis.h"

/* Each connection is a bar over the values at which it exists, at the height of its number. */
static void draw_bars(publication *out, const connection_list *found, parameter_range along) {
    const double count = (double)found->connections.count;
    const figure described = {
        .name = "connections",
        .caption = "Where each connection between saddles exists. The shortest are at the bottom.",
        .rank = 130};
    figure_panel *panel =
        panel_add(figure_add(&out->figures, described),
                  (figure_panel){.x = parameter_axis(out->posed.plugin, along),
                                 .y = {.kind = AXIS_COUNT,
                                       .name = "connection",
                                       .range = {0.5, count + 0.5 + count / 50}}});
    layer *homoclinic = layer_add(panel, (layer){.kind = LAYER_LINES,
                                                 .style = {.colour = figure_hue(0), .width = 1.5},
                                                 .name = "homoclinic"});
    layer *heteroclinic = layer_add(panel, (layer){.kind = LAYER_LINES,
                                                   .style = {.colour = figure_hue(1), .width = 1.5},
                                                   .name = "heteroclinic"});
    layer *dots = layer_add(panel, (layer){.kind = LAYER_POINTS,
                                           .style = {.colour = COLOUR_BLACK, .size = 0.45},
                                           .name = "tangency"});
    for (size_t i = 0; i < found->connections.count; i++) {
        const connection *c = &found->connections.items[i];
        double bar[] = {INFINITY, (double)i + 1, -INFINITY, (double)i + 1};
        for (size_t row = 0; row < path_count(&c->rows); row++) {
            bar[0] = smaller(bar[0], path_parameter(&c->rows, row));
            bar[2] = larger(bar[2], path_parameter(&c->rows, row));
        }
        layer_take_pairs(c->type == POINT_HOM ? homoclinic : heteroclinic, 2, bar);
    }
    for (size_t i = 0; i < found->tangencies.count; i++) {
        const tangency *t = &found->tangencies.items[i];
        layer_take_pairs(dots, 1, (const double[]){t->parameter, (double)t->connection + 1});
    }
}

void draw_connections(const run *r, publication *out) {
    const connection_list *found = &connections_of(r)->found;
    figure_panel *branches = panel_find(&out->figures, "diagram");
    if (!found->connections.count || !branches)
        return;
    draw_bars(out, found, continuation_of(r)->request.along);
    for (size_t i = 0; i < out->points.count; i++)
        if (out->points.items[i].type == POINT_HOM || out->points.items[i].type == POINT_HET)
            mark_listed(branches, out, i, 1)->sparing = true;
    for (size_t i = 0; i < found->tangencies.count; i++) {
        const table *steps = published_table(out, "tangency-%zu", i + 1);
        if (!steps)
            continue;
        const figure described = {.name = steps->stem,
                                  .caption = "The orbit at a tangency.",
                                  .rank = 130,
                                  .on_request = true};
        draw_series(out, described, steps, false);
    }
}
