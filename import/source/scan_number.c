/* Numeric literals in each language's spelling. */
#include "import/source/scan.h"

#include <ctype.h>

#define DIGITS "0123456789"

enum { LAST_FIXED_COLUMN = 72 };

static bool is_digit(char c, int base) {
    return base == 16 ? isxdigit((unsigned char)c) : isdigit((unsigned char)c);
}

/* Copies a run of digits without its separators, and returns their number. */
static int scan_digits(rs_lexer *lexer, rs_text *digits, int base) {
    int count = 0;
    for (;; lexer->at++) {
        if (is_digit(*lexer->at, base)) {
            rs_text_add_char(digits, *lexer->at);
            count++;
        } else if (!count || !*lexer->at || *lexer->at != lexer->profile->digit_separator ||
                   !is_digit(lexer->at[1], base)) {
            return count;
        }
    }
}

static bool at_exponent(const char *at, const char *letters) {
    return *at && strchr(letters, *at) &&
           isdigit((unsigned char)at[1 + (at[1] == '+' || at[1] == '-')]);
}

/* Hexadecimal, octal or binary digits, with a binary exponent. False if they make no number. */
static bool scan_in_base(rs_lexer *lexer, rs_text *text, int base, rs_numeric *type) {
    enum { MAX_BITS = 20000 };
    rs_text digits = {0};
    long exponent = 0;
    scan_digits(lexer, &digits, base);
    if (base == 16 && *lexer->at == '.') {
        lexer->at++;
        exponent = -4L * scan_digits(lexer, &digits, base);
        *type = RS_REAL;
    }
    if (base == 16 && at_exponent(lexer->at, "pP")) {
        char *end;
        const long written = strtol(lexer->at + 1, &end, 10);
        exponent += written > MAX_BITS || written < -MAX_BITS ? -2L * MAX_BITS : written;
        lexer->at = end;
        *type = RS_REAL;
    }
    fmpq_t value;
    fmpq_init(value);
    const bool valid = digits.length && digits.length < MAX_BITS / 4 && exponent > -MAX_BITS &&
                       fmpz_set_str(fmpq_numref(value), digits.data, base) == 0;
    if (valid) {
        (exponent < 0 ? fmpq_div_2exp : fmpq_mul_2exp)(value, value, (ulong)labs(exponent));
        rs_number number;
        rs_number_init(&number);
        /* A binary fraction of many bits is a rounded number, and must look like one. */
        if (*type == RS_REAL && digits.length > 8)
            rs_number_set_rounded(&number, value, (int)digits.length * 6 / 5 + 1);
        else
            rs_number_set_fmpq(&number, value);
        rs_text_add(text, number.text);
        rs_number_clear(&number);
    }
    fmpq_clear(value);
    rs_text_clear(&digits);
    return valid;
}

/* Whether the point after some digits belongs to them, and not to an operator or a method. */
static bool at_point(const rs_lexer *lexer) {
    const char *at = lexer->at;
    if (*at == ',' && lexer->decimal_commas && isdigit((unsigned char)at[1])) {
        const char *rest = at + 1 + strspn(at + 1, DIGITS); /* but not in a[2,1] = 0,5 */
        return !(*rest == ')' || *rest == ']') || rest[1 + strspn(rest + 1, " \t")] != '=';
    }
    if (*at != '.' || (at[1] == '.' && !RS_IN(lexer, RS_FORTRAN)))
        return false;
    if (RS_IN(lexer, RS_RUST))
        return !isalpha((unsigned char)at[1]) && at[1] != '_' &&
               !rs_lexeme_is(rs_lexer_last(lexer, 1), ".");
    if (RS_IN(lexer, RS_MATLAB))
        return !at[1] || !strchr("*/^'\\", at[1]);
    size_t letters = 0;
    while (RS_IN(lexer, RS_FORTRAN) && isalpha((unsigned char)at[1 + letters]))
        letters++;
    return letters < 2 || at[1 + letters] != '.';
}

/* Fixed form ignores blanks, and print sets a lone value in groups, as in 0.435 866 521. */
static void scan_digit_groups(rs_lexer *lexer, rs_text *text, int size) {
    if (RS_HAS(lexer, RS_TYPESETTING)) {
        const int sign = rs_lexeme_is(rs_lexer_last(lexer, 1), "-");
        if ((size != 3 && size != 5) || *lexer->at != ' ' ||
            (int)strspn(lexer->at + 1, DIGITS) != size ||
            !rs_lexeme_is(rs_lexer_last(lexer, 1 + sign), "="))
            return;
    } else if (!RS_HAS(lexer, RS_IGNORED_BLANKS)) {
        return;
    }
    for (;;) {
        const char *next = lexer->at + strspn(lexer->at, " ");
        if (next == lexer->at || !(isdigit((unsigned char)*next) || at_exponent(next, "dDeE")))
            return;
        lexer->at = next;
        scan_digits(lexer, text, 10);
    }
}

static rs_numeric scan_decimal(rs_lexer *lexer, rs_text *text) {
    const rs_numeric plain = RS_HAS(lexer, RS_SINGLE_LITERALS) ? RS_SINGLE : RS_REAL;
    rs_numeric type = RS_INTEGER;
    scan_digits(lexer, text, 10);
    if (at_point(lexer)) {
        lexer->at++;
        rs_text_add_char(text, '.');
        scan_digit_groups(lexer, text, scan_digits(lexer, text, 10));
        type = plain;
    }
    if (!at_exponent(lexer->at, lexer->profile->exponents))
        return type;
    const int letter = tolower((unsigned char)*lexer->at);
    const size_t length = text->length;
    rs_text_add_char(text, *lexer->at++ == 'E' ? 'E' : 'e');
    if (*lexer->at == '+' || *lexer->at == '-')
        rs_text_add_char(text, *lexer->at++);
    scan_digits(lexer, text, 10);
    if (letter != 'e' && strspn(text->data + length + 1, "+-0") == text->length - length - 1)
        text->data[text->length = length] = '\0'; /* 0.5d0 is 0.5 */
    return letter == 'e' ? plain : letter == 'f' ? RS_SINGLE : RS_REAL;
}

/* Applies what follows the digits. False if it changes the value in a way that is not known. */
static bool scan_suffix(rs_lexer *lexer, rs_numeric *type, const char **kind_name, int *width) {
    const char *start = lexer->at;
    if (RS_IN(lexer, RS_JULIA) || (RS_HAS(lexer, RS_KIND_SUFFIXES) && *start != '_'))
        return true;
    char suffix[64] = "";
    size_t length = 0;
    for (; isalnum((unsigned char)*lexer->at) || *lexer->at == '_'; lexer->at++)
        if (length + 1 < sizeof suffix && (length || *lexer->at != '_'))
            suffix[length++] = (char)tolower((unsigned char)*lexer->at);
    if (!length)
        return true;
    if (RS_HAS(lexer, RS_KIND_SUFFIXES)) {
        *kind_name = rs_arena_name(lexer->unit->arena, suffix);
        *type = *type == RS_INTEGER ? RS_INTEGER : RS_REAL;
        *width = rs_mentions(suffix, "8 64") ? 64 : 0;
        return true;
    }
    if (RS_IN(lexer, RS_PYTHON | RS_MATLAB))
        return false;
    *width = rs_width_of_name(suffix);
    if (rs_among(suffix, "f f32"))
        *type = RS_SINGLE;
    else if (rs_among(suffix, "d q f64 f128 rt prt dp wp") || rs_mentions(suffix, "real"))
        *type = RS_REAL;
    else
        return rs_among(suffix, "l u ul lu ll ull z uz") ||
               rs_numeric_of_name(suffix) == RS_INTEGER;
    return true;
}

void rs_scan_number(rs_lexer *lexer) {
    const char *start = lexer->at, *kind_name = NULL;
    const int prefix =
        *start == '0' && !RS_IN(lexer, RS_FORTRAN) ? tolower((unsigned char)start[1]) : 0;
    const int base = prefix == 'x' ? 16 : prefix == 'o' ? 8 : prefix == 'b' ? 2 : 10;
    const size_t run = strspn(start, DIGITS);
    rs_text text = {0};
    rs_numeric type = RS_INTEGER;
    bool valid = true;
    if (base != 10) {
        lexer->at += 2;
        valid = scan_in_base(lexer, &text, base, &type);
    } else if (RS_HAS(lexer, RS_OCTAL_LITERALS) && *start == '0' && run > 1 &&
               !strchr(".eEdDfF", start[run])) {
        valid = scan_in_base(lexer, &text, 8, &type);
    } else {
        type = scan_decimal(lexer, &text);
    }
    int width = 0;
    valid &= scan_suffix(lexer, &type, &kind_name, &width);
    /* Of 0x80000000 and its like, C makes an unsigned integer and Java a negative one. */
    if (type == RS_INTEGER && !width && *start == '0' && RS_HAS(lexer, RS_OCTAL_LITERALS))
        valid &= strtoull(rs_text_string(&text), NULL, 10) <= INT32_MAX;
    /* These are integers of a narrow type, in which arithmetic wraps round or saturates. */
    valid &= base == 10 || type != RS_INTEGER || !RS_HAS(lexer, RS_NARROW_HEXADECIMALS);
    rs_arena *arena = lexer->unit->arena;
    const char *spelling = rs_arena_intern(arena, start, (size_t)(lexer->at - start));
    rs_lexeme *lexeme =
        valid ? rs_lexer_add(lexer, RS_LEXEME_NUMBER, start, rs_text_string(&text))
              : rs_lexer_add(lexer, RS_LEXEME_UNKNOWN, start,
                             rs_arena_format(arena, "%s is not read as a real number", spelling));
    lexeme->type = type;
    lexeme->spelling = spelling;
    lexeme->kind_name = kind_name;
    if (RS_IN(lexer, RS_FIXED_FORM) &&
        lexeme->place.column + (int)strlen(spelling) > LAST_FIXED_COLUMN + 1)
        lexeme->assumption = "the line is taken to be read beyond column 72";
    lexeme->width = type == RS_INTEGER ? width : 0;
    rs_text_clear(&text);
}

bool rs_uses_decimal_commas(const char *text) {
    bool found = false;
    for (const char *at = text; *at; at++) {
        if (at == text || !isdigit((unsigned char)at[-1]))
            continue;
        if (*at == '.' && isdigit((unsigned char)at[1]))
            return false;
        if (*at != ',')
            continue;
        const char *rest = at + 1 + strspn(at + 1, DIGITS);
        if (rest == at + 1 || *rest == ',' || *rest == '/')
            return false;
        /* Two subscripts, or a list of two, prove nothing. */
        found |= *rest != ')' && *rest != ']';
    }
    return found;
}
