#include "numerics/continuation/path.h"

#include <stdlib.h>

void effort_add(effort *total, const effort *part) {
    total->steps += part->steps;
    total->newton_iterations += part->newton_iterations;
    total->seconds += part->seconds;
    for (size_t i = 0; i < REJECTION_COUNT; i++)
        total->rejections[i] += part->rejections[i];
}

double *path_add(path *rows, unsigned label) {
    const size_t width = rows->size + rows->kept_count;
    if (!LIST_RESERVE(rows->values, width) || !LIST_PUSH(rows->labels, label))
        return NULL;
    rows->values.count += width;
    return rows->values.items + rows->values.count - width;
}

void path_reverse(path *rows) {
    const size_t width = rows->size + rows->kept_count, count = path_count(rows);
    for (size_t first = 0; first < count / 2; first++) {
        const size_t last = count - 1 - first;
        double *a = rows->values.items + first * width, *b = rows->values.items + last * width;
        for (size_t i = 0; i < width; i++) {
            const double value = a[i];
            a[i] = b[i];
            b[i] = value;
        }
        const unsigned label = rows->labels.items[first];
        rows->labels.items[first] = rows->labels.items[last];
        rows->labels.items[last] = label;
    }
}

void path_free(path *rows) {
    free(rows->values.items);
    free(rows->labels.items);
    *rows = (path){0};
}

const char *end_name(end_reason reason) {
    static const char *const names[] = {[END_NONE] = "stalled",
                                        [END_RANGE] = "range",
                                        [END_BOUNDS] = "bounds",
                                        [END_CLOSED] = "closed",
                                        [END_DOMAIN] = "domain",
                                        [END_DIVERGED] = "diverged",
                                        [END_DEGENERATE] = "degenerate",
                                        [END_JOINED] = "joined",
                                        [END_STOP_AT] = "stop_at",
                                        [END_MAX_POINTS] = "max_points",
                                        [END_STALLED] = "stalled",
                                        [END_INTERRUPTED] = "interrupted",
                                        [END_JUMP] = "jump",
                                        [END_BORDER] = "border"};
    return names[reason];
}

const char *rejection_name(rejection reason) {
    static const char *const names[REJECTION_COUNT] = {
        [REJECTED_NO_POINT] = "Newton's method found no point",
        [REJECTED_NEAR_SINGULAR] = "the equations were nearly singular",
        [REJECTED_TURN] = "the curve turned too sharply",
        [REJECTED_UNRESOLVED] = "a test function changed too fast",
        [REJECTED_ON_ZERO] = "the step ended on a special point",
        [REJECTED_NOT_LOCATED] = "a special point could not be located"};
    return names[reason];
}
