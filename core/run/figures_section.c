#include "run/figures_section.h"

#include "base/files.h"
#include "base/names.h"
#include "base/number.h"
#include "model/equations/lets.h"
#include "model/evaluation/outputs.h"
#include "model/evaluation/sparsity.h"
#include "run/analysis.h"
#include "run/fields.h"

#include <math.h>
#include <string.h>

/* In mm. A smaller figure has no room for its axes beside legible text. */
enum { LEAST_WIDTH = 60, LEAST_HEIGHT = 40, MOST_LENGTH = 600, USUAL_LENGTH = 200 };
/* Gnuplot needs four bytes for each pixel, and a browser as many. */
enum { LEAST_RESOLUTION = 50, MOST_RESOLUTION = 1200, MOST_PIXELS_ACROSS = 10000 };

/* All that may be named: variables, norms, lets, outputs and then parameters. */
typedef struct vocabulary {
    run *asked;
    equations typed;
    const char **names;
    size_t first_norm, first_let, first_output, first_parameter, count;
} vocabulary;

static void add_names(vocabulary *known, const char *const *names, size_t count) {
    for (size_t i = 0; i < count; i++)
        known->names[known->count++] = names[i];
}

static bool gather_names(vocabulary *known, failure *why) {
    const bifmap_plugin *plugin = known->asked->posed.plugin;
    const outputs *own = known->asked->posed.outputs;
    arena *memory = &known->asked->memory;
    norm_list *norms = &known->asked->figures.norms;
    const char *const *let_names = equations_of_plugin(plugin, memory, &known->typed)
                                       ? lets_names(&known->typed, memory)
                                       : NULL;
    const size_t let_count = let_names ? known->typed.counts[SECTION_LET] : 0;
    if (norms_list(plugin, memory, norms))
        known->names = ARENA_NEW(memory, const char *,
                                 plugin->variable_count + norms->count + let_count +
                                     outputs_count(own) + plugin->parameter_count);
    if (memory->failed || !known->names)
        return FAIL_MEMORY(why);
    add_names(known, plugin->variable_names, plugin->variable_count);
    known->first_norm = known->count;
    add_names(known, norms->names, norms->count - norms->single_count);
    known->first_let = known->count;
    add_names(known, let_names, let_count);
    known->first_output = known->count;
    if (own) {
        add_names(known, own->names, own->count);
        known->typed = *own->typed;
    }
    known->first_parameter = known->count;
    add_names(known, plugin->parameter_names, plugin->parameter_count);
    return true;
}

/* Whether this is nothing, or indices such as [3] and [2,5]. */
static bool is_subscript(const char *rest) {
    const size_t length = strlen(rest);
    return !length || (length < 32 && rest[0] == '[' && rest[length - 1] == ']' &&
                       strspn(rest + 1, "0123456789,-") == length - 2);
}

/* A `let` comes before a norm of the same name. */
static bool find_name(const vocabulary *known, const entry *given, bool or_parameter,
                      size_t *position, const char **name, failure *why) {
    const char *typed = "";
    if (!field_text(given, &typed, why))
        return false;
    const size_t stem = name_length(typed);
    const size_t let =
        name_find(path_format("%.*s", (int)stem, typed).text, known->names + known->first_let,
                  known->first_output - known->first_let);
    const spelling rest = name_spelling(typed + stem, strlen(typed + stem));
    if (let != NOT_FOUND && is_subscript(rest.text)) {
        *position = known->first_let + let;
        *name = arena_format(&known->asked->memory, "%s%s", known->names[*position], rest.text);
        return *name || FAIL_MEMORY(why);
    }
    *position = name_find(typed, known->names, known->count);
    if (*position == NOT_FOUND)
        return FAIL_AT(
            why, given->where, "there is no variable%s '%.80s'%s; %s",
            or_parameter ? ", parameter or let" : " or let", typed,
            plugin_has_equations(known->asked->posed.plugin) ? ""
                                                             : " (a model in C has no let values)",
            name_advice(typed, known->names, or_parameter ? known->count : known->first_parameter)
                .text);
    *name = known->names[*position];
    return or_parameter || *position < known->first_parameter ||
           FAIL_AT(why, given->where,
                   "'%s' is a parameter; 'show' takes variables, let values and outputs", *name);
}

static bool read_quantity(const vocabulary *known, const entry *given, size_t let_count,
                          quantity *one, failure *why) {
    const figure_settings *settings = &known->asked->figures;
    size_t position = 0;
    if (!find_name(known, given, false, &position, &one->name, why))
        return false;
    const bool is_let = position >= known->first_let;
    one->variable = position < known->first_norm ? position : NOT_FOUND;
    one->norm =
        is_let ? NOT_FOUND : name_find(one->name, settings->norms.names, settings->norms.count);
    one->let = position >= known->first_output ? position - known->first_output
               : is_let                        ? let_count
                                               : NOT_FOUND;
    for (const quantity *earlier = settings->shown; earlier < one; earlier++)
        if (strcmp(earlier->name, one->name) == 0)
            return FAIL_AT(why, given->where, "'%s' is shown twice; remove one", one->name);
    return one->norm != NOT_FOUND || !run_needing(known->asked, NEED_NORMS_SHOWN) ||
           !plugin_is_huge(known->asked->posed.plugin) ||
           FAIL_AT(why, given->where,
                   "the sweep of so large a model keeps only the norms of its arrays; show one of "
                   "those, such as %s, or remove the sweep",
                   settings->norms.names[0]);
}

static bool read_shown(const vocabulary *known, const entry *given, failure *why) {
    figure_settings *settings = &known->asked->figures;
    const outputs *own = known->asked->posed.outputs;
    formula wanted[MAX_OUTPUTS + MAX_SHOWN];
    size_t let_count = 0;
    bool computed = false;
    for (; let_count < outputs_count(own); let_count++)
        wanted[let_count] = own->formulas[let_count];
    entry_span list;
    if (!field_list(&given, &list, why))
        return false;
    if (list.count > MAX_SHOWN)
        return FAIL_AT(why, given->where, "a figure has room for %d of these; show fewer",
                       MAX_SHOWN);
    for (size_t i = 0; i < list.count; i++) {
        quantity *one = &settings->shown[settings->shown_count++];
        if (!read_quantity(known, list.items[i], let_count, one, why))
            return false;
        computed = computed || one->let != NOT_FOUND;
        if (one->let == let_count)
            wanted[let_count++] =
                (formula){one->name, one->name, list.items[i]->where, list.items[i]->where};
    }
    if (computed)
        settings->lets = lets_read(&known->typed, (formula_span){wanted, wanted + let_count},
                                   &known->asked->memory, why);
    return !computed || settings->lets;
}

static bool read_label(const entry *given, const char **label, failure *why) {
    if (!given || !field_optional_text(given, label, why) || !*label)
        return !given || entry_empty(given);
    size_t lines = 1;
    for (const char *at = *label; *at; at++) {
        lines += *at == '\n' && at[1];
        if (((unsigned char)*at < ' ' && *at != '\n') || *at == '\x7f')
            return FAIL_AT(why, given->where,
                           "this label holds a control character; for a backslash, put the label "
                           "in single quotes");
    }
    return (strlen(*label) <= MAX_LABEL_BYTES && lines <= 3) ||
           FAIL_AT(why, given->where, "a label has at most %d bytes and 3 lines; shorten it",
                   MAX_LABEL_BYTES);
}

static bool read_limits(const entry *given, axis_setting *axis, failure *why) {
    if (!given)
        return true;
    if (!field_pair(given, why) ||
        !field_interval_end(given->values[0], INTERVAL_OPEN, &axis->lower, why) ||
        !field_interval_end(given->values[1], INTERVAL_OPEN, &axis->upper, why))
        return false;
    if (!(axis->lower < axis->upper))
        return FAIL_AT(why, given->where, "the first limit must be below the second");
    const double size = fmax(isinf(axis->lower) ? 0 : fabs(axis->lower),
                             isinf(axis->upper) ? 0 : fabs(axis->upper));
    if (size > 1e150 || axis->upper - axis->lower < fmax(1e-12 * size, 1e-150))
        return FAIL_AT(why, given->where,
                       "these limits cannot be drawn; keep them within 1e150, and let them differ "
                       "in their first 12 digits");
    return axis->scale != SCALE_LOG ||
           (axis->upper > 0 && (axis->lower > 0 || isinf(axis->lower))) ||
           FAIL_AT(why, given->where,
                   "a log axis needs limits above zero; raise them, or write null for an end that "
                   "the data should set");
}

static bool read_axis(const entry *given, axis_setting *axis, failure *why) {
    static const char *const keys[] = {"label", "limits", "log", NULL};
    bool logarithmic = false;
    if (!field_keys(given, "an axis", keys, 0, why) ||
        !field_flag(field(given, "log"), &logarithmic, why))
        return false;
    if (unless_null(field(given, "log")))
        axis->scale = logarithmic ? SCALE_LOG : SCALE_LINEAR;
    axis->lower = -INFINITY;
    axis->upper = INFINITY;
    return read_label(field(given, "label"), &axis->label, why) &&
           read_limits(unless_null(field(given, "limits")), axis, why);
}

static bool is_shown(const figure_settings *settings, const char *name) {
    for (size_t i = 0; i < settings->shown_count; i++)
        if (strcmp(settings->shown[i].name, name) == 0)
            return true;
    return false;
}

static bool read_axes(const vocabulary *known, const entry *given, failure *why) {
    figure_settings *settings = &known->asked->figures;
    if (!given || !field_mapping(given, "'axes'", why))
        return !given;
    axis_setting *axes = ARENA_NEW(&known->asked->memory, axis_setting, given->count);
    if (!axes)
        return FAIL_MEMORY(why);
    settings->axes = axes;
    for (size_t i = 0; i < given->count; settings->axis_count = ++i) {
        const place where = given->keys[i]->where;
        size_t position = 0;
        if (!find_name(known, given->keys[i], true, &position, &axes[i].name, why) ||
            !read_axis(given->values[i], &axes[i], why))
            return false;
        if (position >= known->first_let && position < known->first_output &&
            !is_shown(settings, axes[i].name) &&
            name_find(axes[i].name, known->names + known->first_output,
                      known->first_parameter - known->first_output) == NOT_FOUND)
            return FAIL_AT(why, where, "no figure has '%s' on an axis; add it to 'show'",
                           axes[i].name);
        for (size_t earlier = 0; earlier < i; earlier++)
            if (strcmp(axes[earlier].name, axes[i].name) == 0)
                return FAIL_AT(why, where, "'%s' is here twice; remove one", axes[i].name);
    }
    return true;
}

static bool read_length(const entry *given, int least, double *mm, failure *why) {
    static const char *const units[] = {"mm", "cm", "in", "pt"};
    static const double sizes[] = {1, 10, MM_PER_INCH, MM_PER_INCH / 72};
    const char *typed = "";
    if (!field_text(given, &typed, why))
        return false;
    const size_t digits = strspn(typed, "0123456789.");
    const size_t unit = name_find(typed + digits, units, COUNT_OF(units));
    const char *point = strchr(typed, '.');
    if (!digits || unit == NOT_FOUND || point != strrchr(typed, '.'))
        return FAIL_AT(why, given->where,
                       "a length is a number with a unit, such as 85 mm; the units are mm, cm, in "
                       "and pt");
    *mm = sizes[unit] * number_parse(path_format("%.*s", (int)digits, typed).text);
    return (*mm >= least && *mm <= MOST_LENGTH) ||
           FAIL_AT(why, given->where, "this length must be from %d mm to %d mm", least,
                   MOST_LENGTH);
}

static bool read_size(const entry *given, figure_settings *settings, failure *why) {
    entry_span lengths;
    if (!field_list(&given, &lengths, why))
        return false;
    if (lengths.count > 2)
        return FAIL_AT(why, given->where,
                       "a size is a width, or a width and a height; write [85 mm, 60 mm]");
    return (lengths.count < 1 ||
            read_length(lengths.items[0], LEAST_WIDTH, &settings->width, why)) &&
           (lengths.count < 2 ||
            read_length(lengths.items[1], LEAST_HEIGHT, &settings->height, why));
}

static bool read_resolution(const entry *given, figure_settings *settings, failure *why) {
    if (!field_count(given, LEAST_RESOLUTION, MOST_RESOLUTION, &settings->resolution, why))
        return false;
    const double longest = fmax(USUAL_LENGTH, fmax(settings->width, settings->height));
    return !given || longest / MM_PER_INCH * (double)settings->resolution <= MOST_PIXELS_ACROSS ||
           FAIL_AT(why, given->where,
                   "at this size, that is more than %d pixels across; lower the resolution",
                   MOST_PIXELS_ACROSS);
}

static bool read_formats(const entry *given, figure_settings *settings, failure *why) {
    const char *names[FORMATS];
    for (figure_format format = FORMAT_PNG; format < FORMATS; format++)
        names[format] = format_name(format);
    entry_span list;
    if (!field_list(&given, &list, why))
        return false;
    if (given && given->kind == ENTRY_LIST && !list.count)
        return FAIL_AT(why, given->where, "name a format, or run with --no-figures");
    for (size_t i = 0; i < list.count; i++) {
        size_t format = 0;
        if (!field_choice(list.items[i], "format", names, FORMATS, &format, why))
            return false;
        settings->formats |= 1U << format;
    }
    return true;
}

bool read_figures_section(const entry *root, run *asked, failure *why) {
    static const char *const keys[] = {"show",   "axes",      "size", "resolution",
                                       "format", "greyscale", NULL};
    const entry *given = field(root, "figures");
    figure_settings *settings = &asked->figures;
    vocabulary known = {.asked = asked};
    settings->given = given != NULL;
    return !given || (field_keys(given, "'figures'", keys, 0, why) && gather_names(&known, why) &&
                      read_shown(&known, field(given, "show"), why) &&
                      read_axes(&known, field(given, "axes"), why) &&
                      read_size(field(given, "size"), settings, why) &&
                      read_resolution(field(given, "resolution"), settings, why) &&
                      read_formats(field(given, "format"), settings, why) &&
                      field_flag(field(given, "greyscale"), &settings->greyscale, why));
}
