#include "run/profiles.h"

#include "base/files.h"

enum { MOST_ARRAYS = 3, MOST_PHASES = 4 };

static figure_axis index_axis(const char *words, long first, size_t count, double margin) {
    return (figure_axis){
        .kind = AXIS_COUNT,
        .name = words,
        .range = {(double)first - margin, (double)first + (double)count - 1 + margin}};
}

static void add_surface(figure *to, const table *state, const variable_array *a, const char *title,
                        bool of_eigenvector) {
    const size_t rows = a->count / a->columns;
    figure_panel *panel =
        panel_add(to, (figure_panel){.x = index_axis("second index", a->first[1], a->columns, 0.5),
                                     .y = index_axis("first index", a->first[0], rows, 0.5),
                                     .bar = number_axis(""),
                                     .palette = of_eigenvector ? PALETTE_SIGNED : PALETTE_ORDERED,
                                     .title = title});
    const layer cells = {
        .kind = LAYER_CELLS,
        .table = state,
        .x = "j",
        .y = "i",
        .shade = of_eigenvector ? "eigenvector_re" : "value",
        .grids = {{index_axis(NULL, a->first[1], a->columns, 0).range, .nodes = a->columns},
                  {index_axis(NULL, a->first[0], rows, 0).range, .nodes = rows}}};
    layer_take(layer_add(panel, cells), a->offset, a->count);
}

static void add_profile(figure *to, const table *state, const variable_array *a, const char *title,
                        bool of_eigenvector) {
    const whole_state *whole = state->source;
    const size_t n = state->rows,
                 phases = whole->period < MOST_PHASES ? whole->period : MOST_PHASES;
    const size_t lines = !of_eigenvector                                 ? phases
                         : vector_largest(n, whole->eigenvector + n) > 0 ? 2
                                                                         : 1;
    const bool second = a->columns > 1;
    figure_panel *panel =
        panel_add(to, (figure_panel){.x = index_axis("index", a->first[second], a->count, 0),
                                     .y = number_axis(""),
                                     .title = title});
    for (size_t k = 0; k < lines; k++) {
        const file_path phase = path_format("phase %zu", k), later = path_format("phase_%zu", k);
        layer line = {.kind = LAYER_LINES,
                      .style = {.colour = figure_hue(k), .width = 1.2},
                      .name = phase.text,
                      .unkeyed = lines == 1,
                      .table = state,
                      .x = second ? "j" : "i",
                      .y = k ? later.text : "value"};
        if (of_eigenvector) {
            line.style.colour = figure_hue(phases > 1 ? MOST_PHASES + k : k);
            line.name = k ? "imaginary" : "real";
            line.y = k ? "eigenvector_im" : "eigenvector_re";
        }
        layer_take(layer_add(panel, line), a->offset, a->count);
    }
}

void draw_profiles(publication *out, figure described, const table *state, const char *where) {
    if (!state)
        return;
    const whole_state *whole = state->source;
    const norm_list *norms = &out->listed.norms;
    described.shape = SHAPE_TILES;
    described.abreast = whole->eigenvector ? 2 : 1;
    described.rank = 140;
    figure *tiles = figure_add(&out->figures, described);
    for (size_t k = 0; k < norms->array_count && k < MOST_ARRAYS; k++)
        for (size_t column = 0; column < described.abreast; column++) {
            const variable_array *a = &norms->arrays[k];
            const file_path title = column
                                        ? path_format("{%s} in the critical eigenvector", a->stem)
                                        : path_format("{%s} at %s", a->stem, where);
            if (a->columns > 1 && a->count > a->columns)
                add_surface(tiles, state, a, title.text, column > 0);
            else
                add_profile(tiles, state, a, title.text, column > 0);
        }
}
