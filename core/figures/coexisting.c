#include "figures/coexisting.h"

#include "base/vector.h"
#include "figures/cloud.h"
#include "figures/raster.h"

/* The attractors that last longest have a colour each, and all others share the next. */
enum { OWN_COLOURS = 6, COLOURS };

/* The id with each colour of its own, or 0. */
typedef struct legend {
    size_t tracks[OWN_COLOURS];
    bool grey;
} legend;

static legend legend_of(const plot *p, bool grey) {
    const coexistence *found = &p->all->coexisting;
    legend key = {.grey = grey};
    for (size_t track = 1, used = 0; track <= found->tracks.count && used < OWN_COLOURS; track++)
        if (coexistence_rank(found, track, OWN_COLOURS) < OWN_COLOURS)
            key.tracks[used++] = track;
    return key;
}

static size_t colour_of(const legend *key, size_t track) {
    size_t colour = 0;
    while (colour < OWN_COLOURS && key->tracks[colour] != track)
        colour++;
    return colour;
}

static const char *ink(const plot *p, const legend *key, size_t colour) {
    return key->grey ? cloud_ink(p, true) : plot_colour(p, colour);
}

static bool is_used(const plot *p, size_t colour) {
    return colour < p->all->coexisting.tracks.count;
}

/* `with_symbols` if the points are drawn with those of greyscale. */
static void add_key(plot *p, const legend *key, bool with_symbols) {
    for (size_t colour = 0; !key->grey && colour < COLOURS && is_used(p, colour); colour++)
        plot_key(p,
                 colour < OWN_COLOURS ? path_format("attractor %zu", key->tracks[colour]).text
                                      : "others",
                 "points pt %d ps 0.6 lc '%s'", with_symbols ? plot_symbol(p, colour) : 7,
                 plot_colour(p, colour));
}

extent coexisting_extent(const plot *p, size_t variable) {
    const coexistence *found = &p->all->coexisting;
    extent all = EMPTY_EXTENT;
    for (size_t cell = 0; cell < found->done; cell++)
        for (size_t k = 0; k < found->slices[cell].attractors.count; k++) {
            const attractor *seen = &found->slices[cell].attractors.items[k].seen;
            for (size_t at = 0; at < seen->point_count; at++)
                extent_include(&all, seen->points[at * p->plugin->variable_count + variable]);
        }
    return all;
}

static size_t point_total(const coexistence *found) {
    size_t total = 0;
    for (size_t cell = 0; cell < found->done; cell++)
        for (size_t k = 0; k < found->slices[cell].attractors.count; k++)
            total += found->slices[cell].attractors.items[k].seen.point_count;
    return total;
}

static void fill(const plot *p, const raster_source *source, size_t colour, raster *picture) {
    const coexistence *found = &p->all->coexisting;
    for (size_t cell = 0; cell < found->done; cell++)
        for (size_t k = 0; k < found->slices[cell].attractors.count; k++) {
            const sighting *one = &found->slices[cell].attractors.items[k];
            if (colour_of(source->context, one->track) == colour)
                raster_add(p, picture, cell, one->seen.points + source->variable,
                           one->seen.point_count);
        }
}

static void draw_image(plot *p, const panel *frame, size_t variable, const legend *key) {
    raster_source source = {
        key->grey ? "sweep-density" : "sweep-attractors", variable, {NULL}, 0, fill, key};
    for (; source.ink_count < COLOURS && is_used(p, source.ink_count); source.ink_count++)
        source.inks[source.ink_count] = ink(p, key, source.ink_count);
    raster_draw(p, frame, &source);
}

/* A gnuplot condition: whether the id in this column has the colour. */
static file_path has_colour(const legend *key, size_t colour, size_t column) {
    if (colour < OWN_COLOURS)
        return path_format("$%zu == %zu", column, key->tracks[colour]);
    file_path condition = path_format("1");
    for (size_t own = 0; own < OWN_COLOURS; own++)
        condition = path_format("%s && $%zu != %zu", condition.text, column, key->tracks[own]);
    return condition;
}

void coexisting_draw(plot *p, const panel *frame, size_t variable, bool grey) {
    const legend key = legend_of(p, grey);
    const size_t dots = point_total(&p->all->coexisting);
    const bool dense = raster_suits(p, frame, dots);
    if (dense)
        draw_image(p, frame, variable, &key);
    for (size_t colour = COLOURS; !dense && colour-- > 0;) /* the others lie underneath */
        if (is_used(p, colour))
            plot_element(p,
                         "'%s" SWEEP_POINTS_FILE
                         "' skip 1 every %zu using 1:(%s ? $%zu : NaN) with "
                         "points pt 7 ps 0.2 lc '%s' notitle",
                         p->prefix, cloud_stride(p, frame, dots),
                         has_colour(&key, colour, p->plugin->variable_count + 2).text, variable + 2,
                         ink(p, &key, colour));
    add_key(p, &key, false);
}

/* Points and no lines, since a share jumps where an attractor ends. */
static void draw_column(plot *p, const legend *key, size_t column) {
    for (size_t colour = 0; colour < COLOURS && is_used(p, colour); colour++)
        plot_element(p,
                     "'" SWEEP_ATTRACTORS_FILE
                     "' skip 1 every %zu using 1:(%s && valid(%zu) ? $%zu "
                     ": NaN) with points pt %d ps 0.3 lw 0.5 lc '%s' notitle",
                     plot_stride(p->all->coexisting.done), has_colour(key, colour, 2).text, column,
                     column, plot_symbol(p, colour), plot_colour(p, colour));
}

#define ESCAPES "lines lc '#999999' lw 1"

void coexisting_plot_shares(plot *p) {
    const coexistence *found = &p->all->coexisting;
    if (!found->tracks.count)
        return;
    const parameter_range along = asked_sweep(p->all->asked)->axes[0].range;
    const legend key = legend_of(p, false);
    interval exponents = {0, 0};
    bool escapes = false, doubts = false;
    for (size_t cell = 0; cell < found->done; cell++) {
        escapes = escapes || found->slices[cell].escaped;
        doubts = doubts || found->slices[cell].undecided;
        for (size_t k = 0; k < found->slices[cell].attractors.count; k++)
            interval_include(&exponents, found->slices[cell].attractors.items[k].seen.exponents[0]);
    }
    exponents.lower = larger(exponents.lower, -larger(1, 3 * exponents.upper));
    const axis x = axis_of_parameter(p->all->asked, along);
    plot_begin_stack(p, 2);
    plot_panel(p, (panel_layout){
                      .x = x, .y = axis_of_words("share of the starts", (interval){-0.04, 1.04})});
    if (escapes) {
        plot_element(p, "'" SWEEP_SHARES_FILE "' skip 1 using 1:3 with " ESCAPES " notitle");
        plot_key(p, "escapes", ESCAPES);
    }
    if (doubts) {
        plot_element(p, "'" SWEEP_SHARES_FILE
                        "' skip 1 using 1:($4 > 0 ? $4 : NaN) with " NOT_ATTRACTING " notitle");
        plot_key(p, "undecided", NOT_ATTRACTING);
    }
    draw_column(p, &key, 5);
    add_key(p, &key, true);
    plot_panel(p, (panel_layout){
                      .x = x, .y = axis_of_words("largest exponent", interval_padded(exponents))});
    plot_element(p, "0 with lines lc '#888888' lw 0.6 notitle");
    draw_column(p, &key, 4);
    plot_end(p, "shares",
             "The share of the starts in the bounds that leads to each attractor, and its largest "
             "Lyapunov exponent.");
}
