#include "bifurcation/curves/analysis.h"

#include "base/files.h"
#include "bifurcation/branches/analysis.h"
#include "bifurcation/cycles/multipliers.h"

#include <string.h>

/* Darker than a plane's colours. */
static const rgb colours[POINT_TYPES] = {
    [POINT_LP] = 0x007A58, [POINT_PD] = 0xC24E00,  [POINT_NS] = 0x00609C, [POINT_BP] = COLOUR_BLACK,
    [POINT_BC] = 0x8A2B8F, [POINT_HOM] = 0x6B4A00, [POINT_HET] = 0x4B4B8F};
enum { TONGUE_COLOUR = 0xB0226B };

enum { MANNER_SUBCRITICAL = 1, MANNER_UNSTABLE = 2, MANNER_BOTH, MANNERS };

static unsigned manner_of(const bifurcation_curve *b, size_t row) {
    if (b->type == POINT_HOM || b->type == POINT_HET) /* its cycle is always a saddle */
        return 0;
    const path *rows = &b->rows;
    /* A special point has neither sign, so the step takes after its other row. */
    const double *kept = path_kept(rows, rows->labels.items[row] ? row + 1 : row);
    return (kept[KEPT_CRITICALITY] == CRITICALITY_SUB ? MANNER_SUBCRITICAL : 0U) |
           (kept[KEPT_STABILITY] != STABILITY_SINK ? MANNER_UNSTABLE : 0U);
}

static layer *add_stretches(figure_panel *panel, const bifurcation_curve *b, const table *rows,
                            unsigned manner) {
    const bool tongue = b->rotation.laps > 0;
    const layer_style style = {.colour = tongue ? TONGUE_COLOUR : colours[b->type],
                               .width = manner & MANNER_UNSTABLE ? 0.8
                                        : tongue                 ? 1.3
                                                                 : 2,
                               .dashes = manner & MANNER_SUBCRITICAL ? LINE_DASHED : LINE_SOLID};
    layer *lines = layer_add(panel, (layer){.kind = LAYER_LINES,
                                            .style = style,
                                            .name = tongue ? "tongue" : point_name(b->type),
                                            .label = tongue ? NULL : point_code(b->type),
                                            .table = rows});
    bool super = false;
    for (size_t row = 0; row + 1 < path_count(&b->rows); row++)
        if (manner_of(b, row) == manner) {
            layer_take(lines, row, 2);
            super = super || path_kept(&b->rows, row)[KEPT_CRITICALITY] == CRITICALITY_SUPER;
        }
    const bool sub = manner & MANNER_SUBCRITICAL;
    if (!tongue && (sub || super))
        lines->label = arena_format(&panel->owner->memory, "%s, %s", point_code(b->type),
                                    criticality_name(sub ? CRITICALITY_SUB : CRITICALITY_SUPER));
    return lines;
}

/* The plain stretches come first, so that the key names the types and then explains each manner. */
static void add_curves(publication *out, figure_panel *panel, const diagram *d) {
    static const char *const words[MANNERS] = {NULL, "subcritical", "already unstable",
                                               "subcritical, already unstable"};
    unsigned named = 0, explained = 0;
    for (unsigned manner = 0; manner < MANNERS; manner++)
        for (size_t i = 0; i < d->curves.count; i++) {
            const bifurcation_curve *b = &d->curves.items[i];
            const unsigned type = point_bit(b->rotation.laps ? POINT_TYPES : b->type);
            layer *lines =
                add_stretches(panel, b, published_table(out, "curve-%zu", i + 1), manner);
            if (!lines->pieces.count)
                continue;
            /* Two manners that the key has need no entry for both. */
            lines->manner =
                words[manner == MANNER_BOTH && explained == manner ? MANNER_SUBCRITICAL : manner];
            lines->unkeyed = lines->manner && named & type;
            named |= type;
            explained |= manner == MANNER_BOTH ? 0 : manner;
        }
}

/* At its root, where both edges give the same mark. */
static void mark_tongue(figure_panel *panel, const bifurcation_curve *edge, const table *rows) {
    const file_path ratio = path_format("%zu/%zu", edge->rotation.turns, edge->rotation.laps);
    for (size_t end = 0; edge->rotation.laps && end < 2; end++)
        if (edge->rows.ends[end] == END_JOINED)
            layer_take(
                layer_add(panel, (layer){.kind = LAYER_MARK, .name = ratio.text, .table = rows}),
                end ? path_count(&edge->rows) - 1 : 0, 1);
}

void draw_curves(const run *r, publication *out) {
    const diagram *d = &continuation_of(r)->found;
    if (!d->curves.count)
        return;
    const figure described = {.name = "curves",
                              .caption = "The bifurcation curves, dashed where subcritical.",
                              .shape = SHAPE_PLANE,
                              .rank = 40,
                              .prominence = 7,
                              .zoomable = true};
    figure_panel *panel = panel_add(
        figure_add(&out->figures, described),
        (figure_panel){.x = parameter_axis(out->posed.plugin, continuation_of(r)->request.along),
                       .y = parameter_axis(out->posed.plugin, curves_of(r)->across)});
    add_curves(out, panel, d);
    for (size_t i = 0; i < d->curves.count; i++)
        mark_tongue(panel, &d->curves.items[i], published_table(out, "curve-%zu", i + 1));
    /* The shortest periods have the first choice of places for their labels. */
    for (size_t period = 1, next = SIZE_MAX; period < SIZE_MAX; period = next, next = SIZE_MAX)
        for (size_t i = 0; i < out->points.count; i++) {
            const listed_point *point = &out->points.items[i];
            if (point->period > period && point->period < next)
                next = point->period;
            if (point->period == period && point->codimension == 2)
                mark_listed(panel, out, i, 1);
        }
}

figure_panel *curves_underlay(publication *out, figure_axis x, figure_axis y) {
    figure_panel *panel = panel_find(&out->figures, "curves");
    if (!panel || !((!strcmp(panel->x.name, x.name) && !strcmp(panel->y.name, y.name)) ||
                    (!strcmp(panel->x.name, y.name) && !strcmp(panel->y.name, x.name))))
        return NULL;
    panel->x = x;
    panel->y = y;
    figure_find(&out->figures, "curves")->caption =
        "The bifurcation curves, dashed where subcritical, over what becomes of the orbit from the "
        "start.";
    return panel;
}
