#include "proof/symbolic/analysis.h"

#include "bifurcation/branches/analysis.h"

#include <string.h>

/* A longer polynomial is left to the summary. */
enum { MOST_SHOWN = 400 };

static void tell_value(account *told, const listed_point *point, const char *name,
                       const algebraic_value *found) {
    const phrase cycle = say_cycle(point->period);
    const char *where = arena_format(&told->memory, "%s of the %s on branch %zu", point->code,
                                     cycle.text, point->carrier + 1);
    const number_text located =
        value_within(point->parameters[point->varied[0]], point->error, ALL_DIGITS);
    if (!where)
        return;
    if (found->value)
        account_row(told, "%s: " AS_FORMULA("%s = %s") ".", where, name, found->value);
    else if (found->reason)
        account_row(told, "%s: " AS_FORMULA("%s") " is near %s, but %s.", where, name, located.text,
                    found->reason);
    else if (strlen(found->polynomial) > MOST_SHOWN)
        account_row(told,
                    "%s: " AS_FORMULA("%s") " is the root near %s of a polynomial of degree %zu, "
                                            "which is in summary.json.",
                    where, name, located.text, found->degree);
    else
        account_row(told, "%s: " AS_FORMULA("%s") " is the root near %s of " AS_FORMULA("%s") ".",
                    where, name, located.text, found->polynomial);
}

void publish_exact_values(const run *r, publication *out) {
    const algebraic_value *all = symbolic_of(r) ? symbolic_of(r)->exact_values : NULL;
    if (!all)
        return;
    const study s = continuation_result(r);
    account_proposition(&out->account, "Exact values of the special points");
    /* The list of points begins with those of the diagram. */
    for (size_t i = 0; i < out->points.count; i++) {
        const listed_point *point = &out->points.items[i];
        const algebraic_value found =
            i < s.found->points.count
                ? all[i]
                : (algebraic_value){.reason = "only special points of cycles are covered"};
        put_text(point->record, "minimal_polynomial", found.polynomial);
        put_text(point->record, "exact", found.value);
        put_text(point->record, "exact_reason", found.reason);
        if (found.tried)
            tell_value(&out->account, point, study_parameter_name(&s), &found);
    }
    account_drop_empty(&out->account);
}
