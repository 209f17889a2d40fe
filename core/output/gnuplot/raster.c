#include "output/gnuplot/panel.h"

#include "base/names.h"
#include "output/gnuplot/png.h"

/* Fewer states, or fewer values of the parameter in sight, are drawn as dots. */
enum { MOST_DOTS = 8000, FEWEST_CELLS = 200 };
/* Pixels in an inch. Journals ask for the first, and the second keeps gnuplot's memory in bounds.
 */
enum { PRINT_RESOLUTION = 300, FINEST = 600, MOST_PIXELS = 4000 };
/* Few shades compress well. */
enum { SHADES = 8, MAX_INKS = 7 };
/* In inches: the height that one state covers. */
#define STATE_HEIGHT 0.009
/* An orbit spread evenly over this part of the panel's height has the full shade. */
#define FULL_SPREAD 0.125

/* Neighbouring columns that show the same cells make one strip. */
typedef struct raster {
    const axis *y;
    figure_grid grid;
    size_t columns, rows, thickness, strip_count;
    size_t *strips;      /* of each column; SIZE_MAX beyond the sweep */
    size_t *cell_strips; /* of each cell; SIZE_MAX if it is out of sight */
    size_t *sizes;       /* how many cells each strip has */
    float *weights;      /* strip by strip, from the top */
} raster;

size_t nodes_in_sight(const fitted_panel *in, figure_grid grid) {
    const axis swept = {.range = grid.range, .log = grid.log};
    size_t seen = 0;
    for (size_t at = 0; at < grid.nodes; at++) {
        const double part = axis_part(
            &in->axes[ALONG_X], axis_value(&swept, (double)at / larger(1, (double)grid.nodes - 1)));
        seen += part >= -1e-9 && part <= 1 + 1e-9;
    }
    return seen;
}

/* Each column shows the cell nearest to it, and those that no column is nearest to. */
static void divide(const fitted_panel *in, raster *picture) {
    size_t next = 0;
    for (size_t cell = 0; cell < picture->grid.nodes; cell++)
        picture->cell_strips[cell] = SIZE_MAX;
    for (size_t across = 0; across < picture->columns; across++) {
        const size_t nearest =
            grid_node(picture->grid, axis_value(&in->axes[ALONG_X],
                                                ((double)across + 0.5) / (double)picture->columns));
        picture->strips[across] = SIZE_MAX;
        if (nearest == NOT_FOUND)
            continue;
        if (!picture->strip_count)
            next = nearest;
        for (picture->strip_count += next <= nearest; next <= nearest; next++) {
            picture->cell_strips[next] = picture->strip_count - 1;
            picture->sizes[picture->strip_count - 1]++;
        }
        picture->strips[across] = picture->strip_count - 1;
    }
}

/* Each orbit has the same weight, however few states it has. */
static void add_orbit(raster *picture, double x, const double *values, size_t count) {
    const size_t cell = grid_node(picture->grid, x), rows = picture->rows;
    const size_t strip = cell == NOT_FOUND ? SIZE_MAX : picture->cell_strips[cell];
    if (strip == SIZE_MAX)
        return;
    const float weight = (float)(FULL_SPREAD * (double)rows /
                                 (double)(picture->thickness * picture->sizes[strip] * count));
    for (size_t at = 0; at < count; at++) {
        const double part = axis_part(picture->y, values[at]);
        if (!(part >= 0 && part <= 1))
            continue;
        const double first = (1 - part) * (double)rows - (double)(picture->thickness - 1) / 2;
        float *pixel = picture->weights + strip * rows +
                       (size_t)clamp(first, 0, (double)(rows - picture->thickness));
        for (size_t i = 0; i < picture->thickness; i++)
            pixel[i] += weight;
    }
}

/* Each ink has a run of the palette, from white. This clears the weights for the next. */
static void take_ink(raster *picture, size_t ink, unsigned char *shaded) {
    for (size_t i = 0; i < picture->strip_count * picture->rows; i++) {
        if (picture->weights[i] == 0)
            continue;
        const size_t shade = (size_t)ceil(SHADES * smaller(sqrtf(picture->weights[i]), 1));
        if (shade > shaded[i] % (SHADES + 1U))
            shaded[i] = (unsigned char)(ink * (SHADES + 1) + shade);
        picture->weights[i] = 0;
    }
}

/* The clouds of a panel, with their distinct colours. */
typedef struct clouds {
    const plot *script;
    const fitted_panel *in;
    const layer *top;
    rgb inks[MAX_INKS];
    size_t ink_count;
} clouds;

static void add_orbits(raster *picture, const clouds *all, rgb ink) {
    for (const trace *t = all->in->traces; t < all->in->traces + all->in->count; t++) {
        if (t->of->kind != LAYER_CLOUD || look_of(all->script, all->in, t).colour != ink)
            continue;
        for (size_t first = 0, end = 0; first < t->points; first = end) {
            end = orbit_end(t, first);
            add_orbit(picture, t->values[ALONG_X][first], t->values[ALONG_Y] + first, end - first);
        }
    }
}

static void mix_palette(const clouds *all, unsigned char *palette) {
    for (size_t ink = 0; ink < all->ink_count; ink++)
        for (size_t shade = 0; shade <= SHADES; shade++)
            for (size_t part = 0; part < 3; part++)
                *palette++ =
                    (unsigned char)(255 - (255 - (all->inks[ink] >> (16 - 8 * part) & 255U)) *
                                              shade / SHADES);
}

static void encode(const clouds *all, double density, text *out) {
    const fitted_panel *in = all->in;
    arena memory = {0};
    const size_t columns = (size_t)ceil(smaller(in->width * density, MOST_PIXELS)),
                 rows = (size_t)ceil(smaller(in->height * density, MOST_PIXELS));
    raster picture = {.y = &in->axes[ALONG_Y],
                      .grid = all->top->grids[0],
                      .columns = columns,
                      .rows = rows,
                      .thickness =
                          (size_t)larger(1, round(STATE_HEIGHT * (double)rows / in->height)),
                      .strips = ARENA_NEW(&memory, size_t, columns),
                      .cell_strips = ARENA_NEW(&memory, size_t, all->top->grids[0].nodes),
                      .sizes = ARENA_NEW(&memory, size_t, columns),
                      .weights = ARENA_NEW(&memory, float, columns *rows)};
    unsigned char *shaded = ARENA_NEW(&memory, unsigned char, columns *rows),
                  *pixels = ARENA_NEW(&memory, unsigned char, columns *rows),
                  palette[3 * MAX_INKS * (SHADES + 1)];
    out->failed = memory.failed;
    if (!memory.failed) {
        divide(in, &picture);
        for (size_t ink = 0; ink < all->ink_count; ink++) {
            add_orbits(&picture, all, all->inks[ink]);
            take_ink(&picture, ink, shaded);
        }
        for (size_t row = 0; row < rows; row++)
            for (size_t across = 0; across < columns; across++)
                if (picture.strips[across] != SIZE_MAX)
                    pixels[row * columns + across] = shaded[picture.strips[across] * rows + row];
        mix_palette(all, palette);
        png_encode((png_picture){columns, rows, pixels, palette, all->ink_count * (SHADES + 1)},
                   out);
    }
    arena_free(&memory);
}

/* The topmost has the first ink, which wins where two are as dense. */
static clouds clouds_of(const plot *p, const fitted_panel *in) {
    clouds all = {.script = p, .in = in};
    for (size_t i = in->count; i-- > 0 && all.ink_count < MAX_INKS;) {
        if (in->traces[i].of->kind != LAYER_CLOUD)
            continue;
        size_t ink = 0;
        all.inks[all.ink_count] = look_of(p, in, &in->traces[i]).colour;
        while (all.inks[ink] != all.inks[all.ink_count])
            ink++;
        all.ink_count += ink == all.ink_count;
        all.top = all.top ? all.top : in->traces[i].of;
    }
    return all;
}

/* A PNG gets a picture at its own resolution, which gnuplot need not scale. The one for print has a
 * little to spare, since gnuplot rounds the panel's edges. */
bool raster_draw(plot *p, const fitted_panel *in) {
    const clouds all = clouds_of(p, in);
    if (!all.top || !all.top->picture || p->in_space || in->points[LAYER_CLOUD] <= MOST_DOTS ||
        nodes_in_sight(in, all.top->grids[0]) < FEWEST_CELLS)
        return false;
    const double own = smaller((double)figures_resolution(p->settings), FINEST);
    const file_path stem = path_format("%s-%zu", all.top->picture, p->current.panel_count);
    for (int print = 0; print < 2; print++) {
        text picture = {0};
        encode(&all, p->scale * (print ? 1.005 * larger(own, PRINT_RESOLUTION) : own), &picture);
        plot_file(p, path_format("%s.%s.png", stem.text, print ? "print" : "screen").text,
                  &picture);
    }
    plot_command(p, "# The picture is the density of the orbits' states. It fits these axes only.");
    plot_command(p,
                 "set pixmap %zu (kind eq 'png' ? '%s.screen.png' : '%s.print.png') at graph 0,0 "
                 "size graph 1,1 back",
                 p->current.panel_count, stem.text, stem.text);
    return true;
}
