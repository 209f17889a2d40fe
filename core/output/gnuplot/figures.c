#include "output/gnuplot/figures.h"

#include "output/gnuplot/cells.h"
#include "output/gnuplot/gnuplot.h"
#include "output/gnuplot/looks.h"
#include "output/gnuplot/marks.h"
#include "output/gnuplot/raster.h"
#include "output/gnuplot/strokes.h"

#include <stdio.h>

/* In inches: the usual widths of a page and of a column of tiles, and the least of that. */
#define WIDE 5.5
#define SQUARISH 4.6
#define TILE 3.7
#define NARROWEST_TILE 3.0

/* A figure with all its numbers read. */
typedef struct sheet {
    fitted_panel panels[MAX_BOUND_PANELS];
    cell_image images[MAX_BOUND_PANELS]; /* of the panels that have cells */
    size_t count;
    LIST(key_entry) key;
} sheet;

static page_shape shape_of(const plot *p, const sheet *s) {
    const figure *described = p->current.described;
    const fitted_panel *first = s->panels;
    const bool of_states = first->bound.axes[ALONG_X].kind == AXIS_VARIABLE,
               barred = first->layout.has_bar;
    if (described->shape == SHAPE_STACK) {
        const double alone = first->has_cells ? 1.8 : 3;
        return (page_shape){
            WIDE, s->count == 1 ? alone : s->count == 2 ? 1.7 : 1.45, s->count, 1, false, false};
    }
    if (described->shape == SHAPE_SQUARE)
        return (page_shape){barred ? 5 : 4.2, 3.4, 1, 1, false, true};
    if (described->shape == SHAPE_PLANE) {
        const bool bare =
            !barred && !first->has_cells && first->bound.axes[ALONG_Z].kind == AXIS_NONE;
        return (page_shape){of_states && bare ? SQUARISH : WIDE,
                            of_states && first->has_cells ? 4 : 3.6,
                            1,
                            1,
                            false,
                            false};
    }
    const double wanted = (double)described->abreast;
    const size_t abreast =
        wanted > 1 && plot_page_width(p, wanted * TILE) >= wanted * NARROWEST_TILE
            ? described->abreast
            : 1;
    return (page_shape){TILE * (double)abreast,
                        first->has_cells ? 2.2 : 1.7,
                        (s->count + abreast - 1) / abreast,
                        abreast,
                        true,
                        false};
}

static void add_entry(plot *p, sheet *s, const char *words, const char *style) {
    key_entry added = {.words = words};
    snprintf(added.style, sizeof added.style, "%s", style);
    p->commands.failed = p->commands.failed || (words && !LIST_PUSH(s->key, added));
}

static void add_swatches(plot *p, sheet *s, const cell_image *image) {
    const layer *of = image->of;
    for (size_t byte = 0; byte < (of->areas ? of->area_count : 1); byte++)
        if (image->used[byte])
            add_entry(p, s, of->areas ? of->areas[byte].name : of->key,
                      path_format("boxes fs solid border lc '#666666' fc '#%06x' lw 0.4",
                                  cells_colour(p, image, byte))
                          .text);
}

/* As the first panel that has the layer shows it. */
static void add_sample(plot *p, sheet *s, const layer *one) {
    for (const fitted_panel *in = s->panels; in < s->panels + s->count; in++)
        for (const trace *t = in->traces; t < in->traces + in->count; t++) {
            if (t->of != one)
                continue;
            if (one->kind == LAYER_CELLS)
                add_swatches(p, s, &s->images[in - s->panels]);
            else if (!is_backdrop(in, one) && one->style.colour != COLOUR_OF_BAR)
                add_entry(p, s, one->key, look_of(p, in, t).sample);
            return;
        }
}

static void read_sheet(plot *p, layer_reader *reader, sheet *s) {
    const figure *described = p->current.described;
    bound_panel bound[MAX_BOUND_PANELS];
    s->count = figure_bind(reader->all, described, bound);
    for (size_t i = 0; i < s->count; i++) {
        fitted_panel *in = &s->panels[i];
        panel_fit(p, reader, &bound[i], in);
        if (in->has_cells) {
            s->images[i] = cells_of(in, in->traces, &reader->memory);
            in->layout.shades = (interval){FIRST_SHADE, LAST_SHADE};
        }
    }
    for (size_t i = 0; i < described->key.count; i++)
        add_sample(p, s, described->key.items[i]);
}

static void lay_out(plot *p, fitted_panel *in) {
    if (in->bound.axes[ALONG_Z].kind != AXIS_NONE) {
        plot_space(p, &in->layout);
        return;
    }
    in->frame = plot_panel(p, in->layout);
    p->current.panels[p->current.panel_count - 1].bound = in->bound;
}

static void draw_layers(plot *p, const fitted_panel *in, const cell_image *image) {
    if (!p->in_space)
        marks_draw(p, in);
    if (in->layout.has_bar)
        set_bar_palette(p, in->bound.described->palette, in->has_cells);
    const bool dense = raster_draw(p, in);
    if (in->has_cells)
        cells_draw(p, in, image);
    if (in->bound.axes[ALONG_Y].kind == AXIS_EXPONENT)
        plot_element(p, "0 with lines lc '#888888' lw 0.6 notitle");
    for (const trace *t = in->traces; t < in->traces + in->count; t++)
        if (t->of->kind >= (dense ? LAYER_LINES : LAYER_CLOUD) && t->of->kind < LAYER_BAND)
            strokes_draw(p, in, t);
    if (!p->elements)
        plot_element(p, "NaN notitle");
}

/* The first pass only learns how much room the labels and the key need. */
static void write_script(plot *p, publication *all) {
    layer_reader reader = {.all = all};
    sheet s = {.count = 0};
    read_sheet(p, &reader, &s);
    const bool failed = reader.memory.failed || p->commands.failed;
    for (int pass = 0; pass < 2 && !failed; pass++) {
        plot_begin(p, shape_of(p, &s));
        for (size_t i = 0; i < s.count; i++) {
            lay_out(p, &s.panels[i]);
            if (pass)
                draw_layers(p, &s.panels[i], &s.images[i]);
            if (!i)
                plot_key(p, s.key.items, s.key.count);
        }
    }
    p->commands.failed = p->commands.failed || failed;
    plot_end(p);
    free(s.key.items);
    layer_reader_free(&reader);
}

static bool run_gnuplot(const plot *p, const drawn_list *scripts, size_t threads) {
    text said = {0};
    const process_outcome outcome =
        gnuplot_run(scripts, p->settings, folder_staging(p->destination), threads, &said);
    if (outcome == PROCESS_MISSING)
        notes_warn(p->warnings, WARNING_NO_FIGURES,
                   "gnuplot was not found, so there are no figures; install it (on Debian: apt "
                   "install gnuplot-nox), and run again or run the .gp scripts");
    else if (outcome == PROCESS_FAILED)
        notes_warn(p->warnings, WARNING_NO_FIGURES,
                   "gnuplot did not finish, so there are no figures%s%s",
                   said.count ? "; it says: " : "", text_string(&said));
    text_free(&said);
    return outcome == PROCESS_SUCCEEDED;
}

/* The page needs a PNG, which stays unpublished unless it is wanted. */
static bool collect(const plot *p, const char *name) {
    file_path files[FORMATS];
    for (figure_format format = FORMAT_PNG; format < FORMATS; format++) {
        files[format] = path_format("%s.%s", name, format_name(format));
        if ((format == FORMAT_PNG || figures_want(p->settings, format)) &&
            !is_file(path_join(folder_staging(p->destination), files[format].text).text))
            return false;
    }
    for (figure_format format = FORMAT_PNG; format < FORMATS; format++)
        if (figures_want(p->settings, format))
            folder_add(p->destination, files[format].text);
    return true;
}

bool draw_figures(publication *all, folder *f, notes *warnings, drawn_list *drawn, failure *why) {
    const plot blank = {
        .settings = &all->of->figures, .destination = f, .warnings = warnings, .why = why};
    for (size_t i = 0; i < all->figures.figures.count; i++) {
        plot p = blank;
        p.current.described = all->figures.figures.items[i];
        if (p.current.described->on_request)
            continue;
        write_script(&p, all);
        if (p.failed)
            return false;
        if (!LIST_PUSH(*drawn, p.current))
            return FAIL_MEMORY(why);
    }
    const size_t written =
        drawn->count && run_gnuplot(&blank, drawn, all->of->threads) ? drawn->count : 0;
    drawn->count = 0;
    for (size_t i = 0; i < written; i++)
        if (collect(&blank, drawn->items[i].described->name))
            drawn->items[drawn->count++] = drawn->items[i];
    return true;
}
