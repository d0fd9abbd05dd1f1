#include "emit/layout.h"

#include <stdlib.h>
#include <string.h>

enum { LINE_WIDTH = 94 }; /* leaves room for what ends a line */

static const char *or_empty(const char *string) {
    return string ? string : "";
}

static void add_number(rs_text *text, const rs_syntax *syntax, const fmpq_t value, int digits) {
    rs_text_add(text, or_empty(syntax->before));
    rs_literal_add(text, value, syntax->type, digits);
    rs_text_add(text, or_empty(syntax->after));
}

void rs_layout_number(rs_emission *emission, const rs_syntax *syntax, const fmpq_t value) {
    add_number(&emission->body, syntax, value, emission->string_digits);
}

void rs_layout_gamma(rs_emission *emission, const rs_syntax *syntax, const char *before,
                     const char *after) {
    rs_text_add(&emission->body, before);
    rs_layout_number(emission, syntax, rs_emission_entry(emission, RS_PART_DIAGONAL, 0, 0));
    rs_text_add(&emission->body, after);
}

static void add_row(rs_emission *emission, const rs_syntax *syntax, const fmpq_mat_t matrix,
                    slong row) {
    rs_text *body = &emission->body;
    const char *open = or_empty(syntax->row_open);
    const size_t width = syntax->width ? (size_t)syntax->width : LINE_WIDTH;
    size_t line_start = body->length;
    rs_text_printf(body, "%s%s", syntax->indent, open);
    for (slong j = 0; j < fmpq_mat_ncols(matrix); j++) {
        rs_text number = {0};
        add_number(&number, syntax, fmpq_mat_entry(matrix, row, j), emission->string_digits);
        if (j > 0 && body->length - line_start + number.length > width) {
            rs_text_printf(body, ",%s\n", or_empty(syntax->continuation));
            line_start = body->length;
            rs_text_printf(body, "%s%*s", syntax->indent, (int)strlen(open), "");
        } else if (j > 0) {
            rs_text_add(body, ", ");
        }
        rs_text_add(body, number.data);
        rs_text_clear(&number);
    }
    rs_text_add(body, or_empty(syntax->row_close));
}

void rs_layout_matrix(rs_emission *emission, const rs_syntax *syntax, const fmpq_mat_t matrix) {
    for (slong i = 0; i < fmpq_mat_nrows(matrix); i++) {
        if (i > 0)
            rs_text_printf(&emission->body, "%s\n", syntax->row_separator);
        add_row(emission, syntax, matrix, i);
    }
}

void rs_layout_part(rs_emission *emission, const rs_syntax *syntax, rs_part part) {
    rs_syntax fitted = *syntax;
    if (!rs_part_is_matrix(rs_part_within(part)))
        fitted.row_open = fitted.row_close = NULL;
    rs_layout_matrix(emission, &fitted, rs_emission_part(emission, part));
}

void rs_layout_c_initialiser(rs_emission *emission, const rs_syntax *syntax, rs_part part) {
    rs_text *body = &emission->body;
    if (part == RS_PART_DIAGONAL) {
        rs_layout_gamma(emission, syntax, " = ", ";\n");
        return;
    }
    if (rs_part_is_matrix(rs_part_within(part)))
        rs_text_printf(body, "[%d]", rs_emission_rows(emission, part));
    rs_text_printf(body, "[%d] = {\n", emission->stages);
    rs_layout_part(emission, syntax, part);
    rs_text_add(body, "};\n");
}

const char *rs_layout_table_prefix(const rs_emission *emission, rs_part part) {
    if (!rs_tableau_is_pair(emission->table))
        return "";
    return part < RS_PART_IMPLICIT ? "explicit_" : "implicit_";
}

void rs_layout_each_part(rs_emission *emission, const rs_syntax *syntax,
                         void (*add)(rs_emission *, const rs_syntax *, rs_part, const char *key)) {
    const rs_form form = emission->values.form;
    if (rs_emission_rows(emission, RS_PART_DIAGONAL))
        add(emission, syntax, RS_PART_DIAGONAL, rs_part_key(RS_PART_DIAGONAL, form));
    for (rs_part part = 0; part < RS_PAIR_PART_COUNT; part++) {
        if (part == RS_PART_DIAGONAL || !rs_emission_rows(emission, part))
            continue;
        char *key = rs_format("%s%s", rs_layout_table_prefix(emission, part),
                              rs_part_key(rs_part_within(part), form));
        add(emission, syntax, part, key);
        free(key);
    }
}

void rs_layout_each_count(rs_emission *emission,
                          void (*add)(rs_emission *, const char *key, int count)) {
    const rs_claims *orders = &emission->orders;
    add(emission, "stages", emission->stages);
    if (orders->ode)
        add(emission, "order", orders->ode);
    if (orders->embedded_ode)
        add(emission, "embedded_order", orders->embedded_ode);
    if (orders->dae)
        add(emission, "dae_order", orders->dae);
    if (orders->dense)
        add(emission, "dense_order", orders->dense);
}

void rs_layout_upper(rs_text *text, const char *word) {
    for (; *word; word++)
        rs_text_add_char(text, (char)(*word >= 'a' && *word <= 'z' ? *word - 'a' + 'A' : *word));
}

void rs_layout_macro(rs_emission *emission, const char *key) {
    rs_text_add(&emission->body, "#define ");
    rs_layout_upper(&emission->body, emission->name);
    rs_text_add_char(&emission->body, '_');
    rs_layout_upper(&emission->body, key);
}

void rs_layout_guard(rs_emission *emission, const char *suffix) {
    rs_text guard = {0};
    rs_layout_upper(&guard, emission->name);
    rs_text_printf(&emission->body, "#ifndef %s_%s\n#define %s_%s\n\n", guard.data, suffix,
                   guard.data, suffix);
    rs_text_clear(&guard);
}
