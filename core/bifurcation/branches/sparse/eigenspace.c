#include "bifurcation/branches/sparse/eigenspace.h"

#include "base/vector.h"
#include "bifurcation/normal_forms/codim1.h"

/* A vector that the resolvent stretches by more belongs to the multiplier itself. Those of a chain
 * of 100,000 patches are a hundred times farther apart. */
#define SAME_MULTIPLIER 1e12
/* In orders of e: units that are spread more, and a multiplier that is as sensitive without them,
 * leave a coefficient no digit. */
#define MOST_SPREAD 15
enum { MOST_COPIES = 16, PASSES = 3 };

static double complex inner(size_t n, const double complex *a, const double complex *b) {
    double complex sum = 0;
    for (size_t i = 0; i < n; i++)
        sum += conj(a[i]) * b[i];
    return sum;
}

/* Takes the earlier vectors out of the last of `count`, and returns the length that it had then. */
static double orthonormalise(size_t n, size_t count, double complex *vectors) {
    double complex *v = vectors + (count - 1) * n;
    for (size_t at = 0; at < 2 * (count - 1); at++) { /* twice, since they outgrow it so far */
        const double complex *earlier = vectors + at % (count - 1) * n, part = inner(n, earlier, v);
        for (size_t i = 0; i < n; i++)
            v[i] -= part * earlier[i];
    }
    const double length = sqrt(creal(inner(n, v, v)));
    for (size_t i = 0; i < n; i++)
        v[i] /= length;
    return length;
}

/* The first start is the first variable with a little of all the others. On a symmetric ring that
 * picks the eigenvector with the ring's mirror symmetry, along which a branch leaves. Returns how
 * much the resolvent stretches the new vector. */
static double add_vector(const monodromy *l, size_t count, double complex *vectors) {
    const size_t n = l->model->n;
    double complex *v = vectors + (count - 1) * n;
    double growth = 0;
    for (size_t i = 0; i < n; i++)
        v[i] = (count == 1 && i == 0) + (count == 1 ? 1e-9 : 1) * (2 * scatter(count, i) - 1);
    for (size_t pass = 0; pass < PASSES; pass++) {
        monodromy_resolve_complex(l, v, false);
        growth = orthonormalise(n, count, vectors);
    }
    return growth;
}

static void write_eigenvector(const large_model *model, const double *logs, double complex *v,
                              double *out) {
    const size_t n = model->n;
    size_t top = 0;
    double greatest = -INFINITY; /* the log of the largest entry, which itself may underflow */
    for (size_t i = 0; i < n; i++) {
        const double size = log(cabs(v[i]) * model->unit[i]) + logs[i];
        top = size > greatest ? i : top;
        greatest = larger(greatest, size);
    }
    const double complex phase = conj(v[top]) / cabs(v[top]);
    for (size_t i = 0; i < n; i++)
        v[i] = v[i] == 0 ? 0 : v[i] * phase * model->unit[i] * exp(logs[i] - greatest);
    orthonormalise(n, 1, v);
    for (size_t i = 0; i < n; i++) {
        out[i] = creal(v[i]);
        out[n + i] = cimag(v[i]);
    }
}

/* The log of how much the multiplier magnifies rounding, in the units without `logs`. */
static double log_sensitivity(const monodromy *l, const double *logs, const double complex *right,
                              double complex *left) {
    const size_t n = l->model->n;
    for (size_t i = 0; i < n; i++)
        left[i] = rounding_pattern(i);
    for (size_t pass = 0; pass < PASSES; pass++) {
        monodromy_resolve_complex(l, left, true);
        orthonormalise(n, 1, left);
    }
    double tops[] = {-INFINITY, -INFINITY};
    double complex overlap = 0;
    for (size_t i = 0; i < n; i++) {
        tops[0] = larger(tops[0], log(cabs(right[i])) + logs[i]);
        tops[1] = larger(tops[1], log(cabs(left[i])) - logs[i]);
        overlap += left[i] * right[i];
    }
    return tops[0] + tops[1] - log(cabs(overlap));
}

void eigenspace_find(leading *watched, const monodromy *plain, double complex multiplier_value,
                     double blur, special_point *point, arena *scratch) {
    const size_t n = plain->model->n;
    const double *logs = NULL;
    monodromy *l = leading_balanced(watched, plain, &logs);
    double complex *vectors = ARENA_NEW(scratch, double complex, MOST_COPIES *n);
    point->eigenvector = arena_doubles(scratch, 2 * n);
    size_t copies = 1;
    if (scratch->failed || !monodromy_factor(l, multiplier_value))
        return;
    add_vector(l, 1, vectors);
    while (copies < MOST_COPIES &&
           add_vector(l, copies + 1, vectors) * larger(blur, 1 / SAME_MULTIPLIER) > 1)
        copies++;
    point->multiplicity = copies > point->multiplicity ? copies : point->multiplicity;
    point->steep = vector_largest(n, logs) > MOST_SPREAD &&
                   !(log_sensitivity(l, logs, vectors, vectors + n) <= MOST_SPREAD);
    write_eigenvector(plain->model, logs, vectors, point->eigenvector);
}

typedef struct sparse_resolvents {
    monodromy *l;
    bool factored;
} sparse_resolvents;

static bool begin(void *self, cycle_site at) {
    return monodromy_linearise(((const sparse_resolvents *)self)->l, at.states, at.parameters);
}

static void factor(void *self, double complex excess) {
    sparse_resolvents *a = self;
    a->factored = monodromy_factor(a->l, 1 + excess);
}

static void solve(void *self, double complex *v, bool adjoint) {
    const sparse_resolvents *a = self;
    const size_t n = a->l->model->n;
    for (size_t i = 0; i < n; i++)
        v[i] = !a->factored ? (double)NAN : adjoint ? -conj(v[i]) : -v[i];
    if (a->factored)
        monodromy_resolve_complex(a->l, v, adjoint);
    for (size_t i = 0; adjoint && i < n; i++)
        v[i] = conj(v[i]);
}

bool eigenspace_add_coefficient(const study *s, const large_model *model, special_point *point) {
    if (point->steep && point_has_coefficient(point->type)) {
        notes_warn(s->warnings, WARNING_NO_COEFFICIENT,
                   "some special points have no coefficient: their eigenvectors fall off too "
                   "steeply along the array for double precision");
        return true;
    }
    arena memory = {0};
    double *const scale = point->scale;
    point->scale = model->unit; /* the resolvents are in these */
    sparse_resolvents own = {monodromy_create(&memory, model, point->period), false};
    const resolvents algebra = {&own, begin, factor, solve};
    const bool ok = own.l && normal_form_add(s, &algebra, point) && !memory.failed;
    point->scale = scale;
    monodromy_free(own.l);
    arena_free(&memory);
    return ok;
}
