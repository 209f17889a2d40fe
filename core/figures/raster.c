#include "figures/raster.h"

#include "figures/png.h"

#include <string.h>

/* Fewer states, or fewer values of the parameter in sight, are drawn as dots. */
enum { MOST_DOTS = 8000, FEWEST_CELLS = 200 };
/* Pixels in an inch. Journals ask for the first, and the second keeps gnuplot's memory in bounds.
 */
enum { PRINT_RESOLUTION = 300, FINEST = 600, MOST_PIXELS = 4000 };
/* Few shades compress well. */
enum { SHADES = 8 };
/* In inches: the height that one state covers. */
#define STATE_HEIGHT 0.009
/* An orbit spread evenly over this part of the panel's height has the full shade. */
#define FULL_SPREAD 0.125

/* Neighbouring columns that show the same cells make one strip. */
struct raster {
    const axis *y;
    size_t columns, rows, thickness, strip_count;
    size_t *strips;      /* of each column; SIZE_MAX beyond the sweep */
    size_t *cell_strips; /* of each cell; SIZE_MAX if it is out of sight */
    size_t *sizes;       /* how many cells each strip has */
    float *weights;      /* strip by strip, from the top */
};

size_t raster_cells_in_sight(const plot *p, const panel *frame) {
    const scan_request *request = asked_sweep(p->all->asked);
    size_t seen = 0;
    for (size_t cell = 0; cell < scan_size(request); cell++) {
        const double part = axis_part(&frame->x, scan_value(request, 0, cell));
        seen += part >= -1e-9 && part <= 1 + 1e-9;
    }
    return seen;
}

bool raster_suits(const plot *p, const panel *frame, size_t dots) {
    return dots > MOST_DOTS && raster_cells_in_sight(p, frame) >= FEWEST_CELLS &&
           !asked_sweep(p->all->asked)->axes[0].values;
}

/* Each column shows the cell nearest to it, and those that no column is nearest to. */
static void divide(const plot *p, const panel *frame, raster *picture) {
    const axis swept = axis_of_grid(asked_sweep(p->all->asked)->axes[0].range);
    const size_t cells = scan_size(asked_sweep(p->all->asked));
    size_t next = 0;
    for (size_t cell = 0; cell < cells; cell++)
        picture->cell_strips[cell] = SIZE_MAX;
    for (size_t column = 0; column < picture->columns; column++) {
        const double value =
                         axis_value(&frame->x, ((double)column + 0.5) / (double)picture->columns),
                     nearest = round(axis_part(&swept, value) * (double)(cells - 1));
        picture->strips[column] = SIZE_MAX;
        if (!(nearest >= 0 && nearest < (double)cells))
            continue;
        if (!picture->strip_count)
            next = (size_t)nearest;
        for (picture->strip_count += next <= (size_t)nearest; next <= (size_t)nearest; next++) {
            picture->cell_strips[next] = picture->strip_count - 1;
            picture->sizes[picture->strip_count - 1]++;
        }
        picture->strips[column] = picture->strip_count - 1;
    }
}

/* Each orbit has the same weight, however few states it has. */
void raster_add(const plot *p, raster *picture, size_t cell, const double *values, size_t count) {
    const size_t strip = picture->cell_strips[cell], rows = picture->rows;
    if (strip == SIZE_MAX || !count)
        return;
    const float weight = (float)(FULL_SPREAD * (double)rows /
                                 (double)(picture->thickness * picture->sizes[strip] * count));
    for (size_t at = 0; at < count; at++) {
        const double part = axis_part(picture->y, values[at * p->plugin->variable_count]);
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

static void mix_palette(const raster_source *source, unsigned char *palette) {
    for (size_t ink = 0; ink < source->ink_count; ink++) {
        const unsigned long colour = strtoul(source->inks[ink] + 1, NULL, 16);
        for (size_t shade = 0; shade <= SHADES; shade++)
            for (size_t part = 0; part < 3; part++)
                *palette++ = (unsigned char)(255 - (255 - (colour >> (16 - 8 * part) & 255U)) *
                                                       shade / SHADES);
    }
}

static void encode(const plot *p, const panel *frame, const raster_source *source, double density,
                   text *out) {
    arena memory = {0};
    const size_t columns = (size_t)ceil(smaller(frame->width * density, MOST_PIXELS)),
                 rows = (size_t)ceil(smaller(frame->height * density, MOST_PIXELS));
    raster picture = {
        .y = &frame->y,
        .columns = columns,
        .rows = rows,
        .thickness = (size_t)larger(1, round(STATE_HEIGHT * (double)rows / frame->height)),
        .strips = ARENA_NEW(&memory, size_t, columns),
        .cell_strips = ARENA_NEW(&memory, size_t, scan_size(asked_sweep(p->all->asked))),
        .sizes = ARENA_NEW(&memory, size_t, columns),
        .weights = ARENA_NEW(&memory, float, columns *rows)};
    unsigned char *shaded = ARENA_NEW(&memory, unsigned char, columns *rows),
                  *pixels = ARENA_NEW(&memory, unsigned char, columns *rows),
                  palette[3 * MAX_INKS * (SHADES + 1)];
    out->failed = memory.failed;
    if (!memory.failed) {
        divide(p, frame, &picture);
        for (size_t ink = 0; ink < source->ink_count; ink++) {
            source->fill(p, source, ink, &picture);
            take_ink(&picture, ink, shaded);
        }
        for (size_t row = 0; row < rows; row++)
            for (size_t column = 0; column < columns; column++)
                if (picture.strips[column] != SIZE_MAX)
                    pixels[row * columns + column] = shaded[picture.strips[column] * rows + row];
        mix_palette(source, palette);
        png_encode((png_picture){columns, rows, pixels, palette, source->ink_count * (SHADES + 1)},
                   out);
    }
    arena_free(&memory);
}

/* A PNG gets a picture at its own resolution, which gnuplot need not scale. The one for print has a
 * little to spare, since gnuplot rounds the panel's edges. */
void raster_draw(plot *p, const panel *frame, const raster_source *source) {
    const double own = smaller((double)figures_resolution(p->settings), FINEST);
    const file_path stem = path_format("%s-%zu", source->stem, source->variable + 1);
    for (int print = 0; !p->rehearsing && print < 2; print++) {
        text picture = {0};
        encode(p, frame, source, p->scale * (print ? 1.005 * larger(own, PRINT_RESOLUTION) : own),
               &picture);
        p->failed =
            p->failed ||
            !folder_write(p->destination,
                          path_format("%s.%s.png", stem.text, print ? "print" : "screen").text,
                          &picture, p->why);
        text_free(&picture);
    }
    plot_command(p, "# The picture is the density of the sweep's states. It fits these axes only.");
    plot_command(p,
                 "set pixmap %zu (kind eq 'png' ? '%s.screen.png' : '%s.print.png') at graph 0,0 "
                 "size graph 1,1 back",
                 p->current.panel_count, stem.text, stem.text);
    plot_element(p, "NaN notitle");
}
