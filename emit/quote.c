#include "emit/quote.h"

#include <string.h>

enum {
    REPLACEMENT = 0xfffd,
    BREAK_AT_SPACE = 80,
    BREAK_ANYWHERE = 110,
    LONGEST_ESCAPE = 12,
    LONGEST_IDENTIFIER = 40 /* with our longest suffix, within Fortran's 63 */
};

/* Takes one character of UTF-8; a stray byte counts as the replacement character. */
static unsigned next_character(const char **string) {
    static const unsigned least[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *at = (const unsigned char *)(*string)++;
    if (at[0] < 0x80)
        return at[0];
    if (at[0] < 0xc0 || at[0] > 0xf4)
        return REPLACEMENT;
    const int more = at[0] < 0xe0 ? 1 : at[0] < 0xf0 ? 2 : 3;
    unsigned code = at[0] & (0x3fU >> more);
    for (int k = 1; k <= more; k++) {
        if ((at[k] & 0xc0) != 0x80)
            return REPLACEMENT;
        code = code << 6 | (at[k] & 0x3fU);
    }
    *string += more;
    const bool surrogate = code >= 0xd800 && code < 0xe000;
    return code < least[more] || code > 0x10ffff || surrogate ? REPLACEMENT : code;
}

/* Latin, Greek and Cyrillic letters, dashes, quotation marks and CJK: nothing that a tool takes
 * for a line end or a change of direction. */
static bool is_plain(unsigned code) {
    return (code >= ' ' && code <= '~') || (code >= 0xa1 && code < 0x530 && code != 0xad) ||
           (code >= 0x2010 && code <= 0x2027) || (code >= 0x3041 && code < 0xd7a4);
}

static bool is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

static bool follows_our_name(const char *string, const char *at) {
    static const char name[] = "rowsmith";
    const int length = (int)strlen(name);
    while (at > string && at[-1] == ' ')
        at--;
    if (at - string < length)
        return false;
    for (int k = 0; k < length; k++)
        if ((at[k - length] | 0x20) != name[k])
            return false;
    return true;
}

/* The second half of a C comment's mark or of a trigraph, or the colon of our own line. */
static bool completes_a_mark(const char *string, const char *at) {
    if (at == string)
        return false;
    return (at[-1] == '*' && *at == '/') || (at[-1] == '/' && *at == '*') ||
           (at[-1] == '?' && *at == '?') || (*at == ':' && follows_our_name(string, at));
}

static void add_escape(rs_text *text, unsigned code) {
    if (code == '\n' || code == '\t')
        rs_text_add(text, code == '\n' ? "\\n" : "\\t");
    else if (code == '"' || code == '\\')
        rs_text_printf(text, "\\%c", (char)code);
    else if (code < 0x10000)
        rs_text_printf(text, "\\u%04x", code);
    else
        rs_text_printf(text, "\\u%04x\\u%04x", 0xd7c0 + (code >> 10), 0xdc00 + (code & 0x3ff));
}

void rs_quote_comment(rs_text *text, const char *comment, const char *key, const char *string,
                      int width) {
    const size_t anywhere = width ? (size_t)width - LONGEST_ESCAPE - 1 : BREAK_ANYWHERE;
    const size_t at_space = width ? anywhere - LONGEST_ESCAPE : BREAK_AT_SPACE;
    size_t line_start = text->length;
    rs_text_printf(text, "%s %s: \"", comment, key);
    for (const char *rest = string; *rest;) {
        const char *at = rest;
        const unsigned code = next_character(&rest);
        if (is_plain(code) && code != '"' && code != '\\' && !completes_a_mark(string, at))
            rs_text_append(text, at, (size_t)(rest - at));
        else
            add_escape(text, code);
        if (*rest && text->length - line_start > (code == ' ' ? at_space : anywhere)) {
            rs_text_add(text, "\"\n");
            line_start = text->length;
            rs_text_printf(text, "%s %*s  \"", comment, (int)strlen(key), "");
        }
    }
    rs_text_add(text, "\"\n");
}

/* The letters of Latin-1 that LaTeX's default fonts have. */
static bool is_latex_letter(unsigned code) {
    return code >= 0xc0 && code <= 0xff && (code | 0x20) != 0xf0 && (code | 0x20) != 0xfe;
}

void rs_quote_latex(rs_text *text, const char *string) {
    for (const char *rest = string; *rest;) {
        const char *at = rest;
        const unsigned code = next_character(&rest);
        if (code <= ' ' || code == 0x7f)
            rs_text_add_char(text, ' ');
        else if (code < 0x80 && (strchr("\\{}$&#^_~%<>|\"`=", *at) || completes_a_mark(string, at)))
            rs_text_printf(text, "\\texttt{\\symbol{%u}}", code);
        else if (code < 0x80 || is_latex_letter(code))
            rs_text_append(text, at, (size_t)(rest - at));
        else if (code >= 0x2010 && code <= 0x2015)
            rs_text_add(text, "--");
        else
            rs_text_printf(text, "{[U+%04X]}", code);
    }
}

char *rs_quote_identifier(const char *string, bool lower_case) {
    rs_text name = {0};
    bool gap = false;
    for (; *string && name.length + gap < LONGEST_IDENTIFIER; string++) {
        const bool letter = is_letter(*string);
        if (!letter && (*string < '0' || *string > '9')) {
            gap = name.length > 0;
            continue;
        }
        rs_text_add(&name, gap ? "_" : name.length == 0 && !letter ? "method_" : "");
        rs_text_add_char(&name, (char)(letter && lower_case ? *string | 0x20 : *string));
        gap = false;
    }
    if (name.length == 0)
        rs_text_add(&name, "method");
    return rs_text_take(&name);
}
