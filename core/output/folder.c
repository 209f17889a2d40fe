#include "output/folder.h"

#include "base/memory.h"
#include "run/json.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

struct folder {
    file_path path, staging;
    bool on_disk;
    shelf *tables;
    int lock;
    json_t *earlier; /* the set of the earlier run's files */
    LIST(const char *) names;
    arena memory;
};

static bool exists(const folder *f, const char *name) {
    return path_exists(path_join(f->path.text, name).text);
}

static bool in_the_way(const folder *f, const char *name, failure *why) {
    return FAIL(
        why, FAILURE_INPUT,
        "%.2000s: this file was not written by an earlier run, and is not replaced; move it, "
        "or choose another folder with --out",
        path_join(f->path.text, name).text);
}

static bool read_earlier(folder *f, failure *why) {
    f->earlier = json_object();
    if (!f->earlier)
        return FAIL_MEMORY(why);
    if (!exists(f, SUMMARY_FILE))
        return true;
    json_t *summary = json_load_file(path_join(f->path.text, SUMMARY_FILE).text, 0, NULL);
    const json_t *files = json_object_get(summary, "files");
    const bool ours = json_is_array(files) && json_is_integer(json_object_get(summary, "format")) &&
                      json_object_get(summary, "model");
    for (size_t i = 0; i < json_array_size(files); i++) {
        const char *name = json_string_value(json_array_get(files, i));
        if (!name || name[0] == '.' || strchr(name, '/'))
            continue;
        json_object_set_new(f->earlier, name, json_true());
        /* What a script draws is the run's too, even if the user ran it. */
        for (int kind = 0; kind < 2 && ends_with(name, ".gp"); kind++)
            json_object_set_new(
                f->earlier, path_format("%s.%s", path_stem(name).text, kind ? "pdf" : "png").text,
                json_true());
    }
    json_object_set_new(f->earlier, SUMMARY_FILE, json_true());
    json_decref(summary);
    return ours || in_the_way(f, SUMMARY_FILE, why);
}

static bool cannot_write(const folder *f, failure *why) {
    return FAIL(why, FAILURE_SYSTEM,
                "cannot write to %.2000s: %s; choose another folder with --out", f->path.text,
                strerror(errno));
}

static bool prepare(folder *f, failure *why) {
    if (!folder_create(f->path.text) ||
        (f->lock = open(f->path.text, O_RDONLY | O_DIRECTORY | O_CLOEXEC)) < 0)
        return cannot_write(f, why);
    (void)flock(f->lock, LOCK_EX); /* a file system without locks is still usable */
    if (!read_earlier(f, why))
        return false;
    if (exists(f, PAGE_FILE) &&
        !json_object_get(f->earlier, PAGE_FILE)) /* before any work is done */
        return in_the_way(f, PAGE_FILE, why);
    f->staging = path_join(f->path.text, ".bifmap-staging");
    folder_remove_scratch(f->staging.text); /* a run that was killed leaves it behind */
    return mkdir(f->staging.text, 0777) == 0 || cannot_write(f, why);
}

folder *folder_open(const char *where, shelf *tables, failure *why) {
    folder *f = calloc(1, sizeof *f);
    if (!f) {
        (void)FAIL_MEMORY(why);
        return NULL;
    }
    f->path = path_format("%s", where ? where : "");
    f->on_disk = where != NULL;
    f->tables = tables;
    f->lock = -1;
    if (!where || prepare(f, why))
        return f;
    folder_close(f);
    return NULL;
}

void folder_close(folder *f) {
    if (!f)
        return;
    if (f->staging.text[0])
        folder_remove_scratch(f->staging.text);
    if (f->lock >= 0)
        close(f->lock);
    json_decref(f->earlier);
    free(f->names.items);
    arena_free(&f->memory);
    free(f);
}

bool folder_on_disk(const folder *f) {
    return f->on_disk;
}

shelf *folder_shelf(const folder *f) {
    return f->tables;
}

const char *folder_staging(const folder *f) {
    return f->staging.text;
}

file_path folder_add(folder *f, const char *name) {
    const char *kept = arena_copy(&f->memory, name, strlen(name));
    if (!kept || !LIST_PUSH(f->names, kept))
        f->memory.failed = true;
    return path_join(f->staging.text, name);
}

bool folder_write(folder *f, const char *name, const text *content, failure *why) {
    if (content->failed)
        return FAIL_MEMORY(why);
    const file_path staged = folder_add(f, name);
    return !f->on_disk || file_write(staged.text, content->items, content->count, why);
}

size_t folder_count(const folder *f) {
    return f->names.count;
}

const char *folder_name(const folder *f, size_t index) {
    return f->names.items[index];
}

static bool move_in(const folder *f, const char *name, failure *why) {
    return rename(path_join(f->staging.text, name).text, path_join(f->path.text, name).text) == 0 ||
           cannot_write(f, why);
}

bool folder_publish(folder *f, failure *why) {
    if (f->memory.failed)
        return FAIL_MEMORY(why);
    if (!f->on_disk)
        return true;
    for (size_t i = 0; i < f->names.count; i++) {
        const char *name = f->names.items[i];
        const bool replaced = json_object_del(f->earlier, name) == 0;
        if (exists(f, name) && (!replaced || is_folder(path_join(f->path.text, name).text)))
            return in_the_way(f, name, why);
    }
    for (size_t i = 0; i < f->names.count; i++)
        if (!move_in(f, f->names.items[i], why))
            return false;
    for (void *stale = json_object_iter(f->earlier); stale;
         stale = json_object_iter_next(f->earlier, stale))
        unlink(path_join(f->path.text, json_object_iter_key(stale)).text);
    return true;
}

bool shelf_take(shelf *to, const char *file, text *content, failure *why) {
    const shelved one = {arena_format(&to->memory, "%s", path_stem(file).text), *content};
    if (!one.stem || content->failed || !LIST_PUSH(to->tables, one))
        return FAIL_MEMORY(why);
    *content = (text){0};
    return true;
}

void shelf_free(shelf *kept) {
    for (size_t i = 0; i < kept->tables.count; i++)
        text_free(&kept->tables.items[i].content);
    free(kept->tables.items);
    arena_free(&kept->memory);
    *kept = (shelf){0};
}
