#include "analyses.h"
#include "base/limits.h"
#include "library/handles.h"
#include "output/figure_json.h"
#include "output/viewers.h"

#include <string.h>

struct bifmap_result {
    text summary, account;
    shelf tables;
    notes warnings;
    figure_data figures;
};

/* The caller need say "stop" only once. */
typedef struct caller {
    const bifmap_run_options *options;
    bool stopped;
} caller;

static bool ask_caller(void *context, const char *task, size_t done, size_t total) {
    caller *c = context;
    if (!c->stopped && c->options->progress)
        c->stopped = !c->options->progress(c->options->user, task, done, total);
    return !c->stopped;
}

static bool read_options(const bifmap_run_options *given, bifmap_run_options *options,
                         failure *why) {
    if (!given || given->struct_size < offsetof(bifmap_run_options, folder))
        return FAIL(why, FAILURE_INPUT, "the options are NULL, or lack BIFMAP_RUN_HEADER");
    copy_sized(options, sizeof *options, given, given->struct_size);
    if (!options->path == !options->text)
        return FAIL(why, FAILURE_INPUT, "give the run either as a path or as text");
    if (options->out ? !options->out[0] : options->figures)
        return FAIL(why, FAILURE_INPUT, "there is no folder to write to; name one as 'out'");
    for (size_t i = 0; i < options->set_count; i++)
        if (!options->set || !options->set[i])
            return FAIL(why, FAILURE_INPUT, "an item of 'set' is NULL");
    return options->threads <= MAX_THREADS ||
           FAIL(why, FAILURE_INPUT, "there are more threads than the limit of %d", MAX_THREADS);
}

static bool keep_words(const publication *all, bifmap_result *result, failure *why) {
    terminal_text(&all->account, &result->account);
    notes_append(&result->warnings, &all->of->warnings);
    return (!result->account.failed && !result->warnings.memory.failed) || FAIL_MEMORY(why);
}

static bool keep_figures(publication *all, bifmap_result *result, failure *why) {
    if (!publication_failed(all) && figure_data_of_all(all, &result->figures))
        return true;
    figure_data_free(&result->figures);
    return FAIL_MEMORY(why);
}

static bifmap_status status_of(const run *r, failure *why) {
    if (!r->errors.lines.count)
        return BIFMAP_OK;
    (void)FAIL(why, FAILURE_NUMERIC, "%s",
               r->errors.lines.items[r->interrupted ? r->errors.lines.count - 1 : 0]);
    return r->interrupted ? BIFMAP_INTERRUPTED : BIFMAP_NOT_COMPUTED;
}

static bifmap_status perform(bifmap_context *context, run *r, const bifmap_run_options *options,
                             bifmap_result **out) {
    failure *why = &context->why;
    bifmap_result *result = calloc(1, sizeof *result);
    if (!result)
        (void)FAIL_MEMORY(why);
    folder *f = result ? folder_open(options->out, &result->tables, why) : NULL;
    if (!f) {
        free(result);
        return context_status(context);
    }
    *out = result;
    r->threads = options->threads;
    const watcher watch = {ask_caller, &(caller){.options = options}};
    analyses_perform(r, watch);
    publication all;
    analyses_publish(r, &all);
    const bool saved = save_results(r, &all, options->figures, watch, f, &result->summary, why);
    folder_close(f);
    const bool kept =
        keep_words(&all, result, why) && (!options->figure_data || keep_figures(&all, result, why));
    const bifmap_status status = kept && saved ? status_of(r, why) : context_status(context);
    publication_free(&all);
    return status;
}

bifmap_status bifmap_run(bifmap_context *context, const bifmap_run_options *options,
                         bifmap_result **out) {
    if (out)
        *out = NULL;
    if (!context)
        return BIFMAP_BAD_INPUT;
    failure *why = &context->why;
    bifmap_run_options own = {0};
    if (!(out ? read_options(options, &own, why) : FAIL(why, FAILURE_INPUT, "an argument is NULL")))
        return BIFMAP_BAD_INPUT;
    const run_source from = {own.path ? own.path : "run", own.text, own.folder,
                             own.model ? own.model->loaded : NULL, true};
    run asked;
    const bifmap_status status =
        run_read(analyses, from, (overrides){own.set, own.set_count}, &asked, why)
            ? perform(context, &asked, &own, out)
            : context_status(context);
    run_free(&asked);
    return status;
}

void bifmap_result_free(bifmap_result *result) {
    if (result) {
        text_free(&result->summary);
        text_free(&result->account);
        shelf_free(&result->tables);
        notes_free(&result->warnings);
        figure_data_free(&result->figures);
    }
    free(result);
}

const char *bifmap_result_summary(const bifmap_result *result) {
    return result ? text_string(&result->summary) : NULL;
}

const char *bifmap_result_account(const bifmap_result *result) {
    return result ? text_string(&result->account) : NULL;
}

const char *bifmap_result_stem_at(const bifmap_result *result, size_t index) {
    return result && index < result->tables.tables.count ? result->tables.tables.items[index].stem
                                                         : NULL;
}

const char *bifmap_result_table(const bifmap_result *result, const char *stem, size_t *bytes) {
    const text *found = NULL;
    for (size_t i = 0; stem && !found && bifmap_result_stem_at(result, i); i++)
        if (strcmp(bifmap_result_stem_at(result, i), stem) == 0)
            found = &result->tables.tables.items[i].content;
    if (bytes)
        *bytes = found ? found->count : 0;
    return found ? text_string(found) : NULL;
}

const char *bifmap_result_warning_at(const bifmap_result *result, size_t index) {
    return result ? warning_text_at(&result->warnings, index) : NULL;
}

const char *bifmap_result_warning_code_at(const bifmap_result *result, size_t index) {
    return result ? warning_code_at(&result->warnings, index) : NULL;
}

const char *bifmap_result_figures(const bifmap_result *result, const void **columns,
                                  size_t *bytes) {
    const figure_data *data = result && result->figures.json.count ? &result->figures : NULL;
    if (columns)
        *columns = data ? text_string(&data->columns) : NULL;
    if (bytes)
        *bytes = data ? data->columns.count : 0;
    return data ? text_string(&data->json) : NULL;
}
