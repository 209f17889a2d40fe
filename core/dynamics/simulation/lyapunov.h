/* Lyapunov exponents, in nats per step and in descending order. They are NaN where the orbit meets
 * a point without a derivative, and -INFINITY where a direction collapses exactly. A step is a
 * whole period of any forcing, and is taken season by season. */
#ifndef BIFMAP_SIMULATION_LYAPUNOV_H
#define BIFMAP_SIMULATION_LYAPUNOV_H

#include "base/notes.h"
#include "bifmap/plugin.h"

typedef struct lyapunov lyapunov;

/* How many are reported: all, or of a large model the leading few. */
size_t lyapunov_count(const bifmap_plugin *plugin);

/* For the `count` largest exponents. */
lyapunov *lyapunov_create(arena *memory, const bifmap_plugin *plugin, size_t count);

typedef struct orbit_piece {
    const double *from, *parameters;
    const double *scale; /* a typical size for each variable */
    size_t settling;     /* steps in which the frame only turns into place */
    size_t steps;
} orbit_piece;

/* By QR steps along the orbit. False if the watcher stopped it. */
bool lyapunov_of_orbit(lyapunov *work, orbit_piece piece, watcher watch, double *exponents);
/* The same, and the states after `piece.from` are written to `trail`, unless that is NULL. Their
 * number is *reached, which falls short where the map or its derivative has no value. */
bool lyapunov_of_trail(lyapunov *work, orbit_piece piece, watcher watch, double *exponents,
                       double *trail, size_t *reached);
/* Of a cycle of `piece.steps` points, from its multipliers, and so without the error of a finite
 * orbit. False if memory runs out. */
bool lyapunov_of_cycle(lyapunov *work, orbit_piece piece, double *exponents);
/* The same for a large model, by QR steps round and round
 * the cycle. False if the watcher stopped it. */
bool lyapunov_of_laps(lyapunov *work, orbit_piece piece, watcher watch, double *exponents);
/* Whether a cycle that seems stable by those exponents may not be. */
bool lyapunov_of_laps_is_doubtful(double largest, size_t n);

#endif
