#include "import/paste_comments.h"

#include <ctype.h>
#include <string.h>

static const char DIGITS[] = "0123456789";

static const char *line_end(const char *at) {
    return at + strcspn(at, "\n");
}

static bool starts(const char *at, const char *prefix) {
    return strncmp(at, prefix, strlen(prefix)) == 0;
}

static const char *past(const char *at, const char *closer) {
    while (*at && !starts(at, closer))
        at++;
    return *at ? at + strlen(closer) : at;
}

/* Fortran's C in column 1, as opposed to a statement about something named c. */
static bool is_column_comment(const char *line) {
    if (*line == '*')
        return line[1] != '/';
    if (*line != 'C' && *line != 'c')
        return false;
    const char next = line[1 + strspn(line + 1, " \t")];
    return line[1] && strchr(" \t-*~", line[1]) && next && !strchr("=([:<\n", next);
}

/* Pairs such as 0,25 are decimals only in a text with no decimal point and no run such as 1,2,3. */
static bool has_decimal_commas(const char *text) {
    bool evidence = false;
    for (const char *at = text; *at; at++) {
        if (!isdigit((unsigned char)*at))
            continue;
        const bool in_name = at > text && (isalpha((unsigned char)at[-1]) || at[-1] == '_');
        const char *end = at + strspn(at, DIGITS);
        const size_t places = *end == '.' || *end == ',' ? strspn(end + 1, DIGITS) : 0;
        if (places && !in_name) {
            const char *rest = end + 1 + places, *before = at;
            if (*end == '.' || *rest == '/' || (at > text && at[-1] == '/') ||
                (*rest == ',' && (isdigit((unsigned char)rest[1]) || rest[1] == '-')))
                return false;
            while (before > text && strchr(" -", before[-1]))
                before--;
            evidence |=
                places >= 4 || (places >= 2 && *at == '0') || (before > text && before[-1] == '=');
            end = rest;
        }
        at = end - 1;
    }
    return evidence;
}

rs_dialect rs_dialect_of(const char *text) {
    rs_dialect dialect = {.decimal_commas = has_decimal_commas(text)};
    char last = '\n';
    for (const char *at = text; *at; at++) {
        if (at == text || at[-1] == '\n')
            dialect.fixed_form |= *at != '*' && is_column_comment(at);
        if (at[0] == '/' && at[1] == '/' && strchr("\n,;{}", last))
            dialect.slash_comments = true;
        if (*at != ' ' && *at != '\t')
            last = *at;
    }
    return dialect;
}

/* Preprocessor lines, and the comments of Python and Julia. */
static const char *skip_hash(const char *at) {
    if (starts(at, "#=") && at[2] != '=')
        return past(at + 2, "=#");
    if (starts(at, "#if 0")) {
        do
            at = past(at, "\n#e");
        while (*at && !starts(at, "ndif") && !starts(at, "lse") && !starts(at, "lif"));
    }
    return starts(at, "#define ") ? at : line_end(at);
}

/* Takes in the line end and, in Fortran, the comment lines and the & that may follow. */
static const char *skip_continuation(const char *at, const char *mark_end) {
    const char *end = mark_end + strspn(mark_end, " \t");
    if (*end != '\n' && *end != '!' && !(*at == '.' && *end == '%'))
        return at;
    do {
        end = line_end(end);
        end += strspn(end, " \t\n");
    } while (*at == '&' && *end == '!');
    return end + (*at == '&' && *end == '&');
}

static bool is_exact_fraction(const char *at, const rs_dialect *dialect, bool after_value) {
    const char *next = at + 2 + strspn(at + 2, " -");
    const char *rest = next + strspn(next, DIGITS);
    return !dialect->slash_comments && after_value &&
           (rest > next ? !isalpha((unsigned char)rest[strspn(rest, " ")])
                        : *next == '(' || starts(next, "big"));
}

const char *rs_skip_comment(const char *text, const char *at, const rs_dialect *dialect,
                            bool after_value) {
    if ((at == text || at[-1] == '\n') && is_column_comment(at))
        return line_end(at);
    switch (*at) {
    case '#':
        return skip_hash(at);
    case '%':
        return starts(at, "%{\n") ? past(at, "%}") : line_end(at);
    case '!':
        return after_value && at[1] == '=' ? at : line_end(at);
    case '/':
        if (at[1] == '*')
            return past(at + 2, "*/");
        return at[1] == '/' && !is_exact_fraction(at, dialect, after_value) ? line_end(at) : at;
    case '"':
    case '\'':
        return at[1] == *at && at[2] == *at ? past(at + 3, *at == '"' ? "\"\"\"" : "'''") : at;
    case '&':
    case '\\':
        return skip_continuation(at, at + 1);
    case '.':
        return starts(at, "...") ? skip_continuation(at, at + 3) : at;
    case '\n':
        return starts(at, "\n     ") && at[6] &&
                       strchr(dialect->fixed_form ? "&$*+>123456789" : "&$", at[6])
                   ? at + 7
                   : at;
    default:
        return at;
    }
}
