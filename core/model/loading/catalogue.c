#include "model/loading/catalogue.h"

#include "base/names.h"

#include <dirent.h>
#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

static const char *const endings[] = {".yaml", ".yml", ".c", ".so", "/model.yaml", "/model.c"};

file_path catalogue_bundled_folder(void) {
    file_path self = {""};
#ifdef BIFMAP_SHARED_LIBRARY
    Dl_info info;
    if (!dladdr((const void *)endings, &info) || !realpath(info.dli_fname, self.text))
        return (file_path){""};
#else
    if (!realpath("/proc/self/exe", self.text))
        return (file_path){""};
#endif
    const file_path folder = path_join(path_folder(self.text).text, BIFMAP_PLUGINS_FROM_HERE);
    return realpath(folder.text, self.text) ? self : (file_path){""};
}

const void *catalogue_module_symbol(const char *file, const char *symbol) {
    const file_path folder = catalogue_bundled_folder();
    void *module =
        folder.text[0] ? dlopen(path_join(folder.text, file).text, RTLD_NOW | RTLD_LOCAL) : NULL;
    return module ? dlsym(module, symbol) : NULL;
}

/* Gives the search path's folders in turn; *rest starts as NULL. An empty entry of the variable is
 * skipped, where PATH would take it for the current folder. */
static bool next_folder(const char **rest, file_path *folder) {
    static const char finished[] = "";
    if (*rest == finished)
        return false;
    if (!*rest)
        *rest = getenv("BIFMAP_PLUGIN_PATH");
    if (*rest)
        *rest += strspn(*rest, ":");
    if (!*rest || !**rest) {
        *rest = finished;
        *folder = catalogue_bundled_folder();
        return folder->text[0] != '\0';
    }
    const size_t length = strcspn(*rest, ":");
    *folder = path_format("%.*s", (int)length, *rest);
    *rest += length;
    return true;
}

static bool find_in(const char *folder, const char *name, file_test except, file_path *found) {
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        *found = path_join(folder, path_format("%s%s", name, endings[i]).text);
        if (is_file(found->text) && !except(found->text))
            return true;
    }
    return false;
}

bool catalogue_find(const char *name, const char *beside, file_test except, file_path *found) {
    if (beside && find_in(beside, name, except, found))
        return true;
    file_path folder;
    for (const char *rest = NULL; next_folder(&rest, &folder);)
        if (find_in(folder.text, name, except, found))
            return true;
    return false;
}

static void list_folder(const char *folder, file_test except, catalogue *list) {
    DIR *entries = opendir(folder);
    if (!entries)
        return;
    for (const struct dirent *entry = readdir(entries); entry; entry = readdir(entries)) {
        const file_path stem = path_stem(entry->d_name);
        file_path found;
        if (stem.text[0] == '.' || !find_in(folder, stem.text, except, &found) ||
            name_find(stem.text, list->names.items, list->names.count) != NOT_FOUND)
            continue;
        const char *name = arena_copy(&list->memory, stem.text, strlen(stem.text));
        if (!name || !LIST_PUSH(list->names, name))
            break;
    }
    closedir(entries);
}

static int by_name(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

void catalogue_list(catalogue *list, file_test except) {
    file_path folder;
    for (const char *rest = NULL; next_folder(&rest, &folder);)
        list_folder(folder.text, except, list);
    if (list->names.count)
        qsort(list->names.items, list->names.count, sizeof *list->names.items, by_name);
}

void catalogue_free(catalogue *list) {
    free(list->names.items);
    arena_free(&list->memory);
}
