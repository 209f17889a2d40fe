/* Orthogonal iteration round the cycle: Q_(j+1) R_j = A_j Q_j. The product is then similar to
 * W R_(k-1)...R_0 with W = Q_0' Q_k. Eigenvalues of very different size split W into diagonal
 * blocks within a lap or two, and those that share a block are close enough in size for its own
 * product to be formed.
 *
 * LAPACK has no periodic QR. That of SLICOT 5.0 (MB03VD, MB03WD) is four times as fast on two rows,
 * but keeps no exponent and loses the small eigenvalue. For k factors with the eigenvalues 4 and
 * 1/2, it gives 0 for 2^-64 at k = 64, 2^749 for 2^-400 at k = 400, and overflows at k = 2000. */
#include "numerics/solve/product.h"

#include "base/vector.h"

#include <lapacke.h>

/* A block may span this many binary orders of magnitude, so its least eigenvalue loses three digits
 * at most. A narrower span would take more laps to split off. */
#define WIDEST_BLOCK 10
/* Each lap shrinks the coupling across such a span by 2^WIDEST_BLOCK, so five reach rounding level,
 * which is a few ulps of the entries of the orthogonal W. Rounding can keep it above that for ever,
 * so after STRICT_LAPS the threshold grows by LOOSENING with each lap, to 1e-9 at the last. */
enum { STRICT_LAPS = 4, MAX_LAPS = 10, LOOSENING = 10 };
#define UNCOUPLED 1e-15
/* Entries are kept within this factor of 1, which leaves room for any next factor up to 1e270. */
#define RANGE 0x1p100
/* A stage's scale as a part of the variable's: the ratio of two is still far from overflow. */
#define DEEPEST_CRASH 1e-150
/* Stands for log2(0): below any true growth, and finite so that two of them differ by 0. */
#define NO_GROWTH (-1e9)

struct product {
    size_t n, k;
    eigen *solver;
    double *first, *frame, *overlap; /* Q_0, Q_j and W, by columns */
    double *triangles;               /* the R_j, by columns */
    double *growth;                  /* log2 of the product of each diagonal entry */
    double *scales;                  /* of each stage */
    double *block, *next, *reflectors, *work;
};

product *product_create(arena *memory, size_t n, size_t k) {
    product *p = ARENA_NEW(memory, product, 1);
    if (!p)
        return NULL;
    *p = (product){.n = n,
                   .k = k,
                   .solver = eigen_create(memory, n),
                   .first = arena_doubles(memory, n * n),
                   .frame = arena_doubles(memory, n * n),
                   .overlap = arena_doubles(memory, n * n),
                   .triangles = arena_doubles(memory, n * n * k),
                   .scales = arena_doubles(memory, n * k),
                   .growth = arena_doubles(memory, n),
                   .block = arena_doubles(memory, n * n),
                   .next = arena_doubles(memory, n * n),
                   .reflectors = arena_doubles(memory, n),
                   .work = arena_doubles(memory, n)};
    return memory->failed ? NULL : p;
}

static void set_identity(size_t n, double *matrix) {
    for (size_t i = 0; i < n * n; i++)
        matrix[i] = i % (n + 1) == 0;
}

/* Moves a power of two from the entries to *exponent when they near the ends of the range. */
static void keep_in_range(size_t count, double *entries, int *exponent) {
    const double largest = vector_largest(count, entries);
    if (largest == 0 || (largest > 1 / RANGE && largest < RANGE) || !isfinite(largest))
        return;
    const int shift = ilogb(largest);
    *exponent += shift;
    for (size_t i = 0; i < count; i++)
        entries[i] = ldexp(entries[i], -shift);
}

/* A population may crash to 1e-20 of its scale and recover. QR would lose such a row beside the
 * others, so each stage has its own scales: the state's size, or the disturbance that reaches
 * it. */
static void choose_scales(product *p, factors of) {
    const size_t n = p->n;
    vector_copy(n, of.scale, p->scales);
    for (size_t step = 0; step < 2 * p->k; step++) {
        const size_t stage = step % p->k, next = (stage + 1) % p->k;
        for (size_t i = 0; i < n; i++) {
            const double state = fabs(of.states[next * n + i]);
            double size = state > 0 ? state : of.scale[i];
            for (size_t l = 0; l < n; l++)
                size = larger(size,
                              fabs(of.blocks[(stage * n + i) * n + l]) * p->scales[stage * n + l]);
            p->work[i] = clamp(size, DEEPEST_CRASH * of.scale[i], of.scale[i]);
        }
        vector_copy(n, p->work, p->scales + next * n);
    }
}

/* out[j * n + i] is the dot product of the i-th n entries of `a` and the j-th of `b`. */
static void multiply(size_t n, const double *a, const double *b, double *out) {
    for (size_t j = 0; j < n; j++)
        for (size_t i = 0; i < n; i++)
            out[j * n + i] = vector_dot(n, a + i * n, b + j * n);
}

/* Leaves R in `triangle`, and Q in the frame. */
static void factor_qr(product *p, double *triangle) {
    const lapack_int n = (lapack_int)p->n;
    LAPACKE_dgeqr2_work(LAPACK_COL_MAJOR, n, n, triangle, n, p->reflectors, p->work);
    vector_copy(p->n * p->n, triangle, p->frame);
    LAPACKE_dorgqr_work(LAPACK_COL_MAJOR, n, n, n, p->frame, n, p->reflectors, p->work, n);
}

static void run_lap(product *p, const double *blocks) {
    const size_t n = p->n;
    vector_copy(n * n, p->frame, p->first);
    for (size_t stage = 0; stage < p->k; stage++) {
        double *triangle = p->triangles + stage * n * n;
        const double *from = p->scales + stage * n, *to = p->scales + (stage + 1) % p->k * n;
        for (size_t j = 0; j < n; j++)
            for (size_t i = 0; i < n; i++)
                p->frame[j * n + i] *= from[i];
        multiply(n, blocks + stage * n * n, p->frame, triangle);
        for (size_t j = 0; j < n; j++)
            for (size_t i = 0; i < n; i++)
                triangle[j * n + i] /= to[i];
        factor_qr(p, triangle);
    }
    multiply(n, p->first, p->frame, p->overlap);
    for (size_t j = 0; j < n; j++) {
        double diagonal = 1;
        int exponent = 0;
        for (size_t stage = 0; stage < p->k; stage++) {
            diagonal *= p->triangles[stage * n * n + j * (n + 1)];
            keep_in_range(1, &diagonal, &exponent);
        }
        p->growth[j] = diagonal == 0 ? NO_GROWTH : log2(fabs(diagonal)) + exponent;
    }
}

/* The end of the diagonal block of W that begins at `first`. */
static size_t block_end(const product *p, size_t first, double negligible) {
    size_t end = first + 1;
    for (size_t j = first; j < end; j++)
        for (size_t i = end; i < p->n; i++)
            if (fabs(p->overlap[j * p->n + i]) > negligible)
                end = i + 1;
    return end;
}

/* Whether no block spans more than WIDEST_BLOCK. */
static bool separated(const product *p, double negligible) {
    for (size_t first = 0, end = 0; first < p->n; first = end) {
        end = block_end(p, first, negligible);
        double least = INFINITY, most = -INFINITY;
        for (size_t i = first; i < end; i++) {
            least = smaller(least, p->growth[i]);
            most = larger(most, p->growth[i]);
        }
        if (most - least > WIDEST_BLOCK)
            return false;
    }
    return true;
}

static bool block_eigenvalues(product *p, size_t first, size_t size, eigenvalue *values) {
    const size_t n = p->n;
    int exponent = 0;
    set_identity(size, p->block);
    for (size_t stage = 0; stage <= p->k; stage++) {
        const bool last = stage == p->k;
        const double *factor = (last ? p->overlap : p->triangles + stage * n * n) + first * (n + 1);
        vector_fill(size * size, 0, p->next);
        for (size_t i = 0; i < size; i++)
            for (size_t l = last ? 0 : i; l < size; l++)
                vector_step(size, p->next + i * size, factor[l * n + i], p->block + l * size,
                            p->next + i * size);
        vector_copy(size * size, p->next, p->block);
        keep_in_range(size * size, p->block, &exponent);
    }
    if (!eigen_values(p->solver, size, p->block, values))
        return false;
    for (size_t i = 0; i < size; i++)
        values[i].exponent = exponent;
    return true;
}

bool product_eigenvalues(product *work, factors of, eigenvalue *values) {
    const size_t n = work->n;
    if (n == 1) {
        *values = (eigenvalue){.re = 1};
        for (size_t stage = 0; stage < work->k; stage++) {
            values->re *= of.blocks[stage];
            keep_in_range(1, &values->re, &values->exponent);
        }
        values->spread = fabs(values->re);
        return isfinite(values->re);
    }
    double negligible = UNCOUPLED;
    choose_scales(work, of);
    set_identity(n, work->frame);
    for (int lap = 0; lap < MAX_LAPS; lap++) {
        negligible *= lap >= STRICT_LAPS ? LOOSENING : 1;
        run_lap(work, of.blocks);
        if (lap > 0 && separated(work, negligible))
            break;
    }
    for (size_t first = 0, end = 0; first < n; first = end) {
        end = block_end(work, first, negligible);
        if (!block_eigenvalues(work, first, end - first, values + first))
            return false;
    }
    return true;
}
