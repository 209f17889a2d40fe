#include "run/document/merge.h"

#include "base/name_set.h"

static bool add_pair(entry *to, name_set *seen, const entry *key, const entry *value,
                     bool replaces) {
    const size_t at = name_set_enter(seen, key->text);
    const bool is_new = at == to->count;
    if (is_new)
        to->keys[to->count++] = key;
    if (is_new || (replaces && at != NOT_FOUND))
        to->values[at] = value;
    return at != NOT_FOUND;
}

static bool add_mappings(entry *to, name_set *seen, const entry *const *sources, size_t count) {
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < sources[i]->count; j++)
            if (!add_pair(to, seen, sources[i]->keys[j], sources[i]->values[j], false))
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
    name_set seen = {0};
    bool ok = !memory->failed;
    for (size_t i = 0; ok && i < own.count; i++)
        ok = i == at ? add_mappings(mapping, &seen, sources, source_count)
                     : add_pair(mapping, &seen, own.keys[i], own.values[i], true);
    name_set_free(&seen);
    return ok || FAIL_MEMORY(why);
}
