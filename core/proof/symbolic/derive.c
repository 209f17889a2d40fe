/* The module's entry: from the model to its fixed points, their conditions, and their text. */
#include "proof/symbolic/symbolic.h"

#include "proof/symbolic/conditions.h"
#include "proof/symbolic/fixed_points.h"
#include "proof/symbolic/printing.h"

#include <math.h>
#include <string.h>

#define AT_LIMIT "the algebra reached its limit on degree, size or work"

typedef struct derivation {
    const symbolic_task *task;
    field_map map;
    printer *printing;
    arena *memory;
    bool limited;
} derivation;

static bool read_map(derivation *d, failure *why) {
    const symbolic_task *task = d->task;
    const map_request request = {task->plugin, task->values, task->parameter_texts,
                                 task->kept,   task->watch,  task->signs};
    return field_map_read(&request, &d->map, why);
}

static void close_field(derivation *d) {
    if (d->map.in && d->map.in->memory.failed)
        d->memory->failed = true;
    field_free(d->map.in);
    flint_cleanup();
}

/* A map that is merely too large for the algebra is no bad input. */
static const char *find_refusal(const symbolic_task *task, arena *memory) {
    derivation d = {.task = task, .memory = memory};
    failure why;
    const bool refused = !read_map(&d, &why) && !(d.map.in && d.map.in->refusals);
    close_field(&d);
    return refused ? arena_format(memory, "%s", why.message) : NULL;
}

static const char *lasting(derivation *d, const char *formula) {
    d->limited = d->limited || !formula;
    return formula ? arena_copy(d->memory, formula, strlen(formula)) : NULL;
}

typedef const char *(*print_method)(printer *p, const quotient *a);

static formula_list printed(derivation *d, size_t count, const quotient *const *items,
                            print_method print) {
    const formula_list list = {ARENA_NEW(d->memory, const char *, count), count, true};
    for (size_t i = 0; i < count; i++)
        if (!list.items || !(list.items[i] = lasting(d, print(d->printing, items[i]))))
            return (formula_list){0};
    return list;
}

static formula_list printed_list(derivation *d, quotient_list list) {
    return printed(d, list.count, list.items, print_quotient);
}

static const char *characteristic_text(derivation *d, const point_conditions *found) {
    const char *product = found->factor_count ? "" : NULL;
    for (size_t k = 0; product && k < found->factor_count; k++) {
        const characteristic_factor *one = &found->factors[k];
        const char *own = lasting(
            d, print_polynomial(d->printing, one->degree, one->coefficients, d->task->multiplier));
        if (!own)
            return NULL;
        const bool bare = (found->factor_count == 1 && one->multiplicity == 1) ||
                          strcmp(own, d->task->multiplier) == 0;
        product = arena_format(d->memory, bare ? "%s%s%s" : "%s%s(%s)", product, k ? "*" : "", own);
        if (product && one->multiplicity > 1)
            product = arena_format(d->memory, "%s^%zu", product, one->multiplicity);
    }
    return product;
}

static bool hold_in_run(quotient_list conditions) {
    for (size_t i = 0; i < conditions.count; i++)
        if (!(value_in_run(conditions.items[i]) > 0))
            return false;
    return true;
}

static const double *solution_values(derivation *d, const solved_point *point,
                                     const threshold_condition *found) {
    double *values = arena_doubles(d->memory, found->solutions.count);
    for (size_t i = 0; values && i < found->solutions.count; i++) {
        double *own = &d->map.in->symbols[d->map.in->variable_count + d->task->parameter].value;
        const double given = *own, value = value_in_run(found->solutions.items[i]);
        *own = value;
        values[i] = hold_in_run(found->provided) && hold_in_run(point->provided) &&
                            value * d->task->signs[d->task->parameter] >= 0
                        ? value
                        : (double)NAN;
        *own = given;
    }
    return values;
}

static void print_thresholds(derivation *d, const solved_point *point, threshold_list found,
                             point_formulas *to) {
    to->thresholds = ARENA_NEW(d->memory, threshold_formulas, found.count);
    for (size_t i = 0; to->thresholds && i < found.count; i++) {
        const threshold_condition *one = &found.items[i];
        const threshold_formulas made = {
            one->type, lasting(d, print_either_sign(d->printing, one->equation)),
            printed_list(d, one->solutions), printed_list(d, one->provided),
            solution_values(d, point, one)};
        if (made.equation && made.provided.known)
            to->thresholds[to->threshold_count++] = made;
    }
    to->thresholds_known = found.whole && to->threshold_count == found.count;
}

/* False if the point itself is too long to write. */
static bool describe(derivation *d, const solved_point *point, point_formulas *to) {
    field *f = d->map.in;
    const size_t n = f->variable_count;
    f->work_left = USUAL_WORK;
    *to = (point_formulas){
        .state = printed(d, n, point->values.of, print_quotient),
        .equations = printed(d, point->equations.count, point->equations.items, print_either_sign),
        .continuum = point->dimension > 0};
    if (!to->state.known || !to->equations.known)
        return false;
    point_conditions found;
    conditions_find(&d->map, point, d->task->parameter, &found);
    if (f->stopped) /* its lists may have gaps */
        return true;
    d->limited = d->limited || found.limited;
    to->singular = !found.has_jacobian && !found.limited;
    f->work_left = USUAL_WORK;
    to->feasible = printed_list(d, found.feasible);
    if (found.has_stable)
        to->stable = printed_list(d, found.stable);
    print_thresholds(d, point, found.thresholds, to);
    if (found.has_jacobian)
        to->jacobian = printed(d, n * n, found.jacobian, print_entry);
    to->characteristic = characteristic_text(d, &found);
    return true;
}

static formula_list assumed_positive(const symbolic_task *task, arena *memory) {
    const size_t m = task->plugin->parameter_count;
    formula_list list = {ARENA_NEW(memory, const char *, m), 0, true};
    for (size_t j = 0; list.items && j < m; j++)
        if (task->signs[j])
            list.items[list.count++] = arena_format(memory, "%s%s", task->signs[j] < 0 ? "-" : "",
                                                    task->plugin->parameter_names[j]);
    return list;
}

static void describe_all(derivation *d, symbolic_result *result) {
    field *f = d->map.in;
    const size_t solved_for = d->task->parameter, refusals = f->refusals;
    f->work_left = USUAL_WORK;
    f->task = "solving for fixed points";
    const solution_list solved = fixed_points_solve(&d->map);
    d->limited = solved.doubt && f->refusals > refusals;
    d->printing =
        printer_create(f, solved_for == NOT_FOUND ? NOT_FOUND : f->variable_count + solved_for);
    result->points = ARENA_NEW(d->memory, point_formulas, solved.count);
    f->task = "deriving conditions";
    for (size_t i = 0; d->printing && result->points && i < solved.count; i++)
        result->point_count += describe(d, &solved.items[i], &result->points[result->point_count]);
    result->whole = !solved.doubt && result->point_count == solved.count;
    result->doubt = solved.doubt ? lasting(d, solved.doubt) : result->whole ? NULL : AT_LIMIT;
    result->limit = d->limited && !f->stopped ? AT_LIMIT : NULL;
}

static symbolic_result derive_all(const symbolic_task *task, arena *memory) {
    derivation d = {.task = task, .memory = memory};
    symbolic_result result = {.positive = assumed_positive(task, memory),
                              .multiplier = task->multiplier};
    failure why;
    if (read_map(&d, &why))
        describe_all(&d, &result);
    else
        result.limit = result.doubt = arena_format(memory, "%s", why.message);
    close_field(&d);
    return result;
}

const deriver bifmap_deriver = {find_refusal, derive_all};
