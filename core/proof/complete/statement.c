#include "proof/complete/statement.h"

#include "base/names.h"
#include "bifurcation/cycles/search.h"
#include "model/equations/equations.h"
#include "proof/complete/digits.h"

#include <string.h>

/* A value has so many digits, or else its error. A parameter gets more where they are needed to
 * tell the ends of a stretch apart. */
enum { PARAMETER_DIGITS = 10, STATE_DIGITS = 6, MOST_DIGITS = 16 };
/* A longer list is only counted. */
enum { MOST_NAMED = 12 };
/* An enclosure round 0 is printed as 0 within this part of the bounds or the range, or of 1 without
 * any. That leaves room for some thousand roundings. */
#define AS_ZERO 1e-12
/* However wide the bounds are, a reader would not take more than this for 0. */
#define LARGEST_ZERO 1e-8

static double zero_within(interval region) {
    return smaller(AS_ZERO * (is_bounded(region) ? width_of(region) : 1), LARGEST_ZERO);
}

static const char *separator(size_t index, size_t count) {
    return index == 0 ? "" : index + 1 < count ? ", " : " and ";
}

static void add_model(text *out, const problem *posed, const completeness_task *task,
                      size_t continued) {
    const bifmap_plugin *plugin = posed->plugin;
    const size_t count = plugin->parameter_count - (continued != NOT_FOUND);
    text_format(out, "For the model %s%s", plugin->name, count ? " with " : "");
    for (size_t j = 0, written = 0; j < plugin->parameter_count; j++)
        if (j != continued)
            text_format(out, "%s%s %s %s", separator(written++, count), plugin->parameter_names[j],
                        task->parameter_texts[j] ? "=" : "≈",
                        task->parameter_texts[j] ? task->parameter_texts[j]
                                                 : number_exact(posed->parameters[j]).text);
    for (size_t i = 0, ties = 0; plugin->statements && i < plugin->statement_count; i++)
        if (strcmp(plugin->statements[i].section, TIED_KEY) == 0)
            text_format(out, "%s%s = %s", ties++ ? " and " : ", where ", plugin->statements[i].left,
                        plugin->statements[i].right);
    if (plugin->forcing_period > 1)
        text_format(out, ", taken over whole periods of %zu steps", plugin->forcing_period);
}

static void add_bounds(text *out, const problem *posed) {
    const size_t n = posed->plugin->variable_count;
    for (size_t i = 0; i < n; i++) {
        const variable_bounds own = problem_bounds(posed, i);
        const char *name = posed->plugin->variable_names[i];
        if (isfinite(own.lower))
            text_format(out, "%s%s ≤ %s ≤ %s", separator(i, n), number_exact(own.lower).text, name,
                        number_exact(own.upper).text);
        else
            text_format(out, "%sany angle %s", separator(i, n), name);
    }
}

static void add_kind(text *out, size_t period, size_t count) {
    if (period == 1)
        text_format(out, "fixed point%s", count == 1 ? "" : "s");
    else
        text_format(out, "cycle%s of least period %zu", count == 1 ? "" : "s", period);
}

static void add_value(text *out, interval values, int digits, double zero) {
    number_text shared;
    if (digits_shared(values, digits, zero, &shared))
        text_add(out, shared.text);
    else
        text_format(out, "%s ± %s", shared.text,
                    digits_above(magnitude_of(minus(values, digits_value(shared))), 1).text);
}

/* An angle is given inside its bounds. Without any it is between 0 and a turn, and 0 if it may be
 * on that seam. */
static interval as_shown(const cycle_graph *map, size_t i, interval values) {
    if (is_bounded(map->bounds[i]) || map->turn[i].lower == 0)
        return cycle_graph_near(map, i, values, middle_of(map->bounds[i]));
    const interval at_seam = cycle_graph_near(map, i, values, 0);
    return at_seam.upper < 0 ? plus(at_seam, map->turn[i]) : at_seam;
}

static void add_state(text *out, const cycle_graph *map, const interval *box) {
    for (size_t i = 0; i < map->n; i++) {
        text_format(out, "%s%s = ", i ? ", " : "(", map->posed->plugin->variable_names[i]);
        add_value(out, as_shown(map, i, box[i]), STATE_DIGITS, zero_within(map->bounds[i]));
    }
    text_add(out, ")");
}

void state_side(text *out, interval side) {
    text_format(out, "from %s to %s", digits_below(side.lower, PARAMETER_DIGITS).text,
                digits_above(side.upper, PARAMETER_DIGITS).text);
}

static void add_reservation(text *out, const cycle_graph *map, const undecided *open) {
    const size_t slivers =
                     undecided_describe_slivers(open, map->posed->plugin->variable_names, out),
                 others = open->count - slivers;
    if (slivers)
        text_add(out, others ? ", and " : ", ");
    if (others)
        text_format(out, "outside %zu undecided box%s, ", others, others > 1 ? "es" : "");
}

static void add_cycles(text *out, const cycle_graph *map, size_t count,
                       const proven_cycle *cycles) {
    for (size_t j = 0; count <= MOST_NAMED && j < count; j++) {
        text_format(out, "%sa %s %s ", separator(j, count),
                    stability_name(stability_by_count(cycles[j].outside, map->n)),
                    map->period > 1 ? "through" : "at");
        add_state(out, map, cycles[j].box);
    }
    for (stability kind = STABILITY_SINK; count > MOST_NAMED && kind <= STABILITY_SOURCE; kind++) {
        size_t alike = 0;
        for (size_t j = 0; j < count; j++)
            alike += stability_by_count(cycles[j].outside, map->n) == kind;
        text_format(out, "%s%zu %s%s", separator(kind, 3), alike, stability_name(kind),
                    alike == 1 ? "" : "s");
    }
}

void state_cycles(const cycle_graph *map, const completeness_task *task, size_t count,
                  const proven_cycle *cycles, completeness *proof) {
    text *out = &proof->statement;
    const bool counted = count && !proof->open.count;
    add_model(out, map->posed, task, NOT_FOUND);
    text_add(out, ", ");
    add_reservation(out, map, &proof->open);
    if (counted)
        text_format(out, "there %s exactly %zu ", count == 1 ? "is" : "are", count);
    else
        text_add(out, "there is no ");
    add_kind(out, map->period, counted ? count : 1);
    text_add(out, map->period > 1 ? " whose points all have " : " with ");
    add_bounds(out, map->posed);
    text_add(out, counted ? ": " : count ? " other than " : "");
    add_cycles(out, map, count, cycles);
    text_add(out, ".");
}

/* What the sentences about a continuation share. */
typedef struct writer {
    text *out;
    const cycle_graph *map;
    const char *parameter;
    int digits; /* of the parameter */
    double zero;
} writer;

static void add_points(const writer *w, size_t count, const proven_point *points) {
    if (count > MOST_NAMED)
        text_format(w->out, ", except at %zu listed points", count);
    for (size_t i = 0; count <= MOST_NAMED && i < count; i++) {
        text_format(w->out, "%sa %s%s at %s = ", i ? separator(i, count) : ", except at ",
                    point_name(points[i].type), points[i].type == POINT_NS ? " point" : "",
                    w->parameter);
        add_value(w->out, points[i].box[w->map->n], w->digits, w->zero);
        text_add(w->out, " ");
        add_state(w->out, w->map, points[i].box);
    }
    text_add(w->out, ".");
}

/* A special point is rounded to the nearest. Any other end is rounded into the stretch. */
static number_text limit_text(const writer *w, const proven_stretch *part, size_t side) {
    const stretch_limit *limit = &part->limits[side];
    number_text shared;
    if (limit->kind == LIMIT_RANGE)
        return number_exact(limit->value);
    if (limit->kind == LIMIT_POINT && digits_shared(limit->at, w->digits, w->zero, &shared))
        return shared;
    return side ? digits_below(limit->at.lower, w->digits)
                : digits_above(limit->at.upper, w->digits);
}

static bool can_be_told(const writer *w, const proven_stretch *part) {
    return number_parse(limit_text(w, part, 0).text) < number_parse(limit_text(w, part, 1).text);
}

static void raise_digits(writer *w, const completeness *proof) {
    for (size_t i = 0; i < proof->stretches.count; i++) {
        writer own = *w;
        while (own.digits <= MOST_DIGITS && !can_be_told(&own, &proof->stretches.items[i]))
            own.digits++;
        w->digits = own.digits <= MOST_DIGITS ? own.digits : w->digits;
    }
}

static void add_stretch(const writer *w, const proven_stretch *part) {
    text_add(w->out, !part->outside              ? "asymptotically stable"
                     : part->outside < w->map->n ? "a saddle"
                                                 : "a source");
    if (can_be_told(w, part))
        text_format(w->out, " for %s %s %s %s %s", limit_text(w, part, 0).text,
                    part->limits[0].kind == LIMIT_POINT ? "<" : "≤", w->parameter,
                    part->limits[1].kind == LIMIT_POINT ? "<" : "≤", limit_text(w, part, 1).text);
    else
        text_add(w->out, " on a stretch that is too short for its ends to be told apart");
}

/* Each sentence is about one proven curve, and names a point of it. */
static void add_stretches(const writer *w, size_t count, const proven_stretch *parts) {
    for (size_t i = 0; i < count; i++) {
        const bool is_last = i + 1 == count || !parts[i + 1].joined;
        if (parts[i].joined)
            text_add(w->out, is_last ? ", and then " : ", then ");
        else {
            const bool again = i && parts[i - 1].branch == parts[i].branch;
            text_format(w->out, " %s %zu, through ", again ? "A further part of branch" : "Branch",
                        parts[i].branch + 1);
            add_state(w->out, w->map, parts[i].through);
            text_format(w->out, " at %s = ", w->parameter);
            add_value(w->out, parts[i].through[w->map->n],
                      w->digits > PARAMETER_DIGITS ? w->digits + 1 : STATE_DIGITS + 1, w->zero);
            text_add(w->out, ", is ");
        }
        add_stretch(w, &parts[i]);
        text_add(w->out, is_last ? "." : "");
    }
}

void state_points(const cycle_graph *map, const completeness_task *task,
                  const continuation_request *request, size_t count, const proven_point *points,
                  completeness *proof) {
    text *out = &proof->statement;
    writer w = {out, map, map->posed->plugin->parameter_names[request->along.parameter],
                PARAMETER_DIGITS,
                zero_within((interval){request->along.lower, request->along.upper})};
    raise_digits(&w, proof);
    add_model(out, map->posed, task, request->along.parameter);
    text_format(out, ", and %s ≤ %s ≤ %s, ", number_exact(request->along.lower).text, w.parameter,
                number_exact(request->along.upper).text);
    add_reservation(out, map, &proof->open);
    text_add(out, "no ");
    add_kind(out, map->period, 1);
    if (request->from_all) {
        text_add(out, map->period > 1 ? " whose points all have " : " with ");
        add_bounds(out, map->posed);
    } else
        text_add(out, " on a traced branch");
    text_add(out, " has a multiplier on the unit circle");
    add_points(&w, count, points);
    add_stretches(&w, proof->stretches.count, proof->stretches.items);
}

void state_other_periods(completeness *proof) {
    text_add(&proof->statement, " This does not cover the listed branches of other periods.");
}
