#include "figures/manifolds.h"

#include "figures/kinds.h"
#include "model/evaluation/turns.h"

/* States that lie within this part of the axes of the last one drawn add nothing to a picture. */
#define UNSEEN 1e-3

static interval bounds_of(const plot *p, size_t variable) {
    const variable_bounds own = problem_bounds(&p->all->asked->posed, variable);
    return isfinite(own.upper - own.lower) ? (interval){own.lower, own.upper}
                                           : (interval){0, turn_length(p->plugin, variable)};
}

static axis axis_of(const plot *p, size_t variable) {
    return axis_of_span(p->all->asked, variable, bounds_of(p, variable));
}

static double in_picture(const plot *p, size_t variable, const double *x) {
    const interval range = bounds_of(p, variable);
    const double middle = (range.lower + range.upper) / 2;
    return x[variable] >= range.lower && x[variable] <= range.upper
               ? x[variable]
               : middle + turn_difference(p->plugin, variable, x[variable], middle);
}

/* A blank line parts the pieces. */
static void add_polyline(plot *p, const polyline *line, const size_t *shown) {
    const size_t n = p->plugin->variable_count, *pieces = line->pieces.items;
    const double *drawn = NULL;
    const axis axes[] = {axis_of(p, shown[0]), axis_of(p, shown[1])};
    for (size_t i = 0; !p->rehearsing && i < line->pieces.count; i++) {
        const double *x = line->states.items + i * n;
        const bool last = i + 1 == line->pieces.count || pieces[i + 1] != pieces[i];
        bool seen = last || !drawn;
        for (size_t k = 0; k < 2 && !seen; k++)
            seen = fabs(axis_part(&axes[k], x[shown[k]]) - axis_part(&axes[k], drawn[shown[k]])) >
                   UNSEEN;
        if (seen) {
            text_format(&p->data, "%.10g,%.10g\n%s", x[shown[0]], x[shown[1]], last ? "\n" : "");
            drawn = last ? NULL : x;
        }
    }
}

static void draw_block(plot *p, const char *block, const char *title, const char *style) {
    plot_element(p, "$%s using 1:2 with %s notitle", block, style);
    plot_key(p, title, "%s", style);
}

static void draw_kind(plot *p, manifold_kind kind, const size_t *shown, const char *colour) {
    const manifold_list *found = &p->all->manifolds;
    size_t states = 0;
    text_format(&p->data, "$%s << END\n", manifold_name(kind));
    for (size_t i = 0; i < found->manifolds.count; i++)
        if (found->manifolds.items[i].kind == kind) {
            add_polyline(p, &found->manifolds.items[i].line, shown);
            states += found->manifolds.items[i].line.pieces.count;
        }
    text_add(&p->data, "END\n");
    if (states)
        draw_block(p, manifold_name(kind), manifold_name(kind),
                   !p->settings->greyscale   ? path_format("lines lw 0.8 lc '%s'", colour).text
                   : kind == MANIFOLD_STABLE ? "lines lw 1 lc '#000000'" DASHED
                                             : "lines lw 1.1 lc '#000000'");
}

static void draw_critical(plot *p, const size_t *shown) {
    const polyline *const lines[] = {&p->all->manifolds.critical,
                                     &p->all->manifolds.critical_image};
    static const char *const titles[] = {"critical curve", "its image"};
    for (size_t i = 0; i < COUNT_OF(lines) && lines[i]->pieces.count; i++) {
        text_format(&p->data, "$critical%zu << END\n", i);
        add_polyline(p, lines[i], shown);
        text_add(&p->data, "END\n");
        draw_block(p, path_format("critical%zu", i).text, titles[i],
                   path_format("lines lw 1.2 lc '#999999'%s", i                        ? ""
                                                              : p->settings->greyscale ? DOTTED
                                                                                       : DASHED)
                       .text);
    }
}

static void draw_cycles(plot *p, const size_t *shown) {
    static const int symbols[] = {
        [STABILITY_SINK] = 7, [STABILITY_SADDLE] = 2, [STABILITY_SOURCE] = 6};
    const cycle_list *found = &p->all->manifolds.cycles;
    const size_t n = p->plugin->variable_count, period = asked_manifolds(p->all->asked)->period;
    for (stability kind = STABILITY_SINK; kind < COUNT_OF(symbols); kind++) {
        size_t count = 0;
        text_format(&p->data, "$%s << END\n", stability_name(kind));
        for (size_t at = 0; at < found->cycles.count * period; at++) {
            const found_cycle *one = &found->cycles.items[at / period];
            const double *x = one->states + at % period * n;
            if (one->kind == kind && ++count)
                text_format(&p->data, "%.10g,%.10g\n", in_picture(p, shown[0], x),
                            in_picture(p, shown[1], x));
        }
        text_add(&p->data, "END\n");
        if (count)
            draw_block(p, stability_name(kind), stability_name(kind),
                       path_format("points pt %d ps 0.9 lw 1.6 lc '#000000'", symbols[kind]).text);
    }
}

void manifolds_draw(plot *p, size_t across, size_t up, bool over_colour) {
    const size_t shown[] = {across, up};
    if (!asked_manifolds(p->all->asked))
        return;
    if (!over_colour)
        draw_critical(p, shown);
    draw_kind(p, MANIFOLD_STABLE, shown, over_colour ? "#00305C" : "#0072B2");
    draw_kind(p, MANIFOLD_UNSTABLE, shown, over_colour ? "#B02000" : "#D55E00");
    draw_cycles(p, shown);
}

void plot_manifolds(plot *p) {
    const manifold_list *found = &p->all->manifolds;

    if (!found->manifolds.count && !found->critical.pieces.count)
        return;
    plot_begin(p, SQUARISH_PAGE);
    plot_panel(p, (panel_layout){.x = axis_of(p, 0), .y = axis_of(p, 1)});
    manifolds_draw(p, 0, 1, false);
    plot_end(p, "manifolds",
             p->plugin->variable_count == 2
                 ? "The stable and unstable manifolds of the saddles."
                 : "The saddles' manifolds of one dimension, seen in the first two variables.");
}
