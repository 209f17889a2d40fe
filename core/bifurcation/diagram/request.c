#include "bifurcation/diagram/request.h"

#include "base/number.h"
#include "bifurcation/cycles/cycle_newton.h"

void request_check_landings(const continuation_request *request, notes *warnings) {
    for (size_t i = 0; i < request->report_count; i++) {
        const double value = request->report_at[i];
        if (value < request->along.lower || value > request->along.upper)
            notes_warn(warnings, WARNING_REPORT_AT_OUTSIDE,
                       "report_at %s lies outside the range, and is not reached",
                       number_exact(value).text);
    }
}

stop_words stop_words_known(void) {
    stop_words known = {0};
    for (int named = 0; named < 2; named++)
        for (point_type type = POINT_LP; type < POINT_TYPES; type++)
            if (point_codimension(type) == 1 && type != POINT_HOM && type != POINT_HET) {
                known.words[known.count] = named ? point_name(type) : point_code(type);
                known.types[known.count++] = type;
            }
    return known;
}

bool study_contains(const study *s, size_t period, const double *u, const double *scale) {
    const double value = u[period * s->posed.plugin->variable_count];
    return value >= s->request->along.lower && value <= s->request->along.upper &&
           inside_bounds(&s->posed, period, u, scale);
}

void study_release(const study *s, arena *memory) {
    s->found->memory.failed = s->found->memory.failed || memory->failed;
    arena_free(memory);
}
