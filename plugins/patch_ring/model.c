/* Ricker growth in a ring of patches, then dispersal: the part `m` of each population leaves, and
 * settles elsewhere with a weight that falls off by the factor `q` for each patch of distance.
 *
 * An example of a model that is easier to write with loops. It has no derivatives. */
#include <bifmap/plugin.h>

#include <math.h>

enum { PATCHES = 8 };
enum { R, M, Q, PARAMETERS };

static int map(const double *x, const double *p, double *next) {
    double grown[PATCHES], weight[PATCHES] = {0}, total = 0;
    for (int i = 0; i < PATCHES; i++)
        grown[i] = x[i] * exp(p[R] * (1 - x[i]));
    for (int ahead = 1; ahead < PATCHES; ahead++) {
        weight[ahead] = pow(p[Q], fmin(ahead, PATCHES - ahead) - 1);
        total += weight[ahead];
    }
    for (int i = 0; i < PATCHES; i++) {
        next[i] = (1 - p[M]) * grown[i];
        for (int ahead = 1; ahead < PATCHES; ahead++)
            next[i] += p[M] * weight[ahead] / total * grown[(i + ahead) % PATCHES];
    }
    return BIFMAP_EVALUATED;
}

static const char *const variables[PATCHES] = {"x1", "x2", "x3", "x4", "x5", "x6", "x7", "x8"};
static const char *const parameters[PARAMETERS] = {"r", "m", "q"};
static const double defaults[PARAMETERS] = {1.5, 0.2, 0.5};
static const double start[PATCHES] = {0.9, 1, 1.1, 1, 0.95, 1, 1.05, 1};

BIFMAP_PLUGIN = {BIFMAP_PLUGIN_HEADER,
                 .name = "patch_ring",
                 .description =
                     "Ricker growth and dispersal in a ring of eight patches, written in C",
                 .variable_count = PATCHES,
                 .variable_names = variables,
                 .parameter_count = PARAMETERS,
                 .parameter_names = parameters,
                 .parameter_defaults = defaults,
                 .start = start,
                 .map = map};
