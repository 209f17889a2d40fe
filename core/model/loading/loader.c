#include "model/loading/loader.h"

#include "base/memory.h"
#include "model/loading/symbols.h"

#include <dlfcn.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/statvfs.h>

enum { MAX_LIBRARY_BYTES = 1 << 30 };

static bool forbids_code(const char *path) {
    struct statvfs system;
    return statvfs(path, &system) == 0 && (system.f_flag & ST_NOEXEC);
}

bool loader_create_scratch(file_path *scratch) {
    const char *const folders[] = {getenv("TMPDIR"), "/tmp", getenv("XDG_RUNTIME_DIR")};
    for (size_t i = 0; i < COUNT_OF(folders); i++)
        if (folders[i] && folders[i][0] && !forbids_code(folders[i]) &&
            folder_create_scratch(folders[i], scratch))
            return true;
    return false;
}

/* dlopen returns a library that is open under the same name without looking at the file. So the
 * name spells out which file it is, with "/" or "./" for each bit, and still leads to it. */
static file_path name_of_this_file(const char *path) {
    struct stat status = {0};
    stat(path, &status);
    char digits[2 * 64 + 1] = "", *at = digits;
    uint64_t identity = hash_bytes(HASH_START, &status.st_dev, sizeof status.st_dev);
    for (identity ^= status.st_ino; identity; identity >>= 1)
        at = stpcpy(at, identity & 1 ? "./" : "/");
    return path_format("%s/%s%s", path_folder(path).text, digits, path_last(path));
}

static void *open_file(const char *path, int binding, place where, failure *why) {
    const file_path name = name_of_this_file(path);
    void *library = dlopen(name.text, RTLD_NOW | RTLD_LOCAL | binding);
    if (library)
        return library;
    const char *cause = dlerror(), *after_name = strstr(cause, name.text);
    if (after_name)
        cause = after_name + strlen(name.text) + strspn(after_name + strlen(name.text), ": ");
    if (forbids_code(path))
        failure_set(why, FAILURE_SYSTEM, where,
                    "no code may run from %.1000s (it is mounted noexec), nor from a temporary "
                    "folder; set TMPDIR or BIFMAP_CACHE to a folder where it may",
                    path_folder(path).text);
    else
        failure_set(why, FAILURE_INPUT, where,
                    "this is not a plugin that can be loaded here (%s); %s", cause,
                    strstr(cause, "undefined symbol")
                        ? "define that function, or link the library that has it"
                        : "make one on this machine with 'bifmap build MODEL'");
    return NULL;
}

static void *open_copy(const text *bytes, const char *name, int binding, place where) {
    struct rlimit largest; /* a write beyond it would end the process */
    file_path scratch;
    if (getrlimit(RLIMIT_FSIZE, &largest) != 0 || bytes->count > largest.rlim_cur ||
        !loader_create_scratch(&scratch))
        return NULL;
    failure unused; /* the file itself is tried next */
    const file_path copy = path_join(scratch.text, name);
    void *library = file_write(copy.text, text_string(bytes), bytes->count, &unused)
                        ? open_file(copy.text, binding, where, &unused)
                        : NULL;
    folder_remove_scratch(scratch.text);
    return library;
}

/* RTLD_DEEPBIND also passes over a program's own malloc, so it is kept for the libraries that need
 * it. A sanitizer ends the process on seeing it. */
static bool choose_binding(const text *bytes, int *binding, place where, failure *why) {
    const char *captured = library_captured_symbol(bytes);
    *binding = captured ? RTLD_DEEPBIND : 0;
    if (!captured || !dlsym(RTLD_DEFAULT, "__sanitizer_set_report_path"))
        return true;
    return FAIL_AT(why, where,
                   "the plugin's global%s%.200s would be taken for this program's own of that "
                   "name; make it static, or rebuild the plugin with 'bifmap build'",
                   captured[0] ? " " : "s are not listed, and one", captured);
}

void *loader_open(const char *path, load_manner manner, place where, failure *why) {
    text bytes = {0};
    int binding = 0;
    const bool ok =
        file_read(path, MAX_LIBRARY_BYTES, &bytes, why) &&
        (!library_truncated(&bytes) ||
         FAIL_AT(
             why, where,
             "this plugin is cut short; copy it again, or rebuild it with 'bifmap build MODEL'")) &&
        choose_binding(&bytes, &binding, where, why);
    void *library = NULL;
    if (ok && (forbids_code(path) || (manner == LOAD_A_COPY && !library_knows_its_place(&bytes))))
        library = open_copy(&bytes, path_last(path), binding, where);
    if (ok && !library)
        library = open_file(path, binding, where, why);
    text_free(&bytes);
    return library;
}
