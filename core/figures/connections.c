#include "figures/connections.h"

#include "figures/kinds.h"

/* Tangencies crowd together. A figure labels so many, and none within so many inches of another. */
enum { MOST_MARKED = 6 };
#define MARKS_APART 0.3

void tangencies_mark(const plot *p, size_t variable, marks *points) {
    const connection_list *found = &p->all->connections;
    for (size_t i = 0, marked = 0; i < found->tangencies.count && marked < MOST_MARKED; i++) {
        const tangency *t = &found->tangencies.items[i];
        const connection *c = &found->connections.items[t->connection];
        const double y = t->saddles[0][variable];
        if (i > 0 && marks_clearance(points, t->parameter, y) < MARKS_APART)
            continue;
        marks_add(points, t->parameter, y,
                  &(special_point){.type = c->type, .period = c->periods[0]});
        marked++;
    }
}

/* Each connection is a bar over the values at which it exists, at the height of its number. */
static size_t add_bars(plot *p, point_type type) {
    const connection_list *found = &p->all->connections;
    size_t count = 0;
    text_format(&p->data, "$%s << END\n", point_code(type));
    for (size_t i = 0; i < found->connections.count; i++) {
        const path *rows = &found->connections.items[i].rows;
        if (found->connections.items[i].type != type)
            continue;
        interval spanned = EMPTY_INTERVAL;
        for (size_t row = 0; row < path_count(rows); row++)
            interval_include(&spanned, path_parameter(rows, row));
        text_format(&p->data, "%.12g,%zu\n%.12g,%zu\n\n", spanned.lower, i + 1, spanned.upper,
                    i + 1);

        count++;
    }
    text_add(&p->data, "END\n");
    return count;
}

#define BAR "lines lw 1.5 lc '%s'"
#define TANGENCY "points pt 7 ps 0.45 lc '#000000'"

void plot_connections(plot *p) {
    static const point_type types[] = {POINT_HOM, POINT_HET};
    static const char *const titles[] = {"homoclinic", "heteroclinic"};
    const connection_list *found = &p->all->connections;
    if (!found->connections.count)
        return;
    const parameter_range along = asked_continuation(p->all->asked)->along;
    const double count = (double)found->connections.count;
    axis heights = axis_of_words("connection", (interval){0.5, count + 0.5 + count / 50});
    heights.whole = true;
    plot_begin_stack(p, 1);

    const size_t counts[] = {add_bars(p, types[0]), add_bars(p, types[1])};
    text_add(&p->data, "$tangencies << END\n");
    for (size_t i = 0; i < found->tangencies.count; i++)
        text_format(&p->data, "%.12g,%zu\n", found->tangencies.items[i].parameter,
                    found->tangencies.items[i].connection + 1);
    text_add(&p->data, "END\n");
    plot_panel(p, (panel_layout){.x = axis_of_parameter(p->all->asked, along), .y = heights});
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        if (!counts[i])
            continue;
        plot_element(p, "$%s using 1:2 with " BAR " notitle", point_code(types[i]),
                     plot_colour(p, i));
        plot_key(p, titles[i], BAR, plot_colour(p, i));
    }
    if (found->tangencies.count) {
        plot_element(p, "$tangencies using 1:2 with " TANGENCY " notitle");
        plot_key(p, "tangency", TANGENCY);
    }
    plot_end(p, "connections",
             "Where each connection between saddles exists. The shortest are at the bottom.");
}
