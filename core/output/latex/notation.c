#include "output/latex/notation.h"

#include "base/names.h"

#include <ctype.h>
#include <string.h>

/* \@nodocument is \relax once a document has begun. */
#define UNLESS_INPUT(what)                                                                         \
    "\\expandafter\\ifx\\csname @nodocument\\endcsname\\relax\n"                                   \
    "  \\def\\bifmapend{}\n\\else\n  \\def\\bifmapend{\\end{document}}\n  " what "\n\\fi\n"

/* The accented letters that LaTeX's default fonts have. */
static bool is_accented(uint32_t code) {
    return code >= 0xc0 && code <= 0xff && (code | 0x20) != 0xf0 && (code | 0x20) != 0xf7 &&
           (code | 0x20) != 0xfe;
}

void latex_letters(text *out, const char *first, size_t bytes, const char *font) {
    if (greek_letter(first, bytes) && strncmp(first, "omicron", bytes) != 0) {
        text_format(out, "{\\%.*s}", (int)bytes, first);
        return;
    }
    text_format(out, "%s{", bytes > 1 ? font : "");
    for (const char *at = first; at < first + bytes;) {
        const char *begin = at;
        const uint32_t code = utf8_next(&at);
        if (code < 0x80 && (isalnum((int)code) || strchr("[](),-", (int)code)))
            text_append(out, begin, 1);
        else if (code == '_')
            text_add(out, "\\_");
        else if (is_accented(code))
            text_format(out, "\\textit{%.*s}", (int)(at - begin), begin);
        else
            text_format(out, "\\langle\\mathrm{U%04X}\\rangle ", (unsigned)code);
    }
    text_add(out, "}");
}

void latex_text(text *out, const char *first, size_t bytes) {
    for (const char *at = first; at < first + bytes;) {
        const char *begin = at;
        const uint32_t code = utf8_next(&at);
        if (code < ' ')
            text_add(out, " ");
        else if (code < 0x7f && strchr("#$%&_", (int)code))
            text_format(out, "\\%c", (int)code);
        else if (code < 0x7f && strchr("\\^~{}<>|\"", (int)code))
            text_format(out, "\\texttt{\\char%u}", (unsigned)code);
        else if (code < 0x7f || is_accented(code))
            text_append(out, begin, (size_t)(at - begin));
        else
            text_format(out, "$\\langle$U%04X$\\rangle$", (unsigned)code);
    }
}

static void add_letters(text *out, const char *first, size_t bytes) {
    const spelling spelled = name_spelling(first, bytes);
    const size_t length = strlen(spelled.text);
    if (strspn(spelled.text, "0123456789") == length ||
        (length == 1 && isalpha((unsigned char)*spelled.text)))
        text_add(out, spelled.text);
    else
        latex_letters(out, spelled.text, length, "\\mathit");
}

static void add_as_typed(text *out, const char *typed) {
    text_add(out, "\\texttt{");
    latex_text(out, typed, strlen(typed));
    text_add(out, "}");
}

const notation latex_notation = {
    .letters = add_letters,
    .as_typed = add_as_typed,
    .plus = " + ",
    .minus = " - ",
    .dot = " \\cdot ",
    .times = " ",
    .comma = ",",
    .up_to = ",\\ldots,",
    .sum = "\\sum",
    .product = "\\prod",
    .less = " < ",
    .greater = " > ",
    .at_most = " \\le ",
    .at_least = " \\ge ",
    .equals = " = ",
    .differs = " \\ne ",
    .fraction_begins = "\\frac",
    .between_cells = " & ",
    .line_break = "",
    .line_begins = "\\begin{quote}\\raggedright ",
    .line_ends = "\\end{quote}\n",
    .where = "where\n",
    .whole = "$\\displaystyle %s$",
    .number = "%s",
    .function = "\\mathop{\\mathrm{%s}}\\nolimits",
    .brackets = "(%s)", /* a line can break inside these */
    .tall_brackets = "\\left(%s\\right)",
    .root = "\\sqrt{%s}",
    .primed = "%s'",
    .absolute = "\\left|%s\\right|",
    .floor = "\\left\\lfloor %s\\right\\rfloor ",
    .ceiling = "\\left\\lceil %s\\right\\rceil ",
    .negation = "\\mbox{not }%s",
    .connective = "\\mbox{ %s }",
    .matrix = "{\\def\\arraystretch{1.6}\\left(\\begin{array}{*{16}{c}}%s\\end{array}\\right)}",
    .power = "%s^{%s}",
    .fraction = "\\frac{%s}{%s}",
    .applied = "%s%s",
    .indexed = "%s_{%s}",
    .indexed_primed = "%s_{%s}'",
    .row = "%s%s \\\\ ",
    .cell = "%s%s%s",
    .joined = "%s%s%s",
    .scientific = "%.*s \\times 10^{%s}",
    .cases = "\\left\\{\\begin{array}{ll}%s & \\mbox{if }%s%s \\\\ %s & "
             "\\mbox{otherwise}\\end{array}\\right.",
    .reduction = "%s%s_{%s=%s}^{%s}",
    .range = "%s %s $%s = %s%s%s$",
};

void latex_begin(text *out, const char *piece) {
    text_format(out,
                "%% Written by bifmap " BIFMAP_VERSION
                ". Compile this file by itself, \\input it, or copy %s.\n",
                piece);
    text_add(out, UNLESS_INPUT("\\documentclass{article}\\advance\\textwidth 4cm "
                               "\\advance\\oddsidemargin -2cm \\begin{document}"));
}

bool latex_finish(text *out, folder *f, const char *file, failure *why) {
    text_add(out, "\n\\bifmapend\n");
    const bool ok = folder_write(f, file, out, why);
    text_free(out);
    return ok;
}
