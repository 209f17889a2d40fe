/* A printed fixed point at some parameter values, and what the compiled map does there. */
#ifndef BIFMAP_SYMBOLIC_CHECK_PROBES_H
#define BIFMAP_SYMBOLIC_CHECK_PROBES_H

#include "model/evaluation/evaluator.h"
#include "model/evaluation/problem.h"
#include "numerics/solve/eigen.h"
#include "numerics/solve/lu.h"
#include "numerics/solve/newton.h"
#include "proof/symbolic/check_claims.h"

typedef struct point_probe {
    double *p;      /* the parameters, then a value for the multiplier */
    double *x, *dx; /* the state, and its error */
    bool binding; /* it is within the assumptions; others can confirm a formula, but not deny it */
    /* probe_measure sets the rest. */
    answer fixed;
    bool linear;      /* it is fixed, and has the following */
    estimate *slopes; /* the Jacobian less the identity */
    double norm;      /* the largest of those */
    eigenvalue
        *excess[2]; /* each multiplier less 1; and the same with the slopes moved by their errors */
} point_probe;

/* What all fixed points share. */
typedef struct map_prober {
    const problem *posed;
    const symbolic_task *task;
    size_t n, m; /* variables and parameters */
    arena *memory;
    claim assumed;
    evaluator *map;
    eigen *spectrum;
    double *vectors[5], *matrices[2]; /* scratch */
    uint64_t drawn;                   /* random numbers so far */
    size_t work;                      /* operations of formulas so far */
} map_prober;

/* Each leaves a lack of memory in `memory`. */
map_prober prober_of(const problem *posed, const symbolic_task *task, arena *memory);
point_probe probe_create(const map_prober *s);
void probe_copy(const map_prober *s, const point_probe *from, point_probe *to);

/* In [-1, 1). */
double prober_random(map_prober *s);
/* The chosen one, if that is wanted and there is one, or else any. NOT_FOUND if all are kept. */
size_t prober_parameter(map_prober *s, bool chosen);
/* Another value for a parameter, within a factor of about exp(spread), and of its assumed sign. */
double prober_vary(map_prober *s, size_t parameter, double value, double spread);
/* Sets the parameters. Later trials go further from the run's, and some break the assumptions. */
void probe_draw(map_prober *s, size_t trial, point_probe *at);
/* Sets the state to a guess. */
void probe_guess(map_prober *s, point_probe *at);

estimate probe_value(map_prober *s, const tape *formula, const point_probe *at);
answer probe_all_positive(map_prober *s, const claim *conditions, const point_probe *at);
/* Counts a verdict. */
void probe_judge(const map_prober *s, const point_probe *at, answer agrees, claim *on);

/* Evaluates the map at a probe whose state is set. */
void probe_measure(map_prober *s, point_probe *at);

/* Finds where one printed fixed point is. It must stay in place from locator_open to its close. */
typedef struct locator {
    map_prober *s;
    claim state, equations;
    bool *implicit;
    size_t *unknowns, unknown_count; /* the first are solved for: one for each equation */
    /* Each pair is without and with one more equation. */
    newton *solvers[2];
    lu *factors[2];
    double *u, *scale, *row_sizes;
    /* The solve in hand. */
    point_probe *at;
    const tape *extra;
    size_t moved;
    double level;
} locator;

/* False if memory has run out. The locator is to be closed in either case. */
bool locator_open(locator *l, map_prober *s, const point_formulas *printed);
void locator_close(locator *l);
/* Sets the state from the parameters, by Newton's method from the present state where it is
 * implicit. NO if an explicit one is not real, and UNSURE if none is found to enough digits. */
answer locate(locator *l, point_probe *at);
/* The same, but moves a parameter until the formula `extra` has the value `level`. */
answer locate_on_level(locator *l, const tape *extra, double level, size_t moved, point_probe *at);

#endif
