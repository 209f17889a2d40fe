#include "output/layer_points.h"

#include "base/files.h"
#include "base/names.h"

#include <string.h>

quantity_names figure_quantities(const publication *all, const figure *of) {
    size_t usual = 0;
    while (usual < MAX_USUAL && of->usual[usual])
        usual++;
    if (usual)
        return (quantity_names){of->usual, usual};
    return (quantity_names){all->shown.names, all->has_shown || all->shown.count < MAX_USUAL
                                                  ? all->shown.count
                                                  : MAX_USUAL};
}

double quantity_turn(const publication *all, const char *name) {
    const size_t shown = name_find(name, all->shown.names, all->shown.count),
                 listed = name_find(name, all->listed.names, all->listed.count);
    return shown != NOT_FOUND    ? view_turn(&all->shown, shown)
           : listed != NOT_FOUND ? view_turn(&all->listed, listed)
                                 : 0;
}

static figure_axis bind_axis(figure_axis described, quantity_names shown, size_t repeat) {
    if (described.kind != AXIS_SHOWN && described.kind != AXIS_EACH_SHOWN)
        return described;
    const size_t slot = described.kind == AXIS_SHOWN ? described.slot : repeat;
    described.kind = slot < shown.count ? AXIS_VARIABLE : AXIS_NONE;
    described.name = slot < shown.count ? shown.items[slot] : NULL;
    return described;
}

size_t figure_bind(const publication *all, const figure *of, bound_panel *panels) {
    const quantity_names shown = figure_quantities(all, of);
    size_t count = 0;
    for (size_t i = 0; i < of->panels.count; i++) {
        const figure_panel *one = of->panels.items[i];
        const size_t repeats = one->y.kind == AXIS_EACH_SHOWN ? shown.count : 1;
        for (size_t k = 0; k < repeats && count < MAX_BOUND_PANELS; k++) {
            bound_panel made = {one,
                                {bind_axis(one->x, shown, k), bind_axis(one->y, shown, k),
                                 bind_axis(one->z, shown, k), one->bar},
                                false,
                                k};
            made.later = made.axes[ALONG_Y].kind == AXIS_NONE;
            if (made.later)
                made.axes[ALONG_Y] = made.axes[ALONG_X];
            panels[count++] = made;
        }
    }
    return count;
}

static size_t strands_of(const layer *of) {
    return of->strands ? of->strands : 1;
}

/* Between the rows or the states of a line. */
static size_t step_of(const layer *of) {
    return strands_of(of) * (of->every ? of->every : 1);
}

static size_t line_size(const layer *of, const layer_piece *piece, size_t strand) {
    return strand < piece->count ? (piece->count - strand - 1) / step_of(of) + 1 + of->closed : 0;
}

size_t layer_size(const layer *of) {
    size_t points = 0;
    for (size_t i = 0; i < of->pieces.count; i++)
        for (size_t strand = 0; strand < strands_of(of); strand++)
            points += line_size(of, &of->pieces.items[i], strand);
    return points;
}

/* Where the numbers of a point come from: a table, or the model's states through a view. With
 * neither, they are a piece's pairs, or the parameters of its states. */
typedef struct source {
    const table *rows;
    const state_view *view;
    table_row cursor;
    double *room;
} source;

static size_t column_in(const table *t, const layer *of, const coordinate *one) {
    const char *own = (const char *[PANEL_AXES]){of->x, of->y, NULL, of->shade}[one->which];
    const figure_axis *along = &one->along;
    /* An output may have the name of another column, such as `step`. */
    for (size_t i = 0; own && along->kind == AXIS_VARIABLE && i < t->columns.count; i++)
        if (t->columns.items[i].role == ROLE_OUTPUT && strcmp(t->columns.items[i].name, own) == 0)
            return i;
    if (own)
        return table_column(t, *own == '*' ? path_format("%s%s", along->name, own + 1).text : own);
    for (size_t i = 0; along->kind < AXIS_NUMBER && i < t->columns.count; i++) {
        const column_role role = t->columns.items[i].role;
        if ((along->kind == AXIS_PARAMETER ? role == ROLE_PARAMETER
                                           : role == ROLE_STATE || role == ROLE_COORDINATE) &&
            strcmp(t->columns.items[i].name, along->name) == 0)
            return i;
    }
    return NOT_FOUND;
}

static size_t place_in(const source *from, const bifmap_plugin *plugin, const layer *of,
                       const coordinate *one) {
    const figure_axis *along = &one->along;
    if (from->rows)
        return column_in(from->rows, of, one);
    if (from->view)
        return along->kind == AXIS_VARIABLE
                   ? name_find(along->name, from->view->names, from->view->count)
                   : NOT_FOUND;
    if (of->pieces.items->pairs)
        return one->which <= ALONG_Y ? one->which : NOT_FOUND;
    return along->kind == AXIS_PARAMETER
               ? name_find(along->name, plugin->parameter_names, plugin->parameter_count)
               : NOT_FOUND;
}

static const double *numbers_at(source *from, const problem *posed, const layer_piece *piece,
                                size_t at) {
    if (from->rows)
        return table_read(&from->cursor, at);
    if (piece->pairs)
        return piece->pairs + 2 * at;
    const placed_state state = {piece->states + at * posed->plugin->variable_count,
                                .parameters =
                                    piece->parameters ? piece->parameters : posed->parameters};
    return from->view ? view_apply(from->view, state, from->room) : state.parameters;
}

/* Gives values to those of the coordinates that it has, unless they have some. */
static void read_source(layer_reader *reader, const layer *of, source from, size_t count,
                        coordinate *wanted) {
    const problem *posed = &reader->all->posed;
    arena scratch = {0};
    size_t *places = ARENA_NEW(&scratch, size_t, count), point = 0;
    bool any = false;
    for (size_t k = 0; places && k < count; k++) {
        places[k] = wanted[k].values || wanted[k].along.kind == AXIS_NONE
                        ? NOT_FOUND
                        : place_in(&from, posed->plugin, of, &wanted[k]);
        if (places[k] != NOT_FOUND)
            wanted[k].values = arena_doubles(&reader->memory, layer_size(of));
        any = any || places[k] != NOT_FOUND;
    }
    if (any && from.rows)
        table_open(from.rows, &scratch, &from.cursor);
    if (any && from.view)
        from.room = arena_doubles(&scratch, view_room(from.view));
    reader->memory.failed = reader->memory.failed || scratch.failed;
    for (size_t i = 0; any && !reader->memory.failed && i < of->pieces.count; i++)
        for (size_t strand = 0; strand < strands_of(of); strand++) {
            const layer_piece *piece = &of->pieces.items[i];
            for (size_t j = 0, size = line_size(of, piece, strand); j < size; j++, point++) {
                const size_t ahead = of->closed && j + 1 == size ? 0 : j * step_of(of);
                const double *numbers =
                    numbers_at(&from, posed, piece, piece->first + strand + ahead);
                for (size_t k = 0; k < count; k++)
                    if (places[k] != NOT_FOUND)
                        wanted[k].values[point] = numbers[places[k]];
            }
        }
    arena_free(&scratch);
}

static double turn_of(const layer_reader *reader, const figure_axis *along) {
    return along->kind == AXIS_VARIABLE ? quantity_turn(reader->all, along->name) : 0;
}

static void wrap(double turn, interval range, size_t count, double *values) {
    const interval kept = range.lower < range.upper ? range : (interval){0, turn};
    for (size_t i = 0; values && turn > 0 && i < count; i++)
        if (values[i] < kept.lower || values[i] > kept.upper)
            values[i] -= turn * round((values[i] - (kept.lower + kept.upper) / 2) / turn);
}

/* What `figures: show` chose comes first. */
const bool *layer_read(layer_reader *reader, const layer *of, size_t count, coordinate *wanted) {
    publication *all = reader->all;
    if (of->table) {
        if (table_role(of->table, ROLE_STATE) != NOT_FOUND)
            read_source(reader, of, (source){.rows = shown_table(all, of->table)}, count, wanted);
        read_source(reader, of, (source){.rows = of->table}, count, wanted);
    } else if (of->pieces.count) {
        read_source(reader, of, (source){0}, count, wanted);
        if (of->pieces.items->states) {
            read_source(reader, of, (source){.view = &all->shown}, count, wanted);
            read_source(reader, of, (source){.view = &all->listed}, count, wanted);
        }
    }
    const size_t points = layer_size(of);
    bool *ends = ARENA_NEW(&reader->memory, bool, points);
    if (reader->memory.failed)
        return NULL;
    for (size_t i = 0, end = 0; i < of->pieces.count; i++)
        for (size_t strand = 0; strand < strands_of(of); strand++) {
            end += line_size(of, &of->pieces.items[i], strand);
            ends[end - 1] = true;
        }
    for (coordinate *one = wanted; one < wanted + count; one++)
        wrap(turn_of(reader, &one->along), one->along.range, points, one->values);
    return ends;
}

double quantity_at_start(layer_reader *reader, const char *name) {
    layer_piece start = {.count = 1, .states = reader->all->posed.start};
    coordinate own = {.along = {.kind = AXIS_VARIABLE, .name = name}};
    return start.states && layer_read(reader, &(layer){.pieces = {&start, 1, 1}}, 1, &own) &&
                   own.values
               ? *own.values
               : (double)NAN;
}

bool trace_read(layer_reader *reader, const bound_panel *in, const layer *of, trace *out) {
    coordinate wanted[PANEL_AXES];
    for (size_t k = 0; k < PANEL_AXES; k++)
        wanted[k] = (coordinate){k, in->axes[k], NULL};
    if (!of->shade && of->style.colour != COLOUR_OF_BAR)
        wanted[ALONG_BAR].along.kind = AXIS_NONE;
    *out = (trace){of, layer_size(of), .ends = layer_read(reader, of, PANEL_AXES, wanted)};
    for (size_t k = 0; k < PANEL_AXES; k++) {
        out->values[k] = wanted[k].values;
        out->turns[k] = turn_of(reader, &wanted[k].along);
        if (!out->ends || (!of->cells && wanted[k].along.kind != AXIS_NONE && !wanted[k].values))
            return false;
    }
    double *y = out->values[ALONG_Y];
    for (size_t at = 0; in->later && at < out->points; at++)
        y[at] = out->ends[at] ? (double)NAN : y[at + 1];
    return true;
}

bool trace_has(const trace *t, size_t point) {
    for (size_t k = 0; k < PANEL_AXES; k++)
        if (t->values[k] && !isfinite(t->values[k][point]))
            return false;
    return true;
}

bool trace_joins(const trace *t, size_t point) {
    if (t->ends[point])
        return false;
    for (size_t k = 0; k < PANEL_AXES; k++)
        if (t->turns[k] > 0 &&
            fabs(t->values[k][point + 1] - t->values[k][point]) > t->turns[k] / 2)
            return false;
    return trace_has(t, point) && trace_has(t, point + 1);
}
