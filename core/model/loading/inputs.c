#include "model/loading/inputs.h"

#include "base/memory.h"

#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

enum { ABSENT = 0, HASH_DIGITS = 16 };

/* Those for headers come first. */
static const char *const variables[] = {"CPATH", "C_INCLUDE_PATH", "LIBRARY_PATH", "COMPILER_PATH",
                                        "GCC_EXEC_PREFIX"};
enum { HEADER_VARIABLES = 2 };

uint64_t inputs_hash_environment(uint64_t hash) {
    for (size_t i = 0; i < COUNT_OF(variables); i++) {
        const char *value = getenv(variables[i]);
        hash = hash_bytes(hash, value ? value : "", value ? strlen(value) + 1 : 1);
    }
    return hash;
}

static uint64_t content_hash(const char *path) {
    text content = {0};
    failure unused;
    const uint64_t hash = is_file(path) && file_read(path, SIZE_MAX / 2, &content, &unused)
                              ? hash_bytes(HASH_START, content.items, content.count)
                              : ABSENT;
    text_free(&content);
    return hash;
}

/* The rest of `path` if it lies in `folder`, or NULL. Compilers leave out a leading "./". */
static const char *inside(const char *folder, const char *path) {
    if (strcmp(folder, ".") == 0)
        return path[0] == '/' ? NULL : path;
    if (strncmp(folder, "./", 2) == 0 && strncmp(path, "./", 2) != 0)
        folder += 2;
    size_t length = strlen(folder);
    while (length && folder[length - 1] == '/')
        length--;
    return strncmp(path, folder, length) == 0 && path[length] == '/'
               ? path + length + strspn(path + length, "/")
               : NULL;
}

static void add_folder(text *folders, const char *name, size_t length) {
    text_append(folders, length ? name : ".", length ? length : 1);
    text_append(folders, "", 1);
}

/* Where the user has asked the compiler to look, as a run of terminated paths. */
static void list_folders(const compiler *cc, const char *folder, text *folders) {
    static const char *const options[] = {"-I", "-iquote", "-isystem"};
    add_folder(folders, folder, strlen(folder));
    for (size_t i = cc->first_option; i < cc->count; i++)
        for (size_t j = 0; j < COUNT_OF(options); j++)
            if (strncmp(cc->words[i], options[j], strlen(options[j])) == 0) {
                const char *joined = cc->words[i] + strlen(options[j]);
                const char *name = *joined || i + 1 == cc->count ? joined : cc->words[i + 1];
                add_folder(folders, name, strlen(name));
            }
    for (size_t i = 0; i < HEADER_VARIABLES; i++)
        for (const char *at = getenv(variables[i]); at;) {
            const size_t length = strcspn(at, ":");
            add_folder(folders, at, length);
            at = at[length] ? at + length + 1 : NULL;
        }
}

static bool later(struct timespec a, struct timespec b) {
    return a.tv_sec != b.tv_sec ? a.tv_sec > b.tv_sec : a.tv_nsec > b.tv_nsec;
}

/* A time in the future is a file server's wrong clock, and no edit. */
static bool record_file(const char *path, struct timespec began, text *record) {
    text_format(record, "%016" PRIx64 "%s%c", content_hash(path), path, '\0');
    struct stat status;
    struct timespec now;
    return stat(path, &status) != 0 || !later(status.st_ctim, began) ||
           (clock_gettime(CLOCK_REALTIME, &now) == 0 && later(status.st_ctim, now));
}

static const char *next_string(const char *string) {
    return string + strlen(string) + 1;
}

static bool record_rivals(const char *name, const text *folders, struct timespec began,
                          text *record) {
    const char *const first = text_string(folders);
    for (const char *at = first; name && at < first + folders->count; at = next_string(at))
        if (!record_file(path_join(at, name).text, began, record))
            return false;
    return true;
}

bool inputs_record(const compiler *cc, const char *folder, const text *read, struct timespec began,
                   text *record) {
    text folders = {0};
    list_folders(cc, folder, &folders);
    text_append(record, folder, strlen(folder) + 1);
    bool ok = !folders.failed && !read->failed;
    const char *const paths = text_string(read), *const searched = text_string(&folders);
    for (const char *path = paths; ok && path < paths + read->count; path = next_string(path)) {
        const char *of_system = strstr(path, "/include/");
        ok = is_file(path) && record_file(path, began, record) &&
             record_rivals(of_system ? of_system + strlen("/include/") : NULL, &folders, began,
                           record);
        for (const char *at = searched; ok && at < searched + folders.count; at = next_string(at))
            ok = record_rivals(inside(at, path), &folders, began, record);
    }
    text_free(&folders);
    return ok && !record->failed;
}

bool inputs_unchanged(const char *first, const char *end, const char *folder, bool may_be_gone) {
    for (const char *line = next_string(first); line < end; line = next_string(line)) {
        if (strlen(line) <= HASH_DIGITS)
            return false;
        const char *path = line + HASH_DIGITS, *beside = inside(first, path);
        const uint64_t now = content_hash(beside ? path_join(folder, beside).text : path);
        if (now != strtoull(path_format("%.*s", HASH_DIGITS, line).text, NULL, 16) &&
            !(may_be_gone && now == ABSENT && !beside))
            return false;
    }
    return true;
}
