#include "report/whole_states.h"

#include "analysis/overview.h"
#include "model/evaluation/sparsity.h"
#include "model/evaluation/turns.h"
#include "output/csv.h"

typedef struct whole_state {
    size_t period;
    const double *states;
    const double *eigenvector; /* may be NULL */
    const double *rotations;   /* may be NULL; one for each angle */
} whole_state;

static void put_indices(csv *out, const norm_list *norms, size_t variable) {
    double indices[2] = {NAN, NAN};
    for (const variable_array *a = norms->arrays; a < norms->arrays + norms->array_count; a++) {
        if (variable < a->offset || variable >= a->offset + a->count)
            continue;
        const size_t at = variable - a->offset, row = a->columns ? at / a->columns : at;
        indices[0] = (double)a->first[0] + (double)row;
        if (a->columns)
            indices[1] = (double)a->first[1] + (double)(at % a->columns);
    }
    csv_numbers(out, 2, indices);
}

/* No heading here is a name of the model's, so none needs an underscore. */
static bool write_state(const results *all, const char *name, whole_state one, folder *f,
                        failure *why) {
    static const char *const headings[] = {"variable", "i", "j", "value"};
    const bifmap_plugin *plugin = all->asked->posed.plugin;
    const size_t n = plugin->variable_count;
    csv *out = csv_open(f, name, plugin, why);
    if (!out)
        return false;
    for (size_t k = 0; k < COUNT_OF(headings); k++)
        csv_word(out, headings[k]);
    if (one.eigenvector) {
        csv_word(out, "eigenvector_re");
        csv_word(out, "eigenvector_im");
    }
    for (size_t stage = 1; stage < one.period; stage++)
        csv_word(out, path_format("phase_%zu", stage).text);
    if (one.rotations)
        csv_word(out, "rotation");
    csv_end_row(out);
    for (size_t i = 0, angle = 0; i < n; i++) {
        csv_word(out, plugin->variable_names[i]);
        put_indices(out, &all->brief->norms, i);
        csv_number(out, one.states[i]);
        for (size_t part = 0; one.eigenvector && part < 2; part++)
            csv_number(out, one.eigenvector[part * n + i]);
        for (size_t stage = 1; stage < one.period; stage++)
            csv_number(out, one.states[stage * n + i]);
        if (one.rotations)
            csv_number(out, turn_length(plugin, i) > 0 ? one.rotations[angle++] : (double)NAN);
        csv_end_row(out);
    }
    return csv_close(out, why);
}

static bool write_last_of_orbit(const results *all, folder *f, failure *why) {
    const bifmap_plugin *plugin = all->asked->posed.plugin;
    const orbit *o = &all->orbit;
    const bool turning = turns_angle_count(plugin) && o->finished && !o->end.escaped_at;
    return write_state(all, ORBIT_STATE_FILE,
                       (whole_state){1, o->own.states + (o->own.count - 1) * plugin->variable_count,
                                     NULL, turning ? o->rotations : NULL},
                       f, why);
}

/* The sweep's table would need a column for each angle. */
static bool write_rotations(const results *all, folder *f, failure *why) {
    const bifmap_plugin *plugin = all->asked->posed.plugin;
    const scan *sweep = &all->sweep;
    csv *out = csv_open(f, SWEEP_ROTATIONS_FILE, plugin, why);
    if (!out)
        return false;
    csv_word(out, plugin->parameter_names[asked_sweep(all->asked)->axes[0].range.parameter]);
    csv_heading(out, "variable");
    csv_heading(out, "rotation");
    csv_end_row(out);
    for (size_t cell = sweep->first; cell < sweep->done; cell++) {
        const double value = scan_value(asked_sweep(all->asked), 0, cell);
        for (size_t i = 0, angle = 0; i < plugin->variable_count; i++) {
            if (turn_length(plugin, i) == 0)
                continue;
            csv_number(out, value);
            csv_word(out, plugin->variable_names[i]);
            csv_number(out, sweep->rotations[cell * sweep->angle_count + angle++]);
            csv_end_row(out);
        }
    }
    return csv_close(out, why);
}

bool write_whole_states(const results *all, folder *f, failure *why) {
    if (!all->brief)
        return true;
    bool ok = true;
    for (size_t k = 0; ok && k < all->found.points.count; k++) {
        const special_point *point = &all->found.points.items[k];
        ok = write_state(all, path_format(POINT_STATE_FILE, k + 1).text,
                         (whole_state){point->period, point->states, point->eigenvector, NULL}, f,
                         why);
    }
    for (size_t k = 0; k < all->found.branches.count; k++) {
        const branch *b = &all->found.branches.items[k];
        for (size_t row = 0; ok && row < path_count(&b->rows); row++)
            ok = !row_is_saved_whole(all, b, row) ||
                 write_state(all, path_format(ROW_STATE_FILE, k + 1, row + 1).text,
                             (whole_state){b->period, path_row(&b->rows, row), NULL, NULL}, f, why);
    }
    return ok && (!all->orbit.own.count || write_last_of_orbit(all, f, why)) &&
           (!all->sweep.angle_count || write_rotations(all, f, why));
}

static json_t *of_saved_rows(const results *all, size_t index) {
    const branch *b = &all->found.branches.items[index];
    json_t *list = json_array();
    for (size_t row = 0; row < path_count(&b->rows); row++)
        if (row_is_saved_whole(all, b, row))
            json_push(&list, json_pack("{sIsoss}", "row", (json_int_t)row + 1, "parameter",
                                       json_of_number(path_parameter(&b->rows, row)), "file",
                                       path_format(ROW_STATE_FILE, index + 1, row + 1).text));
    return list;
}

static json_t *of_arrays(const norm_list *norms) {
    json_t *sizes = json_object();
    for (size_t k = 0; k < norms->array_count; k++)
        json_put(&sizes, norms->arrays[k].stem, json_of_count(norms->arrays[k].count));
    return sizes;
}

/* `part` belongs to the root, which is dropped if this fails. */
static void put_in(json_t **root, json_t *part, const char *key, json_t *value) {
    if (json_object_set_new(*root ? part : NULL, key, value) == 0)
        return;
    json_decref(*root);
    *root = NULL;
}

void put_whole_states(json_t **root, const results *all) {
    if (!all->brief)
        return;
    put_in(root, json_object_get(*root, "model"), "variable_count",
           json_of_count(all->asked->posed.plugin->variable_count));
    put_in(root, json_object_get(*root, "model"), "arrays", of_arrays(&all->brief->norms));
    for (size_t k = 0; k < all->found.points.count; k++)
        put_in(root, json_array_get(json_object_get(*root, "special_points"), k), "state_file",
               json_of_text(path_format(POINT_STATE_FILE, k + 1).text));
    for (size_t k = 0; k < all->found.branches.count; k++)
        put_in(root, json_array_get(json_object_get(*root, "branches"), k), "state_files",
               of_saved_rows(all, k));
    if (all->orbit.own.count)
        put_in(root, json_object_get(*root, "orbit"), "state_file", json_of_text(ORBIT_STATE_FILE));
    if (all->sweep.angle_count)
        put_in(root, json_object_get(*root, "sweep"), "rotations",
               json_of_text(SWEEP_ROTATIONS_FILE));
}
