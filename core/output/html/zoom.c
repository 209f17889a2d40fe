#include "output/html/zoom.h"

#include "base/names.h"
#include "output/figure_json.h"
#include "output/html/markup.h"

#include <string.h>

enum { TOLD_VARIABLES = 6, TOLD_DIGITS = 7 };

static void add_named(text *out, const char *name, number_text value) {
    text_add(out, " <br>");
    markup_name(out, name);
    text_format(out, " = %s", value.text);
}

/* The first few variables, to as many digits as their errors allow, and what else figures show. */
static void add_state(const publication *all, const listed_point *point, text *out) {
    const state_view *listed = &all->listed, *shown = &all->shown;
    const size_t told = listed->count < TOLD_VARIABLES ? listed->count : TOLD_VARIABLES;
    arena memory = {0};
    const double *values = view_of_state(listed, point->states, &memory),
                 *sizes = point->scale ? view_of_state(listed, point->scale, &memory) : NULL;
    double *room = arena_doubles(&memory, view_room(shown));
    for (size_t i = 0; !memory.failed && i < told; i++)
        add_named(out, listed->names[i],
                  value_within(values[i], sizes ? point->state_error * sizes[i] : 0, TOLD_DIGITS));
    if (all->has_shown && !memory.failed) {
        values =
            view_apply(shown, (placed_state){point->states, .parameters = point->parameters}, room);
        for (size_t i = 0; i < shown->count; i++)
            if (name_find(shown->names[i], listed->names, told) == NOT_FOUND)
                add_named(out, shown->names[i], number_rounded(values[i], TOLD_DIGITS));
    }
    out->failed = out->failed || memory.failed;
    arena_free(&memory);
}

static void add_card(const publication *all, size_t number, text *out) {
    const listed_point *point = &all->points.items[number - 1];
    const char *kind = point->proven.criticality ? point->proven.criticality : point->criticality;
    text_format(out, "<p data-card=\"%zu\"><b>%s: %s%s%s</b> <br>period %zu, %s %zu%s ", number,
                point->code, point->name, kind ? ", " : "", kind ? kind : "", point->period,
                point->codimension == 2 ? "curve" : "branch", point->carrier + 1,
                point->proven.lower ? ", proven" : "");
    for (size_t i = 0; i < point->codimension; i++) {
        add_named(out, all->posed.plugin->parameter_names[point->varied[i]],
                  value_within(point->parameters[point->varied[i]], point->error, ALL_DIGITS));
        text_format(out, " ± %s ", error_text(point->error).text);
    }
    if (point->period > 1 || !point->multipliers) /* it is no single fixed point */
        text_add(out, "<br>one of its states: ");
    add_state(all, point, out);
    text_add(out, "</p>\n");
}

/* One for each special point that the figure marks. */
static void add_cards(const publication *all, const figure *of, text *out) {
    bool *marked = calloc(all->points.count + 1, sizeof *marked);
    out->failed = out->failed || !marked;
    for (size_t i = 0; marked && i < of->panels.count; i++)
        for (size_t k = 0; k < of->panels.items[i]->layers.count; k++)
            marked[of->panels.items[i]->layers.items[k]->point] = true;
    for (size_t number = 1; marked && number <= all->points.count; number++)
        if (marked[number])
            add_card(all, number, out);
    free(marked);
}

/* Its `box` is in parts of the picture. */
static json_t *of_frame(const drawn_figure *drawn, const drawn_panel *at) {
    size_t index = 0;
    while (drawn->described->panels.items[index] != at->bound.described)
        index++;
    const double box[] = {at->left / drawn->width, at->top / drawn->height,
                          at->right / drawn->width, at->bottom / drawn->height};
    const double ranges[] = {at->x.lower, at->x.upper, at->y.lower, at->y.upper};
    return json_pack("{so s[oo] so so s[bb]}", "panel", json_of_count(index), "names",
                     json_of_text(at->bound.axes[ALONG_X].name),
                     json_of_text(at->bound.axes[ALONG_Y].name), "box",
                     json_of_numbers(COUNT_OF(box), box), "ranges", json_of_pairs(2, ranges), "log",
                     at->log_x, at->log_y);
}

/* No label of the user's can end the element. */
static void add_json(text *out, const char *json) {
    text_add(out, "<script type=\"application/json\">");
    for (const char *sign = NULL; (sign = strchr(json, '<')); json = sign + 1) {
        text_append(out, json, (size_t)(sign - json));
        text_add(out, "\\u003c");
    }
    text_add(out, json);
    text_add(out, "</script>\n");
}

bool zoom_data_of(publication *all, const drawn_figure *drawn, text *out) {
    if (!drawn->described->zoomable || !drawn->panel_count)
        return false;
    json_t *frames = json_array();
    for (size_t i = 0; i < drawn->panel_count; i++)
        json_push(&frames, of_frame(drawn, &drawn->panels[i]));
    figure_data data = {0};
    out->failed = !figure_data_close_up(all, drawn->described, frames, &data) || out->failed;
    text_add(out, "<div class=\"zoom-data\" hidden data-columns=\"");
    markup_base64(out, &data.columns);
    text_add(out, "\">\n");
    add_json(out, text_string(&data.json));
    add_cards(all, drawn->described, out);
    text_add(out, "</div>\n");
    figure_data_free(&data);
    return true;
}
