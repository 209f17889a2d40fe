#include "report/account.h"

#include "report/story.h"
#include "report/words.h"

static void tell_model(const run *asked, tables *out) {
    const bifmap_plugin *plugin = asked->posed.plugin;
    const double *values = asked->continuation ? asked->continued_from : asked->posed.parameters;
    text line = {0};
    for (size_t j = 0; j < plugin->parameter_count && line.count < 400; j++)
        text_format(&line, "%s%s = %s", j ? ", " : " with ", plugin->parameter_names[j],
                    number_exact(values[j]).text);
    tables_begin(out, 0, false, "Model %s%s", plugin->name, text_string(&line));
    text_free(&line);
}

static void tell_points(const results *all, tables *out) {
    const bifmap_plugin *plugin = all->asked->posed.plugin;
    const size_t parameter = all->asked->continuation->along.parameter;
    const char *const headings[] = {
        "type",  "branch",      "period", plugin->parameter_names[parameter],
        "error", "coefficient", "angle",  "Feigenbaum ratio",
        "state"};
    if (!all->found.points.count) {
        tables_begin(out, 0, false, "No special points were found.");
        return;
    }
    tables_begin(out, COUNT_OF(headings), true, "Special points");
    for (size_t i = 0; i < COUNT_OF(headings); i++)
        tables_cell(out, "%s", headings[i]);
    for (size_t i = 0; i < all->found.points.count; i++) {
        const special_point *point = &all->found.points.items[i];
        text state = {0};
        add_values(&state, plugin->variable_names, point->states, plugin->variable_count);
        tables_cell(out, "%s", point_code(point->type));
        tables_cell(out, "%zu", point->carrier + 1);
        tables_cell(out, "%zu", point->period);
        tables_cell(out, "%s",
                    value_within(point->parameters[parameter], point->error, ALL_DIGITS).text);
        tables_cell(out, "%s", error_text(point->error).text);
        tables_cell(out, "%s", value_within(point->coefficient, point->coefficient_error, 7).text);
        tables_cell(out, "%s", value_within(point->angle, 0, 7).text);
        tables_cell(out, "%s", value_within(point->feigenbaum, 0, 7).text);
        tables_take(out, &state);
    }
}

static void tell_fixed_points(const results *all, tables *out) {
    const bifmap_plugin *plugin = all->asked->posed.plugin;
    const size_t count = all->fixed_points.cycles.count, n = plugin->variable_count;
    tables_begin(out, 3, true, "The search for %s found %zu",
                 cycles_phrase(all->asked->fixed_points->period).text, count);
    const char *const headings[] = {"state", "stability", "multipliers"};
    for (size_t i = 0; count && i < COUNT_OF(headings); i++)
        tables_cell(out, "%s", headings[i]);
    for (size_t i = 0; i < count; i++) {
        const found_cycle *found = &all->fixed_points.cycles.items[i];
        text cell = {0};
        add_values(&cell, plugin->variable_names, found->states, n);
        tables_take(out, &cell);
        tables_cell(out, "%s", stability_name(found->kind));
        add_multipliers(&cell, found->multipliers, found->multipliers ? n : 0);
        tables_take(out, &cell);
    }
}

void account_of(const results *all, tables *out) {
    tell_model(all->asked, out);
    if (all->asked->fixed_points)
        tell_fixed_points(all, out);
    for (size_t i = 0; i < all->found.branches.count; i++)
        story_of_branch(all, i, out);
    if (all->found.branches.count)
        tell_points(all, out);
}
