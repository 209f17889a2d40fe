/* An entry is two files. KEY.record holds the compiler's identity and the model's inputs, and names
 * the plugin by its own hash, so that runs which race never pair one's record with another's code.
 */
#include "model/loading/cache.h"

#include "base/files.h"
#include "model/equations/generate.h"
#include "model/loading/compile.h"
#include "model/loading/inputs.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *setting(const char *name) {
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

typedef struct lookup {
    c_source source;
    file_path cache;  /* empty if there is none */
    file_path folder; /* of a user's file; empty for generated source */
    compiler cc;
    bool has_compiler;
    uint64_t identity;
    /* The same C text may include other headers in another folder. The key that leaves the folder
     * out serves a model that has been moved to where it cannot be compiled. */
    uint64_t key, key_anywhere;
    struct timespec began;
} lookup;

/* A folder that the user named keeps its permissions. The XDG specification asks that a relative
 * path be ignored. */
static file_path cache_folder(void) {
    if (setting("BIFMAP_CACHE"))
        return path_format("%s", setting("BIFMAP_CACHE"));
    const char *base = setting("XDG_CACHE_HOME"), *home = setting("HOME");
    const file_path folder = base && base[0] == '/'   ? path_join(base, "bifmap")
                             : home && home[0] == '/' ? path_join(home, ".cache/bifmap")
                                                      : (file_path){""};
    struct stat status;
    if (stat(folder.text, &status) == 0 && S_ISDIR(status.st_mode) && status.st_uid == geteuid() &&
        (status.st_mode & (S_IRWXG | S_IRWXO)))
        chmod(folder.text, status.st_mode & S_IRWXU);
    return folder;
}

/* What another user has put there would run with our rights. */
static bool trusted(const char *path) {
    struct stat status;
    return lstat(path, &status) == 0 && S_ISREG(status.st_mode) &&
           (status.st_uid == geteuid() || status.st_uid == 0);
}

static file_path record_path(const lookup *l, uint64_t key) {
    return path_format("%s/%016" PRIx64 ".record", l->cache.text, key);
}

static file_path plugin_path(const lookup *l, const text *record) {
    return path_format("%s/%016" PRIx64 ".so", l->cache.text,
                       hash_bytes(l->key_anywhere, record->items, record->count));
}

static bool record_holds(const lookup *l, const text *record) {
    return record->count > sizeof l->identity &&
           (!l->has_compiler || memcmp(record->items, &l->identity, sizeof l->identity) == 0) &&
           inputs_unchanged(record->items + sizeof l->identity, record->items + record->count,
                            l->folder.text, !l->has_compiler);
}

static model *open_plugin(const lookup *l, const char *plugin, failure *why) {
    return model_open(plugin, LOAD_IN_PLACE, l->source.path ? l->source.path : plugin, why);
}

static model *find(const lookup *l, uint64_t key) {
    const file_path path = record_path(l, key);
    text record = {0};
    failure unused; /* the model is then compiled again */
    model *cached = NULL;
    if (l->cache.text[0] && trusted(path.text) &&
        file_read(path.text, SIZE_MAX / 2, &record, &unused) && record_holds(l, &record)) {
        const file_path plugin = plugin_path(l, &record);
        cached = trusted(plugin.text) ? open_plugin(l, plugin.text, &unused) : NULL;
    }
    text_free(&record);
    return cached;
}

static void publish(const lookup *l, uint64_t key, const text *record, const char *scratch) {
    const file_path draft = path_join(scratch, "record");
    failure unused;
    if (file_write(draft.text, record->items, record->count, &unused) &&
        chmod(draft.text, 0644) == 0)
        rename(draft.text, record_path(l, key).text);
}

/* Moves the plugin into the cache, unless its inputs are in doubt. A failure costs only time. */
static void keep(const lookup *l, const text *read, const char *scratch, file_path *plugin) {
    text record = {0};
    text_append(&record, (const char *)&l->identity, sizeof l->identity);
    if ((l->source.generated || read->count) &&
        inputs_record(&l->cc, l->folder.text, read, l->began, &record) &&
        chmod(plugin->text, 0755) == 0 && rename(plugin->text, plugin_path(l, &record).text) == 0) {
        *plugin = plugin_path(l, &record);
        publish(l, l->key, &record, scratch);
        if (l->key_anywhere != l->key)
            publish(l, l->key_anywhere, &record, scratch);
    }
    text_free(&record);
}

static model *compile_and_open(const lookup *l, failure *why) {
    file_path scratch;
    const bool in_cache = l->cache.text[0] && folder_create_private(l->cache.text) &&
                          folder_create_scratch(l->cache.text, &scratch);
    if (!in_cache && !loader_create_scratch(&scratch)) {
        (void)FAIL(why, FAILURE_SYSTEM,
                   "there is nowhere to compile the model; set BIFMAP_CACHE to a folder that you "
                   "can write, and where code may run");
        return NULL;
    }
    file_path plugin = path_join(scratch.text, "plugin.so");
    text read = {0};
    const bool compiled = compile_plugin(l->source, plugin.text, &read, why);
    if (compiled && in_cache)
        keep(l, &read, scratch.text, &plugin);
    model *loaded = compiled ? open_plugin(l, plugin.text, why) : NULL;
    text_free(&read);
    folder_remove_scratch(scratch.text);
    return loaded;
}

static model *load(c_source source, failure *why) {
    lookup l = {.source = source, .cache = cache_folder()};
    clock_gettime(CLOCK_REALTIME, &l.began);
    if (!compile_fingerprint(source, &l.key_anywhere, why))
        return NULL;
    if (source.path)
        l.folder = compile_folder(source.path);
    l.key = hash_bytes(l.key_anywhere, l.folder.text, strlen(l.folder.text));
    compiler_choose(&l.cc);
    l.has_compiler = compiler_identity(&l.cc, &l.identity);
    model *cached = find(&l, l.key);
    if (!cached && !l.has_compiler)
        cached = find(&l, l.key_anywhere);
    return cached ? cached : compile_and_open(&l, why);
}

model *model_from_equations(const equations *typed, failure *why) {
    text source = {0};
    model *loaded = generate_plugin(typed, PLUGIN_HOSTED, &source, why)
                        ? load((c_source){.generated = &source}, why)
                        : NULL;
    text_free(&source);
    return loaded;
}

model *model_from_c(const char *path, failure *why) {
    return load((c_source){.path = path}, why);
}
