
#include "base/names.h"
#include "model/equations/equations.h"
#include "output/html/markup.h"
#include "output/html/mathml.h"
#include "output/html/zoom.h"
#include "output/viewers.h"

#include <string.h>

extern const unsigned char embedded_page_css[], embedded_page_js[];

/* Further warnings follow the main figure. */
enum { WARNINGS_ON_TOP = 4 };

typedef struct page {
    publication *all;
    folder *destination;
    failure *why;
    bool zooms;
    setter *formulas;
    text out;
} page;

static void add_words(page *p, const char *words) {
    markup_words(&p->out, &p->all->listed, p->formulas, words);
}

static void add_head(page *p) {
    const run *asked = p->all->of;
    const file_path stem = path_stem(asked->file);
    const char *model_name = asked->posed.plugin->name;
    const file_path title = strncmp(stem.text, model_name, strlen(model_name)) == 0 &&
                                    !name_length(stem.text + strlen(model_name))
                                ? stem
                                : path_format("%.500s: %.500s", model_name, stem.text);
    text_add(&p->out, "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">"
                      "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">");
    markup_element(&p->out, "title", title.text);
    text_add(&p->out, "<style>\n");
    text_add(&p->out, (const char *)embedded_page_css);
    text_add(&p->out, "</style></head><body>\n<header>");
    markup_element(&p->out, "h1", title.text);
    if (asked->description)
        markup_element(&p->out, "p", asked->description);
    text_add(&p->out, "</header>\n");
}

/* The lines from `first` to before `end`. */
static void add_notes(page *p, const char *id, const char *title, const notes *list, size_t first,
                      size_t end) {
    if (first >= list->lines.count)
        return;
    text_format(&p->out, "<section class=\"notes\" id=\"%s\"><h2>%s</h2><ul>\n", id, title);
    for (size_t i = first; i < end && i < list->lines.count; i++)
        markup_element(&p->out, "li", list->lines.items[i]);
    if (end < list->lines.count)
        text_format(&p->out, "<li><a href=\"#more-warnings\">%zu more below</a></li>",
                    list->lines.count - end);
    text_add(&p->out, "</ul></section>\n");
}

static void add_findings(page *p) {
    const publication *all = p->all;
    text_add(&p->out, "<section id=\"finding\">\n");
    if (all->of->errors.lines.count)
        text_add(&p->out, "<p><strong>This run is incomplete.</strong> What follows is only the "
                          "part that could be computed.</p>\n");
    char *words = strdup(text_string(&all->findings));
    for (char *rest = words; rest && *rest;) {
        text_add(&p->out, "<p>");
        add_words(p, strsep(&rest, "\n"));
        text_add(&p->out, "</p>\n");
    }
    p->out.failed = p->out.failed || !words;
    free(words);
    if (all->condensed)
        text_format(&p->out,
                    "<p>The model has %zu variables, so each array is shown by its mean, maximum, "
                    "minimum and root mean square.</p>\n",
                    all->posed.plugin->variable_count);
    text_add(&p->out, "</section>\n");
}

static bool add_figure(page *p, const drawn_figure *one) {
    text bytes = {0};
    const bool ok = file_read(
        path_format("%s/%s.png", folder_staging(p->destination), one->described->name).text,
        SIZE_MAX / 2, &bytes, p->why);
    text_format(&p->out,
                "<figure><div class=\"stage\"><img alt=\"%s\" src=\"data:image/png;base64,",
                one->described->name);
    markup_base64(&p->out, &bytes);
    text_add(&p->out, "\"></div>\n");
    p->zooms = zoom_data_of(p->all, one, &p->out) || p->zooms;
    markup_element(&p->out, "figcaption", one->described->caption);
    text_add(&p->out, "</figure>\n");
    text_free(&bytes);
    return ok;
}

/* `values` is the sentence with the parameters. */
static void add_model(page *p, const char *values) {
    const bifmap_plugin *plugin = p->all->posed.plugin;
    text_add(&p->out, "<section id=\"model\"><h2>The model</h2>\n");
    if (plugin->description)
        markup_element(&p->out, "p", plugin->description);
    account typed = {0};
    tables_of_equations(plugin, &typed);
    if (plugin_has_equations(plugin)) {
        set_equations(p->formulas, &p->out);
        text_add(&p->out, "<details><summary>As typed</summary><pre>");
        for (size_t i = 0; i < 2 * typed.lines.count; i++) {
            markup_text(&p->out, typed.lines.items[i / 2].cells[i % 2]);
            text_add(&p->out, i % 2 ? "\n" : " ");
        }
        text_add(&p->out, "</pre></details>\n");
    } else if (typed.tables.count)
        markup_element(&p->out, "p", typed.tables.items[0].title);
    p->out.failed = p->out.failed || typed.memory.failed;
    account_free(&typed);
    text_add(&p->out, "<p>");
    add_words(p, values);
    text_add(&p->out, ".</p>\n");
    if (plugin->reference)
        markup_element(&p->out, "cite", plugin->reference);
    text_add(&p->out, "</section>\n");
}

/* With more columns than these, a narrow or a middling screen shows each row as a block. */
enum { FEW_COLUMNS = 2, SOME_COLUMNS = 5 };

static void add_headings(const bifmap_plugin *plugin, const account_table *one, const bool *used,
                         text *out) {
    text_add(out, "<thead><tr>");
    for (size_t column = 0; column < one->width; column++) {
        const char *heading = one->headings[column];
        if (!used[column])
            continue;
        text_add(out, "<th>");
        if (name_find(heading, plugin->parameter_names, plugin->parameter_count) != NOT_FOUND)
            markup_name(out, heading);
        else
            markup_text(out, heading);
        text_add(out, "</th>");
    }
    text_add(out, "</tr></thead>\n");
}

/* `heading` may be NULL. */
static void add_cell(page *p, const char *heading, const char *cell) {
    text *out = &p->out;
    text_add(out, "<td");
    if (heading) {
        const char *greek = greek_letter(heading, strlen(heading));
        text_add(out, " data-label=\"");
        markup_text(out, greek ? greek : heading);
        text_add(out, "\"");
    }
    const bool number = *cell && !cell[strspn(cell, "0123456789.e+-")];
    text_add(out, number ? "><span class=\"value\">" : ">");
    add_words(p, cell);
    text_add(out, number ? "</span></td>" : "</td>");
}

static void add_line(page *p, const account_table *one, const account_line *line,
                     const bool *used) {
    text *out = &p->out;
    if (line->kind != LINE_CELLS) {
        text_format(out, "<tr class=\"stretch%s\"><td colspan=\"2\">",
                    line->kind == LINE_STABLE_STRETCH ? " stable" : "");
        markup_text(out, line->cells[0]);
        text_add(out, "</td></tr>\n");
        return;
    }
    text_add(out, "<tr>");
    for (size_t column = 0; column < one->width; column++)
        if (used[column])
            add_cell(p, one->headings[column], line->cells[column]);
    text_add(out, "</tr>\n");
}

static void add_sentences(page *p, const account_table *one) {
    for (size_t at = one->first; at < one->end; at++) {
        text_add(&p->out, one->kind == ACCOUNT_PROPOSITION ? "<p class=\"clause\">" : "<p>");
        add_words(p, p->all->account.lines.items[at].cells[0]);
        text_add(&p->out, "</p>\n");
    }
}

static void add_table(page *p, const account_table *one) {
    const account *all = &p->all->account;
    text *out = &p->out;
    const bool sentence = one->first == one->end;
    text_add(out, sentence ? "<p>" : "<h3>");
    add_words(p, one->title);
    text_add(out, sentence ? "</p>\n" : "</h3>\n");
    if (sentence)
        return;
    if (one->kind != ACCOUNT_TABLE) {
        add_sentences(p, one);
        return;
    }
    bool used[MOST_ACCOUNT_COLUMNS] = {false};
    size_t count = 0;
    for (size_t column = 0; column < one->width; column++)
        count += used[column] = account_column_used(all, one, column);
    text_format(out, "<table class=\"%s\">\n",
                !*one->headings        ? "pairs"
                : count > SOME_COLUMNS ? "headed many"
                : count > FEW_COLUMNS  ? "headed some"
                                       : "headed");
    if (*one->headings)
        add_headings(p->all->posed.plugin, one, used, out);
    for (size_t at = one->first; at < one->end; at++)
        add_line(p, one, &all->lines.items[at], used);
    text_add(out, "</table>\n");
}

static void add_account(page *p) {
    const account *all = &p->all->account;
    add_model(p, all->tables.items[0].title);
    text_add(&p->out, "<section id=\"results\"><h2>Results</h2>\n");
    for (size_t i = 1; i < all->tables.count; i++)
        add_table(p, &all->tables.items[i]);
    text_add(&p->out, "</section>\n");
}

bool write_page(publication *all, const drawn_list *drawn, folder *f, failure *why) {
    page p = {.all = all,
              .destination = f,
              .why = why,
              .formulas = setter_create(all->posed.plugin, &mathml_notation)};
    const notes *warnings = &all->of->warnings;
    const drawn_figure *figures = drawn->items;
    const size_t count = drawn->count;
    const drawn_figure *first = count ? figures : NULL;
    for (size_t i = 1; i < count; i++)
        first =
            figures[i].described->prominence > first->described->prominence ? &figures[i] : first;
    const size_t on_top =
        first && warnings->lines.count > WARNINGS_ON_TOP + 1 ? WARNINGS_ON_TOP : SIZE_MAX;
    add_head(&p);
    add_findings(&p);
    add_notes(&p, "errors", "Not computed", &all->of->errors, 0, SIZE_MAX);
    add_notes(&p, "warnings", "Warnings", warnings, 0, on_top);
    bool ok = !first || add_figure(&p, first);
    add_notes(&p, "more-warnings", "More warnings", warnings, on_top, SIZE_MAX);
    add_account(&p);
    if (count > 1)
        text_add(&p.out, "<h2>More figures</h2>\n");
    for (size_t i = 0; ok && i < count; i++)
        ok = &figures[i] == first || add_figure(&p, &figures[i]);
    text_add(&p.out, "<footer>Written by bifmap " BIFMAP_VERSION ".</footer>\n");
    if (p.zooms)
        text_format(&p.out, "<script>\n%s</script>", (const char *)embedded_page_js);
    text_add(&p.out, "</body></html>\n");
    setter_finish(p.formulas, &p.out);
    ok = ok && folder_write(f, PAGE_FILE, &p.out, why);
    text_free(&p.out);
    return ok;
}
