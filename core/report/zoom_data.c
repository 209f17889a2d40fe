/* For each panel there is a <div class="panel">. Its <i> elements are lines and clouds, as doubles
 * in base 64, and its <span> elements the places of special points. */
#include "report/zoom_data.h"

#include "analysis/chosen.h"
#include "analysis/overview.h"
#include "bifurcation/cycles/multipliers.h"
#include "figures/plane.h"
#include "model/evaluation/turns.h"
#include "output/html/markup.h"
#include "report/point_list.h"
#include "run/words.h"

#include <float.h>
#include <string.h>

/* In one figure. Beyond these the rows are thinned, to keep the page to a few megabytes. */
enum { MOST_ROWS = 120000, MOST_DOTS = 300000, TOLD_VARIABLES = 6 };

/* In the order of plot_hue. */
enum { BLUE, RED, GREEN, PINK, ORANGE, SKY, BLACK };

typedef struct scene {
    const results *all;
    const bifmap_plugin *plugin;
    point_list points;
    size_t panels;
    bool swapped;    /* the curves' second parameter runs across */
    size_t variable; /* of the panel being written */
    bool derived;    /* it shows a quantity that is no variable, of which circles know nothing */
    text bytes;
    text *out;
} scene;

static void put_bits(scene *s, uint64_t bits, size_t count) {
    char bytes[sizeof bits];
    for (size_t i = 0; i < count; i++)
        bytes[i] = (char)(bits >> (8 * i) & 0xff);
    text_append(&s->bytes, bytes, count);
}

static void put_double(scene *s, double value) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    put_bits(s, bits, sizeof bits);
}

/* `solid` is said of the step to the next vertex. */
static void put_vertex(scene *s, double x, double y, bool solid) {
    put_double(s, x);
    put_double(s, y);
    put_bits(s, solid, 1);
}

static void put_gap(scene *s) {
    put_vertex(s, NAN, NAN, false);
}

static void end_layer(scene *s, const char *kind, const char *name, size_t colour) {
    text_format(s->out, "<i class=\"%s\" data-name=\"%s\" data-colour=\"%s\" data-bytes=\"", kind,
                name, plot_hue(colour));
    markup_base64(s->out, &s->bytes);
    text_add(s->out, "\"></i>\n");
    text_free(&s->bytes);
}

static bool step_is_stable(const path *rows, size_t row) {
    return path_kept(rows, row)[KEPT_STABILITY] == STABILITY_SINK ||
           (row + 1 < path_count(rows) &&
            path_kept(rows, row + 1)[KEPT_STABILITY] == STABILITY_SINK);
}

/* A special point has no criticality, so its step takes after the other row. */
static bool step_is_not_subcritical(const path *rows, size_t row) {
    const size_t plain = row + (rows->labels.items[row] && row + 1 < path_count(rows));
    return path_kept(rows, plain)[KEPT_CRITICALITY] != CRITICALITY_SUB;
}

static void put_rows(scene *s, const path *rows, size_t x, size_t y, size_t stride,
                     bool (*solid)(const path *, size_t)) {
    for (size_t row = 0; row < path_count(rows); row++)
        if (row % stride == 0 || row + 1 == path_count(rows) || rows->labels.items[row] ||
            solid(rows, row) != solid(rows, row - 1))
            put_vertex(s, path_row(rows, row)[x], path_row(rows, row)[y], solid(rows, row));
    put_gap(s);
}

static void add_branches(scene *s) {
    const diagram *d = &s->all->found;
    size_t vertices = 0;
    bool one_period = true;
    for (size_t i = 0; i < d->branches.count; i++) {
        vertices += path_count(&d->branches.items[i].rows) * d->branches.items[i].period;
        one_period = one_period && d->branches.items[i].period == d->branches.items[0].period;
    }
    for (size_t i = 0; i < d->branches.count; i++) {
        const branch *b = &d->branches.items[i];
        for (size_t phase = 0; phase < b->period; phase++)
            put_rows(s, &b->rows, b->rows.size - 1, phase * s->plugin->variable_count + s->variable,
                     vertices * s->panels / MOST_ROWS + 1, step_is_stable);
        end_layer(
            s, "line",
            (one_period ? path_format("branch %zu", i + 1) : path_format("period %zu", b->period))
                .text,
            one_period
                ? i
                : (size_t)abs(ilogb((double)b->period / (double)d->branches.items[0].period)));
    }
}

/* The edges are the least and the greatest value of each of the family's circles in turn. */
static double circle_edge(const scene *s, const circle_family *family, size_t row, size_t edge) {
    const double value = path_kept(&family->rows,
                                   row)[CIRCLE_EXTREMES + edge % 2 +
                                        2 * (edge / 2 * s->plugin->variable_count + s->variable)],
                 turn = turn_length(s->plugin, s->variable);
    return turn > 0 ? value - turn * floor(value / turn) : value;
}

static void add_circles(scene *s) {
    for (size_t i = 0; i < s->all->circles.families.count; i++) {
        const circle_family *family = &s->all->circles.families.items[i];
        const size_t count = path_count(&family->rows);
        for (size_t edge = 0; edge < 2 * family->period; edge++) {
            for (size_t row = 0; row < count; row++)
                put_vertex(s, path_parameter(&family->rows, row), circle_edge(s, family, row, edge),
                           row + 1 < count && circle_step_is_stable(family, row));
            put_gap(s);
        }
        end_layer(s, "line", "extent of circles", BLACK);
    }
}

static void add_curves(scene *s) {
    static const size_t colours[POINT_TYPES] = {
        [POINT_LP] = GREEN, [POINT_PD] = RED,     [POINT_NS] = BLUE, [POINT_BP] = BLACK,
        [POINT_BC] = PINK,  [POINT_HOM] = ORANGE, [POINT_HET] = SKY};
    const diagram *d = &s->all->found;
    size_t vertices = 0;
    for (size_t i = 0; i < d->curves.count; i++)
        vertices += path_count(&d->curves.items[i].rows);
    for (size_t i = 0; i < d->curves.count; i++) {
        const bifurcation_curve *c = &d->curves.items[i];
        put_rows(s, &c->rows, c->rows.size - 2 + s->swapped, c->rows.size - 1 - s->swapped,
                 vertices / MOST_ROWS + 1, step_is_not_subcritical);
        end_layer(s, "line", c->rotation.laps ? "edge of a tongue" : point_name(c->type),
                  c->rotation.laps ? PINK : colours[c->type]);
    }
}

/* The parameter, the number of dots, and then each in single precision. */
static void put_dots(scene *s, size_t cell, const double *states, size_t count, size_t most) {
    count = count < most ? count : most;
    put_double(s, scan_value(asked_sweep(s->all->asked), 0, cell));
    put_bits(s, count, sizeof(uint32_t));
    for (size_t i = 0; i < count; i++) {
        const float value =
            (float)clamp(states[i * s->plugin->variable_count + s->variable], -FLT_MAX, FLT_MAX);
        uint32_t bits = 0;
        memcpy(&bits, &value, sizeof bits);
        put_bits(s, bits, sizeof bits);
    }
}

static void add_cloud(scene *s) {
    const scan *sweep = &s->all->sweep;
    const coexistence *found = &s->all->coexisting;
    const size_t most = MOST_DOTS / s->panels / scan_size(asked_sweep(s->all->asked)) + 1;
    for (size_t cell = 0; cell < found->done; cell++)
        for (size_t k = 0; k < found->slices[cell].attractors.count; k++) {
            const attractor *one = &found->slices[cell].attractors.items[k].seen;
            put_dots(s, cell, one->points, one->point_count, most);
        }
    for (size_t cell = sweep->first; !found->done && cell < sweep->done; cell++)
        if (sweep->fates[cell].attracting)
            put_dots(s, cell, sweep->states + cell * sweep->room * s->plugin->variable_count,
                     sweep->state_counts[cell], most);
    end_layer(s, "cloud", "orbits", 0);
}

static void add_place(scene *s, size_t index, double y) {
    text_format(s->out, "<span data-point=\"%zu\" data-x=\"%s\" data-y=\"%s\"></span>", index,
                number_exact(s->points.items[index].values[s->swapped]).text, number_exact(y).text);
}

static void add_places(scene *s, int codimension) {
    for (size_t i = 0; i < s->points.count; i++) {
        const listed_point *point = &s->points.items[i];
        if (point_codimension(point->type) != codimension)
            continue;
        if (codimension == 2)
            add_place(s, i, point->values[!s->swapped]);
        else if (point->type == POINT_LPC)
            for (size_t edge = 0; !s->derived && edge < 2 * point->period; edge++)
                add_place(s, i,
                          circle_edge(s, &s->all->circles.families.items[point->carrier],
                                      point->row, edge));
        else
            for (size_t phase = 0; phase < point->period; phase++)
                add_place(s, i, point->states[phase * s->plugin->variable_count + s->variable]);
    }
}

static void add_named(text *out, const char *name, number_text value) {
    text_add(out, " <br>");
    markup_name(out, name);
    text_format(out, " = %s", value.text);
}

/* `picked` has the quantities of `figures: show`, or no points. */
static void add_card(const scene *s, const scene *picked, size_t index) {
    const listed_point *point = &s->points.items[index];
    const int codimension = point_codimension(point->type);
    const char *kind = listed_criticality(point);
    text *out = s->out;
    text_format(out,
                "<p data-card=\"%zu\" data-code=\"%s\"><b>%s: %s%s%s</b> <br>period %zu, %s %zu%s ",
                index, point_code(point->type), point_code(point->type), point_name(point->type),
                kind ? ", " : "", kind ? kind : "", point->period,
                codimension == 2           ? "curve"
                : point->type == POINT_LPC ? "circle"
                                           : "branch",
                point->carrier + 1, point->proof ? ", proven" : "");
    for (size_t i = 0; i < (size_t)codimension; i++) {
        add_named(out, continued_name(s->all, i),
                  value_within(point->values[i], point->error, ALL_DIGITS));
        text_format(out, " ± %s ", error_text(point->error).text);
    }
    if (point->period > 1 || point->type == POINT_LPC)
        text_add(out, "<br>one of its states: ");
    for (size_t i = 0; i < s->plugin->variable_count && i < TOLD_VARIABLES; i++) {
        add_named(out, s->plugin->variable_names[i], listed_state(point, i));
    }
    for (size_t i = 0; index < picked->points.count && point->type != POINT_LPC &&
                       i < picked->plugin->variable_count;
         i++) {
        const char *name = picked->plugin->variable_names[i];
        if (name_find(name, s->plugin->variable_names, s->plugin->variable_count) >= TOLD_VARIABLES)
            add_named(out, name, number_rounded(picked->points.items[index].states[i], 7));
    }
    text_add(out, "</p>\n");
}

static void begin_panel(const scene *s, const figure *drawn, const figure_panel *frame,
                        const char *x, const char *y) {
    const double numbers[] = {frame->left / drawn->width,
                              frame->top / drawn->height,
                              frame->right / drawn->width,
                              frame->bottom / drawn->height,
                              frame->x.lower,
                              frame->x.upper,
                              frame->y.lower,
                              frame->y.upper,
                              frame->log_x,
                              frame->log_y,
                              s->variable == NOT_FOUND ? 0 : turn_length(s->plugin, s->variable)};
    text_add(s->out, "<div class=\"panel\" data-frame=\"");
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        text_format(s->out, "%s%s", i ? " " : "", number_exact(numbers[i]).text);
    text_add(s->out, "\"><b>");
    markup_name(s->out, x);
    text_add(s->out, "</b><b>");
    markup_name(s->out, y);
    text_add(s->out, "</b>\n");
}

typedef enum subject { SUBJECT_BRANCHES, SUBJECT_CURVES, SUBJECT_SWEEP, SUBJECTS } subject;

static void add_panel(scene *s, subject what, const figure *drawn, const figure_panel *frame) {
    const results *all = s->all;
    const run *asked = all->asked;
    const size_t along = what == SUBJECT_SWEEP ? asked_sweep(asked)->axes[0].range.parameter
                                               : asked_continuation(asked)->along.parameter;
    if (what == SUBJECT_CURVES) {
        s->swapped = curves_lie_over_plane(&(plot){.all = all}) &&
                     asked_plane(asked)->axes[0].range.parameter != along;
        begin_panel(s, drawn, frame, continued_name(all, s->swapped),
                    continued_name(all, !s->swapped));
        add_curves(s);
        add_places(s, 2);
    } else {
        begin_panel(s, drawn, frame, s->plugin->parameter_names[along],
                    s->plugin->variable_names[s->variable]);
        if (asked_sweep(asked) && asked_sweep(asked)->axes[0].range.parameter == along)
            add_cloud(s);
    }
    if (what == SUBJECT_BRANCHES) {
        add_branches(s);
        if (!s->derived)
            add_circles(s);
        add_places(s, 1);
    }
    text_add(s->out, "</div>\n");
}

static scene scene_of(const results *shown, const figure *drawn, text *out) {
    scene s = {.all = shown,
               .plugin = shown->asked->posed.plugin,
               .panels = drawn->panel_count,
               .out = out};
    out->failed = !point_list_of(shown, &s.points) || out->failed;
    return s;
}

bool zoom_data_of(const results *all, const figure *drawn, text *out) {
    static const char *const names[SUBJECTS] = {"diagram", "curves", "sweep"};
    subject what = 0;
    while (what < SUBJECTS && strcmp(drawn->name, names[what]) != 0)
        what++;
    if (what == SUBJECTS)
        return false;
    scene own = scene_of(results_shown(all), drawn, out),
          picked = all->picked ? scene_of(&all->picked->shown, drawn, out) : (scene){0};
    picked.derived = true;
    bool any = false;
    text_add(out, "<div class=\"zoom-data\" hidden>\n");
    for (size_t i = 0; i < drawn->panel_count; i++) {
        own.variable = what == SUBJECT_CURVES ? NOT_FOUND : drawn->panels[i].variable;
        picked.variable = i;
        scene *s = what == SUBJECT_CURVES || own.variable != NOT_FOUND  ? &own
                   : picked.plugin && i < picked.plugin->variable_count ? &picked
                                                                        : NULL;
        if (s)
            add_panel(s, what, drawn, &drawn->panels[i]);
        any = any || s;
    }
    for (size_t i = 0; what != SUBJECT_SWEEP && i < own.points.count; i++)
        if (point_codimension(own.points.items[i].type) == (what == SUBJECT_CURVES ? 2 : 1))
            add_card(&own, &picked, i);
    text_add(out, "</div>\n");
    free(own.points.items);
    free(picked.points.items);
    return any;
}
