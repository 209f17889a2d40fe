/* The equations of a bifurcation curve: those of the cycle, and then one more. */
#ifndef BIFMAP_CURVES_DEFINING_SYSTEM_H
#define BIFMAP_CURVES_DEFINING_SYSTEM_H

#include <stdbool.h>

/* The methods are as in curve_methods. */
typedef struct defining_system {
    void *self;
    bool (*residual)(void *self, const double *u, double *g);
    bool (*factor)(void *self, const double *u, const double *scale, const double *row,
                   double *rounding);
    void (*solve)(void *self, double *right_side);
    int (*determinant)(void *self, double *log_magnitude); /* may be NULL */
    /* Lets the system's own coordinates follow the curve to u. */
    void (*anchor)(void *self, const double *u);
} defining_system;

#endif
