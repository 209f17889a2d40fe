#include "numerics/solve/newton.h"

#include "base/vector.h"
#include "numerics/solve/sundials.h"

#include <stdlib.h>

/* The weight of an equation whose rounding is unknown or zero: only an exact zero passes. */
#define EXACTING 1e120
/* In rounding errors: the largest residual that a solution may have. Less would refuse solutions
 * whose rounding is underestimated; at a stall the residual is of the size of the terms, 1e16. */
#define STALLED_RESIDUAL 1e6
/* The same where the corrections never became small, so that the residual is the only evidence. */
#define STAGNANT_RESIDUAL 100
/* As a part of the scale: what passes for zero where no rounding error is known. It is below the
 * square root of DBL_EPSILON, so that one more step from there would reach rounding level. */
#define NEGLIGIBLE 1e-9
/* The line search aims at a residual of some fifty ulps of the scale. It fails when rounding hides
 * the descent, which is success if the correction was small enough to be polished in two steps. */
#define DAMPED_RESIDUAL 1e-14
#define POLISHABLE 1e-6
/* The first corrections need not shrink: they also undo the prediction's error in stiff directions.
 */
enum { FREE_CORRECTIONS = 2 };
/* From a close guess the digits double, so five iterations do, and after twice that a shorter step
 * is cheaper. From afar, or at a double root, each may gain only one of a double's 53 bits. */
enum { CLOSE_ITERATIONS = 10, FAR_ITERATIONS = 80 };

/* KINSOL gives up after five steps of the longest length in a row. A search that may go far then
 * goes on with a cap that is this much longer, up to FARTHEST scales. */
#define CAP_GROWTH 100
#define FARTHEST 1e30

struct newton {
    newton_system system;
    SUNContext context;
    void *kinsol;
    SUNMatrix matrix; /* empty: the system keeps its own factors */
    SUNLinearSolver linear;
    N_Vector u, u_weights, f_weights, work;

    newton_method method;
    double reach, last_correction, last_residual;
    int corrections;   /* of the present solve */
    size_t iterations; /* of all */
    bool outside;
};

static double weighted_largest(size_t n, const double *v, N_Vector weights) {
    const double *w = NV_DATA_S(weights);
    double most = 0;
    for (size_t i = 0; i < n; i++)
        most = larger(most, fabs(v[i]) * w[i]);
    return most;
}

/* KINSOL would take a NaN for convergence. A positive code makes it halve the step instead. */
static int residual(N_Vector u, N_Vector f, void *data) {
    newton *solver = data;
    const newton_system *system = &solver->system;
    if (!system->residual(system->self, NV_DATA_S(u), NV_DATA_S(f)) ||
        !vector_finite(system->size, NV_DATA_S(f))) {
        solver->outside = true;
        return solver->method == NEWTON_CORRECT ? -1 : 1;
    }
    solver->last_residual = weighted_largest(system->size, NV_DATA_S(f), solver->f_weights);
    return 0;
}

/* The residual's weights follow the iterate, so that KINSOL's test of it is a test against
 * rounding. A line search needs them fixed. */
static int jacobian(N_Vector u, N_Vector f, SUNMatrix matrix, void *data, N_Vector spare,
                    N_Vector other) {
    (void)f, (void)matrix, (void)spare, (void)other;
    newton *solver = data;
    double *rounding = NV_DATA_S(solver->work), *weights = NV_DATA_S(solver->f_weights);
    if (!solver->system.factor(solver->system.self, NV_DATA_S(u), rounding)) {
        solver->outside = true;
        return -1;
    }
    for (size_t i = 0; solver->method != NEWTON_DAMPED && i < solver->system.size; i++)
        weights[i] = 1 / (rounding[i] + 1 / EXACTING);
    return 0;
}

static int linear_solve(SUNLinearSolver linear, SUNMatrix matrix, N_Vector x, N_Vector b,
                        double tolerance) {
    (void)matrix, (void)tolerance;
    newton *solver = linear->content;
    const size_t size = solver->system.size;
    double *correction = NV_DATA_S(x);
    vector_copy(size, NV_DATA_S(b), correction);
    solver->system.solve(solver->system.self, correction);

    const double length = weighted_largest(size, correction, solver->u_weights);
    const bool contracting =
        solver->corrections++ < FREE_CORRECTIONS || length < solver->last_correction;
    solver->last_correction = length;
    solver->iterations++;
    if (!vector_finite(size, correction))
        return -1;
    return solver->method == NEWTON_CORRECT && (length > solver->reach || !contracting) ? -1 : 0;
}

static SUNLinearSolver_Type direct(SUNLinearSolver linear) {
    (void)linear;
    return SUNLINEARSOLVER_DIRECT;
}

static SUNMatrix_ID custom(SUNMatrix matrix) {
    (void)matrix;
    return SUNMATRIX_CUSTOM;
}

static int nothing_to_zero(SUNMatrix matrix) {
    (void)matrix;
    return 0;
}

static bool allocate(newton *solver) {
    if (!sundials_context(&solver->context))
        return false;
    N_Vector *const vectors[] = {&solver->u, &solver->u_weights, &solver->f_weights, &solver->work};
    for (size_t i = 0; i < 4; i++) {
        *vectors[i] = N_VNew_Serial((sunindextype)solver->system.size, solver->context);
        if (!*vectors[i])
            return false;
    }
    solver->matrix = SUNMatNewEmpty(solver->context);
    solver->linear = SUNLinSolNewEmpty(solver->context);
    solver->kinsol = KINCreate(solver->context);
    return solver->matrix && solver->linear && sundials_silence(solver->kinsol);
}

static bool configure(newton *solver) {
    void *kinsol = solver->kinsol;
    solver->matrix->ops->getid = custom;
    solver->matrix->ops->zero = nothing_to_zero;
    solver->linear->content = solver;
    solver->linear->ops->gettype = direct;
    solver->linear->ops->solve = linear_solve;
    return KINInit(kinsol, residual, solver->u) == 0 && KINSetUserData(kinsol, solver) == 0 &&
           KINSetLinearSolver(kinsol, solver->linear, solver->matrix) == 0 &&
           KINSetJacFn(kinsol, jacobian) == 0 && KINSetMaxSetupCalls(kinsol, 1) == 0 &&
           KINSetNoResMon(kinsol, SUNTRUE) == 0 &&
           KINSetScaledStepTol(kinsol, NEWTON_STEP_TOLERANCE) == 0;
}

newton *newton_create(newton_system system) {
    newton *solver = calloc(1, sizeof *solver);
    if (!solver)
        return NULL;
    solver->system = system;
    if (allocate(solver) && configure(solver))
        return solver;
    newton_free(solver);
    return NULL;
}

void newton_free(newton *solver) {
    if (!solver)
        return;
    KINFree(&solver->kinsol);
    SUNLinSolFreeEmpty(solver->linear);
    SUNMatFreeEmpty(solver->matrix);
    N_VDestroy(solver->u);
    N_VDestroy(solver->u_weights);
    N_VDestroy(solver->f_weights);
    N_VDestroy(solver->work);
    if (solver->context)
        SUNContext_Free(&solver->context);
    free(solver);
}

static bool converged(const newton *solver, int code) {
    if (solver->method == NEWTON_DAMPED)
        return code >= 0 || solver->last_correction < POLISHABLE;
    if (code == KIN_SUCCESS || code == KIN_INITIAL_GUESS_OK)
        return true;
    /* A small step alone may be a stall, as where the derivative is infinite. */
    if (code == KIN_STEP_LT_STPTOL)
        return solver->last_correction < NEGLIGIBLE && solver->last_residual < STALLED_RESIDUAL;
    /* Corrections that stagnate at a small residual mean that the rounding was underestimated. */
    return !solver->outside && solver->corrections > FREE_CORRECTIONS &&
           solver->last_residual < STAGNANT_RESIDUAL;
}

/* KINSOL tests an iterate against the rounding of the one before it. After a long step from where
 * the terms are huge, anything passes. Without a derivative, only the scale is left to judge by. */
static bool confirmed(newton *solver, const double *scale, const double *u) {
    const newton_system *system = &solver->system;
    double *f = NV_DATA_S(solver->f_weights), *rounding = NV_DATA_S(solver->work);
    if (!system->residual(system->self, u, f))
        return false;
    const bool known = system->factor(system->self, u, rounding);
    for (size_t i = 0; i < system->size; i++)
        if (!(fabs(f[i]) <=
              (known ? STALLED_RESIDUAL * rounding[i] + 1 / EXACTING : NEGLIGIBLE * scale[i])))
            return false;
    return true;
}

newton_outcome newton_solve(newton *solver, newton_method method, const double *scale, double reach,
                            double *u) {
    static const long iterations[] = {[NEWTON_CORRECT] = CLOSE_ITERATIONS,
                                      [NEWTON_PLAIN] = FAR_ITERATIONS,
                                      [NEWTON_DAMPED] = FAR_ITERATIONS};
    const size_t size = solver->system.size;
    const bool damped = method == NEWTON_DAMPED;
    for (size_t i = 0; i < size; i++) {
        NV_DATA_S(solver->u)[i] = u[i];
        NV_DATA_S(solver->u_weights)[i] = 1 / scale[i];
        NV_DATA_S(solver->f_weights)[i] = damped ? 1 / scale[i] : EXACTING;
    }
    solver->method = method;
    solver->reach = reach;
    solver->corrections = 0;
    solver->last_correction = solver->last_residual = INFINITY;
    solver->outside = false;
    KINSetNumMaxIters(solver->kinsol, iterations[method]);
    KINSetFuncNormTol(solver->kinsol, damped ? DAMPED_RESIDUAL : 1);
    /* KINSOL raises a cap below 1 to 1, so linear_solve enforces the corrector's. */
    double cap = larger(1, reach * sqrt((double)size));
    int code = 0;
    do {
        KINSetMaxNewtonStep(solver->kinsol, cap);
        code = KINSol(solver->kinsol, solver->u, damped ? KIN_LINESEARCH : KIN_NONE,
                      solver->u_weights, solver->f_weights);
        cap *= CAP_GROWTH;
    } while (code == KIN_MXNEWT_5X_EXCEEDED && method != NEWTON_CORRECT && reach > 1 &&
             cap < FARTHEST);
    vector_copy(size, NV_DATA_S(solver->u), u);
    if (converged(solver, code) && (method != NEWTON_PLAIN || confirmed(solver, scale, u)))
        return NEWTON_CONVERGED;
    return solver->outside ? NEWTON_OUTSIDE : NEWTON_FAILED;
}

size_t newton_iterations(const newton *solver) {
    return solver->iterations;
}
