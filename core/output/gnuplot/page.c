#include "output/gnuplot/page.h"

#include "base/number.h"

#include <string.h>

/* In inches. */
#define EDGE 0.05
#define LINE 0.18 /* of a label */
#define KEY_LINE 0.175
#define KEY_SAMPLE 0.36 /* with the space after it */
#define KEY_GAP 0.14
#define TICK_ROOM 0.16 /* between a frame and its ticks' labels, with some space after those */
#define X_TICK_ROOM 0.27
#define HEADING 0.23 /* above a panel, for its letter */
#define BAR_GAP 0.1
#define BAR_WIDTH 0.14
#define LEAST_PANEL 1.2 /* as a height that the user did not set */
/* A label that is shorter than this stands upright beside its axis. */
#define UPRIGHT_LABEL 0.3
/* About what the labels take from a page. Ticks are chosen before that is known. */
#define USUAL_MARGINS 0.9
/* Labels have 10 points between these two widths. They grow with a wider page, and on a narrower
 * one shrink as far as 8 points. */
#define NARROW_PAGE 4.6
#define BROAD_PAGE 7.5
#define LEAST_SCALE 0.8
/* The usual widths of a page and of a column of tiles, and the least of that. */
#define WIDE 5.5
#define SQUARISH 4.6
#define TILE 3.7
#define NARROWEST_TILE 3.0

static double scale_at(double inches) {
    return inches > BROAD_PAGE ? inches / BROAD_PAGE : clamp(inches / NARROW_PAGE, LEAST_SCALE, 1);
}

static double page_width(const plot *p, double usual) {
    const double inches = p->settings->width / MM_PER_INCH;
    return inches > 0 ? inches / scale_at(inches) : usual;
}

static page_shape shape_of(const plot *p, const fitted_panel *first, size_t count) {
    const figure *described = p->current.described;
    const bool of_states = first->bound.axes[ALONG_X].kind == AXIS_VARIABLE,
               barred = has_axis(first, ALONG_BAR);
    page_shape made = {.width = WIDE, .rows = count, .columns = 1};
    if (described->shape == SHAPE_STACK) {
        made.panel_height = count > 2 ? 1.45 : count == 2 ? 1.7 : first->cells ? 1.8 : 3;
    } else if (described->shape == SHAPE_SQUARE) {
        made.width = barred ? 5 : 4.2;
        made.square = true;
    } else if (described->shape == SHAPE_PLANE) {
        if (of_states && !barred && !first->cells && !has_axis(first, ALONG_Z))
            made.width = SQUARISH;
        made.panel_height = of_states && first->cells ? 4 : 3.6;
    } else {
        const double wanted = (double)described->abreast;
        if (wanted > 1 && page_width(p, wanted * TILE) >= wanted * NARROWEST_TILE)
            made.columns = described->abreast;
        made.rows = (count + made.columns - 1) / made.columns;
        made.width = TILE * (double)made.columns;
        made.panel_height = first->cells ? 2.2 : 1.7;
        made.separate = true;
    }
    return made;
}

static double heading_of(const plot *p) {
    return p->shape.rows * p->shape.columns > 1 || p->shape.separate ? HEADING : 2 * EDGE;
}

static double key_height(const page_needs *needs) {
    return needs->key_row_count ? EDGE + KEY_LINE * (double)needs->key_row_count : 0;
}

/* All of the height but the panels' own. */
static double overhead(const plot *p, const page_needs *needs) {
    const double rows = (double)p->shape.rows;
    return key_height(needs) + rows * heading_of(p) + (p->shape.separate ? rows : 1) * needs->below;
}

static double panel_width(const plot *p, const page_needs *needs) {
    return larger(p->width / (double)p->shape.columns - needs->left - needs->right,
                  LEAST_PANEL / 2);
}

/* A page that is too low for its key and its panels grows. */
static double panel_height(const plot *p, const page_needs *needs) {
    const page_shape shape = p->shape;
    if (p->settings->height > 0)
        return larger((p->settings->height / MM_PER_INCH / p->scale - overhead(p, needs)) /
                          (double)shape.rows,
                      LEAST_PANEL / 4);
    return shape.square ? panel_width(p, needs)
                        : larger(shape.panel_height * p->width / shape.width, LEAST_PANEL);
}

void plot_begin(plot *p, const fitted_panel *first, size_t count) {
    const page_needs *needs = &p->needs;
    const page_shape shape = p->shape = shape_of(p, first, count);
    p->width = page_width(p, shape.width);
    p->scale = p->settings->width > 0 ? p->settings->width / MM_PER_INCH / p->width : 1;
    p->height = overhead(p, needs) + (double)shape.rows * panel_height(p, needs);
    p->in_space = false;
    text_free(&p->commands);
    const double pixels = p->scale * (double)figures_resolution(p->settings);
    p->current = (drawn_figure){.described = p->current.described,
                                .width = round(p->width * pixels),
                                .height = round(p->height * pixels)};
    plot_command(p, "set key at screen 0,1 left top reverse Left samplen 1.6 font ',%d'",
                 SMALL_POINTS);
    plot_command(p, "set multiplot");
}

static void set_ticks(plot *p, const char *which, const ticks *chosen_ticks, bool labelled) {
    text list = {0};
    for (const struct tick *one = chosen_ticks->items;
         one < chosen_ticks->items + chosen_ticks->count; one++)
        text_format(&list, "%s'%s' %s", list.count ? ", " : "", labelled ? one->label : "",
                    number_exact(one->value).text);
    plot_command(p, "set %stics (%s)", which, text_string(&list));
    p->commands.failed = p->commands.failed || list.failed;
    text_free(&list);
}

static void set_range(plot *p, const char *which, const axis *along) {
    plot_command(p, "unset logscale %s; set %srange [%s:%s]%s%s", which, which,
                 number_exact(along->range.lower).text, number_exact(along->range.upper).text,
                 along->log ? "; set logscale " : "", along->log ? which : "");
    if (along->lost)
        notes_warn(p->warnings, WARNING_FIGURE_INCOMPLETE,
                   along->log
                       ? "the figures leave out the values of %s that are zero or below, "
                         "since its axis is logarithmic"
                       : "%s has no value above zero in a figure, so its axis there is linear",
                   along->lost);
}

/* Each line is a label of its own, since the terminals differ in how they stack lines. */
static void put_label(plot *p, const typeset *words, double x, double y, bool turned) {
    const char *rest = words->text;
    for (size_t i = 0, count = typeset_lines(words); i < count; i++) {
        const size_t length = strcspn(rest, "\n");
        typeset line = typeset_format("%.*s", (int)length, rest);
        const double shift = LINE * ((double)i - (double)(count - 1) / 2);
        line.plain = words->plain;
        plot_command(p, "set label %s at screen %.4f,%.4f center%s front",
                     typeset_quote(&line).text, (x + (turned ? shift : 0)) / p->width,
                     (y - (turned ? 0 : shift)) / p->height, turned ? " rotate by 90" : "");
        rest += length + 1;
    }
}

static bool is_turned(const typeset *label) {
    return typeset_width(label, LABEL_POINTS) > UPRIGHT_LABEL;
}

/* Of a label beside an upright axis. */
static double thickness(const typeset *label) {
    return is_turned(label) ? LINE * (double)typeset_lines(label)
                            : typeset_width(label, LABEL_POINTS) + EDGE;
}

typedef struct rectangle {
    double left, bottom, width, height;
} rectangle;

/* Returns the room that it takes to the right of `beside`. */
static double put_bar(plot *p, const fitted_panel *in, rectangle beside, double length) {
    axis bar = in->axes[ALONG_BAR];
    ticks marked = axis_ticks(&bar, length / 1.5, false);
    typeset_wrap(&bar.label, length);
    const double reach = BAR_GAP + BAR_WIDTH + TICK_ROOM + marked.widest,
                 right = beside.left + beside.width;
    for (size_t i = 0; in->cells && i < marked.count; i++)
        marked.items[i].value =
            FIRST_SHADE + axis_part(&bar, marked.items[i].value) * (LAST_SHADE - FIRST_SHADE);
    set_range(p, "cb", in->cells ? &(axis){.range = {0, LAST_SHADE}} : &bar);
    set_ticks(p, "cb", &marked, true);
    plot_command(p,
                 "set colorbox vertical user origin screen %.4f,%.4f size screen %.4f,%.4f; set "
                 "cbtics offset -0.5,0",
                 (right + BAR_GAP) / p->width, beside.bottom / p->height, BAR_WIDTH / p->width,
                 beside.height / p->height);
    put_label(p, &bar.label, right + reach + thickness(&bar.label) / 2,
              beside.bottom + beside.height / 2, is_turned(&bar.label));
    return reach + thickness(&bar.label) + EDGE;
}

static rectangle place_of(plot *p, size_t index) {
    const page_needs *needs = &p->needs;
    const size_t row = index / p->shape.columns, column = index % p->shape.columns;
    double width = panel_width(p, needs), height = panel_height(p, needs);
    const double pitch = height + heading_of(p) + (p->shape.separate ? needs->below : 0);
    const double top = p->height - key_height(needs) - heading_of(p) - pitch * (double)row;
    const double spare = p->shape.square ? width - smaller(width, height) : 0;
    if (p->shape.square)
        width = height = smaller(width, height);
    return (rectangle){p->width * (double)column / (double)p->shape.columns + needs->left +
                           spare / 2,
                       top - height, width, height};
}

static void set_margins(plot *p, rectangle at) {
    plot_command(p, "set margins at screen %.4f, at screen %.4f, at screen %.4f, at screen %.4f",
                 at.left / p->width, (at.left + at.width) / p->width, at.bottom / p->height,
                 (at.bottom + at.height) / p->height);
}

static void put_heading(plot *p, const char *title, rectangle at) {
    const bool lettered = p->shape.rows * p->shape.columns > 1;
    const typeset letter = typeset_format("{/:Bold (%c)} ", 'a' + (int)p->current.panel_count);
    if (lettered || title)
        plot_command(p, "set label '%s%s' at screen %.4f,%.4f left front font ',%d'",
                     lettered ? letter.text : "", title ? typeset_words(title).text : "",
                     at.left / p->width, (at.bottom + at.height + 0.1) / p->height, SMALL_POINTS);
}

static void note_panel(plot *p, const fitted_panel *in, rectangle at) {
    const axis *x = &in->axes[ALONG_X], *y = &in->axes[ALONG_Y];
    const double across = p->current.width / p->width, up = p->current.height / p->height;
    p->current.panels[p->current.panel_count++] =
        (drawn_panel){.bound = in->bound,
                      .left = at.left * across,
                      .top = (p->height - at.bottom - at.height) * up,
                      .right = (at.left + at.width) * across,
                      .bottom = (p->height - at.bottom) * up,
                      .x = x->range,
                      .y = y->range,
                      .log_x = x->log,
                      .log_y = y->log};
}

/* How far the label of the last tick reaches beyond the frame. */
static double overhang(const axis *x, const ticks *marked, double length) {
    const struct tick *last = marked->items + (marked->count ? marked->count - 1 : 0);
    return marked->count ? last->width / 2 - (1 - axis_part(x, last->value)) * length : 0;
}

void plot_panel(plot *p, fitted_panel *in) {
    axis *const level = &in->axes[ALONG_X], *const upright = &in->axes[ALONG_Y];
    const size_t index = p->current.panel_count;
    const bool lowest = p->shape.separate || index / p->shape.columns + 1 == p->shape.rows;
    const page_needs usual = {.left = has_axis(in, ALONG_BAR) ? 2 * USUAL_MARGINS : USUAL_MARGINS,
                              .below = USUAL_MARGINS};
    const double across = panel_width(p, &usual), up = panel_height(p, &usual);
    const ticks x = axis_ticks(level, across, true), y = axis_ticks(upright, up, false);
    const rectangle at = place_of(p, index);
    page_needs *needs = &p->needs;
    typeset_wrap(&level->label, across);
    typeset_wrap(&upright->label, up + heading_of(p) / 2);
    plot_command(
        p, "unset label; unset arrow; unset object; unset colorbox; unset for [i=1:%d] pixmap i",
        MAX_BOUND_PANELS);
    set_margins(p, at);
    set_range(p, "x", level);
    set_range(p, "y", upright);
    set_ticks(p, "x", &x, lowest);
    set_ticks(p, "y", &y, true);
    plot_command(p, "set xtics offset 0,0.3; set ytics offset 0.5,0");
    const double label_height = LINE * (double)typeset_lines(&level->label);
    if (lowest)
        put_label(p, &level->label, at.left + at.width / 2,
                  at.bottom - X_TICK_ROOM - label_height / 2, false);
    put_label(p, &upright->label, at.left - needs->left + EDGE + thickness(&upright->label) / 2,
              at.bottom + at.height / 2, is_turned(&upright->label));
    put_heading(p, in->bound.described->title, at);
    const double right = has_axis(in, ALONG_BAR) ? put_bar(p, in, at, up)
                                                 : EDGE + larger(EDGE, overhang(level, &x, across));
    needs->left = larger(needs->left, EDGE + thickness(&upright->label) + y.widest + TICK_ROOM);
    needs->right = larger(needs->right, right);
    needs->below = larger(needs->below, X_TICK_ROOM + label_height + EDGE);
    note_panel(p, in, at);
    in->width = at.width;
    in->height = at.height;
}

/* The box is seen from above its corner. Its far edges are pale, since the data lie before them. */
void plot_space(plot *p, const fitted_panel *in) {
    const axis *axes = in->axes;
    const bool bar = has_axis(in, ALONG_BAR);
    const page_needs usual = {.left = bar ? 2 * USUAL_MARGINS : USUAL_MARGINS};
    const double across = panel_width(p, &usual),
                 up = smaller(panel_height(p, &usual), 1.3 * across);
    const ticks marked[] = {axis_ticks(&axes[0], 0.5 * across, true),
                            axis_ticks(&axes[1], 0.42 * across, true),
                            axis_ticks(&axes[2], 0.4 * up, false)};
    rectangle at = place_of(p, 0);
    at.bottom += larger(0, at.height - up) / 2;
    at.height = smaller(at.height, up);
    page_needs *needs = &p->needs;
    typeset labels[] = {axes[0].label, axes[1].label, axes[2].label};
    p->in_space = true;
    for (size_t i = 0; i < 3; i++) {
        const char which[] = {"xyz"[i], '\0'};
        set_range(p, which, &axes[i]);
        set_ticks(p, which, &marked[i], true);
        typeset_wrap(&labels[i], i < 2 ? 0.45 * across : 0.7 * up);
    }
    plot_command(p, "set margins 0,0,0,0; set origin %.4f,%.4f; set size %.4f,%.4f",
                 at.left / p->width, at.bottom / p->height, at.width / p->width,
                 at.height / p->height);
    plot_command(p, "set view 65,325,1.27,1.0; set xyplane relative 0; unset colorbox");
    plot_command(p, "set grid xtics ytics ztics vertical lt 1 lc '#dddddd' lw 0.4");
    plot_command(p, "set border 21 back; set xtics offset 0.3,-0.3 left; set ytics offset "
                    "-0.3,-0.3 right; set ztics offset 0.6,0");
    const double lines =
        larger((double)typeset_lines(&labels[0]), (double)typeset_lines(&labels[1]));
    const double level = at.bottom + 0.1 * at.height - LINE * (1 + lines / 2);
    put_label(p, &labels[0], at.left + 0.78 * at.width, level, false);
    put_label(p, &labels[1], at.left + 0.1 * at.width, level, false);
    put_label(p, &labels[2], EDGE + thickness(&labels[2]) / 2, at.bottom + 0.55 * at.height,
              is_turned(&labels[2]));
    const rectangle upper = {at.left, at.bottom + 0.35 * at.height, at.width, 0.55 * at.height};
    const double right = bar ? put_bar(p, in, upper, 0.55 * up) : 0;
    needs->left =
        EDGE + thickness(&labels[2]) + larger(marked[1].widest, marked[2].widest) + TICK_ROOM;
    needs->right = larger(right, marked[0].widest + TICK_ROOM);
    needs->below = larger(0, LINE * (1 + lines) + EDGE - 0.1 * up);
}

static double entry_width(const typeset *title) {
    return KEY_SAMPLE + typeset_width(title, SMALL_POINTS) + KEY_GAP;
}

void plot_key(plot *p, const key_entry *entries, size_t count) {
    page_needs *needs = &p->needs;
    size_t row = 0;
    double filled = 0;
    for (const key_entry *one = entries; one < entries + count; one++) {
        const typeset title = typeset_words(one->words);
        if (filled > 0 && filled + entry_width(&title) > p->width) {
            row++;
            filled = 0;
        }
        if (row == MAX_KEY_ROWS)
            return;
        const double free = p->width - needs->key_rows[row],
                     start = clamp((free + needs->left - needs->right + KEY_GAP) / 2, 0,
                                   larger(free, 0) + KEY_GAP / 2);
        plot_element(p, "keyentry with %s title '%s' at %.4f,%.4f", one->style, title.text,
                     (start + filled + KEY_SAMPLE) / p->width,
                     1 - (EDGE + KEY_LINE * ((double)row + 0.5)) / p->height);
        filled += entry_width(&title);
        needs->key_rows[row] = larger(needs->key_rows[row], filled);
        needs->key_row_count = row + 1;
    }
}
