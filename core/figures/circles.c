#include "figures/circles.h"

#include "figures/kinds.h"
#include "model/evaluation/turns.h"

/* Apart from the branches' colours. */
#define CIRCLE_COLOUR "#7A1FA2"
#define WINDOW_COLOUR "#D55E00"
/* With more values of the parameter, a colour bar takes the place of the key. */
enum { MOST_KEYED = 6 };

static const char *line_style(bool stable) {
    return stable ? "lw 1.8" : "lw 0.9" DASHED;
}

static const char *envelope_colour(const plot *p) {
    return p->settings->greyscale ? "#606060" : CIRCLE_COLOUR;
}

static parameter_range range_of(const plot *p) {
    return asked_continuation(p->all->asked)->along;
}

/* The whole turns in a value; 0 unless the variable is an angle. */
static double whole_turns(const plot *p, size_t variable, double value) {
    const double length = turn_length(p->plugin, variable);
    return length > 0 ? length * floor(value / length) : 0;
}

static double wrapped(const plot *p, size_t variable, double value) {
    return value - whole_turns(p, variable, value);
}

/* The model's own variable that a panel shows, or NOT_FOUND. Only those have known extremes. */
static size_t source_of(const plot *p, size_t variable) {
    return *p->prefix ? p->settings->shown[variable].variable : variable;
}

static size_t envelope_count(const plot *p, size_t variable) {
    return source_of(p, variable) == NOT_FOUND ? 0 : p->all->circles.families.count;
}

/* A family has two edges for each of its circles. This is where a row keeps one. */
static size_t edge_at(const plot *p, size_t variable, size_t edge) {
    const size_t n = p->whole->asked->posed.plugin->variable_count;
    return CIRCLE_EXTREMES + 2 * (edge / 2 * n + source_of(p, variable)) + edge % 2;
}

static double edge_value(const plot *p, const circle_family *family, size_t row, size_t variable,
                         size_t edge) {
    return path_kept(&family->rows, row)[edge_at(p, variable, edge)];
}

void envelopes_include(const plot *p, size_t variable, extent *range) {
    for (size_t i = 0; i < envelope_count(p, variable); i++) {
        const circle_family *family = &p->all->circles.families.items[i];
        for (size_t row = 0; row < path_count(&family->rows); row++)
            for (size_t edge = 0; edge < 2 * family->period; edge++)
                extent_include(range,
                               wrapped(p, variable, edge_value(p, family, row, variable, edge)));
    }
}

static void mark_fold(marks *points, const circle_family *family, size_t row, double height) {
    marks_add(points, path_parameter(&family->rows, row), height,
              &(special_point){.type = POINT_LPC, .period = family->period});
}

void envelopes_mark(const plot *p, size_t variable, marks *points) {
    for (size_t i = 0; i < envelope_count(p, variable); i++) {
        const circle_family *family = &p->all->circles.families.items[i];
        for (size_t j = 0; j < 2 * family->folds.count; j++) {
            const size_t row = family->folds.items[j / 2].row;
            mark_fold(points, family, row,
                      wrapped(p, variable, edge_value(p, family, row, variable, j % 2)));
        }
        for (size_t edge = 0; edge < 2 * family->period; edge++)
            marks_avoid(points, &family->rows, 0, family->rows.size + edge_at(p, variable, edge));
    }
}

/* No line joins two rows on opposite sides of an angle's seam. */
static void draw_edge(plot *p, size_t index, size_t variable, size_t edge, size_t first,
                      size_t last) {
    const circle_family *family = &p->all->circles.families.items[index];
    const bool single = family->period == 1, stable = circle_step_is_stable(family, first);
    const file_path file =
        single ? path_format(CIRCLE_FILE, index + 1) : path_format(CIRCLE_PHASES_FILE, index + 1);
    const size_t column = (single ? 6 : 3) + 2 * source_of(p, variable) + edge % 2;
    const size_t skipped = edge / 2 * path_count(&family->rows);
    for (size_t row = first; row <= last; row++) {
        const double turns = whole_turns(p, variable, edge_value(p, family, row, variable, edge));
        if (row < last &&
            whole_turns(p, variable, edge_value(p, family, row + 1, variable, edge)) == turns)
            continue;
        if (row > first)
            plot_element(p,
                         "'%s' skip 1 every ::%zu::%zu using 1:($%zu - %.17g) with lines lc "
                         "'%s' %s notitle",
                         file.text, skipped + first, skipped + row, column, turns,
                         envelope_colour(p), line_style(stable));
        first = row + 1;
    }
}

void envelopes_draw(plot *p, size_t variable) {
    for (size_t i = 0; i < envelope_count(p, variable); i++) {
        const circle_family *family = &p->all->circles.families.items[i];
        for (size_t first = 0, last = 0; first + 1 < path_count(&family->rows); first = last) {
            last = circle_stretch_end(family, first);
            for (size_t edge = 0; edge < 2 * family->period; edge++)
                draw_edge(p, i, variable, edge, first, last);
        }
    }
    if (envelope_count(p, variable))
        plot_key(p, "circle, min and max", "lines lc '%s' lw 1.8", envelope_colour(p));
    else if (p->all->circles.families.count && !p->rehearsing)
        notes_warn(
            p->warnings, WARNING_FIGURE_INCOMPLETE,
            "the diagram's panel of %s has no invariant circles, since their least and greatest "
            "values are known for the variables only; a sweep shows the stable ones",
            p->plugin->variable_names[variable]);
}

/* A window's turns count as a circle's do only round a fixed point, and where there is no angle. */
static bool is_on_staircase(const plot *p, const periodic_window *w) {
    for (size_t i = 0; w->turns && i < p->all->circles.families.count; i++)
        if (p->all->circles.families.items[i].period == 1)
            return !turns_angle_count(p->plugin);
    return false;
}

static double rotation_of(const periodic_window *w) {
    return (double)w->turns / (double)w->period;
}

/* The shortest periods have the first choice of places for their labels. */
static void mark_fractions(const plot *p, marks *points) {
    for (size_t period = 2; period <= asked_continuation(p->all->asked)->windows; period++)
        for (size_t i = 0; i < p->all->windows.count; i++) {
            const periodic_window *w = &p->all->windows.items[i];
            if (w->period == period && is_on_staircase(p, w))
                marks_add_label(points, (w->range[0] + w->range[1]) / 2, rotation_of(w),
                                path_format("%zu/%zu", w->turns, w->period).text);
        }
}

static void draw_rotation_lines(plot *p, size_t index) {
    const char *colour = index                    ? plot_colour(p, index + 1)
                         : p->settings->greyscale ? "#000000"
                                                  : CIRCLE_COLOUR;
    const circle_family *family = &p->all->circles.families.items[index];
    for (size_t first = 0, last = 0; first + 1 < path_count(&family->rows); first = last) {
        last = circle_stretch_end(family, first);
        plot_element(
            p, "'" CIRCLE_FILE "' skip 1 every ::%zu::%zu using 1:4 with lines lc '%s' %s notitle",
            index + 1, first, last, colour, line_style(circle_step_is_stable(family, first)));
    }
    const file_path steps = path_format(", in %zu steps", family->period);
    if (index < MOST_KEYED)
        plot_key(p,
                 path_format("circle %zu%s", index + 1, family->period > 1 ? steps.text : "").text,
                 "lines lc '%s' lw 1.8", colour);
}

static void draw_rotation(plot *p) {
    const circle_families *circles = &p->all->circles;
    parameter_range along = range_of(p);
    interval x = EMPTY_INTERVAL, y = EMPTY_INTERVAL;
    for (size_t i = 0; i < circles->families.count; i++) {
        const path *rows = &circles->families.items[i].rows;
        for (size_t row = 0; row < path_count(rows); row++) {
            interval_include(&x, path_parameter(rows, row));
            interval_include(&y, path_kept(rows, row)[CIRCLE_ROTATION]);
        }
    }
    plot_begin_stack(p, 1);
    for (size_t i = 0; i < p->all->windows.count; i++) {
        const periodic_window *w = &p->all->windows.items[i];
        if (!is_on_staircase(p, w))
            continue;
        text_format(&p->data, "%s%.17g,%.17g\n%.17g,%.17g\n\n",
                    p->data.count ? "" : "$windows << END\n", w->range[0], rotation_of(w),
                    w->range[1], rotation_of(w));
        interval_include(&x, w->range[0]);
        interval_include(&x, w->range[1]);
        interval_include(&y, rotation_of(w));
    }
    x = interval_padded(x);
    along.lower = fmax(x.lower, along.lower);
    along.upper = fmin(x.upper, along.upper);
    marks points = {
        .frame = plot_panel(
            p, (panel_layout){.x = axis_of_parameter(p->all->asked, along),
                              .y = axis_of_words("rotation number", interval_padded(y))})};
    mark_fractions(p, &points);
    for (size_t i = 0; i < circles->families.count; i++) {
        const circle_family *family = &circles->families.items[i];
        for (size_t j = 0; j < family->folds.count; j++) {
            const size_t row = family->folds.items[j].row;
            mark_fold(&points, family, row, path_kept(&family->rows, row)[CIRCLE_ROTATION]);
        }
        marks_avoid(&points, &family->rows, 0, family->rows.size + CIRCLE_ROTATION);
    }
    marks_place(&points, p);
    for (size_t i = 0; i < circles->families.count; i++)
        draw_rotation_lines(p, i);
    if (p->data.count) {
        text_add(&p->data, "END\n");
        plot_element(p, "$windows with lines lc '" WINDOW_COLOUR "' lw 3 notitle");
        plot_key(p, "window", "lines lc '" WINDOW_COLOUR "' lw 3");
    }
    plot_end(p, "circle-rotation",
             "The part of a turn that an orbit makes on the invariant circle in a step, solid "
             "where the circle is stable and dashed where not.");
}

/* Outlines are chosen by a value of the parameter, or all of them by NaN. */
static bool is_chosen(const circle_family *family, const circle_drawing *drawn, double value) {
    return isnan(value) || path_parameter(&family->rows, drawn->row) == value;
}

static void include_chosen(const plot *p, double value, size_t variable, extent *range) {
    for (size_t i = 0; i < p->all->circles.families.count; i++) {
        const circle_family *family = &p->all->circles.families.items[i];
        for (size_t j = 0; j < family->drawings.count; j++) {
            const circle_drawing *drawn = &family->drawings.items[j];
            const double *values = drawn->points + variable;
            for (size_t at = 0;
                 is_chosen(family, drawn, value) && at < drawn->count * family->period; at++)
                extent_include(range, wrapped(p, variable, values[at * p->plugin->variable_count]));
        }
    }
}

/* A row has up to three variables. Two empty lines lift the pen. */
static void add_outline(plot *p, size_t count, const double *points) {
    const size_t n = p->plugin->variable_count, shown = panel_count(n);
    for (size_t j = 0; j <= count; j++) {
        const double *here = points + j % count * n, *next = points + (j + 1) % count * n;
        bool lifted = j == count;
        for (size_t i = 0; i < shown; i++) {
            const double length = turn_length(p->plugin, i), own = wrapped(p, i, here[i]);
            text_format(&p->data, "%s%.10g", i ? "," : "", own);
            lifted = lifted || (length > 0 && fabs(wrapped(p, i, next[i]) - own) > length / 2);
        }
        text_add(&p->data, lifted ? "\n\n\n" : "\n");
    }
}

/* Draws the chosen outlines that have this stability. False if there are none. The colour is in
 * quotes, or else that of the value in the palette. */
static bool draw_chosen(plot *p, double value, circle_stability kind, const char *colour,
                        const char *title) {
    const size_t n = p->plugin->variable_count, block = p->elements, before = p->data.count;
    for (size_t i = 0; i < p->all->circles.families.count; i++) {
        const circle_family *family = &p->all->circles.families.items[i];
        for (size_t j = 0; j < family->drawings.count; j++) {
            const circle_drawing *drawn = &family->drawings.items[j];
            if (!is_chosen(family, drawn, value) ||
                circle_stability_at(&family->rows, drawn->row) != kind)
                continue;
            if (p->data.count == before)
                text_format(&p->data, "$circles%zu << END\n", block);
            for (size_t stage = 0; stage < family->period; stage++)
                add_outline(p, drawn->count, drawn->points + stage * drawn->count * n);
        }
    }
    if (p->data.count == before)
        return false;
    text_add(&p->data, "END\n");
    const file_path style = path_format("lines lc %s %s", colour,
                                        kind == CIRCLE_IS_STABLE ? "lw 1.2" : line_style(false));
    plot_element(p, "$circles%zu using 1:2%s%s with %s notitle", block, n > 2 ? ":3" : "",
                 *colour == '\'' ? "" : path_format(":(%.17g)", value).text, style.text);
    if (*title)
        plot_key(p, title, "%s", style.text);
    return true;
}

/* Infinite, which no circle's is, if the orbit differs from the circles in another parameter. */
static double value_of_orbit(const plot *p) {
    const run *asked = p->all->asked;
    if (!p->all->circles.families.count || p->plugin->variable_count < 2)
        return INFINITY;
    for (size_t j = 0; j < p->plugin->parameter_count; j++)
        if (j != range_of(p).parameter &&
            asked->posed.parameters[j] != continuation_of(asked)->posed.parameters[j])
            return INFINITY;
    return asked->posed.parameters[range_of(p).parameter];
}

void outlines_include(const plot *p, size_t variable, extent *range) {
    include_chosen(p, value_of_orbit(p), variable, range);
}

void outlines_draw(plot *p) {
    for (circle_stability kind = CIRCLE_IS_STABLE; kind >= CIRCLE_IS_NEUTRAL; kind--)
        draw_chosen(p, value_of_orbit(p), kind, "'" WINDOW_COLOUR "'",
                    path_format("%s circle", circle_stability_name(kind)).text);
}

/* The least value above `last` at which a circle is drawn, or infinity. */
static double next_drawn(const plot *p, double last) {
    double next = INFINITY;
    for (size_t i = 0; i < p->all->circles.families.count; i++) {
        const circle_family *family = &p->all->circles.families.items[i];
        for (size_t j = 0; j < family->drawings.count; j++) {
            const double value = path_parameter(&family->rows, family->drawings.items[j].row);
            next = value > last && value < next ? value : next;
        }
    }
    return next;
}

static void draw_outlines(plot *p) {
    const size_t n = p->plugin->variable_count;

    const typeset name = typeset_name(p->plugin->parameter_names[range_of(p).parameter]);
    interval values = {next_drawn(p, -HUGE_VAL), -HUGE_VAL};
    size_t count = 0;
    for (; isfinite(next_drawn(p, values.upper)); count++)
        values.upper = next_drawn(p, values.upper);
    if (!count || n < 2)
        return;
    const bool keyed = count <= (p->settings->greyscale ? MOST_KEYED / 2 : MOST_KEYED);
    axis axes[MAX_PANELS];
    for (size_t i = 0; i < panel_count(n); i++) {
        extent spanned = EMPTY_EXTENT;
        include_chosen(p, NAN, i, &spanned);
        axes[i] = axis_of_variable(p->all->asked, i, spanned);
    }
    parameter_range coloured = range_of(p);
    coloured.lower = values.lower;
    coloured.upper = values.upper;
    const axis bar = axis_of_parameter(p->all->asked, coloured);
    plot_begin(p, n > 2 || !keyed ? WIDE_PAGE : SQUARISH_PAGE);
    if (n > 2)
        plot_space(p, axes, keyed ? NULL : &bar);
    else
        plot_panel(p, (panel_layout){.x = axes[0], .y = axes[1], .bar = keyed ? NULL : &bar});
    plot_command(p, PARAMETER_PALETTE);
    double value = -HUGE_VAL;
    for (size_t i = 0; i < count; i++) {
        value = next_drawn(p, value);
        const file_path colour =
            keyed ? path_format("'%s'", plot_colour(p, i)) : path_format("palette");
        const file_path title = path_format("%s = %s", name.text, typeset_number(value, 10).text);
        bool titled = !keyed;
        for (circle_stability kind = CIRCLE_IS_STABLE; kind >= CIRCLE_IS_NEUTRAL; kind--)
            titled = draw_chosen(p, value, kind, colour.text, titled ? "" : title.text) || titled;
    }
    plot_end(p, "circles", "The invariant circles, solid where stable and dashed where not.");
}

void plot_circles(plot *p) {
    if (!p->all->circles.families.count)
        return;
    draw_rotation(p);
    draw_outlines(p);
}
