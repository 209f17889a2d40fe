#include "run/document/document.h"

#include "base/files.h"
#include "base/name_set.h"
#include "run/document/brackets.h"
#include "run/document/decode.h"
#include "run/document/equalities.h"
#include "run/document/merge.h"

#include <ctype.h>
#include <string.h>
#include <yaml.h>

typedef struct anchor {
    const char *name;
    const entry *value;
} anchor;

typedef struct builder {
    yaml_parser_t parser;
    yaml_event_t event;
    const char *file, *source;
    const char *remark; /* on the first tag without a meaning */
    arena *memory;
    failure *why;
    LIST(anchor) anchors;
    hash_index anchor_index;
    size_t section_depth; /* 1 within `model`, and otherwise 0 */
    size_t total;         /* of the values so far */
    size_t
        digits_end; /* where the last event ended, if it was a scalar that ends in a whole number */
} builder;

static place place_at(const builder *b, yaml_mark_t mark) {
    return (place){b->file, mark.line + 1, mark.column + 1};
}

static const char *line_at(const builder *b, size_t line) {
    const char *at = b->source;
    for (; line > 0 && strchr(at, '\n'); line--)
        at = strchr(at, '\n') + 1;
    return at;
}

/* Refuses `name = value`, if the line is that, and shows it as a pair. */
static bool shows_equality(const builder *b, size_t line) {
    file_path typed = path_format("%.*s", (int)strcspn(line_at(b, line), "#\n"), line_at(b, line));
    brackets_show(typed.text);
    const char *name = typed.text + strspn(typed.text, " "),
               *sign = equality_sign(name, strlen(name));
    if (!sign || !name_length(name))
        return false;
    const char *end = sign;
    while (end[-1] == ' ')
        end--;
    return !FAIL_AT(b->why, ((place){b->file, line + 1, (size_t)(name - typed.text) + 1}),
                    "this line has no key; write '%.*s: %.160s', with a space after the colon",
                    (int)(end - name), name, sign + 1 + strspn(sign + 1, " "));
}

static bool explain_syntax(const builder *b) {
    const yaml_parser_t *parser = &b->parser;
    if (parser->error == YAML_MEMORY_ERROR)
        return FAIL_MEMORY(b->why);
    place where = place_at(b, parser->problem_mark);
    const char *line = line_at(b, parser->problem_mark.line);
    const char *problem = parser->problem ? parser->problem : "this is not YAML";
    const size_t spaces = strspn(line, " ");
    if (line[spaces] == '\t') {
        where.column = spaces + 1;
        return FAIL_AT(b->why, where, "this line is indented with a tab; indent with spaces");
    }
    if (shows_equality(b, parser->problem_mark.line) ||
        shows_equality(b, parser->context_mark.line) ||
        (where.line > 1 && shows_equality(b, where.line - 2)))
        return false;
    if (strstr(problem, "expected ','") || strstr(problem, "end of stream"))
        return FAIL_AT(b->why, place_at(b, parser->context_mark),
                       "this bracket or quote is not closed properly (line %zu: %s); close it, and "
                       "put quotes round an equation that stands inside { }",
                       where.line, problem);
    if (strstr(problem, "expected ':'"))
        return FAIL_AT(b->why, place_at(b, parser->context_mark),
                       "this line has no key; write 'name: value', with a space after the colon");
    return FAIL_AT(b->why, where,
                   "%s; check the indentation and the ': ' of this line and the one above, and put "
                   "quotes round a value that begins with a bracket or holds ': '",
                   problem);
}

static bool next_event(builder *b) {
    yaml_event_delete(&b->event);
    return yaml_parser_parse(&b->parser, &b->event) || explain_syntax(b);
}

static uint64_t hash_of(const char *string) {
    return hash_bytes(HASH_START, string, strlen(string));
}

static const entry *find_anchor(const builder *b, const char *name) {
    size_t probe = 0, latest = NOT_FOUND;
    for (uint32_t at = 0; index_next(&b->anchor_index, hash_of(name), &probe, &at);)
        if (strcmp(b->anchors.items[at].name, name) == 0 && (latest == NOT_FOUND || at > latest))
            latest = at;
    return latest == NOT_FOUND ? NULL : b->anchors.items[latest].value;
}

static bool add_anchor(builder *b, const char *name, const entry *value) {
    if (b->anchors.count >= MAX_NAMES)
        return FAIL_AT(b->why, value->where,
                       "there are more anchors than the limit of %d; use fewer", MAX_NAMES);
    return (LIST_PUSH(b->anchors, ((anchor){name, value})) &&
            index_add(&b->anchor_index, hash_of(name), (uint32_t)b->anchors.count - 1)) ||
           FAIL_MEMORY(b->why);
}

static bool check_key(const builder *b, const entry *mapping, size_t position, name_set *seen) {
    const entry *key = mapping->keys[position];
    if (key->kind != ENTRY_SCALAR)
        return FAIL_AT(b->why, key->where, "a key must be a name; write 'name: value'");
    if (key->glued)
        return FAIL_AT(b->why, key->where, DECIMAL_COMMA);
    const char *sign = equality_sign(key->text, strlen(key->text));
    if (mapping->values[position]->kind == ENTRY_EMPTY && sign)
        return FAIL_AT(b->why, key->where,
                       "'%.80s' has no value; write '%.*s: %.80s', with a space after the colon",
                       key->text, (int)strcspn(key->text, " ="), key->text,
                       sign + 1 + strspn(sign + 1, " "));
    if (mapping->values[position]->kind == ENTRY_EMPTY && strpbrk(key->text, ":="))
        return FAIL_AT(b->why, key->where,
                       "'%.80s' has no value; write 'name: value', with a space after the colon",
                       key->text);
    const size_t at = name_set_enter(seen, key->text);
    if (at < position)
        return FAIL_AT(b->why, key->where,
                       "'%.80s' is given twice (first on line %zu); keep one of them", key->text,
                       mapping->keys[at]->where.line);
    return at != NOT_FOUND || FAIL_MEMORY(b->why);
}

static bool check_size(const builder *b, const entry *parent) {
    return !parent->keys || parent->count <= MAX_NAMES ||
           FAIL_AT(b->why, parent->where, "this has more keys than the limit of %d; use fewer",
                   MAX_NAMES);
}

static bool adopt_children(builder *b, const entry_list *children, entry *parent) {
    const size_t stride = parent->kind == ENTRY_MAPPING ? 2 : 1;
    parent->count = children->count / stride;
    parent->values = ARENA_NEW(b->memory, const entry *, parent->count);
    parent->keys = stride == 2 ? ARENA_NEW(b->memory, const entry *, parent->count) : NULL;
    if (b->memory->failed)
        return FAIL_MEMORY(b->why);
    if (!check_size(b, parent))
        return false;
    name_set seen = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < parent->count; i++) {
        parent->values[i] = children->items[stride * i + stride - 1];
        if (parent->keys) {
            parent->keys[i] = children->items[2 * i];
            ok = check_key(b, parent, i, &seen);
        }
    }
    name_set_free(&seen);
    return ok &&
           (!parent->keys || (merge_expand(parent, b->memory, b->why) && check_size(b, parent)));
}

static const entry *build(builder *b, size_t depth);

/* The scalar of the present event as it stands in the file, where YAML has folded its lines. */
static const char *unfolded(const builder *b, const entry *value) {
    if (b->event.type != YAML_SCALAR_EVENT || b->event.start_mark.line == b->event.end_mark.line)
        return NULL;
    const yaml_scalar_style_t style = b->event.data.scalar.style;
    if (style == YAML_SINGLE_QUOTED_SCALAR_STYLE || style == YAML_DOUBLE_QUOTED_SCALAR_STYLE)
        return NULL;
    const char *first = line_at(b, value->where.line - 1),
               *last = line_at(b, b->event.end_mark.line);
    for (size_t column = 1; column < value->where.column; column++)
        utf8_next(&first);
    for (size_t column = 0; column < b->event.end_mark.column; column++)
        utf8_next(&last);
    return arena_copy(b->memory, first, last > first ? (size_t)(last - first) : 0);
}

/* The value as a mapping, if it is a section of `name = value` lines; otherwise as it is. */
static const entry *as_section(builder *b, const entry *key, const entry *value) {
    entry_list pairs = {0};
    entry *mapping = ARENA_NEW(b->memory, entry, 1);
    if (mapping && equalities_split(value, unfolded(b, value), b->memory, &pairs)) {
        *mapping = (entry){
            .kind = ENTRY_MAPPING, .where = value->where, .text = "", .weight = value->weight};
        const bool ok = adopt_children(b, &pairs, mapping) &&
                        (strcmp(key->text, "equations") != 0 || mapping->count > MAX_EQUATIONS ||
                         equalities_simultaneous(mapping, b->why));
        value = ok ? mapping : NULL;
    }
    free(pairs.items);
    return !b->memory->failed || FAIL_MEMORY(b->why) ? value : NULL;
}

static bool build_children(builder *b, size_t depth, entry *parent) {
    if (depth >= MAX_YAML_DEPTH)
        return FAIL_AT(b->why, parent->where,
                       "this is nested deeper than the limit of %d; check the brackets",
                       MAX_YAML_DEPTH);
    entry_list children = {0};
    bool ok = true;
    b->digits_end = 0;
    while (ok && (ok = next_event(b)) && b->event.type != YAML_SEQUENCE_END_EVENT &&
           b->event.type != YAML_MAPPING_END_EVENT) {
        const entry *child = build(b, depth + 1);
        /* Sections stand at the top of a file, or under its `model`. */
        const entry *key = parent->kind == ENTRY_MAPPING && children.count % 2
                               ? children.items[children.count - 1]
                               : NULL;
        if (child && key && equalities_expected(key) && depth <= b->section_depth)
            child = as_section(b, key, child);
        if (child && depth == 0)
            b->section_depth = !key && strcmp(child->text, "model") == 0;
        ok = child && (LIST_PUSH(children, child) || FAIL_MEMORY(b->why));
    }
    ok = ok && adopt_children(b, &children, parent);
    free(children.items);
    return ok;
}

#define STANDARD_TAG "tag:yaml.org,2002:"

static const char *tag_of(const yaml_event_t *event) {
    return (const char *)(event->type == YAML_SCALAR_EVENT ? event->data.scalar.tag
                          : event->type == YAML_MAPPING_START_EVENT
                              ? event->data.mapping_start.tag
                              : event->data.sequence_start.tag);
}

static bool tagged(const builder *b, const char *name) {
    const char *tag = tag_of(&b->event);
    return tag && strncmp(tag, STANDARD_TAG, strlen(STANDARD_TAG)) == 0 &&
           strcmp(tag + strlen(STANDARD_TAG), name) == 0;
}

/* These tags only repeat what a value is anyway. Any other would ask for a meaning, as in
 * `!degrees 90`, that it would not get. */
static const char *remark_on_tag(const builder *b, place where) {
    static const struct {
        const char *name;
        yaml_event_type_t type;
    } idle[] = {{"str", YAML_SCALAR_EVENT},
                {"int", YAML_SCALAR_EVENT},
                {"float", YAML_SCALAR_EVENT},
                {"bool", YAML_SCALAR_EVENT},
                {"null", YAML_SCALAR_EVENT},
                {"merge", YAML_SCALAR_EVENT},
                {"python/unicode", YAML_SCALAR_EVENT},
                {"map", YAML_MAPPING_START_EVENT},
                {"seq", YAML_SEQUENCE_START_EVENT},
                {"python/tuple", YAML_SEQUENCE_START_EVENT}};
    const char *tag = tag_of(&b->event);
    if (!tag || strcmp(tag, "!") == 0)
        return NULL;
    for (size_t i = 0; i < COUNT_OF(idle); i++)
        if (b->event.type == idle[i].type && tagged(b, idle[i].name))
            return NULL;
    const bool standard = strncmp(tag, STANDARD_TAG, strlen(STANDARD_TAG)) == 0;
    return arena_format(b->memory,
                        "%s:%zu:%zu: the tag '%s%.80s' has no meaning here, and is ignored, like "
                        "any other; remove it, or put quotes round text that begins with '!'",
                        where.file, where.line, where.column, standard ? "!!" : "",
                        standard ? tag + strlen(STANDARD_TAG) : tag);
}

static bool spells_null(const char *typed) {
    return !strcmp(typed, "~") || !strcmp(typed, "null") || !strcmp(typed, "Null") ||
           !strcmp(typed, "NULL");
}

static bool build_scalar(builder *b, entry *value) {
    const char *typed = (const char *)b->event.data.scalar.value;
    const size_t length = b->event.data.scalar.length;
    const yaml_scalar_style_t style = b->event.data.scalar.style;
    const bool plain = style == YAML_PLAIN_SCALAR_STYLE;
    if (strlen(typed) != length)
        return FAIL_AT(b->why, value->where, "this text holds a zero byte; remove it");
    value->kind = plain && (length == 0 || strcmp(typed, "~") == 0) ? ENTRY_EMPTY : ENTRY_SCALAR;
    const bool bare = plain && !tag_of(&b->event);
    value->null = tagged(b, "null") ? !length || spells_null(typed) : bare && spells_null(typed);
    value->merges = (bare || tagged(b, "merge")) && strcmp(typed, "<<") == 0;
    if (style == YAML_LITERAL_SCALAR_STYLE || style == YAML_FOLDED_SCALAR_STYLE)
        value->where = (place){b->file, value->where.line + 1, 1};
    else
        value->where.column += !plain;
    value->glued = plain && isdigit((unsigned char)typed[0]) && !strchr(typed, '.') &&
                   b->digits_end && b->event.start_mark.index == b->digits_end + 1 &&
                   b->event.start_mark.column > 0;
    const bool whole =
        plain && length && isdigit((unsigned char)typed[length - 1]) && !strchr(typed, '.');
    b->digits_end = whole ? b->event.end_mark.index : 0;
    b->total += length / 64; /* an alias to long text is as costly as one to a long list */
    char *copy = arena_copy(b->memory, typed, value->kind == ENTRY_EMPTY ? 0 : length);
    if (copy)
        brackets_show(copy);
    value->text = copy;
    return value->text || FAIL_MEMORY(b->why);
}

static const yaml_char_t *anchor_of(const yaml_event_t *event) {
    if (event->type == YAML_SCALAR_EVENT)
        return event->data.scalar.anchor;
    return event->type == YAML_MAPPING_START_EVENT ? event->data.mapping_start.anchor
                                                   : event->data.sequence_start.anchor;
}

static const entry *build_new(builder *b, size_t depth) {
    const char *anchored = (const char *)anchor_of(&b->event);
    const char *name = anchored ? arena_copy(b->memory, anchored, strlen(anchored)) : NULL;
    entry *value = ARENA_NEW(b->memory, entry, 1);
    if (b->memory->failed) {
        (void)FAIL_MEMORY(b->why);
        return NULL;
    }
    const size_t before = b->total++;
    *value = (entry){.kind = b->event.type == YAML_MAPPING_START_EVENT ? ENTRY_MAPPING : ENTRY_LIST,
                     .where = place_at(b, b->event.start_mark),
                     .text = ""};
    if (!b->remark)
        b->remark = remark_on_tag(b, value->where);
    if (b->event.type == YAML_SCALAR_EVENT ? !build_scalar(b, value)
                                           : !build_children(b, depth, value))
        return NULL;
    value->weight = b->total - before;
    value->remark = depth == 0 ? b->remark : NULL;
    return !name || add_anchor(b, name, value) ? value : NULL;
}

/* The value that begins at the present event. */
static const entry *build(builder *b, size_t depth) {
    const place where = place_at(b, b->event.start_mark);
    const entry *value = NULL;
    if (b->event.type != YAML_ALIAS_EVENT)
        value = build_new(b, depth);
    else if ((value = find_anchor(b, (const char *)b->event.data.alias.anchor)))
        b->total += value->weight;
    else
        (void)FAIL_AT(b->why, where,
                      "a value that begins with '*' is an alias, and this one has no anchor; if a "
                      "product goes on here, indent it further");
    if (value && b->total > MAX_YAML_VALUES) {
        (void)FAIL_AT(b->why, where,
                      "with its aliases expanded, the file has more values than the limit of %d; "
                      "use fewer",
                      MAX_YAML_VALUES);
        return NULL;
    }
    return value;
}

/* Empty documents, as after a closing ---, do not count. */
static bool build_stream(builder *b, const entry **root) {
    while (next_event(b)) {
        if (b->event.type == YAML_STREAM_END_EVENT)
            return *root || FAIL_AT(b->why, ((place){b->file, 1, 1}),
                                    "the file is empty; 'bifmap new NAME' writes an example");
        if (b->event.type != YAML_DOCUMENT_START_EVENT)
            continue;
        const entry *value = next_event(b) ? build(b, 0) : NULL;
        if (!value)
            return false;
        if (!entry_empty(value) && *root)
            return FAIL_AT(b->why, value->where,
                           "a second document begins here; keep one in each file");
        *root = entry_empty(value) ? *root : value;
    }
    return false;
}

const entry *document_parse(const text *bytes, const char *file, arena *memory, failure *why) {
    text plain = {0}, hidden = {0};
    builder b = {.file = arena_copy(memory, file, strlen(file)), .memory = memory, .why = why};
    const entry *root = NULL;
    bool ok = decode_text(bytes, file, &plain, why);
    if (ok)
        brackets_hide(text_string(&plain), &hidden);
    ok =
        ok && ((b.file && !hidden.failed && yaml_parser_initialize(&b.parser)) || FAIL_MEMORY(why));
    if (ok) {
        b.source = text_string(&hidden);
        yaml_parser_set_input_string(&b.parser, (const unsigned char *)b.source, hidden.count);
        ok = build_stream(&b, &root);
        yaml_event_delete(&b.event);
        yaml_parser_delete(&b.parser);
    }
    free(b.anchors.items);
    index_free(&b.anchor_index);
    text_free(&plain);
    text_free(&hidden);
    return ok ? root : NULL;
}

const entry *document_of_string(const char *string, const char *name, arena *memory, failure *why) {
    text bytes = {0};
    text_append(&bytes, string, strnlen(string, MAX_FILE_BYTES + 1));
    const bool fits = (!bytes.failed || FAIL_MEMORY(why)) &&
                      (bytes.count <= MAX_FILE_BYTES ||
                       FAIL(why, FAILURE_INPUT, "the text is longer than the limit of %d MiB",
                            MAX_FILE_BYTES >> 20));
    const entry *root = fits ? document_parse(&bytes, name, memory, why) : NULL;
    text_free(&bytes);
    return root;
}

const entry *document_read(const char *file, arena *memory, failure *why) {
    text bytes = {0};
    const entry *root = file_read(file, MAX_FILE_BYTES, &bytes, why)
                            ? document_parse(&bytes, file, memory, why)
                            : NULL;
    text_free(&bytes);
    return root;
}
