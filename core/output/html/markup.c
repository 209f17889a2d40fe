#include "output/html/markup.h"

#include "base/files.h"
#include "base/memory.h"
#include "base/names.h"

#include <string.h>

/* In bytes, of a name and its value: what fits on a line of a telephone. */
enum { LONGEST_UNBROKEN = 30 };

static void add_escaped(text *out, const char *string, size_t bytes) {
    for (const char *at = string, *end = string + bytes; at < end;) {
        const char *first = at;
        const uint32_t code = utf8_next(&at);
        const char *entity = code == '&'            ? "&amp;"
                             : code == '<'          ? "&lt;"
                             : code == '>'          ? "&gt;"
                             : code == '"'          ? "&quot;"
                             : code == UTF8_INVALID ? "?"
                                                    : NULL;
        text_append(out, entity ? entity : first, entity ? strlen(entity) : (size_t)(at - first));
    }
}

void markup_text(text *out, const char *string) {
    add_escaped(out, string, strlen(string));
}

void markup_element(text *out, const char *tag, const char *content) {
    text_format(out, "<%s>", tag);
    markup_text(out, content);
    text_format(out, "</%s>\n", tag);
}

void markup_base64(text *out, const text *bytes) {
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
    out->failed = out->failed || bytes->failed;
}

static void add_letters(text *out, const char *letters, int bytes) {
    const char *greek = greek_letter(letters, (size_t)bytes);
    add_escaped(out, greek ? greek : letters, greek ? strlen(greek) : (size_t)bytes);
}

void markup_name(text *out, const char *name) {
    const name_parts parts = name_parts_of(name);
    text_add(out, "<var>");
    add_letters(out, name, parts.stem_bytes);
    text_add(out, "</var>");
    if (parts.index_bytes) {
        text_add(out, "<sub>");
        add_letters(out, parts.index, parts.index_bytes);
        text_add(out, "</sub>");
    }
    markup_text(out, parts.rest);
}

static bool is_among(const char *word, size_t bytes, const char *const *names, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (strncmp(word, names[i], bytes) == 0 && !names[i][bytes])
            return true;
    return false;
}

/* As a1 and a_1 would. */
static bool looks_like_another(const char *name, const char *const *names, size_t count) {
    const name_parts own = name_parts_of(name);
    for (size_t i = 0; own.index_bytes && i < count; i++) {
        const name_parts other = name_parts_of(names[i]);
        if (other.stem_bytes == own.stem_bytes &&
            strncmp(name, names[i], (size_t)own.stem_bytes) == 0 &&
            strcmp(other.index, own.index) == 0 && strcmp(name, names[i]) != 0)
            return true;
    }
    return false;
}

/* The bytes of "name = value" at the start of `words`, which has been added; otherwise 0. */
static size_t add_relation(text *out, const state_view *view, const char *words) {
    const bifmap_plugin *plugin = view->plugin;
    static const char *const signs[][2] = {{" = ", " = "}, {" >= ", " ≥ "}, {" <= ", " ≤ "}};
    const size_t name = strcspn(words, " ");
    for (size_t i = 0; i < COUNT_OF(signs); i++) {
        const size_t sign = strlen(signs[i][0]);
        if (strncmp(words + name, signs[i][0], sign) != 0 ||
            !(is_among(words, name, plugin->parameter_names, plugin->parameter_count) ||
              is_among(words, name, view->names, view->count)))
            continue;
        size_t value = strspn(words + name + sign, "0123456789.e+-");
        value -= words[name + sign + value - 1] == '.'; /* which ends the sentence */
        const file_path typed = path_format("%.*s", (int)name, words);
        text_add(out, name + value <= LONGEST_UNBROKEN ? "<span class=\"value\">"
                                                       : "<span class=\"long\">");
        if (looks_like_another(typed.text, plugin->parameter_names, plugin->parameter_count) ||
            looks_like_another(typed.text, view->names, view->count))
            markup_element(out, "var", typed.text);
        else
            markup_name(out, typed.text);
        text_add(out, signs[i][1]);
        text_append(out, words + name + sign, value);
        text_add(out, "</span>");
        return name + sign + value;
    }
    return 0;
}

/* The bytes of the marked words at the start of `words`, which have been added. */
static size_t add_marked(text *out, setter *formulas, const char *words) {
    static const char *const tags[MARKS][2] = {[MARK_END] = {"", ""},
                                               [MARK_VALUE] = {"<span class=\"value\">", "</span>"},
                                               [MARK_STRONG] = {"<strong>", "</strong>"},
                                               [MARK_ACCOUNT] = {"<a href=\"#results\">", "</a>"},
                                               [MARK_CODE] = {"<b>", "</b>"},
                                               [MARK_GLOSS] = {"", ""}};
    const int mark = (unsigned char)*words;
    const size_t bytes = strcspn(words + 1, (char[]){MARK_END, '\0'});
    if (mark == MARK_NAME) {
        markup_name(out, path_format("%.*s", (int)bytes, words + 1).text);
    } else if (mark == MARK_FORMULA) {
        text_add(out, "<span class=\"formula\">");
        set_formula(formulas, words + 1, bytes, out);
        text_add(out, "</span>");
    } else if (mark < MARK_KEY) {
        text_add(out, tags[mark][0]);
        add_escaped(out, words + 1, bytes);
        text_add(out, tags[mark][1]);
    }
    return 1 + bytes + (words[1 + bytes] == MARK_END);
}

void markup_words(text *out, const state_view *view, setter *formulas, const char *words) {
    while (*words) {
        size_t done = (unsigned char)*words < MARKS ? add_marked(out, formulas, words)
                                                    : add_relation(out, view, words);
        if (!done) {
            while ((unsigned char)words[done] >= MARKS && words[done] != ' ')
                done++;
            done += words[done] == ' ';
            add_escaped(out, words, done);
        }
        words += done;
    }
}
