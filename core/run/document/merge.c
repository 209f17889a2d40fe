#include "run/document/merge.h"

#include "base/index.h"
#include "base/names.h"

#include <string.h>

typedef struct merger {
    entry *result;
    hash_index seen;
} merger;

static bool add_pair(merger *m, const entry *key, const entry *value, bool replaces) {
    entry *to = m->result;
    const spelling name = name_spelling(key->text, strlen(key->text));
    const uint64_t hash = hash_bytes(HASH_START, name.text, strlen(name.text));
    size_t probe = 0;
    for (uint32_t at = 0; index_next(&m->seen, hash, &probe, &at);)
        if (name_find(key->text, &to->keys[at]->text, 1) == 0) {
            to->values[at] = replaces ? value : to->values[at];
            return true;
        }
    to->keys[to->count] = key;
    to->values[to->count] = value;
    return index_add(&m->seen, hash, (uint32_t)to->count++);
}

static bool add_mappings(merger *m, const entry *const *sources, size_t count) {
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < sources[i]->count; j++)
            if (!add_pair(m, sources[i]->keys[j], sources[i]->values[j], false))
                return false;
    return true;
}

bool merge_expand(entry *mapping, arena *memory, failure *why) {
    const entry own = *mapping;
    size_t at = 0;
    while (at < own.count && !own.keys[at]->merges)
        at++;
    if (at == own.count)
        return true;
    const bool several = own.values[at]->kind == ENTRY_LIST;
    const entry *const *sources = several ? own.values[at]->values : &own.values[at];
    const size_t source_count = several ? own.values[at]->count : 1;
    size_t room = own.count;
    for (size_t i = 0; i < source_count; i++) {
        if (sources[i]->kind != ENTRY_MAPPING)
            return FAIL_AT(why, own.keys[at]->where,
                           "'<<' merges only mappings; write '<<: *name' or '<<: [*one, *two]'");
        room += sources[i]->count;
    }
    mapping->keys = ARENA_NEW(memory, const entry *, room);
    mapping->values = ARENA_NEW(memory, const entry *, room);
    mapping->count = 0;
    merger m = {.result = mapping};
    bool ok = !memory->failed;
    for (size_t i = 0; ok && i < own.count; i++)
        ok = i == at ? add_mappings(&m, sources, source_count)
                     : add_pair(&m, own.keys[i], own.values[i], true);
    index_free(&m.seen);
    return ok || FAIL_MEMORY(why);
}
