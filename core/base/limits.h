/* The sizes beyond which input is refused. docs/run-files.md lists them for users. */
#ifndef BIFMAP_BASE_LIMITS_H
#define BIFMAP_BASE_LIMITS_H

enum input_limits {
    MAX_FILE_BYTES = 4 << 20,
    MAX_YAML_DEPTH = 32,
    MAX_YAML_VALUES = 200000, /* with every alias counted as a copy */
    MAX_EXPRESSION_DEPTH = 200,
    MAX_OPERATIONS = 100000,
    MAX_UNROLLED = 20000000,   /* instructions of a tape, which take about 60 bytes each in use */
    MAX_UNROLLING = 400000000, /* operations and indices passed while that tape is written */
    MAX_ROW_VISITS = 60000000, /* instructions of a tape, counted for each row of the Jacobian */
    MAX_SIZE = 1000000,        /* a size, an index, or the elements of all `let` arrays */
    MAX_DELAY = 999,
    MAX_FORCING = 10000,
    MAX_NAME_BYTES = 200,
    MAX_VARIABLES = 100000,
    MAX_EQUATIONS = 1000,       /* lines, each of which may be a whole array */
    MAX_DENSE_VARIABLES = 1000, /* for whatever holds a full Jacobian, or a column for each */
    MAX_SMALL_VARIABLES = 256,  /* beyond this, a model with a sparse Jacobian is large */
    MAX_NAMES = 10000,          /* parameters, subexpressions, or the keys of one mapping */
    MAX_OUTPUTS = 100,
    MAX_PERIOD = 65536,
    MAX_WINDOW_PERIOD = 256,
    MAX_WATCHED = 60,
    MAX_CONNECTIONS = 200,
    MAX_MANIFOLD_PERIOD = 256,
    MAX_MANIFOLD_VARIABLES = 100, /* a stable manifold solves a dense system at each vertex */
    MAX_DIGITS = 100000,
    MAX_PROVEN_VARIABLES = 8, /* a proof of completeness writes out every minor of the Jacobian */
    MAX_BOXES = 2000000000,
    MAX_THREADS = 1024,
    MAX_POINTS = 10000000,
    MAX_KEPT_NUMBERS = 100000000
};

#endif
