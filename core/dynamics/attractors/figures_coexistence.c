#include "dynamics/attractors/analysis.h"

#include "base/files.h"
#include "dynamics/simulation/analysis.h"
#include "run/publication.h"

/* The attractors that last longest have a colour each, and all others share the next. */
enum { OWN_COLOURS = 6 };

/* A layer for each colour. The table has a row for each attractor at each value, or with
 * `every_point` for each of its points. */
static void add_by_attractor(figure_panel *to, layer described, const coexistence *found,
                             bool every_point, bool coloured) {
    size_t tracks[OWN_COLOURS], used = 0;
    for (size_t track = 1; coloured && track <= found->tracks.count && used < OWN_COLOURS; track++)
        if (coexistence_rank(found, track, OWN_COLOURS) < OWN_COLOURS)
            tracks[used++] = track;
    layer *layers[OWN_COLOURS + 1];
    for (size_t k = 0; k <= used; k++) {
        const file_path name =
            k < used ? path_format("attractor %zu", tracks[k]) : path_format("others");
        layer own = described;
        if (coloured) {
            own.style.colour = figure_hue(k);
            own.name = name.text;
        }
        layers[k] = layer_add(to, own);
    }
    for (size_t cell = 0, row = 0; cell < found->done; cell++)
        for (size_t i = 0; i < found->slices[cell].attractors.count; i++) {
            const sighting *one = &found->slices[cell].attractors.items[i];
            const size_t count = every_point ? one->seen.point_count : 1;
            size_t k = 0;
            while (k < used && tracks[k] != one->track)
                k++;
            layer_take(layers[k], row, count);
            row += count;
        }
}

static void fill_attractors(publication *out, figure_panel *to, layer cloud, const void *source) {
    const bool beneath = to->layers.count > 0; /* of branches */
    cloud.table = published_table(out, "sweep-attractor-states");
    if (beneath)
        cloud.label = "attractors";
    else
        cloud.picture = "sweep-attractors";
    cloud.style.size = 0.2;
    add_by_attractor(to, cloud, source, true, !beneath);
}

static void add_lost_starts(publication *out, figure_panel *to, const coexistence *found) {
    const table *shares = published_table(out, "sweep-shares");
    layer *escapes = layer_add(to, (layer){.kind = LAYER_LINES,
                                           .style = {.colour = 0x999999},
                                           .name = "escapes",
                                           .table = shares,
                                           .y = "escaped"});
    layer *doubts = layer_add(to, (layer){.kind = LAYER_POINTS,
                                          .style = STRAY_STYLE,
                                          .name = "undecided",
                                          .table = shares,
                                          .y = "undecided"});
    bool any_escapes = false;
    for (size_t cell = 0; cell < found->done; cell++) {
        any_escapes = any_escapes || found->slices[cell].escaped;
        if (found->slices[cell].undecided)
            layer_take(doubts, cell, 1);
    }
    if (any_escapes)
        layer_take(escapes, 0, found->done);
}

/* Shares are points and no lines, since one jumps where an attractor ends. */
void draw_coexistence(const run *r, publication *out) {
    const coexistence *found = &coexistence_of(r)->found;
    const scan_request *request = &sweep_of(r)->request;
    if (!found->tracks.count)
        return;
    draw_orbit_diagram(out, request, "The orbit diagram, with a shade for each attractor.",
                       fill_attractors, found);
    figure *both =
        figure_add(&out->figures, (figure){.name = "shares",
                                           .caption = "The share of the starts in the bounds that "
                                                      "leads to each attractor, and its largest "
                                                      "Lyapunov exponent.",
                                           .rank = 50});
    const figure_axis x = parameter_axis(out->posed.plugin, request->axes[0].range);
    figure_panel *upper = panel_add(both, (figure_panel){.x = x,
                                                         .y = {.kind = AXIS_NUMBER,
                                                               .name = "share of the starts",
                                                               .range = {-0.04, 1.04}}});
    figure_panel *lower = panel_add(
        both, (figure_panel){.x = x, .y = {.kind = AXIS_EXPONENT, .name = "largest exponent"}});
    add_lost_starts(out, upper, found);
    layer points = {.kind = LAYER_POINTS,
                    .style = {.width = 0.5, .size = 0.3},
                    .table = published_table(out, "sweep-attractors"),
                    .y = "share"};
    add_by_attractor(upper, points, found, false, true);
    points.y = "lyapunov_1";
    add_by_attractor(lower, points, found, false, true);
}
