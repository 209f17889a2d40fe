/* Guesses take turns: spread evenly over the box, spread over orders of magnitude, and on its
 * faces, where ecological fixed points lie. The other points of a cycle are the guess's orbit, or
 * guesses of their own (which suits a horseshoe), or a piece of one long orbit (which suits an
 * attractor). */
#include "bifurcation/cycles/guesses.h"

#include "base/number.h"
#include "base/text.h"
#include "base/vector.h"
#include "model/evaluation/evaluator.h"
#include "model/evaluation/turns.h"

enum { SPREAD_EVEN, SPREAD_MAGNITUDES, SPREAD_FACES, SPREADS };
enum { STAGES_ORBIT, STAGES_APART, STAGES_ATTRACTOR, STAGE_KINDS };
/* Without bounds, some guesses lie up to this many times farther out than the box. */
#define FARTHEST 1e9
enum { ORBIT_PIECES = 64 };   /* then a new orbit, which may reach another attractor */
enum { NAMED_VARIABLES = 4 }; /* in a warning */

/* A bound beyond this stands for none. The box then reaches OPEN_WIDTH times the start, or 1. */
#define NO_BOUND 1e100
enum { OPEN_WIDTH = 10 };
/* Guesses by magnitude go down to this part of the box, and most stay in the upper decades. */
#define SMALLEST_GUESS 1e-10
/* Up to FEW_VARIABLES, each is put on a face with this chance, which visits every face often. With
 * more, the chance is drawn too, or faces with very few or very many would never come up. */
#define FACE_SHARE 0.6
enum { FEW_VARIABLES = 3 };
/* Shares of the faces, summed: most at zero, where species die out; the rest at the bounds. */
#define AT_ZERO 0.8
#define AT_ZERO_OR_LOWER 0.9
/* Between pieces an orbit runs some laps, and some steps more so as to start elsewhere. */
enum { WANDER_LAPS = 4, WANDER_STEPS = 7 };
/* The cost of a stage apart from its n^3 factoring, in the same units. */
enum { STAGE_COST = 300 };
/* A search goes on to PATIENCE times the guesses that its last find took, since the rarest finds
 * come ever more slowly. The other two limit its time. */
enum { PATIENCE = 3, MOST_EXTENSION = 50, MOST_GUESSES = 300000 };

struct guesses {
    const problem *posed;
    size_t n, k;
    evaluator *map;
    double *lower, *upper, *width, *wanderer, *next;
    uint64_t count, draws, pieces;
    size_t open; /* how many variables lack a finite bound */
};

guesses *guesses_create(arena *memory, const problem *posed, size_t period, notes *warnings) {
    const size_t n = posed->plugin->variable_count;
    guesses *g = ARENA_NEW(memory, guesses, 1);
    double *room = arena_doubles(memory, 5 * n);
    evaluator *map = evaluator_create(memory, posed->plugin);
    if (memory->failed)
        return NULL;
    *g = (guesses){posed,        n, period, map, room, room + n, room + 2 * n, room + 3 * n,
                   room + 4 * n, 0, 0,      0,   0};
    text box = {0};
    for (size_t i = 0; i < n; i++) {
        const variable_bounds own = problem_bounds(posed, i);
        const double half_turn = turn_length(posed->plugin, i) / 2;
        const bool whole_circle = half_turn > 0 && isinf(own.lower);
        const double lower = whole_circle ? -half_turn : own.lower,
                     upper = whole_circle ? half_turn : own.upper;
        const double size = OPEN_WIDTH * larger(posed->start ? fabs(posed->start[i]) : 0, 1);
        g->lower[i] = lower > -NO_BOUND ? lower : smaller(upper, 0) - size;
        g->upper[i] = upper < NO_BOUND ? upper : larger(lower, 0) + size;
        g->width[i] = g->upper[i] > g->lower[i] ? g->upper[i] - g->lower[i] : size / OPEN_WIDTH;
        if ((g->lower[i] != lower || g->upper[i] != upper) && g->open++ < NAMED_VARIABLES)
            text_format(&box, "%s%s from %s to %s", box.count ? ", " : "",
                        posed->plugin->variable_names[i], number_rounded(g->lower[i], 4).text,
                        number_rounded(g->upper[i], 4).text);
    }
    if (g->open)
        notes_warn(warnings, WARNING_UNBOUNDED_SEARCH,
                   "without finite bounds the search starts with %s%s, and may miss solutions far "
                   "from there; give 'bounds'",
                   text_string(&box), g->open > NAMED_VARIABLES ? " and so on" : "");
    text_free(&box);
    return g;
}

const double *guesses_scale(const guesses *g) {
    return g->width;
}

/* Multiples of the roots of primes fill a box more evenly than random numbers do. */
static double fraction(uint64_t index, size_t variable) {
    static const double primes[] = {2, 3, 5, 7, 11, 13};
    if (variable >= COUNT_OF(primes))
        return scatter(index, variable);
    const double turns = (double)(index + 1) * sqrt(primes[variable]);
    return turns - floor(turns);
}

static void draw(guesses *g, bool by_magnitude, const bool *pinned, double *x) {
    const uint64_t index = g->draws++;
    for (size_t i = 0; i < g->n; i++) {
        const double lower = g->lower[i], upper = g->upper[i], nearest = clamp(0, lower, upper);
        const double far =
            nearest == lower || (nearest < upper && scatter(index, i) < 0.5) ? upper : lower;
        if (!pinned[i])
            x[i] = by_magnitude && turn_length(g->posed->plugin, i) == 0
                       ? nearest + (far - nearest) * pow(SMALLEST_GUESS, pow(fraction(index, i), 2))
                       : lower + (upper - lower) * fraction(index, i);
    }
}

static void choose_face(const guesses *g, bool on_face, double *x, bool *pinned) {
    const double share = g->n <= FEW_VARIABLES ? FACE_SHARE : scatter(g->count, 0);
    for (size_t i = 0; i < g->n; i++) {
        const double side = scatter(g->count, 2 * i + 2), lower = g->lower[i], upper = g->upper[i];
        pinned[i] = on_face && scatter(g->count, 2 * i + 1) < share;
        x[i] = side < AT_ZERO || g->count % 2 ? clamp(0, lower, upper)
               : side < AT_ZERO_OR_LOWER      ? lower
                                              : upper;
    }
}

/* Sets `next` to the image of x, if that is in the box. */
static bool advance(const guesses *g, const double *x, double *next) {
    if (!evaluate_map(g->map, x, g->posed->parameters, g->next))
        return false;
    problem_settle(g->posed, 1, g->next);
    for (size_t i = 0; i < g->n; i++)
        if (g->next[i] < g->lower[i] || g->next[i] > g->upper[i])
            return false;
    vector_copy(g->n, g->next, next);
    return true;
}

static void wander(guesses *g, double *x) {
    if (g->pieces++ % ORBIT_PIECES == 0)
        vector_copy(g->n, g->pieces == 1 && g->posed->start ? g->posed->start : x, g->wanderer);
    for (size_t step = 0; step < WANDER_LAPS * g->k + WANDER_STEPS; step++)
        if (!advance(g, g->wanderer, g->wanderer)) {
            vector_copy(g->n, x, g->wanderer);
            break;
        }
    vector_copy(g->n, g->wanderer, x);
}

/* Multiplies each variable that has no bound on its side by up to FARTHEST. */
static void spread_out(const guesses *g, double *states) {
    for (size_t at = 0; at < g->n * g->k; at++) {
        const size_t i = at % g->n;
        if (turn_length(g->posed->plugin, i) == 0 &&
            (states[at] > 0 ? g->upper[i] < g->posed->upper[i] : g->lower[i] > g->posed->lower[i]))
            states[at] *= pow(FARTHEST, scatter(g->count, g->count % 2 ? i : 0));
    }
}

double guesses_next(guesses *g, bool far, double *states, bool *pinned) {
    const size_t n = g->n;
    const uint64_t spread = g->count % SPREADS, stages = g->count / SPREADS % STAGE_KINDS;
    choose_face(g, spread == SPREAD_FACES, states, pinned);
    draw(g, spread == SPREAD_MAGNITUDES, pinned, states);
    if (stages == STAGES_ATTRACTOR && spread != SPREAD_FACES)
        wander(g, states);
    for (double *x = states + n; x < states + n * g->k; x += n) {
        vector_copy(n, x - n, x);
        if (stages == STAGES_APART || !advance(g, x - n, x))
            draw(g, false, pinned, x);
    }
    const bool beyond = far && g->open;
    if (beyond)
        spread_out(g, states);
    g->count++;
    return beyond ? FARTHEST : 1;
}

guess_budget guess_budget_for(const bifmap_plugin *plugin, size_t period, guess_purpose purpose) {
    /* The work is in units that make a full search of a small model take a tenth of a second.
     * A brief search is one of many along a range, and a free one solves for the parameter too. */
    static const struct {
        double work, fewest, most;
    } plans[] = {[GUESSES_FULL] = {3e7, 48, 24000},
                 [GUESSES_BRIEF] = {2e6, 3, 375},
                 [GUESSES_FREE] = {1.5e7, 12, 6000}};
    const double n = (double)plugin->variable_count;
    /* A stage costs its linear algebra, or if that is more, the map and a derivative for each
     * variable. */
    const double cost =
        (double)period * larger(STAGE_COST + pow(n, 3), (double)plugin->operation_count * (n + 1));
    const size_t least =
        (size_t)clamp(plans[purpose].work / cost, plans[purpose].fewest, plans[purpose].most);
    return (guess_budget){
        0, least, MOST_EXTENSION * least < MOST_GUESSES ? MOST_EXTENSION * least : MOST_GUESSES,
        plans[purpose].work / cost < plans[purpose].fewest};
}

bool guess_budget_left(const guess_budget *budget) {
    return budget->done < budget->wanted && budget->done < budget->most;
}

void guess_budget_extend(guess_budget *budget) {
    if (budget->wanted < PATIENCE * budget->done)
        budget->wanted = PATIENCE * budget->done;
}
