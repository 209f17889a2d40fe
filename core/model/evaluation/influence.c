#include "model/evaluation/influence.h"

#include "base/vector.h"
#include "model/evaluation/callbacks.h"
#include "model/evaluation/formulas.h"

/* A parameter that acts only in a corner, such as above a threshold, needs many. */
enum { TRIALS = 256, TRIALS_NEAR_START = 32 };
/* Later states are up to this many times larger or smaller than the start. */
#define WIDEST_FACTOR 100.0

typedef struct probe {
    const problem *posed;
    parameter_range along;
    double *state, *parameters, *first, *second;
} probe;

static void choose_state(const probe *p, uint64_t trial) {
    const problem *posed = p->posed;
    const bool nearby = trial < TRIALS_NEAR_START;
    for (size_t i = 0; i < posed->plugin->variable_count; i++) {
        const double base = posed->start && posed->start[i] != 0 ? posed->start[i] : 0.5;
        const double u = scatter(trial, i), lower = posed->lower[i], upper = posed->upper[i];
        const double sign = trial % 4 == 3 && !nearby ? scatter_sign(trial + TRIALS, i) : 1;
        const double x = sign * base * pow(nearby ? 1.1 : WIDEST_FACTOR, 2 * u - 1);
        p->state[i] = x >= lower && x <= upper  ? x
                      : isfinite(upper - lower) ? lower + u * (upper - lower)
                      : x < lower               ? lower + fabs(x)
                                                : upper - fabs(x);
    }
}

static bool image_at(const probe *p, double value, double *image) {
    const bifmap_plugin *plugin = p->posed->plugin;
    p->parameters[p->along.parameter] = value;
    return call_map(plugin, p->state, p->parameters, image) == BIFMAP_EVALUATED &&
           vector_finite(plugin->variable_count, image);
}

/* The first trial stays beside the given value, where the run begins anyway. */
static double other_value(parameter_range along, double given, uint64_t trial) {
    const double width = along.upper - along.lower;
    if (trial == 0)
        return given + (given - along.lower < width / 2 ? width : -width) / 100;
    return clamp(along.lower + width * (1.2 * scatter(TRIALS, trial) - 0.1), along.lower,
                 along.upper);
}

/* False also if the map had no value anywhere, since nothing is then known. */
static bool map_ignores(const probe *p, double given) {
    bool compared = false;
    for (uint64_t trial = 0; trial < TRIALS; trial++) {
        choose_state(p, trial);
        const bool defined = image_at(p, given, p->first);
        if (defined != image_at(p, other_value(p->along, given, trial), p->second))
            return false;
        for (size_t i = 0; defined && i < p->posed->plugin->variable_count; i++)
            if (p->first[i] != p->second[i])
                return false;
        compared = compared || defined;
    }
    return compared;
}

void influence_check(const problem *posed, parameter_range along, notes *warnings) {
    const bifmap_plugin *plugin = posed->plugin;
    const size_t n = plugin->variable_count;
    const char *name = plugin->parameter_names[along.parameter];
    arena memory = {0};
    const probe p = {
        posed,
        along,
        arena_doubles(&memory, n),
        arena_copy(&memory, posed->parameters, plugin->parameter_count * sizeof(double)),
        arena_doubles(&memory, n),
        arena_doubles(&memory, n)};
    formulas *typed = memory.failed ? NULL : formulas_read(plugin);
    const double given = clamp(posed->parameters[along.parameter], along.lower, along.upper);
    if (typed) /* the text counts only if it is the map's */
        choose_state(&p, 0);
    if (typed && formulas_match_map(typed, p.state, p.parameters)) {
        if (!formulas_use_parameter(typed, along.parameter))
            notes_warn(
                warnings, WARNING_UNUSED_PARAMETER,
                "the parameter %s is in no equation, so varying it changes nothing; check the "
                "equations, or vary another",
                name);
    } else if (!memory.failed && map_ignores(&p, given))
        notes_warn(
            warnings, WARNING_UNUSED_PARAMETER,
            "the parameter %s seems to be in no equation: varying it changed the map at none "
            "of the points tried; check the model, or vary another",
            name);
    formulas_free(typed);
    arena_free(&memory);
}
