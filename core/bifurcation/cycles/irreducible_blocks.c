#include "bifurcation/cycles/irreducible_blocks.h"

#include "base/vector.h"

/* Of the scale: clear of an entry's chance zero, and mostly still inside the map's domain. */
#define ASIDE 1e-3

const size_t *blocks_find(arena *memory, const cycle_spec *spec, shooting *equations,
                          const double *u, const double *scale, const bool *held) {
    const size_t n = spec->plugin->variable_count, states = cycle_states(spec);
    size_t *leader = ARENA_NEW(memory, size_t, n);
    bool *acts = ARENA_NEW(memory, bool, n *n);
    double *near = arena_doubles(memory, cycle_size(spec));
    if (memory->failed)
        return NULL;
    /* An entry may be zero at u by chance, so points around it are looked at too. */
    for (int side = -1; side <= 1; side++) {
        for (size_t i = 0; i < cycle_size(spec); i++)
            near[i] = i < states && held[i % n]
                          ? 0
                          : u[i] + side * ASIDE * scale[i] * (0.5 + scatter(12, i));
        if (shooting_differentiate(equations, near, scale))
            for (size_t at = 0; at < states * n; at++)
                acts[at % (n * n)] |= shooting_linear_part(equations).blocks[at] != 0;
    }
    for (size_t through = 0; through < n; through++) /* Warshall's transitive closure */
        for (size_t i = 0; i < n; i++)
            for (size_t j = 0; acts[i * n + through] && j < n; j++)
                acts[i * n + j] |= acts[through * n + j];
    for (size_t i = 0; i < n; i++)
        while (leader[i] < i && !(acts[i * n + leader[i]] && acts[leader[i] * n + i]))
            leader[i]++;
    return leader;
}
