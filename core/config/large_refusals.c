#include "config/large_refusals.h"

#include "config/fields.h"
#include "dynamics/simulation/scan.h"
#include "model/evaluation/sparsity.h"

#include <string.h>

static const entry *inner(const entry *root, const char *section, const char *key) {
    const entry *outer = field(root, section);
    return outer && outer->kind == ENTRY_MAPPING ? unless_null(field(outer, key)) : NULL;
}

/* A bad value is left for the section's own reader to refuse. */
static const entry *unless_off(const entry *given) {
    failure unused;
    bool flag = true;
    double number = 1;
    if (!given || given->kind != ENTRY_SCALAR)
        return given;
    return (field_flag(given, &flag, &unused) && !flag) ||
                   (field_number(given, &number, &unused) && number == 0)
               ? NULL
               : given;
}

bool refuse_beyond_size(const entry *root, const bifmap_plugin *plugin, failure *why) {
    if (!plugin_is_huge(plugin))
        return true;
    const entry *from = inner(root, "sweep", "from");
    const struct {
        const entry *given;
        const char *name, *reason, *instead;
    } refused[] = {{field(root, "fixed_points"), "fixed_points",
                    "solves a full system for each guess", "continue a fixed point from a start"},
                   {field(root, "curves"), "curves", "needs the full Jacobian",
                    "continue at a few values of the second parameter"},
                   {unless_off(field(root, "certify")), "certify",
                    "needs the full Jacobian in intervals", "leave it out"},
                   {field(root, "manifolds"), "manifolds", "needs every multiplier of each saddle",
                    "leave it out"},
                   {field(root, "basins"), "basins", "holds the states of thousands of orbits",
                    "follow a few starts with 'orbit'"},
                   {field(root, "plane"), "plane", "follows an orbit in each of thousands of cells",
                    "sweep along a few lines of it"},
                   {from && strcmp(from->text, scan_origin_names[FROM_ALL]) == 0 ? from : NULL,
                    "from: all", "spreads its starts over every variable",
                    "sweep 'from: up' and 'from: down'"},
                   {unless_off(inner(root, "orbit", "perturb")), "perturb",
                    "follows an orbit for each variable", "read the leading Lyapunov exponent"}};
    for (size_t k = 0; k < COUNT_OF(refused); k++)
        if (refused[k].given)
            return FAIL_AT(why, refused[k].given->where,
                           "'%s' %s, so its limit is %d variables, and the model has %zu; %s, or "
                           "use smaller sizes",
                           refused[k].name, refused[k].reason, MAX_DENSE_VARIABLES,
                           plugin->variable_count, refused[k].instead);
    return true;
}
