#include "model/cache.h"

#include "base/files.h"
#include "equations/generate.h"
#include "model/compile.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

static const char *setting(const char *name) {
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

/* Empty if there is none. */
static file_path cache_folder(void) {
    if (setting("BIFMAP_CACHE"))
        return path_format("%s", setting("BIFMAP_CACHE"));
    if (setting("XDG_CACHE_HOME"))
        return path_join(setting("XDG_CACHE_HOME"), "bifmap");
    return setting("HOME") ? path_join(setting("HOME"), ".cache/bifmap") : (file_path){""};
}

static model *compile_and_open(c_source source, const char *library, failure *why) {
    if (!compile_plugin(source, library, why))
        return NULL;
    return model_open(library, source.path ? source.path : library, why);
}

static model *compile_uncached(c_source source, failure *why) {
    const char *temporary = setting("TMPDIR") ? setting("TMPDIR") : "/tmp";
    file_path scratch;
    if (!folder_create_scratch(temporary, &scratch)) {
        (void)FAIL(why, FAILURE_SYSTEM,
                   "there is nowhere to compile the model (%s: %s); set BIFMAP_CACHE to a folder "
                   "that you can write",
                   temporary, strerror(errno));
        return NULL;
    }
    model *loaded = compile_and_open(source, path_join(scratch.text, "plugin.so").text, why);
    folder_remove_scratch(scratch.text);
    return loaded;
}

static model *load(c_source source, failure *why) {
    uint64_t fingerprint = 0;
    if (!compile_fingerprint(source, &fingerprint, why))
        return NULL;
    const file_path folder = cache_folder();
    if (!folder.text[0])
        return compile_uncached(source, why);
    const file_path library = path_format("%s/%016" PRIx64 ".so", folder.text, fingerprint);
    model *cached = is_file(library.text) ? model_open(library.text, library.text, why) : NULL;
    if (cached)
        return cached;
    if (folder_create(folder.text) && access(folder.text, W_OK) == 0)
        return compile_and_open(source, library.text, why);
    return compile_uncached(source, why);
}

model *model_from_equations(const equations *typed, failure *why) {
    text source = {0};
    model *loaded =
        generate_plugin(typed, &source, why) ? load((c_source){.generated = &source}, why) : NULL;
    text_free(&source);
    return loaded;
}

model *model_from_c(const char *path, failure *why) {
    return load((c_source){.path = path}, why);
}
