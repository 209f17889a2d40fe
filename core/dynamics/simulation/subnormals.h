/* A population that dies out passes through the subnormal numbers, below 1e-308, on which
 * arithmetic can be a hundred times slower. Simulations treat them as zero. */
#ifndef BIFMAP_SIMULATION_SUBNORMALS_H
#define BIFMAP_SIMULATION_SUBNORMALS_H

#include <stdint.h>

/* For the calling thread. Returns the mode to restore. */
uint64_t subnormals_flush(void);
void subnormals_restore(uint64_t mode);

#endif
