/* A run file, validated and with its model loaded, and all that its analyses find. */
#ifndef BIFMAP_RUN_RUN_H
#define BIFMAP_RUN_RUN_H

#include "model/loading/model.h"
#include "run/figure_settings.h"
#include "run/state_formulas.h"

/* A row of the table of analyses, in one run. */
typedef struct job {
    const struct analysis *kind;
    const entry *given; /* the value of its key; NULL if the file has none */
    void *data;         /* its request and results; NULL if it is not asked for */
    /* Problems in which every variable but an angle must have finite bounds. Its reader sets them.
     */
    const problem *bounded[2];
    bool is_read, failed;
} job;

/* A parameter that an analysis varies, and the problem that gives all the other numbers. */
typedef struct varied_parameter {
    parameter_range range;
    const problem *posed;
} varied_parameter;

typedef struct run {
    const char *file;
    const entry *root;
    const char *description; /* may be NULL */
    const model *loaded;
    model *owned;             /* the same, or NULL if it is the caller's */
    const char *model_source; /* the file that it came from */
    problem posed;
    followers tied;                     /* the parameters that follow those of the problem */
    const state_formulas *formulas;     /* of its start and bounds */
    const char *const *parameter_texts; /* as typed; NULL for one that has the model's default */
    figure_settings figures;
    notes remarks; /* the warnings that reading gave */

    job *jobs; /* one for each row of the table, in its order */
    size_t job_count;
    LIST(varied_parameter) varied; /* in the order of reading */

    size_t threads; /* 0 for one on each processor */
    notes warnings;
    notes errors; /* what was asked for and could not be computed */
    bool interrupted;
    arena memory;
} run;

/* NAME=VALUE, each over a size or a parameter of the file, or a variable of its start. */
typedef struct overrides {
    const char *const *items;
    size_t count;
} overrides;

#endif
