#include "run/document/decode.h"

#include "base/names.h"

#include <string.h>

enum { BYTE_ORDER_MARK = 0xfeff, REPLACEMENT = 0xfffd, DOS_END_OF_FILE = 0x1a };

typedef struct byte_reader {
    const char *at, *end;
    size_t unit; /* bytes */
    bool big_endian;
} byte_reader;

/* A file begins with a byte order mark or an ASCII character, so its zero bytes show the encoding.
 */
static byte_reader reader_for(const text *bytes) {
    unsigned char head[4] = {1, 1, 1, 1};
    const char *first = text_string(bytes);
    memcpy(head, first, bytes->count < 4 ? bytes->count : 4);
    byte_reader r = {first, first + bytes->count, 1, false};
    r.big_endian = head[0] == 0 || (head[0] == 0xfe && head[1] == 0xff);
    if (r.big_endian || head[1] == 0 || (head[0] == 0xff && head[1] == 0xfe))
        r.unit = (r.big_endian ? head[0] | head[1] : head[2] | head[3]) ? 2 : 4;
    return r;
}

static uint32_t next_unit(byte_reader *r) {
    uint32_t code = 0;
    for (size_t i = 0; i < r->unit && r->at < r->end; i++)
        code |= (uint32_t)(unsigned char)*r->at++ << 8 * (r->big_endian ? r->unit - 1 - i : i);
    return code;
}

static uint32_t from_windows_1252(uint32_t byte) {
    static const char upper[] = "€�‚ƒ„…†‡ˆ‰Š‹Œ�Ž��‘’“”•–—˜™š›œ�žŸ"; /* 0x80 to 0x9f */
    const char *at = upper;
    uint32_t code = byte;
    for (uint32_t i = 0x80; i <= byte && byte < 0xa0; i++)
        code = utf8_next(&at);
    return code;
}

static uint32_t next_character(byte_reader *r) {
    if (r->unit == 1) {
        const char *after = r->at;
        const uint32_t code = utf8_next(&after);
        if (code == UTF8_INVALID || code == 0)
            return from_windows_1252(next_unit(r));
        r->at = after;
        return code;
    }
    const uint32_t code = next_unit(r);
    byte_reader ahead = *r;
    const uint32_t low = next_unit(&ahead);
    if (r->unit == 2 && code >> 10 == 0x36 && low >> 10 == 0x37) { /* a surrogate pair */
        *r = ahead;
        return 0x10000 + ((code & 0x3ff) << 10 | (low & 0x3ff));
    }
    return code >= UTF8_INVALID || code >> 11 == 0x1b ? REPLACEMENT : code;
}

static void append_character(text *to, uint32_t code) {
    static const unsigned leads[] = {0, 0xc0, 0xe0, 0xf0};
    const size_t more = (size_t)(code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    char bytes[4];
    for (size_t i = more; i > 0; i--, code >>= 6)
        bytes[i] = (char)(0x80 | (code & 0x3f));
    bytes[0] = (char)(leads[more] | code);
    text_append(to, bytes, more + 1);
}

/* YAML refuses a tab even before a comment or on an empty line, where it can mean nothing. */
static void clear_idle_tabs(text *plain) {
    for (char *line = plain->items; line && *line;) {
        const size_t indent = strspn(line, " \t"), length = strcspn(line, "\n");
        if (indent == length || line[indent] == '#')
            memset(line, ' ', indent);
        line += length + (line[length] != '\0');
    }
}

/* Whether a name begins here whose letters are all bytes of some code page. It is then Greek or
 * Cyrillic more likely than Western, and nothing in the file tells which. */
static bool at_unknown_name(const byte_reader *r, uint32_t previous) {
    const char *after = r->at;
    if (r->unit > 1 || !(previous <= ' ' || previous == '{' || previous == ',') ||
        utf8_next(&after) != UTF8_INVALID)
        return false;
    for (after = r->at; (unsigned char)*after >= 0xc0;)
        after++;
    return after > r->at && after[strspn(after, "0123456789_")] == ':';
}

bool decode_text(const text *bytes, const char *file, text *plain, failure *why) {
    place where = {file, 1, 1};
    uint32_t previous = 0;
    bool in_comment = false;
    for (byte_reader r = reader_for(bytes); r.at < r.end;) {
        if (!in_comment && at_unknown_name(&r, previous))
            return FAIL_AT(why, where,
                           "this name is in an old code page, so its letters cannot be told; save "
                           "the file as UTF-8");
        uint32_t code = next_character(&r);
        const bool second_half = code == '\n' && previous == '\r';
        previous = code;
        in_comment = code == '#' || (in_comment && code != '\n' && code != '\r');
        if (second_half || code == BYTE_ORDER_MARK || (code == DOS_END_OF_FILE && r.at == r.end))
            continue;
        if (code == '\r' || code == '\n') {
            code = '\n';
            where = (place){file, where.line + 1, 0};
        } else if (code != '\t' &&
                   (plain_character(code) == ' ' || code == 0x2028 || code == 0x2029))
            code = ' ';
        else if ((code >= 0x7f && code < 0xa0) || code == 0xfffe || code == 0xffff)
            code = REPLACEMENT;
        else if (code < ' ' && code != '\t')
            return FAIL_AT(why, where,
                           "this is not a text file (it has the control character %u); save it as "
                           "plain text",
                           code);
        append_character(plain, code);
        where.column++;
    }
    if (plain->failed)
        return FAIL_MEMORY(why);
    clear_idle_tabs(plain);
    return true;
}
