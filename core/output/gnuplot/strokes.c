#include "output/gnuplot/strokes.h"

#include "base/names.h"
#include "output/gnuplot/looks.h"
#include "output/gnuplot/raster.h"

#include <float.h>

/* Gnuplot reads a file anew for each line. This many cells take it about a fiftieth of a second. */
enum { MOST_CELLS_READ = 300000, MOST_READINGS = 32 };
/* A point within this part of the axes of the last one drawn adds nothing to a picture. */
#define UNSEEN 5e-4
/* In inches, between the symbols along a line. */
#define SYMBOLS_APART 0.9
/* A solid cloud in three axes would hide its own shape, so long orbits are drawn in slices. */
enum { SLICES = 24, MOST_IN_SLICE = 300, MOST_CYCLE_SLICES = 400, LONGEST_CYCLE = 8 };

/* The table whose file has all the coordinates as they are drawn, or NULL. */
static const table *file_of(const trace *t, bool joined) {
    const table *source = t->values[ALONG_X].source;
    if (!source || !table_is_saved(source) || t->lines.count > MOST_READINGS ||
        t->lines.count * source->rows * source->columns.count > MOST_CELLS_READ)
        return NULL;
    for (size_t k = 0; k < PANEL_AXES; k++)
        if (t->values[k].items && t->values[k].source != source)
            return NULL;
    for (size_t line = 0; line < t->lines.count; line++)
        for (size_t at = t->starts[line]; at < t->starts[line + 1]; at++)
            if (joined && at + 1 < t->starts[line + 1] ? !trace_joins(t, at) : !trace_has(t, at))
                return NULL;
    return source;
}

/* Such as "1:2": the columns of the file, or else those of a block of data. */
static file_path columns_of(const trace *t, bool in_file) {
    file_path columns = {""};
    for (size_t k = 0, count = 0; k < PANEL_AXES; k++)
        if (t->values[k].items) {
            columns = path_format("%s%s%zu", columns.text, count ? ":" : "",
                                  1 + (in_file ? t->values[k].column : count));
            count++;
        }
    return columns;
}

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
        if (to->of->values[k].items)
            text_format(data, "%s%.*g", k ? "," : "", digits_on(&to->axes[k]),
                        to->of->values[k].items[point]);
    text_add(data, "\n");
}

static void block_draw(const block *whole, const char *columns, const char *style) {
    if (!whole->count)
        return;
    text_add(&whole->script->data, "END\n");
    plot_element(whole->script, "$points%zu using %s with %s notitle", whole->script->blocks,
                 columns, style);
}

static bool is_apart(const block *in, size_t first, size_t second) {
    for (size_t k = 0; k < ALONG_BAR; k++) {
        const double *values = in->of->values[k].items;
        if (values && fabs(axis_part(&in->axes[k], values[first]) -
                           axis_part(&in->axes[k], values[second])) > UNSEEN)
            return true;
    }
    return false;
}

/* Two empty lines lift the pen, with three axes too. */
static void add_lines(block *to) {
    const trace *t = to->of;
    size_t drawn = NOT_FOUND;
    for (size_t line = 0; line < t->lines.count; line++)
        for (size_t at = t->starts[line]; at < t->starts[line + 1]; at++) {
            const bool last = at + 1 == t->starts[line + 1] || !trace_joins(t, at);
            if (!trace_has(t, at) || !(last || drawn == NOT_FOUND || is_apart(to, at, drawn)))
                continue;
            block_add(to, at);
            text_add(&to->script->data, last ? "\n\n" : "");
            drawn = last ? NOT_FOUND : at;
        }
}

static void add_points(block *to, size_t stride) {
    for (size_t at = 0, drawn = NOT_FOUND; at < to->of->lines.points; at += stride)
        if (trace_has(to->of, at) && (drawn == NOT_FOUND || is_apart(to, at, drawn)))
            block_add(to, drawn = at);
}

/* The ranks begin at different places, so that lines which lie together show all their symbols. */
static void draw_symbols(block symbols, const panel_frame *frame, const look *shown) {
    const trace *t = symbols.of;
    const double *x = t->values[ALONG_X].items, *y = t->values[ALONG_Y].items;
    double left = SYMBOLS_APART * (double)(1 + shown->rank % 3) / 4;
    for (size_t line = 0; line < t->lines.count; line++)
        for (size_t at = t->starts[line]; at + 1 < t->starts[line + 1]; at++) {
            if (trace_joins(t, at))
                left -= hypot(frame->width *
                                  (axis_part(&frame->x, x[at + 1]) - axis_part(&frame->x, x[at])),
                              frame->height *
                                  (axis_part(&frame->y, y[at + 1]) - axis_part(&frame->y, y[at])));
            if (left < 0) {
                block_add(&symbols, at + 1);
                left = SYMBOLS_APART;
            }
        }
    block_draw(&symbols, columns_of(t, false).text, shown->along);
}

/* They are shaded along x, which gives them depth. */
static void draw_slices(block slices) {
    const trace *t = slices.of;
    const axis *along = &slices.axes[ALONG_X];
    double last_slice = -1, last_cycle = -1;
    for (size_t first = 0, end = 0; first < t->lines.points; first = end) {
        end = orbit_end(t, first);
        const double part = axis_part(along, t->values[ALONG_X].items[first]);
        const bool cycle = end - first <= LONGEST_CYCLE;
        double *last = cycle ? &last_cycle : &last_slice;
        if (part < 0 || part > 1 || part - *last < 1.0 / (cycle ? MOST_CYCLE_SLICES : SLICES))
            continue;
        *last = part;
        for (size_t at = first; at < end && at < first + MOST_IN_SLICE; at++)
            if (trace_has(t, at))
                block_add(&slices, at);
    }
    const char *scale = along->log ? "log" : "";
    plot_command(slices.script,
                 "set palette defined (0 '#440154', 1 '#3b528b', 2 '#21918c', 3 '#4aa850'); set "
                 "cbrange [%.17g:%.17g]",
                 along->log ? log(along->range.lower) : along->range.lower,
                 along->log ? log(along->range.upper) : along->range.upper);
    block_draw(&slices, path_format("1:2:3:(%s($1))", scale).text,
               "points pt 5 ps 0.14 lw 0.1 lc palette");
}

static size_t stride_of(const fitted_panel *in, const trace *t) {
    const layer *one = t->of;
    const size_t count = one->kind == LAYER_STEPS ? t->lines.points : in->points[one->kind];
    if (one->kind == LAYER_CLOUD && one->grids[0].nodes)
        return plot_stride(count * nodes_in_sight(&in->frame, one->grids[0]) / one->grids[0].nodes);
    return plot_stride(one->style.size > 0 && one->style.colour != COLOUR_OF_BAR ? t->lines.points
                                                                                 : count);
}

void strokes_draw(plot *p, const fitted_panel *in, const trace *t) {
    block own = {p, in->layout.axes, t, 0};
    if (t->of->kind == LAYER_CLOUD && p->in_space) {
        draw_slices(own);
        return;
    }
    const look shown = look_of(p, in, t);
    const table *source = file_of(t, shown.joined);
    const size_t stride = shown.joined ? 1 : stride_of(in, t);
    for (const layer_line *line = t->lines.items; source && line < t->lines.items + t->lines.count;
         line++)
        plot_element(p, "'%s' skip 1 every %zu::%zu::%zu using %s with %s notitle", source->file,
                     line->step * stride, line->first, line->first + (line->count - 1) * line->step,
                     columns_of(t, true).text, shown.style);
    if (!source && shown.joined)
        add_lines(&own);
    else if (!source)
        add_points(&own, stride);
    block_draw(&own, columns_of(t, false).text, shown.style);
    if (*shown.along && !p->in_space)
        draw_symbols((block){p, in->layout.axes, t, 0}, &in->frame, &shown);
}
