#include "dynamics/attractors/attractor.h"

#include <stdio.h>

attractor_words attractor_describe(const attractor *one) {
    attractor_words words;
    if (one->period > 1)
        snprintf(words.text, sizeof words.text, "%zu-cycle", one->period);
    else
        snprintf(words.text, sizeof words.text, "%s",
                 one->period ? "fixed point" : orbit_kind_name(one->kind));
    return words;
}
