#include "proof/symbolic/fixed_points.h"

#include "proof/symbolic/signs.h"

static size_t rank_of(const field *f, const solved_point *point) {
    size_t rank = point->equations.count ? f->variable_count + 1 : 0;
    for (size_t i = 0; i < f->variable_count; i++)
        rank += !quotient_is_zero(point->values.of[i]);
    return rank;
}

/* Whether it has the first variable that only one of them has. */
static bool comes_before(const field *f, const solved_point *a, const solved_point *b) {
    if (rank_of(f, a) != rank_of(f, b))
        return rank_of(f, a) < rank_of(f, b);
    for (size_t i = 0; i < f->variable_count; i++)
        if (quotient_is_zero(a->values.of[i]) != quotient_is_zero(b->values.of[i]))
            return quotient_is_zero(b->values.of[i]);
    return false;
}

/* A condition on the parameters alone is not zero in general position, so it must be positive. */
static bool is_never_real(field *f, const solved_point *point) {
    if (point->equations.count || point->dimension)
        return false;
    const size_t refusals = f->refusals; /* a sign that is not known is no failure */
    const bool never =
        inequalities_never_hold(inequalities_reduce(point->provided, (quotient_list){0})) &&
        f->refusals == refusals;
    f->refusals = refusals;
    return never;
}

solution_list fixed_points_solve(const field_map *map) {
    field *f = map->in;
    equation_system system = {
        .count = f->variable_count, .nonzero = map->nonzero, .not_negative = map->not_negative};
    for (size_t i = 0; i < f->variable_count; i++) {
        const quotient *change = quotient_subtract(map->next[i], f->symbols[i].alone);
        if (!change)
            return (solution_list){.doubt = "the equations are past the limit on their size"};
        system.zero = quotient_list_with(system.zero, change);
    }
    const solution_list all = cases_solve(f, &system);
    solved_point *sorted = ARENA_NEW(&f->memory, solved_point, all.count);
    if (!sorted)
        return all;
    size_t count = 0;
    for (size_t i = 0; i < all.count; i++) {
        if (is_never_real(f, &all.items[i]))
            continue;
        size_t at = count++;
        for (; at > 0 && comes_before(f, &all.items[i], &sorted[at - 1]); at--)
            sorted[at] = sorted[at - 1];
        sorted[at] = all.items[i];
    }
    return (solution_list){count, sorted, all.doubt};
}
