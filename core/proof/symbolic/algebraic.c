/* A regular system for the point has one zero in a tiny box, by Krawczyk's test. Numbers of a field
 * are guessed from its digits. If they are in the box and solve the system exactly, they are it. */
#include "proof/symbolic/algebraic.h"

#include "proof/certify/defining.h"
#include "proof/symbolic/algebraic_text.h"
#include "proof/symbolic/conjugates.h"
#include "proof/symbolic/integer_relations.h"
#include "proof/symbolic/recognition.h"
#include "proof/symbolic/substitution.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { MOST_PERIOD = 4, MOST_GUESSED = 100, HOME_BITS = 128, CONFIRMING_FACTOR = 3 };
/* After so many searches in vain, those of a run leave out the last stage, which is the dear one.
 */
enum { MOST_FAILURES = 6 };

/* A polynomial takes about as many bits as all its coefficients have. */
static const struct stage { slong degree, bits; } stages[] = {{4, 512}, {16, 2048}, {32, 8192}};

#define NONE_WITHIN_LIMITS "no polynomial was found within the limits on degree and digits"
#define NOT_RATIONAL "the map is not rational, and no simple value was confirmed"
#define CUT_SHORT "the search was cut short, since too many others in this run had failed"
#define TOO_LARGE "the model is too large for an exact value"

typedef struct search {
    const proof_task *task;
    watcher watch;
    size_t *failures;
    deflated system;
    arb_ptr home, point; /* the box with only one zero, and a narrow one round that */
    arb_ptr scale;
} search;

/* The located point, with so many times its errors as radii. */
static void begin(search *s, double widening) {
    const special_point *point = s->task->point;
    const slong n = s->system.n;
    const double value = point->parameters[s->task->parameter],
                 size = fabs(value) + 1e14 * point->error;
    for (slong i = 0; i < s->system.size; i++) {
        const double scale = i < n ? point->scale[i] : i == n && size > 0 ? size : 1;
        const double error = i == n ? point->error : point->state_error * scale;
        arb_set_d(s->scale + i, scale);
        arb_set_d(s->point + i, i < n ? point->states[i] : i == n ? value : cos(point->angle));
        mag_set_d(arb_radref(s->point + i), widening * (error + DBL_EPSILON * scale));
    }
}

static void set_radii(const search *s, arb_ptr box, slong bits) {
    for (slong i = 0; i < s->system.size; i++) {
        arb_get_mag(arb_radref(box + i), s->scale + i);
        mag_mul_2exp_si(arb_radref(box + i), arb_radref(box + i), -bits);
    }
}

static bool sharpen(search *s, slong precision) {
    s->system.precision = precision;
    const ball_system square = deflated_system(&s->system);
    set_radii(s, s->point, precision / 2);
    return krawczyk_refine(&square, s->point) == VERDICT_YES &&
           krawczyk_prove(&square, s->point) == VERDICT_YES;
}

/* A rank that was misjudged gives equations that contradict each other, or another point. */
static bool settle(search *s) {
    const deflated *d = &s->system;
    if (!sharpen(s, stages[0].bits) || !defining_is_located(s->task, s->point))
        return false;
    const slong count = (slong)d->equations.count;
    arb_ptr left = _arb_vec_init(count + d->size), narrowed = left + count;
    bool ok = deflated_enclose(d, &d->equations.g, d->equations.count, d->equations.nodes, s->point,
                               left);
    for (slong i = 0; i < count; i++)
        ok = ok && arb_contains_zero(left + i);
    _arb_vec_set(s->home, s->point, d->size);
    set_radii(s, s->home, HOME_BITS);
    _arb_vec_set(narrowed, s->home, d->size);
    const ball_system square = deflated_system(&s->system);
    ok = ok && krawczyk_prove(&square, narrowed) == VERDICT_YES;
    if (s->task->point->type == POINT_NS) { /* the cosine must be one of a complex pair */
        arb_sqr(left, s->home + d->n + 1, d->precision);
        arb_sub_ui(left, left, 1, d->precision);
        ok = ok && arb_is_negative(left);
    }
    _arb_vec_clear(left, count + d->size);
    return ok;
}

/* The unknowns and the roots. Returns their number, or 0 if they are too many. */
static size_t list_guessed(const deflated *d, node *nodes, slong *parameter) {
    const graph *g = &d->equations.g;
    size_t count = 0;
    for (node i = 0; i < g->code.count; i++) {
        const instruction *step = &g->code.items[i];
        if (step->op != OP_VARIABLE && step->op != OP_SQRT && step->op != OP_POW)
            continue;
        if (count == MOST_GUESSED)
            return 0;
        if (step->op == OP_VARIABLE && step->a == d->n)
            *parameter = (slong)count;
        nodes[count++] = i;
    }
    return count;
}

static bool is_at_home(const search *s, const exact_point_values *guess) {
    slong inside = 0;
    for (size_t i = 0; i < guess->count; i++) {
        const instruction *step = &s->system.equations.g.code.items[guess->nodes[i]];
        inside += step->op == OP_VARIABLE && arb_contains(s->home + step->a, guess->balls + i);
    }
    return inside == s->system.size;
}

typedef enum confirmation { CONFIRMED, UNCONFIRMED, UNSOLVED } confirmation;

static confirmation confirm_with(const search *s, const fmpz_poly_t minimal, slong most_degree,
                                 size_t stride, mirror image) {
    node nodes[MOST_GUESSED];
    arb_mat_t values;
    cycle_digits digits = {values, 0, minimal, most_degree, s->system.precision, s->watch};
    const size_t count = list_guessed(&s->system, nodes, &digits.parameter);
    if (!count)
        return UNCONFIRMED;
    number_field k;
    number_field_init(&k);
    arb_mat_init(values, (slong)count, (slong)(s->task->point->period / stride) * (image ? 2 : 1));
    fmpq_mpoly_struct *numbers = numbers_new(&k, count);
    arb_ptr balls = _arb_vec_init((slong)count);
    const exact_point_values guess = {count, nodes, numbers, balls};
    const bool guessed = conjugates_enclose(&s->system, s->point, nodes, stride, image, values) &&
                         recognise(&digits, &k, numbers, balls) && is_at_home(s, &guess) &&
                         number_is_root(&k, numbers + digits.parameter, minimal);
    confirmation result = UNCONFIRMED;
    if (guessed && substitution_solves(&s->system.equations, &guess, &k))
        result = CONFIRMED;
    else if (guessed && k.work <= MOST_FIELD_WORK)
        result = UNSOLVED;
    _arb_vec_clear(balls, (slong)count);
    numbers_free(&k, numbers, count);
    arb_mat_clear(values);
    number_field_clear(&k);
    return result;
}

/* Points that are not all conjugate have a polynomial with factors, and at some of them a pivot
 * may be 0.
 * Fewer of them are then taken. A field of small degree is soon extended, and needs no mirror. */
static bool confirm(const search *s, const fmpz_poly_t minimal, slong most_degree) {
    const size_t period = s->task->point->period;
    const mirror image = fmpz_poly_degree(minimal) > stages[0].degree
                             ? conjugates_mirror(&s->system, s->point, period)
                             : NO_MIRROR;
    confirmation result = image ? confirm_with(s, minimal, most_degree, 1, image) : UNSOLVED;
    for (size_t stride = 1; result == UNSOLVED && stride <= period; stride++)
        if (period % stride == 0)
            result = confirm_with(s, minimal, most_degree, stride, NO_MIRROR);
    return result == CONFIRMED;
}

/* Whether pi, or a function such as exp, is left once constants such as cos(pi/3) are known. */
static bool is_transcendental(const expressions *map) {
    exact_value *constants = graph_constants(&map->g);
    bool *has_one = flint_calloc(map->g.code.count, sizeof *has_one), found = false;
    for (size_t i = 0; constants && i < map->g.code.count; i++) {
        const instruction *step = &map->g.code.items[i];
        has_one[i] = !form_is_fraction(constants[i].form) &&
                     (step->op == OP_PI || (step->op >= OP_EXP && step->op <= OP_ERF) ||
                      op_is_special(step->op) ||
                      (step->op > OP_PARAMETER && (has_one[step->a] || has_one[step->b])));
    }
    for (size_t i = 0; i < map->count; i++)
        found = found || has_one[map->nodes[i]];
    flint_free(has_one);
    free(constants);
    return found;
}

/* The numbers of a cycle take more digits than the polynomial of its parameter. To fail here
 * costs as much as several searches. */
static bool confirm_longer(search *s, const fmpz_poly_t minimal, struct stage last) {
    const bool confirmed =
        sharpen(s, CONFIRMING_FACTOR * last.bits) && confirm(s, minimal, last.degree);
    *s->failures += confirmed ? 0 : CONFIRMING_FACTOR;
    return confirmed;
}

static algebraic_value identify(search *s, arena *memory) {
    const bool transcendental = is_transcendental(&s->system.step),
               hurried = *s->failures >= MOST_FAILURES;
    const size_t last = COUNT_OF(stages) - 1, count = transcendental ? 1 : last + !hurried;
    algebraic_value found = {.reason = transcendental ? NOT_RATIONAL : NONE_WITHIN_LIMITS};
    arb_srcptr value = s->point + s->system.n;
    fmpz_poly_t minimal;
    fmpz_poly_init(minimal);
    for (size_t i = 0; found.reason && i < count; i++) {
        const struct stage e = stages[i];
        if (!watcher_proceed(s->watch, NULL, 0, 0) || (i > 0 && !sharpen(s, e.bits)))
            break;
        if (!guess_minimal_polynomial(value, 1, e.degree, e.bits, minimal))
            continue;
        if (confirm(s, minimal, e.degree) || (i == last && confirm_longer(s, minimal, e)))
            found = (algebraic_value){
                NULL,
                minimal_polynomial_text(
                    minimal, s->task->plugin->parameter_names[s->task->parameter], memory),
                root_text(minimal, value, e.bits, memory),
                .degree = (size_t)fmpz_poly_degree(minimal)};
        else if (!transcendental)
            found.reason = "a polynomial that fits its digits was not confirmed";
    }
    fmpz_poly_clear(minimal);
    if (found.reason && !transcendental) {
        ++*s->failures;
        found.reason = hurried ? CUT_SHORT : found.reason;
    }
    return found;
}

/* Too narrow a box misses the true point, and in too wide a one the ranks seem lower. */
static algebraic_value search_round(const proof_task *task, const parsed_equations *parsed,
                                    watcher watch, size_t *failures, arena *memory) {
    static const double widenings[] = {0x1p4, 0x1p14, 0x1p-6, 0x1p24};
    const slong n = (slong)parsed->variable_count, size = n + 1 + (task->point->type == POINT_NS);
    arb_ptr room = _arb_vec_init(3 * size);
    search s = {
        task, watch, failures, .home = room, .point = room + size, .scale = room + 2 * size};
    algebraic_value found = {.reason = "it could not be isolated, as a zero of smooth equations"};
    bool done = false;
    for (size_t i = 0; !done && i < COUNT_OF(widenings); i++) {
        s.system = (deflated){n, size, .precision = HOME_BITS};
        begin(&s, widenings[i]);
        const deflation built = deflated_build(task, parsed, s.point, &s.system);
        done = built == TOO_MANY_OPERATIONS || (built == DEFLATED && settle(&s));
        if (done)
            found =
                built == DEFLATED ? identify(&s, memory) : (algebraic_value){.reason = TOO_LARGE};
        deflated_free(&s.system);
    }
    _arb_vec_clear(room, 3 * size);
    return found;
}

static const char *obstacle(const proof_task *task) {
    if (point_codimension(task->point->type) == 2)
        return "points of codimension two are not covered";
    if (task->point->type == POINT_BC)
        return "the map is not smooth at a border collision";
    return task->point->period > MOST_PERIOD ? "cycles are covered up to period 4" : NULL;
}

static algebraic_value find_value(const proof_task *task, watcher watch, size_t *failures,
                                  arena *memory) {
    algebraic_value found = {.reason = obstacle(task)};
    if (found.reason)
        return found;
    parsed_equations parsed;
    found.reason =
        equations_parse_at(task->plugin, task->parameter_texts, task->parameter, &parsed);
    if (!found.reason)
        found = search_round(task, &parsed, watch, failures, memory);
    found.tried = !found.reason || strcmp(found.reason, NOT_RATIONAL) != 0;
    parsed_equations_free(&parsed);
    flint_cleanup();
    return found;
}

const identifier bifmap_identifier = {find_value};
