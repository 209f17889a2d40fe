#include "invariant/manifolds/manifolds.h"

#include "base/number.h"
#include "base/text.h"
#include "invariant/manifolds/critical.h"
#include "invariant/manifolds/stable.h"
#include "invariant/manifolds/unstable.h"

/* Half of these lines cross the bounds. A piece that crosses none is smaller than a printed dash.
 */
enum { GRID = 256, MOST_SADDLES = 64 };
/* The variables by which a warning tells a place. */
enum { MOST_NAMED = 6 };

const char *growth_end_name(growth_end end) {
    static const char *const names[] = {"whole",       "length", "limit",
                                        "interrupted", "limit",  "unresolved"};
    return names[end];
}

/* The manifolds that have one kind of fault, and a state of the first. */
typedef struct fault {
    size_t count, id;
    text where;
} fault;

typedef struct growth_tally {
    size_t saddles, surfaces, cut_short;
    fault unresolved, failed;
} growth_tally;

static void note_fault(fault *own, const scaled_map *f, size_t id, const double *y) {
    if (!y || own->count++)
        return;
    own->id = id;
    scaled_map_leave(f, y, f->x);
    for (size_t i = 0; i < f->n && i < MOST_NAMED; i++)
        text_format(&own->where, "%s%s = %s", i ? ", " : "", f->plugin->variable_names[i],
                    number_rounded(f->x[i], 6).text);
}

/* One that fails its check is grown again, with shorter steps. */
static bool draw_stable(growth_task task, manifold *m, size_t id, pen *drawing,
                        growth_tally *count) {
    const double *failed = NULL;
    stable *w = stable_grow(&task, &m->end);
    bool ok = w && stable_check(w, &failed);
    if (ok && failed && m->end != GROWTH_STOPPED) {
        stable_free(w);
        task.fine = true;
        w = stable_grow(&task, &m->end);
        ok = w && stable_check(w, &failed);
    }
    if (ok) {
        note_fault(&count->failed, task.view, id, failed);
        note_fault(&count->unresolved, task.view, id,
                   m->end == GROWTH_UNRESOLVED && !failed ? stable_unresolved(w) : NULL);
        ok = stable_visit(w, pen_draw, drawing);
    }
    stable_free(w);
    return ok;
}

static bool draw_unstable(const growth_task *task, manifold *m, pen *drawing) {
    unstable *w = unstable_grow(task, &m->end);
    const bool ok = w && unstable_visit(w, pen_draw, drawing);
    unstable_free(w);
    return ok;
}

static bool draw_saddle(const growth_task *task, const found_cycle *cycle, growth_tally *count,
                        manifold_list *found, arena *memory) {
    for (manifold_kind kind = MANIFOLD_STABLE; kind < MANIFOLD_KINDS; kind++) {
        if (task->from->dimension[kind] != 1) {
            count->surfaces++;
            continue;
        }
        const manifold added = {
            .saddle = cycle, .kind = kind, .multiplier = task->from->multiplier[kind]};
        if (!LIST_PUSH(found->manifolds, added))
            return false;
        manifold *m = &found->manifolds.items[found->manifolds.count - 1];
        pen *drawing = pen_create(memory, task->view, &m->line);
        if (!drawing || !(kind == MANIFOLD_STABLE
                              ? draw_stable(*task, m, found->manifolds.count, drawing, count)
                              : draw_unstable(task, m, drawing)))
            return false;
        count->cut_short += m->end == GROWTH_LIMIT;
    }
    return true;
}

static void warn_of(growth_tally count, const manifold_list *found, size_t period,
                    notes *warnings) {
    if (count.saddles == 0)
        notes_warn(warnings, WARNING_NO_MANIFOLD,
                   "no saddle of period %zu was found inside the bounds, so there are no manifolds",
                   period);
    else if (count.surfaces && found->manifolds.count < count.saddles)
        notes_warn(warnings, WARNING_NO_MANIFOLD,
                   "some saddles have no manifold of one dimension, and only those are computed");
    if (count.saddles > MOST_SADDLES)
        notes_warn(warnings, WARNING_NO_MANIFOLD,
                   "only the first %d of %zu saddles have their manifolds; narrow the bounds",
                   MOST_SADDLES, count.saddles);
    if (count.cut_short)
        notes_warn(warnings, WARNING_MANIFOLD_SHORT,
                   "%zu of the manifolds reached the limit on work before their length; what is "
                   "listed of them is right",
                   count.cut_short);
    if (count.unresolved.count)
        notes_warn(warnings, WARNING_MANIFOLD_SHORT,
                   "manifold %zu may go on beyond %s%s: the map squeezes its neighbours onto it "
                   "there, as beside another saddle, and rounding hides the way",
                   count.unresolved.id, text_string(&count.unresolved.where),
                   count.unresolved.count > 1 ? ", and others likewise" : "");
    if (count.failed.count)
        notes_warn(warnings, WARNING_CHECK_FAILED,
                   "the orbit of %s on manifold %zu is not seen to end on its saddle, so that "
                   "piece may be false%s",
                   text_string(&count.failed.where), count.failed.id,
                   count.failed.count > 1 ? "; other manifolds have such pieces too" : "");
}

bool manifolds_grow(const problem *posed, manifolds_request request, watcher watch, notes *warnings,
                    manifold_list *found, failure *why) {
    if (!search_cycles(posed, (search_request){.period = request.period}, watch, warnings,
                       &found->cycles, why))
        return false;
    arena memory = {0};
    const scaled_map *view = scaled_map_create(&memory, posed);
    saddle *from = saddle_create(&memory, posed->plugin->variable_count, request.period);
    const growth_task task = {view, from, request.length, GRID, watch, false};
    const size_t cycles = found->cycles.cycles.count;
    growth_tally count = {0};
    bool ok = !memory.failed;
    for (size_t i = 0; ok && i < cycles && watcher_proceed(watch, "manifolds", i, cycles); i++) {
        const found_cycle *cycle = &found->cycles.cycles.items[i];
        if (cycle->kind == STABILITY_SADDLE && saddle_place(from, view, cycle->states) &&
            ++count.saddles <= MOST_SADDLES)
            ok = draw_saddle(&task, cycle, &count, found, &memory);
    }
    if (ok && watcher_proceed(watch, "manifolds", cycles, cycles)) {
        warn_of(count, found, request.period, warnings);
        ok = view->n != 2 || critical_trace(view, watch, &found->critical, &found->critical_image);
    }
    text_free(&count.unresolved.where);
    text_free(&count.failed.where);
    arena_free(&memory);
    return ok || FAIL_MEMORY(why);
}

void manifolds_free(manifold_list *found) {
    for (size_t i = 0; i < found->manifolds.count; i++)
        polyline_free(&found->manifolds.items[i].line);
    free(found->manifolds.items);
    polyline_free(&found->critical);
    polyline_free(&found->critical_image);
    cycle_list_free(&found->cycles);
}
