/* What the tests of numerical modules share. */
#ifndef BIFMAP_TESTS_NUMERICS_H
#define BIFMAP_TESTS_NUMERICS_H

#include "bifmap/plugin.h"
#include "numerics/solve/lu.h"

/* These last until the tests end. */
double *random_vector(uint64_t seed, size_t count, double lower, double upper);
/* Of a matrix that is given row by row. */
const lu *dense_factors(size_t size, const double *matrix);

/* (1 - a x^2 + y, b x), with its first derivatives. */
extern const bifmap_plugin henon_plugin;

#endif
