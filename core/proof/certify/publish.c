#include "proof/certify/analysis.h"

#include "bifurcation/branches/analysis.h"
#include "bifurcation/diagram/publish.h"

static void put_enclosure(datum *to, const char *key, enclosure bounds) {
    if (bounds.lower)
        put_texts(to, key, 2, (const char *[]){bounds.lower, bounds.upper});
    else
        put_json(to, key, json_null());
}

static void put_certificate(datum *record, const bifmap_plugin *plugin, const char *parameter,
                            const certificate *proof) {
    if (proof->reason) {
        put_json(record, "certificate", json_null());
    } else {
        datum *bounds = put_record(record, "certificate");
        put_enclosure(bounds, parameter, proof->parameter);
        for (size_t i = 0; i < plugin->variable_count; i++)
            put_enclosure(bounds, plugin->variable_names[i], proof->state[i]);
    }
    put_text(record, "certificate_reason", proof->reason);
    put_enclosure(record, "coefficient_bounds", proof->coefficient);
    put_flag(record, "criticality_proven", proof->proven != CRITICALITY_UNKNOWN);
}

void publish_certificates(const run *r, publication *out) {
    const certificate *proofs = certify_of(r)->certificates;
    if (!proofs)
        return;
    const study s = continuation_result(r);
    const char *name = study_parameter_name(&s);
    account *told = &out->account;
    size_t tried = 0, lacking = 0;
    told->rank = ACCOUNT_OVERVIEWS;
    account_title(told, "Certificates");
    /* The list of points begins with those of the diagram. */
    for (size_t i = 0; i < s.found->points.count && i < out->points.count; i++) {
        listed_point *point = &out->points.items[i];
        const certificate *proof = &proofs[i];
        put_certificate(point->record, r->posed.plugin, name, proof);
        if (point->codimension != 1)
            continue;
        tried++;
        if (proof->reason) {
            lacking++;
            account_row(told, "%s, branch %zu\tno proof: %s", point->code, point->carrier + 1,
                        proof->reason);
            continue;
        }
        point->proven.lower = proof->parameter.lower;
        point->proven.upper = proof->parameter.upper;
        point->proven.criticality = criticality_name(proof->proven);
        account_row(told, "%s, branch %zu\t%s >= %s", point->code, point->carrier + 1, name,
                    proof->parameter.lower);
        account_row(told, "\t%s <= %s", name, proof->parameter.upper);
        if (point->proven.criticality)
            account_row(told, "\tproven %s", point->proven.criticality);
    }
    account_drop_empty(told);
    if (lacking)
        say(out,
            "There is " AS_STRONG("no proof") " for %zu of the %zu special points of branches.\n",
            lacking, tried);
    else if (tried > 1)
        say(out,
            "Each of the %s special points of branches is proven to exist, with guaranteed "
            "digits.\n",
            say_number(tried).text);
    else if (tried)
        say(out, "The %s point is proven to exist, with guaranteed digits.\n",
            out->points.items[0].code);
}
