/* A self-contained header for C99 and C++: the table in three binary types and as strings. */
#include "emit/layout.h"

#define C_ROWS .row_open = "{", .row_close = "}", .row_separator = ",", .indent = "    "

typedef struct {
    rs_syntax syntax; /* first, so that add_array finds the rest */
    const char *declaration, *suffix;
} c_type;

static const c_type as_double = {{.type = RS_REAL_DOUBLE, C_ROWS}, "static const double", ""};
/* The width of long double differs between machines. */
static const c_type as_long_double = {
    {.type = RS_REAL_ANY, .after = "L", C_ROWS}, "static const long double", "_l"};
static const c_type as_quad = {
    {.type = RS_REAL_ANY, .after = "Q", C_ROWS}, "__extension__ static const __float128", "_q"};
static const c_type as_string = {{.type = RS_REAL_DECIMAL, .before = "\"", .after = "\"", C_ROWS},
                                 "static const char *const",
                                 "_str"};

static void add_array(rs_emission *emission, const rs_syntax *syntax, rs_part part,
                      const char *key) {
    const c_type *type = (const c_type *)syntax;
    rs_text_printf(&emission->body, "%s %s_%s%s", type->declaration, emission->name, key,
                   type->suffix);
    rs_layout_c_initialiser(emission, syntax, part);
}

static void add_macro(rs_emission *emission, const char *key, int count) {
    rs_layout_macro(emission, key);
    rs_text_printf(&emission->body, " %d\n", count);
}

/* Every macro but PAIRED is always there, so that code can be written for any table. */
static void add_macros(rs_emission *emission) {
    rs_layout_macro(emission, "scheme");
    rs_text_printf(&emission->body, " \"%s\"\n", rs_scheme_name(emission->table->scheme));
    if (rs_tableau_is_pair(emission->table))
        add_macro(emission, "paired", 1);
    add_macro(emission, "transformed", emission->values.form == RS_FORM_TRANSFORMED);
    add_macro(emission, "stages", emission->stages);
    add_macro(emission, "order", emission->orders.ode);
    add_macro(emission, "embedded_order", emission->orders.embedded_ode);
    add_macro(emission, "dae_order", emission->orders.dae);
    add_macro(emission, "dense_order", emission->orders.dense);
    add_macro(emission, "has_coupling", rs_emission_rows(emission, RS_PART_COUPLING) > 0);
    add_macro(emission, "has_embedded", rs_emission_rows(emission, RS_PART_EMBEDDED));
    add_macro(emission, "dense_rows", rs_emission_rows(emission, RS_PART_DENSE));
    add_macro(emission, "digits", emission->digits);
}

static void write_c(rs_emission *emission) {
    rs_text *body = &emission->body;
    emission->prefix_ending = "_";
    rs_emission_limit_digits(emission, emission->string_digits);
    rs_text_add(&emission->usage,
                "Each array stands four times: correctly rounded as double, as long double (_l) "
                "and as __float128 (_q), and as decimal strings for mpfr_set_str (_str). Indices "
                "start at 0. An order of 0 is one that does not apply or is not known.\n");
    rs_layout_guard(emission, "TABLEAU_H");
    add_macros(emission);
    rs_text_add(body, "\n#ifdef __GNUC__\n"
                      "#pragma GCC diagnostic push\n"
                      "#pragma GCC diagnostic ignored \"-Wunused-const-variable\"\n"
                      "#pragma GCC diagnostic ignored \"-Wunused-variable\"\n"
                      "#pragma GCC diagnostic ignored \"-Woverlength-strings\"\n"
                      "#endif\n\n");
    rs_layout_each_part(emission, &as_double.syntax, add_array);
    rs_text_add_char(body, '\n');
    rs_layout_each_part(emission, &as_long_double.syntax, add_array);
    rs_text_add(body, "\n// g++ knows the suffix Q only in its GNU dialects, such as gnu++17.\n"
                      "#if defined(__SIZEOF_FLOAT128__) && \\\n"
                      "    (!defined(__cplusplus) || !defined(__STRICT_ANSI__) || "
                      "defined(__clang__))\n");
    rs_text_add(body, "#if defined(__cplusplus) && __INCLUDE_LEVEL__\n"
                      "#pragma GCC system_header // g++ -pedantic overlooks __extension__ here\n"
                      "#endif\n");
    add_macro(emission, "has_float128", 1);
    rs_layout_each_part(emission, &as_quad.syntax, add_array);
    rs_text_add(body, "#else\n");
    add_macro(emission, "has_float128", 0);
    rs_text_add(body, "#endif\n\n");
    rs_layout_each_part(emission, &as_string.syntax, add_array);
    rs_text_add(body, "\n#ifdef __GNUC__\n#pragma GCC diagnostic pop\n#endif\n#endif\n");
}

const rs_output_format rs_format_c = {.name = "c", .comment = "//", .write = write_c};
