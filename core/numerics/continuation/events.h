/* All the events of one step: located, merged where they coincide, and in order. */
#ifndef BIFMAP_CONTINUATION_EVENTS_H
#define BIFMAP_CONTINUATION_EVENTS_H

#include "numerics/continuation/corrector.h"
#include "numerics/continuation/monitor.h"

typedef struct events events;

typedef enum step_kind {
    STEP_ORDINARY,
    STEP_LAST, /* it ends exactly on a limit beyond which the curve cannot be followed */
    STEP_LEAP  /* it is tiny, and nothing can be computed inside it */
} step_kind;

events *events_create(arena *memory, corrector *c, const monitor *signs);

/* False if one could not be located: the step is then to be taken again, shorter. */
bool events_find(events *list, step taken, step_kind kind);
size_t events_count(const events *list);
event *events_at(events *list, size_t index);

#endif
