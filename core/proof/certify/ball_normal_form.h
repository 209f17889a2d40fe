/* The coefficients of bifurcation/normal_forms/codim1.h, in ball arithmetic. */
#ifndef BIFMAP_CERTIFY_BALL_NORMAL_FORM_H
#define BIFMAP_CERTIFY_BALL_NORMAL_FORM_H

#include "proof/certify/defining.h"

/* Encloses a (by its size), b or d, for a proven box. Fails where that has no value: at a Jordan
 * block, beside another multiplier of 1, and at a strong resonance. */
bool ball_normal_form(const proof_task *task, ball_map *map, const defining *system, arb_srcptr box,
                      slong precision, arb_t coefficient);

#endif
