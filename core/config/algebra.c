#include "config/algebra.h"

#include "base/limits.h"
#include "config/fields.h"
#include "model/evaluation/sparsity.h"
#include "model/evaluation/turns.h"

#include <string.h>

/* The first crossings are those that change what attracts, and each more costs time. */
enum { USUALLY_WATCHED = 6 };
/* Arnoldi's method needs so many variables for each watched multiplier, and for one more. */
enum { VARIABLES_FOR_EACH = 4 };

typedef struct dense_need {
    const entry *given; /* NULL if there is none */
    const char *what;
} dense_need;

static dense_need needs_dense(const entry *root, const bifmap_plugin *plugin,
                              const continuation_request *request) {
    const entry *section = field(root, "continuation");
    const dense_need needs[] = {{plugin->sparse_jacobian && plugin->sparse_pattern ? NULL : section,
                                 "a model without a sparse Jacobian"},
                                {turns_angle_count(plugin) ? section : NULL, "a model with angles"},
                                {request->from_all ? field(section, "from") : NULL, "'from: all'"},
                                {request->circles ? field(section, "circles") : NULL, "'circles'"},
                                {request->windows ? field(section, "windows") : NULL, "'windows'"},
                                {field(root, "curves"), "'curves'"},
                                {field(root, "certify"), "'certify'"}};
    for (size_t i = 0; i < COUNT_OF(needs); i++)
        if (needs[i].given)
            return needs[i];
    return (dense_need){0};
}

bool choose_algebra(const entry *root, const bifmap_plugin *plugin, continuation_request *request,
                    failure *why) {
    const size_t n = plugin->variable_count;
    const entry *given = unless_null(field(field(root, "continuation"), "multipliers"));
    const bool all = given && given->kind == ENTRY_SCALAR && strcmp(given->text, "all") == 0;
    const dense_need need =
        all ? (dense_need){given, "'multipliers: all'"} : needs_dense(root, plugin, request);
    if (need.given && plugin_is_huge(plugin))
        return FAIL_AT(
            why, need.given->where,
            "%s needs dense matrices, which are limited to %d variables; this model has %zu",
            need.what, MAX_DENSE_VARIABLES, n);
    if (!given || all) {
        /* Only the dense tracer locates border collisions. */
        const bool dense = need.given || !plugin_is_large(plugin) ||
                           (plugin->switch_count && !plugin_is_huge(plugin));
        request->multipliers = dense ? 0 : USUALLY_WATCHED;
        return true;
    }
    if (!field_count(given, 1, MAX_WATCHED, &request->multipliers, why))
        return false;
    if (need.given)
        return FAIL_AT(why, given->where, "%s needs all the multipliers; leave this key out",
                       need.what);
    return n > VARIABLES_FOR_EACH * (request->multipliers + 1) ||
           FAIL_AT(why, given->where,
                   "that is too many to watch apart in a model of %zu variables; write 'all'", n);
}
