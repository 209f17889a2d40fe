#include "bifurcation/curves/analysis.h"

#include "bifurcation/branches/analysis.h"
#include "bifurcation/curves/curves.h"
#include "run/sections.h"

static const char *const keys[] = {"parameter", "range",     "scale", "from",
                                   "tongues",   "report_at", NULL};

static const char *end_as_typed(const entry *range, double end) {
    failure unused;
    double first = 0;
    return range->values[field_number(range->values[0], &first, &unused) && first == end ? 0 : 1]
        ->text;
}

static bool read_options(run *r, const entry *given, curves_job *own, failure *why) {
    continuation_request across = {.along = own->across};
    curves_request *request = &own->request;
    const bool ok =
        read_report_at(given, r, &across, why) && read_from_all(given, &request->from_all, why) &&
        field_count(field(given, "tongues"), LEAST_TONGUE, MOST_TONGUE, &request->tongues, why);
    request->report_at = across.report_at;
    request->report_count = across.report_count;
    return ok;
}

static bool read_curves(run *r, const entry *given, failure *why) {
    curves_job *own = curves_of(r);
    continuation_job *base = continuation_of(r);
    if (!section_check_keys(r, &curves_analysis, why) ||
        !read_parameter_range(given, r, &own->across, why) || !read_options(r, given, own, why))
        return false;
    const size_t second = own->across.parameter;
    if (second == base->request.along.parameter)
        return FAIL_AT(why, field(given, "parameter")->where,
                       "this is the continuation's own parameter; choose a second one");
    const double before = base->parameters[second];
    range_enter(r->posed.plugin, own->across, base->parameters, &r->remarks);
    if (base->parameters[second] != before) /* a proof is then for that end, as it was typed */
        base->texts[second] = end_as_typed(field(given, "range"), base->parameters[second]);
    return run_vary(r, own->across, &base->posed, why) && continuation_pose(r, &own->across, why);
}

static bool trace_curves(run *r, watcher watch, failure *why) {
    const curves_job *own = curves_of(r);
    const study s = continuation_study(r, watch);
    return curves_trace(&s, own->across, &own->request, why);
}

const analysis curves_analysis = {
    .key = "curves",
    .keys = keys,
    .required = 2,
    .needs = {.flags = NEED_EVERY_VARIABLE | NEED_ALL_MULTIPLIERS | NEED_SECOND_RANGE,
              .reason = "needs the full Jacobian",
              .instead = "continue at a few values of the second parameter",
              .one_of = {&continuation_analysis},
              .lacking = "'curves'" LACKS_CONTINUATION},
    .size = sizeof(curves_job),
    .base = &continuation_analysis,
    .read = read_curves,
    .perform = trace_curves,
    .publish = publish_curves,
    .figures = draw_curves,
};
