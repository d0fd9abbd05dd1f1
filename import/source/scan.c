#include "import/source/scan.h"

#include <ctype.h>
#include <strings.h>

#include "base/memory.h"

typedef struct {
    const char *written, *meaning;
} spelling;

/* Characters beyond ASCII that are not letters of a name. */
static const spelling signs[] = {
    {"−", "-"},     {"–", "-"},   {"—", "-"},   {"‐", "-"},      {"‑", "-"},      {"‒", "-"},
    {"×", "*"},     {"·", "*"},   {"⋅", "*"},   {"∗", "*"},      {"⁄", "/"},      {"∕", "/"},
    {"÷", "÷"},     {"√", "√"},   {"∛", "∛"},   {"≤", "<="},     {"≥", ">="},     {"≠", "!="},
    {"∈", "in"},    {"∉", "≈"},   {"≈", "≈"},   {"∘", "≈"},      {"⊗", "≈"},      {"≡", "==="},
    {"½", "1/2"},   {"⅓", "1/3"}, {"⅔", "2/3"}, {"¼", "1/4"},    {"¾", "3/4"},    {"⅙", "1/6"},
    {"⅚", "5/6"},   {"⅛", "1/8"}, {"⅜", "3/8"}, {"\u00A0", " "}, {"\u2009", " "}, {"\u202F", " "},
    {"\uFEFF", " "}};
static const spelling superscripts[] = {{"⁰", "0"}, {"¹", "1"}, {"²", "2"}, {"³", "3"},
                                        {"⁴", "4"}, {"⁵", "5"}, {"⁶", "6"}, {"⁷", "7"},
                                        {"⁸", "8"}, {"⁹", "9"}, {"⁻", "-"}};
static const spelling dotted_words[] = {
    {".eq.", "=="},     {".ne.", "!="},     {".lt.", "<"},       {".le.", "<="}, {".gt.", ">"},
    {".ge.", ">="},     {".and.", "&&"},    {".or.", "||"},      {".not.", "!"}, {".eqv.", "eqv"},
    {".neqv.", "neqv"}, {".true.", "true"}, {".false.", "false"}};

static bool starts(const char *at, const char *prefix) {
    return prefix && *at == *prefix && strncmp(at, prefix, strlen(prefix)) == 0;
}

static const spelling *spelling_at(const char *at, const spelling *table, int count) {
    for (int k = 0; k < count; k++)
        if (*at == *table[k].written &&
            strncasecmp(at, table[k].written, strlen(table[k].written)) == 0)
            return &table[k];
    return NULL;
}

/* The length of the first of the space-separated `words` that stands at `at`, or 0. */
static size_t word_at(const char *at, const char *words) {
    for (const char *word = strchr(words, *at); word && *word; word = strchr(word + 1, *at)) {
        const size_t length = strcspn(word, " ");
        if ((word == words || word[-1] == ' ') && strncmp(at, word, length) == 0)
            return length;
    }
    return 0;
}

static bool ends_operand(const rs_lexeme *lexeme) {
    return lexeme->kind == RS_LEXEME_NAME || lexeme->kind == RS_LEXEME_NUMBER ||
           rs_lexeme_nesting(lexeme) < 0 || rs_lexeme_among(lexeme, "' .'");
}

static bool scan_block_comment(rs_lexer *lexer) {
    const rs_profile *profile = lexer->profile;
    const char *start = lexer->at, *at = start + 2;
    if (!starts(start, profile->comment_open) ||
        (RS_IN(lexer, RS_FORTRAN) && !lexer->in_directive) ||
        (RS_IN(lexer, RS_MATLAB) && !(lexer->starts_line && strchr("\n", at[strspn(at, " \t\r")]))))
        return false;
    for (int depth = 1; *at; at++) {
        if (starts(at, profile->comment_close) && --depth == 0)
            break;
        if (RS_HAS(lexer, RS_NESTED_COMMENTS) && starts(at, profile->comment_open)) {
            depth++;
            at++;
        }
    }
    lexer->at = *at ? at + 2 : at;
    return true;
}

static bool scan_line_comment(rs_lexer *lexer) {
    const char *start = lexer->at;
    if (!word_at(start, lexer->profile->line_comments))
        return false;
    /* In a fragment 1//2 is a fraction. */
    if (RS_IN(lexer, RS_FRAGMENT) && *start == '/' && ends_operand(rs_lexer_last(lexer, 1))) {
        const char *next = start + 2 + strspn(start + 2, " ");
        const char *after = next + strspn(next, "0123456789");
        if (!lexer->spaced && next == start + 2)
            return false;
        if (after > next && !isalpha((unsigned char)after[strspn(after, " ")]))
            return false;
    }
    lexer->at += strcspn(start, "\n");
    while (RS_IN(lexer, RS_C_OR_CPP) && *lexer->at && lexer->at[-1] == '\\')
        lexer->at += 1 + strcspn(lexer->at + 1, "\n");
    return true;
}

static bool scan_continuation(rs_lexer *lexer) {
    const char *at = lexer->at;
    const bool dots = RS_HAS(lexer, RS_DOTS_CONTINUE) && starts(at, "...");
    const bool mark =
        *at == '\\' ? !RS_IN(lexer, RS_JULIA) : *at == '&' && RS_IN(lexer, RS_FRAGMENT);
    if (!dots && !(mark && at[1 + strspn(at + 1, " \t\r")] == '\n'))
        return false;
    lexer->at += strcspn(at, "\n");
    lexer->at += *lexer->at == '\n';
    return true;
}

static void scan_line_end(rs_lexer *lexer) {
    if ((!RS_IN(lexer, RS_BRACED) || lexer->in_directive) && !lexer->starts_line)
        rs_lexer_add(lexer, RS_LEXEME_NEWLINE, lexer->at, "\n");
    lexer->at++;
    lexer->in_directive = false;
    lexer->starts_line = lexer->spaced = true;
}

/* The end of the contents of a string that `closer` ends. */
static const char *string_end(const rs_lexer *lexer, const char *at, const char *closer, bool raw) {
    const bool long_form = closer[1] || (*closer != '\'' && RS_HAS(lexer, RS_LONG_STRINGS));
    const bool doubled = RS_HAS(lexer, RS_DOUBLED_QUOTES);
    for (int depth = 0; *at && (long_form || *at != '\n'); at++) {
        if (*at == '\\' && at[1] && !raw && !doubled) {
            at++;
        } else if (RS_HAS(lexer, RS_INTERPOLATION) && (depth ? *at == '(' : starts(at, "$("))) {
            at += !depth++;
        } else if (depth) {
            depth = *at == '\n' ? 0 : depth - (*at == ')');
        } else if (starts(at, closer)) {
            if (!doubled || at[1] != *closer)
                break;
            at++;
        }
    }
    return at;
}

static void scan_string(rs_lexer *lexer, const char *start, const char *prefix) {
    char closer[4] = {*lexer->at};
    bool raw = false;
    if (RS_HAS(lexer, RS_TRIPLE_QUOTES) && lexer->at[1] == *closer && lexer->at[2] == *closer) {
        closer[1] = closer[2] = *closer;
    } else if (RS_IN(lexer, RS_CPP) && rs_same(prefix, "R") && lexer->at[1] == '(') {
        closer[0] = ')';
        closer[1] = '"';
        raw = true;
    } else if (*prefix == '#') {
        closer[1] = '#';
        raw = true;
    }
    const char *first = lexer->at + (*prefix == '#' ? 1 : strlen(closer)),
               *end = string_end(lexer, first, closer, raw);
    size_t length = (size_t)(end - first);
    while (RS_IN(lexer, RS_FORTRAN) && length &&
           first[length - 1] == ' ') /* comparisons ignore them */
        length--;
    lexer->at = starts(end, closer) ? end + strlen(closer) : end;
    if ((RS_HAS(lexer, RS_INTERPOLATION) && memchr(first, '$', length)) ||
        (strpbrk(prefix, "fF") && memchr(first, '{', length)))
        rs_lexer_add(lexer, RS_LEXEME_UNKNOWN, start, "it is a formatted string");
    else
        rs_lexer_add(lexer, RS_LEXEME_STRING, start,
                     rs_arena_intern(lexer->unit->arena, first, length));
}

/* Whether an apostrophe starts a string, and is not a transpose or a lifetime. */
static bool at_quote(const rs_lexer *lexer) {
    const char *at = lexer->at;
    if (*at != '\'')
        return *at == '"' || (*at == '`' && RS_IN(lexer, RS_JULIA));
    if (RS_IN(lexer, RS_RUST))
        return at[1] && (at[1] == '\\' || at[2] == '\'' || (unsigned char)at[1] >= 0x80);
    const rs_lexeme *last = rs_lexer_last(lexer, 1);
    return !RS_HAS(lexer, RS_MATRIX_ROWS) || lexer->spaced || !ends_operand(last) ||
           rs_lexeme_is(last, "case");
}

static bool in_name(const rs_lexer *lexer, const char *at) {
    if ((unsigned char)*at >= 0x80)
        return !spelling_at(at, signs, RS_COUNT(signs));
    return isalnum((unsigned char)*at) || *at == '_' ||
           (*at == '!' && RS_IN(lexer, RS_JULIA) && at[1] != '=' && at > lexer->at);
}

/* The length of the keyword in fixed form's GOTO10 and DO10I=1,N; else 0. */
static size_t word_before_label(const char *at) {
    if (strncasecmp(at, "goto", 4) == 0 && isdigit((unsigned char)at[4]))
        return 4;
    if (strncasecmp(at, "do", 2) != 0 || !isdigit((unsigned char)at[2]))
        return 0;
    const char *equals = at + strcspn(at, "=(,\n");
    return *equals == '=' && equals[strcspn(equals, "(,\n")] == ',' ? 2 : 0;
}

static void scan_name(rs_lexer *lexer) {
    rs_arena *arena = lexer->unit->arena;
    const char *start = lexer->at, *at = start;
    rs_text shown = {0};
    for (; in_name(lexer, at); at++) {
        const bool subscript = starts(at, "\xE2\x82") && (unsigned char)at[2] - 0x80U < 10;
        at += subscript ? 2 : 0;
        rs_text_add_char(&shown, (char)(subscript ? '0' + (*at & 0xF) : *at));
    }
    const size_t word = RS_HAS(lexer, RS_IGNORED_BLANKS) ? word_before_label(start) : 0;
    if (word && word < shown.length) {
        at = start + word;
        shown.data[shown.length = word] = '\0';
    }
    /* Fixed form ignores blanks, and some write b 1 to align it with b10. */
    const size_t blanks =
        RS_HAS(lexer, RS_IGNORED_BLANKS) && !lexer->in_directive ? strspn(at, " ") : 0;
    const size_t digits = blanks ? strspn(at + blanks, "0123456789") : 0;
    if (digits && at[blanks + digits + strspn(at + blanks + digits, " ")] != '.' &&
        !rs_is_one_of(rs_text_string(&shown),
                      "do goto to stop pause return assign print read rewind")) {
        rs_text_append(&shown, at + blanks, digits);
        at += blanks + digits;
    }
    lexer->at = at;
    const char *name = rs_arena_name(arena, rs_text_string(&shown));
    if (RS_IN(lexer, RS_RUST) && rs_same(name, "r") && starts(at, "#\"")) {
        lexer->at++;
        scan_string(lexer, start, "#");
    } else if (RS_HAS(lexer, RS_STRING_PREFIXES) && (*at == '"' || *at == '\'') &&
               rs_among(name, "r b f u R B F U L rb br rf fr u8")) {
        scan_string(lexer, start, name);
    } else {
        for (size_t k = 0; RS_HAS(lexer, RS_ONE_CASE) && k < shown.length; k++)
            shown.data[k] = (char)tolower((unsigned char)shown.data[k]);
        const char *compared = RS_IN(lexer, RS_JULIA)
                                   ? rs_arena_intern(arena, start, (size_t)(at - start))
                                   : rs_text_string(&shown);
        rs_lexer_add(lexer, RS_LEXEME_NAME, start, compared)->spelling = name;
    }
    rs_text_clear(&shown);
}

/* 10⁻¹ becomes 10 ^ - 1. */
static bool scan_superscript(rs_lexer *lexer) {
    const char *start = lexer->at;
    char digits[8] = "";
    size_t count = 0;
    for (const spelling *s; count + 1 < sizeof digits &&
                            (s = spelling_at(lexer->at, superscripts, RS_COUNT(superscripts)));
         lexer->at += strlen(s->written))
        digits[count++] = *s->meaning;
    if (!count)
        return false;
    rs_lexer_add(lexer, RS_LEXEME_SYMBOL, start, "^");
    if (*digits == '-')
        rs_lexer_add(lexer, RS_LEXEME_SYMBOL, start, "-");
    rs_lexer_add(lexer, RS_LEXEME_NUMBER, start, digits + (*digits == '-'))->type = RS_INTEGER;
    return true;
}

static bool scan_respelt(rs_lexer *lexer) {
    const char *start = lexer->at;
    const spelling *s = (unsigned char)*start >= 0x80 ? spelling_at(start, signs, RS_COUNT(signs))
                        : RS_HAS(lexer, RS_DOTTED_WORDS)
                            ? spelling_at(start, dotted_words, RS_COUNT(dotted_words))
                            : NULL;
    if (!s)
        return (unsigned char)*start >= 0x80 && RS_HAS(lexer, RS_TYPESETTING) &&
               scan_superscript(lexer);
    lexer->at += strlen(s->written);
    if (*s->meaning == ' ')
        lexer->spaced = true;
    else if (isdigit((unsigned char)*s->meaning))
        rs_lexer_add(lexer, RS_LEXEME_NUMBER, start, s->meaning)->type = RS_REAL;
    else
        rs_lexer_add(lexer,
                     rs_among(s->meaning, "true false in") ? RS_LEXEME_NAME : RS_LEXEME_SYMBOL,
                     start, s->meaning);
    return true;
}

/* (/ and /) become square brackets. */
static bool scan_fortran_bracket(rs_lexer *lexer) {
    const char *start = lexer->at;
    if (lexer->starts_line)
        lexer->arrays = 0;
    if (starts(start, "(/") && !strchr(")=/,", start[2]) &&
        lexer->arrays < RS_COUNT(lexer->array_depth))
        lexer->array_depth[lexer->arrays++] = lexer->depth;
    else if (starts(start, "/)") && lexer->arrays &&
             lexer->array_depth[lexer->arrays - 1] == lexer->depth)
        lexer->arrays--;
    else
        return false;
    lexer->at += 2;
    rs_lexer_add(lexer, RS_LEXEME_SYMBOL, start, *start == '(' ? "[" : "]");
    return true;
}

static void scan_symbol(rs_lexer *lexer) {
    const char *start = lexer->at;
    if (*start == '#' && lexer->starts_line && RS_HAS(lexer, RS_PREPROCESSOR)) {
        rs_lexer_add(lexer, RS_LEXEME_DIRECTIVE, lexer->at++, "#");
        lexer->in_directive = true;
        return;
    }
    if (RS_HAS(lexer, RS_SLASH_BRACKETS) && scan_fortran_bracket(lexer))
        return;
    const size_t length = word_at(start, lexer->profile->symbols);
    char symbol[8] = "";
    memcpy(symbol, start, length ? length : 1);
    lexer->at += length ? length : 1;
    const bool differs = rs_same(symbol, RS_IN(lexer, RS_FORTRAN) ? "/=" : "~=");
    lexer->depth +=
        rs_lexeme_nesting(rs_lexer_add(lexer, RS_LEXEME_SYMBOL, start, differs ? "!=" : symbol));
}

static bool at_number(const rs_lexer *lexer) {
    const char *at = lexer->at;
    return isdigit((unsigned char)*at) ||
           (*at == '.' && isdigit((unsigned char)at[1]) && !RS_IN(lexer, RS_RUST));
}

rs_lexemes rs_scan(rs_unit *unit, const char *text) {
    rs_lexemes lexemes = {0};
    rs_lexer state = {.unit = unit,
                      .profile = unit->profile,
                      .text = text,
                      .lexemes = &lexemes,
                      .starts_line = true,
                      .original = text,
                      .counted = text,
                      .place = {1, 1}};
    rs_lexer *lexer = &state;
    if (RS_IN(lexer, RS_FORTRAN))
        lexer->text = rs_join_fortran_lines(unit, text, &lexer->origins);
    lexer->decimal_commas = RS_HAS(lexer, RS_TYPESETTING) && rs_uses_decimal_commas(text);
    for (lexer->at = lexer->text; *lexer->at;) {
        if (*lexer->at == '\n') {
            scan_line_end(lexer);
        } else if (isspace((unsigned char)*lexer->at)) {
            lexer->at++;
            lexer->spaced = true;
        } else if (scan_block_comment(lexer) || scan_line_comment(lexer) ||
                   scan_continuation(lexer)) {
            lexer->spaced = true;
        } else if (at_number(lexer)) {
            rs_scan_number(lexer);
        } else if (at_quote(lexer)) {
            scan_string(lexer, lexer->at, "");
        } else if (!scan_respelt(lexer)) {
            (in_name(lexer, lexer->at) ? scan_name : scan_symbol)(lexer);
        }
    }
    return lexemes;
}
