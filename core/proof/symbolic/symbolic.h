/* What is to be derived, and the formulas that come of it, as plain data. Each formula is a string
 * in the model language, with the names as the plugin spells them. */
#ifndef BIFMAP_SYMBOLIC_SYMBOLIC_H
#define BIFMAP_SYMBOLIC_SYMBOLIC_H

#include "base/names.h"
#include "base/notes.h"
#include "bifurcation/diagram/diagram.h"

typedef struct symbolic_task {
    const bifmap_plugin *plugin;
    const char *const *parameter_texts; /* as typed; NULL for one that has the model's default */
    size_t parameter;                   /* what thresholds are solved for, or NOT_FOUND */
    const bool *kept;                   /* for each parameter: its value takes its place */
    const int *signs;                   /* for each parameter: 1 or -1 if assumed, and else 0 */
    watcher watch;
    const double *values;   /* of the parameters, in the run */
    const char *multiplier; /* a name that the model does not use */
} symbolic_task;

/* An empty list of conditions always holds, and so differs from one that is not known. */
typedef struct formula_list {
    const char **items;
    size_t count;
    bool known; /* false if a limit stopped it, or it is withheld */
} formula_list;

typedef struct threshold_formulas {
    point_type type;
    const char *equation;   /* 0 there */
    formula_list solutions; /* for the parameter */
    formula_list provided;  /* each is positive */
    /* Of each solution, at the run's other parameters; NaN where it is no true threshold. */
    const double *values;
} threshold_formulas;

typedef struct point_formulas {
    formula_list state;            /* a variable without a closed form stands for itself */
    formula_list equations;        /* each is 0 */
    bool continuum;                /* there are fewer equations than such variables */
    bool singular;                 /* the map is not smooth there */
    formula_list feasible, stable; /* each is positive; "-1" alone means never */
    formula_list jacobian;         /* by rows */
    const char *characteristic;    /* monic, in `multiplier`; NULL if it is not known */
    threshold_formulas *thresholds;
    size_t threshold_count;
    bool thresholds_known; /* whether these are all */
} point_formulas;

typedef struct symbolic_result {
    const char *limit; /* the first limit that stopped a part of the work, or NULL */
    point_formulas *points;
    size_t point_count;
    bool whole;             /* there is no other fixed point, for parameters in general position */
    formula_list positive;  /* what was assumed to be */
    const char *doubt;      /* NULL, or why the list may not be whole */
    const char *multiplier; /* the task's */
} symbolic_result;

/* The entry in the prover's module. The result lives in `memory`. */
typedef struct deriver {
    /* NULL, or why the model can have no formulas. It solves nothing. */
    const char *(*refusal)(const symbolic_task *task, arena *memory);
    symbolic_result (*derive)(const symbolic_task *task, arena *memory);
} deriver;

__attribute__((visibility("default"))) extern const deriver bifmap_deriver;

#endif
