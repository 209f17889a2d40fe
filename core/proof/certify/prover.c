#include "proof/certify/prover.h"

#include "proof/certify/ball_normal_form.h"

enum { MOST_VARIABLES = 60, GUARD_DIGITS = 2, COEFFICIENT_DIGITS = 12, PRECISIONS = 3 };

#define NOT_SMOOTH                                                                                 \
    "the map is not proven smooth there: it has a corner or a jump, or an edge of its domain"

static enclosure enclose(const arb_t ball, size_t digits, slong precision, arena *memory) {
    mpfr_t lower, upper;
    mpfr_inits2(precision, lower, upper, (mpfr_ptr)NULL);
    arb_get_interval_mpfr(lower, upper, ball);
    const size_t room = digits + 40;
    char *written = ARENA_NEW(memory, char, 2 * room);
    if (written) {
        mpfr_snprintf(written, room, "%.*RDg", (int)digits, lower);
        mpfr_snprintf(written + room, room, "%.*RUg", (int)digits, upper);
    }
    mpfr_clears(lower, upper, (mpfr_ptr)NULL);
    return (enclosure){written, written ? written + room : NULL};
}

static slong bits_for(size_t digits) {
    return (slong)(3.33 * (double)(digits + GUARD_DIGITS)) + 8;
}

/* The proof must be of the point that was reported, and narrow enough. A value of zero has no
 * relative accuracy, so there the interval is as narrow as it would be for 1. */
static const char *judge_enclosure(const proof_task *task, arb_srcptr box) {
    const size_t n = task->plugin->variable_count;
    if (!defining_is_located(task, box))
        return "the solution that can be proven is not the point that was located";
    const bool narrow = arb_contains_zero(box + n)
                            ? mag_cmp_2exp_si(arb_radref(box + n), -bits_for(task->digits)) < 0
                            : arb_rel_accuracy_bits(box + n) >= bits_for(task->digits);
    return narrow ? NULL : "the interval could not be made narrow enough";
}

static void write_out(const proof_task *task, ball_map *map, const defining *system, arb_srcptr box,
                      slong precision, arena *memory, certificate *out) {
    const size_t n = task->plugin->variable_count, digits = task->digits + GUARD_DIGITS;
    const point_type type = task->point->type;
    out->parameter = enclose(box + n, digits, precision, memory);
    out->nearest = arb_contains_zero(box + n) ? 0 : arf_get_d(arb_midref(box + n), ARF_RND_NEAR);
    out->state = ARENA_NEW(memory, enclosure, n);
    for (size_t i = 0; out->state && i < n; i++)
        out->state[i] = enclose(box + i, digits, precision, memory);
    arb_t coefficient;
    arb_init(coefficient);
    if (type != POINT_BP && ball_normal_form(task, map, system, box, precision, coefficient)) {
        if (type == POINT_LP && task->point->coefficient < 0) /* its sign is the eigenvector's */
            arb_neg(coefficient, coefficient);
        out->coefficient = enclose(coefficient, COEFFICIENT_DIGITS, precision, memory);
        if (!arb_contains_zero(coefficient))
            out->proven = criticality_of(type, arb_is_positive(coefficient) ? 1 : -1, 0);
    }
    arb_clear(coefficient);
}

static const char *find_proof(const proof_task *task, defining *conditions, arb_ptr box) {
    const ball_system system = defining_system(conditions);
    verdict result = defining_begin(conditions, box);
    if (result == VERDICT_UNDECIDED)
        return "a branch point is proven only on an invariant coordinate plane, such as y = 0";
    if (result == VERDICT_YES)
        result = krawczyk_refine(&system, box);
    if (result == VERDICT_YES)
        result = krawczyk_prove(&system, box);
    if (result != VERDICT_YES)
        return result == VERDICT_NOT_SMOOTH ? NOT_SMOOTH
                                            : "its defining system is singular, or too nearly so";
    const char *fault = defining_confirm(conditions, box);
    return fault ? fault : judge_enclosure(task, box);
}

static certificate attempt(const proof_task *task, const parsed_equations *parsed, slong precision,
                           arena *memory) {
    ball_map *map = ball_map_create(task, parsed, precision);
    if (!map)
        return (certificate){.reason = "a parameter's value has no enclosure"};
    defining *conditions = defining_create(task, map, precision);
    const slong size = defining_system(conditions).size;
    arb_ptr box = _arb_vec_init(size);
    certificate result = {.reason = find_proof(task, conditions, box)};
    if (!result.reason)
        write_out(task, map, conditions, box, precision, memory, &result);
    _arb_vec_clear(box, size);
    defining_free(conditions);
    ball_map_free(map);
    return result;
}

static const char *obstacle(const proof_task *task) {
    if (point_codimension(task->point->type) == 2)
        return "points of codimension two are not covered";
    if (!plugin_has_equations(task->plugin))
        return "the model is written in C, and has no equations to reason about";
    if (task->point->multiplicity > 1)
        return "several multipliers cross together, so the solution is not unique";
    return task->plugin->variable_count > MOST_VARIABLES ? "proofs are limited to 60 variables"
                                                         : NULL;
}

/* Balls widen by a few bits at each step of a cycle, and the box has half the precision. */
static certificate prove(const proof_task *task, arena *memory) {
    certificate result = {.reason = obstacle(task)};
    if (result.reason)
        return result;
    parsed_equations parsed;
    result.reason =
        equations_parse_at(task->plugin, task->parameter_texts, task->parameter, &parsed);
    const bool readable = !result.reason;
    slong precision =
        bits_for(task->digits) + 192 +
        6 * (slong)(task->point->period *
                    (task->plugin->forcing_period ? task->plugin->forcing_period : 1));
    for (int round = 0; readable && (!round || result.reason) && round < PRECISIONS;
         round++, precision *= 2)
        result = attempt(task, &parsed, precision, memory);
    parsed_equations_free(&parsed);
    flint_cleanup();
    return result;
}

const prover bifmap_prover = {BIFMAP_VERSION, prove};
