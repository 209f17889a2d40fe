#include "report/page.h"

#include "report/account.h"
#include "report/model_tables.h"

#include <string.h>

#define STYLE                                                                                      \
    "body{font:16px/1.45 system-ui,sans-serif;color:#1a1a1a;background:#fff;max-width:62rem;"      \
    "margin:2rem auto;padding:0 1rem}h1{font-size:1.6rem}h2{font-size:1.1rem;margin:1.8rem 0 "     \
    ".4rem}"                                                                                       \
    "div{overflow-x:auto}table{border-collapse:collapse;font-variant-numeric:tabular-nums}"        \
    "td,th{text-align:left;vertical-align:top;padding:.15rem 1.2rem .15rem "                       \
    "0;white-space:pre-wrap}"                                                                      \
    "td:first-child,.headed td{white-space:pre}th{border-bottom:1px solid #888}"                   \
    "img{max-width:100%;width:50rem}figure{margin:2rem 0}figcaption,footer{color:#555}"            \
    "li{background:#fff4dc;margin:.3rem 0;padding:.3rem .6rem}ul{list-style:none;padding:0}"       \
    "footer{margin-top:2rem}"

static void add_element(text *out, const char *tag, const char *content) {
    text valid = {0};
    text_add_valid(&valid, content);
    text_format(out, "<%s>", tag);
    for (const char *at = text_string(&valid); *at; at++) {
        const size_t plain = strcspn(at, "&<>");
        text_append(out, at, plain);
        at += plain;
        if (!*at)
            break;
        text_add(out, *at == '&' ? "&amp;" : *at == '<' ? "&lt;" : "&gt;");
    }
    text_format(out, "</%s>", tag);
    text_free(&valid);
}

static void add_table(text *out, const tables *all, const table *one) {
    add_element(out, one->columns ? "h2" : "p", one->title);
    if (one->end == one->first)
        return;
    text_format(out, "\n<div><table%s>\n", one->headed ? " class=\"headed\"" : "");
    for (size_t row = one->first; row + one->columns <= one->end; row += one->columns) {
        text_add(out, "<tr>");
        for (size_t column = 0; column < one->columns; column++)
            if (table_column_used(all, one, column))
                add_element(out, one->headed && row == one->first ? "th" : "td",
                            all->cells.items[row + column]);
        text_add(out, "</tr>\n");
    }
    text_add(out, "</table></div>\n");
}

static void add_base64(text *out, const text *bytes) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t at = 0; at < bytes->count; at += 3) {
        const size_t left = bytes->count - at;
        uint32_t group = 0;
        char four[4] = {'=', '=', '=', '='};
        for (size_t i = 0; i < 3; i++)
            group = group << 8 | (i < left ? (unsigned char)bytes->items[at + i] : 0U);
        for (size_t i = 0; i < 4 && i <= left; i++)
            four[i] = digits[group >> (18 - 6 * i) & 63];
        text_append(out, four, sizeof four);
    }
}

static bool add_figure(text *out, const figure *one, const folder *f, failure *why) {
    text bytes = {0};
    const bool ok = file_read(path_format("%s/%s.png", folder_staging(f), one->name).text,
                              SIZE_MAX / 2, &bytes, why);
    text_format(out, "<figure><img alt=\"%s\" src=\"data:image/png;base64,", one->name);
    add_base64(out, &bytes);
    text_add(out, "\">");
    add_element(out, "figcaption", one->caption);
    text_add(out, "</figure>\n");
    text_free(&bytes);
    return ok;
}

static void add_notes(text *out, const char *title, const notes *list) {
    if (!list->lines.count)
        return;
    add_element(out, "h2", title);
    text_add(out, "<ul>");
    for (size_t i = 0; i < list->lines.count; i++)
        add_element(out, "li", list->lines.items[i]);
    text_add(out, "</ul>\n");
}

bool write_page(const results *all, const figure_list *drawn, folder *f, failure *why) {
    const run *asked = all->asked;
    const bifmap_plugin *plugin = asked->posed.plugin;
    const file_path title =
        path_format("%.500s: %.500s", plugin->name, path_stem(asked->file).text);
    text out = {0};
    text_add(&out, "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">"
                   "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">");
    add_element(&out, "title", title.text);
    text_add(&out, "<style>" STYLE "</style></head><body>\n");
    add_element(&out, "h1", title.text);
    const char *const about[] = {asked->description, plugin->description, plugin->reference};
    for (size_t i = 0; i < COUNT_OF(about); i++)
        if (about[i])
            add_element(&out, "p", about[i]);
    add_notes(&out, "Not computed", &all->errors);
    add_notes(&out, "Warnings", &all->warnings);

    tables account = {0};
    tables_of_equations(plugin, &account);
    account_of(all, &account);
    for (size_t i = 0; i < account.list.count; i++)
        add_table(&out, &account, &account.list.items[i]);
    bool ok = true;
    for (size_t i = 0; ok && i < drawn->count; i++)
        ok = add_figure(&out, &drawn->items[i], f, why);
    text_add(&out, "<footer>Written by bifmap " BIFMAP_VERSION ".</footer></body></html>\n");
    ok = ok && ((!out.failed && !account.memory.failed) || FAIL_MEMORY(why)) &&
         folder_write(f, PAGE_FILE, &out, why);
    tables_free(&account);
    text_free(&out);
    return ok;
}
