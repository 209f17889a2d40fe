/* A program unrolled into a tape, with its faults in words. */
#ifndef BIFMAP_EQUATIONS_FLATTEN_H
#define BIFMAP_EQUATIONS_FLATTEN_H

#include "model/equations/program.h"

typedef enum flattening {
    FLAT_FOLDED,  /* with all that depends on numbers alone worked out */
    FLAT_COUNTED, /* the same, but only its length */
    FLAT_EXACT    /* with every typed number and operation, for flatten_into */
} flattening;

/* Starts zeroed, and is released with flat_free. */
typedef struct flat {
    instruction *code;
    size_t length, count;
    uint32_t *outputs; /* the `count` next values, then their changes */
    unsigned doubts;
} flat;

/* In place of a time: all the steps of the forcing. */
#define WHOLE_PERIOD SIZE_MAX
bool flatten(program *model, flattening kind, size_t time, flat *result, failure *why);

/* As in an unroller. */
typedef struct flat_setting {
    const exact_value *fixed;
    bool compiled_plainly;
} flat_setting;
bool flatten_at(program *model, flattening kind, size_t time, flat_setting given, flat *result,
                failure *why);
/* Sets the marks, which start at 0, and the count, which is 0 if no value is to be read. */
bool flatten_corrections(const program *model, const loop_tables *tables, corrections *fixes,
                         failure *why);
void flat_free(flat *unrolled);
tape flat_tape(const flat *unrolled);

/* Writes the next values out in a graph, exactly. Its doubts are added to `doubts`, if not NULL. */
bool flatten_into(program *model, size_t time, flat_setting given, graph *to, node *next,
                  unsigned *doubts, failure *why);

#endif
