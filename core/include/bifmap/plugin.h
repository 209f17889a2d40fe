/* The interface between bifmap and a model. This header needs nothing but the C library.
 *
 * A plugin is a shared library that exports one constant, `bifmap_model_plugin`:
 *
 *     static int map(const double *x, const double *p, double *next) {
 *         next[0] = p[0] * x[0] * (1 - x[0]);
 *         return BIFMAP_EVALUATED;
 *     }
 *     static const char *const variables[] = {"x"}, *const parameters[] = {"r"};
 *     static const double defaults[] = {2.5};
 *     BIFMAP_PLUGIN = {BIFMAP_PLUGIN_HEADER, .name = "logistic", .map = map,
 *                      .variable_count = 1, .variable_names = variables,
 *                      .parameter_count = 1, .parameter_names = parameters,
 *                      .parameter_defaults = defaults};
 *
 * Every callback is pure and may run on several threads at once. Its arrays belong to the caller,
 * do not overlap, and are not kept after the call. Strings are UTF-8 and belong to the plugin.
 * Below, n is the number of variables and m the number of parameters. */
#ifndef BIFMAP_PLUGIN_H
#define BIFMAP_PLUGIN_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Raised only if a field changes its meaning. New fields are appended, and `struct_size` tells
 * which of them a plugin has. The number 2 is taken: it marks a plugin in bifmap's cache. */
#define BIFMAP_PLUGIN_ABI 1

/* What a callback returns. An output that is not finite also counts as outside the domain. */
enum bifmap_evaluation { BIFMAP_EVALUATED = 0, BIFMAP_OUTSIDE_DOMAIN = 1 };

enum bifmap_plugin_limits {
    BIFMAP_MAX_ORDER = 5, /* the highest order that `taylor` is asked for */
    BIFMAP_LANES = 32     /* the number of orbits in one call of `batch` */
};

typedef int (*bifmap_function)(const double *x, const double *p, double *out);

/* A name and the expression that defines it, as typed. */
typedef struct bifmap_formula {
    const char *name;
    const char *text;
} bifmap_formula;

/* A line of a model file: the key that it stands under, and its two sides. */
typedef struct bifmap_statement {
    const char *section, *left, *right;
} bifmap_statement;

typedef struct bifmap_plugin {
    /* Required. */
    uint32_t abi_version;
    uint32_t struct_size;
    const char *name;
    size_t variable_count;
    const char *const *variable_names;
    size_t parameter_count;
    const char *const *parameter_names;
    const double *parameter_defaults;
    bifmap_function map; /* out[i] = F_i(x, p) */

    /* Everything from here on may be NULL or zero. */
    const char *description;
    const char *reference;
    const double *start; /* n values */

    bifmap_function jacobian;           /* out[i*n + j] = dF_i/dx_j; sets every entry */
    bifmap_function parameter_jacobian; /* out[i*m + j] = dF_i/dp_j; sets every entry */

    /* For maps near the identity, such as x + delta*f(x), where subtracting x would lose digits.
     * change[i] = F_i - x_i, and size[i] is the sum of the magnitudes of its terms, so that its
     * rounding error is about size[i] * DBL_EPSILON. `change_jacobian` is the Jacobian minus I. */
    int (*change)(const double *x, const double *p, double *change, double *size);
    bifmap_function change_jacobian;

    /* The map applied to power series in t, truncated after t^order. Entry [i*(order+1) + k] of
     * each array is the coefficient of t^k in its component i. */
    int (*taylor)(size_t order, const double *x, const double *p, double *out);

    /* Advances BIFMAP_LANES orbits by `steps` steps in place, with the same arithmetic as `map`.
     * Entry [i*BIFMAP_LANES + lane] of x and p is component i of that lane. A lane that left the
     * domain at any step ends with a value that is not finite. */
    void (*batch)(size_t steps, double *x, const double *p);

    /* The equations as text, for display and for proofs: m defaults, then `let_count` named
     * subexpressions, then n next values. They must say what `map` computes. */
    size_t let_count;
    const bifmap_formula *formulas;
    /* In place of `formulas`, for a model with arrays, delays, functions, angles or forcing. */
    size_t statement_count;
    const bifmap_statement *statements;

    /* n values: the length of the circle that a variable lives on, or 0. States that differ by
     * whole turns are one state, so the map must treat them alike. It should not take the turns off
     * its result, or winding and rotation numbers are lost. `batch` alone does so, after each step.
     */
    const double *angle_lengths;

    /* For a map that is smooth in pieces. Each out[j] is smooth, and changes its sign where the map
     * has a corner or a jump. A sign change at which the map is smooth does no harm. */
    size_t switch_count;
    bifmap_function switches;

    /* For a forced model, `map` is `step` for t = 0, 1, ..., forcing_period - 1 in turn. */
    size_t forcing_period;
    int (*step)(size_t t, const double *x, const double *p, double *out);

    /* About how many operations `map` takes. A search makes fewer guesses if they are dear. */
    size_t operation_count;

    /* The Jacobian of a large model, by compressed rows. `sparse_pattern` sets starts[0..n], so
     * that row i has the entries from starts[i] up to starts[i + 1], and then each entry's column,
     * rising within its row, unless `columns` is NULL. It lists every entry that can ever be other
     * than zero. `sparse_jacobian` sets the entries in that order. */
    int (*sparse_pattern)(size_t *starts, size_t *columns);
    bifmap_function sparse_jacobian;

    /* The Jacobian of `step` by x, times the vector v. Exponents and multipliers are gathered step
     * by step, since the Jacobian of a long period overflows, or loses its weaker directions. */
    int (*step_tangent)(size_t t, const double *x, const double *p, const double *v, double *out);

    /* Not 0 if `map` decides conditions on constants by their exact values, so that sin(pi) > 0 is
     * false. Otherwise nothing is proven where doubles would decide one the other way. */
    size_t exact_constants;

    /* For bifmap's own use. Leave them NULL. */
    const struct bifmap_callbacks *callbacks;
    struct bifmap_runtime *runtime;
} bifmap_plugin;

#define BIFMAP_PLUGIN_HEADER .abi_version = BIFMAP_PLUGIN_ABI, .struct_size = sizeof(bifmap_plugin)

__attribute__((visibility("default"))) extern const bifmap_plugin bifmap_model_plugin;
#define BIFMAP_PLUGIN const bifmap_plugin bifmap_model_plugin

#ifdef __cplusplus
}
#endif

#endif
