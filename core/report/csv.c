#include "report/csv.h"

#include "base/names.h"
#include "base/number.h"

#include <errno.h>
#include <omp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { BUFFER_BYTES = 1 << 16, LONGEST_CELL = MAX_NAME_BYTES + 2 };

struct csv {
    FILE *file;
    const bifmap_plugin *plugin;
    file_path name;
    text held; /* what a piece without a file has flushed */
    int error;
    size_t used;
    char buffer[BUFFER_BYTES]; /* each cell is followed by a comma, which a row's end replaces */
};

csv *csv_open(folder *f, const char *name, const bifmap_plugin *plugin, failure *why) {
    csv *out = malloc(sizeof *out);
    if (!out) {
        (void)FAIL_MEMORY(why);
        return NULL;
    }
    out->name = path_format("%s", name);
    out->plugin = plugin;
    out->used = 0;
    out->held = (text){0};
    out->file = fopen(folder_add(f, name).text, "wbe");
    out->error = out->file ? 0 : errno;
    return out;
}

static void put(csv *out, const char *bytes, size_t count) {
    if (!out->file)
        text_append(&out->held, bytes, out->error ? 0 : count);
    else if (!out->error && fwrite(bytes, 1, count, out->file) != count)
        out->error = errno;
}

static void flush(csv *out) {
    put(out, out->buffer, out->used);
    out->used = 0;
}

bool csv_close(csv *out, failure *why) {
    flush(out);
    if (out->file && fclose(out->file) != 0 && !out->error)
        out->error = errno;
    const bool ok = !out->error || FAIL(why, FAILURE_SYSTEM, "cannot write %.200s: %s",
                                        out->name.text, strerror(out->error));
    text_free(&out->held);
    free(out);
    return ok;
}

static char *next_cell(csv *out) {
    if (out->used + LONGEST_CELL > BUFFER_BYTES)
        flush(out);
    return out->buffer + out->used;
}

static void end_cell(csv *out, size_t length) {
    out->used += length;
    out->buffer[out->used++] = ',';
}

void csv_word(csv *out, const char *word) {
    const size_t length = strnlen(word, MAX_NAME_BYTES);
    memcpy(next_cell(out), word, length);
    end_cell(out, length);
}

void csv_heading(csv *out, const char *format, ...) {
    const bifmap_plugin *plugin = out->plugin;
    char name[MAX_NAME_BYTES + 1] = {0};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(name, sizeof name, format, arguments);
    va_end(arguments);
    for (size_t length = strlen(name);
         length < MAX_NAME_BYTES &&
         (name_find(name, plugin->variable_names, plugin->variable_count) != NOT_FOUND ||
          name_find(name, plugin->parameter_names, plugin->parameter_count) != NOT_FOUND);)
        name[length++] = '_';
    csv_word(out, name);
}

void csv_variable_headings(csv *out) {
    for (size_t i = 0; i < out->plugin->variable_count; i++)
        csv_word(out, out->plugin->variable_names[i]);
}

void csv_number(csv *out, double value) {
    end_cell(out, number_write(next_cell(out), value));
}

void csv_numbers(csv *out, size_t count, const double *values) {
    for (size_t i = 0; i < count; i++)
        csv_number(out, values[i]);
}

void csv_end_row(csv *out) {
    out->buffer[out->used - 1] = '\n';
}

void csv_in_parallel(csv *out, csv_pieces pieces, size_t threads) {
    flush(out);
#pragma omp parallel num_threads(threads ? (int)threads                                            \
                                         : omp_get_max_threads()) if (pieces.count > 8)
    {
        csv *own = calloc(1, sizeof *own);
#pragma omp for ordered schedule(static, 1)
        for (size_t piece = 0; piece < pieces.count; piece++) {
            if (own) {
                own->held.count = 0;
                pieces.write(pieces.context, piece, own);
                flush(own);
            }
#pragma omp ordered
            if (own && !own->held.failed)
                put(out, text_string(&own->held), own->held.count);
            else
                out->error = ENOMEM;
        }
        if (own)
            text_free(&own->held);
        free(own);
    }
}
