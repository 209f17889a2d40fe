/* Branches in words: the story of each in the account, and the findings about all. */
#include "bifurcation/branches/publish.h"

#include "base/vector.h"
#include "bifurcation/cycles/multipliers.h"
#include "bifurcation/windows/window.h"

/* The title of a story names the variables that are 0 throughout, in about so many bytes. */
enum { ABSENT_BYTES = 60 };

bool belongs_to_window(const study *s, size_t branch_index) {
    const branch *b = &s->found->branches.items[branch_index];
    while (b->parent != NO_PARENT)
        b = &s->found->branches.items[b->parent];
    return s->request->windows && b->period > s->request->period;
}

/* The special point of this type that a row stands for, or NULL. A cycle ends on a flip of half its
 * period. */
static const special_point *point_at(const study *s, const branch *b, size_t row, point_type type) {
    const size_t parameter = s->request->along.parameter;
    const double *u = path_row(&b->rows, row), value = path_parameter(&b->rows, row);
    const special_point *best = NULL;
    double least = INFINITY;
    for (size_t i = 0; b->rows.labels.items[row] & point_bit(type) && i < s->found->points.count;
         i++) {
        const special_point *point = &s->found->points.items[i];
        if (point->type != type || b->period % point->period != 0)
            continue;
        const double apart = fabs(point->parameters[parameter] - value) / (point->error + 1e-300);
        const double distance = larger(apart, 10) + fabs(point->states[0] - u[0]) / point->scale[0];
        best = distance < least ? point : best;
        least = smaller(distance, least);
    }
    return best;
}

const char *outcome_phrase(border_outcome outcome) {
    switch (outcome) {
    case OUTCOME_PERSISTS: return "it persists, with the same stability";
    case OUTCOME_STABILITY_CHANGES: return "it persists, and its stability changes";
    case OUTCOME_TURNS_BACK: return "the branch turns back";
    case OUTCOME_JOINS: return "it shrinks onto a shorter cycle";
    default: return "what lies beyond is unknown";
    }
}

/* What happens at a point; NULL if that is not known. */
typedef struct consequence {
    const char *to_branch, *to_stable_cycle;
} consequence;

static consequence consequence_of(const special_point *point) {
    static const char abrupt[] = "it loses stability abruptly";
    const bool flip = point->type == POINT_PD;
    if (point->type == POINT_BC)
        return (consequence){outcome_phrase(point->outcome), outcome_phrase(point->outcome)};
    if (point->critical == CRITICALITY_DEGENERATE)
        return (consequence){0};
    if (point->type == POINT_LP)
        return (consequence){"the branch turns back", "it meets an unstable one, and both vanish"};
    if (point->type == POINT_BP)
        return (consequence){"another branch crosses", "another branch crosses it"};
    if (point->critical == CRITICALITY_SUB)
        return (consequence){flip ? "a repelling doubled cycle collapses onto it"
                                  : "a repelling invariant circle collapses onto it",
                             abrupt};
    if (point->critical != CRITICALITY_SUPER)
        return (consequence){0};
    return flip ? (consequence){"the period doubles gently",
                                "a stable cycle of twice the period takes over"}
                : (consequence){"an invariant circle grows gently",
                                "oscillations on an invariant circle grow from it"};
}

static void tell_row(publication *out, const study *s, const branch *b, size_t row) {
    const path *rows = &b->rows;
    const bool at_end = row == 0 || row + 1 == path_count(rows);
    number_text value = number_rounded(path_parameter(rows, row), 10);
    text what = {0};
    for (point_type type = POINT_LP; type < POINT_TYPES; type++) {
        if (rows->labels.items[row] & point_bit(type))
            text_format(&what, "%s%s (%s)", what.count ? " and " : "", point_name(type),
                        point_code(type));
        const special_point *point = point_at(s, b, row, type);
        if (!point)
            continue;
        value =
            value_within(point->parameters[s->request->along.parameter], point->error, ALL_DIGITS);
        if (point->multiplicity > 1)
            text_format(&what, ", %zu-fold", point->multiplicity);
        if (point->critical != CRITICALITY_UNKNOWN)
            text_format(&what, ", %s", criticality_name(point->critical));
        if (point->period == b->period && consequence_of(point).to_branch)
            text_format(&what, ": %s", consequence_of(point).to_branch);
    }
    if (at_end && rows->ends[row > 0] == END_JOINED &&
        rows->labels.items[row] == point_bit(POINT_BP))
        text_add(&what, "; it ends on that branch");
    else if (at_end)
        text_format(&what, "%s%s", what.count ? "; " : "", end_phrase(rows->ends[row > 0]));
    else if (!what.count)
        text_add(&what, "the stability changes without a smooth bifurcation");
    account_row(&out->account, "%s = %s\t%s", study_parameter_name(s), value.text,
                say_kept(&out->memory, &what));
}

/* " with x = 0, y = 0", of what is 0 all along the branch. */
static void add_absent(const state_view *view, const branch *b, text *words) {
    arena scratch = {0};
    bool *present = ARENA_NEW(&scratch, bool, view->count);
    double *room = arena_doubles(&scratch, view_room(view));
    size_t absent = scratch.failed ? 0 : view->count;
    for (size_t at = 0; absent && at < b->period * path_count(&b->rows); at++) {
        const double *state =
            path_row(&b->rows, at / b->period) + at % b->period * view->plugin->variable_count;
        const double *values = view_apply(view, (placed_state){.values = state}, room);
        for (size_t i = 0; i < view->count; i++)
            if (values[i] != 0 && !present[i]) {
                present[i] = true;
                absent--;
            }
    }
    for (size_t i = 0; absent && i < view->count && words->count < ABSENT_BYTES; i++)
        if (!present[i])
            text_format(words, "%s%s = 0", words->count ? ", " : " with ", view->names[i]);
    words->failed = words->failed || scratch.failed;
    arena_free(&scratch);
}

void tell_branch(publication *out, const study *s, size_t index, const char *winding) {
    static const char *const words[] = {[STABILITY_SINK] = "stable",
                                        [STABILITY_SADDLE] = "unstable (saddle)",
                                        [STABILITY_SOURCE] = "unstable (source)",
                                        [STABILITY_NON_HYPERBOLIC] = "neutral (non-hyperbolic)"};
    const branch *b = &s->found->branches.items[index];
    const path *rows = &b->rows;
    text absent = {0};
    add_absent(&out->listed, b, &absent);
    account_title(&out->account, "Branch %zu: %s%s%s", index + 1, say_cycles(b->period).text,
                  say_kept(&out->memory, &absent), winding);

    /* STABILITY_SINGULAR stands for a stretch in which no ordinary row has been seen yet. */
    stability stretch = STABILITY_SINGULAR;
    for (size_t row = 0; row < path_count(rows); row++) {
        const stability here = (stability)path_kept(rows, row)[KEPT_STABILITY];
        const bool special = rows->labels.items[row] != 0,
                   hyperbolic = here < STABILITY_NON_HYPERBOLIC;
        const bool changed = hyperbolic && stretch < STABILITY_NON_HYPERBOLIC && here != stretch;
        if (!special && !changed && (hyperbolic || stretch == STABILITY_SINGULAR))
            stretch = here;
        if (row > 0 && row + 1 < path_count(rows) && !special && !changed)
            continue;
        if (row > 0 && stretch != STABILITY_SINGULAR)
            account_stretch(&out->account, stretch == STABILITY_SINK, words[stretch]);
        if (row > 0)
            stretch = special ? STABILITY_SINGULAR : here;
        tell_row(out, s, b, row);
    }
}

/* The points that the findings have named. */
typedef struct said_points {
    const special_point *items[2 * SAID_STRETCHES];
    size_t count;
    const char *outcome; /* of the last, which is not said twice running */
} said_points;

static bool is_news(said_points *said, const special_point *point) {
    for (size_t i = 0; i < said->count; i++)
        if (said->items[i] == point)
            return false;
    if (said->count < COUNT_OF(said->items))
        said->items[said->count++] = point;
    return true;
}

/* The flip at which a cycle is born belongs to the shorter cycle. */
static void say_stretch_end(publication *out, const study *s, const branch *b, size_t row,
                            said_points *said) {
    const unsigned label = b->rows.labels.items[row];
    const end_reason reason = b->rows.ends[row > 0];
    const double value = path_parameter(&b->rows, row);
    if (!label && (row == 0 || row + 1 == path_count(&b->rows)) && reason != END_RANGE &&
        reason != END_CLOSED)
        say(out, " It was not followed beyond %s = %s (%s).", study_parameter_name(s),
            number_rounded(value, USUAL_DIGITS).text, end_phrase(reason));
    for (point_type type = POINT_LP; type < POINT_TYPES; type++) {
        const special_point *point = point_at(s, b, row, type);
        if (!point || point->period != b->period || !is_news(said, point))
            continue;
        /* With more critical multipliers, the usual outcome need not follow. */
        const bool simple = label == point_bit(type) && point->multiplicity <= 1;
        const char *kind = criticality_name(point->critical),
                   *outcome = simple ? consequence_of(point).to_stable_cycle : NULL;
        const bool told = outcome && outcome != said->outcome;
        said->outcome = outcome;
        say(out, " At %s = %s there is a %s%s%s%s (%s)%s%s.", study_parameter_name(s),
            value_within(value, point->error, USUAL_DIGITS).text, kind ? kind : "", kind ? " " : "",
            point_name(type), type == POINT_NS ? " bifurcation" : "", point_code(type),
            told ? ": " : "", told ? outcome : "");
    }
}

/* A value that is zero within its error is 0. */
static double value_at(const study *s, const branch *b, size_t row) {
    const double value = path_parameter(&b->rows, row);
    for (point_type type = POINT_LP; type < POINT_TYPES; type++) {
        const special_point *point = point_at(s, b, row, type);
        if (point)
            return number_parse(value_within(value, point->error, ALL_DIGITS).text);
    }
    return value;
}

static void say_stretch(publication *out, const study *s, size_t index, stable_stretch stretch,
                        said_points *said) {
    const branch *b = &s->found->branches.items[index];
    const size_t first = stretch.first, last = stretch.last;
    const bool rising = path_parameter(&b->rows, first) <= path_parameter(&b->rows, last);
    const size_t lower = rising ? first : last, upper = rising ? last : first;
    say(out, "The %s", say_cycle(b->period).text);
    if (s->found->branches.count > 1)
        say(out, " of branch %zu", index + 1);
    say(out, " is stable for %s.", say_along(out, s, value_at(s, b, lower), value_at(s, b, upper)));
    say_stretch_end(out, s, b, lower, said);
    say_stretch_end(out, s, b, upper, said);
    say(out, " ");
}

static void say_stability(publication *out, const study *s, size_t most) {
    size_t stretches = 0, longest = 0;
    said_points said = {0};
    for (size_t i = 0; i < s->found->branches.count; i++) {
        const branch *b = &s->found->branches.items[i];
        for (stable_stretch one = {0}; !belongs_to_window(s, i) && stretch_next(&b->rows, &one);)
            if (stretches++ < most)
                say_stretch(out, s, i, one, &said);
            else if (b->period > longest)
                longest = b->period;
    }
    if (!stretches)
        say(out, "No stable stretch was found on the %s of %s, for %s.",
            s->found->branches.count > 1 ? "branches" : "branch",
            say_cycles(s->request->period).text, say_varied(out, s->request->along));
    else if (stretches > most)
        say(out, longest > 1 ? "The tables have %s, up to period %zu." : "The tables have %s.",
            say_count(stretches - most, "more stable stretch", "more stable stretches").text,
            longest);
    if (s->found->has_neutral_stretch)
        say(out, " Along some stretch a multiplier stays on the unit circle, which leaves its "
                 "stability open.");
    say(out, "\n");
}

/* The branch goes on, but the run did not. */
static bool is_premature(end_reason reason) {
    return reason == END_NONE || reason == END_STALLED || reason == END_MAX_POINTS ||
           reason == END_INTERRUPTED || reason == END_STOP_AT;
}

void say_branches(publication *out, const study *s, size_t most) {
    const size_t count = s->found->branches.count;
    if (count)
        say_stability(out, s, most);
    say(out, "For %s the run followed %s", say_varied(out, s->request->along),
        say_count(count, "branch", "branches").text);
    if (count) {
        say(out, ", and on %s found ", count > 1 ? "them" : "it");
        say_points(out, s->found, 1,
                   s->request->connections ? "no bifurcation of a cycle" : "no special point");
    }
    size_t cut = 0;
    for (size_t i = 0; i < count; i++) {
        const end_reason *ends = s->found->branches.items[i].rows.ends;
        cut += is_premature(ends[0]) || is_premature(ends[1]);
    }
    if (cut)
        say(out, ". It stopped early on %s, so there may be more",
            say_count(cut, "branch", "branches").text);
    say(out, ".\n");
}
