/* The logistic map, as a plugin for the first release's header. */
#include <bifmap/plugin.h>

static int map(const double *x, const double *p, double *next) {
    next[0] = p[0] * x[0] * (1 - x[0]);
    return BIFMAP_EVALUATED;
}

static int jacobian(const double *x, const double *p, double *out) {
    out[0] = p[0] * (1 - 2 * x[0]);
    return BIFMAP_EVALUATED;
}

static const char *const variables[] = {"x"}, *const parameters[] = {"r"};
static const double defaults[] = {2}, start[] = {0.4};

BIFMAP_PLUGIN = {BIFMAP_PLUGIN_HEADER,
                 .name = "released",
                 .variable_count = 1,
                 .variable_names = variables,
                 .parameter_count = 1,
                 .parameter_names = parameters,
                 .parameter_defaults = defaults,
                 .map = map,
                 .start = start,
                 .jacobian = jacobian};
