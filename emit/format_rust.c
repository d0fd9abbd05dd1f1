/* A Rust module of f64 constants. */
#include "emit/layout.h"

static const rs_syntax rust = {.type = RS_REAL_DOUBLE,
                               .row_open = "[",
                               .row_close = "]",
                               .row_separator = ",",
                               .indent = "    "};

static void begin_constant(rs_emission *emission, const char *key) {
    rs_text_add(&emission->body, "pub const ");
    rs_layout_upper(&emission->body, key);
}

static void add_count(rs_emission *emission, const char *key, int count) {
    begin_constant(emission, key);
    rs_text_printf(&emission->body, ": usize = %d;\n", count);
}

static void add_array(rs_emission *emission, const rs_syntax *syntax, rs_part part,
                      const char *key) {
    rs_text *body = &emission->body;
    rs_text_add_char(body, '\n');
    begin_constant(emission, key);
    if (part == RS_PART_DIAGONAL) {
        rs_layout_gamma(emission, syntax, ": f64 = ", ";\n");
        return;
    }
    if (rs_part_is_matrix(rs_part_within(part)))
        rs_text_printf(body, ": [[f64; STAGES]; %d] = [\n", rs_emission_rows(emission, part));
    else
        rs_text_add(body, ": [f64; STAGES] = [\n");
    rs_layout_part(emission, syntax, part);
    rs_text_add(body, ",\n];\n");
}

static void write_rust(rs_emission *emission) {
    rs_emission_limit_digits(emission, RS_DOUBLE_LITERAL_DIGITS);
    rs_text_printf(&emission->usage,
                   "Save this file as %s.rs and declare it with `mod`. Indices start at 0.\n",
                   emission->name);
    rs_text_add(&emission->body, "#![allow(dead_code, clippy::excessive_precision)]\n\n");
    rs_layout_each_count(emission, add_count);
    rs_layout_each_part(emission, &rust, add_array);
}

const rs_output_format rs_format_rust = {.name = "rust", .comment = "//", .write = write_rust};
