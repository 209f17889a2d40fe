#include "dynamics/simulation/trespass.h"

#include "base/number.h"
#include "base/vector.h"
#include "dynamics/simulation/recurrence.h"
#include "model/evaluation/turns.h"

static bool is_bounded(const problem *posed, size_t variable) {
    return turn_length(posed->plugin, variable) == 0 &&
           (isfinite(posed->lower[variable]) || isfinite(posed->upper[variable]));
}

bool trespass_is_possible(const problem *posed) {
    for (size_t i = 0; posed->lower && i < posed->plugin->variable_count; i++)
        if (is_bounded(posed, i))
            return true;
    return false;
}

/* An orbit that converges to a state on a bound may do so from both sides. */
static double margin_of(const problem *posed, size_t variable) {
    const double sizes[] = {posed->lower[variable], posed->upper[variable],
                            posed->start ? posed->start[variable] : 0};
    double size = 0;
    for (size_t i = 0; i < COUNT_OF(sizes); i++)
        size = isfinite(sizes[i]) ? larger(size, fabs(sizes[i])) : size;
    return REPEATS * (size > 0 ? size : REPEATS);
}

trespass trespass_find(const problem *posed, size_t count, const double *states) {
    const size_t n = posed->plugin->variable_count;
    trespass first = {.at = count};
    for (size_t i = 0; i < n; i++) {
        if (!is_bounded(posed, i))
            continue;
        const double margin = margin_of(posed, i);
        const double lower = posed->lower[i] - margin, upper = posed->upper[i] + margin;
        for (size_t at = 0; at < first.at; at++)
            if (states[at * n + i] < lower || states[at * n + i] > upper)
                first = (trespass){true, at, i, states[at * n + i]};
    }
    return first;
}

void trespass_warn(const bifmap_plugin *plugin, trespass seen, const char *who, notes *warnings) {
    for (size_t i = 0; i < warnings->codes.count; i++)
        if (warnings->codes.items[i] == WARNING_LEAVES_BOUNDS)
            return;
    if (seen.found)
        notes_warn(warnings, WARNING_LEAVES_BOUNDS,
                   "%s leaves the bounds, with %s = %s; they do not confine orbits, so check that "
                   "the model holds there",
                   who, plugin->variable_names[seen.variable], number_rounded(seen.value, 4).text);
}
