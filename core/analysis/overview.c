#include "analysis/overview.h"

#include "base/vector.h"
#include "model/evaluation/sparsity.h"
#include "model/evaluation/turns.h"

typedef struct condenser {
    overview *to;
    size_t n, width; /* of a state, before and after */
} condenser;

static void condense_into(const condenser *c, size_t count, const double *states, double *out) {
    const norm_list *norms = &c->to->norms;
    for (const double *x = states; x < states + count * c->n; x += c->n, out += c->width) {
        norms_measure(norms, x, out);
        for (size_t k = 0, at = norms->count; at < c->width; at += norms->arrays[k++].count)
            vector_copy(norms->arrays[k].count, x + norms->arrays[k].offset, out + at);
    }
}

/* NULL for NULL. */
static double *condensed(const condenser *c, size_t count, const double *states) {
    double *out = states ? arena_doubles(&c->to->memory, count * c->width) : NULL;
    if (out)
        condense_into(c, count, states, out);
    return out;
}

static void condense_branch(const condenser *c, branch *b) {
    const path whole = b->rows;
    const size_t rest = whole.size - b->period * c->n + whole.kept_count;
    b->rows.size = b->period * c->width + rest - whole.kept_count;
    b->rows.values.count = path_count(&whole) * (b->rows.size + whole.kept_count);
    double *out = b->rows.values.items = arena_doubles(&c->to->memory, b->rows.values.count);
    for (size_t row = 0; out && row < path_count(&whole); row++) {
        condense_into(c, b->period, path_row(&whole, row), out);
        out += b->period * c->width;
        vector_copy(rest, path_row(&whole, row) + b->period * c->n, out);
        out += rest;
    }
}

static void condense_diagram(const condenser *c, diagram *d) {
    arena *memory = &c->to->memory;
    d->branches.items = arena_copy(memory, d->branches.items, d->branches.count * sizeof(branch));
    d->points.items = arena_copy(memory, d->points.items, d->points.count * sizeof(special_point));
    for (size_t i = 0; !memory->failed && i < d->branches.count; i++)
        condense_branch(c, &d->branches.items[i]);
    for (size_t i = 0; !memory->failed && i < d->points.count; i++) {
        special_point *point = &d->points.items[i];
        point->states = condensed(c, point->period, point->states);
        point->scale = condensed(c, 1, point->scale);
        point->watched = point->watched ? point->watched : c->n;
    }
}

/* A huge model's sweep has kept nothing but the norms. */
static void condense_sweep(const condenser *c, scan *sweep, bool huge) {
    sweep->angle_count = 0;
    if (huge || !sweep->states)
        return;
    double *out = arena_doubles(&c->to->memory, sweep->done * sweep->room * c->width);
    for (size_t cell = 0; out && cell < sweep->done; cell++)
        condense_into(c, sweep->state_counts[cell], sweep->states + cell * sweep->room * c->n,
                      out + cell * sweep->room * c->width);
    sweep->states = out;
}

static size_t name_columns(const bifmap_plugin *whole, overview *to) {
    const norm_list *norms = &to->norms;
    const size_t width =
        norms->count + (plugin_is_huge(whole) ? 0 : whole->variable_count - norms->single_count);
    const char **names = ARENA_NEW(&to->memory, const char *, width);
    for (size_t at = 0; names && at < norms->count; at++)
        names[at] = norms->names[at];
    for (size_t k = 0, at = norms->count; names && at < width; k++)
        for (size_t i = 0; i < norms->arrays[k].count; i++)
            names[at++] = whole->variable_names[norms->arrays[k].offset + i];
    to->plugin = *whole;
    to->plugin.variable_names = names;
    to->plugin.variable_count = width;
    to->plugin.map = NULL;
    to->plugin.start = to->plugin.angle_lengths = NULL;
    return width;
}

static bool fill(const results *all, overview *to) {
    const bifmap_plugin *whole = all->asked->posed.plugin;
    if (!norms_list(whole, &to->memory, &to->norms))
        return false;
    const condenser c = {to, whole->variable_count, name_columns(whole, to)};
    to->asked = *all->asked;
    to->asked.posed = (problem){&to->plugin, all->asked->posed.parameters,
                                condensed(&c, 1, all->asked->posed.start), NULL, NULL};
    to->shown = (results){.asked = &to->asked,

                          .found = all->found,
                          .orbit = all->orbit,
                          .sweep = all->sweep};
    orbit *o = &to->shown.orbit;
    o->own.states = condensed(&c, o->own.count, o->own.states);
    o->detailed.states = orbit_substeps(whole) == 1
                             ? o->own.states
                             : condensed(&c, o->detailed.count, o->detailed.states);
    condense_diagram(&c, &to->shown.found);
    condense_sweep(&c, &to->shown.sweep, plugin_is_huge(whole));
    return !to->memory.failed;
}

bool overview_make(results *all, failure *why) {
    if (!run_shows_norms(all->asked))
        return true;
    overview *made = calloc(1, sizeof *made);
    if (made && fill(all, made)) {
        all->brief = made;
        return true;
    }
    overview_free(made);
    all->sweep.first = all->sweep.done = 0; /* its states may be norms */
    return FAIL_MEMORY(why);
}

void overview_free(overview *brief) {
    if (brief)
        arena_free(&brief->memory);
    free(brief);
}

bool row_is_saved_whole(const results *all, const branch *b, size_t row) {
    const continuation_request *request = asked_continuation(all->asked);
    bool saved = row == 0 || row + 1 == path_count(&b->rows);
    for (size_t k = 0; k < request->report_count; k++)
        saved = saved || request->report_at[k] == path_parameter(&b->rows, row);
    return saved;
}
