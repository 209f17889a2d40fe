#include "analysis/chosen.h"

#include "base/names.h"
#include "base/vector.h"
#include "model/equations/lets.h"
#include "model/evaluation/sparsity.h"
#include "model/evaluation/turns.h"

typedef struct picker {
    const run *asked;
    arena *memory;
    size_t n, width;    /* of a state, before and after */
    double *parameters; /* at which the states are */
    double *norms, *work;
} picker;

static void stand_at(const picker *c, const double *parameters) {
    vector_copy(c->asked->posed.plugin->parameter_count, parameters, c->parameters);
}

/* The states follow each other at the steps of a forcing if `stepwise`, and else at its periods. */
static void pick_into(const picker *c, size_t count, bool stepwise, const double *states,
                      double *out) {
    const figure_settings *settings = &c->asked->figures;
    for (size_t at = 0; at < count; at++) {
        const double *x = states + at * c->n;
        double values[MAX_SHOWN] = {0};
        bool measured = false;
        if (settings->lets)
            lets_evaluate(settings->lets, stepwise ? at : 0, x, c->parameters, c->work, values);
        for (const quantity *one = settings->shown; one < settings->shown + c->width; one++) {
            if (one->variable == NOT_FOUND && one->let == NOT_FOUND && !measured) {
                norms_measure(&settings->norms, x, c->norms);
                measured = true;
            }
            *out++ = one->variable != NOT_FOUND ? x[one->variable]
                     : one->let != NOT_FOUND    ? values[one->let]
                                                : c->norms[one->norm];
        }
    }
}

/* NULL for NULL. */
static double *picked(const picker *c, size_t count, bool stepwise, const double *states) {
    double *out = states ? arena_doubles(c->memory, count * c->width) : NULL;
    if (out)
        pick_into(c, count, stepwise, states, out);
    return out;
}

/* Gives a list items of its own, or none if memory has run out. */
#define DETACH(c, list)                                                                            \
    ((list).items =                                                                                \
         (list).count ? arena_copy((c)->memory, (list).items, (list).count * sizeof *(list).items) \
                      : NULL,                                                                      \
     (list).count = (list).items ? (list).count : 0)

static void pick_branch(const picker *c, double *parameter, branch *b) {
    const path whole = b->rows;
    const size_t rest = whole.size - b->period * c->n + whole.kept_count;
    b->rows.size = b->period * c->width + rest - whole.kept_count;
    b->rows.values.count = path_count(&whole) * (b->rows.size + whole.kept_count);
    b->rows.values.items = arena_doubles(c->memory, b->rows.values.count);
    for (size_t row = 0; b->rows.values.items && row < path_count(&whole); row++) {
        double *out = path_edit(&b->rows, row);
        *parameter = path_parameter(&whole, row);
        pick_into(c, b->period, false, path_row(&whole, row), out);
        vector_copy(rest, path_row(&whole, row) + b->period * c->n, out + b->period * c->width);
    }
}

static void pick_continued(const picker *c, results *to) {
    double *parameter = c->parameters + asked_continuation(c->asked)->along.parameter;
    stand_at(c, continuation_of(c->asked)->posed.parameters);
    DETACH(c, to->found.branches);
    for (size_t i = 0; i < to->found.branches.count; i++)
        pick_branch(c, parameter, &to->found.branches.items[i]);
    DETACH(c, to->circles.families);
    for (size_t i = 0; i < to->circles.families.count; i++) {
        circle_family *family = &to->circles.families.items[i];
        DETACH(c, family->drawings);
        for (size_t j = 0; j < family->drawings.count; j++) {
            circle_drawing *drawn = &family->drawings.items[j];
            *parameter = path_parameter(&family->rows, drawn->row);
            drawn->points = picked(c, drawn->count * family->period, false, drawn->points);
        }
    }
    DETACH(c, to->connections.tangencies);
    for (size_t i = 0; i < to->connections.tangencies.count; i++) {
        tangency *t = &to->connections.tangencies.items[i];
        *parameter = t->parameter;
        t->saddles[0] = picked(c, 1, false, t->saddles[0]);
    }
    DETACH(c, to->found.points);
    for (size_t i = 0; i < to->found.points.count; i++) {
        special_point *point = &to->found.points.items[i];
        stand_at(c, point->parameters);
        point->states = picked(c, point->period, false, point->states);
    }
}

static void pick_posed(const picker *c, results *to) {
    orbit *o = &to->orbit;
    stand_at(c, c->asked->posed.parameters);
    o->own.states = picked(c, o->own.count, false, o->own.states);
    o->detailed.states = orbit_substeps(c->asked->posed.plugin) == 1
                             ? o->own.states
                             : picked(c, o->detailed.count, true, o->detailed.states);
    if (o->neighbour_count)
        o->neighbours = arena_copy(c->memory, o->neighbours, o->neighbour_count * sizeof(series));
    for (size_t i = 0; o->neighbours && i < o->neighbour_count; i++)
        o->neighbours[i].states = picked(c, o->neighbours[i].count, false, o->neighbours[i].states);
    DETACH(c, to->fixed_points.cycles);
    for (size_t i = 0; i < to->fixed_points.cycles.count; i++) {
        found_cycle *one = &to->fixed_points.cycles.items[i];
        one->states = picked(c, asked_fixed_points(c->asked)->period, false, one->states);
    }
}

/* A huge model's sweep has kept nothing but the norms. */
static void pick_cell(const picker *c, const scan *sweep, size_t cell, double *out) {
    const figure_settings *settings = &c->asked->figures;
    const size_t first = cell * sweep->room, count = sweep->state_counts[cell];
    if (!plugin_is_huge(c->asked->posed.plugin)) {
        pick_into(c, count, false, sweep->states + first * c->n, out + first * c->width);
        return;
    }
    for (size_t at = first * c->width; at < (first + count) * c->width; at++)
        out[at] = sweep->states[at / c->width * settings->norms.count +
                                settings->shown[at % c->width].norm];
}

static void pick_swept(const picker *c, results *to) {
    double *parameter = c->parameters + asked_sweep(c->asked)->axes[0].range.parameter;
    scan *sweep = &to->sweep;
    double *out = arena_doubles(c->memory, sweep->done * sweep->room * c->width);
    stand_at(c, c->asked->posed.parameters);
    for (size_t cell = sweep->first; out && cell < sweep->done; cell++) {
        *parameter = scan_value(asked_sweep(c->asked), 0, cell);
        pick_cell(c, sweep, cell, out);
    }
    sweep->states = out;
    coexistence *found = &to->coexisting;
    if (found->done)
        found->slices = arena_copy(c->memory, found->slices, found->done * sizeof(sweep_slice));
    for (size_t cell = 0; found->slices && cell < found->done; cell++) {
        *parameter = scan_value(asked_sweep(c->asked), 0, cell);
        DETACH(c, found->slices[cell].attractors);
        for (size_t k = 0; k < found->slices[cell].attractors.count; k++) {
            attractor *seen = &found->slices[cell].attractors.items[k].seen;
            seen->points = picked(c, seen->point_count, false, seen->points);
        }
    }
}

static bool fill(const results *all, chosen *to) {
    const bifmap_plugin *whole = all->asked->posed.plugin;
    const figure_settings *settings = &all->asked->figures;
    arena *memory = &to->memory;
    const picker c = {all->asked,
                      memory,
                      whole->variable_count,
                      settings->shown_count,
                      arena_doubles(memory, whole->parameter_count),
                      arena_doubles(memory, settings->norms.count),
                      arena_doubles(memory, settings->lets ? lets_room(settings->lets) : 0)};
    const char **names = ARENA_NEW(memory, const char *, c.width);
    double *lengths = arena_doubles(memory, c.width);
    if (memory->failed)
        return false;
    for (size_t i = 0; i < c.width; i++) {
        const quantity *one = &settings->shown[i];
        names[i] = one->name;
        lengths[i] = one->variable == NOT_FOUND ? 0 : turn_length(whole, one->variable);
    }
    to->plugin = *whole;
    to->plugin.variable_names = names;
    to->plugin.variable_count = c.width;
    to->plugin.angle_lengths = lengths;
    to->plugin.map = NULL;
    to->plugin.start = NULL;
    to->asked = *all->asked;
    to->shown = *all;
    to->shown.asked = &to->asked;
    stand_at(&c, all->asked->posed.parameters);
    to->asked.posed.start = picked(&c, 1, false, all->asked->posed.start);
    to->asked.posed.plugin = &to->plugin;
    to->asked.posed.lower = to->asked.posed.upper = NULL;
    pick_posed(&c, &to->shown);
    if (asked_continuation(all->asked))
        pick_continued(&c, &to->shown);
    if (all->sweep.done || all->coexisting.done)
        pick_swept(&c, &to->shown);
    return !memory->failed;
}

bool chosen_make(results *all, failure *why) {
    if (!all->asked->figures.shown_count)
        return true;
    chosen *made = calloc(1, sizeof *made);
    if (made && fill(all, made)) {
        all->picked = made;
        return true;
    }
    chosen_free(made);
    return FAIL_MEMORY(why);
}

void chosen_free(chosen *picked) {
    if (picked)
        arena_free(&picked->memory);
    free(picked);
}
