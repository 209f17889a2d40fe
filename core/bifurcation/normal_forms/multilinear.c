#include "bifurcation/normal_forms/multilinear.h"

#include "base/vector.h"
#include "model/evaluation/evaluator.h"
#include "numerics/solve/shifted.h"

#include <float.h>

/* The sums of lower order, two as a rule, have errors of the same relative size as the last. */
enum { ERROR_FACTOR = 3 };
/* A divisor must be this many times its error. That of exact forms is mere rounding, and needs room
 * for the error of the point itself. */
enum { DIVISOR_OF_EXACT = 10000, DIVISOR_OF_DIFFERENCES = 10 };
/* A singular value below this part of the matrix is zero, since a double multiplier is known only
 * to the root of the machine epsilon. */
#define SINGULAR 1e-7
/* A smaller one is zero in any case: where A - I vanishes as a whole, the error of the point is all
 * that is left of it. */
#define VANISHED 1e-11

/* The vectors form a chain, which grows as a formula needs and is used again after forms_begin. */
typedef struct scratch_vector {
    struct scratch_vector *next;
    double complex *entries;
} scratch_vector;

struct forms {
    size_t n, k;
    bool exact;
    uint64_t blur; /* the trial whose rounding the eigenvectors get, or 0 */
    cycle_site at;
    evaluator *map;
    jet *series;
    const resolvents *sparse; /* NULL, or in place of the next four */
    shifted *system;
    double *linear, *block, *product; /* A - I, and room to form it */
    double *scale, *least_scale;
    double *parts, *direction, *coefficient, *errors;
    arena *memory;
    scratch_vector spare,
        *last_used; /* the spare heads the chain, and serves when memory has run out */
};

forms *forms_create(arena *memory, const bifmap_plugin *plugin, size_t period,
                    const resolvents *sparse) {
    const size_t n = plugin->variable_count, entries = sparse ? 0 : n * n;
    forms *f = ARENA_NEW(memory, forms, 1);
    if (f)
        *f = (forms){.n = n,
                     .k = period,
                     .exact = plugin->taylor != NULL,
                     .map = evaluator_create(memory, plugin),
                     .series = jet_create(memory, plugin, period),
                     .sparse = sparse,
                     .system = sparse ? NULL : shifted_create(memory, n),
                     .linear = arena_doubles(memory, entries),
                     .block = arena_doubles(memory, entries),
                     .product = arena_doubles(memory, entries),
                     .scale = arena_doubles(memory, n),
                     .least_scale = arena_doubles(memory, n),
                     .parts = arena_doubles(memory, BIFMAP_MAX_ORDER * n),
                     .direction = arena_doubles(memory, n),
                     .coefficient = arena_doubles(memory, n),
                     .errors = arena_doubles(memory, n),
                     .memory = memory,
                     .spare = {NULL, ARENA_NEW(memory, double complex, n)},
                     .last_used = &f->spare};
    return memory->failed ? NULL : f;
}

double *forms_least_scale(forms *f) {
    return f->least_scale;
}

void forms_blur(forms *f, uint64_t trial) {
    f->blur = trial;
}

bool forms_begin(forms *f, cycle_site at) {
    const size_t n = f->n;
    for (size_t i = 0; i < n; i++)
        f->scale[i] = larger(at.scale[i], f->least_scale[i]);
    f->at = (cycle_site){at.states, at.parameters, f->scale};
    f->last_used = &f->spare;
    vector_fill(n, 0, f->errors);
    if (f->sparse)
        return f->sparse->begin(f->sparse->self, f->at);
    for (size_t stage = 0; stage < f->k; stage++) {
        if (!evaluate_jacobian(f->map, at.states + stage * n, at.parameters, at.scale,
                               f->k == 1 ? JACOBIAN_OF_CHANGE : JACOBIAN_OF_MAP, f->block))
            return false;
        vector_fill(n * n, 0, f->product);
        for (size_t i = 0; stage > 0 && i < n * n; i++)
            vector_step(n, f->product + i / n * n, f->block[i], f->linear + i % n * n,
                        f->product + i / n * n);
        vector_copy(n * n, stage > 0 ? f->product : f->block, f->linear);
    }
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            f->linear[i * n + j] =
                f->linear[i * n + j] * (f->scale[j] / f->scale[i]) - (i == j && f->k > 1);
    return vector_finite(n * n, f->linear);
}

static double complex *next_vector(forms *f) {
    if (!f->last_used->next) {
        scratch_vector *added = ARENA_NEW(f->memory, scratch_vector, 1);
        double complex *entries = ARENA_NEW(f->memory, double complex, f->n);
        if (!added || !entries)
            return f->spare.entries;
        added->entries = entries;
        f->last_used->next = added;
    }
    f->last_used = f->last_used->next;
    return f->last_used->entries;
}

/* A new vector: a multiple of `from`, or zero for NULL. */
static double complex *fresh(forms *f, double complex factor, vec from) {
    double complex *v = next_vector(f);
    for (size_t i = 0; i < f->n; i++)
        v[i] = from ? factor * from[i] : 0;
    return v;
}

/* Polarisation: the form of v_1 ... v_m is the mean over all signs s of s_1 ... s_m T(sum s_j v_j),
 * where T is the Taylor coefficient of order m. By symmetry the first sign can stay positive. */
static void add_real_form(forms *f, size_t order, double complex factor, double complex *sum) {
    const size_t n = f->n, patterns = ((size_t)1 << order) / 2;
    for (size_t signs = 0; signs < patterns; signs++) {
        double parity = 1, error = 0;
        vector_copy(n, f->parts, f->direction);
        for (size_t j = 1; j < order; j++) {
            const double sign = signs >> (j - 1) & 1 ? -1 : 1;
            vector_step(n, f->direction, sign, f->parts + j * n, f->direction);
            parity *= sign;
        }
        if (!jet_coefficient(f->series, f->at, order, f->direction, f->coefficient, &error))
            vector_fill(n, NAN, f->coefficient);
        const double weight = (fabs(creal(factor)) + fabs(cimag(factor))) / (double)patterns;
        for (size_t i = 0; i < n; i++) {
            sum[i] += factor * (parity * f->coefficient[i] / (double)patterns);
            f->errors[i] += weight * (error + 4 * DBL_EPSILON * fabs(f->coefficient[i]));
        }
    }
}

/* The form is expanded in the real and imaginary parts of its arguments. Each part is brought to
 * unit size first, since polarisation would lose a small one beside a large. */
static void add_form(forms *f, const term *one, size_t order, double complex *sum) {
    const size_t n = f->n;
    for (size_t choice = 0; choice < (size_t)1 << order; choice++) {
        double complex factor = one->factor;
        for (size_t j = 0; j < order && factor != 0; j++) {
            const bool imaginary = choice >> j & 1;
            double *part = f->parts + j * n;
            for (size_t i = 0; i < n; i++)
                part[i] = imaginary ? cimag(one->of[j][i]) : creal(one->of[j][i]);
            const double size = vector_finite(n, part) ? vector_largest(n, part) : (double)NAN;
            vector_scale(n, size > 0 ? 1 / size : 0, part);
            factor *= imaginary ? size * (double complex)I : size;
        }
        if (factor != 0)
            add_real_form(f, order, factor, sum);
    }
}

vec forms_sum(forms *f, const term *terms) {
    double complex *sum = fresh(f, 0, NULL);
    for (const term *one = terms; one->of[0]; one++) {
        size_t order = 1;
        while (order < BIFMAP_MAX_ORDER && one->of[order])
            order++;
        if (order > 1)
            add_form(f, one, order, sum);
        for (size_t i = 0; order == 1 && i < f->n; i++)
            sum[i] += one->factor * one->of[0][i];
    }
    return sum;
}

double forms_error(const forms *f, vec p) {
    double sum = 0;
    for (size_t i = 0; i < f->n; i++)
        sum += cabs(p[i]) * f->errors[i];
    return ERROR_FACTOR * sum;
}

double forms_divisor(const forms *f, vec p, double value) {
    return fabs(value) > (f->exact ? DIVISOR_OF_EXACT : DIVISOR_OF_DIFFERENCES) * forms_error(f, p)
               ? value
               : (double)NAN;
}

vec forms_conjugate(forms *f, vec v) {
    double complex *result = fresh(f, 0, NULL);
    for (size_t i = 0; i < f->n; i++)
        result[i] = conj(v[i]);
    return result;
}

double complex forms_pair(const forms *f, vec p, vec v) {
    double complex sum = 0;
    for (size_t i = 0; i < f->n; i++)
        sum += conj(p[i]) * v[i];
    return f->memory->failed ? (double)NAN : sum;
}

/* <a, b> for two right vectors, in the model's own variables. */
static double complex dot(const forms *f, vec a, vec b) {
    double complex sum = 0;
    for (size_t i = 0; i < f->n; i++)
        sum += conj(a[i] * f->at.scale[i]) * (b[i] * f->at.scale[i]);
    return sum;
}

/* Makes the largest entry 1, and returns the size that it had. */
static double normalise(const forms *f, double complex *v) {
    double complex largest = 0;
    for (size_t i = 0; i < f->n; i++)
        largest = cabs(v[i]) > cabs(largest) ? v[i] : largest;
    for (size_t i = 0; i < f->n; i++)
        v[i] /= largest;
    return cabs(largest);
}

static void factor_at(const forms *f, double complex excess) {
    if (f->sparse)
        f->sparse->factor(f->sparse->self, excess);
    else
        shifted_factor(f->system, f->linear, excess, NULL, NULL);
}

static void solve_for(const forms *f, double complex *v, bool adjoint) {
    if (f->sparse)
        f->sparse->solve(f->sparse->self, v, adjoint);
    else
        (adjoint ? shifted_solve_adjoint : shifted_solve)(f->system, v);
}

/* Inverse iteration with the factored matrix and its adjoint in turn finds the singular vectors of
 * its least singular value, even at a Jordan block. Returns that value, roughly. */
static double null_vectors(forms *f, vec *right, vec *left) {
    double complex *v = fresh(f, 0, NULL);
    double growth = 0;
    for (size_t i = 0; i < f->n; i++)
        v[i] = 0.5 + scatter(5, i) * scatter_sign(6, i);
    for (int pass = 0; pass < 2; pass++) {
        solve_for(f, v, true);
        normalise(f, v);
        *left = fresh(f, 1, v);
        solve_for(f, v, false);
        growth = normalise(f, v);
    }
    *right = v;
    return 1 / growth;
}

/* An entry that should be 0 is a rounding error of the largest, which is 1. */
static vec blurred(forms *f, vec v) {
    double complex *moved = fresh(f, 1, v);
    for (size_t i = 0; i < f->n; i++)
        moved[i] += scatter_sign(f->blur, i) * (v[i] != 0) * DBL_EPSILON;
    return moved;
}

eigenpair forms_eigenpair(forms *f, double complex excess) {
    eigenpair pair = {.excess = excess};
    factor_at(f, excess);
    null_vectors(f, &pair.q, &pair.p);
    if (f->blur) {
        pair.q = blurred(f, pair.q);
        pair.p = blurred(f, pair.p);
    }
    pair.q = fresh(f, 1 / sqrt(creal(dot(f, pair.q, pair.q))), pair.q);
    pair.p = fresh(f, 1 / conj(forms_pair(f, pair.p, pair.q)), pair.p);
    return pair;
}

vec forms_resolve(forms *f, double complex excess, vec y) {
    double complex *h = fresh(f, 1, y);
    vector_fill(f->n, 0, f->errors);
    factor_at(f, excess);
    solve_for(f, h, false);
    return h;
}

/* An added matrix should be of the size of A - I, which may be tiny. */
static double linear_size(const forms *f) {
    const double size = vector_largest(f->n * f->n, f->linear);
    return size > 0 ? smaller(size, 1) : 1;
}

/* Adding q p^H makes the matrix regular, and changes nothing where <p, h> = 0. */
vec forms_resolve_beside(forms *f, eigenpair critical, vec y) {
    double complex *h =
        fresh(f, 1, FORMS(f, {1, {y}}, {-forms_pair(f, critical.p, y), {critical.q}}));
    vector_fill(f->n, 0, f->errors);
    shifted_factor(f->system, f->linear, critical.excess, fresh(f, linear_size(f), critical.q),
                   critical.p);
    shifted_solve(f->system, h);
    return h;
}

bool forms_jordan_chain(forms *f, double excess, jordan_chain *chain) {
    vec q0 = NULL, p0 = NULL, unused[2];
    factor_at(f, excess);
    null_vectors(f, &q0, &p0);
    /* Adding p0 q0^H removes one null vector; with two, the matrix stays singular. */
    shifted_factor(f->system, f->linear, excess, fresh(f, linear_size(f), p0), q0);
    if (null_vectors(f, &unused[0], &unused[1]) < larger(SINGULAR * linear_size(f), VANISHED))
        return false;
    chain->q0 = fresh(f, 1 / sqrt(creal(dot(f, q0, q0))), q0);
    double complex *q1 = fresh(f, -1, chain->q0);
    shifted_solve(f->system, q1);
    chain->q1 = FORMS(f, {1, {q1}}, {-dot(f, chain->q0, q1), {chain->q0}});
    chain->p0 = fresh(f, 1 / forms_pair(f, p0, chain->q1), p0);
    double complex *p1 = fresh(f, -1, chain->p0);
    shifted_solve_adjoint(f->system, p1);
    chain->p1 = FORMS(f, {1, {p1}}, {-forms_pair(f, p1, chain->q1), {chain->p0}});
    return true;
}
