#include "run/models/models.h"

#include "base/names.h"
#include "run/fields.h"

#include <errno.h>
#include <string.h>
#include <strings.h>

static bool is_yaml(const char *path) {
    const char *ending = strrchr(path, '.');
    return ending && (strcasecmp(ending, ".yaml") == 0 || strcasecmp(ending, ".yml") == 0);
}

bool model_is_path(const char *reference) {
    return strchr(reference, '/') || is_yaml(reference) || ends_with(reference, ".c") ||
           ends_with(reference, ".so");
}

bool is_run_file(const char *path) {
    arena memory = {0};
    failure ignored;
    const bool is_run = is_yaml(path) && field(document_read(path, &memory, &ignored), "model");
    arena_free(&memory);
    return is_run;
}

bool model_locate(const char *reference, const char *beside, place where, file_path *found,
                  failure *why) {
    if (model_is_path(reference)) {
        *found = path_join(beside ? beside : ".", reference);
        if (path_forbidden(found->text))
            return FAIL_AT(why, where, "%.1000s cannot be read: %s", found->text, strerror(EACCES));
        return is_file(found->text) ||
               FAIL_AT(why, where, "there is no file %.1000s; check the path%s",
                       found->text[0] ? found->text : reference,
                       beside ? ", which is relative to the run file" : "");
    }
    if (catalogue_find(reference, beside, is_run_file, found))
        return true;
    catalogue known = {0};
    model_list(&known);
    (void)FAIL_AT(why, where,
                  "there is no model '%.80s'%s on BIFMAP_PLUGIN_PATH or among the bundled ones; %s",
                  reference, beside ? " beside this file," : "",
                  name_advice(reference, known.names.items, known.names.count).text);
    catalogue_free(&known);
    return false;
}

void model_list(catalogue *known) {
    catalogue_list(known, is_run_file);
}
