/* Holds the thresholds of one fixed point against the map. A threshold is approached and never
 * reached, since the point's formulas or equations are often singular on it. */
#ifndef BIFMAP_SYMBOLIC_CHECK_THRESHOLDS_H
#define BIFMAP_SYMBOLIC_CHECK_THRESHOLDS_H

#include "proof/symbolic/check_probes.h"

typedef struct threshold_claims {
    point_type type;
    claim equation, provided;
    claim solved;     /* all the solutions: one of them gives each zero of the equation */
    claim *solutions; /* each one alone */
    size_t attempts;
    bool idle_zero; /* at some zero of the equation nothing happens, and nothing is claimed */
} threshold_claims;

typedef struct threshold_check {
    locator *point;
    threshold_claims *each;
    size_t count;
    claim complete;           /* the map has no others */
    size_t bisections, moved; /* the parameter of the search in hand */
    point_probe steps[3];
} threshold_check;

threshold_check threshold_check_of(locator *point, const vocabulary *words,
                                   const point_formulas *printed);

/* Moves a parameter from the located probe `from` towards a zero of the equation, and judges the
 * threshold there. If it gets there, `sides` are set to unlocated probes on either side. */
bool threshold_approach(threshold_check *c, threshold_claims *t, const point_probe *from,
                        point_probe sides[2]);
/* Moves the chosen parameter from the linear probe `from`, and looks for a multiplier that
 * crosses the unit circle at none of the thresholds. */
void threshold_search(threshold_check *c, const point_probe *from);

#endif
