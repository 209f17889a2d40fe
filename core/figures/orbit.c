#include "figures/kinds.h"

#include "figures/circles.h"
#include "model/evaluation/turns.h"

#include <math.h>

/* Beyond this many steps, lines between them would hide the points. */
enum { MOST_JOINED = 1000 };

static extent extent_in(const plot *p, series own, size_t variable) {
    extent range = EMPTY_EXTENT;
    for (size_t at = 0; at < own.count; at++)
        extent_include(&range, own.states[at * p->plugin->variable_count + variable]);
    return range;
}

static axis series_axis(const plot *p, series own, size_t variable) {
    return axis_of_variable(p->all->asked, variable, extent_in(p, own, variable));
}

static axis portrait_axis(const plot *p, size_t variable) {
    extent range = extent_in(p, p->all->orbit.own, variable);
    outlines_include(p, variable, &range);
    return axis_of_variable(p->all->asked, variable, range);
}

static axis steps_of(const plot *p, const char *label) {
    const double first = (double)asked_orbit(p->all->asked)->time.transient;
    axis steps =
        axis_of_words(label, (interval){first, first + (double)(p->all->orbit.own.count - 1)});
    steps.whole = true;
    return steps;
}

/* An angle gets no lines, since they would cross the seam. */
static const char *series_style(const plot *p, bool angle) {
    const size_t count = p->all->orbit.own.count;
    if (angle && count <= MOST_JOINED)
        return "points pt 7 ps 0.25";
    return p->all->orbit.detailed.count <= 250 ? "linespoints pt 7 ps 0.25 lw 0.6"
           : count <= MOST_JOINED              ? "lines lw 0.7"
                                               : "dots lw 1.2";
}

static void draw_series(plot *p) {
    const size_t count = plot_variable_count(p);
    const series shown = p->all->orbit.detailed;
    const bool forced = orbit_substeps(p->plugin) > 1;
    const size_t time_column = forced ? p->plugin->variable_count + 3 : 1;
    plot_begin_stack(p, count);
    for (size_t i = 0; i < count; i++) {
        plot_panel(p, (panel_layout){.x = steps_of(p, forced ? "periods of the forcing" : "step"),
                                     .y = series_axis(p, shown, i)});
        plot_element(p, "'%s" ORBIT_FILE "' skip 1 every %zu using %zu:%zu with %s lc '%s' notitle",
                     p->prefix, plot_stride(shown.count), time_column, i + 2,
                     series_style(p, turn_length(p->plugin, i) > 0),
                     plot_colour(p, p->settings->greyscale ? 0 : i));
    }
    plot_end(p, "series", "The orbit's time series.");
}

static void draw_portrait(plot *p) {

    const orbit *o = &p->all->orbit;
    const size_t n = p->plugin->variable_count;
    const bool few =
        o->own.count <= 50 || (o->end.period && asked_orbit(p->all->asked)->time.transient);
    const bool stray = o->finished && !o->end.attracting;
    const file_path style = path_format("%s lc '%s'",
                                        few                    ? "points pt 7 ps 0.6"
                                        : o->own.count <= 3000 ? "points pt 7 ps 0.22"
                                                               : "dots lw 1.2",
                                        plot_colour(p, 0));
    const file_path points =
        path_format("'%s" ORBIT_FILE "' skip 1 every %zu using %s with %s notitle", p->prefix,
                    plot_stride(o->own.count) * orbit_substeps(p->plugin),
                    n == 1   ? "(last=now,now=$2,last):2"
                    : n == 2 ? "2:3"
                             : "2:3:4",
                    stray ? NOT_ATTRACTING : style.text);
    plot_begin(p, n > 2 ? WIDE_PAGE : SQUARISH_PAGE);
    if (n > 2) {
        plot_space(p, (const axis[]){portrait_axis(p, 0), portrait_axis(p, 1), portrait_axis(p, 2)},
                   NULL);
    } else {
        const axis up = portrait_axis(p, n - 1);
        plot_panel(p, (panel_layout){.x = portrait_axis(p, 0),
                                     .y = n == 1 ? axis_one_step_later(up) : up});
        if (n == 1)
            plot_command(p, "now = NaN");
    }
    outlines_draw(p);
    plot_element(p, "%s", points.text);
    if (stray)
        plot_key(p, "not attracting", NOT_ATTRACTING);
    plot_end(p, "portrait", n == 1 ? "Each state against the one before." : "The phase portrait.");
}

static void draw_neighbours(plot *p, size_t column, bool angle) {
    const orbit *o = &p->all->orbit;
    const char *const *names = p->whole->asked->posed.plugin->variable_names;
    for (size_t i = 0, first = 0; i < panel_count(o->neighbour_count);
         first += o->neighbours[i++].count) {
        const size_t look = i + p->settings->greyscale; /* the orbit itself is black */
        if (!o->neighbours[i].count)
            continue;
        plot_element(p,
                     "'%s" NEIGHBOURS_FILE
                     "' skip 1 every %zu::%zu::%zu using 1:%zu with %s lc '%s'%s notitle",
                     p->prefix, plot_stride(o->own.count), first,
                     first + o->neighbours[i].count - 1, column, series_style(p, angle),
                     plot_colour(p, look), plot_dashes(p, look));
        plot_key(p,
                 typeset_format("%s + %s", typeset_name(names[i]).text,
                                typeset_number(asked_orbit(p->all->asked)->perturb, 6).text)
                     .text,
                 "lines lc '%s'%s", plot_colour(p, look), plot_dashes(p, look));
    }
}

static void draw_sensitivity(plot *p) {
    const orbit *o = &p->all->orbit;
    const bool angle = turn_length(p->plugin, 0) > 0;
    extent distances = EMPTY_EXTENT;
    for (size_t i = 0; i < panel_count(o->neighbour_count); i++)
        for (size_t at = 0; at < o->neighbours[i].count; at++)
            extent_include(&distances, o->neighbours[i].distances[at]);
    plot_begin_stack(p, 2);
    plot_panel(p, (panel_layout){.x = steps_of(p, "step"), .y = series_axis(p, o->own, 0)});
    plot_element(p, "'%s" ORBIT_FILE "' skip 1 every %zu using 1:2 with %s lc 'black' notitle",
                 p->prefix, plot_stride(o->own.count) * orbit_substeps(p->plugin),
                 series_style(p, angle));
    plot_key(p, "the orbit", "lines lc 'black'");
    draw_neighbours(p, 2, angle);
    plot_panel(
        p, (panel_layout){.x = steps_of(p, "step"), .y = axis_of_ratios("distance", distances)});
    plot_element(p, "NaN notitle");
    draw_neighbours(p, p->plugin->variable_count + 2, false);
    plot_end(p, "sensitivity",
             "Orbits from slightly different starts, and their distance from the first.");
}

void plot_orbit(plot *p) {
    if (p->all->orbit.own.count < 2)
        return;
    draw_series(p);
    draw_portrait(p);
    if (p->all->orbit.neighbour_count)
        draw_sensitivity(p);
}
