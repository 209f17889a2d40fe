#include "dynamics/attractors/atlas.h"

#include "base/vector.h"
#include "dynamics/attractors/arcs.h"
#include "dynamics/attractors/footprint.h"
#include "dynamics/attractors/trap.h"
#include "dynamics/simulation/limit_cycle.h"
#include "dynamics/simulation/lyapunov.h"
#include "dynamics/simulation/simulator.h"
#include "model/evaluation/turns.h"

enum { WINDOW = 1024, SETTLING_STEPS = 64, BEFORE_SAMPLE = 4096 };
enum { LONGEST_SAMPLE = 1 << 15, MOST_NUMBERS = 1 << 21, KEPT_PART = 8 };
/* Of a circle or chaos. The work for each step grows with the square of their number. */
enum { MOST_EXPONENTS = 16 };
/* A cycle is followed until e^-40 of its error is left, which is below rounding. */
#define POLISHING 40.0
enum { LONGEST_POLISH = 1 << 19 };
/* A lap's move is not asked to be below this part of the tolerance, for that may be rounding. */
#define LEAST_PROGRESS 1e-4
/* A sum of exponents this small is rounding, or the error of differences: volume is kept. */
#define KEEPS_VOLUME 1e-9

struct atlas {
    const search_box *home;
    orbit_batch *orbits;
    arena *memory;
    simulator *first_look;
    invasion *invaders;
    classifier *judge; /* of a whole sample; made when it is first needed */
    lyapunov *all_exponents, *leading_exponents;
    size_t sample_count, exponent_count;
    double *sample, *whole, *room, *exponents, *scale;
    footprint candidate;
    size_t count, checked;
    start_label unsound;
    attractor items[MOST_ATTRACTORS];
    trap traps[MOST_ATTRACTORS];
    footprint footprints[MOST_ATTRACTORS];
};

atlas *atlas_create(arena *memory, orbit_batch *f) {
    atlas *a = ARENA_NEW(memory, atlas, 1);
    if (memory->failed)
        return NULL;
    const bifmap_plugin *plugin = f->home->plugin;
    const size_t n = f->home->n;
    a->home = f->home;
    a->orbits = f;
    a->memory = memory;
    a->first_look =
        simulator_create(memory, plugin, (simulation_plan){{WINDOW, WINDOW - 1}, 1, WINDOW, 1});
    a->invaders = invasion_create(memory, plugin);
    a->exponent_count = n < MOST_EXPONENTS ? n : MOST_EXPONENTS;
    a->all_exponents = lyapunov_create(memory, plugin, n);
    a->leading_exponents = lyapunov_create(memory, plugin, a->exponent_count);
    a->sample_count = LONGEST_SAMPLE * n < MOST_NUMBERS ? LONGEST_SAMPLE : MOST_NUMBERS / n;
    a->sample = arena_doubles(memory, a->sample_count * n);
    a->room = arena_doubles(memory, (BIFMAP_LANES + 1) * n);
    a->exponents = arena_doubles(memory, n);
    a->scale = arena_doubles(memory, n);
    a->candidate.rulings = ARENA_NEW(memory, ruling, n);
    return memory->failed ? NULL : a;
}

void atlas_free(atlas *a) {
    for (size_t k = 0; k < a->count; k++)
        index_free(&a->footprints[k].cells);
    index_free(&a->candidate.cells);
}

attractor *atlas_attractors(atlas *a, size_t *count) {
    *count = a->count;
    return a->items;
}

static start_label locate_cycle(const atlas *a, const double *state) {
    for (size_t k = 0; k < a->count; k++)
        if (a->items[k].period && trap_holds(&a->traps[k], a->home, state))
            return (start_label)k + 1;
    return LABEL_UNDECIDED;
}

/* Cycles come first, since a trap may lie within the cells of a footprint. */
start_label atlas_locate(const atlas *a, const double *state, cell_trust trust) {
    const start_label cycle = locate_cycle(a, state);
    for (size_t k = 0; !cycle && k < a->count; k++)
        if (!a->items[k].period && footprint_holds(&a->footprints[k], a->home->n, state) &&
            (trust == ALL_CELLS || !footprint_is_coarse(&a->footprints[k])))
            return (start_label)k + 1;
    return cycle;
}

/* Fills the sample with `count` states, which begin `skipped` steps after `from`. */
static bool take_sample(const atlas *a, const double *from, size_t skipped, size_t count) {
    const size_t n = a->home->n;
    vector_copy(n, from, a->sample);
    orbit_batch_advance(a->orbits, 1, a->sample, skipped);
    if (isnan(*a->sample) || a->orbits->stopped || !orbit_batch_trail(a->orbits, a->sample, count))
        return false;
    turns_report(a->home->plugin, count, a->sample);
    return true;
}

static finding enter(atlas *a, attractor found, start_label *label) {
    const size_t n = a->home->n;
    found.points = arena_copy(a->memory, found.points, found.point_count * n * sizeof(double));
    found.exponents = arena_copy(a->memory, a->exponents, n * sizeof(double));
    double *rates = arena_doubles(a->memory, n);
    const resident_orbit on = {{NULL, a->home->parameters, found.points, found.point_count, 0},
                               found.period > 0,
                               a->sample_count,
                               a->home->size};
    found.invasion = rates;
    if (!a->memory->failed && !invasion_rates(a->invaders, on, a->orbits->watch, rates))
        a->orbits->stopped = true;
    if (a->memory->failed || a->orbits->stopped)
        return FOUND_NOTHING;
    found.rough_invasion = invasion_is_rough(a->invaders);
    a->items[a->count++] = found;
    *label = (start_label)a->count;
    return FOUND_NEW;
}

/* A cycle is listed from its point with the least first variable, whichever start found it. */
static const double *least_point(size_t n, size_t period, const double *points) {
    const double *least = points;
    for (const double *x = points; x < points + period * n; x += n)
        least = *x < *least ? x : least;
    return least;
}

/* Whether the two laps in the sample are no slow passage: the cycle lies as far off as a lap's
 * move, divided by the part of the distance that a lap makes good. */
static bool closes(const atlas *a, size_t period, double exponent) {
    trap first = {period, a->sample, a->scale, 0, NULL};
    trap_measure(&first, a->home);
    first.period = 1;
    if (!isnan(exponent))
        first.radius *= larger(-expm1(exponent * (double)period), LEAST_PROGRESS);
    return trap_holds(&first, a->home, a->sample + period * a->home->n);
}

static finding admit_cycle(atlas *a, const double *point, size_t period, double exponent,
                           start_label *label) {
    if (fabs(exponent) <= NEUTRAL)
        return FOUND_NEUTRAL;
    const double polish = isnan(exponent) ? WINDOW : smaller(POLISHING / -exponent, LONGEST_POLISH);
    if (exponent > 0 || !take_sample(a, point, (size_t)polish + period, 2 * period))
        return FOUND_NOTHING;
    *label = locate_cycle(a, a->sample);
    if (*label)
        return FOUND_KNOWN;
    if (!closes(a, period, exponent))
        return FOUND_NOTHING;
    if (a->count == MOST_ATTRACTORS)
        return FOUND_TOO_MANY;
    trap own = {period, least_point(a->home->n, period, a->sample), a->scale, 0, NULL};
    trap_measure(&own, a->home);
    own.fences = arena_doubles(a->memory, period * a->home->n);
    if (!own.fences)
        return FOUND_NOTHING;
    trap_fence(&own, a->home);
    const orbit_piece lap = {own.points, a->home->parameters, own.scale, 0, period};
    if (!lyapunov_of_cycle(a->all_exponents, lap, a->exponents))
        a->memory->failed = true;
    if (!trap_widen(&own, a->orbits, exponent, a->room) && !(a->exponents[0] < -NEUTRAL))
        return FOUND_NOTHING;
    own.scale = arena_copy(a->memory, own.scale, a->home->n * sizeof(double));
    const attractor found = {ORBIT_CYCLE, period, .points = own.points, .point_count = period};
    if (enter(a, found, label) != FOUND_NEW)
        return FOUND_NOTHING;
    own.points = a->items[a->count - 1].points;
    a->traps[a->count - 1] = own;
    return FOUND_NEW;
}

static double sum_of_exponents(const atlas *a) {
    double sum = 0;
    for (size_t i = 0; i < a->home->n; i++)
        sum += a->exponents[i];
    return sum;
}

/* The verdict on the sample, and its exponents. False if it was stopped, or memory ran out. */
static bool classify_sample(atlas *a, const double *from, orbit_verdict *verdict) {
    const size_t n = a->home->n, count = a->sample_count;
    if (!a->judge)
        a->judge = classifier_create(a->memory, a->home->plugin, count, a->exponent_count);
    if (!a->judge)
        return false;
    double *midway = a->room;
    vector_fill(n, 0, midway);
    for (size_t at = count / 2 * n; at < (count / 2 + GLIMPSE_STEPS) * n; at++)
        midway[at % n] = larger(midway[at % n], fabs(a->sample[at]));
    const orbit_record seen = {
        .tail = {from, a->home->parameters, a->sample, count, BEFORE_SAMPLE + count},
        .origin = a->sample,
        .settling = SETTLING_STEPS,
        .steps = count,
        .early = a->home->size,
        .midway = midway};
    vector_fill(n, NAN, a->exponents);
    if (!classify(a->judge, seen, a->orbits->watch, verdict, a->exponents))
        a->orbits->stopped = true;
    a->exponents[0] = verdict->exponent;
    return !a->orbits->stopped;
}

/* Whether so many of the states lie on known attractors that it is no chance meeting of cells. */
static bool is_known(const atlas *a, size_t count, const double *states) {
    size_t held = 0;
    for (size_t at = 0; at < count; at++)
        held += atlas_locate(a, states + at * a->home->n, ALL_CELLS) != LABEL_UNDECIDED;
    return 2 * held > count;
}

/* The exponent with which the sample's set draws orbits in. NaN if it may be one of a family, which
 * shows as a zero exponent other than that along a circle or a phase. */
static double attraction(const atlas *a, orbit_kind kind) {
    const double zero = exponent_error(a->sample_count);
    size_t i = kind != ORBIT_CHAOS;
    while (i < a->exponent_count && a->exponents[i] > zero)
        i++;
    return i < a->exponent_count && a->exponents[i] < -zero ? a->exponents[i] : (double)NAN;
}

static arcs_outcome complete_circle(atlas *a, double *gap) {
    const double across = a->home->n == 1 ? -(double)INFINITY : attraction(a, ORBIT_CIRCLE);
    if (!a->whole)
        a->whole = arena_doubles(a->memory, a->sample_count * a->home->n);
    return a->whole && across < 0
               ? arcs_join(a->orbits, a->sample_count, a->sample, across, a->whole, gap)
               : ARCS_APART;
}

/* `glimpsed` is the kind by the first look. Near a resonance, the speed on a circle changes too
 * slowly for that look to see, and too fast for a sample to seem steady. */
static finding admit_wanderer(atlas *a, const double *from, orbit_kind glimpsed,
                              start_label *label) {
    const size_t count = a->sample_count;
    orbit_verdict verdict;
    if (!take_sample(a, from, BEFORE_SAMPLE, count) || is_known(a, count, a->sample) ||
        !classify_sample(a, from, &verdict) || !verdict.end.attracting)
        return FOUND_NOTHING;
    if (verdict.end.period)
        return admit_cycle(a, verdict.cycle ? verdict.cycle : a->sample + (count - 1) * a->home->n,
                           verdict.end.period, verdict.exponent, label);
    const bool unsettled = glimpsed == ORBIT_UNSETTLED;
    const orbit_kind kind = verdict.end.kind == ORBIT_UNSETTLED && glimpsed == ORBIT_CIRCLE &&
                                    fabs(verdict.exponent) < exponent_error(count)
                                ? glimpsed
                                : verdict.end.kind;
    if (fabs(sum_of_exponents(a)) < (kind == ORBIT_CHAOS ? exponent_error(count) : KEEPS_VOLUME))
        return FOUND_NEUTRAL;
    if (kind == ORBIT_UNSETTLED)
        return FOUND_NOTHING;
    if (a->count == MOST_ATTRACTORS)
        return FOUND_TOO_MANY;
    double gap = 0;
    const arcs_outcome arcs = kind == ORBIT_CIRCLE ? complete_circle(a, &gap) : ARCS_MEET;
    const double *cover = arcs == ARCS_JOINED ? a->whole : a->sample;
    if (!footprint_take(&a->candidate, a->home, count, cover, gap, a->memory) ||
        !footprint_lasts(&a->candidate, a->orbits, count, cover, a->room) ||
        is_known(a, BIFMAP_LANES, a->room))
        return FOUND_NOTHING;
    /* A basin may be narrower than a few cells, so the exponents are asked first. */
    if ((unsettled || arcs == ARCS_APART || isnan(attraction(a, kind))) &&
        !footprint_attracts(&a->candidate, a->orbits, count, cover, a->room))
        return FOUND_NEUTRAL;
    if (kind == ORBIT_CIRCLE && !footprint_is_coarse(&a->candidate))
        footprint_thicken(&a->candidate, a->home, count, cover, a->room, a->memory);
    const attractor found = {kind, .points = a->sample, .point_count = count / KEPT_PART};
    if (enter(a, found, label) != FOUND_NEW)
        return FOUND_NOTHING;
    a->footprints[a->count - 1] = a->candidate;
    a->candidate = (footprint){.rulings = ARENA_NEW(a->memory, ruling, a->home->n)};
    return FOUND_NEW;
}

finding atlas_examine(atlas *a, const double *state, start_label *label) {
    fate end;
    double exponent = NAN;
    size_t count = 0;
    if (!simulator_run(a->first_look, 1, state, a->home->parameters, a->orbits->watch, &end,
                       &exponent)) {
        a->orbits->stopped = true;
        return FOUND_NOTHING;
    }
    if (end.kind == ORBIT_ESCAPED) {
        *label = LABEL_ESCAPED;
        return end.escaped_at ? FOUND_NOTHING : FOUND_GROWTH;
    }
    const double *states = simulator_attractor(a->first_look, 0, end, &count);
    const double *last = states + (count - 1) * a->home->n;
    if (!end.attracting)
        return FOUND_NOTHING;
    if (end.period)
        return admit_cycle(a, last, end.period, exponent, label);
    if (end.kind != ORBIT_UNSETTLED)
        return admit_wanderer(a, last, end.kind, label);
    const orbit_piece piece = {last, a->home->parameters, a->home->size, SETTLING_STEPS, WINDOW};
    vector_fill(a->home->n, NAN, a->exponents);
    if (!lyapunov_of_orbit(a->leading_exponents, piece, a->orbits->watch, a->exponents))
        a->orbits->stopped = true;
    if (fabs(sum_of_exponents(a)) < KEEPS_VOLUME)
        return FOUND_NEUTRAL;
    /* An orbit that draws its neighbours in may be on a cycle too long for the first look. */
    return isnan(exponent) || a->exponents[0] < -exponent_error(WINDOW)
               ? admit_wanderer(a, last, end.kind, label)
               : FOUND_NOTHING;
}

static start_label locate_surely(const void *self, const double *state) {
    return atlas_locate(self, state, FINE_CELLS);
}

atlas_audit atlas_check(atlas *a) {
    bool revised = false;
    for (size_t k = 0; a->count > 1 && a->checked < a->count && k < a->count; k++) {
        if (!a->items[k].period)
            continue;
        const rivals known = {a->items, a->count, k, locate_surely, a};
        const trap_state found = trap_check(&a->traps[k], a->orbits, known, a->room);
        a->unsound = found == TRAP_UNSOUND ? (start_label)k + 1 : a->unsound;
        revised = revised || found == TRAP_MENDED;
        /* Cells that were known first may have claimed this cycle's orbits. */
        for (size_t j = 0; k >= a->checked && j < k; j++)
            revised =
                revised || (!a->items[j].period &&
                            footprint_holds(&a->footprints[j], a->home->n, a->items[k].points));
    }
    a->checked = a->count;
    return (atlas_audit){revised, a->unsound};
}
