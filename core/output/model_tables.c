#include "output/viewers.h"

#include "base/limits.h"
#include "base/names.h"
#include "base/number.h"

#include <string.h>

enum { LISTED_OF_MANY = 12 };

static void tell_statement(const bifmap_statement *line, account *out) {
    const bool equation = strcmp(line->section, "equations") == 0;
    const char *relation = strcmp(line->section, "angles") == 0    ? "is an angle modulo"
                           : strcmp(line->section, "forcing") == 0 ? "repeats with the period"
                                                                   : "=";
    /* A left side with a time says itself that it is the next value. */
    const char *indices = line->left + name_length(line->left);
    const bool timeless = !*indices || (strchr(indices, '=') && ends_with(indices, "]")) ||
                          !indices[strspn(indices, "[], 0123456789")];
    const char *left =
                   arena_format(&out->memory, "%s%s", line->left, equation && timeless ? "'" : ""),
               *right = arena_format(&out->memory, "%s %s", relation, line->right);
    if (left && right)
        account_pair(out, left, right);
}

void tables_of_equations(const bifmap_plugin *plugin, account *out) {
    if (!plugin->formulas && !plugin->statements) {
        account_title(out, "The model is written in C, and carries no equations as text.");
        return;
    }
    account_title(out, "Equations");
    for (size_t i = 0; plugin->statements && i < plugin->statement_count; i++)
        if (strcmp(plugin->statements[i].section, "parameters") != 0)
            tell_statement(&plugin->statements[i], out);
    for (size_t i = 0; !plugin->statements && i < plugin->let_count + plugin->variable_count; i++) {
        const bifmap_formula *line = &plugin->formulas[plugin->parameter_count + i];
        tell_statement(&(bifmap_statement){i < plugin->let_count ? "let" : "equations", line->name,
                                           line->text},
                       out);
    }
}

static void tell_values(const char *title, const char *const *names, const double *values,
                        size_t count, account *out) {
    account_title(out, "%s", title);
    for (size_t i = 0; i < count; i++) {
        if (count > MAX_SMALL_VARIABLES && i == LISTED_OF_MANY) {
            account_row(out, "...\t%zu in all", count);
            i = count - 1;
        }
        account_pair(out, names[i], values ? number_exact(values[i]).text : "");
    }
}

void tables_of_model(const bifmap_plugin *plugin, const char *source, account *out) {
    const char *const facts[][2] = {{"description", plugin->description},
                                    {"reference", plugin->reference},
                                    {"source", source},
                                    {"derivatives", plugin->jacobian || plugin->sparse_jacobian
                                                        ? "exact"
                                                        : "finite differences"}};
    account_title(out, "Model %s", account_typed(out, plugin->name));
    for (size_t i = 0; i < COUNT_OF(facts); i++)
        if (facts[i][1])
            account_pair(out, facts[i][0], facts[i][1]);
    tables_of_equations(plugin, out);
    tell_values("Parameters", plugin->parameter_names, plugin->parameter_defaults,
                plugin->parameter_count, out);
    tell_values(plugin->start ? "Start" : "Variables", plugin->variable_names, plugin->start,
                plugin->variable_count, out);
}
