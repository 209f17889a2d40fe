/* Where a chord crosses any of many others, in a planar scaled map. Chords that follow each other
 * should lie near each other, as those of a curve do. */
#ifndef BIFMAP_MANIFOLDS_CHORD_TREE_H
#define BIFMAP_MANIFOLDS_CHORD_TREE_H

#include "invariant/manifolds/growth.h"

typedef struct chord {
    double from[2], run[2];
    chord_name name;
} chord;

typedef struct chord_box {
    double lower[2], upper[2];
} chord_box;

/* Starts with only its scaled map set. */
typedef struct chord_tree {
    const scaled_map *view;
    LIST(chord) chords;
    chord_box *boxes;
    size_t leaves;
} chord_tree;

/* A chord_visitor whose context is the tree. This and the next are false if memory runs out. */
bool chord_tree_add(void *tree, chord_name name, const double *from, const double *to);
/* After the last chord. */
bool chord_tree_close(chord_tree *tree);
void chord_tree_free(chord_tree *tree);

typedef struct chord_crossing {
    chord_name name;
    double part, own_part; /* of the tree's chord, and of the one that was asked about */
    double sine;           /* of the angle between them */
} chord_crossing;

typedef void (*crossing_visitor)(void *context, chord_crossing found);
void chord_tree_cross(const chord_tree *tree, const double *from, const double *to,
                      crossing_visitor visit, void *context);

#endif
