/* report.html and special-points.tex. The values are closed forms of the logistic and Hénon maps.
 */
#include "support/support.h"

#include "model/equations/parse.h"
#include "output/html/mathml.h"

#include <unistd.h>

/* What a reader sees between two marks of the page. */
static const char *words_between(const char *page, const char *from, const char *to) {
    const char *at = strstr(page, from);
    assert_non_null(at);
    const char *end = strstr(at, to);
    assert_non_null(end);
    char *words = arena_allocate(test_memory(), (size_t)(end - at) + 1, 1), *next = words;
    for (; at < end; at++)
        if (*at == '<')
            at = strchr(at, '>');
        else
            *next++ = *at;
    return words;
}

static const char *finding_of(const char *run) {
    put_file("run.yaml", run);
    assert_true(BIFMAP("run", "run.yaml", "--out", "out", "--no-figures").status != 2);
    return words_between(get_file("out/report.html"), "<section id=\"finding\"", "</section>");
}

TEST(the_finding_tells_of_branches) {
    const char *said = finding_of(named_text("the_finding_tells_of_branches"));
    assert_contains(
        said, "The fixed point of branch 1 is stable for r from 1.5 to 3. At r = 3 there is a "
              "supercritical flip (PD): a stable cycle of twice the period takes over.");
    assert_contains(said, "period 2 of branch 2 is stable for r from 3 to 3.44949."); /* 1 + √6 */
    assert_contains(said, "one more stable stretch, up to period 8.");
    assert_contains(said, "four branches, and on them found three flips (PD).");
    assert_contains(get_file("out/report.html"), "<h1>run</h1>");

    /* The window of period 3 opens at 1 + √8. */
    said = finding_of(named_text("the_finding_tells_of_branches_2"));
    assert_contains(said, "No stable stretch was found on the branches of fixed points");
    assert_contains(said, "one window. It has period 3, for r from 3.828427 to");

    /* The fold at a = -(1 - b)²/4, and the flip at 3 (1 - b)²/4. */
    said = finding_of(named_text("the_finding_tells_of_branches_3"));
    assert_contains(said,
                    "stable for a from -0.1225 to 0.3675. At a = -0.1225 there is a fold (LP)");
    assert_contains(
        said,
        "With b from 0.1 to 0.5 as a second parameter, the run traced one fold curve and one flip curve.");

    said = finding_of(named_text("the_finding_tells_of_branches_4"));
    assert_contains(said, "At r = 2 there is a supercritical Neimark-Sacker bifurcation (NS)");
    assert_contains(said, "Circle 1 is stable for r from 2 to 2.05");
}

TEST(the_finding_does_not_take_the_end_of_the_work_for_that_of_stability) {
    /* The loop begins at 0.1, in the middle of the stable stretch between -K/2π and K/2π. */
    assert_contains(finding_of(named_text(
                        "the_finding_does_not_take_the_end_of_the_work_for_that_of_stability")),
                    "stable for Ω from -0.1432394 to 0.1432394.");
    const char *said = finding_of(
        named_text("the_finding_does_not_take_the_end_of_the_work_for_that_of_stability_2"));
    assert_contains(said, "It was not followed beyond r = ");
    assert_contains(said, "It stopped early on one branch, so there may be more.");
}

TEST(the_finding_tells_of_orbits_and_searches) {
    const char *said = finding_of(named_text("the_finding_tells_of_orbits_and_searches"));
    assert_contains(said, "The search found two fixed points. One is stable, at x = 0.6.");
    assert_contains(
        said, "settles on a fixed point. Its largest Lyapunov exponent is -0.69"); /* log 1/2 */
    assert_contains(said,
                    "settles on a fixed point in 60% of cases and settles on a cycle in 40%.");
    assert_contains(finding_of(named_text("the_finding_tells_of_orbits_and_searches_2")),
                    "leaves the map's domain or overflows");

    /* Of the starts -0.25, 0.25, 0.75 and 1.25, those in (0, 1) stay. */
    said = finding_of(named_text("the_finding_tells_of_orbits_and_searches_3"));
    assert_contains(
        said,
        "one attractor: a cycle of period 2 (50% of the starts). From 50% the orbit escapes.");
    assert_contains(finding_of(named_text("the_finding_tells_of_orbits_and_searches_4")),
                    "four stable and unstable manifolds from two saddles");
}

TEST(doubts_come_before_the_results) {
    const char *said = finding_of(named_text("doubts_come_before_the_results"));
    assert_contains(said, "This run is incomplete.");
    const char *error = TEXT_AT(load_json("out/summary.json"), "errors.0");
    assert_contains(words_between(get_file("out/report.html"), "<body>", "<section id=\"model\""),
                    path_format("%.20s", error).text);
    assert_false(is_file("out/special-points.tex"));

    const json_t *summary =
        run_named("the_finding_does_not_take_the_end_of_the_work_for_that_of_stability_2");
    assert_contains(words_between(get_file("out/report.html"), "<body>", "<section id=\"model\""),
                    path_format("%.20s", TEXT_AT(summary, "warnings.0")).text);
}

static const char *typeset(const bifmap_statement *lines, size_t count) {
    text out = {0};
    setter *s = setter_create(&(bifmap_plugin){.statements = lines, .statement_count = count},
                              &mathml_notation);
    set_equations(s, &out);
    setter_finish(s, &out);
    const char *kept = arena_format(test_memory(), "%s", text_string(&out));
    text_free(&out);
    return kept;
}

static bool begins(const char *string, const char *start) {
    return strncmp(string, start, strlen(start)) == 0;
}

/* Writes one element as a reader would take it. An <mrow> cannot be seen, so it groups nothing. */
static const char *read_aloud(const char *at, text *out) {
    static const char *const layouts[][4] = {
        {"<mfrac", "((", ")/(", "))"}, {"<msup", "", "^(", ")"},
        {"<msub>", "", "_{", "}"},     {"<msubsup", "", "_{", "}"},
        {"<msqrt", "sqrt(", "", ")"},  {"<munderover", "", "_{", "}"}};
    static const char *const signs[][2] = {{"−", "-"},        {"·", "*"},       {"×", "*"},
                                           {"&#x2062;", "*"}, {"&#x2061;", ""}, {"&#xa0;", " "},
                                           {"&lt;", "<"},     {"&gt;", ">"}};
    const char *const *layout = (const char *const[]){"", "", "", ""};
    for (size_t i = 0; i < COUNT_OF(layouts); i++)
        layout = begins(at, layouts[i][0]) ? layouts[i] : layout;
    const bool is_empty = begins(at, "<wbr>");
    at = strchr(at, '>') + 1;
    for (size_t child = 0; !is_empty && !begins(at, "</"); child++) {
        text_add(out, child < 2 ? layout[child + 1] : *layout[0] ? "}^{" : "");
        size_t sign = 0;
        while (sign < COUNT_OF(signs) && !begins(at, signs[sign][0]))
            sign++;
        if (*at == '<')
            at = read_aloud(at, out);
        else if (sign < COUNT_OF(signs)) {
            text_add(out, signs[sign][1]);
            at += strlen(signs[sign][0]);
        } else
            text_append(out, at++, 1);
    }
    text_add(out, layout[3]);
    return is_empty ? at : strchr(at, '>') + 1;
}

static const char *first_line_read(const char *markup) {
    text out = {0};
    read_aloud(markup, &out);
    const char *kept = arena_format(test_memory(), "%s", text_string(&out));
    text_free(&out);
    return kept;
}

static size_t draw(uint64_t *count, size_t choices) {
    return (size_t)random_in(18, (*count)++, 0, (double)choices) % choices;
}

/* Operators are strung together without regard to precedence, and brackets fall anywhere. */
static void add_random(text *out, uint64_t *count, int depth) {
    static const char *const leaves[] = {"2", "3", "0.7", "1.3", "5e-1", "1.1²", "pi"};
    static const char *const forms[] = {"#+#",
                                        "#-#",
                                        "#*#",
                                        "#/#",
                                        "#^#",
                                        "-#",
                                        "(#)",
                                        "[#]",
                                        "#*#/#",
                                        "# % #",
                                        "sqrt(#)",
                                        "pow(#,#)",
                                        "exp(#)",
                                        "min(#,#)",
                                        "(#<#)",
                                        "#/(#/#)",
                                        "(#<# and not #>=# or #<#)"};
    if (!depth) {
        text_add(out, leaves[draw(count, COUNT_OF(leaves))]);
        return;
    }
    for (const char *at = forms[draw(count, COUNT_OF(forms))]; *at; at++)
        if (*at == '#')
            add_random(out, count, (int)draw(count, (size_t)depth));
        else
            text_append(out, at, 1);
}

TEST(a_typeset_formula_has_the_value_of_the_typed_one) {
    size_t compared = 0;
    for (uint64_t count = 0, round = 0; round < 3000; round++) {
        text typed = {0};
        add_random(&typed, &count, 5);
        double wanted = 0, got = 0;
        failure why;
        if (parse_constant(text_string(&typed), (place){0}, &wanted, &why)) {
            const char *read = first_line_read(
                typeset(&(bifmap_statement){"equations", "x", text_string(&typed)}, 1));
            /* The reader's 5*10^(-1) is 0.5 exactly, so only the order of products may differ. */
            if (!parse_constant(strchr(read, '=') + 1, (place){0}, &got, &why) ||
                !(fabs(got - wanted) <= 1e-9 * fabs(wanted)))
                fail_msg("%s is typeset as %s", text_string(&typed), read);
            compared++;
        }
        text_free(&typed);
    }
    assert_true(compared > 2000);
}

TEST(names_arrays_delays_and_conditions_are_typeset) {
    static const char *const cases[][3] = {
        {"N(t+1)", "N(t)*exp(mu_max*(1 - N[t-3]))", "N_{t+1}=N_{t}*exp(μ_{max}*(1-N_{t-3}))"},
        {"N_{t+1}", "N_t*(t - 3)", "N_{t+1}=N_{t}*(t-3)"},
        {"N_t+1", "Log[N_{t-1}]", "N_{t+1}=ln(N_{t-1})"},
        {"x[i = 2..M]", "x[i - 1](t-2)", "x_{i}^{′}=x_{i-1,t-2} for i=2,…,M"},
        {"x[M]", "sum(j = 1..M, x_j + 1)*2", "x_{M}^{′}=(∑_{j=1}^{M}(x_{j}+1))*2"},
        {"x[1]", "a1 + a_1 + x_0 + b2", "x_{1}^{′}=a1+a_1+x_0+b_{2}"},
        {"y", "if(y < 0, 1, 2)^2", "y^(′)=({1if y<02otherwise)^(2)"},
        {"y", "y < 1", "y^(′)=(y<1)"},
        {"y", "(1/y)/2 + abs(y)", "y^(′)=(((((1)/(y))))/(2))+|y|"},
        {"y", "<b>", "y: <b>"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const bifmap_statement lines[] = {{"equations", cases[i][0], cases[i][1]},
                                          {"sizes", "M", "3"},
                                          {"parameters", "a1", "1"},
                                          {"parameters", "a_1", "1"},
                                          {"parameters", "x_0", "1"}};
        assert_string_equal(first_line_read(typeset(lines, COUNT_OF(lines))), cases[i][2]);
    }
    run_named("names_arrays_delays_and_conditions_are_typeset");
    assert_null(strstr(get_file("out/report.html"), "<math"));
    assert_contains(get_file("out/report.html"), "written in C");
}

static bool is_installed(const char *program) {
    return EXECUTE("sh", "-c", "command -v \"$0\"", program).status == 0;
}

TEST(the_special_points_are_a_latex_table) {
    run_named("the_special_points_are_a_latex_table");
    const char *table = get_file("out/special-points.tex");
    assert_contains(table,
                    "Type & Period & ${\\mu}_{\\mathrm{a\\_b}}$ & Error & $\\mathit{gr\\textit{ö}");
    assert_contains(table, "PD, supercritical & 1 & $3$ & ");
    assert_contains(table, "& $0.6666667$ \\\\");
    assert_contains(table, "PD, supercritical & 2 & $3.44948974278317"); /* 1 + √6 */
    if (!is_installed("pdflatex"))
        skip();
    put_file("paper.tex", named_text("the_special_points_are_a_latex_table_2"));
    assert_int_equal(
        EXECUTE("pdflatex", "-interaction=nonstopmode", "out/special-points.tex").status, 0);
    const outcome inside = EXECUTE("pdflatex", "-interaction=nonstopmode", "paper.tex");
    assert_int_equal(inside.status, 0);
    assert_contains(inside.out, "goes on");
}

/* The circles have m + s - s^2 = 0 for the square s of their radius, so they fold at m = -1/4. */
TEST(the_table_has_folds_of_circles_tangencies_and_proofs) {
    run_named("the_table_has_folds_of_circles_tangencies_and_proofs");
    assert_contains(get_file("out/special-points.tex"), "LPC & 1 & $-0.25");

    /* The first homoclinic tangency of the Hénon map is known to lie near a = 1.1536. */
    assert_contains(
        finding_of(named_text("the_table_has_folds_of_circles_tangencies_and_proofs_2")),
        "a = 1.153");
    assert_contains(get_file("out/special-points.tex"), "HOM & 1 & $1.153");

    if (!is_file(BUILD_DIR "/lib/bifmap/prover.so"))
        skip();
    assert_contains(
        finding_of(named_text("the_table_has_folds_of_circles_tangencies_and_proofs_3")),
        "Each of the two special points of branches is proven to exist");
    /* 1 + √6 */
    assert_contains(
        get_file("out/special-points.tex"),
        "at least & \\raggedright $3.44948974\\allowbreak 2783178098\\allowbreak 19728");
}

static void add_frames(text *page, const char *name, const char *run, const char *tip,
                       const char *at) {
    put_file("run.yaml", run);
    assert_int_equal(BIFMAP("run", "run.yaml", "--out", name).status, 0);
    const char *report = get_file(path_join(name, "report.html").text);
    assert_null(strstr(report, "http"));
    for (int i = 0; i < 4; i++)
        text_add(page, named_text("add_frames name=%s value=%d tip=%s at=%s value2=%s", name,
                                  i % 2 ? 360 : 1200, tip, at,
                                  i / 2 ? " sandbox=\"allow-same-origin\"" : ""));
}

TEST(the_page_works_in_a_browser) {
    if (!is_installed("chromium"))
        skip();
    text page = {0};
    text_add(&page, "<!DOCTYPE html><meta charset=\"utf-8\"><script src=\"checks.js\"></script>\n");
    add_frames(&page, "cascade", named_text("the_page_works_in_a_browser"), "x = 0.6666667",
               "3 0.66666666666666667");
    /* At b = -1 the flip is a 1:2 resonance, at a = 3.
     * The plane puts b across. */
    add_frames(&page, "curves", named_text("the_page_works_in_a_browser_2"), "1:2 resonance",
               "-1 3");
    /* On a logarithmic axis a view is in powers of ten, and the total is 100 at the flip. */
    add_frames(&page, "chosen", named_text("the_page_works_in_a_browser_3"), "total = 100", "3 2");
    put_file("frames.html", text_string(&page));
    text_free(&page);
    put_file("checks.js", get_file(SOURCE_DIR "/tests/browser/checks.js"));
    const outcome seen =
        EXECUTE("timeout", "100", "chromium", "--headless", "--disable-gpu", "--disable-quic",
                "--no-first-run", "--disable-background-networking", "--disable-component-update",
                "--disable-sync", "--user-data-dir=profile", "--allow-file-access-from-files",
                "--dump-dom", "frames.html", geteuid() == 0 ? "--no-sandbox" : NULL);
    for (const char *at = strstr(seen.out, "FAILED"); at; at = strstr(at + 1, "FAILED"))
        print_error("%.*s\n", (int)strcspn(at, "\n"), at);
    assert_null(strstr(seen.out, "FAILED"));
    assert_contains(seen.out, "checked 144\n");
}

RUN_TESTS(CASE(the_finding_tells_of_branches), CASE(the_finding_tells_of_orbits_and_searches),
          CASE(the_finding_does_not_take_the_end_of_the_work_for_that_of_stability),
          CASE(doubts_come_before_the_results),
          CASE(a_typeset_formula_has_the_value_of_the_typed_one),
          CASE(names_arrays_delays_and_conditions_are_typeset),
          CASE(the_special_points_are_a_latex_table),
          CASE(the_table_has_folds_of_circles_tangencies_and_proofs),
          CASE(the_page_works_in_a_browser))
