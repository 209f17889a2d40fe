#include "cli/commands.h"
#include "cli/signals.h"
#include "output/viewers.h"
#include "run/models/models.h"

model *load_named_model(const char *reference, file_path *source, failure *why) {
    if (!model_locate(reference, NULL, (place){.file = "bifmap"}, source, why))
        return NULL;
    signals_blame(source->text);
    return model_load_file(source->text, why);
}

static void describe_briefly(const char *name, account *out) {
    failure why;
    file_path source;
    /* Listing compiles nothing. */
    if (model_locate(name, NULL, (place){0}, &source, &why) && !ends_with(source.text, ".so")) {
        account_pair(out, name, source.text);
        return;
    }
    model *loaded = load_named_model(name, &source, &why);
    const char *description = loaded ? model_plugin(loaded)->description : why.message;
    account_pair(out, name, description ? description : source.text);
    model_free(loaded);
}

exit_status command_models(const arguments *given) {
    account out = {0};
    if (given->operand_count) {
        failure why;
        file_path source;
        model *loaded = load_named_model(given->operands[0], &source, &why);
        if (!loaded)
            return report_failure(&why);
        tables_of_model(model_plugin(loaded), source.text, &out);
        model_free(loaded);
    } else {
        catalogue known = {0};
        model_list(&known);
        account_title(&out, known.names.count ? "Models" : "No models were found.");
        for (size_t i = 0; i < known.names.count; i++)
            describe_briefly(known.names.items[i], &out);
        catalogue_free(&known);
    }
    const bool printed = print_account(&out);
    account_free(&out);
    return printed ? STATUS_FINISHED : STATUS_INCOMPLETE;
}
