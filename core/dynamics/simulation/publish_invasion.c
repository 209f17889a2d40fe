#include "dynamics/simulation/analysis.h"

#include <string.h>

#define STEM "invasion_"
enum { TOLD_SPECIES = 6 };

static bool is_reported(species_list all, const double *rates, size_t k) {
    return !isnan(rates[k]) && !all.items[k].past;
}

/* NULL for a rate that is not infinite. */
static const char *infinite_words(double rate) {
    return !isinf(rate) ? NULL : rate > 0 ? "inf" : "-inf";
}

void mark_absent(species_list all, const double *rates, bool *absent) {
    for (size_t k = 0; absent && k < all.count; k++)
        absent[k] = absent[k] || is_reported(all, rates, k);
}

void columns_of_invasion(table *t, species_list all, const bool *absent) {
    for (size_t k = 0; t && absent && k < all.count; k++) {
        const size_t column = t->columns.count;
        if (absent[k])
            column_add(t, STEM "%s", all.items[k].name);
        if (column < t->columns.count)
            t->columns.items[column].index = k;
    }
}

/* An empty cell would say that the species is present, so an infinite rate is spelled out. */
void row_invasion(table_row *row, const double *rates) {
    while (row->filled < row->of->columns.count) {
        const published_column *next = &row->of->columns.items[row->filled];
        if (next->role != ROLE_OWN || strncmp(next->name, STEM, strlen(STEM)) != 0)
            return;
        const double rate = rates[next->index];
        row->words[row->filled] = infinite_words(rate);
        row_number(row, rate);
    }
}

void publish_invasion(publication *out, datum *record, const double *rates, const char *where) {
    const species_list all = species_of(out->posed.plugin, &out->memory);
    datum *by_name = NULL, *invaders = NULL;
    for (size_t k = 0, told = 0; k < all.count; k++) {
        if (!is_reported(all, rates, k))
            continue;
        if (!told) {
            by_name = put_record(record, "invasion");
            invaders = put_list(record, "invaders");
            account_title(&out->account, "Absent from %s", where);
            account_headings(&out->account, "species\tgrowth when rare\t");
        }
        const char *name = all.items[k].name;
        put_number(by_name, name, rates[k]);
        if (rates[k] > 0)
            put_text(invaders, NULL, name);
        if (told++ < TOLD_SPECIES)
            account_row(&out->account, "%s\t%s\t%s", name,
                        isinf(rates[k]) ? infinite_words(rates[k])
                                        : number_rounded(rates[k], 4).text,
                        rates[k] > 0 ? "invades" : "does not invade");
        else if (told == TOLD_SPECIES + 1)
            account_row(&out->account, "others\tin summary.json");
    }
}

bool *absent_in_sweep(publication *out, const scan *sweep) {
    bool *absent = ARENA_NEW(&out->memory, bool, sweep->species.count);
    for (size_t cell = sweep->first; cell < sweep->done; cell++)
        mark_absent(sweep->species, scan_invasion(sweep, cell), absent);
    return absent;
}

void tell_sweep_invasion(publication *out, const scan_job *own) {
    const scan *sweep = &own->found;
    const bool *absent = absent_in_sweep(out, sweep);
    account_title(&out->account, "Absent species along the sweep");
    account_headings(&out->account, "species\torbits without it\tthat it invades\tfirst at");
    for (size_t k = 0, told = 0; absent && k < sweep->species.count; k++) {
        size_t without = 0, invaded = 0, first = 0;
        for (size_t cell = sweep->first; absent[k] && cell < sweep->done; cell++) {
            without += isnan(scan_invasion(sweep, cell)[k]) ? 0 : 1;
            if (scan_invasion(sweep, cell)[k] > 0 && !invaded++)
                first = cell;
        }
        if (without && told++ < TOLD_SPECIES)
            account_row(&out->account, "%s\t%zu\t%zu\t%s", sweep->species.items[k].name, without,
                        invaded,
                        invaded ? number_rounded(scan_value(&own->request, 0, first), 6).text : "");
        else if (without && told == TOLD_SPECIES + 1)
            account_row(&out->account, "others\tin sweep.csv");
    }
    account_drop_empty(&out->account);
}
