/* What a proof of completeness is asked, and what comes of it. */
#ifndef BIFMAP_COMPLETE_COMPLETENESS_H
#define BIFMAP_COMPLETE_COMPLETENESS_H

#include "base/memory.h"
#include "base/text.h"
#include "proof/complete/undecided.h"

typedef struct completeness_task {
    const char *const *parameter_texts; /* as typed; NULL for one that has the model's default */
    size_t max_boxes;                   /* 0 for the default */
    size_t threads;
    const struct typed_limits *limits; /* the bounds and the range */
} completeness_task;

typedef enum limit_kind {
    LIMIT_POINT, /* a special point, which the stretch does not include */
    LIMIT_RANGE, /* an end of the parameter's range, as it is printed */
    LIMIT_CUT    /* as far as the proof reaches */
} limit_kind;

/* The parameter at one end of a stretch. */
typedef struct stretch_limit {
    limit_kind kind;
    interval at;
    double value; /* in that interval */
} stretch_limit;

/* A part of a branch that is one curve over the parameter, with one proven stability. */
typedef struct proven_stretch {
    size_t branch;
    stretch_limit limits[2]; /* the lower and the upper */
    interval
        through[MAX_PROVEN_VARIABLES + 1]; /* one of its cycles: the state, then the parameter */
    size_t outside;                        /* the multipliers outside the unit circle */
    bool joined;                           /* it is proven to be on one curve with the one before */
} proven_stretch;

/* Starts zeroed. */
typedef struct completeness {
    bool attempted; /* the proof ran to its end, and holds outside the undecided boxes */
    text statement;
    undecided open;
    LIST(proven_stretch) stretches;
    size_t boxes; /* that were examined */
} completeness;

/* Writes "from a to b" for a side of an undecided box, rounded outwards. */
void state_side(text *out, interval side);

static inline bool completeness_proven(const completeness *proof) {
    return proof->attempted && !proof->open.count;
}

static inline void completeness_free(completeness *proof) {
    text_free(&proof->statement);
    free(proof->stretches.items);
}

#endif
