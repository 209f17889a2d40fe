#include "figures/kinds.h"
#include "figures/manifolds.h"

#include "model/evaluation/turns.h"

/* Light colours for basins, with a dark one of the same hue for each attractor. */
static const char *const hues[][2] = {
    {"#b5d8f0", "#004f80"}, {"#f8c9a6", "#a03c00"}, {"#aee3cb", "#00614a"}, {"#efc6dd", "#8f2f68"},
    {"#f3e9a0", "#7a6400"}, {"#c9c2ec", "#43318f"}, {"#d3e59a", "#4a6600"}, {"#f4aaaa", "#9c1616"},
    {"#a6e6e8", "#00656b"}, {"#dcc7ae", "#5e4021"}, {"#5f6b7a", "#000000"}};
#define ESCAPED_COLOUR "#ffffff"

/* The bytes of the image. The last hue serves all attractors that the others leave over. */
enum { BYTE_ESCAPED, BYTE_UNDECIDED, FIRST_HUE, HUES = COUNT_OF(hues), MOST_COLUMNS = 2000 };

static size_t hue_of(size_t index) {
    return index < HUES ? index : HUES - 1;
}

static char byte_of(start_label label) {
    return (char)(label > 0 ? FIRST_HUE + (int)hue_of((size_t)label - 1)
                  : label   ? BYTE_ESCAPED
                            : BYTE_UNDECIDED);
}

static tint tint_of(const plot *p, size_t hue) {
    const size_t count = p->all->basins.found.attractor_count;
    return hue < count ? plot_tint(p, hues[hue][0], hue, hue_of(count - 1) + 1)
                       : (tint){ESCAPED_COLOUR};
}

static const char *undecided_colour(const plot *p) {
    return p->settings->greyscale ? "#404040" : "#9a9a9a";
}

static void set_palette(plot *p) {
    text palette = {0};
    for (size_t i = 0; i < HUES; i++)
        text_format(&palette, ", %zu '%s'", FIRST_HUE + i, tint_of(p, i).text);
    plot_command(p, "set palette defined (0 '" ESCAPED_COLOUR "', 1 '%s'%s) maxcolors %d",
                 undecided_colour(p), text_string(&palette), FIRST_HUE + HUES);
    plot_command(p, "set cbrange [-0.5:%d.5]", FIRST_HUE + HUES - 1);
    text_free(&palette);
}

static void add_key(plot *p) {
    const census *found = &p->all->basins.found;
    for (size_t k = 0; k < found->attractor_count && k < HUES - 1; k++)
        plot_swatch(
            p, path_format("%zu: %s", k + 1, attractor_describe(&found->attractors[k]).text).text,
            tint_of(p, k).text);
    if (found->attractor_count >= HUES)
        plot_swatch(p, path_format("%zu more", found->attractor_count - (HUES - 1)).text,
                    tint_of(p, HUES - 1).text);
    if (found->escaped)
        plot_swatch(p, "escapes", ESCAPED_COLOUR);
    if (found->undecided)
        plot_swatch(p, "undecided", undecided_colour(p));
}

static axis grid_of(const basin_axis *along) {
    return (axis){.range = {along->lower, along->upper}};
}

static axis shown_of(const plot *p, const basin_axis *along) {
    return axis_of_span(p->all->asked, along->variable, grid_of(along).range);
}

/* An angle is moved by whole turns into its axis. */
static double place_on(const plot *p, const basin_axis *along, const double *state) {
    const double length = turn_length(p->plugin, along->variable), value = state[along->variable];
    return length > 0 ? value - length * floor((value - along->lower) / length) : value;
}

/* Over one variable, each attractor has a row of its own, numbered by its id. */
static void basins_draw_attractors(plot *p) {
    const basins_request *request = asked_basins(p->all->asked);
    const census *found = &p->all->basins.found;
    for (size_t k = 0; k < found->attractor_count; k++) {
        const attractor *one = &found->attractors[k];
        text_format(&p->data, "$attractor%zu << END\n", k + 1);
        for (size_t at = 0; !p->rehearsing && at < one->point_count; at++) {
            const double *x = one->points + at * p->plugin->variable_count;
            text_format(&p->data, "%.12g,%.12g\n", place_on(p, &request->axes[0], x),
                        request->axis_count == 2 ? place_on(p, &request->axes[1], x)
                                                 : (double)(k + 1));
        }
        text_format(&p->data, "END\n");
        plot_element(p, "$attractor%zu with points pt 7 ps %s lc '%s' notitle", k + 1,
                     one->period ? "0.7" : "0.14",
                     p->settings->greyscale ? "#000000" : hues[hue_of(k)][1]);
    }
}

static panel begin_picture(plot *p, double height, axis y) {
    page_shape shape = WIDE_PAGE;
    shape.panel_height = height;
    plot_begin(p, shape);
    const panel frame = plot_panel(
        p, (panel_layout){.x = shown_of(p, &asked_basins(p->all->asked)->axes[0]), .y = y});
    set_palette(p);
    return frame;
}

static bool basins_fill_a_plane(const plot *p) {
    return p->all->basins.found.finished && asked_basins(p->all->asked)->axis_count == 2;
}

static void begin_plane(plot *p) {
    const basins_request *request = asked_basins(p->all->asked);
    const basin_axis *axes = request->axes;
    const panel frame = begin_picture(p, 4, shown_of(p, &axes[1]));
    text image = {0};
    for (size_t cell = 0; !p->rehearsing && cell < basins_size(request); cell++)
        text_append(&image, &(char){byte_of(p->all->basins.labels[cell])}, 1);
    plot_cells(p, &frame, "basins.bin",
               (cell_grid){&image, axes[0].points, grid_of(&axes[0]), grid_of(&axes[1])});
    text_free(&image);
    add_key(p);
}

static void begin_stripes(plot *p) {
    const basin_axis *along = &asked_basins(p->all->asked)->axes[0];
    const size_t count = p->all->basins.found.attractor_count;
    const size_t columns = along->points < MOST_COLUMNS ? along->points : MOST_COLUMNS;
    axis rows = axis_of_words("attractor", (interval){0.4, (double)count + 0.6});
    rows.whole = true;
    const panel frame = begin_picture(p, 1.8, rows);
    text image = {0};
    for (size_t at = 0; at < 2 * columns; at++) {
        const size_t cell = at % columns * (along->points - 1) / (columns - 1);
        text_append(&image, &(char){byte_of(p->all->basins.labels[cell])}, 1);
    }
    plot_cells(p, &frame, "basins.bin", (cell_grid){&image, columns, grid_of(along), rows});
    text_free(&image);
    add_key(p);
}

void plot_basins(plot *p) {
    if (!p->all->basins.found.finished)
        return;
    if (basins_fill_a_plane(p))
        begin_plane(p);
    else
        begin_stripes(p);
    const basin_axis *axes = asked_basins(p->all->asked)->axes;
    if (basins_fill_a_plane(p) && p->plugin->variable_count == 2)
        manifolds_draw(p, axes[0].variable, axes[1].variable, true);
    basins_draw_attractors(p);
    plot_end(p, "basins", "Where each start leads. Each attractor is drawn darker than its basin.");
}
