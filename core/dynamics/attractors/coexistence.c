#include "dynamics/attractors/coexistence.h"

#include "base/files.h"
#include "base/number.h"
#include "base/parallel.h"
#include "base/vector.h"
#include "dynamics/attractors/long_run.h"
#include "dynamics/simulation/carry.h"
#include "dynamics/simulation/obstacle.h"
#include "dynamics/simulation/rotation.h"
#include "model/evaluation/turns.h"

/* So many values are searched together, and keep their finders until they have been matched. */
enum { CHUNK = 32 };
/* So many states of an attractor are offered to a neighbour. Beside a fractal boundary, one alone
 * may fall into another basin. */
enum { OFFERED_STATES = 5 };
/* At a bifurcation no orbit is decided. An attractor keeps its id across so many such values. */
enum { LONGEST_GAP = 8 };
/* Fewer states of each attractor are kept, so that one at each value takes no more numbers. */
enum { MOST_NUMBERS = 10000000 };
/* With more variables, successive steps of the even sequence are too much alike. */
enum { MOST_EVEN_VARIABLES = 6 };
/* Where so many attractors are each reached by just one start, a second set of starts would find
 * about as many new ones (Good and Turing). */
enum { MANY_SINGLES = 3 };
/* Starts near a basin's boundary linger. A greater share than this may hide an attractor. */
#define NOTABLE_SHARE 0.05

/* The search at one value. */
typedef struct station {
    finder *search;
    LIST(start_label) positions; /* in the slice, for each of the finder's ids; 0 for none */
    bool crowded, unsound;
    bool stale; /* the starts were counted before a check changed a trap */
} station;

typedef struct survey survey;
typedef bool (*value_job)(survey *s, size_t cell, watcher watch);

struct survey {
    const problem *posed;
    const scan_request *request;
    size_t n, threads, room;
    shared_watch watch;
    coexistence *result;
    station *stations;
    double *strides;       /* of the even sequence, for each variable */
    double *boxes;         /* for each value, the lower ends and then the upper */
    double *parameters;    /* for each value */
    size_t searched;       /* the values before this one have had their own starts */
    size_t *queue, queued; /* the values that the threads are to do the job at */
    value_job job;
    atomic_size_t next;
    atomic_bool failed;
};

static double *box_of(const survey *s, size_t cell) {
    return s->boxes + 2 * cell * s->n;
}

static double *parameters_at(const survey *s, size_t cell) {
    return s->parameters + cell * s->posed->plugin->parameter_count;
}

/* A value's first start, which stands as its likeliest state until the slice is finished. */
static double *first_start(const survey *s, size_t cell) {
    return s->result->likeliest + cell * s->n;
}

/* The powers of 1/g, where g^(n+1) = g + 1, are steps that fill a cube evenly. */
static void choose_strides(size_t n, double *strides) {
    double g = 2;
    for (int pass = 0; pass < 64; pass++)
        g = pow(1 + g, 1 / (double)(n + 1));
    for (size_t i = 0; i < n; i++)
        strides[i] = (i ? strides[i - 1] : 1) / g;
}

typedef struct spread {
    const survey *s;
    const double *box;
} spread;

/* The same parts of the box at every value, so that the shares change smoothly. */
static void spread_start(const void *self, size_t index, double *start) {
    const spread *over = self;
    const size_t n = over->s->n;
    for (size_t i = 0; i < n; i++) {
        const double turns = n > MOST_EVEN_VARIABLES
                                 ? scatter(0, index * n + i)
                                 : 0.5 + (double)(index + 1) * over->s->strides[i];
        const double part = turns - floor(turns);
        start[i] = (1 - part) * over->box[i] + part * over->box[n + i];
    }
}

static bool open_station(const survey *s, size_t cell) {
    double *parameters = parameters_at(s, cell), *box = box_of(s, cell);
    vector_copy(s->posed->plugin->parameter_count, s->posed->parameters, parameters);
    parameters[s->request->axes[0].range.parameter] = scan_value(s->request, 0, cell);
    if (!s->request->box.at(s->request->box.self, parameters, box, box + s->n))
        return false;
    spread_start(&(spread){s, box}, 0, first_start(s, cell));
    s->stations[cell].search = finder_create((finder_request){
        s->posed->plugin, parameters, box, box + s->n, s->request->patience, .threads = 1});
    return s->stations[cell].search != NULL;
}

static void close_station(station *at) {
    finder_free(at->search);
    free(at->positions.items);
    *at = (station){.crowded = at->crowded, .unsound = at->unsound};
}

/* The outputs are averaged over so many steps on a circle or on chaos. */
enum { AVERAGED_STEPS = 1 << 13 };

/* Copies an attractor from the finder into the slice. */
static bool keep(const survey *s, size_t cell, attractor seen) {
    const bifmap_plugin *plugin = s->posed->plugin;
    arena *store = &s->result->stores[cell], scratch = {0};
    double *rotations = arena_doubles(store, turns_angle_count(plugin));
    const orbit_tail tail = {
        .parameters = parameters_at(s, cell), .states = seen.points, .count = seen.point_count};
    double *image = arena_doubles(&scratch, s->n);
    const bool ready = rotations && !scratch.failed;
    if (ready && plugin->angle_lengths)
        rotation_measure(plugin, tail, seen.period <= seen.point_count ? seen.period : 0, image,
                         rotations);
    arena_free(&scratch);
    const double *statistics = attractor_outputs(&seen, s->posed->outputs, tail.parameters,
                                                 AVERAGED_STEPS, (watcher){0}, store);
    if (!seen.period && seen.point_count > s->room)
        seen.point_count = s->room;
    seen.points = arena_copy(store, seen.points, seen.point_count * s->n * sizeof(double));
    seen.exponents = arena_copy(store, seen.exponents, s->n * sizeof(double));
    seen.invasion = arena_copy(store, seen.invasion, s->n * sizeof(double));
    const sighting kept = {.seen = seen, .rotations = rotations, .statistics = statistics};
    return ready && !store->failed && LIST_PUSH(s->result->slices[cell].attractors, kept);
}

/* Keeps the attractors that the finder has added. */
static bool keep_new(const survey *s, size_t cell, const census *found) {
    station *at = &s->stations[cell];
    at->crowded = at->crowded || found->crowded;
    at->unsound = at->unsound || found->unsound;
    at->stale = at->stale || found->revised;
    while (at->positions.count < found->attractor_count) {
        attractor seen = found->attractors[at->positions.count];
        seen.count = 0;
        if (!keep(s, cell, seen) ||
            !LIST_PUSH(at->positions, (start_label)s->result->slices[cell].attractors.count))
            return false;
    }
    return true;
}

static bool count_starts(const survey *s, size_t cell, watcher watch) {
    station *at = &s->stations[cell];
    sweep_slice *slice = &s->result->slices[cell];
    const spread over = {s, box_of(s, cell)};
    start_label *labels = calloc(s->request->start_count, sizeof *labels);
    census found = {0};
    const bool ok =
        labels &&
        finder_label(at->search, (start_list){s->request->start_count, spread_start, &over}, watch,
                     labels, &found) &&
        keep_new(s, cell, &found);
    free(labels);
    if (!ok || !found.finished)
        return ok;
    for (size_t k = 0; k < slice->attractors.count; k++)
        slice->attractors.items[k].seen.count = 0;
    for (size_t k = 0; k < found.attractor_count; k++)
        slice->attractors.items[at->positions.items[k] - 1].seen.count += found.attractors[k].count;
    at->stale = false;
    slice->escaped = found.escaped;
    slice->undecided = found.undecided;
    return true;
}

/* Starts that were undecided may belong to an attractor that has been found since `known` were. */
static bool recount(const survey *s, const sweep_slice *slice, size_t known, watcher watch) {
    const size_t cell = (size_t)(slice - s->result->slices);
    const bool due =
        s->stations[cell].stale || (slice->attractors.count > known && slice->undecided);
    return !due || count_starts(s, cell, watch);
}

static bool follow_own_start(const survey *s, size_t cell, watcher watch) {
    const station *at = &s->stations[cell];
    sweep_slice *slice = &s->result->slices[cell];
    const size_t known = slice->attractors.count;
    double *start = calloc(s->n, sizeof *start);
    start_label label = LABEL_UNDECIDED;
    census found = {0};
    const bool ok = start && scan_pose(s->posed, s->request, cell, parameters_at(s, cell), start) &&
                    finder_label_states(at->search, 1, start, watch, &label, &found) &&
                    keep_new(s, cell, &found);
    free(start);
    slice->own = ok && label > 0 ? at->positions.items[label - 1] : label;
    return ok && recount(s, slice, known, watch);
}

static bool search_value(survey *s, size_t cell, watcher watch) {
    return open_station(s, cell) && count_starts(s, cell, watch) &&
           (!s->posed->start || follow_own_start(s, cell, watch));
}

/* A finder that knows the slice's attractors again, from a state of each. */
static bool reopen_station(const survey *s, size_t cell, watcher watch) {
    station *at = &s->stations[cell];
    const sweep_slice *slice = &s->result->slices[cell];
    if (at->search)
        return true;
    if (!open_station(s, cell))
        return false;
    for (size_t k = 0; k < slice->attractors.count; k++) {
        start_label label = LABEL_UNDECIDED;
        census found = {0};
        if (!finder_label_states(at->search, 1, slice->attractors.items[k].seen.points, watch,
                                 &label, &found))
            return false;
        while (at->positions.count < found.attractor_count)
            if (!LIST_PUSH(at->positions, (start_label)(k + 1)))
                return false;
    }
    return true;
}

static start_label commonest(const start_label *labels) {
    size_t best = 0, most = 0;
    for (size_t i = 0; i < OFFERED_STATES; i++) {
        size_t votes = 0;
        for (size_t j = 0; j < OFFERED_STATES; j++)
            votes += labels[j] == labels[i];
        if (votes > most && labels[i] > 0) {
            best = i;
            most = votes;
        }
    }
    return labels[best];
}

/* Where the states of another value's attractor lead at this value. What they find is kept. */
static bool try_states(const survey *s, size_t cell, const attractor *guest, watcher watch,
                       start_label *leads) {
    const station *at = &s->stations[cell];
    double *states = calloc(OFFERED_STATES * s->n, sizeof *states);
    bool ok = states && reopen_station(s, cell, watch);
    for (size_t i = 0; ok && i < OFFERED_STATES; i++) {
        vector_copy(s->n, guest->points + i * guest->point_count / OFFERED_STATES * s->n,
                    states + i * s->n);
        carry_nudge(s->posed->plugin, first_start(s, cell), states + i * s->n);
    }
    start_label labels[OFFERED_STATES] = {0};
    census found = {0};
    ok = ok && finder_label_states(at->search, OFFERED_STATES, states, watch, labels, &found) &&
         keep_new(s, cell, &found);
    free(states);
    const start_label label = commonest(labels);
    *leads = ok && label > 0 ? at->positions.items[label - 1] : label;
    return ok;
}

/* The neighbour of a value from whose point of view the value lies on this side, or NULL. */
static sweep_slice *neighbour(const survey *s, size_t cell, size_t side) {
    const size_t other = side == SIDE_ABOVE ? cell - 1 : cell + 1;
    return other < s->searched ? &s->result->slices[other] : NULL;
}

static bool has_offers(const survey *s, size_t cell) {
    for (size_t side = 0; side < SWEEP_SIDES; side++) {
        const sweep_slice *from = neighbour(s, cell, side);
        if (from && from->attractors.count &&
            !from->attractors.items[from->attractors.count - 1].offered[side])
            return true;
    }
    return false;
}

static bool take_offers(survey *s, size_t cell, watcher watch) {
    const sweep_slice *own = &s->result->slices[cell];
    const size_t known = own->attractors.count;
    for (size_t side = 0; side < SWEEP_SIDES; side++) {
        const sweep_slice *from = neighbour(s, cell, side);
        for (size_t k = 0; from && k < from->attractors.count; k++) {
            sighting *guest = &from->attractors.items[k];
            if (!guest->offered[side] &&
                !try_states(s, cell, &guest->seen, watch, &guest->leads[side]))
                return false;
            guest->offered[side] = true;
        }
    }
    return recount(s, own, known, watch);
}

static void work(void *context, size_t rank) {
    survey *s = context;
    const watcher watch = shared_watcher(&s->watch, rank);
    for (size_t at = 0;
         !s->failed && watcher_proceed(watch, "", 0, 0) && (at = s->next++) < s->queued;)
        if (!s->job(s, s->queue[at], watch))
            s->failed = true;
}

static void run_queue(survey *s, value_job job) {
    s->job = job;
    s->next = 0;
    if (s->queued)
        parallel_run(s->threads, s->queued, work, s);
}

/* Offers go round until none is left. Even and odd values take turns, so that no slice grows while
 * a neighbour reads it. */
static void exchange(survey *s, size_t lowest) {
    const size_t chunk_first = lowest;
    lowest -= lowest > 0;
    for (size_t parity = 0, idle = 0; idle < 2 && !s->watch.stopped && !s->failed; parity ^= 1) {
        s->queued = 0;
        for (size_t cell = lowest; cell < s->searched; cell++)
            if (cell % 2 == parity && has_offers(s, cell))
                s->queue[s->queued++] = cell;
        run_queue(s, take_offers);
        idle = s->queued ? 0 : idle + 1;
        if (s->queued && s->queue[0] == lowest)
            lowest -= lowest > 0;
        for (size_t at = 0; at < s->queued && s->queue[at] < chunk_first; at++)
            close_station(&s->stations[s->queue[at]]);
    }
}

/* Whether an attractor and one at each neighbouring value lead to each other. */
static bool is_continued(const survey *s, size_t cell, size_t k) {
    for (size_t side = 0; side < SWEEP_SIDES; side++) {
        const size_t back = side == SIDE_ABOVE ? SIDE_BELOW : SIDE_ABOVE;
        const sweep_slice *other = neighbour(s, cell, back);
        const start_label leads = s->result->slices[cell].attractors.items[k].leads[side];
        if (!other || leads <= 0 ||
            other->attractors.items[leads - 1].leads[back] != (start_label)(k + 1))
            return false;
    }
    return true;
}

/* Takes an attractor off a slice. What led to it now leads to `heir`, a position or an escape. */
static void dissolve(const survey *s, size_t cell, size_t k, start_label heir) {
    sweep_slice *slice = &s->result->slices[cell];
    sighting *items = slice->attractors.items;
    const start_label gone = (start_label)(k + 1);
    *(heir > 0 ? &items[heir - 1].seen.count : &slice->escaped) += items[k].seen.count;
    slice->own = slice->own == gone ? heir : slice->own;
    slice->own -= slice->own > gone;
    for (size_t side = 0; side < SWEEP_SIDES; side++) {
        if (heir > 0 && items[heir - 1].leads[side] == LABEL_UNDECIDED)
            items[heir - 1].leads[side] = items[k].leads[side];
        const sweep_slice *from = neighbour(s, cell, side);
        for (size_t j = 0; from && j < from->attractors.count; j++) {
            start_label *leads = &from->attractors.items[j].leads[side];
            *leads = *leads == gone ? heir : *leads;
            *leads -= *leads > gone;
        }
    }
    for (slice->attractors.count--; k < slice->attractors.count; k++)
        items[k] = items[k + 1];
}

/* The new cycle, if any, that a long transient has ended in. It takes a fresh finder, since the
 * cycle may lie in the transient's cells. */
static bool find_final_cycle(const survey *s, size_t cell, const double *last, watcher watch,
                             start_label *cycle) {
    sweep_slice *slice = &s->result->slices[cell];
    const size_t known = slice->attractors.count;
    const bool ok =
        open_station(s, cell) &&
        try_states(s, cell, &(attractor){.points = last, .point_count = 1}, watch, cycle);
    close_station(&s->stations[cell]);
    if (!ok || *cycle <= 0 || !slice->attractors.items[*cycle - 1].seen.period) {
        *cycle = LABEL_UNDECIDED;
        slice->attractors.count = known;
    }
    return ok;
}

/* False attractors show where one seems to begin or end, so only there is the long run paid for. */
static bool confirm(const survey *s, size_t cell, watcher watch) {
    const sweep_slice *slice = &s->result->slices[cell];
    arena memory = {0};
    double *last = arena_doubles(&memory, s->n);
    long_run asked = {.plugin = s->posed->plugin,
                      .parameters = parameters_at(s, cell),
                      .lower = box_of(s, cell),
                      .upper = box_of(s, cell) + s->n};
    bool ok = !memory.failed;
    for (asked.own = slice->attractors.count; ok && asked.own-- > 0;) {
        if (slice->attractors.items[asked.own].seen.period || is_continued(s, cell, asked.own))
            continue;
        attractor *all = ARENA_NEW(&memory, attractor, slice->attractors.count);
        asked.attractors = all;
        for (asked.count = 0; all && asked.count < slice->attractors.count; asked.count++)
            all[asked.count] = slice->attractors.items[asked.count].seen;
        start_label heir = LABEL_UNDECIDED;
        ok = all && long_run_leads(asked, watch, &heir, last) &&
             (heir != LABEL_UNDECIDED || s->watch.stopped ||
              find_final_cycle(s, cell, last, watch, &heir));
        if (heir != LABEL_UNDECIDED)
            dissolve(s, cell, asked.own, heir);
    }
    arena_free(&memory);
    return ok;
}

static void search_chunks(survey *s) {
    coexistence *result = s->result;
    while (result->done < result->value_count && !s->watch.stopped && !s->failed) {
        const size_t first = result->done;
        for (s->queued = 0; s->queued < CHUNK && s->searched < result->value_count;)
            s->queue[s->queued++] = s->searched++;
        run_queue(s, search_value);
        exchange(s, first);
        for (size_t cell = first; cell < s->searched; cell++)
            close_station(&s->stations[cell]);
        if (!s->watch.stopped && !s->failed)
            s->watch.done = result->done = s->searched;
    }
    for (size_t cell = 0; cell < result->done && !s->watch.stopped && !s->failed; cell++)
        s->failed = !confirm(s, cell, shared_watcher(&s->watch, 0));
}

/* Whether the states of one attractor lead to another at some other value. */
static bool leads_to(survey *s, size_t cell, size_t k, size_t other_cell, size_t other) {
    const attractor guest = s->result->slices[cell].attractors.items[k].seen;
    sweep_slice *host = &s->result->slices[other_cell];
    const size_t known = host->attractors.count;
    start_label leads = LABEL_UNDECIDED;
    if (!s->watch.stopped &&
        !try_states(s, other_cell, &guest, shared_watcher(&s->watch, 0), &leads))
        s->failed = true;
    close_station(&s->stations[other_cell]);
    host->attractors.count = known;
    return leads == (start_label)(other + 1);
}

/* Two attractors are one if the states of each lead to the other, or those of one do and the
 * other's are undecided. That holds through a period doubling, and fails at a jump to an attractor
 * that was there before. 0 for a new one. */
static size_t inherited_track(survey *s, size_t cell, size_t k) {
    const sweep_slice *slices = s->result->slices;
    const start_label below = slices[cell].attractors.items[k].leads[SIDE_BELOW];
    for (size_t j = 0; cell > 0 && j < slices[cell - 1].attractors.count; j++) {
        const sighting *earlier = &slices[cell - 1].attractors.items[j];
        const start_label above = earlier->leads[SIDE_ABOVE];
        const bool goes_up = above == (start_label)(k + 1),
                   goes_down = below == (start_label)(j + 1);
        if (s->result->tracks.items[earlier->track - 1].last == cell - 1 &&
            (goes_up ? goes_down || below == LABEL_UNDECIDED
                     : goes_down && above == LABEL_UNDECIDED))
            return earlier->track;
    }
    for (size_t back = 2; below == LABEL_UNDECIDED && back <= LONGEST_GAP + 1 && back <= cell;
         back++)
        for (size_t j = 0; j < slices[cell - back].attractors.count; j++) {
            const sighting earlier = slices[cell - back].attractors.items[j];
            if (earlier.leads[SIDE_ABOVE] == LABEL_UNDECIDED &&
                s->result->tracks.items[earlier.track - 1].last == cell - back &&
                leads_to(s, cell - back, j, cell, k) && leads_to(s, cell, k, cell - back, j))
                return earlier.track;
        }
    return 0;
}

static bool match(survey *s) {
    coexistence *result = s->result;
    for (size_t cell = 0; cell < result->done; cell++)
        for (size_t k = 0; k < result->slices[cell].attractors.count; k++) {
            size_t track = inherited_track(s, cell, k);
            if (!track && !LIST_PUSH(result->tracks, ((attractor_track){cell, cell})))
                return false;
            track = track ? track : result->tracks.count;
            result->tracks.items[track - 1].last = cell;
            result->slices[cell].attractors.items[k].track = track;
        }
    return true;
}

static int by_track(const void *first, const void *second) {
    const size_t a = ((const sighting *)first)->track, b = ((const sighting *)second)->track;
    return (a > b) - (a < b);
}

static void finish_slice(const survey *s, size_t cell) {
    sweep_slice *slice = &s->result->slices[cell];
    if (slice->own > 0)
        slice->own = (start_label)slice->attractors.items[slice->own - 1].track;
    if (slice->attractors.count)
        qsort(slice->attractors.items, slice->attractors.count, sizeof(sighting), by_track);
    for (size_t k = 0, most = 0; k < slice->attractors.count; k++) {
        const attractor *seen = &slice->attractors.items[k].seen;
        if (k == 0 || seen->count > most) {
            most = seen->count;
            vector_copy(s->n, seen->points, s->result->likeliest + cell * s->n);
            if (!s->posed->start)
                slice->own = (start_label)slice->attractors.items[k].track;
        }
    }
}

static void warn_of_doubts(const survey *s, notes *warnings) {
    const char *name = s->posed->plugin->parameter_names[s->request->axes[0].range.parameter];
    size_t doubtful = 0, first = 0;
    bool crowded = false;
    for (size_t cell = s->result->done; cell-- > 0;)
        if (s->stations[cell].crowded || (double)s->result->slices[cell].undecided >
                                             NOTABLE_SHARE * (double)s->request->start_count) {
            doubtful++;
            first = cell;
            crowded = crowded || s->stations[cell].crowded;
        }
    if (!doubtful)
        return;
    const orbit_obstacle cause = obstacle_find(s->posed->plugin, parameters_at(s, first),
                                               first_start(s, first), s->watch.own);
    notes_warn(warnings, WARNING_SWEEP_UNDECIDED,
               "at %zu of the sweep's values, first at %s = %s, many starts reached no listed "
               "attractor, so some may be missing; %s",
               doubtful, name, number_rounded(scan_value(s->request, 0, first), 6).text,
               *cause.words ? cause.words
               : crowded    ? "there are more than can be kept, so narrow the bounds"
                         : "orbits are slow near a bifurcation, where a greater 'patience' helps, "
                           "and a conservative map has no attractors");
}

/* Each for the first value at which it holds. */
static void warn_of_attractors(const survey *s, notes *warnings) {
    const char *name = s->posed->plugin->parameter_names[s->request->axes[0].range.parameter];
    bool unsound = false;
    trespass outside = {0};
    for (size_t cell = 0; cell < s->result->done; cell++) {
        const sweep_slice *slice = &s->result->slices[cell];
        const number_text value = number_rounded(scan_value(s->request, 0, cell), 6);
        if (s->stations[cell].unsound && !unsound)
            notes_warn(warnings, WARNING_CHECK_FAILED,
                       "at %s = %s, states right beside a cycle lead to another attractor, so the "
                       "shares may be wrong; narrow the bounds",
                       name, value.text);
        unsound = unsound || s->stations[cell].unsound;
        const problem bounded = {
            .plugin = s->posed->plugin, .lower = box_of(s, cell), .upper = box_of(s, cell) + s->n};
        for (size_t k = 0; k < slice->attractors.count && !outside.found; k++) {
            const attractor *seen = &slice->attractors.items[k].seen;
            outside = trespass_find(&bounded, seen->point_count, seen->points);
            if (outside.found)
                trespass_warn(bounded.plugin, outside,
                              path_format("first at %s = %s, an attractor", name, value.text).text,
                              warnings);
        }
    }
}

static void warn_of_few_starts(const survey *s, notes *warnings) {
    for (size_t cell = 0; cell < s->result->done; cell++) {
        const sweep_slice *slice = &s->result->slices[cell];
        size_t singles = 0;
        for (size_t k = 0; k < slice->attractors.count; k++)
            singles += slice->attractors.items[k].seen.count == 1;
        if (singles < MANY_SINGLES)
            continue;
        notes_warn(warnings, WARNING_SWEEP_THIN,
                   "at %s = %s, %zu attractors were each reached by only one start, so there are "
                   "probably more; raise 'starts'",
                   s->posed->plugin->parameter_names[s->request->axes[0].range.parameter],
                   number_rounded(scan_value(s->request, 0, cell), 6).text, singles);
        return;
    }
}

bool coexistence_survey(const problem *posed, const scan_request *request, size_t threads,
                        watcher watch, notes *warnings, coexistence *result, failure *why) {
    const size_t n = posed->plugin->variable_count, cells = scan_size(request);
    const size_t room = MOST_NUMBERS / (cells * n) + 1;
    result->slices = ARENA_NEW(&result->memory, sweep_slice, cells);
    result->stores = ARENA_NEW(&result->memory, arena, cells);
    result->likeliest = arena_doubles(&result->memory, cells * n);
    result->value_count = result->memory.failed ? 0 : cells;
    arena memory = {0};
    survey s = {.posed = posed,
                .request = request,
                .n = n,
                .threads = threads,
                .room = room < request->time.steps ? room : request->time.steps,
                .watch = {.own = watch, .task = "finding attractors", .total = cells},
                .result = result,
                .stations = ARENA_NEW(&memory, station, cells),
                .strides = arena_doubles(&memory, n),
                .boxes = arena_doubles(&memory, 2 * cells * n),
                .parameters = arena_doubles(&memory, cells * posed->plugin->parameter_count),
                .queue = ARENA_NEW(&memory, size_t, cells)};
    bool ok = !memory.failed && !result->memory.failed;
    if (ok) {
        choose_strides(n, s.strides);
        search_chunks(&s);
        if (!match(&s))
            result->done = 0;
        warn_of_doubts(&s, warnings);
        for (size_t cell = 0; cell < result->done; cell++)
            finish_slice(&s, cell);
        warn_of_few_starts(&s, warnings);
        warn_of_attractors(&s, warnings);
        ok = !s.failed && (s.watch.stopped || result->done == cells);
    }
    arena_free(&memory);
    return ok || FAIL_MEMORY(why);
}

void coexistence_settle(const coexistence *found, const problem *posed, scan *sweep) {
    const size_t n = posed->plugin->variable_count, width = statistics_count(posed->outputs);
    for (size_t cell = sweep->first; cell < sweep->done; cell++) {
        const start_label own = found->slices[cell].own;
        fate *end = &sweep->fates[cell];
        if (!own || end->escaped_at || fate_repels(*end))
            continue;
        if (own == LABEL_ESCAPED) {
            *end = (fate){.kind = ORBIT_ESCAPED};
            vector_fill(sweep->species.count, NAN, scan_invasion(sweep, cell));
            vector_fill(width, NAN, sweep->statistics + cell * width);
            continue;
        }
        const sighting *one = coexistence_at(found, cell, (size_t)own);
        const attractor *seen = &one->seen;
        if (end->kind == seen->kind && end->period == seen->period)
            continue;
        *end = (fate){.period = seen->period, .attracting = true, .kind = seen->kind};
        vector_copy(sweep->exponent_count, seen->exponents,
                    sweep->exponents + cell * sweep->exponent_count);
        vector_copy(sweep->species.count, seen->invasion, scan_invasion(sweep, cell));
        vector_copy(sweep->angle_count, one->rotations,
                    sweep->rotations + cell * sweep->angle_count);
        if (width)
            vector_copy(width, one->statistics, sweep->statistics + cell * width);
        sweep->state_counts[cell] =
            seen->point_count < sweep->room ? seen->point_count : sweep->room;
        vector_copy(sweep->state_counts[cell] * n, seen->points,
                    sweep->states + cell * sweep->room * n);
    }
}

void coexistence_free(coexistence *result) {
    for (size_t cell = 0; cell < result->value_count; cell++) {
        free(result->slices[cell].attractors.items);
        arena_free(&result->stores[cell]);
    }
    free(result->tracks.items);
    arena_free(&result->memory);
    *result = (coexistence){0};
}

const sighting *coexistence_at(const coexistence *found, size_t cell, size_t track) {
    const sweep_slice *slice = &found->slices[cell];
    for (size_t k = 0; k < slice->attractors.count; k++)
        if (slice->attractors.items[k].track == track)
            return &slice->attractors.items[k];
    return NULL;
}

size_t coexistence_rank(const coexistence *found, size_t track, size_t most) {
    const attractor_track *all = found->tracks.items;
    const size_t own = all[track - 1].last - all[track - 1].first;
    size_t rank = 0;
    for (size_t i = 0; i < found->tracks.count && rank < most; i++)
        rank += all[i].last - all[i].first + (i + 1 < track) > own;
    return rank;
}
