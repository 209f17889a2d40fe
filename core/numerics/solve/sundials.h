/* All that differs between SUNDIALS 6 and 7. */
#ifndef BIFMAP_SOLVE_SUNDIALS_H
#define BIFMAP_SOLVE_SUNDIALS_H

#include <kinsol/kinsol.h>
#include <nvector/nvector_serial.h>
#include <stdbool.h>
#include <sundials/sundials_config.h>
#include <sundials/sundials_linearsolver.h>

#ifndef SUNDIALS_DOUBLE_PRECISION
#error "bifmap needs a SUNDIALS built for double precision"
#endif

/* A failed Newton solve is routine here, and KINSOL must not print it. */
#if SUNDIALS_VERSION_MAJOR >= 7

static inline bool sundials_context(SUNContext *context) {
    return SUNContext_Create(SUN_COMM_NULL, context) == 0 &&
           SUNContext_ClearErrHandlers(*context) == 0;
}

static inline bool sundials_silence(void *kinsol) {
    return kinsol != NULL;
}

#else

static inline bool sundials_context(SUNContext *context) {
    return SUNContext_Create(NULL, context) == 0;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the signature is KINSOL's */
static inline void sundials_ignore(int code, const char *module, const char *function,
                                   char *message, void *data) {
    (void)code, (void)module, (void)function, (void)message, (void)data;
}

static inline bool sundials_silence(void *kinsol) {
    return kinsol && KINSetErrHandlerFn(kinsol, sundials_ignore, NULL) == KIN_SUCCESS;
}

#endif

#endif
