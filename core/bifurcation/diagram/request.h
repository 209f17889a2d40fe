/* What a continuation is asked to do, and where it puts what it finds. */
#ifndef BIFMAP_DIAGRAM_REQUEST_H
#define BIFMAP_DIAGRAM_REQUEST_H

#include "base/notes.h"
#include "bifurcation/cycles/shooting.h"
#include "bifurcation/diagram/diagram.h"
#include "model/evaluation/problem.h"

enum { DEFAULT_MAX_POINTS = 100000, DEFAULT_CONNECTIONS = 8 };

typedef struct continuation_request {
    parameter_range along;
    size_t period, max_period;
    bool from_all, switch_branches, circles;
    const double *report_at;
    size_t report_count;
    unsigned stop_at;                        /* a set of point_bit()s */
    double initial_step, min_step, max_step; /* 0 for the default */
    size_t max_points;                       /* on each branch */
    size_t windows;     /* the longest period whose windows are looked for, or 0 */
    size_t multipliers; /* how many are watched, by sparse methods; 0 for all, by dense ones */
    size_t connections; /* how many are followed for each pair of saddles, or 0 */
} continuation_request;

/* Resonances of fewer laps are strong ones. */
enum { LEAST_TONGUE = 5, MOST_TONGUE = 64 };

/* What is asked of the curves in two parameters, beside their range. */
typedef struct curves_request {
    bool from_all;
    size_t tongues; /* the most laps of a tongue, or 0 */
    const double *report_at;
    size_t report_count;
} curves_request;

/* Warns of each value of `report_at` that lies outside the range. */
void request_check_landings(const continuation_request *request, notes *warnings);

/* What `stop_at` accepts: the codes, then the names, each with its type. */
typedef struct stop_words {
    const char *words[2 * POINT_TYPES];
    point_type types[2 * POINT_TYPES];
    size_t count;
} stop_words;

stop_words stop_words_known(void);

/* Cycles of the request's period that a proof has found, each as its states and the parameter. */
typedef struct proven_seeds {
    const double *waypoints; /* special points */
    const double *seeds;     /* on branches that may be missing */
    size_t waypoint_count, seed_count;
} proven_seeds;

typedef struct study {
    problem posed;
    const continuation_request *request;
    diagram *found;
    notes *warnings;
    watcher watch;
    proven_seeds known;
} study;

/* The equations of a cycle with the continued parameter active. */
static inline cycle_spec study_cycle(const study *s, size_t period) {
    return (cycle_spec){
        s->posed.plugin, s->posed.parameters, period, 1, {s->request->along.parameter}};
}

static inline double study_width(const study *s) {
    return s->request->along.upper - s->request->along.lower;
}

static inline double study_width_at(const study *s, double value) {
    return range_width_at(s->request->along, value);
}

static inline const char *study_parameter_name(const study *s) {
    return s->posed.plugin->parameter_names[s->request->along.parameter];
}

/* Whether a cycle, with the parameter after its states, is inside the range and the bounds. */
bool study_contains(const study *s, size_t period, const double *u, const double *scale);
/* Frees the arena, and marks the diagram's if it had failed. */
void study_release(const study *s, arena *memory);

/* Where a branch is entered. */
typedef struct seed {
    size_t period;
    double *u;      /* the states, then the parameter */
    double *scale;  /* a typical size for each variable, or 0 where none is known */
    double *origin; /* NULL, or the flip at which the cycle is born */
    double landing; /* a value of the parameter that gets a row, or NaN */
} seed;

#endif
