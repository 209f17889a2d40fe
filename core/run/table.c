#include "run/table.h"

#include "base/names.h"
#include "base/vector.h"

#include <stdio.h>
#include <string.h>

void table_count_rows(table *t) {
    t->group_rows = t->group_rows ? t->group_rows : 1;
    t->rows = t->rows_of ? 0 : t->groups * t->group_rows;
    size_t *firsts = t->rows_of ? ARENA_NEW(t->memory, size_t, t->groups + 1) : NULL;
    for (size_t group = 0; firsts && group < t->groups; group++)
        firsts[group + 1] = t->rows += t->rows_of(t, group);
    t->firsts = firsts;
}

size_t table_first_row(const table *t, size_t group) {
    return t->firsts ? t->firsts[group] : group * t->group_rows;
}

static void push_column(table *t, published_column added) {
    if (!added.name || !LIST_PUSH(t->columns, added))
        t->memory->failed = true;
}

void column_add(table *t, const char *format, ...) {
    if (!t)
        return;
    va_list arguments;
    va_start(arguments, format);
    push_column(t, (published_column){arena_vformat(t->memory, format, arguments), ROLE_OWN, 0});
    va_end(arguments);
}

void columns_add(table *t, const char *names) {
    for (size_t length = 0; *names; names += length + (names[length] == ' ')) {
        length = strcspn(names, " ");
        column_add(t, "%.*s", (int)length, names);
    }
}

void columns_numbered(table *t, const char *stem, size_t first, size_t last) {
    for (size_t i = first; i <= last; i++)
        column_add(t, "%s_%zu", stem, i);
}

void column_parameter(table *t, size_t parameter) {
    if (t)
        push_column(t, (published_column){t->view->plugin->parameter_names[parameter],
                                          ROLE_PARAMETER, parameter});
}

void column_coordinate(table *t, size_t variable) {
    if (t)
        push_column(t, (published_column){t->view->plugin->variable_names[variable],
                                          ROLE_COORDINATE, variable});
}

void columns_state(table *t) {
    for (size_t i = 0; t && i < t->view->count; i++)
        push_column(t, (published_column){t->view->names[i], ROLE_STATE, i});
}

void columns_of_angles(table *t, const char *stem) {
    for (size_t i = 0; t && i < t->view->count; i++)
        if (view_turn(t->view, i) > 0)
            column_add(t, "%s_%s", stem, t->view->names[i]);
}

void columns_of_outputs(table *t) {
    for (size_t k = 0; t && k < outputs_count(t->outputs); k++)
        push_column(t, (published_column){t->outputs->names[k], ROLE_OUTPUT, k});
}

void columns_of_statistics(table *t) {
    for (size_t i = 0; t && i < statistics_count(t->outputs); i++)
        push_column(t, (published_column){arena_format(t->memory, "%s_%s",
                                                       t->outputs->names[i / STATISTICS],
                                                       statistic_name((statistic)(i % STATISTICS))),
                                          ROLE_OUTPUT, i});
}

void table_copy_columns(table *to, const table *from) {
    memset(&to->columns, 0, sizeof to->columns);
    for (size_t i = 0; i < from->columns.count; i++) {
        const published_column one = from->columns.items[i];
        if (one.role == ROLE_STATE && one.index == 0)
            columns_state(to);
        else if (one.role != ROLE_STATE && one.role != ROLE_OUTPUT)
            push_column(to, one);
    }
}

static bool is_ours(published_column one) {
    return one.role == ROLE_OWN || one.role == ROLE_OUTPUT;
}

size_t table_column(const table *t, const char *name) {
    for (size_t i = 0; i < t->columns.count; i++)
        if (is_ours(t->columns.items[i]) && strcmp(t->columns.items[i].name, name) == 0)
            return i;
    return NOT_FOUND;
}

size_t table_role(const table *t, column_role role) {
    for (size_t i = 0; i < t->columns.count; i++)
        if (t->columns.items[i].role == role)
            return i;
    return NOT_FOUND;
}

static bool is_models(const table *t, const char *name) {
    const bifmap_plugin *plugin = t->view->plugin;
    return name_find(name, t->view->names, t->view->count) != NOT_FOUND ||
           name_find(name, plugin->parameter_names, plugin->parameter_count) != NOT_FOUND;
}

/* Whether a column that is not this output's has the heading. Only one whose name begins it can. */
static bool is_anothers(const table *t, size_t column, const char *heading, arena *memory) {
    for (size_t i = 0; i < t->columns.count; i++) {
        const published_column one = t->columns.items[i];
        if ((one.role != ROLE_OUTPUT || i < column) &&
            strncmp(one.name, heading, strlen(one.name)) == 0 &&
            strcmp(table_heading(t, i, memory), heading) == 0)
            return true;
    }
    return false;
}

const char *table_heading(const table *t, size_t column, arena *memory) {
    const bool of_output = t->columns.items[column].role == ROLE_OUTPUT;
    const char *name = t->columns.items[column].name;
    if (t->own_headings || !is_ours(t->columns.items[column]))
        return name;
    if (!of_output && strlen(name) > MAX_NAME_BYTES)
        name = arena_copy(memory, name, MAX_NAME_BYTES);
    while (name && (of_output || strlen(name) < MAX_NAME_BYTES) &&
           (is_models(t, name) || (of_output && is_anothers(t, column, name, memory))))
        name = arena_format(memory, "%s_", name);
    return name ? name : "";
}

void row_numbers(table_row *row, size_t count, const double *values) {
    for (size_t i = 0; i < count; i++)
        row_number(row, values[i]);
}

void row_word(table_row *row, unsigned code, const char *word) {
    row->words[row->filled] = word ? word : "";
    row_number(row, code);
}

void row_copied_word(table_row *row, unsigned code, const char *word) {
    const size_t length = strnlen(word, sizeof row->made - 1);
    memcpy(row->made, word, length);
    row->made[length] = '\0';
    row_word(row, code, row->made);
}

static const double *parameters_of(table_row *row) {
    const published_column *columns = row->of->columns.items;
    for (size_t i = 0; i < row->filled; i++)
        if (columns[i].role == ROLE_PARAMETER)
            row->parameters[columns[i].index] = row->numbers[i];
    return row->parameters;
}

void row_state(table_row *row, const double *state) {
    const table *t = row->of;
    const placed_state placed = {state, t->view->lets ? parameters_of(row) : NULL, row->time,
                                 t->as_norms};
    row_numbers(row, t->view->count, view_apply(t->view, placed, row->room));
}

void row_outputs(table_row *row, const double *state) {
    if (row->meter)
        outputs_at(row->meter, row->time, state, parameters_of(row), row->numbers + row->filled);
    row->filled += outputs_count(row->of->outputs);
}

void row_cycle_statistics(table_row *row, size_t period, const double *states) {
    if (row->meter)
        outputs_over_cycle(row->meter, period, states, parameters_of(row),
                           row->numbers + row->filled);
    row->filled += statistics_count(row->of->outputs);
}

void row_statistics(table_row *row, const double *statistics) {
    for (size_t i = 0; i < statistics_count(row->of->outputs); i++)
        row_number(row, statistics ? statistics[i] : (double)NAN);
}

bool table_open(const table *t, arena *memory, table_row *row) {
    *row = (table_row){.of = t,
                       .source = t->source,
                       .context = t->context,
                       .numbers = arena_doubles(memory, t->columns.count),
                       .words = ARENA_NEW(memory, const char *, t->columns.count),
                       .parameters = arena_copy(memory, t->parameters,
                                                t->view->plugin->parameter_count * sizeof(double)),
                       .room = arena_doubles(memory, view_room(t->view)),
                       .meter = output_meter_create(memory, t->outputs)};
    return !memory->failed && !t->memory->failed;
}

/* The last group that begins at or before the row, since some may be empty. */
static size_t group_of(const table *t, size_t index) {
    if (!t->firsts)
        return index / t->group_rows;
    size_t lower = 0, upper = t->groups;
    while (upper - lower > 1) {
        const size_t middle = lower + (upper - lower) / 2;
        *(t->firsts[middle] <= index ? &lower : &upper) = middle;
    }
    return lower;
}

const double *table_read(table_row *row, size_t index) {
    const table *t = row->of;
    if (index < table_first_row(t, row->group) || index >= table_first_row(t, row->group + 1))
        row->group = group_of(t, index);
    row->at = index - table_first_row(t, row->group);
    row->filled = 0;
    t->read(row);
    return row->numbers;
}
