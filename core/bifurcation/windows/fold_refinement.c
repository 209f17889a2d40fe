/* One variable of the first point is pinned and the parameter is free, which is regular at a fold
 * and on both sides of it. The secant method then moves the pin to where the parameter's slope is
 * zero. */
#include "bifurcation/windows/fold_refinement.h"

#include "base/vector.h"
#include "bifurcation/cycles/light_newton.h"
#include "bifurcation/cycles/shifts.h"

enum { MOST_CORRECTIONS = 8, MOST_SLIDES = 24 };

/* As parts of the scale. A correction below CORRECTED leaves about its square. The first slide only
 * measures the bend, and stays inside the narrowest window, which spans some 1e-4 of the states. */
#define CORRECTED 1e-7
#define FIRST_SLIDE 1e-5
#define AT_FOLD 1e-8
#define LONGEST_MOVE 0.5
/* Over the period: locked cycles repeat along their circle after one part in so many. */
#define LONGEST_SLIDE 0.25

struct fold_refiner {
    const study *s;
    size_t n;
    light_newton *solver;
    double *parameters;
};

fold_refiner *fold_refiner_create(arena *memory, const study *s) {
    const bifmap_plugin *plugin = s->posed.plugin;
    const fold_refiner w = {
        s, plugin->variable_count, light_newton_multiple(memory, plugin, s->request->windows),
        arena_copy(memory, s->posed.parameters, plugin->parameter_count * sizeof(double))};
    return arena_copy(memory, &w, sizeof w);
}

static bool linearise(const fold_refiner *w, const window_seed *at, rough_cycle *cycle) {
    const size_t parameter = w->s->request->along.parameter;
    const double value = w->parameters[parameter] = at->u[at->period * w->n];
    *cycle = (rough_cycle){at->period,    at->u,     at->scale,
                           w->parameters, parameter, study_width_at(w->s, value),
                           at->pin};
    return light_newton_linearise(w->solver, cycle);
}

static bool correct(const fold_refiner *w, const window_seed *at, double home, double reach) {
    double allowed = LONGEST_MOVE;
    rough_cycle cycle;
    for (size_t tries = 0; tries < MOST_CORRECTIONS && linearise(w, at, &cycle); tries++) {
        const double size = light_newton_correct(w->solver, &cycle);
        if (!(size <= allowed && fabs(at->u[at->period * w->n] - home) <= reach))
            return false;
        if (size < CORRECTED && tries) {
            light_newton_tangent(w->solver, &cycle, at->tangent);
            return true;
        }
        allowed = larger(size, CORRECTED);
    }
    return false;
}

/* Pins the unknown that moves most along the branch, and puts its point first. */
static bool choose_pin(const fold_refiner *w, window_seed *at) {
    const size_t n = at->pin = w->n;
    rough_cycle cycle;
    if (!n || !linearise(w, at, &cycle))
        return false;
    const size_t where = light_newton_tangent(w->solver, &cycle, at->tangent);
    cycle_rotate(n, at->period, where / n, at->u);
    at->pin = where % n;
    return true;
}

bool refine_to_fold(fold_refiner *w, double reach, window_seed *at) {
    const size_t last = at->period * w->n;
    const double home = at->u[last];
    if (!choose_pin(w, at) || !correct(w, at, home, reach))
        return false;
    const double scale = at->scale[at->pin], longest = LONGEST_SLIDE * scale / (double)at->period;
    double shift = FIRST_SLIDE * scale;
    for (size_t slides = 0; slides < MOST_SLIDES; slides++) {
        const double before = at->tangent[last];
        vector_step(last + 1, at->u, shift, at->tangent, at->u);
        if (!correct(w, at, home, reach))
            return false;
        at->bend = (at->tangent[last] - before) / shift;
        shift = -at->tangent[last] / at->bend;
        if (!isfinite(shift))
            return false;
        if (fabs(shift) < AT_FOLD * scale)
            return true;
        shift = clamp(shift, -longest, longest);
        if (fabs(at->u[last] + shift * at->tangent[last] / 2 - home) > reach)
            return false;
    }
    return false;
}
