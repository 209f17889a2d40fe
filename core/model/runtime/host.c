#include "model/runtime/host.h"

#include "model/runtime/unrolled.h"

#include <pthread.h>

static const host_functions functions = {TAPE_FUNCTIONS,
                                         .jacobian = unrolled_jacobian,
                                         .change_jacobian = unrolled_change_jacobian,
                                         .parameter_jacobian = unrolled_parameter_jacobian,
                                         .sparse_jacobian = unrolled_sparse_jacobian,
                                         .switches = unrolled_switches,
                                         .taylor = unrolled_taylor,
                                         .change = unrolled_change,
                                         .sparse_pattern = unrolled_sparse_pattern};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

static bool begin(bifmap_runtime *runtime) {
    if (runtime->loops) {
        runtime->model = unrolled_create(runtime->loops);
        if (!runtime->model)
            return false;
        runtime->corrections = unrolled_corrections(runtime->model)->values;
        runtime->step_starts = unrolled_corrections(runtime->model)->starts;
    }
    runtime->host = &functions;
    return true;
}

bool host_attach(bifmap_plugin *plugin) {
    bifmap_runtime *runtime = plugin->runtime;
    pthread_mutex_lock(&lock);
    const bool ready = runtime->users || begin(runtime);
    runtime->users += ready;
    pthread_mutex_unlock(&lock);
    if (ready && runtime->loops)
        unrolled_describe(runtime->model, plugin);
    return ready;
}

void host_detach(bifmap_runtime *runtime) {
    pthread_mutex_lock(&lock);
    if (--runtime->users == 0) {
        runtime->host = NULL;
        unrolled_free(runtime->model);
    }
    pthread_mutex_unlock(&lock);
}
