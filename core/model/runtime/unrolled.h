/* The functions of a plugin with loops, other than its compiled `step`. They run on its tape. */
#ifndef BIFMAP_RUNTIME_UNROLLED_H
#define BIFMAP_RUNTIME_UNROLLED_H

#include "model/runtime/unroll.h"

/* NULL if memory has run out. */
RUNTIME unrolled_model *unrolled_create(const loop_model *loops);
RUNTIME void unrolled_free(unrolled_model *model);

/* Sets what the plugin leaves open: its names, and whether it has switches. */
RUNTIME void unrolled_describe(const unrolled_model *model, bifmap_plugin *plugin);
RUNTIME const corrections *unrolled_corrections(const unrolled_model *model);

/* As the fields of bifmap_plugin. Several threads may call them at once. */
RUNTIME int unrolled_jacobian(unrolled_model *model, const double *x, const double *p, double *out);
RUNTIME int unrolled_change_jacobian(unrolled_model *model, const double *x, const double *p,
                                     double *out);
RUNTIME int unrolled_parameter_jacobian(unrolled_model *model, const double *x, const double *p,
                                        double *out);
RUNTIME int unrolled_sparse_jacobian(unrolled_model *model, const double *x, const double *p,
                                     double *out);
RUNTIME int unrolled_switches(unrolled_model *model, const double *x, const double *p, double *out);
RUNTIME int unrolled_taylor(unrolled_model *model, size_t order, const double *x, const double *p,
                            double *out);
RUNTIME int unrolled_change(unrolled_model *model, const double *x, const double *p, double *out,
                            double *size);
RUNTIME int unrolled_sparse_pattern(unrolled_model *model, size_t *starts, size_t *columns);

#endif
