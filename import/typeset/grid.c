#include "import/typeset/grid.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "base/flint.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "import/notation.h"

/* Room for several of the largest tables; it bounds the memory. */
enum { MAX_CELLS = 200000 };

static const char LINE_ENDS[] = {'\n', RS_ROW_BREAK, '\0'};
static const char BLANKS[] = {' ', '\t', RS_SOFT_NEWLINE, '\0'};

bool rs_cell_is_numeric(const char *cell) {
    cell += strspn(cell, "+-( ");
    if (!isdigit((unsigned char)cell[*cell == '.']) && strncmp(cell, "sqrt", 4) != 0)
        return false;
    while (*cell) {
        if (strncmp(cell, "sqrt", 4) == 0)
            cell += 4;
        else if (!strchr("0123456789.+-*/^() eEdD", *cell++))
            return false;
    }
    return true;
}

double rs_cell_value(const char *cell) {
    slong budget = RS_NUMBER_BUDGET / 1000;
    rs_number number;
    rs_number_init(&number);
    const bool read = rs_number_parse_within(&number, cell, &budget, NULL) == RS_OK;
    const double value = read ? rs_number_get_d(&number) : NAN;
    rs_number_clear(&number);
    return value;
}

static bool is_comment(const char *line) {
    line += strspn(line, BLANKS);
    return *line == '#' || *line == '%' || *line == '!' || (line[0] == '/' && line[1] == '/');
}

/* Lines of words, such as titles, say nothing about the separator. */
static bool is_mostly_digits(const char *line, size_t length) {
    size_t digits = 0, letters = 0;
    for (size_t k = 0; k < length; k++) {
        digits += isdigit((unsigned char)line[k]) != 0;
        letters += isalpha((unsigned char)line[k]) != 0;
    }
    return digits > letters && !memchr(line, '=', length) && !is_comment(line);
}

/* A space stands for any blanks. Commas separate unless blanks or bars already do. */
static char find_separator(const char *text) {
    int semicolons = 0, tabs = 0, commas = 0, loose_commas = 0, gaps = 0;
    for (size_t length; *text; text += length + (text[length] != '\0')) {
        length = strcspn(text, LINE_ENDS);
        bool quoted = false;
        for (size_t k = is_mostly_digits(text, length) ? 0 : length; k < length; k++) {
            const bool after_digit = k && isdigit((unsigned char)text[k - 1]);
            quoted ^= text[k] == '"';
            if (quoted)
                continue;
            semicolons += text[k] == ';';
            tabs += text[k] == '\t';
            commas += text[k] == ',';
            loose_commas += text[k] == ',' && !(after_digit && isdigit((unsigned char)text[k + 1]));
            if (after_digit && (text[k] == ' ' || text[k] == '|')) {
                const char *next = text + k + strspn(text + k, " |");
                gaps += isdigit((unsigned char)next[*next == '-']) != 0;
            }
        }
    }
    if (semicolons)
        return ';';
    if (tabs && !loose_commas)
        return '\t';
    return (char)(commas && (loose_commas || !gaps) ? ',' : ' ');
}

static void add_cell(rs_row *row, const char *start, const char *end) {
    while (start < end && (strchr(BLANKS, *start) || *start == '"' || *start == '\''))
        start++;
    while (end > start && (strchr(BLANKS, end[-1]) || end[-1] == '"'))
        end--;
    char *cell = RS_NEW(char, end - start + 1);
    for (char *to = cell; start < end; start++, to++) {
        const bool point = *start == ',' && to > cell && isdigit((unsigned char)to[-1]) &&
                           start + 1 < end && isdigit((unsigned char)start[1]);
        *to = *start;
        if (point && !isalpha((unsigned char)*cell))
            *to = '.';
        else if (strchr(BLANKS, *start))
            *to = ' ';
    }
    RS_GROW(char *, row->cells, row->count);
    row->cells[row->count++] = cell;
}

static bool holds_root(const char *start, const char *end) {
    for (; end - start >= 4; start++)
        if (strncmp(start, "sqrt", 4) == 0)
            return true;
    return false;
}

/* Print parts a sign or a slash from its number, and spaces the terms of a sum with a root. The
 * cell so far runs from `start` to `gap`, and `next` follows the blanks. */
static bool goes_on(const char *start, const char *gap, const char *next) {
    enum { LONGEST_TERM = 64 };
    if (gap == start || (isalpha((unsigned char)*start) && *start != 's'))
        return false;
    if (strchr("+-*/", gap[-1]) || *next == '/' || *next == '*')
        return true;
    if ((*next != '+' && *next != '-') || next[1] != ' ')
        return false;
    return holds_root(gap - start < LONGEST_TERM ? start : gap - LONGEST_TERM,
                      next + 2 + strcspn(next + 2, " \n\f"));
}

static const char *cell_end(const char *at, const char *end, char separator) {
    int depth = 0;
    bool quoted = false;
    for (const char *start = at; at < end; at++) {
        quoted ^= *at == '"';
        depth += (*at == '(' || *at == '[') - (*at == ')' || *at == ']');
        if (quoted || (depth > 0 && (*at == ',' || *at == ' ')))
            continue;
        if (separator == ' ' && strchr(BLANKS, *at)) {
            const char *next = at + strspn(at, BLANKS);
            if (next >= end || !goes_on(start, at, next))
                break;
            at = next - 1;
        } else if (*at == '|' || *at == separator) {
            break;
        }
    }
    return at;
}

static void split_row(rs_row *row, const char *at, const char *end, char separator, int room) {
    const char *first = at + strspn(at, BLANKS), *last = end;
    while (last > first && strchr(BLANKS, last[-1]))
        last--;
    /* Markdown puts a bar around every cell. */
    const bool framed = last - first > 1 && *first == '|' && last[-1] == '|';
    if (framed) {
        at = first + 1;
        end = last - 1;
        separator = '|';
    }
    while (at <= end && row->count < room) {
        if (separator == ' ')
            at += strspn(at, BLANKS);
        const char *stop = cell_end(at, end, separator);
        const bool bar = stop < end && *stop == '|' && !framed;
        const bool beside_bar = bar || (row->bar == row->count && at > first && at[-1] == '|');
        if (separator == ' ' || beside_bar ? at + strspn(at, BLANKS) < stop : true)
            add_cell(row, at, stop);
        if (bar && row->bar < 0)
            row->bar = row->count;
        at = stop + 1;
    }
}

static bool is_rule(const char *line, size_t length) {
    size_t strokes = 0;
    for (size_t k = 0; k < length; k++) {
        if (!strchr("-_=+|: \t\v;,", line[k]))
            return false;
        strokes += line[k] == '-' || line[k] == '_' || line[k] == '=';
    }
    return strokes >= 3;
}

static int count_soft_newlines(const char *text, size_t length) {
    int count = 0;
    for (size_t k = 0; k < length; k++)
        count += text[k] == RS_SOFT_NEWLINE;
    return count;
}

/* A spreadsheet quotes a cell that holds a line break. The caller frees the result. */
static char *join_quoted_lines(const char *text) {
    enum { LONGEST_CELL = 200 };
    char *joined = rs_copy_string(text);
    for (char *open = joined, *close; (open = strchr(open, '"')) && (close = strchr(open + 1, '"'));
         open = close + 1)
        if (close - open < LONGEST_CELL && (open == joined || strchr(";,\t\n", open[-1])) &&
            strchr(";,\t\n", close[1]))
            for (char *at = open; (at = memchr(at, '\n', (size_t)(close - at)));)
                *at = RS_SOFT_NEWLINE;
    return joined;
}

static rs_status split_lines(rs_grid *grid, const char *text, const char *origin, rs_error *error) {
    const char separator = find_separator(text);
    *grid = (rs_grid){.delimited = separator != ' '};
    int room = MAX_CELLS;
    for (int line = 1; *text;) {
        const size_t length = strcspn(text, LINE_ENDS), indent = strspn(text, BLANKS);
        rs_row row = {.bar = -1,
                      .line = line + count_soft_newlines(text, indent),
                      .last = *text == RS_GRID_BREAK,
                      .rule = is_rule(text, length)};
        if (indent < length && !is_comment(text)) {
            if (!row.rule && memchr(text, '=', length))
                row.statement = rs_format("%.*s", (int)(length - indent), text + indent);
            else if (!row.rule && !row.last)
                split_row(&row, text, text + length, separator, room);
            room -= row.count + 1;
            RS_GROW(rs_row, grid->rows, grid->count);
            grid->rows[grid->count++] = row;
        }
        if (room <= 0)
            return rs_fail(error, RS_BAD_INPUT, "%s:%d: more cells than the limit of %d", origin,
                           line, MAX_CELLS);
        line += count_soft_newlines(text, length) + (text[length] == '\n');
        text += length + (text[length] != '\0');
    }
    return RS_OK;
}

static bool holds_numbers(const rs_row *row) {
    int count = 0;
    for (int k = 0; k < row->count; k++)
        count += rs_cell_is_numeric(row->cells[k]);
    return count > 0 && (count > 1 || rs_cell_is_numeric(row->cells[0]));
}

/* A spreadsheet may set the nodes or the labels off by columns that are empty in every row. */
static void drop_empty_columns(rs_grid *grid) {
    int first = MAX_CELLS, second = MAX_CELLS;
    for (int n = 0; n < grid->count; n++) {
        const rs_row *row = &grid->rows[n];
        for (int k = holds_numbers(row) ? 0 : row->count; k < FLINT_MIN(row->count, second); k++)
            if (*row->cells[k] && k != first) {
                second = FLINT_MAX(first, k);
                first = FLINT_MIN(first, k);
            }
    }
    const int empty = second < MAX_CELLS ? second - first - 1 : 0;
    for (int n = 0; n < grid->count && empty; n++) {
        rs_row *row = &grid->rows[n];
        int kept = 0;
        for (int k = 0; k < row->count; k++) {
            if (k > first && k < second && !*row->cells[k])
                free(row->cells[k]);
            else
                row->cells[kept++] = row->cells[k];
        }
        row->bar -= row->bar >= second ? row->count - kept : 0;
        row->count = kept;
    }
}

rs_status rs_grid_split(rs_grid *grid, const char *text, const char *origin, rs_error *error) {
    char *joined = join_quoted_lines(text);
    const rs_status status = split_lines(grid, joined, origin, error);
    free(joined);
    if (grid->delimited)
        drop_empty_columns(grid);
    return status;
}

void rs_grid_clear(rs_grid *grid) {
    for (int i = 0; i < grid->count; i++) {
        for (int k = 0; k < grid->rows[i].count; k++)
            free(grid->rows[i].cells[k]);
        free((void *)grid->rows[i].cells);
        free(grid->rows[i].statement);
    }
    free(grid->rows);
}
