#include "output/viewers.h"

#include <math.h>

static void put_model(datum *root, const run *r, const publication *all) {
    const bifmap_plugin *plugin = r->posed.plugin;
    const state_view *view = &all->summarised;
    datum *record = put_record(root, "model");
    put_text(record, "name", plugin->name);
    put_text(record, "source", r->model_source);
    put_texts(record, "variables", view->count, view->names);
    put_text(record, "derivatives",
             plugin->jacobian || plugin->sparse_jacobian ? "exact" : "finite differences");
    datum *angles = put_record(record, "angles");
    for (size_t i = 0; i < view->count; i++)
        if (view_turn(view, i) > 0)
            put_number(angles, view->names[i], view_turn(view, i));
    if (!all->condensed)
        return;
    const norm_list *norms = &all->listed.norms;
    put_count(record, "variable_count", plugin->variable_count);
    datum *sizes = put_record(record, "arrays");
    for (size_t k = 0; k < norms->array_count; k++)
        put_count(sizes, norms->arrays[k].stem, norms->arrays[k].count);
}

static void put_axis(datum *axes, const axis_setting *one) {
    datum *axis = put_record(axes, one->name);
    put_text(axis, "label", one->label);
    put_numbers(axis, "limits", 2, (const double[]){one->lower, one->upper});
    put_json(axis, "log",
             one->scale == SCALE_USUAL ? json_null() : json_boolean(one->scale == SCALE_LOG));
}

static void put_figure_settings(datum *root, const figure_settings *settings) {
    datum *record = put_record(root, "figures"), *shown = put_list(record, "show"),
          *axes = put_record(record, "axes");
    for (size_t i = 0; i < settings->shown_count; i++)
        put_text(shown, NULL, settings->shown[i].name);
    for (size_t i = 0; i < settings->axis_count; i++)
        put_axis(axes, &settings->axes[i]);
    put_number(record, "width_mm", settings->width > 0 ? settings->width : (double)NAN);
    put_number(record, "height_mm", settings->height > 0 ? settings->height : (double)NAN);
    put_count(record, "resolution", figures_resolution(settings));
    datum *formats = put_list(record, "format");
    for (figure_format format = FORMAT_PNG; format < FORMATS; format++)
        if (figures_want(settings, format))
            put_text(formats, NULL, format_name(format));
    put_flag(record, "greyscale", settings->greyscale);
}

static void put_log_axes(datum *root, const run *r) {
    datum *names = put_list(root, "log_axes");
    for (size_t p = 0; p < r->posed.plugin->parameter_count; p++) {
        bool logarithmic = false;
        for (size_t i = 0; i < r->varied.count; i++)
            logarithmic |=
                r->varied.items[i].range.parameter == p && r->varied.items[i].range.logarithmic;
        if (logarithmic)
            put_text(names, NULL, r->posed.plugin->parameter_names[p]);
    }
}

static void put_outcome(datum *root, const run *r, const folder *f) {
    put_flag(root, "interrupted", r->interrupted);
    put_texts(root, "warnings", r->warnings.lines.count, r->warnings.lines.items);
    datum *codes = put_list(root, "warning_codes");
    for (size_t i = 0; i < r->warnings.lines.count; i++)
        put_text(codes, NULL, warning_name(r->warnings.codes.items[i]));
    put_texts(root, "errors", r->errors.lines.count, r->errors.lines.items);
    datum *files = put_list(root, "files");
    for (size_t i = 0; f && i < folder_count(f); i++)
        put_text(files, NULL, folder_name(f, i));
}

static int append(const char *bytes, size_t count, void *out) {
    text_append(out, bytes, count);
    return 0;
}

bool summary_json(const publication *all, const folder *f, text *out, failure *why) {
    const run *r = all->of;
    arena memory = {0};
    datum *root = &(datum){json_object(), &all->summarised, &memory};
    put_count(root, "format", SUMMARY_FORMAT);
    put_text(root, "version", BIFMAP_VERSION);
    put_text(root, "description", r->description);
    put_model(root, r, all);
    put_parameters(root, r, r->posed.parameters);
    if (all->summary && json_object_update(root->value, all->summary->value) != 0)
        memory.failed = true;
    if (r->figures.given)
        put_figure_settings(root, &r->figures);
    put_outcome(root, r, f);
    put_log_axes(root, r);
    const bool ok =
        !memory.failed && json_dump_callback(root->value, append, out, JSON_INDENT(1)) == 0;
    text_add(out, "\n");
    json_decref(root->value);
    arena_free(&memory);
    return (ok && !out->failed) || FAIL_MEMORY(why);
}
