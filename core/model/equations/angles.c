#include "model/equations/angles.h"

#include "base/names.h"
#include "base/vector.h"
#include "model/equations/flatten.h"
#include "model/equations/periodicity_proof.h"
#include "model/equations/turn_effects.h"

#include <float.h>
#include <string.h>

/* Of TRIES points, this many at which the map has a value must agree. */
enum { TRIES = 48, AGREEMENTS = 12, TIMES = 3 };
/* Adding turns to an angle rounds it, and the map amplifies that. A true difference is of order 1.
 */
#define SAME_IMAGE 1e-7
/* The two sides of the seam are this part of a turn from it. */
#define BESIDE_SEAM 1e-13
/* 6.28 is as near as this. */
#define NEARLY_TWO_PI 0.004

typedef struct tester {
    program *map;
    angle_search search;
    node *typed_values; /* of each statement, with its mod */
    node *nodes;
    bool *turned, *doubted; /* for each variable */
    double *lengths, *x, *p, *first, *second;
} tester;

static void fill(const array *of, node value, node *all) {
    for (size_t at = 0; at < array_size(of); at++)
        all[of->offset + at] = value;
}

void angles_list(const program *map, node *lengths) {
    for (size_t k = 0; map->notes.items && k < map->arrays.count; k++) {
        const array_note *note = &map->notes.items[k];
        if (map->arrays.items[k].role != ARRAY_VARIABLE || map->labels.items[k].is_past)
            continue;
        fill(&map->arrays.items[k], note->length, lengths);
        if (note->past)
            fill(&map->arrays.items[note->past], note->length, lengths);
    }
}

/* L for mod(..., L) with a constant L, and otherwise NaN. */
static double modulus_of(program *map, node value) {
    const instruction step = map->g.code.items[value];
    const double length = step.op == OP_MOD ? program_constant(map, step.b) : (double)NAN;
    return length > 0 && isfinite(length) ? length : (double)NAN;
}

static bool has_modulus(program *map, node value, node length) {
    const double own = modulus_of(map, value);
    return fabs(own - program_ends(map, length).first) <= 4 * DBL_EPSILON * own;
}

static array_note *variable_of(const program *map, const statement *s) {
    const bool own =
        map->arrays.items[s->target].role == ARRAY_NEXT && !map->labels.items[s->target].is_past;
    return own ? &map->notes.items[s->target - 1] : NULL;
}

/* The variables of which every equation ends in the same mod. */
static void propose(program *map) {
    for (int checking = 0; checking < 2; checking++)
        for (size_t k = 0; k < map->statements.count; k++) {
            const statement *s = &map->statements.items[k];
            array_note *note = variable_of(map, s);
            if (!note || note->declared)
                continue;
            if (!checking && !isnan(modulus_of(map, s->value)))
                note->length = map->g.code.items[s->value].b;
            if (checking && note->length != NODE_ZERO &&
                !(has_modulus(map, s->value, note->length) &&
                  constants_proven_equal(&map->g, map->g.code.items[s->value].b, note->length)))
                note->length = NODE_ZERO;
        }
}

const char *angles_rounded_mod(program *map) {
    for (size_t k = 0; k < map->statements.count; k++) {
        const statement *s = &map->statements.items[k];
        const array_note *note = variable_of(map, s);
        if (note && note->declared && has_modulus(map, s->value, note->length) &&
            !constants_proven_equal(&map->g, map->g.code.items[s->value].b, note->length))
            return map->labels.items[s->target - 1].name;
    }
    return NULL;
}

size_t angles_rounded_turn(program *map) {
    graph *g = &map->g;
    const node turn = graph_multiply(g, graph_whole(g, 2), graph_leaf(g, OP_PI, 0));
    for (size_t k = 0; k < map->statements.count; k++) {
        const statement *s = &map->statements.items[k];
        const array *target = &map->arrays.items[s->target];
        if (variable_of(map, s) && array_size(target) &&
            fabs(modulus_of(map, s->value) - 2 * M_PI) < NEARLY_TWO_PI &&
            !constants_proven_equal(g, g->code.items[s->value].b, turn))
            return target->offset;
    }
    return NOT_FOUND;
}

static void take_mods_off(const tester *t) {
    program *map = t->map;
    for (size_t k = 0; k < map->statements.count; k++) {
        statement *s = &map->statements.items[k];
        const array_note *note = variable_of(map, s);
        s->value = t->typed_values[k];
        if (note && note->length != NODE_ZERO && has_modulus(map, s->value, note->length))
            s->value = map->g.code.items[s->value].a;
    }
    angles_list(map, t->nodes);
    for (size_t i = 0; i < map->variables; i++)
        t->lengths[i] = program_ends(map, t->nodes[i]).first;
}

static bool is_proposed(const array_note *note) {
    return note->length != NODE_ZERO && !note->declared;
}

/* Flags a variable's elements and earlier values, and returns whether any was flagged before. */
static bool flag_family(const program *map, uint32_t which, bool *flags) {
    const uint32_t family[] = {which, map->notes.items[which].past};
    bool before = false;
    for (size_t member = 0; member < (family[1] ? 2U : 1U); member++) {
        const array *of = &map->arrays.items[family[member]];
        for (size_t i = of->offset; i < of->offset + array_size(of); i++) {
            before = before || flags[i];
            flags[i] = true;
        }
    }
    return before;
}

/* A declaration is taken to be about the parameters that were typed. */
static void choose_point(const tester *t, const array_note *note, uint64_t trial) {
    const double *start = t->search.typed->start;
    for (size_t i = 0; i < t->map->variables; i++) {
        const double base = start && start[i] != 0 && trial % 2 ? start[i]
                            : trial % 8 == 6                    ? -0.5
                                                                : 0.5;
        t->x[i] = t->lengths[i] > 0 ? t->lengths[i] * scatter(trial, i)
                                    : base * (0.2 + 1.6 * scatter(trial, i));
    }
    for (size_t j = 0; j < t->map->parameters; j++) {
        const double value = t->search.defaults[j];
        t->p[j] = value +
                  (note->declared ? 0 : 0.1 * (value != 0 ? value : 1) * scatter(TRIES + trial, j));
    }
}

/* Moves the angle by whole turns, or puts it on one side of the seam. */
static void move(const tester *t, uint32_t which, bool seam, int side, uint64_t trial) {
    const uint32_t family[] = {which, t->map->notes.items[which].past};
    for (size_t member = 0; member < (family[1] ? 2U : 1U); member++) {
        const array *of = &t->map->arrays.items[family[member]];
        for (size_t i = of->offset; i < of->offset + array_size(of); i++) {
            const double turns = scatter_sign(trial + 1, i) * (scatter(trial + 2, i) < 0.7 ? 1 : 2);
            t->x[i] = seam ? side * BESIDE_SEAM * t->lengths[i]
                           : t->x[i] + (side > 0) * turns * t->lengths[i];
        }
    }
}

static bool image_at(const tester *t, const tape *step, double *image) {
    return tape_run(step, 0, t->x, t->p, image) == BIFMAP_EVALUATED &&
           vector_finite(t->map->variables, image);
}

static bool images_agree(const tester *t) {
    for (size_t i = 0; i < t->map->variables; i++) {
        const double gap = t->second[i] - t->first[i], length = t->lengths[i];
        if (fabs(length > 0 ? remainder(gap, length) : gap) >
            SAME_IMAGE * (length + fabs(t->first[i]) + fabs(t->x[i])))
            return false;
    }
    return true;
}

static bool fits(const tester *t, const tape *step, uint32_t which) {
    const array_note *note = &t->map->notes.items[which];
    const bool seam = note->declared && t->search.reading == ANGLES_WITHIN_A_TURN;
    size_t agreed = 0;
    for (uint64_t trial = 0; trial < TRIES && agreed < AGREEMENTS; trial++) {
        choose_point(t, note, trial);
        move(t, which, seam, -1, trial);
        if (!image_at(t, step, t->first))
            continue;
        move(t, which, seam, 1, trial);
        if (!image_at(t, step, t->second) || !images_agree(t))
            return false;
        agreed++;
    }
    return agreed || note->declared;
}

/* Doubts each angle, of those that are `declared` or else of the others, that does not fit. Steps
 * are tried singly, since a whole period could amplify rounding beyond any tolerance. */
static bool try_steps(const tester *t, bool declared, failure *why) {
    program *map = t->map;
    bool ok = true;
    for (size_t part = 0; ok && part < (map->forcing > 1 ? TIMES : 1); part++) {
        flat step = {0};
        ok = flatten(map, FLAT_FOLDED, (2 * part + 1) * map->forcing / (2 * TIMES + 1), &step, why);
        const tape program_of_step = flat_tape(&step);
        for (uint32_t k = 0; ok && k < map->arrays.count; k++) {
            const array_note *note = &map->notes.items[k];
            if ((declared ? note->declared : is_proposed(note)) && !fits(t, &program_of_step, k))
                flag_family(map, k, t->doubted);
        }
        flat_free(&step);
    }
    return ok;
}

static bool has_doubts(const tester *t) {
    return memchr(t->doubted, true, t->map->variables) != NULL;
}

/* A `mod` must suit every value of the parameters, since any may be varied. Where only the lenient
 * rules pass it, as with a decimal for pi, samples decide. The provers refuse such an
 * angle, since they ask the exact rules again. */
static bool doubt_proposed(const tester *t, failure *why) {
    program *map = t->map;
    if (t->search.by_samples)
        return try_steps(t, false, why);
    if (!periodicity_doubts(map, t->nodes, t->turned, (typed_values){0}, t->doubted, why))
        return false;
    if (!has_doubts(t))
        return true;
    memset(t->doubted, 0, map->variables * sizeof *t->doubted);
    return periodicity_doubts(map, t->nodes, t->turned, (typed_values){.lenient = true}, t->doubted,
                              why) &&
           (has_doubts(t) || try_steps(t, false, why));
}

/* A `mod` that is put back may spoil another, so this goes on until none is. */
static bool keep_periodic(const tester *t, failure *why) {
    program *map = t->map;
    for (bool dropped = true; dropped;) {
        bool any = false;
        take_mods_off(t);
        memset(t->turned, 0, map->variables * sizeof *t->turned);
        memset(t->doubted, 0, map->variables * sizeof *t->doubted);
        for (uint32_t k = 0; k < map->arrays.count; k++)
            if (is_proposed(&map->notes.items[k])) {
                any = true;
                flag_family(map, k, t->turned);
            }
        if (any && !doubt_proposed(t, why)) {
            /* It is too large for the rules. */
            memset(t->doubted, 0, map->variables * sizeof *t->doubted);
            if (why->kind == FAILURE_MEMORY || !try_steps(t, false, why))
                return false;
        }
        dropped = false;
        for (uint32_t k = 0; k < map->arrays.count; k++)
            if (is_proposed(&map->notes.items[k]) && flag_family(map, k, t->doubted)) {
                map->notes.items[k].length = NODE_ZERO;
                dropped = true;
            }
    }
    return true;
}

static bool check_declared(const tester *t, bool *misfit, failure *why) {
    const program *map = t->map;
    memset(t->doubted, 0, map->variables * sizeof *t->doubted);
    if (!try_steps(t, true, why))
        return false;
    for (uint32_t k = 0; k < map->arrays.count; k++) {
        const array_note *note = &map->notes.items[k];
        if (!note->declared || !flag_family(map, k, t->doubted))
            continue;
        const char *name = map->labels.items[k].name;
        *misfit = true;
        return FAIL_AT(
            why, note->where,
            "the map jumps where %s completes a turn of this length; check the length. If the "
            "jump is meant, write mod(%s, LENGTH) for %s on the right sides",
            name, name, name);
    }
    return true;
}

static bool has_angles(const program *map) {
    for (size_t k = 0; k < map->notes.count; k++)
        if (map->notes.items[k].length != NODE_ZERO)
            return true;
    return false;
}

bool angles_find(program *map, angle_search search, bool *misfit, failure *why) {
    *misfit = false;
    if (!search.typed->keeps_mod)
        propose(map);
    if (!has_angles(map))
        return true;
    const size_t n = map->variables;
    arena memory = {0};
    const tester t = {map,
                      search,
                      ARENA_NEW(&memory, node, map->statements.count),
                      ARENA_NEW(&memory, node, n),
                      ARENA_NEW(&memory, bool, n),
                      ARENA_NEW(&memory, bool, n),
                      arena_doubles(&memory, n),
                      arena_doubles(&memory, n),
                      arena_doubles(&memory, map->parameters),
                      arena_doubles(&memory, n),
                      arena_doubles(&memory, n)};
    for (size_t k = 0; !memory.failed && k < map->statements.count; k++)
        t.typed_values[k] = map->statements.items[k].value;
    const bool ok = (!memory.failed || FAIL_MEMORY(why)) && keep_periodic(&t, why) &&
                    check_declared(&t, misfit, why);
    arena_free(&memory);
    return ok;
}
