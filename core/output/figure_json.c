#include "output/figure_json.h"

#include "base/files.h"
#include "base/names.h"
#include "output/layer_points.h"
#include "output/typeset.h"
#include "run/run.h"

#include <float.h>
#include <string.h>

/* A close view has about so many points at most, in its clouds and in all else. */
enum { MOST_DOTS = 300000, MOST_POINTS = 120000 };

typedef struct written_cloud {
    const layer *of;
    json_t *columns;
} written_cloud;

typedef struct figure_writer {
    layer_reader reader;
    text *bytes;
    LIST(written_cloud) clouds;    /* several figures may show one, and it is kept only once */
    LIST(const char *) quantities; /* that a slot may have */
    json_t *names;                 /* of the model, as far as axes have them */
    bool close_up;
    size_t most_dots, stride; /* in a close view: for each quantity in clouds, and of all else */
} figure_writer;

static json_t *of_words(const char *words) {
    return words ? json_of_text(typeset_with(words, &(typeset_marks){"", "", "", ""}).text)
                 : json_null();
}

static json_t *of_range(interval range) {
    return range.lower < range.upper
               ? json_of_numbers(2, (const double[]){range.lower, range.upper})
               : json_null();
}

static json_t *of_colour(rgb colour) {
    return colour == COLOUR_OF_PANEL ? json_string("panel")
           : colour == COLOUR_OF_BAR ? json_string("bar")
                                     : json_sprintf("#%06x", (unsigned)colour);
}

/* `type` is NumPy's word for the items, but for the order of their bytes. */
static json_t *of_bytes(figure_writer *w, const char *type, const void *items, size_t count,
                        size_t size) {
    const size_t first = w->bytes->count;
    text_append(w->bytes, items, count * size);
    return json_pack("{ss+ so so}", "type", __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? ">" : "<",
                     type, "at", json_of_count(first), "count", json_of_count(count));
}

/* The values are used up. If most come several times in a row, as a cloud's parameter does, they
 * are kept once with their `repeats`. */
static json_t *of_values(figure_writer *w, double *values, size_t count, bool single) {
    size_t runs = 0;
    for (size_t i = 0; i < count; i++)
        runs += i == 0 || values[i] != values[i - 1];
    uint32_t *repeats = 2 * runs < count ? ARENA_NEW(&w->reader.memory, uint32_t, runs) : NULL;
    if (repeats) {
        for (size_t i = 0, at = 0; i < count; i++) {
            at += i > 0 && values[i] != values[at];
            values[at] = values[i];
            repeats[at]++;
        }
        json_t *column = of_bytes(w, "f8", values, runs, sizeof *values);
        json_put(&column, "repeats", of_bytes(w, "u4", repeats, runs, sizeof *repeats));
        return column;
    }
    float *narrow = single ? ARENA_NEW(&w->reader.memory, float, count) : NULL;
    for (size_t i = 0; narrow && i < count; i++)
        narrow[i] = fabs(values[i]) <= (double)FLT_MAX ? (float)values[i] : NAN;
    return narrow ? of_bytes(w, "f4", narrow, count, sizeof *narrow)
                  : of_bytes(w, "f8", values, count, sizeof *values);
}

/* Which points a close view leaves out. A line keeps its ends. A cloud keeps the first states of
 * each orbit, and so its short cycles. */
static void thin(const figure_writer *w, const layer *of, const double *x, const bool *ends,
                 bool *dropped) {
    const bool cloud = of->kind == LAYER_CLOUD && x;
    const size_t points = layer_size(of);
    size_t orbits = 1;
    for (size_t at = 1; cloud && at < points; at++)
        orbits += x[at] != x[at - 1];
    for (size_t at = 0, ahead = 0; at < points; at++, ahead++) {
        if (at && (cloud ? x[at] != x[at - 1] : ends[at - 1]))
            ahead = 0;
        dropped[at] = cloud ? ahead > w->most_dots / orbits : ahead % w->stride && !ends[at];
    }
}

/* How many points each line keeps. */
static json_t *of_lines(figure_writer *w, size_t points, const bool *ends, const bool *dropped) {
    size_t lines = 0;
    for (size_t at = 0; at < points; at++)
        lines += ends[at];
    uint32_t *lengths = ARENA_NEW(&w->reader.memory, uint32_t, lines);
    for (size_t at = 0, line = 0; lengths && at < points; line += ends[at++])
        lengths[line] += !dropped[at];
    return lengths ? of_bytes(w, "u4", lengths, lines, sizeof *lengths) : NULL;
}

static bool is_slot(const figure_axis *along) {
    return along->kind == AXIS_SHOWN || along->kind == AXIS_EACH_SHOWN;
}

/* The quantity that the figure has in a slot of its own accord, or NULL. */
static const char *usual_in(const figure_writer *w, const figure *of, const figure_axis *slot) {
    const quantity_names usual = figure_quantities(w->reader.all, of);
    return slot->kind == AXIS_SHOWN && slot->slot < usual.count ? usual.items[slot->slot] : NULL;
}

/* A column for each of a panel's own axes, and under `shown` one for each quantity that its slots
 * may have. An angle lies in the range of its slot. Those that the layer lacks are left out. */
static json_t *of_columns(figure_writer *w, const figure *in, const figure_panel *panel,
                          const layer *of) {
    static const char *const keys[PANEL_AXES] = {"x", "y", "z", "bar"};
    const size_t points = layer_size(of),
                 count = PANEL_AXES + (is_slot(&panel->y) ? w->quantities.count : 0);
    coordinate *wanted = ARENA_NEW(&w->reader.memory, coordinate, count);
    bool *dropped = ARENA_NEW(&w->reader.memory, bool, points);
    if (!wanted || !dropped)
        return NULL;
    for (size_t i = PANEL_AXES; i < count; i++)
        wanted[i] = (coordinate){
            ALONG_Y, .along = {.kind = AXIS_VARIABLE, .name = w->quantities.items[i - PANEL_AXES]}};
    for (size_t k = ALONG_X; k <= ALONG_Y; k++) {
        const figure_axis *along = k == ALONG_X ? &panel->x : &panel->y;
        const char *usual = usual_in(w, in, along);
        const size_t index =
            usual ? name_find(usual, w->quantities.items, w->quantities.count) : NOT_FOUND;
        if (!is_slot(along))
            wanted[k] = (coordinate){k, *along, NULL};
        else if (index != NOT_FOUND)
            wanted[PANEL_AXES + index].along.range = along->range;
    }
    if (of->shade || of->style.colour == COLOUR_OF_BAR)
        wanted[ALONG_BAR] = (coordinate){ALONG_BAR, panel->bar, NULL};
    const bool *ends = layer_read(&w->reader, of, count, wanted);
    if (!ends)
        return NULL;
    if (w->close_up && of->kind < LAYER_BAND)
        thin(w, of, wanted[ALONG_X].values, ends, dropped);
    json_t *made = json_pack("{so}", "lines", of_lines(w, points, ends, dropped)),
           *shown = json_object();
    for (size_t i = 0; i < count; i++) {
        double *values = wanted[i].values;
        if (!values)
            continue;
        size_t kept = 0;
        for (size_t at = 0; at < points; at++)
            if (!dropped[at])
                values[kept++] = values[at];
        json_put(
            i < PANEL_AXES ? &made : &shown, i < PANEL_AXES ? keys[i] : wanted[i].along.name,
            of_values(w, values, kept, w->close_up && of->kind == LAYER_CLOUD && i != ALONG_X));
    }
    json_put(&made, "shown", shown);
    return made;
}

static json_t *of_cloud(figure_writer *w, const figure *in, const figure_panel *panel,
                        const layer *of) {
    for (size_t i = 0; i < w->clouds.count; i++) {
        const layer *other = w->clouds.items[i].of;
        if (other->table == of->table && other->pieces.count == of->pieces.count &&
            memcmp(other->pieces.items, of->pieces.items, of->pieces.count * sizeof(layer_piece)) ==
                0)
            return json_copy(w->clouds.items[i].columns);
    }
    const written_cloud own = {of, of_columns(w, in, panel, of)};
    return LIST_PUSH(w->clouds, own) ? json_copy(own.columns) : own.columns;
}

static void put_cells(figure_writer *w, json_t **to, const layer *of) {
    json_t *grids = json_array(), *areas = json_array();
    for (size_t k = 0; k < COUNT_OF(of->grids); k++)
        json_push(&grids,
                  json_pack("{so so sb}", "range",
                            json_of_numbers(2, (const double[]){of->grids[k].range.lower,
                                                                of->grids[k].range.upper}),
                            "nodes", json_of_count(of->grids[k].nodes), "log", of->grids[k].log));
    for (size_t i = 0; i < of->area_count; i++)
        json_push(&areas, json_pack("{so so}", "name", of_words(of->areas[i].name), "colour",
                                    of_colour(of->areas[i].colour)));
    json_put(to, "grids", grids);
    json_put(to, "areas", areas);
    if (of->cells)
        json_put(to, "cells",
                 of_bytes(w, "u1", of->cells, of->grids[0].nodes * of->grids[1].nodes, 1));
}

static json_t *of_style(layer_style style) {
    static const char *const dashes[] = {"solid", "dashed", "dotted"};
    static const char *const symbols[] = {"disc", "ring", "cross", "triangle", "diamond"};
    return json_pack("{so sf ss ss sf}", "colour", of_colour(style.colour), "width",
                     style.width > 0 ? style.width : 1, "dashes", dashes[style.dashes], "symbol",
                     symbols[style.symbol], "size", style.size);
}

/* Only what a layer has is written, since a page may hold hundreds. */
static void put_description(json_t **to, const figure *in, const layer *of) {
    const char *const words[][2] = {{"name", of->name}, {"label", of->label}, {"key", of->key}};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (words[i][1])
            json_put(to, words[i][0], of_words(words[i][1]));
    for (size_t i = 0; i < in->key.count; i++)
        if (in->key.items[i] == of)
            json_put(to, "place_in_key", json_of_count(i));
    if (of->point)
        json_put(to, "point", json_of_count(of->point));
    if (of->closed)
        json_put(to, "closed", json_true());
    if (of->sparing)
        json_put(to, "sparing", json_true());
}

static json_t *of_layer(figure_writer *w, const figure *in, const figure_panel *panel,
                        const layer *of) {
    static const char *const kinds[LAYER_KINDS] = {"cells", "cloud",  "fill", "lines",
                                                   "steps", "points", "band", "mark"};
    static const char *const fits[] = {"all", "tame", "none"};
    json_t *made =
        of->kind == LAYER_CLOUD ? of_cloud(w, in, panel, of) : of_columns(w, in, panel, of);
    json_put(&made, "kind", json_string(kinds[of->kind]));
    json_put(&made, "fit", json_string(fits[of->fit]));
    put_description(&made, in, of);
    if (of->kind == LAYER_CELLS)
        put_cells(w, &made, of);
    else if (of->kind < LAYER_BAND)
        json_put(&made, "style", of_style(of->style));
    w->bytes->failed = w->bytes->failed || w->reader.memory.failed;
    arena_free(&w->reader.memory);
    return made;
}

/* How a name of the model is written, and what the run file says of its axis. */
static void put_name(figure_writer *w, const char *name) {
    const figure_settings *settings = &w->reader.all->of->figures;
    json_t *made = json_pack("{so sf so}", "words", of_words(path_format("{%s}", name).text),
                             "turn", quantity_turn(w->reader.all, name), "start",
                             json_of_number(quantity_at_start(&w->reader, name)));
    for (const axis_setting *one = settings->axes; one < settings->axes + settings->axis_count;
         one++) {
        if (strcmp(one->name, name) != 0)
            continue;
        json_put(&made, "label", json_of_text(one->label));
        json_put(&made, "limits", json_of_numbers(2, (const double[]){one->lower, one->upper}));
        if (one->scale != SCALE_USUAL)
            json_put(&made, "log", json_boolean(one->scale == SCALE_LOG));
    }
    json_put(&w->names, name, made);
}

static json_t *of_axis(figure_writer *w, const figure *in, const figure_axis *along) {
    static const char *const kinds[] = {
        [AXIS_PARAMETER] = "parameter", [AXIS_VARIABLE] = "variable", [AXIS_SHOWN] = "shown",
        [AXIS_EACH_SHOWN] = "each",     [AXIS_NUMBER] = "number",     [AXIS_COUNT] = "count",
        [AXIS_EXPONENT] = "exponent"};
    if (along->kind == AXIS_NONE)
        return json_null();
    json_t *made = json_pack("{ss so sb}", "kind", kinds[along->kind], "range",
                             of_range(along->range), "log", along->log);
    if (is_slot(along)) {
        json_put(&made, "slot", json_of_count(along->slot));
        json_put(&made, "name", json_of_text(usual_in(w, in, along)));
    } else if (along->kind < AXIS_NUMBER) {
        json_put(&made, "name", json_of_text(along->name));
        put_name(w, along->name);
    } else {
        json_put(&made, "words", of_words(along->name));
    }
    return made;
}

static json_t *of_panel(figure_writer *w, const figure *in, const figure_panel *panel) {
    static const char *const palettes[] = {"ordered", "signed", "varied"};
    json_t *layers = json_array();
    for (size_t i = 0; i < panel->layers.count; i++) {
        const layer *one = panel->layers.items[i];
        if (w->close_up ? one->kind != LAYER_CELLS : !one->detail)
            json_push(&layers, of_layer(w, in, panel, one));
    }
    return json_pack("{so so so so ss so so}", "x", of_axis(w, in, &panel->x), "y",
                     of_axis(w, in, &panel->y), "z", of_axis(w, in, &panel->z), "bar",
                     of_axis(w, in, &panel->bar), "palette", palettes[panel->palette], "title",
                     of_words(panel->title), "layers", layers);
}

static json_t *of_names(const char *const *names, size_t count) {
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++)
        json_push(&list, json_of_text(names[i]));
    return list;
}

static json_t *of_figure(figure_writer *w, const figure *of) {
    static const char *const shapes[] = {"stack", "plane", "square", "tiles"};
    const quantity_names usual = figure_quantities(w->reader.all, of);
    json_t *panels = json_array();
    for (size_t i = 0; i < of->panels.count; i++)
        json_push(&panels, of_panel(w, of, of->panels.items[i]));
    return json_pack("{ss so ss so si so so}", "name", of->name, "caption",
                     json_of_text(of->caption), "shape", shapes[of->shape], "abreast",
                     json_of_count(of->abreast ? of->abreast : 1), "prominence", of->prominence,
                     "usual", of_names(usual.items, usual.count), "panels", panels);
}

static void add_quantities(figure_writer *w, const char *const *names, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!json_object_get(w->names, names[i])) {
            put_name(w, names[i]);
            w->bytes->failed = !LIST_PUSH(w->quantities, names[i]) || w->bytes->failed;
        }
}

static int append(const char *bytes, size_t count, void *to) {
    text_append(to, bytes, count);
    return 0;
}

/* Adds what all figures share to `root`, and frees it and the writer. */
static bool finish(figure_writer *w, json_t *root, figure_data *out) {
    json_t *hues = json_array();
    for (size_t i = 0; i < MAX_BOUND_PANELS; i++)
        json_push(&hues, of_colour(figure_hue(i)));
    json_put(&root, "hues", hues);
    json_put(&root, "quantities", of_names(w->quantities.items, w->quantities.count));
    json_put(&root, "names", w->names);
    const bool dumped = root && json_dump_callback(root, append, &out->json, JSON_COMPACT) == 0;
    json_decref(root);
    arena_free(&w->reader.memory);
    for (size_t i = 0; i < w->clouds.count; i++)
        json_decref(w->clouds.items[i].columns);
    free(w->clouds.items);
    free(w->quantities.items);
    return dumped && !out->json.failed && !out->columns.failed;
}

bool figure_data_of_all(publication *all, figure_data *out) {
    figure_writer w = {.reader = {.all = all}, .bytes = &out->columns, .names = json_object()};
    add_quantities(&w, all->listed.names, all->listed.count);
    add_quantities(&w, all->shown.names, all->shown.count);
    json_t *figures = json_array();
    for (size_t i = 0; i < all->figures.figures.count; i++)
        json_push(&figures, of_figure(&w, all->figures.figures.items[i]));
    return finish(&w, json_pack("{so}", "figures", figures), out);
}

static void plan_thinning(figure_writer *w, const figure *of) {
    size_t clouds = 0, points = 0;
    for (size_t i = 0; i < of->panels.count; i++) {
        const figure_panel *panel = of->panels.items[i];
        const size_t columns = is_slot(&panel->y) ? w->quantities.count : 1;
        for (size_t k = 0; k < panel->layers.count; k++) {
            const layer *one = panel->layers.items[k];
            if (one->kind == LAYER_CLOUD)
                clouds += columns;
            else if (one->kind != LAYER_CELLS)
                points += columns * layer_size(one);
        }
    }
    w->most_dots = MOST_DOTS / (clouds ? clouds : 1);
    w->stride = points / MOST_POINTS + 1;
}

bool figure_data_close_up(publication *all, const figure *of, json_t *frames, figure_data *out) {
    figure_writer w = {
        .reader = {.all = all}, .bytes = &out->columns, .names = json_object(), .close_up = true};
    const quantity_names usual = figure_quantities(all, of);
    add_quantities(&w, usual.items, usual.count);
    plan_thinning(&w, of);
    return finish(&w, json_pack("{s[o] so}", "figures", of_figure(&w, of), "frames", frames), out);
}

void figure_data_free(figure_data *data) {
    text_free(&data->json);
    text_free(&data->columns);
}
