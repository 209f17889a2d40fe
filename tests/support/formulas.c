#include "support.h"

#include "model/equations/parse.h"

double formula_value(const char *formula, json_t *values) {
    const place nowhere = {"formula", 1, 1};
    double *numbers = arena_doubles(test_memory(), json_object_size(values) + 1), value = 0;
    graph g;
    scope names = {0};
    failure why;
    graph_init(&g);
    size_t count = 0;
    for (void *at = json_object_iter(values); at; at = json_object_iter_next(values, at), count++) {
        numbers[count] = as_number(json_object_iter_value(at));
        assert_true(scope_define(&names, json_object_iter_key(at),
                                 graph_leaf(&g, OP_PARAMETER, count), nowhere, &why));
    }
    node result = NODE_ZERO;
    if (!parse_expression(&g, &names, formula, nowhere, &result, &why))
        fail_msg("%s in %s", why.message, formula);
    assert_int_equal(
        tape_run(&(tape){g.code.items, g.code.count, &result, 1}, 0, numbers, numbers, &value),
        BIFMAP_EVALUATED);
    scope_free(&names);
    graph_free(&g);
    return value;
}

bool formulas_positive(const json_t *formulas, json_t *values) {
    assert_true(json_is_array(formulas));
    for (size_t i = 0; i < json_array_size(formulas); i++)
        if (!(formula_value(TEXT_AT(formulas, "%zu", i), values) > 0))
            return false;
    return true;
}

/* A regular fixed point of order 1 is computed to far better than this. */
#define STATE_ERROR 1e-8

bool formulas_give(const json_t *point, const json_t *state, const json_t *parameters) {
    json_t *values = json_deep_copy(parameters), *own = json_deep_copy(state);
    json_object_update(values, own);
    bool gives = true;
    for (void *at = json_object_iter(own); at; at = json_object_iter_next(own, at)) {
        const double wanted = as_number(json_object_iter_value(at));
        const double got =
            formula_value(TEXT_AT(point, "state.%s", json_object_iter_key(at)), values);
        gives = gives && fabs(got - wanted) <= STATE_ERROR * (1 + fabs(wanted));
    }
    for (size_t i = 0; i < COUNT_AT(point, "equations"); i++) {
        const char *equation = TEXT_AT(point, "equations.%zu", i);
        const double left = formula_value(equation, values);
        double reach = 0; /* of the state's error */
        for (void *at = json_object_iter(own); at; at = json_object_iter_next(own, at)) {
            json_t *variable = json_object_iter_value(at); /* which `values` shares */
            const double x = as_number(variable);
            json_real_set(variable, x + STATE_ERROR * (1 + fabs(x)));
            reach += fabs(formula_value(equation, values) - left);
            json_real_set(variable, x);
        }
        gives = gives && fabs(left) <= reach;
    }
    json_decref(own);
    json_decref(values);
    return gives;
}
