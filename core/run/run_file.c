#include "run/run_file.h"

#include "model/evaluation/influence.h"
#include "run/fields.h"
#include "run/figures_section.h"
#include "run/models/models.h"
#include "run/outputs_section.h"
#include "run/problem_keys.h"
#include "run/sections.h"

#include <string.h>

/* Each section of the table adds its own. */
static const char *const common_keys[] = {"model", "description", "parameters", "start", "bounds",
                                          "sizes", "figures",     "outputs",    NULL};

static bool check_outline(run *r, failure *why) {
    const entry *root = r->root;
    const bool lent = r->loaded && !r->owned;
    if (field(root, "equations") && !field(root, "model"))
        return FAIL_AT(why, root->where,
                       "this is a model, not a run file; name it as 'model:' in a run file, or "
                       "indent its equations and parameters under 'model:'");
    const char *const *keys = sections_keys(r, NULL, common_keys);
    if (!keys)
        return FAIL_MEMORY(why);
    if (!field_keys(root, "a run file", keys, lent ? 0 : 1, why))
        return false;
    for (size_t i = 0; i < r->job_count; i++)
        if (r->jobs[i].given)
            return true;
    return FAIL_AT(why, root->where,
                   "the run file asks for no analysis; add one, such as 'continuation: {parameter: "
                   "r, range: [1, 4]}'");
}

bool run_interpret(overrides set, run *r, failure *why) {
    const entry *root = r->root;
    if (root->remark)
        notes_warn(&r->remarks, WARNING_IGNORED_TAG, "%s", root->remark);
    model_warn(r->loaded, &r->remarks);
    return field_optional_text(field(root, "description"), &r->description, why) &&
           sections_refuse_size(r, why) &&
           read_problem(root, overrides_mapping(set, &r->memory, why), r, why) &&
           read_outputs_section(root, r, why) && sections_read(r, why) &&
           read_figures_section(root, r, why);
}

static bool load_model(const entry *root, run_source from, run *r, failure *why) {
    const entry *given = field(root, "model");
    const char *reference = "";
    const file_path beside = from.folder ? path_format("%s", from.folder) : path_folder(from.file);
    file_path found = path_format("%s", r->file);
    if (given->kind == ENTRY_MAPPING) {
        const entry *whole =
            model_with_parameters(given, field(root, "parameters"), &r->memory, why);
        r->owned = whole ? model_load_mapping(whole, why) : NULL;
    } else if (field_text(given, &reference, why) &&
               model_locate(reference, beside.text, given->where, &found, why))
        r->owned =
            from.detached ? model_load_detached(found.text, why) : model_load_file(found.text, why);
    r->loaded = r->owned;
    r->model_source = arena_format(&r->memory, "%s", found.text);
    return r->loaded && (r->model_source || FAIL_MEMORY(why));
}

/* `changed` may be NULL. */
static void replace_model(run *r, model *changed) {
    if (!changed)
        return;
    model_warn(r->loaded, &r->remarks);
    model_free(r->owned);
    r->loaded = r->owned = changed;
}

static bool apply_sizes_and_ties(const entry *root, overrides set, run *r, failure *why) {
    const entry *const settings[] = {field(root, "parameters"), field(root, "sizes"),
                                     overrides_mapping(set, &r->memory, why)};
    model *resized = NULL, *tied = NULL;
    if (!settings[2] ||
        !model_resize(model_plugin(r->loaded), settings, COUNT_OF(settings), &resized, why))
        return false;
    replace_model(r, resized);
    const bool ok = model_retie(model_plugin(r->loaded), settings[0], settings[2], &tied, why);
    replace_model(r, tied);
    return ok;
}

static bool borrow_model(const entry *root, run *r, failure *why) {
    r->model_source = "the calling program";
    return !field(root, "model") ||
           FAIL_AT(why, field(root, "model")->where,
                   "the calling program gives a model too; leave one of them out");
}

bool run_read(const analysis *const *table, run_source from, overrides set, run *r, failure *why) {
    *r = (run){.file = from.file, .loaded = from.lent};
    const entry *root = from.text ? document_of_string(from.text, from.file, &r->memory, why)
                                  : document_read(from.file, &r->memory, why);
    r->root = root;
    /* A misspelt key should not have to wait for the compiler. */
    return root && sections_find(table, r, why) && check_outline(r, why) &&
           (from.lent ? borrow_model(root, r, why) : load_model(root, from, r, why)) &&
           apply_sizes_and_ties(root, set, r, why) && run_interpret(set, r, why);
}

void run_warn(const run *r, notes *warnings) {
    notes_append(warnings, &r->remarks);
    for (size_t i = 0; i < r->varied.count; i++)
        influence_check(r->varied.items[i].posed, r->varied.items[i].range, warnings);
}

void run_free(run *r) {
    for (size_t i = r->job_count; i-- > 0;)
        if (r->jobs[i].data && r->jobs[i].kind->free)
            r->jobs[i].kind->free(r);
    model_free(r->owned);
    followers_free(&r->tied);
    free(r->varied.items);
    notes_free(&r->remarks);
    notes_free(&r->warnings);
    notes_free(&r->errors);
    arena_free(&r->memory);
    *r = (run){0};
}
