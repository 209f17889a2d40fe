#include "report/story.h"

#include "base/vector.h"
#include "bifurcation/cycles/multipliers.h"
#include "report/winding.h"
#include "report/words.h"

static stability stability_at(const path *rows, size_t row) {
    return (stability)path_kept(rows, row)[KEPT_STABILITY];
}

const special_point *story_point_at(const results *all, const branch *b, size_t row,
                                    point_type type) {
    const size_t parameter = asked_continuation(all->asked)->along.parameter;
    const double *u = path_row(&b->rows, row), value = path_parameter(&b->rows, row);
    const special_point *best = NULL;
    double least = INFINITY;
    for (size_t i = 0; i < all->found.points.count; i++) {
        const special_point *point = &all->found.points.items[i];
        if (point->type != type || b->period % point->period != 0)
            continue;
        const double apart = fabs(point->parameters[parameter] - value) / (point->error + 1e-300);
        const double distance = larger(apart, 10) + fabs(point->states[0] - u[0]) / point->scale[0];
        best = distance < least ? point : best;
        least = smaller(distance, least);
    }
    return best;
}

static const char *consequence(const special_point *point) {
    const bool super = point->critical == CRITICALITY_SUPER;
    if (point->critical == CRITICALITY_DEGENERATE)
        return "";
    if (point->type == POINT_LP || point->type == POINT_BP)
        return point->type == POINT_LP ? ": the branch turns back" : ": another branch crosses";
    if (point->critical == CRITICALITY_UNKNOWN)
        return "";
    if (point->type == POINT_PD)
        return super ? ": the period doubles gently"
                     : ": a repelling doubled cycle collapses onto it";
    return super ? ": an invariant circle grows gently"
                 : ": a repelling invariant circle collapses onto it";
}

static void describe_point(const special_point *point, point_type type, size_t period, text *out) {
    text_format(out, "%s%s (%s)", out->count ? " and " : "", point_name(type), point_code(type));
    if (point && point->multiplicity > 1)
        text_format(out, ", %zu-fold", point->multiplicity);
    if (point && point->critical != CRITICALITY_UNKNOWN)
        text_format(out, ", %s", criticality_name(point->critical));
    if (point && point->period == period && type == POINT_BC)
        text_format(out, ": %s", outcome_phrase(point->outcome));
    else if (point && point->period == period)
        text_add(out, consequence(point));
}

static void tell_at(const results *all, number_text value, text *what, tables *out) {
    tables_cell(
        out, "%s = %s",
        all->asked->posed.plugin->parameter_names[asked_continuation(all->asked)->along.parameter],
        value.text);
    tables_take(out, what);
}

static void tell_row(const results *all, const branch *b, size_t row, tables *out) {
    const path *rows = &b->rows;
    const bool first = row == 0, last = row + 1 == path_count(rows);
    number_text value = number_rounded(path_parameter(rows, row), 10);
    text what = {0};
    for (point_type type = POINT_LP; type < POINT_TYPES; type++) {
        if (!(rows->labels.items[row] & point_bit(type)))
            continue;
        const special_point *point = story_point_at(all, b, row, type);
        if (point)
            value = value_within(point->parameters[asked_continuation(all->asked)->along.parameter],
                                 point->error, ALL_DIGITS);
        describe_point(point, type, b->period, &what);
    }
    if ((first || last) && rows->ends[!first] == END_JOINED &&
        rows->labels.items[row] == point_bit(POINT_BP))
        text_add(&what, "; it ends on that branch");
    else if (first || last)
        text_format(&what, "%s%s", what.count ? "; " : "", end_phrase(rows->ends[!first]));
    else if (!what.count)
        text_add(&what, "the stability changes without a smooth bifurcation");
    tell_at(all, value, &what, out);
}

static void tell_stretch(stability kind, tables *out) {
    static const char *const words[] = {[STABILITY_SINK] = "stable",
                                        [STABILITY_SADDLE] = "unstable (saddle)",
                                        [STABILITY_SOURCE] = "unstable (source)",
                                        [STABILITY_NON_HYPERBOLIC] = "neutral (non-hyperbolic)"};
    if (kind == STABILITY_SINGULAR)
        return;
    tables_cell(out, "  | %s", words[kind]);
    tables_cell(out, "%s", "");
}

void story_of_branch(const results *all, size_t index, tables *out) {
    const branch *b = &all->found.branches.items[index];
    const bifmap_plugin *plugin = all->asked->posed.plugin;
    const path *rows = &b->rows;
    arena memory = {0};
    text absent = {0};
    for (size_t i = 0; i < plugin->variable_count && absent.count < 60; i++) {
        bool zero = true;
        for (size_t row = 0; zero && row < path_count(rows); row++)
            for (size_t stage = 0; stage < b->period; stage++)
                zero = zero && path_row(rows, row)[stage * plugin->variable_count + i] == 0;
        if (zero)
            text_format(&absent, "%s%s = 0", absent.count ? ", " : " with ",
                        plugin->variable_names[i]);
    }
    winding_tell(&absent, plugin, winding_of_branch(all->asked, b, &memory));
    arena_free(&memory);
    tables_begin(out, 2, "Branch %zu: %s%s", index + 1, cycles_phrase(b->period).text,
                 text_string(&absent));
    text_free(&absent);

    /* STABILITY_SINGULAR stands for a stretch in which no ordinary row has been seen yet. */
    stability stretch = STABILITY_SINGULAR;
    for (size_t row = 0; row < path_count(rows); row++) {
        const stability here = stability_at(rows, row);
        const bool special = rows->labels.items[row] != 0,
                   hyperbolic = here < STABILITY_NON_HYPERBOLIC;
        const bool changed = hyperbolic && stretch < STABILITY_NON_HYPERBOLIC && here != stretch;
        if (!special && !changed && (hyperbolic || stretch == STABILITY_SINGULAR))
            stretch = here;
        if (row > 0 && row + 1 < path_count(rows) && !special && !changed)
            continue;
        if (row > 0) {
            tell_stretch(stretch, out);
            stretch = special ? STABILITY_SINGULAR : here;
        }
        tell_row(all, b, row, out);
    }
}

static void tell_circle(const results *all, const circle_family *family, size_t row, tables *out) {
    const path *rows = &family->rows;
    const double *kept = path_kept(rows, row);
    const bool last = row + 1 == path_count(rows);
    number_text value = number_rounded(path_parameter(rows, row), 10);
    for (size_t i = 0; i < family->folds.count; i++)
        if (family->folds.items[i].row == row)
            value =
                value_within(path_parameter(rows, row), family->folds.items[i].error, ALL_DIGITS);
    for (size_t i = 0; i < all->found.points.count; i++) {
        const special_point *point = &all->found.points.items[i];
        if (point->type == POINT_NS &&
            point->parameters[asked_continuation(all->asked)->along.parameter] ==
                path_parameter(rows, row))
            value = value_within(path_parameter(rows, row), point->error, ALL_DIGITS);
    }
    text what = {0};
    if (rows->labels.items[row] & point_bit(POINT_NS))
        text_add(&what, row ? "it shrinks onto an NS point" : "born at the NS point");
    else if (rows->labels.items[row])
        text_format(&what, "%s (%s): the family turns back", point_name(POINT_LPC),
                    point_code(POINT_LPC));
    else if (!last)
        text_add(&what, "the stability changes near here");
    else if (rows->ends[1] == END_JOINED)
        text_add(&what, "it shrinks onto a branch that was not traced");
    else
        text_add(&what, end_phrase(rows->ends[1]));
    text_format(&what, "; rotation %s",
                value_within(kept[CIRCLE_ROTATION], kept[CIRCLE_ERROR], 7).text);
    tell_at(all, value, &what, out);
}

void story_of_circles(const results *all, size_t index, tables *out) {
    const circle_family *family = &all->circles.families.items[index];
    tables_begin(out, 2, "Circle %zu: invariant circles round the %s of branch %zu", index + 1,
                 cycles_phrase(family->period).text, family->branch + 1);
    tell_circle(all, family, 0, out);
    for (size_t row = 0; row + 1 < path_count(&family->rows);) {
        tables_cell(out, "  | %s", circle_stability_name(circle_step_stability(family, row)));
        tables_cell(out, "%s", "");
        row = circle_stretch_end(family, row);
        tell_circle(all, family, row, out);
    }
}
