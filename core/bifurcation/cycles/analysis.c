#include "bifurcation/cycles/analysis.h"

#include "base/limits.h"
#include "base/names.h"
#include "run/sections.h"

static const char *const keys[] = {"period", NULL};

static bool read_fixed_points(run *r, const entry *given, failure *why) {
    search_request *request = &fixed_points_of(r)->request;
    request->period = 1;
    return section_check_keys(r, &fixed_points_analysis, why) &&
           field_count(field(given, "period"), 1, MAX_PERIOD, &request->period, why);
}

static bool find_fixed_points(run *r, watcher watch, failure *why) {
    fixed_points_job *own = fixed_points_of(r);
    if (!search_cycles(&r->posed, own->request, watch, &r->warnings, &own->found, why))
        return false;
    own->provable = run_conditions_hold(r, r->parameter_texts, NOT_FOUND);
    return true;
}

static void free_fixed_points(run *r) {
    cycle_list_free(&fixed_points_of(r)->found);
}

const analysis fixed_points_analysis = {
    .key = "fixed_points",
    .keys = keys,
    .needs = {.flags = NEED_EVERY_VARIABLE | NEED_GIVEN_VALUES | NEED_SOLVED_CYCLES,
              .reason = "solves a full system for each guess",
              .instead = "continue a fixed point from a start"},
    .size = sizeof(fixed_points_job),
    .read = read_fixed_points,
    .perform = find_fixed_points,
    .publish = publish_fixed_points,
    .figures = draw_fixed_points,
    .free = free_fixed_points,
};
