#include "model/runtime/unroll.h"

#include <string.h>

/* Places in the table of instructions without variables: for each variable, and in all. */
enum { SHARED_EACH = 64, MOST_SHARED = 1 << 18 };
static inline slot slot_known(double whole) {
    return (slot){SLOT_KNOWN, NO_INSTRUCTION, 0, constant_whole(whole)};
}

static inline slot slot_varying(uint32_t at, int with_parameters_alone, unsigned doubts) {
    return (slot){SLOT_VARIES, at, with_parameters_alone, {NAN, NAN, NAN, NO_FORM, doubts}};
}

static inline slot slot_fault(slot_state state, uint32_t which, double i, double j) {
    return (slot){state, which, j, {i, NAN, NAN, NO_FORM, 0}};
}

static inline int slot_is_zero(const slot *s) {
    return s->state == SLOT_KNOWN && form_is(s->is.form, 0);
}

static inline int slot_is_whole(const slot *s) {
    return s->state == SLOT_KNOWN && s->is.value == floor(s->is.value) && fabs(s->is.value) < 1e9;
}

static uint32_t unroll_emit(unroller *u, instruction step) {
    if (u->code)
        u->code[u->length] = step;
    return (uint32_t)u->length++;
}

/* The same for an instruction without variables. A kernel has each weight many times over. */
static uint32_t unroll_share(unroller *u, instruction step) {
    if (u->exact)
        return unroll_emit(u, step);
    if (2 * u->shared_count == u->shared_room) {
        memset(u->shared, 0, u->shared_room * sizeof *u->shared);
        u->shared_count = 0;
    }
    const uint64_t golden = 0x9E3779B97F4A7C15U;
    uint64_t bits = 0;
    memcpy(&bits, &step.value, sizeof bits);
    uint64_t hash = ((bits ^ bits >> 32) + step.op) * golden;
    hash = ((hash + step.a) * golden + step.b) * golden >> 40;
    for (;; hash++) {
        shared_step *own = &u->shared[hash & (u->shared_room - 1)];
        if (!own->at) {
            *own = (shared_step){step, unroll_emit(u, step)};
            u->shared_count++;
            return own->at;
        }
        if (own->step.op == step.op && own->step.a == step.a && own->step.b == step.b &&
            own->step.value == step.value && !signbit(own->step.value) == !signbit(step.value))
            return own->at;
    }
}

/* A number that was computed has no digits as typed. */
static uint32_t unroll_number(unroller *u, double value) {
    return unroll_share(u, (instruction){OP_NUMBER, NO_INSTRUCTION, 0, value});
}

/* On an exact tape, only a fraction can lack a place. */
static uint32_t unroll_place(unroller *u, slot *s) {
    const fraction own = s->is.form.factor;
    if (s->at != NO_INSTRUCTION)
        return s->at;
    if (!u->exact || own.below <= 1)
        return s->at = unroll_number(u, s->is.value);
    const uint32_t above = unroll_number(u, (double)own.above),
                   below = unroll_number(u, (double)own.below);
    return s->at = unroll_emit(u, (instruction){OP_DIVIDE, above, below, 0});
}

static inline slot unroll_constants(const unroller *u, instruction step, const slot *a,
                                    const slot *b) {
    step.value = u->compiled_plainly && keeps_ties(&step) ? 0 : step.value;
    slot result = {SLOT_KNOWN, NO_INSTRUCTION, a->second != 0 || b->second != 0,
                   constant_apply(&step, &a->is, &b->is)};
    if (result.second == 0 && !u->compiled_plainly) {
        result.is.plain = result.is.value;
        result.is.doubts &= ~(unsigned)DOUBT_ROUNDING;
    }
    return result;
}

/* What is left of an operation that passes one operand on, or gives 0 whatever the other is. */
static slot unroll_shortcut(const unroller *u, instruction step, const slot *a, const slot *b,
                            slot kept) {
    if (a->state == SLOT_KNOWN && b->state == SLOT_KNOWN) {
        const slot both = unroll_constants(u, step, a, b);
        kept.is.plain = both.is.plain;
        kept.is.doubts = both.is.doubts;
        kept.second = both.second;
    } else if (step.op == OP_WHEN && a->state == SLOT_KNOWN)
        kept.is.doubts |= condition_doubts(&a->is);
    else
        kept.is.doubts |= a->is.doubts | b->is.doubts;
    if (kept.state == SLOT_KNOWN && a->state == SLOT_KNOWN && a->second != 0)
        kept.second = 1;
    return kept;
}

/* A slow map is typed as (1 - h)*x + ..., and its change keeps its digits only if the 1 is there to
 * cancel. Beyond 1/16 from 1, folding costs about a digit. */
static inline int slot_is_near_one(const slot *s) {
    return fabs(s->is.value - 1) < 1.0 / 16;
}

/* A decision takes a fraction as its nearest double, also one that was kept as typed. */
static uint32_t unroll_operand(unroller *u, operation op, slot *s) {
    slot folded = *s;
    folded.at = NO_INSTRUCTION;
    const int refold = u->exact && op_decides(op) && s->state == SLOT_KNOWN &&
                       form_is_fraction(s->is.form) && slot_is_near_one(s);
    return unroll_place(u, refold ? &folded : s);
}

static slot unroll_apply(unroller *u, instruction step, slot *a, slot *b) {
    if (step.op == OP_WHEN && a->state == SLOT_KNOWN && !isnan(a->is.value))
        return unroll_shortcut(u, step, a, b, a->is.value == 0 ? slot_known(0) : *b);
    if (a->state > SLOT_KNOWN || b->state > SLOT_KNOWN)
        return a->state > SLOT_KNOWN ? *a : *b;
    if (step.op == OP_WHEN && slot_is_zero(b) && b->second == 0)
        return unroll_shortcut(u, step, a, b, *b);
    if (step.op == OP_ADD && (slot_is_zero(a) || slot_is_zero(b)))
        return unroll_shortcut(u, step, a, b, slot_is_zero(a) ? *b : *a);
    const int known = a->state == SLOT_KNOWN && b->state == SLOT_KNOWN;
    const int shared =
        (a->state == SLOT_KNOWN || a->second != 0) && (b->state == SLOT_KNOWN || b->second != 0);
    slot result = known ? unroll_constants(u, step, a, b)
                        : slot_varying(NO_INSTRUCTION, shared, a->is.doubts | b->is.doubts);
    const int hides_one = slot_is_near_one(&result) && result.is.value != 1 &&
                          (slot_is_near_one(a) || slot_is_near_one(b));
    if (known && (!u->exact || (form_is_fraction(result.is.form) && !hides_one)))
        return result;
    step.a = unroll_operand(u, step.op, a);
    step.b = unroll_operand(u, step.op, b);
    result.at = shared ? unroll_share(u, step) : unroll_emit(u, step);
    return result;
}

static inline int slot_counts(const slot *s) {
    return s->state == SLOT_KNOWN && s->is.error == 0 && s->second == 0 &&
           s->is.plain == s->is.value;
}

/* Most operations on indices are exact in doubles. Returns whether this is one, and has been done.
 */
static inline int unroll_whole(const instruction *step, const slot *a, const slot *b, slot *own) {
    const operation op = step->op;
    if (!slot_counts(a) || !slot_counts(b) ||
        !(op == OP_NEGATE || op == OP_ABS || (op >= OP_ADD && op <= OP_MULTIPLY) ||
          (op >= OP_MIN && op <= OP_MOD) || (op >= OP_LESS && op <= OP_EQUAL)))
        return 0;
    const double value = op_apply(step, a->is.value, b->is.value);
    if (!(fabs(value) < WHOLE_LIMIT) || keeps_ties(step))
        return 0;
    *own = slot_known(value);
    own->is.doubts = a->is.doubts | b->is.doubts;
    return 1;
}

static slot unroll_parameter(const unroller *u, size_t which) {
    const uint32_t at = (uint32_t)(u->model->variables + which);
    if (!u->fixed || isnan(u->fixed[which].value))
        return slot_varying(at, 1, 0);
    const exact_value *own = &u->fixed[which];
    return (slot){SLOT_KNOWN, form_is(own->form, 0) ? NO_INSTRUCTION : at, 1, *own};
}

static slot unroll_element(const unroller *u, uint32_t which, const slot *i, const slot *j) {
    const array *of = &u->model->arrays[which];
    if (i->state > SLOT_KNOWN || j->state > SLOT_KNOWN)
        return i->state > SLOT_KNOWN ? *i : *j;
    if (!slot_is_whole(i) || !slot_is_whole(j))
        return slot_fault(SLOT_NOT_WHOLE, which, i->is.value, j->is.value);
    const long position = array_position(of, i->is.value, j->is.value);
    if (position < 0)
        return slot_fault(SLOT_OUT_OF_RANGE, which, i->is.value, j->is.value);
    const size_t at = of->offset + (size_t)position;
    slot found = of->role == ARRAY_PARAMETER ? unroll_parameter(u, at)
                                             : (of->role == ARRAY_VARIABLE ? u->present
                                                : of->role == ARRAY_NEXT   ? u->next
                                                                           : u->lets)[at];
    found.is.doubts |= index_doubts(&i->is) | index_doubts(&j->is);
    return found.state == SLOT_UNSET ? slot_fault(SLOT_NOT_YET_SET, which, i->is.value, j->is.value)
                                     : found;
}

static inline void unroll_list(unroller *u, double value) {
    if (u->fixes->values)
        u->fixes->values[u->fixes->count] = value;
    u->fixes->count++;
}

/* A sum's partial results are not corrected, so one of constants always is. */
static void unroll_correct(unroller *u, uint32_t at) {
    const instruction *step = &u->model->code[at];
    const slot *own = &u->nodes[at], *a = &u->nodes[step->a], *b = &u->nodes[step->b];
    if (u->fixes->visits)
        u->fixes->visits[at]++;
    else if (u->fixes->marked[at])
        unroll_list(u, own->state == SLOT_KNOWN ? own->is.value : (double)NAN);
    if (!u->fixes->visits || own->state != SLOT_KNOWN || u->fixes->marked[at])
        return;
    const int alone = step->op != OP_ELEMENT && a->state == SLOT_KNOWN && b->state == SLOT_KNOWN;
    u->fixes->marked[at] =
        op_reduces(step->op) || (alone && form_is_fraction(own->is.form) &&
                                 own->is.value != op_apply(step, a->is.value, b->is.value));
}

static void unroll_nodes(unroller *u, size_t begin, size_t end);

/* Moves a loop to its next index, or with `first` to its first, and runs its nodes. */
static int unroll_turn(unroller *u, uint32_t which, int first) {
    const loop *own = &u->model->loops[which];
    u->indices[which] = first ? u->nodes[own->lower].is.value : u->indices[which] + 1;
    if (++u->work > u->most_work && !u->fault.state)
        u->fault.state = SLOT_TOO_LONG;
    if (u->length > u->most_length && !u->fault.state)
        u->fault.state = SLOT_TOO_LARGE;
    if (u->fault.state || u->indices[which] > u->nodes[own->upper].is.value)
        return 0;
    unroll_nodes(u, own->begin, own->end);
    return 1;
}

static slot unroll_reduction(unroller *u, const instruction *step) {
    const uint32_t which = (uint32_t)step->value;
    const loop *own = &u->model->loops[which];
    const slot *lower = &u->nodes[own->lower], *upper = &u->nodes[own->upper];
    const int runs = slot_is_whole(lower) && slot_is_whole(upper);
    if (u->fixes)
        unroll_list(u, runs);
    if (!runs)
        return slot_fault(SLOT_BAD_LIMITS, 0, 0, 0);
    const instruction join = {step->op == OP_SUM ? OP_ADD : OP_MULTIPLY, 0, 0, 0};
    slot total = slot_known(step->op == OP_PRODUCT);
    for (int first = 1; unroll_turn(u, which, first); first = 0)
        total = first ? u->nodes[step->a] : unroll_apply(u, join, &total, &u->nodes[step->a]);
    total.is.doubts |= index_doubts(&lower->is) | index_doubts(&upper->is);
    return total;
}

static void unroll_nodes(unroller *u, size_t begin, size_t end) {
    u->work += end - begin;
    for (size_t rank = begin; rank < end; rank++) {
        const instruction *step = &u->model->code[u->model->order[rank]];
        slot *own = &u->nodes[u->model->order[rank]];
        if (step->op <= OP_PI) {
            if (own->state == SLOT_UNSET)
                *own = (slot){SLOT_KNOWN, 0, 0, constant_leaf(step, u->model->digits)};
            own->at = NO_INSTRUCTION;
            if (u->exact && !slot_is_zero(own))
                own->at = unroll_emit(u, *step);
        } else if (step->op == OP_INDEX)
            *own = slot_known(u->indices[step->a]);
        else if (step->op == OP_ELEMENT)
            *own = unroll_element(u, (uint32_t)step->value, &u->nodes[step->a], &u->nodes[step->b]);
        else if (op_reduces(step->op))
            *own = unroll_reduction(u, step);
        else if (!unroll_whole(step, &u->nodes[step->a], &u->nodes[step->b], own))
            *own = unroll_apply(u, *step, &u->nodes[step->a], &u->nodes[step->b]);
        if (u->fixes && step->op > OP_PARAMETER)
            unroll_correct(u, u->model->order[rank]);
    }
}

static void unroll_store(unroller *u, const statement *s) {
    const array *target = &u->model->arrays[s->target];
    const double i = target->rank > 0 ? u->indices[s->loops[0]] : 0,
                 j = target->rank > 1 ? u->indices[s->loops[1]] : 0;
    const size_t at = target->offset + (size_t)array_position(target, i, j);
    slot *cell = (target->role == ARRAY_NEXT ? u->next : u->lets) + at;
    if (u->fault.state)
        return;
    if (cell->state != SLOT_UNSET)
        u->fault = slot_fault(SLOT_SET_TWICE, s->target, i, j);
    *cell = u->nodes[s->value];
    u->doubts |= target->role == ARRAY_NEXT ? cell->is.doubts : 0;
    if (cell->state > SLOT_KNOWN)
        u->fault = *cell;
    if (s->change != NO_INSTRUCTION)
        u->changes[at] = u->nodes[s->change];
}

static void unroll_statement(unroller *u, const statement *s, uint32_t depth) {
    if (depth >= MAX_RANK || depth == u->model->arrays[s->target].rank) {
        unroll_store(u, s);
        return;
    }
    for (int first = 1; unroll_turn(u, s->loops[depth], first); first = 0)
        unroll_statement(u, s, depth + 1);
}

static void unroll_step(unroller *u) {
    const loop_tables *tables = u->model;
    size_t done = 0;
    u->work += tables->variables + tables->lets;
    if (u->work > u->most_work)
        u->fault.state = SLOT_TOO_LONG;
    if (u->length > u->most_length)
        u->fault.state = SLOT_TOO_LARGE;
    for (size_t i = 0; i < tables->variables; i++)
        u->next[i].state = SLOT_UNSET;
    for (size_t i = 0; i < tables->lets; i++)
        u->lets[i].state = SLOT_UNSET;
    for (size_t k = 0; k < tables->statement_count && !u->fault.state; k++) {
        u->statement = k;
        unroll_nodes(u, done, tables->statements[k].ready);
        done = tables->statements[k].ready;
        unroll_statement(u, &tables->statements[k], 0);
    }
    for (size_t i = 0; i < tables->variables && !u->fault.state; i++) {
        if (u->next[i].state == SLOT_UNSET)
            u->fault = slot_fault(SLOT_NEVER_SET, (uint32_t)i, 0, 0);
        /* A state that happens to be constant is still no index. */
        u->present[i] = slot_varying(unroll_place(u, &u->next[i]), 0, 0);
    }
}

int unroll(unroller *u) {
    const loop_tables *tables = u->model;
    const size_t n = tables->variables;
    u->nodes = calloc(tables->node_count + 3 * n + tables->lets, sizeof *u->nodes);
    u->indices = calloc(tables->loop_count, sizeof *u->indices);
    for (u->shared_room = 256; u->shared_room < SHARED_EACH * n && u->shared_room < MOST_SHARED;)
        u->shared_room *= 2;
    u->shared = calloc(u->shared_room, sizeof *u->shared);
    u->length = u->work = u->shared_count = u->doubts = 0;
    if (u->fixes)
        u->fixes->count = 0;
    u->fault.state = u->nodes && u->indices && u->shared ? SLOT_UNSET : SLOT_NO_MEMORY;
    if (!u->fault.state) {
        u->present = u->nodes + tables->node_count;
        u->next = u->present + n;
        u->changes = u->next + n;
        u->lets = u->changes + n;
        for (uint32_t i = 0; i < n; i++)
            u->present[i] = slot_varying(unroll_emit(u, (instruction){OP_VARIABLE, i, 0, 0}), 0, 0);
        for (uint32_t j = 0; j < tables->parameters; j++)
            unroll_emit(u, (instruction){OP_PARAMETER, j, 0, 0});
        for (size_t step = 0; step < tables->steps && !u->fault.state; step++) {
            u->indices[0] = (double)(tables->first_time + step);
            if (u->fixes && u->fixes->starts)
                u->fixes->starts[step] = u->fixes->count;
            unroll_step(u);
        }
        for (uint32_t i = 0; i < n && !u->fault.state; i++) {
            const uint32_t next = u->present[i].at;
            const uint32_t change = u->changes[i].state != SLOT_UNSET
                                        ? unroll_place(u, &u->changes[i])
                                        : unroll_emit(u, (instruction){OP_SUBTRACT, next, i, 0});
            if (u->outputs) {
                u->outputs[i] = next;
                u->outputs[n + i] = change;
            }
        }
    }
    free(u->nodes);
    free(u->indices);
    free(u->shared);
    return !u->fault.state;
}
