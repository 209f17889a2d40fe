/* The folder that a run's results go to. Files are written out of sight, and replace an earlier
 * run's only when all of them are whole. No other file is ever touched. */
#ifndef BIFMAP_OUTPUT_FOLDER_H
#define BIFMAP_OUTPUT_FOLDER_H

#include "base/files.h"
#include "base/memory.h"
#include "base/text.h"

#define SUMMARY_FILE "summary.json"
#define PAGE_FILE "report.html"

typedef struct shelved {
    const char *stem;
    text content;
} shelved;

/* A run's tables, kept in memory as CSV text. Starts zeroed. */
typedef struct shelf {
    LIST(shelved) tables;
    arena memory;
} shelf;

/* Takes the content, and leaves it empty, unless memory has run out. */
bool shelf_take(shelf *to, const char *file, text *content, failure *why);
void shelf_free(shelf *kept);

typedef struct folder folder;

/* Creates it if need be, and waits for any other run that is using it. With NULL for `where`
 * nothing reaches the disk. `tables` may be NULL, or else gets every CSV file too. */
folder *folder_open(const char *where, shelf *tables, failure *why);
bool folder_on_disk(const folder *f);
shelf *folder_shelf(const folder *f);
/* Drops whatever has not been published. */
void folder_close(folder *f);

/* Where the files are until they are published. */
const char *folder_staging(const folder *f);
/* Takes note of a file that is to be published, and returns the path to write it at. */
file_path folder_add(folder *f, const char *name);
bool folder_write(folder *f, const char *name, const text *content, failure *why);
size_t folder_count(const folder *f);
const char *folder_name(const folder *f, size_t index);

/* The summary is the last file added, and lists the others under "files". Fails with FAILURE_INPUT,
 * having changed nothing, if a file that no run wrote is in the way. */
bool folder_publish(folder *f, failure *why);

#endif
