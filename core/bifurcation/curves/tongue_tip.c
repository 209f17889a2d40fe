#include "bifurcation/curves/tongue_tip.h"

#include "base/vector.h"
#include "model/evaluation/turns.h"

#include <complex.h>

/* The resonant Fourier coefficient of one variable, taken once a lap. */
typedef struct phase {
    rotation_number rotation;
    size_t variable, lap;
    const double *origin;
    double complex first;
} phase;

static double complex weight(const phase *h, size_t lap) {
    const double angle = 2 * M_PI * (double)(h->rotation.turns * lap) / (double)h->rotation.laps;
    return cos(angle) - sin(angle) * (double complex)I;
}

static double complex coefficient(const phase *h, const double *u) {
    double complex sum = 0;
    for (size_t j = 0; j < h->rotation.laps; j++)
        sum += weight(h, j) * (u[j * h->lap + h->variable] - h->origin[j]);
    return sum;
}

static bool drift(void *self, const double *u, const double *scale, double *g, double *noise) {
    const phase *h = self;
    const double unit = scale[h->variable];
    *g = cimag(coefficient(h, u) * conj(h->first)) / (cabs(h->first) * unit);
    *noise = FEW_ULPS * (double)h->rotation.laps * larger(1, fabs(u[h->variable]) / unit);
    return isfinite(*g);
}

extra_equation tongue_tip_equation(arena *memory, const entrance *edge, const double *u) {
    const size_t laps = edge->rotation.laps, lap = cycle_states(&edge->spec) / laps;
    phase *best = ARENA_NEW(memory, phase, 1);
    for (size_t i = 0; i < edge->spec.plugin->variable_count; i++) {
        double *origin = arena_doubles(memory, laps);
        if (memory->failed)
            break;
        /* An angle's laps may lie on different turns. */
        for (size_t j = 0; j < laps; j++)
            origin[j] =
                u[j * lap + i] - turn_difference(edge->spec.plugin, i, u[j * lap + i], u[i]);
        phase own = {edge->rotation, i, lap, origin, 0};
        own.first = coefficient(&own, u) / edge->scale[i];
        if (!i || cabs(own.first) > cabs(best->first))
            *best = own;
    }
    return (extra_equation){best, drift, NULL};
}
