#include "dynamics/attractors/attractor.h"

#include <stdio.h>

attractor_words attractor_describe(const attractor *one) {
    attractor_words words;
    if (one->period > 1)
        snprintf(words.text, sizeof words.text, "%zu-cycle", one->period);
    else
        snprintf(words.text, sizeof words.text, "%s",
                 one->period ? "fixed point" : orbit_kind_name(one->kind));
    return words;
}

const double *attractor_outputs(const attractor *one, const outputs *all, const double *parameters,
                                size_t steps, watcher watch, arena *store) {
    if (!all)
        return NULL;
    arena scratch = {0};
    output_meter *meter = output_meter_create(&scratch, all);
    double *room = arena_doubles(&scratch, all->plugin->variable_count);
    double *statistics = arena_doubles(store, statistics_count(all));
    const orbit_stretch stretch = {.states = one->points,
                                   .parameters = parameters,
                                   .count = one->period ? one->period : steps,
                                   .followed = !one->period || one->period > one->point_count,
                                   .kind = one->kind};
    store->failed = store->failed || scratch.failed;
    if (!store->failed)
        orbit_outputs(meter, stretch, watch, room, statistics);
    arena_free(&scratch);
    return store->failed ? NULL : statistics;
}
