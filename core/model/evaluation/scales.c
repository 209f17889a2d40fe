#include "model/evaluation/scales.h"

#include "base/vector.h"
#include "model/evaluation/evaluator.h"
#include "model/evaluation/sparsity.h"
#include "model/evaluation/turns.h"

#include <float.h>

/* A solve or a long orbit amplifies the rounding of one step by its condition number. This allows
 * for a multiplier within 1e-4 of 1. */
#define NOISE_GAIN 1e4
/* A variable is never measured against less than this part of its terms, so that its noise stays
 * below 1e-12 of its scale. A larger part would blur what a small variable really does. */
#define LEAST_PART 1e-3
/* The slowest map, x + rate*f(x), whose terms are still referred to f. */
#define SLOWEST_RATE 1e-6
/* A period of a forcing that multiplies a variable's error by more than this tells of that growth,
 * and not of the size of any term. */
#define MOST_AMPLIFIED 1e4
enum { TERM_DIRECTIONS = 2 };

struct term_gauge {
    const bifmap_plugin *plugin;
    size_t n;
    evaluator *map;
    double *change, *own, *extent, *reach, *passed;
    double *season_state, *season_image, *direction;
    sparsity pattern; /* of a large model, which is empty if it has none; otherwise zeroed */
    double *jacobian, *coupling; /* of the change, and the largest magnitude of each entry */
    double *diagonal;            /* of the coupling, which a pattern may lack */
};

/* The Jacobian's entries, whether it is full or sparse. */
static inline size_t row_start(const term_gauge *gauge, size_t i) {
    return gauge->pattern.starts ? gauge->pattern.starts[i] : i * gauge->n;
}

static inline size_t column_of(const term_gauge *gauge, size_t i, size_t k) {
    return gauge->pattern.starts ? gauge->pattern.columns[k] : k - i * gauge->n;
}

static inline size_t entry_at(const term_gauge *gauge, size_t i, size_t j) {
    return gauge->pattern.starts ? sparsity_find(&gauge->pattern, i, j) : i * gauge->n + j;
}

term_gauge *term_gauge_create(arena *memory, const bifmap_plugin *plugin) {
    const size_t n = plugin->variable_count;
    term_gauge *gauge = ARENA_NEW(memory, term_gauge, 1);
    sparsity pattern = {0};
    failure unused;
    if (plugin_is_large(plugin) && !sparsity_read(plugin, memory, &pattern, &unused))
        pattern.starts = ARENA_NEW(memory, size_t, n + 1);
    const size_t entries = plugin_is_large(plugin) ? pattern.count : n * n;
    if (gauge)
        *gauge = (term_gauge){.plugin = plugin,
                              .n = n,
                              .map = evaluator_create(memory, plugin),
                              .change = arena_doubles(memory, n),
                              .own = arena_doubles(memory, n),
                              .extent = arena_doubles(memory, n),
                              .reach = arena_doubles(memory, n),
                              .passed = arena_doubles(memory, n),
                              .season_state = arena_doubles(memory, n),
                              .season_image = arena_doubles(memory, n),
                              .direction = arena_doubles(memory, n),
                              .pattern = pattern,
                              .diagonal = arena_doubles(memory, n),
                              .jacobian = arena_doubles(memory, entries),
                              .coupling = arena_doubles(memory, entries)};
    return memory->failed ? NULL : gauge;
}

bool is_rounding_noise(double extent, double terms) {
    return extent <= NOISE_GAIN * DBL_EPSILON * terms;
}

double scale_beside_terms(double extent, double terms) {
    return is_rounding_noise(extent, terms) ? terms : larger(extent, LEAST_PART * terms);
}

static bool differentiate(const term_gauge *gauge, const double *x, const double *parameters) {
    if (!gauge->pattern.starts)
        return evaluate_jacobian(gauge->map, x, parameters, gauge->reach, JACOBIAN_OF_CHANGE,
                                 gauge->jacobian);
    if (gauge->pattern.count &&
        !evaluate_sparse_jacobian(gauge->map, x, parameters, gauge->pattern.count, gauge->jacobian))
        return false;
    for (size_t i = 0; i < gauge->n; i++)
        if (entry_at(gauge, i, i) != SIZE_MAX)
            gauge->jacobian[entry_at(gauge, i, i)] -= 1;
    return true;
}

/* An absent species has no error to amplify. */
static bool amplifies(const term_gauge *gauge, const double *x) {
    for (size_t i = 0; i < gauge->n; i++)
        if (x[i] != 0 && entry_at(gauge, i, i) != SIZE_MAX &&
            fabs(gauge->jacobian[entry_at(gauge, i, i)]) > MOST_AMPLIFIED)
            return true;
    return false;
}

/* The terms of the last season alone, as they show along directions in which few can cancel. */
static void add_last_season(const term_gauge *gauge, const double *x, const double *parameters,
                            double *terms) {
    const size_t n = gauge->n, last = season_count(gauge->plugin) - 1;
    double *state = gauge->season_state, *image = gauge->season_image;
    vector_copy(n, x, state);
    for (size_t i = 0; i < n; i++)
        terms[i] = larger(terms[i], fabs(x[i]));
    for (size_t season = 0; season < last; season++) {
        if (!evaluate_season(gauge->map, season, state, parameters, image))
            return;
        vector_copy(n, image, state);
    }
    for (uint64_t trial = 0; last > 0 && trial < TERM_DIRECTIONS; trial++) {
        for (size_t i = 0; i < n; i++)
            gauge->direction[i] = state[i] * scatter_sign(trial, i) * (1 + scatter(trial, i)) / 2;
        if (!evaluate_season_tangent(gauge->map, last, state, parameters, gauge->reach,
                                     gauge->direction, image))
            return;
        for (size_t i = 0; i < n; i++)
            terms[i] = larger(terms[i], fabs(image[i]));
    }
}

/* The terms that the map tells of, and each variable as the others' equations feel it. */
static void add_state(const term_gauge *gauge, const double *x, const double *parameters,
                      double *terms) {
    const size_t n = gauge->n;
    if (!evaluate_change(gauge->map, x, parameters, gauge->change, gauge->own))
        return;
    const bool smooth = differentiate(gauge, x, parameters);
    if (gauge->plugin->forcing_period > 1 &&
        (!smooth || !row_start(gauge, n) || amplifies(gauge, x))) {
        add_last_season(gauge, x, parameters, terms);
        return;
    }
    for (size_t i = 0; i < n; i++) {
        double size = gauge->own[i];
        for (size_t k = row_start(gauge, i); smooth && k < row_start(gauge, i + 1); k++) {
            const double slope = fabs(gauge->jacobian[k]);
            gauge->coupling[k] = larger(gauge->coupling[k], slope);
            size = larger(size, slope * fabs(x[column_of(gauge, i, k)]));
        }
        terms[i] = larger(terms[i], size);
    }
}

/* How fast the terms would move a variable, in one step or through another variable in two. */
static double rate_of_terms(const term_gauge *gauge, const double *terms, size_t i) {
    double pushed = 0;
    for (size_t k = row_start(gauge, i); k < row_start(gauge, i + 1); k++)
        pushed = larger(pushed, gauge->coupling[k] * terms[column_of(gauge, i, k)]);
    return larger(terms[i] / gauge->extent[i], sqrt(pushed / gauge->extent[i]));
}

/* How fast the map moves its states, in a form that no change of units alters. The slopes alone
 * would do, but for a fold at which they all cancel. */
static double rate_of(const term_gauge *gauge, const double *terms) {
    const size_t n = gauge->n;
    double square = 0, slowest = 1;
    for (size_t i = 0; i < n; i++) {
        square = larger(square, gauge->diagonal[i] * gauge->diagonal[i]);
        for (size_t k = row_start(gauge, i);
             k < row_start(gauge, i + 1) && column_of(gauge, i, k) < i; k++) {
            const size_t mirror = entry_at(gauge, column_of(gauge, i, k), i);
            if (mirror != SIZE_MAX)
                square = larger(square, gauge->coupling[k] * gauge->coupling[mirror]);
        }
        if (gauge->extent[i] > 0 && rate_of_terms(gauge, terms, i) > 0)
            slowest = smaller(slowest, rate_of_terms(gauge, terms, i));
    }
    return clamp(larger(sqrt(square), slowest), SLOWEST_RATE, 1);
}

/* A variable such as a delayed velocity has no terms but another's noise. Each is raised once at
 * most, so that a loop of them cannot amplify it. */
static void pass_noise_on(const term_gauge *gauge, double rate, double *terms) {
    const size_t n = gauge->n;
    bool raised = true;
    for (size_t pass = 0; raised && pass <= MAX_DENSE_VARIABLES; pass++) {
        raised = false;
        for (size_t j = 0; j < n; j++)
            gauge->passed[j] = is_rounding_noise(gauge->extent[j], terms[j]) ? terms[j] : 0;
        for (size_t i = 0; i < n; i++) {
            double received = 0;
            for (size_t k = row_start(gauge, i);
                 k < row_start(gauge, i + 1) && gauge->passed[i] == 0; k++)
                if (gauge->passed[column_of(gauge, i, k)] > 0)
                    received = larger(received, gauge->coupling[k] *
                                                    gauge->passed[column_of(gauge, i, k)] /
                                                    larger(rate, gauge->diagonal[i]));
            if (received > terms[i] && is_rounding_noise(gauge->extent[i], received)) {
                terms[i] = received;
                raised = true;
            }
        }
    }
}

void terms_measure(term_gauge *gauge, size_t count, const double *states, const double *parameters,
                   double *terms) {
    terms_measure_with_sizes(gauge, count, states, parameters, NULL, terms);
}

void terms_measure_with_sizes(term_gauge *gauge, size_t count, const double *states,
                              const double *parameters, const double *sizes, double *terms) {
    const size_t n = gauge->n;
    vector_fill(n, 0, gauge->extent);
    for (size_t at = 0; at < count * n; at++)
        gauge->extent[at % n] = larger(gauge->extent[at % n], fabs(states[at]));
    /* Finite differences shorten a reach that is too long, and cannot mend one that is noise. */
    for (size_t i = 0; i < n; i++)
        gauge->reach[i] = turn_length(gauge->plugin, i) > 0      ? turn_radian(gauge->plugin, i)
                          : gauge->extent[i] > sqrt(DBL_EPSILON) ? gauge->extent[i]
                          : sizes && sizes[i] > 0 ? larger(sizes[i], gauge->extent[i])
                                                  : 1;
    vector_fill(n, 0, terms);
    vector_fill(row_start(gauge, n), 0, gauge->coupling);
    for (size_t stage = 0; stage < count; stage++)
        add_state(gauge, states + stage * n, parameters, terms);
    for (size_t i = 0; i < n; i++)
        gauge->diagonal[i] =
            entry_at(gauge, i, i) == SIZE_MAX ? 1 : gauge->coupling[entry_at(gauge, i, i)];
    /* An error in the change moves a solution by that over the change's slope. */
    const double rate = rate_of(gauge, terms);
    for (size_t i = 0; i < n; i++)
        terms[i] = smaller(terms[i] / larger(rate, gauge->diagonal[i]), DBL_MAX);
    pass_noise_on(gauge, rate, terms);
}

void scales_measure(term_gauge *gauge, size_t count, const double *states, const double *parameters,
                    double *scales) {
    terms_measure(gauge, count, states, parameters, scales);
    for (size_t i = 0; i < gauge->n; i++)
        scales[i] =
            larger(scale_beside_terms(gauge->extent[i], scales[i]), turn_radian(gauge->plugin, i));
}
