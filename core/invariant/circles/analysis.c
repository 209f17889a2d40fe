#include "invariant/circles/analysis.h"

#include "bifurcation/branches/analysis.h"
#include "dynamics/simulation/analysis.h"
#include "invariant/circles/circles.h"
#include "run/fields.h"

#include <math.h>

static bool read_circles(run *r, const entry *given, failure *why) {
    return field_flag(given, &continuation_of(r)->request.circles, why);
}

/* The phase portrait of an orbit shows the circle at the same parameters. */
static bool follow_circles(run *r, watcher watch, failure *why) {
    const study s = continuation_study(r, watch);
    const double portrait_at =
        orbit_of(r) ? r->posed.parameters[s.request->along.parameter] : (double)NAN;
    return circles_follow(&s, portrait_at, &circles_of(r)->found, why);
}

static void free_circles(run *r) {
    circles_free(&circles_of(r)->found);
}

const analysis circles_analysis = {
    .key = "circles",
    .within = "continuation",
    .needs = {.flags = NEED_ALL_MULTIPLIERS},
    .size = sizeof(circles_job),
    .base = &continuation_analysis,
    .read = read_circles,
    .perform = follow_circles,
    .publish = publish_circles,
    .figures = draw_circles,
    .free = free_circles,
};
