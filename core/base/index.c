#include "base/index.h"

#include <stdlib.h>

struct index_slot {
    uint32_t tag; /* never 0 in a used slot */
    uint32_t position;
};

static uint32_t tag_of(uint64_t hash) {
    return (uint32_t)(hash ^ hash >> 32) | UINT32_C(1) << 31;
}

static void insert(hash_index *index, struct index_slot slot) {
    size_t at = slot.tag;
    while (index->slots[at & (index->capacity - 1)].tag)
        at++;
    index->slots[at & (index->capacity - 1)] = slot;
    index->count++;
}

bool index_add(hash_index *index, uint64_t hash, uint32_t position) {
    if (2 * index->count >= index->capacity) {
        hash_index larger = {.capacity = index->capacity ? 2 * index->capacity : 64};
        larger.slots = calloc(larger.capacity, sizeof *larger.slots);
        if (!larger.slots)
            return false;
        for (size_t i = 0; i < index->capacity; i++)
            if (index->slots[i].tag)
                insert(&larger, index->slots[i]);
        free(index->slots);
        *index = larger;
    }
    insert(index, (struct index_slot){tag_of(hash), position});
    return true;
}

bool index_next(const hash_index *index, uint64_t hash, size_t *probe, uint32_t *position) {
    const uint32_t tag = tag_of(hash);
    while (index->capacity) {
        const struct index_slot slot = index->slots[(tag + (*probe)++) & (index->capacity - 1)];
        if (!slot.tag)
            break;
        if (slot.tag == tag) {
            *position = slot.position;
            return true;
        }
    }
    return false;
}

void index_free(hash_index *index) {
    free(index->slots);
    *index = (hash_index){0};
}
