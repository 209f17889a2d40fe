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
    /* The rows read so far of the last table, since many layers may take a column each. */
    table_row cursor;
    double *rows;
    bool *known;
    arena scratch;
    bool remembers_all; /* of a table of any size, for one who wants most of its columns */
} layer_reader;

void layer_reader_free(layer_reader *reader);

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

/* One strand of a piece: `count` points, from its row or state `first` in steps of `step`. If the
 * layer is closed, the first comes once more after them. */
typedef struct layer_line {
    const layer_piece *piece;
    size_t first, step, count;
} layer_line;

typedef struct layer_lines {
    const layer_line *items;
    size_t count, points; /* the last counts those of all lines, with any that come twice */
} layer_lines;

layer_lines layer_lines_of(layer_reader *reader, const layer *of);

/* One coordinate of the points, line after line. */
typedef struct layer_values {
    double *items;       /* NULL if the layer lacks it */
    const table *source; /* with `column`, where they all stand as they are; or NULL */
    size_t column;
} layer_values;

/* `which` is one of ALONG_X to ALONG_BAR, and the axis is bound. An angle is moved by whole turns
 * into the axis's range, or without one into its first turn. */
layer_values layer_read(layer_reader *reader, const layer *of, layer_lines lines, size_t which,
                        const figure_axis *along);

/* A layer in a bound panel. */
typedef struct trace {
    const layer *of;
    layer_lines lines;
    layer_values
        values[PANEL_AXES]; /* NULL for an axis that the panel or the layer has no use for */
    double turns[PANEL_AXES];
    size_t *starts; /* of each line among the points, and then their number */
} trace;

/* False if the layer lacks one of the panel's coordinates. */
bool trace_read(layer_reader *reader, const bound_panel *in, const layer *of, trace *out);
/* Whether the point has all its coordinates. */
bool trace_has(const trace *t, size_t point);
/* Whether a line goes from a point to the next of its line: both exist, and no seam is between. */
bool trace_joins(const trace *t, size_t point);

#endif
