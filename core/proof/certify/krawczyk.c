#include "proof/certify/krawczyk.h"

enum { MAX_ITERATIONS = 40 };

typedef struct krawczyk_work {
    arb_ptr middle, g;
    arb_mat_t jacobian, inverse, column, step;
} krawczyk_work;

static void workspace_init(krawczyk_work *w, slong size) {
    w->middle = _arb_vec_init(size);
    w->g = _arb_vec_init(size);
    arb_mat_init(w->jacobian, size, size);
    arb_mat_init(w->inverse, size, size);
    arb_mat_init(w->column, size, 1);
    arb_mat_init(w->step, size, 1);
}

static void workspace_clear(krawczyk_work *w, slong size) {
    _arb_vec_clear(w->middle, size);
    _arb_vec_clear(w->g, size);
    arb_mat_clear(w->jacobian);
    arb_mat_clear(w->inverse);
    arb_mat_clear(w->column);
    arb_mat_clear(w->step);
}

/* With m the box's middle, sets an exact matrix Y near the inverse of G'(m), and encloses Y G(m).
 */
static verdict newton_step(const ball_system *system, arb_srcptr box, krawczyk_work *w) {
    for (slong i = 0; i < system->size; i++)
        arb_get_mid_arb(w->middle + i, box + i);
    if (!system->evaluate(system->self, w->middle, w->g, w->jacobian))
        return VERDICT_NOT_SMOOTH;
    if (!arb_mat_approx_inv(w->inverse, w->jacobian, system->precision))
        return VERDICT_UNDECIDED;
    arb_mat_get_mid(w->inverse, w->inverse);
    for (slong i = 0; i < system->size; i++)
        arb_set(arb_mat_entry(w->column, i, 0), w->g + i);
    arb_mat_mul(w->step, w->inverse, w->column, system->precision);
    return VERDICT_YES;
}

verdict krawczyk_refine(const ball_system *system, arb_ptr box) {
    krawczyk_work w;
    workspace_init(&w, system->size);
    verdict result = VERDICT_YES;
    bool settled = false;
    for (int iteration = 0; iteration < MAX_ITERATIONS && !settled && result == VERDICT_YES;
         iteration++) {
        result = newton_step(system, box, &w);
        settled = true;
        for (slong i = 0; result == VERDICT_YES && i < system->size; i++) {
            arf_ptr correction = arb_midref(arb_mat_entry(w.step, i, 0));
            arf_sub(arb_midref(box + i), arb_midref(box + i), correction, system->precision,
                    ARF_RND_NEAR);
            arf_mul_2exp_si(correction, correction, 4);
            settled = settled && arf_cmpabs_mag(correction, arb_radref(box + i)) < 0;
            /* An iteration that runs away would soon need numbers of any size. */
            result = arf_cmpabs_2exp_si(correction, 2000) < 0 ? result : VERDICT_UNDECIDED;
        }
    }
    workspace_clear(&w, system->size);
    return settled ? result : VERDICT_UNDECIDED;
}

/* Krawczyk's operator is K = m - Y G(m) + (I - Y G'(X)) (X - m). If K lies in the interior of X,
 * then X holds exactly one zero, and it is in K. */
static verdict contract(const ball_system *system, arb_ptr box, krawczyk_work *w) {
    const slong size = system->size, precision = system->precision;
    if (!system->evaluate(system->self, box, w->g, w->jacobian))
        return VERDICT_NOT_SMOOTH;
    arb_mat_mul(w->jacobian, w->inverse, w->jacobian, precision);
    for (slong i = 0; i < size; i++) {
        arb_sub_ui(arb_mat_entry(w->jacobian, i, i), arb_mat_entry(w->jacobian, i, i), 1,
                   precision);
        arb_sub(arb_mat_entry(w->column, i, 0), box + i, w->middle + i, precision);
    }
    arb_mat_mul(w->column, w->jacobian, w->column, precision);
    arb_mat_add(w->step, w->step, w->column, precision);
    for (slong i = 0; i < size; i++) {
        arb_sub(w->middle + i, w->middle + i, arb_mat_entry(w->step, i, 0), precision);
        if (!arb_is_finite(w->middle + i) || !arb_contains_interior(box + i, w->middle + i))
            return VERDICT_UNDECIDED;
    }
    _arb_vec_set(box, w->middle, size);
    return VERDICT_YES;
}

verdict krawczyk_prove(const ball_system *system, arb_ptr box) {
    krawczyk_work w;
    workspace_init(&w, system->size);
    verdict result = newton_step(system, box, &w);
    if (result == VERDICT_YES)
        result = contract(system, box, &w);
    workspace_clear(&w, system->size);
    return result;
}
