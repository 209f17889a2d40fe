#include "dynamics/simulation/scan.h"

#include "base/parallel.h"
#include "base/vector.h"
#include "dynamics/simulation/carry.h"
#include "dynamics/simulation/lyapunov.h"
#include "model/evaluation/norms.h"
#include "model/evaluation/sparsity.h"
#include "model/evaluation/turns.h"

/* Of a long orbit, only this many last states are looked at for a period, or kept. */
enum { LONGEST_WINDOW = 8193, MOST_IN_WINDOW = 26000000 /* numbers */ };
/* An orbit diagram keeps fewer states of each orbit rather than more numbers than this. */
enum { MOST_NUMBERS = 20000000 };

const char *const scan_origin_names[SCAN_ORIGINS] = {"start", "up", "down", "all"};

/* A chain is the cells that one state is carried through: a row, or else a single cell. A block is
 * `width` chains, which advance together. */
typedef struct team {
    const problem *posed;
    const scan_request *request;
    simulation_plan plan;
    shared_watch watch;
    scan *result;
    size_t chain_length, chains, blocks, width;
    norm_list norms; /* which are kept in place of a huge model's states */
    size_t *reached; /* for each block, how many cells of each chain are computed */
    atomic_size_t next_block;
} team;

typedef struct member {
    team *t;
    watcher watch;
    simulator *orbits;
    output_meter *meter;
    double *parameters, *starts, *exponents; /* for each lane */
    fate fates[BIFMAP_LANES];
    double *anchor, *box;
} member;

static size_t least_of(size_t a, size_t b) {
    return a < b ? a : b;
}

size_t scan_size(const scan_request *request) {
    return request->axes[0].points * (request->axis_count == 2 ? request->axes[1].points : 1);
}

double scan_value(const scan_request *request, size_t axis, size_t cell) {
    const scan_axis *along = &request->axes[axis];
    const size_t index = axis ? cell / request->axes[0].points : cell % along->points,
                 last = along->points - 1;
    return along->values ? along->values[index] : range_node(along->range, index, last);
}

bool scan_pose(const problem *posed, const scan_request *request, size_t cell, double *parameters,
               double *start) {
    const size_t n = posed->plugin->variable_count;
    vector_copy(posed->plugin->parameter_count, posed->parameters, parameters);
    for (size_t axis = 0; axis < request->axis_count; axis++)
        parameters[request->axes[axis].range.parameter] = scan_value(request, axis, cell);
    if (!request->starts && request->start.at)
        return request->start.at(request->start.self, parameters, start);
    vector_copy(n, request->starts ? request->starts + cell * n : posed->start, start);
    return true;
}

static void keep_states(const team *t, const simulator *s, size_t lane, size_t cell) {
    const size_t n = t->posed->plugin->variable_count;
    const scan *result = t->result;
    const fate end = result->fates[cell];
    size_t recorded = 0;
    const double *window = simulator_attractor(s, lane, end, &recorded);
    const size_t count = end.escaped_at                            ? 0
                         : end.period && end.period < result->room ? end.period
                                                                   : result->room;
    result->state_counts[cell] = count;
    if (!t->norms.count)
        vector_copy(count * n, window + (recorded - count) * n,
                    result->states + cell * result->room * n);
    for (size_t at = 0; t->norms.count && at < count; at++)
        norms_measure(&t->norms, window + (recorded - count + at) * n,
                      result->states + (cell * result->room + at) * t->norms.count);
}

static size_t cell_of(const team *t, size_t chain, size_t link) {
    return chain * t->chain_length +
           (t->request->from == FROM_DOWN ? t->chain_length - 1 - link : link);
}

/* `follows` is whether the lane still holds the orbit before this one in its chain. */
static bool prepare_lane(const member *self, size_t lane, size_t cell, bool follows) {
    const problem *posed = self->t->posed;
    const size_t n = posed->plugin->variable_count, m = posed->plugin->parameter_count;
    double *parameters = self->parameters + lane * m, *start = self->starts + lane * n;
    if (!scan_pose(posed, self->t->request, cell, parameters, start))
        return false;
    if (follows && self->fates[lane].kind != ORBIT_ESCAPED) {
        size_t count = 0;
        const double *states = simulator_attractor(self->orbits, lane, self->fates[lane], &count);
        vector_copy(n, start, self->anchor);
        vector_copy(n, states + (count - 1) * n, start);
        carry_nudge(posed->plugin, self->anchor, start);
    }
    return true;
}

/* The bounds may depend on the parameters. A plane, whose cells are many, works them out only for
 * an orbit that is outside those of the run. */
static trespass find_trespass(const member *self, size_t lane) {
    const scan_request *request = self->t->request;
    problem own = *self->t->posed;
    const size_t n = own.plugin->variable_count;
    size_t count = 0;
    const double *states = simulator_attractor(self->orbits, lane, self->fates[lane], &count);
    own.start = self->starts + lane * n;
    const trespass seen = trespass_find(&own, count, states);
    if ((!seen.found && request->axis_count == 2) || !request->box.at ||
        !request->box.at(request->box.self, self->parameters + lane * own.plugin->parameter_count,
                         self->box, self->box + n))
        return seen;
    own.lower = self->box;
    own.upper = self->box + n;
    return trespass_find(&own, count, states);
}

/* False if it was stopped. */
static bool keep_lane(const member *self, size_t lane, size_t cell) {
    const scan *result = self->t->result;
    const bifmap_plugin *plugin = self->t->posed->plugin;
    const double *parameters = self->parameters + lane * plugin->parameter_count;
    result->fates[cell] = self->fates[lane];
    vector_copy(result->exponent_count, self->exponents + lane * result->exponent_count,
                result->exponents + cell * result->exponent_count);
    if (result->angle_count)
        simulator_rotations(self->orbits, lane, parameters, self->fates[lane],
                            result->rotations + cell * result->angle_count);
    if (self->meter)
        simulator_outputs(self->orbits, lane, parameters, self->fates[lane], self->meter,
                          self->watch,
                          result->statistics + cell * statistics_count(self->t->posed->outputs));
    if (result->outside && self->fates[lane].kind != ORBIT_ESCAPED)
        result->outside[cell] = find_trespass(self, lane);
    if (result->room)
        keep_states(self->t, self->orbits, lane, cell);
    return !result->species.count ||
           simulator_invasion(self->orbits, lane, self->starts + lane * plugin->variable_count,
                              parameters, &result->fates[cell], self->watch,
                              scan_invasion(result, cell));
}

static void run_block(member *self, size_t block) {
    team *t = self->t;
    const size_t first = block * t->width, count = least_of(t->chains - first, t->width);
    for (size_t link = 0; link < t->chain_length; t->reached[block] = ++link) {
        for (size_t lane = 0; lane < count; lane++)
            if (!prepare_lane(self, lane, cell_of(t, first + lane, link), link > 0))
                return;
        if (!simulator_run(self->orbits, count, self->starts, self->parameters, self->watch,
                           self->fates, self->exponents))
            return;
        for (size_t lane = 0; lane < count; lane++)
            if (!keep_lane(self, lane, cell_of(t, first + lane, link)))
                return;
        t->watch.done += count;
    }
}

/* A thread without memory leaves the blocks to the others. */
static void work(void *context, size_t rank) {
    team *t = context;
    const bifmap_plugin *plugin = t->posed->plugin;
    arena memory = {0};
    member self = {.t = t,
                   .watch = shared_watcher(&t->watch, rank),
                   .orbits = simulator_create(&memory, plugin, t->plan),
                   .meter = output_meter_create(&memory, t->posed->outputs),
                   .parameters = arena_doubles(&memory, BIFMAP_LANES * plugin->parameter_count),
                   .starts = arena_doubles(&memory, t->width * plugin->variable_count),
                   .exponents = arena_doubles(&memory, BIFMAP_LANES * t->plan.exponent_count),
                   .box = arena_doubles(&memory, 2 * plugin->variable_count),
                   .anchor = arena_doubles(&memory, plugin->variable_count)};
    for (size_t block = 0;
         !memory.failed && !t->watch.stopped && (block = t->next_block++) < t->blocks;)
        run_block(&self, block);
    arena_free(&memory);
}

/* Of a sweep that is one chain, every cell that was reached; otherwise whole chains. */
static void count_computed(const team *t) {
    scan *result = t->result;
    for (size_t block = 0; block < t->blocks && t->reached[block] == t->chain_length; block++)
        result->done = least_of(t->chains, (block + 1) * t->width) * t->chain_length;
    if (t->chains == 1 && t->request->from == FROM_DOWN) {
        result->first = t->chain_length - t->reached[0];
        result->done = t->chain_length;
    } else if (t->chains == 1) {
        result->done = t->reached[0];
    }
}

bool scan_simulate(const problem *posed, const scan_request *request, size_t threads, watcher watch,
                   scan *result, failure *why) {
    const size_t n = posed->plugin->variable_count, cells = scan_size(request);
    const bool carried = request->from == FROM_UP || request->from == FROM_DOWN;
    const size_t chain_length = carried ? request->axes[0].points : 1,
                 chains = cells / chain_length;
    const size_t width = plugin_is_large(posed->plugin) ? 1 : BIFMAP_LANES;
    const size_t blocks = (chains + width - 1) / width, steps = request->time.steps;
    const bool sweep = request->axis_count == 1;
    arena *memory = &result->memory;
    norm_list norms = {0};
    if (plugin_is_huge(posed->plugin) && !norms_list(posed->plugin, memory, &norms))
        return FAIL_MEMORY(why);
    const size_t kept = norms.count ? norms.count : n;
    const size_t window = least_of(least_of(steps + 1, LONGEST_WINDOW), MOST_IN_WINDOW / n);
    result->exponent_count = sweep ? lyapunov_count(posed->plugin) : 1;
    result->room = sweep ? least_of(window - 1, MOST_NUMBERS / (cells * kept) + 1) : 0;
    result->fates = ARENA_NEW(memory, fate, cells);
    result->outside = trespass_is_possible(posed) ? ARENA_NEW(memory, trespass, cells) : NULL;
    result->exponents = arena_doubles(memory, cells * result->exponent_count);
    result->angle_count = turns_angle_count(posed->plugin);
    result->rotations = arena_doubles(memory, cells * result->angle_count);
    result->species = sweep ? species_of(posed->plugin, memory) : (species_list){0};
    result->invasion = arena_doubles(memory, cells * result->species.count);
    result->statistics = arena_doubles(memory, cells * statistics_count(posed->outputs));
    result->state_counts = ARENA_NEW(memory, size_t, sweep ? cells : 0);
    result->states = arena_doubles(memory, cells * result->room * kept);
    memory_expect_filled(result->states, cells * result->room * kept * sizeof(double));
    team t = {
        .posed = posed,
        .request = request,
        .plan = {request->time, least_of(chains, width), window, result->exponent_count},
        .watch = {.own = watch, .task = sweep ? "sweeping" : "scanning the plane", .total = cells},
        .result = result,
        .blocks = blocks,
        .width = width,
        .norms = norms,
        .chain_length = chain_length,
        .chains = chains,
        .reached = ARENA_NEW(memory, size_t, blocks)};
    if (memory->failed)
        return FAIL_MEMORY(why);
    parallel_run(threads, blocks, work, &t);
    if (!t.watch.stopped &&
        t.next_block < blocks) /* the threads' stacks may have taken the memory */
        work(&t, 0);
    count_computed(&t);
    return t.watch.stopped || t.watch.done == cells || FAIL_MEMORY(why);
}
