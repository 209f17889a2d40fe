/* The system's C compiler: $CC, or cc. Nothing here runs it. */
#ifndef BIFMAP_LOADING_COMPILER_H
#define BIFMAP_LOADING_COMPILER_H

#include "base/files.h"

enum { MAX_COMPILER_WORDS = 32 };

/* The words point into the struct, which must not be copied. */
typedef struct compiler {
    const char *words[MAX_COMPILER_WORDS];
    size_t count;
    size_t first_option; /* the words before it name programs, as in "ccache gcc -m64" */
    file_path storage;
} compiler;

void compiler_choose(compiler *cc);

/* Changes when another program is named, or the same one is upgraded. False if it is missing. */
bool compiler_identity(const compiler *cc, uint64_t *identity);

#endif
