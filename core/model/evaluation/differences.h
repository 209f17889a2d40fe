/* Derivatives by finite differences, for plugins that supply none. */
#ifndef BIFMAP_EVALUATION_DIFFERENCES_H
#define BIFMAP_EVALUATION_DIFFERENCES_H

#include "base/memory.h"

typedef struct differences differences;

/* n values as a function of one number; false outside its domain. */
typedef struct line_function {
    bool (*values)(void *context, double at, double *out);
    void *context;
    /* May be NULL. Whether a point is on the same smooth piece as the one differentiated at. */
    bool (*same_piece)(void *context, double at);
} line_function;

differences *differences_create(arena *memory, size_t n);

/* The first derivatives at `at`, each with an estimate of its error. `reach` is a length over which
 * the function is expected to change markedly; a wrong one costs time, not accuracy. One-sided on
 * the edge of the domain. */
bool differences_slope(differences *work, line_function f, double at, double reach, double *slope,
                       double *error);

#endif
