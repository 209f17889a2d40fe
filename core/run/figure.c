#include "run/figure.h"

#include <string.h>

figure_axis parameter_axis(const bifmap_plugin *plugin, parameter_range along) {
    return (figure_axis){.kind = AXIS_PARAMETER,
                         .name = plugin->parameter_names[along.parameter],
                         .range = {along.lower, along.upper},
                         .log = along.logarithmic};
}

rgb figure_hue(size_t index) {
    static const rgb hues[] = {0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7,
                               0xE69F00, 0x56B4E9, 0x000000};
    return hues[index % COUNT_OF(hues)];
}

static void keep(figure_list *all, const char **words) {
    if (*words)
        *words = arena_copy(&all->memory, *words, strlen(*words));
}

/* Notes a failure to add to a list. */
static bool added(figure_list *all, bool pushed) {
    all->memory.failed = all->memory.failed || !pushed;
    return pushed;
}

figure *figure_add(figure_list *all, figure described) {
    described.owner = all->spare_figure.owner = all->spare_panel.owner = all->spare_layer.owner =
        all;
    keep(all, &described.name);
    keep(all, &described.caption);
    for (size_t i = 0; i < MAX_USUAL; i++)
        keep(all, &described.usual[i]);
    figure *made = arena_copy(&all->memory, &described, sizeof described);
    return added(all, !all->memory.failed && LIST_PUSH(all->figures, made)) ? made
                                                                            : &all->spare_figure;
}

figure_panel *panel_add(figure *to, figure_panel described) {
    figure_list *all = described.owner = to->owner;
    keep(all, &described.x.name);
    keep(all, &described.y.name);
    keep(all, &described.z.name);
    keep(all, &described.bar.name);
    keep(all, &described.title);
    figure_panel *made = arena_copy(&all->memory, &described, sizeof described);
    return added(all, !all->memory.failed && LIST_PUSH(to->panels, made)) ? made
                                                                          : &all->spare_panel;
}

figure *figure_find(const figure_list *all, const char *name) {
    for (size_t i = 0; i < all->figures.count; i++)
        if (strcmp(all->figures.items[i]->name, name) == 0)
            return all->figures.items[i];
    return NULL;
}

figure_panel *panel_find(const figure_list *all, const char *name) {
    const figure *found = figure_find(all, name);
    return found && found->panels.count ? found->panels.items[0] : NULL;
}

layer *layer_add(figure_panel *to, layer described) {
    figure_list *all = described.owner = to->owner;
    const char **const words[] = {&described.name,    &described.manner, &described.label,
                                  &described.x,       &described.y,      &described.shade,
                                  &described.lacking, &described.picture};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        keep(all, words[i]);
    if (described.area_count) {
        figure_area *areas =
            arena_copy(&all->memory, described.areas, described.area_count * sizeof *areas);
        for (size_t i = 0; areas && i < described.area_count; i++)
            keep(all, &areas[i].name);
        described.areas = areas;
    }
    layer *made = arena_copy(&all->memory, &described, sizeof described);
    return added(all, !all->memory.failed && LIST_PUSH(to->layers, made)) ? made
                                                                          : &all->spare_layer;
}

static void add_piece(layer *to, layer_piece piece) {
    if (piece.count)
        added(to->owner, !to->owner->memory.failed && LIST_PUSH(to->pieces, piece));
}

void layer_take(layer *to, size_t first, size_t count) {
    if (!to->pieces.count) {
        add_piece(to, (layer_piece){.first = first, .count = count});
        return;
    }
    layer_piece *last = &to->pieces.items[to->pieces.count - 1];
    const bool joined = to->kind == LAYER_LINES || to->kind == LAYER_STEPS || to->closed;
    if (first < last->first || first + joined > last->first + last->count)
        add_piece(to, (layer_piece){.first = first, .count = count});
    else if (first + count > last->first + last->count)
        last->count = first + count - last->first;
}

void layer_take_states(layer *to, const bifmap_plugin *plugin, const double *parameters,
                       size_t count, const double *states) {
    if (parameters)
        parameters = arena_copy(&to->owner->memory, parameters,
                                plugin->parameter_count * sizeof *parameters);
    add_piece(to, (layer_piece){.count = count, .parameters = parameters, .states = states});
}

void layer_take_pairs(layer *to, size_t count, const double *pairs) {
    add_piece(to, (layer_piece){
                      .count = count,
                      .pairs = arena_copy(&to->owner->memory, pairs, 2 * count * sizeof *pairs)});
}

layer *mark_add(figure_panel *to, const char *code, size_t period) {
    return layer_add(
        to, (layer){.kind = LAYER_MARK,
                    .label = code,
                    .name = period > 1 ? arena_format(&to->owner->memory, "%s_{%zu}", code, period)
                                       : code});
}

static void free_figure(figure *one) {
    for (size_t i = 0; i < one->panels.count; i++) {
        figure_panel *panel = one->panels.items[i];
        for (size_t k = 0; k < panel->layers.count; k++)
            free(panel->layers.items[k]->pieces.items);
        free(panel->layers.items);
    }
    free(one->panels.items);
    free(one->key.items);
}

static bool same_words(const char *first, const char *second) {
    return first && second && strcmp(first, second) == 0;
}

static void add_to_key(figure *to, layer *one) {
    const char *name = one->unkeyed ? NULL : one->name, *manner = one->manner;
    bool name_is_new = name != NULL;
    for (size_t i = 0; i < to->key.count; i++) {
        name_is_new = name_is_new && !same_words(name, to->key.items[i]->name);
        manner = same_words(manner, to->key.items[i]->manner) ? NULL : manner;
    }
    one->key = name && manner ? arena_format(&to->owner->memory, "%s, %s", name, manner)
               : name_is_new  ? name
                              : manner;
    if (one->key || one->areas)
        added(to->owner, LIST_PUSH(to->key, one));
}

static double width_of(const layer *one) {
    return one->kind != LAYER_LINES ? 0 : one->style.width > 0 ? one->style.width : 1;
}

/* Bands and marks hide nothing, and keep their order. */
static bool lies_over(const layer *earlier, const layer *later) {
    return earlier->kind != later->kind
               ? earlier->kind > later->kind
               : earlier->kind < LAYER_BAND && width_of(earlier) >= width_of(later);
}

/* False if no layer is left. */
static bool settle_panel(figure *of, figure_panel *panel) {
    layer **layers = panel->layers.items;
    size_t kept = 0;
    for (size_t i = 0; i < panel->layers.count; i++) {
        layer *one = layers[i];
        if (!one->pieces.count && !one->cells && !(one->kind == LAYER_CELLS && one->table))
            continue;
        if (one->kind < LAYER_BAND && !one->detail)
            add_to_key(of, one);
        size_t at = kept++;
        for (; at && lies_over(layers[at - 1], one); at--)
            layers[at] = layers[at - 1];
        layers[at] = one;
    }
    panel->layers.count = kept;
    return kept > 0;
}

bool figures_settle(figure_list *all) {
    figure **figures = all->figures.items;
    size_t kept = 0;
    for (size_t i = 0; i < all->figures.count; i++) {
        figure *one = figures[i];
        bool any = false;
        for (size_t k = 0; k < one->panels.count; k++)
            any = settle_panel(one, one->panels.items[k]) || any;
        if (!any && !one->on_request) {
            free_figure(one);
            continue;
        }
        size_t at = kept++;
        for (; at && figures[at - 1]->rank > one->rank; at--)
            figures[at] = figures[at - 1];
        figures[at] = one;
    }
    all->figures.count = kept;
    return !all->memory.failed;
}

void figures_free(figure_list *all) {
    for (size_t i = 0; i < all->figures.count; i++)
        free_figure(all->figures.items[i]);
    free(all->figures.items);
    arena_free(&all->memory);
    *all = (figure_list){0};
}
