/* What continuation finds: branches, the curves that their special points trace in a second
 * parameter, and the special points of both. */
#ifndef BIFMAP_DIAGRAM_DIAGRAM_H
#define BIFMAP_DIAGRAM_DIAGRAM_H

#include "bifmap/plugin.h"
#include "numerics/continuation/path.h"

typedef enum point_type {
    POINT_LP,
    POINT_PD,
    POINT_NS,
    POINT_BP,
    POINT_CP,
    POINT_GPD,
    POINT_CH,
    POINT_R1,
    POINT_R2,
    POINT_R3,
    POINT_R4,
    POINT_LPPD,
    POINT_LPNS,
    POINT_PDNS,
    POINT_NSNS,
    POINT_BC,
    POINT_LPC, /* kept with its family of circles, and not among a diagram's points */
    POINT_HOM, /* these two are kept with their connections */
    POINT_HET,
    POINT_TYPES
} point_type;

/* A row's label is a set of these. */
static inline unsigned point_bit(point_type type) {
    return 1U << (unsigned)type;
}

/* 1 for a point that a branch meets, and 2 for one that a curve in two parameters does. */
int point_codimension(point_type type);
/* Whether one number, its `coefficient`, decides its normal form. */
bool point_has_coefficient(point_type type);

/* "PD", and "flip". */
const char *point_code(point_type type);
const char *point_name(point_type type);

typedef enum criticality {
    CRITICALITY_UNKNOWN,
    CRITICALITY_SUPER,
    CRITICALITY_SUB,
    CRITICALITY_DEGENERATE
} criticality;

criticality criticality_of(point_type type, double coefficient, double error);
/* NULL for CRITICALITY_UNKNOWN. */
const char *criticality_name(criticality kind);

/* What becomes of a cycle at a border collision. */
typedef enum border_outcome {
    OUTCOME_UNKNOWN,
    OUTCOME_PERSISTS,
    OUTCOME_STABILITY_CHANGES, /* it persists, with another number of unstable multipliers */
    OUTCOME_TURNS_BACK,
    OUTCOME_JOINS /* it shrinks onto a shorter cycle */
} border_outcome;

/* As in summary.json. */
const char *outcome_name(border_outcome outcome);

enum { MAX_COEFFICIENTS = 2 };

typedef struct named_value {
    const char *name;
    double value;
} named_value;

/* A double is NaN where it has no value. */
typedef struct special_point {
    point_type type;
    size_t period, multiplicity;
    bool paired;         /* a conservative pair L, 1/L meets here, so the multiplier is double */
    size_t carrier;      /* the branch, or for codimension two the curve, that first met it */
    double *parameters;  /* all of them */
    double *states;      /* every point of the cycle */
    double *multipliers; /* re and im of each, the largest first */
    size_t watched;      /* how many those are, for a large model; otherwise 0, and they are all */
    double *eigenvector; /* for a large model, the critical one: n real parts, then n imaginary */
    bool steep;          /* it falls off by too much for a coefficient to have any digit */
    double *scale;       /* a typical size for each variable here */
    double *tangent;     /* of its branch, at a fold or a branch point; otherwise NULL */
    double error;        /* of the continued parameters */
    double state_error;  /* as a part of `scale` */
    double angle, feigenbaum;
    double coefficient, coefficient_error;
    criticality critical;
    named_value coefficients[MAX_COEFFICIENTS]; /* codimension two; those unused have no name */
    /* At a border collision only. */
    double *multipliers_beyond; /* NULL if the branch ends there */
    border_outcome outcome;
    bool doubles;  /* an odd number of multipliers jump past -1 */
    size_t border; /* with its side, as in bifurcation/diagram/borders.h */
    int border_side;
} special_point;

/* Its multiplicity, and at a flip or a Neimark-Sacker point also the multipliers that are at +1. */
size_t point_freedom(const bifmap_plugin *plugin, const special_point *point);

/* A row holds the cycle's states and the parameter. It keeps KEPT_MULTIPLIERS values, and then re
 * and im of each multiplier. A large model has only the leading ones, and NaN for any not found. */
typedef struct branch {
    size_t period;
    size_t parent; /* the branch at whose flip it is born, which is then its first row */
    path rows;
} branch;

#define NO_PARENT SIZE_MAX

/* So many turns round a cycle in so many laps of it. */
typedef struct rotation_number {
    size_t turns, laps;
} rotation_number;

/* A row holds the states and both parameters, and keeps the same number of values. */
typedef struct bifurcation_curve {
    point_type type;
    size_t period;
    path rows;
    rotation_number rotation; /* of the tongue whose edge it is; otherwise zero */
} bifurcation_curve;

enum kept_value {
    KEPT_STABILITY,   /* on a bifurcation curve, as the other multipliers would have it */
    KEPT_CRITICALITY, /* this and the coefficient, on a bifurcation curve only */
    KEPT_COEFFICIENT,
    KEPT_MULTIPLIERS
};

static inline size_t branch_multiplier_count(const branch *b) {
    return (b->rows.kept_count - KEPT_MULTIPLIERS) / 2;
}

static inline size_t point_multiplier_count(const bifmap_plugin *plugin,
                                            const special_point *point) {
    return point->watched ? point->watched : plugin->variable_count;
}

/* Where the mean of an output turns along a branch. */
typedef struct extremum {
    size_t output, branch;
    bool maximum;
    double parameter, error, value;
    const double *states;  /* of its cycle */
    const char *stability; /* NULL if it is not known */
} extremum;

/* Starts zeroed. */
typedef struct diagram {
    LIST(branch) branches;
    LIST(bifurcation_curve) curves;
    LIST(special_point) points;
    LIST(extremum) extrema;
    bool has_neutral_stretch;
    arena memory;
} diagram;

/* Copies the point in unless it is there already, when the more accurate values are kept. `slack`
 * is how far a parameter may differ, beyond the errors, between two sightings on different
 * carriers. False if it is only a blurred second sighting, or if memory runs out, which marks the
 * diagram's. */
bool diagram_add_point(diagram *d, const bifmap_plugin *plugin, const special_point *point,
                       double slack);
/* By codimension, carrier and then `parameter`. */
void diagram_sort(diagram *d, size_t parameter);
/* While it is traced, an angle runs on through the seam, so that rows can be interpolated. This
 * puts every angle into [0, length), and comes after all tracing. */
void diagram_report_angles(diagram *d, const bifmap_plugin *plugin);
void diagram_free(diagram *d);

#endif
