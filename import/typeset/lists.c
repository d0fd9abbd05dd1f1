#include "import/typeset/lists.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"
#include "import/typeset/grid.h"

#define DIGITS "0123456789"

typedef struct {
    char *text, **lines; /* trimmed, with comments emptied */
    int count;
} line_list;

static line_list split_lines(const char *text) {
    line_list list = {.text = rs_copy_string(text)};
    for (char *rest = list.text, *line; (line = strsep(&rest, "\n"));) {
        line += strspn(line, " \t");
        size_t length = strcspn(line, "#%!");
        while (length && isspace((unsigned char)line[length - 1]))
            length--;
        line[length] = '\0';
        RS_GROW(char *, list.lines, list.count);
        list.lines[list.count++] = line;
    }
    return list;
}

enum { NAME_SIZE = 16 };

/* head = letter+ name "[" the same letters "]". Returns how many there are, or 0. */
static int parse_head(char name[NAME_SIZE], const char *line) {
    char letters[2], word[NAME_SIZE], indices[8];
    int count = 0, end = 0;
    for (; count < 2 && isalpha((unsigned char)line[0]) && isblank((unsigned char)line[1]);
         count++) {
        letters[count] = *line++;
        line += strspn(line, " \t");
    }
    if (!count || sscanf(line, "%15[a-zA-Z_]%*1[[(]%7[a-z, ]%*1[])]%n", word, indices, &end) != 2 ||
        !end || line[end] || indices[0] != letters[0] ||
        indices[strlen(indices) - 1] != letters[count - 1])
        return 0;
    memcpy(name, word, NAME_SIZE);
    return count;
}

/* Any line that starts with an index is an entry, so that a spoilt one is refused, not skipped. */
static bool write_indexed_columns(rs_text *out, const line_list *list) {
    char name[NAME_SIZE];
    int index_count = 0;
    for (int k = 0; k < list->count; k++) {
        const char *line = list->lines[k];
        const int in_head = parse_head(name, line);
        index_count = in_head ? in_head : index_count;
        if (index_count && isdigit((unsigned char)*line) && line[strspn(line, DIGITS)]) {
            rs_text_add(out, name);
            for (int n = 0; n < index_count; n++) {
                const size_t length = strspn(line, DIGITS);
                rs_text_printf(out, "%c%.*s", n ? ',' : '[', (int)length, line);
                line += length + strspn(line + length, " \t");
            }
            rs_text_printf(out, "] = (%s)", line);
        }
        rs_text_add_char(out, '\n');
    }
    return index_count > 0;
}

/* entry = letter ["*"] "[" indices "]" "=" value. Returns the value, or NULL. */
static const char *value_of_entry(const char *line) {
    int end = 0;
    if (isalpha((unsigned char)*line))
        sscanf(line + 1 + (line[1] == '*'), " [%*[0-9, ]] =%n", &end);
    return end ? line + 1 + (line[1] == '*') + end : NULL;
}

/* A comma or a full stop ends each value. Until then, print may wrap it over further lines. */
static bool write_starred_entries(rs_text *out, const line_list *list) {
    bool starred = false;
    for (int k = 0; k < list->count; k++) {
        const char *line = list->lines[k];
        const int first = k;
        if (value_of_entry(line)) {
            starred |= line[1] == '*';
            rs_text_printf(out, "%c%s%s", *line, line[1] == '*' ? "star" : "",
                           line + 1 + (line[1] == '*'));
            while (k + 1 < list->count && !strchr(",.;", out->data[out->length - 1]) &&
                   *list->lines[k + 1] && strchr(DIGITS "+-*/^(.", *list->lines[k + 1])) {
                out->length -= out->data[out->length - 1] == '\\';
                rs_text_add(out, list->lines[++k]);
            }
            out->length -= strchr(",.;", out->data[out->length - 1]) != NULL;
        }
        for (int n = first; n <= k; n++)
            rs_text_add_char(out, '\n');
    }
    return starred;
}

/* The orders in which bare lists give A, b, c and the embedded weights h. */
static const char *const bare_orders[] = {"Ab", "Abh", "cAb", "cbA", "Abc", "cAbh"};

enum { MOST_NUMBERS = RS_MAX_STAGES * (RS_MAX_STAGES + 5) / 2 };

/* Where an array starts; at '\0', the length of the list. */
static int offset_of(const char *order, char array, int stages) {
    int offset = 0;
    for (; *order != array; order++)
        offset += *order == 'A' ? stages * (stages - 1) / 2 : stages;
    return offset;
}

/* How far the list is from b . 1 = 1, b . c = 1/2, and the like for c and h where it has them. */
static double misfit(const double *values, const char *order, int stages) {
    const double *a = values + offset_of(order, 'A', stages);
    double weights = -1, moment = -0.5, embedded = strchr(order, 'h') ? -1 : 0, nodes = 0;
    for (int i = 0; i < stages; i++) {
        double sum = 0;
        for (int j = 0; j < i; j++)
            sum += *a++;
        weights += values[offset_of(order, 'b', stages) + i];
        moment += values[offset_of(order, 'b', stages) + i] * sum;
        embedded += strchr(order, 'h') ? values[offset_of(order, 'h', stages) + i] : 0;
        nodes += strchr(order, 'c') ? fabs(values[offset_of(order, 'c', stages) + i] - sum) : 0;
    }
    /* A slip in A leaves the sum of the weights exact, and nothing else has that by chance. */
    return fabs(weights) + fabs(embedded) +
           (fabs(weights) < 1e-9 && stages > 3 ? 0.01 : 1) * (fabs(moment) + nodes);
}

static void write_bare_entry(rs_text *out, const char *order, int stages, int index) {
    while (order[1] && index >= offset_of(order, order[1], stages)) {
        index -= offset_of(order, order[1], stages);
        order++;
    }
    int row = 1;
    for (; *order == 'A' && index >= row; row++)
        index -= row;
    if (*order == 'A')
        rs_text_printf(out, "alpha[%d,%d]", row + 1, index + 1);
    else
        rs_text_printf(out, "%s[%d]",
                       *order == 'b'   ? "b"
                       : *order == 'h' ? "bhat"
                                       : "alpha_sums",
                       index + 1);
}

static bool write_bare_numbers(rs_text *out, const line_list *list) {
    double values[MOST_NUMBERS] = {0}, least = 0.25; /* a typo costs less; other data cost more */
    int count = 0, stages = 0;
    for (int k = 0; k < list->count; k++) {
        if (!*list->lines[k] || (!count && isalpha((unsigned char)*list->lines[k])))
            continue; /* a title */
        if (count == MOST_NUMBERS || isnan(values[count++] = rs_cell_value(list->lines[k])))
            return false;
    }
    const char *order = NULL;
    for (int k = 0; k < RS_COUNT(bare_orders); k++)
        for (int s = 2; s <= RS_MAX_STAGES; s++)
            if (offset_of(bare_orders[k], '\0', s) == count &&
                misfit(values, bare_orders[k], s) < least) {
                least = misfit(values, bare_orders[k], s);
                order = bare_orders[k];
                stages = s;
            }
    for (int k = 0, index = 0; k < list->count && order; k++) {
        if (*list->lines[k] && !isalpha((unsigned char)*list->lines[k])) {
            write_bare_entry(out, order, stages, index++);
            rs_text_printf(out, " = (%s)", list->lines[k]);
        }
        rs_text_add_char(out, '\n');
    }
    return order != NULL;
}

char *rs_assignments_from_list(const char *text) {
    static bool (*const writers[])(rs_text *, const line_list *) = {
        write_indexed_columns, write_starred_entries, write_bare_numbers};
    line_list list = split_lines(text);
    char *assignments = NULL;
    for (int k = 0; k < RS_COUNT(writers) && !assignments; k++) {
        rs_text out = {0};
        if (writers[k](&out, &list))
            assignments = rs_text_take(&out);
        rs_text_clear(&out);
    }
    free((void *)list.lines);
    free(list.text);
    return assignments;
}
