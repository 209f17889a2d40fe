/* The field of formulas, and fixed points in it against closed forms. */
#include "support/support.h"

#include "model/equations/checked.h"
#include "model/equations/parse.h"
#include "proof/symbolic/fixed_points.h"

enum { ROOM = 16, BITS = 128 };
#define ROUNDING 1e-13 /* of a closed form in doubles */

typedef struct example {
    bifmap_plugin plugin;
    bifmap_statement statements[ROOM];
    char *expected; /* the lines that follow the equations */
    field_map map;
    failure why;
    bool read;
} example;

/* A line "section: left = right; left = right" for each section, with the equations last. */
static example *example_named(const char *name, watcher watch) {
    example *e = ARENA_NEW(test_memory(), example, 1);
    e->expected = arena_format(test_memory(), "%s", named_text("%s", name));
    e->plugin.statements = e->statements;
    for (const char *key = ""; strcmp(key, "equations") != 0;) {
        char *line = strsep(&e->expected, "\n");
        key = strsep(&line, ":");
        for (char *item; (item = strsep(&line, ";"));) {
            char *sign = strrchr(item, '=');
            sign[-1] = '\0';
            e->statements[e->plugin.statement_count++] =
                (bifmap_statement){key, item + 1, sign + 2};
        }
    }
    equations typed;
    checked_model checked;
    assert_true(equations_of_plugin(&e->plugin, test_memory(), &typed));
    if (!equations_check(&typed, &checked, &e->why))
        fail_msg("%s: %s", name, e->why.message);
    e->plugin.variable_count = checked.map.variables;
    e->plugin.parameter_count = checked.map.parameters;
    e->plugin.variable_names = program_names(&checked.map, ARRAY_VARIABLE, test_memory());
    e->plugin.parameter_names = program_names(&checked.map, ARRAY_PARAMETER, test_memory());
    const map_request request = {
        .plugin = &e->plugin, .parameters = checked.defaults, .watch = watch};
    e->read = field_map_read(&request, &e->map, &e->why);
    checked_model_free(&checked);
    return e;
}

static double value_of(const quotient *a) {
    if (!a)
        return NAN;
    const field *f = a->in;
    const slong count = (slong)(f->variable_count + f->parameter_count);
    arb_ptr names = _arb_vec_init(count + 1);
    for (slong k = 0; k < count; k++)
        arb_set_d(names + k, f->symbols[k].value);
    const double value = quotient_value(a, names, BITS, names + count)
                             ? arf_get_d(arb_midref(names + count), ARF_RND_NEAR)
                             : (double)NAN;
    _arb_vec_clear(names, count + 1);
    return value;
}

static double constant(const char *typed) {
    double value = 0;
    failure why;
    assert_true(parse_constant(typed, (place){0}, &value, &why));
    return value;
}

static bool exists(const solved_point *point) {
    for (size_t i = 0; !point->equations.count && !point->dimension && i < point->provided.count;
         i++)
        if (!(value_of(point->provided.items[i]) > 0))
            return false;
    return true;
}

static bool fits(const solved_point *point, const char *key, const char *line) {
    if (strcmp(key, "point") != 0)
        return (double)(*key == 'd' ? point->dimension : point->equations.count) == constant(line);
    char *rest = arena_format(test_memory(), "%s", line);
    bool same = !point->equations.count && !point->dimension;
    for (size_t i = 0; same && rest; i++) {
        const double wanted = constant(strsep(&rest, ";"));
        same = fabs(value_of(point->values.of[i]) - wanted) <= ROUNDING * fabs(wanted);
    }
    return same;
}

/* Each line is of one fixed point that exists at the model's parameters, and there is no other. A
 * "slope" is the first entry of the Jacobian at the point above it. */
static void assert_solved(const char *name) {
    example *e = example_named(name, (watcher){0});
    assert_true(e->read);
    const solution_list all = fixed_points_solve(&e->map);
    if (all.doubt)
        fail_msg("%s: %s", name, all.doubt);
    bool met[MOST_SOLUTIONS] = {0};
    size_t at = 0;
    for (char *line; (line = strsep(&e->expected, "\n")) && *line;) {
        const char *key = strsep(&line, ":");
        if (strcmp(key, "slope") == 0) {
            const quotient *slope =
                solution_value(&all.items[at], quotient_derivative(e->map.next[0], 0));
            if (strcmp(line, " none") == 0)
                assert_null(slope);
            else
                assert_near(value_of(slope), constant(line), ROUNDING);
            continue;
        }
        for (at = 0; at < all.count; at++)
            if (!met[at] && exists(&all.items[at]) && fits(&all.items[at], key, line))
                break;
        if (at == all.count)
            fail_msg("%s lacks %s:%s", name, key, line);
        met[at] = true;
    }
    for (size_t i = 0; i < all.count; i++)
        if (!met[i] && exists(&all.items[i]))
            fail_msg("%s has a point too many, number %zu", name, i + 1);
    field_free(e->map.in);
}

TEST(powers_are_inverted) {
    assert_solved("maynard_smith");
    assert_solved("hassell");
    assert_solved("theta_ricker");
    assert_solved("solow");
    assert_solved("two_capitals");
    assert_solved("two_thirds");
}

TEST(exponentials_are_inverted) {
    assert_solved("harvested_ricker");
    assert_solved("two_exponentials");
    assert_solved("gompertz");
    assert_solved("nicholson_bailey");
    assert_solved("clark");
}

TEST(roots_keep_their_branch) {
    assert_solved("false_root");
    assert_solved("meeting");
    assert_solved("no_meeting");
    assert_solved("edge_of_domain");
    assert_solved("opposite_roots");
    assert_solved("puu");
}

TEST(rational_maps_have_each_point_once) {
    assert_solved("ratio_dependent");
    assert_solved("kopel");
    assert_solved("two_conics");
    assert_solved("double_root");
    assert_solved("seasons");
}

TEST(continua_are_listed_whole) {
    assert_solved("epidemic");
    assert_solved("conserved");
    assert_solved("ellipse");
}

TEST(a_sum_of_squares_is_no_continuum) {
    assert_solved("sum_of_squares");
    assert_solved("fourth_powers");
    assert_solved("empty_ellipse");
}

TEST(points_that_are_never_real_are_left_out) {
    example *e = example_named("never_real", (watcher){0});
    const solution_list all = fixed_points_solve(&e->map);
    assert_null(all.doubt);
    assert_int_equal(all.count, 3);
    field_free(e->map.in);
}

TEST(a_factor_that_seems_zero_leaves_the_list_in_doubt) {
    static const char *const names[] = {"hidden_identity", "nearly_an_identity"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        example *e = example_named(names[i], (watcher){0});
        assert_non_null(fixed_points_solve(&e->map).doubt);
        field_free(e->map.in);
    }
}

TEST(what_has_no_closed_form_keeps_its_equations) {
    assert_solved("host_parasitoid");
    assert_solved("two_patches");
    assert_solved("cubic_in_a_root");
    assert_solved("neuron");
    assert_solved("dense");
    assert_solved("lattice");
}

TEST(equations_shut_out_the_points_that_are_listed_apart) {
    example *e = example_named("host_parasitoid", (watcher){0});
    const solution_list all = fixed_points_solve(&e->map);
    assert_int_equal(all.count, 3);
    assert_null(solution_value(&all.items[1], all.items[2].equations.items[0]));
    field_free(e->map.in);
}

static bool never(void *context, const char *task, size_t done, size_t total) {
    (void)context, (void)task, (void)done, (void)total;
    return false;
}

TEST(a_list_that_is_cut_short_says_so) {
    example *many = example_named("seven_species", (watcher){0});
    const solution_list all = fixed_points_solve(&many->map);
    assert_int_equal(all.count, MOST_SOLUTIONS);
    assert_non_null(all.doubt);
    field_free(many->map.in);
    example *stopped = example_named("dense", (watcher){never, NULL});
    assert_non_null(fixed_points_solve(&stopped->map).doubt);
    field_free(stopped->map.in);
}

/* Wherever the work runs out, the list is either whole or in doubt. */
TEST(no_limit_loses_a_point_silently) {
    for (size_t work = 1; work < 400000; work += work / 2 + 1) {
        example *e = example_named("meeting", (watcher){0});
        e->map.in->work_left = work;
        const solution_list all = fixed_points_solve(&e->map);
        bool implicit = false;
        for (size_t i = 0; i < all.count; i++)
            implicit = implicit || all.items[i].equations.count;
        assert_true(all.doubt || implicit || all.count == 3);
        field_free(e->map.in);
    }
}

TEST(pieces_and_angles_are_refused) {
    static const char *const reasons[] = {"piecewise", "angle"};
    for (size_t i = 0; i < COUNT_OF(reasons); i++) {
        example *e = example_named(reasons[i], (watcher){0});
        assert_false(e->read);
        assert_contains(e->why.message, reasons[i]);
        field_free(e->map.in);
    }
}

TEST(the_field_knows_the_relations_of_its_symbols) {
    field *f = field_create(1, (const char *[]){"x"}, 1, (const char *[]){"b"}, (watcher){0});
    f->symbols[1].sign = 1;
    const quotient *x = f->symbols[0].alone, *b = f->symbols[1].alone;
    const quotient *sum = quotient_add(b, f->one), *root = quotient_root(sum, 2);
    assert_ptr_equal(quotient_multiply(root, root), sum);
    assert_ptr_equal(quotient_root(quotient_raise(b, 2), 2), b);
    assert_ptr_not_equal(quotient_root(quotient_raise(x, 2), 2), x);
    assert_ptr_equal(quotient_exp(quotient_negate(quotient_log(sum))), quotient_raise(sum, -1));
    assert_ptr_equal(quotient_power(quotient_power(sum, quotient_raise(b, -1)), b), sum);
    assert_int_equal(quotient_sign(quotient_subtract(f->one, root)), -1);
    assert_int_equal(quotient_sign(quotient_subtract(b, root)), 0);
    assert_null(quotient_log(quotient_negate(b)));
    assert_null(quotient_divide(x, f->zero));
    assert_int_equal(f->refusals, 0);
    assert_null(quotient_raise(sum, MOST_DEGREE + 1));
    assert_true(f->refusals > 0);
    field_free(f);
}

RUN_TESTS(CASE(the_field_knows_the_relations_of_its_symbols), CASE(powers_are_inverted),
          CASE(exponentials_are_inverted), CASE(roots_keep_their_branch),
          CASE(rational_maps_have_each_point_once), CASE(continua_are_listed_whole),
          CASE(what_has_no_closed_form_keeps_its_equations),
          CASE(equations_shut_out_the_points_that_are_listed_apart),
          CASE(a_list_that_is_cut_short_says_so), CASE(no_limit_loses_a_point_silently),
          CASE(a_sum_of_squares_is_no_continuum), CASE(points_that_are_never_real_are_left_out),
          CASE(a_factor_that_seems_zero_leaves_the_list_in_doubt),
          CASE(pieces_and_angles_are_refused))
