/* Whole states of a large model: a profile of an array with one index, and a heat map of one with
 * two. */
#include "analysis/overview.h"
#include "figures/kinds.h"

/* The columns of a state's file. */
enum { COLUMN_VALUE = 4, COLUMN_RE, COLUMN_IM, COLUMN_PHASES };
enum { MOST_ARRAYS = 3, MOST_PHASES = 4 };
/* In inches: the usual width of a column of panels, and the least. */
#define WIDE 3.7
#define NARROWEST 3.0

typedef struct portrayed {
    const char *file, *title;
    size_t period;
    const double *states, *eigenvector;
} portrayed;

typedef struct tile {
    const variable_array *array;
    bool of_eigenvector;
} tile;

static bool is_surface(const variable_array *a) {
    return a->columns > 1 && a->count > a->columns;
}

static interval spanned(const variable_array *a, const double *values, interval range) {
    for (size_t i = 0; i < a->count; i++)
        interval_include(&range, values[a->offset + i]);
    return range;
}

static typeset title_of(const portrayed *what, tile at) {
    return typeset_format("%s%s%s", typeset_name(at.array->stem).text,
                          at.of_eigenvector ? " in the critical eigenvector" : " at ",
                          at.of_eigenvector ? "" : what->title);
}

static axis index_axis(const char *label, long first, size_t count, double margin) {
    axis made = axis_of_words(
        label, (interval){(double)first - margin, (double)first + (double)count - 1 + margin});
    made.whole = true;
    return made;
}

static void draw_surface(plot *p, const portrayed *what, tile at) {
    const variable_array *a = at.array;
    const size_t rows = a->count / a->columns;
    interval range =
        spanned(a, at.of_eigenvector ? what->eigenvector : what->states, EMPTY_INTERVAL);
    if (at.of_eigenvector) {
        const double reach = larger(fabs(range.lower), fabs(range.upper));
        range = (interval){-reach, reach};
    }
    if (!(range.upper - range.lower > 1e-6 * fabs(range.upper)))
        range = interval_padded(range);
    const axis bar = axis_of_words("", range);
    plot_panel(p, (panel_layout){.x = index_axis("second index", a->first[1], a->columns, 0.5),
                                 .y = index_axis("first index", a->first[0], rows, 0.5),
                                 .bar = &bar,
                                 .title = title_of(what, at).text});
    plot_command(p, "%s",
                 !at.of_eigenvector ? PARAMETER_PALETTE
                 : p->settings->greyscale
                     ? "set palette gray gamma 1"
                     : "set palette defined (0 '#0072B2', 1 '#ffffff', 2 '#D55E00')");
    plot_element(p, "'%s' skip 1 every ::%zu::%zu using 3:2:%d with image notitle", what->file,
                 a->offset, a->offset + a->count - 1, at.of_eigenvector ? COLUMN_RE : COLUMN_VALUE);
}

static void draw_profile(plot *p, const portrayed *what, size_t n, tile at) {
    const variable_array *a = at.array;
    const double *values = at.of_eigenvector ? what->eigenvector : what->states;
    size_t lines = what->period < MOST_PHASES ? what->period : MOST_PHASES;
    if (at.of_eigenvector)
        lines = vector_largest(n, values + n) > 0 ? 2 : 1;
    interval range = EMPTY_INTERVAL;
    for (size_t k = 0; k < lines; k++)
        range = spanned(a, values + k * n, range);
    const bool second = a->columns > 1;
    plot_panel(p, (panel_layout){.x = index_axis("index", a->first[second], a->count, 0),
                                 .y = axis_of_words("", interval_padded(range)),
                                 .title = title_of(what, at).text});
    for (size_t k = 0; k < lines; k++) {
        const size_t phases = what->eigenvector ? COLUMN_PHASES : COLUMN_RE;
        const size_t column = at.of_eigenvector ? COLUMN_RE + k : k ? phases + k - 1 : COLUMN_VALUE;
        const size_t look = at.of_eigenvector && what->period > 1 ? MOST_PHASES + k : k;
        const file_path style =
            path_format("lines lw 1.2 lc '%s'%s", plot_colour(p, look), plot_dashes(p, look));
        plot_element(p, "'%s' skip 1 every ::%zu::%zu using %d:%zu with %s notitle", what->file,
                     a->offset, a->offset + a->count - 1, 2 + second, column, style.text);
        if (lines > 1)
            plot_key(
                p, at.of_eigenvector ? k ? "imaginary" : "real" : path_format("phase %zu", k).text,
                "%s", style.text);
    }
}

static void portray(plot *p, const results *whole, portrayed what, const char *name,
                    const char *caption) {
    const norm_list *norms = &whole->brief->norms;
    const size_t rows = norms->array_count < MOST_ARRAYS ? norms->array_count : MOST_ARRAYS,
                 columns = what.eigenvector ? 2 : 1;
    if (!rows)
        return;
    const size_t abreast = plot_page_width(p, 2 * WIDE) < 2 * NARROWEST ? 1 : columns;
    plot_begin(p, (page_shape){WIDE * (double)abreast, is_surface(norms->arrays) ? 2.2 : 1.7,
                               rows * columns / abreast, abreast, true, false});
    for (size_t k = 0; k < rows * columns; k++) {
        const tile at = {&norms->arrays[k / columns], k % columns};
        if (is_surface(at.array))
            draw_surface(p, &what, at);
        else
            draw_profile(p, &what, whole->asked->posed.plugin->variable_count, at);
    }
    plot_end(p, name, caption);
}

static file_path value_title(const plot *p, const char *lead, double value) {
    const size_t parameter = asked_continuation(p->all->asked)->along.parameter;
    return path_format("%s%s%s = %s", lead, *lead ? ", " : "",
                       typeset_name(p->plugin->parameter_names[parameter]).text,
                       typeset_number(value, 7).text);
}

void plot_profiles(plot *p) {
    const results *whole = p->whole;
    static const char *const names[] = {"point-1", "point-2", "point-3", "point-4"};
    const diagram *d = &whole->found;
    if (!whole->brief)
        return;
    for (size_t k = 0; k < d->points.count && k < COUNT_OF(names); k++) {
        const special_point *point = &d->points.items[k];
        const double value = point->parameters[asked_continuation(whole->asked)->along.parameter];
        portray(p, whole,
                (portrayed){path_format(POINT_STATE_FILE, k + 1).text,
                            value_title(p, point_code(point->type), value).text, point->period,
                            point->states, point->eigenvector},
                names[k],
                point->eigenvector ? "The state at a special point, and its critical eigenvector."
                                   : "The state at a special point.");
    }
    const branch *b = d->branches.items;
    if (!d->points.count && d->branches.count && path_count(&b->rows)) {
        const size_t last = path_count(&b->rows) - 1;
        portray(p, whole,
                (portrayed){path_format(ROW_STATE_FILE, (size_t)1, last + 1).text,
                            value_title(p, "", path_parameter(&b->rows, last)).text, b->period,
                            path_row(&b->rows, last), NULL},
                "state", "The state at the end of the first branch.");
    }
    const series own = whole->orbit.own;
    if (own.count)
        portray(
            p, whole,
            (portrayed){
                ORBIT_STATE_FILE,
                path_format("step %zu", asked_orbit(whole->asked)->time.transient + own.count - 1)
                    .text,
                1, own.states + (own.count - 1) * whole->asked->posed.plugin->variable_count, NULL},
            "orbit-state", "The orbit's last state.");
}
