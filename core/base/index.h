/* A hash table from a key's hash to the positions of the items that may have that key. The caller
 * keeps the items and compares the keys. */
#ifndef BIFMAP_BASE_INDEX_H
#define BIFMAP_BASE_INDEX_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Starts zeroed. */
typedef struct hash_index {
    struct index_slot *slots;
    size_t count, capacity;
} hash_index;

bool index_add(hash_index *index, uint64_t hash, uint32_t position);
/* Gives each candidate in turn; *probe starts at 0. */
bool index_next(const hash_index *index, uint64_t hash, size_t *probe, uint32_t *position);
void index_free(hash_index *index);

#endif
