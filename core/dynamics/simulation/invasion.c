/* Every species that is zero, or far below its former size, is a candidate. Tests strike candidates
 * off until the rest span an invariant plane that the orbit is on or falls into. Those that feed
 * each other there are a group, and a trace of each group is carried along the plane's orbit. */
#include "dynamics/simulation/invasion.h"

#include "base/vector.h"
#include "dynamics/simulation/averages.h"
#include "dynamics/simulation/tangent.h"
#include "model/evaluation/norms.h"
#include "model/evaluation/scales.h"
#include "model/evaluation/sparsity.h"

#include <string.h>

/* A species may be dying out once it is below this part of its former size. It is rare if the map
 * is linear in it, and blind to it otherwise, to the same part. */
#define RARE 1e-3
/* Of the residents: clear of a chance zero, and mostly still inside the map's domain. */
#define ASIDE 1e-3
/* Growth is in proportion to a trace if two amounts of it give rates that are this close. */
#define PROPORTIONAL 1e-4
/* The rate on a cycle is final when twice as many laps change it by less. */
#define SETTLED 1e-11
/* One that changes by more than this at the limit of the work is in doubt. */
#define ROUGH 1e-4
/* The error of a rate on a cycle, whose states and difference quotients have about seven digits. */
#define CYCLE_ERROR 1e-7
/* On another orbit the error is so many standard errors, from the means of PARTS stretches. By
 * Student's law, noise alone exceeds that once in 200 times. */
#define ERRORS 4.0
/* A change by a smaller part of a value may be its rounding. */
#define ROUNDING 1e-12
enum { PROBES = 16, PARTS = 8, SHORT_RUN = 8, LEAST_STEPS = 256, WATCHED_STEPS = 1024 };
/* Of a run round a cycle: its steps, and those times the variables. */
enum { MOST_STEPS = 1 << 15, MOST_WORK = 1 << 22 };

/* An amount of an invader, one to compare it with, and the least slope that they tell from 0. */
typedef struct trace {
    double amount, other, noise;
} trace;

/* A map without derivatives may lose a faint trace in a sum, as in 1 - exp(-y). It is first tried
 * with the others, which are parts of the residents' size. */
static const trace traces[] = {{1e-8, 1e-9, 1e-4}, {1e-5, 1e-6, 1e-2}, {1e-100, 1e-50, 1e-25}};
enum { FAINT = COUNT_OF(traces) - 1 };

struct invasion {
    const bifmap_plugin *plugin;
    arena *memory;
    size_t n;
    species_list all;
    bool *absent, *dying, *group; /* for each species */
    /* The rest is made when the first candidate is seen. */
    bool *feeds; /* [i*count + j]: j gives rise to i */
    evaluator *map;
    tangent_map *tangent;
    double *jacobian; /* in its place, where that is full */
    double *x, *next, *beside, *v, *image, *other, *ones;
    /* The orbit in hand. */
    resident_orbit on;
    watcher watch;
    bool exact, stopped, rough;
    double unit; /* the least size of a resident */
    /* For the stretches of the last mean: the weighted sums of the growth, and the weights. */
    double part_sums[PARTS], part_weights[PARTS];
};

species_list species_of(const bifmap_plugin *plugin, arena *memory) {
    if (!plugin->variable_names)
        return (species_list){0};
    norm_list norms = {.single_count = plugin->variable_count};
    if (plugin->variable_count > MAX_SMALL_VARIABLES && !norms_list(plugin, memory, &norms))
        return (species_list){0};
    const size_t count = norms.array_count + norms.single_count;
    species *items = ARENA_NEW(memory, species, count);
    for (size_t k = 0; items && k < count; k++) {
        if (k < norms.array_count) {
            const variable_array *array = &norms.arrays[k];
            items[k] = (species){array->stem, array->offset, array->count, false};
        } else {
            const size_t i = norms.singles ? norms.singles[k - norms.array_count] : k;
            items[k] = (species){plugin->variable_names[i], i, 1, false};
        }
        items[k].past = strstr(plugin->variable_names[items[k].first], "(t-") != NULL;
    }
    return (species_list){items, items ? count : 0};
}

invasion *invasion_create(arena *memory, const bifmap_plugin *plugin) {
    const species_list all = species_of(plugin, memory);
    invasion *work = ARENA_NEW(memory, invasion, 1);
    if (work)
        *work = (invasion){.plugin = plugin,
                           .memory = memory,
                           .n = plugin->variable_count,
                           .all = all,
                           .absent = ARENA_NEW(memory, bool, all.count),
                           .dying = ARENA_NEW(memory, bool, all.count),
                           .group = ARENA_NEW(memory, bool, all.count)};
    return memory->failed ? NULL : work;
}

static bool equip(invasion *work) {
    const bifmap_plugin *plugin = work->plugin;
    const size_t n = work->n;
    const bool forced = season_count(plugin) > 1;
    if (work->map)
        return !work->memory->failed;
    work->map = evaluator_create(work->memory, plugin);
    work->feeds = ARENA_NEW(work->memory, bool, work->all.count * work->all.count);
    if (!forced && plugin->jacobian && !plugin->sparse_pattern && !plugin_is_huge(plugin))
        work->jacobian = arena_doubles(work->memory, n * n);
    else if (forced ? plugin->step_tangent != NULL : plugin->sparse_pattern || plugin->taylor)
        work->tangent = tangent_create(work->memory, plugin);
    work->exact = work->jacobian || work->tangent;
    double **vectors[] = {&work->x,     &work->next,  &work->beside, &work->v,
                          &work->image, &work->other, &work->ones};
    for (size_t k = 0; k < COUNT_OF(vectors); k++)
        *vectors[k] = arena_doubles(work->memory, n);
    if (work->ones)
        vector_fill(n, 1, work->ones);
    return !work->memory->failed;
}

/* Sets the variables of the chosen species to `value`. */
static void set_species(const invasion *work, const bool *chosen, double value, double *x) {
    for (size_t k = 0; k < work->all.count; k++)
        if (chosen[k])
            vector_fill(work->all.items[k].count, value, x + work->all.items[k].first);
}

static size_t count_species(const invasion *work, const bool *chosen) {
    size_t count = 0;
    for (size_t k = 0; k < work->all.count; k++)
        count += chosen[k];
    return count;
}

static double size_of(const invasion *work, size_t k, const double *x) {
    return vector_largest(work->all.items[k].count, x + work->all.items[k].first);
}

static double former_size(const invasion *work, size_t k) {
    const double *start = work->on.tail.start;
    return larger(size_of(work, k, work->on.sizes), start ? size_of(work, k, start) : 0);
}

/* The tests look at a cycle, or at the last quarter of another orbit. */
static size_t late_count(const invasion *work) {
    return work->on.periodic ? work->on.tail.count : work->on.tail.count / 4 + 1;
}

static const double *late_state(const invasion *work, size_t back) {
    return work->on.tail.states + (work->on.tail.count - 1 - back) * work->n;
}

static size_t probe_count(const invasion *work) {
    return late_count(work) < PROBES ? late_count(work) : PROBES;
}

static const double *probe_state(const invasion *work, size_t probe) {
    return late_state(work, probe * late_count(work) / probe_count(work));
}

static void find_candidates(const invasion *work) {
    for (size_t k = 0; k < work->all.count; k++) {
        const species *own = &work->all.items[k];
        const double *start = work->on.tail.start, most = RARE * former_size(work, k);
        double extent = 0;
        for (size_t back = 0; back < late_count(work) && extent <= most; back++)
            extent = larger(extent, size_of(work, k, late_state(work, back)));
        work->dying[k] = extent > 0;
        work->absent[k] = extent <= most && turn_length(work->plugin, own->first) == 0 &&
                          !(start && vector_range(own->count, 1, start + own->first).lower < 0);
    }
}

/* Whether halving species k and removing it show that it is rare at x. */
static bool is_rare(const invasion *work, size_t k, const double *x) {
    const species *own = &work->all.items[k];
    double *const images[] = {work->next, work->image, work->other};
    vector_copy(work->n, x, work->beside);
    for (size_t halves = 0; halves < COUNT_OF(images); halves++) {
        vector_step(own->count, x + own->first, -0.5 * (double)halves, x + own->first,
                    work->beside + own->first);
        if (!evaluate_map(work->map, work->beside, work->on.tail.parameters, images[halves]))
            return false;
    }
    for (size_t j = 0; j < work->all.count; j++) {
        const species *felt = &work->all.items[j];
        const double size =
            size_of(work, j, work->next) + (work->absent[j] ? 0 : RARE * former_size(work, j));
        for (size_t i = felt->first; i < felt->first + felt->count; i++) {
            const double change = work->next[i] - work->other[i];
            if (fabs(work->absent[j] ? change - 2 * (work->image[i] - work->other[i]) : change) >
                RARE * size)
                return false;
        }
    }
    return true;
}

/* A small population may be living on all the same. */
static void strike_off_living(const invasion *work, const double *x) {
    for (size_t k = 0; k < work->all.count; k++)
        if (work->absent[k] && !is_rounding_noise(size_of(work, k, x), former_size(work, k)))
            work->absent[k] = is_rare(work, k, x);
}

/* A velocity at rest is zero too, but not once the other variables have moved. */
static void strike_off_driven(const invasion *work, size_t season) {
    for (int side = -1; side <= 1; side++) {
        for (size_t i = 0; i < work->n; i++)
            work->beside[i] = work->x[i] + side * ASIDE * (0.5 + scatter(12, i)) *
                                               (work->x[i] != 0 ? fabs(work->x[i]) : work->unit);
        set_species(work, work->absent, 0, work->beside);
        if (evaluate_season(work->map, season, work->beside, work->on.tail.parameters, work->image))
            for (size_t k = 0; k < work->all.count; k++)
                work->absent[k] = work->absent[k] && size_of(work, k, work->image) == 0;
    }
}

/* What a season makes of `amount` times v at work->x, over that amount. Slopes are taken at the
 * trace and not at zero, so that a corner or a root there is met as an invader meets it. */
static bool carry(const invasion *work, size_t season, double amount, double *image) {
    const size_t n = work->n;
    const double *p = work->on.tail.parameters;
    vector_step(n, work->x, amount, work->v, work->beside);
    if (work->jacobian && evaluate_jacobian(work->map, work->beside, p, work->ones, JACOBIAN_OF_MAP,
                                            work->jacobian)) {
        for (size_t i = 0; i < n; i++)
            image[i] = vector_dot(n, work->jacobian + i * n, work->v);
        return true;
    }
    if (work->tangent && tangent_move(work->tangent, season, work->beside, p, work->ones) &&
        tangent_apply(work->tangent, work->v, image))
        return true;
    if (!evaluate_season(work->map, season, work->beside, p, image))
        return false;
    vector_scale(n, 1 / amount, image);
    return true;
}

static trace trace_of(const invasion *work, size_t level) {
    const double unit = level == FAINT ? 1 : work->unit;
    return (trace){unit * traces[level].amount, unit * traces[level].other, traces[level].noise};
}

/* One species feeds another if less of the first gives less of the second. What it drives below
 * zero is no population, and nor is what changes its own sign with nobody else there. */
static void find_links(const invasion *work, size_t season, trace used) {
    const size_t count = work->all.count;
    const bool alone = count_species(work, work->absent) == count;
    vector_fill(work->n, 0, work->v);
    set_species(work, work->absent, 1, work->v);
    if (!carry(work, season, used.amount, work->other))
        return;
    for (size_t j = 0; j < count; j++) {
        const species *from = &work->all.items[j];
        if (!work->absent[j])
            continue;
        vector_fill(from->count, RARE, work->v + from->first);
        const bool known = carry(work, season, used.amount, work->image);
        vector_fill(from->count, 1, work->v + from->first);
        for (size_t k = 0; known && k < count; k++) {
            const species *to = &work->all.items[k];
            for (size_t i = to->first; work->absent[k] && i < to->first + to->count; i++) {
                const double gain = work->other[i] - work->image[i];
                if (fabs(gain) <= used.noise + larger(used.noise, ROUNDING) * fabs(work->other[i]))
                    continue;
                work->feeds[k * count + j] = true;
                work->absent[k] = gain > 0 || (k == j && !alone);
            }
        }
    }
}

/* Moves work->x on by a season. False if it leaves the domain or the plane. */
static bool pass_season(const invasion *work, size_t season) {
    if (!evaluate_season(work->map, season, work->x, work->on.tail.parameters, work->next))
        return false;
    for (size_t k = 0; k < work->all.count; k++)
        if (work->absent[k] && size_of(work, k, work->next) != 0)
            return false;
    vector_copy(work->n, work->next, work->x);
    return true;
}

static void enter_plane(const invasion *work, const double *x) {
    vector_copy(work->n, x, work->x);
    set_species(work, work->absent, 0, work->x);
}

static bool proceeds(invasion *work, size_t step) {
    if (!work->stopped && (plugin_is_large(work->plugin) || (step + 1) % WATCHED_STEPS == 0))
        work->stopped = !watcher_proceed(work->watch, "measuring invasion", step, 0);
    return !work->stopped;
}

/* One round of the tests. It fills in `feeds`, which holds if it strikes nobody off. */
static void test_candidates(invasion *work) {
    const size_t count = work->all.count, before = count_species(work, work->absent);
    memset(work->feeds, 0, count * count * sizeof *work->feeds);
    for (size_t probe = 0; probe < probe_count(work); probe++) {
        strike_off_living(work, probe_state(work, probe));
        enter_plane(work, probe_state(work, probe));
        for (size_t season = 0; season < season_count(work->plugin); season++) {
            strike_off_driven(work, season);
            if (count_species(work, work->absent) < before || !proceeds(work, season))
                return;
            find_links(work, season, trace_of(work, FAINT));
            if (!work->exact)
                find_links(work, season, trace_of(work, 0));
            if (!pass_season(work, season))
                break;
        }
    }
    for (size_t through = 0; through < count; through++) /* Warshall's transitive closure */
        for (size_t i = 0; i < count; i++)
            for (size_t j = 0; work->feeds[i * count + through] && j < count; j++)
                work->feeds[i * count + j] |= work->feeds[through * count + j];
}

/* Keeps the group's part of `image` as the next trace, with a sum of 1. Returns the sum it had. */
static double renew_trace(const invasion *work) {
    double sum = 0;
    vector_fill(work->n, 0, work->v);
    for (size_t k = 0; k < work->all.count; k++) {
        const species *own = &work->all.items[k];
        for (size_t i = own->first; work->group[k] && i < own->first + own->count; i++) {
            work->v[i] = work->image[i];
            sum += fabs(work->v[i]);
        }
    }
    /* A trace that has changed its sign would next meet the far side of a corner. */
    const double sign = vector_dot(work->n, work->v, work->ones) < 0 ? -1 : 1;
    for (size_t i = 0; sum > 0 && i < work->n; i++)
        work->v[i] /= sign * sum;
    return sum;
}

static void release_trace(const invasion *work) {
    enter_plane(work, late_state(work, 0));
    vector_fill(work->n, 1, work->image);
    renew_trace(work);
}

/* The mean growth of the trace in a step, over so many more laps of a cycle, or steps of another
 * orbit. NaN if the plane's orbit or the trace has no value. */
static double mean_growth(invasion *work, double amount, size_t laps) {
    const size_t period = work->on.periodic ? work->on.tail.count : 1;
    const size_t seasons = season_count(work->plugin);
    const size_t stretch = laps < PARTS ? 1 : laps / PARTS;
    double sum = 0, weights = 0;
    vector_fill(PARTS, 0, work->part_sums);
    vector_fill(PARTS, 0, work->part_weights);
    for (size_t step = 0; step < laps * period && isfinite(sum); step++) {
        const size_t lap = step / period, part = lap / stretch;
        double growth = 0;
        if (work->on.periodic)
            enter_plane(work, work->on.tail.states + step % period * work->n);
        for (size_t season = 0; season < seasons && isfinite(growth); season++) {
            if (!proceeds(work, step * seasons + season) ||
                !carry(work, season, amount, work->image) || !pass_season(work, season))
                return NAN;
            growth += log(renew_trace(work));
        }
        sum += fading_weight(lap, laps) * growth;
        weights += fading_weight(lap, laps);
        if (part < PARTS) {
            work->part_sums[part] += fading_weight(lap % stretch, stretch) * growth;
            work->part_weights[part] += fading_weight(lap % stretch, stretch);
        }
    }
    return sum / weights;
}

/* Of the finite `rate` that was measured last. */
static double error_of(const invasion *work, double rate) {
    if (work->on.periodic)
        return CYCLE_ERROR;
    double squares = 0;
    for (size_t part = 0; part < PARTS; part++) {
        const double gap = work->part_sums[part] / work->part_weights[part] - rate;
        squares += gap * gap;
    }
    return ERRORS * sqrt(squares / (PARTS * (PARTS - 1)));
}

/* The whole measurement, for a group of so many variables. Their mix needs time to settle. */
static double long_run_growth(invasion *work, double amount, size_t members) {
    const size_t period = work->on.periodic ? work->on.tail.count : 1;
    const double allowed = smaller(MOST_STEPS, MOST_WORK / (double)work->n) /
                           (double)(period * season_count(work->plugin)); /* laps */
    const size_t settling = SHORT_RUN + (size_t)smaller((double)members, allowed / 4) / period;
    release_trace(work);
    double rate = mean_growth(work, amount, settling);
    if (!work->on.periodic && isfinite(rate))
        return mean_growth(
            work, amount,
            (size_t)larger(larger((double)work->on.steps, PARTS), smaller(LEAST_STEPS, allowed)));
    for (size_t laps = 2 * settling; isfinite(rate); laps *= 2) {
        const double before = rate;
        rate = mean_growth(work, amount, laps);
        if (fabs(rate - before) < SETTLED || (double)laps > allowed) {
            work->rough = work->rough || fabs(rate - before) > ROUGH;
            break;
        }
    }
    return rate;
}

/* A neutral species is not to invade by rounding. */
static double judge_sign(invasion *work, double rate) {
    if (fabs(rate) < SETTLED)
        return 0;
    work->rough = work->rough || (isfinite(rate) && fabs(rate) < error_of(work, rate));
    return rate;
}

static double rate_of_group(invasion *work, size_t members) {
    const bool one_lap = work->on.periodic && members == 1;
    const size_t laps = one_lap ? 1 : SHORT_RUN;
    double rate = NAN, beside = NAN;
    for (size_t level = work->exact ? FAINT : 0; level <= FAINT; level++) {
        const trace used = trace_of(work, level);
        release_trace(work);
        rate = mean_growth(work, used.amount, laps);
        release_trace(work);
        beside = mean_growth(work, used.other, laps);
        if (fabs(rate - beside) < PROPORTIONAL)
            return judge_sign(work, one_lap ? rate : long_run_growth(work, used.amount, members));
    }
    /* The fainter trace grows faster under a root, and more slowly under a square. */
    return isfinite(rate) ? (rate - beside) * (double)INFINITY : rate;
}

/* A species that is not yet zero is only dying out if its rate is negative. */
static void measure_groups(invasion *work, double *rates) {
    const size_t count = work->all.count;
    for (size_t k = 0; k < count; k++) {
        if (!work->absent[k] || !isnan(rates[k]))
            continue;
        size_t members = 0;
        for (size_t j = 0; j < count; j++) {
            work->group[j] = j == k || (work->feeds[k * count + j] && work->feeds[j * count + k]);
            members += work->group[j] ? work->all.items[j].count : 0;
        }
        const double rate = rate_of_group(work, members);
        for (size_t j = 0; j < count; j++)
            rates[j] = work->group[j] ? rate : rates[j];
    }
    for (size_t k = 0; k < count; k++)
        work->absent[k] = work->dying[k] ? rates[k] < 0 : !isnan(rates[k]);
}

/* A stage that leaves nothing to itself is there only with those that feed it. */
static void share_rates(const invasion *work, double *rates) {
    const size_t count = work->all.count;
    for (size_t k = 0; k < count; k++)
        for (size_t j = 0; j < count && !work->feeds[k * count + k]; j++)
            if (work->feeds[k * count + j])
                rates[k] = larger(rates[k], rates[j]);
}

bool invasion_rates(invasion *work, resident_orbit on, watcher watch, double *rates) {
    work->on = on;
    work->watch = watch;
    work->stopped = work->rough = false;
    vector_fill(work->all.count, NAN, rates);
    if (!on.tail.count)
        return true;
    find_candidates(work);
    double least = INFINITY;
    for (size_t k = 0; k < work->all.count; k++)
        if (!work->absent[k] && former_size(work, k) > 0)
            least = smaller(least, former_size(work, k));
    work->unit = isfinite(least) ? least : 1;
    for (;;) {
        const size_t candidates = count_species(work, work->absent);
        vector_fill(work->all.count, NAN, rates);
        work->rough = false;
        if (!candidates || work->stopped || !equip(work))
            return !work->stopped;
        test_candidates(work);
        if (count_species(work, work->absent) == candidates && !work->stopped)
            measure_groups(work, rates);
        if (count_species(work, work->absent) == candidates && !work->stopped) {
            share_rates(work, rates);
            return true;
        }
    }
}

bool invasion_is_rough(const invasion *work) {
    return work->rough;
}
