#include "report/attractors.h"

#include "base/files.h"
#include "base/number.h"
#include "base/vector.h"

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
    const results *all;
    LIST(attracting_set) known;
    arena memory;
} survey;

bool belongs_to_window(const results *all, size_t branch_index) {
    const branch *b = &all->found.branches.items[branch_index];
    while (b->parent != NO_PARENT)
        b = &all->found.branches.items[b->parent];
    return asked_continuation(all->asked)->windows &&
           b->period > asked_continuation(all->asked)->period;
}

static double part_of_range(const results *all, double lower, double upper) {
    return (upper - lower) /
           range_width_at(asked_continuation(all->asked)->along, (lower + upper) / 2);
}

static bool is_narrow(const results *all, size_t branch_index, double lower, double upper) {
    return belongs_to_window(all, branch_index) && part_of_range(all, lower, upper) < NARROW;
}

static attracting_set over_rows(const path *rows, size_t first, size_t last) {
    attracting_set one = {INFINITY, -INFINITY, NULL};
    for (size_t row = first; row <= last; row++) {
        one.lower = smaller(one.lower, path_parameter(rows, row));
        one.upper = larger(one.upper, path_parameter(rows, row));
    }
    return one;
}

static void add(survey *s, attracting_set one) {
    if (!one.name || !LIST_PUSH(s->known, one))
        s->memory.failed = true;
}

static void add_cycle(survey *s, size_t index, size_t turns, attracting_set one) {
    const size_t period = s->all->found.branches.items[index].period;
    if (is_narrow(s->all, index, one.lower, one.upper))
        return;
    const file_path kind =
        period == 1 ? path_format("fixed point")
        : turns     ? path_format("window %zu/%zu", turns, period)
                    : path_format("%s of period %zu",
                              belongs_to_window(s->all, index) ? "window" : "cycle", period);
    one.name = arena_format(&s->memory, "%s (branch %zu)", kind.text, index + 1);
    add(s, one);
}

/* Where the list of windows has the branch's stable stretches, they are taken from it. */
static void add_branch(survey *s, size_t index) {
    const path *rows = &s->all->found.branches.items[index].rows;
    bool listed = false;
    for (size_t i = 0; i < s->all->windows.count; i++) {
        const periodic_window *w = &s->all->windows.items[i];
        if (w->branch == index)
            add_cycle(s, index, w->turns, (attracting_set){w->range[0], w->range[1], NULL});
        listed = listed || w->branch == index;
    }
    for (size_t first = 0, sink = 0; !listed && first + 1 < path_count(rows);) {
        const size_t last = window_stretch(rows, first, &sink);
        if (sink != SIZE_MAX)
            add_cycle(s, index, 0, over_rows(rows, first, last));
        first = last > first ? last : first + 1;
    }
}

static void add_family(survey *s, size_t index) {
    const circle_family *family = &s->all->circles.families.items[index];
    for (size_t first = 0, last = 0; first + 1 < path_count(&family->rows); first = last) {
        last = circle_stretch_end(family, first);
        if (!circle_step_is_stable(family, first))
            continue;
        attracting_set one = over_rows(&family->rows, first, last);
        one.name = arena_format(&s->memory, "invariant circle %zu", index + 1);
        add(s, one);
    }
}

/* The next value at which an attractor begins or ends, or else the end of the range. */
static double next_change(const survey *s, double from) {
    const double end = asked_continuation(s->all->asked)->along.upper;
    double next = end;
    for (size_t i = 0; i < 2 * s->known.count; i++) {
        const double value = i % 2 ? s->known.items[i / 2].upper : s->known.items[i / 2].lower;
        if (value < next && part_of_range(s->all, from, value) > SAME_VALUE &&
            part_of_range(s->all, value, end) > SAME_VALUE)
            next = value;
    }
    return next;
}

static const char *names_at(survey *s, double value) {
    const char *names = "";
    for (size_t i = 0; names && i < s->known.count; i++) {
        const attracting_set *one = &s->known.items[i];
        if (one->lower <= value && value < one->upper)
            names = arena_format(&s->memory, "%s%s%s", names, *names ? ", " : "", one->name);
    }
    return names ? names : "";
}

static number_text value_text(const results *all, double value) {
    return number_rounded(part_of_range(all, 0, fabs(value)) < SAME_VALUE ? 0 : value, 10);
}

static void tell_interval(const results *all, attracting_set one, tables *out) {
    size_t narrow = 0;
    for (size_t i = 0; i < all->windows.count; i++) {
        const periodic_window *w = &all->windows.items[i];
        const double middle = (w->range[0] + w->range[1]) / 2;
        narrow += one.lower <= middle && middle < one.upper &&
                  is_narrow(all, w->branch, w->range[0], w->range[1]);
    }
    text what = {0};
    text_add(&what, *one.name ? one.name : "nothing known");
    if (narrow)
        text_format(&what, "%s %zu narrow window%s", *one.name ? ", and" : " but", narrow,
                    narrow > 1 ? "s" : "");
    tables_cell(out, "%s", value_text(all, one.lower).text);
    tables_cell(out, "%s", value_text(all, one.upper).text);
    tables_take(out, &what);
}

void tell_attractors(const results *all, tables *out) {
    const parameter_range along = asked_continuation(all->asked)->along;
    survey s = {.all = all};
    for (size_t i = 0; i < all->found.branches.count; i++)
        add_branch(&s, i);
    for (size_t i = 0; i < all->circles.families.count; i++)
        add_family(&s, i);
    const char *name = all->asked->posed.plugin->parameter_names[along.parameter];
    const file_path from = path_format("from %s", name);
    const char *const headings[] = {from.text, "to", "attractors"};
    tables_headed(out, "What attracts", headings, COUNT_OF(headings));
    attracting_set open = {along.lower, along.lower, NULL};
    while (open.upper < along.upper) {
        const double next = next_change(&s, open.upper);
        const char *names = names_at(&s, (open.upper + next) / 2);
        if (open.name && strcmp(open.name, names) != 0) {
            tell_interval(all, open, out);
            open.lower = open.upper;
        }
        open = (attracting_set){open.lower, next, names};
    }
    if (open.name)
        tell_interval(all, open, out);
    out->memory.failed = out->memory.failed || s.memory.failed;
    free(s.known.items);
    arena_free(&s.memory);
}
