#include "output/gnuplot/panel.h"

#include <string.h>

/* In inches. */
#define HALF_HEIGHT 0.075
#define SUBSCRIPT_DEPTH 0.02
#define PADDING 0.015
#define POINT_RADIUS 0.04
#define LINE_STEP 0.13
/* Within this distance of a point, no more than so many others have labels. */
#define CROWD_RADIUS 0.4
enum { MOST_IN_CROWD = 2 };
enum { DIRECTIONS = 16, LINE_LENGTHS = 5 };
enum { INK_NONE, INK_CLOUD, INK_LINE };
/* What a label's place costs: each step of the line to it, each cell of a curve that this line
 * crosses, and lying wholly on a cloud. */
#define STEP_COST 1.0
#define CROSSING_COST 0.3
#define CLOUD_COST 3.0
/* More than all of those, for each cell of a curve under the label. */
#define CUT_COST 100.0

/* So many sparing marks are drawn, and none but the first within so many inches of another. */
enum { MOST_SPARING = 6 };
#define SPARING_APART 0.3
/* In inches, at the top of the frame. */
#define BAND_LABELS_APART 0.19
#define BAND_BAR 0.05
#define BAND_STRIP 0.2
/* So many of the states of an orbit show where labels should not lie. */
enum { MOST_AVOIDED = 64 };
enum { MAX_MARKS = 200, INK_CELLS = 200 };

typedef struct marks {
    const fitted_panel *in;
    bool over_picture; /* every label needs a ground of its own, as one on a cloud does */
    size_t count;
    struct dot {
        double x, y; /* in inches from the panel's corner */
        const char *label;
    } items[MAX_MARKS];
    unsigned char ink[INK_CELLS][INK_CELLS]; /* a grid over the panel: what is drawn there */
} marks;

typedef struct box {
    double x, y, half_width, half_height;
} box;

static struct dot dot_of(const marks *all, const trace *t, size_t point) {
    const fitted_panel *in = all->in;
    return (struct dot){axis_part(&in->axes[ALONG_X], t->values[ALONG_X][point]) * in->width,
                        axis_part(&in->axes[ALONG_Y], t->values[ALONG_Y][point]) * in->height,
                        t->of->name ? t->of->name : ""};
}

static bool is_inside(const marks *all, double x, double y) {
    return x >= 0 && x <= all->in->width && y >= 0 && y <= all->in->height;
}

/* The distance on the page to the nearest mark; negative outside the panel. */
static double clearance(const marks *all, struct dot at) {
    if (!is_inside(all, at.x, at.y))
        return -1;
    double least = INFINITY;
    for (size_t i = 0; i < all->count; i++)
        least = fmin(least, hypot(all->items[i].x - at.x, all->items[i].y - at.y));
    return least;
}

/* False if it is outside the panel, nearer than `apart` to another, or there already. */
static bool add_mark(marks *all, const trace *t, double apart) {
    struct dot best = dot_of(all, t, 0);
    for (size_t at = 1; at < t->points; at++)
        if (clearance(all, dot_of(all, t, at)) > clearance(all, best))
            best = dot_of(all, t, at);
    if (all->count == MAX_MARKS || clearance(all, best) < apart)
        return false;
    for (const struct dot *other = all->items; other < all->items + all->count; other++)
        if (hypot(other->x - best.x, other->y - best.y) < 0.01 && !strcmp(other->label, best.label))
            return false;
    all->items[all->count++] = best;
    return true;
}

static bool overlap(box a, box b) {
    return fabs(a.x - b.x) < a.half_width + b.half_width &&
           fabs(a.y - b.y) < a.half_height + b.half_height;
}

static size_t cell_of(double inches, double length) {
    return (size_t)clamp(inches / length * INK_CELLS, 0, INK_CELLS - 1);
}

static void put_ink(marks *all, double x, double y, unsigned char kind) {
    if (!is_inside(all, x, y))
        return;
    unsigned char *cell = &all->ink[cell_of(x, all->in->width)][cell_of(y, all->in->height)];
    *cell = kind > *cell ? kind : *cell;
}

/* Narrows `parts` of a line to where one of its coordinates lies between 0 and `length`. */
static void clip(double from, double to, double length, interval *parts) {
    const double first = -from / (to - from), second = (length - from) / (to - from);
    *parts = (interval){fmax(parts->lower, fmin(first, second)),
                        fmin(parts->upper, fmax(first, second))};
}

static void avoid_line(marks *all, struct dot from, struct dot to) {
    const fitted_panel *in = all->in;
    interval parts = {0, 1};
    clip(from.x, to.x, in->width, &parts);
    clip(from.y, to.y, in->height, &parts);
    const double cells = INK_CELLS * (parts.upper - parts.lower) *
                         (fabs(to.x - from.x) / in->width + fabs(to.y - from.y) / in->height);
    const size_t pieces = cells >= 0 ? 1 + (size_t)smaller(cells, 2 * INK_CELLS) : 0;
    for (size_t i = 0; i < pieces; i++) {
        const double part = parts.lower + (parts.upper - parts.lower) * (double)i / (double)pieces;
        put_ink(all, from.x + part * (to.x - from.x), from.y + part * (to.y - from.y), INK_LINE);
    }
}

/* Discs in a row read as a line. */
static void avoid_layer(marks *all, const trace *t) {
    const layer *of = t->of;
    const unsigned char ink =
        of->kind == LAYER_POINTS && of->style.symbol == SYMBOL_DISC ? INK_LINE : INK_CLOUD;
    for (size_t at = 0; of->kind == LAYER_LINES && at < t->points; at++)
        if (trace_joins(t, at))
            avoid_line(all, dot_of(all, t, at), dot_of(all, t, at + 1));
    for (size_t first = 0, end = 0; of->kind != LAYER_LINES && first < t->points; first = end) {
        end = orbit_end(t, first);
        for (size_t at = first; at < end && at < first + MOST_AVOIDED; at++) {
            const struct dot state = dot_of(all, t, at);
            put_ink(all, state.x, state.y, ink);
        }
    }
}

static double cost_under(const marks *all, box b) {
    const double width = all->in->width, height = all->in->height;
    double counts[INK_LINE + 1] = {0};
    for (size_t i = cell_of(b.x - b.half_width, width); i <= cell_of(b.x + b.half_width, width);
         i++)
        for (size_t j = cell_of(b.y - b.half_height, height);
             j <= cell_of(b.y + b.half_height, height); j++)
            counts[all->ink[i][j]]++;
    return CUT_COST * counts[INK_LINE] +
           CLOUD_COST * counts[INK_CLOUD] /
               (counts[INK_NONE] + counts[INK_CLOUD] + counts[INK_LINE]);
}

/* A label lies on one side of its point, either next to it or at the end of a short line. */
typedef struct spot {
    const struct dot *of;
    box label;
    double line_x, line_y;
} spot;

typedef struct spot_list {
    spot items[MAX_MARKS];
    size_t count;
} spot_list;

enum { LINE_SAMPLES = 32 };

static box on_line(const spot *one, int piece) {
    const double part = (double)piece / LINE_SAMPLES;
    return (box){one->of->x + part * one->line_x, one->of->y + part * one->line_y, PADDING,
                 PADDING};
}

static bool has_line(const spot *one) {
    return one->line_x != 0 || one->line_y != 0;
}

static bool line_meets(const spot *one, box other) {
    for (int piece = 1; has_line(one) && piece <= LINE_SAMPLES; piece++)
        if (overlap(on_line(one, piece), other))
            return true;
    return false;
}

/* Whether the ends of the second's line lie on opposite sides of the first's. */
static bool straddles(const spot *first, const spot *second) {
    const double x = second->of->x - first->of->x, y = second->of->y - first->of->y;
    return (first->line_x * y - first->line_y * x) *
               (first->line_x * (y + second->line_y) - first->line_y * (x + second->line_x)) <
           0;
}

static bool is_free(const marks *all, const spot_list *taken, const spot *wanted) {
    const box own = wanted->label;
    if (own.x < own.half_width || own.x + own.half_width > all->in->width ||
        own.y < own.half_height || own.y + own.half_height > all->in->height)
        return false;
    for (size_t i = 0; i < all->count; i++)
        if (overlap(own, (box){all->items[i].x, all->items[i].y, POINT_RADIUS, POINT_RADIUS}))
            return false;
    for (const spot *other = taken->items; other < taken->items + taken->count; other++)
        if (overlap(own, other->label) || line_meets(wanted, other->label) ||
            line_meets(other, own) || (straddles(wanted, other) && straddles(other, wanted)))
            return false;
    return true;
}

/* Next to its point, a label should be nearer to that than to any other. */
static double cost_of(const marks *all, const spot *wanted) {
    const box own = wanted->label;
    double cost = cost_under(all, own);
    for (int piece = LINE_SAMPLES / 4; has_line(wanted) && piece <= LINE_SAMPLES; piece++) {
        const box at = on_line(wanted, piece);
        if (all->ink[cell_of(at.x, all->in->width)][cell_of(at.y, all->in->height)] == INK_LINE)
            cost += CROSSING_COST;
    }
    for (const struct dot *other = all->items; !has_line(wanted) && other < all->items + all->count;
         other++)
        if (hypot(other->x - own.x, other->y - own.y) <
            hypot(wanted->of->x - own.x, wanted->of->y - own.y) - PADDING)
            return cost + 2 * STEP_COST;
    return cost;
}

/* The cost of the best free spot, or infinity. */
static double find_spot(const marks *all, const struct dot *one, const spot_list *taken,
                        spot *best) {
    const typeset label = typeset_words(one->label);
    const double half_width = typeset_width(&label, SMALL_POINTS) / 2 + PADDING;
    const double half_height = HALF_HEIGHT + (strchr(one->label, '_') ? SUBSCRIPT_DEPTH : 0);
    double least = INFINITY;
    for (int steps = 0; steps < LINE_LENGTHS && least > steps * STEP_COST; steps++)
        for (int turn = 0; turn < DIRECTIONS; turn++) {
            /* The corners come first, beginning at the upper left. */
            const int sixteenths = 6 + 4 * (turn % 4) + (const int[]){0, 2, 1, 3}[turn / 4];
            const double x = cos(2 * M_PI * sixteenths / DIRECTIONS),
                         y = sin(2 * M_PI * sixteenths / DIRECTIONS),
                         longer = larger(fabs(x), fabs(y)),
                         gap = POINT_RADIUS / longer + 0.005 + steps * LINE_STEP,
                         line = steps ? gap : 0;
            const spot wanted = {one,
                                 {one->x + x * (gap + half_width / longer),
                                  one->y + y * (gap + half_height / longer), half_width,
                                  half_height},
                                 x * line,
                                 y * line};
            const double cost =
                is_free(all, taken, &wanted) ? cost_of(all, &wanted) + steps * STEP_COST : HUGE_VAL;
            if (cost < least) {
                least = cost;
                *best = wanted;
            }
        }
    return least;
}

/* A label lies on a curve only if there is no other place, and it is the first in the panel. */
static void place_labels(const marks *all, plot *p) {
    const double width = all->in->width, height = all->in->height;
    spot_list taken = {.count = 0};
    for (const struct dot *one = all->items; one < all->items + all->count; one++) {
        plot_command(p, "set label '' at graph %.4f,%.4f point pt 7 ps 0.55 lc 'black' front",
                     one->x / width, one->y / height);
        size_t crowd = 0;
        for (size_t i = 0; i < taken.count; i++)
            crowd +=
                hypot(taken.items[i].of->x - one->x, taken.items[i].of->y - one->y) < CROWD_RADIUS;
        spot found = {.of = one};
        const double cost = crowd > MOST_IN_CROWD ? HUGE_VAL : find_spot(all, one, &taken, &found);
        if (cost >= (taken.count ? CUT_COST : HUGE_VAL))
            continue;
        taken.items[taken.count++] = found;
        plot_command(p, "set label '%s' at graph %.4f,%.4f center font ',%d'%s front",
                     typeset_words(one->label).text, found.label.x / width, found.label.y / height,
                     SMALL_POINTS,
                     (all->over_picture || cost_under(all, found.label) > 0) && cost < CUT_COST
                         ? " boxed"
                         : "");
        if (has_line(&found))
            plot_command(
                p, "set arrow from graph %.4f,%.4f rto graph %.4f,%.4f nohead lw 0.5 front",
                one->x / width, one->y / height, found.line_x / width, found.line_y / height);
    }
}

/* As parts of the x axis. */
static interval span_of(const fitted_panel *in, const trace *band) {
    extent span = EMPTY_EXTENT;
    for (size_t at = 0; at < band->points; at++)
        extent_include(&span, axis_part(&in->axes[ALONG_X], band->values[ALONG_X][at]));
    return span.all;
}

/* Of bands that lie close together, only the widest has a label. */
static void draw_band(plot *p, const fitted_panel *in, const trace *band) {
    const interval own = span_of(in, band);
    const double middle = (own.lower + own.upper) / 2;
    if (own.upper < 0 || own.lower > 1)
        return;
    bool widest = band->of->name && middle > 0 && middle < 1;
    for (const trace *other = in->traces; widest && other < in->traces + in->count; other++) {
        if (other->of->kind != LAYER_BAND)
            continue;
        const interval near = span_of(in, other);
        const double excess = near.upper - near.lower - (own.upper - own.lower);
        widest = excess < 0 || (excess == 0 && other >= band) ||
                 fabs((near.lower + near.upper) / 2 - middle) * in->width >= BAND_LABELS_APART;
    }
    plot_command(p,
                 "set object rect from graph %.5f,%.4f to graph %.5f,1 front fc '#777777' fs solid "
                 "border lc '#777777' lw 0.5",
                 larger(own.lower, 0), 1 - BAND_BAR / in->height, smaller(own.upper, 1));
    if (widest)
        plot_command(p, "set label '%s' at graph %.4f,%.4f center front font ',8'",
                     typeset_words(band->of->name).text, middle,
                     1 - (BAND_BAR + BAND_STRIP) / 2 / in->height);
}

void marks_draw(plot *p, const fitted_panel *in) {
    marks all = {.in = in, .over_picture = in->cells && p->settings->greyscale};
    size_t sparing = 0;
    for (const trace *t = in->traces; t < in->traces + in->count; t++) {
        const layer *of = t->of;
        if (of->kind == LAYER_BAND)
            draw_band(p, in, t);
        else if (of->kind == LAYER_MARK && !of->sparing)
            add_mark(&all, t, 0);
        else if (of->kind == LAYER_MARK && sparing < MOST_SPARING)
            sparing += add_mark(&all, t, sparing ? SPARING_APART : 0);
        else if (of->kind != LAYER_MARK && of->kind != LAYER_CELLS && of->kind != LAYER_FILL &&
                 in->points[LAYER_MARK])
            avoid_layer(&all, t);
    }
    const size_t strip = cell_of(all.in->height - BAND_STRIP, all.in->height);
    for (size_t i = 0; in->points[LAYER_BAND] && i < INK_CELLS; i++)
        memset(&all.ink[i][strip], INK_LINE, INK_CELLS - strip);
    place_labels(&all, p);
}
