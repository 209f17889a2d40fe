#include "output/gnuplot/panel.h"

#include "base/names.h"

#include <float.h>

/* About so many points of a kind are drawn, so that the files stay small. */
enum { MOST_POINTS = 20000 };
/* A point within this part of the axes of the last one drawn adds nothing to a picture. A short
 * layer keeps it all the same, for a reader who narrows the axes in the script. */
#define UNSEEN 5e-4
enum { SHORT_LAYER = 500 };
/* In inches, between the symbols along a line. */
#define SYMBOLS_APART 0.9
/* A solid cloud in three axes would hide its own shape, so long orbits are drawn in slices. */
enum { SLICES = 24, MOST_IN_SLICE = 300, MOST_CYCLE_SLICES = 400, LONGEST_CYCLE = 8 };

/* A block of data in the script, which begins with its first point. */
typedef struct block {
    plot *script;
    const axis *axes;
    const trace *of;
    size_t count;
} block;

/* Enough for a hundred thousandth of the axis, so that a reader may narrow it. */
static int digits_on(const axis *along) {
    const interval range = along->range;
    const double size = along->log ? range.upper : larger(fabs(range.lower), fabs(range.upper));
    return (int)smaller(7 + log10(size / (range.upper - range.lower)), DBL_DECIMAL_DIG);
}

static void block_add(block *to, size_t point) {
    text *data = &to->script->data;
    if (!to->count++)
        text_format(data, "$points%zu << END\n", ++to->script->blocks);
    for (size_t k = 0; k < PANEL_AXES; k++)
        if (to->of->values[k])
            text_format(data, "%s%.*g", k ? "," : "", digits_on(&to->axes[k]),
                        to->of->values[k][point]);
    text_add(data, "\n");
}

/* `shade` is "", or a last column that is computed from the others. */
static void block_draw(const block *whole, const char *shade, const char *style) {
    if (!whole->count)
        return;
    const int columns =
        2 + (whole->of->values[ALONG_Z] != NULL) + (whole->of->values[ALONG_BAR] != NULL);
    text_add(&whole->script->data, "END\n");
    plot_element(whole->script, "$points%zu using %.*s%s with %s notitle", whole->script->blocks,
                 2 * columns - 1, "1:2:3:4", shade, style);
}

static bool is_apart(const block *in, size_t first, size_t second) {
    for (size_t k = 0; k < ALONG_BAR; k++) {
        const double *values = in->of->values[k];
        if (values && fabs(axis_part(&in->axes[k], values[first]) -
                           axis_part(&in->axes[k], values[second])) > UNSEEN)
            return true;
    }
    return in->of->points <= SHORT_LAYER;
}

/* Two empty lines lift the pen, with three axes too. */
static void add_lines(block *to) {
    const trace *t = to->of;
    for (size_t at = 0, drawn = NOT_FOUND; at < t->points; at++) {
        const bool last = !trace_joins(t, at);
        if (!trace_has(t, at) || !(last || drawn == NOT_FOUND || is_apart(to, at, drawn)))
            continue;
        block_add(to, at);
        text_add(&to->script->data, last ? "\n\n" : "");
        drawn = last ? NOT_FOUND : at;
    }
}

/* One of every `stride`. Which one varies by the golden ratio, or a cycle whose period shares a
 * factor with the stride would lose some of its points. */
static void add_points(block *to, size_t stride) {
    const trace *t = to->of;
    for (size_t i = 0, drawn = NOT_FOUND; i * stride < t->points; i++) {
        const size_t left = t->points - i * stride, choices = left < stride ? left : stride;
        const size_t at =
            i * stride + (size_t)(fmod((double)i * (sqrt(5) - 1) / 2, 1) * (double)choices);
        if (trace_has(t, at) && (drawn == NOT_FOUND || is_apart(to, at, drawn)))
            block_add(to, drawn = at);
    }
}

/* The ranks begin at different places, so that lines which lie together show all their symbols. */
static void draw_symbols(block symbols, const fitted_panel *in, const look *shown) {
    const trace *t = symbols.of;
    const double *x = t->values[ALONG_X], *y = t->values[ALONG_Y];
    const axis *across = &in->axes[ALONG_X], *up = &in->axes[ALONG_Y];
    double left = SYMBOLS_APART * (double)(1 + shown->rank % 3) / 4;
    for (size_t at = 0; at < t->points; at++) {
        if (trace_joins(t, at))
            left -= hypot(in->width * (axis_part(across, x[at + 1]) - axis_part(across, x[at])),
                          in->height * (axis_part(up, y[at + 1]) - axis_part(up, y[at])));
        if (left < 0) {
            block_add(&symbols, at + 1);
            left = SYMBOLS_APART;
        }
    }
    block_draw(&symbols, "", shown->along);
}

/* They are shaded along x, which gives them depth. */
static void draw_slices(block slices) {
    const trace *t = slices.of;
    const axis *along = &slices.axes[ALONG_X];
    double last_slice = -1, last_cycle = -1;
    for (size_t first = 0, end = 0; first < t->points; first = end) {
        end = orbit_end(t, first);
        const double part = axis_part(along, t->values[ALONG_X][first]);
        const bool cycle = end - first <= LONGEST_CYCLE;
        double *last = cycle ? &last_cycle : &last_slice;
        if (part < 0 || part > 1 || part - *last < 1.0 / (cycle ? MOST_CYCLE_SLICES : SLICES))
            continue;
        *last = part;
        for (size_t at = first; at < end && at < first + MOST_IN_SLICE; at++)
            if (trace_has(t, at))
                block_add(&slices, at);
    }

    plot_command(slices.script,
                 "set palette defined (0 '#440154', 1 '#3b528b', 2 '#21918c', 3 '#4aa850'); set "
                 "cbrange [%.17g:%.17g]",
                 along->log ? log(along->range.lower) : along->range.lower,
                 along->log ? log(along->range.upper) : along->range.upper);
    block_draw(&slices, along->log ? ":(log($1))" : ":1", "points pt 5 ps 0.14 lw 0.1 lc palette");
}

/* A layer with a size of its own is thinned by itself, and any other with all of its kind. */
static size_t stride_of(const fitted_panel *in, const trace *t) {
    const layer *one = t->of;
    const bool alone =
        one->kind == LAYER_STEPS || (one->style.size > 0 && one->style.colour != COLOUR_OF_BAR);
    size_t count = alone ? t->points : in->points[one->kind];
    if (one->kind == LAYER_CLOUD && one->grids[0].nodes)
        count = in->points[LAYER_CLOUD] * nodes_in_sight(in, one->grids[0]) / one->grids[0].nodes;
    return count / MOST_POINTS | 1;
}

void strokes_draw(plot *p, const fitted_panel *in, const trace *t) {
    block own = {p, in->axes, t, 0};
    if (t->of->kind == LAYER_CLOUD && p->in_space) {
        draw_slices(own);
        return;
    }
    const look shown = look_of(p, in, t);
    if (shown.joined)
        add_lines(&own);
    else
        add_points(&own, stride_of(in, t));
    block_draw(&own, "", shown.style);
    if (*shown.along && !p->in_space)
        draw_symbols((block){p, in->axes, t, 0}, in, &shown);
}
