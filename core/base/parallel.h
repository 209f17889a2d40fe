/* Work that several threads share. */
#ifndef BIFMAP_BASE_PARALLEL_H
#define BIFMAP_BASE_PARALLEL_H

#include "base/notes.h"

#include <stdatomic.h>

/* Rank 0 is the caller's own thread. */
typedef void (*parallel_work)(void *context, size_t rank);

/* How many threads parallel_run asks for. */
size_t parallel_width(size_t threads, size_t tasks);

/* Calls `work` once on each of at most `threads` threads (0 for one on each processor) and at most
 * `tasks`, and returns when all have. Where the system refuses a thread there are fewer, down to
 * the caller alone, so each call must take tasks from a common store until none is left. */
void parallel_run(size_t threads, size_t tasks, parallel_work work, void *context);

/* One watcher for all the threads, which stays stopped once it has been. */
typedef struct shared_watch {
    watcher own;
    const char *task;
    size_t total;
    atomic_size_t done;
    atomic_bool stopped;
} shared_watch;

/* Only that of rank 0 calls `own`, and with the shared task and counts. */
watcher shared_watcher(shared_watch *shared, size_t rank);

#endif
