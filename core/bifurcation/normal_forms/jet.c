#include "bifurcation/normal_forms/jet.h"

#include "base/vector.h"
#include "model/evaluation/callbacks.h"
#include "model/evaluation/evaluator.h"
#include "model/evaluation/turns.h"

#include <float.h>

enum { TERM_COUNT = BIFMAP_MAX_ORDER + 1 };
/* Without exact derivatives, a polynomial is fitted at Chebyshev nodes. Fewer need a shorter
 * interval, where rounding counts for more; more cost evaluations. Its halvings span twelve
 * decades. */
enum { NODES = 14, MAX_HALVINGS = 40 };

struct jet {
    const bifmap_plugin *plugin;
    size_t n, k;
    evaluator *map;
    double *in, *out, *constants, *fit, *last_fit;
    /* Chebyshev points, and the weight of each in a Taylor coefficient of the interpolant. */
    double nodes[NODES], weights[TERM_COUNT][NODES];
};

static void prepare_weights(jet *j) {
    double powers[NODES][TERM_COUNT] = {{1}, {0, 1}}; /* of t, in each Chebyshev polynomial */
    for (size_t degree = 2; degree < NODES; degree++)
        for (size_t m = 0; m < TERM_COUNT; m++)
            powers[degree][m] = (m ? 2 * powers[degree - 1][m - 1] : 0) - powers[degree - 2][m];
    for (size_t node = 0; node < NODES; node++) {
        const double angle = M_PI * ((double)node + 0.5) / NODES;
        j->nodes[node] = cos(angle);
        for (size_t degree = 1; degree < NODES; degree++)
            for (size_t m = 1; m < TERM_COUNT; m++)
                j->weights[m][node] +=
                    2.0 / NODES * cos((double)degree * angle) * powers[degree][m];
    }
}

jet *jet_create(arena *memory, const bifmap_plugin *plugin, size_t period) {
    const size_t n = plugin->variable_count;
    jet *j = ARENA_NEW(memory, jet, 1);
    if (!j)
        return NULL;
    *j = (jet){.plugin = plugin,
               .n = n,
               .k = period,
               .map = evaluator_create(memory, plugin),
               .in = arena_doubles(memory, n * TERM_COUNT),
               .out = arena_doubles(memory, n * TERM_COUNT),
               .constants = arena_doubles(memory, plugin->parameter_count * TERM_COUNT),
               .fit = arena_doubles(memory, n),
               .last_fit = arena_doubles(memory, n)};
    if (!plugin->taylor)
        prepare_weights(j);
    return memory->failed ? NULL : j;
}

/* Each stage expands about the cycle's own point, so that rounding does not drift along it. */
static bool compose_series(jet *j, cycle_site at, size_t order, const double *direction,
                           double *out) {
    const size_t n = j->n, terms = order + 1;
    vector_fill(n * terms, 0, j->in);
    vector_fill(j->plugin->parameter_count * terms, 0, j->constants);
    for (size_t i = 0; i < j->plugin->parameter_count; i++)
        j->constants[i * terms] = at.parameters[i];
    for (size_t i = 0; i < n; i++)
        j->in[i * terms + 1] = direction[i] * at.scale[i];
    for (size_t stage = 0; stage < j->k; stage++) {
        for (size_t i = 0; i < n; i++)
            j->in[i * terms] = at.states[stage * n + i];
        if (call_taylor(j->plugin, order, j->in, j->constants, j->out) != BIFMAP_EVALUATED)
            return false;
        vector_copy(n * terms, j->out, j->in);
    }
    for (size_t i = 0; i < n; i++)
        out[i] = j->in[i * terms + order] / at.scale[i];
    return vector_finite(n, out);
}

/* Sets j->fit from samples within `radius`. Returns its rounding error; NaN outside the domain. */
static double fit_within(jet *j, cycle_site at, size_t order, const double *direction,
                         double radius) {
    const size_t n = j->n;
    double rounding = 0;
    vector_fill(n, 0, j->fit);
    for (size_t node = 0; node < NODES; node++) {
        for (size_t i = 0; i < n; i++)
            j->in[i] = at.states[i] + radius * j->nodes[node] * direction[i] * at.scale[i];
        for (size_t stage = 0; stage < j->k; stage++) {
            if (!evaluate_map(j->map, j->in, at.parameters, j->out))
                return NAN;
            vector_copy(n, j->out, j->in);
        }
        const double weight = j->weights[order][node] / pow(radius, (double)order);
        for (size_t i = 0; i < n; i++)
            j->fit[i] +=
                weight * turn_difference(j->plugin, i, j->in[i], at.states[i]) / at.scale[i];
        rounding += DBL_EPSILON * fabs(weight);
    }
    return rounding;
}

/* The radius is halved until rounding outweighs the disagreement between one fit and the next. */
static bool fit_samples(jet *j, cycle_site at, size_t order, const double *direction, double *out,
                        double *error) {
    bool has_last = false;
    *error = INFINITY;
    for (int halving = 2; halving < MAX_HALVINGS; halving++) {
        const double rounding = fit_within(j, at, order, direction, ldexp(1, -halving));
        if (rounding > *error)
            break;
        vector_step(j->n, j->last_fit, -1, j->fit, j->last_fit);
        const double disagreement = vector_largest(j->n, j->last_fit) + rounding;
        if (has_last && disagreement < *error) {
            *error = disagreement;
            vector_copy(j->n, j->fit, out);
        }
        has_last = !isnan(rounding);
        vector_copy(j->n, j->fit, j->last_fit);
    }
    return isfinite(*error);
}

bool jet_coefficient(jet *j, cycle_site at, size_t order, const double *direction, double *out,
                     double *error) {
    *error = 0;
    return j->plugin->taylor ? compose_series(j, at, order, direction, out)
                             : fit_samples(j, at, order, direction, out, error);
}
