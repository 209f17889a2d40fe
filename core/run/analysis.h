/* The contract between an analysis and the rest of the program. An analysis keeps its request and
 * its results in one struct, which its header hands out through a typed accessor: NAME_of(run) is
 * NULL unless the run asks for it. core/analyses.c has the table of them all. */
#ifndef BIFMAP_RUN_ANALYSIS_H
#define BIFMAP_RUN_ANALYSIS_H

#include "run/run.h"

typedef struct analysis analysis;
struct publication;

typedef enum analysis_need {
    /* It works with whole states: a huge model is refused, and a large one is not shown by norms.
     */
    NEED_EVERY_VARIABLE = 1 << 0,
    /* The continuation must use dense matrices, and a large model is not shown by norms. */
    NEED_ALL_MULTIPLIERS = 1 << 1,
    NEED_EQUATIONS = 1 << 2,     /* a model in C is refused */
    NEED_BOUNDS_WIDE = 1 << 3,   /* the bounds of job.bounded must have a width too */
    NEED_TYPED_VALUES = 1 << 4,  /* run.parameter_texts has the model's defaults too */
    NEED_GIVEN_VALUES = 1 << 5,  /* it works at the parameters as they are given, and varies none */
    NEED_SOLVED_CYCLES = 1 << 6, /* it solves for cycles, so a forcing must truly repeat */
    NEED_SECOND_RANGE = 1 << 7,  /* the continuation's bounds must hold over its range too */
    NEED_NORMS_SHOWN = 1 << 8    /* of a huge model it keeps, and can show, only the norms */
} analysis_need;

/* What a run must have for an analysis, with the words of each refusal. */
typedef struct analysis_needs {
    unsigned flags;
    /* With NEED_EVERY_VARIABLE: why, as in "needs the full Jacobian", and what to do instead. */
    const char *reason, *instead;
    /* 0 for no limit. With both, `scope` is what it is for, as in "maps of the plane". */
    size_t least_variables, most_variables;
    const char *scope;
    /* One of these must be asked for too, or else `lacking` is said. */
    const analysis *one_of[2];
    const char *lacking;
    /* They are checked after its section is read, since a misspelt key may be the true fault. */
    bool after_reading;
} analysis_needs;

/* A row is one of three things, and any operation may be NULL.
 *   A section has a `key` of the run file.
 *   A part has a `key` `within` a section, and is asked for unless that is null, false or 0.
 *   A step has no key and no data. It lets an analysis act at a second place in the order, and
 *   counts as asked for whenever its `base` is, or always if it has none. */
struct analysis {
    const char *key, *within;
    const char *value; /* NULL, or the one value of a part's key that asks for it */
    const char *name;  /* in refusals; NULL for the key in quotes */
    /* A section's own keys, ending with NULL, of which the first `required` must be there. Those of
     * its parts are added. */
    const char *const *keys;
    size_t required;
    analysis_needs needs;
    size_t size; /* of its data, which start zeroed */
    /* Whose results it works on. It is performed only if that one is asked for, and neither it nor
     * another that works on it has failed. */
    const analysis *base;

    /* Called if the key is there, even for a part that is switched off. The run's problem is posed.
     */
    bool (*read)(run *r, const entry *given, failure *why);
    /* A failure goes among the run's errors, and the other analyses still run. */
    bool (*perform)(run *r, watcher watch, failure *why);
    /* Hands over its results as plain data. Called if it was asked for, even if it has failed. */
    void (*publish)(const run *r, struct publication *out);
    /* Describes its figures, once all have published. It may add to those of earlier rows. */
    void (*figures)(const run *r, struct publication *out);
    /* Called if it was asked for, even if it was not read or performed. */
    void (*free)(run *r);
};

/* NULL if the table has no such row. */
job *run_job(const run *r, const analysis *kind);
/* For the accessors. NULL if it is not asked for. */
void *run_data(const run *r, const analysis *kind);

/* The first analysis asked for that has any of these needs, or NULL. */
const job *run_needing(const run *r, unsigned flags);

/* Declares a parameter that an analysis varies. */
bool run_vary(run *r, parameter_range range, const problem *posed, failure *why);

/* The values to name a run by: as given, unless all that use them have moved one into a range. */
const double *run_named_parameters(const run *r);
/* Whether norms take the place of the variables in what is reported. */
bool run_shows_norms(const run *r);

/* False, with a warning, if the map may take a condition on constants the wrong way. That bars a
 * proof. `texts` is like run.parameter_texts, and `varied` is a parameter or NOT_FOUND. */
bool run_conditions_hold(run *r, const char *const *texts, size_t varied);

#endif
