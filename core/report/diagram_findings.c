#include "base/vector.h"
#include "bifurcation/cycles/multipliers.h"
#include "report/attractors.h"
#include "report/markup.h"
#include "report/point_list.h"
#include "report/sentences.h"
#include "report/story.h"

enum { SAID_STRETCHES = 3, SAID_DIGITS = 7 };

static void say_value(const results *all, number_text value, text *out) {
    text_add(out, "<span class=\"value\">");
    markup_name(out, continued_name(all, 0));
    text_format(out, " = %s</span>", value.text);
}

/* A value that is zero within its error is 0. */
static double value_at(const results *all, const branch *b, size_t row) {
    const double value = path_parameter(&b->rows, row);
    for (point_type type = POINT_LP; type < POINT_TYPES; type++) {
        const special_point *point =
            b->rows.labels.items[row] & point_bit(type) ? story_point_at(all, b, row, type) : NULL;
        if (point)
            return number_parse(value_within(value, point->error, ALL_DIGITS).text);
    }
    return value;
}

static const char *outcome_of(const special_point *point) {
    const bool super = point->critical == CRITICALITY_SUPER,
               sub = point->critical == CRITICALITY_SUB;
    switch (point->type) {
    case POINT_LP: return "it meets an unstable one, and both vanish";
    case POINT_BP: return "another branch crosses it";
    case POINT_BC: return outcome_phrase(point->outcome);
    case POINT_PD:
        return super ? "a stable cycle of twice the period takes over"
               : sub ? "it loses stability abruptly"
                     : NULL;
    default:
        return super ? "oscillations on an invariant circle grow from it"
               : sub ? "it loses stability abruptly"
                     : NULL;
    }
}

/* The points that have been told. */
typedef struct told_points {
    const special_point *items[2 * SAID_STRETCHES];
    size_t count;
    const char *outcome; /* of the last, which is not said twice running */
} told_points;

static bool is_news(told_points *told, const special_point *point) {
    for (size_t i = 0; i < told->count; i++)
        if (told->items[i] == point)
            return false;
    if (told->count < COUNT_OF(told->items))
        told->items[told->count++] = point;
    return true;
}

/* The flip at which a cycle is born belongs to the shorter cycle. */
static void say_stretch_end(const results *all, const branch *b, size_t row, told_points *told,
                            text *out) {
    const unsigned label = b->rows.labels.items[row];
    const end_reason reason = b->rows.ends[row > 0];
    if (!label && (row == 0 || row + 1 == path_count(&b->rows)) && reason != END_RANGE &&
        reason != END_CLOSED) {
        text_add(out, " It was not followed beyond ");
        say_value(all, number_rounded(path_parameter(&b->rows, row), SAID_DIGITS), out);
        text_format(out, " (%s).", end_phrase(reason));
    }
    for (point_type type = POINT_LP; type < POINT_TYPES; type++) {
        const special_point *point =
            label & point_bit(type) ? story_point_at(all, b, row, type) : NULL;
        if (!point || point->period != b->period || !is_news(told, point))
            continue;
        /* With more critical multipliers, the usual outcome need not follow. */
        const bool simple = label == point_bit(type) && point->multiplicity <= 1 &&
                            point->critical != CRITICALITY_DEGENERATE;
        const char *kind = criticality_name(point->critical),
                   *outcome = simple ? outcome_of(point) : NULL;
        const char *said = told->outcome;
        told->outcome = outcome;
        outcome = outcome == said ? NULL : outcome;
        text_add(out, " At ");
        say_value(all, value_within(path_parameter(&b->rows, row), point->error, SAID_DIGITS), out);
        text_format(out, " there is a %s%s%s%s (%s)%s%s.", kind ? kind : "", kind ? " " : "",
                    point_name(type), type == POINT_NS ? " bifurcation" : "", point_code(type),
                    outcome ? ": " : "", outcome ? outcome : "");
    }
}

static void say_stretch(const results *all, size_t index, size_t first, size_t last,
                        told_points *told, text *out) {
    const branch *b = &all->found.branches.items[index];
    const bool rising = path_parameter(&b->rows, first) <= path_parameter(&b->rows, last);
    const size_t lower = rising ? first : last, upper = rising ? last : first;
    text_format(out, "The %s", say_cycle(b->period).text);
    if (all->found.branches.count > 1)
        text_format(out, " of branch %zu", index + 1);
    text_add(out, " is stable for ");
    say_range(out, continued_name(all, 0), value_at(all, b, lower), value_at(all, b, upper));
    text_add(out, ".");
    say_stretch_end(all, b, lower, told, out);
    say_stretch_end(all, b, upper, told, out);
    text_add(out, " ");
}

/* On a closed branch, the last stretch goes on into the first. This is where that ends, or else 0.
 */
static size_t overlap_of(const path *rows) {
    size_t sink = 0;
    const size_t last = window_stretch(rows, 0, &sink);
    return rows->ends[1] == END_CLOSED && !rows->labels.items[0] && sink != SIZE_MAX &&
                   last + 1 < path_count(rows)
               ? last
               : 0;
}

static void say_stability(const results *all, text *out) {
    /* With curves, the branches are only where those begin. */
    const size_t most = asked_curves(all->asked) ? 1 : SAID_STRETCHES;
    size_t stretches = 0, longest = 0;
    told_points told = {0};
    for (size_t i = 0; i < all->found.branches.count; i++) {
        const branch *b = &all->found.branches.items[i];
        if (belongs_to_window(all, i) || path_count(&b->rows) < 2)
            continue;
        const size_t overlap = overlap_of(&b->rows), end = path_count(&b->rows) - 1;
        for (size_t first = overlap, sink = 0; first < end;) {
            const size_t last = window_stretch(&b->rows, first, &sink);
            const bool wraps = overlap && last == end, stable = wraps || sink != SIZE_MAX;
            if (stable && stretches++ < most)
                say_stretch(all, i, first, wraps ? overlap : last, &told, out);
            else if (stable && b->period > longest)
                longest = b->period;
            first = last > first ? last : first + 1;
        }
    }
    if (!stretches) {
        text_format(out, "No stable stretch was found on the %s of %s, for ",
                    all->found.branches.count > 1 ? "branches" : "branch",
                    cycles_phrase(asked_continuation(all->asked)->period).text);
        say_range(out, continued_name(all, 0), asked_continuation(all->asked)->along.lower,
                  asked_continuation(all->asked)->along.upper);
        text_add(out, ".");
    } else if (stretches > most) {
        text_add(out, "The tables have ");
        say_count(out, stretches - most, "more stable stretch", "more stable stretches");
        text_format(out, longest > 1 ? ", up to period %zu." : ".", longest);
    }
    if (all->found.has_neutral_stretch)
        text_add(out, " Along some stretch a multiplier stays on the unit circle, which leaves its "
                      "stability open.");
}

/* "2 flips (PD) and 1 fold (LP)", or else `none`. */
static void say_types(const size_t *counts, const char *none, text *out) {
    size_t kinds = 0, said = 0;
    for (point_type type = POINT_LP; type < POINT_TYPES; type++)
        kinds += counts[type] > 0;
    for (point_type type = POINT_LP; type < POINT_TYPES; type++) {
        if (!counts[type])
            continue;
        const bool adjective =
            type == POINT_NS || type == POINT_CH || (type >= POINT_LPPD && type <= POINT_NSNS);
        text_format(out, "%s%s %s%s%s (%s)", say_between(said++, kinds),
                    say_number(counts[type]).text, point_name(type), adjective ? " point" : "",
                    counts[type] > 1 ? "s" : "", point_code(type));
    }
    text_add(out, kinds ? "" : none);
}

static void say_points(const results *all, int codimension, const char *none, text *out) {
    size_t counts[POINT_TYPES] = {0};
    for (size_t i = 0; i < all->found.points.count; i++) {
        const point_type type = all->found.points.items[i].type;
        counts[type] += point_codimension(type) == codimension;
    }
    say_types(counts, none, out);
}

static void say_proofs(const results *all, text *out) {
    size_t tried = 0, proven = 0;
    for (size_t i = 0; all->certificates && i < all->found.points.count; i++) {
        const bool counted = point_codimension(all->found.points.items[i].type) == 1;
        tried += counted;
        proven += counted && !all->certificates[i].reason;
    }
    if (tried && proven == tried)
        text_format(out, " %s proven to exist, with guaranteed digits.",
                    tried > 1 ? "Each is" : "It is");
    else if (tried)
        text_format(out, " There is <strong>no proof</strong> for %zu of the %zu.", tried - proven,
                    tried);
}

/* The branch goes on, but the run did not. */
static bool is_premature(end_reason reason) {
    return reason == END_NONE || reason == END_STALLED || reason == END_MAX_POINTS ||
           reason == END_INTERRUPTED || reason == END_STOP_AT;
}

static void say_branches(const results *all, text *out) {
    const continuation_request *request = asked_continuation(all->asked);
    text_add(out, "<p>");
    if (all->found.branches.count)
        say_stability(all, out);
    text_format(out, "%sFor ", all->found.branches.count ? "</p>\n<p>" : "");
    say_range(out, continued_name(all, 0), request->along.lower, request->along.upper);
    text_add(out, " the run followed ");
    say_count(out, all->found.branches.count, "branch", "branches");
    if (all->found.branches.count) {
        text_add(out,
                 all->found.branches.count > 1 ? ", and on them found " : ", and on it found ");
        say_points(all, 1,
                   all->connections.tangencies.count ? "no bifurcation of a cycle"
                                                     : "no special point",
                   out);
    }
    text_add(out, ".");
    say_proofs(all, out);
    size_t cut = 0;
    for (size_t i = 0; i < all->found.branches.count; i++) {
        const end_reason *ends = all->found.branches.items[i].rows.ends;
        cut += is_premature(ends[0]) || is_premature(ends[1]);
    }
    if (cut) {
        text_add(out, " It stopped early on ");
        say_count(out, cut, "branch", "branches");
        text_add(out, ", so there may be more.");
    }
    text_add(out, "</p>\n");
}

static void say_circles(const results *all, text *out) {
    size_t folds = 0, stretches = 0;
    text_add(out, "<p>The run followed ");
    say_count(out, all->circles.families.count, "family of invariant circles",
              "families of invariant circles");
    text_add(out, ".");
    for (size_t i = 0; i < all->circles.families.count; i++) {
        const circle_family *family = &all->circles.families.items[i];
        folds += family->folds.count;
        for (size_t first = 0, last = 0; first + 1 < path_count(&family->rows); first = last) {
            last = circle_stretch_end(family, first);
            if (!circle_step_is_stable(family, first) || stretches++ >= SAID_STRETCHES)
                continue;
            const double a = path_parameter(&family->rows, first),
                         b = path_parameter(&family->rows, last);
            text_format(out, " Circle %zu is stable for ", i + 1);
            say_range(out, continued_name(all, 0), smaller(a, b), larger(a, b));
            if (last + 1 == path_count(&family->rows) && !family->rows.labels.items[last])
                text_format(out, " (not followed further: %s)",
                            family->rows.ends[1] == END_JOINED ? "it shrinks to a point"
                                                               : end_phrase(family->rows.ends[1]));
            text_add(out, ".");
        }
    }
    if (stretches > SAID_STRETCHES)
        text_add(out, " The tables have more stable stretches.");
    if (!stretches && all->circles.families.count)
        text_add(out, " No circle was found to be stable.");
    if (folds) {
        text_add(out, " A family turns back at ");
        say_count(out, folds, "fold of circles (LPC).", "folds of circles (LPC).");
    }
    text_add(out, "</p>\n");
}

static void say_windows(const results *all, text *out) {
    const periodic_window *widest = NULL;
    for (size_t i = 0; i < all->windows.count; i++) {
        const periodic_window *w = &all->windows.items[i];
        if (!widest || w->range[1] - w->range[0] > widest->range[1] - widest->range[0])
            widest = w;
    }
    text_format(out, "<p>The search for stable cycles up to period %zu found ",
                asked_continuation(all->asked)->windows);
    say_count(out, all->windows.count, "window", "windows");
    if (widest) {
        text_format(out, ". %s has period %zu, for ", all->windows.count > 1 ? "The widest" : "It",
                    widest->period);
        say_range(out, continued_name(all, 0), widest->range[0], widest->range[1]);
    }
    text_add(out, ".</p>\n");
}

static void say_connections(const results *all, text *out) {
    const connection_list *found = &all->connections;
    interval span = {INFINITY, -INFINITY};
    for (size_t i = 0; i < found->tangencies.count; i++)
        span = (interval){smaller(span.lower, found->tangencies.items[i].parameter),
                          larger(span.upper, found->tangencies.items[i].parameter)};
    text_add(out, "<p>The run followed ");
    say_count(out, found->connections.count, "orbit that connects saddles",
              "orbits that connect saddles");
    if (found->connections.count) {
        text_add(out, ", and found ");
        say_count(out, found->tangencies.count, "tangency", "tangencies");
    }
    if (found->tangencies.count) {
        text_add(out, ", where such orbits appear or vanish, at ");
        if (span.upper > span.lower)
            say_range(out, continued_name(all, 0), span.lower, span.upper);
        else
            say_value(all, number_rounded(span.lower, SAID_DIGITS), out);
    }
    text_add(out, ".</p>\n");
}

static void say_curves(const results *all, text *out) {
    size_t counts[POINT_TYPES] = {0}, kinds = 0, said = 0;
    for (size_t i = 0; i < all->found.curves.count; i++)
        kinds += !counts[all->found.curves.items[i].type]++;
    text_add(out, "<p>With ");
    say_range(out, continued_name(all, 1), asked_curves(all->asked)->lower,
              asked_curves(all->asked)->upper);
    text_add(out, " as a second parameter, the run traced ");
    for (point_type type = POINT_LP; type < POINT_TYPES; type++)
        if (counts[type])
            text_format(out, "%s%s %s curve%s", say_between(said++, kinds),
                        say_number(counts[type]).text, point_name(type),
                        counts[type] > 1 ? "s" : "");
    /* Points of codimension two are not looked for on curves of the other kinds. */
    const bool searched =
        counts[POINT_LP] || counts[POINT_PD] || counts[POINT_NS] || counts[POINT_BP];
    text_add(out, searched ? ". On these it found " : kinds ? "" : "no bifurcation curve");
    if (searched)
        say_points(all, 2, "no codimension-two point", out);
    text_add(out, ".</p>\n");
}

void findings_of_diagram(const results *all, text *out) {
    const continuation_request *request = asked_continuation(all->asked);
    say_branches(all, out);
    if (request->circles)
        say_circles(all, out);
    if (request->windows)
        say_windows(all, out);
    if (request->connections)
        say_connections(all, out);
    if (asked_curves(all->asked))
        say_curves(all, out);
}
