#include "proof/certify/analysis.h"

#include "base/limits.h"
#include "bifurcation/branches/analysis.h"
#include "proof/certify/certify.h"
#include "proof/complete/analysis.h"
#include "run/sections.h"

enum { DEFAULT_DIGITS = 30 };

static const char *const keys[] = {"digits", "complete", "max_boxes", NULL};

static bool read_certify(run *r, const entry *given, failure *why) {
    certify_job *own = certify_of(r);
    bool complete = false;
    size_t unused = 0;
    own->digits = DEFAULT_DIGITS;
    return section_check_keys(r, &certify_analysis, why) &&
           field_count(field(given, "digits"), 1, MAX_DIGITS, &own->digits, why) &&
           field_flag(field(given, "complete"), &complete, why) &&
           field_count(field(given, "max_boxes"), 1, MAX_BOXES,
                       complete ? &complete_of(r)->max_boxes : &unused, why);
}

static bool prove_points(run *r, watcher watch, failure *why) {
    certify_job *own = certify_of(r);
    const study s = continuation_study(r, watch);
    return certify_points(&s, continuation_of(r)->texts, own->digits, &own->certificates, why);
}

const analysis certify_analysis = {
    .key = "certify",
    .keys = keys,
    .needs = {.flags = NEED_EVERY_VARIABLE | NEED_ALL_MULTIPLIERS | NEED_TYPED_VALUES,
              .reason = "needs the full Jacobian in intervals",
              .instead = "leave it out",
              .one_of = {&continuation_analysis, &complete_analysis},
              .lacking = "'certify'" LACKS_CONTINUATION,
              .after_reading = true},
    .size = sizeof(certify_job),
    .base = &continuation_analysis,
    .read = read_certify,
    .perform = prove_points,
    .publish = publish_certificates,
};
