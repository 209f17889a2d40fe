#include "dynamics/attractors/long_run.h"

#include "base/vector.h"
#include "dynamics/simulation/subnormals.h"
#include "model/evaluation/evaluator.h"
#include "model/evaluation/turns.h"

/* WORK is the number of steps, times that of the variables. */
enum { WORK = 1 << 21, BETWEEN_CALLS = 1 << 12 };
/* The orbit has come to a state if it is within this part of its own extent. So many steps leave
 * far smaller gaps on a circle. */
#define MEETS 1e-4
/* A variable that is constant, or dies out, is measured against this part of the box. */
#define LEAST_EXTENT 1e-8

static void measure_reach(const long_run *asked, double *reach) {
    const size_t n = asked->plugin->variable_count;
    const attractor *own = &asked->attractors[asked->own];
    for (size_t i = 0; i < n; i++) {
        double extent = LEAST_EXTENT * (asked->upper[i] - asked->lower[i]);
        for (size_t at = 0; at < own->point_count; at++)
            extent = larger(extent, fabs(turn_difference(asked->plugin, i, own->points[at * n + i],
                                                         own->points[i])));
        reach[i] = MEETS * extent;
    }
}

static start_label met_by(const long_run *asked, const double *reach, const double *x) {
    const size_t n = asked->plugin->variable_count;
    for (size_t k = 0; k < asked->count; k++) {
        size_t i = 0;
        while (k != asked->own && i < n &&
               fabs(turn_difference(asked->plugin, i, x[i], asked->attractors[k].points[i])) <=
                   reach[i])
            i++;
        if (i == n)
            return (start_label)(k + 1);
    }
    return LABEL_UNDECIDED;
}

bool long_run_leads(long_run asked, watcher watch, start_label *leads, double *last) {
    const size_t n = asked.plugin->variable_count;
    arena memory = {0};
    evaluator *map = evaluator_create(&memory, asked.plugin);
    vector_copy(n, asked.attractors[asked.own].points, last);
    double *next = arena_doubles(&memory, n), *reach = arena_doubles(&memory, n);
    const bool ok = !memory.failed;
    *leads = LABEL_UNDECIDED;
    if (ok)
        measure_reach(&asked, reach);
    const uint64_t mode = subnormals_flush();
    for (size_t step = 0; ok && step < WORK / n && !*leads; step++) {
        if (step % BETWEEN_CALLS == 0 && !watcher_proceed(watch, "looking ahead", step, WORK / n))
            break;
        *leads = evaluate_step(map, last, asked.parameters, next) ? met_by(&asked, reach, next)
                                                                  : LABEL_ESCAPED;
        vector_copy(n, next, last);
    }
    subnormals_restore(mode);
    arena_free(&memory);
    return ok;
}
