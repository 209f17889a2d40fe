#include "dynamics/simulation/orbit_outputs.h"

#include "base/vector.h"
#include "dynamics/simulation/rotation.h"
#include "dynamics/simulation/subnormals.h"

/* The watcher is asked after about so many values of variables. */
enum { WATCHED_NUMBERS = 1 << 14 };

static bool add_stretch(output_meter *meter, const bifmap_plugin *plugin, orbit_stretch stretch,
                        watcher watch, double *x) {
    const size_t n = plugin->variable_count,
                 stride = WATCHED_NUMBERS / (n * (plugin->forcing_period + 1)) + 1;
    for (size_t at = 0; at < stretch.count; at++) {
        const double weight = stretch.kind == ORBIT_CIRCLE ? birkhoff_weight(at, stretch.count) : 1;
        if (!stretch.followed)
            outputs_add(meter, stretch.states + (stretch.skipped + at) * n, stretch.parameters,
                        weight);
        else if (!outputs_add_orbit(meter, x, stretch.parameters, 1, weight) ||
                 ((at + 1) % stride == 0 &&
                  !watcher_proceed(watch, "averaging the outputs", at, stretch.count)))
            return false;
    }
    return true;
}

void orbit_outputs(output_meter *meter, orbit_stretch stretch, watcher watch, double *room,
                   double *statistics) {
    const outputs *all = meter_outputs(meter);
    const uint64_t mode = subnormals_flush();
    bool whole = stretch.kind != ORBIT_ESCAPED;
    if (whole && stretch.followed) {
        vector_copy(all->plugin->variable_count, stretch.states, room);
        whole = outputs_add_orbit(meter, room, stretch.parameters, stretch.skipped, 1);
        outputs_take(meter, statistics);
    }
    whole = whole && add_stretch(meter, all->plugin, stretch, watch, room);
    outputs_take(meter, statistics);
    subnormals_restore(mode);
    if (!whole)
        vector_fill(statistics_count(all), NAN, statistics);
}
