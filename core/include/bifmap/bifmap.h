/* libbifmap: load or define a discrete-time map, carry out runs, and trace branches.
 *
 * The library has no global state, prints nothing and never exits. A context, and what was made
 * with it, is for one thread at a time; a model may be shared between threads. Strings are UTF-8.
 * Each free function accepts NULL. */
#ifndef BIFMAP_H
#define BIFMAP_H

#include "plugin.h"

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BIFMAP_API __attribute__((visibility("default")))

typedef enum bifmap_status {
    BIFMAP_OK = 0,
    BIFMAP_BAD_INPUT = 1,
    BIFMAP_NOT_COMPUTED = 2, /* for example, no fixed point was found from the start */
    BIFMAP_SYSTEM_ERROR = 3, /* files or the C compiler */
    BIFMAP_OUT_OF_MEMORY = 4,
    BIFMAP_INTERRUPTED = 5 /* from bifmap_run only */
} bifmap_status;

typedef struct bifmap_context bifmap_context;
typedef struct bifmap_model bifmap_model;
typedef struct bifmap_diagram bifmap_diagram;
typedef struct bifmap_result bifmap_result;

BIFMAP_API const char *bifmap_version(void);

/* NULL if memory has run out. */
BIFMAP_API bifmap_context *bifmap_context_create(void);
BIFMAP_API void bifmap_context_free(bifmap_context *context);
/* What went wrong in the last call that failed with this context. */
BIFMAP_API const char *bifmap_message(const bifmap_context *context);

/* Models. On failure *out is NULL. */

/* The name of a bundled model or one on BIFMAP_PLUGIN_PATH, or the path of a .yaml, .c or .so. */
BIFMAP_API bifmap_status bifmap_model_load(bifmap_context *context, const char *name_or_path,
                                           bifmap_model **out);
/* The text of a model file. It is compiled with the system's C compiler, and cached. */
BIFMAP_API bifmap_status bifmap_model_parse(bifmap_context *context, const char *yaml,
                                            bifmap_model **out);
/* Functions in the calling program. What the descriptor points to must outlive the model. */
BIFMAP_API bifmap_status bifmap_model_define(bifmap_context *context,
                                             const bifmap_plugin *descriptor, bifmap_model **out);

/* The functions of bifmap_plugin, each with `user` as its first argument. Begin it with
 * BIFMAP_CALLBACKS_HEADER. They may run on several threads at once. */
typedef struct bifmap_callbacks {
    size_t struct_size;
    void *user;
    int (*map)(void *user, const double *x, const double *p, double *out);

    /* Everything from here on may be NULL. */
    int (*jacobian)(void *user, const double *x, const double *p, double *out);
    int (*parameter_jacobian)(void *user, const double *x, const double *p, double *out);
    int (*change)(void *user, const double *x, const double *p, double *change, double *size);
    int (*change_jacobian)(void *user, const double *x, const double *p, double *out);
    int (*taylor)(void *user, size_t order, const double *x, const double *p, double *out);
    void (*batch)(void *user, size_t steps, double *x, const double *p);
    int (*switches)(void *user, const double *x, const double *p, double *out);
    int (*step)(void *user, size_t t, const double *x, const double *p, double *out);
} bifmap_callbacks;

#define BIFMAP_CALLBACKS_HEADER .struct_size = sizeof(bifmap_callbacks)

/* As bifmap_model_define, with each callback that is not NULL in place of the descriptor's own. */
BIFMAP_API bifmap_status bifmap_model_define_with(bifmap_context *context,
                                                  const bifmap_plugin *descriptor,
                                                  const bifmap_callbacks *callbacks,
                                                  bifmap_model **out);

/* Its names, defaults and functions, which last as long as the model. At most 64 models from
 * bifmap_model_define_with can be described and not yet freed. In the descriptor of a further one,
 * the functions that stand for callbacks only report BIFMAP_OUTSIDE_DOMAIN. */
BIFMAP_API const bifmap_plugin *bifmap_model_describe(const bifmap_model *loaded);
BIFMAP_API void bifmap_model_free(bifmap_model *loaded);

/* Runs: all that `bifmap run` does. */

/* Begin it with BIFMAP_RUN_HEADER, and give either `path` or `text`. */
typedef struct bifmap_run_options {
    size_t struct_size;
    const char *path; /* of a run file */
    const char *text; /* a run file's content, as YAML or JSON */

    /* Everything from here on may be NULL or zero. */
    const char
        *folder; /* where its model is looked for; by default the file's, or the current one */
    const bifmap_model *model; /* for a run that has no key `model` */
    const char *const *set;    /* each NAME=VALUE, as for --set */
    size_t set_count;
    size_t threads;  /* by default, one for each processor */
    const char *out; /* the folder to write the results to; by default none are written */
    bool figures;    /* needs `out` */
    /* Called now and then, on the calling thread. `total` is 0 if it is unknown. Returning false
     * ends the run, and keeps what has been computed. */
    bool (*progress)(void *user, const char *task, size_t done, size_t total);
    void *user;
    bool figure_data; /* keep what bifmap_result_figures gives */
} bifmap_run_options;

#define BIFMAP_RUN_HEADER .struct_size = sizeof(bifmap_run_options)

/* *out is the caller's to free even on failure, when it is NULL or holds what was computed. It does
 * not need the options, the model or the context afterwards. */
BIFMAP_API bifmap_status bifmap_run(bifmap_context *context, const bifmap_run_options *options,
                                    bifmap_result **out);
BIFMAP_API void bifmap_result_free(bifmap_result *result);

/* These strings belong to the result. Each function gives NULL if there is no such item. */

/* The text of summary.json. */
BIFMAP_API const char *bifmap_result_summary(const bifmap_result *result);
/* What the program prints on the terminal. */
BIFMAP_API const char *bifmap_result_account(const bifmap_result *result);
/* A table's stem is its file's name without .csv, such as "branch-1". */
BIFMAP_API const char *bifmap_result_stem_at(const bifmap_result *result, size_t index);
/* The text of that CSV file. `bytes` may be NULL, or else gets its length. */
BIFMAP_API const char *bifmap_result_table(const bifmap_result *result, const char *stem,
                                           size_t *bytes);
BIFMAP_API const char *bifmap_result_warning_at(const bifmap_result *result, size_t index);
BIFMAP_API const char *bifmap_result_warning_code_at(const bifmap_result *result, size_t index);
/* What the figures show, as JSON, for a program that draws them itself; NULL without `figure_data`.
 * Their numbers lie in the block of *bytes at *columns. Either pointer may be NULL. */
BIFMAP_API const char *bifmap_result_figures(const bifmap_result *result, const void **columns,
                                             size_t *bytes);

/* Tracing: one continuation, as structs. */

/* Lengths of steps, each 0 for its default. */
typedef struct bifmap_step {
    double initial, min, max;
} bifmap_step;

/* Begin it with BIFMAP_REQUEST_HEADER. The fields mean what the keys of a run file do. */
typedef struct bifmap_request {
    size_t struct_size;
    const char *parameter;
    double range[2];

    /* Everything from here on may be NULL or zero, for its default. */
    const double *parameters;    /* a value for each, in the model's order */
    const double *start;         /* a value for each variable */
    const double *lower, *upper; /* a bound for each variable; may be infinite */
    size_t period, max_period, max_points;
    bool from_all, switch_branches;
    /* Called now and then. Returning false ends the work, and keeps what has been found. */
    bool (*proceed)(void *user);
    void *user;
    const double *report_at;
    size_t report_count;
    const char *const *stop_at; /* codes such as "PD", or names such as "flip" */
    size_t stop_count;
    bifmap_step step;
} bifmap_request;

#define BIFMAP_REQUEST_HEADER .struct_size = sizeof(bifmap_request)

/* *out is the caller's to free even on failure, when it is NULL or holds what was found until then.
 * It does not need the model or the context afterwards. */
BIFMAP_API bifmap_status bifmap_trace(bifmap_context *context, const bifmap_model *loaded,
                                      const bifmap_request *request, bifmap_diagram **out);
BIFMAP_API void bifmap_diagram_free(bifmap_diagram *traced);

/* Reading. These structs belong to the diagram, and later versions may append fields. Words are as
 * in summary.json, and a number without a value is NaN. Each function gives NULL past the last
 * item. */

typedef struct bifmap_branch {
    size_t period, row_count;
    const char *ends[2];
} bifmap_branch;

typedef struct bifmap_row {
    double parameter;
    const double *states;      /* the variables at each point of the cycle in turn */
    const double *multipliers; /* the real and imaginary part of each, the largest first */
    const char *stability;
    size_t
        multiplier_count; /* a large model has only the leading ones, and NaN for any not found */
} bifmap_row;

typedef struct bifmap_special_point {
    const char *type;
    size_t period, multiplicity;
    size_t branch; /* counted from 0 */
    double parameter, error;
    const double *states, *multipliers;
    double angle, coefficient;
    const char *criticality; /* may be NULL */
    size_t multiplier_count;
    /* NULL, or a large model's critical eigenvector: n real parts, then n imaginary ones. */
    const double *eigenvector;
} bifmap_special_point;

BIFMAP_API const bifmap_branch *bifmap_branch_at(const bifmap_diagram *traced, size_t index);
BIFMAP_API const bifmap_row *bifmap_row_at(const bifmap_diagram *traced, size_t branch_index,
                                           size_t index);
BIFMAP_API const bifmap_special_point *bifmap_special_point_at(const bifmap_diagram *traced,
                                                               size_t index);
/* Where the result may be incomplete, and why. Show these to the user. */
BIFMAP_API const char *bifmap_warning_at(const bifmap_diagram *traced, size_t index);
/* Its stable code, such as "ends_early". */
BIFMAP_API const char *bifmap_warning_code_at(const bifmap_diagram *traced, size_t index);

#ifdef __cplusplus
}
#endif

#endif
