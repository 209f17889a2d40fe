#include "analyses.h"
#include "cli/commands.h"
#include "cli/signals.h"
#include "model/evaluation/audit.h"
#include "run/models/models.h"

#include <stdio.h>

static exit_status audit(const char *file, const char *kind, const problem *posed) {
    notes faults = {0};
    const size_t points = audit_plugin(posed, &faults);
    audit_formulas(posed, &faults);
    for (size_t i = 0; i < faults.lines.count; i++)
        fprintf(stderr, "%s: %s\n", file, faults.lines.items[i]);
    const bool wrong = faults.lines.count > 0;
    notes_free(&faults);
    if (wrong) {
        fprintf(stderr, "%s: correct these entries, or leave the function out\n", file);
        return STATUS_BAD_INPUT;
    }
    if (!points) {
        fprintf(stderr,
                "%s: the map has no value near the start, or is too sensitive there for finite "
                "differences, so it was not tested; give a start inside its domain\n",
                file);
        return STATUS_INCOMPLETE;
    }
    printf("%s: a valid %s; %s\n", file, kind,
           posed->plugin->jacobian || posed->plugin->sparse_jacobian
               ? "its derivatives agree with finite differences"
               : "it has no Jacobian, so finite differences are used");
    return STATUS_FINISHED;
}

static exit_status check_run(const char *file) {
    failure why;
    run asked;
    notes warnings = {0};
    const bool valid = run_read(analyses, (run_source){.file = file}, (overrides){0}, &asked, &why);
    const exit_status status = valid ? audit(file, "run file", &asked.posed) : report_failure(&why);
    if (valid)
        run_warn(&asked, &warnings);
    for (size_t i = 0; i < warnings.lines.count; i++)
        fprintf(stderr, "%s: warning: %s\n", file, warnings.lines.items[i]);
    notes_free(&warnings);
    run_free(&asked);
    return status;
}

static exit_status check_model(const char *reference) {
    failure why;
    file_path source;
    model *loaded = load_named_model(reference, &source, &why);
    if (!loaded)
        return report_failure(&why);
    const bifmap_plugin *plugin = model_plugin(loaded);
    const exit_status status =
        audit(reference, "model",
              &(problem){plugin, plugin->parameter_defaults, plugin->start, NULL, NULL, NULL});
    model_free(loaded);
    return status;
}

exit_status command_check(const arguments *given) {
    exit_status worst = STATUS_FINISHED;
    for (size_t i = 0; i < given->operand_count; i++) {
        const char *file = given->operands[i];
        signals_blame(file);
        const exit_status status = is_run_file(file) || (is_file(file) && !model_is_path(file))
                                       ? check_run(file)
                                       : check_model(file);
        worst = status > worst ? status : worst;
    }
    return worst;
}
