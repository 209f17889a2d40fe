#include "proof/symbolic/deflation.h"

#include "model/equations/derive.h"
#include "model/equations/parse.h"
#include "proof/certify/ball_series.h"

enum { MOST_DEFLATIONS = 3, MOST_NODES = 200000, MOST_ENTRIES = 20000, SURE_BITS = 12 };

typedef struct node_matrix {
    size_t rows, columns;
    node *entries;
} node_matrix;

typedef struct builder {
    deflated *d;
    arb_srcptr box;
    graph g;
    LIST(node) equations;
} builder;

bool deflated_enclose(const deflated *d, const graph *g, size_t count, const node *wanted,
                      arb_srcptr u, arb_ptr out) {
    arb_poly_struct *inputs = flint_malloc((size_t)d->size * sizeof *inputs);
    for (slong j = 0; j < d->size; j++) {
        arb_poly_init(inputs + j);
        arb_poly_set_arb(inputs + j, u + j);
    }
    ball_series *series = ball_series_create(g, SIZE_MAX, d->precision);
    ball_series_run(series, inputs, NULL, 1);
    bool smooth = true;
    for (size_t i = 0; smooth && i < count; i++) {
        const arb_poly_struct *value = ball_series_value(series, wanted[i]);
        smooth = value != NULL;
        if (smooth)
            arb_poly_get_coeff_arb(out + i, value, 0);
    }
    ball_series_free(series);
    for (slong j = 0; j < d->size; j++)
        arb_poly_clear(inputs + j);
    flint_free(inputs);
    return smooth;
}

static bool has_room(const builder *b) {
    return !b->g.failed && !b->d->memory.failed && b->g.code.count <= MOST_NODES;
}

static void add_equation(builder *b, node equation) {
    if (equation != NODE_ZERO && !LIST_PUSH(b->equations, equation))
        b->g.failed = true;
}

/* Empty if there is no room. */
static node_matrix new_matrix(builder *b, size_t rows, size_t columns) {
    b->g.failed = b->g.failed || rows * columns > MOST_ENTRIES;
    node *entries = b->g.failed ? NULL : ARENA_NEW(&b->d->memory, node, rows * columns);
    return entries ? (node_matrix){rows, columns, entries} : (node_matrix){0};
}

/* By the first `columns` unknowns. */
static node_matrix differentiate(builder *b, size_t rows, const node *of, size_t columns) {
    const node_matrix m = new_matrix(b, rows, columns);
    const size_t count = b->g.code.count;
    node *slopes = ARENA_NEW(&b->d->memory, node, count);
    for (size_t j = 0; has_room(b) && j < columns; j++) {
        derive_slopes(&b->g, count, graph_leaf(&b->g, OP_VARIABLE, j), slopes);
        for (size_t i = 0; of && i < m.rows; i++)
            m.entries[i * columns + j] = slopes[of[i]];
    }
    return m;
}

/* Scales each column by its unknown's radius, and then each row by its largest entry. */
static void equilibrate(const builder *b, node_matrix m, arb_ptr values) {
    mag_t largest;
    mag_init(largest);
    for (arb_ptr row = values; row < values + m.rows * m.columns; row += m.columns) {
        for (size_t j = 0; j < m.columns; j++)
            arb_mul_2exp_fmpz(row + j, row + j, MAG_EXPREF(arb_radref(b->box + j)));
        _arb_vec_get_mag(largest, row, (slong)m.columns);
        _arb_vec_scalar_mul_2exp_si(row, row, (slong)m.columns, -fmpz_get_si(MAG_EXPREF(largest)));
    }
    mag_clear(largest);
}

/* The largest of the entries that are most surely not zero, or -1. */
static slong best_pivot(arb_srcptr values, slong count) {
    slong best = -1, surest = 0;
    for (slong k = 0; k < count; k++) {
        if (arb_contains_zero(values + k))
            continue;
        const slong sure = FLINT_MIN(arb_rel_accuracy_bits(values + k), SURE_BITS);
        if (best < 0 || sure > surest ||
            (sure == surest && arf_cmpabs(arb_midref(values + k), arb_midref(values + best)) > 0)) {
            best = k;
            surest = sure;
        }
    }
    return best;
}

/* One step of Gauss's, on the formulas and their values alike. It clears the row and the column. */
static void eliminate(builder *b, node_matrix m, arb_ptr values, size_t row, size_t column) {
    graph *g = &b->g;
    const size_t top = row * m.columns;
    for (size_t first = 0; first < m.rows * m.columns; first += m.columns) {
        if (first == top)
            continue;
        const node factor = graph_divide(g, m.entries[first + column], m.entries[top + column]);
        arb_ptr ratio = values + first + column;
        arb_div(ratio, ratio, values + top + column, b->d->precision);
        for (size_t j = 0; j < m.columns; j++)
            if (j != column) {
                m.entries[first + j] = graph_subtract(
                    g, m.entries[first + j], graph_multiply(g, factor, m.entries[top + j]));
                arb_submul(values + first + j, ratio, values + top + j, b->d->precision);
            }
        m.entries[first + column] = NODE_ZERO;
        arb_zero(ratio);
    }
    for (size_t j = 0; j < m.columns; j++) {
        m.entries[top + j] = NODE_ZERO;
        arb_zero(values + top + j);
    }
}

/* Eliminates until all that is left may be zero in the box. Returns the rank, with the pivots' rows
 * in `rows`. */
static size_t reduce(builder *b, node_matrix m, size_t *rows) {
    const size_t count = m.rows * m.columns;
    if (!m.entries || !has_room(b))
        return 0;
    arb_ptr values = _arb_vec_init((slong)count);
    const bool smooth = deflated_enclose(b->d, &b->g, count, m.entries, b->box, values);
    equilibrate(b, m, values);
    size_t rank = 0;
    for (slong k = 0; smooth && has_room(b) && (k = best_pivot(values, (slong)count)) >= 0;) {
        rows[rank] = (size_t)k / m.columns;
        eliminate(b, m, values, rows[rank++], (size_t)k % m.columns);
    }
    _arb_vec_clear(values, (slong)count);
    return smooth ? rank : SIZE_MAX;
}

/* The matrix has the rank found exactly where all that is left of it is zero. */
static void require_rank(builder *b, node_matrix reduced) {
    for (size_t k = 0; reduced.entries && k < reduced.rows * reduced.columns; k++)
        add_equation(b, reduced.entries[k]);
}

static void keep(builder *b, size_t count, const node *wanted, expressions *kept) {
    kept->count = count;
    kept->nodes = ARENA_NEW(&b->d->memory, node, count);
    if (has_room(b))
        graph_copy(&b->g, count, wanted, NULL, NULL, &kept->g, kept->nodes);
    b->g.failed = b->g.failed || kept->g.failed;
}

/* The k-th iterate, with each fixed parameter as it was typed. */
static const node *iterate(builder *b, const proof_task *task, const parsed_equations *parsed) {
    const size_t n = parsed->variable_count, m = parsed->parameter_count;
    node *parameters = ARENA_NEW(&b->d->memory, node, m),
         *x = ARENA_NEW(&b->d->memory, node, n * (task->point->period + 1));
    failure why;
    for (size_t j = 0; has_room(b) && j < m; j++)
        if (j == task->parameter)
            parameters[j] = graph_leaf(&b->g, OP_VARIABLE, n);
        else if (!task->parameter_texts[j])
            graph_copy(&parsed->g, 1, parsed->default_nodes + j, NULL, NULL, &b->g, parameters + j);
        else if (!parse_expression(&b->g, &(scope){0}, task->parameter_texts[j], (place){0},
                                   parameters + j, &why))
            b->g.failed = true;
    for (size_t i = 0; has_room(b) && i < n; i++)
        x[i] = graph_leaf(&b->g, OP_VARIABLE, i);
    for (size_t step = 0; has_room(b) && step < task->point->period; step++)
        graph_copy(&parsed->g, n, parsed->next, x + step * n, parameters, &b->g,
                   x + (step + 1) * n);
    if (!has_room(b))
        return NULL;
    const node *image = x + n * task->point->period;
    for (size_t i = 0; i < n; i++)
        add_equation(b, graph_subtract(&b->g, image[i], x[i]));
    keep(b, n, x + n, &b->d->step);
    return image;
}

/* A^2 - 2 c A. */
static node_matrix quadratic_in(builder *b, node_matrix a) {
    graph *g = &b->g;
    const size_t n = a.rows;
    const node_matrix m = new_matrix(b, n, n);
    const node factor = graph_multiply(g, graph_whole(g, -2), graph_leaf(g, OP_VARIABLE, n + 1));
    for (size_t k = 0; a.entries && m.entries && k < n * n; k++) {
        m.entries[k] = graph_multiply(g, factor, a.entries[k]);
        for (size_t j = 0; j < n; j++)
            m.entries[k] =
                graph_add(g, m.entries[k],
                          graph_multiply(g, a.entries[k / n * n + j], a.entries[j * n + k % n]));
    }
    return m;
}

static node_matrix critical_matrix(builder *b, point_type type, const node *image) {
    const size_t n = (size_t)b->d->n;
    node_matrix m = differentiate(b, n, image, type == POINT_BP ? n + 1 : n);
    if (type == POINT_NS)
        m = quadratic_in(b, m);
    for (size_t i = 0; m.entries && i < n; i++) {
        node *diagonal = m.entries + i * m.columns + i;
        *diagonal = (type == POINT_PD || type == POINT_NS ? graph_add : graph_subtract)(
            &b->g, *diagonal, NODE_ONE);
    }
    return m;
}

static void keep_square(builder *b, const size_t *rows) {
    const size_t size = (size_t)b->d->size;
    const node_matrix all = new_matrix(b, size + 1, size);
    for (size_t i = 0; all.entries && i < size; i++)
        all.entries[i] = b->equations.items[rows[i]];
    keep(b, b->equations.count, b->equations.items, &b->d->equations);
    /* Only these are differentiated, in a graph of their own. */
    builder own = {.d = b->d};
    graph_init(&own.g);
    if (has_room(b))
        graph_copy(&b->g, size, all.entries, NULL, NULL, &own.g, all.entries);
    const node_matrix jacobian = differentiate(&own, size, all.entries, size);
    for (size_t k = 0; all.entries && jacobian.entries && k < size * size; k++)
        all.entries[size + k] = jacobian.entries[k];
    keep(&own, size + size * size, all.entries, &b->d->square);
    b->g.failed = b->g.failed || !has_room(&own);
    graph_free(&own.g);
}

static bool build(builder *b, const proof_task *task, const parsed_equations *parsed) {
    const size_t size = (size_t)b->d->size;
    size_t *rows = ARENA_NEW(&b->d->memory, size_t, size);
    node_matrix m = critical_matrix(b, task->point->type, iterate(b, task, parsed));
    if (reduce(b, m, rows) >= (size_t)b->d->n)
        return false;
    for (int round = 0; has_room(b) && round <= MOST_DEFLATIONS; round++) {
        require_rank(b, m);
        m = differentiate(b, b->equations.count, b->equations.items, size);
        const size_t rank = reduce(b, m, rows);
        if (rank == size)
            keep_square(b, rows);
        if (rank >= size)
            return rank == size;
    }
    return false;
}

deflation deflated_build(const proof_task *task, const parsed_equations *parsed, arb_srcptr box,
                         deflated *d) {
    builder b = {.d = d, .box = box};
    graph_init(&b.g);
    graph_init(&d->step.g);
    graph_init(&d->equations.g);
    graph_init(&d->square.g);
    const bool regular = build(&b, task, parsed), fits = has_room(&b);
    graph_free(&b.g);
    free(b.equations.items);
    return !fits ? TOO_MANY_OPERATIONS : regular ? DEFLATED : NOT_ISOLATED;
}

void deflated_free(deflated *d) {
    graph_free(&d->step.g);
    graph_free(&d->equations.g);
    graph_free(&d->square.g);
    arena_free(&d->memory);
}

static bool evaluate(void *self, arb_srcptr u, arb_ptr g, arb_mat_t jacobian) {
    const deflated *d = self;
    const slong size = d->size;
    arb_ptr all = _arb_vec_init(size + size * size);
    const bool smooth = deflated_enclose(d, &d->square.g, d->square.count, d->square.nodes, u, all);
    _arb_vec_set(g, all, size);
    for (slong i = 0; i < size; i++)
        _arb_vec_set(arb_mat_entry(jacobian, i, 0), all + size + i * size, size);
    _arb_vec_clear(all, size + size * size);
    return smooth;
}

ball_system deflated_system(deflated *d) {
    return (ball_system){d, d->size, d->precision, evaluate};
}
