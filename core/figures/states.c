#include "figures/kinds.h"

#include <math.h>

void plot_states(plot *p) {
    static const int symbols[] = {[STABILITY_SINK] = 7,
                                  [STABILITY_SADDLE] = 9,
                                  [STABILITY_SOURCE] = 6,
                                  [STABILITY_NON_HYPERBOLIC] = 13,
                                  [STABILITY_SINGULAR] = 2};
    const cycle_list *found = &p->all->fixed_points;
    if (!found->cycles.count)
        return;
    const size_t n = p->plugin->variable_count, k = asked_fixed_points(p->all->asked)->period;
    extent x = EMPTY_EXTENT, y = EMPTY_EXTENT;
    bool present[COUNT_OF(symbols)] = {false};
    plot_begin(p, SQUARISH_PAGE);
    text_add(&p->data, "$states << END\n");
    for (size_t i = 0; i < found->cycles.count; i++)
        for (size_t stage = 0; stage < k; stage++) {
            const found_cycle *one = &found->cycles.items[i];
            const double across = one->states[stage * n],
                         up = one->states[(stage * n + 1) % (k * n)];
            text_format(&p->data, "%.10g,%.10g,%d\n", across, up, (int)one->kind);
            extent_include(&x, across);
            extent_include(&y, up);
            present[one->kind] = true;
        }
    text_add(&p->data, "END\n");
    const axis up = axis_of_variable(p->all->asked, n > 1, y);
    plot_panel(p, (panel_layout){.x = axis_of_variable(p->all->asked, 0, x),
                                 .y = n == 1 ? axis_one_step_later(up) : up});
    for (stability kind = STABILITY_SINK; kind <= STABILITY_SINGULAR; kind++) {
        if (!present[kind])
            continue;
        const file_path style =
            path_format("points pt %d ps %g lw 1.3 lc '%s'", symbols[kind],
                        found->cycles.count * k > 60 ? 0.4 : 1, plot_colour(p, kind));
        plot_element(p, "$states using 1:($3 == %d ? $2 : NaN) with %s notitle", (int)kind,
                     style.text);
        plot_key(p, stability_name(kind), "%s", style.text);
    }
    plot_end(p, "fixed-points", "What the search found, by stability.");
}
