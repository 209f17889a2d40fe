/* Pseudo-arclength steps along a curve, each as long as can be trusted. */
#ifndef BIFMAP_CONTINUATION_STEPPER_H
#define BIFMAP_CONTINUATION_STEPPER_H

#include "numerics/continuation/events.h"
#include "numerics/continuation/recorder.h"

typedef struct stepper stepper;

/* Steps and rejections are counted in `cost`. */
stepper *stepper_create(arena *memory, metric *lengths, corrector *c, recorder *r, effort *cost);

/* Sets off from `start` along its tangent, with a first step of at most `longest`. */
void stepper_begin(stepper *s, const sample *start, double longest);
/* The same for a curve of whose test functions only the signs count, with this first step. */
void stepper_resume(stepper *s, const sample *start, double length);
double stepper_length(const stepper *s);
/* Takes one step and records it. END_NONE if the curve goes on. */
end_reason stepper_advance(stepper *s);
const sample *stepper_position(const stepper *s);

#endif
