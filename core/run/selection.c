#include "run/selection.h"

#include "base/files.h"
#include "base/names.h"
#include "run/fields.h"

#include <string.h>

typedef enum relation { UNRELATED, MEANT, DELAYED } relation;

static relation relation_of(const spelling *key, const char *name) {
    const spelling own = name_spelling(name, strlen(name));
    const size_t length = strlen(key->text);
    const char *rest = own.text + length;
    if (strncmp(own.text, key->text, length) != 0 || (*rest && !strchr("[(", *rest)))
        return UNRELATED;
    return strchr(rest, '(') ? DELAYED : MEANT;
}

static size_t count_meant(const spelling *key, name_list among) {
    size_t count = 0;
    for (size_t i = 0; i < among.count; i++)
        count += relation_of(key, among.names[i]) == MEANT;
    return count;
}

bool selection_matches(const char *key, name_list among) {
    const spelling spelled = name_spelling(key, strlen(key));
    return count_meant(&spelled, among) > 0;
}

/* The position of the variable whose earlier value this is. The search begins at `hint`, the last
 * answer, since an array's earlier values come in the order of its elements. */
static size_t present_of(name_list among, size_t delayed, size_t *hint) {
    const char *name = among.names[delayed];
    const size_t length = strcspn(name, "(");
    for (size_t tried = 0; tried < delayed; tried++) {
        const size_t i = (*hint + tried) % delayed;
        if (strncmp(among.names[i], name, length) == 0 && !among.names[i][length])
            return *hint = i;
    }
    return delayed;
}

typedef LIST(const entry *) entry_list;

static bool gather(const entry *value, entry_list *all, failure *why) {
    entry_span items;
    if (value->kind != ENTRY_LIST)
        return LIST_PUSH(*all, value) || FAIL_MEMORY(why);
    if (!field_list(&value, &items, why))
        return false;
    for (size_t i = 0; i < items.count; i++)
        if (!gather(items.items[i], all, why))
            return false;
    return true;
}

/* A variable's present value and then its earlier ones, from a list. */
static bool select_history(const entry *key, const entry *value, name_list among,
                           const entry **chosen, failure *why) {
    const spelling spelled = name_spelling(key->text, strlen(key->text));
    size_t count = 0;
    for (size_t i = 0; i < among.count; i++)
        if (relation_of(&spelled, among.names[i]) != UNRELATED) {
            chosen[i] = count < value->count ? value->values[count] : NULL;
            count++;
        }
    return field_commas(value, value->count > count, why) &&
           (count == value->count ||
            FAIL_AT(
                why, value->where,
                "'%.80s' has %zu values with its earlier ones, and this list has %zu; give them "
                "all, from the present backwards, or one value for all",
                key->text, count, value->count));
}

static bool has_history(const char *key, name_list among) {
    const spelling spelled = name_spelling(key, strlen(key));
    for (size_t i = 0; i < among.count; i++)
        if (relation_of(&spelled, among.names[i]) == DELAYED)
            return name_find(key, among.names, among.count) != NOT_FOUND;
    return false;
}

bool select_key(const entry *key, const entry *value, name_list among, list_meaning lists,
                const entry **chosen, failure *why) {
    const spelling spelled = name_spelling(key->text, strlen(key->text));
    const size_t meant = count_meant(&spelled, among);
    size_t unused = 0;
    const size_t stem = name_length(key->text);
    if (!meant && strpbrk(key->text + stem, "ijt") && !strchr(key->text, '-') &&
        strcmp(among.what, "variable") == 0 &&
        selection_matches(path_format("%.*s", (int)stem, key->text).text, among))
        return FAIL_AT(why, key->where,
                       "'%.80s' names no single value; write %.*s alone. A start's formula may use "
                       "the indices i and j, and the time t",
                       key->text, (int)stem, key->text);
    if (!meant)
        return field_choice(key, among.what, among.names, among.count, &unused, why);
    if (lists == LIST_OF_ELEMENTS && value->kind == ENTRY_LIST && has_history(key->text, among))
        return select_history(key, value, among, chosen, why);
    const bool listed = lists == LIST_OF_ELEMENTS && value->kind == ENTRY_LIST &&
                        name_find(key->text, among.names, among.count) == NOT_FOUND;
    entry_list items = {0};
    bool ok = !listed || gather(value, &items, why);
    if (ok && listed && items.count != meant)
        ok = FAIL_AT(
            why, value->where,
            "'%.80s' has %zu elements, and this list has %zu; give them all, or one value for all",
            key->text, meant, items.count);
    for (size_t i = 0, taken = 0, hint = 0; ok && i < among.count; i++) {
        const relation found = relation_of(&spelled, among.names[i]);
        if (found != UNRELATED)
            chosen[i] = found == DELAYED ? chosen[present_of(among, i, &hint)]
                        : items.items    ? items.items[taken++]
                                         : value;
    }
    free(items.items);
    return ok;
}

bool select_by_name(const entry *mapping, name_list among, list_meaning lists, const entry **chosen,
                    failure *why) {
    for (int exactness = 0; exactness < 3; exactness++)
        for (size_t i = 0; mapping && i < mapping->count; i++) {
            const char *key = mapping->keys[i]->text;
            if ((strchr(key, '(') ? 2 : strchr(key, '[') != NULL) == exactness &&
                !select_key(mapping->keys[i], mapping->values[i], among, lists, chosen, why))
                return false;
        }
    return true;
}

bool select_state(const entry *value, name_list among, const entry **chosen, failure *why) {
    if (!value || entry_empty(value))
        return true;
    if (value->kind == ENTRY_MAPPING)
        return select_by_name(value, among, LIST_OF_ELEMENTS, chosen, why);
    entry_span given;
    size_t present = among.count;
    while (present > 0 && strchr(among.names[present - 1], '('))
        present--;
    if (!field_list(&value, &given, why) || !field_commas(value, given.count > among.count, why))
        return false;
    if (given.count != among.count && given.count != present)
        return FAIL_AT(why, value->where,
                       "the model has %zu variables; give each by name, as in {%.*s: 0.5}", present,
                       (int)name_length(among.names[0]), among.names[0]);
    for (size_t i = 0, hint = 0; i < among.count; i++)
        chosen[i] = i < given.count ? given.items[i] : chosen[present_of(among, i, &hint)];
    return true;
}

bool selected_numbers(const entry *const *chosen, size_t count, double *values, failure *why) {
    for (size_t i = 0; i < count; i++)
        if (i > 0 && chosen[i] && chosen[i] == chosen[i - 1])
            values[i] = values[i - 1];
        else if (!field_number(chosen[i], &values[i], why))
            return false;
    return true;
}
