/* A Python module of numpy arrays. */
#include "emit/layout.h"

static const rs_syntax numpy = {.type = RS_REAL_DOUBLE,
                                .row_open = "[",
                                .row_close = "]",
                                .row_separator = ",",
                                .indent = "    "};

static void add_count(rs_emission *emission, const char *key, int count) {
    rs_text_printf(&emission->body, "%s = %d\n", key, count);
}

static void add_array(rs_emission *emission, const rs_syntax *syntax, rs_part part,
                      const char *key) {
    rs_text_printf(&emission->body, "\n%s = ", key);
    if (part == RS_PART_DIAGONAL) {
        rs_layout_gamma(emission, syntax, "", "\n");
        return;
    }
    rs_text_add(&emission->body, "np.array([\n");
    rs_layout_part(emission, syntax, part);
    rs_text_add(&emission->body, "])\n");
}

static void write_python(rs_emission *emission) {
    rs_emission_limit_digits(emission, RS_DOUBLE_LITERAL_DIGITS);
    rs_text_printf(&emission->body, "import numpy as np\n\nscheme = \"%s\"\nform = \"%s\"\n",
                   rs_scheme_name(emission->table->scheme), rs_form_name(emission->values.form));
    rs_layout_each_count(emission, add_count);
    rs_layout_each_part(emission, &numpy, add_array);
}

const rs_output_format rs_format_python = {.name = "python", .comment = "#", .write = write_python};
