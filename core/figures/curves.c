#include "figures/kinds.h"
#include "figures/marks.h"
#include "figures/plane.h"

#include <math.h>
#include <stdio.h>

/* Darker than the plane's colours. */
static const char *const colours[] = {
    [POINT_LP] = "#007A58", [POINT_PD] = "#C24E00",  [POINT_NS] = "#00609C", [POINT_BP] = "#000000",
    [POINT_BC] = "#8A2B8F", [POINT_HOM] = "#6B4A00", [POINT_HET] = "#4B4B8F"};

#define TONGUE_COLOUR "#B0226B"

/* In greyscale, a curve carries about so many of its type's symbol. */
enum { SYMBOLS_ALONG = 7 };

static const char *colour_of(const plot *p, point_type type) {
    return p->settings->greyscale ? "#000000" : colours[type];
}

static int symbol_of(const plot *p, point_type type) {
    return plot_symbol(p, type <= POINT_BP   ? (size_t)type
                          : type == POINT_BC ? 4
                                             : 5 + (type == POINT_HET));
}

enum { STYLE_SUBCRITICAL = 1, STYLE_UNSTABLE = 2 };

static unsigned style_of(const bifurcation_curve *b, size_t row) {
    if (b->type == POINT_HOM || b->type == POINT_HET) /* its cycle is always a saddle */
        return 0;
    const path *rows = &b->rows;
    /* A special point has neither sign, so the step takes after its other row. */
    const double *kept = path_kept(rows, rows->labels.items[row] ? row + 1 : row);
    return (kept[KEPT_CRITICALITY] == CRITICALITY_SUB ? STYLE_SUBCRITICAL : 0U) |
           (kept[KEPT_STABILITY] != STABILITY_SINK ? STYLE_UNSTABLE : 0U);
}

/* Returns the styles that it used. */
static unsigned draw_curve(plot *p, size_t index, bool swapped) {
    const bifurcation_curve *b = &p->all->found.curves.items[index];
    unsigned used = 0;
    for (size_t first = 0, last = 0; first + 1 < path_count(&b->rows); first = last) {
        const unsigned style = style_of(b, first);
        while (last + 1 < path_count(&b->rows) && style_of(b, last) == style)
            last++;
        plot_element(p,
                     "'" CURVE_FILE
                     "' skip 1 every ::%zu::%zu using %s with lines lc '%s' lw %s%s notitle",
                     index + 1, first, last, swapped ? "2:1" : "1:2",
                     b->rotation.laps ? TONGUE_COLOUR : colour_of(p, b->type),
                     style & STYLE_UNSTABLE ? "0.8"
                     : b->rotation.laps     ? "1.3"
                                            : "2",
                     style & STYLE_SUBCRITICAL ? DASHED : "");
        used |= style;
    }
    const size_t leap = path_count(&b->rows) / SYMBOLS_ALONG + 1;
    if (p->settings->greyscale && !b->rotation.laps && path_count(&b->rows))
        plot_element(p,
                     "'" CURVE_FILE "' skip 1 every %zu::%zu using %s with points pt %d ps 0.95 lw "
                     "0.8 lc '#000000' notitle",
                     index + 1, leap, leap / 2, swapped ? "2:1" : "1:2", symbol_of(p, b->type));
    return used;
}

static void draw_curves(plot *p, bool swapped) {
    const diagram *d = &p->all->found;
    unsigned types = 0;
    const char *first_with[STYLE_UNSTABLE + 1] = {NULL}; /* the colour of each style's sample */
    bool tongues = false;
    for (size_t i = 0; i < d->curves.count; i++) {
        const bifurcation_curve *b = &d->curves.items[i];
        const unsigned used = draw_curve(p, i, swapped);
        for (unsigned style = STYLE_SUBCRITICAL; style <= STYLE_UNSTABLE; style++)
            if (used & style && !first_with[style])
                first_with[style] = b->rotation.laps ? TONGUE_COLOUR : colour_of(p, b->type);
        if (b->rotation.laps)
            tongues = true;
        else
            types |= point_bit(b->type);
    }
    if (tongues)
        plot_key(p, "tongue", "lines lc '" TONGUE_COLOUR "' lw 1.3");
    for (point_type type = POINT_LP; type < COUNT_OF(colours); type++) {
        if (!(types & point_bit(type)) || !colours[type])
            continue;
        if (p->settings->greyscale)
            plot_key(p, point_name(type), "linespoints pt %d ps 0.95 lc '#000000' lw 1",
                     symbol_of(p, type));
        else
            plot_key(p, point_name(type), "lines lc '%s' lw 2", colours[type]);
    }
    for (unsigned style = STYLE_SUBCRITICAL; style <= STYLE_UNSTABLE; style++)
        if (first_with[style])
            plot_key(p, style == STYLE_UNSTABLE ? "already unstable" : "subcritical",
                     "lines lc '%s' lw %s", first_with[style],
                     style == STYLE_UNSTABLE ? "0.8" : "2" DASHED);
}

/* At the root, where both edges give the same mark. */
static void mark_tongue(marks *points, const bifurcation_curve *edge, bool swapped) {
    char label[sizeof points->items->label];
    snprintf(label, sizeof label, "%zu/%zu", edge->rotation.turns, edge->rotation.laps);
    for (size_t end = 0; end < 2 && edge->rotation.laps; end++) {
        const double *values = path_kept(&edge->rows, end ? path_count(&edge->rows) - 1 : 0) - 2;
        if (edge->rows.ends[end] == END_JOINED)
            marks_add_label(points, values[swapped], values[!swapped], label);
    }
}

void plot_curves(plot *p) {
    const run *asked = p->all->asked;
    const diagram *d = &p->all->found;
    if (!d->curves.count)
        return;
    const bool over = curves_lie_over_plane(p);
    const parameter_range x =
        over ? asked_plane(asked)->axes[0].range : asked_continuation(asked)->along;
    const parameter_range y = over ? asked_plane(asked)->axes[1].range : *asked_curves(asked);
    marks points = {.frame = plane_begin(p, x, y, NULL, (interval){0, 0}),
                    .over_picture = over && p->settings->greyscale};
    const bool swapped = x.parameter == asked_curves(asked)->parameter;
    for (size_t i = 0; i < d->curves.count; i++)
        mark_tongue(&points, &d->curves.items[i], swapped);
    /* The shortest periods have the first choice of places for their labels. */
    for (size_t period = 1, next = SIZE_MAX; period < SIZE_MAX; period = next, next = SIZE_MAX)
        for (size_t i = 0; i < d->points.count; i++) {
            const special_point *point = &d->points.items[i];
            if (point->period > period && point->period < next)
                next = point->period;
            if (point->period == period && point_codimension(point->type) == 2)
                marks_add(&points, point->parameters[x.parameter], point->parameters[y.parameter],
                          point);
        }
    for (size_t i = 0; i < d->curves.count; i++) {
        const path *rows = &d->curves.items[i].rows;
        marks_avoid(&points, rows, rows->size - (swapped ? 1 : 2), rows->size - (swapped ? 2 : 1));
    }
    marks_place(&points, p);

    if (over)
        plane_draw_periods(p, &points.frame);
    draw_curves(p, swapped);
    if (over)
        plane_add_key(p);
    plot_end(p, "curves",
             over ? "The bifurcation curves, dashed where subcritical, over what becomes of the "
                    "orbit from the start."
                  : "The bifurcation curves, dashed where subcritical.");
}
