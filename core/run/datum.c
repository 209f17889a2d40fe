#include "run/datum.h"

#include <float.h>
#include <math.h>
#include <string.h>

datum *datum_root(datum_kind kind, arena *memory) {
    datum *root = ARENA_NEW(memory, datum, 1);
    if (root)
        *root = (datum){.kind = kind, .memory = memory};
    return root;
}

datum *datum_at(const datum *record, const char *key) {
    datum *field = record ? record->first : NULL;
    while (field && strcmp(field->key, key) != 0)
        field = field->next;
    return field;
}

static datum *put(datum *to, const char *key, datum value) {
    if (!to || to->memory->failed)
        return NULL;
    datum *slot = key ? datum_at(to, key) : NULL;
    if (!slot) {
        datum **link = to->latest ? &to->latest->next : &to->first;
        slot = ARENA_NEW(to->memory, datum, 1);
        if (!slot || (key && !(slot->key = arena_copy(to->memory, key, strlen(key)))))
            return NULL;
        slot->next = *link;
        *link = slot;
    }
    value.key = slot->key;
    value.next = slot->next;
    value.memory = to->memory;
    *slot = value;
    return to->latest = slot;
}

datum *put_record(datum *to, const char *key) {
    return put(to, key, (datum){.kind = DATUM_RECORD});
}

datum *put_list(datum *to, const char *key) {
    return put(to, key, (datum){.kind = DATUM_LIST});
}

datum *put_null(datum *to, const char *key) {
    return put(to, key, (datum){.kind = DATUM_NULL});
}

datum *put_flag(datum *to, const char *key, bool value) {
    return put(to, key, (datum){.kind = DATUM_FLAG, .number = value});
}

datum *put_count(datum *to, const char *key, size_t value) {
    return put_integer(to, key, (double)value);
}

datum *put_integer(datum *to, const char *key, double value) {
    return fabs(value) < 1 / DBL_EPSILON
               ? put(to, key, (datum){.kind = DATUM_INTEGER, .number = value})
               : put_null(to, key);
}

datum *put_number(datum *to, const char *key, double value) {
    return put(to, key, (datum){.kind = DATUM_NUMBER, .number = value});
}

datum *put_format(datum *to, const char *key, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *made = to ? arena_vformat(to->memory, format, arguments) : NULL;
    va_end(arguments);
    return put(to, key, (datum){.kind = DATUM_TEXT, .text = made});
}

datum *put_text(datum *to, const char *key, const char *string) {
    return string ? put_format(to, key, "%s", string) : put_null(to, key);
}

datum *put_texts(datum *to, const char *key, size_t count, const char *const *strings) {
    datum *list = put_list(to, key);
    for (size_t i = 0; i < count; i++)
        put_text(list, NULL, strings[i]);
    return list;
}

static datum *put_copy(datum *to, const char *key, datum array) {
    if (!to || (!array.values && array.count))
        return put_null(to, key);
    const size_t doubles = array.count * (array.kind == DATUM_PAIRS ? 2 : 1);
    array.values = arena_copy(to->memory, array.values, doubles * sizeof(double));
    return put(to, key, array);
}

datum *put_numbers(datum *to, const char *key, size_t count, const double *values) {
    return put_copy(to, key, (datum){.kind = DATUM_NUMBERS, .count = count, .values = values});
}

datum *put_pairs(datum *to, const char *key, size_t count, const double *values) {
    return put_copy(to, key, (datum){.kind = DATUM_PAIRS, .count = count, .values = values});
}

datum *put_named(datum *to, const char *key, size_t count, const char *const *names,
                 const double *values) {
    return put_copy(to, key,
                    (datum){.kind = DATUM_NAMED, .count = count, .values = values, .names = names});
}

datum *put_state(datum *to, const char *key, const double *state) {
    return put(to, key, (datum){.kind = state ? DATUM_STATE : DATUM_NULL, .values = state});
}

void put_cycle(datum *to, size_t variables, size_t period, const double *states) {
    put_state(to, "state", states);
    datum *points = period > 1 ? put_list(to, "cycle") : NULL;
    for (size_t stage = 0; points && stage < period; stage++)
        put_state(points, NULL, states + stage * variables);
}

void put_fields(datum *to, const datum *from) {
    for (const datum *field = from ? from->first : NULL; field; field = field->next)
        put(to, field->key, *field);
}

void worded(datum *value, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (value)
        value->words = arena_vformat(value->memory, format, arguments);
    va_end(arguments);
}

void put_words(datum *to, const char *key, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (to)
        put(to, key,
            (datum){.words = arena_vformat(to->memory, format, arguments), .hidden = true});
    va_end(arguments);
}
