#include "library/forwarding.h"

#include <math.h>
#include <pthread.h>
#include <stdlib.h>

enum { SETS = 64 };

/* Whom each set calls; NULL if it is free. The one after the last is never taken. */
static const bifmap_callbacks *served[SETS + 1];
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

typedef int (*plain_function)(const double *x, const double *p, double *out);
typedef int (*counted_function)(size_t count, const double *x, const double *p, double *out);

typedef struct function_set {
    plain_function map, jacobian, parameter_jacobian, change_jacobian, switches;
    counted_function taylor, step;
    int (*change)(const double *x, const double *p, double *change, double *size);
    void (*batch)(size_t steps, double *x, const double *p);
} function_set;

static void forward_batch(const bifmap_callbacks *to, size_t steps, double *x, const double *p) {
    if (to)
        to->batch(to->user, steps, x, p);
    for (size_t lane = 0; !to && lane < BIFMAP_LANES; lane++)
        x[lane] = NAN;
}

#define FORWARD(k, name, ...)                                                                      \
    (served[k] ? served[k]->name(served[k]->user, __VA_ARGS__) : BIFMAP_OUTSIDE_DOMAIN)
#define PLAIN(k, name)                                                                             \
    static int name##_##k(const double *x, const double *p, double *out) {                         \
        return FORWARD(k, name, x, p, out);                                                        \
    }
#define COUNTED(k, name)                                                                           \
    static int name##_##k(size_t count, const double *x, const double *p, double *out) {           \
        return FORWARD(k, name, count, x, p, out);                                                 \
    }
#define DEFINE_SET(k)                                                                              \
    PLAIN(k, map)                                                                                  \
    PLAIN(k, jacobian)                                                                             \
    PLAIN(k, parameter_jacobian)                                                                   \
    PLAIN(k, change_jacobian)                                                                      \
    PLAIN(k, switches)                                                                             \
    COUNTED(k, taylor)                                                                             \
    COUNTED(k, step)                                                                               \
    static int change_##k(const double *x, const double *p, double *out, double *size) {           \
        return FORWARD(k, change, x, p, out, size);                                                \
    }                                                                                              \
    static void batch_##k(size_t steps, double *x, const double *p) {                              \
        forward_batch(served[k], steps, x, p);                                                     \
    }
#define LIST_SET(k)                                                                                \
    {map_##k,                                                                                      \
     jacobian_##k,                                                                                 \
     parameter_jacobian_##k,                                                                       \
     change_jacobian_##k,                                                                          \
     switches_##k,                                                                                 \
     taylor_##k,                                                                                   \
     step_##k,                                                                                     \
     change_##k,                                                                                   \
     batch_##k},

/* The sets are numbered in octal, from 000 to 0100. */
/* clang-format off */
#define EIGHT(DO, k) DO(k##0) DO(k##1) DO(k##2) DO(k##3) DO(k##4) DO(k##5) DO(k##6) DO(k##7)
#define EACH_SET(DO) EIGHT(DO, 00) EIGHT(DO, 01) EIGHT(DO, 02) EIGHT(DO, 03) \
                     EIGHT(DO, 04) EIGHT(DO, 05) EIGHT(DO, 06) EIGHT(DO, 07) DO(0100)
/* clang-format on */

EACH_SET(DEFINE_SET)
static const function_set sets[SETS + 1] = {EACH_SET(LIST_SET)};

static void install(const function_set *set, const bifmap_callbacks *given, bifmap_plugin *plugin) {
    plugin->map = given->map ? set->map : plugin->map;
    plugin->jacobian = given->jacobian ? set->jacobian : plugin->jacobian;
    plugin->parameter_jacobian =
        given->parameter_jacobian ? set->parameter_jacobian : plugin->parameter_jacobian;
    plugin->change = given->change ? set->change : plugin->change;
    plugin->change_jacobian =
        given->change_jacobian ? set->change_jacobian : plugin->change_jacobian;
    plugin->taylor = given->taylor ? set->taylor : plugin->taylor;
    plugin->batch = given->batch ? set->batch : plugin->batch;
    plugin->switches = given->switches ? set->switches : plugin->switches;
    plugin->step = given->step ? set->step : plugin->step;
}

void forwarding_mark(const bifmap_callbacks *callbacks, bifmap_plugin *plugin) {
    install(&sets[SETS], callbacks, plugin);
}

/* SETS if no set serves these. */
static size_t set_serving(const bifmap_callbacks *callbacks) {
    size_t k = 0;
    while (k < SETS && served[k] != callbacks)
        k++;
    return k;
}

const bifmap_plugin *forwarding_describe(forwarding *own, const bifmap_plugin *plugin) {
    pthread_mutex_lock(&lock);
    if (!own->described.map) {
        const size_t k = set_serving(NULL);
        if (k < SETS)
            served[k] = &own->callbacks;
        own->described = *plugin;
        own->described.callbacks = NULL;
        install(&sets[k], &own->callbacks, &own->described);
    }
    pthread_mutex_unlock(&lock);
    return &own->described;
}

void forwarding_free(forwarding *own) {
    if (!own)
        return;
    pthread_mutex_lock(&lock);
    const size_t k = set_serving(&own->callbacks);
    if (k < SETS)
        served[k] = NULL;
    pthread_mutex_unlock(&lock);
    free(own);
}
