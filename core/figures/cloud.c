#include "figures/cloud.h"

#include "figures/raster.h"

/* So many of the states of an orbit show where labels should not lie. */
enum { MOST_AVOIDED = 64 };

size_t cloud_size(const scan *sweep) {
    size_t total = 0;
    for (size_t cell = 0; cell < sweep->done; cell++)
        total += sweep->state_counts[cell];
    return total;
}

size_t cloud_attracting(const scan *sweep, size_t cell) {
    return sweep->fates[cell].attracting ? sweep->state_counts[cell] : 0;
}

static double state_of(const plot *p, size_t cell, size_t at, size_t variable) {
    const scan *sweep = &p->all->sweep;
    return sweep->states[(cell * sweep->room + at) * p->plugin->variable_count + variable];
}

/* An orbit on its way to overflow should not set the scale, so values far beyond those of the other
 * orbits are left out. */
extent cloud_extent(const plot *p, size_t variable) {
    const scan *sweep = &p->all->sweep;
    const double *start = p->all->asked->posed.start;
    double logarithms = 0, count = 0;
    extent all = EMPTY_EXTENT;
    bool any_attractor = false;
    for (size_t cell = 0; cell < sweep->done; cell++)
        any_attractor = any_attractor || sweep->fates[cell].attracting;
    for (int pass = 0; pass < 2; pass++)
        for (size_t cell = 0; cell < sweep->done; cell++) {
            if (any_attractor && sweep->fates[cell].kind == ORBIT_ESCAPED)
                continue;
            extent own = EMPTY_EXTENT;
            for (size_t at = 0; at < sweep->state_counts[cell]; at++)
                extent_include(&own, state_of(p, cell, at, variable));
            const double size = larger(own.all.upper, -own.all.lower);
            if (pass == 0 && size > (start ? 1e-6 * fabs(start[variable]) : 0)) {
                logarithms += log(size);
                count++;
            } else if (pass == 1 && (count == 0 || size < 1e3 * exp(logarithms / count))) {
                extent_include(&all, own.all.lower);
                extent_include(&all, own.all.upper);
                extent_include(&all, own.least_positive);
            }
        }
    return all;
}

void cloud_mark(const plot *p, size_t variable, marks *points) {
    const scan *sweep = &p->all->sweep;
    for (size_t cell = 0; !p->rehearsing && points->count && cell < sweep->done; cell++) {
        const double value = scan_value(asked_sweep(p->all->asked), 0, cell);
        for (size_t at = 0; at < sweep->state_counts[cell] && at < MOST_AVOIDED; at++)
            marks_avoid_state(points, value, state_of(p, cell, at, variable));
    }
}

const char *cloud_ink(const plot *p, bool under_branches) {
    return !under_branches ? "#303030" : p->settings->greyscale ? "#909090" : "#505050";
}

static void fill(const plot *p, const raster_source *source, size_t ink, raster *picture) {
    (void)ink;
    const scan *sweep = &p->all->sweep;
    for (size_t cell = 0; cell < sweep->done; cell++)
        raster_add(p, picture, cell,
                   sweep->states + cell * sweep->room * p->plugin->variable_count +
                       source->variable,
                   cloud_attracting(sweep, cell));
}

/* A block of data with every so many of the states that `count_of` gives for each cell. */
static void add_block(plot *p, const char *name, size_t variable,
                      size_t (*count_of)(const scan *, size_t), size_t stride) {
    text_format(&p->data, "# States from %s" SWEEP_STATES_FILE ".\n$%s%zu << END\n", p->prefix,
                name, variable + 1);
    for (size_t cell = 0, at = 0; !p->rehearsing && cell < p->all->sweep.done; cell++) {
        const size_t count = count_of(&p->all->sweep, cell);
        for (; at < count; at += stride)
            text_format(&p->data, "%.10g,%.10g\n", scan_value(asked_sweep(p->all->asked), 0, cell),
                        state_of(p, cell, at, variable));
        at -= count;
    }
    text_add(&p->data, "END\n");
}

/* An unstable cycle is shown whole, and an orbit that grows by one state. */
static size_t cross_count(const scan *sweep, size_t cell) {
    const size_t count = sweep->state_counts[cell] - cloud_attracting(sweep, cell);
    return count && !sweep->fates[cell].period ? 1 : count;
}

size_t cloud_stride(const plot *p, const panel *frame, size_t dots) {
    const scan_request *request = asked_sweep(p->all->asked);
    return plot_stride(dots * raster_cells_in_sight(p, frame) / scan_size(request));
}

#define DOTS "points pt 7 ps 0.12 lc '%s' notitle"

void cloud_draw(plot *p, const panel *frame, size_t variable, bool under_branches) {
    const scan *sweep = &p->all->sweep;
    const char *ink = cloud_ink(p, under_branches);
    size_t dots = 0, crosses = 0;
    for (size_t cell = 0; cell < sweep->done; cell++) {
        dots += cloud_attracting(sweep, cell);
        crosses += cross_count(sweep, cell);
    }
    if (raster_suits(p, frame, dots)) {
        raster_draw(p, frame, &(raster_source){"sweep-density", variable, {ink}, 1, fill, NULL});
    } else if (!crosses) {
        plot_element(p, "'%s" SWEEP_STATES_FILE "' skip 1 every %zu using 1:%zu with " DOTS,
                     p->prefix, cloud_stride(p, frame, dots), variable + 2, ink);
    } else if (dots) {
        add_block(p, "attractors", variable, cloud_attracting, cloud_stride(p, frame, dots));
        plot_element(p, "$attractors%zu with " DOTS, variable + 1, ink);
    }
    if (crosses) {
        add_block(p, "strays", variable, cross_count, plot_stride(crosses));
        plot_element(p, "$strays%zu with " NOT_ATTRACTING " notitle", variable + 1);
        plot_key(p, "not attracting", NOT_ATTRACTING);
    }
}
