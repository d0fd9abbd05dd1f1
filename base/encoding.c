#include "base/encoding.h"

#include <errno.h>
#include <iconv.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "base/limits.h"
#include "base/memory.h"

static bool starts_with(const char *bytes, size_t length, const char *mark, size_t size) {
    return length >= size && memcmp(bytes, mark, size) == 0;
}

/* By the byte-order mark, or by the zero bytes that pad ASCII; NULL for a narrow encoding. */
static const char *wide_encoding(const char *bytes, size_t length) {
    if (starts_with(bytes, length, "\xFF\xFE\0\0", 4))
        return "UTF-32LE";
    if (starts_with(bytes, length, "\0\0\xFE\xFF", 4))
        return "UTF-32BE";
    if (starts_with(bytes, length, "\xFF\xFE", 2))
        return "UTF-16LE";
    if (starts_with(bytes, length, "\xFE\xFF", 2))
        return "UTF-16BE";
    size_t zeros[2] = {0};
    for (size_t k = 0; k < length; k++)
        zeros[k % 2] += bytes[k] == 0;
    if (zeros[1] > length / 4 && zeros[0] <= length / 32)
        return "UTF-16LE";
    return zeros[0] > length / 4 && zeros[1] <= length / 32 ? "UTF-16BE" : NULL;
}

/* On failure, `text` holds what came before the bad bytes. */
static bool convert(rs_text *text, const char *bytes, size_t length, const char *encoding) {
    rs_text_clear(text);
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return false;
    char *next = (char *)bytes;
    bool good = true;
    while (good && length > 0) {
        char block[4096], *end = block;
        size_t room = sizeof block;
        good = iconv(converter, &next, &length, &end, &room) != (size_t)-1 || errno == E2BIG;
        rs_text_append(text, block, (size_t)(end - block));
    }
    iconv_close(converter);
    return good;
}

/* Appends the plain form of the character at `at`, and returns the bytes that it took. */
static size_t add_plain(rs_text *text, const char *at) {
    static const struct {
        const char *odd, *plain;
    } replacements[] = {{"\r\n", "\n"},  {"\r", "\n"},    {"\u2028", "\n"}, {"\u2029", "\n"},
                        {"\f", " "},     {"\v", " "},     {"\x1A", ""},     {"\u2212", "-"},
                        {"\uFF0D", "-"}, {"\u00A0", " "}, {"\u2002", " "},  {"\u2003", " "},
                        {"\u2007", " "}, {"\u2009", " "}, {"\u200A", " "},  {"\u202F", " "},
                        {"\u3000", " "}, {"\uFEFF", ""},  {"\u200B", ""},   {"\u200E", ""},
                        {"\u200F", ""},  {"\u2060", ""},  {"\u00AD", ""}};
    if (*at < ' ' || *at > '~')
        for (int k = 0; k < RS_COUNT(replacements); k++) {
            const char *odd = replacements[k].odd;
            if (*at == *odd && strncmp(at, odd, strlen(odd)) == 0) {
                rs_text_add(text, replacements[k].plain);
                return strlen(odd);
            }
        }
    rs_text_add_char(text, *at);
    return 1;
}

/* Word processors end lines with U+2028 or U+2029. In a string or a comment they are text, as they
 * are to JSON and to compilers. */
static void add_plain_lines(rs_text *text, const char *at) {
    const bool has_line_ends = strpbrk(at, "\r\n") != NULL;
    bool quoted = false, comment = false;
    while (*at) {
        const bool separator = strncmp(at, "\u2028", 3) == 0 || strncmp(at, "\u2029", 3) == 0;
        const bool escape = quoted && at[0] == '\\' && (at[1] == '"' || at[1] == '\\');
        if (*at == '\n' || *at == '\r')
            quoted = comment = false;
        quoted ^= *at == '"';
        comment |= !quoted && (strchr("#%!", *at) || (at[0] == '/' && at[1] == '/'));
        const size_t kept = escape                                                ? 2
                            : separator && (quoted || (comment && has_line_ends)) ? 3
                                                                                  : 0;
        if (kept)
            rs_text_append(text, at, kept);
        at += kept ? kept : add_plain(text, at);
    }
}

static int last_line(const char *text) {
    int line = 1;
    for (; *text; text++)
        line += *text == '\n';
    return line;
}

rs_status rs_decode_text(rs_text *text, const char *bytes, size_t length, const char *origin,
                         rs_error *error) {
    if (length > RS_MAX_INPUT_BYTES)
        return rs_fail(error, RS_BAD_INPUT, "%s: larger than the limit of %d MiB", origin,
                       RS_MAX_INPUT_BYTES >> 20);
    if (starts_with(bytes, length, "PK\3\4", 4) || starts_with(bytes, length, "%PDF-", 5))
        return rs_fail(error, RS_BAD_INPUT, "%s:1: %s", origin,
                       *bytes == 'P' ? "a workbook or zip archive, not text; save it as CSV"
                                     : "a PDF, not text; paste its table into a text file");
    const char *wide = wide_encoding(bytes, length);
    const bool marked = starts_with(bytes, length, "\uFEFF", 3);
    rs_text raw = {0};
    bool good = convert(&raw, bytes, length, wide ? wide : "UTF-8");
    if (!good && !wide && !marked)
        good = convert(&raw, bytes, length, "WINDOWS-1252") ||
               convert(&raw, bytes, length, "ISO-8859-1");
    const char *at = rs_text_string(&raw);
    rs_status status = RS_OK;
    if (strlen(at) < raw.length)
        status = rs_fail(error, RS_BAD_INPUT, "%s:%d: a NUL byte, so this is not a text file",
                         origin, last_line(at));
    else if (!good)
        status = rs_fail(error, RS_BAD_INPUT, "%s:%d: the %s text is damaged or cut short", origin,
                         last_line(at), wide ? wide : "UTF-8");
    if (status == RS_OK)
        add_plain_lines(text, at);
    rs_text_clear(&raw);
    return status;
}
