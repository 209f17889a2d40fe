/* The coefficients of the codimension-two normal forms, in the conventions of Kuznetsov and Meijer
 * (and MatContM). docs/normal-forms.md has the formulas. */
#ifndef BIFMAP_NORMAL_FORMS_CODIM2_H
#define BIFMAP_NORMAL_FORMS_CODIM2_H

#include "bifurcation/diagram/diagram.h"
#include "bifurcation/normal_forms/multilinear.h"

/* After forms_begin at the point: sets its `coefficients`. False if it is no point of its type
 * after all, since a double multiplier has two eigenvectors. */
bool codim2_coefficients(forms *f, special_point *point);

#endif
