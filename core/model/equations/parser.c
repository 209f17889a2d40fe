#include "model/equations/parser.h"

#include <string.h>

void parser_seek(parser *p, const char *at) {
    p->next = token_read(at);
}

void parser_advance(parser *p) {
    p->previous = p->next;
    parser_seek(p, p->next.end);
}

bool parser_accept(parser *p, uint32_t symbol) {
    if (!token_is(p->next, symbol))
        return false;
    parser_advance(p);
    return true;
}

place parser_place(const parser *p, token word) {
    place where = p->where;
    for (const char *at = p->source; at < word.first && where.line; at++) {
        where.line += *at == '\n';
        where.column = *at == '\n' ? p->where.column : where.column + utf8_length(at, 1);
    }
    return where;
}

const local *parser_local(const parser *p, const spelling *name) {
    const local *own = p->locals;
    while (own && !token_spells(own->name, name->text))
        own = own->outer;
    return own;
}

bool parser_knows(const parser *p, const spelling *name) {
    return parser_local(p, name) || scope_find(p->names, name);
}

bool is_usual_time(const char *name) {
    return name[0] && !name[1] && strchr("tnki", name[0]);
}

bool parser_is_time(const parser *p, const spelling *name) {
    const meaning *meant = scope_find(p->names, name);
    if (parser_local(p, name))
        return false;
    if (p->context && p->context->clock && strcmp(p->context->clock, name->text) == 0)
        return true;
    return meant ? meant->kind == MEANS_TIME : is_usual_time(name->text);
}

bool parser_at_time(const parser *p, token word) {
    const token after = token_read(word.end);
    if (word.kind != TOKEN_NAME ||
        !(token_is(after, '+') || token_is(after, '-') || token_closes(after)))
        return false;
    const spelling name = token_spelling(word);
    return parser_is_time(p, &name);
}
