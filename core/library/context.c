#include "library/handles.h"

#include <stdlib.h>

const char *bifmap_version(void) {
    return BIFMAP_VERSION;
}

bifmap_context *bifmap_context_create(void) {
    return calloc(1, sizeof(bifmap_context));
}

void bifmap_context_free(bifmap_context *context) {
    free(context);
}

const char *bifmap_message(const bifmap_context *context) {
    return context ? context->why.message : "there is no context";
}

bifmap_status context_status(const bifmap_context *context) {
    switch (context->why.kind) {
    case FAILURE_NUMERIC: return BIFMAP_NOT_COMPUTED;
    case FAILURE_SYSTEM: return BIFMAP_SYSTEM_ERROR;
    case FAILURE_MEMORY: return BIFMAP_OUT_OF_MEMORY;
    default: return BIFMAP_BAD_INPUT;
    }
}
