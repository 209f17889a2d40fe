#include "proof/certify/ball_normal_form.h"

enum { Q, QC, H20, H11, SUM, VECTORS };

typedef struct algebra {
    ball_map *map;
    arb_srcptr point;
    slong n, precision, pivot;
    acb_ptr vectors;
    arb_ptr parts; /* three directions and a result, of n + 1 entries each */
    arb_mat_t linear;
    acb_t multiplier, number;
    bool ok;
} algebra;

static acb_ptr vector(const algebra *a, int name) {
    return a->vectors + name * a->n;
}

/* SUM += factor times the form of the named vectors, expanded in their real and imaginary parts. */
static void add_form(algebra *a, slong factor, size_t order, const int *names) {
    const slong n = a->n, width = n + 1;
    const arb_srcptr directions[] = {a->parts, a->parts + width, a->parts + 2 * width};
    arb_ptr result = a->parts + 3 * width;
    for (size_t choice = 0; a->ok && choice < (size_t)1 << order; choice++) {
        acb_set_si(a->number, factor);
        for (slong j = 0; j < (slong)order; j++) {
            const bool imaginary = choice >> j & 1;
            for (slong i = 0; i < n; i++)
                arb_set(a->parts + j * width + i, imaginary ? acb_imagref(vector(a, names[j]) + i)
                                                            : acb_realref(vector(a, names[j]) + i));
            if (imaginary)
                acb_mul_onei(a->number, a->number);
            if (_arb_vec_is_zero(directions[j], n))
                acb_zero(a->number);
        }
        a->ok =
            acb_is_zero(a->number) || ball_map_form(a->map, a->point, order, directions, result);
        for (slong i = 0; a->ok && !acb_is_zero(a->number) && i < n; i++)
            acb_addmul_arb(vector(a, SUM) + i, a->number, result + i, a->precision);
    }
}

/* Solves (L^power I - A) h = SUM into the named vector, and clears SUM. For the power 1 the matrix
 * is bordered by q, and the last unknown, which is <p, SUM>, is left in a->number. */
static void resolve(algebra *a, ulong power, int name) {
    const slong n = a->n, size = n + (power == 1);
    acb_mat_t matrix, h;
    acb_mat_init(matrix, size, size);
    acb_mat_init(h, size, 1);
    acb_pow_ui(a->number, a->multiplier, power, a->precision);
    for (slong i = 0; i < n; i++) {
        acb_set(acb_mat_entry(matrix, i, i), a->number);
        for (slong j = 0; j < n; j++)
            acb_sub_arb(acb_mat_entry(matrix, i, j), acb_mat_entry(matrix, i, j),
                        arb_mat_entry(a->linear, i, j), a->precision);
        if (size > n) {
            acb_set(acb_mat_entry(matrix, i, n), vector(a, Q) + i);
            acb_set_si(acb_mat_entry(matrix, n, i), i == a->pivot);
        }
        acb_swap(acb_mat_entry(h, i, 0), vector(a, SUM) + i);
    }
    a->ok = a->ok && acb_mat_solve(h, matrix, h, a->precision);
    for (slong i = 0; i < n; i++)
        acb_set(vector(a, name) + i, acb_mat_entry(h, i, 0));
    acb_set(a->number, acb_mat_entry(h, size - 1, 0));
    acb_mat_clear(h);
    acb_mat_clear(matrix);
}

/* With q real, the Neimark-Sacker sum C(q,q,q*) + 2 B(q,h11) + B(q*,h20) is the flip's too. */
static void compute(algebra *a, point_type type, arb_t coefficient) {
    add_form(a, 1, 2, (const int[]){Q, Q});
    if (type != POINT_LP) {
        resolve(a, 2, H20);
        add_form(a, 1, 2, (const int[]){Q, QC});
        resolve(a, 0, H11);
        add_form(a, 1, 3, (const int[]){Q, Q, QC});
        add_form(a, 2, 2, (const int[]){Q, H11});
        add_form(a, 1, 2, (const int[]){QC, H20});
    }
    resolve(a, 1, H20);
    if (type == POINT_NS)
        acb_div(a->number, a->number, a->multiplier, a->precision);
    arb_div_ui(coefficient, acb_realref(a->number), type == POINT_PD ? 6 : 2, a->precision);
    /* The coefficient is for |q| = 1. */
    acb_dot(a->number, NULL, 0, vector(a, Q), 1, vector(a, QC), 1, a->n, a->precision);
    if (type == POINT_LP) {
        arb_sqrt(acb_realref(a->number), acb_realref(a->number), a->precision);
        arb_abs(coefficient, coefficient);
    }
    arb_div(coefficient, coefficient, acb_realref(a->number), a->precision);
}

bool ball_normal_form(const proof_task *task, ball_map *map, const defining *system, arb_srcptr box,
                      slong precision, arb_t coefficient) {
    const slong n = (slong)task->plugin->variable_count;
    algebra a = {.map = map,
                 .point = box,
                 .n = n,
                 .precision = precision,
                 .vectors = _acb_vec_init(VECTORS * n),
                 .parts = _arb_vec_init(4 * (n + 1))};
    arb_mat_init(a.linear, n, n + 1);
    acb_init(a.multiplier);
    acb_init(a.number);
    a.pivot = defining_eigenpair(system, box, vector(&a, Q), a.multiplier);
    for (slong i = 0; i < n; i++)
        acb_conj(vector(&a, QC) + i, vector(&a, Q) + i);
    /* The resolvents fail at the other strong resonances, but not at 1:4. */
    a.ok = ball_map_jacobian(map, box, a.linear) && !arb_contains_zero(acb_realref(a.multiplier));
    compute(&a, task->point->type, coefficient);
    acb_clear(a.number);
    acb_clear(a.multiplier);
    arb_mat_clear(a.linear);
    _arb_vec_clear(a.parts, 4 * (n + 1));
    _acb_vec_clear(a.vectors, VECTORS * n);
    return a.ok && arb_is_finite(coefficient);
}
