#include "proof/symbolic/check_thresholds.h"

#include "base/vector.h"

#include <complex.h>

enum {
    MAX_LEVELS = 7,
    HALVINGS = 24,     /* leave a bracket of about 1e-7 of the parameter */
    LATE_HALVINGS = 8, /* over these last ones, a test function must fall if it has a zero */
    MAX_BISECTIONS = 6 /* for each fixed point */
};
/* Each level of an approach leaves this part of the equation's value. */
#define LEVEL_RATIO 0.01
/* A level that moves the parameter by less than this part ends the approach, and can deny. */
#define CLOSE 1e-4
/* One that moves it by less than this can confirm, if the point is too singular to go on. */
#define NEARBY 3e-2
/* Over a level, a function with a zero falls by 100, or at a fold by 10. One without hardly does.
 */
#define FALLS 5.0
#define STAYS 1.1
/* A multiplier that is this near the circle, for the size of the slopes, is on it at all values. */
#define NEUTRAL CHECK_ROUNDING
/* A parameter is moved this part off a solution, for the approach to start from. */
#define OFFSET 0.02

threshold_check threshold_check_of(locator *point, const vocabulary *words,
                                   const point_formulas *printed) {
    threshold_check c = {.point = point,
                         .each =
                             ARENA_NEW(words->memory, threshold_claims, printed->threshold_count),
                         .complete = {.made = printed->thresholds_known}};
    for (size_t i = 0; i < COUNT_OF(c.steps); i++)
        c.steps[i] = probe_create(point->s);
    for (; c.each && c.count < printed->threshold_count; c.count++) {
        const threshold_formulas *own = &printed->thresholds[c.count];
        c.each[c.count] = (threshold_claims){
            .type = own->type,
            .equation = claim_read_one(words, own->equation),
            .provided = claim_read(words, own->provided),
            .solved = claim_read(words, point->s->task->parameter == NOT_FOUND
                                            ? (formula_list){.known = !own->solutions.count}
                                            : own->solutions),
            .solutions = ARENA_NEW(words->memory, claim, own->solutions.count)};
    }
    return c;
}

/* The product of L - 1, of L + 1, or of L M - 1 over the pairs of multipliers. */
typedef struct test_function {
    estimate product;
    double least;        /* the size of its least factor */
    answer complex_pair; /* whether that factor is of two conjugates */
    bool partial;        /* a factor that seems to be 0 at all values is left out */
} test_function;

static test_function test_twin(size_t n, point_type type, const point_probe *at, size_t twin) {
    const eigenvalue *excess = at->excess[twin];
    test_function t = {.least = INFINITY};
    double complex product = 1;
    for (size_t i = 0; i < n; i++)
        for (size_t j = type == POINT_NS ? 0 : i; j < i + (type != POINT_NS); j++) {
            const double complex a = excess[i].re + excess[i].im * (double complex)I;
            const double complex b = excess[j].re + excess[j].im * (double complex)I;
            const double complex factor = type == POINT_NS   ? a + b + a * b
                                          : type == POINT_PD ? a + 2
                                                             : a;
            const double size = cabs(factor);
            if (size <= NEUTRAL * smaller(1, type == POINT_NS ? cabs(a) + cabs(b) : at->norm)) {
                t.partial = true;
                continue;
            }
            product *= factor;
            const bool conjugate = cimag(a) != 0 && a == conj(b);
            if (size < t.least) {
                t.least = size;
                /* A real pair that is nearly double may be complex on the threshold, and the
                 * reverse. */
                t.complex_pair = cabs(a - b) < FALLS * sqrt(size * cabs(a)) ? ANSWER_UNSURE
                                 : conjugate                                ? ANSWER_YES
                                 : cimag(a) == 0 && cimag(b) == 0           ? ANSWER_NO
                                                                            : ANSWER_UNSURE;
            }
        }
    t.product.value = creal(product);
    return t;
}

static test_function test_at(size_t n, point_type type, const point_probe *at) {
    test_function t = test_twin(n, type, at, 0);
    t.product.error = fabs(test_twin(n, type, at, 1).product.value - t.product.value);
    return t;
}

static bool is_drowned(test_function t) {
    return FALLS * t.product.error > fabs(t.product.value);
}

static answer falls_to_zero(estimate before, estimate after) {
    if (fabs(before.value) - before.error > FALLS * (fabs(after.value) + after.error))
        return ANSWER_YES;
    return fabs(before.value - after.value) + before.error + after.error <
                   (STAYS - 1) * fabs(after.value)
               ? ANSWER_NO
               : ANSWER_UNSURE;
}

/* A formula's value on the threshold, from two probes beside it. */
static estimate limit_of(map_prober *s, const tape *formula, const point_probe *far,
                         const point_probe *near) {
    const estimate a = probe_value(s, formula, far), b = probe_value(s, formula, near);
    if (isnan(a.value) != isnan(b.value))
        return (estimate){0, INFINITY};
    return isnan(b.value) ? b
                          : (estimate){b.value, a.error + b.error + 2 * fabs(a.value - b.value)};
}

static answer is_provided(map_prober *s, const threshold_claims *t, const point_probe *far,
                          const point_probe *near) {
    answer all = t->provided.made ? ANSWER_YES : ANSWER_UNSURE;
    for (size_t i = 0; i < t->provided.count; i++)
        all = both(all, is_positive(limit_of(s, &t->provided.formulas[i], far, near)));
    return all;
}

static bool same_multiplier(point_type a, point_type b) {
    return a == b || (a != POINT_PD && a != POINT_NS && b != POINT_PD && b != POINT_NS);
}

/* Whether some threshold may hold between two close probes, or just beyond them. */
static bool is_listed(const threshold_check *c, point_type type, const point_probe *far,
                      const point_probe *near) {
    for (const threshold_claims *t = c->each; t < c->each + c->count; t++)
        if (t->equation.made && same_multiplier(t->type, type)) {
            const estimate left = limit_of(c->point->s, t->equation.formulas, far, near);
            if (fabs(left.value) <= left.error &&
                is_provided(c->point->s, t, far, near) != ANSWER_NO)
                return true;
        }
    return false;
}

/* A multiplier nears 1 as the root of the parameter's distance at a fold, and at a branch point as
 * the distance itself. `shrinking` is that distance's ratio over one level. Where two multipliers
 * near 1 together, as in a map that keeps areas, the product falls faster and neither rule holds.
 */
static answer is_of_type(point_type type, test_function before, test_function after,
                         double shrinking) {
    const double power = log(before.least / after.least) / log(shrinking), slack = 0.05;
    const double of_all = log(fabs(before.product.value / after.product.value)) / log(shrinking);
    if (!(fabs(of_all - power) < slack))
        return ANSWER_UNSURE;
    if (fabs(power - 0.5) < slack)
        return type == POINT_LP ? ANSWER_YES : ANSWER_NO;
    if (fabs(power - 1) < slack)
        return type == POINT_BP ? ANSWER_YES : ANSWER_NO;
    return ANSWER_UNSURE;
}

/* Solutions of one equation are listed apart if their side conditions differ, and those may hold
 * together. So a zero may be given by another threshold of the type. */
static void judge_solutions_at(const threshold_check *c, threshold_claims *own, answer provided,
                               const point_probe *far, const point_probe *near) {
    map_prober *s = c->point->s;
    const size_t j = s->task->parameter;
    bool given = false;
    for (threshold_claims *t = c->each; t < c->each + c->count; t++)
        for (size_t k = 0; t->type == own->type && k < t->solved.count; k++) {
            const estimate value = limit_of(s, &t->solved.formulas[k], far, near);
            const double error = value.error + fabs(near->p[j] - far->p[j]);
            if (!(fabs(value.value - near->p[j]) > error) && !isnan(value.value)) {
                given = true;
                t->solutions[k].agreed +=
                    t == own &&
                    error <= NEARBY * larger(fabs(near->p[j]), fabs(s->posed->parameters[j]));
            }
        }
    if (!given && provided == ANSWER_YES && own->solved.count)
        probe_judge(s, near, ANSWER_NO, &own->solved);
}

/* `shrinking` is the ratio of the chosen parameter's last two moves, or NaN if another was moved.
 */
static void judge_limit(const threshold_check *c, threshold_claims *t, const point_probe *far,
                        const point_probe *near, double shrinking) {
    map_prober *s = c->point->s;
    const test_function before = test_at(s->n, t->type, far), after = test_at(s->n, t->type, near);
    const answer falls = falls_to_zero(before.product, after.product);
    const answer critical =
        falls == ANSWER_NO && (before.partial || after.partial) ? ANSWER_UNSURE : falls;
    const answer provided = is_provided(s, t, far, near);
    const answer kind = t->type == POINT_NS   ? after.complex_pair
                        : t->type == POINT_PD ? ANSWER_YES
                                              : is_of_type(t->type, before, after, shrinking);
    const answer occurs = both(critical, kind);
    t->idle_zero = t->idle_zero || (critical == ANSWER_NO && provided != ANSWER_YES);
    if (critical == ANSWER_YES || provided == ANSWER_YES)
        probe_judge(s, near, critical, &t->equation);
    if (provided == ANSWER_YES && critical == ANSWER_YES)
        probe_judge(s, near, kind == ANSWER_UNSURE && t->type != POINT_NS ? ANSWER_YES : kind,
                    &t->provided);
    else if (provided == ANSWER_NO && occurs != ANSWER_UNSURE)
        probe_judge(s, near,
                    occurs == ANSWER_NO || is_listed(c, t->type, far, near) ? ANSWER_YES
                                                                            : ANSWER_NO,
                    &t->provided);
    judge_solutions_at(c, t, provided, far, near);
}

/* Puts a solution into its equation. For an explicit point, it leaves `at` beside that value. */
static void try_solution(const threshold_check *c, threshold_claims *t, size_t k, point_probe *at) {
    map_prober *s = c->point->s;
    const size_t j = s->task->parameter;
    const double own = at->p[j];
    const estimate value = probe_value(s, &t->solved.formulas[k], at);
    if (!isfinite(value.value + value.error))
        return;
    at->p[j] = value.value + value.error;
    const estimate beside = probe_value(s, t->equation.formulas, at);
    at->p[j] = value.value + OFFSET * (value.value != 0 ? value.value : 1);
    const double size = fabs(probe_value(s, t->equation.formulas, at).value) / OFFSET;
    at->p[j] = value.value;
    const estimate left = probe_value(s, t->equation.formulas, at);
    const answer solves =
        are_equal(left, (estimate){0, beside.error + fabs(beside.value - left.value)}, size);
    /* An implicit point's solution need hold only together with the point's equations. */
    const bool applies = !c->point->unknown_count && locate(c->point, at) == ANSWER_YES &&
                         probe_all_positive(s, &t->provided, at) == ANSWER_YES;
    if (solves == ANSWER_YES || applies)
        probe_judge(s, at, solves, solves == ANSWER_YES ? &t->solutions[k] : &t->solved);
    at->p[j] = c->point->unknown_count
                   ? own
                   : value.value + OFFSET * prober_random(s) * (value.value != 0 ? value.value : 1);
}

static bool runs_away(size_t n, const point_probe *far, const point_probe *near) {
    for (size_t i = 0; i < n; i++)
        if (fabs(near->x[i]) > STAYS * fabs(far->x[i]) + near->dx[i])
            return true;
    return false;
}

bool threshold_approach(threshold_check *c, threshold_claims *t, const point_probe *from,
                        point_probe sides[2]) {
    map_prober *s = c->point->s;
    const size_t attempt = t->attempts++;
    const size_t j = prober_parameter(s, attempt % 2 == 0);
    if (!t->equation.made || j == NOT_FOUND)
        return false;
    point_probe *far = c->steps, *near = far + 1, *next = far + 2;
    probe_copy(s, from, near);
    if (t->solved.count && attempt % 4 != 3)
        try_solution(c, t, (attempt + attempt / 2) % t->solved.count, near);
    const double start = near->p[j];
    double level = probe_value(s, t->equation.formulas, near).value,
           moves[2] = {INFINITY, INFINITY};
    size_t reached = 0;
    for (; reached < MAX_LEVELS && isnormal(level) &&
           (reached < 2 || moves[1] > CLOSE * fabs(near->p[j]));
         reached++) {
        probe_copy(s, near, next);
        if (locate_on_level(c->point, t->equation.formulas, level * LEVEL_RATIO, j, next) !=
            ANSWER_YES)
            break;
        probe_measure(s, next);
        if (!next->linear || (reached >= 2 && is_drowned(test_at(s->n, t->type, next))))
            break;
        level *= LEVEL_RATIO;
        moves[0] = moves[1];
        moves[1] = fabs(next->p[j] - near->p[j]);
        point_probe *oldest = far;
        far = near;
        near = next;
        next = oldest;
    }
    if (reached < 2 || moves[1] > NEARBY * larger(fabs(near->p[j]), fabs(start)) ||
        runs_away(s->n, far, near))
        return false;
    near->binding = near->binding && far->binding &&
                    moves[1] <= CLOSE * (s->task->signs[j] ? fabs(near->p[j])
                                                           : larger(fabs(near->p[j]), fabs(start)));
    judge_limit(c, t, far, near, attempt % 2 == 0 ? moves[0] / moves[1] : (double)NAN);
    probe_copy(s, far, &sides[0]);
    probe_copy(s, far, &sides[1]);
    sides[1].p[j] = 2 * near->p[j] - far->p[j];
    return true;
}

static bool step_to(const threshold_check *c, const point_probe *from, double value,
                    point_probe *to) {
    probe_copy(c->point->s, from, to);
    to->p[c->moved] = value;
    if (locate(c->point, to) != ANSWER_YES || !to->binding)
        return false;
    probe_measure(c->point->s, to);
    return to->linear;
}

static double test_value(const threshold_check *c, point_type type, const point_probe *at) {
    const estimate e = test_at(c->point->s->n, type, at).product;
    return fabs(e.value) > e.error ? e.value : (double)NAN;
}

/* Whether a threshold that is provided at both probes lies between them. */
static bool is_explained(const threshold_check *c, point_type type, const point_probe *a,
                         const point_probe *b) {
    map_prober *s = c->point->s;
    for (const threshold_claims *t = c->each; t < c->each + c->count; t++)
        if (t->equation.made && same_multiplier(t->type, type) &&
            probe_value(s, t->equation.formulas, a).value *
                    probe_value(s, t->equation.formulas, b).value <
                0 &&
            both(probe_all_positive(s, &t->provided, a), probe_all_positive(s, &t->provided, b)) ==
                ANSWER_YES)
            return true;
    return false;
}

/* The test function differs in sign at the first two steps. It may have a pole there, or a jump. */
static void bisect(threshold_check *c, point_type type) {
    const size_t j = c->moved;
    point_probe *ends[] = {c->steps, c->steps + 1}, *middle = c->steps + 2;
    double values[] = {test_value(c, type, ends[0]), test_value(c, type, ends[1])}, gap = 0;
    for (size_t i = 0; i < HALVINGS; i++) {
        if (i + LATE_HALVINGS == HALVINGS)
            gap = fabs(values[0] - values[1]);
        if (is_explained(c, type, ends[0], ends[1]) ||
            !step_to(c, ends[0], (ends[0]->p[j] + ends[1]->p[j]) / 2, middle))
            return;
        const double value = test_value(c, type, middle);
        if (isnan(value))
            return;
        const size_t side = value * values[0] < 0;
        point_probe *spare = ends[side];
        ends[side] = middle;
        middle = spare;
        values[side] = value;
    }
    if (fabs(values[0] - values[1]) < gap * LEVEL_RATIO &&
        !runs_away(c->point->s->n, ends[0], ends[1]) &&
        (type != POINT_NS || test_at(c->point->s->n, type, ends[0]).complex_pair == ANSWER_YES) &&
        !is_listed(c, type, ends[0], ends[1]))
        probe_judge(c->point->s, ends[0], ANSWER_NO, &c->complete);
}

void threshold_search(threshold_check *c, const point_probe *from) {
    static const point_type types[] = {POINT_PD, POINT_BP, POINT_NS};
    map_prober *s = c->point->s;
    const size_t j = c->moved = prober_parameter(s, true);
    if (!c->complete.made || c->bisections == MAX_BISECTIONS || !from->binding || j == NOT_FOUND ||
        !step_to(c, from, prober_vary(s, j, from->p[j], 2), &c->steps[1]))
        return;
    for (size_t k = 0; k < COUNT_OF(types); k++)
        if (test_value(c, types[k], from) * test_value(c, types[k], &c->steps[1]) < 0 &&
            !is_explained(c, types[k], from, &c->steps[1]) &&
            step_to(c, from, from->p[j], c->steps)) {
            c->bisections++;
            bisect(c, types[k]);
            return;
        }
}
