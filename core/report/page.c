#include "report/page.h"

#include "analysis/overview.h"
#include "model/equations/equations.h"
#include "report/account.h"
#include "report/findings.h"
#include "report/markup.h"
#include "report/mathml.h"
#include "report/model_tables.h"
#include "report/page_tables.h"
#include "report/zoom_data.h"

#include <string.h>

extern const unsigned char embedded_page_css[], embedded_page_js[];

/* Further warnings follow the main figure. */
enum { WARNINGS_ON_TOP = 4 };

typedef struct page {
    const results *all;
    const bifmap_plugin *names; /* of the variables as they are shown */
    folder *destination;
    failure *why;
    bool zooms;
    text out;
} page;

static void add_head(page *p) {
    const run *asked = p->all->asked;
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

static const figure *main_figure(const figure_list *drawn) {
    static const char *const preferred[] = {"curves",    "diagram", "basins", "plane",
                                            "manifolds", "sweep",   "series"};
    for (size_t k = 0; k < COUNT_OF(preferred); k++)
        for (size_t i = 0; i < drawn->count; i++)
            if (strcmp(drawn->items[i].name, preferred[k]) == 0)
                return &drawn->items[i];
    return drawn->count ? drawn->items : NULL;
}

static bool add_figure(page *p, const figure *one) {
    text bytes = {0};
    const bool ok =
        file_read(path_format("%s/%s.png", folder_staging(p->destination), one->name).text,
                  SIZE_MAX / 2, &bytes, p->why);
    text_format(&p->out,
                "<figure><div class=\"stage\"><img alt=\"%s\" src=\"data:image/png;base64,",
                one->name);
    markup_base64(&p->out, &bytes);
    text_add(&p->out, "\"></div>\n");
    p->zooms = zoom_data_of(p->all, one, &p->out) || p->zooms;
    markup_element(&p->out, "figcaption", one->caption);
    text_add(&p->out, "</figure>\n");
    text_free(&bytes);
    return ok;
}

/* `values` is the sentence with the parameters. */
static void add_model(page *p, const char *values) {
    const bifmap_plugin *plugin = p->all->asked->posed.plugin;
    text_add(&p->out, "<section id=\"model\"><h2>The model</h2>\n");
    if (plugin->description)
        markup_element(&p->out, "p", plugin->description);
    tables typed = {0};
    tables_of_equations(plugin, &typed);
    if (plugin_has_equations(plugin)) {
        mathml_of_equations(plugin, &p->out);
        text_add(&p->out, "<details><summary>As typed</summary><pre>");
        for (size_t i = 0; i < typed.cells.count; i++) {
            markup_text(&p->out, typed.cells.items[i]);
            text_add(&p->out, i % 2 ? "\n" : " ");
        }
        text_add(&p->out, "</pre></details>\n");
    } else if (typed.list.count)
        markup_element(&p->out, "p", typed.list.items[0].title);
    p->out.failed = p->out.failed || typed.memory.failed;
    tables_free(&typed);
    text_add(&p->out, "<p>");
    markup_words(&p->out, p->names, values);
    text_add(&p->out, ".</p>\n");
    if (plugin->reference)
        markup_element(&p->out, "cite", plugin->reference);
    text_add(&p->out, "</section>\n");
}

static void add_account(page *p) {
    tables account = {0};
    account_of(p->all, &account);
    if (!account.memory.failed) {
        add_model(p, account.list.items[0].title);
        text_add(&p->out, "<section id=\"results\"><h2>Results</h2>\n");
        for (size_t i = 1; i < account.list.count; i++)
            page_table(p->names, &account, &account.list.items[i], &p->out);
        text_add(&p->out, "</section>\n");
    }
    p->out.failed = p->out.failed || account.memory.failed;
    tables_free(&account);
}

bool write_page(const results *all, const figure_list *drawn, folder *f, failure *why) {
    page p = {
        .all = all, .names = results_shown(all)->asked->posed.plugin, .destination = f, .why = why};
    const figure *first = main_figure(drawn);
    const size_t on_top = first && all->asked->warnings.lines.count > WARNINGS_ON_TOP + 1
                              ? WARNINGS_ON_TOP
                              : SIZE_MAX;
    add_head(&p);
    text_add(&p.out, "<section id=\"finding\">\n");
    findings_of(all, &p.out);
    text_add(&p.out, "</section>\n");
    add_notes(&p, "errors", "Not computed", &all->asked->errors, 0, SIZE_MAX);
    add_notes(&p, "warnings", "Warnings", &all->asked->warnings, 0, on_top);
    bool ok = !first || add_figure(&p, first);
    add_notes(&p, "more-warnings", "More warnings", &all->asked->warnings, on_top, SIZE_MAX);
    add_account(&p);
    if (drawn->count > 1)
        text_add(&p.out, "<h2>More figures</h2>\n");
    for (size_t i = 0; ok && i < drawn->count; i++)
        ok = &drawn->items[i] == first || add_figure(&p, &drawn->items[i]);
    text_add(&p.out, "<footer>Written by bifmap " BIFMAP_VERSION ".</footer>\n");
    if (p.zooms)
        text_format(&p.out, "<script>\n%s</script>", (const char *)embedded_page_js);
    text_add(&p.out, "</body></html>\n");
    ok = ok && folder_write(f, PAGE_FILE, &p.out, why);
    text_free(&p.out);
    return ok;
}
