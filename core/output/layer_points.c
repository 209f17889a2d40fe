#include "output/layer_points.h"

#include "base/files.h"
#include "base/names.h"

#include <string.h>

/* A table with more cells than this is read anew for each column. */
enum { MOST_REMEMBERED = 1 << 21 };

void layer_reader_free(layer_reader *reader) {
    arena_free(&reader->memory);
    arena_free(&reader->scratch);
    *reader = (layer_reader){.all = reader->all};
}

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

static size_t position_in(const char *name, const char *const *names, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (strcmp(name, names[i]) == 0)
            return i;
    return NOT_FOUND;
}

/* The view that has a quantity, and where; or NULL. */
static const state_view *view_with(const publication *all, const char *name, size_t *index) {
    const state_view *const views[] = {&all->shown, &all->listed};
    for (size_t i = 0; i < COUNT_OF(views); i++) {
        *index = position_in(name, views[i]->names, views[i]->count);
        if (*index != NOT_FOUND)
            return views[i];
    }
    return NULL;
}

double quantity_turn(const publication *all, const char *name) {
    size_t index = 0;
    const state_view *view = view_with(all, name, &index);
    return view ? view_turn(view, index) : 0;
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

layer_lines layer_lines_of(layer_reader *reader, const layer *of) {
    const size_t strands = of->strands ? of->strands : 1,
                 step = strands * (of->every ? of->every : 1);
    layer_line *lines = ARENA_NEW(&reader->memory, layer_line, strands * of->pieces.count);
    layer_lines made = {.items = lines};
    for (size_t i = 0; lines && i < of->pieces.count; i++) {
        const layer_piece *piece = &of->pieces.items[i];
        for (size_t strand = 0; strand < strands && strand < piece->count; strand++) {
            const size_t count = (piece->count - strand - 1) / step + 1;
            lines[made.count++] = (layer_line){piece, piece->first + strand, step, count};
            made.points += count + of->closed;
        }
    }
    return made;
}

static bool is_of_model(const figure_axis *along) {
    return along->kind == AXIS_PARAMETER || along->kind == AXIS_VARIABLE;
}

/* `own` is the layer's word for the column. */
static size_t column_in(const table *t, const char *own, const figure_axis *along) {
    if (own)
        return table_column(t, *own == '*' ? path_format("%s%s", along->name, own + 1).text : own);
    for (size_t i = 0; is_of_model(along) && i < t->columns.count; i++) {
        const column_role role = t->columns.items[i].role;
        if ((along->kind == AXIS_PARAMETER ? role == ROLE_PARAMETER
                                           : role == ROLE_STATE || role == ROLE_COORDINATE) &&
            strcmp(t->columns.items[i].name, along->name) == 0)
            return i;
    }
    return NOT_FOUND;
}

/* What `figures: show` chose comes before the table's own. */
static layer_values find_column(layer_reader *reader, const table *t, const char *own,
                                const figure_axis *along) {
    const table *const choices[] = {
        table_role(t, ROLE_STATE) == NOT_FOUND ? NULL : shown_table(reader->all, t), t};
    for (size_t i = 0; i < COUNT_OF(choices); i++) {
        const size_t found = choices[i] ? column_in(choices[i], own, along) : NOT_FOUND;
        if (found != NOT_FOUND)
            return (layer_values){.source = choices[i], .column = found};
    }
    return (layer_values){0};
}

static bool turn_to(layer_reader *reader, const table *t) {
    if (reader->cursor.of == t)
        return true;
    arena_free(&reader->scratch);
    const size_t cells = t->rows * t->columns.count;
    reader->rows = cells <= MOST_REMEMBERED || reader->remembers_all
                       ? arena_doubles(&reader->scratch, cells)
                       : NULL;
    reader->known = reader->rows ? ARENA_NEW(&reader->scratch, bool, t->rows) : NULL;
    if (table_open(t, &reader->scratch, &reader->cursor) && !reader->scratch.failed)
        return true;
    reader->cursor.of = NULL;
    reader->memory.failed = true;
    return false;
}

static const double *row_of(layer_reader *reader, size_t row) {
    if (!reader->known)
        return table_read(&reader->cursor, row);
    const size_t width = reader->cursor.of->columns.count;
    if (!reader->known[row])
        vector_copy(width, table_read(&reader->cursor, row), reader->rows + row * width);
    reader->known[row] = true;
    return reader->rows + row * width;
}

/* A parameter or a quantity of the states of a line. False if they have none of that name. */
static bool read_states(layer_reader *reader, layer_line line, const figure_axis *along,
                        double *to) {
    const problem *posed = &reader->all->posed;
    const bifmap_plugin *plugin = posed->plugin;
    const double *parameters = line.piece->parameters ? line.piece->parameters : posed->parameters;
    size_t index = NOT_FOUND;
    if (along->kind == AXIS_PARAMETER) {
        index = position_in(along->name, plugin->parameter_names, plugin->parameter_count);
        vector_fill(line.count, parameters[index], to);
        return true;
    }
    const state_view *view =
        is_of_model(along) ? view_with(reader->all, along->name, &index) : NULL;
    double *room = view ? arena_doubles(&reader->memory, view_room(view)) : NULL;
    for (size_t i = 0; room && i < line.count; i++) {
        const double *state =
            line.piece->states + (line.first + i * line.step) * plugin->variable_count;
        to[i] = view_apply(view, (placed_state){.values = state, .parameters = parameters},
                           room)[index];
    }
    return room != NULL;
}

double quantity_at_start(layer_reader *reader, const char *name) {
    const layer_piece start = {.count = 1, .states = reader->all->posed.start};
    double value = NAN;
    if (start.states)
        read_states(reader, (layer_line){&start, 0, 1, 1},
                    &(figure_axis){.kind = AXIS_VARIABLE, .name = name}, &value);
    return value;
}

static double turn_of(const layer_reader *reader, const figure_axis *along) {
    return along->kind == AXIS_VARIABLE ? quantity_turn(reader->all, along->name) : 0;
}

/* Whether any value was moved. */
static bool wrap(double turn, interval range, size_t count, double *values) {
    const interval kept = range.lower < range.upper ? range : (interval){0, turn};
    bool moved = false;
    for (size_t i = 0; turn > 0 && i < count; i++)
        if (values[i] < kept.lower || values[i] > kept.upper) {
            values[i] -= turn * round((values[i] - (kept.lower + kept.upper) / 2) / turn);
            moved = true;
        }
    return moved;
}

layer_values layer_read(layer_reader *reader, const layer *of, layer_lines lines, size_t which,
                        const figure_axis *along) {
    const char *const own[PANEL_AXES] = {of->x, of->y, NULL, of->shade};
    layer_values made =
        of->table ? find_column(reader, of->table, own[which], along) : (layer_values){0};
    double *to = made.items = arena_doubles(&reader->memory, lines.points);
    bool ok = to != NULL, only_rows = !of->closed;
    for (const layer_line *line = lines.items; ok && line < lines.items + lines.count; line++) {
        const double *pairs = line->piece->pairs;
        only_rows = only_rows && !pairs && !line->piece->states;
        ok = line->piece->states ? read_states(reader, *line, along, to)
             : pairs             ? which <= ALONG_Y
                                 : made.source && turn_to(reader, made.source);
        for (size_t i = 0, at = line->first; ok && !line->piece->states && i < line->count;
             i++, at += line->step)
            to[i] = pairs ? pairs[2 * at + which] : row_of(reader, at)[made.column];
        if (of->closed)
            to[line->count] = to[0];
        to += line->count + of->closed;
    }
    if (!ok)
        return (layer_values){0};
    if (wrap(turn_of(reader, along), along->range, lines.points, made.items) || !only_rows)
        made.source = NULL;
    return made;
}

static void move_one_step(trace *t) {
    double *y = t->values[ALONG_Y].items;
    for (size_t line = 0; line < t->lines.count; line++)
        for (size_t at = t->starts[line]; at < t->starts[line + 1]; at++)
            y[at] = at + 1 < t->starts[line + 1] ? y[at + 1] : (double)NAN;
    t->values[ALONG_Y].source = NULL;
}

bool trace_read(layer_reader *reader, const bound_panel *in, const layer *of, trace *out) {
    const layer_lines lines = layer_lines_of(reader, of);
    *out = (trace){
        .of = of, .lines = lines, .starts = ARENA_NEW(&reader->memory, size_t, lines.count + 1)};
    if (!out->starts)
        return false;
    for (size_t i = 0; i < lines.count; i++)
        out->starts[i + 1] = out->starts[i] + lines.items[i].count + of->closed;
    const bool shaded = of->kind == LAYER_CELLS ? !of->areas : of->style.colour == COLOUR_OF_BAR;
    for (size_t k = 0; k < PANEL_AXES; k++) {
        if (in->axes[k].kind == AXIS_NONE || (k == ALONG_BAR && !shaded))
            continue;
        out->values[k] = layer_read(reader, of, lines, k, &in->axes[k]);
        out->turns[k] = turn_of(reader, &in->axes[k]);
        if (!out->values[k].items)
            return false;
    }
    if (in->later)
        move_one_step(out);
    return true;
}

bool trace_has(const trace *t, size_t point) {
    for (size_t k = 0; k < PANEL_AXES; k++)
        if (t->values[k].items && !isfinite(t->values[k].items[point]))
            return false;
    return true;
}

bool trace_joins(const trace *t, size_t point) {
    for (size_t k = 0; k < PANEL_AXES; k++)
        if (t->turns[k] > 0 &&
            fabs(t->values[k].items[point + 1] - t->values[k].items[point]) > t->turns[k] / 2)
            return false;
    return trace_has(t, point) && trace_has(t, point + 1);
}
