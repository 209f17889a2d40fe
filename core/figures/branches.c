#include "figures/branches.h"

#include "model/evaluation/turns.h"

/* Longer cycles would be a solid band. */
enum { LONGEST_DRAWN = 32, MOST_KEYS = 7, MOST_WINDOWS_IN_FULL = 10 };
/* In greyscale, each branch but the first carries about so many of its symbol. */
enum { SYMBOLS_ALONG = 5 };
/* No multiplier of a neutral cycle lies farther outside the unit circle. A double one is known to
 * half the digits. */
#define NEUTRAL_MARGIN 1e-6

/* In the order of the key, and the reverse of that in which they are drawn. */
typedef enum stroke { STROKE_STABLE, STROKE_NEUTRAL, STROKE_UNSTABLE, STROKES } stroke;
static const char *const stroke_names[STROKES] = {"stable", "neutral", "unstable"};
static const char *const stroke_styles[STROKES] = {"lw 1.8", "lw 2.2" DOTTED, "lw 0.9" DASHED};

/* Among many windows, the unstable parts and the points of their cycles would hide all else. */
bool branches_drawn_in_full(const plot *p, size_t period) {
    return period <= LONGEST_DRAWN && (p->all->windows.count <= MOST_WINDOWS_IN_FULL ||
                                       period == asked_continuation(p->all->asked)->period);
}

/* Near an asymptote a variable grows by its own size within a small part of the range. */
static void include_branch(const plot *p, const branch *b, size_t variable, extent *range) {
    const parameter_range along = asked_continuation(p->all->asked)->along;
    const path *rows = &b->rows;
    const bool diverges = rows->ends[0] == END_DIVERGED || rows->ends[1] == END_DIVERGED;
    for (size_t row = 0; b->period <= LONGEST_DRAWN && row < path_count(rows); row++) {
        const size_t other = row ? row - 1 : path_count(rows) > 1;
        const double moved = fabs(path_parameter(rows, row) - path_parameter(rows, other)) /
                             range_width_at(along, path_parameter(rows, row));
        for (size_t at = variable; at + 1 < rows->size; at += p->plugin->variable_count) {
            const double value = path_row(rows, row)[at];
            if (!diverges || rows->labels.items[row] ||
                fabs(value - path_row(rows, other)[at]) < 10 * moved * fabs(value))
                extent_include(range, value);
        }
    }
}

void branches_include(const plot *p, size_t variable, extent *range) {
    for (size_t i = 0; i < p->all->found.branches.count; i++)
        include_branch(p, &p->all->found.branches.items[i], variable, range);
}

static bool is_neutral(const branch *b, size_t row) {
    const double *kept = path_kept(&b->rows, row);
    for (size_t i = 0; i < branch_multiplier_count(b); i++)
        if (hypot(kept[KEPT_MULTIPLIERS + 2 * i], kept[KEPT_MULTIPLIERS + 2 * i + 1]) >
            1 + NEUTRAL_MARGIN)
            return false;
    return kept[KEPT_STABILITY] == STABILITY_NON_HYPERBOLIC;
}

/* A step is stable if either of its rows is, and neutral if both are. */
static stroke stroke_of(const plot *p, const branch *b, size_t row) {
    if (path_kept(&b->rows, row)[KEPT_STABILITY] == STABILITY_SINK ||
        path_kept(&b->rows, row + 1)[KEPT_STABILITY] == STABILITY_SINK)
        return STROKE_STABLE;
    return p->all->found.has_neutral_stretch && is_neutral(b, row) && is_neutral(b, row + 1)
               ? STROKE_NEUTRAL
               : STROKE_UNSTABLE;
}

static bool is_drawn(const plot *p, const branch *b, stroke kind) {
    return kind == STROKE_UNSTABLE ? branches_drawn_in_full(p, b->period)
                                   : b->period <= LONGEST_DRAWN;
}

/* No line joins two rows on opposite sides of an angle's seam. */
static bool crosses_seam(const plot *p, const branch *b, size_t unknown, size_t row) {
    const double length = turn_length(p->plugin, unknown % p->plugin->variable_count);
    return length > 0 && fabs(path_row(&b->rows, row + 1)[unknown] -
                              path_row(&b->rows, row)[unknown]) > length / 2;
}

void branches_avoid(const plot *p, size_t variable, marks *points) {
    for (size_t i = 0; !p->rehearsing && i < p->all->found.branches.count; i++) {
        const branch *b = &p->all->found.branches.items[i];
        const path *rows = &b->rows;
        for (size_t row = 0; row + 1 < path_count(rows); row++) {
            const size_t end = is_drawn(p, b, stroke_of(p, b, row)) ? rows->size - 1 : 0;
            for (size_t at = variable; at < end; at += p->plugin->variable_count)
                if (!crosses_seam(p, b, at, row))
                    marks_avoid_line(points, path_parameter(rows, row), path_row(rows, row)[at],
                                     path_parameter(rows, row + 1), path_row(rows, row + 1)[at]);
        }
    }
}

static bool has_cycles(const diagram *d) {
    for (size_t i = 0; i < d->branches.count; i++)
        if (d->branches.items[i].period != d->branches.items[0].period)
            return true;
    return false;
}

/* One colour for each period, or for each branch if they all have the same. */
static size_t colour_of(const diagram *d, size_t index) {
    return has_cycles(d) ? (size_t)ilogb((double)d->branches.items[index].period /
                                         (double)d->branches.items[0].period)
                         : index;
}

/* The file with a row for each point of each cycle. */
static file_path file_of(const plot *p, size_t index) {
    return *p->prefix || p->all->found.branches.items[index].period == 1
               ? path_format("%s" BRANCH_FILE, p->prefix, index + 1)
               : path_format(CYCLES_FILE, index + 1);
}

static void draw_between_seams(plot *p, size_t index, size_t unknown, size_t first, size_t last,
                               const char *style) {
    const branch *b = &p->all->found.branches.items[index];
    const size_t k = b->period, phase = unknown / p->plugin->variable_count;
    for (size_t row = first; row <= last; row++) {
        if (row < last && !crosses_seam(p, b, unknown, row))
            continue;
        if (row > first)
            plot_element(p, "'%s' skip 1 every %zu::%zu::%zu %s", file_of(p, index).text, k,
                         first * k + phase, row * k + phase, style);
        first = row + 1;
    }
}

static bool has_symbols(const plot *p, size_t colour) {
    return p->settings->greyscale && colour > 0 && !has_cycles(&p->all->found);
}

static void draw_stretch(plot *p, size_t index, size_t variable, size_t first, size_t last,
                         stroke kind) {
    const branch *b = &p->all->found.branches.items[index];
    const size_t k = b->period, colour = colour_of(&p->all->found, index);
    const file_path file = file_of(p, index),
                    style = path_format("using 1:%zu with lines lc '%s' %s notitle", variable + 2,
                                        plot_colour(p, colour), stroke_styles[kind]);
    if (turn_length(p->plugin, variable) > 0)
        for (size_t phase = 0; phase < k; phase++)
            draw_between_seams(p, index, phase * p->plugin->variable_count + variable, first, last,
                               style.text);
    else if (k == 1)
        plot_element(p, "'%s' skip 1 every ::%zu::%zu %s", file.text, first, last, style.text);
    else
        plot_element(p, "for [phase=0:%zu] '%s' skip 1 every %zu::%zu+phase::%zu+phase %s", k - 1,
                     file.text, k, first * k, last * k, style.text);
    const size_t leap = path_count(&b->rows) / SYMBOLS_ALONG + 1,
                 marked = first + (colour * leap / 3 + leap / 2) % leap;
    if (has_symbols(p, colour) && marked < last)
        plot_element(p,
                     "'%s' skip 1 every %zu::%zu::%zu using 1:%zu with points pt %d ps 0.8 lw 0.7 "
                     "lc '%s' notitle",
                     file.text, leap * k, marked * k, last * k, variable + 2,
                     plot_symbol(p, colour), plot_colour(p, colour));
}

/* The periods that share a branch's colour, such as "period 4" or "periods 4-7". */
static file_path periods_like(const diagram *d, size_t index) {
    size_t least = SIZE_MAX, most = 0;
    for (size_t i = 0; i < d->branches.count; i++) {
        const size_t period = d->branches.items[i].period;
        if (colour_of(d, i) == colour_of(d, index)) {
            least = period < least ? period : least;
            most = period > most ? period : most;
        }
    }
    return least == most ? path_format("period %zu", least)
                         : path_format("periods %zu–%zu", least, most);
}

/* Every sample is a line that the panel has. A stroke is named with the first colour that has it.
 */
static void add_key(plot *p, const unsigned *strokes_used) {
    const diagram *d = &p->all->found;
    bool keyed[MOST_KEYS] = {false};
    unsigned explained = 0;
    for (size_t i = 0; i < d->branches.count; i++) {
        const size_t colour = colour_of(d, i);
        for (stroke kind = STROKE_STABLE; colour < MOST_KEYS && kind < STROKES; kind++) {
            const bool fresh = !(explained >> kind & 1U);
            if (!(strokes_used[colour] >> kind & 1U) || (keyed[colour] && !fresh))
                continue;
            const file_path name =
                has_cycles(d) ? periods_like(d, i) : path_format("branch %zu", i + 1);
            const file_path title = d->branches.count == 1 ? path_format("%s", stroke_names[kind])
                                    : fresh ? path_format("%s, %s", name.text, stroke_names[kind])
                                            : name;
            const file_path line = has_symbols(p, colour) ? path_format("linespoints pt %d ps 0.8",
                                                                        plot_symbol(p, colour))
                                                          : path_format("lines");
            plot_key(p, title.text, "%s lc '%s' %s", line.text, plot_colour(p, colour),
                     stroke_styles[kind]);
            keyed[colour] = true;
            explained |= 1U << kind;
        }
    }
}

/* False if the branch has no stretch with this stroke. */
static bool draw_stroke(plot *p, size_t index, size_t variable, stroke wanted) {
    const branch *b = &p->all->found.branches.items[index];
    bool any = false;
    for (size_t first = 0, last = 0; is_drawn(p, b, wanted) && first + 1 < path_count(&b->rows);
         first = last) {
        const stroke kind = stroke_of(p, b, first);
        while (last + 1 < path_count(&b->rows) && stroke_of(p, b, last) == kind)
            last++;
        if (kind == wanted)
            draw_stretch(p, index, variable, first, last, kind);
        any = any || kind == wanted;
    }
    return any;
}

void branches_draw(plot *p, size_t variable) {
    const diagram *d = &p->all->found;
    unsigned strokes_used[MOST_KEYS] = {0};
    plot_element(p, "NaN notitle"); /* there may be nothing else */
    for (unsigned kind = STROKES; kind-- > 0;)
        for (size_t i = 0; i < d->branches.count; i++)
            if (draw_stroke(p, i, variable, (stroke)kind) && colour_of(d, i) < MOST_KEYS)
                strokes_used[colour_of(d, i)] |= 1U << kind;
    add_key(p, strokes_used);
}
