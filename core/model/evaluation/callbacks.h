/* Every call of a model's function: the caller's callback with its pointer, if there is one, and
 * otherwise the plugin's own. The plugin's field tells in both cases whether it has the function.
 */
#ifndef BIFMAP_EVALUATION_CALLBACKS_H
#define BIFMAP_EVALUATION_CALLBACKS_H

#include "bifmap/bifmap.h"

typedef int (*model_call)(const bifmap_plugin *plugin, const double *x, const double *p,
                          double *out);

#define CALL_MODEL(plugin, name, ...)                                                              \
    ((plugin)->callbacks && (plugin)->callbacks->name                                              \
         ? (plugin)->callbacks->name((plugin)->callbacks->user, __VA_ARGS__)                       \
         : (plugin)->name(__VA_ARGS__))

static inline int call_map(const bifmap_plugin *plugin, const double *x, const double *p,
                           double *out) {
    return CALL_MODEL(plugin, map, x, p, out);
}

static inline int call_jacobian(const bifmap_plugin *plugin, const double *x, const double *p,
                                double *out) {
    return CALL_MODEL(plugin, jacobian, x, p, out);
}

static inline int call_parameter_jacobian(const bifmap_plugin *plugin, const double *x,
                                          const double *p, double *out) {
    return CALL_MODEL(plugin, parameter_jacobian, x, p, out);
}

static inline int call_change_jacobian(const bifmap_plugin *plugin, const double *x,
                                       const double *p, double *out) {
    return CALL_MODEL(plugin, change_jacobian, x, p, out);
}

static inline int call_switches(const bifmap_plugin *plugin, const double *x, const double *p,
                                double *out) {
    return CALL_MODEL(plugin, switches, x, p, out);
}

static inline int call_change(const bifmap_plugin *plugin, const double *x, const double *p,
                              double *change, double *size) {
    return CALL_MODEL(plugin, change, x, p, change, size);
}

static inline int call_taylor(const bifmap_plugin *plugin, size_t order, const double *x,
                              const double *p, double *out) {
    return CALL_MODEL(plugin, taylor, order, x, p, out);
}

static inline int call_step(const bifmap_plugin *plugin, size_t t, const double *x, const double *p,
                            double *out) {
    return CALL_MODEL(plugin, step, t, x, p, out);
}

static inline void call_batch(const bifmap_plugin *plugin, size_t steps, double *x,
                              const double *p) {
    CALL_MODEL(plugin, batch, steps, x, p);
}

static inline int call_sparse_jacobian(const bifmap_plugin *plugin, const double *x,
                                       const double *p, double *out) {
    return plugin->sparse_jacobian(x, p, out);
}

#undef CALL_MODEL

#endif
