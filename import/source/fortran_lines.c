/* Fortran's two source forms, rewritten with one statement to a line and no comments. */
#include "import/source/scan.h"

#include <ctype.h>

enum { LABEL_COLUMNS = 5, LAST_COLUMN = 72, CARD_COLUMNS = 80 };

typedef struct {
    rs_unit *unit;
    const char *text, *line;
    char *joined;
    int *origins, length;
    char quote;     /* of a string that is still open */
    bool continued; /* the line before ended with & */
} joiner;

static void put(joiner *j, char c, const char *origin) {
    j->origins[j->length] = (int)(origin - j->text);
    j->joined[j->length++] = c;
}

static void take_back_line_end(joiner *j) {
    if (j->length && j->joined[j->length - 1] == '\n')
        j->length--;
}

/* Copies code up to a comment, and notes whether it ends with &. */
static void copy_code(joiner *j, const char *at, const char *end) {
    const int start = j->length;
    for (; at < end; at++) {
        if (*at == '!' && !j->quote)
            break;
        if (*at == j->quote)
            j->quote = 0;
        else if (!j->quote && (*at == '\'' || *at == '"'))
            j->quote = *at;
        put(j, *at, at);
    }
    while (j->length > start && isspace((unsigned char)j->joined[j->length - 1]))
        j->length--;
    j->continued = j->length > start && j->joined[j->length - 1] == '&';
    j->length -= j->continued;
    put(j, '\n', end);
}

/* Columns 73 to 80 are ignored if they hold a card's number; other long lines are read whole. */
static const char *end_of_card(const char *line, const char *end) {
    if (end - line <= LAST_COLUMN + 2 || end - line > CARD_COLUMNS)
        return end;
    for (const char *at = line + LAST_COLUMN; at < end; at++)
        if (!isalnum((unsigned char)*at) && *at != ' ')
            return end;
    const bool apart = line[LAST_COLUMN - 1] == ' ' && line[LAST_COLUMN - 2] == ' ';
    return apart || (end - line == CARD_COLUMNS && isalpha((unsigned char)line[LAST_COLUMN]) &&
                     isalpha((unsigned char)line[LAST_COLUMN + 1]))
               ? line + LAST_COLUMN
               : end;
}

static void add_line(joiner *j, const char *line, const char *end) {
    const bool fixed = RS_IN(j->unit, RS_FIXED_FORM);
    const char *first = line + strspn(line, " \t");
    if (first >= end)
        return;
    const bool marked =
        fixed &&
        ((first == line + LABEL_COLUMNS && *first != '0' && !memchr(line, '\t', LABEL_COLUMNS)) ||
         (*line == '\t' && first == line + 1 && strchr("123456789", *first)));
    if (!marked && (*first == '!' || (fixed && strchr("cCdD*", *line))))
        return;
    if (!marked && *first == '#') {
        for (; first < end; first++)
            put(j, *first, first);
        put(j, '\n', end);
        return;
    }
    if (marked || j->continued) {
        take_back_line_end(j);
        line = marked || *first == '&' ? first + 1 : line;
    } else {
        j->quote = 0;
        line = fixed && first == line + LABEL_COLUMNS && *first == '0' ? first + 1 : line;
    }
    const char *last = fixed ? end_of_card(j->line, end) : end;
    copy_code(j, line, last);
}

const char *rs_join_fortran_lines(rs_unit *unit, const char *text, const int **origins) {
    const size_t length = strlen(text);
    joiner j = {unit, text, text, RS_TAKE(unit->arena, char, length + 2),
                .origins = RS_TAKE(unit->arena, int, length + 2)};
    while (*j.line) {
        const char *end = j.line + strcspn(j.line, "\n");
        add_line(&j, j.line, end - (end > j.line && end[-1] == '\r'));
        j.line = end + (*end == '\n');
    }
    put(&j, '\0', text + length);
    *origins = j.origins;
    return j.joined;
}
