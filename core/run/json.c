#include "run/json.h"

#include "base/text.h"

#include <float.h>
#include <math.h>

static void drop(json_t **container) {
    json_decref(*container);
    *container = NULL;
}

void json_put(json_t **container, const char *key, json_t *value) {
    if (json_object_set_new(*container, key, value) != 0)
        drop(container);
}

void json_push(json_t **container, json_t *value) {
    if (json_array_append_new(*container, value) != 0)
        drop(container);
}

json_t *json_of_number(double value) {
    return isfinite(value) ? json_real(value + 0.0) : json_null();
}

json_t *json_of_numbers(size_t count, const double *values) {
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++)
        json_push(&list, json_of_number(values[i]));
    return list;
}

json_t *json_of_count(size_t value) {
    return json_integer((json_int_t)value);
}

json_t *json_of_text(const char *string) {
    if (!string)
        return json_null();
    text valid = {0};
    text_add_valid(&valid, string);
    json_t *result = valid.failed ? NULL : json_string(text_string(&valid));
    text_free(&valid);
    return result;
}

json_t *json_of_named(size_t count, const char *const *names, const double *values) {
    json_t *object = json_object();
    for (size_t i = 0; i < count; i++)
        json_put(&object, names[i], json_of_number(values[i]));
    return object;
}

json_t *json_of_pairs(size_t count, const double *values) {
    if (count && !values)
        return json_null();
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++)
        json_push(&list, json_of_numbers(2, values + 2 * i));
    return list;
}

void put_json(datum *to, const char *key, json_t *taken) {
    if (!to || to->memory->failed)
        json_decref(taken);
    else if (key ? json_object_set_new(to->value, key, taken)
                 : json_array_append_new(to->value, taken))
        to->memory->failed = true;
}

/* NULL once memory has run out, since `value` may then have been freed. */
static datum *inside(const datum *outer, json_t *value) {
    if (!outer || outer->memory->failed || !value)
        return NULL;
    return arena_copy(outer->memory, &(datum){value, outer->view, outer->memory}, sizeof *outer);
}

datum *datum_at(const datum *record, const char *key) {
    return record ? inside(record, json_object_get(record->value, key)) : NULL;
}

datum *put_record(datum *to, const char *key) {
    json_t *record = json_object();
    put_json(to, key, record);
    return inside(to, record);
}

datum *put_list(datum *to, const char *key) {
    json_t *list = json_array();
    put_json(to, key, list);
    return inside(to, list);
}

void put_flag(datum *to, const char *key, bool value) {
    put_json(to, key, json_boolean(value));
}

void put_count(datum *to, const char *key, size_t value) {
    put_json(to, key, json_of_count(value));
}

void put_integer(datum *to, const char *key, double value) {
    put_json(to, key,
             fabs(value) < 1 / DBL_EPSILON ? json_integer((json_int_t)value) : json_null());
}

void put_number(datum *to, const char *key, double value) {
    put_json(to, key, json_of_number(value));
}

void put_text(datum *to, const char *key, const char *string) {
    put_json(to, key, json_of_text(string));
}

void put_texts(datum *to, const char *key, size_t count, const char *const *strings) {
    datum *list = put_list(to, key);
    for (size_t i = 0; i < count; i++)
        put_text(list, NULL, strings[i]);
}

void put_numbers(datum *to, const char *key, size_t count, const double *values) {
    put_json(to, key, values ? json_of_numbers(count, values) : json_null());
}

void put_state(datum *to, const char *key, const double *state) {
    const double *values = to && state ? view_of_state(to->view, state, to->memory) : NULL;
    put_json(to, key,
             values ? json_of_named(to->view->count, to->view->names, values) : json_null());
}

void put_cycle(datum *to, size_t period, const double *states) {
    put_state(to, "state", states);
    datum *points = period > 1 ? put_list(to, "cycle") : NULL;
    for (size_t stage = 0; points && stage < period; stage++)
        put_state(points, NULL, states + stage * to->view->plugin->variable_count);
}
