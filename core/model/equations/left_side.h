/* What stands before the colon: x, x', x(t+1), x[i = 2..N], or a function's f(u, v). */
#ifndef BIFMAP_EQUATIONS_LEFT_SIDE_H
#define BIFMAP_EQUATIONS_LEFT_SIDE_H

#include "model/equations/equations.h"
#include "model/equations/parser.h"

typedef struct index_range {
    token name; /* TOKEN_END if the index has none */
    double lower, upper;
} index_range;

typedef struct left_side {
    const formula *line;
    const char *name;
    uint32_t rank;
    index_range ranges[MAX_RANK];
    bool timed;        /* it says at which time it is */
    const char *clock; /* what it calls the time, if anything */
    int shift;         /* it is the value at t + shift */
    uint32_t array;    /* for the caller */
} left_side;

/* `p` is at the start of the line's name, and knows the sizes and the forcing alone. Names are kept
 * in `memory`. */
bool left_side_read(parser *p, const formula *line, section which, arena *memory, left_side *read);
bool function_head_read(parser *p, const formula *line, arena *memory, const char **name,
                        user_function *read);

/* The next expression as a whole number of at most MAX_SIZE. */
bool parse_whole(parser *p, double *value);

#endif
