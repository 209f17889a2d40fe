#include "run/output_figures.h"

#include "base/files.h"
#include "base/names.h"
#include "model/evaluation/outputs.h"

enum { MOST_PANELS = 4 };

figure_panel *output_panel(publication *out, figure described, figure_axis x, size_t output) {
    const file_path name = path_format("%s-%zu", described.name, output / MOST_PANELS + 1);
    if (output >= MOST_PANELS)
        described.name = name.text;
    figure *stack = figure_find(&out->figures, described.name);
    const figure_axis y = {.kind = AXIS_VARIABLE, .name = out->posed.outputs->names[output]};
    return panel_add(stack ? stack : figure_add(&out->figures, described),
                     (figure_panel){.x = x, .y = y});
}

/* `edges` has x, the least and the greatest value of each of `count` rows. */
static void take_outline(layer *to, size_t count, const double *edges, double *pairs) {
    bool wide = false;
    for (size_t i = 0; i < count; i++, edges += 3) {
        double *back = pairs + 2 * (2 * count - 1 - i);
        pairs[2 * i] = back[0] = edges[0];
        pairs[2 * i + 1] = edges[1];
        back[1] = edges[2];
        wide = wide || edges[1] < edges[2];
    }
    if (wide && count > 1)
        layer_take_pairs(to, 2 * count, pairs);
}

/* An outline ends where a value is missing, and where x turns back, or it would cross itself. */
void output_band(figure_panel *to, layer described, const table *t, size_t first, size_t count) {
    const size_t least = table_column(t, path_format("%s_min", to->y.name).text),
                 most = table_column(t, path_format("%s_max", to->y.name).text);
    arena scratch = {0};
    table_row cursor;
    double *edges = arena_doubles(&scratch, 3 * count), *pairs = arena_doubles(&scratch, 4 * count);
    described.kind = LAYER_FILL;
    described.name = "least to greatest";
    layer *band = layer_add(to, described);
    if (least != NOT_FOUND && most != NOT_FOUND && table_open(t, &scratch, &cursor)) {
        size_t from = 0;
        for (size_t i = 0; i < count; i++) {
            const double *cells = table_read(&cursor, first + i);
            double *own = edges + 3 * i;
            vector_copy(3, (const double[]){cells[0], cells[least], cells[most]}, own);
            const bool missing = !vector_finite(3, own);
            if (missing || (i >= from + 2 && (own[0] - own[-3]) * (own[-3] - own[-6]) < 0)) {
                take_outline(band, i - from, edges + 3 * from, pairs);
                from = missing ? i + 1 : i - 1;
            }
        }
        take_outline(band, count - from, edges + 3 * from, pairs);
    }
    to->owner->memory.failed = to->owner->memory.failed || scratch.failed;
    arena_free(&scratch);
}
