/* Figures as plain data: panels, their axes, and layers over the published tables. A subject says
 * what is shown, in which colours and words. Ranges, ticks, seams of angles, thinning, the sizes of
 * dots, the places of labels and greyscale are the viewers' work.
 *
 * In all words, braces hold a name or a number that is set as in a paper, and `_{...}` is a
 * subscript: "rotation of {theta}", "{lambda_1}", "{r} = {1e-07}", "PD_{2}".
 *
 * Strings are copied, so they may be temporary. No call returns NULL for lack of memory: what is
 * added is then dropped, and the list's arena has failed. */
#ifndef BIFMAP_RUN_FIGURE_H
#define BIFMAP_RUN_FIGURE_H

#include "base/vector.h"
#include "model/evaluation/problem.h"

struct table;

typedef enum axis_kind {
    AXIS_NONE,
    AXIS_PARAMETER, /* `name` is the model's */
    AXIS_VARIABLE,  /* likewise */
    /* The shown quantity number `slot`. With too few of those, the third axis is left out, and the
     * second has the first quantity one step later. */
    AXIS_SHOWN,
    AXIS_EACH_SHOWN, /* for y only: the panel is repeated for each */
    AXIS_NUMBER,     /* from here on, `name` is the words of its label */
    AXIS_COUNT,      /* with whole ticks, and no margin */
    AXIS_EXPONENT    /* with a line at zero, and cut off below, where values dip without limit */
} axis_kind;

typedef struct figure_axis {
    axis_kind kind;
    const char *name;
    size_t slot;
    /* Zero to fit the layers. That of a shown quantity holds only for the figure's `usual` one. */
    interval range;
    bool log;
} figure_axis;

figure_axis parameter_axis(const bifmap_plugin *plugin, parameter_range along);

static inline figure_axis shown_axis(size_t index) {
    return (figure_axis){.kind = AXIS_SHOWN, .slot = index};
}

static inline figure_axis number_axis(const char *words) {
    return (figure_axis){.kind = AXIS_NUMBER, .name = words};
}

/* 0xRRGGBB, or one of these. In greyscale, viewers tell a figure's colours apart by other means. */
typedef uint32_t rgb;
enum {
    COLOUR_BLACK = 0,
    COLOUR_OF_PANEL = 0x1000000, /* the hue of the panel's number */
    COLOUR_OF_BAR                /* by each row's value on the panel's bar */
};
/* Okabe and Ito's colours, which readers with colour blindness can tell apart. They repeat. */
rgb figure_hue(size_t index);

typedef enum line_dashes { LINE_SOLID, LINE_DASHED, LINE_DOTTED } line_dashes;
typedef enum point_symbol {
    SYMBOL_DISC,
    SYMBOL_RING,
    SYMBOL_CROSS,
    SYMBOL_TRIANGLE,
    SYMBOL_DIAMOND
} point_symbol;

typedef struct layer_style {
    rgb colour;
    double width; /* of a line, or of a symbol's strokes; 0 for 1, which is thin */
    line_dashes dashes;
    line_dashes in_grey; /* for lines too tangled to be told apart by symbols along them */
    point_symbol symbol;
    double size; /* of a symbol, where 1 is as large as a letter; 0 to suit their number */
} layer_style;

/* Of what belongs to an orbit that is on no attractor. */
#define STRAY_STYLE                                                                                \
    ((layer_style){.colour = 0x8a7fbf, .width = 0.6, .symbol = SYMBOL_CROSS, .size = 0.5})

/* From the bottom up. Of two lines the wider lies on top, and otherwise the earlier layer. */
typedef enum layer_kind {
    /* A grid of `areas`; or without those, of its rows' values on the bar, each at its nearest
     * node. Its `name` is then that of the cells with no value. */
    LAYER_CELLS,
    /* Orbits at the nodes of grids[0]: dots, or a picture of their density, or with three axes
     * slices. The rows of an orbit follow one another. Under lines it is grey, and not in the key.
     */
    LAYER_CLOUD,
    LAYER_FILL,  /* the inside of each piece, in a tint through which others show */
    LAYER_LINES, /* one through each piece */
    LAYER_STEPS, /* states in time, which are joined and marked as far as their number allows */
    LAYER_POINTS,
    LAYER_BAND, /* the span of its x values along the top of the figure, labelled `name` */
    /* A dot labelled `name`, at whichever of its points has most room. Earlier marks have the first
     * choice of places for their labels. */
    LAYER_MARK,
    LAYER_KINDS
} layer_kind;

/* How a layer counts where an axis fits the layers. Marks do only beside a tame line. */
typedef enum layer_fit {
    FIT_ALL,
    FIT_TAME, /* but for what runs away: a line's asymptotes, and orbits far beyond the others */
    FIT_NONE
} layer_fit;

/* Nodes in equal steps or ratios, from one end of the range to the other. */
typedef struct figure_grid {
    interval range;
    size_t nodes; /* 0 for a cloud at uneven values; 1 for cells that fill the range */
    bool log;
} figure_grid;

typedef struct figure_area {
    const char *name; /* NULL keeps it out of the key, as does having no cell */
    rgb colour;
} figure_area;

/* `count` points: rows of the layer's table; or without one, `states` in all its pieces or `pairs`.
 */
typedef struct layer_piece {
    size_t first, count;
    const double *parameters, *states; /* the model's own: one set, and `count` states */
    const double *pairs;               /* x and y of each */
} layer_piece;

typedef struct layer {
    layer_kind kind;
    layer_style style;
    /* The key has a layer whose name is new, and one whose manner is: "period 1, stable", "period
     * 1, unstable", "period 2". Either may be NULL. */
    const char *name, *manner;
    const char *label; /* by which a program finds what is drawn; NULL for the name */
    bool unkeyed;      /* the key leaves out its name, but not its manner */

    const struct table *table;
    /* Its columns. NULL is the one with the axis's parameter or quantity; others are named as
     * without any clash, and a leading '*' stands for the axis's name, as in "*_min". */
    const char *x, *y, *shade;
    /* A panel whose column the table lacks goes without the layer. This may then be the words of a
     * warning, which follow "the NAME's panel of QUANTITY has no ". */
    const char *lacking;
    size_t every;   /* only every so many rows of a piece are drawn; 0 for all */
    size_t strands; /* its rows belong to so many lines in turn, as a cycle's do; 0 for one */
    bool closed;    /* after the last point of a piece comes its first */
    bool sparing;   /* a mark that is left out where others of its name crowd */
    bool detail;    /* it would crowd the whole figure, so only a close view has it */
    layer_fit fit;
    size_t point; /* of a mark: its number among the special points, from 1; or 0 */

    figure_grid grids[2];       /* x and y. Cells go row by row from the bottom. */
    const unsigned char *cells; /* an index into `areas` for each; they must last */
    const figure_area *areas;
    size_t area_count;
    const char *picture; /* the stem of any file that cells or a dense cloud are drawn from */

    /* The rest is filled in by the calls below. */
    LIST(layer_piece) pieces;
    const char *key; /* its words in the key, or NULL; `areas` have their own */
    struct figure_list *owner;
} layer;

typedef enum bar_palette {
    PALETTE_ORDERED,
    PALETTE_SIGNED, /* its fitted range lies evenly about zero */
    PALETTE_VARIED  /* many hues, which set patches of one value apart */
} bar_palette;

typedef struct figure_panel {
    figure_axis x, y, z, bar; /* the last two may be AXIS_NONE */
    bar_palette palette;
    const char *title;    /* may be NULL */
    LIST(layer *) layers; /* as added; once settled, from the bottom up */
    struct figure_list *owner;
} figure_panel;

typedef enum figure_shape {
    SHAPE_STACK,  /* its panels lie one above the other, and share their x axis */
    SHAPE_PLANE,  /* one panel, of two or three like axes */
    SHAPE_SQUARE, /* one panel, with the same scale on both axes */
    SHAPE_TILES   /* each panel has its own axes and title; `abreast` of them if there is room */
} figure_shape;

enum { MAX_USUAL = 3 };

typedef struct figure {
    const char *name, *caption;
    figure_shape shape;
    size_t abreast;
    int rank;        /* figures are listed by it, and then in the order in which they were added */
    int prominence;  /* the figure with the most comes first where only one can */
    bool on_request; /* a run does not draw it */
    bool zoomable;
    /* The quantities of its slots, unless a reader asks for others; NULL for those that the run
     * shows. */
    const char *usual[MAX_USUAL];
    LIST(figure_panel *) panels;
    LIST(const layer *) key; /* once settled: the layers that it has, in its order */
    struct figure_list *owner;
} figure;

/* Starts zeroed. */
typedef struct figure_list {
    LIST(figure *) figures;
    arena memory;
    /* What the calls return once memory has run out. */
    figure spare_figure;
    figure_panel spare_panel;
    layer spare_layer;
} figure_list;

figure *figure_add(figure_list *all, figure described);
figure_panel *panel_add(figure *to, figure_panel described);
/* The first panel of the figure with this name, for a later subject's layers; or NULL. */
figure_panel *panel_find(const figure_list *all, const char *name);
figure *figure_find(const figure_list *all, const char *name);

/* A layer is dropped unless it has `cells` or is given some points. `areas` are copied. */
layer *layer_add(figure_panel *to, layer described);
/* Rows of its table. They join the last piece if they overlap it, or if they follow it and are not
 * of lines, steps or `closed`. So a line may be dealt out among layers step by step. */
void layer_take(layer *to, size_t first, size_t count);
/* The states must outlive the figures. The parameters are copied; NULL stands for the run's. */
void layer_take_states(layer *to, const bifmap_plugin *plugin, const double *parameters,
                       size_t count, const double *states);
/* `count` times x and y, which are copied. */
void layer_take_pairs(layer *to, size_t count, const double *pairs);
/* A mark for a cycle of this period, whose label is the code with any period above 1 below it. */
layer *mark_add(figure_panel *to, const char *code, size_t period);

/* After the last subject: drops empty layers, and figures with none unless they are on request,
 * orders figures and layers, and makes the keys. False if memory has run out. */
bool figures_settle(figure_list *all);
void figures_free(figure_list *all);

#endif
