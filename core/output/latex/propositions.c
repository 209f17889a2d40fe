#include "output/latex/notation.h"
#include "output/viewers.h"

#include <string.h>

static void add_words(setter *s, const char *words, text *out) {
    while (*words) {
        const int mark = (unsigned char)*words < MARKS ? *words++ : 0;
        size_t bytes = 0;
        while ((unsigned char)words[bytes] >= MARKS)
            bytes++;
        if (mark == MARK_FORMULA || mark == MARK_NAME || mark == MARK_VALUE)
            set_formula(s, words, bytes, out);
        else if (mark != MARK_KEY)
            latex_text(out, words, bytes);
        words += bytes;
    }
}

static void add_statement(setter *s, const account *all, const account_table *one, text *out) {
    const bool numbered = one->kind == ACCOUNT_PROPOSITION;
    text_add(out, numbered ? "\n\\begin{proposition}[" : "\n\\paragraph{");
    add_words(s, one->title, out);
    text_add(out,
             numbered ? "]\\leavevmode\n\\begin{enumerate}\\raggedright\\lineskip=4pt\n" : ".}\n");
    for (size_t at = one->first; at < one->end; at++) {
        text_add(out, numbered ? "\\item " : "");
        add_words(s, all->lines.items[at].cells[0], out);
        text_add(out, "\n");
    }
    text_add(out, numbered ? "\\end{enumerate}\n\\end{proposition}\n" : "");
}

static bool has_propositions(const account *all) {
    for (size_t i = 0; i < all->tables.count; i++)
        if (all->tables.items[i].kind == ACCOUNT_PROPOSITION)
            return true;
    return false;
}

bool write_propositions(const publication *all, folder *f, failure *why) {
    const account *told = &all->account;
    if (!has_propositions(told))
        return true;
    text out = {0};
    setter *s = setter_create(all->posed.plugin, &latex_notation);
    latex_begin(&out, "a proposition");
    text_add(&out, "\\expandafter\\ifx\\csname proposition\\endcsname\\relax\n"
                   "  \\newtheorem{proposition}{Proposition}\n\\fi\n\nThe map is\n");
    set_equations(s, &out);
    for (size_t i = 0; i < told->tables.count; i++)
        if (told->tables.items[i].kind != ACCOUNT_TABLE)
            add_statement(s, told, &told->tables.items[i], &out);
    setter_finish(s, &out);
    return latex_finish(&out, f, PROPOSITIONS_FILE, why);
}
