#include "invariant/connections/analysis.h"

#include "base/limits.h"
#include "bifurcation/branches/analysis.h"
#include "bifurcation/curves/analysis.h"
#include "invariant/connections/connections.h"
#include "run/fields.h"

#include <ctype.h>

/* True, false, or how many. */
static bool read_connections(run *r, const entry *given, failure *why) {
    continuation_job *base = continuation_of(r);
    bool wanted = false;
    run_job(r, &connections_analysis)->bounded[0] = &base->posed;
    if (given->kind == ENTRY_SCALAR && isdigit((unsigned char)given->text[0]))
        return field_count(given, 1, MAX_CONNECTIONS, &base->request.connections, why);
    const bool ok = field_flag(given, &wanted, why);
    base->request.connections = wanted ? DEFAULT_CONNECTIONS : 0;
    return ok;
}

static bool follow_connections(run *r, watcher watch, failure *why) {
    const study s = continuation_study(r, watch);
    const curves_job *curves = curves_of(r);
    return connections_follow(&s, curves ? &curves->across : NULL,
                              curves ? &curves->request : &(curves_request){0},
                              &connections_of(r)->found, why);
}

static void free_connections(run *r) {
    connections_free(&connections_of(r)->found);
}

const analysis connections_analysis = {
    .key = "connections",
    .within = "continuation",
    .needs = {.flags = NEED_BOUNDS_WIDE,
              .least_variables = 2,
              .most_variables = 2,
              .scope = "maps of the plane"},
    .size = sizeof(connections_job),
    .base = &continuation_analysis,
    .read = read_connections,
    .perform = follow_connections,
    .publish = publish_connections,
    .figures = draw_connections,
    .free = free_connections,
};
