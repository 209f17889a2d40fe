#include "report/figure_report.h"

#include "analysis/chosen.h"
#include "output/csv.h"

static json_t *of_axes(const figure_settings *settings) {
    json_t *axes = json_object();
    for (size_t i = 0; i < settings->axis_count; i++) {
        const axis_setting *one = &settings->axes[i];
        json_t *axis = json_object();
        json_put(&axis, "label", json_of_text(one->label));
        json_put(&axis, "limits", json_of_numbers(2, (const double[]){one->lower, one->upper}));
        json_put(&axis, "log",
                 one->scale == SCALE_USUAL ? json_null() : json_boolean(one->scale == SCALE_LOG));
        json_put(&axes, one->name, axis);
    }
    return axes;
}

static json_t *of_length(double mm) {
    return mm > 0 ? json_of_number(mm) : json_null();
}

void put_figure_settings(json_t **root, const results *all) {
    const figure_settings *settings = &all->asked->figures;
    if (!settings->given)
        return;
    json_t *object = json_object(), *shown = json_array(), *formats = json_array();
    for (size_t i = 0; i < settings->shown_count; i++)
        json_push(&shown, json_of_text(settings->shown[i].name));
    for (figure_format format = FORMAT_PNG; format < FORMATS; format++)
        if (figures_want(settings, format))
            json_push(&formats, json_of_text(format_name(format)));
    json_put(&object, "show", shown);
    json_put(&object, "axes", of_axes(settings));
    json_put(&object, "width_mm", of_length(settings->width));
    json_put(&object, "height_mm", of_length(settings->height));
    json_put(&object, "resolution", json_of_count(figures_resolution(settings)));
    json_put(&object, "format", formats);
    json_put(&object, "greyscale", json_boolean(settings->greyscale));
    json_put(root, "figures", object);
}

typedef struct shown_writer {
    const results *all;
    const bifmap_plugin *plugin;
    const char *const *variables; /* the model's own */
    folder *destination;
    failure *why;
} shown_writer;

/* The columns are a parameter or without one the step, the quantities, and those in `more`. */
static csv *begin(const shown_writer *w, const char *name, const parameter_range *along,
                  const char *const *more) {
    csv *out =
        csv_open(w->destination, path_format(CHOSEN_PREFIX "%s", name).text, w->plugin, w->why);
    if (!out)
        return NULL;
    if (along)
        csv_word(out, w->plugin->parameter_names[along->parameter]);
    else
        csv_heading(out, "step");
    csv_variable_headings(out);
    for (; *more; more++)
        csv_heading(out, "%s", *more);
    csv_end_row(out);
    return out;
}

static void begin_row(const shown_writer *w, csv *out, double first, const double *states,
                      size_t at) {
    csv_number(out, first);
    csv_numbers(out, w->plugin->variable_count, states + at * w->plugin->variable_count);
}

static bool write_branch(const shown_writer *w, size_t index) {
    const branch *b = &w->all->found.branches.items[index];
    csv *out = begin(w, path_format(BRANCH_FILE, index + 1).text,
                     &asked_continuation(w->all->asked)->along,
                     (const char *const[]){"phase", "stability", NULL});
    for (size_t at = 0; out && at < b->period * path_count(&b->rows); at++) {
        const size_t row = at / b->period, phase = at % b->period;
        begin_row(w, out, path_parameter(&b->rows, row), path_row(&b->rows, row), phase);
        csv_number(out, (double)phase);
        csv_word(out, stability_name((stability)path_kept(&b->rows, row)[KEPT_STABILITY]));
        csv_end_row(out);
    }
    return out && csv_close(out, w->why);
}

static bool write_orbit(const shown_writer *w) {
    const series own = w->all->orbit.detailed;
    const size_t period = orbit_substeps(w->plugin);
    csv *out = begin(w, ORBIT_FILE, NULL,
                     (const char *const[]){period > 1 ? "phase" : NULL, "time", NULL});
    for (size_t at = 0; out && at < own.count; at++) {
        const size_t step = asked_orbit(w->all->asked)->time.transient + at / period;
        begin_row(w, out, (double)step, own.states, at);
        if (period > 1) {
            csv_number(out, (double)(at % period));
            csv_number(out, (double)step + (double)(at % period) / (double)period);
        }
        csv_end_row(out);
    }
    return out && csv_close(out, w->why);
}

static bool write_neighbours(const shown_writer *w) {
    const orbit *o = &w->all->orbit;
    csv *out =
        begin(w, NEIGHBOURS_FILE, NULL, (const char *const[]){"distance", "perturbed", NULL});
    for (size_t i = 0; out && i < o->neighbour_count; i++)
        for (size_t at = 0; at < o->neighbours[i].count; at++) {
            begin_row(w, out, (double)(asked_orbit(w->all->asked)->time.transient + at),
                      o->neighbours[i].states, at);
            csv_number(out, o->neighbours[i].distances[at]);
            csv_word(out, w->variables[i]);
            csv_end_row(out);
        }
    return out && csv_close(out, w->why);
}

static bool write_sweep(const shown_writer *w) {
    const scan *sweep = &w->all->sweep;
    const scan_request *request = asked_sweep(w->all->asked);
    csv *out = begin(w, SWEEP_STATES_FILE, &request->axes[0].range, (const char *const[]){NULL});
    for (size_t cell = sweep->first; out && cell < sweep->done; cell++)
        for (size_t at = 0; at < sweep->state_counts[cell]; at++) {
            begin_row(w, out, scan_value(request, 0, cell), sweep->states, cell * sweep->room + at);
            csv_end_row(out);
        }
    return out && csv_close(out, w->why);
}

static bool write_attractors(const shown_writer *w) {
    const coexistence *found = &w->all->coexisting;
    const scan_request *request = asked_sweep(w->all->asked);
    csv *out = begin(w, SWEEP_POINTS_FILE, &request->axes[0].range,
                     (const char *const[]){"attractor", NULL});
    for (size_t cell = 0; out && cell < found->done; cell++)
        for (size_t k = 0; k < found->slices[cell].attractors.count; k++) {
            const sighting *one = &found->slices[cell].attractors.items[k];
            for (size_t at = 0; at < one->seen.point_count; at++) {
                begin_row(w, out, scan_value(request, 0, cell), one->seen.points, at);
                csv_number(out, (double)one->track);
                csv_end_row(out);
            }
        }
    return out && csv_close(out, w->why);
}

bool write_shown_files(const results *all, folder *f, failure *why) {
    if (!all->picked)
        return true;
    const shown_writer w = {&all->picked->shown, &all->picked->plugin,
                            all->asked->posed.plugin->variable_names, f, why};
    for (size_t i = 0; i < all->found.branches.count; i++)
        if (!write_branch(&w, i))
            return false;
    return (!asked_orbit(all->asked) || write_orbit(&w)) &&
           (!all->orbit.neighbour_count || write_neighbours(&w)) &&
           (!asked_sweep(all->asked) || write_sweep(&w)) &&
           (!scan_is_of_all(asked_sweep(all->asked)) || write_attractors(&w));
}
