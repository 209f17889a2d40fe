/* What a generated plugin and bifmap share: the model as tables, and the functions that run them.
 *
 * This text is copied into every generated plugin, after operations.h. */
#ifndef BIFMAP_RUNTIME_TABLES_H
#define BIFMAP_RUNTIME_TABLES_H

#include "model/runtime/operations.h"

/* The `abi_version` of a plugin in the cache, which only the bifmap that generated it can run. */
enum { GENERATED_ABI = 2 };

enum { MAX_RANK = 2 };
#define NO_INSTRUCTION UINT32_MAX

typedef enum array_role { ARRAY_VARIABLE, ARRAY_PARAMETER, ARRAY_NEXT, ARRAY_LET } array_role;

/* A scalar has rank 0. An index that an array lacks has the one value 0. */
typedef struct array {
    array_role role;
    uint32_t rank;
    int32_t first[MAX_RANK];
    uint32_t count[MAX_RANK];
    uint32_t offset; /* among the values of its role */
} array;

/* Loop 0 is the time of the forcing, and holds all the others. */
typedef struct loop {
    uint32_t parent, depth;
    uint32_t lower, upper; /* nodes */
    uint32_t begin, end;   /* in `order`: the nodes whose innermost index is this loop's */
} loop;

/* Sets elements of an array, with a loop for each of its indices. */
typedef struct statement {
    uint32_t target, loops[MAX_RANK];
    uint32_t value;
    uint32_t change; /* the value less the present one; NO_INSTRUCTION to subtract them */
    uint32_t ready;  /* the nodes of loop 0 that it needs come before this place in `order` */
} statement;

typedef struct loop_tables {
    const instruction *code;
    const uint32_t *order;
    const loop *loops;
    const array *arrays;
    const statement *statements;
    size_t node_count, loop_count, statement_count;
    size_t variables, parameters, lets; /* how many values */
    size_t first_time, steps;
    const char *const *digits; /* of the numbers */
} loop_tables;

static inline size_t array_size(const array *of) {
    return (size_t)of->count[0] * of->count[1];
}

/* The position of an element in its array, or -1. */
static inline long array_position(const array *of, double i, double j) {
    const double row = i - of->first[0], column = j - of->first[1];
    return row >= 0 && row < of->count[0] && column >= 0 && column < of->count[1]
               ? (long)row * (long)of->count[1] + (long)column
               : -1;
}

/* An element out of range occurs only in a branch that is not taken. */
static inline double array_read(const array *of, const double *values, double i, double j) {
    const long at = array_position(of, i, j);
    return at < 0 ? 0 : values[of->offset + (size_t)at];
}

typedef struct array_label {
    const char *name;
    int is_past; /* it holds a variable's earlier values, and its last index is the delay */
} array_label;

/* A model with loops, whatever its size. bifmap unrolls it when the plugin is loaded. */
typedef struct loop_model {
    loop_tables tables;
    const array_label *labels;
    size_t array_count;
    unsigned char *corrected; /* the marks of `corrections` in unroll.h, or NULL */
} loop_model;

typedef struct unrolled_model unrolled_model;
typedef int (*unrolled_function)(unrolled_model *model, const double *x, const double *p,
                                 double *out);

/* Those of tape.h, and those of unrolled.h. Plugins in the cache call through this table, so a
 * change of its layout must raise GENERATED_ABI. */
typedef struct host_functions {
    int (*run)(const tape *program, size_t order, const double *x, const double *p, double *out);
    int (*tape_jacobian)(const tape *program, operation kind, size_t count, const double *x,
                         const double *p, double *out);
    int (*tape_switches)(const tape *corners, const double *x, const double *p, double *out);
    double (*slope)(const instruction *step, double a, double b, size_t second, double *slope);

    unrolled_function jacobian, change_jacobian, parameter_jacobian, sparse_jacobian, switches;
    int (*taylor)(unrolled_model *model, size_t order, const double *x, const double *p,
                  double *out);
    int (*change)(unrolled_model *model, const double *x, const double *p, double *out,
                  double *size);
    int (*sparse_pattern)(unrolled_model *model, size_t *starts, size_t *columns);
} host_functions;

#define TAPE_FUNCTIONS                                                                             \
    .run = tape_run, .tape_jacobian = tape_jacobian, .tape_switches = tape_switches,               \
    .slope = linearise_by_series

/* The plugin sets the first field. Its host sets the others for as long as it uses the plugin. */
typedef struct bifmap_runtime {
    const loop_model *loops; /* NULL if the model is written out */
    size_t users;
    const host_functions *host;
    unrolled_model *model;
    const double *corrections;
    const size_t *step_starts; /* in the corrections */
} bifmap_runtime;

/* In a plugin, which calls its bifmap_runtime `runtime`. */
#define HOST(name, ...) (runtime.host ? runtime.host->name(__VA_ARGS__) : BIFMAP_OUTSIDE_DOMAIN)

/* How fast an instruction's value moves if its operands move at the rates da and db. An operand
 * that stands still or has no effect adds nothing, even beside an infinite factor. */
static inline double op_rate(const host_functions *host, const instruction *step, double a,
                             double b, double da, double db) {
    double value = 0, slopes[2] = {0, 0};
    if (!linearise_simply(step, a, b, &value, slopes))
        for (size_t second = 0; second < 2; second++)
            if ((second ? db : da) != 0)
                host->slope(step, a, b, second, slopes + second);
    return (da != 0 && slopes[0] != 0 ? slopes[0] * da : 0) +
           (db != 0 && slopes[1] != 0 ? slopes[1] * db : 0);
}

#endif
