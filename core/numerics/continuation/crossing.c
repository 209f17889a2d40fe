#include "numerics/continuation/crossing.h"

#include "base/vector.h"

/* In scaled length, the gap that is bridged. It is a thousand times Newton's tolerance, so that the
 * points beside it are clearly on their sides, and its square is far below rounding. */
#define GAP (1e3 * NEWTON_STEP_TOLERANCE)
/* A step covers this part of the way to a border. The rest allows for the curve's bending. */
#define APPROACH 0.98
/* Steps shrink no further than this for a border that is only approached: where the curve touches
 * one they would never get past. The depth of so short a dip, its square, is a point's own error.
 */
#define NARROWEST_DIP 1e-6
/* The far side's tangent may be normal to the near side's, so the first guess at it is tilted. */
#define TILT 0.1
/* A curve that leaves at a shallow angle needs a longer way to get clear of the border. */
enum { DEPARTURES = 3, LENGTHENING = 30 };

struct crossing {
    corrector *c;
    recorder *r;
    const metric *lengths;
    const curve *shape;
    sample near, far;
    double *ahead, *place;
};

crossing *crossing_create(arena *memory, corrector *c, recorder *r) {
    crossing *x = ARENA_NEW(memory, crossing, 1);
    if (!x)
        return NULL;
    const metric *lengths = corrector_metric(c);
    *x = (crossing){.c = c,
                    .r = r,
                    .lengths = lengths,
                    .shape = lengths->shape,
                    .ahead = arena_doubles(memory, lengths->shape->size),
                    .place = arena_doubles(memory, lengths->shape->size)};
    sample_init(&x->near, memory, x->shape);
    sample_init(&x->far, memory, x->shape);
    return memory->failed ? NULL : x;
}

static double gap_at(const sample *point) {
    return GAP + BEYOND_NOISE * point->uncertainty;
}

static double short_of_dips(crossing *x, const sample *present, double length) {
    const fence *borders = x->shape->borders;
    const double sight = length / APPROACH + gap_at(present);
    vector_step(x->shape->size, present->u, sight, present->tangent, x->ahead);
    const double clear = APPROACH * sight * borders->clearance(borders->self, x->ahead);
    return smaller(length, larger(clear, NARROWEST_DIP + gap_at(present)));
}

double crossing_room(crossing *x, const sample *present, double length) {
    const fence *borders = x->shape->borders;
    if (!borders)
        return length;
    length = short_of_dips(x, present, length);
    const double gap = gap_at(present), sight = length / APPROACH + gap;
    vector_step(x->shape->size, present->u, sight, present->tangent, x->ahead);
    const border_hit hit = borders->meet(borders->self, x->ahead, x->near.u, x->far.u);
    if (hit == BORDER_NONE)
        return length;
    vector_step(x->shape->size, x->near.u, -1, present->u, x->ahead);
    const double distance = metric_length(x->lengths, x->ahead);
    return distance <= gap ? 0 : smaller(length, smaller(APPROACH * distance, distance - gap / 2));
}

static bool far_tangent(crossing *x, const sample *present) {
    for (size_t i = 0; i < x->shape->size; i++)
        x->ahead[i] = present->tangent[i] + TILT * x->lengths->scale[i] * scatter(5, i);
    corrector_aim(x->c, x->ahead);
    if (!corrector_examine(x->c, NULL, NULL, 0, &x->far))
        return false;
    corrector_aim(x->c, x->far.tangent);
    return corrector_examine(x->c, NULL, NULL, 0, &x->far);
}

/* Of the two ways along the far side's tangent, one leads into the far side. */
static bool depart(crossing *x, const sample *present, sample *beyond) {
    const fence *borders = x->shape->borders;
    double length = larger(gap_at(present), gap_at(&x->far));
    for (int attempt = 0; attempt < 2 * DEPARTURES; attempt++) {
        corrector_aim(x->c, x->far.tangent);
        vector_step(x->shape->size, x->place, length, x->far.tangent, beyond->u);
        if (corrector_correct_anywhere(x->c, length / 2, beyond->u) == NEWTON_CONVERGED &&
            borders->meet(borders->self, beyond->u, NULL, NULL) == BORDER_CORNER &&
            corrector_examine(x->c, NULL, NULL, 0, beyond) &&
            metric_turn(x->lengths, x->far.tangent, beyond->tangent) < MAX_TURN)
            return true;
        vector_scale(x->shape->size, -1, x->far.tangent);
        length *= attempt % 2 ? LENGTHENING : 1;
    }
    return false;
}

end_reason crossing_pass(crossing *x, const sample *present, sample *beyond) {
    const curve *shape = x->shape;
    const fence *borders = shape->borders;
    vector_step(shape->size, present->u, 2 * gap_at(present), present->tangent, x->ahead);
    const border_hit hit = borders->meet(borders->self, x->ahead, x->near.u, x->far.u);
    for (size_t i = 0; i < shape->size; i++)
        x->place[i] = x->near.u[i] + (x->far.u[i] - x->near.u[i]) / 2;
    vector_copy(shape->size, x->near.u, x->ahead);
    if (!corrector_examine(x->c, present, present, 0, &x->near)) {
        sample_copy(shape, present, &x->near);
        vector_copy(shape->size, x->ahead, x->near.u);
    }
    const double error = 2 * present->uncertainty + FEW_ULPS;
    limit edge;
    if (recorder_limit(x->r, present->u, x->place, &edge))
        return edge.reason;
    if (hit != BORDER_CORNER || !shape->methods->collide) {
        const end_reason end = recorder_add_if_room(x->r, &x->near, 0);
        return end != END_NONE ? end : hit == BORDER_JUMP ? END_JUMP : END_BORDER;
    }
    const bool goes_on = far_tangent(x, present) && depart(x, present, beyond);
    recorder_snap(x->r, error, x->place);
    vector_copy(shape->size, x->place, x->near.u);
    event found = {
        .at = x->near, .offset_error = error, .error = error * x->lengths->scale[shape->size - 1]};
    end_reason end = goes_on ? END_NONE : END_BORDER;
    const unsigned label = shape->methods->collide(shape->self, &found, goes_on ? &x->far : NULL,
                                                   x->lengths->scale, &end);
    const end_reason full = recorder_add_if_room(x->r, &x->near, label);
    if (full != END_NONE || end != END_NONE)
        return full != END_NONE ? full : end;
    return recorder_limit(x->r, x->place, beyond->u, &edge) ? edge.reason
                                                            : recorder_add_if_room(x->r, beyond, 0);
}
