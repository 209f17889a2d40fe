#include "analyses.h"
#include "cli/commands.h"
#include "cli/progress.h"
#include "cli/signals.h"
#include "output/viewers.h"

#include <stdio.h>
#include <string.h>

/* Run files of one name, from different folders, are told apart by their folders' names. */
static file_path results_folder(const arguments *given, size_t index) {
    if (given->out && given->operand_count == 1)
        return path_format("%s", given->out);
    const char *file = given->operands[index];
    file_path name = path_stem(file);
    for (size_t i = 0; i < given->operand_count; i++)
        if (i != index && strcmp(path_stem(given->operands[i]).text, name.text) == 0) {
            name = path_format("%s-%s", path_last(path_folder(file).text), name.text);
            break;
        }
    return path_join(given->out ? given->out : "results", name.text);
}

static bool check_folders_differ(const arguments *given, failure *why) {
    for (size_t i = 1; i < given->operand_count; i++) {
        const file_path own = results_folder(given, i);
        for (size_t j = 0; j < i; j++)
            if (strcmp(own.text, results_folder(given, j).text) == 0)
                return FAIL_AT(
                    why, (place){.file = given->operands[i]},
                    "its results would replace those of %.500s; give each file once, or rename one",
                    given->operands[j]);
    }
    return true;
}

/* The summary and the report keep them all. */
static void print_notes(const run *r, const char *kind, const notes *list) {
    enum { MOST_ALIKE = 5 };
    size_t seen[WARNING_CODES] = {0};
    for (size_t i = 0; i < list->lines.count; i++)
        if (list->codes.items[i] == WARNING_NONE || ++seen[list->codes.items[i]] <= MOST_ALIKE)
            fprintf(stderr, "%s: %s: %s\n", r->file, kind, list->lines.items[i]);
    for (warning_code code = WARNING_NONE; code < WARNING_CODES; code++)
        if (seen[code] > MOST_ALIKE)
            fprintf(stderr, "%s: %s: summary.json has %zu more of the kind '%s'\n", r->file, kind,
                    seen[code] - MOST_ALIKE, warning_name(code));
}

/* A line that is indented belongs to the one before. */
static void print_effort(const run *r, const char *lines) {
    for (size_t length = 0; *lines; lines += length + (lines[length] == '\n')) {
        length = strcspn(lines, "\n");
        if (*lines != ' ')
            fprintf(stderr, "%s: ", r->file);
        fprintf(stderr, "%.*s\n", (int)length, lines);
    }
}

static exit_status perform(run *r, const char *where, const arguments *given) {
    failure why;
    folder *f = folder_open(where, NULL, &why);
    if (!f)
        return report_failure(&why);
    r->threads = given->threads;
    progress line;
    signals_blame(r->model_source);
    analyses_perform(r, progress_begin(&line, given->given & OPTION_QUIET));
    progress_end(&line);
    publication all;
    analyses_publish(r, &all);
    if (given->given & OPTION_VERBOSE)
        print_effort(r, text_string(&all.effort));

    text summary = {0};
    const bool saved = save_results(r, &all, !(given->given & OPTION_NO_FIGURES),
                                    progress_begin(&line, true), f, &summary, &why);
    folder_close(f);
    bool printed = true;
    if (given->given & OPTION_JSON)
        fputs(text_string(&summary), stdout);
    else if (!(given->given & OPTION_QUIET)) {
        printed = print_account(&all.account);
        if (saved)
            printf("\nResults are in %s\n", where);
    }
    fflush(stdout);
    print_notes(r, "warning", &r->warnings);
    print_notes(r, "error", &r->errors);
    const exit_status status =
        r->errors.lines.count || !printed ? STATUS_INCOMPLETE : STATUS_FINISHED;
    text_free(&summary);
    publication_free(&all);
    return !saved && why.kind == FAILURE_INPUT ? STATUS_BAD_INPUT : status;
}

/* Every file is read before any is run, so that bad input writes nothing. */
exit_status command_run(const arguments *given) {
    failure why;
    const size_t count = given->operand_count;
    run *runs = calloc(count, sizeof *runs);
    const overrides set = {given->settings, given->setting_count};
    bool ok = (runs || FAIL_MEMORY(&why)) && check_folders_differ(given, &why);
    for (size_t i = 0; ok && i < count; i++) {
        signals_blame(path_format("of %.3000s", given->operands[i]).text);
        ok = run_read(analyses, (run_source){.file = given->operands[i]}, set, &runs[i], &why);
    }
    exit_status status = ok ? STATUS_FINISHED : report_failure(&why);
    signals_catch_interrupts();
    for (size_t i = 0; ok && i < count; i++) {
        if (i && signals_interrupted()) {
            fprintf(stderr, "%s: error: interrupted; this was not run\n", given->operands[i]);
            status = STATUS_INCOMPLETE;
            continue;
        }
        if (count > 1 && !(given->given & (OPTION_JSON | OPTION_QUIET)))
            printf("%s== %s\n", i ? "\n" : "", given->operands[i]);
        const exit_status own = perform(&runs[i], results_folder(given, i).text, given);
        status = own == STATUS_FINISHED ? status : count > 1 ? STATUS_INCOMPLETE : own;
    }
    for (size_t i = 0; runs && i < count; i++)
        run_free(&runs[i]);
    free(runs);
    return status;
}
