#include "model/compile.h"

#include "base/files.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/process.h"
#include "equations/embedded.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>

/* Without contraction every processor rounds alike. The others keep the batch form in vector
 * registers, sqrt, min and max too, and change no result. cmake/BifmapPlugin.cmake has the same. */
static const char *const options[] = {"-O2",
                                      "-ftree-vectorize",
                                      "-fpeel-loops",
                                      "-ffp-contract=off",
                                      "-fno-math-errno",
                                      "-fno-trapping-math",
                                      "-Werror=implicit-function-declaration",
                                      "-fPIC",
                                      "-shared"};

enum { MAX_COMPILER_WORDS = 32, MAX_INCLUDED_FILES = 256 };

/* $CC may be a path with spaces, or a command with options such as "ccache gcc -m64". */
static size_t compiler_words(file_path *storage, const char **words) {
    const char *chosen = getenv("CC");
    *storage = path_format("%s", chosen ? chosen : "");
    size_t count = 0;
    char *rest = NULL;
    for (char *word = strtok_r(storage->text, is_file(storage->text) ? "" : " \t", &rest);
         word && count < MAX_COMPILER_WORDS; word = strtok_r(NULL, " \t", &rest))
        words[count++] = word;
    if (!count)
        words[count++] = "cc";
    return count;
}

static bool run_compiler(const char *input, const char *headers, const char *output, bool generated,
                         failure *why) {
    file_path storage;
    const char *words[MAX_COMPILER_WORDS + COUNT_OF(options) + 8];
    size_t count = compiler_words(&storage, words);
    const char *const rest[] = {"-I", headers, "-o", output, input, "-lm", NULL};
    memcpy(words + count, options, sizeof options);
    count += COUNT_OF(options);
    memcpy(words + count, rest, sizeof rest);

    text said = {0};
    const process_outcome outcome = process_run(words, NULL, &said);
    bool ok = true;
    if (outcome == PROCESS_MISSING)
        ok = FAIL(why, FAILURE_SYSTEM,
                  "this model must be compiled, but the C compiler '%s' was not found; install one "
                  "(on Debian: apt install gcc), or name it in CC",
                  words[0]);
    else if (outcome == PROCESS_FAILED && !generated)
        ok = FAIL_AT(why, (place){.file = input}, "does not compile; the C compiler says:\n%s",
                     text_string(&said));
    else if (outcome == PROCESS_FAILED || !is_file(output))
        ok = FAIL(why, FAILURE_SYSTEM,
                  "the C compiler '%s' failed on the generated source; check that it works, or "
                  "name another in CC\n%s",
                  words[0], text_string(&said));
    text_free(&said);
    return ok;
}

static bool compile_in(const char *scratch, c_source source, const char *library, failure *why) {
    const char *header = (const char *)embedded_plugin_h;
    const file_path headers = path_join(scratch, "bifmap"), output = path_join(scratch, "model.so");
    /* A path that begins with '-' or '@' would be taken for an option. */
    const char *given = source.generated ? scratch : source.path;
    const file_path input = path_format("%s%s%s", strchr("-@", given[0]) ? "./" : "", given,
                                        source.generated ? "/model.c" : "");
    if (source.generated
            ? !file_write(input.text, source.generated->items, source.generated->count, why)
            : !file_write(path_join(scratch, "plugin.h").text, header, strlen(header), why))
        return false;
    if (source.path && folder_create(headers.text) &&
        !file_write(path_join(headers.text, "plugin.h").text, header, strlen(header), why))
        return false;
    if (!run_compiler(input.text, scratch, output.text, source.generated, why))
        return false;
    return rename(output.text, library) == 0 ||
           FAIL(why, FAILURE_SYSTEM, "cannot write %s: %s", library, strerror(errno));
}

bool compile_plugin(c_source source, const char *library, failure *why) {
    file_path scratch;
    if (!folder_create_scratch(path_folder(library).text, &scratch))
        return FAIL(why, FAILURE_SYSTEM, "cannot write %s: %s", library, strerror(errno));
    const bool ok = compile_in(scratch.text, source, library, why);
    folder_remove_scratch(scratch.text);
    return ok;
}

static bool hash_file(const char *path, int *budget, uint64_t *hash, failure *why) {
    text content = {0};
    bool ok = file_read(path, MAX_FILE_BYTES, &content, why);
    *hash = hash_bytes(*hash, content.items, content.count);
    for (const char *at = text_string(&content); ok && (at = strstr(at, "include"));) {
        at += strlen("include");
        at += strspn(at, " \t");
        if (*at != '"')
            continue;
        const file_path name = path_format("%.*s", (int)strcspn(at + 1, "\"\n"), at + 1);
        const file_path included = path_join(path_folder(path).text, name.text);
        if (is_file(included.text) && --*budget > 0)
            ok = hash_file(included.text, budget, hash, why);
    }
    text_free(&content);
    return ok;
}

bool compile_fingerprint(c_source source, uint64_t *fingerprint, failure *why) {
    struct utsname system = {0}; /* a home folder may be shared between kinds of machine */
    uname(&system);
    uint64_t hash = hash_bytes(HASH_START, system.machine, strlen(system.machine));
    for (size_t i = 0; i < COUNT_OF(options); i++)
        hash = hash_bytes(hash, options[i], strlen(options[i]));
    if (source.generated) {
        *fingerprint = hash_bytes(hash, source.generated->items, source.generated->count);
        return true;
    }
    int budget = MAX_INCLUDED_FILES;
    *fingerprint = hash_bytes(hash, embedded_plugin_h, strlen((const char *)embedded_plugin_h));
    return hash_file(source.path, &budget, fingerprint, why);
}
