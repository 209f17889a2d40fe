#include "run/fields.h"

#include "base/names.h"
#include "base/vector.h"
#include "model/equations/parse.h"
#include "model/evaluation/problem.h"

#include <string.h>
#include <strings.h>

const entry *field(const entry *mapping, const char *key) {
    for (size_t i = 0; mapping && mapping->keys && i < mapping->count; i++)
        if (strcmp(mapping->keys[i]->text, key) == 0)
            return mapping->values[i];
    return NULL;
}

const entry *unless_null(const entry *value) {
    return value && !value->null ? value : NULL;
}

bool field_mapping(const entry *value, const char *what, failure *why) {
    return !value || value->kind == ENTRY_MAPPING || entry_empty(value) ||
           FAIL_AT(why, value->where,
                   "%s must hold 'name: value' pairs; write each on its own line, or inside { }, "
                   "with a space after the colon",
                   what);
}

bool field_required(const entry *value, const char *what, const char *key, failure *why) {
    return field(value, key) || FAIL_AT(why, value->where, "%s has no '%s'; add it", what, key);
}

bool field_keys(const entry *value, const char *what, const char *const *keys, size_t required,
                failure *why) {
    if (value && value->kind == ENTRY_SCALAR && !value->null && !strchr(value->text, ':'))
        return FAIL_AT(why, value->where, "%s must hold 'name: value' pairs; write it as {%s: ...}",
                       what, keys[0]);
    if (!value || !field_mapping(value, what, why))
        return !value;
    size_t count = 0;
    while (keys[count])
        count++;
    for (size_t i = 0; i < value->count; i++) {
        const entry *key = value->keys[i];
        size_t known = 0;
        while (known < count && strcmp(key->text, keys[known]) != 0)
            known++;
        if (known == count)
            return FAIL_AT(why, key->where, "'%.80s' is not a key of %s; %s", key->text, what,
                           name_advice(key->text, keys, count).text);
    }
    for (size_t i = 0; i < required && i < count; i++)
        if (!field_required(value, what, keys[i], why))
            return false;
    return true;
}

bool field_text(const entry *value, const char **result, failure *why) {
    if (!value)
        return true;
    if (value->kind == ENTRY_EMPTY)
        return FAIL_AT(why, value->where, "a value is missing here; add one, or remove the key");
    if (value->kind != ENTRY_SCALAR)
        return FAIL_AT(why, value->where,
                       "a single value belongs here, not a %s; put quotes round an expression that "
                       "begins with a bracket",
                       value->kind == ENTRY_LIST ? "list" : "mapping");
    *result = value->text;
    return true;
}

bool field_optional_text(const entry *value, const char **result, failure *why) {
    return (value && value->null && value->kind == ENTRY_EMPTY) || field_text(value, result, why);
}

bool field_number(const entry *value, double *result, failure *why) {
    const char *typed = "";
    if (value && value->null)
        return FAIL_AT(why, value->where,
                       "a value is missing here; give a number in place of null");
    return !value ||
           (field_text(value, &typed, why) && parse_constant(typed, value->where, result, why));
}

bool field_positive(const entry *value, double *result, failure *why) {
    return !unless_null(value) ||
           (field_number(value, result, why) &&
            (*result > 0 || FAIL_AT(why, value->where,
                                    "%.80s is not positive; give a number above 0", value->text)));
}

bool field_count(const entry *value, size_t least, size_t most, size_t *result, failure *why) {
    double number = 0;
    if (!unless_null(value) || !field_number(value, &number, why))
        return !unless_null(value);
    if (number != floor(number) || number < (double)least || number > (double)most)
        return FAIL_AT(
            why, value->where,
            "%.80s cannot be used here; give a whole number from %zu to the limit of %zu",
            value->text, least, most);
    *result = (size_t)number;
    return true;
}

bool field_flag(const entry *value, bool *result, failure *why) {
    static const char *const words[] = {"false", "true", "no", "yes", "off", "on"};
    const char *typed = "";
    if (!unless_null(value) || !field_text(value, &typed, why))
        return !unless_null(value);
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (strcasecmp(typed, words[i]) == 0) {
            *result = i % 2;
            return true;
        }
    return FAIL_AT(why, value->where, "'%.80s' is neither true nor false; write one of those",
                   typed);
}

bool field_choice(const entry *value, const char *what, const char *const *names, size_t count,
                  size_t *result, failure *why) {
    const char *typed = "";
    if (!value || !field_text(value, &typed, why))
        return !value;
    *result = name_find(typed, names, count);
    return *result != NOT_FOUND || FAIL_AT(why, value->where, "there is no %s '%.80s'; %s", what,
                                           typed, name_advice(typed, names, count).text);
}

/* [2,5] may be two numbers. It is not if the list has too many, or has spaces after its other
 * commas.
 */
bool field_commas(const entry *list, bool too_many, failure *why) {
    const entry *glued = NULL;
    bool spaced = false;
    for (size_t i = 1; i < list->count; i++) {
        const entry *value = list->values[i], *before = list->values[i - 1];
        const size_t tight =
            before->where.column + utf8_length(before->text, strlen(before->text)) + 1;
        glued = value->glued && !glued ? value : glued;
        spaced = spaced || value->where.column != tight;
    }
    return !glued || !(too_many || spaced) ||
           FAIL_AT(why, glued->where, DECIMAL_COMMA ", and a space after a comma between numbers");
}

bool field_list(const entry *const *value, entry_span *result, failure *why) {
    const entry *list = *value;
    if (list && list->kind == ENTRY_LIST) {
        *result = (entry_span){list->values, list->count};
        return field_commas(list, false, why);
    }
    *result = (entry_span){value, list && !entry_empty(list)};
    return true;
}

bool field_interval_end(const entry *value, interval_kind kind, double *end, failure *why) {
    static const char *const infinities[] = {"inf", ".inf", "infinity", "∞"};
    const char *after_sign = value->text;
    const uint32_t sign = plain_character(utf8_next(&after_sign));
    for (size_t i = 0; kind == INTERVAL_OPEN && i < COUNT_OF(infinities); i++)
        if (strcasecmp(sign == '-' || sign == '+' ? after_sign : value->text, infinities[i]) == 0) {
            *end = sign == '-' ? -INFINITY : INFINITY;
            return true;
        }
    return (kind == INTERVAL_OPEN && value->null) || field_number(value, end, why);
}

bool field_pair(const entry *value, failure *why) {
    if (value->kind == ENTRY_LIST && !field_commas(value, value->count > 2, why))
        return false;
    const size_t length = strlen(value->text);
    if (value->text[0] == '(' && ends_with(value->text, ")") && strchr(value->text, ',') &&
        length < 80)
        return FAIL_AT(why, value->where,
                       "two numbers belong here, in square brackets; write [%.*s]", (int)length - 2,
                       value->text + 1);
    return (value->kind == ENTRY_LIST && value->count == 2) ||
           FAIL_AT(why, value->where, "two numbers belong here; write [from, to]");
}

bool field_interval(const entry *value, double *lower, double *upper, failure *why) {
    double first = 0, second = 0;
    if (!value || !field_pair(value, why) || !field_number(value->values[0], &first, why) ||
        !field_number(value->values[1], &second, why))
        return !value;
    *lower = smaller(first, second);
    *upper = larger(first, second);
    const char *fault = range_fault(first, second);
    return !fault || FAIL_AT(why, value->where, "%s", fault);
}
