#include "dynamics/simulation/rotation.h"

#include "base/vector.h"
#include "model/evaluation/callbacks.h"
#include "model/evaluation/turns.h"

double birkhoff_weight(size_t step, size_t count) {
    const double t = ((double)step + 0.5) / (double)count;
    return exp(-1 / (t * (1 - t)));
}

void rotation_measure(const bifmap_plugin *plugin, orbit_tail tail, size_t period, double *image,
                      double *rotations) {
    const size_t n = plugin->variable_count, angles = turns_angle_count(plugin);
    const size_t count = period ? period : tail.count;
    double total = 0;
    arena memory = {0};
    const double *states =
        turns_gathered(plugin, count, tail.states + (tail.count - count) * n, &memory);
    vector_fill(angles, 0, rotations);
    for (size_t step = 0; angles && step < count; step++) {
        const double *x = states + step * n;
        const double weight = period ? 1 : birkhoff_weight(step, count);
        if (call_map(plugin, x, tail.parameters, image) != BIFMAP_EVALUATED)
            vector_fill(n, NAN, image);
        for (size_t i = 0, angle = 0; i < n; i++)
            if (turn_length(plugin, i) > 0)
                rotations[angle++] += weight * (image[i] - x[i]) / turn_length(plugin, i);
        total += weight;
    }
    for (size_t angle = 0; angle < angles; angle++) {
        const double turns = period ? round(rotations[angle]) : rotations[angle];
        rotations[angle] = !count ? (double)NAN : turns == 0 ? 0 : turns / total;
    }
    arena_free(&memory);
}
