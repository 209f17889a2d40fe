#include "proof/complete/analysis.h"

#include "bifurcation/branches/analysis.h"
#include "bifurcation/cycles/analysis.h"
#include "run/publication.h"

static const char *statement_of(const completeness *proof) {
    return proof->attempted ? text_string(&proof->statement)
                            : "Nothing is proven, since the proof could not be carried out.";
}

static void publish_undecided(const run *r, publication *out, const undecided_box *box,
                              size_t sides, datum *record) {
    const bifmap_plugin *plugin = r->posed.plugin;
    put_text(record, "code", obstacle_code(box->reason));
    put_text(record, "reason", obstacle_text(box->reason));
    datum *named = put_record(record, "box");
    text where = {0};
    for (size_t i = 0; i < sides; i++) {
        const char *name =
            i < plugin->variable_count
                ? plugin->variable_names[i]
                : plugin->parameter_names[continuation_of(r)->request.along.parameter];
        put_numbers(named, name, 2, (const double[]){box->sides[i].lower, box->sides[i].upper});
        text_format(&where, "%s%s ", i ? ", " : "", name);
        state_side(&where, box->sides[i]);
    }
    account_row(&out->account, "%s\t%s", say_kept(&out->memory, &where),
                obstacle_text(box->reason));
}

/* `covered` names what the proof covers, which may be less than the findings have listed. */
static void publish_proof(const run *r, publication *out, const completeness *proof,
                          const char *covered, size_t period, datum *undecided_list) {
    const bool proven = completeness_proven(proof);
    account_title(&out->account, "%s. %s", proven ? "Proven" : "Not proven in full",
                  statement_of(proof));
    account_title(&out->account, "Undecided");
    account_headings(&out->account, "box\treason");
    for (size_t k = 0; k < proof->open.count; k++)
        publish_undecided(r, out, &proof->open.boxes[k], proof->open.size,
                          put_record(undecided_list, NULL));
    account_drop_empty(&out->account);
    say(out, "The list of %s%s is %s%s. The proof covers no other period.\n", covered,
        say_cycles(period).text,
        proven ? "proven complete, in the sense that is " AS_POINTER("stated below")
               : AS_STRONG("not") " proven complete",
        !proven && proof->attempted ? ": some regions stay undecided" : "");
}

static void put_stretch(datum *record, const proven_stretch *part, size_t variables) {
    put_count(record, "branch", part->branch + 1);
    put_numbers(record, "range", 2, (const double[]){part->limits[0].value, part->limits[1].value});
    put_text(record, "stability", stability_name(stability_by_count(part->outside, variables)));
    put_count(record, "unstable_multipliers", part->outside);
}

void publish_completeness(const run *r, publication *out) {
    const completeness *of_cycles = &complete_of(r)->all_cycles,
                       *of_points = &complete_of(r)->all_points;
    const fixed_points_job *cycles = fixed_points_of(r);
    const continuation_job *branches = continuation_of(r);
    datum *record = put_record(out->summary, "completeness");
    put_flag(record, "proven",
             (!cycles || completeness_proven(of_cycles)) &&
                 (!branches || completeness_proven(of_points)));
    put_text(record, "statement",
             arena_format(&out->memory, "%s%s%s", cycles ? statement_of(of_cycles) : "",
                          cycles && branches ? " " : "", branches ? statement_of(of_points) : ""));
    datum *open = put_list(record, "undecided");
    if (cycles)
        publish_proof(r, out, of_cycles, "", cycles->request.period, open);
    if (branches) {
        publish_proof(r, out, of_points,
                      branches->request.from_all ? "special points of "
                                                 : "special points on the traced branches of ",
                      branches->request.period, open);
        datum *list = put_list(record, "stretches");
        for (size_t i = 0; i < of_points->stretches.count; i++)
            put_stretch(put_record(list, NULL), &of_points->stretches.items[i],
                        r->posed.plugin->variable_count);
    }
    put_count(record, "boxes", of_cycles->boxes + of_points->boxes);
}
