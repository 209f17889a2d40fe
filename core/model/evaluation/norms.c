#include "model/evaluation/norms.h"

#include "base/names.h"
#include "base/vector.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* With more stems than this, the whole state is one array. */
enum { MOST_STEMS = 64 };

/* Digits at the end count as an index only in a long run, since x1 and x2 are often unlike. */
enum { LEAST_NUMBERED = 16 };

static size_t stem_length(const char *name) {
    size_t length = strcspn(name, "[(");
    if (name[length])
        return length;
    while (length > 1 && (isdigit((unsigned char)name[length - 1]) || name[length - 1] == '_'))
        length--;
    return length;
}

static bool is_past(const char *name) {
    return strchr(name, '(') != NULL;
}

static bool same_array(const char *first, const char *second) {
    const size_t length = stem_length(first);
    return length == stem_length(second) && strncmp(first, second, length) == 0 &&
           !strpbrk(first, "[(") == !strpbrk(second, "[(") && is_past(first) == is_past(second);
}

/* How many indices the name has. */
static size_t read_indices(const char *name, long *indices) {
    const char *at = name + stem_length(name);
    at += strspn(at, "[_");
    size_t count = 0;
    for (char *end = NULL; count < 2; at = end + 1) {
        const long value = strtol(at, &end, 10);
        if (end == at || labs(value) > INT32_MAX)
            break;
        indices[count++] = value;
        if (*end != ',' && *end != '_')
            break;
    }
    return count;
}

/* Elements whose indices do not fill a line or a rectangle are numbered from 1. */
static variable_array array_of(const char *const *names, size_t offset, size_t count,
                               arena *memory) {
    const char *name = names[offset];
    variable_array own = {
        arena_format(memory, "%.*s%s", (int)stem_length(name), name, is_past(name) ? "_past" : ""),
        offset,
        count,
        0,
        {1, 0}};
    long first[2] = {0, 0}, last[2] = {0, 0}, second[2] = {0, 0};
    const size_t rank = read_indices(name, first);
    if (!rank || read_indices(names[offset + count - 1], last) != rank ||
        read_indices(names[offset + 1], second) != rank || last[0] < first[0] || last[1] < first[1])
        return own;
    const size_t rows = (size_t)(last[0] - first[0]) + 1,
                 columns = (size_t)(last[1] - first[1]) + 1;
    if (rows > count || columns > count || rows * columns != count ||
        (columns > 1 && second[0] != first[0]))
        return own;
    own.columns = rank == 2 ? columns : 0;
    own.first[0] = first[0];
    own.first[1] = first[1];
    return own;
}

/* It gets underscores until no name of the model is the same. */
static const char *norm_name(const bifmap_plugin *plugin, const char *stem, const char *kind,
                             arena *memory) {
    const char *name = arena_format(memory, "%.180s_%s", stem, kind);
    while (name && strlen(name) < MAX_NAME_BYTES &&
           (name_find(name, plugin->variable_names, plugin->variable_count) != NOT_FOUND ||
            name_find(name, plugin->parameter_names, plugin->parameter_count) != NOT_FOUND))
        name = arena_format(memory, "%s_", name);
    return name;
}

static bool name_norms(const bifmap_plugin *plugin, arena *memory, norm_list *list) {
    static const char *const kinds[NORM_KINDS] = {"mean", "max", "min", "rms"};
    const size_t of_arrays = NORM_KINDS * list->array_count;
    list->count = of_arrays + list->single_count;
    const char **names = ARENA_NEW(memory, const char *, list->count);
    for (size_t k = 0; !memory->failed && k < list->count; k++)
        names[k] = k < of_arrays ? norm_name(plugin, list->arrays[k % list->array_count].stem,
                                             kinds[k / list->array_count], memory)
                                 : plugin->variable_names[list->singles[k - of_arrays]];
    list->names = names;
    return !memory->failed;
}

static bool repeats_a_stem(const norm_list *list) {
    for (size_t k = 0; k < list->array_count; k++)
        for (size_t earlier = 0; earlier < k; earlier++)
            if (strcmp(list->arrays[k].stem, list->arrays[earlier].stem) == 0)
                return true;
    return false;
}

bool norms_list(const bifmap_plugin *plugin, arena *memory, norm_list *list) {
    const char *const *names = plugin->variable_names;
    const size_t n = plugin->variable_count;
    variable_array *arrays = ARENA_NEW(memory, variable_array, MOST_STEMS);
    size_t *singles = ARENA_NEW(memory, size_t, MOST_STEMS), at = 0;
    *list = (norm_list){.arrays = arrays, .singles = singles};
    while (!memory->failed && at < n && list->array_count + list->single_count < MOST_STEMS) {
        size_t count = 1;
        while (at + count < n && same_array(names[at], names[at + count]))
            count++;
        if (count < (strpbrk(names[at], "[(") ? 2 : LEAST_NUMBERED)) {
            singles[list->single_count++] = at++;
            continue;
        }
        arrays[list->array_count++] = array_of(names, at, count, memory);
        at += count;
    }
    if (memory->failed)
        return false;
    if (at < n || repeats_a_stem(list)) {
        arrays[0] = (variable_array){"state", 0, n, 0, {1, 0}};
        *list = (norm_list){.arrays = arrays, .array_count = 1};
    }
    return name_norms(plugin, memory, list);
}

/* Extended precision has the range for any square, and the digits for a long sum. */
void norms_measure(const norm_list *list, const double *state, double *values) {
    const size_t arrays = list->array_count;
    for (size_t k = 0; k < arrays; k++) {
        const double *x = state + list->arrays[k].offset;
        const size_t count = list->arrays[k].count;
        long double sum = 0, squares = 0;
        double most = x[0], least = x[0];
        for (size_t i = 0; i < count; i++) {
            sum += x[i];
            squares += (long double)x[i] * x[i];
            most = larger(most, x[i]);
            least = smaller(least, x[i]);
        }
        values[NORM_MEAN * arrays + k] = clamp((double)(sum / count), least, most);
        values[NORM_MAX * arrays + k] = most;
        values[NORM_MIN * arrays + k] = least;
        values[NORM_RMS * arrays + k] = (double)sqrtl(squares / count);
    }
    for (size_t k = 0; k < list->single_count; k++)
        values[NORM_KINDS * arrays + k] = state[list->singles[k]];
}
