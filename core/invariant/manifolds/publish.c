#include "invariant/manifolds/analysis.h"

#include "run/publication.h"

/* Its files follow those of simulations and basins. */
enum { FILE_RANK = 1 };

static void read_line(table_row *row) {
    const polyline *line = row->source;
    row_state(row, line->states.items + row->group * row->of->view->plugin->variable_count);
    row_count(row, line->pieces.items[row->group]);
}

static const table *publish_line(publication *out, const polyline *line, const char *stem,
                                 size_t number) {
    const table rows = {read_line, line, .groups = line->pieces.count, .rank = FILE_RANK};
    table *t = publish_table(out, rows, stem, number);
    columns_state(t);
    columns_add(t, "piece");
    return t;
}

static void publish_manifold(publication *out, const manifold *m, size_t id, size_t period,
                             datum *record) {
    static const char *const ends[] = {[GROWTH_WHOLE] = "no more was found",
                                       [GROWTH_LENGTH] = "at the length asked for",
                                       [GROWTH_LIMIT] = "at the limit on work",
                                       [GROWTH_STOPPED] = "interrupted",
                                       [GROWTH_MEMORY] = "out of memory",
                                       [GROWTH_UNRESOLVED] = "where rounding hides the way"};
    const size_t points = m->line.pieces.count,
                 pieces = points ? m->line.pieces.items[points - 1] : 0;
    put_count(record, "id", id);
    put_state(record, "saddle", m->saddle->states);
    put_count(record, "period", period);
    put_text(record, "kind", manifold_name(m->kind));
    put_number(record, "multiplier", m->multiplier);
    put_table(record, "file", publish_line(out, &m->line, "manifold-%zu", id));
    put_count(record, "pieces", pieces);
    put_number(record, "length", m->line.length);
    put_text(record, "end", growth_end_name(m->end));
    account_row(&out->account, "%zu\t%s\t%s\t%s\t%s\t%zu\t%s", id, manifold_name(m->kind),
                say_state(out, m->saddle->states, IN_TABLE), number_rounded(m->multiplier, 5).text,
                number_rounded(m->line.length, 3).text, pieces, ends[m->end]);
}

void publish_manifolds(const run *r, publication *out) {
    const manifold_list *found = &manifolds_of(r)->found;
    const size_t period = manifolds_of(r)->request.period;
    datum *list = put_list(out->summary, "manifolds");
    account_title(&out->account, "Manifolds of the saddle %s, with lengths in widths of the bounds",
                  say_cycles(period).text);
    account_headings(&out->account, "manifold\tkind\tsaddle\tmultiplier\tlength\tpieces\tends");
    size_t saddles = 0, cut = 0;
    for (size_t i = 0; i < found->manifolds.count; i++) {
        const manifold *m = &found->manifolds.items[i];
        publish_manifold(out, m, i + 1, period, put_record(list, NULL));
        saddles += i == 0 || m->saddle != m[-1].saddle;
        cut += m->end != GROWTH_WHOLE && m->end != GROWTH_LENGTH;
    }
    account_drop_empty(&out->account);
    say(out, "The run grew %s",
        say_count(found->manifolds.count, "stable or unstable manifold",
                  "stable and unstable manifolds")
            .text);
    if (saddles)
        say(out, " from %s: the curves along which orbits approach a saddle, and leave it",
            say_count(saddles, "saddle", "saddles").text);
    if (cut)
        say(out, ". It stopped %zu short of the length asked for", cut);
    if (found->critical.pieces.count) {
        datum *curve = put_record(out->summary, "critical_curve");
        put_table(curve, "file", publish_line(out, &found->critical, "critical-curve", 0));
        put_table(curve, "image", publish_line(out, &found->critical_image, "critical-image", 0));
        account_title(&out->account,
                      "The map folds the plane along the curve in critical-curve.csv.");
        say(out, ". The map folds the plane along a critical curve");
    } else
        put_json(out->summary, "critical_curve", json_null());
    say(out, ".\n");
}
