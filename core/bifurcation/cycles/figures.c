#include "bifurcation/cycles/analysis.h"

#define REACH 1.6
enum { CIRCLE_PIECES = 100 };
/* More points than this get small symbols. */
enum { MOST_LARGE = 60 };

figure_panel *multipliers_panel(publication *out) {
    figure_panel *panel = panel_find(&out->figures, "multipliers");
    if (panel)
        return panel;
    const figure described = {.name = "multipliers",
                              .caption = "The multipliers near the unit circle.",
                              .shape = SHAPE_SQUARE,
                              .rank = 90};
    panel =
        panel_add(figure_add(&out->figures, described),
                  (figure_panel){
                      .x = {.kind = AXIS_NUMBER, .name = "Re {lambda}", .range = {-REACH, REACH}},
                      .y = {.kind = AXIS_NUMBER, .name = "Im {lambda}", .range = {-REACH, REACH}}});
    double circle[CIRCLE_PIECES][2];
    for (int i = 0; i < CIRCLE_PIECES; i++) {
        circle[i][0] = cos(2 * M_PI * i / CIRCLE_PIECES);
        circle[i][1] = sin(2 * M_PI * i / CIRCLE_PIECES);
    }
    layer_take_pairs(layer_add(panel, (layer){.kind = LAYER_LINES,
                                              .style = {.colour = COLOUR_BLACK, .width = 0.8},
                                              .closed = true}),
                     CIRCLE_PIECES, circle[0]);
    return panel;
}

void draw_fixed_points(const run *r, publication *out) {
    const cycle_list *found = &fixed_points_of(r)->found;
    const size_t period = fixed_points_of(r)->request.period;
    static const point_symbol symbols[] = {[STABILITY_SINK] = SYMBOL_DISC,
                                           [STABILITY_SADDLE] = SYMBOL_TRIANGLE,
                                           [STABILITY_SOURCE] = SYMBOL_RING,
                                           [STABILITY_NON_HYPERBOLIC] = SYMBOL_DIAMOND,
                                           [STABILITY_SINGULAR] = SYMBOL_CROSS};
    if (!found->cycles.count)
        return;
    const figure described = {.name = "fixed-points",
                              .caption = "What the search found, by stability.",
                              .shape = SHAPE_PLANE,
                              .rank = 80};
    figure_panel *panel = panel_add(figure_add(&out->figures, described),
                                    (figure_panel){.x = shown_axis(0), .y = shown_axis(1)});
    layer *kinds[COUNT_OF(symbols)];
    for (stability kind = STABILITY_SINK; kind < COUNT_OF(symbols); kind++) {
        const layer_style style = {.colour = figure_hue(kind),
                                   .width = 1.3,
                                   .symbol = symbols[kind],
                                   .size = found->cycles.count * period > MOST_LARGE ? 0.4 : 1};
        kinds[kind] = layer_add(panel, (layer){.kind = LAYER_POINTS,
                                               .style = style,
                                               .name = stability_name(kind),
                                               .closed = true});
    }
    const layer_style crosses = {
        .colour = figure_hue(1), .width = 1.3, .symbol = SYMBOL_CROSS, .size = 0.8};
    layer *searched =
        layer_add(multipliers_panel(out),
                  (layer){.kind = LAYER_POINTS, .style = crosses, .name = "found by the search"});
    for (size_t i = 0; i < found->cycles.count; i++) {
        const found_cycle *one = &found->cycles.items[i];
        layer_take_states(kinds[one->kind], out->posed.plugin, NULL, period, one->states);
        if (one->multipliers)
            layer_take_pairs(searched, out->posed.plugin->variable_count, one->multipliers);
    }
}
