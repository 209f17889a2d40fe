#include "numerics/solve/tuned.h"

#include <dlfcn.h>
#include <pthread.h>
#include <sched.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#define LIBRARY_FILE "libopenblas.so.0"
/* OpenBLAS maps about 170 MB, and tries for ever if it is refused. It is loaded only where that is
 * a small part of what is free. */
#define SPARE_BYTES ((size_t)1 << 30)
/* LAPACK's widest block; dgehrd also keeps a triangle of that size. */
enum { BLOCK = 64 };
/* The linked, unblocked LU skips zeros. At 400 rows it is 5 times as fast as OpenBLAS on a ring,
 * and 7 times as slow on a full matrix. Rings and lattices have fewer entries in a row than this.
 */
enum { SPARSE_ROW = 16 };
/* Counting the entries of every column would take as long as those factors. */
enum { SAMPLE_STEP = 7 };

static struct {
    tuned routines;
    int (*get_threads)(void);
    void (*set_threads)(int);
    bool loaded;
    int host_threads; /* of a program that uses both libbifmap and OpenBLAS */
} blas;

/* Some serial builds are not safe in threads, and each caller at a time would map another buffer.
 */
static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;

bool tuned_has_space(void) {
    void *trial = mmap(NULL, SPARE_BYTES, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    return trial != MAP_FAILED && munmap(trial, SPARE_BYTES) == 0;
}

/* As it loads, a threaded build starts a thread with a buffer for each processor that it may use.
 */
static void *open_on_one_processor(void) {
    cpu_set_t allowed, one;
    const int here = sched_getcpu();
    if (here < 0 || sched_getaffinity(0, sizeof allowed, &allowed) != 0)
        return NULL;
    CPU_ZERO(&one);
    CPU_SET((size_t)here, &one);
    if (sched_setaffinity(0, sizeof one, &one) != 0)
        return NULL;
    void *library = dlopen(LIBRARY_FILE, RTLD_LAZY | RTLD_LOCAL);
    sched_setaffinity(0, sizeof allowed, &allowed);
    return library;
}

static bool find(void *library, const char *name, void *function) {
    const void *address = dlsym(library, name);
    memcpy(function, (const void *)&address, sizeof address);
    return address != NULL;
}

#define FIND(name) find(library, #name "_", (void *)&blas.routines.name)

static void load(void) {
    const char *setting = getenv("BIFMAP_OPENBLAS");
    if ((setting && strcmp(setting, "0") == 0) || !tuned_has_space())
        return;
    void *library = open_on_one_processor();
    const char *(*configuration)(void) = NULL;
    blas.loaded = library && find(library, "openblas_get_config", (void *)&configuration) &&
                  !strstr(configuration(), "USE64BITINT") &&
                  find(library, "openblas_get_num_threads", (void *)&blas.get_threads) &&
                  find(library, "openblas_set_num_threads", (void *)&blas.set_threads) &&
                  FIND(dgetrf) && FIND(zgetrf) && FIND(dgbtrf) && FIND(dsyev) && FIND(dgehrd) &&
                  FIND(dhseqr) && FIND(dgeqrf) && FIND(dorgqr) && FIND(dgemm);
    if (!blas.loaded)
        return;
    /* This takes the buffer, which it then keeps, while there is room. */
    const int one = 1;
    int pivot = 0, info = 0;
    blas.routines.dgetrf(&one, &one, &(double){1}, &one, &pivot, &info);
}

const tuned *tuned_begin(size_t rows) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    if (rows < TUNED_ROWS || pthread_once(&once, load) != 0 || !blas.loaded)
        return NULL;
    pthread_mutex_lock(&turn);
    blas.host_threads = blas.get_threads();
    if (blas.host_threads > 1)
        blas.set_threads(1);
    return &blas.routines;
}

const tuned *tuned_begin_factors(size_t rows, const double *matrix) {
    size_t entries = 0;
    for (size_t j = 0; rows >= TUNED_ROWS && j < rows; j += SAMPLE_STEP) {
        for (size_t i = 0; i < rows; i++)
            entries += matrix[j * rows + i] != 0;
        if (entries * SAMPLE_STEP > SPARSE_ROW * rows)
            return tuned_begin(rows);
    }
    return NULL;
}

void tuned_end(const tuned *library) {
    if (!library)
        return;
    if (blas.host_threads > 1)
        blas.set_threads(blas.host_threads);
    pthread_mutex_unlock(&turn);
}

size_t tuned_room(size_t rows) {
    return rows < TUNED_ROWS ? 0 : (rows + BLOCK + 1) * BLOCK;
}
