#include "figures/kinds.h"
#include "figures/marks.h"

#include <math.h>

#define REACH 1.6
#define SEARCHED "points pt 2 ps 0.8 lw 1.3 lc '#D55E00'"
enum { CIRCLE_PIECES = 64, MOST_BRANCHES = 8, MOST_MULTIPLIERS = 50 };
/* About so many dots make a line across the panel. More only take time to draw. */
enum { DOTS_IN_LINE = 220 };

static void mark_critical(const plot *p, marks *points) {
    for (size_t i = 0; i < p->all->found.points.count; i++) {
        special_point point = p->all->found.points.items[i];
        const double angle = point.type == POINT_NS   ? point.angle
                             : point.type == POINT_PD ? M_PI
                                                      : 0;
        point.period = 1; /* the flips of a cascade all fall on -1 */
        if (point_codimension(point.type) == 1 && point.type != POINT_BC &&
            point.carrier < MOST_BRANCHES)
            marks_add(points, cos(angle), sin(angle), &point);
    }
}

static void avoid_lines(const plot *p, marks *points) {
    for (int i = 0; i < CIRCLE_PIECES; i++) {
        const double from = 2 * M_PI * i / CIRCLE_PIECES, to = 2 * M_PI * (i + 1) / CIRCLE_PIECES;
        marks_avoid_line(points, cos(from), sin(from), cos(to), sin(to));
    }
    for (size_t i = 0; i < p->all->found.branches.count && i < MOST_BRANCHES; i++) {
        const branch *b = &p->all->found.branches.items[i];
        for (size_t row = 0; row < path_count(&b->rows); row++)
            for (size_t j = 0; j < branch_multiplier_count(b) && j < MOST_MULTIPLIERS; j++) {
                const double *own = path_kept(&b->rows, row) + KEPT_MULTIPLIERS + 2 * j;
                marks_avoid_line(points, own[0], own[1], own[0], own[1]);
            }
    }
}

static void draw_searched(plot *p) {
    const cycle_list *found = &p->all->fixed_points;
    text_add(&p->data, "$searched << END\n");
    for (size_t i = 0; i < found->cycles.count; i++)
        for (size_t j = 0; found->cycles.items[i].multipliers && j < p->plugin->variable_count; j++)
            text_format(&p->data, "%.7g,%.7g\n", found->cycles.items[i].multipliers[2 * j],
                        found->cycles.items[i].multipliers[2 * j + 1]);
    text_add(&p->data, "END\n");
    plot_element(p, "$searched with " SEARCHED " notitle");
    plot_key(p, "found by the search", SEARCHED);
}

void plot_multipliers(plot *p) {
    const diagram *d = &p->all->found;
    const size_t n = p->plugin->variable_count;
    if (!d->branches.count && !p->all->fixed_points.cycles.count)
        return;
    const interval reach = {-REACH, REACH};
    const axis bar = d->branches.count ? axis_of_parameter(p->all->asked,
                                                           asked_continuation(p->all->asked)->along)
                                       : (axis){0};
    plot_begin(p, (page_shape){d->branches.count ? 5 : 4.2, 3.4, 1, 1, false, true});
    marks points = {.frame =
                        plot_panel(p, (panel_layout){.x = axis_of_words("Re {/:Italic λ}", reach),
                                                     .y = axis_of_words("Im {/:Italic λ}", reach),
                                                     .bar = d->branches.count ? &bar : NULL})};
    mark_critical(p, &points);
    if (!p->rehearsing)
        avoid_lines(p, &points);
    marks_place(&points, p);
    plot_command(p, PARAMETER_PALETTE);
    plot_element(
        p, "'+' using (cos(2*pi*$0/99)):(sin(2*pi*$0/99)) with lines lc 'black' lw 0.8 notitle");
    for (size_t i = 0; i < d->branches.count && i < MOST_BRANCHES; i++) {
        const size_t watched = branch_multiplier_count(&d->branches.items[i]),
                     shown = watched < MOST_MULTIPLIERS ? watched : MOST_MULTIPLIERS;
        const size_t rows = path_count(&d->branches.items[i].rows),
                     stride = plot_stride(10 * shown * rows);
        plot_element(p,
                     "for [j=0:%zu] '" BRANCH_FILE "' skip 1 every %zu using %zu+2*j:%zu+2*j:1 "
                     "with points pt 7 ps 0.25 lc palette notitle",
                     shown - 1, i + 1, stride > rows / DOTS_IN_LINE ? stride : rows / DOTS_IN_LINE,
                     n + 4, n + 5);
    }
    if (p->all->fixed_points.cycles.count)
        draw_searched(p);
    plot_end(p, "multipliers", "The multipliers near the unit circle.");
}
