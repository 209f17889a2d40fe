/* The section `symbolic`, and how its formulas are printed and shown. */
#include "support/support.h"

#include "model/equations/parse.h"
#include "proof/symbolic/printing.h"
#include "proof/symbolic/publish_parts.h"

enum { NAMES = 4 };
static const char *const names[NAMES] = {"p", "q", "u", "v"};
static const double values[NAMES] = {0.7, 1.9, 2.3, 0.4};
/* Of the random formulas in doubles, whose terms may cancel to a millionth. */
#define ROUNDING 1e-9

static field *open_field(void) {
    field *f = field_create(0, NULL, NAMES, names, (watcher){0});
    for (size_t j = 0; j < NAMES; j++) {
        f->symbols[j].value = values[j];
        f->symbols[j].sign = 1;
    }
    return f;
}

/* By the model's own parser, after each name has been replaced by its number or its formula. */
static double text_value(const char *formula, const shown_formulas *parts) {
    text numbers = {0};
    for (const char *at = formula; *at;) {
        const size_t bytes = name_length(at);
        const size_t j = name_find(path_format("%.*s", (int)bytes, at).text, names, NAMES);
        if (j != NOT_FOUND)
            text_format(&numbers, "(%.17g)", values[j]);
        else if (parts && *at == 'A')
            text_format(&numbers, "(%.17g)",
                        text_value(parts->parts[strtol(at + 1, NULL, 10) - 1].formula, parts));
        else
            text_append(&numbers, at, bytes ? bytes : 1);
        at += bytes ? bytes : 1;
    }
    double value = 0;
    failure why;
    if (!parse_constant(text_string(&numbers), (place){0}, &value, &why))
        fail_msg("%s: %s", formula, why.message);
    text_free(&numbers);
    return value;
}

static size_t draw(uint64_t *count, size_t choices) {
    return (size_t)random_in(24, (*count)++, 0, (double)choices) % choices;
}

static const quotient *random_quotient(field *f, uint64_t *count, int depth) {
    if (!depth)
        return draw(count, 4) ? f->symbols[draw(count, NAMES)].alone
                              : quotient_whole(f, (slong)draw(count, 3) + 1);
    const quotient *a = random_quotient(f, count, depth - 1),
                   *b = random_quotient(f, count, (int)draw(count, (size_t)depth));
    const quotient *const small = random_quotient(f, count, 0);
    switch (draw(count, 14)) {
    case 0: return quotient_multiply(a, quotient_exp(quotient_negate(small)));
    case 1: return quotient_multiply(a, quotient_root(b, 2 + (slong)draw(count, 2)));
    case 2: return quotient_divide(a, quotient_power(b, small));
    case 3: return quotient_multiply(a, quotient_log(quotient_divide(b, small)));
    case 4:
    case 5: return quotient_divide(a, b);
    case 6:
    case 7: return quotient_multiply(a, b);
    case 8:
    case 9:
    case 10: return quotient_subtract(a, b);
    default: return quotient_add(a, b);
    }
}

static void assert_reads_as(const char *formula, const shown_formulas *parts, double wanted) {
    if (!(fabs(text_value(formula, parts) - wanted) <= ROUNDING * (1 + fabs(wanted))))
        fail_msg("%s is not %.17g", formula, wanted);
}

static void check_shown(const char *formula, double wanted) {
    shown_formulas parts = {.memory = test_memory(), .stem = "A", .variable = "L"};
    const char *copies[] = {formula, formula, formula};
    for (size_t i = 0; i < COUNT_OF(copies); i++)
        assert_true(LIST_PUSH(parts.places, &copies[i]));
    parts_name(&parts);
    assert_reads_as(copies[0], &parts, wanted);
    if (fabs(wanted) > 1e3 * ROUNDING)
        assert_reads_as(two_sided(test_memory(), copies[0], ">"), &parts, wanted > 0);
    free(parts.places.items);
    free(parts.given.items);
}

TEST(a_printed_formula_has_the_value_of_its_quotient) {
    size_t compared = 0;
    for (uint64_t count = 0, round = 0; round < trial_count(300); round++) {
        field *f = open_field();
        const quotient *a = random_quotient(f, &count, 5);
        const double wanted = a ? value_in_run(a) : (double)NAN;
        if (isfinite(wanted)) {
            f->work_left = round % 5 ? USUAL_WORK : 0; /* printing must do without */
            printer *p = printer_create(f, draw(&count, NAMES));
            assert_reads_as(print_quotient(p, a), NULL, wanted);
            assert_reads_as(print_entry(p, a), NULL, wanted);
            assert_near(fabs(text_value(print_either_sign(p, a), NULL)), fabs(wanted),
                        ROUNDING * (1 + fabs(wanted)));
            assert_reads_as(print_polynomial(p, 3, (const quotient *[]){a, a, a, f->one}, "v"),
                            NULL, wanted * (1 + 0.4 + 0.16) + 0.064);
            check_shown(print_quotient(p, a), wanted);
            compared++;
        }
        field_free(f);
    }
    flint_cleanup();
    assert_true(compared > trial_count(300) / 2);
}

TEST(a_condition_gets_two_sides) {
    static const char *const cases[][2] = {
        {"1 + h - r", "r < 1 + h"},         {"r - h - 1", "r > 1 + h"}, {"2 - r*s", "r*s < 2"},
        {"-(a - b)*c", "(a - b)*c < 0"},    {"(r - 1)^2", "r != 1"},    {"x(t-1)^2", "x(t-1) != 0"},
        {"(a - b)^2 - c", "c < (a - b)^2"}, {"a/b^2", "a/b^2 > 0"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_string_equal(two_sided(test_memory(), cases[i][0], ">"), cases[i][1]);
}

static const json_t *last_threshold(const json_t *summary, const char *type) {
    const json_t *all = json_at(summary, "symbolic.fixed_points.%zu.thresholds",
                                COUNT_AT(summary, "symbolic.fixed_points") - 1);
    for (size_t i = 0; i < json_array_size(all); i++)
        if (strcmp(TEXT_AT(all, "%zu.type", i), type) == 0)
            return json_array_get(all, i);
    fail_msg("there is no %s threshold", type);
    return NULL;
}

TEST(the_harvesting_threshold_reads_as_in_a_paper) {
    const json_t *summary = run_named("harvesting section=%s", "{parameter: r}");
    assert_int_equal(COUNT_AT(summary, "warnings"), 0);
    assert_true(json_is_true(json_at(summary, "symbolic.complete")));
    assert_string_equal(TEXT_AT(summary, "symbolic.assumes.0"), "r > 0");
    assert_string_equal(TEXT_AT(last_threshold(summary, "NS"), "solutions.0"),
                        "b*(1 + h)/(b - c - 1)");
    assert_contains(BIFMAP("run", "run.yaml", "--no-figures").out,
                    "r = b*(1 + h)/(b - c - 1) (here 2.75)");
    assert_contains(get_file("out/propositions.tex"), "r = \\frac{b (1 + h)}{b - c - 1}$");
    assert_contains(get_file("out/report.html"), "<mi>r</mi><mo>=</mo><mfrac>");
    const column found = read_column("out/thresholds.csv", "value");
    assert_near(found.values[found.count - 1], 3 * 1.1 / (3 - 0.8 - 1), 1e-14);
    assert_true(isnan(found.values[found.count - 2])); /* that flip needs a negative r */
}

TEST(parameters_are_kept_or_lose_their_signs) {
    const json_t *summary = run_named("harvesting section=%s", "{parameter: r, keep: all}");
    assert_string_equal(TEXT_AT(last_threshold(summary, "NS"), "solutions.0"), "11/4");
    assert_int_equal(COUNT_AT(summary, "symbolic.assumes"), 1);
    summary = run_named("harvesting section=%s", "{parameter: r, keep: [b, c]}");
    assert_string_equal(TEXT_AT(last_threshold(summary, "NS"), "solutions.0"), "5*(1 + h)/2");
    summary = run_named("harvesting section=%s", "{}");
    assert_int_equal(COUNT_AT(last_threshold(summary, "NS"), "solutions"), 0);
    static const char *const folding[] = {
        "symbolic: {parameter: a, any_sign: a}",
        "symbolic:\ncontinuation: {parameter: a, range: [-0.2, 0.3]}"};
    for (size_t i = 0; i < COUNT_OF(folding); i++) {
        summary = run_named("henon more=%s", folding[i]);
        assert_int_equal(COUNT_AT(summary, "symbolic.assumes"), 1);
        assert_string_equal(TEXT_AT(last_threshold(summary, "LP"), "solutions.0"), "-(1 - b)^2/4");
    }
}

TEST(bad_requests_are_refused_and_a_limit_is_a_warning) {
    assert_refused(named_text("harvesting section=%s", "{parameter: r, keep: r}"), ":3:", "keep");
    assert_refused(named_text("harvesting section=%s", "{keep: [hh]}"), ":3:", "'h'");
    assert_refused(named_text("one next=%s", "1 - a*abs(x)"), ":2:", "piecewise");
    const json_t *summary = run_named("one next=%s", "a*(1 + x)^500");
    assert_int_equal(times_warned(summary, "formulas_limit"), 1);
    assert_true(json_is_false(json_at(summary, "symbolic.complete")));
}

TEST(awkward_names_are_typeset_and_not_taken) {
    const json_t *summary = run_named("names");
    assert_int_equal(COUNT_AT(summary, "warnings"), 0);
    assert_string_equal(TEXT_AT(summary, "symbolic.multiplier"), "L");
    const char *tex = get_file("out/propositions.tex");
    assert_contains(tex, "x_{1} = x_{1,t - 1} = ");
    assert_contains(tex, "{\\gamma}");
    assert_contains(tex, "Here $\\displaystyle B_{1} = ");
    assert_null(strstr(tex, "\\texttt"));
    assert_null(strstr(get_file("out/report.html"), "<code>"));
    if (EXECUTE("sh", "-c", "command -v pdflatex").status)
        return;
    put_file("paper.tex", named_text("paper"));
    assert_int_equal(EXECUTE("pdflatex", "-interaction=nonstopmode", "out/propositions.tex").status,
                     0);
    assert_int_equal(EXECUTE("pdflatex", "-interaction=nonstopmode", "paper.tex").status, 0);
}

RUN_TESTS(CASE(a_printed_formula_has_the_value_of_its_quotient), CASE(a_condition_gets_two_sides),
          CASE(the_harvesting_threshold_reads_as_in_a_paper),
          CASE(parameters_are_kept_or_lose_their_signs),
          CASE(bad_requests_are_refused_and_a_limit_is_a_warning),
          CASE(awkward_names_are_typeset_and_not_taken))
