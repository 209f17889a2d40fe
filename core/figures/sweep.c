#include "figures/cloud.h"
#include "figures/coexisting.h"
#include "figures/kinds.h"

#include "base/vector.h"
#include "model/evaluation/turns.h"

static void draw_exponents(plot *p) {
    const scan *sweep = &p->all->sweep;
    const parameter_range along = asked_sweep(p->all->asked)->axes[0].range;
    const size_t count = panel_count(sweep->exponent_count);
    interval y = {0, 0};
    for (size_t cell = 0; cell < sweep->done; cell++)
        for (size_t i = 0; i < count; i++)
            interval_include(&y, sweep->exponents[cell * sweep->exponent_count + i]);
    /* An exponent dips without limit at each superstable cycle. */
    y.lower = larger(y.lower, -larger(1, 3 * y.upper));
    plot_begin_stack(p, 1);
    plot_panel(p, (panel_layout){.x = axis_of_parameter(p->all->asked, along),
                                 .y = axis_of_words("Lyapunov exponent {(nats per step)}",
                                                    interval_padded(y))});
    plot_element(p, "0 with lines lc '#888888' lw 0.6 notitle");
    const size_t attracting = sweep->exponent_count + 4; /* the column */
    file_path styles[MAX_PANELS];
    for (size_t i = count; i-- > 0;) {
        styles[i] =
            asked_sweep(p->all->asked)->axes[0].values
                ? path_format("points pt %d ps 0.4 lc '%s'", plot_symbol(p, i), plot_colour(p, i))
                : path_format("lines lw 0.9 lc '%s'%s", plot_colour(p, i), plot_dashes(p, i));
        plot_element(p,
                     "'" SWEEP_FILE "' skip 1 every %zu using 1:(valid(%zu) && strcol(%zu) eq "
                     "'true' ? column(%zu) : NaN) with %s notitle",
                     plot_stride(sweep->done), i + 3, attracting, i + 3, styles[i].text);
    }
    for (size_t i = 0; i < count; i++)
        plot_key(p, path_format("{/:Italic λ}_{%zu}", i + 1).text, "%s", styles[i].text);
    bool strays = false;
    for (size_t cell = 0; cell < sweep->done; cell++)
        strays = strays || cloud_attracting(sweep, cell) < sweep->state_counts[cell];
    if (strays) {
        plot_element(p,
                     "'" SWEEP_FILE "' skip 1 every %zu using 1:(valid(3) && strcol(%zu) eq "
                     "'false' ? $3 : NaN) with " NOT_ATTRACTING " notitle",
                     plot_stride(sweep->done), attracting);
        plot_key(p, "not attracting", NOT_ATTRACTING);
    }
    plot_end(
        p, "exponents",
        "The Lyapunov exponents along the sweep. On an attractor, a positive one means chaos.");
}

/* Points and no lines, since a rotation number may jump. */
static void draw_rotations(plot *p) {
    const scan *sweep = &p->all->sweep;
    const parameter_range along = asked_sweep(p->all->asked)->axes[0].range;
    const size_t count = panel_count(sweep->angle_count);
    plot_begin_stack(p, count);
    for (size_t i = 0, angle = 0; angle < count; i++) {
        if (turn_length(p->plugin, i) == 0)
            continue;
        interval y = EMPTY_INTERVAL;
        for (size_t cell = sweep->first; cell < sweep->done; cell++)
            interval_include(&y, sweep->rotations[cell * sweep->angle_count + angle]);
        const file_path label =
            path_format("rotation of %s", typeset_name(p->plugin->variable_names[i]).text);
        plot_panel(p, (panel_layout){.x = axis_of_parameter(p->all->asked, along),
                                     .y = axis_of_words(label.text, interval_padded(y))});
        plot_element(p,
                     "'" SWEEP_FILE
                     "' skip 1 every %zu using 1:%zu with points pt 7 ps 0.2 lc '%s' notitle",
                     plot_stride(sweep->done), sweep->exponent_count + 5 + angle,
                     plot_colour(p, p->settings->greyscale ? 0 : angle));
        angle++;
    }
    plot_end(p, "rotation",
             "The rotation number along the sweep, in turns a step. It is flat where the orbit is "
             "locked.");
}

void plot_sweep(plot *p) {
    coexisting_plot_shares(p);
    if (!cloud_size(&p->all->sweep))
        return;
    draw_exponents(p);
    if (p->all->sweep.angle_count)
        draw_rotations(p);
}
