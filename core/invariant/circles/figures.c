#include "invariant/circles/analysis.h"

#include "base/files.h"
#include "bifurcation/branches/analysis.h"
#include "bifurcation/diagram/diagram.h"
#include "dynamics/simulation/analysis.h"
#include "run/publication.h"

/* Apart from the branches' colours. */
enum { CIRCLE_COLOUR = 0x7A1FA2 };
/* With more values of the parameter, a colour bar takes the place of the key. */
enum { MOST_KEYED = 6 };

/* Solid where the circle is stable, and dashed where not. Its rows begin at `first` in the table.
 */
static void add_lines(figure_panel *to, layer described, const circle_family *family,
                      size_t first) {
    described.style.width = 1.8;
    layer *stable = layer_add(to, described);
    described.style.width = 0.9;
    described.style.dashes = LINE_DASHED;
    layer *other = layer_add(to, described);
    for (size_t row = 0; row + 1 < path_count(&family->rows); row++)
        layer_take(circle_step_is_stable(family, row) ? stable : other, first + row, 2);
}

/* The first of the folds is the special point with the index `listed`. */
static void mark_folds(figure_panel *to, const layer *line, const circle_family *family,
                       size_t listed) {
    for (size_t j = 0; j < family->folds.count; j++) {
        layer *mark = mark_add(to, point_code(POINT_LPC), family->period);
        mark->table = line->table;
        mark->y = line->y;
        mark->point = listed + j + 1;
        layer_take(mark, family->folds.items[j].row, 1);
    }
}

static void add_envelopes(publication *out, figure_panel *to, const circle_family *family,
                          size_t id, size_t listed) {
    layer edge = {
        .kind = LAYER_LINES,
        .style = {.colour = CIRCLE_COLOUR},
        .name = "circle, min and max",
        .label = "circles",
        .table = published_table(out, family->period == 1 ? "circle-%zu" : "circle-%zu-phases", id),
        .lacking = "invariant circles, since their least and greatest values are known for the "
                   "variables only; a sweep shows the stable ones"};
    for (int greatest = 0; greatest < 2; greatest++) {
        edge.y = greatest ? "*_max" : "*_min";
        for (size_t phase = 0; phase < family->period; phase++)
            add_lines(to, edge, family, phase * path_count(&family->rows));
        mark_folds(to, &edge, family, listed);
    }
}

static void add_rotation(publication *out, figure_panel *to, const circle_family *family, size_t id,
                         size_t listed) {
    const file_path name = family->period > 1
                               ? path_format("circle %zu, in %zu steps", id, family->period)
                               : path_format("circle %zu", id);
    const layer line = {.kind = LAYER_LINES,
                        .style = {.colour = id > 1 ? figure_hue(id) : CIRCLE_COLOUR},
                        .name = name.text,
                        .unkeyed = id > MOST_KEYED,
                        .table = published_table(out, "circle-%zu", id),
                        .y = "rotation"};
    add_lines(to, line, family, 0);
    mark_folds(to, &line, family, listed);
}

/* The circles whose `parameter` has its value in `at`. Without a name, each has its stability. */
static void add_outlines(publication *out, figure_panel *to, layer described,
                         const circle_families *found, size_t parameter, const double *at) {
    const size_t n = out->posed.plugin->variable_count;
    for (size_t i = 0; i < found->families.count; i++) {
        const circle_family *family = &found->families.items[i];
        for (size_t j = 0; j < family->drawings.count; j++) {
            const circle_drawing *drawn = &family->drawings.items[j];
            if (path_parameter(&family->rows, drawn->row) != at[parameter])
                continue;
            const circle_stability kind = circle_stability_at(&family->rows, drawn->row);
            const file_path name = path_format("%s circle", circle_stability_name(kind));
            layer own = described;
            own.name = own.name ? own.name : name.text;
            own.style.width = kind == CIRCLE_IS_STABLE ? 1.2 : 0.9;
            own.style.dashes = kind == CIRCLE_IS_STABLE ? LINE_SOLID : LINE_DASHED;
            layer *outline = layer_add(to, own);
            for (size_t phase = 0; phase < family->period; phase++)
                layer_take_states(outline, out->posed.plugin, at, drawn->count,
                                  drawn->points + phase * drawn->count * n);
        }
    }
}

/* The circles that exist at the orbit's parameters. */
static void add_to_portrait(const run *r, publication *out) {
    figure_panel *to = portrait_panel(r, out);
    if (!to || out->shown.count < 2)
        return;
    const size_t parameter = continuation_of(r)->request.along.parameter;
    for (size_t j = 0; j < out->posed.plugin->parameter_count; j++)
        if (j != parameter && out->posed.parameters[j] != continuation_of(r)->parameters[j])
            return;
    add_outlines(out, to,
                 (layer){.kind = LAYER_LINES,
                         .style = {.colour = figure_hue(1)},
                         .label = "circle",
                         .closed = true},
                 &circles_of(r)->found, parameter, out->posed.parameters);
}

/* The least value above `last` at which a circle is drawn, or infinity. */
static double next_drawn(const circle_families *found, double last) {
    double next = INFINITY;
    for (size_t i = 0; i < found->families.count; i++) {
        const circle_family *family = &found->families.items[i];
        for (size_t j = 0; j < family->drawings.count; j++) {
            const double value = path_parameter(&family->rows, family->drawings.items[j].row);
            next = value > last && value < next ? value : next;
        }
    }
    return next;
}

static void draw_outlines(publication *out, const circle_families *found, parameter_range along,
                          const double *parameters) {
    const bifmap_plugin *plugin = out->posed.plugin;
    double *at = arena_copy(&out->memory, parameters, plugin->parameter_count * sizeof *at);
    size_t count = 0;
    along.lower = next_drawn(found, -HUGE_VAL);
    for (along.upper = -HUGE_VAL; isfinite(next_drawn(found, along.upper)); count++)
        along.upper = next_drawn(found, along.upper);
    if (!at || !count || plugin->variable_count < 2)
        return;
    const figure described = {.name = "circles",
                              .caption =
                                  "The invariant circles, solid where stable and dashed where not.",
                              .shape = SHAPE_PLANE,
                              .rank = 30,
                              .on_request = out->shown.count < 2};
    figure_panel *panel =
        panel_add(figure_add(&out->figures, described),
                  (figure_panel){.x = shown_axis(0), .y = shown_axis(1), .z = shown_axis(2)});
    const bool keyed = count <= MOST_KEYED;
    if (!keyed)
        panel->bar = parameter_axis(plugin, along);
    for (size_t i = 0; i < count; i++) {
        at[along.parameter] = i ? next_drawn(found, at[along.parameter]) : along.lower;
        const file_path name = path_format(
            "{%s} = {%.10g}", plugin->parameter_names[along.parameter], at[along.parameter]);
        add_outlines(out, panel,
                     (layer){.kind = LAYER_LINES,
                             .style = {.colour = keyed ? figure_hue(i) : COLOUR_OF_BAR},
                             .name = name.text,
                             .unkeyed = !keyed,
                             .closed = true},
                     found, along.parameter, at);
    }
}

void draw_circles(const run *r, publication *out) {
    const circle_families *found = &circles_of(r)->found;
    const parameter_range along = continuation_of(r)->request.along;
    figure_panel *branches = panel_find(&out->figures, "diagram");
    if (!found->families.count || !branches)
        return;
    const figure described = {
        .name = "circle-rotation",
        .caption =
            "The part of a turn that an orbit makes on the invariant circle in a step, solid "
            "where the circle is stable and dashed where not.",
        .rank = 30};
    figure_panel *rotation = panel_add(figure_add(&out->figures, described),
                                       (figure_panel){.x = parameter_axis(out->posed.plugin, along),
                                                      .y = number_axis("rotation number")});
    rotation->x.range = (interval){0, 0}; /* circles may live on a small part of it */
    size_t listed = 0;
    while (listed < out->points.count && out->points.items[listed].type != POINT_LPC)
        listed++;
    for (size_t i = 0; i < found->families.count;
         listed += found->families.items[i++].folds.count) {
        add_envelopes(out, branches, &found->families.items[i], i + 1, listed);
        add_rotation(out, rotation, &found->families.items[i], i + 1, listed);
    }
    draw_outlines(out, found, along, continuation_of(r)->parameters);
    add_to_portrait(r, out);
}
