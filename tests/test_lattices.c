/* Random diffusion lattices, whose crossings crowd together and are known mode by mode. On an even
 * state, the mode with the Laplacian eigenvalue -mu has the Jacobian of one site less mu times the
 * diffusion. BIFMAP_TRIALS raises the number of lattices of each family. */
#include "support/support.h"

enum { MOST_CROSSINGS = 1024 };
/* The sparse method promises the loss of stability and the next five. A mode that is not yet among
 * the six watched may overtake the last of them, so the test asks for one fewer. */
enum { PROMISED = 5 };

typedef enum family { TURING, RICKER, PREDATORS, EXTINCT } family;

typedef struct lattice {
    family kind;
    size_t sites;
    bool ring; /* its modes come in pairs; otherwise the ends reflect */
    double a, b, lower, upper;
} lattice;

typedef struct crossing {
    const char *type;
    double value;
    size_t multiplicity;
} crossing;

typedef struct block {
    double trace, determinant;
} block;

static block mode_at(const lattice *l, double mu, double p) {
    double first = 0, second = 0, coupling = 0;
    if (l->kind == TURING)
        first = 1.08 - l->a * mu, second = 0.9 - p * mu, coupling = -0.018;
    else if (l->kind == PREDATORS)
        first = 1 - l->a * mu, second = -l->b * mu, coupling = 1 - p;
    else
        first = (l->kind == RICKER ? 1 - p : exp(p)) - l->a * mu;
    return (block){first + second, first * second - coupling};
}

static const char *const types[] = {"BP", "PD", "NS"};

static bool is_negative(const lattice *l, double mu, size_t type, double p) {
    const block m = mode_at(l, mu, p);
    return (type == 2 ? m.determinant - 1 : 1 + (type ? m.trace : -m.trace) + m.determinant) < 0;
}

static int by_value(const void *a, const void *b) {
    return sign_of(((const crossing *)a)->value - ((const crossing *)b)->value);
}

static size_t crossings_of(const lattice *l, crossing *all) {
    size_t count = 0;
    for (size_t k = 0; k < (l->ring ? l->sites / 2 + 1 : l->sites); k++) {
        const double mu = 2 - 2 * cos((l->ring ? 2 : 1) * M_PI * (double)k / (double)l->sites);
        for (size_t type = 0; type < COUNT_OF(types); type++) {
            /* Each of the three functions is monotonic in the parameter. */
            double a = l->lower, b = l->upper;
            const bool below = is_negative(l, mu, type, a);
            if (below == is_negative(l, mu, type, b))
                continue;
            for (int halving = 0; halving < 60; halving++)
                *(is_negative(l, mu, type, (a + b) / 2) == below ? &a : &b) = (a + b) / 2;
            if (type < 2 || fabs(mode_at(l, mu, a).trace) < 2)
                all[count++] = (crossing){types[type], a, l->ring && k && 2 * k < l->sites ? 2 : 1};
        }
    }
    qsort(all, count, sizeof *all, by_value);
    return count;
}

static lattice random_lattice(family kind, uint64_t seed, bool sparse) {
    lattice l = {.kind = kind,
                 .sites = (size_t)random_in(seed, 0, sparse ? 30 : 4, sparse ? 120 : 20),
                 .ring = random_in(seed, 1, 0, 1) < 0.3,
                 .a = pow(10, random_in(seed, 2, -3, -1)),
                 .b = pow(10, random_in(seed, 3, -3, -1))};
    const double reach = random_in(seed, 4, 0.3, 1);
    if (kind == TURING)
        l.a = random_in(seed, 2, 0.003, 0.02), l.lower = l.a, l.upper = 0.15 + 0.4 * reach;
    else
        l.lower = kind == EXTINCT ? -0.5 : 1.2, l.upper = (kind == EXTINCT ? 0 : 2) + 0.6 * reach;
    return l;
}

static const char *spread(const lattice *l, const char *name) {
    return arena_format(test_memory(),
                        l->ring ? "(%s[mod(i - 2, N) + 1] + %s[mod(i, N) + 1] - 2*%s[i])"
                                : "(%s[max(i - 1, 1)] + %s[min(i + 1, N)] - 2*%s[i])",
                        name, name, name);
}

static const json_t *run_lattice(const lattice *l, bool sparse) {
    static const struct {
        const char *x, *y, *start;
    } site[] = {[TURING] = {"x[i] + 0.1*(0.1 - x[i] + x[i]^2*y[i])",
                            "y[i] + 0.1*(0.9 - x[i]^2*y[i]) + p*", "x: 1, y: 0.9"},
                [RICKER] = {"x[i]*exp(p*(1 - x[i]))", NULL, "x: 1"},
                [PREDATORS] = {"p*x[i]*(1 - y[i])", "x[i] + b*", "x: 0.17, y: 0.17"},
                [EXTINCT] = {"x[i]*exp(p - x[i])", NULL, "x: 0"}};
    const char *second = site[l->kind].y ? named_text("second_species y=%s spread=%s",
                                                      site[l->kind].y, spread(l, "y"))
                                         : "";
    return run_named(
        "lattice sites=%zu x=%s coupling=%s second=%s lower=%.17g a=%.17g b=%.17g start=%s upper=%.17g multipliers=%s",
        l->sites, site[l->kind].x, spread(l, "x"), second, l->lower, l->a, l->b,
        site[l->kind].start, l->upper, sparse ? "6" : "all");
}

static bool is_point(const json_t *point, const crossing *wanted) {
    return strcmp(TEXT_AT(point, "type"), wanted->type) == 0 &&
           fabs(NUMBER_AT(point, "parameters.p") - wanted->value) < 1e-10 &&
           NUMBER_AT(point, "multiplicity") == (double)wanted->multiplicity;
}

typedef struct score {
    size_t lattices, crossings, lost, invented, disordered, warnings;
} score;

static size_t faults_of(score s) {
    return s.lost + s.invented + s.disordered + s.warnings;
}

static void compare(const lattice *l, bool sparse, score *sum) {
    crossing all[MOST_CROSSINGS];
    const size_t count = crossings_of(l, all), before = faults_of(*sum);
    const json_t *summary = run_lattice(l, sparse), *points = json_at(summary, "special_points");
    size_t matched = 0;
    for (size_t k = 0; k < count; k++) {
        bool listed = false;
        for (size_t i = 0; i < json_array_size(points); i++)
            listed = listed || is_point(json_array_get(points, i), &all[k]);
        const bool due = !sparse || k < PROMISED;
        if (due && !listed)
            print_error("# no %s at %.15g\n", all[k].type, all[k].value);
        matched += listed;
        sum->crossings += due;
        sum->lost += due && !listed;
    }
    sum->invented += json_array_size(points) - matched;
    const column p = read_column("out/branch-1.csv", "p");
    for (size_t row = 1; row < p.count; row++)
        sum->disordered += p.values[row] < p.values[row - 1];
    for (size_t i = 0; i < COUNT_AT(summary, "warning_codes"); i++)
        sum->warnings += strcmp(TEXT_AT(summary, "warning_codes.%zu", i), "part_of_spectrum") != 0;
    sum->lattices++;
    if (faults_of(*sum) > before)
        print_error("# %zu faults\n%s\n", faults_of(*sum) - before, get_file("run.yaml"));
}

static void run_lattices(bool sparse, uint64_t usual) {
    score sum = {0};
    for (uint64_t trial = 0; trial < trial_count(usual); trial++)
        for (family kind = TURING; kind <= EXTINCT; kind++) {
            const lattice l = random_lattice(kind, 8 * trial + 2 * (uint64_t)kind + sparse, sparse);
            compare(&l, sparse, &sum);
        }
    print_message("%zu lattices, %zu crossings: %zu lost, %zu invented, %zu rows out of order, %zu "
                  "warnings\n",
                  sum.lattices, sum.crossings, sum.lost, sum.invented, sum.disordered,
                  sum.warnings);
    assert_true(sum.crossings > sum.lattices);
    assert_int_equal(faults_of(sum), 0);
}

TEST(the_dense_method_lists_every_mode) {
    run_lattices(false, 5);
}

TEST(the_sparse_method_lists_the_first_modes) {
    run_lattices(true, 2);
}

RUN_TESTS(CASE(the_dense_method_lists_every_mode), CASE(the_sparse_method_lists_the_first_modes))
