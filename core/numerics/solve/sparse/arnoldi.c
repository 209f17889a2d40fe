#include "numerics/solve/sparse/module.h"

#include <arpack/arpack.h>
#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

/* Every residual meets this, so ARPACK stops after its first pass. */
#define ANY_RESIDUAL 1e200

/* Places in ARPACK's arrays of settings and of offsets. */
enum { EXACT_SHIFTS = 0, MOST_PASSES = 2, BLOCK = 3, MODE = 6, SETTINGS = 11 };
enum { INPUT = 0, OUTPUT = 1, RITZ_REAL = 5, RITZ_IMAGINARY = 6, RESIDUALS = 7, OFFSETS = 14 };

/* ARPACK keeps its state in static variables. */
static pthread_mutex_t in_use = PTHREAD_MUTEX_INITIALIZER;

sparse_outcome arnoldi_run(const arnoldi_task *task, ritz_value *values) {
    const size_t parts = task->is_complex ? 2 : 1, n = task->size * parts, basis = task->basis;
    const size_t room = 3 * basis * basis + 6 * basis;
    double *resid = malloc((n * (basis + 4) + room * parts + basis) * sizeof *resid);
    if (!resid)
        return SPARSE_NO_MEMORY;
    double *v = resid + n, *workd = v + n * basis, *workl = workd + 3 * n;
    memcpy(resid, task->start, n * sizeof *resid);
    a_int request = 0, status = 1, offsets[OFFSETS] = {0};
    a_int settings[SETTINGS] = {[EXACT_SHIFTS] = 1,
                                [MOST_PASSES] = (a_int)task->restarts + !task->restarts,
                                [BLOCK] = 1,
                                [MODE] = 1};
    const a_int size = (a_int)task->size, wanted = (a_int)task->wanted;
    const double tolerance = task->restarts ? task->tolerance : ANY_RESIDUAL;
    bool finite = true;
    pthread_mutex_lock(&in_use);
    while (finite) {
        if (task->is_complex)
            znaupd_c(&request, "I", size, "LM", wanted, tolerance, (void *)resid, (a_int)basis,
                     (void *)v, size, settings, offsets, (void *)workd, (void *)workl, (a_int)room,
                     workl + room * parts, &status);
        else
            dnaupd_c(&request, "I", size, "LM", wanted, tolerance, resid, (a_int)basis, v, size,
                     settings, offsets, workd, workl, (a_int)room, &status);
        if (request != 1 && request != -1)
            break;
        double *out = workd + (size_t)(offsets[OUTPUT] - 1) * parts, square = 0;
        task->apply(task->self, workd + (size_t)(offsets[INPUT] - 1) * parts, out);
        for (size_t i = 0; i < n; i++)
            square += out[i] * out[i];
        finite = isfinite(square); /* LAPACK would end the process on a NaN */
    }
    pthread_mutex_unlock(&in_use);
    const bool done = finite && status >= 0;
    for (size_t i = 0; done && i < basis; i++) {
        const double *real = workl + ((size_t)offsets[RITZ_REAL] - 1 + i) * parts;
        const double *residual = workl + ((size_t)offsets[RESIDUALS] - 1 + i) * parts;
        const double imaginary =
            task->is_complex ? real[1] : workl[(size_t)offsets[RITZ_IMAGINARY] - 1 + i];
        values[i] = (ritz_value){real[0] + imaginary * (double complex)I,
                                 hypot(residual[0], task->is_complex ? residual[1] : 0)};
    }
    free(resid);
    return done ? SPARSE_DONE : SPARSE_SINGULAR;
}
