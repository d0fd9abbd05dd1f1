#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"
#include "import/notation.h"
#include "import/source/arena.h"

typedef enum { PROSE, EQUATIONS, GRID, MATRIX } environment;

typedef struct {
    const char *at;
    rs_text out;
    environment stack[RS_MAX_NESTING];
    int level, depth;
    char last; /* the last character written that is not a space */
} converter;

static void convert_one(converter *c);

static void put(converter *c, const char *text) {
    rs_text_add(&c->out, text);
    for (; *text; text++)
        if (!strchr(" \n\v", *text))
            c->last = *text;
}

static bool follows_digit(const converter *c) {
    return c->out.length && isdigit((unsigned char)c->out.data[c->out.length - 1]);
}

/* Converts the next {group}, or else the next single symbol. */
static void convert_argument(converter *c) {
    c->at += strspn(c->at, " ");
    if (*c->at != '{') {
        if (*c->at)
            convert_one(c);
        return;
    }
    for (c->at++; *c->at && *c->at != '}';)
        convert_one(c);
    c->at += *c->at == '}';
}

/* Passes over a bracketed argument, if there is one, and keeps the count of lines. */
static void skip_argument(converter *c, char open, char close) {
    for (int depth = 0; *c->at && (depth || *c->at == open);) {
        const char symbol = *c->at++;
        if (symbol == '\\' && *c->at && *c->at != '\n')
            c->at++;
        if (symbol == '\n')
            put(c, "\v");
        depth += (symbol == open) - (symbol == close);
        if (depth == 0)
            return;
    }
}

/* Brackets the argument unless it is a plain number, so that 1/4 stays as people write it. */
static void convert_operand(converter *c) {
    c->at += strspn(c->at, " ");
    const bool plain = *c->at != '{' || c->at[1 + strspn(c->at + 1, "0123456789.")] == '}';
    put(c, plain ? "" : "(");
    convert_argument(c);
    put(c, plain ? "" : ")");
}

static void begin_environment(converter *c) {
    char name[24] = "";
    if (*c->at == '{')
        snprintf(name, sizeof name, "%.*s", (int)strspn(c->at + 1, "abcdefghijklmnopqrstuvwxyzBV"),
                 c->at + 1);
    skip_argument(c, '{', '}');
    const bool grid = rs_among(name, "array tabular longtable");
    environment kind = grid ? GRID : PROSE;
    if (strstr(name, "matrix") || (grid && c->last && strchr("=([", c->last)))
        kind = MATRIX;
    else if (strstr(name, "align") || rs_among(name, "eqnarray gather gathered split"))
        kind = EQUATIONS;
    skip_argument(c, '[', ']');
    if (grid || strstr(name, "alignat"))
        skip_argument(c, '{', '}');
    put(c, kind == MATRIX ? "[" : "\f");
    if (c->level + 1 < RS_MAX_NESTING)
        c->stack[++c->level] = kind;
}

/* An empty cell of a matrix is a zero. */
static void end_cell(converter *c, const char *separator) {
    put(c, c->last == ',' || (*separator == ',' && (c->last == '[' || c->last == ';')) ? "0" : "");
    put(c, separator);
}

static void end_row(converter *c, const char *in_matrix) {
    if (c->stack[c->level] == MATRIX)
        end_cell(c, in_matrix);
    else
        put(c, "\f");
}

static void end_environment(converter *c) {
    skip_argument(c, '{', '}');
    end_row(c, "]");
    if (c->stack[c->level] == GRID)
        put(c, (const char[]){RS_GRID_BREAK, RS_ROW_BREAK, '\0'});
    c->level -= c->level > 0;
}

static void convert_word(converter *c, const char *word) {
    if (rs_among(word, "frac tfrac dfrac cfrac nicefrac sfrac")) {
        put(c, follows_digit(c) ? "?" : ""); /* 2\frac{1}{3} could be a sum or a product */
        convert_operand(c);
        put(c, "/");
        convert_operand(c);
    } else if (strcmp(word, "sqrt") == 0) {
        put(c, isdigit((unsigned char)c->last) ? "*sqrt(" : "sqrt(");
        convert_argument(c);
        put(c, ")");
    } else if (rs_among(word, "hat widehat tilde widetilde bar overline")) {
        convert_argument(c);
        put(c, strstr(word, "hat") ? "hat" : strstr(word, "tilde") ? "tilde" : "bar");
    } else if (strcmp(word, "begin") == 0) {
        begin_environment(c);
    } else if (strcmp(word, "end") == 0) {
        end_environment(c);
    } else if (rs_among(word,
                        "newcommand renewcommand providecommand usepackage documentclass "
                        "label caption section subsection paragraph phantom hphantom vphantom "
                        "hspace vspace rule cline cmidrule noalign setlength")) {
        c->at += *c->at == '*';
        while (*c->at == '{' || *c->at == '[')
            skip_argument(c, *c->at, *c->at == '{' ? '}' : ']');
    } else if (rs_among(word, "times cdot")) {
        put(c, "*");
    } else if (rs_among(word, "quad qquad")) {
        put(c, " ");
    } else if (rs_among(word, "hline midrule")) {
        put(c, c->stack[c->level] == MATRIX ? "" : "\f---\f");
    } else if (rs_among(word, "left right")) {
        c->at += *c->at == '.';
    } else if (!rs_among(word, "displaystyle textstyle scriptstyle mathrm mathbf mathit mathtt bm "
                               "boldsymbol text textbf mbox num small footnotesize scriptsize tiny "
                               "toprule bottomrule nonumber notag centering allowdisplaybreaks "
                               "allowbreak big bigl bigr")) {
        put(c, word);
    }
}

static void convert_command(converter *c) {
    char word[24];
    size_t length = 0;
    while (isalpha((unsigned char)*c->at) && length + 1 < sizeof word)
        word[length++] = *c->at++;
    word[length] = '\0';
    if (length) {
        convert_word(c, word);
    } else if (*c->at == '\\') {
        c->at += 1 + (c->at[1] == '*');
        skip_argument(c, '[', ']');
        end_row(c, ";");
    } else if (*c->at && *c->at != '\n') {
        /* A thin space groups digits. */
        put(c, *c->at == '_' ? "_" : strchr(",!", *c->at) ? "" : " ");
        c->at++;
    }
}

/* a_{21} becomes a21, and a_{2,1} becomes a[2,1]. */
static void convert_subscript(converter *c) {
    const bool pair = *c->at == '{' && c->at[1 + strspn(c->at + 1, "0123456789 ")] == ',';
    put(c, pair ? "[" : "");
    convert_argument(c);
    put(c, pair ? "]" : "");
}

static void convert_superscript(converter *c) {
    static const char *const marks[][2] = {{"T", ""},         {"{T}", ""},        {"\\top", ""},
                                           {"{\\top}", ""},   {"*", "star"},      {"{*}", "star"},
                                           {"\\ast", "star"}, {"{\\ast}", "star"}};
    for (int k = 0; k < RS_COUNT(marks); k++)
        if (strncmp(c->at, marks[k][0], strlen(marks[k][0])) == 0) {
            c->at += strlen(marks[k][0]);
            put(c, marks[k][1]);
            return;
        }
    put(c, "^");
    convert_operand(c);
}

static void convert_symbol(converter *c, char symbol) {
    const environment inside = c->stack[c->level];
    if (symbol == '\\')
        convert_command(c);
    else if (symbol == '%')
        c->at += strcspn(c->at, "\n");
    else if (symbol == '_')
        convert_subscript(c);
    else if (symbol == '^')
        convert_superscript(c);
    else if (symbol == '\n')
        put(c, inside == PROSE ? "\n" : " \v");
    else if (symbol == '&' && inside == MATRIX)
        end_cell(c, ",");
    else if (symbol == '&')
        put(c, inside == EQUATIONS ? " " : "\t");
    else if (symbol == '\t' || symbol == '~')
        put(c, " ");
    else if (symbol == '{') {
        c->at--;
        convert_argument(c);
    } else if (symbol == '$')
        put(c, c->level == 0 && c->last && !strchr("=+-*/(", c->last) && *c->at != '=' ? "\f" : "");
    else if (symbol != '}')
        put(c, (const char[]){symbol, '\0'});
}

static void convert_one(converter *c) {
    const char symbol = *c->at++;
    if (++c->depth > RS_MAX_NESTING)
        put(c, "("); /* the reader of the result reports the limit */
    else
        convert_symbol(c, symbol);
    c->depth--;
}

char *rs_plain_from_latex(const char *text) {
    converter c = {.at = text};
    while (*c.at)
        convert_one(&c);
    return rs_text_take(&c.out);
}

bool rs_looks_like_latex(const char *text) {
    static const char *const signs[] = {"\\begin{", "frac{", "\\frac", "\\hline",
                                        "\\\\\n",   "\\\\ ", "_{"};
    for (int k = 0; k < RS_COUNT(signs); k++)
        if (strstr(text, signs[k]))
            return true;
    return false;
}
