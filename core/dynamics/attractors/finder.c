/* Starts are taken in waves, and a wave in stages of growing age. In a stage, threads advance the
 * orbits and label those that come to a known attractor. Between stages one thread examines some of
 * the rest, in a fixed order, and only then do the known attractors change. */
#include "dynamics/attractors/finder.h"

#include "base/parallel.h"
#include "base/vector.h"
#include "dynamics/attractors/atlas.h"
#include "dynamics/simulation/subnormals.h"
#include "model/evaluation/turns.h"

enum { DEFAULT_PATIENCE = 100000, FIRST_STAGE = 256, STAGE_RATIO = 8 };
enum { LARGEST_WAVE = 1 << 15, MOST_NUMBERS = 1 << 21, TASK = 256 };
/* The first look at an orbit comes early, as most escapes do. Later ones are this many steps apart,
 * and one more for every so many of its age. */
enum { FIRST_LOOK = 16, BETWEEN_LOOKS = 32, AGE_PART = 16 };
/* An orbit has arrived when it is seen at one attractor at so many looks in a row. */
enum { TRAP_LOOKS = 2, FOOTPRINT_LOOKS = 4 };
/* Once an examination has shown growth without bound, an orbit has escaped if it is this many boxes
 * away and has gone farther at so many looks in a row. */
#define FAR_AWAY 100.0
enum { RECEDING_LOOKS = 12 };
/* A wave is given up if three quarters of at least so many examinations show no more to wait for.
 */
enum { LEAST_WITNESSES = 6, LAST_CHANCE = 768 /* steps more, in which to escape or arrive */ };
/* At the last stage, the gaps between examinations double after every so many that find nothing. */
enum { LAST_STAGE_EFFORT = 4 };
/* Starts are labelled anew when a check has changed a trap, and this may find more attractors. */
enum { MOST_PASSES = 4 };

typedef struct traveller {
    size_t index;
    start_label label; /* undecided while it is under way */
    start_label near;
    uint32_t looks, receding;
    double distance;
} traveller;

struct finder {
    arena memory;
    search_box home;
    size_t patience, threads;
    orbit_batch *orbits;
    atlas *known;
    const attractor *attractors;
    bool grows;
    /* The wave in hand. */
    size_t room, count, age, stage_end;
    traveller *travellers;
    double *states;
    atomic_size_t next_task;
    shared_watch watch;
};

static bool settle_in(finder *f, finder_request request) {
    const bifmap_plugin *plugin = request.plugin;
    const size_t n = plugin->variable_count;
    double *size = arena_doubles(&f->memory, n), *lower = arena_doubles(&f->memory, n);
    double *parameters = arena_doubles(&f->memory, plugin->parameter_count);
    if (f->memory.failed)
        return false;
    vector_copy(plugin->parameter_count, request.parameters, parameters);
    vector_copy(n, request.lower, lower);
    for (size_t i = 0; i < n; i++) {
        const double width = request.upper[i] - lower[i];
        size[i] = turn_length(plugin, i) > 0 ? turn_length(plugin, i)
                  : width > 0                ? width
                                             : fabs(lower[i]);
        size[i] = size[i] > 0 && isfinite(size[i]) ? size[i] : 1;
        lower[i] = turn_length(plugin, i) > 0 ? -size[i] : lower[i]; /* it has no floor */
    }
    f->home = (search_box){plugin, n, parameters, lower, size};
    return true;
}

finder *finder_create(finder_request request) {
    finder *f = calloc(1, sizeof *f);
    if (!f)
        return NULL;
    f->patience = request.patience ? request.patience : DEFAULT_PATIENCE;
    f->threads = request.threads;
    if (settle_in(f, request)) {
        f->orbits = orbit_batch_create(&f->memory, &f->home);
        f->known = atlas_create(&f->memory, f->orbits);
    }
    if (!f->known) {
        finder_free(f);
        return NULL;
    }
    size_t none = 0;
    f->attractors = atlas_attractors(f->known, &none);
    f->orbits->watch = shared_watcher(&f->watch, 0);
    return f;
}

void finder_free(finder *f) {
    if (!f)
        return;
    if (f->known)
        atlas_free(f->known);
    arena_free(&f->memory);
    free(f);
}

static bool recedes(const finder *f, traveller *t, const double *x) {
    double distance = 0;
    for (size_t i = 0; i < f->home.n; i++)
        distance = larger(distance, fabs(x[i] - f->home.lower[i]) / f->home.size[i]);
    t->receding = distance > t->distance ? t->receding + 1 : 0;
    t->distance = distance;
    return t->receding >= RECEDING_LOOKS && distance > FAR_AWAY;
}

/* Coarse cells wait for a round of examinations, which may find a cycle within them. */
static cell_trust trust_at(size_t age) {
    return age > FIRST_STAGE ? ALL_CELLS : FINE_CELLS;
}

static void look_at(const finder *f, traveller *t, const double *x, cell_trust trust) {
    if (isnan(*x) || (f->grows && recedes(f, t, x))) {
        t->label = LABEL_ESCAPED;
        return;
    }
    const start_label near = atlas_locate(f->known, x, trust);
    t->looks = near == t->near ? t->looks + 1 : 1;
    t->near = near;
    if (near && t->looks >= (f->attractors[near - 1].period ? TRAP_LOOKS : FOOTPRINT_LOOKS))
        t->label = near;
}

/* Follows orbits through the stage. Those still under way are kept at the front, with their states.
 */
static void travel(const finder *f, orbit_batch *orbits, size_t count, traveller *group,
                   double *states) {
    const size_t n = f->home.n;
    for (size_t age = f->age, end = f->stage_end; count && age < end && !orbits->stopped;) {
        const size_t gap = age ? BETWEEN_LOOKS + age / AGE_PART : FIRST_LOOK;
        const size_t steps = gap < end - age ? gap : end - age;
        orbit_batch_advance(orbits, count, states, steps);
        age += steps;
        const cell_trust trust = trust_at(age);
        for (size_t at = count; at-- > 0 && !orbits->stopped;) {
            look_at(f, &group[at], states + at * n, trust);
            if (group[at].label) {
                const traveller arrived = group[at];
                group[at] = group[--count];
                group[count] = arrived;
                vector_copy(n, states + count * n, states + at * n);
            }
        }
    }
}

/* A thread without memory leaves the tasks to the others; the caller's has all that it needs. */
static void travel_in_tasks(void *context, size_t rank) {
    finder *f = context;
    arena memory = {0};
    orbit_batch *orbits = rank ? orbit_batch_create(&memory, &f->home) : f->orbits;
    if (orbits && rank)
        orbits->watch = shared_watcher(&f->watch, rank);
    const uint64_t mode = subnormals_flush();
    for (size_t first = 0;
         orbits && !f->watch.stopped && (first = TASK * f->next_task++) < f->count;)
        travel(f, orbits, f->count - first < TASK ? f->count - first : TASK, f->travellers + first,
               f->states + first * f->home.n);
    subnormals_restore(mode);
    arena_free(&memory);
}

static void collect(finder *f, start_label *labels) {
    const size_t n = f->home.n, before = f->count;
    f->count = 0;
    for (size_t at = 0; at < before; at++) {
        const traveller t = f->travellers[at];
        labels[t.index] = t.label;
        if (t.label)
            continue;
        vector_copy(n, f->states + at * n, f->states + f->count * n);
        f->travellers[f->count++] = t;
    }
    f->watch.done += before - f->count;
}

typedef struct start_tally {
    size_t examined, neutral, crowded;
} start_tally;

/* Examinations are dear, so they thin out while they find nothing new. */
static start_tally examine_some(finder *f, size_t effort) {
    start_tally seen = {0};
    size_t fruitless = 0, wait = 0;
    for (size_t at = 0; at < f->count && !f->watch.stopped && !f->memory.failed; at++) {
        const double *x = f->states + at * f->home.n;
        if (atlas_locate(f->known, x, trust_at(f->age)) || (wait && wait--))
            continue;
        const finding found = atlas_examine(f->known, x, &f->travellers[at].label);
        f->grows = f->grows || found == FOUND_GROWTH;
        seen.examined += found != FOUND_NEW;
        seen.neutral += found == FOUND_NEUTRAL;
        seen.crowded += found == FOUND_TOO_MANY;
        fruitless = found == FOUND_NEW ? 0 : fruitless + 1;
        wait = ((size_t)1 << fruitless / effort) - 1;
    }
    return seen;
}

static bool is_hopeless(start_tally seen) {
    return seen.examined >= LEAST_WITNESSES &&
           4 * (seen.neutral + seen.crowded) >= 3 * seen.examined;
}

static void run_stage(finder *f, size_t end, start_label *labels) {
    f->stage_end = end;
    f->next_task = 0;
    parallel_run(f->threads, (f->count + TASK - 1) / TASK, travel_in_tasks, f);
    f->age = end;
    collect(f, labels);
}

/* The last examinations come at half of the patience, which leaves time to come to what they find.
 */
static void run_wave(finder *f, start_label *labels, census *found) {
    const size_t last = f->patience / 2;
    size_t final_age = f->patience;
    start_tally seen = {0};
    f->age = 0;
    for (size_t end = FIRST_STAGE; f->count && f->age < last; end *= STAGE_RATIO) {
        run_stage(f, end < last ? end : last, labels);
        seen = examine_some(f, f->age == last ? LAST_STAGE_EFFORT : 1);
        collect(f, labels);
        if (f->watch.stopped || f->memory.failed)
            return;
        if (is_hopeless(seen)) {
            final_age = f->age + LAST_CHANCE;
            break;
        }
    }
    run_stage(f, final_age, labels);
    if (seen.examined) {
        found->neutral += f->count * seen.neutral / seen.examined;
        found->crowded += f->count * seen.crowded / seen.examined;
    }
    f->watch.done += f->count;
}

static void count_labels(finder *f, size_t count, const start_label *labels, census *found) {
    attractor *items = atlas_attractors(f->known, &found->attractor_count);
    found->attractors = items;
    for (size_t k = 0; k < found->attractor_count; k++)
        items[k].count = 0;
    for (size_t at = 0; at < count; at++)
        ++*(labels[at] > 0 ? &items[labels[at] - 1].count
            : labels[at]   ? &found->escaped
                           : &found->undecided);
}

static void label_in_waves(finder *f, start_list starts, size_t wave, start_label *labels,
                           census *found) {
    f->watch.done = found->neutral = found->crowded = 0;
    for (size_t at = 0; at < starts.count; at++)
        labels[at] = LABEL_UNDECIDED;
    for (size_t first = 0; first < starts.count && !f->watch.stopped && !f->memory.failed;
         first += wave) {
        f->count = starts.count - first < wave ? starts.count - first : wave;
        for (size_t at = 0; at < f->count; at++) {
            f->travellers[at] = (traveller){.index = first + at};
            starts.at(starts.self, first + at, f->states + at * f->home.n);
        }
        run_wave(f, labels, found);
    }
}

bool finder_label(finder *f, start_list starts, watcher watch, start_label *labels, census *found) {
    const size_t n = f->home.n;
    const size_t most = LARGEST_WAVE * n < MOST_NUMBERS ? LARGEST_WAVE : MOST_NUMBERS / n;
    const size_t wave = starts.count < most ? starts.count : most;
    *found = (census){0};
    if (wave > f->room) {
        f->travellers = ARENA_NEW(&f->memory, traveller, wave);
        f->states = arena_doubles(&f->memory, wave * n);
        f->room = wave;
    }
    f->watch = (shared_watch){.own = watch, .task = "finding attractors", .total = starts.count};
    f->orbits->stopped = false;
    const uint64_t mode = subnormals_flush();
    atlas_audit audit = {.revised = true};
    for (size_t pass = 0; audit.revised && pass < MOST_PASSES; pass++) {
        label_in_waves(f, starts, wave, labels, found);
        audit = f->watch.stopped || f->memory.failed ? (atlas_audit){0} : atlas_check(f->known);
        found->revised = found->revised || audit.revised;
    }
    subnormals_restore(mode);
    count_labels(f, starts.count, labels, found);
    found->unsound = audit.revised || audit.unsound;
    found->finished = !f->watch.stopped;
    return !f->memory.failed;
}

typedef struct state_array {
    size_t n;
    const double *states;
} state_array;

static void state_at(const void *self, size_t index, double *start) {
    const state_array *array = self;
    vector_copy(array->n, array->states + index * array->n, start);
}

bool finder_label_states(finder *f, size_t count, const double *states, watcher watch,
                         start_label *labels, census *found) {
    const state_array array = {f->home.n, states};
    return finder_label(f, (start_list){count, state_at, &array}, watch, labels, found);
}
