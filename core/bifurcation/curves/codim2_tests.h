/* The test functions of a bifurcation curve, and which codimension-two points their zeros are.
 *
 * There is a level for each multiplier that is not critical, then the normal form coefficient, and
 * on a Neimark-Sacker curve the distance of cos(angle) from each strong resonance. */
#ifndef BIFMAP_CURVES_CODIM2_TESTS_H
#define BIFMAP_CURVES_CODIM2_TESTS_H

#include "bifurcation/curves/defining_function.h"
#include "bifurcation/diagram/request.h"

typedef struct codim2_tests codim2_tests;

/* For the next bifurcation curve of the study's diagram, which is called `name`. Sets the shape's
 * counts of test functions, extras and kept values, and its `finest`. The last `appended` test
 * functions are left to the caller. */
codim2_tests *codim2_tests_create(arena *memory, const study *s, parameter_range second,
                                  const cycle_spec *spec, shooting *equations,
                                  defining_function *condition, point_type type, const char *name,
                                  size_t appended, curve *shape);

/* As in curve_methods. */
bool codim2_tests_observe(codim2_tests *d, const double *scale, const double *expected,
                          sample *point);
bool codim2_tests_review(const codim2_tests *d, const sample *from, const sample *to,
                         const attention *paid);
void codim2_tests_anchor(codim2_tests *d, const sample *point);
void codim2_tests_keep(const codim2_tests *d, const sample *point, double *kept);
unsigned codim2_tests_judge(codim2_tests *d, event *found, const double *scale, end_reason *end);
void codim2_tests_doubt(codim2_tests *d, doubt kind, size_t test, const double *u);

#endif
