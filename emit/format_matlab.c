/* A function for MATLAB and Octave that returns the table as a struct. */
#include "emit/layout.h"

static const rs_syntax matlab = {
    .type = RS_REAL_DOUBLE, .row_separator = ";", .continuation = " ...", .indent = "    "};

static void add_count(rs_emission *emission, const char *key, int count) {
    rs_text_printf(&emission->body, "  t.%s = %d;\n", key, count);
}

static void add_array(rs_emission *emission, const rs_syntax *syntax, rs_part part,
                      const char *key) {
    rs_text_printf(&emission->body, "  t.%s = ", key);
    if (part == RS_PART_DIAGONAL) {
        rs_layout_gamma(emission, syntax, "", ";\n");
        return;
    }
    rs_text_add(&emission->body, "[\n");
    rs_layout_part(emission, syntax, part);
    rs_text_add(&emission->body, "];\n");
}

static void write_matlab(rs_emission *emission) {
    rs_emission_limit_digits(emission, RS_DOUBLE_LITERAL_DIGITS);
    rs_text_printf(&emission->usage, "Save this file as %s_tableau.m. Vectors are rows.\n",
                   emission->name);
    rs_text_printf(&emission->body,
                   "function t = %s_tableau()\n  t.scheme = '%s';\n  t.form = '%s';\n",
                   emission->name, rs_scheme_name(emission->table->scheme),
                   rs_form_name(emission->values.form));
    rs_layout_each_count(emission, add_count);
    rs_layout_each_part(emission, &matlab, add_array);
    rs_text_add(&emission->body, "end\n");
}

const rs_output_format rs_format_matlab = {.name = "matlab", .comment = "%", .write = write_matlab};
