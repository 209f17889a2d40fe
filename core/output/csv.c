#include "output/viewers.h"

#include "base/number.h"
#include "base/parallel.h"

#include <errno.h>
#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>

enum {
    PIECE_CELLS = 1 << 13,
    FEW_PIECES = 8, /* these are written sooner than a thread starts */
    MEMO_BITS = 12
};

/* Threads format pieces of the table at once, and take turns to write them. */
typedef struct csv_file {
    const table *of;
    FILE *file; /* NULL if nothing reaches the disk */
    bool held;  /* whether `content` gets it too */
    text content;
    int error;
    size_t piece_rows, pieces;
    atomic_size_t next_piece;
    size_t turn; /* the piece that is written next */
    pthread_mutex_t lock;
    pthread_cond_t turned;
} csv_file;

/* The nodes of a grid and the numbers of things come again and again, and in a large table it takes
 * longer to format them than to find them. */
typedef struct memo {
    double value;
    size_t length; /* 0 if it holds none */
    number_text digits;
} memo;

static void put(csv_file *out, const text *bytes) {
    if (bytes->failed && !out->error)
        out->error = ENOMEM;
    if (out->held && !out->error)
        text_append(&out->content, bytes->items, bytes->count);
    if (out->file && !out->error &&
        fwrite(bytes->items, 1, bytes->count, out->file) != bytes->count)
        out->error = errno;
}

static void add_word(text *out, const char *word) {
    if (strchr(word, ','))
        text_format(out, "\"%s\"", word);
    else
        text_add(out, word);
    text_append(out, ",", 1);
}

static size_t write_remembered(char *out, double value, memo *known) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    memo *slot = &known[bits * UINT64_C(0x9e3779b97f4a7c15) >> (64 - MEMO_BITS)];
    if (!slot->length || slot->value != value) {
        slot->value = value;
        slot->length = number_write(slot->digits.text, value);
    }
    memcpy(out, slot->digits.text, NUMBER_BYTES);
    return slot->length;
}

/* Each cell is followed by a comma, which this replaces. */
static void end_row(text *out) {
    if (out->items && out->count)
        out->items[out->count - 1] = '\n';
}

/* `known` may be NULL. */
static void add_row(text *out, const table_row *row, memo *known) {
    const table *t = row->of;
    for (size_t i = 0; i < t->columns.count; i++) {
        const column_role role = t->columns.items[i].role;
        if (row->words[i]) {
            add_word(out, row->words[i]);
        } else if (LIST_RESERVE(*out, NUMBER_BYTES + 1)) {
            const bool repeats = role == ROLE_OWN ? row->numbers[i] == floor(row->numbers[i])
                                                  : role != ROLE_STATE && role != ROLE_OUTPUT;
            char *cell = out->items + out->count;
            const size_t length = known && repeats ? write_remembered(cell, row->numbers[i], known)
                                                   : number_write(cell, row->numbers[i]);
            cell[length] = ',';
            out->count += length + 1;
        } else
            out->failed = true;
    }
    end_row(out);
}

static void put_headings(csv_file *out) {
    arena memory = {0};
    text line = {0};
    for (size_t i = 0; i < out->of->columns.count; i++)
        add_word(&line, table_heading(out->of, i, &memory));
    line.failed = line.failed || memory.failed;
    end_row(&line);
    put(out, &line);
    text_free(&line);
    arena_free(&memory);
}

static void put_in_turn(csv_file *out, size_t piece, const text *formatted) {
    pthread_mutex_lock(&out->lock);
    while (out->turn != piece)
        pthread_cond_wait(&out->turned, &out->lock);
    put(out, formatted);
    out->turn++;
    pthread_mutex_unlock(&out->lock);
    pthread_cond_broadcast(&out->turned);
}

static void put_pieces(void *context, size_t rank) {
    (void)rank;
    csv_file *out = context;
    arena memory = {0};
    text formatted = {0};
    memo *known = out->pieces > FEW_PIECES ? ARENA_NEW(&memory, memo, 1U << MEMO_BITS) : NULL;
    table_row row;
    const bool ready = table_open(out->of, &memory, &row);
    for (size_t piece = 0; ready && (piece = out->next_piece++) < out->pieces;) {
        formatted.count = 0;
        for (size_t index = piece * out->piece_rows;
             index < (piece + 1) * out->piece_rows && index < out->of->rows; index++) {
            table_read(&row, index);
            add_row(&formatted, &row, known);
        }
        put_in_turn(out, piece, &formatted);
    }
    text_free(&formatted);
    arena_free(&memory);
}

bool csv_write(const table *t, size_t threads, folder *f, failure *why) {
    csv_file out = {.of = t,
                    .held = folder_shelf(f) != NULL,
                    .piece_rows = PIECE_CELLS / t->columns.count + 1,
                    .lock = PTHREAD_MUTEX_INITIALIZER,
                    .turned = PTHREAD_COND_INITIALIZER};
    out.pieces = (t->rows + out.piece_rows - 1) / out.piece_rows;
    const file_path staged = folder_add(f, t->file);
    if (folder_on_disk(f) && !(out.file = fopen(staged.text, "wbe")))
        out.error = errno;
    put_headings(&out);
    if (out.pieces > FEW_PIECES && threads != 1)
        parallel_run(threads, out.pieces, put_pieces, &out);
    else
        put_pieces(&out, 0);
    if (out.turn < out.pieces && !out.error)
        out.error = ENOMEM;
    if (out.file && fclose(out.file) != 0 && !out.error)
        out.error = errno;
    const bool ok =
        out.error
            ? FAIL(why, FAILURE_SYSTEM, "cannot write %.200s: %s", t->file, strerror(out.error))
            : !out.held || shelf_take(folder_shelf(f), t->file, &out.content, why);
    text_free(&out.content);
    pthread_cond_destroy(&out.turned);
    pthread_mutex_destroy(&out.lock);
    return ok;
}
