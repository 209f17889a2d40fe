#include "proof/complete/limits.h"

/* `varied` stands for the continued parameter. */
static bool widen(const typed_limits *typed, node end, cycle_graph *map, interval varied,
                  interval *own, failure *why) {
    interval box[BOX_SIZE] = {0};
    box[map->n] = varied;
    range found;
    graph_copy(&typed->g, 1, &end, NULL, map->parameters, &map->g, &end);
    if (!ranges_over(&map->g, 1, &end, box, &found))
        return FAIL_MEMORY(why);
    *own = hull(*own, found.values);
    return (is_bounded(found.values) && found.values.lower <= found.values.upper) ||
           FAIL(why, FAILURE_NUMERIC,
                "completeness is not proven: a bound or an end of the range is not proven to "
                "have a finite value; give it as a number");
}

bool limits_enclose(const typed_limits *typed, cycle_graph *map, interval *along, failure *why) {
    for (size_t at = 0; at < (along ? 2U : 1U); at++) {
        interval varied = {INFINITY, -INFINITY};
        if (along && !widen(typed, typed->range[at], map, WHOLE_LINE, &varied, why))
            return false;
        if (along)
            *along = hull(*along, varied);
        for (size_t i = 0; i < map->n; i++)
            for (size_t side = 0; side < 2; side++)
                if (typed->given[i][side] &&
                    !widen(typed, typed->bounds[i][side], map, varied, &map->bounds[i], why))
                    return false;
    }
    return true;
}
