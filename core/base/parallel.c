#include "base/parallel.h"

#include "base/limits.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>
#include <unistd.h>

typedef struct worker {
    pthread_t thread;
    parallel_work work;
    void *context;
    size_t rank;
    /* Without one of its own, a thread that overflows its stack cannot run a crash handler. */
    char signal_stack[1 << 16];
} worker;

static void *serve(void *argument) {
    worker *w = argument;
    stack_t present;
    const bool lent =
        sigaltstack(NULL, &present) == 0 && (present.ss_flags & SS_DISABLE) &&
        sigaltstack(&(stack_t){.ss_sp = w->signal_stack, .ss_size = sizeof w->signal_stack},
                    NULL) == 0;
    w->work(w->context, w->rank);
    if (lent)
        sigaltstack(&(stack_t){.ss_flags = SS_DISABLE}, NULL);
    return NULL;
}

static size_t processor_count(void) {
    cpu_set_t allowed;
    const long count = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                           ? CPU_COUNT(&allowed)
                           : sysconf(_SC_NPROCESSORS_ONLN);
    return count > 1 ? (size_t)count : 1;
}

/* Batch systems state a job's share of a machine in OMP_NUM_THREADS. */
static size_t default_threads(void) {
    const char *setting = getenv("OMP_NUM_THREADS");
    const long share = setting ? strtol(setting, NULL, 10) : 0;
    return share > 0 ? (size_t)share : processor_count();
}

size_t parallel_width(size_t threads, size_t tasks) {
    const size_t wanted = threads ? threads : default_threads();
    return wanted < tasks ? wanted : tasks;
}

void parallel_run(size_t threads, size_t tasks, parallel_work work, void *context) {
    const size_t wanted = parallel_width(threads, tasks);
    worker *started[MAX_THREADS];
    size_t count = 0;
    while (count + 1 < wanted && count + 1 < MAX_THREADS) {
        worker *w = malloc(sizeof *w);
        if (!w)
            break;
        w->work = work;
        w->context = context;
        w->rank = count + 1;
        if (pthread_create(&w->thread, NULL, serve, w) != 0) {
            free(w);
            break;
        }
        started[count++] = w;
    }
    work(context, 0);
    for (size_t i = 0; i < count; i++) {
        pthread_join(started[i]->thread, NULL);
        free(started[i]);
    }
}

static bool follower_proceeds(void *context, const char *task, size_t done, size_t total) {
    (void)task, (void)done, (void)total;
    return !((const shared_watch *)context)->stopped;
}

static bool leader_proceeds(void *context, const char *task, size_t done, size_t total) {
    (void)task, (void)done, (void)total;
    shared_watch *shared = context;
    if (!shared->stopped &&
        !watcher_proceed(shared->own, shared->task, shared->done, shared->total))
        shared->stopped = true;
    return !shared->stopped;
}

watcher shared_watcher(shared_watch *shared, size_t rank) {
    return (watcher){rank ? follower_proceeds : leader_proceeds, shared};
}
