/* The coefficients of the codimension-two normal forms, in the conventions of Kuznetsov and Meijer
 * (and MatContM). docs/methods.md has the formulas. */
#ifndef BIFMAP_BIFURCATION_CODIMENSION_TWO_H
#define BIFMAP_BIFURCATION_CODIMENSION_TWO_H

#include "bifurcation/diagram.h"
#include "bifurcation/forms.h"

/* After forms_begin at the point: sets its `coefficients`. False if it is no point of its type
 * after all, since a double multiplier has two eigenvectors. */
bool codimension_two_coefficients(forms *f, special_point *point);

#endif
