/* The unrolling of a model's loops into a tape. */
#ifndef BIFMAP_RUNTIME_UNROLL_H
#define BIFMAP_RUNTIME_UNROLL_H

#include "model/runtime/exact.h"
#include "model/runtime/tables.h"
#include "model/runtime/tape.h"

typedef enum slot_state {
    SLOT_UNSET,
    SLOT_VARIES,
    SLOT_KNOWN, /* from numbers, indices and fixed parameters alone */
    /* Faults, which count only if a statement's value has one. */
    SLOT_OUT_OF_RANGE,
    SLOT_NOT_WHOLE,
    SLOT_NOT_YET_SET,
    SLOT_SET_TWICE,
    SLOT_NEVER_SET,
    SLOT_BAD_LIMITS,
    SLOT_TOO_LONG,
    SLOT_TOO_LARGE,
    SLOT_NO_MEMORY
} slot_state;

/* What a node or an element is at present. A fault has the array in `at`, and its indices in
 * `is.value` and `second`. Any other has `second` set if it depends on parameters and on no
 * variable. One that varies has only the doubts of `is`. */
typedef struct slot {
    slot_state state;
    uint32_t at; /* on the tape; NO_INSTRUCTION for a known value that is not there yet */
    double second;
    exact_value is;
} slot;

/* An instruction without variables that is on the tape already; `at` is 0 in an empty place. */
typedef struct shared_step {
    instruction step;
    uint32_t at;
} shared_step;

/* Compiled loops work in doubles. Where a constant's own value is another, they read it from a
 * list, which has an item for each visit to a marked node: the value, or NaN to keep the computed
 * one. Before each sum or product it says whether that is run. */
typedef struct corrections {
    unsigned char *marked; /* for each node */
    size_t *visits;        /* of each node, while the marks are being set; otherwise NULL */
    double *values;
    size_t *starts; /* of each step's values, if they are kept */
    size_t count;
} corrections;

/* The caller sets the first group. */
typedef struct unroller {
    const loop_tables *model;
    int exact;                /* keep the operations on numbers, which a proof must not round */
    size_t most_work;         /* nodes visited */
    size_t most_length;       /* of the tape */
    instruction *code;        /* NULL to count only */
    uint32_t *outputs;        /* NULL, or for the n next values and then their n changes */
    const exact_value *fixed; /* NULL, or each parameter's value; NaN for one that varies */
    int compiled_plainly;     /* doubts are about a map that has all its constants from doubles */
    corrections *fixes;       /* may be NULL */

    size_t length, work;
    unsigned doubts;  /* of the next values */
    slot fault;       /* SLOT_UNSET if there is none */
    size_t statement; /* that had it */
    slot *nodes, *present, *next, *changes, *lets;
    double *indices;
    shared_step *shared; /* a hash table, which is emptied when it is half full */
    size_t shared_count, shared_room;
} unroller;

/* Of taking it for a whole number. */
static inline unsigned index_doubts(const exact_value *c) {
    return c->doubts | (c->error == 0 ? 0 : DOUBT_UNDECIDED);
}

/* The tape begins with the variables and the parameters. Returns whether there was no fault. */
RUNTIME int unroll(unroller *u);

#endif
