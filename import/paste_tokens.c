#include "import/paste_tokens.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "base/limits.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "import/paste_comments.h"
#include "import/paste_names.h"
#include "import/typeset/notation.h"

/* Several times what the largest table takes in its wordiest format; it bounds the memory. */
enum { MAX_TOKENS = 1000000, PADDING = 8 };

typedef struct {
    const char *text, *at;
    rs_dialect dialect;
    rs_tokens *tokens;
    rs_text strings; /* the tokens' texts in order, each ended by a NUL */
    int *open, depth, deepest, openers_in_a_row, line;
    bool spaced;
} scanner;

static const char DIGITS[] = "0123456789";

static bool is_name_char(char c) {
    return isalnum((unsigned char)c) || c == '_' || (unsigned char)c >= 0x80;
}

static int last_kind(const scanner *s) {
    return s->tokens->items[s->tokens->count - 1].kind;
}

static bool after_value(const scanner *s) {
    const int kind = last_kind(s);
    return kind == RS_TOKEN_NUMBER || kind == RS_TOKEN_NAME || kind == ')' || kind == ']';
}

/* Ends a token whose text has been added to the strings. */
static void add_token(scanner *s, int kind) {
    rs_tokens *tokens = s->tokens;
    rs_text_add_char(&s->strings, '\0');
    RS_GROW(rs_token, tokens->items, tokens->count);
    tokens->items[tokens->count++] = (rs_token){.kind = kind, .line = s->line, .spaced = s->spaced};
    s->spaced = false;
}

static void take(scanner *s, size_t length, int kind) {
    rs_text_append(&s->strings, s->at, length);
    s->at += length;
    add_token(s, kind);
}

/* Rounded to the digits that its bits are worth, so that it is not taken for an exact fraction. */
static void scan_hexadecimal(scanner *s) {
    const size_t length = 2 + strspn(s->at + 2, "0123456789abcdefABCDEF.");
    const char *end = s->at + length;
    const size_t exponent =
        tolower((unsigned char)*end) == 'p' ? strspn(end + 1, "+-0123456789") : 0;
    end += exponent ? exponent + 1 : 0;
    if (exponent && exponent <= 5 && length < 64) {
        char *literal = rs_format("%.*s", (int)(end - s->at), s->at), decimal[96];
        MPFR_DECL_INIT(value, 256);
        mpfr_strtofr(value, literal, NULL, 16, MPFR_RNDN);
        mpfr_exp_t point;
        mpfr_get_str(decimal, &point, 10, (size_t)FLINT_MAX(17, (int)(length - 2) * 6 / 5), value,
                     MPFR_RNDN);
        rs_text_printf(&s->strings, "0.%se%ld", decimal, (long)point);
        free(literal);
    } else {
        rs_text_append(&s->strings, s->at, (size_t)(end - s->at));
    }
    s->at = end;
}

static void scan_digits(scanner *s) {
    for (; isdigit((unsigned char)*s->at) ||
           (*s->at == '_' && isdigit((unsigned char)s->at[1]) && isdigit((unsigned char)s->at[2]) &&
            isdigit((unsigned char)s->at[3]));
         s->at++)
        if (*s->at != '_')
            rs_text_add_char(&s->strings, *s->at);
}

/* Print sets digits in groups, as in 0.435 866 521. Only a lone value can be read that way. */
static void scan_digit_groups(scanner *s, size_t size) {
    if ((size != 3 && size != 5) || *s->at != ' ' || strspn(s->at + 1, DIGITS) != size)
        return;
    const rs_token *last = &s->tokens->items[s->tokens->count - 1];
    if (last[last->kind == '-' ? -1 : 0].kind != '=')
        return;
    while (*s->at == ' ' && isdigit((unsigned char)s->at[1])) {
        s->at++;
        scan_digits(s);
    }
}

static bool at_decimal_comma(const scanner *s) {
    if (!s->dialect.decimal_commas || *s->at != ',' || !isdigit((unsigned char)s->at[1]))
        return false;
    /* Not in the subscripts of an assignment, as in a[2,1] = 0,5. */
    const char *rest = s->at + 1 + strspn(s->at + 1, DIGITS);
    return !(*rest == ')' || *rest == ']') || rest[1 + strspn(rest + 1, " \t")] != '=';
}

static void scan_decimal(scanner *s) {
    scan_digits(s);
    if ((*s->at == '.' && s->at[1] != '.') || at_decimal_comma(s)) {
        rs_text_add_char(&s->strings, '.');
        const char *places = ++s->at;
        scan_digits(s);
        scan_digit_groups(s, (size_t)(s->at - places));
    }
    if (!*s->at || !strchr("eEdDqQf", *s->at))
        return;
    const size_t sign = s->at[1] == '+' || s->at[1] == '-';
    const size_t length = strspn(s->at + 1 + sign, DIGITS);
    /* Rust's suffixes look like Julia's single-precision exponents. */
    if (length == 0 || strncmp(s->at, "f64", 3) == 0 || strncmp(s->at, "f32", 3) == 0)
        return;
    rs_text_add_char(&s->strings, *s->at == 'E' ? 'E' : 'e');
    rs_text_append(&s->strings, s->at + 1, sign + length);
    s->at += 1 + sign + length;
}

static void scan_number(scanner *s) {
    if (strncasecmp(s->at, "0x", 2) == 0)
        scan_hexadecimal(s);
    else
        scan_decimal(s);
    char suffix[8] = "";
    size_t length = 0;
    for (; is_name_char(s->at[length]); length++)
        if (length + 1 < sizeof suffix)
            suffix[length] = s->at[length];
    if (*suffix == '_' || rs_is_one_of(suffix, "l f q u ul f32 f64 f128"))
        s->at += length;
    add_token(s, RS_TOKEN_NUMBER);
}

static void scan_name(scanner *s) {
    const char *end = s->at;
    for (size_t link = 1; link;) {
        while (is_name_char(*end))
            end++;
        link = *end == '.' || *end == '%' ? 1 : end[0] == '-' && end[1] == '>' ? 2 : 0;
        if (!isalpha((unsigned char)end[link]) && end[link] != '_')
            link = 0;
        end += link;
    }
    const size_t length = (size_t)(end - s->at);
    take(s, length, length <= RS_LONGEST_NAME ? RS_TOKEN_NAME : RS_TOKEN_OTHER);
    s->at += s->at[0] == '!' && (s->at[1] == '(' || s->at[1] == '['); /* vec![...], step!(...) */
}

static bool scan_string(scanner *s) {
    if (*s->at == '\'' && !s->spaced && after_value(s))
        return false;
    const char *end = s->at + 1;
    for (; *end && *end != *s->at && *end != '\n'; end++)
        end += *end == '\\' && end[1] && end[1] != '\n';
    if (*end != *s->at) {
        /* Taking the rest of the line keeps stray quotes from costing quadratic time. */
        if (end - s->at < RS_LONGEST_NAME)
            return false;
        take(s, (size_t)(end - s->at), RS_TOKEN_OTHER);
        return true;
    }
    s->at++;
    take(s, (size_t)(end - s->at), RS_TOKEN_STRING);
    s->at++;
    return true;
}

static void scan_symbol(scanner *s) {
    static const struct {
        const char *text;
        int kind;
    } symbols[] = {{"#define", RS_TOKEN_DEFINE},
                   {"::", RS_TOKEN_SCOPE},
                   {":=", '='},
                   {"=>", '='},
                   {"<- ", '='},
                   {"**", '^'},
                   {".^", '^'},
                   {".*", '*'},
                   {"./", '/'},
                   {"//", '/'},
                   {".'", '\''},
                   {".=", '='},
                   {"(/", '['},
                   {"/)", ']'},
                   {"\f", '\n'},
                   {"==", RS_TOKEN_OTHER},
                   {"!=", RS_TOKEN_OTHER},
                   {"<=", RS_TOKEN_OTHER},
                   {">=", RS_TOKEN_OTHER},
                   {"~=", RS_TOKEN_OTHER},
                   {"+=", RS_TOKEN_UPDATE},
                   {"-=", RS_TOKEN_UPDATE},
                   {"*=", RS_TOKEN_UPDATE},
                   {"/=", RS_TOKEN_UPDATE},
                   {".true.", RS_TOKEN_NAME},
                   {".false.", RS_TOKEN_NAME}};
    for (int k = 0; k < RS_COUNT(symbols) && strncmp(s->at, "(/*", 3) != 0; k++)
        if (*s->at == *symbols[k].text &&
            strncasecmp(s->at, symbols[k].text, strlen(symbols[k].text)) == 0) {
            take(s, strlen(symbols[k].text), symbols[k].kind);
            return;
        }
    take(s, 1, (unsigned char)*s->at);
}

/* A comment of another language may have swallowed a bracket, so a mismatch is no error here. */
static void match_bracket(scanner *s) {
    rs_token *items = s->tokens->items;
    const int last = s->tokens->count - 1, kind = items[last].kind;
    s->openers_in_a_row = rs_token_opens(&items[last]) ? s->openers_in_a_row + 1 : 0;
    if (s->openers_in_a_row) {
        if (s->depth == s->deepest)
            RS_GROW(int, s->open, s->deepest++);
        s->open[s->depth++] = last;
        return;
    }
    const int opener = kind == ')' ? '(' : kind == ']' ? '[' : kind == '}' ? '{' : 0;
    if (opener && s->depth && items[s->open[s->depth - 1]].kind == opener)
        items[s->open[--s->depth]].partner = last;
}

static void scan_next(scanner *s) {
    const char *end = rs_skip_comment(s->text, s->at, &s->dialect, after_value(s));
    if (end == s->at && (*end == ' ' || *end == '\t' || *end == RS_SOFT_NEWLINE))
        end++;
    if (end > s->at) {
        for (; s->at < end; s->at++)
            s->line += *s->at == '\n' || *s->at == RS_SOFT_NEWLINE;
        s->spaced = true;
        return;
    }
    const char c = *s->at;
    if ((c == '\n' || c == RS_ROW_BREAK) && last_kind(s) == '\n')
        s->at++;
    else if (isdigit((unsigned char)c) || (c == '.' && isdigit((unsigned char)s->at[1])))
        scan_number(s);
    else if (is_name_char(c))
        scan_name(s);
    else if ((c != '"' && c != '\'') || !scan_string(s))
        scan_symbol(s);
    s->line += c == '\n';
    match_bracket(s);
}

static bool shows_zero_base(const rs_token *token) {
    if (token->kind == RS_TOKEN_NAME)
        return strncmp(token->text, "np.", 3) == 0 || rs_is_one_of(token->text, "numpy def double");
    return token->kind == '[' && !token->spaced && strcmp(token[1].text, "0") == 0 &&
           token[2].kind == ']';
}

static void finish(scanner *s) {
    rs_tokens *tokens = s->tokens;
    for (int k = 0; k < PADDING; k++)
        add_token(s, RS_TOKEN_END);
    const char *text = tokens->strings = rs_text_take(&s->strings);
    for (int k = 0; k < tokens->count; k++, text += strlen(text) + 1)
        tokens->items[k].text = text;
    tokens->count -= PADDING;
    for (int k = 1; k < tokens->count; k++)
        tokens->zero_based |=
            (tokens->items[k].kind == RS_TOKEN_NAME || tokens->items[k - 1].kind == RS_TOKEN_NAME ||
             tokens->items[k - 1].kind == ']') &&
            shows_zero_base(&tokens->items[k]);
    free(s->open);
}

rs_status rs_tokenize(rs_tokens *tokens, const char *text, const char *origin, rs_error *error) {
    *tokens = (rs_tokens){0};
    scanner s = {
        .text = text, .at = text, .dialect = rs_dialect_of(text), .tokens = tokens, .line = 1};
    add_token(&s, '\n');
    rs_status status = RS_OK;
    while (*s.at && status == RS_OK) {
        scan_next(&s);
        if (s.openers_in_a_row > RS_MAX_NESTING)
            status = rs_fail(error, RS_BAD_INPUT, "%s:%d: nested deeper than the limit of %d",
                             origin, s.line, RS_MAX_NESTING);
        if (tokens->count > MAX_TOKENS)
            status =
                rs_fail(error, RS_BAD_INPUT, "%s:%d: more words and symbols than the limit of %d",
                        origin, s.line, MAX_TOKENS);
    }
    finish(&s);
    return status;
}

void rs_tokens_clear(rs_tokens *tokens) {
    free(tokens->items);
    free(tokens->strings);
}
