#include "dynamics/simulation/analysis.h"

#include "base/files.h"
#include "bifurcation/branches/analysis.h"
#include "run/output_figures.h"

enum { MOST_EXPONENTS = 3, MOST_ANGLES = 3, MOST_INVADERS = 6, NAMED_STAGES = 3 };
/* So many of the first variables compete for the two axes of `sweep-3d`. */
enum { CANDIDATES = 6 };

static figure_axis axis_of(const publication *out, const scan_request *request) {
    return parameter_axis(out->posed.plugin, request->axes[0].range);
}

static layer cloud_of(const publication *out, const scan_request *request, rgb ink) {
    const figure_axis x = axis_of(out, request);
    return (layer){
        .kind = LAYER_CLOUD,
        .style = {.colour = ink},
        .grids = {{x.range, request->axes[0].values ? 0 : request->axes[0].points, x.log}},
        .picture = "sweep-density"};
}

static bool has_rows(const publication *out, const char *stem) {
    const table *found = published_table(out, "%s", stem);
    return found && found->rows;
}

void draw_orbit_diagram(publication *out, const scan_request *request, const char *caption,
                        cloud_filler *fill, const void *source) {
    const figure_panel axes = {.x = axis_of(out, request), .y = {.kind = AXIS_EACH_SHOWN}};
    const layer cloud = cloud_of(out, request, 0x303030);
    const bool of_all = has_rows(out, "sweep-attractor-states"),
               blank = !of_all && !has_rows(out, "sweep-states");
    figure_panel *branches = blank ? NULL : diagram_underlay(out, request->axes[0].range);
    if (branches)
        fill(out, branches, cloud, source);
    /* A reader may ask for a diagram where there are no branches. */
    const figure unbranched = {
        .name = "diagram", .caption = caption, .rank = 10, .prominence = 6, .on_request = true};
    if (!figure_find(&out->figures, "diagram"))
        fill(out, panel_add(figure_add(&out->figures, unbranched), axes), cloud, source);
    const figure described = {.name = "sweep",
                              .caption = caption,
                              .rank = 20,
                              .prominence = 2,
                              .on_request = blank || (branches && !of_all),
                              .zoomable = true};
    fill(out, panel_add(figure_add(&out->figures, described), axes), cloud, source);
}

static size_t attracting_count(const scan *sweep, size_t cell) {
    return sweep->fates[cell].attracting ? sweep->state_counts[cell] : 0;
}

/* Returns whether there is any. */
static bool add_attractors(publication *out, figure_panel *to, layer cloud, const scan *sweep) {
    cloud.label = "orbits";
    cloud.table = published_table(out, "sweep-states");
    cloud.fit = FIT_TAME;
    layer *states = layer_add(to, cloud);
    for (size_t cell = sweep->first, row = 0; cell < sweep->done;
         row += sweep->state_counts[cell++])
        if (attracting_count(sweep, cell))
            layer_take(states, row, sweep->state_counts[cell]);
    return states->pieces.count > 0;
}

/* An unstable cycle is shown whole, and an orbit that grows by one state. */
static void fill_orbits(publication *out, figure_panel *to, layer cloud, const void *source) {
    const scan *sweep = source;
    const bool any = add_attractors(out, to, cloud, sweep);
    layer crosses = {.kind = LAYER_POINTS,
                     .style = STRAY_STYLE,
                     .name = "not attracting",
                     .table = published_table(out, "sweep-states"),
                     .fit = FIT_TAME};
    layer *bounded = layer_add(to, crosses);
    crosses.fit = any ? FIT_NONE : FIT_TAME;
    layer *growing = layer_add(to, crosses);
    for (size_t cell = sweep->first, row = 0; cell < sweep->done;
         row += sweep->state_counts[cell++]) {
        const fate end = sweep->fates[cell];
        if (!end.attracting && sweep->state_counts[cell])
            layer_take(end.kind == ORBIT_ESCAPED ? growing : bounded, row,
                       end.period ? sweep->state_counts[cell] : 1);
    }
}

static void draw_exponents(publication *out, const scan *sweep, const scan_request *request) {
    const figure described = {
        .name = "exponents",
        .caption =
            "The Lyapunov exponents along the sweep. On an attractor, a positive one means chaos.",
        .rank = 60,
        .on_request = !has_rows(out, "sweep-states")};
    figure_panel *panel = panel_add(
        figure_add(&out->figures, described),
        (figure_panel){.x = axis_of(out, request),
                       .y = {.kind = AXIS_EXPONENT, .name = "Lyapunov exponent (nats per step)"}});
    const table *values = published_table(out, "sweep");
    const fate *fates = sweep->fates + sweep->first;
    const size_t rows = sweep->done - sweep->first;
    for (size_t i = 1; i <= sweep->exponent_count && i <= MOST_EXPONENTS; i++) {
        layer *line = layer_add(
            panel, (layer){.kind = request->axes[0].values ? LAYER_POINTS : LAYER_LINES,
                           .style = {.colour = figure_hue(i - 1), .width = 0.9, .size = 0.4},
                           .name = path_format("{lambda_%zu}", i).text,
                           .label = path_format("exponent %zu", i).text,
                           .table = values,
                           .y = path_format("lyapunov_%zu", i).text});
        for (size_t row = 0; row < rows; row++)
            if (fates[row].attracting)
                layer_take(line, row, row + 1 < rows && fates[row + 1].attracting ? 2 : 1);
    }
    layer *strays = layer_add(panel, (layer){.kind = LAYER_POINTS,
                                             .style = STRAY_STYLE,
                                             .name = "not attracting",
                                             .table = values,
                                             .y = "lyapunov_1"});
    for (size_t row = 0; row < rows; row++)
        if (!fates[row].attracting && sweep->state_counts[sweep->first + row])
            layer_take(strays, row, 1);
}

static bool share_rates(const scan *sweep, size_t first, size_t second) {
    for (size_t cell = sweep->first; cell < sweep->done; cell++) {
        const double *rates = scan_invasion(sweep, cell);
        if (rates[first] != rates[second] && !(isnan(rates[first]) && isnan(rates[second])))
            return false;
    }
    return true;
}

/* Names species k and the later ones that have its rates throughout, and takes them off `absent`.
 */
static const char *name_stages(publication *out, const scan *sweep, size_t k, bool *absent) {
    text names = {0};
    for (size_t j = k, named = 0; j < sweep->species.count; j++) {
        if (!absent[j] || !share_rates(sweep, k, j))
            continue;
        absent[j] = false;
        if (named < NAMED_STAGES)
            text_format(&names, "%s{%s}", named ? ", " : "", sweep->species.items[j].name);
        else if (named == NAMED_STAGES)
            text_format(&names, ", ...");
        named++;
    }
    return say_kept(&out->memory, &names);
}

static bool has_rate(const scan *sweep, size_t cell, size_t k) {
    return cell < sweep->done && isfinite(scan_invasion(sweep, cell)[k]);
}

/* Whether the line of species k lies on that of an earlier one somewhere. */
static bool meets_earlier(const scan *sweep, size_t k) {
    for (size_t cell = sweep->first; cell < sweep->done; cell++) {
        const double *rates = scan_invasion(sweep, cell);
        for (size_t j = 0; j < k && isfinite(rates[k]); j++)
            if (rates[j] == rates[k] && !sweep->species.items[j].past)
                return true;
    }
    return false;
}

/* A rate without a neighbour is a point. Without any finite rate there is no figure. */
static void draw_invasion(publication *out, const scan *sweep, const scan_request *request) {
    const figure described = {.name = "invasion",
                              .caption = "The growth of each absent species when it is rare. Above "
                                         "zero it invades.",
                              .rank = 60};
    figure_panel *panel = panel_add(
        figure_add(&out->figures, described),
        (figure_panel){.x = axis_of(out, request),
                       .y = {.kind = AXIS_EXPONENT, .name = "invasion rate (nats per step)"}});
    bool *absent = absent_in_sweep(out, sweep);
    for (size_t k = 0, drawn = 0; absent && k < sweep->species.count && drawn < MOST_INVADERS;
         k++) {
        if (!absent[k])
            continue;
        const char *name = sweep->species.items[k].name;
        layer rates = {.kind = LAYER_LINES,
                       .style = {.colour = figure_hue(drawn++), .width = 1.5, .size = 0.4},
                       .name = name_stages(out, sweep, k, absent),
                       .label = name,
                       .table = published_table(out, "sweep"),
                       .y = arena_format(&out->memory, "invasion_%s", name)};
        if (meets_earlier(sweep, k)) {
            rates.style.dashes = LINE_DASHED;
            rates.style.width = 2;
        }
        layer *line = layer_add(panel, rates);
        rates.kind = LAYER_POINTS;
        layer *points = layer_add(panel, rates);
        for (size_t cell = sweep->first; cell < sweep->done; cell++) {
            size_t count = 0;
            while (has_rate(sweep, cell + count, k))
                count++;
            if (count)
                layer_take(count > 1 && !request->axes[0].values ? line : points,
                           cell - sweep->first, count);
            cell += count;
        }
    }
}

/* The line and its band break where the orbit reaches no attractor. */
static void draw_outputs(publication *out, const scan *sweep, const scan_request *request) {
    const figure described = {.name = "sweep-outputs",
                              .caption = "The outputs' means on the attractor, along the sweep.",
                              .rank = 21,
                              .on_request = !has_rows(out, "sweep-states") && !out->condensed};
    const table *values = published_table(out, "sweep");
    const fate *fates = sweep->fates + sweep->first;
    const size_t rows = sweep->done - sweep->first;
    for (size_t o = 0; o < outputs_count(out->posed.outputs); o++) {
        figure_panel *panel = output_panel(out, described, axis_of(out, request), o);
        layer mean = {.kind = LAYER_LINES,
                      .style = {.colour = figure_hue(0), .width = 1.4, .size = 0.4},
                      .name = "mean",
                      .table = values,
                      .y = "*_mean"};
        layer *line = layer_add(panel, mean);
        mean.kind = LAYER_POINTS;
        layer *dots = layer_add(panel, mean);
        for (size_t first = 0, end = 0; first < rows; first = end + 1) {
            for (end = first; end < rows && fates[end].attracting;)
                end++;
            if (end > first)
                layer_take(request->axes[0].values || end == first + 1 ? dots : line, first,
                           end - first);
            if (end > first + 1)
                output_band(panel, (layer){.style = mean.style}, values, first, end - first);
        }
    }
}

/* Points and no lines, since a rotation number may jump. */
static void draw_rotations(publication *out, const scan *sweep, const scan_request *request) {
    figure *stack =
        figure_add(&out->figures, (figure){.name = "rotation",
                                           .caption = "The rotation number along the sweep, in "
                                                      "turns a step. It is flat where the orbit is "
                                                      "locked.",
                                           .rank = 60,
                                           .on_request = sweep->angle_count && !out->condensed &&
                                                         !has_rows(out, "sweep-states")});
    for (size_t i = 0; i < out->listed.count && stack->panels.count < MOST_ANGLES; i++) {
        if (view_turn(&out->listed, i) == 0)
            continue;
        const char *name = out->listed.names[i];
        figure_panel *panel = panel_add(
            stack, (figure_panel){.x = axis_of(out, request),
                                  .y = number_axis(path_format("rotation of {%s}", name).text)});
        layer_take(layer_add(panel, (layer){.kind = LAYER_POINTS,
                                            .style = {.colour = COLOUR_OF_PANEL, .size = 0.2},
                                            .label = name,
                                            .table = published_table(out, "sweep"),
                                            .y = path_format("rotation_%s", name).text}),
                   0, sweep->done - sweep->first);
    }
}

/* In how many cells one of the n variables moves by a visible part of its range. */
static size_t liveliness(const scan *sweep, size_t n, size_t variable) {
    interval whole = {INFINITY, -INFINITY};
    for (size_t cell = sweep->first; cell < sweep->done; cell++)
        for (size_t at = 0; at < attracting_count(sweep, cell); at++) {
            const double value = sweep->states[(cell * sweep->room + at) * n + variable];
            whole = (interval){smaller(whole.lower, value), larger(whole.upper, value)};
        }
    size_t count = 0;
    for (size_t cell = sweep->first; cell < sweep->done; cell++) {
        const double *x = sweep->states + cell * sweep->room * n + variable;
        count += attracting_count(sweep, cell) > 1 &&
                 fabs(x[n] - x[0]) > 1e-3 * (whole.upper - whole.lower);
    }
    return count;
}

/* The first two, but for one that is mostly at rest while a later one moves, as is a species that
 * has died out. */
static void choose_variables(const bifmap_plugin *plugin, const scan *sweep, const char **names) {
    size_t scores[CANDIDATES] = {0}, shown[] = {0, 1};
    for (size_t i = 0; i < plugin->variable_count && i < CANDIDATES; i++) {
        scores[i] = liveliness(sweep, plugin->variable_count, i);
        const size_t duller = scores[shown[1]] <= scores[shown[0]];
        if (i > 1 && scores[i] > 2 * scores[shown[duller]]) {
            shown[0] = shown[!duller];
            shown[1] = i;
        }
    }
    names[0] = plugin->variable_names[shown[0]];
    names[1] = plugin->variable_names[shown[1]];
}

static void draw_in_space(publication *out, const scan *sweep, const scan_request *request) {
    figure described = {.name = "sweep-3d",
                        .caption =
                            "The orbit diagram in two variables, with circles and chaos in slices.",
                        .shape = SHAPE_PLANE,
                        .rank = 60};
    if (!out->has_shown && !out->condensed && out->listed.count > 2)
        choose_variables(out->posed.plugin, sweep, described.usual);
    figure *space = figure_add(&out->figures, described);
    figure_panel *panel = panel_add(
        space, (figure_panel){.x = axis_of(out, request), .y = shown_axis(0), .z = shown_axis(1)});
    const bool any = add_attractors(out, panel, cloud_of(out, request, figure_hue(0)), sweep);
    space->on_request = !any || out->shown.count < 2;
}

/* If every orbit escapes, its figures are blank and only on request. */
void draw_sweep(const run *r, publication *out) {
    const scan *sweep = &sweep_of(r)->found;
    const scan_request *request = &sweep_of(r)->request;
    if (!has_rows(out, "sweep"))
        return;
    if (!has_rows(out, "sweep-attractor-states"))
        draw_orbit_diagram(out, request, "The orbit diagram.", fill_orbits, sweep);
    draw_outputs(out, sweep, request);
    draw_exponents(out, sweep, request);
    draw_invasion(out, sweep, request);
    draw_rotations(out, sweep, request);
    if (out->listed.count > 1)
        draw_in_space(out, sweep, request);
}
