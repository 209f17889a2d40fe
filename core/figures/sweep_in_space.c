/* The orbit diagram in two variables. A solid cloud would hide its own shape, so circles and chaos
 * are drawn in slices. */
#include "figures/cloud.h"
#include "figures/kinds.h"

enum { SLICES = 24, MOST_IN_SLICE = 300, MOST_CYCLE_CELLS = 400, LONGEST_CYCLE = 8 };
/* So many of the first variables compete for the two axes. */
enum { CANDIDATES = 6 };

static const double *states_of(const plot *p, size_t cell) {
    return p->all->sweep.states + cell * p->all->sweep.room * p->plugin->variable_count;
}

/* In how many cells the variable moves by a visible part of its range. */
static size_t liveliness(const plot *p, size_t variable) {
    const scan *sweep = &p->all->sweep;
    const interval whole = cloud_extent(p, variable).all;
    size_t count = 0;
    for (size_t cell = 0; cell < sweep->done; cell++) {
        const double *x = states_of(p, cell) + variable;
        count += cloud_attracting(sweep, cell) > 1 &&
                 fabs(x[p->plugin->variable_count] - x[0]) > 1e-3 * (whole.upper - whole.lower);
    }
    return count;
}

/* The first two, but for one that is mostly at rest while a later one moves, as is a species that
 * has died out. */
static void choose_variables(const plot *p, size_t *shown) {
    const size_t n = *p->prefix || p->whole->brief ? 2 : p->plugin->variable_count;
    size_t scores[CANDIDATES] = {0};
    shown[0] = 0;
    shown[1] = 1;
    for (size_t i = 0; n > 2 && i < n && i < CANDIDATES; i++) {
        scores[i] = liveliness(p, i);
        const size_t duller = scores[shown[1]] <= scores[shown[0]];
        if (i > 1 && scores[i] > 2 * scores[shown[duller]]) {
            shown[0] = shown[!duller];
            shown[1] = i;
        }
    }
}

static void add_states(plot *p, const axis *along, const size_t *shown) {
    const scan *sweep = &p->all->sweep;
    double last_slice = -1, last_cycle = -1;
    for (size_t cell = 0; !p->rehearsing && cell < sweep->done; cell++) {
        const double value = scan_value(asked_sweep(p->all->asked), 0, cell),
                     part = axis_part(along, value);
        const size_t count = cloud_attracting(sweep, cell);
        const bool cycle = count <= LONGEST_CYCLE;
        double *last = cycle ? &last_cycle : &last_slice;
        if (!count || part < 0 || part > 1 ||
            part - *last < 1.0 / (cycle ? MOST_CYCLE_CELLS : SLICES))
            continue;
        *last = part;
        for (size_t at = 0; at < count && at < MOST_IN_SLICE; at++) {
            const double *x = states_of(p, cell) + at * p->plugin->variable_count;
            text_format(&p->data, "%.9g,%.7g,%.7g,%.3f\n", value, x[shown[0]], x[shown[1]], part);
        }
    }
}

void plot_sweep_in_space(plot *p) {
    const run *asked = p->all->asked;
    bool attractors = false;
    for (size_t cell = 0; cell < p->all->sweep.done; cell++)
        attractors = attractors || cloud_attracting(&p->all->sweep, cell);
    if (!attractors || p->plugin->variable_count < 2)
        return;
    size_t shown[2];
    choose_variables(p, shown);
    const axis axes[] = {axis_of_parameter(asked, asked_sweep(asked)->axes[0].range),
                         axis_of_variable(asked, shown[0], cloud_extent(p, shown[0])),
                         axis_of_variable(asked, shown[1], cloud_extent(p, shown[1]))};
    plot_begin(p, WIDE_PAGE);
    plot_space(p, axes, NULL);
    text_format(&p->data,
                "# Some of the states in %s" SWEEP_STATES_FILE
                ", each with its shade.\n$states << END\n",
                p->prefix);
    add_states(p, &axes[0], shown);
    text_add(&p->data, "END\n");
    plot_command(p, "set palette defined (0 '#440154', 1 '#3b528b', 2 '#21918c', 3 '#4aa850'); set "
                    "cbrange [0:1]");
    plot_element(p, "$states using 1:2:3:4 with points pt 5 ps 0.14 lw 0.1 lc palette notitle");
    plot_end(p, "sweep-3d",
             "The orbit diagram in two variables, with circles and chaos in slices.");
}
