#include "output/gnuplot/drawn.h"

#include "output/gnuplot/page.h"

#include <stdio.h>

/* A figure with all its numbers read. */
typedef struct sheet {
    fitted_panel panels[MAX_BOUND_PANELS];
    size_t count;
    LIST(key_entry) key;
} sheet;

static void add_entry(plot *p, sheet *s, const char *words, const char *style) {
    key_entry added = {.words = words};
    snprintf(added.style, sizeof added.style, "%s", style);
    p->commands.failed = p->commands.failed || (words && !LIST_PUSH(s->key, added));
}

static void add_swatches(plot *p, sheet *s, const fitted_panel *in) {
    const layer *of = in->traces->of;
    for (size_t byte = 0; byte < (of->areas ? of->area_count : 1); byte++)
        if (in->used[byte])
            add_entry(p, s, of->areas ? of->areas[byte].name : of->key,
                      path_format("boxes fs solid border lc '#666666' fc '#%06x' lw 0.4",
                                  cells_colour(p, in, byte))
                          .text);
}

/* As the first panel that has the layer shows it. */
static void add_sample(plot *p, sheet *s, const layer *one) {
    for (const fitted_panel *in = s->panels; in < s->panels + s->count; in++)
        for (const trace *t = in->traces; t < in->traces + in->count; t++) {
            if (t->of != one)
                continue;
            if (one->kind == LAYER_CELLS)
                add_swatches(p, s, in);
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
        panel_fit(p, reader, &bound[i], &s->panels[i]);
        cells_shade(&s->panels[i], &reader->memory);
    }
    for (size_t i = 0; i < described->key.count; i++)
        add_sample(p, s, described->key.items[i]);
}

static void draw_layers(plot *p, const fitted_panel *in) {
    if (!p->in_space)
        marks_draw(p, in);
    if (has_axis(in, ALONG_BAR))
        set_bar_palette(p, in);
    const bool dense = raster_draw(p, in);
    if (in->cells)
        cells_draw(p, in);
    if (in->bound.axes[ALONG_Y].kind == AXIS_EXPONENT)
        plot_element(p, "0 with lines lc '#888888' lw 0.6 notitle");
    for (const trace *t = in->traces; t < in->traces + in->count; t++)
        if (t->of->kind >= (dense ? LAYER_FILL : LAYER_CLOUD) && t->of->kind < LAYER_BAND)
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
        plot_begin(p, s.panels, s.count);
        for (size_t i = 0; i < s.count; i++) {
            if (has_axis(&s.panels[i], ALONG_Z))
                plot_space(p, &s.panels[i]);
            else
                plot_panel(p, &s.panels[i]);
            if (pass)
                draw_layers(p, &s.panels[i]);
            if (!i)
                plot_key(p, s.key.items, s.key.count);
        }
    }
    p->commands.failed = p->commands.failed || failed;
    plot_end(p);
    free(s.key.items);
    arena_free(&reader.memory);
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
        drawn->count && plot_run(&blank, drawn, all->of->threads) ? drawn->count : 0;
    drawn->count = 0;
    for (size_t i = 0; i < written; i++)
        if (collect(&blank, drawn->items[i].described->name))
            drawn->items[drawn->count++] = drawn->items[i];
    return true;
}
