#include "output/gnuplot/panel.h"

#include <stdio.h>

#define DASHED " dt (9,5)"
#define DOTTED " dt (2,4)"
#define TINT "fs transparent solid 0.2 noborder"
enum { DISC = 7 };
/* Up to so many, points are large, the steps of an orbit are marked, they are joined, and points
 * have a size at all. */
enum { FEW_POINTS = 60, MOST_MARKED = 250, MOST_JOINED = 1000, MOST_SIZED = 3000 };

static bool is_grey(rgb ink) {
    return ink == (ink & 255U) * 0x010101;
}

bool is_backdrop(const fitted_panel *in, const layer *one) {
    return one->kind == LAYER_CLOUD && in->points[LAYER_LINES];
}

/* Whether its colour is all that sets it apart. */
static bool needs_rank(const layer *one) {
    const rgb ink = one->style.colour;
    if (one->kind == LAYER_CELLS || ink >= COLOUR_OF_PANEL || one->style.symbol != SYMBOL_DISC)
        return false;
    return !is_grey(ink) || (ink == COLOUR_BLACK && one->kind != LAYER_POINTS);
}

/* The colours of the key count from 0. Any other has the rank of the first. */
static size_t rank_of(const figure *of, const fitted_panel *in, rgb ink) {
    rgb seen[16];
    size_t count = 0;
    for (size_t i = 0; i < of->key.count && count < COUNT_OF(seen); i++) {
        const layer *one = of->key.items[i];
        bool fresh = needs_rank(one) && !is_backdrop(in, one);
        for (size_t k = 0; k < count; k++)
            fresh = fresh && seen[k] != one->style.colour;
        if (fresh && one->style.colour == ink)
            return count;
        if (fresh)
            seen[count++] = one->style.colour;
    }
    return 0;
}

static bool has_own_dashes(const fitted_panel *in) {
    for (size_t i = 0; i < in->count; i++)
        if (in->traces[i].of->style.in_grey)
            return true;
    return false;
}

typedef struct pen {
    char colour[16];
    const char *dashes;
    int symbol;
    bool symbols_along;
} pen;

/* The grey that is as light would not tell a list of things apart, so they get grey levels and, by
 * their kind, dashes or symbols. Over cells only black shows. */
static void turn_grey(const plot *p, const fitted_panel *in, const layer *one, look *made,
                      pen *with) {
    static const rgb levels[] = {0x000000, 0x808080, 0x484848, 0xa4a4a4,
                                 0x282828, 0x646464, 0x949494};
    static const char *const dashes[] = {"", "", DASHED, " dt (12,4,2,4)", DOTTED};
    static const int symbols[] = {6, 4, 8, 12, 10, 1, 3};
    if (one->style.in_grey)
        with->dashes = one->style.in_grey == LINE_DASHED ? DASHED : DOTTED;
    if (!needs_rank(one) && one->style.colour != COLOUR_OF_PANEL)
        return;
    const size_t rank = made->rank = rank_of(p->current.described, in, one->style.colour);
    const bool dashed = has_own_dashes(in);
    made->colour = in->cells || dashed ? COLOUR_BLACK : levels[rank % COUNT_OF(levels)];
    if (one->kind == LAYER_STEPS)
        with->dashes = dashes[rank % COUNT_OF(dashes)];
    with->symbols_along =
        one->kind == LAYER_LINES && one->strands <= 1 && !dashed && (rank || in->cells);
    if (with->symbols_along || (one->kind == LAYER_POINTS && rank))
        with->symbol = symbols[(rank + COUNT_OF(symbols) - !in->cells) % COUNT_OF(symbols)];
}

/* An angle gets no lines, since they would cross the seam. */
static const char *steps_style(const fitted_panel *in, const trace *t) {
    const interval span = in->bound.axes[ALONG_X].kind == AXIS_COUNT && t->points
                              ? (interval){t->values[ALONG_X][0], t->values[ALONG_X][t->points - 1]}
                              : (interval){1, (double)t->points};
    if (span.upper - span.lower >= MOST_JOINED)
        return "dots lw 1.2";
    if (t->turns[ALONG_Y] > 0)
        return "points pt 7 ps 0.25";
    return t->points <= MOST_MARKED ? "linespoints pt 7 ps 0.25 lw 0.6" : "lines lw 0.7";
}

/* 0 for a single pixel. */
static double point_size(const fitted_panel *in, const trace *t) {
    const layer *one = t->of;
    const size_t count = in->points[LAYER_POINTS];
    if (one->style.size > 0)
        return one->style.size;
    if (one->kind == LAYER_CLOUD)
        return 0.12;
    if (one->key || one->style.symbol != SYMBOL_DISC)
        return count <= FEW_POINTS ? 1 : 0.4;
    return count <= FEW_POINTS ? 0.6 : count <= MOST_SIZED ? 0.22 : 0;
}

static void style_line(const layer *one, const pen *with, double width, look *made) {
    made->joined = true;
    snprintf(made->style, sizeof made->style, "lines lc %s lw %g%s", with->colour, width,
             with->dashes);
    if (!with->symbols_along) {
        snprintf(made->sample, sizeof made->sample, "%s", made->style);
        return;
    }
    snprintf(made->along, sizeof made->along, "points pt %d ps 0.95 lw 0.8 lc %s", with->symbol,
             with->colour);
    snprintf(made->sample, sizeof made->sample, "linespoints pt %d ps 0.95 lc %s lw %g%s",
             with->symbol, with->colour, one->manner ? width : smaller(width, 1), with->dashes);
}

look look_of(const plot *p, const fitted_panel *in, const trace *t) {
    static const char *const dashes[] = {
        [LINE_SOLID] = "", [LINE_DASHED] = DASHED, [LINE_DOTTED] = DOTTED};
    static const int symbols[] = {[SYMBOL_DISC] = DISC,
                                  [SYMBOL_RING] = 6,
                                  [SYMBOL_CROSS] = 2,
                                  [SYMBOL_TRIANGLE] = 9,
                                  [SYMBOL_DIAMOND] = 13};
    const layer *one = t->of;
    const layer_style own = one->style;
    look made = {.colour = own.colour == COLOUR_OF_PANEL ? figure_hue(p->current.panel_count - 1)
                                                         : own.colour};
    pen with = {"palette", dashes[own.dashes], symbols[own.symbol], false};
    if (is_backdrop(in, one))
        made.colour = p->settings->greyscale ? 0x909090 : 0x505050;
    else if (p->settings->greyscale)
        turn_grey(p, in, one, &made, &with);
    if (made.colour != COLOUR_OF_BAR)
        snprintf(with.colour, sizeof with.colour, "'#%06x'", made.colour);
    const double width = own.width > 0 ? own.width : 1, size = point_size(in, t);
    if (one->kind == LAYER_LINES) {
        style_line(one, &with, width, &made);
    } else if (one->kind == LAYER_FILL) {
        made.joined = true;
        snprintf(made.style, sizeof made.style, "filledcurves closed " TINT " fc %s", with.colour);
        snprintf(made.sample, sizeof made.sample, "boxes " TINT " fc %s", with.colour);
    } else if (one->kind == LAYER_STEPS) {
        const char *style = steps_style(in, t);
        made.joined = *style == 'l';
        snprintf(made.style, sizeof made.style, "%s lc %s%s", style, with.colour, with.dashes);
        snprintf(made.sample, sizeof made.sample, "lines lc %s%s", with.colour, with.dashes);
    } else {
        if (size > 0)
            snprintf(made.style, sizeof made.style, "points pt %d ps %g lw %g lc %s", with.symbol,
                     size, with.symbol == symbols[own.symbol] ? width : 0.5, with.colour);
        else
            snprintf(made.style, sizeof made.style, "dots lw 1.2 lc %s", with.colour);
        snprintf(made.sample, sizeof made.sample, "points pt %d ps %g lw %g lc %s", with.symbol,
                 larger(size, 0.55), width, with.colour);
    }
    return made;
}
