#include "output/gnuplot/panel.h"

#include "base/names.h"

/* The cells across a grid that is laid out anew for an axis with other limits or another scale, and
 * the most across a single row. */
enum { RESAMPLED_CELLS = 800, MOST_STRIPES = 2000 };
enum { WHITE = 0xffffff, NO_VALUE = 0x888888 };

/* Few shades compress well, and the eye needs many only where hues set them apart. */
static unsigned char shade_of(double part, bar_palette palette) {
    const double steps = palette == PALETTE_SIGNED ? 62 : LAST_SHADE - FIRST_SHADE;
    return (unsigned char)(FIRST_SHADE + round((LAST_SHADE - FIRST_SHADE) *
                                               round(steps * clamp(part, 0, 1)) / steps));
}

void cells_shade(fitted_panel *in, arena *memory) {
    const trace *t = in->traces;
    if (!in->count || t->of->kind != LAYER_CELLS)
        return;
    const figure_grid *grids = t->of->grids;
    const size_t count = grids[0].nodes * grids[1].nodes;
    unsigned char *shades = t->of->cells ? NULL : ARENA_NEW(memory, unsigned char, count);
    for (size_t at = 0; shades && at < t->points; at++) {
        const size_t across = grid_node(grids[0], t->values[ALONG_X][at]),
                     up = grid_node(grids[1], t->values[ALONG_Y][at]);
        /* A superstable cycle has an exponent, though it is infinite. */
        if (!isnan(t->values[ALONG_BAR][at]) && across != NOT_FOUND && up != NOT_FOUND)
            shades[up * grids[0].nodes + across] =
                shade_of(axis_part(&in->axes[ALONG_BAR], t->values[ALONG_BAR][at]),
                         in->bound.described->palette);
    }
    in->cells = shades ? shades : t->of->cells;
    for (size_t cell = 0; in->cells && cell < count; cell++)
        in->used[in->cells[cell]] = true;
}

/* In greyscale, the areas that occur get evenly spaced greys that black shows on. */
rgb cells_colour(const plot *p, const fitted_panel *in, size_t byte) {
    const figure_area *areas = in->traces->of->areas;
    if (!areas)
        return p->settings->greyscale ? WHITE : NO_VALUE;
    if (!p->settings->greyscale || areas[byte].colour == WHITE || !in->used[byte])
        return areas[byte].colour;
    rgb before = 0, count = 0;
    for (size_t i = 0; i < in->traces->of->area_count; i++)
        if (in->used[i] && areas[i].colour != WHITE) {
            before += i < byte;
            count++;
        }
    const rgb lightest = 228, darkest = count > 3 ? 96 : 140;
    return 0x010101 * (lightest - (lightest - darkest) * before / (count > 1 ? count - 1 : 1));
}

/* They run from 0.6 to LAST_SHADE. In grey, a signed one has a step at zero. */
void set_bar_palette(plot *p, const fitted_panel *in) {
    static const char *const palettes[][2] = {
        [PALETTE_ORDERED] =
            {"0.6 '#440154', 64 '#3b528b', 128 '#21918c', 192 '#5ec962', 255 '#e5d419'", NULL},
        [PALETTE_SIGNED] = {"0.6 '#2166ac', 128 '#f7f7f7', 255 '#b2182b'",
                            "0.6 '#e8e8e8', 129.6 '#b0b0b0', 130.4 '#606060', 255 '#000000'"},
        [PALETTE_VARIED] = {"0.6 '#30123b', 43 '#4675ed', 86 '#1bcfd4', 128 '#a4fc3c', 170 "
                            "'#fabb39', 213 '#e4460a', 255 '#7a0403'",
                            "0.6 '#e8e8e8', 255 '#000000'"}};
    const bar_palette palette = in->bound.described->palette;
    const bool grey = p->settings->greyscale;
    const unsigned blank = grey ? WHITE : NO_VALUE;
    plot_command(p, "set palette defined (%s%s)",
                 in->cells ? path_format("0 '#%06x', 0.4 '#%06x', ", blank, blank).text : "",
                 palettes[palette][grey && palettes[palette][1]]);
}

static void set_area_palette(plot *p, const fitted_panel *in) {
    const size_t count = in->traces->of->area_count;
    text palette = {0};
    for (size_t i = 0; i < count; i++)
        text_format(&palette, "%zu '#%06x', ", i, cells_colour(p, in, i));
    plot_command(p, "set palette defined (%s%zu '#ffffff') maxcolors %zu; set cbrange [-0.5:%zu.5]",
                 text_string(&palette), count, count + 1, count);
    p->commands.failed = p->commands.failed || palette.failed;
    text_free(&palette);
}

/* The even pixels along one axis of the image. They run between the centres of the outer cells. */
typedef struct sampling {
    axis covered; /* the part of the panel's axis */
    size_t count;
    double first, step; /* as parts of that axis */
} sampling;

static sampling sampling_of(const axis *shown, figure_grid grid, size_t most) {
    const interval range = {larger(shown->range.lower, grid.range.lower),
                            smaller(shown->range.upper, grid.range.upper)};
    const bool same = shown->log == grid.log && range.lower == grid.range.lower &&
                      range.upper == grid.range.upper;
    const size_t count = grid.nodes == 1     ? 2
                         : !same             ? RESAMPLED_CELLS
                         : grid.nodes < most ? grid.nodes
                                             : most;
    const double first = axis_part(shown, range.lower);
    return (sampling){{.range = range, .log = shown->log},
                      range.lower < range.upper ? count : 0,
                      first,
                      (axis_part(shown, range.upper) - first) / (double)(count - 1)};
}

static size_t node_at(figure_grid grid, const sampling *along, size_t pixel) {
    const double value = axis_value(&along->covered, (double)pixel / (double)(along->count - 1));
    return grid_node(grid, clamp(value, grid.range.lower, grid.range.upper));
}

/* An image has even pixels, so it is drawn against hidden second axes that run from 0 to 1. */
void cells_draw(plot *p, const fitted_panel *in) {
    const layer *of = in->traces->of;
    const sampling x = sampling_of(&in->axes[ALONG_X], of->grids[0],
                                   of->grids[1].nodes == 1 ? MOST_STRIPES : SIZE_MAX),
                   y = sampling_of(&in->axes[ALONG_Y], of->grids[1], SIZE_MAX);
    if (!x.count || !y.count)
        return;
    text bytes = {0};
    if (!of->picture)
        text_format(&p->data, "$cells%zu << END\n", ++p->blocks);
    for (size_t row = 0; row < y.count; row++) {
        const unsigned char *from = in->cells + of->grids[0].nodes * node_at(of->grids[1], &y, row);
        for (size_t at = 0; at < x.count; at++) {
            const unsigned char byte = from[node_at(of->grids[0], &x, at)];
            if (of->picture)
                text_append(&bytes, (const char *)&byte, 1);
            else
                text_format(&p->data, "%d%c", byte, at + 1 < x.count ? ',' : '\n');
        }
    }
    if (of->areas)
        set_area_palette(p, in);
    plot_command(p, "set x2range [0:1]; set y2range [0:1]");
    if (of->picture) {
        plot_file(p, path_format("%s.bin", of->picture).text, &bytes);
        plot_element(p,
                     "'%s.bin' binary array=(%zu,%zu) format='%%uchar' dx=%.17g dy=%.17g "
                     "origin=(%.17g,%.17g) axes x2y2 with image notitle",
                     of->picture, x.count, y.count, x.step, y.step, x.first, y.first);
    } else {
        text_add(&p->data, "END\n");
        plot_element(p,
                     "$cells%zu matrix using (%.17g + %.17g*$1):(%.17g + %.17g*$2):3 axes x2y2 "
                     "with image notitle",
                     p->blocks, x.first, x.step, y.first, y.step);
    }
}
