/* Points of a curve: predicting one, correcting it on a hyperplane, and examining it.
 *
 * The hyperplanes are normal to one row vector, and a point's offset from another is that row times
 * their difference. The row is scaled so that offsets are close to arclength. */
#ifndef BIFMAP_CONTINUATION_CORRECTOR_H
#define BIFMAP_CONTINUATION_CORRECTOR_H

#include "numerics/continuation/metric.h"
#include "numerics/solve/newton.h"

typedef struct corrector corrector;

void sample_init(sample *point, arena *memory, const curve *shape);
void sample_copy(const curve *shape, const sample *from, sample *to);

/* The corrector lives in `memory`, and needs corrector_free before that is released. */
corrector *corrector_create(arena *memory, metric *lengths);
void corrector_free(corrector *c);
const metric *corrector_metric(const corrector *c);
size_t corrector_iterations(const corrector *c);

/* Hyperplanes normal to a unit tangent. */
void corrector_aim(corrector *c, const double *tangent);
/* Hyperplanes on which one unknown is constant; `rate` is its entry in the tangent. */
void corrector_aim_at(corrector *c, size_t unknown, double rate);
double corrector_offset(const corrector *c, const double *from, const double *to);

/* The point at `offset` from `from` on its tangent; or, if `to` is not NULL, on the cubic that has
 * the positions and tangents of both. */
void corrector_predict(const corrector *c, const sample *from, const sample *to, double offset,
                       double *u);
/* Moves u onto the curve within its hyperplane, by no more than `reach`. It fails beyond a border.
 */
newton_outcome corrector_correct(corrector *c, double reach, double *u);
newton_outcome corrector_correct_anywhere(corrector *c, double reach, double *u);

/* Fills in all of `point` from its u. The curve's extras are expected to lie `fraction` of the way
 * from those of `from` (NULL at the start) to those of `to`. */
bool corrector_examine(corrector *c, const sample *from, const sample *to, double fraction,
                       sample *point);
/* The same where G' is singular: the caller sets the tangent, uncertainty and orientation. */
bool corrector_observe(corrector *c, const sample *from, const sample *to, double fraction,
                       sample *point);

/* Just after corrector_examine: raises the point's uncertainty to the worst of several patterns of
 * rounding. Beside a crossing of two curves one direction matters, which one pattern may miss. */
void corrector_review_uncertainty(corrector *c, sample *point);
/* Raises the noise of each test function to what rounding is seen to do to it, and returns the same
 * for the parameters. */
double corrector_measure(corrector *c, sample *point);

/* Whether the curve's domain ends within `distance` of u. */
bool corrector_near_edge(corrector *c, const double *u, double distance);

#endif
