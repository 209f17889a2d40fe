/* Reading a run file. */
#ifndef BIFMAP_RUN_RUN_FILE_H
#define BIFMAP_RUN_RUN_FILE_H

#include "run/analysis.h"

/* All but `file` may be NULL or false. */
typedef struct run_source {
    const char *file;   /* with `text`, only a name for messages */
    const char *text;   /* YAML or JSON */
    const char *folder; /* where the model is looked for, if not beside the file */
    const model *lent;  /* takes the place of the key `model` */
    bool detached;      /* the program lives on, and a plugin's file may be overwritten */
} run_source;

/* `table` lists the analyses, and ends with NULL. `r` is released with run_free whether or not this
 * succeeds. */
bool run_read(const analysis *const *table, run_source from, overrides set, run *r, failure *why);
void run_free(run *r);

/* Adds the remarks, and what trying the model shows: a varied parameter that has no effect. */
void run_warn(const run *r, notes *warnings);

/* The part of run_read that follows loading the model: `r` is zeroed but for its file, its tree,
 * its jobs and its model. */
bool run_interpret(overrides set, run *r, failure *why);

#endif
