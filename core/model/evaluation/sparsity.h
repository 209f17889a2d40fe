/* Large models, and where their Jacobians may be other than zero. */
#ifndef BIFMAP_EVALUATION_SPARSITY_H
#define BIFMAP_EVALUATION_SPARSITY_H

#include "base/failure.h"
#include "base/limits.h"
#include "base/memory.h"
#include "bifmap/plugin.h"

/* Whether no full Jacobian of it can be held, nor a column for each variable. */
static inline bool plugin_is_huge(const bifmap_plugin *plugin) {
    return plugin->variable_count > MAX_DENSE_VARIABLES;
}

static inline bool plugin_is_large(const bifmap_plugin *plugin) {
    return plugin_is_huge(plugin) ||
           (plugin->variable_count > MAX_SMALL_VARIABLES && plugin->sparse_pattern);
}

/* Compressed rows, as in plugin.h. The diagonal need not be among them. */
typedef struct sparsity {
    const size_t *starts, *columns;
    size_t count;
} sparsity;

/* The plugin's pattern, checked. If it has none or a bad one, `pattern` is zeroed, and `why` has
 * the reason for the user. */
bool sparsity_read(const bifmap_plugin *plugin, arena *memory, sparsity *pattern, failure *why);

/* The position of an entry, or SIZE_MAX. */
size_t sparsity_find(const sparsity *pattern, size_t row, size_t column);
/* out = A v, for the n rows of a matrix with these entries. */
void sparsity_multiply(const sparsity *pattern, size_t n, const double *entries, const double *v,
                       double *out);

#endif
