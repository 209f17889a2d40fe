/* What is known to attract over each interval of the continued parameter. */
#include "bifurcation/windows/analysis.h"

#include "base/files.h"
#include "base/vector.h"
#include "bifurcation/branches/publish.h"
#include "invariant/circles/analysis.h"

#include <string.h>

/* As parts of the range. A narrower window is only counted, to keep the list short. */
#define NARROW 0.005
/* Two branches that meet at a point give its value to better than this. */
#define SAME_VALUE 1e-10

typedef struct attracting_set {
    double lower, upper;
    const char *name;
} attracting_set;

typedef struct survey {
    study of;
    window_list windows;
    LIST(attracting_set) known;
    arena *memory;
} survey;

static double part_of_range(const survey *s, double lower, double upper) {
    return (upper - lower) / study_width_at(&s->of, (lower + upper) / 2);
}

static bool is_narrow(const survey *s, size_t branch_index, double lower, double upper) {
    return belongs_to_window(&s->of, branch_index) && part_of_range(s, lower, upper) < NARROW;
}

/* On a closed branch, the rows may go round its end. */
static attracting_set over_rows(const path *rows, size_t first, size_t last) {
    attracting_set one = {path_parameter(rows, last), path_parameter(rows, last), NULL};
    for (size_t row = first; row != last; row = (row + 1) % path_count(rows)) {
        one.lower = smaller(one.lower, path_parameter(rows, row));
        one.upper = larger(one.upper, path_parameter(rows, row));
    }
    return one;
}

static void add(survey *s, attracting_set one) {
    if (!one.name || !LIST_PUSH(s->known, one))
        s->memory->failed = true;
}

static void add_cycle(survey *s, size_t index, size_t turns, attracting_set one) {
    const size_t period = s->of.found->branches.items[index].period;
    if (is_narrow(s, index, one.lower, one.upper))
        return;
    const file_path kind = turns ? path_format("window %zu/%zu", turns, period)
                           : belongs_to_window(&s->of, index)
                               ? path_format("window of period %zu", period)
                               : path_format("%s", say_cycle(period).text);
    one.name = arena_format(s->memory, "%s (branch %zu)", kind.text, index + 1);
    add(s, one);
}

/* Where the list of windows has the branch's stable stretches, they are taken from it. */
static void add_branch(survey *s, size_t index) {
    const path *rows = &s->of.found->branches.items[index].rows;
    bool listed = false;
    for (size_t i = 0; i < s->windows.count; i++) {
        const periodic_window *w = &s->windows.items[i];
        if (w->branch == index)
            add_cycle(s, index, w->turns, (attracting_set){w->range[0], w->range[1], NULL});
        listed = listed || w->branch == index;
    }
    for (stable_stretch one = {0}; !listed && stretch_next(rows, &one);)
        add_cycle(s, index, 0, over_rows(rows, one.first, one.last));
}

static void add_family(survey *s, const circle_family *family, size_t id) {
    for (size_t first = 0, last = 0; first + 1 < path_count(&family->rows); first = last) {
        last = circle_stretch_end(family, first);
        if (!circle_step_is_stable(family, first))
            continue;
        attracting_set one = over_rows(&family->rows, first, last);
        one.name = arena_format(s->memory, "invariant circle %zu", id);
        add(s, one);
    }
}

/* The next value at which an attractor begins or ends, or else the end of the range. */
static double next_change(const survey *s, double from) {
    const double end = s->of.request->along.upper;
    double next = end;
    for (size_t i = 0; i < 2 * s->known.count; i++) {
        const double value = i % 2 ? s->known.items[i / 2].upper : s->known.items[i / 2].lower;
        if (value < next && part_of_range(s, from, value) > SAME_VALUE &&
            part_of_range(s, value, end) > SAME_VALUE)
            next = value;
    }
    return next;
}

static const char *names_at(const survey *s, double value) {
    text names = {0};
    for (size_t i = 0; i < s->known.count; i++)
        if (s->known.items[i].lower <= value && value < s->known.items[i].upper)
            text_format(&names, "%s%s", names.count ? ", " : "", s->known.items[i].name);
    return say_kept(s->memory, &names);
}

static number_text value_text(const survey *s, double value) {
    return number_rounded(part_of_range(s, 0, fabs(value)) < SAME_VALUE ? 0 : value, 10);
}

static void tell_interval(const survey *s, attracting_set one, account *told) {
    size_t narrow = 0;
    for (size_t i = 0; i < s->windows.count; i++) {
        const periodic_window *w = &s->windows.items[i];
        const double middle = (w->range[0] + w->range[1]) / 2;
        narrow += one.lower <= middle && middle < one.upper &&
                  is_narrow(s, w->branch, w->range[0], w->range[1]);
    }
    const file_path more = path_format("%s %zu narrow window%s", *one.name ? ", and" : " but",
                                       narrow, narrow > 1 ? "s" : "");
    account_row(told, "%s\t%s\t%s%s", value_text(s, one.lower).text, value_text(s, one.upper).text,
                *one.name ? one.name : "nothing known", narrow ? more.text : "");
}

static void tell_attractors(const run *r, publication *out) {
    const circles_job *circles = circles_of(r);
    if ((!circles && !windows_of(r)) || !continuation_of(r)->found.branches.count)
        return;
    survey s = {continuation_result(r), .memory = &out->memory};
    if (windows_of(r))
        s.windows = windows_of(r)->found;
    for (size_t i = 0; i < s.of.found->branches.count; i++)
        add_branch(&s, i);
    for (size_t i = 0; circles && i < circles->found.families.count; i++)
        add_family(&s, &circles->found.families.items[i], i + 1);
    out->account.rank = ACCOUNT_OVERVIEWS;
    account_title(&out->account, "What attracts");
    account_headings(&out->account, "from %s\tto\tattractors", study_parameter_name(&s.of));
    const parameter_range along = s.of.request->along;
    attracting_set open = {along.lower, along.lower, NULL};
    while (open.upper < along.upper) {
        const double next = next_change(&s, open.upper);
        const char *names = names_at(&s, (open.upper + next) / 2);
        if (open.name && strcmp(open.name, names) != 0) {
            tell_interval(&s, open, &out->account);
            open.lower = open.upper;
        }
        open = (attracting_set){open.lower, next, names};
    }
    if (open.name)
        tell_interval(&s, open, &out->account);
    free(s.known.items);
}

const analysis what_attracts_step = {.publish = tell_attractors};
