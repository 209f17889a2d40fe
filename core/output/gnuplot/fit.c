#include "output/gnuplot/panel.h"

#include "base/number.h"

/* The part of the range that is added for the bands. */
#define BAND_HEADROOM 0.14
/* An orbit this many times larger than is typical is on its way to overflow. */
#define RUNAWAY 1e3
/* Near an asymptote a value grows by its own size within this part of the range. */
#define ASYMPTOTE_WIDTH 0.1
/* A bar of exponents reaches as far as the greatest, and within these limits as far as the least.
 */
#define SHORTEST_REACH 0.01
#define DEEPEST_REACH 0.3

size_t orbit_end(const trace *t, size_t first) {
    const double *x = t->values[ALONG_X];
    size_t end = first + 1;
    while (end < t->points && x[end] == x[first])
        end++;
    return end;
}

static void include_run(extent *spanned, const double *values, size_t first, size_t end) {
    for (size_t at = first; at < end; at++)
        extent_include(spanned, values[at]);
}

static double run_size(const double *values, size_t first, size_t end) {
    extent own = EMPTY_EXTENT;
    include_run(&own, values, first, end);
    return larger(own.all.upper, -own.all.lower);
}

static bool has_orbits(const trace *t) {
    return t->of->fit == FIT_TAME && t->of->kind != LAYER_LINES;
}

/* The geometric mean of the sizes of the orbits that have not died out, or infinity. */
static double typical_size(const fitted_panel *in, size_t which, double start) {
    const double least = isfinite(start) ? 1e-6 * fabs(start) : 0;
    double logarithms = 0, count = 0;
    for (const trace *t = in->traces; t < in->traces + in->count; t++)
        for (size_t first = 0, end = 0; has_orbits(t) && first < t->points; first = end) {
            end = orbit_end(t, first);
            const double size = run_size(t->values[which], first, end);
            logarithms += size > least ? log(size) : 0;
            count += size > least;
        }
    return count > 0 ? exp(logarithms / count) : HUGE_VAL;
}

static void include_orbits(extent *spanned, const trace *t, size_t which, double limit) {
    for (size_t first = 0, end = 0; first < t->points; first = end) {
        end = orbit_end(t, first);
        if (run_size(t->values[which], first, end) < limit)
            include_run(spanned, t->values[which], first, end);
    }
}

static void include_gentle(extent *spanned, const trace *t, size_t which, figure_axis across) {
    const parameter_range along = {0, across.range.lower, across.range.upper, across.log};
    const double *x = t->values[ALONG_X], *y = t->values[which];
    for (size_t at = 0; at < t->points; at++) {
        const size_t other = at && !t->ends[at - 1] ? at - 1 : at + !t->ends[at];
        const double moved = fabs(x[at] - x[other]) / range_width_at(along, x[at]);
        if (ASYMPTOTE_WIDTH * fabs(y[at] - y[other]) < moved * fabs(y[at]))
            extent_include(spanned, y[at]);
    }
}

/* A line is steep at a fold too, so beside a tame one the marks count. */
static extent extent_of(const fitted_panel *in, size_t which, double start) {
    const double limit = which == ALONG_X || which == ALONG_BAR
                             ? HUGE_VAL
                             : RUNAWAY * typical_size(in, which, start);
    extent spanned = EMPTY_EXTENT;
    bool with_marks = false;
    for (const trace *t = in->traces; t < in->traces + in->count; t++) {
        const layer *of = t->of;
        if (of->fit == FIT_NONE || !t->values[which] || (of->kind == LAYER_MARK && !with_marks) ||
            (of->kind == LAYER_BAND && which != ALONG_X))
            continue;
        if (of->fit == FIT_ALL || which == ALONG_X)
            include_run(&spanned, t->values[which], 0, t->points);
        else if (has_orbits(t))
            include_orbits(&spanned, t, which, limit);
        else
            include_gentle(&spanned, t, which, in->bound.axes[ALONG_X]);
        with_marks = with_marks || (of->fit == FIT_TAME && of->kind == LAYER_LINES);
    }
    return spanned;
}

/* The colours of a bar run over its values with no margin. */
static figure_axis fit_bar(figure_axis bar, bar_palette palette, interval values) {
    double reach = larger(-values.lower, values.upper);
    if (bar.kind == AXIS_EXPONENT)
        reach = number_parse(
            number_rounded(
                larger(values.upper, clamp(-values.lower, SHORTEST_REACH, DEEPEST_REACH)), 1)
                .text);
    if (palette == PALETTE_SIGNED)
        values = (interval){-reach, reach};
    if (!(bar.range.lower < bar.range.upper) && values.upper - values.lower > 1e-6 * reach)
        bar.range = values;
    return bar;
}

static axis fit_axis(const plot *p, layer_reader *reader, const fitted_panel *in, size_t which) {
    figure_axis described = in->bound.axes[which];
    const double start =
        described.kind == AXIS_VARIABLE ? quantity_at_start(reader, described.name) : (double)NAN;
    extent values = extent_of(in, which, start), all = values;
    if (which == ALONG_Y && in->points[LAYER_BAND] && values.all.upper > values.all.lower)
        values.all.upper += BAND_HEADROOM * (values.all.upper - values.all.lower);
    if (which == ALONG_BAR)
        described = fit_bar(described, in->bound.described->palette, values.all);
    axis made = axis_fit(p->settings, described, values, start);
    /* A log axis also loses the zeros of the lines that do not set its range. */
    for (const trace *t = in->traces; made.log && t < in->traces + in->count; t++)
        if (t->of->kind == LAYER_LINES && t->values[which])
            include_run(&all, t->values[which], 0, t->points);
    if (!made.lost)
        made.lost = axis_fit(p->settings, described, all, start).lost;
    return made;
}

static void read_layers(plot *p, layer_reader *reader, fitted_panel *in) {
    const figure_panel *described = in->bound.described;
    in->traces = ARENA_NEW(&reader->memory, trace, described->layers.count);
    for (size_t i = 0; in->traces && i < described->layers.count; i++) {
        const layer *one = described->layers.items[i];
        if (one->detail || (one->kind == LAYER_BAND && in->bound.repeat))
            continue;
        if (trace_read(reader, &in->bound, one, &in->traces[in->count]))
            in->points[one->kind] += in->traces[in->count++].points;
        else if (one->lacking)
            notes_warn(p->warnings, WARNING_FIGURE_INCOMPLETE, "the %s's panel of %s has no %s",
                       p->current.described->name, in->bound.axes[ALONG_Y].name, one->lacking);
    }
}

void panel_fit(plot *p, layer_reader *reader, const bound_panel *bound, fitted_panel *made) {
    *made = (fitted_panel){.bound = *bound};
    read_layers(p, reader, made);
    for (size_t which = 0; which < PANEL_AXES; which++)
        if (has_axis(made, which))
            made->axes[which] = fit_axis(p, reader, made, which);
    if (bound->later) {
        axis *axes = made->axes;
        axes[ALONG_Y] = axes[ALONG_X];
        axes[ALONG_Y].label = typeset_format("%s, one step later", axes[ALONG_X].label.text);
        axes[ALONG_Y].label.plain = axes[ALONG_X].label.plain;
    }
}
