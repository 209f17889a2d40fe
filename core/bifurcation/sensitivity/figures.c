#include "bifurcation/sensitivity/analysis.h"

enum { MOST_TILES = 6, MOST_BARS = 8 };
/* Of the bars' span: room for their labels. */
#define HEADROOM 0.25

/* False if it has no elasticity but 0. */
static bool add_ranking(publication *out, figure *to, const sensitive_value *one) {
    const bifmap_plugin *plugin = out->posed.plugin;
    size_t order[MOST_BARS];
    size_t count = sensitivity_rank(one, plugin->parameter_count, MOST_BARS, order);
    while (count && isnan(one->by[order[count - 1]].elasticity))
        count--;
    if (!count || one->by[order[0]].elasticity == 0)
        return false;
    interval span = {0, 0};
    for (size_t i = 0; i < count; i++)
        span = interval_hull(span, vector_range(1, 1, &one->by[order[i]].elasticity));
    const double room = HEADROOM * (span.upper - span.lower), end = (double)count + 0.7;
    const char *title = one->code ? arena_format(&out->memory, "%s at {%s} = {%s}", one->code,
                                                 one->name, number_rounded(one->value, 5).text)
                                  : arena_format(&out->memory, "{%s} of %s", one->name, one->place);
    figure_panel *panel =
        panel_add(to, (figure_panel){.x = {.kind = AXIS_COUNT, .name = "rank", .range = {0.3, end}},
                                     .y = {.kind = AXIS_NUMBER,
                                           .name = "elasticity",
                                           .range = {span.lower - room, span.upper + room}},
                                     .title = title});
    layer_take_pairs(layer_add(panel, (layer){.kind = LAYER_LINES, .style = {.width = 0.6}}), 2,
                     (const double[]){0.3, 0, end, 0});
    for (size_t i = 0; i < count; i++) {
        const double height = one->by[order[i]].elasticity, rank = (double)i + 1;
        const char *name = plugin->parameter_names[order[i]];
        const layer bar = {.kind = LAYER_LINES,
                           .style = {.colour = figure_hue(height < 0), .width = 2},
                           .label = name};
        const layer mark = {
            .kind = LAYER_MARK, .name = arena_format(&out->memory, "{%s}", name), .label = name};
        /* Cairo may leave a spur where a line begins, so that is under the dot. */
        layer_take_pairs(layer_add(panel, bar), 2, (const double[]){rank, height, rank, 0});
        layer_take_pairs(layer_add(panel, mark), 1, (const double[]){rank, height});
    }
    return true;
}

void draw_sensitivity(const run *r, publication *out) {
    const sensitivity_job *own = sensitivity_of(r);
    figure *ranks = figure_add(
        &out->figures,
        (figure){.name = "elasticities",
                 .caption = "The parameters by their elasticity: the percentage by which a value "
                            "changes when one is raised by 1%.",
                 .shape = SHAPE_TILES,
                 .abreast = 2,
                 .rank = 85});
    /* The variables come last, since there may be many. */
    for (size_t pass = 0, tiles = 0; pass < 2; pass++)
        for (size_t i = 0; i < own->values.count && tiles < MOST_TILES; i++) {
            const sensitive_value *one = &own->values.items[i];
            if ((one->code || one->is_output) == (pass == 0))
                tiles += add_ranking(out, ranks, one);
        }
}
