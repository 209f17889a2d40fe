#include "bifurcation/branches/analysis.h"

#include "base/files.h"
#include "bifurcation/cycles/analysis.h"
#include "bifurcation/cycles/multipliers.h"
#include "model/evaluation/outputs.h"
#include "run/output_figures.h"
#include "run/profiles.h"

#include <string.h>

/* Longer cycles would be a solid band. */
enum { LONGEST_DRAWN = 32, MOST_KEYS = 7, MOST_WINDOWS_IN_FULL = 10, MOST_PORTRAYED = 4 };
/* In the figure of multipliers. About so many dots make a line across it. */
enum { MOST_BRANCHES = 8, MOST_MULTIPLIERS = 50, DOTS_IN_LINE = 220, MOST_DOTS = 2000 };
/* No multiplier of a neutral cycle lies farther outside the unit circle. A double one is known to
 * half the digits. */
#define NEUTRAL_MARGIN 1e-6

typedef enum stroke { STROKE_STABLE, STROKE_NEUTRAL, STROKE_UNSTABLE, STROKES } stroke;

static bool is_neutral(const branch *b, size_t row) {
    const double *kept = path_kept(&b->rows, row);
    for (size_t i = 0; i < branch_multiplier_count(b); i++)
        if (hypot(kept[KEPT_MULTIPLIERS + 2 * i], kept[KEPT_MULTIPLIERS + 2 * i + 1]) >
            1 + NEUTRAL_MARGIN)
            return false;
    return kept[KEPT_STABILITY] == STABILITY_NON_HYPERBOLIC;
}

/* A step is stable if either of its rows is, and neutral if both are. */
static stroke stroke_of(const diagram *d, const branch *b, size_t row) {
    if (path_kept(&b->rows, row)[KEPT_STABILITY] == STABILITY_SINK ||
        path_kept(&b->rows, row + 1)[KEPT_STABILITY] == STABILITY_SINK)
        return STROKE_STABLE;
    return d->has_neutral_stretch && is_neutral(b, row) && is_neutral(b, row + 1) ? STROKE_NEUTRAL
                                                                                  : STROKE_UNSTABLE;
}

/* Whether the unstable parts and the special points of such cycles are drawn. Among many windows,
 * they would hide all else. */
static bool is_drawn_in_full(const publication *out, const continuation_request *request,
                             size_t period) {
    const table *windows = published_table(out, "windows");
    return period == request->period ||
           (period <= LONGEST_DRAWN && (!windows || windows->rows <= MOST_WINDOWS_IN_FULL));
}

static size_t octave_of(const diagram *d, size_t period) {
    return (size_t)ilogb((double)period / (double)d->branches.items[0].period);
}

/* Sets the branch's words in the key, and returns the number of its colour. There is one for each
 * doubling of the period, or for each branch if they all have the same period. */
static size_t name_branch(const diagram *d, size_t index, file_path *name) {
    const size_t own = d->branches.items[index].period;
    size_t least = own, most = own;
    bool alike = true;
    for (size_t i = 0; i < d->branches.count; i++) {
        const size_t period = d->branches.items[i].period;
        alike = alike && period == own;
        if (octave_of(d, period) == octave_of(d, own)) {
            least = period < least ? period : least;
            most = period > most ? period : most;
        }
    }
    *name = alike           ? path_format("branch %zu", index + 1)
            : least == most ? path_format("period %zu", own)
                            : path_format("periods %zu–%zu", least, most);
    return alike ? index : octave_of(d, own);
}

static file_path label_of(const branch *b) {
    return b->period == 1 ? path_format("fixed points") : path_format("period %zu", b->period);
}

/* The points of its cycles, or in the panel of an output their mean and its band. */
static void add_branch(publication *out, figure_panel *panel, const diagram *d, size_t index,
                       bool in_full) {
    static const char *const manners[STROKES] = {"stable", "neutral", "unstable"};
    const branch *b = &d->branches.items[index];
    const char *mean = panel->y.kind == AXIS_VARIABLE ? "*_mean" : NULL;
    file_path name;
    const size_t hue = name_branch(d, index, &name), k = mean ? 1 : b->period;
    const rgb colour = figure_hue(hue);
    const layer_style styles[STROKES] = {{.colour = colour, .width = 1.8},
                                         {.colour = colour, .width = 2.2, .dashes = LINE_DOTTED},
                                         {.colour = colour, .width = 0.9, .dashes = LINE_DASHED}};
    const bool diverges = b->rows.ends[0] == END_DIVERGED || b->rows.ends[1] == END_DIVERGED;
    const table *points =
        published_table(out, k == 1 ? "branch-%zu" : "branch-%zu-cycles", index + 1);
    layer *strokes[STROKES];
    for (stroke kind = STROKE_STABLE; kind < STROKES; kind++)
        strokes[kind] = layer_add(
            panel,
            (layer){.kind = LAYER_LINES,
                    .style = styles[kind],
                    .name = name.text,
                    .manner = manners[kind],
                    .unkeyed = d->branches.count == 1 || hue >= MOST_KEYS,
                    .label = label_of(b).text,
                    .table = points,
                    .y = mean,
                    .strands = k,
                    .detail = !in_full && (kind == STROKE_UNSTABLE || b->period > LONGEST_DRAWN),
                    .fit = diverges ? FIT_TAME : FIT_ALL});
    for (size_t row = 0; row + 1 < path_count(&b->rows); row++)
        layer_take(strokes[stroke_of(d, b, row)], row * k, 2 * k);
    if (in_full && path_count(&b->rows) == 1) /* it could not be followed */
        layer_take(layer_add(panel, (layer){.kind = LAYER_POINTS,
                                            .style = {.colour = colour},
                                            .table = points,
                                            .y = mean}),
                   0, k);
    if (mean && in_full)
        output_band(panel,
                    (layer){.style = {.colour = colour}, .fit = diverges ? FIT_NONE : FIT_ALL},
                    points, 0, path_count(&b->rows));
}

static void draw_diagram(publication *out, const diagram *d, const continuation_request *request) {
    const figure described = {.name = "diagram",
                              .caption = "The branches, solid where stable and dashed where not.",
                              .rank = 10,
                              .prominence = 6,
                              .zoomable = true};
    figure_panel *panel =
        panel_add(figure_add(&out->figures, described),
                  (figure_panel){.x = parameter_axis(out->posed.plugin, request->along),
                                 .y = {.kind = AXIS_EACH_SHOWN}});
    for (size_t i = 0; i < d->branches.count; i++)
        add_branch(out, panel, d, i, is_drawn_in_full(out, request, d->branches.items[i].period));
    for (size_t i = 0; i < d->points.count && i < out->points.count; i++) {
        const listed_point *point = &out->points.items[i];
        if (point->codimension == 1)
            mark_listed(panel, out, i, point->period)->detail =
                !is_drawn_in_full(out, request, point->period);
    }
}

static void draw_outputs(publication *out, const diagram *d, const continuation_request *request) {
    const figure described = {.name = "outputs",
                              .caption =
                                  "The outputs' means along the branches, solid where stable "
                                  "and dashed where not, with their extrema.",
                              .rank = 11};
    for (size_t o = 0; o < outputs_count(out->posed.outputs); o++) {
        figure_panel *panel =
            output_panel(out, described, parameter_axis(out->posed.plugin, request->along), o);
        for (size_t i = 0; i < d->branches.count; i++)
            add_branch(out, panel, d, i,
                       is_drawn_in_full(out, request, d->branches.items[i].period));
        for (size_t i = 0; i < d->extrema.count; i++) {
            const extremum *one = &d->extrema.items[i];
            if (one->output == o &&
                is_drawn_in_full(out, request, d->branches.items[one->branch].period))
                layer_take_pairs(mark_add(panel, one->maximum ? "max" : "min", 1), 1,
                                 (const double[]){one->parameter, one->value});
        }
    }
}

/* The branches set the scale only if they go beyond the orbits' range. */
figure_panel *diagram_underlay(publication *out, parameter_range swept) {
    figure_panel *panel = panel_find(&out->figures, "diagram");
    const figure_axis x = parameter_axis(out->posed.plugin, swept);
    if (!panel || strcmp(panel->x.name, x.name) != 0 || panel->x.log != x.log)
        return NULL;
    const interval own = panel->x.range;
    for (size_t i = 0; i < panel->layers.count; i++)
        if (panel->layers.items[i]->strands && own.lower >= swept.lower && own.upper <= swept.upper)
            panel->layers.items[i]->fit = FIT_NONE;
    panel->x.range = (interval){smaller(own.lower, swept.lower), larger(own.upper, swept.upper)};
    figure_find(&out->figures, "diagram")->caption =
        "The branches, solid where stable and dashed where not, over the orbit diagram in grey.";
    return panel;
}

static void draw_multipliers(publication *out, const diagram *d, parameter_range along) {
    figure_panel *panel = multipliers_panel(out);
    panel->bar = parameter_axis(out->posed.plugin, along);
    for (size_t i = 0; i < d->branches.count && i < MOST_BRANCHES; i++) {
        const branch *b = &d->branches.items[i];
        const size_t watched = branch_multiplier_count(b), rows = path_count(&b->rows),
                     count = watched < MOST_MULTIPLIERS ? watched : MOST_MULTIPLIERS;
        const size_t every =
            count * DOTS_IN_LINE > MOST_DOTS ? count * rows / MOST_DOTS : rows / DOTS_IN_LINE;
        for (size_t j = 1; j <= count; j++)
            layer_take(layer_add(panel, (layer){.kind = LAYER_POINTS,
                                                .style = {.colour = COLOUR_OF_BAR, .size = 0.25},
                                                .label = path_format("period %zu", b->period).text,
                                                .table = published_table(out, "branch-%zu", i + 1),
                                                .x = path_format("multiplier_%zu_re", j).text,
                                                .y = path_format("multiplier_%zu_im", j).text,
                                                .every = every}),
                       0, rows);
    }
    for (size_t i = 0; i < d->points.count; i++) {
        const special_point *point = &d->points.items[i];
        const double angle = point->type == POINT_NS   ? point->angle
                             : point->type == POINT_PD ? M_PI
                                                       : 0;
        /* With no period, since the flips of a cascade all fall on -1. */
        if (point_codimension(point->type) == 1 && point->type != POINT_BC &&
            point->carrier < MOST_BRANCHES)
            layer_take_pairs(mark_add(panel, point_code(point->type), 1), 1,
                             (const double[]){cos(angle), sin(angle)});
    }
}

/* A run draws the first few special points, or with none the end of the first branch. */
static void draw_whole_states(publication *out, const diagram *d, size_t parameter) {
    const char *name = out->posed.plugin->parameter_names[parameter];
    for (size_t i = 0; i < d->points.count; i++) {
        const special_point *point = &d->points.items[i];
        const file_path stem = path_format("point-%zu", i + 1),
                        where = path_format("%s, {%s} = {%.7g}", point_code(point->type), name,
                                            point->parameters[parameter]);
        const char *caption = point->eigenvector
                                  ? "The state at a special point, and its critical eigenvector."
                                  : "The state at a special point.";
        draw_profiles(
            out, (figure){.name = stem.text, .caption = caption, .on_request = i >= MOST_PORTRAYED},
            published_table(out, "%s", stem.text), where.text);
    }
    for (size_t i = 0; i < d->branches.count; i++) {
        const path *rows = &d->branches.items[i].rows;
        for (size_t row = 0; row < path_count(rows); row++) {
            const table *state = published_table(out, "branch-%zu-row-%zu", i + 1, row + 1);
            if (!state)
                continue;
            const file_path where = path_format("{%s} = {%.7g}", name, path_parameter(rows, row));
            draw_profiles(out,
                          (figure){.name = state->stem,
                                   .caption = "A state on the branch.",
                                   .on_request = true},
                          state, where.text);
            if (!d->points.count && i == 0 && row + 1 == path_count(rows))
                draw_profiles(out,
                              (figure){.name = "state",
                                       .caption = "The state at the end of the first branch."},
                              state, where.text);
        }
    }
}

void draw_branches(const run *r, publication *out) {
    const diagram *d = &continuation_of(r)->found;
    const continuation_request *request = &continuation_of(r)->request;
    if (!d->branches.count)
        return;
    draw_diagram(out, d, request);
    draw_outputs(out, d, request);
    draw_multipliers(out, d, request->along);
    if (out->condensed)
        draw_whole_states(out, d, request->along.parameter);
}
