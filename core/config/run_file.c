#include "config/run_file.h"

#include "config/basins_section.h"
#include "config/fields.h"
#include "config/figures_section.h"
#include "config/large_refusals.h"
#include "config/model_file.h"
#include "config/model_in_place.h"
#include "config/model_reference.h"
#include "config/problem_keys.h"
#include "config/resize.h"
#include "config/sections.h"
#include "model/evaluation/influence.h"

#include <string.h>

/* The analyses come last. */
static const char *const keys[] = {
    "model",   "description",  "parameters",   "start", "bounds", "sizes", "figures", "curves",
    "certify", "fixed_points", "continuation", "orbit", "sweep",  "plane", "basins",  "manifolds",
    NULL};
enum { FIRST_ANALYSIS = 7 };

static bool check_outline(const entry *root, const run *asked, failure *why) {
    const bool lent = asked->loaded && !asked->owned;
    if (field(root, "equations") && !field(root, "model"))
        return FAIL_AT(why, root->where,
                       "this is a model, not a run file; name it as 'model:' in a run file, or "
                       "indent its equations and parameters under 'model:'");
    if (!field_keys(root, "a run file", keys, lent ? 0 : 1, why))
        return false;
    for (size_t i = FIRST_ANALYSIS; keys[i]; i++)
        if (field(root, keys[i]))
            return true;
    return FAIL_AT(why, root->where,
                   "the run file asks for no analysis; add one, such as 'continuation: {parameter: "
                   "r, range: [1, 4]}'");
}

bool run_interpret(const entry *root, overrides set, run *asked, failure *why) {
    if (root->remark)
        notes_warn(&asked->remarks, WARNING_IGNORED_TAG, "%s", root->remark);
    model_warn(asked->loaded, &asked->remarks);
    return field_optional_text(field(root, "description"), &asked->description, why) &&
           refuse_beyond_size(root, model_plugin(asked->loaded), why) &&
           read_problem(root, overrides_mapping(set, &asked->memory, why), asked, why) &&
           read_bifurcation_sections(root, asked, why) &&
           read_manifold_sections(root, asked, why) && read_simulation_sections(root, asked, why) &&
           read_basins_section(root, asked, why) && read_figures_section(root, asked, why);
}

static bool load_model(const entry *root, run_source from, run *asked, failure *why) {
    const entry *given = field(root, "model");
    const char *reference = "";
    const file_path beside = from.folder ? path_format("%s", from.folder) : path_folder(from.file);
    file_path found = path_format("%s", asked->file);
    if (given->kind == ENTRY_MAPPING) {
        const entry *whole =
            model_with_parameters(given, field(root, "parameters"), &asked->memory, why);
        asked->owned = whole ? model_load_mapping(whole, why) : NULL;
    } else if (field_text(given, &reference, why) &&
               model_locate(reference, beside.text, given->where, &found, why))
        asked->owned =
            from.detached ? model_load_detached(found.text, why) : model_load_file(found.text, why);
    asked->loaded = asked->owned;
    asked->model_source = arena_format(&asked->memory, "%s", found.text);
    return asked->loaded && (asked->model_source || FAIL_MEMORY(why));
}

static bool apply_sizes(const entry *root, overrides set, run *asked, failure *why) {
    const entry *const settings[] = {field(root, "parameters"), field(root, "sizes"),
                                     overrides_mapping(set, &asked->memory, why)};
    model *resized = NULL;
    if (!settings[2] ||
        !model_resize(model_plugin(asked->loaded), settings, COUNT_OF(settings), &resized, why))
        return false;
    if (resized) {
        model_warn(asked->loaded, &asked->remarks);
        model_free(asked->owned);
        asked->loaded = asked->owned = resized;
    }
    return true;
}

static bool borrow_model(const entry *root, run *asked, failure *why) {
    asked->model_source = "the calling program";
    return !field(root, "model") ||
           FAIL_AT(why, field(root, "model")->where,
                   "the calling program gives a model too; leave one of them out");
}

bool run_read_from(run_source from, overrides set, run *asked, failure *why) {
    *asked = (run){.file = from.file, .loaded = from.lent};
    const entry *root = from.text ? document_of_string(from.text, from.file, &asked->memory, why)
                                  : document_read(from.file, &asked->memory, why);
    /* A misspelt key should not have to wait for the compiler. */
    return root && check_outline(root, asked, why) &&
           (from.lent ? borrow_model(root, asked, why) : load_model(root, from, asked, why)) &&
           apply_sizes(root, set, asked, why) && run_interpret(root, set, asked, why);
}

bool run_read(const char *file, overrides set, run *asked, failure *why) {
    return run_read_from((run_source){.file = file}, set, asked, why);
}

void run_warn(const run *asked, notes *warnings) {
    notes_append(warnings, &asked->remarks);

    if (asked->continuation)
        influence_check(&asked->continued, asked->continuation->along, warnings);
    if (asked->curves)
        influence_check(&asked->continued, *asked->curves, warnings);
    const scan_request *const scans[] = {asked->sweep, asked->plane};
    for (size_t i = 0; i < COUNT_OF(scans); i++)
        for (size_t axis = 0; scans[i] && axis < scans[i]->axis_count; axis++)
            influence_check(&asked->posed, scans[i]->axes[axis].range, warnings);
}

void run_free(run *asked) {
    model_free(asked->owned);
    graph_free(&asked->limits.g);
    notes_free(&asked->remarks);
    arena_free(&asked->memory);
    *asked = (run){0};
}
