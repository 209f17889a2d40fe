#include "dynamics/simulation/analysis.h"

#include "bifurcation/curves/analysis.h"
#include "model/evaluation/turns.h"

/* Paul Tol's light colours, on which lines still show. */
static const figure_area areas[] = {
    {"escapes", 0xffffff},        {"period 1", 0xcfe6f7}, {"period 2", 0x8fd6c2},
    {"period 3", 0xffc4d0},       {"period 4", 0xd3de7a}, {"longer", 0xf3e6ab},
    {"circle", 0x77aadd},         {"chaos", 0xf2a488},    {"unsettled", 0xbbbbbb},
    {"not attracting", 0xa9a3c4}, {"strange", 0x8c564b},  {"not computed", 0x444444}};
enum {
    AREA_ESCAPES,
    AREA_LONGER = 5,
    AREA_CIRCLE,
    AREA_CHAOS,
    AREA_UNSETTLED,
    AREA_NOT_ATTRACTING,
    AREA_STRANGE,
    AREA_NOT_COMPUTED
};

static unsigned char area_of(fate end) {
    if (!end.attracting)
        return end.escaped_at ? AREA_ESCAPES : AREA_NOT_ATTRACTING;
    if (end.period)
        return end.period < AREA_LONGER ? (unsigned char)end.period : AREA_LONGER;
    return end.kind == ORBIT_CIRCLE    ? AREA_CIRCLE
           : end.kind == ORBIT_CHAOS   ? AREA_CHAOS
           : end.kind == ORBIT_STRANGE ? AREA_STRANGE
                                       : AREA_UNSETTLED;
}

/* The figures of an interrupted plane are only on request. */
static bool is_partial(const publication *out) {
    return plane_of(out->of)->found.done < scan_size(&plane_of(out->of)->request);
}

static void draw_fates(publication *out, const scan *plane, figure_panel axes, layer grid) {
    const size_t count = grid.grids[0].nodes * grid.grids[1].nodes;
    unsigned char *cells = ARENA_NEW(&out->memory, unsigned char, count);
    for (size_t cell = 0; cells && cell < count; cell++)
        cells[cell] = cell < plane->done ? area_of(plane->fates[cell]) : AREA_NOT_COMPUTED;
    grid.cells = cells;
    grid.picture = "plane-periods";
    grid.areas = areas;
    grid.area_count = COUNT_OF(areas);
    figure_panel *curves = is_partial(out) ? NULL : curves_underlay(out, axes.x, axes.y);
    if (curves)
        layer_add(curves, grid);
    const figure described = {.name = "plane",
                              .caption = "What becomes of the orbit from the start.",
                              .shape = SHAPE_PLANE,
                              .rank = 70,
                              .prominence = 3,
                              .on_request = curves || is_partial(out)};
    layer_add(panel_add(figure_add(&out->figures, described), axes), grid);
}

/* A figure of the plane's column `grid.shade`, whose layer has no rows yet. */
static layer *add_shades(publication *out, const char *name, const char *caption, figure_panel axes,
                         layer grid) {
    const figure described = {.name = name,
                              .caption = caption,
                              .shape = SHAPE_PLANE,
                              .rank = 70,
                              .on_request = is_partial(out)};
    grid.picture = name;
    grid.table = published_table(out, "plane");
    return layer_add(panel_add(figure_add(&out->figures, described), axes), grid);
}

static void draw_exponent(publication *out, const scan *plane, figure_panel axes, layer grid) {
    axes.bar = (figure_axis){.kind = AXIS_EXPONENT, .name = "largest Lyapunov exponent"};
    axes.palette = PALETTE_SIGNED;
    grid.name = "no value";
    grid.shade = "lyapunov_1";
    layer *cells = add_shades(
        out, "plane-exponent",
        "The largest Lyapunov exponent. It has no value where the orbit reaches no attractor.",
        axes, grid);
    for (size_t cell = 0; cell < plane->done; cell++)
        if (plane->fates[cell].attracting)
            layer_take(cells, cell, 1);
}

/* Of the first angle. */
static void draw_rotation(publication *out, const scan *plane, figure_panel axes, layer grid) {
    size_t angle = 0;
    while (turn_length(out->posed.plugin, angle) == 0)
        angle++;
    const char *name = out->posed.plugin->variable_names[angle];
    axes.bar = number_axis(arena_format(&out->memory, "rotation of {%s}", name));
    axes.palette = PALETTE_VARIED;
    grid.name = is_partial(out) ? "no value" : "escapes";
    grid.shade = arena_format(&out->memory, "rotation_%s", name);
    layer *cells = add_shades(out, "plane-rotation",
                              "The rotation number, in turns a step. A patch of one shade is a "
                              "tongue in which the orbit is locked.",
                              axes, grid);
    layer_take(cells, 0, plane->done);
}

void draw_plane(const run *r, publication *out) {
    const scan *plane = &plane_of(r)->found;
    const scan_request *request = &plane_of(r)->request;
    if (!plane->done)
        return;
    const figure_panel axes = {.x = parameter_axis(out->posed.plugin, request->axes[0].range),
                               .y = parameter_axis(out->posed.plugin, request->axes[1].range)};
    const layer grid = {.kind = LAYER_CELLS,
                        .grids = {{axes.x.range, request->axes[0].points, axes.x.log},
                                  {axes.y.range, request->axes[1].points, axes.y.log}}};
    draw_fates(out, plane, axes, grid);
    draw_exponent(out, plane, axes, grid);
    if (plane->angle_count)
        draw_rotation(out, plane, axes, grid);
}
