#include "run/models/models.h"

#include "model/equations/tied_lines.h"
#include "model/equations/tokens.h"
#include "model/loading/cache.h"
#include "run/selection.h"

#include <string.h>

/* What is known of a name among the model's parameters and the keys that set something. */
enum { OF_MODEL = 1, TIED = 2, USED = 4 };

typedef struct editor {
    const bifmap_plugin *plugin;
    formula_list lines, set; /* the model's parameters, free and tied; and the run's, in order */
    formula_list misfits;
    name_set stems;
    unsigned char *marks; /* of each stem */
    const formula *last;  /* the setting that last changed a line */
    arena memory;
    failure *why;
} editor;

static size_t stem_of(const editor *e, const formula *line) {
    const spelling stem = name_spelling(line->name, name_length(line->name));
    return name_set_find(&e->stems, &stem);
}

/* What does not fit the model's lines is a fault only if it has to do with a tie. */
static bool take_setting(editor *e, const entry *pair) {
    const entry *key = pair->keys[0];
    const size_t before = e->set.count;
    failure unused;
    bool fits = model_read_lines(pair, SECTION_PARAMETERS, &e->memory, &e->set, &unused);
    if (fits && pair->values[0]->kind == ENTRY_LIST) {
        const spelling stem = name_spelling(key->text, strlen(key->text));
        size_t lines = 0;
        for (size_t i = 0; i < e->lines.count; i++)
            lines += token_spells(token_read(e->lines.items[i].name), stem.text);
        fits = !lines || lines == e->set.count - before;
    }
    const formula misfit = {key->text, "", key->where, pair->values[0]->where};
    return fits || LIST_PUSH(e->misfits, misfit);
}

/* Unless they are taken in order, whole arrays come before elements. */
static bool gather(editor *e, const entry *given, bool in_order) {
    const bifmap_plugin *plugin = e->plugin;
    const name_list variables = {"variable", plugin->variable_names, plugin->variable_count};
    for (int pass = 0; given && given->keys && pass < 2; pass++)
        for (size_t i = 0; i < given->count; i++) {
            const char *key = given->keys[i]->text;
            const entry pair = {.count = 1, .keys = given->keys + i, .values = given->values + i};
            if (pass == (!in_order && !name_valid(key)) && !plugin_has_size(plugin, key) &&
                !selection_matches(key, variables) && !take_setting(e, &pair))
                return false;
        }
    return true;
}

static bool check_misfit(const editor *e, const formula *setting) {
    const size_t stem = stem_of(e, setting);
    return stem == NOT_FOUND || !(e->marks[stem] & TIED) ||
           FAIL_AT(e->why, setting->text_place,
                   "'%.80s' has a tie; give it one number or formula, or a list with one for each "
                   "element that the model lists",
                   setting->name);
}

static bool mark_stems(editor *e) {
    e->marks = ARENA_NEW(&e->memory, unsigned char,
                         e->plugin->parameter_count + e->lines.count + e->set.count);
    for (size_t j = 0; e->marks && j < e->plugin->parameter_count + e->lines.count; j++) {
        const size_t stem =
            stem_enter(&e->stems,
                       j < e->lines.count ? e->lines.items[j].name
                                          : e->plugin->parameter_names[j - e->lines.count],
                       &e->memory);
        if (stem == NOT_FOUND)
            return false;
        e->marks[stem] |= OF_MODEL;
    }
    for (size_t i = 0; e->marks && i < e->set.count; i++)
        if (stem_enter(&e->stems, e->set.items[i].name, &e->memory) == NOT_FOUND)
            return false;
    for (size_t i = 0; e->marks && i < e->set.count; i++) {
        const formula *one = e->set.items + i;
        const char *at = one->text;
        for (size_t used = 0; (used = next_use(&e->stems, one, &at)) != NOT_FOUND;) {
            e->marks[used] |= USED;
            e->marks[stem_of(e, one)] |= TIED;
        }
    }
    return e->marks != NULL;
}

/* A name that the model lacks becomes a parameter if a tie uses it. */
static bool apply(editor *e, const formula *setting) {
    const size_t stem = stem_of(e, setting);
    const unsigned marks = e->marks[stem];
    if (!(marks & (marks & OF_MODEL ? TIED : USED)))
        return true;
    if (!plugin_has_equations(e->plugin))
        return FAIL_AT(e->why, setting->text_place,
                       "a tie between parameters needs equations, and this model is written in C; "
                       "type it as equations, or compute the parameter in its map");
    bool found = false;
    for (formula *line = e->lines.items; line < e->lines.items + e->lines.count; line++) {
        if (name_valid(setting->name) ? stem_of(e, line) != stem
                                      : name_find(setting->name, &line->name, 1) != 0)
            continue;
        found = true;
        e->last = strcmp(line->text, setting->text) != 0 ? setting : e->last;
        line->text = setting->text;
        line->text_place = setting->text_place;
    }
    if (found)
        return true;
    e->last = setting;
    if (!(marks & OF_MODEL))
        return LIST_PUSH(e->lines, *setting) || FAIL_MEMORY(e->why);
    return FAIL_AT(e->why, setting->name_place,
                   "the model has no line of its own for '%.80s', which has a tie; set a whole "
                   "array to one formula, or list its elements in the model",
                   setting->name);
}

static bool compile(editor *e, equations typed, model **tied) {
    const formula *rest = equations_section(&typed, SECTION_LET).first + typed.tied_count,
                  *end = equations_section(&typed, SECTIONS - 1).end;
    typed.counts[SECTION_PARAMETERS] = e->lines.count;
    typed.counts[SECTION_LET] -= typed.tied_count;
    for (; rest < end; rest++)
        if (!LIST_PUSH(e->lines, *rest))
            return FAIL_MEMORY(e->why);
    /* The plugin does not know where its lines stood, and it was a setting that broke them. */
    for (formula *line = e->lines.items; line < e->lines.items + e->lines.count; line++) {
        line->text_place =
            line->text_place.file ? line->text_place : (place){e->last->text_place.file, 0, 0};
        line->name_place = line->name_place.file ? line->name_place : line->text_place;
    }
    typed.formulas = e->lines.items;
    return separate_tied_lines(&typed, &e->memory, e->why) &&
           (*tied = model_from_equations(&typed, e->why)) != NULL;
}

bool model_retie(const bifmap_plugin *plugin, const entry *parameters, const entry *set,
                 model **tied, failure *why) {
    editor e = {.plugin = plugin, .why = why};
    equations typed = {0};
    bool ok = true;
    if (equations_of_plugin(plugin, &e.memory, &typed))
        for (size_t i = 0; ok && i < typed.counts[SECTION_PARAMETERS] + typed.tied_count; i++)
            ok = LIST_PUSH(e.lines, typed.formulas[i]);
    ok = (ok && gather(&e, parameters, false) && gather(&e, set, true) && mark_stems(&e)) ||
         FAIL_MEMORY(why);
    for (size_t i = typed.counts[SECTION_PARAMETERS]; ok && i < e.lines.count; i++)
        e.marks[stem_of(&e, e.lines.items + i)] |= TIED;
    for (size_t i = 0; ok && i < e.misfits.count; i++)
        ok = check_misfit(&e, e.misfits.items + i);
    for (size_t i = 0; ok && i < e.set.count; i++)
        ok = apply(&e, e.set.items + i);
    ok = ok && (!e.last || compile(&e, typed, tied));
    free(e.lines.items);
    free(e.set.items);
    free(e.misfits.items);
    name_set_free(&e.stems);
    arena_free(&e.memory);
    return ok;
}
