#include "report/model_tables.h"

#include "base/number.h"

void tables_of_equations(const bifmap_plugin *plugin, tables *out) {
    if (!plugin->formulas) {
        tables_begin(out, 0, "The model is written in C, and carries no equations as text.");
        return;
    }
    const bifmap_formula *lets = plugin->formulas + plugin->parameter_count;
    tables_begin(out, 2, "Equations");
    for (size_t i = 0; i < plugin->let_count + plugin->variable_count; i++) {
        tables_cell(out, "%s%s", lets[i].name, i < plugin->let_count ? "" : "'");
        tables_cell(out, "= %s", lets[i].text);
    }
}

static void tell_values(const char *title, const char *const *names, const double *values,
                        size_t count, tables *out) {
    tables_begin(out, 2, "%s", title);
    for (size_t i = 0; i < count; i++) {
        tables_cell(out, "%s", names[i]);
        tables_cell(out, "%s", values ? number_exact(values[i]).text : "");
    }
}

void tables_of_model(const bifmap_plugin *plugin, const char *source, tables *out) {
    const char *const facts[][2] = {
        {"description", plugin->description},
        {"reference", plugin->reference},
        {"source", source},
        {"derivatives", plugin->jacobian ? "exact" : "finite differences"}};
    tables_begin(out, 2, "Model %s", plugin->name);
    for (size_t i = 0; i < COUNT_OF(facts); i++)
        for (size_t column = 0; facts[i][1] && column < 2; column++)
            tables_cell(out, "%s", facts[i][column]);
    tables_of_equations(plugin, out);
    tell_values("Parameters", plugin->parameter_names, plugin->parameter_defaults,
                plugin->parameter_count, out);
    tell_values(plugin->start ? "Start" : "Variables", plugin->variable_names, plugin->start,
                plugin->variable_count, out);
}
