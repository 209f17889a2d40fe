#include "model/evaluation/turns.h"

#include "base/vector.h"
#include "model/evaluation/callbacks.h"
#include "model/runtime/series.h"

#include <float.h>

/* A solution on the seam may be computed a few hundred roundings to either side of it. */
#define ON_SEAM (256 * DBL_EPSILON)

size_t turns_angle_count(const bifmap_plugin *plugin) {
    size_t count = 0;
    for (size_t i = 0; plugin->angle_lengths && i < plugin->variable_count; i++)
        count += plugin->angle_lengths[i] > 0;
    return count;
}

void turns_wrap(const bifmap_plugin *plugin, double *state) {
    for (size_t i = 0; plugin->angle_lengths && i < plugin->variable_count; i++)
        if (plugin->angle_lengths[i] > 0)
            state[i] = op_wrap(state[i], plugin->angle_lengths[i]);
}

/* A small positive value has lost no digits to a turn, and is kept. */
static double reported(double angle, double length) {
    const double rest = op_wrap(angle, length), blur = ON_SEAM * length;
    return rest <= 0 || length - rest <= blur || (rest != angle && rest <= blur) ? 0 : rest;
}

void turns_report(const bifmap_plugin *plugin, size_t count, double *states) {
    const size_t n = plugin->variable_count;
    for (size_t at = 0; plugin->angle_lengths && at < count * n; at++)
        if (plugin->angle_lengths[at % n] > 0)
            states[at] = reported(states[at], plugin->angle_lengths[at % n]);
}

/* A place in the widest gap between the values, or `length` unless that gap is clearly wider than
 * the one at the seam. */
static double cut_of(const double *values, size_t count, size_t stride, double length) {
    enum { ARCS = 16 };
    bool visited[ARCS] = {false};
    for (size_t j = 0; j < count; j++)
        if (values[j * stride] >= 0 && values[j * stride] < length)
            visited[(size_t)(values[j * stride] / length * ARCS) % ARCS] = true;
    size_t widest = 0, cut = ARCS, run = 0;
    for (size_t arc = 0; arc < ARCS && !visited[arc]; arc++)
        widest++;
    for (size_t arc = ARCS; arc > 0 && !visited[arc - 1]; arc--)
        widest++;
    for (size_t arc = 0; arc < ARCS; arc++) {
        run = visited[arc] ? 0 : run + 1;
        cut = run > widest + 1 ? arc : cut;
        widest = run > widest + 1 ? run - 1 : widest;
    }
    return cut < ARCS ? length * ((double)cut + 0.5) / ARCS : length;
}

const double *turns_gathered(const bifmap_plugin *plugin, size_t count, const double *states,
                             arena *memory) {
    const size_t n = plugin->variable_count;
    double *moved = turns_angle_count(plugin) > 1
                        ? arena_copy(memory, states, count * n * sizeof *states)
                        : NULL;
    for (size_t i = 0; moved && i < n; i++) {
        const double length = turn_length(plugin, i);
        const double cut = length > 0 ? cut_of(states + i, count, n, length) : (double)INFINITY;
        for (size_t j = 0; j < count; j++)
            moved[j * n + i] -= moved[j * n + i] > cut ? length : 0;
    }
    return moved ? moved : states;
}

void turns_winding(const bifmap_plugin *plugin, const double *parameters, size_t period,
                   const double *states, double *image, double *winding) {
    const size_t n = plugin->variable_count;
    arena memory = {0};
    states = turns_gathered(plugin, period, states, &memory);
    vector_fill(n, 0, winding);
    for (size_t stage = 0; stage < period; stage++) {
        const double *next = states + (stage + 1) % period * n;
        if (call_map(plugin, states + stage * n, parameters, image) != BIFMAP_EVALUATED)
            vector_fill(n, NAN, image);
        for (size_t i = 0; i < n; i++)
            if (turn_length(plugin, i) > 0)
                winding[i] += round((image[i] - next[i]) / turn_length(plugin, i));
    }
    arena_free(&memory);
}
