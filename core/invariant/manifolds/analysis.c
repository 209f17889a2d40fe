#include "invariant/manifolds/analysis.h"

#include "base/limits.h"
#include "run/sections.h"

static const char *const keys[] = {"period", "length", NULL};

static bool read_manifolds(run *r, const entry *given, failure *why) {
    manifolds_request *request = &manifolds_of(r)->request;
    *request = (manifolds_request){1, DEFAULT_MANIFOLD_LENGTH};
    run_job(r, &manifolds_analysis)->bounded[0] = &r->posed;
    return section_check_keys(r, &manifolds_analysis, why) &&
           field_count(field(given, "period"), 1, MAX_MANIFOLD_PERIOD, &request->period, why) &&
           field_positive(field(given, "length"), &request->length, why);
}

static bool grow_manifolds(run *r, watcher watch, failure *why) {
    manifolds_job *own = manifolds_of(r);
    return manifolds_grow(&r->posed, own->request, watch, &r->warnings, &own->found, why);
}

static void free_manifolds(run *r) {
    manifolds_free(&manifolds_of(r)->found);
}

const analysis manifolds_analysis = {
    .key = "manifolds",
    .keys = keys,
    .needs = {.flags = NEED_EVERY_VARIABLE | NEED_GIVEN_VALUES | NEED_BOUNDS_WIDE,
              .reason = "needs every multiplier of each saddle",
              .instead = "leave it out",
              .least_variables = 2,
              .most_variables = MAX_MANIFOLD_VARIABLES,
              .scope = "the saddles of models"},
    .size = sizeof(manifolds_job),
    .read = read_manifolds,
    .perform = grow_manifolds,
    .publish = publish_manifolds,
    .figures = draw_manifolds,
    .free = free_manifolds,
};
