#include "model/loading/compile.h"

#include "base/limits.h"
#include "base/memory.h"
#include "base/process.h"
#include "model/equations/embedded.h"
#include "model/loading/compiler.h"
#include "model/loading/inputs.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>

/* Without contraction every processor rounds + - * / alike. The others keep the batch form in
 * vector registers, sqrt, min and max too, and change no result. With -Bsymbolic a model's own
 * globals are not taken for the C library's. cmake/BifmapPlugin.cmake has the same. */
static const char *const options[] = {"-O2",
                                      "-ftree-vectorize",
                                      "-fpeel-loops",
                                      "-ffp-contract=off",
                                      "-fno-math-errno",
                                      "-fno-trapping-math",
                                      "-Werror=implicit-function-declaration",
                                      "-fPIC",
                                      "-shared",
                                      "-Wl,-Bsymbolic"};

static bool run_compiler(c_source source, const char *input, const char *scratch,
                         const char *output, failure *why) {
    const file_path rule = path_join(scratch, "model.d");
    const char *const rest[] = {
        "-I",  scratch,   "-o", output, input, "-lm", source.generated ? NULL : "-MD",
        "-MF", rule.text, NULL};
    compiler cc;
    compiler_choose(&cc);
    const char *words[MAX_COMPILER_WORDS + COUNT_OF(options) + COUNT_OF(rest)];
    memcpy(words, cc.words, cc.count * sizeof *words);
    memcpy(words + cc.count, options, sizeof options);
    memcpy(words + cc.count + COUNT_OF(options), rest, sizeof rest);

    text said = {0};
    process_outcome outcome = process_observe(words, NULL, &said);
    if (outcome == PROCESS_UNKNOWN) /* a compiler that fails leaves no output */
        outcome = is_file(output) ? PROCESS_SUCCEEDED : PROCESS_FAILED;
    bool ok = true;
    if (outcome == PROCESS_MISSING)
        ok = FAIL(why, FAILURE_SYSTEM,
                  "this model must be compiled, but the C compiler '%s' was not found; install one "
                  "(on Debian: apt install gcc), or name it in CC",
                  words[0]);
    else if (outcome == PROCESS_FAILED && !source.generated)
        ok = FAIL_AT(why, (place){.file = source.path},
                     "does not compile; the C compiler says:\n%s", text_string(&said));
    else if (outcome == PROCESS_FAILED || !is_file(output))
        ok = FAIL(why, FAILURE_SYSTEM,
                  "the C compiler '%s' failed on the generated source; check that it works, or "
                  "name another in CC\n%s",
                  words[0], text_string(&said));
    text_free(&said);
    return ok;
}

/* One path of a rule for make, in which a space, '#' and '$' are escaped. */
static const char *read_word(const char *at, text *word) {
    for (; *at && !strchr(" \t\n", *at) && strncmp(at, "\\\n", 2) != 0; at++) {
        at += (at[0] == '\\' && at[1] && strchr(" \t#", at[1])) || strncmp(at, "$$", 2) == 0;
        text_append(word, at, 1);
    }
    return at;
}

/* The files in `scratch` are our own, and part of the fingerprint. */
static void list_prerequisites(const char *scratch, text *read) {
    text rule = {0};
    failure unused;
    const bool given = file_read(path_join(scratch, "model.d").text, SIZE_MAX / 2, &rule, &unused);
    for (const char *at = text_string(&rule); given && *at;) {
        text word = {0};
        at = read_word(at, &word);
        const char *path = text_string(&word);
        if (word.count && !ends_with(path, ":") && !strstr(path, path_last(scratch)))
            text_append(read, path, word.count + 1);
        read->failed = read->failed || word.failed;
        at += *at != '\0';
        text_free(&word);
    }
    text_free(&rule);
}

file_path compile_folder(const char *path) {
    file_path folder;
    return realpath(path_folder(path).text, folder.text) ? folder : path_folder(path);
}

static bool write_inputs(const char *scratch, c_source source, file_path *input, failure *why) {
    if (source.generated) {
        /* A path that begins with '-' or '@' would be taken for an option. */
        *input = path_format("%s%s/model.c", strchr("-@", scratch[0]) ? "./" : "", scratch);
        return file_write(input->text, source.generated->items, source.generated->count, why);
    }
    *input = path_join(compile_folder(source.path).text, path_last(source.path));
    const char *header = (const char *)embedded_plugin_h;
    const file_path headers = path_join(scratch, "bifmap");
    return file_write(path_join(scratch, "plugin.h").text, header, strlen(header), why) &&
           (!folder_create(headers.text) ||
            file_write(path_join(headers.text, "plugin.h").text, header, strlen(header), why));
}

bool compile_plugin(c_source source, const char *library, text *read, failure *why) {
    file_path scratch, input;
    if (!folder_create_scratch(path_folder(library).text, &scratch))
        return FAIL(why, FAILURE_SYSTEM, "cannot write %s: %s", library, strerror(errno));
    const file_path output = path_join(scratch.text, "model.so");
    const bool ok = write_inputs(scratch.text, source, &input, why) &&
                    run_compiler(source, input.text, scratch.text, output.text, why) &&
                    (rename(output.text, library) == 0 ||
                     FAIL(why, FAILURE_SYSTEM, "cannot write %s: %s", library, strerror(errno)));
    if (ok && read && !source.generated)
        list_prerequisites(scratch.text, read);
    folder_remove_scratch(scratch.text);
    return ok;
}

bool compile_fingerprint(c_source source, uint64_t *fingerprint, failure *why) {
    struct utsname system = {0}; /* a home folder may be shared between kinds of machine */
    uname(&system);
    uint64_t hash = hash_bytes(HASH_START, system.machine, strlen(system.machine));
    for (size_t i = 0; i < COUNT_OF(options); i++)
        hash = hash_bytes(hash, options[i], strlen(options[i]));
    compiler cc;
    compiler_choose(&cc);
    for (size_t i = cc.first_option; i < cc.count; i++)
        hash = hash_bytes(hash, cc.words[i], strlen(cc.words[i]) + 1);
    if (source.generated) {
        *fingerprint = hash_bytes(hash, source.generated->items, source.generated->count);
        return true;
    }
    text content = {0};
    const bool ok = file_read(source.path, MAX_FILE_BYTES, &content, why);
    hash = hash_bytes(hash, embedded_plugin_h, strlen((const char *)embedded_plugin_h));
    *fingerprint = hash_bytes(inputs_hash_environment(hash), content.items, content.count);
    text_free(&content);
    return ok;
}
