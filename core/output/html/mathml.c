#include "output/html/mathml.h"

#include "base/names.h"
#include "output/html/markup.h"

#include <string.h>

#define MATH "<math displaystyle=\"true\">"
#define BRACKETS(left, right) "<mrow><mo>" left "</mo>%s<mo>" right "</mo></mrow>"

/* The characters of a name need no escaping. */
static void add_letters(text *out, const char *first, size_t bytes) {
    const char *greek = greek_letter(first, bytes);
    const char *tag = strspn(first, "0123456789") >= bytes ? "mn" : "mi";
    text_format(out, "<%s>%.*s</%s>", tag, (int)(greek ? strlen(greek) : bytes),
                greek ? greek : first, tag);
}

static void add_as_typed(text *out, const char *typed) {
    text_add(out, "<code>");
    markup_text(out, typed);
    text_add(out, "</code>");
}

const notation mathml_notation = {
    .letters = add_letters,
    .as_typed = add_as_typed,
    .plus = "<mo>+</mo>",
    .minus = "<mo>−</mo>",
    .dot = "<mo>·</mo>",
    .times = "<mo rspace=\"0.15em\">&#x2062;</mo>",
    .comma = "<mo>,</mo>",
    .up_to = "<mo>,</mo><mo>…</mo><mo>,</mo>",
    .sum = "∑",
    .product = "∏",
    .less = "<mo>&lt;</mo>",
    .greater = "<mo>&gt;</mo>",
    .at_most = "<mo>≤</mo>",
    .at_least = "<mo>≥</mo>",
    .equals = "<mo>=</mo>",
    .differs = "<mo>≠</mo>",
    .fraction_begins = "<mfrac>",
    .between_cells = "",
    /* Browsers break no line inside a <math>. The empty name gives the next sign its spaces. */
    .line_break = "</math><wbr>" MATH "<mi></mi>",
    .line_begins = "<div class=\"equation\">",
    .line_ends = "</div>\n",
    .where = "<p>where</p>\n",
    .whole = MATH "%s</math>",
    .number = "<mn>%s</mn>",
    .function = "<mi>%s</mi>",
    .brackets = BRACKETS("(", ")"),
    .tall_brackets = BRACKETS("(", ")"),
    .root = "<msqrt>%s</msqrt>",
    .primed = "<msup>%s<mo>′</mo></msup>",
    .absolute = BRACKETS("|", "|"),
    .floor = BRACKETS("⌊", "⌋"),
    .ceiling = BRACKETS("⌈", "⌉"),
    .negation = "<mrow><mtext>not&#xa0;</mtext>%s</mrow>",
    .connective = "<mtext>&#xa0;%s&#xa0;</mtext>",
    .matrix = "<mrow><mo>(</mo><mtable class=\"matrix\">%s</mtable><mo>)</mo></mrow>",
    .power = "<msup>%s%s</msup>",
    .fraction = "<mfrac>%s%s</mfrac>",
    .applied = "<mrow>%s<mo>&#x2061;</mo>%s</mrow>",
    .indexed = "<msub>%s<mrow>%s</mrow></msub>",
    .indexed_primed = "<msubsup>%s<mrow>%s</mrow><mo>′</mo></msubsup>",
    .row = "%s<mtr>%s</mtr>",
    .cell = "%s%s<mtd>%s</mtd>",
    .joined = "<mrow>%s%s%s</mrow>",
    .scientific = "<mrow><mn>%.*s</mn><mo>×</mo><msup><mn>10</mn>%s</msup></mrow>",
    .cases =
        "<mrow><mo>{</mo><mtable><mtr><mtd>%s</mtd><mtd><mtext>if&#xa0;</mtext>%s%s</mtd></mtr>"
        "<mtr><mtd>%s</mtd><mtd><mtext>otherwise</mtext></mtd></mtr></mtable></mrow>",
    .reduction = "%s<munderover><mo>%s</mo><mrow>%s<mo>=</mo>%s</mrow><mrow>%s</mrow></munderover>",
    .range = "%s <span class=\"range\">%s <math>%s<mo>=</mo>%s%s%s</math></span>",
};
