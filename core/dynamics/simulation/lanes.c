#include "dynamics/simulation/lanes.h"

#include "base/vector.h"
#include "model/evaluation/callbacks.h"
#include "model/evaluation/evaluator.h"
#include "model/evaluation/sparsity.h"
#include "model/evaluation/turns.h"

#include <string.h>

/* Between looks at the lanes. An escape costs up to this many single steps to date. */
enum { FIRST_CHUNK = 16, LONGEST_CHUNK = 4096, LARGE_CHUNK = 64 };

/* An orbit that comes back to a state bit for bit need not be iterated any more. Such a return is
 * sought each time that the age has doubled, over so small a part of it that failure costs little.
 */
enum { FIRST_SEARCH = 1024, SEARCHED_PART = 64, LOOP_NUMBERS = 2048 };
/* Fewer steps are taken sooner than they are looked up. */
enum { SHORTEST_JUMP = 32 };

typedef struct lane_loop {
    size_t first, period; /* the step of its first state; the period is 0 until it is found */
} lane_loop;

struct lanes {
    const bifmap_plugin *plugin;
    size_t n, m, count, alive, step;
    evaluator *map;
    const double *parameters;
    double *x, *before, *p; /* as the batch form takes them */
    double *own, *next;
    size_t escaped_at[BIFMAP_LANES];
    bool undated;
    lane_loop loops[BIFMAP_LANES];
    double *loop_states; /* LOOP_NUMBERS for each lane */
    size_t next_search;
    bool looping; /* every living lane is on its loop */
};

/* Vector loads are fastest from the start of a cache line. */
static double *aligned(arena *memory, size_t count) {
    double *room = arena_doubles(memory, count + 8);
    return room ? room + (8 - (uintptr_t)room / sizeof *room % 8) % 8 : NULL;
}

lanes *lanes_create(arena *memory, const bifmap_plugin *plugin, bool undated) {
    const size_t n = plugin->variable_count, m = plugin->parameter_count;
    lanes *l = ARENA_NEW(memory, lanes, 1);
    if (l)
        *l = (lanes){.plugin = plugin,
                     .n = n,
                     .m = m,
                     .undated = undated,
                     .map = evaluator_create(memory, plugin),
                     .x = aligned(memory, n * BIFMAP_LANES),
                     .before = aligned(memory, n * BIFMAP_LANES),
                     .p = aligned(memory, m * BIFMAP_LANES),
                     .loop_states = arena_doubles(memory, (size_t)LOOP_NUMBERS * BIFMAP_LANES),
                     .own = arena_doubles(memory, n),
                     .next = arena_doubles(memory, n)};
    return memory->failed ? NULL : l;
}

static void gather(size_t count, const double *wide, size_t lane, double *values) {
    for (size_t i = 0; i < count; i++)
        values[i] = wide[i * BIFMAP_LANES + lane];
}

static void spread(size_t count, const double *values, size_t lane, double *wide) {
    for (size_t i = 0; i < count; i++)
        wide[i * BIFMAP_LANES + lane] = values[i];
}

void lanes_begin(lanes *l, size_t count, const double *start, const double *parameters) {
    l->count = l->alive = count;
    l->step = 0;
    l->next_search = FIRST_SEARCH;
    l->looping = false;
    l->parameters = parameters;
    for (size_t lane = 0; lane < BIFMAP_LANES; lane++) {
        vector_copy(l->n, start + (lane < count ? lane : 0) * l->n, l->own);
        turns_wrap(l->plugin, l->own);
        spread(l->n, l->own, lane, l->x);
        spread(l->m, parameters + (lane < count ? lane : 0) * l->m, lane, l->p);
        l->escaped_at[lane] = l->loops[lane].period = 0;
    }
}

static void advance_alone(lanes *l, size_t lane, size_t steps, const double *from) {
    gather(l->n, from, lane, l->own);
    for (size_t done = 0; done < steps; done++) {
        if (!evaluate_step(l->map, l->own, l->parameters + lane * l->m, l->next)) {
            l->escaped_at[lane] = l->step + done + 1;
            l->alive--;
            return;
        }
        vector_copy(l->n, l->next, l->own);
    }
    spread(l->n, l->own, lane, l->x);
}

/* A lane that has escaped repeats a living one, so that it meets no slow paths of the C library. */
static void mend_lanes(lanes *l, size_t steps) {
    size_t living = 0;
    for (size_t lane = 0; lane < l->count; lane++) {
        gather(l->n, l->x, lane, l->own);
        const bool lost = !l->escaped_at[lane] && !vector_finite(l->n, l->own);
        if (lost && l->undated) {
            l->escaped_at[lane] = l->step + steps;
            l->alive--;
        } else if (lost)
            advance_alone(l, lane, steps, l->before);
        living = l->escaped_at[lane] ? living : lane;
    }
    gather(l->n, l->x, living, l->own);
    for (size_t lane = 0; lane < BIFMAP_LANES; lane++)
        if (lane >= l->count || l->escaped_at[lane]) {
            spread(l->n, l->own, lane, l->x);
            spread(l->m, l->parameters + living * l->m, lane, l->p);
        }
}

static bool find_loop(lanes *l, size_t lane) {
    const size_t n = l->n;
    double *states = l->loop_states + lane * LOOP_NUMBERS;
    if (2 * n > LOOP_NUMBERS)
        return false;
    gather(n, l->x, lane, states);
    for (size_t period = 1; period <= l->step / SEARCHED_PART && (period + 1) * n <= LOOP_NUMBERS;
         period++) {
        double *x = states + period * n;
        if (!evaluate_step(l->map, x - n, l->parameters + lane * l->m, x))
            return false;
        if (x[0] == states[0] && memcmp(x, states, n * sizeof *x) == 0) {
            l->loops[lane] = (lane_loop){l->step, period};
            return true;
        }
    }
    return false;
}

static void search_loops(lanes *l) {
    l->next_search = 2 * l->step;
    l->looping = true;
    for (size_t lane = 0; l->looping && lane < l->count; lane++)
        l->looping = l->escaped_at[lane] || l->loops[lane].period || find_loop(l, lane);
}

static void jump(lanes *l, size_t steps) {
    for (size_t lane = 0; lane < l->count; lane++) {
        if (l->escaped_at[lane])
            continue;
        const size_t stage = (l->step + steps - l->loops[lane].first) % l->loops[lane].period;
        spread(l->n, l->loop_states + lane * LOOP_NUMBERS + stage * l->n, lane, l->x);
    }
}

static void advance_chunk(lanes *l, size_t steps) {
    if (!l->looping && l->step >= l->next_search)
        search_loops(l);
    if (l->looping && steps >= SHORTEST_JUMP) {
        jump(l, steps);
        return;
    }
    if (l->plugin->batch && l->alive > 1) {
        vector_copy(l->n * BIFMAP_LANES, l->x, l->before);
        call_batch(l->plugin, steps, l->x, l->p);
        if (!vector_finite(l->n * BIFMAP_LANES, l->x))
            mend_lanes(l, steps);
        return;
    }
    for (size_t lane = 0; lane < l->count; lane++)
        if (!l->escaped_at[lane])
            advance_alone(l, lane, steps, l->x);
}

bool lanes_advance(lanes *l, size_t steps, watcher watch) {
    for (const size_t end = l->step + steps; l->step < end && l->alive;) {
        /* Most escapes come early, so the chunks grow with the orbit's age. */
        size_t chunk = l->step < LONGEST_CHUNK ? l->step + FIRST_CHUNK : LONGEST_CHUNK;
        chunk = chunk < end - l->step ? chunk : end - l->step;
        const bool large = plugin_is_large(l->plugin);
        chunk = large && chunk > LARGE_CHUNK ? LARGE_CHUNK : chunk;
        if ((large || chunk > 1 || l->step % LONGEST_CHUNK == 0) &&
            !watcher_proceed(watch, "iterating", l->step, 0))
            return false;
        advance_chunk(l, chunk);
        l->step += chunk;
    }
    return true;
}

void lanes_states(const lanes *l, size_t stride, double *x) {
    for (size_t i = 0; i < l->n; i++)
        for (size_t lane = 0; lane < l->count; lane++)
            x[lane * stride + i] = l->x[i * BIFMAP_LANES + lane];
    for (size_t lane = 0; l->plugin->angle_lengths && lane < l->count; lane++)
        turns_report(l->plugin, 1, x + lane * stride);
}

size_t lanes_escaped_at(const lanes *l, size_t lane) {
    return l->escaped_at[lane];
}
