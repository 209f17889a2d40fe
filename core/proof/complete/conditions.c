#include "proof/complete/conditions.h"

#include "model/equations/derive.h"

#include <string.h>

/* The polynomial's remainder by z^2 + s z + s, whose roots are L - 1 for a pair L on the unit
 * circle. A neutral saddle has s outside [0, 4]. */
static void pair_equations(cycle_graph *map, variable_set block, node *rows) {
    graph *g = &map->g;
    node coefficients[MAX_PROVEN_VARIABLES], slope = NODE_ZERO, constant = NODE_ONE;
    const size_t degree = cycle_graph_polynomial(map, block, coefficients);
    for (size_t k = 0; k < degree; k++) {
        const node carried = graph_multiply(g, graph_leaf(g, OP_VARIABLE, map->n + 1), slope);
        slope = graph_subtract(g, constant, carried);
        constant = graph_subtract(g, coefficients[k], carried);
    }
    rows[0] = slope;
    rows[1] = constant;
}

/* Whether a variable's row is its rate of growth, which is already divided by it. */
static bool has_rate(const cycle_graph *map, variable_set face, size_t i) {
    return map->growth[i].applies && map->faces[face].group[i] == 1U << i;
}

bool question_has_two_parts(const cycle_graph *map, question posed) {
    for (size_t i = 0; posed.asked == DEMAND_ONE && i < map->n; i++)
        if (posed.block == 1U << i && (posed.face | posed.block) == (1U << map->n) - 1)
            return has_rate(map, posed.face, i) && map->growth[i].one_power;
    return false;
}

static void list_rows(conditions *c, cycle_graph *map, node *rows) {
    const question posed = c->posed;
    for (size_t i = 0; i < map->n; i++)
        if (!(posed.face >> i & 1U)) {
            rows[c->present] = has_rate(map, posed.face, i) ? map->growth[i].rate : map->change[i];
            c->unknown[c->present++] = i;
        }
    c->rows = c->columns = c->present;
    if (posed.asked != DEMAND_CYCLE)
        c->unknown[c->columns++] = map->n;
    if (posed.asked == DEMAND_PAIR) {
        c->unknown[c->columns++] = map->n + 1;
        pair_equations(map, posed.block, rows + c->rows);
        c->rows += 2;
    } else if (question_has_two_parts(map, posed)) {
        const per_capita *growth = &map->growth[c->unknown[0]];
        rows[0] = posed.at_zero ? growth->rate_at_zero : growth->rate;
        rows[c->rows++] =
            posed.at_zero ? graph_leaf(&map->g, OP_VARIABLE, c->unknown[0]) : growth->steepness;
    } else if (posed.asked > DEMAND_BRANCH)
        rows[c->rows++] = cycle_graph_determinant(
            map, posed.block, graph_whole(&map->g, posed.asked == DEMAND_ONE ? 0 : 2));
}

/* A tape of the rows, then their slopes row by row, then `extra` more nodes. */
static range_tape with_slopes(const conditions *c, arena *memory, const node *wanted, size_t rows,
                              const node *more, size_t extra) {
    graph g;
    graph_init(&g);
    arena scratch = {0};
    const size_t first_extra = rows * (1 + c->columns);
    node *outputs = ARENA_NEW(&scratch, node, first_extra + extra);
    if (outputs)
        graph_copy(&c->map->g, rows, wanted, NULL, NULL, &g, outputs);
    const size_t count = g.code.count;
    node *slopes = ARENA_NEW(&scratch, node, count);
    range_tape made = {0};
    memory->failed = memory->failed || scratch.failed || !outputs;
    if (!memory->failed) {
        for (size_t j = 0; j < c->columns; j++) {
            derive_slopes(&g, count, graph_leaf(&g, OP_VARIABLE, c->unknown[j]), slopes);
            for (size_t i = 0; i < rows; i++)
                outputs[rows + i * c->columns + j] = slopes[outputs[i]];
        }
        graph_copy(&c->map->g, extra, more, NULL, NULL, &g, outputs + first_extra);
        made = range_tape_create(memory, &g, first_extra + extra, outputs);
    }
    arena_free(&scratch);
    graph_free(&g);
    return made;
}

static variable_set group_of(const conditions *c, size_t row) {
    return c->map->faces[c->posed.face].group[c->unknown[row]];
}

static bool is_divided(const conditions *c, size_t row) {
    return row < c->present && group_of(c, row) == 1U << c->unknown[row] &&
           !has_rate(c->map, c->posed.face, c->unknown[row]);
}

static size_t longer(size_t a, size_t b) {
    return a > b ? a : b;
}

static void add_group(conditions *c, arena *memory, variable_set members, const node *rows) {
    stage_group *group = &c->groups[c->group_count++];
    node entries[MAX_PROVEN_VARIABLES * MAX_PROVEN_VARIABLES], changes[MAX_PROVEN_VARIABLES];
    *group = (stage_group){.members = members, .sides = c->map->n + 2, .columns = c->columns};
    memcpy(group->unknown, c->unknown, sizeof c->unknown);
    for (size_t row = 0; row < c->present; row++)
        if (group_of(c, row) == members) {
            changes[group->size] = rows[row];
            group->row[group->size++] = row;
        }
    const size_t size = group->size;
    for (size_t k = 0; k < size * size; k++)
        entries[k] =
            c->map->slopes[c->unknown[group->row[k / size]]][c->unknown[group->row[k % size]]];
    group->entries = range_tape_create(memory, &c->map->g, size * size, entries);
    group->all = with_slopes(c, memory, entries, size * size, changes, size);
    c->work_size = longer(c->work_size, longer(group->entries.length, group->all.length));
}

bool conditions_create(conditions *c, arena *memory, cycle_graph *map, question posed) {
    posed.face = cycle_graph_face(map, posed.face);
    *c = (conditions){.map = map, .posed = posed};
    node rows[BOX_SIZE] = {NODE_ZERO};
    list_rows(c, map, rows);
    c->values = range_tape_create(memory, &map->g, c->rows, rows);
    c->all = with_slopes(c, memory, rows, c->rows, map->orbit, map->period * map->n);
    c->work_size = longer(longer(c->all.length, c->values.length),
                          longer(map->orbit_tape.length, map->polynomial.length));
    for (size_t row = 0; row < c->present; row++)
        if (is_divided(c, row)) {
            c->own_slope[row] = with_slopes(
                c, memory, &map->slopes[c->unknown[row]][c->unknown[row]], 1, rows + row, 1);
            c->work_size = longer(c->work_size, c->own_slope[row].length);
        } else if (group_of(c, row) >> c->unknown[row] == 1 &&
                   !has_rate(map, posed.face, c->unknown[row])) /* at its last member */
            add_group(c, memory, group_of(c, row), rows);
    return !memory->failed;
}

/* Takes a row, followed by `count` of its slopes, to the row over its variable x. Away from x = 0
 * that is a quotient. Anywhere, it is the mean of the row's slope by x between 0 and x. */
static void divide(const conditions *c, size_t row, const interval *box, range *work, size_t count,
                   range *entries) {
    const size_t own = c->unknown[row];
    const interval x = box[own];
    for (size_t k = 0; k <= count; k++) {
        const interval rest =
            k == row + 1 ? minus(entries[k].values, entries[0].values) : entries[k].values;
        entries[k] = holds(x, 0)
                         ? (range){WHOLE_LINE, ROUGH}
                         : (range){over(rest, x), worse(entries[0].grade, entries[k].grade)};
    }
    interval reach[BOX_SIZE];
    for (size_t i = 0; i < c->map->n + 2; i++)
        reach[i] = i == own ? hull(x, exactly(0)) : box[i];
    const range_tape *mean = &c->own_slope[row];
    range_tape_run(mean, reach, work);
    const range *change = &work[mean->outputs[c->columns + 1]];
    for (size_t k = 0;
         k <= count && change->grade == SMOOTH && work[mean->outputs[0]].grade == SMOOTH; k++) {
        const range found = work[mean->outputs[k]];
        const interval values = k == row + 1 ? times(found.values, exactly(0.5)) : found.values;
        if (found.grade == SMOOTH)
            entries[k] = (range){common(entries[k].values, values), SMOOTH};
    }
}

/* An angle's change counts from the nearest whole number of turns, if only one can be meant. */
static double take_turns_off(interval turn, range *change) {
    const double turns =
        is_bounded(change->values) ? rint(middle_of(change->values) / turn.lower) : 0;
    change->values = minus(change->values, times(exactly(turns), turn));
    if (!(magnitude_of(change->values) < turn.lower))
        *change = (range){WHOLE_LINE, worse(ROUGH, change->grade)};
    return turns;
}

static bool is_angle(const conditions *c, size_t row) {
    return row < c->present && c->map->turn[c->unknown[row]].lower > 0;
}

static bool leaves_bounds(const conditions *c, const range *work) {
    const cycle_graph *map = c->map;
    const uint32_t *orbit = c->all.outputs + c->rows * (1 + c->columns);
    for (size_t i = 0; i < (map->period - 1) * map->n; i++)
        if (!cycle_graph_allows(map, i % map->n, work[orbit[i]].values))
            return true;
    return false;
}

/* The absent variables have no rows, but their multipliers mean nothing where they may jump. */
static regularity grade_of_absent(const conditions *c, const range *work) {
    const cycle_graph *map = c->map;
    const uint32_t *last = c->all.outputs + c->rows * (1 + c->columns) + (map->period - 1) * map->n;
    for (size_t i = 0; c->posed.asked > DEMAND_BRANCH && i < map->n; i++)
        if (c->posed.face >> i & 1U && work[last[i]].grade != SMOOTH)
            return ROUGH;
    return SMOOTH;
}

static regularity enclose_centre(const conditions *c, const interval *box, const double *turns,
                                 range *work, linear_enclosure *out) {
    interval centre[BOX_SIZE];
    range rows[BOX_SIZE];
    regularity grade = SMOOTH;
    for (size_t i = 0; i < c->map->n + 2; i++)
        centre[i] = exactly(middle_of(box[i]));
    for (size_t j = 0; j < c->columns; j++)
        out->centre[j] = centre[c->unknown[j]].lower;
    range_tape_run(&c->values, centre, work);
    for (size_t row = 0; row < c->rows; row++)
        rows[row] = work[c->values.outputs[row]];
    for (size_t row = 0; row < c->rows; row++) {
        if (is_divided(c, row))
            divide(c, row, centre, work, 0, &rows[row]);
        out->at_centre[row] = rows[row].values;
        if (is_angle(c, row))
            out->at_centre[row] =
                minus(rows[row].values, times(exactly(turns[row]), c->map->turn[c->unknown[row]]));
        grade = worse(grade, is_bounded(rows[row].values) ? rows[row].grade : ROUGH);
    }
    return grade;
}

/* Where a group cannot be 0, its rows as they are have just the wanted solutions. A search inside a
 * box only discards, so it may have more of them. */
static box_finding leave_out_extinct(const conditions *c, const interval *box, seeking sought,
                                     box_finding found, range *work, linear_enclosure *out) {
    for (const stage_group *group = c->groups; group < c->groups + c->group_count; group++) {
        threshold_row made;
        const threshold_use use =
            threshold_enclose(group, box, sought == SEEKING_NEAR, work, &made);
        if (use == THRESHOLD_EXCLUDES)
            return FOUND_NONE;
        if (use == THRESHOLD_REPLACES) {
            out->at_centre[made.row] = made.at_centre;
            memcpy(out->slopes[made.row], made.slopes, c->columns * sizeof *made.slopes);
        } else if (found == FOUND_SMOOTH && box_may_lack(group->members, box))
            found = FOUND_ROUGH;
    }
    return found;
}

/* Where a derivative may not exist, a cycle's multipliers decide nothing. */
box_finding conditions_enclose(const conditions *c, const interval *box, seeking sought,
                               range *work, linear_enclosure *out) {
    range rows[BOX_SIZE][BOX_SIZE + 1];
    double turns[BOX_SIZE] = {0};
    range_tape_run(&c->all, box, work);
    regularity of_values = grade_of_absent(c, work), of_slopes = SMOOTH;
    const bool inside = sought == SEEKING_INSIDE;
    if (inside && leaves_bounds(c, work))
        return FOUND_NONE;
    for (size_t row = 0; row < c->rows; row++) {
        rows[row][0] = work[c->all.outputs[row]];
        for (size_t j = 0; j < c->columns; j++)
            rows[row][1 + j] = work[c->all.outputs[c->rows + row * c->columns + j]];
    }
    for (size_t row = 0; row < c->rows; row++) {
        range *value = &rows[row][0];
        if (is_divided(c, row) && value->grade != NOWHERE && (!inside || holds(value->values, 0)))
            divide(c, row, box, work, c->columns, value);
        if (is_angle(c, row))
            turns[row] = take_turns_off(c->map->turn[c->unknown[row]], value);
        of_values = worse(of_values, value->grade);
        if (inside && (row < c->present ? value->grade == NOWHERE || !holds(value->values, 0)
                                        : of_values == SMOOTH && !holds(value->values, 0)))
            return FOUND_NONE;
        for (size_t j = 0; j < c->columns; j++) {
            const range slope = rows[row][1 + j];
            out->slopes[row][j] = slope.values;
            of_slopes = worse(of_slopes, is_bounded(slope.values) ? slope.grade : ROUGH);
        }
    }
    box_finding found = worse(of_values, of_slopes) == SMOOTH ? FOUND_SMOOTH : FOUND_ROUGH;
    if (enclose_centre(c, box, turns, work, out) != SMOOTH)
        found = FOUND_SINGULAR;
    return leave_out_extinct(c, box, sought, found, work, out);
}
