#include "model/evaluation/periodicity.h"

#include "base/memory.h"
#include "base/names.h"
#include "base/vector.h"
#include "model/equations/angles.h"
#include "model/equations/checked.h"
#include "model/equations/periodicity_proof.h"
#include "model/evaluation/callbacks.h"
#include "model/evaluation/turns.h"

#include <float.h>

enum { TRIALS = 12 };
/* Each angle costs TRIALS evaluations, so of a long array only some, evenly spread, are tried. */
enum { MOST_TRIED = 32 };
/* Adding a turn rounds an angle, and the map amplifies that. A true difference is far larger. */
#define SAME_IMAGE 1e-7
/* A length in C may be worked out in another order than its text is. */
#define SAME_LENGTH (4 * DBL_EPSILON)

typedef struct probe {
    const problem *posed;
    double *state, *parameters, *first, *second;
} probe;

/* One step of a forced model, since a whole period could amplify rounding beyond any tolerance. */
static bool image_at(const probe *p, uint64_t trial, double *image) {
    const bifmap_plugin *plugin = p->posed->plugin;
    const int outcome = plugin->step && plugin->forcing_period
                            ? call_step(plugin, trial * plugin->forcing_period / TRIALS, p->state,
                                        p->parameters, image)
                            : call_map(plugin, p->state, p->parameters, image);
    return outcome == BIFMAP_EVALUATED && vector_finite(plugin->variable_count, image);
}

/* The images of a generic state with the angle at `from`, and with it at `to`. */
static bool two_images(const probe *p, uint64_t trial, size_t angle, double from, double to) {
    const problem *posed = p->posed;
    for (size_t i = 0; i < posed->plugin->variable_count; i++) {
        const double length = turn_length(posed->plugin, i);
        const double base = posed->start && posed->start[i] != 0 ? posed->start[i] : 0.5;
        p->state[i] = length > 0 ? length * scatter(trial, i) : base * (0.5 + scatter(trial, i));
    }
    p->state[angle] = from;
    const bool defined = image_at(p, trial, p->first);
    p->state[angle] = to;
    return defined && image_at(p, trial, p->second);
}

static bool images_agree(const probe *p) {
    const bifmap_plugin *plugin = p->posed->plugin;
    for (size_t i = 0; i < plugin->variable_count; i++)
        if (fabs(turn_difference(plugin, i, p->first[i], p->second[i])) >
            SAME_IMAGE * (turn_length(plugin, i) + fabs(p->first[i]) + fabs(p->state[i])))
            return false;
    return true;
}

/* False if it has warned. */
static bool check_angle(const probe *p, size_t angle, const parameter_range *along,
                        notes *warnings) {
    const bifmap_plugin *plugin = p->posed->plugin;
    const double length = turn_length(plugin, angle);
    size_t turnless = 0;
    vector_copy(plugin->parameter_count, p->posed->parameters, p->parameters);
    for (uint64_t trial = 0; trial < TRIALS; trial++) {
        if (along)
            p->parameters[along->parameter] =
                along->lower + (along->upper - along->lower) * scatter(TRIALS, trial);
        const double from = length * scatter(trial, angle);
        if (!two_images(p, trial, angle, from, from + length))
            continue;
        turnless += fabs(p->second[angle] - p->first[angle]) < length / 2;
        if (images_agree(p))
            continue;
        notes_warn(warnings, WARNING_NOT_PERIODIC,
                   "%s is declared an angle, but the map differs a whole turn later%s%s, so the "
                   "results cannot be trusted; check the length, or do not declare it",
                   plugin->variable_names[angle], along ? " for some values of " : "",
                   along ? plugin->parameter_names[along->parameter] : "");
        return false;
    }
    if (along || turnless < TRIALS || plugin->statements || plugin->formulas)
        return true;
    notes_warn(warnings, WARNING_TURNS_LOST,
               "a whole turn of %s adds none to its next value; if the model's map takes the turns "
               "off, as fmod does, winding and rotation numbers are wrong, so leave them on",
               plugin->variable_names[angle]);
    return false;
}

/* A variable that is no angle, though samples of the map are the same a turn later. */
static size_t seeming_angle(const bifmap_plugin *plugin, equations typed, program *map,
                            arena *memory) {
    typed.keeps_mod = false;
    const angle_search search = {&typed, plugin->parameter_defaults, ANGLES_AS_GIVEN, true};
    node *lengths = ARENA_NEW(memory, node, map->variables);
    bool misfit = false;
    failure unused;
    if (!lengths || map->variables != plugin->variable_count ||
        map->parameters != plugin->parameter_count || (map->parameters && !search.defaults) ||
        !angles_find(map, search, &misfit, &unused))
        return NOT_FOUND;
    angles_list(map, lengths);
    for (size_t i = 0; i < map->variables; i++)
        if (lengths[i] != NODE_ZERO && turn_length(plugin, i) == 0)
            return i;
    return NOT_FOUND;
}

static void check_typed_mods(const bifmap_plugin *plugin, notes *warnings) {
    arena memory = {0};
    equations typed;
    checked_model own = {0};
    failure unused;
    const bool read = turns_angle_count(plugin) < plugin->variable_count &&
                      equations_of_plugin(plugin, &memory, &typed) &&
                      equations_assemble(&typed, ANGLES_AS_GIVEN, &own, &unused);
    size_t i = read ? angles_rounded_turn(&own.map) : NOT_FOUND;
    if (i < plugin->variable_count && turn_length(plugin, i) == 0)
        notes_warn(warnings, WARNING_MOD_AS_TYPED,
                   "the length in the mod of %s is not exactly 2*pi, so the map is taken as typed, "
                   "with a jump; write 2*pi to make it an angle",
                   plugin->variable_names[i]);
    else if (read && (i = seeming_angle(plugin, typed, &own.map, &memory)) != NOT_FOUND)
        notes_warn(warnings, WARNING_MOD_AS_TYPED,
                   "%s may be an angle, but its equation does not show that a whole turn changes "
                   "nothing, so the map is taken as typed, with a jump; if it is one, declare it "
                   "under 'angles'",
                   plugin->variable_names[i]);
    checked_model_free(&own);
    arena_free(&memory);
}

void periodicity_check(const problem *posed, size_t count, const parameter_range *ranges,
                       notes *warnings) {
    const bifmap_plugin *plugin = posed->plugin;
    const size_t n = plugin->variable_count, angles = turns_angle_count(plugin);
    check_typed_mods(plugin, warnings);
    if (!angles)
        return;
    arena memory = {0};
    const probe p = {posed, arena_doubles(&memory, n),
                     arena_doubles(&memory, plugin->parameter_count), arena_doubles(&memory, n),
                     arena_doubles(&memory, n)};
    bool fine = !memory.failed;
    for (size_t i = 0, seen = 0; fine && i < n; i++) {
        if (turn_length(plugin, i) == 0 || seen++ % (1 + angles / MOST_TRIED) != 0)
            continue;
        for (size_t range = 0; fine && range <= count; range++)
            fine = check_angle(&p, i, range ? &ranges[range - 1] : NULL, warnings);
    }
    arena_free(&memory);
}

static bool has_the_lengths(const bifmap_plugin *plugin, checked_model *checked, failure *why) {
    bool same = checked->map.variables == plugin->variable_count &&
                checked->map.parameters == plugin->parameter_count;
    for (size_t i = 0; same && i < plugin->variable_count; i++) {
        const double length = program_ends(&checked->map, checked->lengths[i]).first;
        same = fabs(length - turn_length(plugin, i)) <= SAME_LENGTH * length;
    }
    return same || FAIL(why, FAILURE_NUMERIC,
                        "the model's equations do not have the angles of its map; declare them "
                        "under 'angles' in its statements");
}

static bool has_exact_mods(const equations *typed, failure *why) {
    checked_model own = {0};
    const bool read = equations_assemble(typed, ANGLES_AS_GIVEN, &own, why);
    const char *name = read ? angles_rounded_mod(&own.map) : NULL;
    if (name)
        (void)FAIL(why, FAILURE_NUMERIC,
                   "the length in the mod of %s is not exactly the declared one; type them alike",
                   name);
    checked_model_free(&own);
    return read && !name;
}

static bool turns_change_nothing(const bifmap_plugin *plugin, checked_model *checked,
                                 typed_values at, failure *why) {
    const size_t n = plugin->variable_count;
    bool *turned = ARENA_NEW(&checked->memory, bool, 2 * n);
    if (!turned)
        return FAIL_MEMORY(why);
    for (size_t i = 0; i < n; i++)
        turned[i] = checked->lengths[i] != NODE_ZERO;
    if (!periodicity_doubts(&checked->map, checked->lengths, turned, at, turned + n, why))
        return false;
    for (size_t i = 0; i < n; i++)
        if (turned[n + i])
            return FAIL(why, FAILURE_NUMERIC,
                        "%s is taken for an angle, but the equations do not show that a whole turn "
                        "changes nothing; write 2*pi for any decimal of it, check the length, or "
                        "write mod(%s, LENGTH) for the angle on the "
                        "right sides",
                        plugin->variable_names[i], plugin->variable_names[i]);
    return true;
}

bool periodicity_prove(const bifmap_plugin *plugin, const char *const *texts, size_t varied,
                       failure *why) {
    arena memory = {0};
    equations typed;
    checked_model checked = {0};
    const bool ok =
        (equations_of_plugin(plugin, &memory, &typed) || FAIL_MEMORY(why)) &&
        equations_check(&typed, &checked, why) && has_the_lengths(plugin, &checked, why) &&
        has_exact_mods(&typed, why) &&
        turns_change_nothing(plugin, &checked,
                             (typed_values){&checked.defaults_program, texts, varied, false}, why);
    checked_model_free(&checked);
    arena_free(&memory);
    return ok;
}
