/* The numbers of a figure: its slots bound to quantities, and its layers read from their tables. */
#ifndef BIFMAP_OUTPUT_LAYER_POINTS_H
#define BIFMAP_OUTPUT_LAYER_POINTS_H

#include "run/figure.h"
#include "run/publication.h"

/* Starts with only `all` set. Whatever is read lies in `memory`; if that fails, layers are empty.
 */
typedef struct layer_reader {
    publication *all;
    arena memory;
} layer_reader;

typedef struct quantity_names {
    const char *const *items;
    size_t count;
} quantity_names;

/* Those that a figure's slots have, unless a reader asks for others. */
quantity_names figure_quantities(const publication *all, const figure *of);
/* Of a variable, a norm or a shown `let`, by name: the length of its turn, or 0 for no angle. */
double quantity_turn(const publication *all, const char *name);
/* NaN if there is no such state. */
double quantity_at_start(layer_reader *reader, const char *name);

enum { ALONG_X, ALONG_Y, ALONG_Z, ALONG_BAR, PANEL_AXES };

/* A panel in which every shown quantity is an AXIS_VARIABLE with its name. */
typedef struct bound_panel {
    const figure_panel *described;
    figure_axis axes[PANEL_AXES];
    bool later;    /* y is the quantity of x, one step later */
    size_t repeat; /* which of the shown quantities it is repeated for, or 0 */
} bound_panel;

enum { MAX_BOUND_PANELS = 8 };
/* Binds the figure's own quantities. Returns the number of panels. */
size_t figure_bind(const publication *all, const figure *of, bound_panel *panels);

/* A layer has a line for each strand of each piece, and its points come line after line. If it is
 * closed, a line's first point comes once more at its end. */
size_t layer_size(const layer *of);

/* One coordinate of a layer's points. */
typedef struct coordinate {
    size_t which;      /* one of ALONG_X to ALONG_BAR */
    figure_axis along; /* it is bound; AXIS_NONE asks for nothing */
    double *values;    /* the answer, or NULL if the layer lacks the coordinate */
} coordinate;

/* An angle is moved by whole turns into its axis's range, or without one into its first turn.
 * Returns whether each point is the last of its line, or NULL if memory has run out. */
const bool *layer_read(layer_reader *reader, const layer *of, size_t count, coordinate *wanted);

/* A layer in a bound panel. */
typedef struct trace {
    const layer *of;
    size_t points;
    const bool *ends;           /* as layer_read gives them */
    double *values[PANEL_AXES]; /* NULL for an axis that the panel or the layer has no use for */
    double turns[PANEL_AXES];
} trace;

/* False if the layer lacks one of the panel's coordinates. */
bool trace_read(layer_reader *reader, const bound_panel *in, const layer *of, trace *out);
/* Whether the point has all its coordinates. */
bool trace_has(const trace *t, size_t point);
/* Whether a line goes on from a point: it and the next exist, and no seam is between. */
bool trace_joins(const trace *t, size_t point);

#endif
