#include "proof/certify/ball_map.h"

#include "model/equations/parse.h"
#include "proof/certify/ball_series.h"

#include <math.h>

struct ball_map {
    const proof_task *task;
    const parsed_equations *parsed;
    slong n, m, precision;
    ball_series *series;
    arb_poly_struct *inputs; /* n variables, then m parameters */
    arb_ptr direction, coefficient;
    arb_ptr lengths; /* of the angles, and zero for other variables */
};

/* A node of a graph's first `count`, which hold no variable or parameter. */
static bool enclose_node(const graph *g, size_t count, node wanted, slong precision,
                         arb_poly_t value) {
    graph constants = *g;
    constants.code.count = count;
    ball_series *evaluated = ball_series_create(&constants, SIZE_MAX, precision);
    ball_series_run(evaluated, NULL, NULL, 1);
    const arb_poly_struct *found = ball_series_value(evaluated, wanted);
    if (found)
        arb_poly_set(value, found);
    ball_series_free(evaluated);
    return found != NULL;
}

static bool enclose_constant(const char *typed, slong precision, arb_poly_t value) {
    graph g;
    graph_init(&g);
    failure why;
    node result = NODE_ZERO;
    const bool ok = parse_expression(&g, &(scope){0}, typed, (place){0}, &result, &why) &&
                    enclose_node(&g, g.code.count, result, precision, value);
    graph_free(&g);
    return ok;
}

ball_map *ball_map_create(const proof_task *task, const parsed_equations *parsed, slong precision) {
    const slong n = (slong)task->plugin->variable_count, m = (slong)task->plugin->parameter_count;
    ball_map *map = flint_malloc(sizeof *map);
    *map = (ball_map){task,
                      parsed,
                      n,
                      m,
                      precision,
                      ball_series_create(&parsed->g, task->parameter, precision),
                      flint_calloc((size_t)(n + m), sizeof *map->inputs),
                      _arb_vec_init(n + 1),
                      _arb_vec_init(n),
                      _arb_vec_init(n)};
    bool ok = true;
    for (slong i = 0; i < n + m; i++)
        arb_poly_init(map->inputs + i);
    for (slong i = 0; ok && i < n; i++)
        if (parsed->lengths[i] != NODE_ZERO) {
            ok = enclose_node(&parsed->g, parsed->constant_count, parsed->lengths[i], precision,
                              map->inputs + i);
            arb_poly_get_coeff_arb(map->lengths + i, map->inputs + i, 0);
        }
    for (slong j = 0; ok && j < m; j++)
        ok = task->parameter_texts[j]
                 ? enclose_constant(task->parameter_texts[j], precision, map->inputs + n + j)
                 : enclose_node(&parsed->g, parsed->constant_count, parsed->default_nodes[j],
                                precision, map->inputs + n + j);
    if (ok)
        return map;
    ball_map_free(map);
    return NULL;
}

void ball_map_free(ball_map *map) {
    if (!map)
        return;
    for (slong i = 0; i < map->n + map->m; i++)
        arb_poly_clear(map->inputs + i);
    flint_free(map->inputs);
    _arb_vec_clear(map->direction, map->n + 1);
    _arb_vec_clear(map->coefficient, map->n);
    _arb_vec_clear(map->lengths, map->n);
    ball_series_free(map->series);
    flint_free(map);
}

/* The coefficient of t^order after `steps` steps from point + t map->direction. */
static bool expand(ball_map *map, arb_srcptr point, size_t steps, slong order, arb_ptr out) {
    const slong n = map->n;
    for (slong i = 0; i <= n; i++) {
        arb_poly_struct *input = map->inputs + (i < n ? i : n + (slong)map->task->parameter);
        arb_poly_set_arb(input, point + i);
        if (order > 0)
            arb_poly_set_coeff_arb(input, 1, map->direction + i);
    }
    for (size_t step = 0; step < steps; step++) {
        ball_series_run(map->series, map->inputs, map->inputs + n, order + 1);
        for (slong i = 0; i < n; i++) {
            const arb_poly_struct *next = ball_series_value(map->series, map->parsed->next[i]);
            if (!next)
                return false;
            arb_poly_set(map->inputs + i, next);
        }
    }
    for (slong i = 0; i < n; i++)
        arb_poly_get_coeff_arb(out + i, map->inputs + i, order);
    return true;
}

bool ball_map_iterate(ball_map *map, arb_srcptr point, size_t steps, arb_ptr image) {
    if (!expand(map, point, steps, 0, image))
        return false;
    arb_t turns;
    arb_init(turns);
    for (slong i = 0; i < map->n; i++) {
        if (arb_is_zero(map->lengths + i))
            continue;
        arb_sub(turns, image + i, point + i, map->precision);
        arb_div(turns, turns, map->lengths + i, map->precision);
        arb_set_d(turns, rint(arf_get_d(arb_midref(turns), ARF_RND_NEAR)));
        arb_submul(image + i, turns, map->lengths + i, map->precision);
    }
    arb_clear(turns);
    return true;
}

/* By polarisation, as in bifurcation/normal_forms/multilinear.c. */
bool ball_map_form(ball_map *map, arb_srcptr point, size_t order, const arb_srcptr *directions,
                   arb_ptr out) {
    const slong n = map->n;
    _arb_vec_zero(out, n);
    for (size_t signs = 0; signs < (size_t)1 << (order - 1); signs++) {
        bool negative = false;
        _arb_vec_set(map->direction, directions[0], n + 1);
        for (size_t j = 1; j < order; j++) {
            const bool minus = signs >> (j - 1) & 1;
            (minus ? _arb_vec_sub : _arb_vec_add)(map->direction, map->direction, directions[j],
                                                  n + 1, map->precision);
            negative ^= minus;
        }
        if (!expand(map, point, map->task->point->period, (slong)order, map->coefficient))
            return false;
        (negative ? _arb_vec_sub : _arb_vec_add)(out, out, map->coefficient, n, map->precision);
    }
    _arb_vec_scalar_mul_2exp_si(out, out, n, 1 - (slong)order);
    return true;
}

bool ball_map_jacobian(ball_map *map, arb_srcptr point, arb_mat_t jacobian) {
    for (slong j = 0; j <= map->n; j++) {
        _arb_vec_zero(map->direction, map->n + 1);
        arb_one(map->direction + j);
        if (!expand(map, point, map->task->point->period, 1, map->coefficient))
            return false;
        for (slong i = 0; i < map->n; i++)
            arb_set(arb_mat_entry(jacobian, i, j), map->coefficient + i);
    }
    return true;
}
