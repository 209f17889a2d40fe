#include "invariant/manifolds/analysis.h"

#include "base/files.h"
#include "model/evaluation/turns.h"

static void add_polyline(figure_panel *to, layer described, const polyline *line) {
    layer *drawn = layer_add(to, described);
    for (size_t i = 0; i + 1 < line->pieces.count; i++)
        if (line->pieces.items[i] == line->pieces.items[i + 1])
            layer_take(drawn, i, 2);
}

static void add_kind(publication *out, figure_panel *to, const manifold_list *found,
                     manifold_kind kind, rgb colour) {
    for (size_t i = 0; i < found->manifolds.count; i++)
        if (found->manifolds.items[i].kind == kind)
            add_polyline(
                to,
                (layer){.kind = LAYER_LINES,
                        .style = {.colour = colour,
                                  .width = 0.8,
                                  .in_grey = kind == MANIFOLD_STABLE ? LINE_DASHED : LINE_SOLID},
                        .name = manifold_name(kind),
                        .label = path_format("%s manifold", manifold_name(kind)).text,
                        .table = published_table(out, "manifold-%zu", i + 1)},
                &found->manifolds.items[i].line);
}

static void add_cycles(publication *out, figure_panel *to, const manifolds_job *own) {
    const cycle_list *found = &own->found.cycles;
    static const point_symbol symbols[] = {[STABILITY_SINK] = SYMBOL_DISC,
                                           [STABILITY_SADDLE] = SYMBOL_CROSS,
                                           [STABILITY_SOURCE] = SYMBOL_RING};
    for (stability kind = STABILITY_SINK; kind < COUNT_OF(symbols); kind++) {
        const layer_style style = {
            .colour = COLOUR_BLACK, .width = 1.6, .symbol = symbols[kind], .size = 0.9};
        layer *points = layer_add(
            to, (layer){.kind = LAYER_POINTS, .style = style, .name = stability_name(kind)});
        for (size_t i = 0; i < found->cycles.count; i++)
            if (found->cycles.items[i].kind == kind)
                layer_take_states(points, out->posed.plugin, NULL, own->request.period,
                                  found->cycles.items[i].states);
    }
}

void draw_manifolds_over(const run *r, publication *out, figure_panel *picture) {
    if (!manifolds_of(r))
        return;
    const manifold_list *found = &manifolds_of(r)->found;
    add_kind(out, picture, found, MANIFOLD_STABLE, 0x00305C);
    add_kind(out, picture, found, MANIFOLD_UNSTABLE, 0xB02000);
    add_cycles(out, picture, manifolds_of(r));
}

/* Over its bounds, or one turn of an angle that has none. */
static figure_axis axis_of(const problem *posed, size_t variable) {
    const variable_bounds own = problem_bounds(posed, variable);
    figure_axis made = shown_axis(variable);
    made.range = isfinite(own.upper - own.lower)
                     ? (interval){own.lower, own.upper}
                     : (interval){0, turn_length(posed->plugin, variable)};
    return made;
}

void draw_manifolds(const run *r, publication *out) {
    const manifold_list *found = &manifolds_of(r)->found;
    const bifmap_plugin *plugin = out->posed.plugin;
    if (!found->manifolds.count && !found->critical.pieces.count)
        return;
    const figure described = {
        .name = "manifolds",
        .caption =
            plugin->variable_count == 2
                ? "The stable and unstable manifolds of the saddles."
                : "The saddles' manifolds of one dimension, seen in the first two variables.",
        .shape = SHAPE_PLANE,
        .rank = 120,
        .prominence = found->manifolds.count ? 5 : 0,
        .usual = {plugin->variable_names[0], plugin->variable_names[1]}};
    figure_panel *panel =
        panel_add(figure_add(&out->figures, described),
                  (figure_panel){.x = axis_of(&out->posed, 0), .y = axis_of(&out->posed, 1)});
    add_polyline(panel,
                 (layer){.kind = LAYER_LINES,
                         .style = {.colour = 0x999999,
                                   .width = 1.2,
                                   .dashes = LINE_DASHED,
                                   .in_grey = LINE_DOTTED},
                         .name = "critical curve",
                         .table = published_table(out, "critical-curve")},
                 &found->critical);
    add_polyline(panel,
                 (layer){.kind = LAYER_LINES,
                         .style = {.colour = 0x999999, .width = 1.2},
                         .name = "its image",
                         .table = published_table(out, "critical-image")},
                 &found->critical_image);
    add_kind(out, panel, found, MANIFOLD_STABLE, figure_hue(0));
    add_kind(out, panel, found, MANIFOLD_UNSTABLE, figure_hue(1));
    add_cycles(out, panel, manifolds_of(r));
}
