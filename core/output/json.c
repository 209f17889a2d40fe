#include "output/json.h"

#include "base/text.h"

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
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++)
        json_push(&list, json_of_numbers(2, values + 2 * i));
    return list;
}

static json_t *json_of(const datum *value, const state_view *view, double *room) {
    switch (value->kind) {
    case DATUM_NULL: return json_null();
    case DATUM_FLAG: return json_boolean(value->number != 0);
    case DATUM_INTEGER: return json_integer((json_int_t)value->number);
    case DATUM_NUMBER: return json_of_number(value->number);
    case DATUM_TEXT: return json_of_text(value->text);
    case DATUM_NUMBERS: return json_of_numbers(value->count, value->values);
    case DATUM_PAIRS: return json_of_pairs(value->count, value->values);
    case DATUM_NAMED: return json_of_named(value->count, value->names, value->values);
    case DATUM_STATE:
        return json_of_named(view->count, view->names,
                             view_apply(view, (placed_state){.values = value->values}, room));
    default: break;
    }
    json_t *container = value->kind == DATUM_LIST ? json_array() : json_object();
    for (const datum *item = value->first; item; item = item->next) {
        if (value->kind == DATUM_LIST)
            json_push(&container, json_of(item, view, room));
        else if (!item->hidden)
            json_put(&container, item->key, json_of(item, view, room));
    }
    return container;
}

static int append(const char *bytes, size_t count, void *out) {
    text_append(out, bytes, count);
    return 0;
}

bool json_write(const datum *root, const state_view *view, text *out) {
    double *room = calloc(view_room(view) + 1, sizeof *room);
    json_t *whole = room ? json_of(root, view, room) : NULL;
    const bool ok = json_dump_callback(whole, append, out, JSON_INDENT(1)) == 0;
    json_decref(whole);
    free(room);
    text_add(out, "\n");
    return ok && !out->failed;
}
