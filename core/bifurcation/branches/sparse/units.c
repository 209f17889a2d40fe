#include "bifurcation/branches/sparse/units.h"

#include "base/vector.h"
#include "bifurcation/cycles/shifts.h"

#include <float.h>

/* A variable below this part of the unit that it had is at zero. */
#define AT_ZERO 1e-6
/* Two couplings within this ratio are an exchange of one quantity, with or without a drift. */
#define EXCHANGE 16
/* Numbers that agree to this part are alike: the slopes of two patches, or a value and its past. */
#define ALIKE 0.01
/* Neighbours of one kind are within the first ratio. They may be within the second if the lesser is
 * a tail: if at least the third part of it comes from the greater. */
#define NEIGHBOURLY 4
#define STEEPEST_TAIL 1e3
#define FED 0.1
/* Beyond so many groups, the small ones are pooled by size, in classes of so many powers of 2. */
enum { FEW_GROUPS = 16, CLASS_BITS = 3, CLASSES = (DBL_MAX_EXP - DBL_MIN_EXP) / CLASS_BITS + 2 };

typedef struct grouper {
    large_model *m;
    double *size;   /* of each variable, or 0 */
    double *slopes; /* the Jacobian's entries; all 0 where there is none */
    size_t *parent; /* a forest, whose roots stand for the groups */
    double *top;    /* at a root, the group's largest size */
} grouper;

static size_t root_of(const grouper *g, size_t i) {
    while (g->parent[i] != i)
        i = g->parent[i] = g->parent[g->parent[i]];
    return i;
}

static void join(const grouper *g, size_t i, size_t j) {
    const size_t a = root_of(g, i), b = root_of(g, j);
    g->parent[a > b ? a : b] = a > b ? b : a;
    g->top[a] = g->top[b] = larger(g->top[a], g->top[b]);
}

static double slope(const grouper *g, size_t i, size_t j) {
    const size_t at = sparsity_find(&g->m->pattern, i, j);
    return at == SIZE_MAX ? 0 : g->slopes[at];
}

static bool alike(double a, double b) {
    return fabs(a - b) <= ALIKE * larger(fabs(a), fabs(b));
}

/* For a variable i whose equation has this slope by variable j. */
static bool of_one_kind(const grouper *g, size_t i, size_t j, double coupling) {
    const double own = g->size[i], other = g->size[j];
    if (own > 0 && alike(own, other) && alike(coupling, 1))
        return true;
    const bool near = own <= NEIGHBOURLY * other && other <= NEIGHBOURLY * own;
    const bool tail = own < other && fabs(coupling) * other > FED * own &&
                      (own == 0 || other < STEEPEST_TAIL * own);
    if (!near && !tail)
        return false;
    const double ratio = slope(g, j, i) / coupling;
    return (ratio > 1.0 / EXCHANGE && ratio < EXCHANGE) ||
           alike(slope(g, i, i) - 1, slope(g, j, j) - 1);
}

/* Uncoupled patches, or those of a species that does not move, are each a group so far. */
static void pool_by_size(const grouper *g, size_t *members) {
    const size_t n = g->m->n;
    size_t groups = 0, pools[CLASSES] = {0}; /* one more than a member of each */
    for (size_t i = 0; i < n; i++)
        groups += members[root_of(g, i)]++ == 0;
    for (size_t i = 0; groups > FEW_GROUPS && i < n; i++) {
        if (!members[i] || members[i] * FEW_GROUPS > n)
            continue;
        size_t *pool =
            &pools[g->top[i] < DBL_MIN ? 0 : 1 + (ilogb(g->top[i]) + 1 - DBL_MIN_EXP) / CLASS_BITS];
        *pool = *pool ? *pool : i + 1;
        join(g, i, *pool - 1);
    }
}

/* A group at zero keeps its unit. If it has none, it gets the amount that would move another
 * variable by all of its size, or else 1. */
static void size_absent_groups(const grouper *g, double *unit) {
    const large_model *m = g->m;
    vector_fill(m->n, INFINITY, unit);
    for (size_t i = 0; i < m->n; i++)
        for (size_t at = m->pattern.starts[i]; at < m->pattern.starts[i + 1]; at++) {
            const size_t by = root_of(g, m->pattern.columns[at]);
            if (g->top[root_of(g, i)] > 0 && g->slopes[at] != 0)
                unit[by] = smaller(unit[by], g->top[root_of(g, i)] / fabs(g->slopes[at]));
        }
    for (size_t i = 0; i < m->n; i++)
        if (g->parent[i] == i)
            unit[i] = g->top[i] > 0       ? g->top[i]
                      : m->unit[i] > 0    ? m->unit[i]
                      : isfinite(unit[i]) ? unit[i]
                                          : 1;
}

static void choose(const grouper *g, size_t *members, double *unit) {
    large_model *m = g->m;
    for (size_t i = 0; i < m->n; i++)
        for (size_t at = m->pattern.starts[i]; at < m->pattern.starts[i + 1]; at++) {
            const size_t j = m->pattern.columns[at];
            if (g->slopes[at] != 0 && root_of(g, i) != root_of(g, j) &&
                of_one_kind(g, i, j, g->slopes[at]))
                join(g, i, j);
        }
    pool_by_size(g, members);
    size_absent_groups(g, unit);
    m->group_count = 0;
    for (size_t i = 0; i < m->n; i++) { /* a root is its group's first member */
        m->group[i] = g->parent[i] == i ? m->group_count++ : m->group[root_of(g, i)];
        m->unit[i] = unit[root_of(g, i)];
    }
}

bool units_choose(large_model *m, size_t period, const double *states, const double *parameters) {
    arena scratch = {0};
    const grouper g = {m, arena_doubles(&scratch, m->n), arena_doubles(&scratch, m->pattern.count),
                       ARENA_NEW(&scratch, size_t, m->n), arena_doubles(&scratch, m->n)};
    size_t *members = ARENA_NEW(&scratch, size_t, m->n);
    double *unit = arena_doubles(&scratch, m->n);
    const bool ok = !scratch.failed;
    for (size_t i = 0; ok && i < m->n; i++) {
        const double extent = cycle_extent(m->n, period, states, i);
        g.top[i] = g.size[i] = extent > AT_ZERO * m->unit[i] ? extent : 0;
        g.parent[i] = i;
    }
    if (ok && !evaluate_sparse_jacobian(m->map, states, parameters, m->pattern.count, g.slopes))
        vector_fill(m->pattern.count, 0, g.slopes);
    if (ok)
        choose(&g, members, unit);
    arena_free(&scratch);
    return ok;
}
