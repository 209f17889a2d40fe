/* The public handles, as the library's own files see them. */
#ifndef BIFMAP_LIBRARY_HANDLES_H
#define BIFMAP_LIBRARY_HANDLES_H

#include "bifmap/bifmap.h"
#include "library/forwarding.h"
#include "model/loading/model.h"

struct bifmap_context {
    failure why;
};

struct bifmap_model {
    model *loaded;
    forwarding *forwarded; /* NULL unless its functions take the caller's pointer */
};

/* The status for the context's failure. */
bifmap_status context_status(const bifmap_context *context);

/* Copies a struct of the caller's, which may be older and shorter, over a zeroed one of today's. */
void copy_sized(void *own, size_t own_size, const void *given, size_t given_size);

/* NULL past the last. */
const char *warning_text_at(const notes *warnings, size_t index);
const char *warning_code_at(const notes *warnings, size_t index);

#endif
