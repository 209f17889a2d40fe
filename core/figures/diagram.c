#include "analysis/overview.h"
#include "figures/branches.h"
#include "figures/circles.h"
#include "figures/cloud.h"
#include "figures/coexisting.h"
#include "figures/connections.h"
#include "figures/kinds.h"
#include "figures/marks.h"

#include <math.h>

/* In inches, at the top of the frame. */
#define PERIODS_APART 0.19
#define WINDOW_BAR 0.05
#define WINDOW_STRIP 0.2
/* The part of the range that is added for that strip. */
#define WINDOW_HEADROOM 0.14

/* Of a cycle's points, the one that is farthest from the marks so far. */
static double roomiest(const plot *p, const marks *points, const special_point *point,
                       size_t variable) {
    const double value = point->parameters[asked_continuation(p->all->asked)->along.parameter];
    double best = point->states[variable];
    for (size_t stage = 1; stage < point->period; stage++) {
        const double own = point->states[stage * p->plugin->variable_count + variable];
        best =
            marks_clearance(points, value, own) > marks_clearance(points, value, best) ? own : best;
    }
    return best;
}

/* A bar under the top of the frame for each window, with its period where there is room. */
static void mark_windows(plot *p, const panel *frame) {
    const window_list *windows = &p->all->windows;

    for (size_t i = 0; i < windows->count; i++) {
        const periodic_window *w = &windows->items[i];
        const double lower = axis_part(&frame->x, w->range[0]),
                     upper = axis_part(&frame->x, w->range[1]);
        const double middle = (lower + upper) / 2;
        if (upper < 0 || lower > 1)
            continue;
        bool widest = middle > 0 && middle < 1;
        for (const periodic_window *other = windows->items; other < windows->items + windows->count;
             other++) {
            const double excess = other->range[1] - other->range[0] - (w->range[1] - w->range[0]);
            if ((excess > 0 || (excess == 0 && other < w)) &&
                fabs(axis_part(&frame->x, (other->range[0] + other->range[1]) / 2) - middle) *
                        frame->width <
                    PERIODS_APART)
                widest = false;
        }
        plot_command(p,
                     "set object rect from graph %.5f,%.4f to graph %.5f,1 front "
                     "fc '#777777' fs solid border lc '#777777' lw 0.5",
                     larger(lower, 0), 1 - WINDOW_BAR / frame->height, smaller(upper, 1));
        if (widest)
            plot_command(p, "set label '%zu' at graph %.4f,%.4f center front font ',8'", w->period,
                         middle, 1 - (WINDOW_BAR + WINDOW_STRIP) / 2 / frame->height);
    }
}

static panel_layout layout_of(const plot *p, size_t variable, bool branches, bool cloud) {
    const run *asked = p->all->asked;
    parameter_range along =
        cloud ? asked_sweep(asked)->axes[0].range : asked_continuation(asked)->along;
    extent y = EMPTY_EXTENT;
    if (cloud)
        y = p->all->coexisting.tracks.count ? coexisting_extent(p, variable)
                                            : cloud_extent(p, variable);
    /* Over an orbit diagram, the branches set the scale only where they go beyond its range. */
    extent with_branches = y;
    if (branches)
        branches_include(p, variable, &with_branches);
    if (branches && (!cloud || asked_continuation(asked)->along.lower < along.lower ||
                     asked_continuation(asked)->along.upper > along.upper)) {
        y = with_branches;
        along.lower = smaller(along.lower, asked_continuation(asked)->along.lower);
        along.upper = larger(along.upper, asked_continuation(asked)->along.upper);
    }
    if (branches)
        envelopes_include(p, variable, &y);
    if (branches && !variable && p->all->windows.count && y.all.upper > y.all.lower)
        y.all.upper += WINDOW_HEADROOM * (y.all.upper - y.all.lower);
    axis up = axis_of_variable(asked, variable, y);
    if (!up.lost)
        up.lost = axis_of_variable(asked, variable, with_branches).lost;
    return (panel_layout){.x = axis_of_parameter(asked, along), .y = up};
}

static void mark_points(plot *p, size_t variable, bool cloud, marks *points) {
    const diagram *d = &p->all->found;
    for (size_t i = 0; i < d->points.count; i++) {
        const special_point *point = &d->points.items[i];
        if (point_codimension(point->type) == 1 && branches_drawn_in_full(p, point->period))
            marks_add(points, point->parameters[asked_continuation(p->all->asked)->along.parameter],
                      roomiest(p, points, point, variable), point);
    }
    tangencies_mark(p, variable, points);
    envelopes_mark(p, variable, points);
    branches_avoid(p, variable, points);
    if (cloud)
        cloud_mark(p, variable, points);
    if (!variable && p->all->windows.count) {
        mark_windows(p, &points->frame);
        marks_avoid_top(points, WINDOW_STRIP);
    }
    marks_place(points, p);
}

static void draw_panel(plot *p, size_t variable, bool branches, bool cloud) {
    const bifmap_plugin *listed = results_shown(p->whole)->asked->posed.plugin;
    marks points = {.frame = plot_panel(p, layout_of(p, variable, branches, cloud))};
    p->current.panels[variable].variable = name_find(
        p->plugin->variable_names[variable], listed->variable_names, listed->variable_count);
    if (branches)
        mark_points(p, variable, cloud, &points);
    if (cloud && p->all->coexisting.tracks.count)
        coexisting_draw(p, &points.frame, variable, branches);
    else if (cloud)
        cloud_draw(p, &points.frame, variable, branches);
    if (branches) {
        branches_draw(p, variable);
        envelopes_draw(p, variable);
    }
}

static void draw(plot *p, bool branches, bool cloud, const char *name, const char *caption) {
    const size_t count = plot_variable_count(p);
    plot_begin_stack(p, count);
    for (size_t variable = 0; variable < count; variable++)
        draw_panel(p, variable, branches, cloud);
    plot_end(p, name, caption);
}

void plot_diagram(plot *p) {
    const run *asked = p->all->asked;
    const bool of_all = p->all->coexisting.tracks.count > 0;
    const bool branches = p->all->found.branches.count > 0,
               cloud = of_all || cloud_size(&p->all->sweep) > 0;
    const bool together =
        branches && cloud &&
        asked_sweep(asked)->axes[0].range.parameter == asked_continuation(asked)->along.parameter &&
        asked_sweep(asked)->axes[0].range.logarithmic ==
            asked_continuation(asked)->along.logarithmic;
    if (branches)
        draw(p, true, together, "diagram",
             together ? "The branches, solid where stable and dashed where not, over the orbit "
                        "diagram in grey."
                      : "The branches, solid where stable and dashed where not.");
    if (of_all)
        draw(p, false, true, "sweep", "The orbit diagram, with a shade for each attractor.");
    else if (cloud && !together)
        draw(p, false, true, "sweep", "The orbit diagram.");
}
