#include "numerics/continuation/metric.h"

#include "base/vector.h"

#include <float.h>

/* A variable near zero is measured against its change over this part of the range. */
#define TRAVEL 0.2
/* Asking for the least scales costs a Jacobian. At a point less uncertain than this, every variable
 * is far above its noise. */
#define NOISY (50 * DBL_EPSILON)
/* The travel is infinite at a fold, so at the start it counts for at most this many times the
 * group's size. With less, a variable that starts near zero is followed in tiny relative steps;
 * with more, a start near a fold is measured so coarsely that the fold looks like a corner. */
#define FIRST_TRAVEL_CAP 300
/* The same further on, where the scale so far is a better guide and is allowed too. */
#define TRAVEL_CAP 3
/* A scale's relative change for a unit of length. At 1 it would only just keep up with a variable
 * that decays exponentially; a much faster change would itself bend the scaled curve. */
#define SCALE_RATE 3
/* A weight is 1 / scale^2, which stays a normal double between these. */
#define LEAST_SCALE 1e-100
#define GREATEST_SCALE 1e150
/* Stands in for a parameter speed of zero. A travel beyond ENDLESS, which is halfway to its inverse
 * in orders of magnitude, comes from dividing by it and says nothing of the group's size. */
#define LEAST_SPEED 1e-100
#define ENDLESS 1e50
/* A parameter's scale is at most this many times its value, so that the usual longest step changes
 * it by a tenth. More would hurry through the low end of a wide range; less would take the uniform
 * steps away from ordinary ranges such as [0.2, 4]. */
#define RELATIVE_RANGE 20

/* A counting sort of the states by group. */
static void list_members(metric *m) {
    const curve *shape = m->shape;
    for (size_t i = 0; i < curve_states(shape); i++)
        m->first[shape->group[i]]++;
    for (size_t g = 0; g < shape->group_count; g++)
        m->first[g + 1] += m->first[g];
    for (size_t i = curve_states(shape); i-- > 0;)
        m->members[--m->first[shape->group[i]]] = i;
}

void metric_init(metric *m, arena *memory, const curve *shape, const course *route) {
    *m = (metric){.shape = shape,
                  .route = route,
                  .scale = arena_doubles(memory, shape->size),
                  .weight = arena_doubles(memory, shape->size),
                  .least = arena_doubles(memory, shape->group_count),
                  .members = ARENA_NEW(memory, size_t, curve_states(shape)),
                  .first = ARENA_NEW(memory, size_t, shape->group_count + 1)};
    if (!memory->failed)
        list_members(m);
}

static double largest_member(const metric *m, const double *v, size_t group) {
    double most = 0;
    for (size_t j = m->first[group]; j < m->first[group + 1]; j++)
        most = larger(most, fabs(v[m->members[j]]));
    return most;
}

static void set_group_scale(metric *m, size_t group, double scale) {
    const size_t groups = m->shape->group_count, count = m->first[group + 1] - m->first[group];
    scale = clamp(scale, LEAST_SCALE, GREATEST_SCALE);
    /* `groups` cancels, but for its rounding, on which the last digits of every row depend. */
    const double weight = (double)groups / ((double)(groups * count) * scale * scale);
    for (size_t j = m->first[group]; j < m->first[group + 1]; j++) {
        m->scale[m->members[j]] = scale;
        m->weight[m->members[j]] = weight;
    }
}

static void ask_least_scales(metric *m, const double *u) {
    if (m->route->least_scales)
        m->route->least_scales(m->route->gauge, u, m->least);
}

/* A range that spans orders of magnitude on one side of zero is crossed in relative steps. */
static void set_parameter_scales(metric *m, const double *u) {
    for (size_t i = curve_states(m->shape); i < m->shape->size; i++) {
        const double lower = m->route->lower[i], upper = m->route->upper[i];
        double scale = upper - lower;
        if (lower > 0 || upper < 0)
            scale = smaller(scale,
                            RELATIVE_RANGE * larger(fabs(u[i]), smaller(fabs(lower), fabs(upper))));
        if (m->route->logarithmic >> (i - curve_states(m->shape)) & 1U)
            scale = larger(u[i], lower) * smaller(log(upper / lower), RELATIVE_RANGE);
        m->scale[i] = scale;
        m->weight[i] = 1 / (scale * scale);
    }
}

double metric_parameter_speed(const metric *m, const double *tangent) {
    double speed = 0;
    for (size_t i = curve_states(m->shape); i < m->shape->size; i++)
        speed = larger(speed, fabs(tangent[i]) / m->scale[i]);
    return speed;
}

static double travel(const metric *m, const double *tangent, size_t group) {
    return TRAVEL * largest_member(m, tangent, group) /
           larger(metric_parameter_speed(m, tangent), LEAST_SPEED);
}

void metric_begin(metric *m, const double *u, const double *tangent) {
    set_parameter_scales(m, u);
    ask_least_scales(m, u);
    for (size_t i = 0; i < m->shape->group_count; i++) {
        const double size = largest_member(m, u, i);
        const double given = m->route->scale ? m->route->scale[i] : 0;
        const double known = larger(larger(size, m->least[i]), given);
        /* Where the travel is mere rounding, the group is still at zero and has no size yet. */
        const double moved = tangent ? travel(m, tangent, i) : 0;
        const double scale =
            known > 0 ? larger(known, smaller(moved, FIRST_TRAVEL_CAP * size)) : moved;
        set_group_scale(m, i, scale > 0 && scale < ENDLESS ? scale : larger(known, known == 0));
    }
}

/* Scales change by no more than a few times the step, so that the geometry stays smooth. One that
 * is below its variable's noise may double, since such a variable has no geometry. */
void metric_follow(metric *m, sample *point, double step) {
    const double rate = 1 + SCALE_RATE * step;
    const bool noisy = point->uncertainty > NOISY;
    if (noisy)
        ask_least_scales(m, point->u);
    for (size_t i = 0; i < m->shape->group_count; i++) {
        const double old = m->scale[m->members[m->first[i]]], size = largest_member(m, point->u, i);
        const double wanted = smaller(travel(m, point->tangent, i), larger(old, TRAVEL_CAP * size));
        const double least = larger(size, noisy ? smaller(m->least[i], 2 * old) : 0);
        if (least > 0 || wanted > 0)
            set_group_scale(m, i, larger(least, clamp(wanted, old / rate, old * rate)));
    }
    set_parameter_scales(m, point->u);
    metric_normalise(m, point->tangent);
}

double metric_dot(const metric *m, const double *a, const double *b) {
    double sum = 0;
    for (size_t i = 0; i < m->shape->size; i++)
        sum += m->weight[i] * a[i] * b[i];
    return sum;
}

double metric_length(const metric *m, const double *v) {
    return sqrt(metric_dot(m, v, v));
}

void metric_normalise(const metric *m, double *v) {
    vector_scale(m->shape->size, 1 / metric_length(m, v), v);
}

double metric_turn(const metric *m, const double *a, const double *b) {
    return sqrt(larger(0, 2 - 2 * metric_dot(m, a, b)));
}
