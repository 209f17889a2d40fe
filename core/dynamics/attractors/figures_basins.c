#include "dynamics/attractors/analysis.h"

#include "base/files.h"
#include "invariant/manifolds/analysis.h"
#include "run/publication.h"

/* Light colours for basins, with a dark one of the same hue for each attractor. The last serves all
 * that the others leave over. */
static const rgb hues[][2] = {{0xb5d8f0, 0x004f80}, {0xf8c9a6, 0xa03c00}, {0xaee3cb, 0x00614a},
                              {0xefc6dd, 0x8f2f68}, {0xf3e9a0, 0x7a6400}, {0xc9c2ec, 0x43318f},
                              {0xd3e59a, 0x4a6600}, {0xf4aaaa, 0x9c1616}, {0xa6e6e8, 0x00656b},
                              {0xdcc7ae, 0x5e4021}, {0x5f6b7a, 0x000000}};
enum { HUES = COUNT_OF(hues), AREA_ESCAPED = HUES, AREA_UNDECIDED, AREAS };

static size_t hue_of(size_t index) {
    return index < HUES ? index : HUES - 1;
}

static const char *name_of(publication *out, const census *found, size_t index) {
    return index < HUES - 1
               ? arena_format(&out->memory, "%zu: %s", index + 1,
                              attractor_describe(&found->attractors[index]).text)
               : arena_format(&out->memory, "%zu more", found->attractor_count - (HUES - 1));
}

/* Without a column for `y`, that axis has a variable. */
static void add_attractors(publication *out, figure_panel *to, const census *found, const char *y,
                           bool keyed) {
    for (size_t k = 0, row = 0; k < found->attractor_count;
         row += found->attractors[k++].point_count) {
        const attractor *one = &found->attractors[k];
        const layer points = {
            .kind = LAYER_POINTS,
            .style = {.colour = hues[hue_of(k)][1], .size = one->period ? 0.7 : 0.14},
            .name = name_of(out, found, k),
            .unkeyed = !keyed,
            .table = published_table(out, "attractor-points"),
            .y = y,
            .closed = one->period > 0};
        layer_take(layer_add(to, points), row, one->point_count);
    }
}

static void add_cells(publication *out, figure_panel *to, const basins *found,
                      const basins_request *request) {
    figure_area areas[AREAS] = {
        [AREA_ESCAPED] = {"escapes", 0xffffff}, [AREA_UNDECIDED] = {"undecided", 0x9a9a9a}};
    for (size_t k = 0; k < found->found.attractor_count && k < HUES; k++)
        areas[k] = (figure_area){name_of(out, &found->found, k), hues[k][0]};
    const size_t count = basins_size(request), columns = request->axes[0].points;
    unsigned char *cells = ARENA_NEW(&out->memory, unsigned char, count);
    for (size_t cell = 0; cells && cell < count; cell++) {
        const start_label label = found->labels[cell];
        cells[cell] = label == LABEL_ESCAPED     ? AREA_ESCAPED
                      : label == LABEL_UNDECIDED ? AREA_UNDECIDED
                                                 : (unsigned char)hue_of((size_t)label - 1);
    }
    layer_add(to, (layer){.kind = LAYER_CELLS,
                          .grids = {{to->x.range, .nodes = columns},
                                    {to->y.range, .nodes = count / columns}},
                          .cells = cells,
                          .areas = areas,
                          .area_count = AREAS,
                          .picture = "basins"});
}

static figure_axis axis_of(const bifmap_plugin *plugin, basin_axis along) {
    return (figure_axis){.kind = AXIS_VARIABLE,
                         .name = plugin->variable_names[along.variable],
                         .range = {along.lower, along.upper}};
}

/* Over one variable, each attractor has a row of its own, numbered by its id. */
void draw_basins(const run *r, publication *out) {
    const basins *found = &basins_of(r)->found;
    const basins_request *request = &basins_of(r)->request;
    const bifmap_plugin *plugin = out->posed.plugin;
    if (!found->found.finished)
        return;
    const bool plane = request->axis_count == 2;
    const figure_axis ids = {.kind = AXIS_COUNT,
                             .name = "attractor",
                             .range = {0.4, (double)found->found.attractor_count + 0.6}};
    const figure described = {
        .name = "basins",
        .caption = "Where each start leads. Each attractor is drawn darker than its basin.",
        .shape = plane ? SHAPE_PLANE : SHAPE_STACK,
        .rank = 110,
        .prominence = 4};
    figure_panel *panel =
        panel_add(figure_add(&out->figures, described),
                  (figure_panel){.x = axis_of(plugin, request->axes[0]),
                                 .y = plane ? axis_of(plugin, request->axes[1]) : ids});
    add_cells(out, panel, found, request);
    add_attractors(out, panel, &found->found, plane ? NULL : "attractor", false);
    if (plane && plugin->variable_count == 2)
        draw_manifolds_over(r, out, panel);
    if (!found->found.attractor_count)
        return;
    const figure alone = {.name = "attractors",
                          .caption = "The attractors that the starts lead to.",
                          .shape = SHAPE_PLANE,
                          .rank = 110,
                          .on_request = true};
    add_attractors(
        out,
        panel_add(figure_add(&out->figures, alone),
                  (figure_panel){.x = shown_axis(0), .y = shown_axis(1), .z = shown_axis(2)}),
        &found->found, NULL, true);
}
