#include "bifurcation/windows/analysis.h"

#include "base/files.h"
#include "bifurcation/branches/analysis.h"
#include "invariant/circles/analysis.h"
#include "model/evaluation/turns.h"
#include "run/publication.h"

static void take_bar(layer *to, const periodic_window *w, double height) {
    layer_take_pairs(to, 2, (const double[]){w->range[0], height, w->range[1], height});
}

/* A window's turns count as a circle's do only round a fixed point, and where there is no angle. */
static bool turns_are_alike(const run *r) {
    const circle_families *circles = &circles_of(r)->found;
    for (size_t i = 0; i < circles->families.count; i++)
        if (circles->families.items[i].period == 1)
            return !turns_angle_count(r->posed.plugin);
    return false;
}

/* The shortest periods have the first choice of places for their labels. */
static void add_staircase(figure_panel *panel, const window_list *found, size_t longest) {
    layer *bars = layer_add(panel, (layer){.kind = LAYER_LINES,
                                           .style = {.colour = figure_hue(1), .width = 3},
                                           .name = "window"});
    for (size_t period = 2; period <= longest; period++)
        for (size_t i = 0; i < found->count; i++) {
            const periodic_window *w = &found->items[i];
            if (w->period != period || !w->turns)
                continue;
            const double middle[] = {(w->range[0] + w->range[1]) / 2,
                                     (double)w->turns / (double)period};
            take_bar(bars, w, middle[1]);
            layer_take_pairs(mark_add(panel, path_format("%zu/%zu", w->turns, period).text, 1), 1,
                             middle);
        }
}

void draw_windows(const run *r, publication *out) {
    const window_list *found = &windows_of(r)->found;
    const continuation_request *request = &continuation_of(r)->request;
    if (!found->count)
        return;
    const figure described = {.name = "windows",
                              .caption = "Where cycles of each period are stable.",
                              .rank = 35,
                              .on_request = true};
    figure_panel *panel =
        panel_add(figure_add(&out->figures, described),
                  (figure_panel){.x = parameter_axis(out->posed.plugin, request->along),
                                 .y = {.kind = AXIS_COUNT,
                                       .name = "period",
                                       .range = {1.5, (double)request->windows + 0.5}}});
    layer *bars = layer_add(panel, (layer){.kind = LAYER_LINES,
                                           .style = {.colour = figure_hue(0), .width = 3},
                                           .label = "window"});
    figure_panel *branches = panel_find(&out->figures, "diagram"),
                 *rotation = panel_find(&out->figures, "circle-rotation");
    for (size_t i = 0; i < found->count; i++) {
        const periodic_window *w = &found->items[i];
        take_bar(bars, w, (double)w->period);
        if (branches)
            take_bar(layer_add(branches, (layer){.kind = LAYER_BAND,
                                                 .name = path_format("%zu", w->period).text}),
                     w, 0);
    }
    if (rotation && turns_are_alike(r))
        add_staircase(rotation, found, request->windows);
}
