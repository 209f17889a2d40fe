/* Guesses the numbers at one point of a cycle as elements of a number field.
 *
 * The points of a cycle are conjugates, so its symmetric functions lie in a field Q(s) whose degree
 * is smaller by the period, and is most often that of the parameter. Only they are guessed. A
 * combination t of the numbers then has a polynomial c over Q(s), and each number is g(t)/c'(t). */
#ifndef BIFMAP_SYMBOLIC_RECOGNITION_H
#define BIFMAP_SYMBOLIC_RECOGNITION_H

#include "base/notes.h"
#include "proof/certify/balls.h"
#include "proof/symbolic/number_field.h"

typedef struct cycle_digits {
    const arb_mat_struct *values; /* a row for each number, and a column for each conjugate point */
    slong parameter;              /* its row */
    const fmpz_poly_struct *minimal; /* the guess at its polynomial */
    slong most_degree, precision;
    watcher watch;
} cycle_digits;

/* Sets the field's relations, and for the first column each number and a ball that is proven to
 * hold it, with s and t as certain real roots. That these are the numbers meant is not proven. */
bool recognise(const cycle_digits *given, number_field *k, fmpq_mpoly_struct *numbers,
               arb_ptr balls);

#endif
