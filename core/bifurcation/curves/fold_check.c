#include "bifurcation/curves/fold_check.h"

#include "base/vector.h"
#include "bifurcation/curves/branch_point_system.h"
#include "bifurcation/curves/curve_newton.h"
#include "bifurcation/cycles/multipliers.h"
#include "bifurcation/cycles/sameness.h"
#include "bifurcation/cycles/shifts.h"
#include "bifurcation/diagram/cycle_curve.h"

/* A fold's equations are singular at a branch point, and Newton's method stops short of it by a
 * root of the rounding error: 1e-8 of the scales at a transcritical point, 1e-5 at a pitchfork, and
 * 1e-3 at a degenerate one. A greater push is a fold's, with no more work. */
#define PLAIN_PUSH 1e-2
/* No branch point is found where several multipliers cross together. A push below this is taken
 * for such a place, if a second multiplier is as near to 1. */
#define NO_PUSH 1e-6
/* How far the curve of a branch point is sought, as a part of the scales. The first shows even an
 * imperfection of high order; the second is for a curve that turns sharply. */
static const double steps_off[] = {1e-2, -1e-2, 1e-4, -1e-4};
/* The rows of a curve that are checked. Each costs about as much as one step. */
enum { CHECKED_ROWS = 5 };

static double *copy_of(const entrance *at, const double *u, arena *memory) {
    return arena_copy(memory, u, cycle_size(&at->spec) * sizeof *u);
}

static bool solve_branch_point(entrance *at, const double *normal, arena *memory) {
    curve_newton *solver = curve_newton_create(memory, at);
    const bool solved = solver && curve_newton_solve(solver, normal, at->u);
    curve_newton_free(solver);
    return solved;
}

/* Makes zero the variables that are all but zero, if the map keeps them so. */
static void enter_planes(const entrance *at, arena *memory) {
    const size_t n = at->spec.plugin->variable_count, k = at->spec.period;
    shooting *equations = shooting_create(memory, at->spec);
    double *inside = copy_of(at, at->u, memory);
    if (memory->failed)
        return;
    for (size_t i = 0; i < n; i++)
        if (cycle_extent(n, k, inside, i) < same_within(SAME_SOLUTION, 0) * at->scale[i])
            cycle_fill(n, k, i, 0, inside);
    const bool *held = shooting_hold_planes(equations, inside, at->scale);
    for (size_t i = 0; i < n; i++)
        if (held[i])
            cycle_fill(n, k, i, 0, at->u);
}

bool branch_point_settle(entrance *at, const double *normal, arena *memory) {
    entrance moved = *at;
    moved.point.type = POINT_BP;
    moved.u = copy_of(at, at->u, memory);
    if (!moved.u || !solve_branch_point(&moved, normal, memory))
        return false;
    enter_planes(&moved, memory);
    vector_copy(cycle_size(&at->spec), moved.u, at->u);
    at->point.type = POINT_BP;
    return true;
}

bool branch_point_persists(const entrance *at, arena *memory) {
    const size_t size = cycle_size(&at->spec);
    double *tangent = arena_doubles(memory, size), *normal = arena_doubles(memory, size),
           *beside = arena_doubles(memory, size);
    curve_newton *solver = memory->failed ? NULL : curve_newton_create(memory, at);
    const bool aimed = solver && curve_newton_tangent(solver, at->u, tangent);
    bool found = false;
    for (size_t i = 0; aimed && i < size; i++)
        normal[i] = tangent[i] / at->scale[i] / at->scale[i];
    for (size_t i = 0; aimed && !found && i < COUNT_OF(steps_off); i++) {
        vector_step(size, at->u, steps_off[i], tangent, beside);
        found = curve_newton_solve(solver, normal, beside);
    }
    curve_newton_free(solver);
    return found;
}

/* A true fold may lie close to a branch point, as at a backward bifurcation. Then the equations do
 * not hold halfway between them. */
static bool is_same_point(const entrance *fold, const entrance *crossing, arena *memory) {
    const double distance = cycle_curve_distance(&fold->spec, fold->u, crossing->u, fold->scale);
    double *middle = copy_of(fold, fold->u, memory);
    for (size_t i = 0; middle && i < cycle_size(&fold->spec); i++)
        middle[i] = (middle[i] + crossing->u[i]) / 2;
    return distance < same_within(SAME_SOLUTION, 0) ||
           (distance < PLAIN_PUSH && middle &&
            holds_along_eigenvector(memory, &fold->spec, crossing->u, middle, fold->scale));
}

static bool has_second_multiplier(const entrance *at, arena *memory) {
    const multiplier *all = multipliers_of_cycle(memory, &at->spec, at->u, at->scale);
    size_t count = 0;
    for (size_t i = 0; all && i < at->spec.plugin->variable_count; i++)
        count += multiplier_gap(&all[i], 1) < NO_PUSH;
    return count > 1;
}

static fold_verdict judge(entrance *at, arena *memory) {
    const double push = parameter_push(memory, &at->spec, at->u, at->scale);
    if (!(push < PLAIN_PUSH))
        return VERDICT_FOLD;
    entrance crossing = *at;
    crossing.u = copy_of(at, at->u, memory);
    if (!crossing.u || !branch_point_settle(&crossing, NULL, memory))
        return push < NO_PUSH && has_second_multiplier(at, memory) ? VERDICT_SINGULAR
                                                                   : VERDICT_FOLD;
    if (!is_same_point(at, &crossing, memory))
        return VERDICT_FOLD;
    vector_copy(cycle_size(&at->spec), crossing.u, at->u);
    at->point.type = POINT_BP;
    return VERDICT_BRANCH_POINT;
}

/* A rare species is measured against its own size, and then seems far from its plane however rare
 * it is. So a fold is judged once more, in the variables' typical sizes. */
fold_verdict fold_check(const plane_study *p, entrance *at, arena *memory) {
    const fold_verdict verdict = judge(at, memory);
    const size_t n = at->spec.plugin->variable_count;
    entrance coarse = *at;
    coarse.point.scale = coarse.scale = copy_of(at, at->scale, memory);
    bool rare = false;
    for (size_t i = 0; coarse.scale && i < n; i++)
        if (at->scale[i] < PLAIN_PUSH * p->typical[i]) {
            cycle_fill(n, at->spec.period, i, p->typical[i], coarse.scale);
            rare = true;
        }
    if (verdict == VERDICT_BRANCH_POINT || !rare || judge(&coarse, memory) != VERDICT_BRANCH_POINT)
        return verdict;
    vector_copy(cycle_size(&at->spec), coarse.scale, at->scale);
    at->point.scale = at->scale;
    at->point.type = POINT_BP;
    return VERDICT_BRANCH_POINT;
}

static entrance fold_at(const cycle_spec *spec, const double *u, const double *scale,
                        arena *memory) {
    entrance at = {.point = {.type = POINT_LP, .period = spec->period}, .spec = *spec};
    at.u = copy_of(&at, u, memory);
    at.scale = copy_of(&at, scale, memory);
    return at;
}

double branch_point_distance(const cycle_spec *spec, const double *u, const double *scale,
                             arena *memory) {
    entrance at = fold_at(spec, u, scale, memory);
    return !memory->failed && branch_point_settle(&at, NULL, memory)
               ? cycle_curve_distance(spec, u, at.u, scale)
               : (double)INFINITY;
}

static bool row_is_fold(const plane_study *p, const entrance *at, const double *row) {
    arena memory = {0};
    entrance own = fold_at(&at->spec, row, at->scale, &memory);
    const bool fold = memory.failed || fold_check(p, &own, &memory) == VERDICT_FOLD;
    study_release(p->s, &memory);
    return fold;
}

/* A fold curve may touch a curve of branch points, and its rows crowd there. So rows that fail show
 * a fault only if they lie apart, or if none passes. */
void fold_check_curve(const plane_study *p, const entrance *at, const path *rows,
                      const char *name) {
    const size_t count = path_count(rows);
    const double *first = NULL;
    size_t failures = 0;
    bool apart = false;
    for (size_t i = 0; i < CHECKED_ROWS && count; i++) {
        const double *row = path_row(rows, (2 * i + 1) * count / CHECKED_ROWS / 2);
        if (row_is_fold(p, at, row))
            continue;
        first = failures++ ? first : row;
        for (size_t j = cycle_states(&at->spec); j < rows->size; j++)
            apart = apart || fabs(row[j] - first[j]) > TOUCH_BLUR * at->scale[j];
    }
    if (apart || failures == CHECKED_ROWS)
        notes_warn(p->s->warnings, WARNING_CHECK_FAILED,
                   "%s, near %s: neither parameter moves the equations along the left "
                   "eigenvector, so these rows may be branch points and not folds",
                   name, cycle_curve_position(&at->spec, first).text);
}
