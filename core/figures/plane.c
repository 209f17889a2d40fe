#include "figures/plane.h"

#include "figures/kinds.h"

#include "base/number.h"
#include "base/vector.h"
#include "model/evaluation/turns.h"

/* Paul Tol's light colours, on which lines still show. */
static const char *const classes[][2] = {
    {"escapes", "#ffffff"},        {"period 1", "#cfe6f7"}, {"period 2", "#8fd6c2"},
    {"period 3", "#ffc4d0"},       {"period 4", "#d3de7a"}, {"longer", "#f3e6ab"},
    {"circle", "#77aadd"},         {"chaos", "#f2a488"},    {"unsettled", "#bbbbbb"},
    {"not attracting", "#a9a3c4"}, {"strange", "#8c564b"}};
enum {
    CLASS_ESCAPES,
    CLASS_LONGER = 5,
    CLASS_CIRCLE,
    CLASS_CHAOS,
    CLASS_UNSETTLED,
    CLASS_NOT_ATTRACTING,
    CLASS_STRANGE
};
enum { MIDDLE_SHADE = 32, LAST_SHADE = 2 * MIDDLE_SHADE - 1, LAST_BYTE = 255 };

static size_t class_of(const plot *p, size_t cell, interval range) {
    (void)range;
    const fate end = p->all->plane.fates[cell];
    if (!end.attracting)
        return end.escaped_at ? CLASS_ESCAPES : CLASS_NOT_ATTRACTING;
    if (end.period)
        return end.period < CLASS_LONGER ? end.period : CLASS_LONGER;
    return end.kind == ORBIT_CIRCLE    ? CLASS_CIRCLE
           : end.kind == ORBIT_CHAOS   ? CLASS_CHAOS
           : end.kind == ORBIT_STRANGE ? CLASS_STRANGE
                                       : CLASS_UNSETTLED;
}

static double attractor_exponent(const plot *p, size_t cell) {
    return p->all->plane.fates[cell].attracting ? p->all->plane.exponents[cell] : (double)NAN;
}

/* 0 stands for no value. */
static size_t shade_of(const plot *p, size_t cell, interval range) {
    const double exponent = attractor_exponent(p, cell);
    return isnan(exponent) ? 0
                           : (size_t)(MIDDLE_SHADE + round((MIDDLE_SHADE - 1) *
                                                           clamp(exponent / range.upper, -1, 1)));
}

static void draw_cells(plot *p, const panel *frame, const char *name,
                       size_t (*byte_of)(const plot *, size_t, interval), interval range) {
    const scan_axis *axes = asked_plane(p->all->asked)->axes;
    text image = {0};
    for (size_t cell = 0; !p->rehearsing && cell < p->all->plane.done; cell++)
        text_append(&image, &(char){(char)byte_of(p, cell, range)}, 1);
    plot_cells(p, frame, name,
               (cell_grid){&image, axes[0].points, axis_of_grid(axes[0].range),
                           axis_of_grid(axes[1].range)});
    text_free(&image);
}

/* A bit for each class. */
static unsigned classes_present(const plot *p) {
    unsigned present = 0;
    for (size_t cell = 0; cell < p->all->plane.done; cell++)
        present |= 1U << class_of(p, cell, EMPTY_INTERVAL);
    return present;
}

/* The greys are spread over the classes that occur. */
static tint tint_of(const plot *p, unsigned present, size_t class) {
    const unsigned tinted = present & ~(1U << CLASS_ESCAPES);
    if (class == CLASS_ESCAPES || !(present >> class & 1U))
        return (tint){"#ffffff"};
    return plot_tint(p, classes[class][1], (size_t)__builtin_popcount(tinted & ((1U << class) - 1)),
                     (size_t)__builtin_popcount(tinted));
}

void plane_draw_periods(plot *p, const panel *frame) {
    const unsigned present = classes_present(p);
    text palette = {0};
    for (size_t i = 0; i < COUNT_OF(classes); i++)
        text_format(&palette, "%s%zu '%s'", i ? ", " : "", i, tint_of(p, present, i).text);
    plot_command(p, "set palette defined (%s) maxcolors %zu; set cbrange [-0.5:%zu.5]",
                 text_string(&palette), COUNT_OF(classes), COUNT_OF(classes) - 1);
    draw_cells(p, frame, "plane-periods.bin", class_of, EMPTY_INTERVAL);
    text_free(&palette);
}

void plane_add_key(plot *p) {
    const unsigned present = classes_present(p);
    for (size_t i = 0; i < COUNT_OF(classes); i++)
        if (present >> i & 1U)
            plot_swatch(p, classes[i][0], tint_of(p, present, i).text);
}

panel plane_begin(plot *p, parameter_range x, parameter_range y, const axis *bar, interval shades) {
    plot_begin(p, WIDE_PAGE);
    return plot_panel(p, (panel_layout){axis_of_parameter(p->all->asked, x),
                                        axis_of_parameter(p->all->asked, y), bar, shades, NULL});
}

/* How the palettes of the exponent and the rotation begin. */
#define NO_VALUE "0 '#888888', 0.4 '#888888'"
#define NO_VALUE_IN_GREY "0 '#ffffff', 0.4 '#ffffff', 0.6 '#e8e8e8'"

static void key_blanks(plot *p, const char *title,
                       size_t (*byte_of)(const plot *, size_t, interval), interval range) {
    for (size_t cell = 0; cell < p->all->plane.done; cell++)
        if (!byte_of(p, cell, range)) {
            plot_swatch(p, title, p->settings->greyscale ? "#ffffff" : "#888888");
            return;
        }
}

static void draw_exponent(plot *p) {
    const scan_request *request = asked_plane(p->all->asked);
    interval range = {0, 0.01};
    for (size_t cell = 0; cell < p->all->plane.done; cell++)
        interval_include(&range, attractor_exponent(p, cell));
    const double reach =
        number_parse(number_rounded(larger(range.upper, smaller(-range.lower, 0.3)), 1).text);
    const axis bar = axis_of_words("largest Lyapunov exponent", (interval){-reach, reach});
    const panel frame = plane_begin(p, request->axes[0].range, request->axes[1].range, &bar,
                                    (interval){1, LAST_SHADE});
    if (p->settings->greyscale) /* with a step at zero */
        plot_command(p,
                     "set palette defined (" NO_VALUE_IN_GREY
                     ", %d.4 '#b0b0b0', %d.6 '#606060', %d '#000000')",
                     MIDDLE_SHADE, MIDDLE_SHADE, LAST_SHADE);
    else
        plot_command(
            p, "set palette defined (" NO_VALUE ", 0.6 '#2166ac', %d '#f7f7f7', %d '#b2182b')",
            MIDDLE_SHADE, LAST_SHADE);
    draw_cells(p, &frame, "plane-exponent.bin", shade_of, bar.range);
    key_blanks(p, "no value", shade_of, bar.range);
    plot_end(
        p, "plane-exponent",
        "The largest Lyapunov exponent. It has no value where the orbit reaches no attractor.");
}

static interval rotation_range(const scan *plane) {
    interval range = EMPTY_INTERVAL;
    for (size_t cell = 0; cell < plane->done; cell++)
        interval_include(&range, plane->rotations[cell * plane->angle_count]);
    return range.upper - range.lower > 1e-9 ? range : interval_padded(range);
}

/* 0 stands for no value. */
static size_t rotation_shade(const plot *p, size_t cell, interval range) {
    const double rotation = p->all->plane.rotations[cell * p->all->plane.angle_count];
    return isfinite(rotation) ? (size_t)(1 + round((LAST_BYTE - 1) * (rotation - range.lower) /
                                                   (range.upper - range.lower)))
                              : 0;
}

/* Of the first angle. Many hues set the tongues, in which it is constant, apart. */
static void draw_rotation(plot *p) {
    const scan_request *request = asked_plane(p->all->asked);
    const interval range = rotation_range(&p->all->plane);
    size_t angle = 0;
    while (turn_length(p->plugin, angle) == 0)
        angle++;
    const axis bar = axis_of_words(
        typeset_format("rotation of %s", typeset_name(p->plugin->variable_names[angle]).text).text,
        range);
    const panel frame = plane_begin(p, request->axes[0].range, request->axes[1].range, &bar,
                                    (interval){1, LAST_BYTE});
    plot_command(p, "set palette defined (%s, %d '%s')",
                 p->settings->greyscale ? NO_VALUE_IN_GREY
                                        : NO_VALUE
                     ", 0.6 '#30123b', 43 '#4675ed', 86 "
                     "'#1bcfd4', 128 '#a4fc3c', 170 '#fabb39', 213 '#e4460a'",
                 LAST_BYTE, p->settings->greyscale ? "#000000" : "#7a0403");
    draw_cells(p, &frame, "plane-rotation.bin", rotation_shade, range);
    key_blanks(p, "escapes", rotation_shade, range);
    plot_end(p, "plane-rotation",
             "The rotation number, in turns a step. A patch of one shade is a tongue in which the "
             "orbit is locked.");
}

bool curves_lie_over_plane(const plot *p) {
    const run *asked = p->all->asked;
    if (!p->all->found.curves.count || !asked_plane(asked) ||
        p->all->plane.done < scan_size(asked_plane(asked)))
        return false;
    const size_t x = asked_plane(asked)->axes[0].range.parameter,
                 y = asked_plane(asked)->axes[1].range.parameter;
    const size_t first = asked_continuation(asked)->along.parameter,
                 second = asked_curves(asked)->parameter;
    return (x == first && y == second) || (x == second && y == first);
}

void plot_plane(plot *p) {
    const scan_request *request = asked_plane(p->all->asked);
    if (!request || p->all->plane.done < scan_size(request))
        return;
    if (!curves_lie_over_plane(p)) {
        const panel frame =
            plane_begin(p, request->axes[0].range, request->axes[1].range, NULL, (interval){0, 0});
        plane_draw_periods(p, &frame);
        plane_add_key(p);
        plot_end(p, "plane", "What becomes of the orbit from the start.");
    }
    draw_exponent(p);
    if (p->all->plane.angle_count)
        draw_rotation(p);
}
