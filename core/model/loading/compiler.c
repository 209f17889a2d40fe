#include "model/loading/compiler.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* $CC may be a path with spaces, or a command with options. */
void compiler_choose(compiler *cc) {
    const char *chosen = getenv("CC");
    cc->storage = path_format("%s", chosen ? chosen : "");
    cc->count = 0;
    char *rest = NULL;
    for (char *word = strtok_r(cc->storage.text, is_file(cc->storage.text) ? "" : " \t", &rest);
         word && cc->count < MAX_COMPILER_WORDS; word = strtok_r(NULL, " \t", &rest))
        cc->words[cc->count++] = word;
    if (!cc->count)
        cc->words[cc->count++] = "cc";
    cc->first_option = 1;
    while (cc->first_option < cc->count && !strpbrk(cc->words[cc->first_option], "=@") &&
           cc->words[cc->first_option][0] != '-')
        cc->first_option++;
}

static bool runnable(const char *path) {
    return is_file(path) && access(path, X_OK) == 0;
}

/* As execvp does. */
static bool find_program(const char *name, file_path *found) {
    *found = path_format("%s", name);
    if (strchr(name, '/'))
        return runnable(name);
    const char *folders = getenv("PATH");
    for (const char *at = folders ? folders : "/bin:/usr/bin";; at++) {
        const size_t length = strcspn(at, ":");
        *found = path_format("%.*s%s%s", (int)length, at, length ? "/" : "", name);
        at += length;
        if (runnable(found->text))
            return true;
        if (!*at)
            return false;
    }
}

bool compiler_identity(const compiler *cc, uint64_t *identity) {
    *identity = HASH_START;
    for (size_t i = 0; i < cc->count; i++) {
        file_path program;
        const bool found = find_program(cc->words[i], &program);
        if (!found && i == 0)
            return false;
        *identity = hash_bytes(*identity, cc->words[i], strlen(cc->words[i]) + 1);
        /* A later word may name a file too: a wrapper's script, or @options. */
        const char *file = found ? program.text : cc->words[i] + (cc->words[i][0] == '@');
        struct stat status;
        if (stat(file, &status) != 0 || !S_ISREG(status.st_mode))
            continue;
        const int64_t marks[] = {status.st_size, status.st_mtim.tv_sec, status.st_mtim.tv_nsec};
        *identity = hash_bytes(hash_bytes(*identity, file, strlen(file)), marks, sizeof marks);
    }
    return true;
}
