#include "report/completeness_report.h"

enum { PROOFS = 2 };

/* NULL for one that was not asked for. */
static const completeness *proof_at(const results *all, size_t index) {
    if (index == 0)
        return asked_fixed_points(all->asked) ? &all->all_cycles : NULL;
    return asked_continuation(all->asked) ? &all->all_points : NULL;
}

static const char *side_name(const results *all, size_t side) {
    const bifmap_plugin *plugin = all->asked->posed.plugin;
    return side < plugin->variable_count
               ? plugin->variable_names[side]
               : plugin->parameter_names[asked_continuation(all->asked)->along.parameter];
}

static const char *statement_of(const completeness *proof) {
    return proof->attempted ? text_string(&proof->statement)
                            : "Nothing is proven, since the proof could not be carried out.";
}

static void push_undecided(json_t **list, const results *all, const undecided *open) {
    for (size_t k = 0; k < open->count; k++) {
        const undecided_box *box = &open->boxes[k];
        json_t *sides = json_object();
        for (size_t i = 0; i < open->size; i++)
            json_put(
                &sides, side_name(all, i),
                json_of_numbers(2, (const double[]){box->sides[i].lower, box->sides[i].upper}));
        json_t *object = json_pack("{ssss}", "code", obstacle_code(box->reason), "reason",
                                   obstacle_text(box->reason));
        json_put(&object, "box", sides);
        json_push(list, object);
    }
}

static json_t *of_stretches(const results *all) {
    json_t *list = json_array();
    for (size_t i = 0; i < all->all_points.stretches.count; i++) {
        const proven_stretch *part = &all->all_points.stretches.items[i];
        const size_t n = all->asked->posed.plugin->variable_count;
        json_push(&list, json_pack("{sIs[ff]sssI}", "branch", (json_int_t)part->branch + 1, "range",
                                   part->limits[0].value, part->limits[1].value, "stability",
                                   stability_name(stability_by_count(part->outside, n)),
                                   "unstable_multipliers", (json_int_t)part->outside));
    }
    return list;
}

json_t *completeness_summary(const results *all) {
    json_t *object = json_object(), *open = json_array();
    text statement = {0};
    bool proven = true;
    for (size_t i = 0; i < PROOFS; i++) {
        const completeness *proof = proof_at(all, i);
        if (!proof)
            continue;
        proven = proven && completeness_proven(proof);
        text_format(&statement, "%s%s", statement.count ? " " : "", statement_of(proof));
        push_undecided(&open, all, &proof->open);
    }
    json_put(&object, "proven", json_boolean(proven));
    json_put(&object, "statement", statement.failed ? NULL : json_of_text(text_string(&statement)));
    json_put(&object, "undecided", open);
    if (asked_continuation(all->asked))
        json_put(&object, "stretches", of_stretches(all));
    json_put(&object, "boxes", json_of_count(all->all_cycles.boxes + all->all_points.boxes));
    text_free(&statement);
    return object;
}

static void tell_undecided(const results *all, const undecided *open, tables *out) {
    static const char *const headings[] = {"box", "reason"};
    tables_headed(out, "Undecided", headings, COUNT_OF(headings));
    for (size_t k = 0; k < open->count; k++) {
        text where = {0};
        for (size_t i = 0; i < open->size; i++) {
            text_format(&where, "%s%s ", i ? ", " : "", side_name(all, i));
            state_side(&where, open->boxes[k].sides[i]);
        }
        tables_take(out, &where);
        tables_cell(out, "%s", obstacle_text(open->boxes[k].reason));
    }
}

void completeness_account(const results *all, tables *out) {
    for (size_t i = 0; i < PROOFS; i++) {
        const completeness *proof = proof_at(all, i);
        if (!proof)
            continue;
        tables_begin(out, 0, "%s. %s", completeness_proven(proof) ? "Proven" : "Not proven in full",
                     statement_of(proof));
        if (proof->open.count)
            tell_undecided(all, &proof->open, out);
    }
}
